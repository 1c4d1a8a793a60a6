/* Perturbed, PerturbationOrder and GaugeChange. */
#include "perturbation/gauge.h"

#include "binding.h"
#include "cluster/cluster.h"
#include "perturbation/orders.h"
#include "rules/constrained.h"

static int perturbed(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  unsigned order = (unsigned)lpl_check_integer(L, 2, "an order", 0, LP_MAX_ORDER);
  const lp_symbol *parameter = lua_isnoneornil(L, 3) ? NULL : lpl_check_constant(L, job, 3);
  if (order)
    lp_check_unconstrained(job, NULL, "perturb");
  return lpl_return_expr(L, job, lp_perturbed(job, x, order, parameter));
}

static int perturbation_order(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *sample = lp_sample_terms(job, lpl_check_spread_expr(L, job, 1));
  return lpl_return_coef(L, job, lp_perturbation_order(job, sample));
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
