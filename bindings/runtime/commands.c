/* Makes the functions of a session from their declarations, and gives them what their flags
 * promise. A function whose flags ask for nothing is called by Lua directly. */
#include "internal.h"

int lpl_upvalue(int number) {
  return lua_upvalueindex(LPL_UPVALUES + number);
}

void lpl_push_running_closure(lua_State *L) {
  lua_Debug frame;
  lua_getstack(L, 0, &frame);
  lua_getinfo(L, "f", &frame);
}

static bool is_on_cluster(lua_State *L) {
  return lpl_handle_of(L)->session->runtime.cluster;
}

static int run_command(lua_State *L) {
  const lpl_command *command = lpl_running_command(L);
  if (command->flags & LPL_ENTRYWISE && lua_istable(L, 1))
    return lpl_run_entrywise(L, 1);
  if (command->flags & LPL_TERMWISE && is_on_cluster(L))
    return lpl_run_termwise(L, 1);
  return command->function(L);
}

static int run_call(lua_State *L) {
  const lpl_command *command = lpl_running_command(L);
  if (lua_istable(L, 2) && command->flags & LPL_ENTRYWISE && lpl_to_symbol(L, 1, LP_FUNCTION))
    return lpl_run_entrywise(L, 2);
  return command->function(L);
}

/* It is apart from run_call to keep filling the slots of a tensor quick on one machine. */
static int run_call_on_cluster(lua_State *L) {
  bool is_derivative = lpl_to_object(L, 1, LPL_DERIVATIVE) || lpl_to_object(L, 1, LPL_LIE);
  if (is_derivative && lpl_running_command(L)->flags & LPL_TERMWISE)
    return lpl_run_termwise(L, 2);
  return run_call(L);
}

static lua_CFunction entry_point(lua_State *L, const lpl_command *command) {
  if (command->flags & LPL_ON_OPERAND)
    return is_on_cluster(L) ? run_call_on_cluster : run_call;
  return command->flags & (LPL_ENTRYWISE | LPL_TERMWISE) ? run_command : command->function;
}

void lpl_push_command(lua_State *L, const lpl_command *command, int count) {
  luaL_checkstack(L, LPL_UPVALUES, NULL);
  for (int i = LPL_HANDLE; i < LPL_DECLARATION; i++)
    lua_pushvalue(L, lua_upvalueindex(i));
  lua_pushlightuserdata(L, (void *)command);
  lua_rotate(L, -(count + LPL_UPVALUES), LPL_UPVALUES);
  lua_pushcclosure(L, entry_point(L, command), count + LPL_UPVALUES);
}

static void add_function(lua_State *L, int table, const lpl_command *command) {
  lua_pushstring(L, command->name);
  lpl_push_command(L, command, 0);
  lua_rawset(L, table);
}

static void add_name(lua_State *L, int set, const char *name) {
  lua_pushboolean(L, true);
  lua_setfield(L, set, name);
}

static int push_context_field(lua_State *L, const char *name) {
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), name);
  return lua_gettop(L);
}

int lpl_add_commands(lua_State *L) {
  const lpl_command *const *lists = lua_touserdata(L, 1);
  int commands = push_context_field(L, "commands");
  int internal = push_context_field(L, "internal");
  int in_text = push_context_field(L, "in_text");
  int sidewise = push_context_field(L, "sidewise");
  for (; *lists; lists++)
    for (const lpl_command *command = *lists; command->name; command++) {
      char initial = command->name[0];
      if (initial == '_')
        add_function(L, lua_upvalueindex(LPL_EXPRESSION_METATABLE), command);
      else
        add_function(L, initial >= 'a' ? internal : commands, command);
      if (command->flags & LPL_IN_TEXT)
        add_name(L, in_text, command->name);
      if (command->flags & LPL_SIDEWISE)
        add_name(L, sidewise, command->name);
    }
  for (const lpl_command *command = lpl_object_metamethods; command->name; command++)
    add_function(L, lua_upvalueindex(LPL_OBJECT_METATABLE), command);
  lpl_add_builtins(L);
  /* The built-in symbols, such as PD and Exp, are notation, which any text may use. */
  for (lua_pushnil(L); lua_next(L, commands); lua_pop(L, 1))
    if (lua_isuserdata(L, -1))
      add_name(L, in_text, lua_tostring(L, -2));
  return 0;
}
