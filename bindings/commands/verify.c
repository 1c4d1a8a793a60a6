/* Verify(x, y). */
#include "binding.h"
#include "cluster/cluster.h"
#include "rules/assume.h"

/* Random fields obey no assumption. So a difference that the assumptions remove is zero, but one
 * that they leave may still vanish on every field that they allow. */
static bool verify_as_assumed(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_cluster_verify(job, x, y))
    return true;
  if (!lp_has_assumptions(job) || !lp_are_alike(job, x, y))
    return false;
  const lp_expr *difference = lp_cluster_expand(job, lp_sub(job, x, y));
  const lp_expr *zero = lp_zero(job);
  if (!zero || lp_cluster_verify(job, difference, zero))
    return true;
  const lp_expr *sample = lp_sample_terms(job, difference);
  if (sample && !lp_escapes_assumptions(job, sample))
    lp_fail(job, LP_INVALID,
            "Verify cannot decide this, since its random fields do not obey the assumptions: "
            "use FullSimplification, or Forget them");
  return false;
}

static int verify(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_spread_expr(L, job, 1);
  const lp_expr *y = lpl_check_spread_expr(L, job, 2);
  return lpl_return_boolean(L, job, verify_as_assumed(job, x, y));
}

const lpl_command lpl_verify_functions[] = {
    {"Verify", verify, 0},
    {0},
};
