/* The handler cancels the command of every watched session, and sets a hook on every watched Lua
 * thread. It runs on the main thread between any two instructions, so the list that it walks is
 * changed only by single atomic stores. */
#include "interrupt.h"

#include <signal.h>
#include <string.h>

#include "binding.h"
#include "progress.h"
#include "scripts.h"
#include "symbol/session.h"

enum { MOST_CALLERS = 8 };

/* Holds either a runtime or a thread. */
typedef struct watcher {
  struct watcher *_Atomic next;
  struct watcher *previous;
  lp_runtime *runtime;
  lua_State *thread;
} watcher;

static watcher first; /* of the main thread */
static volatile sig_atomic_t is_armed, is_interrupted, first_signal;

static bool is_users(const lua_Debug *frame) {
  return frame->currentline > 0 &&
         strncmp(frame->source, LPL_SCRIPT_PREFIX, strlen(LPL_SCRIPT_PREFIX)) != 0;
}

/* In a hook, level 0 is the function that was running. */
static void raise_interrupted(lua_State *L) {
  lua_Debug frame;
  bool found = false;
  for (int level = 0; !found && lua_getstack(L, level, &frame); level++)
    found = lua_getinfo(L, "Sl", &frame) && is_users(&frame);
  if (found)
    lua_pushfstring(L, "%s:%d: interrupted", frame.short_src, frame.currentline);
  else
    lua_pushliteral(L, "interrupted");
  lua_error(L);
}

/* The hook stays until protect() returns, so a pcall in a loop cannot swallow the error. */
static void on_next_instruction(lua_State *L, lua_Debug *frame) {
  (void)frame;
  cli_erase_progress();
  lua_sethook(L, NULL, 0, 0);
  if (is_interrupted) {
    lua_sethook(L, on_next_instruction, LUA_MASKCOUNT, 1);
    raise_interrupted(L);
  }
}

static void hook_all_threads(void) {
  for (watcher *each = &first; each; each = each->next)
    if (each->thread) /* Lua allows this call in a signal handler */
      lua_sethook(each->thread, on_next_instruction, LUA_MASKCOUNT, 1);
}

static void set_cancelled(bool cancelled) {
  for (watcher *each = &first; each; each = each->next)
    if (each->runtime)
      atomic_store(&each->runtime->cancelled, cancelled);
}

void cli_stop_script(void) {
  if (!is_armed)
    return;
  is_interrupted = true;
  set_cancelled(true);
  hook_all_threads();
}

static void on_interrupt(int signal_number) {
  if (!first_signal)
    first_signal = signal_number;
  cli_stop_script();
}

/* Without SA_RESTART, so that a script which waits for input stops too. */
static void catch_signal(int signal_number) {
  struct sigaction action = {.sa_handler = on_interrupt};
  sigemptyset(&action.sa_mask);
  sigaction(signal_number, &action, NULL);
}

void cli_catch_interrupts(lua_State *L) {
  first.thread = L;
  catch_signal(SIGINT);
}

void cli_catch_termination(void) {
  catch_signal(SIGTERM);
}

int cli_first_signal(void) {
  return first_signal;
}

void cli_exit_interrupted(void) {
  (void)signal(SIGINT, SIG_DFL);
  (void)raise(SIGINT);
}

/* No call marks the end of a command, but Lua's next instruction comes just after it. */
static bool report_progress(void *data, lp_progress progress) {
  (void)data;
  if (cli_draw_progress(progress))
    hook_all_threads();
  return true;
}

static int unwatch(lua_State *L) {
  watcher *self = lua_touserdata(L, 1);
  watcher *next = self->next;
  self->previous->next = next;
  if (next)
    next->previous = self->previous;
  return 0;
}

/* Ties the watcher on top of the stack to the value at index 1. It dies in the same collection, and
 * being younger it is finalised first, so it never points at freed memory. */
static void tie_to_subject(lua_State *L) {
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  if (!luaL_getsubtable(L, LUA_REGISTRYINDEX, "luapert.watchers")) {
    lua_newtable(L);
    lua_pushliteral(L, "k");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
  }
  lua_pushvalue(L, 1);
  lua_pushvalue(L, -3);
  lua_rawset(L, -3);
  lua_pop(L, 1);
}

int cli_watch(lua_State *L) {
  lua_State *thread = lua_tothread(L, 1);
  lp_session *session = thread ? NULL : lpl_to_session(L, 1);
  luaL_argexpected(L, thread || session, 1, "session or coroutine");
  if (session && cli_is_screen(stderr))
    session->runtime.report = report_progress;

  watcher *self = lua_newuserdatauv(L, sizeof *self, 1);
  tie_to_subject(L);
  if (luaL_newmetatable(L, "luapert.watcher")) {
    lua_pushcfunction(L, unwatch);
    lua_setfield(L, -2, "__gc");
  }
  lua_setmetatable(L, -2);
  watcher *next = first.next;
  *self = (watcher){next, &first, session ? &session->runtime : NULL, thread};
  if (next)
    next->previous = self;
  first.next = self;
  lua_settop(L, 1);
  return 1;
}

static void push_message(lua_State *L) {
  if (lua_isstring(L, 1))
    lua_pushvalue(L, 1);
  else if (!luaL_callmeta(L, 1, "__tostring") || !lua_isstring(L, -1))
    lua_pushfstring(L, "an error that is a %s value", luaL_typename(L, 1));
}

/* The message names the innermost of the user's lines; this adds the ones that called it. */
static int describe_error(lua_State *L) {
  cli_erase_progress();
  push_message(L);
  lua_Debug frame;
  int seen = 0;
  for (int level = 1; seen <= MOST_CALLERS && lua_getstack(L, level, &frame); level++) {
    lua_getinfo(L, "Sl", &frame);
    if (is_users(&frame) && seen++ > 0) {
      lua_pushfstring(L, "\n  called from %s:%d", frame.short_src, frame.currentline);
      lua_concat(L, 2);
    }
  }
  return 1;
}

int cli_protect(lua_State *L) {
  lua_pushcfunction(L, describe_error);
  lua_insert(L, 1);
  is_armed = true;
  int status = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 1);
  is_armed = false;
  bool was_interrupted = is_interrupted;
  is_interrupted = false;
  set_cancelled(false);
  if (was_interrupted) {
    clearerr(stdout); /* a write that the signal broke is no fault of the output */
    if (cli_is_screen(stderr))
      (void)fputs("\n", stderr); /* after the terminal's own "^C" */
  }

  luaL_checkstack(L, 1, "too many results");
  lua_pushboolean(L, status == LUA_OK);
  lua_replace(L, 1);
  if (status != LUA_OK)
    lua_pushboolean(L, was_interrupted);
  return lua_gettop(L);
}
