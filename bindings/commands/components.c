/* Components as nested tables, and the derivatives of values. */
#include "components/components.h"

#include "binding.h"
#include "calculus/calculus.h"
#include "scalar/value.h"

static const lp_chart *check_chart(lua_State *L, int index) {
  const lp_symbol *chart = lpl_to_symbol(L, index, LP_CHART);
  if (!chart)
    lpl_type_error(L, index, "a chart");
  return (const lp_chart *)chart;
}

typedef struct reader {
  lp_job *job;
  const lp_chart *chart;
  const lp_head *head;
  const lp_expr **next;
  size_t path[LP_MAX_RANK];
} reader;

/* Pushes "T[1][2]". */
static const char *push_place(lua_State *L, const reader *self, unsigned depth) {
  lua_pushstring(L, self->head->tensor->symbol.name);
  for (unsigned i = 0; i < depth; i++) {
    lua_pushfstring(L, "[%I]", (lua_Integer)self->path[i]);
    lua_concat(L, 2);
  }
  return lua_tostring(L, -1);
}

static void read_value(lua_State *L, reader *self) {
  unsigned rank = self->head->rank;
  if (!lpl_is_expr(L, -1)) {
    const char *found = lpl_describe(L, -1);
    lpl_error(L, "the component %s must be a scalar, not %s", push_place(L, self, rank), found);
  }
  const lp_expr *x = lpl_check_expr(L, self->job, -1);
  if (x->free_count)
    lpl_error(L, "the component %s must be a scalar, but has the free indices %s",
              push_place(L, self, rank), lp_describe_indices(self->job, x->free, x->free_count));
  const lp_expr *const *value =
      lp_are_concrete(x->traits) ? &x : lp_components_in(self->job, self->chart, x, NULL, 0);
  lpl_check_job(L, self->job);
  *self->next++ = *value;
}

/* Reads the value on top of the stack. */
static void read_rows(lua_State *L, reader *self, unsigned depth) {
  if (depth == self->head->rank) {
    read_value(L, self);
    return;
  }
  size_t dimension = lp_range_in_chart(self->job, self->chart, self->head->tensor->slots[depth]);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (!lua_istable(L, -1)) {
    const char *found = lpl_describe(L, -1);
    lpl_error(L, "%s must be a table of %d entries, not %s", push_place(L, self, depth),
              (int)dimension, found);
  }
  for (size_t i = 1; i <= dimension; i++) {
    self->path[depth] = i;
    if (lua_rawgeti(L, -1, (lua_Integer)i) == LUA_TNIL)
      lpl_error(L, "the component %s is missing", push_place(L, self, depth + 1));
    read_rows(L, self, depth + 1);
    lua_pop(L, 1);
  }
  if (lpl_check_list(L, lua_gettop(L), "a list of components") > dimension)
    lpl_error(L, "%s has more than the %d entries of the chart %s", push_place(L, self, depth),
              (int)dimension, self->chart->symbol.name);
}

static lp_factor check_bare_tensor(lua_State *L, lp_job *job, int index) {
  const lp_expr *x = lpl_check_expr(L, job, index);
  if (!x->count)
    lpl_error(L, "SetComponents cannot set a tensor that is zero by a truncation or a symmetry");
  lp_factor tensor = lp_sole_tensor(job, x);
  bool is_bare = tensor.head && tensor.head->kind == LP_HEAD_TENSOR &&
                 lp_equal(job, x, lp_factor_expr(job, tensor));
  lpl_check_job(L, job);
  if (!is_bare)
    lpl_error(L, "SetComponents expects one tensor with different indices, such as T(-a, -b)");
  return tensor;
}

static int set_components(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  lp_factor tensor = check_bare_tensor(L, job, 1);
  const lp_chart *chart = check_chart(L, 2);
  lp_lies_in_chart(job, chart, tensor.head);
  unsigned rank = tensor.head->rank;
  const lp_expr *const *values = NULL;
  lua_settop(L, 3);
  if (rank && lpl_is_expr(L, 3)) {
    values = lp_components_in(job, chart, lpl_check_expr(L, job, 3), tensor.indices, rank);
  } else {
    reader self = {.job = job, .chart = chart, .head = tensor.head};
    values = self.next =
        lp_scratch(job, lp_count_components(job, chart, tensor.indices, rank), sizeof(lp_expr *));
    lpl_check_job(L, job);
    read_rows(L, &self, 0);
  }
  lpl_check_job(L, job);
  lp_set_components(job, chart, tensor, values);
  return lpl_finish(L, job, 0);
}

/* Returns the values that are left. */
static const lp_expr *const *push_rows(lua_State *L, lp_job *job, const lp_expr *const *values,
                                       const lp_chart *chart, const lp_index *indices,
                                       size_t rank) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  if (!rank) {
    lpl_push_normal_expr(L, job, *values);
    return values + 1;
  }
  unsigned dimension = (unsigned)lp_range_in_chart(job, chart, indices[0]);
  lpl_push_table(L, dimension);
  for (unsigned i = 1; i <= dimension; i++) {
    values = push_rows(L, job, values, chart, indices + 1, rank - 1);
    lua_rawseti(L, -2, i);
  }
  return values;
}

