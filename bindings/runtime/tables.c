/* Commands that take a nested table of components in place of an expression. */
#include "binding.h"

size_t lpl_check_rows(lua_State *L, lp_job *job, int index, int depth) {
  static const char expected[] = "an expression, or nested lists of them";
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (lua_getmetatable(L, index)) /* a rule, say, in the wrong place */
    lpl_type_error(L, index, expected);
  if (depth == LP_MAX_RANK)
    lpl_error(L, "the tables of components are nested more than %d deep", LP_MAX_RANK);
  size_t count = lpl_check_list(L, index, expected);
  lp_tick_by(job, count + 1);
  lpl_check_job(L, job);
  return count;
}

typedef struct mapping {
  lp_job *job;
  lpl_entry_pusher *push;
  const void *data;
} mapping;

static void push_mapped(lua_State *L, const mapping *self, int index, int depth) {
  lp_job *job = self->job;
  if (!lua_istable(L, index)) {
    lp_mark mark = lp_job_mark(job);
    self->push(L, job, lpl_check_expr(L, job, index), self->data);
    lp_job_rewind(job, mark);
    return;
  }
  size_t count = lpl_check_rows(L, job, index, depth);
  lua_newtable(L);
  for (lua_Integer i = 1; i <= (lua_Integer)count; i++) {
    lua_rawgeti(L, index, i);
    push_mapped(L, self, lua_gettop(L), depth + 1);
    lua_rawseti(L, -3, i);
    lua_pop(L, 1);
  }
}

int lpl_return_mapped(lua_State *L, lp_job *job, lpl_entry_pusher *push, const void *data) {
  push_mapped(L, &(mapping){job, push, data}, 1, 0);
  return lpl_finish(L, job, 1);
}
