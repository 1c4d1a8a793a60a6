/* Runs the target spec/fuzz/$LUAPERT_FUZZ.lua under libFuzzer, from the project's root.
 *
 * A target is a table. `run(input)` raises an error only for a fault, and returns whether the
 * library accepted the input, and if not, why. `mutate(input, seed)` may
 * return a variation that respects the input's grammar. The compiler cannot instrument the parts of
 * the library that are written in Lua, so if the target `is_in_lua`, a hook counts their steps from
 * line to line. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "luapert.h"
#include "scripts.h"

enum { TARGET = 1, TRACEBACK, COUNTERS = 1 << 14 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static lua_State *state;
__attribute__((used, section("__libfuzzer_extra_counters"))) static uint8_t steps[COUNTERS];
static unsigned last_line;
static bool is_in_lua;

__attribute__((no_sanitize("coverage"))) static void count_step(lua_State *L, lua_Debug *frame) {
  lua_getinfo(L, "S", frame);
  if (frame->source[0] != LPL_SCRIPT_PREFIX[0] || frame->source[1] != LPL_SCRIPT_PREFIX[1])
    return;
  unsigned line = (unsigned)(frame->currentline + 401 * frame->lastlinedefined) * 2654435761U >> 16;
  steps[(line ^ last_line) % COUNTERS] = 1;
  last_line = line / 2;
}

static int add_traceback(lua_State *L) {
  luaL_traceback(L, L, luaL_tolstring(L, 1, NULL), 1);
  return 1;
}

static void call(int arguments) {
  if (lua_pcall(state, arguments, 1, TRACEBACK) != LUA_OK) {
    (void)fprintf(stderr, "fault: %s\n", lua_tostring(state, -1));
    abort();
  }
}

/* LeakSanitizer cannot see pointers in the engine's mapped pages, so it looks only after this. */
static void close_state(void) {
  lua_close(state);
}

LUAPERT_API int LLVMFuzzerInitialize(const int *count, char ***arguments) {
  (void)count;
  (void)arguments;
  const char *name = getenv("LUAPERT_FUZZ");
  state = luaL_newstate();
  luaL_openlibs(state);
  luaL_requiref(state, "luapert", luaopen_luapert, false);
  lua_pushcfunction(state, add_traceback);
  lua_getglobal(state, "require");
  lua_pushfstring(state, "spec.fuzz.%s", name ? name : "$LUAPERT_FUZZ");
  call(1);
  lua_replace(state, TARGET);
  is_in_lua = lua_getfield(state, TARGET, "is_in_lua") != LUA_TNIL;
  lua_pop(state, 1);
  return atexit(close_state);
}

LUAPERT_API int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  lua_getfield(state, TARGET, "run");
  lua_pushlstring(state, (const char *)data, size);
  last_line = 0;
  lua_sethook(state, count_step, is_in_lua ? LUA_MASKLINE : 0, 0);
  call(1);
  lua_sethook(state, NULL, 0, 0);
  lua_settop(state, TRACEBACK);
  return 0;
}

LUAPERT_API size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity,
                                           unsigned seed) {
  lua_getfield(state, TARGET, "mutate");
  lua_pushlstring(state, (const char *)data, size);
  lua_pushinteger(state, seed);
  call(2);
  size_t new_size = 0;
  const char *variation = lua_tolstring(state, -1, &new_size);
  if (variation && new_size <= capacity)
    memcpy(data, variation, new_size);
  else
    new_size = LLVMFuzzerMutate(data, size, capacity);
  lua_settop(state, TRACEBACK);
  return new_size;
}
