/* Sessions on a cluster. The ranks compare a hash of the command and its arguments whenever they
 * meet, so that a script which has taken different turns ends in an error, never in a wrong value.
 */
#include "cluster/cluster.h"

#include <string.h>

#include "base/hash.h"
#include "internal.h"

static const char CLUSTER_KEY[] = "luapert.cluster";

enum { DEEPEST_ARGUMENT = 6 };

void lpl_use_cluster(lua_State *L, lp_cluster *cluster) {
  lua_pushlightuserdata(L, cluster);
  lua_rawsetp(L, LUA_REGISTRYINDEX, CLUSTER_KEY);
}

static uint64_t hash_value(lua_State *L, const lp_job *job, int index, unsigned depth);

/* A hash of the value on top of the stack, which it pops. */
static uint64_t hash_top(lua_State *L, const lp_job *job, unsigned depth) {
  uint64_t hash = hash_value(L, job, lua_gettop(L), depth + 1);
  lua_pop(L, 1);
  return hash;
}

static uint64_t hash_table(lua_State *L, const lp_job *job, int index, unsigned depth) {
  uint64_t hash = 0;
  for (lua_pushnil(L); lua_next(L, index);) {
    uint64_t value = hash_top(L, job, depth);
    hash += lp_hash_pair(hash_value(L, job, lua_gettop(L), DEEPEST_ARGUMENT), value);
  }
  return hash;
}

/* A tally is left out, since the ranks compare its addends when they add it up. */
static uint64_t hash_userdata(lua_State *L, const lp_job *job, int index, unsigned depth) {
  const lpl_box *box = lpl_to_box(L, index);
  const lp_expr *x = box ? box->value.expr : NULL;
  if (x) {
    uint64_t hash = lp_fingerprint(job, x);
    for (unsigned i = 0; i < x->free_count; i++)
      hash = lp_hash_pair(hash, x->free[i].id);
    return hash;
  }
  const lpl_object *object = lpl_to_userdata(L, index, LPL_OBJECT_METATABLE);
  if (!object)
    return 0;
  lua_getiuservalue(L, index, 1);
  uint64_t parts[] = {object->kind,
                      object->symbol ? object->symbol->id : 0,
                      object->index.id,
                      object->index.up,
                      lp_hash_bytes(object->numbers, object->number_count * sizeof(int32_t)),
                      hash_top(L, job, depth)};
  return lp_hash_bytes(parts, sizeof parts);
}

/* It allocates nothing and raises no error, since it runs in the middle of the core. */
static uint64_t hash_value(lua_State *L, const lp_job *job, int index, unsigned depth) {
  int type = lua_type(L, index);
  bool may_descend = depth < DEEPEST_ARGUMENT && lua_checkstack(L, LUA_MINSTACK);
  size_t size = 0;
  if (type == LUA_TSTRING) {
    const char *string = lua_tolstring(L, index, &size);
    return lp_hash_bytes(string, size);
  }
  if (lua_isinteger(L, index))
    return lp_hash_mix((uint64_t)lua_tointeger(L, index));
  if (type == LUA_TNUMBER)
    return lp_hash_bytes(&(lua_Number){lua_tonumber(L, index)}, sizeof(lua_Number));
  if (type == LUA_TTABLE && may_descend)
    return hash_table(L, job, index, depth);
  if (type == LUA_TUSERDATA && may_descend)
    return hash_userdata(L, job, index, depth);
  return (uint64_t)lua_toboolean(L, index);
}

/* Runs inside the command, and so sees its arguments and upvalues. */
static uint64_t identify_call(void *data) {
  const lpl_handle *handle = data;
  const lp_session *session = handle->session;
  lua_State *L = handle->thread;
  uint64_t state[] = {session->symbol_count, session->epoch, session->assumption_count};
  uint64_t hash = lp_hash_bytes(state, sizeof state);
  if (!L)
    return hash;
  const lpl_command *command = lpl_running_command(L);
  if (command)
    hash = lp_hash_pair(hash, lp_hash_bytes(command->name, strlen(command->name)));
  for (int i = 1; i <= handle->argument_count && i <= lua_gettop(L); i++)
    hash = lp_hash_pair(hash, hash_value(L, &session->job, i, 0));
  return hash;
}

/* The ranks on one machine share its memory and its cores. */
void lpl_join_cluster(lua_State *L, lpl_handle *handle) {
  lua_rawgetp(L, LUA_REGISTRYINDEX, CLUSTER_KEY);
  lp_cluster *cluster = lua_touserdata(L, -1);
  lua_pop(L, 1);
  if (!cluster)
    return;
  lp_runtime *runtime = &handle->session->runtime;
  runtime->cluster = cluster;
  runtime->identify_call = identify_call;
  runtime->identify_data = handle;
  lp_runtime_fit_machine(runtime, cluster->transport->company);
}

/* With no limit set, a command that has not met can fail on one rank alone only by Ctrl-C or for
 * lack of memory. The others then hear of it at their next meeting, which ends the script. */
void lpl_conclude(const lpl_handle *handle, lp_job *job) {
  if (job->has_met || lp_failed(job) || handle->is_watched)
    lp_agree(job, LP_TO_CONCLUDE);
}

void lpl_watch_limits(lpl_handle *handle, lp_job *job, bool has_progress) {
  const lp_runtime *runtime = job->runtime;
  if (!runtime->cluster)
    return;
  handle->argument_count = 0; /* each rank may have its own */
  handle->is_watched =
      has_progress || runtime->time_limit > 0 || runtime->memory_limit < runtime->memory_ceiling;
  lp_pool_flags(job, &handle->is_watched, 1);
}
