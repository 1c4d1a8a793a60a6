/* Save and Load. */
#include "storage/storage.h"

#include "binding.h"
#include "cluster/cluster.h"
#include "scalar/value.h"

static const char *check_path(lua_State *L) {
  return lpl_check_string(L, 1, "the path of a file");
}

static size_t count_keys(lua_State *L, int table) {
  size_t count = 0;
  for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1))
    count++;
  return count;
}

/* Reads the list on top of the stack. */
static void read_list(lua_State *L, lp_job *job, lp_named_value *list, int depth) {
  size_t count = lpl_check_rows(L, job, lua_gettop(L), depth);
  lp_named_value *items = lp_scratch(job, count + 1, sizeof *items);
  lpl_check_job(L, job);
  for (size_t i = 0; i < count; i++) {
    if (lua_rawgeti(L, -1, (lua_Integer)i + 1) == LUA_TTABLE)
      read_list(L, job, &items[i], depth + 1);
    else
      items[i].value = lpl_check_spread_expr(L, job, -1);
    lua_pop(L, 1);
  }
  list->items = items;
  list->item_count = count;
}

/* This can fail, so it is done while the file's definitions can still be taken back. */
static void normalise(lp_job *job, const lp_named_value *values, size_t count) {
  for (size_t i = 0; values && i < count && !lp_failed(job); i++)
    if (values[i].value)
      ((lp_named_value *)values)[i].value = lp_normal_value(job, values[i].value);
    else
      normalise(job, values[i].items, values[i].item_count);
}

static void push_value(lua_State *L, lp_job *job, const lp_named_value *value) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (value->value) {
    lpl_push_normal_expr(L, job, value->value);
    return;
  }
  lua_newtable(L);
  for (size_t i = 0; i < value->item_count; i++) {
    push_value(L, job, &value->items[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

static int save(lua_State *L) {
  static const char *const known[] = {"Assumptions", NULL};
  lp_job *job = lpl_begin(L, 3);
  const char *path = check_path(L);
  if (!lua_istable(L, 2))
    lpl_type_error(L, 2, "a table of expressions by name, such as { result = x }");
  lpl_check_options(L, 3, known);
  bool keeps_assumptions = lpl_boolean_option(L, 3, "Assumptions", false);
  lua_settop(L, 2);
  size_t count = count_keys(L, 2);
  lp_named_value *values = lp_scratch(job, count, sizeof *values);
  lpl_check_job(L, job);
  size_t done = 0;
  for (lua_pushnil(L); done < count && lua_next(L, 2); lua_pop(L, 1), done++) {
    const char *name = lpl_check_string(L, 3, "names as the keys of its table");
    if (!lpl_is_expr(L, 4) && !lua_istable(L, 4))
      lpl_error(L, "Save stores only expressions and lists of them, and %s is %s", name,
                lpl_describe(L, 4));
    values[done].name = name;
  }
  /* Ranks must read the values in one order, and that of a table differs between processes. */
  lp_sort_values(values, done);
  for (size_t i = 0; i < done; i++) {
    lua_pushstring(L, values[i].name);
    lua_rawget(L, 2);
    job->assumed = job->relied = 0;
    if (lua_istable(L, -1))
      read_list(L, job, &values[i], 0);
    else
      values[i].value = lpl_check_spread_expr(L, job, -1);
    values[i].assumed = job->assumed;
    values[i].relied = job->relied;
    lua_pop(L, 1);
  }
  lp_save(job, path, values, done, keeps_assumptions);
  return lpl_finish(L, job, 0);
}

static int load(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  size_t count = 0;
  const char *path = check_path(L);
  const lp_checkpoint *before = lp_checkpoint_new(job);
  const lp_named_value *values = before ? lp_load(job, path, &count, lp_cluster_sum_slices) : NULL;
  normalise(job, values, count);
  if (values && lp_failed(job))
    lp_roll_back(job, before);
  lpl_bind_symbols(L, job, before);
  lua_newtable(L);
  for (size_t i = 0; values && i < count; i++) {
    job->assumed = values[i].assumed;
    job->relied = values[i].relied;
    push_value(L, job, &values[i]);
    lua_setfield(L, -2, values[i].name);
  }
  return lpl_finish(L, job, 1);
}

const lpl_command lpl_storage_functions[] = {
    {"Save", save, 0},
    {"Load", load, 0},
    {0},
};
