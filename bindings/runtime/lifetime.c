/* Nothing that a job has read is freed before the job ends.
 *
 * Lua code can run in the middle of a command: a Progress function, a hook, or a finalizer at any
 * allocation. It may empty a table that the command has read. A finalizer may also have brought
 * back a value whose own finalizer is still to come, and comes while that value is in use. */
#include "base/meeting.h"
#include "internal.h"

/* Whether the function that is running was called from inside one of the session's. */
static bool interrupts_session(lua_State *L, const lpl_handle *handle) {
  lua_Debug caller;
  if (!lua_getstack(L, 1, &caller))
    return false;
  int top = lua_gettop(L);
  lua_getinfo(L, "f", &caller);
  bool interrupts = lua_getupvalue(L, -1, LPL_HANDLE) && lua_touserdata(L, -1) == handle;
  lua_settop(L, top);
  return interrupts;
}

bool lpl_postpone_finalizer(lua_State *L, const lpl_handle *handle) {
  if (!handle->calling_out && !interrupts_session(L, handle))
    return false;
  lua_getmetatable(L, 1);
  lua_setmetatable(L, 1);
  return true;
}

int lpl_call_out(lua_State *L, lpl_handle *handle, int arguments, int results) {
  lp_cluster *cluster = handle->session->runtime.cluster;
  handle->calling_out = true;
  if (cluster)
    cluster->callbacks++;
  int status = lua_pcall(L, arguments, results, 0);
  if (cluster)
    cluster->callbacks--;
  handle->calling_out = false;
  return status;
}

void lpl_push_weak_table(lua_State *L) {
  lua_newtable(L);
  lua_createtable(L, 0, 1);
  lua_pushliteral(L, "k");
  lua_setfield(L, -2, "__mode");
  lua_setmetatable(L, -2);
}

/* Pushes one of the handle's tables. Its keys are weak, which means nothing to a list. */
static void push_table(lua_State *L, int user_value) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (lua_getiuservalue(L, lua_upvalueindex(LPL_HANDLE), user_value) == LUA_TTABLE)
    return;
  lua_pop(L, 1);
  lpl_push_weak_table(L);
  lua_pushvalue(L, -1);
  lua_setiuservalue(L, lua_upvalueindex(LPL_HANDLE), user_value);
}

void lpl_hold_string(lua_State *L, int index) {
  index = lua_absindex(L, index);
  lpl_handle_of(L)->holds_strings = true;
  push_table(L, LPL_HELD_STRINGS);
  lua_pushvalue(L, index);
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  lua_pop(L, 1);
}

void lpl_drop_strings(lua_State *L, lpl_handle *handle) {
  luaL_checkstack(L, 1, NULL);
  lua_pushnil(L);
  lua_setiuservalue(L, lua_upvalueindex(LPL_HANDLE), LPL_HELD_STRINGS);
  handle->holds_strings = false;
}

void lpl_note_late_box(lua_State *L) {
  push_table(L, LPL_LATE_BOXES);
  lua_pushvalue(L, -2);
  lua_pushboolean(L, true);
  lua_rawset(L, -3);
  lua_pop(L, 1);
}

void lpl_empty_late_boxes(lua_State *L) {
  if (lua_getiuservalue(L, 1, LPL_LATE_BOXES) == LUA_TTABLE)
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
      lpl_empty_box(lua_touserdata(L, -2));
  lua_pop(L, 1);
}
