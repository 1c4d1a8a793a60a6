/* Makes sessions, and starts and ends their commands. A session runs one job at a time. */
#include <flint/flint.h>
#include <string.h>

#include "internal.h"
#include "output/print.h"
#include "term/store.h"

const char LPL_EXPRESSION_TYPE[] = "luapert.Expression";
const char LPL_OBJECT_TYPE[] = "luapert.Object";
static const char HANDLE_TYPE[] = "luapert.Session";

enum {
  COLLECTOR_STEP = 1 << 16, /* bytes of C memory between two steps of Lua's collector */
  SESSION_BYTES = 1 << 21   /* roughly what a session holds once it has been used */
};

lpl_handle *lpl_handle_of(lua_State *L) {
  lpl_handle *handle = lua_touserdata(L, lua_upvalueindex(LPL_HANDLE));
  if (handle->closed)
    lpl_error(L, "the session has been closed");
  return handle;
}

void lpl_release_handle(lpl_handle *handle) {
  if (--handle->references == 0 && handle->session) {
    lp_job_end(&handle->session->job);
    lp_session_free(handle->session);
    handle->session = NULL;
    flint_cleanup(); /* its caches would be lost when the host's thread ends */
  }
}

static int close_handle(lua_State *L) {
  lpl_handle *handle = lpl_has_type(L, 1, HANDLE_TYPE) ? lua_touserdata(L, 1) : NULL;
  if (handle && !handle->closed && !lpl_postpone_finalizer(L, handle)) {
    handle->closed = true;
    lpl_empty_late_boxes(L);
    lpl_release_handle(handle);
  }
  return 0;
}

static bool is_finalizing(lua_State *L) {
  return lua_gc(L, LUA_GCISRUNNING) < 0;
}

const char *lpl_obstacle(lua_State *L, const lpl_handle *handle) {
  if (!handle->running)
    return NULL;
  if (handle->calling_out)
    return "a Progress function or other callback cannot use the session that called it";
  if (!handle->in_finalizer && is_finalizing(L)) /* no finalizer interrupts another */
    return "a finalizer cannot use a session that is running a command";
  return NULL;
}

lp_job *lpl_begin_job(lpl_handle *handle, lua_State *thread) {
  lp_job *job = &handle->session->job;
  if (handle->running) /* a Lua error ended the last command */
    lp_job_end(job);
  handle->running = true;
  handle->in_finalizer = thread && is_finalizing(thread);
  handle->job_number++;
  handle->thread = thread;
  lp_job_begin(job);
  return job;
}

lp_job *lpl_begin(lua_State *L, int most_arguments) {
  if (lua_gettop(L) > most_arguments) {
    int count = lua_gettop(L);
    lpl_error(L, "%s takes at most %d argument%s, not %d", lpl_command_name(L), most_arguments,
              most_arguments == 1 ? "" : "s", count);
  }
  lpl_handle *handle = lpl_handle_of(L);
  const char *obstacle = lpl_obstacle(L, handle);
  if (obstacle)
    lpl_error(L, "%s", obstacle);
  if (handle->in_part || handle->in_table)
    return &handle->session->job;
  handle->argument_count = lua_gettop(L);
  lp_job *job = lpl_begin_job(handle, L);
  if (handle->bound < job->session->symbol_count) /* a Lua error cut a definition short */
    lpl_bind_symbols(L, job, NULL);
  return job;
}

/* The collector sees only a box, so it must be told of the memory behind it. */
static void report_memory(lua_State *L, lpl_handle *handle) {
  size_t kibibytes = handle->unreported >> 10;
  handle->unreported = 0;
  if (lua_gc(L, LUA_GCISRUNNING) > 0)
    lua_gc(L, LUA_GCSTEP, kibibytes < INT_MAX ? (int)kibibytes : INT_MAX);
}

int lpl_finish(lua_State *L, lp_job *job, int results) {
  lpl_handle *handle = lua_touserdata(L, lua_upvalueindex(LPL_HANDLE));
  if (handle->in_part || handle->in_table)
    return lp_failed(job) ? luaL_error(L, "the job has failed") : results;
  if (job->runtime->cluster)
    lpl_conclude(handle, job);
  lp_status status = lp_job_end(job);
  handle->running = false;
  if (handle->holds_strings)
    lpl_drop_strings(L, handle);
  size_t held = lp_memory_in_use(job->runtime);
  if (held > job->memory_at_start)
    handle->unreported += held - job->memory_at_start;
  if (status != LP_OK) {
    char message[sizeof job->message]; /* a finalizer may run a command while the error is made */
    memcpy(message, job->message, sizeof message);
    lpl_error(L, "%s", message);
  }
  if (handle->unreported >= COLLECTOR_STEP)
    report_memory(L, handle);
  return results;
}

void lpl_check_job(lua_State *L, lp_job *job) {
  if (lp_failed(job))
    lpl_finish(L, job, 0);
}

int lpl_return_boolean(lua_State *L, lp_job *job, bool value) {
  lua_pushboolean(L, value);
  return lpl_finish(L, job, 1);
}

int lpl_return_text(lua_State *L, lp_job *job, const lp_text *text) {
  lpl_check_job(L, job);
  lua_pushlstring(L, text->bytes, text->size);
  return lpl_finish(L, job, 1);
}

lp_session *lpl_to_session(lua_State *L, int index) {
  if (luaL_getmetafield(L, index, "handle") == LUA_TNIL)
    return NULL;
  const lpl_handle *handle = lpl_has_type(L, -1, HANDLE_TYPE) ? lua_touserdata(L, -1) : NULL;
  lua_pop(L, 1);
  return handle && !handle->closed ? handle->session : NULL;
}

static void push_metatable(lua_State *L, const char *type) {
  lua_newtable(L);
  lua_pushstring(L, type);
  lua_setfield(L, -2, "__name");
  lua_pushstring(L, type);
  lua_setfield(L, -2, "__metatable");
  lua_pushboolean(L, true);
  lua_rawsetp(L, -2, type);
}

static void push_handle(lua_State *L) {
  lpl_handle *handle = lua_newuserdatauv(L, sizeof *handle, LPL_HANDLE_VALUES);
  *handle = (lpl_handle){.references = 1, .unreported = SESSION_BYTES};
  push_metatable(L, HANDLE_TYPE);
  lua_pushcfunction(L, close_handle);
  lua_setfield(L, -2, "__gc");
  lua_setmetatable(L, -2);
  report_memory(L, handle);
  handle->session = lp_session_new(0);
  if (!handle->session)
    lpl_error(L, "out of memory");
  handle->session->describe = lp_describe_expr;
  lpl_join_cluster(L, handle);
}

void lpl_open_session(lua_State *L, const lpl_command *const *lists) {
  static const lpl_command opening = {"session", lpl_add_commands, 0};
  push_handle(L);
  lua_pushvalue(L, -1);
  lua_setfield(L, 1, "handle");
  push_metatable(L, LPL_EXPRESSION_TYPE);
  push_metatable(L, LPL_OBJECT_TYPE);
  lua_pushvalue(L, 1);
  lua_pushlightuserdata(L, (void *)&opening);
  lua_pushcclosure(L, opening.function, LPL_UPVALUES);
  lua_pushlightuserdata(L, (void *)lists);
  lua_call(L, 1, 0);
}
