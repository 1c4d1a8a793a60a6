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

/* The memory and the threads of a rank with so many neighbours, if this folder were the root. */
static int survey_machine(lua_State *L) {
  const char *root = lpl_check_string(L, 1, "a folder");
  lp_company company = LP_NO_COMPANY;
  company.neighbours = (unsigned)lpl_check_integer(L, 2, "a count", 1, INT_MAX);
  lp_machine machine = lp_survey_machine(root, company);
  lua_pushnumber(L, (double)machine.memory);
  lua_pushinteger(L, machine.threads);
  return 2;
}

const lpl_command lpl_probe_functions[] = {
    {"fail_allocation", fail_allocation, 0},
    {"try_session", try_session, 0},
    {"memory_in_use", memory_in_use, 0},
    {"survey_machine", survey_machine, 0},
    {0},
};
