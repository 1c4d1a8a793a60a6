/* Loads the MPI plugin, and holds the meetings that take place outside commands. There is one MPI
 * for each process, so the state is global. */
#include "cluster.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/meeting.h"
#include "binding.h"
#include "interrupt.h"
#include "location.h"

/* How long an interrupted rank waits for the others. A launcher kills a second after SIGTERM. */
static const double GRACE_AFTER_INTERRUPT = 2, GRACE_AFTER_TERMINATION = 0.5;

static lp_cluster cluster;
static lp_runtime runtime = {.cluster = &cluster};

static bool is_patient(void) {
  static double deadline;
  int signal_number = cli_first_signal();
  if (signal_number && deadline == 0)
    deadline =
        lp_seconds() + (signal_number == SIGTERM ? GRACE_AFTER_TERMINATION : GRACE_AFTER_INTERRUPT);
  return !signal_number || lp_seconds() < deadline;
}

/* A rank that has lost the others leaves without a word to MPI, and the launcher ends the rest. */
static void close_transport(void) {
  (void)fflush(NULL);
  if (!cluster.is_lost)
    cluster.transport->close();
  lp_cluster_clear(&cluster);
}

/* Beside the program in a build, or else where it is installed. Pushes the path. */
static bool find_plugin(lua_State *L, const char *program) {
  static const char *const FOLDERS[] = {".", LUAPERT_PLUGIN_DIR};
  char home[PATH_MAX];
  if (!cli_find_own_folder(home, program))
    return false;
  for (size_t i = 0; i < sizeof FOLDERS / sizeof *FOLDERS; i++)
    if (!access(lua_pushfstring(L, "%s/%s/luapert-mpi.so", home, FOLDERS[i]), F_OK))
      return true;
  return false;
}

static int refuse(lua_State *L, const char *reason) {
  luaL_pushfail(L);
  lua_pushstring(L, reason);
  return 2;
}

/* join(threshold, argv[0]): the rank, the size, the name of the MPI and whether it allows threads;
 * or nil and why not. */
static int join(lua_State *L) {
  size_t threshold = (size_t)luaL_checkinteger(L, 1);
  luaL_argcheck(L, threshold >= 2 && !cluster.transport, 1, "cannot join");
  if (!find_plugin(L, luaL_checkstring(L, 2)))
    return refuse(L, "this build has no MPI");
  void *plugin = dlopen(lua_tostring(L, -1), RTLD_NOW | RTLD_GLOBAL);
  lp_transport_opener *open_transport = NULL;
  *(void **)&open_transport = plugin ? dlsym(plugin, LP_TRANSPORT_OPENER) : NULL;
  if (!open_transport)
    return refuse(L, dlerror());
  cluster = (lp_cluster){
      .transport = open_transport(is_patient), .threshold = threshold, .on_break = cli_stop_script};
  if (!cluster.transport || !lp_cluster_init(&cluster) || atexit(close_transport))
    return refuse(L, "MPI cannot start");
  cli_catch_termination();
  lpl_use_cluster(L, &cluster);
  if (cluster.rank && !freopen("/dev/null", "w", stdout))
    return refuse(L, "cannot silence the standard output");
  lua_pushinteger(L, cluster.rank);
  lua_pushinteger(L, cluster.size);
  lua_pushstring(L, cluster.transport->library);
  lua_pushboolean(L, !cluster.transport->company.is_single_thread);
  return 4;
}

/* Argument 1 says what the meeting is about, which must be the same on all ranks. */
static lp_job job_for(lua_State *L) {
  luaL_argcheck(L, cluster.transport, 1, "not on a cluster");
  size_t size = 0;
  const char *topic = luaL_checklstring(L, 1, &size);
  return (lp_job){.runtime = &runtime, .call = lp_hash_bytes(topic, size) + cluster.threshold};
}

/* broadcast(topic, text): the text of rank 0, once all have come. */
static int broadcast(lua_State *L) {
  lp_job job = job_for(L);
  lp_parcel text = {0};
  if (!cluster.rank)
    text.bytes = luaL_optlstring(L, 2, "", &text.size);
  const lp_parcel *in = lp_tell_all(&job, LP_TO_USE_A_FILE, text, NULL);
  if (!in)
    lpl_error(L, "%s", job.message);
  lua_pushlstring(L, in->bytes, in->size);
  return 1;
}

/* conclude(topic, problem): the last meeting. It gives the problem that any rank has had, and
 * whether this rank is the one to report it. */
static int conclude(lua_State *L) {
  lp_job job = job_for(L);
  if (lua_toboolean(L, 2))
    lp_fail(&job, LP_INVALID, "%s", luaL_checkstring(L, 2));
  bool has_failed = !lp_agree(&job, LP_TO_CONCLUDE);
  cluster.is_broken = true;
  strcpy(cluster.last_words, "the script has ended");
  lua_pushstring(L, has_failed ? job.message : NULL);
  lua_pushboolean(L, cluster.is_lost ? cli_first_signal() != SIGTERM : !cluster.rank);
  return 2;
}

/* Whether the ranks can be expected to be at the same point: not in a callback or a finalizer. */
static int may_meet(lua_State *L) {
  lua_pushboolean(L, !cluster.callbacks && lua_gc(L, LUA_GCISRUNNING) >= 0);
  return 1;
}

static int bytes_sent(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)cluster.bytes_sent);
  return 1;
}

int cli_open_ranks(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"join", join},         {"broadcast", broadcast},   {"conclude", conclude},
      {"may_meet", may_meet}, {"bytes_sent", bytes_sent}, {0}};
  luaL_newlib(L, FUNCTIONS);
  lua_pushinteger(L, 0);
  lua_setfield(L, -2, "rank");
  lua_pushinteger(L, 1);
  lua_setfield(L, -2, "size");
  return 1;
}
