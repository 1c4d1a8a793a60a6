/* Coefficient, IndexCoefficient, Series, Collect and CollectTensors. */
#include <math.h>

#include "print.h"
#include "series/series.h"
#include "solving/coefficient.h"
#include "variable.h"

lp_variable lpl_check_variable(lua_State *L, lp_job *job, int index) {
  if (!lpl_is_expr(L, index))
    lpl_type_error(L, index, "a variable, such as eps or phi()");
  lp_variable variable = lp_variable_of(job, lpl_check_expr(L, job, index));
  lpl_check_job(L, job);
  return variable;
}

lp_place lpl_check_place(lua_State *L, lp_job *job, int index) {
  if (lua_type(L, index) == LUA_TNUMBER && isinf(lua_tonumber(L, index)))
    return (lp_place){.infinity = lua_tonumber(L, index) > 0 ? 1 : -1};
  if (!lpl_is_expr(L, index))
    lpl_type_error(L, index, "a point, which is a scalar or Infinity");
  return (lp_place){.point = lpl_check_expr(L, job, index)};
}

/* The symbol of an unknown function or a tensor, or NULL. */
static const lp_symbol *to_family(lua_State *L, int index) {
  const lp_symbol *function = lpl_to_symbol(L, index, LP_FUNCTION);
  return function ? function : lpl_to_symbol(L, index, LP_TENSOR);
}

/* An expression that is tensors with indices, or NULL. */
static const lp_expr *to_indexed(lua_State *L, lp_job *job, int index) {
  const lp_expr *x = lpl_is_expr(L, index) ? lpl_check_expr(L, job, index) : NULL;
  return x && lp_is_indexed_piece(job, x) ? x : NULL;
}

static int return_grouped(lua_State *L, lp_job *job, const lp_expr *x, lp_grouping grouping,
                          bool is_normal) {
  lp_collected *parts = lp_scratch(job, grouping.count + 1, sizeof *parts);
  lpl_check_job(L, job);
  for (size_t i = 0; i < grouping.count; i++)
    parts[i] = (lp_collected){grouping.groups[i].coefficient, grouping.groups[i].common};
  lpl_push_collected(L, job, x, parts, grouping.count, is_normal);
  return lpl_finish(L, job, 1);
}

static int coefficient(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  int64_t degree = 1;
  if (!lua_isnoneornil(L, 3))
    degree = lpl_check_integer(L, 3, "a power", -LP_MAX_DEGREE, LP_MAX_DEGREE);
  const lp_function *function = (const lp_function *)lpl_to_symbol(L, 2, LP_FUNCTION);
  const lp_expr *tensor = to_indexed(L, job, 2);
  lp_variable variable = function || tensor ? (lp_variable){0} : lpl_check_variable(L, job, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job,
                         function ? lp_function_coefficient(job, x, function, degree)
                         : tensor ? lp_tensor_coefficient(job, x, tensor, degree)
                                  : lp_coefficient(job, x, &variable, degree));
}

static int index_coefficient(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_index_coefficient(job, x, lpl_check_expr(L, job, 2)));
}

static int series(lua_State *L) {
  static const char *const known[] = {"At", NULL};
  lp_job *job = lpl_begin(L, 4);
  lp_variable variable = lpl_check_variable(L, job, 2);
  int64_t order = lpl_check_integer(L, 3, "an order", -LP_MAX_ORDER, LP_MAX_ORDER);
  lua_settop(L, 4);
  lpl_check_options(L, 4, known);
  lp_place place = lpl_push_option(L, 4, "At") ? lpl_check_place(L, job, 5) : (lp_place){0};
  lp_series result = lp_series_at(job, lpl_check_expr(L, job, 1), &variable, place, order);
  if (result.orders.count) /* factoring would hide them */
    return return_grouped(L, job, result.sum, result.orders, true);
  return lpl_return_expr(L, job, result.sum);
}

static lp_grouping collect_by(lua_State *L, lp_job *job, lp_grouping grouping, int index) {
  const lp_symbol *family = to_family(L, index);
  if (family)
    return lp_collect_heads(job, grouping, lp_is_of_symbol, family);
  const lp_expr *tensor = to_indexed(L, job, index);
  if (tensor)
    return lp_collect_heads(job, grouping, lp_is_factor_of, &(lp_factors){job, tensor});
  lp_variable variable = lpl_check_variable(L, job, index);
  return lp_collect_powers(job, grouping, &variable);
}

/* The variables are the further arguments, or one list. */
static int collect(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  bool is_listed = lua_gettop(L) == 2 && lua_istable(L, 2);
  size_t count = lua_gettop(L) > 2 ? (size_t)lua_gettop(L) - 1 : 1;
  if (is_listed)
    count = lpl_check_list(L, 2, "a list of variables");
  lp_grouping grouping = lp_one_group(job, x);
  for (size_t i = 1; i <= count; i++) {
    if (is_listed)
      lua_rawgeti(L, 2, (lua_Integer)i);
    grouping = collect_by(L, job, grouping, is_listed ? 3 : (int)i + 1);
    lua_pop(L, is_listed);
  }
  return return_grouped(L, job, x, grouping, false);
}

static int collect_tensors(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lp_to_form(job, lpl_check_expr(L, job, 1), LP_SIMPLIFIED);
  return return_grouped(L, job, x, lp_collect_tensors(job, x), false);
}

const lpl_command lpl_coefficient_functions[] = {
    {"Coefficient", coefficient, LPL_ENTRYWISE | LPL_TERMWISE | LPL_IN_TEXT},
    {"IndexCoefficient", index_coefficient, LPL_ENTRYWISE | LPL_TERMWISE | LPL_IN_TEXT},
    {"Series", series, LPL_ENTRYWISE | LPL_TERMWISE},
    {"Collect", collect, LPL_ENTRYWISE},
    {"CollectTensors", collect_tensors, LPL_ENTRYWISE | LPL_SIDEWISE},
    {0},
};
