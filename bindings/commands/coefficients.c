/* Coefficient, Series, Collect and CollectTensors. */
#include "series/collect.h"
#include "series/series.h"
#include "print.h"
#include "values/value.h"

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

static void push_grouped(lua_State *L, lp_job *job, const lp_expr *x, lp_grouping grouping) {
  lp_collected *parts = lp_scratch(job, grouping.count + 1, sizeof *parts);
  lpl_check_job(L, job);
  for (size_t i = 0; i < grouping.count; i++)
    parts[i] = (lp_collected){grouping.groups[i].coefficient, grouping.groups[i].common};
  lpl_push_collected(L, job, x, parts, grouping.count);
}

static int return_grouped(lua_State *L, lp_job *job, const lp_expr *x, lp_grouping grouping) {
  push_grouped(L, job, x, grouping);
  return lpl_finish(L, job, 1);
}

typedef struct power {
  lp_variable variable;
  int64_t degree;
} power;

static void push_coefficient(lua_State *L, lp_job *job, const lp_expr *x, const void *data) {
  const power *wanted = data;
  lpl_push_expr(L, job, lp_coefficient(job, x, &wanted->variable, wanted->degree));
}

static int coefficient(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  power wanted = {check_variable(L, job, 2), 1};
  if (!lua_isnoneornil(L, 3))
    wanted.degree = lpl_check_integer(L, 3, "a power", -LP_MAX_DEGREE, LP_MAX_DEGREE);
  return lpl_return_mapped(L, job, push_coefficient, &wanted);
}

/* Factoring would hide the orders of a value. */
static void push_series(lua_State *L, lp_job *job, const lp_expr *x, const void *data) {
  const power *last = data;
  x = lp_expand_series(job, x, &last->variable, last->degree);
  if (x && lp_is_value(x))
    push_grouped(L, job, x, lp_collect_powers(job, x, &last->variable, 1));
  else
    lpl_push_expr(L, job, x);
}

static int series(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  power last = {.variable = check_variable(L, job, 2)};
  last.degree = lpl_check_integer(L, 3, "an order", -LP_MAX_ORDER, LP_MAX_ORDER);
  return lpl_return_mapped(L, job, push_series, &last);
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

const luaL_Reg lpl_coefficient_functions[] = {{"Coefficient", coefficient},
                                              {"Series", series},
                                              {"Collect", collect},
                                              {"CollectTensors", collect_tensors},
                                              {0}};
