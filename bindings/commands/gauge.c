/* Perturbed, PerturbationOrder and GaugeChange. */
#include "perturbation/gauge.h"

#include "binding.h"
#include "cluster/cluster.h"
#include "perturbation/orders.h"
#include "rules/constrained.h"

static lp_expansion opt_expansion(lua_State *L, lp_job *job, int index) {
  static const char expected[] = "a constant for each perturbative parameter";
  if (lua_isnoneornil(L, index))
    return (lp_expansion){0};
  lp_expansion expansion = {.count = job->session->order_length};
  if (!lua_istable(L, index) && expansion.count == 1)
    return (lp_expansion){1, {lpl_check_constant(L, job, index)}};
  if (lpl_check_list(L, index, expected) != expansion.count)
    lpl_type_error(L, index, expected);
  for (unsigned i = 0; i < expansion.count; i++) {
    lua_rawgeti(L, index, i + 1);
    expansion.constants[i] = lpl_check_constant(L, job, lua_gettop(L));
    lua_pop(L, 1);
  }
  return expansion;
}

static int perturbed(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  lp_order order = lpl_check_perturbative_order(L, job, 2);
  lp_expansion expansion = opt_expansion(L, job, 3);
  if (lp_order_total(order))
    lp_check_unconstrained(job, NULL, "perturb");
  return lpl_return_expr(L, job, lp_perturbed(job, x, order, expansion));
}

static int perturbation_order(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *sample = lp_sample_terms(job, lpl_check_spread_expr(L, job, 1));
  unsigned length = job->session->order_length;
  if (length == 1)
    return lpl_return_coef(L, job, lp_perturbation_order(job, sample, 0));
  lua_createtable(L, (int)length, 0);
  for (unsigned i = 0; i < length; i++) {
    lpl_push_coef(L, job, lp_perturbation_order(job, sample, i));
    lua_rawseti(L, -2, i + 1);
  }
  return lpl_finish(L, job, 1);
}

static int gauge_change(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  lp_check_unchanged(job, lp_constrained_with_role(job, LP_PERTURBATION), "change the gauge of");
  return lpl_return_expr(L, job, lp_gauge_change(job, x, lpl_check_tensor(L, 2)));
}

const lpl_command lpl_gauge_functions[] = {
    {"Perturbed", perturbed, LPL_LINEAR | LPL_IN_TEXT},
    {"PerturbationOrder", perturbation_order, LPL_ENTRYWISE},
    {"GaugeChange", gauge_change, LPL_LINEAR},
    {0},
};
