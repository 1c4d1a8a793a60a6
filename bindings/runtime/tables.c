/* A command with the flag LPL_ENTRYWISE takes nested lists in place of an expression. It is called
 * on each entry, all within one job, so that a limit or Ctrl-C applies to the table as a whole. */
#include "internal.h"

static void push_table_metatable(lua_State *L) {
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "table_metatable");
}

void lpl_push_table(lua_State *L, size_t capacity) {
  lua_createtable(L, (int)capacity, 0);
  push_table_metatable(L);
  lua_setmetatable(L, -2);
}

bool lpl_is_table(lua_State *L, int index) {
  if (!lua_istable(L, index) || !lua_getmetatable(L, index))
    return false;
  push_table_metatable(L);
  bool matches = lua_rawequal(L, -1, -2);
  lua_pop(L, 2);
  return matches;
}

size_t lpl_check_rows(lua_State *L, lp_job *job, int index, int depth) {
  static const char expected[] = "an expression, or nested lists of them";
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (!lpl_is_table(L, index) && lua_getmetatable(L, index)) /* a rule, say, in the wrong place */
    lpl_type_error(L, index, expected);
  if (depth == LP_MAX_RANK)
    lpl_error(L, "the tables of components are nested more than %d deep", LP_MAX_RANK);
  size_t count = lpl_check_list(L, index, expected);
  lp_tick_by(job, count + 1);
  lpl_check_job(L, job);
  return count;
}

/* A call, whose arguments are at the bottom of the stack. Above them stand the command, and its
 * image of zero or nil: most components are zero, so that is worked out once. */
typedef struct call {
  lp_job *job;
  int argument_count;
  int place; /* of the table among them */
} call;

static bool is_plain_zero(lua_State *L, int index) {
  const lpl_box *box = lpl_to_box(L, index);
  return box && box->value.expr && !box->value.expr->count && !box->assumed && !box->relied;
}

static void push_image_of_entry(lua_State *L, const call *self, int entry) {
  luaL_checkstack(L, self->argument_count + LUA_MINSTACK, NULL);
  int image_of_zero = self->argument_count + 2;
  bool is_zero = is_plain_zero(L, entry);
  if (is_zero && !lua_isnil(L, image_of_zero)) {
    lua_pushvalue(L, image_of_zero);
    return;
  }
  lua_pushvalue(L, self->argument_count + 1);
  for (int i = 1; i <= self->argument_count; i++)
    lua_pushvalue(L, i == self->place ? entry : i);
  lp_mark mark = lp_job_mark(self->job);
  self->job->assumed = 0;
  if (!lpl_is_expr(L, entry)) /* a curried command would take a metric for an option */
    lpl_check_expr(L, self->job, entry);
  lua_call(L, self->argument_count, 1);
  lp_job_rewind(self->job, mark);
  if (is_zero && !lua_istable(L, -1)) /* a table could be changed, so none is shared */
    lua_copy(L, -1, image_of_zero);
}

static void push_image(lua_State *L, const call *self, int index, int depth) {
  if (!lua_istable(L, index)) {
    push_image_of_entry(L, self, index);
    return;
  }
  size_t count = lpl_check_rows(L, self->job, index, depth);
  bool holds_components = count; /* rather than text, say */
  lua_newtable(L);
  for (lua_Integer i = 1; i <= (lua_Integer)count; i++) {
    lua_rawgeti(L, index, i);
    push_image(L, self, lua_gettop(L), depth + 1);
    holds_components &= lpl_to_box(L, -1) || lpl_is_table(L, -1);
    lua_rawseti(L, -3, i);
    lua_pop(L, 1);
  }
  if (holds_components) {
    push_table_metatable(L);
    lua_setmetatable(L, -2);
  }
}

/* Runs protected, with the arguments, the command and the call. */
static int map_entries(lua_State *L) {
  const call *self = lua_touserdata(L, -1);
  lua_pop(L, 1);
  lua_pushnil(L);
  push_image(L, self, self->place, 0);
  return 1;
}

int lpl_run_entrywise(lua_State *L, int place) {
  call self = {lpl_begin(L, LPL_ANY_COUNT), lua_gettop(L), place};
  luaL_checkstack(L, self.argument_count + LUA_MINSTACK, NULL);
  for (int i = 1; i <= LPL_UPVALUES; i++) /* so that its errors name this command */
    lua_pushvalue(L, lua_upvalueindex(i));
  lua_pushcclosure(L, map_entries, LPL_UPVALUES);
  for (int i = 1; i <= self.argument_count; i++)
    lua_pushvalue(L, i);
  lpl_push_running_closure(L);
  lua_pushlightuserdata(L, &self);

  lpl_handle *handle = lpl_handle_of(L);
  bool was_in_table = handle->in_table;
  handle->in_table = true;
  int status = lua_pcall(L, self.argument_count + 2, 1, 0);
  handle->in_table = was_in_table;
  if (status != LUA_OK && !lp_failed(self.job))
    return lua_error(L);
  return lpl_finish(L, self.job, 1);
}

/* Declared entrywise, it gives Lua a checked copy of nested lists. */
static int same_entry(lua_State *L) {
  lua_settop(L, 1);
  return 1;
}

const lpl_command lpl_table_functions[] = {
    {"copy_entries", same_entry, LPL_ENTRYWISE},
    {0},
};
