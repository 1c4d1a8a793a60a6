/* The arithmetic of settled fractions. */
#include "scalar/fraction.h"

const lp_fraction *lp_fraction_add(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_settle(field, lp_raw_add(field, x, y));
}

const lp_fraction *lp_fraction_sub(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_settle(field, lp_raw_sub(field, x, y));
}

const lp_fraction *lp_fraction_mul(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_settle(field, lp_raw_product(field, x, y));
}

const lp_fraction *lp_fraction_scale(lp_field *field, const lp_fraction *x, lp_coef rational) {
  if (!x || lp_coef_is(rational, 1))
    return x;
  if (!lp_coef_is_small_integer(rational) || lp_coef_is_zero(rational))
    return lp_raw_product(field, x, lp_fraction_number(field, rational));
  lp_fraction *scaled = lp_with_exponents(field, x, x);
  if (scaled) {
    fmpq *content = scaled->numerator->content;
    fmpq_mul_si(content, content, lp_coef_small_value(rational));
    scaled->is_settled = x->is_settled;
  }
  return scaled;
}

static const lp_fraction *multiply_repeatedly(lp_field *field, const lp_fraction *x,
                                              int64_t times) {
  if (times < 2)
    return times ? x : lp_fraction_number(field, lp_small(1));
  const lp_fraction *half = multiply_repeatedly(field, x, times / 2);
  const lp_fraction *square = lp_fraction_mul(field, half, half);
  return times % 2 ? lp_fraction_mul(field, square, x) : square;
}

const lp_fraction *lp_whole_power(lp_field *field, const lp_fraction *x, lp_coef exponent) {
  int64_t times = lp_coef_is_small_integer(exponent) ? lp_coef_small_value(exponent) : INT64_MAX;
  if (!lp_within_limit(field->job, (size_t)FLINT_ABS(times), LP_MAX_DEGREE,
                       "in the degree of a value"))
    return NULL;
  lp_mark mark = lp_job_mark(field->job);
  x = times < 0 ? lp_fraction_inverse(field, x) : x;
  return lp_fraction_keep(field, mark, multiply_repeatedly(field, x, FLINT_ABS(times)));
}
