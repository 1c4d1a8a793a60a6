/* SetOptions: the threads, limits and progress reports of a session's commands.
 * A call that fails changes nothing. */
#include <math.h>

#include "internal.h"

static int call_progress(lua_State *L) {
  lua_getfield(L, 1, "progress");
  lua_replace(L, 1);
  lua_call(L, 2, 1);
  return 1;
}

/* Runs inside the command that it reports on, and so sees that command's upvalues. */
static bool report_to_lua(void *data, lp_progress progress) {
  lpl_handle *handle = data;
  lua_State *L = handle->thread;
  if (!L || !lua_checkstack(L, 4))
    return true;
  lua_pushcfunction(L, call_progress);
  lua_pushvalue(L, lua_upvalueindex(LPL_CONTEXT));
  lua_pushnumber(L, progress.fraction);
  lua_pushnumber(L, progress.seconds);
  bool failed = lpl_call_out(L, handle, 3, 1) != LUA_OK;
  if (failed)
    lp_fail(&handle->session->job, LP_INVALID, "the Progress function failed: %s",
            lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : luaL_typename(L, -1));
  bool refused = lua_isboolean(L, -1) && !lua_toboolean(L, -1);
  lua_pop(L, 1);
  return !failed && !refused;
}

/* A positive number, which is infinite for no limit. */
static double limit_option(lua_State *L, const char *name, const char *unit, double usual) {
  if (!lpl_push_option(L, 1, name))
    return usual;
  double limit = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : 0;
  if (!lua_toboolean(L, -1))
    limit = INFINITY;
  if (!(limit > 0))
    lpl_error(L, "%s must be a positive number of %s, or false for none, not %s", name, unit,
              lpl_describe(L, -1));
  lua_pop(L, 1);
  return limit;
}

static double time_limit_of(const lp_runtime *runtime) {
  return runtime->time_limit > 0 ? runtime->time_limit : INFINITY;
}

static void push_options(lua_State *L, const lp_runtime *runtime) {
  lua_newtable(L);
  lua_pushinteger(L, runtime->threads);
  lua_setfield(L, -2, "Threads");
  lua_pushnumber(L, runtime->memory_limit == SIZE_MAX ? INFINITY : (double)runtime->memory_limit);
  lua_setfield(L, -2, "MemoryLimit");
  lua_pushnumber(L, time_limit_of(runtime));
  lua_setfield(L, -2, "TimeLimit");
  if (lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "progress") == LUA_TNIL) {
    lua_pop(L, 1);
    lua_pushboolean(L, false);
  }
  lua_setfield(L, -2, "Progress");
}

static void set_progress(lua_State *L, lp_runtime *runtime) {
  if (!lpl_push_option(L, 1, "Progress"))
    return;
  if (lua_toboolean(L, -1) && !lua_isfunction(L, -1))
    lpl_error(L, "Progress must be a function, or false for none, not %s", lpl_describe(L, -1));
  bool is_set = lua_isfunction(L, -1);
  lua_setfield(L, lua_upvalueindex(LPL_CONTEXT), "progress");
  runtime->report = is_set ? report_to_lua : NULL;
  runtime->report_data = lpl_handle_of(L);
}

static int set_options(lua_State *L) {
  static const char *const known[] = {"Threads", "MemoryLimit", "TimeLimit", "Progress", NULL};
  lp_job *job = lpl_begin(L, 1);
  lp_runtime *runtime = job->runtime;
  if (lua_isnone(L, 1)) {
    push_options(L, runtime);
    return lpl_finish(L, job, 1);
  }
  lpl_check_options(L, 1, known);
  unsigned threads = runtime->threads;
  if (lpl_push_option(L, 1, "Threads"))
    threads = (unsigned)lpl_check_integer(L, -1, "a number of Threads", 1, LP_MAX_THREADS);
  double memory = limit_option(L, "MemoryLimit", "bytes", (double)runtime->memory_limit);
  double time = limit_option(L, "TimeLimit", "seconds", time_limit_of(runtime));
  set_progress(L, runtime);
  runtime->threads = threads < runtime->most_threads ? threads : runtime->most_threads;
  runtime->memory_limit = memory < (double)SIZE_MAX ? (size_t)memory : SIZE_MAX;
  runtime->time_limit = isinf(time) ? 0 : time;
  lpl_watch_limits(lpl_handle_of(L), job, runtime->report == report_to_lua);
  return lpl_finish(L, job, 0);
}

/* For a command that is written in Lua, and made of many others: the time, if it has a limit. */
static int start_clock(lua_State *L) {
  lp_job *job = lpl_begin(L, 0);
  lua_pushnumber(L, lp_seconds());
  return lpl_finish(L, job, job->runtime->time_limit > 0);
}

/* Stops such a command if the TimeLimit has passed since that time. */
static int check_clock(lua_State *L) {
  double started = luaL_checknumber(L, 1);
  lua_settop(L, 0); /* ranks compare their arguments, and each has its own clock */
  lp_job *job = lpl_begin(L, 0);
  job->started = started;
  job->reported = INFINITY;
  lp_poll(job);
  return lpl_finish(L, job, 0);
}

const lpl_command lpl_option_functions[] = {
    {"SetOptions", set_options, 0},
    {"start_clock", start_clock, 0},
    {"check_clock", check_clock, 0},
    {0},
};
