/* Solve, limits, integrals, fractions and matrices. */
#include "print.h"
#include "solving/integrate.h"
#include "solving/limit.h"
#include "solving/matrix.h"
#include "solving/ratio.h"
#include "solving/solve.h"
#include "variable.h"

/* (equations, unknowns) gives a list of solutions. Each has the value of an unknown at its number,
 * unless that is left free. */
static int solve(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  lp_problem problem = {0};
  problem.equations = lpl_check_exprs(L, job, 1, &problem.equation_count);
  problem.unknowns = lpl_check_exprs(L, job, 2, &problem.unknown_count);
  const lp_solution *solution = lp_solve(job, problem);
  lua_newtable(L);
  for (lua_Integer number = 1; solution; solution = solution->next, number++) {
    lua_newtable(L);
    for (size_t i = 0; i < problem.unknown_count; i++)
      if (solution->values[i]) {
        lpl_push_normal_expr(L, job, solution->values[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
      }
    lua_rawseti(L, -2, number);
  }
  return lpl_finish(L, job, 1);
}

static int limit(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  lp_variable variable = lpl_check_variable(L, job, 2);
  lp_place place = lpl_check_place(L, job, 3);
  return lpl_return_expr(L, job, lp_limit(job, lpl_check_expr(L, job, 1), &variable, place));
}

static int integrate(lua_State *L) {
  lp_job *job = lpl_begin(L, 4);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  lp_variable variable = lpl_check_variable(L, job, 2);
  if (lua_isnoneornil(L, 3) && lua_isnoneornil(L, 4))
    return lpl_return_expr(L, job, lp_antiderivative(job, x, &variable));
  lp_place from = lpl_check_place(L, job, 3);
  lp_place to = lpl_check_place(L, job, 4);
  return lpl_return_expr(L, job, lp_definite_integral(job, x, &variable, from, to));
}

static int factor(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lpl_push_factored(L, job, lpl_check_expr(L, job, 1));
  return lpl_finish(L, job, 1);
}

static int numerator(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_as_ratio(job, lpl_check_expr(L, job, 1)).numerator);
}

static int denominator(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_as_ratio(job, lpl_check_expr(L, job, 1)).denominator);
}

static const lp_expr *const *check_matrix(lua_State *L, lp_job *job, size_t *size) {
  static const char expected[] = "a square matrix, as a list of rows";
  *size = lpl_check_list(L, 1, expected);
  lp_within_limit(job, *size, LP_MAX_GENERATORS, "rows in a matrix");
  const lp_expr **matrix =
      lp_failed(job) ? NULL : lp_scratch(job, *size * *size + 1, sizeof(lp_expr *));
  lpl_check_job(L, job);
  for (size_t i = 0; i < *size; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, (lua_Integer)i + 1);
    size_t length = lua_istable(L, 2) ? lpl_check_list(L, 2, expected) : 0;
    if (length != *size)
      lpl_error(L, "%s expects %s, but row %d is not a list of %d", lpl_command_name(L), expected,
                (int)i + 1, (int)*size);
    const lp_expr **row = lpl_check_exprs(L, job, 2, &length);
    for (size_t k = 0; matrix && k < length; k++)
      matrix[i * length + k] = row[k];
  }
  return matrix;
}

static int determinant(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  size_t size = 0;
  const lp_expr *const *matrix = check_matrix(L, job, &size);
  return lpl_return_expr(L, job, lp_determinant(job, matrix, size));
}

static int inverse(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  size_t size = 0;
  const lp_expr *const *matrix = check_matrix(L, job, &size);
  matrix = lp_matrix_inverse(job, matrix, size);
  lpl_check_job(L, job);
  lpl_push_table(L, size);
  for (size_t i = 0; i < size; i++) {
    lpl_push_table(L, size);
    for (size_t k = 0; k < size; k++) {
      lpl_push_normal_expr(L, job, *matrix++);
      lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return lpl_finish(L, job, 1);
}

const lpl_command lpl_solving_functions[] = {
    {"solve", solve, 0},
    {"Limit", limit, LPL_ENTRYWISE},
    {"Integrate", integrate, LPL_ENTRYWISE},
    {"Factor", factor, LPL_ENTRYWISE},
    {"Numerator", numerator, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Denominator", denominator, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Det", determinant, 0},
    {"Inverse", inverse, 0},
    {0},
};
