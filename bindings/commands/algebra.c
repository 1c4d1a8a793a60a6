/* The commands on sums, indices and perturbations that every calculation uses. */
#include "binding.h"
#include "calculus/calculus.h"
#include "cluster/cluster.h"
#include "identities/equality.h"
#include "rules/assume.h"
#include "rules/constrained.h"
#include "term/weight.h"

static int sum(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  size_t count = 0;
  const lp_expr *const *terms = lpl_check_spread_exprs(L, job, 1, &count);
  return lpl_return_typed(L, job, lp_sum(job, terms, NULL, count),
                          (lpl_typed){LP_TYPED_SUM, terms, count});
}

/* Dummies have no names, so all there is to drop is the memory of a chain of `*`. */
static int forget_contractions(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lpl_check_spread_expr(L, job, 1));
}

static int scalar(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_check_spread_expr(L, job, 1);
  if (x->free_count)
    lp_fail(job, LP_INVALID, "Scalar expects a scalar, not an expression with free indices %s",
            lp_describe_indices(job, x->free, x->free_count));
  return lpl_return_expr(L, job, x);
}

static bool holds_only_zeros(lua_State *L, lp_job *job, int index, int depth) {
  if (!lua_istable(L, index))
    return lp_is_known_zero(job, lpl_check_spread_expr(L, job, index));
  bool is_zero = true;
  size_t count = lpl_check_rows(L, job, index, depth);
  for (lua_Integer i = 1; i <= (lua_Integer)count; i++) {
    lua_rawgeti(L, index, i);
    is_zero &= holds_only_zeros(L, job, lua_gettop(L), depth + 1);
    lua_pop(L, 1);
  }
  return is_zero;
}

static int is_zero(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_boolean(L, job, holds_only_zeros(L, job, 1, 0));
}

static int free_indices(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_check_spread_expr(L, job, 1);
  lua_createtable(L, (int)x->free_count, 0);
  for (unsigned i = 0; i < x->free_count; i++) {
    lpl_push_index(L, job, x->free[i]);
    lua_rawseti(L, -2, i + 1);
  }
  return lpl_finish(L, job, 1);
}

static int weight_of(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_spread_expr(L, job, 1);
  if (!lua_isnoneornil(L, 2))
    return lpl_return_coef(L, job, lp_weight_on(job, x, lpl_check_manifold(L, 2)->tangent.number));
  if (__builtin_popcountll(lp_weights_differ(job, x, NULL)) > 1)
    lpl_error(L, "the expression has weights on several manifolds: name one, as in WeightOf(x, M)");
  return lpl_return_coef(L, job, lp_weight_of(job, x));
}

static int to_canonical(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lp_to_form(job, lpl_check_spread_pattern(L, job, 1), LP_CANONICAL);
  return lpl_return_expr(L, job, lp_apply_assumptions(job, x));
}

/* xAct lets a script name the metric. A command acts on all, so that must be the only one. */
static void check_only_metric(lua_State *L, lp_job *job, int index) {
  if (lua_isnoneornil(L, index))
    return;
  const lp_tensor *metric = lpl_to_metric(L, index);
  if (!metric)
    lpl_type_error(L, index, "a metric");
  if (metric->role == LP_SECOND_METRIC)
    lpl_error(
        L, "%s is a second metric, and only the first, %s, moves indices: multiply by %s or Inv%s",
        metric->symbol.name, lp_first_metric(metric->connection->bundle)->symbol.name,
        metric->symbol.name, metric->symbol.name);
  for (unsigned i = 0; i < job->session->bundle_count; i++) {
    const lp_connection *connection = job->session->bundles[i]->levi_civita;
    if (connection && connection != metric->connection)
      lpl_error(L, "%s acts on every metric, and cannot be limited to %s", lpl_command_name(L),
                metric->symbol.name);
  }
}

static int contract_metric(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_spread_expr(L, job, 1);
  check_only_metric(L, job, 2);
  return lpl_return_expr(L, job, lp_to_form(job, x, LP_CONTRACTED));
}

static int separate_operand(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_separate_metric(job, lpl_check_expr(L, job, 1)));
}

static int separate_metric(lua_State *L) {
  static const lpl_command curried = {"SeparateMetric", separate_operand, LPL_LINEAR};
  if (lua_gettop(L) && !lpl_to_metric(L, 1))
    return separate_operand(L);
  lp_job *job = lpl_begin(L, 1);
  check_only_metric(L, job, 1);
  lpl_push_command(L, &curried, 0);
  return lpl_finish(L, job, 1);
}

static int perturbation(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_pattern(L, job, 1);
  if (lua_isnoneornil(L, 2)) {
    lua_settop(L, 1);
    lua_pushinteger(L, 1);
  }
  lp_order order = lpl_check_perturbative_order(L, job, 2);
  if (lp_order_total(order))
    lp_check_unconstrained(job, NULL, "perturb");
  return lpl_return_expr(L, job, lp_perturbation(job, x, order));
}

static int expand_perturbation(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_cluster_expand(job, lpl_check_spread_expr(L, job, 1)));
}

const lpl_command lpl_algebra_functions[] = {
    {"Sum", sum, 0},
    {"Scalar", scalar, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"NoScalar", forget_contractions, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"ReplaceDummies", forget_contractions, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"IsZero", is_zero, 0},
    {"FreeIndices", free_indices, LPL_ENTRYWISE},
    {"WeightOf", weight_of, LPL_ENTRYWISE},
    {"ToCanonical", to_canonical, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"ContractMetric", contract_metric, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"SeparateMetric", separate_metric, LPL_LINEAR | LPL_IN_TEXT},
    {"Perturbation", perturbation, LPL_LINEAR | LPL_IN_TEXT},
    {"ExpandPerturbation", expand_perturbation, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {0},
};
