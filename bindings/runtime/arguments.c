/* Reads the arguments of commands. Tables are read raw, so no user's code runs during a job. */
#include <string.h>

#include "internal.h"

lp_coef lpl_check_coef(lua_State *L, lp_job *job, int index) {
  lp_coef value = lp_small(0);
  if (!lpl_is_expr(L, index) || !lp_as_coef(lpl_check_expr(L, job, index), &value))
    lpl_type_error(L, index, "a number or a constant");
  return value;
}

const lp_symbol *lpl_check_constant(lua_State *L, lp_job *job, int index) {
  uint32_t id = 0;
  if (!lpl_to_box(L, index) || !lp_as_constant(lpl_check_expr(L, job, index), &id) ||
      id == LP_PI_ID)
    lpl_type_error(L, index, "a constant symbol");
  return job->session->symbols[id];
}

/* A Lua number, or an expression that is just an integer. */
static bool to_integer(lua_State *L, int index, lua_Integer *value) {
  const lpl_box *box = lpl_to_box(L, index);
  lp_coef coef = lp_small(0);
  if (box && box->value.expr && lp_as_coef(box->value.expr, &coef)) {
    *value = lp_coef_small_value(coef);
    return lp_coef_is_small_integer(coef);
  }
  int is_integer = 0;
  *value = lua_tointegerx(L, index, &is_integer);
  return is_integer && lua_type(L, index) == LUA_TNUMBER;
}

lua_Integer lpl_check_integer(lua_State *L, int index, const char *what, lua_Integer least,
                              lua_Integer most) {
  lua_Integer value = 0;
  if (to_integer(L, index, &value) && value >= least && value <= most)
    return value;
  const char *found = lpl_describe(L, index);
  lpl_error(L, "%s expects %s, an integer from %I to %I, not %s", lpl_command_name(L), what, least,
            most, found);
}

lp_order lpl_check_perturbative_order(lua_State *L, lp_job *job, int index) {
  unsigned length = job->session->order_length;
  lp_order order = {0};
  if (!lua_istable(L, index)) {
    order.in[0] = (uint16_t)lpl_check_integer(L, index, "an order", 0, LP_MAX_ORDER);
    if (length == 1 || !order.in[0])
      return order;
  } else if (lpl_check_list(L, index, "an order") == length) {
    for (unsigned i = 0; i < length; i++) {
      lua_rawgeti(L, index, i + 1);
      order.in[i] = (uint16_t)lpl_check_integer(L, lua_gettop(L), "an order", 0, LP_MAX_ORDER);
      lua_pop(L, 1);
    }
    return order;
  }
  if (length == 1)
    lpl_type_error(L, index, "one order, since there is one perturbative parameter");
  lpl_error(L, "there are %d perturbative parameters, so %s needs a list with an order for each",
            (int)length, lpl_command_name(L));
}

unsigned lpl_opt_order(lua_State *L, int index, unsigned usual) {
  if (lua_isnoneornil(L, index))
    return usual;
  return (unsigned)lpl_check_integer(L, index, "an order", 0, LP_MAX_ORDER);
}

const char *lpl_check_string(lua_State *L, int index, const char *what) {
  if (lua_type(L, index) != LUA_TSTRING)
    lpl_type_error(L, index, what);
  size_t size = 0;
  const char *string = lua_tolstring(L, index, &size);
  if (strlen(string) != size)
    lpl_error(L, "%s expects %s, not a string that holds a zero byte", lpl_command_name(L), what);
  lpl_hold_string(L, index);
  return string;
}

size_t lpl_check_list(lua_State *L, int index, const char *what) {
  if (!lua_istable(L, index))
    lpl_type_error(L, index, what);
  index = lua_absindex(L, index);
  lua_Integer count = 0;
  lua_Integer last = 0;
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1), count++) {
    lua_Integer key = lua_isinteger(L, -2) ? lua_tointeger(L, -2) : 0;
    if (key < 1) {
      const char *found = lpl_describe(L, -2);
      lpl_error(L, "%s expects %s, not a table with %s as a key", lpl_command_name(L), what, found);
    }
    last = key > last ? key : last;
  }
  if (last != count)
    lpl_error(L, "%s expects %s, not a table with a nil in it", lpl_command_name(L), what);
  return (size_t)count;
}

lp_index *lpl_check_indices(lua_State *L, lp_job *job, int index, size_t *count) {
  *count = lpl_check_list(L, index, "a list of indices");
  lp_index *indices = lp_scratch(job, *count, sizeof *indices);
  lpl_check_job(L, job);
  for (size_t i = 0; i < *count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i + 1);
    indices[i] = lpl_check_index(L, -1);
    lua_pop(L, 1);
  }
  return indices;
}

static bool is_among(const char *name, const char *const *known) {
  for (; *known; known++)
    if (!strcmp(name, *known))
      return true;
  return false;
}

_Noreturn static void refuse_option(lua_State *L, const char *name, const char *const *known) {
  lua_pushstring(L, *known ? *known++ : "none");
  for (; *known; known++) {
    lua_pushfstring(L, ", %s", *known);
    lua_concat(L, 2);
  }
  const char *list = lua_tostring(L, -1);
  lpl_error(L, "%s has no option %s; it has %s", lpl_command_name(L), name, list);
}

void lpl_check_options(lua_State *L, int index, const char *const *known) {
  if (lua_isnoneornil(L, index))
    return;
  if (!lua_istable(L, index) || lpl_is_symmetry(L, index))
    lpl_type_error(L, index, "a table of options");
  index = lua_absindex(L, index);
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
    if (lua_type(L, -2) != LUA_TSTRING)
      lpl_type_error(L, -1, "options of the form Name = value");
    const char *name = lpl_check_string(L, -2, "the name of an option");
    if (!is_among(name, known))
      refuse_option(L, name, known);
  }
}

bool lpl_push_option(lua_State *L, int index, const char *name) {
  if (!lua_istable(L, index))
    return false;
  index = lua_absindex(L, index);
  lua_pushstring(L, name);
  if (lua_rawget(L, index) != LUA_TNIL)
    return true;
  lua_pop(L, 1);
  return false;
}

bool lpl_boolean_option(lua_State *L, int index, const char *name, bool usual) {
  if (!lpl_push_option(L, index, name))
    return usual;
  if (!lua_isboolean(L, -1))
    lpl_error(L, "the option %s must be true or false, not %s", name, lpl_describe(L, -1));
  bool value = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return value;
}

const char *lpl_string_option(lua_State *L, int index, const char *name) {
  if (!lpl_push_option(L, index, name))
    return NULL;
  if (lua_type(L, -1) != LUA_TSTRING || !lua_rawlen(L, -1))
    lpl_error(L, "the option %s must be some text, not %s", name, lpl_describe(L, -1));
  const char *value = lpl_check_string(L, -1, "some text");
  lua_pop(L, 1);
  return value;
}
