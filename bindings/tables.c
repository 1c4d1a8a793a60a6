/* Commands that take a nested table of components in place of an expression. */
#include "binding.h"

typedef struct mapping {
  lp_job *job;
  lpl_entry_pusher *push;
  const void *data;
} mapping;

static void push_mapped(lua_State *L, const mapping *self, int index, int depth) {
  lp_job *job = self->job;
  lp_tick(job);
  lpl_check_job(L, job);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (!lua_istable(L, index)) {
    lp_mark mark = lp_job_mark(job);
    self->push(L, job, lpl_check_expr(L, job, index), self->data);
    lp_job_rewind(job, mark);
    return;
  }
  if (depth == LP_MAX_RANK)
    lpl_error(L, "the tables of components are nested more than %d deep", LP_MAX_RANK);
  size_t count = lpl_check_list(L, index, "an expression, or nested lists of them");
  lua_newtable(L);
  for (lua_Integer i = 1; i <= (lua_Integer)count; i++) {
    lua_rawgeti(L, index, i);
    push_mapped(L, self, lua_gettop(L), depth + 1);
    lua_rawseti(L, -3, i);
    lua_pop(L, 1);
  }
}

int lpl_return_mapped(lua_State *L, lp_job *job, lpl_entry_pusher *push, const void *data) {
  if (lua_istable(L, 1) && lua_getmetatable(L, 1)) /* a rule, say, in the wrong place */
    lpl_type_error(L, 1, "an expression");
  push_mapped(L, &(mapping){job, push, data}, 1, 0);
  return lpl_finish(L, job, 1);
}
