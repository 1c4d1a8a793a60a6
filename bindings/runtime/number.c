/* Lua's numbers as exact coefficients. A float is taken only where its meaning is beyond doubt. */
#include <math.h>

#include "base/hash.h"
#include "internal.h"

enum { MANTISSA_BITS = 53, LARGEST_TERM = 1000000, LARGEST_TERM_AFTER_ARITHMETIC = 10000 };

/* 1 - 1/3 is not the nearest double to 2/3, but no other fraction with small terms is as close. */
static bool stands_for(double value, int64_t numerator, int64_t denominator) {
  const double few_roundings = 0x1p-49;
  double fraction = (double)numerator / (double)denominator;
  bool is_small =
      numerator <= LARGEST_TERM_AFTER_ARITHMETIC && denominator <= LARGEST_TERM_AFTER_ARITHMETIC;
  return fraction == value || (is_small && fabs(fraction - value) <= few_roundings * value);
}

/* Finds the fraction with small terms that the positive `value` stands for. So close a
 * fraction is a convergent of the value's continued fraction, which Euclid's algorithm lists. */
static bool find_fraction(double value, int64_t *numerator, int64_t *denominator) {
  if (!(value >= 1.0 / LARGEST_TERM && value <= LARGEST_TERM))
    return false;
  int exponent = 0;
  lp_uint128 dividend = (uint64_t)ldexp(frexp(value, &exponent), MANTISSA_BITS);
  lp_uint128 divisor = (lp_uint128)1 << (MANTISSA_BITS - exponent);
  int64_t p[2] = {0, 1};
  int64_t q[2] = {1, 0};
  while (divisor && dividend / divisor <= LARGEST_TERM) {
    int64_t quotient = (int64_t)(dividend / divisor);
    lp_uint128 remainder = dividend % divisor;
    dividend = divisor;
    divisor = remainder;
    *numerator = quotient * p[1] + p[0];
    *denominator = quotient * q[1] + q[0];
    if (*numerator > LARGEST_TERM || *denominator > LARGEST_TERM)
      return false;
    if (stands_for(value, *numerator, *denominator))
      return true;
    p[0] = p[1];
    q[0] = q[1];
    p[1] = *numerator;
    q[1] = *denominator;
  }
  return false;
}

lp_coef lpl_number_to_coef(lua_State *L, lp_job *job, int index) {
  if (lua_isinteger(L, index))
    return lp_coef_fraction(job, lua_tointeger(L, index), 1);
  double value = lua_tonumber(L, index);
  if (value == floor(value) && fabs(value) < ldexp(1, MANTISSA_BITS))
    return lp_small((int64_t)value);
  int64_t numerator = 0;
  int64_t denominator = 1;
  if (!find_fraction(fabs(value), &numerator, &denominator))
    lpl_error(L, "the float %f is not an exact number: write Rational(p, q)", value);
  return lp_coef_fraction(job, value < 0 ? -numerator : numerator, denominator);
}

static lp_coef check_whole_number(lua_State *L, lp_job *job, int index) {
  static const char expected[] = "integers or strings of digits";
  if (lua_type(L, index) == LUA_TSTRING)
    return lp_coef_from_digits(job, lpl_check_string(L, index, expected));
  lp_coef value = lp_small(0);
  if (!lpl_is_expr(L, index) || !lp_as_coef(lpl_check_expr(L, job, index), &value) ||
      !lp_coef_is_integer(value))
    lpl_type_error(L, index, expected);
  return value;
}

static int rational(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  lp_coef numerator = check_whole_number(L, job, 1);
  lp_coef denominator = lua_isnone(L, 2) ? lp_small(1) : check_whole_number(L, job, 2);
  lpl_check_job(L, job);
  return lpl_return_expr(L, job, lp_constant(job, lp_coef_div(job, numerator, denominator)));
}

const lpl_command lpl_number_functions[] = {
    {"Rational", rational, LPL_IN_TEXT},
    {0},
};
