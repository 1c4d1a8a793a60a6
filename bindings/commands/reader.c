/* What the reader of xAct's syntax needs beyond the commands. None of it is open to a user. */
#include <string.h>

#include "internal.h"

/* Far above the nameless indices that a command makes for itself, so that the two never meet. */
enum { FIRST_READER_INDEX = 1 << 30, MOST_READER_INDICES = 1 << 29 };

/* The upper position of the nameless index with a given number on a manifold. */
static int nameless_index(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_bundle *bundle = lpl_check_bundle(L, 1);
  uint32_t number = (uint32_t)lpl_check_integer(L, 2, "a number", 0, MOST_READER_INDICES);
  lpl_push_new_index(L, NULL, (lp_index){FIRST_READER_INDEX + number, bundle->number, true});
  return lpl_finish(L, job, 1);
}

/* The number of a nameless index that is free in the value, or nil. */
static int free_nameless_index(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_to_box(L, 1) ? lpl_check_stored_expr(L, job, 1) : NULL;
  uint32_t last = x && x->free_count ? x->free[x->free_count - 1].id : 0;
  if (last >= FIRST_READER_INDEX)
    lua_pushinteger(L, last - FIRST_READER_INDEX);
  else
    lua_pushnil(L);
  return lpl_finish(L, job, 1);
}

/* Whether the value remembers the names that a chain of `*` has contracted. */
static int remembers_dummies(lua_State *L) {
  const lpl_box *box = lpl_to_box(L, 1);
  lua_pushboolean(L, box && box->contracted_count);
  return 1;
}

/* A Lua integer for an expression that is a small integer. Any other value is returned as it is. */
static int plain_number(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lp_coef value = lp_small(0);
  if (lpl_to_box(L, 1) && lp_as_coef(lpl_check_stored_expr(L, job, 1), &value) &&
      lp_coef_is_small_integer(value))
    lua_pushinteger(L, lp_coef_small_value(value));
  else
    lua_pushvalue(L, 1);
  return lpl_finish(L, job, 1);
}

static void push_slot(lua_State *L, const lp_job *job, lp_index index) {
  lua_createtable(L, 0, 2);
  lpl_push_symbol(L, lp_bundle_of(job, index)->symbol);
  lua_setfield(L, -2, "manifold");
  lua_pushboolean(L, index.up);
  lua_setfield(L, -2, "up");
}

/* { manifold =, up = } */
static int index_facts(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  push_slot(L, job, lpl_check_index(L, 1));
  return lpl_finish(L, job, 1);
}

/* A list with the facts of each natural slot, or false for a label. Its field `manifolds` is the
 * set of those that the tensor varies on. */
static int tensor_facts(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_tensor *tensor = lpl_check_tensor(L, 1);
  lua_newtable(L);
  for (unsigned place = 0, label = 0; place < tensor->rank + tensor->label_count; place++) {
    if (lp_is_label_place(tensor, label, place)) {
      lua_pushboolean(L, false);
      label++;
    } else {
      push_slot(L, job, tensor->slots[place - label]);
    }
    lua_rawseti(L, -2, place + 1);
  }
  lua_newtable(L);
  for (unsigned i = 0; i < job->session->bundle_count; i++) {
    if (tensor->manifolds >> i & 1) {
      lpl_push_symbol(L, job->session->bundles[i]->symbol);
      lua_pushboolean(L, true);
      lua_rawset(L, -3);
    }
  }
  lua_setfield(L, -2, "manifolds");
  return lpl_finish(L, job, 1);
}

/* xAct lets a script choose how a symbol prints after its definition. */
static int set_print_as(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const char *name = lpl_check_string(L, 1, "a name");
  const char *text = lpl_check_string(L, 2, "a string");
  const lp_symbol *found = lp_find_symbol(job->session, name);
  if (!found)
    lpl_error(L, "%s is not a defined symbol", name);
  lp_within_limit(job, strlen(text), LP_MAX_NAME, "bytes in PrintAs");
  char *copy = lp_failed(job) ? NULL : lp_concatenate(job, "", text);
  if (copy) {
    lp_symbol *symbol = job->session->symbols[found->id];
    lp_free(symbol->print_as);
    symbol->print_as = copy;
  }
  return lpl_finish(L, job, 0);
}

const lpl_command lpl_reader_functions[] = {
    {"nameless_index", nameless_index, 0},
    {"free_nameless_index", free_nameless_index, 0},
    {"remembers_dummies", remembers_dummies, 0},
    {"plain_number", plain_number, 0},
    {"index_facts", index_facts, 0},
    {"tensor_facts", tensor_facts, 0},
    {"set_print_as", set_print_as, 0},
    {0},
};