/* The table of T(-b, -a) would be the transpose of what it seems to be. */
static void check_written_order(lua_State *L, lp_job *job, const lp_expr *x) {
  lp_factor tensor = lp_sole_tensor(job, x);
  for (unsigned i = 0; tensor.head && i < x->free_count; i++)
    if (tensor.indices[i].id != x->free[i].id)
      lpl_error(L,
                "the indices of %s are not in the order of their manifold: give Components the "
                "list of them, such as %s",
                tensor.head->tensor->symbol.name,
                lp_describe_indices(job, tensor.indices, x->free_count));
}

/* The options are the last argument, and a list of indices may stand before them. */
static lp_cutoff check_cutoff(lua_State *L, lp_job *job) {
  static const char *const known[] = {"Series", NULL};
  static const char expected[] = "a constant and an order for its option Series, such as { a, 2 }";
  lua_settop(L, 4);
  lua_pushnil(L);
  bool lacks_indices = lua_istable(L, 3) && lua_isnil(L, 4) && !lua_rawlen(L, 3) && lua_next(L, 3);
  lua_settop(L, 4);
  if (lacks_indices)
    lua_rotate(L, 3, 1);
  lpl_check_options(L, 4, known);
  if (!lpl_push_option(L, 4, "Series"))
    return (lp_cutoff){0};
  if (lpl_check_list(L, 5, expected) != 2)
    lpl_error(L, "Components expects %s", expected);
  lua_rawgeti(L, 5, 1);
  lua_rawgeti(L, 5, 2);
  lpl_check_constant(L, job, 6);
  return (lp_cutoff){lpl_check_expr(L, job, 6),
                     lpl_check_integer(L, 7, "an order", 0, LP_MAX_ORDER)};
}

static int components(lua_State *L) {
  lp_job *job = lpl_begin(L, 4);
  lp_cutoff cutoff = check_cutoff(L, job);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  const lp_chart *chart = check_chart(L, 2);
  size_t rank = x->free_count;
  const lp_index *order = x->free;
  if (lua_isnoneornil(L, 3))
    check_written_order(L, job, x);
  else
    order = lpl_check_indices(L, job, 3, &rank);
  const lp_expr *const *values = lp_series_of_components(job, chart, x, order, rank, cutoff);
  lpl_check_job(L, job);
  push_rows(L, job, values, chart, order, rank);
  return lpl_finish(L, job, 1);
}

static int diagonal(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  size_t count = 0;
  const lp_expr **entries = lpl_check_exprs(L, job, 1, &count);
  lp_within_limit(job, count, LP_MAX_COORDINATES, "coordinates in a chart");
  lpl_push_expr(L, job, lp_zero(job));
  lpl_push_table(L, count);
  for (size_t i = 0; i < count; i++) {
    lpl_push_table(L, count);
    for (size_t j = 0; j < count; j++) {
      if (i == j)
        lpl_push_normal_expr(L, job, entries[i]);
      else
        lua_pushvalue(L, 2);
      lua_rawseti(L, -2, (lua_Integer)j + 1);
    }
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return lpl_finish(L, job, 1);
}

typedef struct derivative {
  const lp_expr **variables;
  size_t count;
} derivative;

/* The order is 1 if its place is 0. */
static void add_variable(lua_State *L, lp_job *job, derivative *self, int place, int order_place) {
  const lp_expr *variable = lpl_is_expr(L, place) ? lpl_check_expr(L, job, place) : NULL;
  if (!variable || !lp_is_variable(job, variable))
    lpl_type_error(L, place, "a coordinate or a constant, or a parameter");
  size_t times =
      order_place ? (size_t)lpl_check_integer(L, order_place, "an order", 0, LP_MAX_ORDER) : 1;
  lp_within_limit(job, self->count + times, LP_MAX_ORDER, "in the order of a derivative");
  lpl_check_job(L, job);
  while (times--)
    self->variables[self->count++] = variable;
}

/* D(x, r, 2, theta) and D(x, { r, 2 }, theta) are D(x, r, r, theta). */
static int differentiate(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  derivative self = {lp_scratch(job, LP_MAX_ORDER, sizeof(lp_expr *)), 0};
  for (int i = 2, last = lua_gettop(L); i == 2 || i <= last; i++) {
    if (lua_istable(L, i) && lpl_check_list(L, i, "a variable and an order") == 2) {
      lua_rawgeti(L, i, 1);
      lua_rawgeti(L, i, 2);
      add_variable(L, job, &self, last + 1, last + 2);
      lua_pop(L, 2);
    } else {
      bool has_order = lua_type(L, i + 1) == LUA_TNUMBER;
      add_variable(L, job, &self, i, has_order ? i + 1 : 0);
      i += has_order;
    }
  }
  const lp_expr *x = lpl_check_expr(L, job, 1);
  if (lp_are_concrete(x->traits)) {
    lpl_push_normal_expr(L, job, lp_typed_slope(job, x, self.variables, self.count));
    return lpl_finish(L, job, 1);
  }
  for (size_t i = 0; i < self.count; i++) {
    const lp_head *parameter = lp_sole_head(job, self.variables[i]);
    if (!parameter)
      lpl_error(L, "D by a constant takes a value, not tensors: take their Components first, or "
                   "use DefParameter");
    x = lp_rate(job, x, parameter->tensor);
  }
  return lpl_return_expr(L, job, x);
}

const lpl_command lpl_component_functions[] = {
    {"SetComponents", set_components, 0},
    {"Components", components, LPL_ENTRYWISE},
    {"Diagonal", diagonal, 0},
    {"D", differentiate, LPL_ENTRYWISE | LPL_IN_TEXT},
    {0},
};
