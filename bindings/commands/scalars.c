/* Numbers, signs, complex conjugation, and the functions that are short for formulas in others. */
#include <string.h>

#include "binding.h"
#include "scalar/ball.h"
#include "scalar/complex.h"
#include "scalar/sign.h"
#include "scalar/value.h"

static int take_step(lua_State *L, lp_typed_step step) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  if (x->free_count)
    lpl_type_error(L, 1, "a scalar");
  return lpl_return_step(L, job, (lpl_typed){step, &x, 1});
}

static int tan_command(lua_State *L) {
  return take_step(L, LP_TYPED_TAN);
}

static int cot_command(lua_State *L) {
  return take_step(L, LP_TYPED_COT);
}

static int sec_command(lua_State *L) {
  return take_step(L, LP_TYPED_SEC);
}

static int csc_command(lua_State *L) {
  return take_step(L, LP_TYPED_CSC);
}

static int sinh_command(lua_State *L) {
  return take_step(L, LP_TYPED_SINH);
}

static int cosh_command(lua_State *L) {
  return take_step(L, LP_TYPED_COSH);
}

static int tanh_command(lua_State *L) {
  return take_step(L, LP_TYPED_TANH);
}

static int square_root(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *operands[] = {lpl_check_expr(L, job, 1),
                               lp_constant(job, lp_coef_fraction(job, 1, 2))};
  return lpl_return_step(L, job, (lpl_typed){LP_TYPED_POWER, operands, 2});
}

static int conjugate(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_conjugate(job, lpl_check_expr(L, job, 1)));
}

static int real_part(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_real_part(job, lpl_check_expr(L, job, 1)));
}

static int imaginary_part(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_imaginary_part(job, lpl_check_expr(L, job, 1)));
}

static int to_number(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lp_float_pair number = lp_to_number(job, lpl_check_expr(L, job, 1));
  lua_pushnumber(L, number.real);
  lua_pushnumber(L, number.imaginary);
  return lpl_finish(L, job, 2);
}

static int check_sign(lua_State *L, int index) {
  static const char expected[] = "\"Positive\", \"Negative\" or \"Real\"";
  static const char *const names[] = {"Negative", "Real", "Positive"};
  const char *name = lpl_check_string(L, index, expected);
  for (int sign = -1; sign <= 1; sign++)
    if (!strcmp(name, names[sign + 1]))
      return sign;
  lpl_type_error(L, index, expected);
}

static int declare_sign(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_symbol *function = lpl_to_symbol(L, 1, LP_FUNCTION);
  if (function)
    lp_declare_sign_of_function(job, (const lp_function *)function, check_sign(L, 2));
  else
    lp_declare_sign(job, lpl_check_expr(L, job, 1), check_sign(L, 2));
  return lpl_finish(L, job, 0);
}

static int pi(lua_State *L) {
  lp_job *job = lpl_begin(L, 0);
  return lpl_return_expr(L, job, lp_pi(job));
}

static int imaginary_unit(lua_State *L) {
  lp_job *job = lpl_begin(L, 0);
  return lpl_return_expr(L, job, lp_imaginary_unit(job));
}

enum { FUNCTION = LPL_ENTRYWISE | LPL_IN_TEXT };

const lpl_command lpl_scalar_functions[] = {
    {"Sqrt", square_root, FUNCTION},
    {"Tan", tan_command, FUNCTION},
    {"Cot", cot_command, FUNCTION},
    {"Sec", sec_command, FUNCTION},
    {"Csc", csc_command, FUNCTION},
    {"Sinh", sinh_command, FUNCTION},
    {"Cosh", cosh_command, FUNCTION},
    {"Tanh", tanh_command, FUNCTION},
    {"Conjugate", conjugate, FUNCTION | LPL_SIDEWISE},
    {"Re", real_part, FUNCTION},
    {"Im", imaginary_part, FUNCTION},
    {"ToNumber", to_number, LPL_ENTRYWISE},
    {"DeclareSign", declare_sign, 0},
    {"pi", pi, 0},
    {"imaginary_unit", imaginary_unit, 0},
    {0},
};
