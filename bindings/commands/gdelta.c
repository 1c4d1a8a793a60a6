/* The generalised delta. The operators keep it folded, and any other use unfolds it. */
#include "algebra/gdelta.h"

#include "internal.h"

static int gdelta(lua_State *L) {
  lp_job *job = lpl_begin(L, LP_MAX_RANK);
  int count = lua_gettop(L);
  lp_index indices[LP_MAX_RANK];
  for (int i = 0; i < count; i++)
    indices[i] = lpl_check_index(L, i + 1);
  lpl_box *box = lpl_push_box(L, job, 0);
  return lpl_return_folded(L, job, box, lp_folded_gdelta(job, indices, (size_t)count));
}

static int expand_gdelta(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lpl_check_expr(L, job, 1));
}

const lpl_command lpl_gdelta_functions[] = {
    {"Gdelta", gdelta, LPL_IN_TEXT},
    {"ExpandGdelta", expand_gdelta, LPL_LINEAR | LPL_IN_TEXT},
    {0},
};
