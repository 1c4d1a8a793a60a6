/* The functions that are short for formulas in Sin, Cos and Exp. */
#include "binding.h"

typedef const lp_expr *formula(lp_job *job, const lp_expr *x);

static const lp_expr *call(lp_job *job, lp_builtin builtin, const lp_expr *x) {
  return lp_function_expr(job, job->session->builtins[builtin], NULL, &x, 1);
}

static const lp_expr *tangent(lp_job *job, const lp_expr *x) {
  const lp_expr *sine = call(job, LP_SIN, x);
  return lp_div(job, sine, call(job, LP_COS, x));
}

static const lp_expr *cotangent(lp_job *job, const lp_expr *x) {
  const lp_expr *cosine = call(job, LP_COS, x);
  return lp_div(job, cosine, call(job, LP_SIN, x));
}

static const lp_expr *half_exponential(lp_job *job, const lp_expr *x, int sign) {
  const lp_expr *exponential = call(job, LP_EXP, lp_scale(job, x, lp_small(sign)));
  return lp_scale(job, exponential, lp_coef_fraction(job, 1, 2));
}

static const lp_expr *hyperbolic_sine(lp_job *job, const lp_expr *x) {
  const lp_expr *growing = half_exponential(job, x, 1);
  return lp_sub(job, growing, half_exponential(job, x, -1));
}

static const lp_expr *hyperbolic_cosine(lp_job *job, const lp_expr *x) {
  const lp_expr *growing = half_exponential(job, x, 1);
  return lp_add(job, growing, half_exponential(job, x, -1));
}

static const lp_expr *hyperbolic_tangent(lp_job *job, const lp_expr *x) {
  const lp_expr *sine = hyperbolic_sine(job, x);
  return lp_div(job, sine, hyperbolic_cosine(job, x));
}

static int return_formula(lua_State *L, formula *of) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  if (x->free_count)
    lpl_type_error(L, 1, "a scalar");
  return lpl_return_expr(L, job, of(job, x));
}

static int tan_command(lua_State *L) {
  return return_formula(L, tangent);
}

static int cot_command(lua_State *L) {
  return return_formula(L, cotangent);
}

static int sinh_command(lua_State *L) {
  return return_formula(L, hyperbolic_sine);
}

static int cosh_command(lua_State *L) {
  return return_formula(L, hyperbolic_cosine);
}

static int tanh_command(lua_State *L) {
  return return_formula(L, hyperbolic_tangent);
}

const lpl_command lpl_shorthand_functions[] = {
    {"Tan", tan_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Cot", cot_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Sinh", sinh_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Cosh", cosh_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {"Tanh", tanh_command, LPL_ENTRYWISE | LPL_IN_TEXT},
    {0},
};
