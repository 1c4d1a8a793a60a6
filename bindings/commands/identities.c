/* FullSimplification, IntegrateByParts and IndependentTerms. */
#include "binding.h"
#include "identities/simplify.h"
#include "scalar/value.h"
#include "solving/action.h"

static bool check_by_dimension(lua_State *L) {
  static const char *const OPTIONS[] = {"DimensionIdentities", NULL};
  lpl_check_options(L, 2, OPTIONS);
  return lpl_boolean_option(L, 2, OPTIONS[0], true);
}

static int simplify_operand(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_full_simplification_with(job, x, by_dimension));
}

/* With no argument, or with a metric as in xAct, it gives the function that simplifies. */
static int full_simplification(lua_State *L) {
  static const lpl_command curried = {"FullSimplification", simplify_operand, LPL_ENTRYWISE};
  if (lua_gettop(L) && !lpl_to_metric(L, 1))
    return simplify_operand(L);
  lp_job *job = lpl_begin(L, 1);
  lpl_push_command(L, &curried, 0);
  return lpl_finish(L, job, 1);
}

static int integrate_by_parts(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job,
                         lp_is_value(x) ? lp_value_by_parts(job, x)
                                        : lp_integrate_by_parts(job, x, by_dimension));
}

static int independent_terms(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  size_t count = 0;
  const lp_expr **list = lpl_check_exprs(L, job, 1, &count);
  const bool *is_independent = lp_independent_terms(job, list, count, by_dimension);
  lpl_check_job(L, job);
  lua_newtable(L);
  lua_Integer kept = 0;
  for (size_t i = 0; i < count; i++)
    if (is_independent[i]) {
      lpl_push_expr(L, job, list[i]);
      lua_rawseti(L, -2, ++kept);
    }
  return lpl_finish(L, job, 1);
}

const lpl_command lpl_identity_functions[] = {
    {"FullSimplification", full_simplification, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"IntegrateByParts", integrate_by_parts, LPL_ENTRYWISE | LPL_SIDEWISE},
    {"IndependentTerms", independent_terms, 0},
    {0},
};
