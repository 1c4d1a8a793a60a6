/* Coefficient, Series, Collect and CollectTensors. */
#include "print.h"
#include "scalar/value.h"
#include "series/collect.h"
#include "series/series.h"

static lp_variable variable_of(lua_State *L, lp_job *job, const lp_expr *x) {
  lp_variable variable = lp_variable_of(job, x);
  lpl_check_job(L, job);
  return variable;
}

static lp_variable check_variable(lua_State *L, lp_job *job, int index) {
  if (!lpl_is_expr(L, index))
    lpl_type_error(L, index, "a variable, such as eps or phi()");
  return variable_of(L, job, lpl_check_expr(L, job, index));
}

static int return_grouped(lua_State *L, lp_job *job, const lp_expr *x, lp_grouping grouping) {
  lp_collected *parts = lp_scratch(job, grouping.count + 1, sizeof *parts);
  lpl_check_job(L, job);
  for (size_t i = 0; i < grouping.count; i++)
    parts[i] = (lp_collected){grouping.groups[i].coefficient, grouping.groups[i].common};
  lpl_push_collected(L, job, x, parts, grouping.count);
  return lpl_finish(L, job, 1);
}

static int coefficient(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  lp_variable variable = check_variable(L, job, 2);
  int64_t degree = 1;
  if (!lua_isnoneornil(L, 3))
    degree = lpl_check_integer(L, 3, "a power", -LP_MAX_DEGREE, LP_MAX_DEGREE);
  return lpl_return_expr(L, job, lp_coefficient(job, lpl_check_expr(L, job, 1), &variable, degree));
}

static int series(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  lp_variable variable = check_variable(L, job, 2);
  int64_t order = lpl_check_integer(L, 3, "an order", -LP_MAX_ORDER, LP_MAX_ORDER);
  const lp_expr *x = lp_expand_series(job, lpl_check_expr(L, job, 1), &variable, order);
  if (x && lp_is_value(x)) /* factoring would hide its orders */
    return return_grouped(L, job, x, lp_collect_powers(job, x, &variable, 1));
  return lpl_return_expr(L, job, x);
}

/* The variables are the further arguments, or one list. */
static int collect(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = lua_gettop(L) > 2 ? (size_t)lua_gettop(L) - 1 : 1;
  const lp_expr **listed =
      count == 1 && lua_istable(L, 2) ? lpl_check_exprs(L, job, 2, &count) : NULL;
  lp_variable *variables = lp_scratch(job, count + 1, sizeof *variables);
  lpl_check_job(L, job);
  for (size_t i = 0; i < count; i++)
    variables[i] = listed ? variable_of(L, job, listed[i]) : check_variable(L, job, (int)i + 2);
  return return_grouped(L, job, x, lp_collect_powers(job, x, variables, count));
}

static int collect_tensors(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lp_to_form(job, lpl_check_expr(L, job, 1), LP_SIMPLIFIED);
  return return_grouped(L, job, x, lp_collect_tensors(job, x));
}

const lpl_command lpl_coefficient_functions[] = {
    {"Coefficient", coefficient, LPL_ENTRYWISE | LPL_TERMWISE | LPL_IN_TEXT},
    {"Series", series, LPL_ENTRYWISE | LPL_TERMWISE},
    {"Collect", collect, LPL_ENTRYWISE},
    {"CollectTensors", collect_tensors, LPL_ENTRYWISE | LPL_SIDEWISE},
    {0},
};
