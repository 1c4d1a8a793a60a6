/* Verify(x, y). */
#include "binding.h"
#include "cluster/cluster.h"

static int verify(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_spread_expr(L, job, 1);
  const lp_expr *y = lpl_check_spread_expr(L, job, 2);
  return lpl_return_boolean(L, job, lp_verify_as_assumed(job, x, y));
}

const lpl_command lpl_verify_functions[] = {
    {"Verify", verify, 0},
    {0},
};
