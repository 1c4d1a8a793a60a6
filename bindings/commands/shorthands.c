/* The functions that are short for formulas in Sin, Cos and Exp. */
#include "algebra/shorthands.h"

#include "binding.h"

typedef const lp_expr *formula(lp_job *job, const lp_expr *x);

static int return_formula(lua_State *L, formula *of) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  if (x->free_count)
    lpl_type_error(L, 1, "a scalar");
  return lpl_return_expr(L, job, of(job, x));
}

static int tan_command(lua_State *L) {
  return return_formula(L, lp_tan);
}

static int cot_command(lua_State *L) {
  return return_formula(L, lp_cot);
}

static int sinh_command(lua_State *L) {
  return return_formula(L, lp_sinh);
}

static int cosh_command(lua_State *L) {
  return return_formula(L, lp_cosh);
}

static int tanh_command(lua_State *L) {
  return return_formula(L, lp_tanh);
}

const lpl_command lpl_shorthand_functions[] = {
    {"Tan", tan_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Cot", cot_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Sinh", sinh_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Cosh", cosh_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Tanh", tanh_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {0},
};
