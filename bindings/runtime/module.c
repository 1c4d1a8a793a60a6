/* The entry point of the library. It needs no file on disk: the Lua modules are compiled in, and
 * each is loaded when it is first required. */
#include <string.h>

#include "internal.h"
#include "luapert.h"
#include "scripts.h"

/* Every list of functions; see binding.h. */
// clang-format off
#define FUNCTION_LISTS(LIST) \
  LIST(lpl_algebra_functions) \
  LIST(lpl_apply_functions) \
  LIST(lpl_code_functions) \
  LIST(lpl_coefficient_functions) \
  LIST(lpl_component_functions) \
  LIST(lpl_scalar_functions) \
  LIST(lpl_define_functions) \
  LIST(lpl_error_functions) \
  LIST(lpl_expression_functions) \
  LIST(lpl_gauge_functions) \
  LIST(lpl_identity_functions) \
  LIST(lpl_long_sum_functions) \
  LIST(lpl_number_functions) \
  LIST(lpl_object_functions) \
  LIST(lpl_operator_functions) \
  LIST(lpl_option_functions) \
  LIST(lpl_print_functions) \
  LIST(lpl_probe_functions) \
  LIST(lpl_rewriting_functions) \
  LIST(lpl_reader_functions) \
  LIST(lpl_variation_functions) \
  LIST(lpl_vertex_functions) \
  LIST(lpl_gdelta_functions) \
  LIST(lpl_rule_functions) \
  LIST(lpl_solving_functions) \
  LIST(lpl_verify_functions) \
  LIST(lpl_storage_functions) \
  LIST(lpl_table_functions) \
  /* the end */
// clang-format on

#define DECLARE(list) extern const lpl_command(list)[];
#define MENTION(list) (list),
FUNCTION_LISTS(DECLARE)
static const lpl_command *const function_lists[] = {FUNCTION_LISTS(MENTION) NULL};

static int open_session(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  lpl_open_session(L, function_lists);
  return 0;
}

static int open_native(lua_State *L) {
  lua_newtable(L);
  lua_pushcfunction(L, open_session);
  lua_setfield(L, -2, "open_session");
  lua_pushliteral(L, LUAPERT_VERSION);
  lua_setfield(L, -2, "version");
  return 1;
}

static int run_script(lua_State *L);

/* Stands in for `require` where the host has not opened the package library. */
static int require_script(lua_State *L) {
  luaL_requiref(L, luaL_checkstring(L, 1), run_script, false);
  return 1;
}

/* Gives the chunk on top of the stack a `require`, if the globals have none. */
static void provide_require(lua_State *L) {
  int chunk = lua_gettop(L);
  lua_pushglobaltable(L);
  lua_pushliteral(L, "require");
  if (lua_rawget(L, -2) == LUA_TNIL) {
    lua_newtable(L);
    lua_pushcfunction(L, require_script);
    lua_setfield(L, -2, "require");
    lua_newtable(L);
    lua_pushglobaltable(L);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    lua_setupvalue(L, chunk, 1);
  }
  lua_settop(L, chunk);
}

/* A loader, whose argument is the name of the module. */
static int run_script(lua_State *L) {
  const char *module = luaL_checkstring(L, 1);
  const lpl_script *script = lpl_scripts;
  while (script->module && strcmp(script->module, module) != 0)
    script++;
  if (!script->module)
    lpl_error(L, "module '%s' not found: the host has no package library", module);
  if (luaL_loadbufferx(L, (const char *)script->text, script->size, script->chunk_name, "t"))
    return lua_error(L);
  provide_require(L);
  lua_pushvalue(L, 1);
  lua_call(L, 1, 1);
  return 1;
}

int luaopen_luapert(lua_State *L) {
  luaL_checkversion(L);
  luaL_requiref(L, "luapert.native", open_native, false);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  for (const lpl_script *script = lpl_scripts; script->module; script++) {
    lua_pushcfunction(L, run_script);
    lua_setfield(L, -2, script->module);
  }
  lua_settop(L, 0);
  lua_pushliteral(L, "luapert");
  return run_script(L);
}
