/* Errors say what was expected and what came instead, at the user's own line. */
#include <stdarg.h>
#include <string.h>

#include "base/character.h"
#include "internal.h"
#include "scripts.h"

enum { LONGEST_QUOTATION = 40, ROOM_FOR_A_MESSAGE = 12 };

void lpl_push_location(lua_State *L) {
  lua_Debug frame;
  for (int level = 1; lua_getstack(L, level, &frame); level++) {
    lua_getinfo(L, "Sl", &frame);
    if (frame.currentline > 0 &&
        strncmp(frame.source, LPL_SCRIPT_PREFIX, strlen(LPL_SCRIPT_PREFIX)) != 0) {
      lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
      return;
    }
  }
  lua_pushliteral(L, "");
}

/* Replaces the string on top of the stack by one in which each byte of a character that is not
 * printable is written as Lua escapes it. */
static void make_printable(lua_State *L) {
  size_t size = 0;
  const char *text = lua_tolstring(L, -1, &size);
  luaL_Buffer printable;
  luaL_buffinit(L, &printable);
  for (const char *end = text + size; text < end;) {
    lp_character character = *text ? lp_first_character(text) : (lp_character){.size = 1};
    for (size_t i = 0; i < character.size; i++, text++) {
      char escape[sizeof "\\xFF"] = {*text};
      if (!character.is_printable)
        (void)snprintf(escape, sizeof escape, "\\x%02X", (unsigned char)*text);
      luaL_addstring(&printable, escape);
    }
  }
  luaL_pushresult(&printable);
  lua_remove(L, -2);
}

void lpl_error(lua_State *L, const char *format, ...) {
  luaL_checkstack(L, ROOM_FOR_A_MESSAGE, NULL);
  lpl_push_location(L);
  va_list arguments;
  va_start(arguments, format);
  lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  make_printable(L);
  lua_concat(L, 2);
  lua_error(L);
  __builtin_unreachable();
}

const char *lpl_command_name(lua_State *L) {
  static const char *const operators[][2] = {{"__add", "'+'"}, {"__sub", "'-'"}, {"__mul", "'*'"},
                                             {"__div", "'/'"}, {"__pow", "'^'"}, {"__unm", "'-'"},
                                             {"__eq", "'=='"}, {"__len", "'#'"}};
  const char *name = lpl_running_command(L)->name;
  for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
    if (!strcmp(name, operators[i][0]))
      return operators[i][1];
  const lpl_object *callee = lpl_to_userdata(L, 1, LPL_OBJECT_METATABLE);
  return callee && !strcmp(name, "__call") ? lpl_push_notation(L, callee) : name;
}

bool lpl_has_type(lua_State *L, int index, const char *type) {
  if (lua_type(L, index) != LUA_TUSERDATA || !lua_getmetatable(L, index))
    return false;
  bool matches = lua_rawgetp(L, -1, type) != LUA_TNIL;
  lua_pop(L, 2);
  return matches;
}

static void push_description(lua_State *L, int index) {
  const lpl_object *object = lpl_to_userdata(L, index, LPL_OBJECT_METATABLE);
  int type = lua_type(L, index);
  if (object)
    lua_pushfstring(L, "the %s %s", lpl_noun_of(L, object), lpl_push_notation(L, object));
  else if (lpl_to_box(L, index))
    lua_pushliteral(L, "an expression");
  else if (lpl_has_type(L, index, LPL_EXPRESSION_TYPE))
    lua_pushliteral(L, "an expression of another session");
  else if (lpl_has_type(L, index, LPL_OBJECT_TYPE))
    lua_pushliteral(L, "a symbol of another session");
  else if (type == LUA_TNONE)
    lua_pushliteral(L, "nothing");
  else if (type == LUA_TNIL || type == LUA_TBOOLEAN || type == LUA_TNUMBER)
    luaL_tolstring(L, index, NULL);
  else if (type == LUA_TSTRING && lua_rawlen(L, index) <= LONGEST_QUOTATION)
    lua_pushfstring(L, "the string \"%s\"", lua_tostring(L, index));
  else
    lua_pushfstring(L, "a %s", lpl_is_symmetry(L, index) ? "symmetry" : lua_typename(L, type));
}

const char *lpl_describe(lua_State *L, int index) {
  luaL_checkstack(L, ROOM_FOR_A_MESSAGE, NULL);
  int top = lua_gettop(L);
  push_description(L, lua_absindex(L, index));
  lua_copy(L, -1, top + 1);
  lua_settop(L, top + 1);
  return lua_tostring(L, -1);
}

void lpl_type_error(lua_State *L, int index, const char *expected) {
  const char *found = lpl_describe(L, index);
  lpl_error(L, "%s expects %s, not %s", lpl_command_name(L), expected, found);
}

static int fail(lua_State *L) {
  lpl_error(L, "%s", luaL_checkstring(L, 1));
}

static int describe(lua_State *L) {
  lpl_describe(L, 1);
  return 1;
}

static int printable(lua_State *L) {
  luaL_checkstring(L, 1);
  lua_settop(L, 1);
  make_printable(L);
  return 1;
}

const lpl_command lpl_error_functions[] = {
    {"fail", fail, 0},
    {"describe", describe, 0},
    {"printable", printable, 0},
    {0},
};
