/* The luapert program: a Lua state with the library in it. luapert.cli, in Lua, does the rest, with
 * the module luapert.terminal for what Lua cannot do alone. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/limits.h"
#include "cluster.h"
#include "editor.h"
#include "interrupt.h"
#include "luapert.h"
#include "progress.h"

static FILE *check_stream(lua_State *L) {
  const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  luaL_argcheck(L, stream->closef, 1, "closed file");
  return stream->f;
}

static int is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty(fileno(check_stream(L))));
  return 1;
}

static int is_screen(lua_State *L) {
  lua_pushboolean(L, cli_is_screen(check_stream(L)));
  return 1;
}

static int columns(lua_State *L) {
  lua_pushinteger(L, cli_columns(check_stream(L)));
  return 1;
}

static int open_terminal(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"columns", columns},
      {"is_screen", is_screen},
      {"is_terminal", is_terminal},
      {"protect", cli_protect},
      {"watch", cli_watch},
#ifdef LUAPERT_LIBEDIT
      {"open_editor", cli_open_editor},
#endif
      {0},
  };
  luaL_newlib(L, FUNCTIONS);
  lua_pushliteral(L, LUAPERT_VERSION);
  lua_setfield(L, -2, "version");
  lua_pushinteger(L, LP_MAX_THREADS);
  lua_setfield(L, -2, "most_threads");
  return 1;
}

/* Takes argv; returns the exit status, and whether Ctrl-C ended a script. */
static int run(lua_State *L) {
  char **words = lua_touserdata(L, 1);
  luaL_openlibs(L);
  luaL_requiref(L, "luapert", luaopen_luapert, false);
  luaL_requiref(L, "luapert.terminal", open_terminal, false);
  luaL_requiref(L, "luapert.ranks", cli_open_ranks, false);
  lua_getglobal(L, "require");
  lua_pushliteral(L, "luapert.cli");
  lua_call(L, 1, 1);
  int count = 0;
  for (; words[count]; count++) {
    luaL_checkstack(L, 1, "too many arguments");
    lua_pushstring(L, words[count]);
  }
  lua_call(L, count, 2);
  return 2;
}

static int fail(const char *message) {
  (void)fprintf(stderr, "luapert: %s\n", message ? message : "unknown error");
  return EXIT_FAILURE;
}

int main(int argc, char **argv) {
  (void)argc;
  lua_State *L = luaL_newstate();
  if (!L)
    return fail("out of memory");
  cli_catch_interrupts(L);
  lua_pushcfunction(L, run);
  lua_pushlightuserdata(L, argv);
  bool ran = lua_pcall(L, 1, 2, 0) == LUA_OK;
  int status = ran ? (int)lua_tointeger(L, -2) : fail(lua_tostring(L, -1));
  bool interrupted = ran && lua_toboolean(L, -1);
  lua_close(L);
  if (fflush(stdout) != 0 || ferror(stdout))
    status = fail("cannot write to standard output");
  if (interrupted)
    cli_exit_interrupted();
  return status;
}
