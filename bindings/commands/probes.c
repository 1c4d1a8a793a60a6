/* What the specs need to see how the engine uses memory. */
#include "binding.h"
#include "term/store.h"

/* Makes the n-th allocation from now fail, or none for 0. Returns what was left of the last count.
 */
static int fail_allocation(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  size_t number = (size_t)lpl_check_integer(L, 1, "a count", 0, LUA_MAXINTEGER);
  lua_pushinteger(L, (lua_Integer)atomic_exchange(&job->runtime->failing_allocation, number));
  return lpl_finish(L, job, 1);
}

/* Whether a session can be made if its n-th allocation fails. */
static int try_session(lua_State *L) {
  size_t number = (size_t)lpl_check_integer(L, 1, "a count", 1, LUA_MAXINTEGER);
  lp_session *session = lp_session_new(number);
  lua_pushboolean(L, session != NULL);
  if (session)
    lp_session_free(session);
  return 1;
}

/* It first frees the arrays that the job keeps for the next command. */
static int memory_in_use(lua_State *L) {
  lp_job *job = lpl_begin(L, 0);
  lp_job_clear(job);
  lp_job_init(job, job->session, job->runtime);
  lp_job_begin(job);
  lua_pushinteger(L, (lua_Integer)lp_memory_in_use(job->runtime));
  return lpl_finish(L, job, 1);
}

static int machine_memory(lua_State *L) {
  const char *root = lpl_check_string(L, 1, "a folder");
  lua_pushnumber(L, (double)lp_survey_machine(root).memory);
  return 1;
}

const lpl_command lpl_probe_functions[] = {
    {"fail_allocation", fail_allocation, 0},
    {"try_session", try_session, 0},
    {"memory_in_use", memory_in_use, 0},
    {"machine_memory", machine_memory, 0},
    {0},
};
