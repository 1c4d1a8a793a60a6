/* Shows that a polynomial has no zero in an interval. The interval is mapped to the positive
 * numbers, where coefficients of one sign leave no room for a zero. Failing that it is halved. */
#include "solving/primitive.h"

enum { MOST_HALVINGS = 12 };

/* p(from + s) or p(from - s) for an infinite end, and else (1 + s)^n p((from + to s) / (1 + s)). */
static lp_by_degree stretched(const lp_fraction *polynomial, lp_centre from, lp_centre to) {
  const lp_dependence *on = from.on;
  lp_field *field = on->field;
  const lp_fraction *s = on->variable->value;
  const lp_fraction *one = lp_fraction_integer(field, 1);
  const lp_fraction *end = to.infinity ? lp_fraction_integer(field, to.infinity) : to.point;
  const lp_fraction *above = lp_fraction_add(field, from.point, lp_raw_product(field, end, s));
  const lp_fraction *below = to.infinity ? one : lp_fraction_add(field, one, s);
  lp_by_degree split = lp_split_by_degree(field, polynomial, on->variable);
  const lp_fraction *total = NULL;
  const lp_fraction *weight = one;
  for (size_t k = split.count; k-- > 0; weight = lp_fraction_mul(field, weight, below))
    total = lp_fraction_add(field, lp_raw_product(field, total, above),
                            lp_raw_product(field, split.coefficients[k], weight));
  return lp_split_by_degree(field, lp_varying_numerator(on, total), on->variable);
}

/* The first and the last coefficient are the values at the ends. */
static lp_finding look_at_signs(lp_field *field, lp_by_degree split, size_t count) {
  if (split.count < count || !split.coefficients[0])
    return LP_HAS_ZERO;
  lp_finding found = LP_HAS_NO_ZERO;
  for (size_t k = count - 1; k > 0; k--) {
    if (!split.coefficients[k])
      continue;
    int sign = lp_sign_in(field, split.coefficients[k]) * lp_sign_in(field, split.coefficients[0]);
    if (!sign)
      sign =
          lp_sign_in(field, lp_fraction_div(field, split.coefficients[k], split.coefficients[0]));
    if (!sign)
      return LP_MAY_HAVE_ZERO;
    if (sign < 0 && k == count - 1)
      return LP_HAS_ZERO;
    found = sign < 0 ? LP_NEEDS_HALVING : found;
  }
  return found;
}

static lp_finding look_for_zero(const lp_fraction *polynomial, lp_centre from, lp_centre to,
                                unsigned halvings) {
  lp_field *field = from.on->field;
  size_t count = (size_t)lp_numerator_degree(field, polynomial, from.on->variable) + 1;
  lp_by_degree split = stretched(polynomial, from, to);
  lp_finding found = lp_failed(field->job) ? LP_MAY_HAVE_ZERO : look_at_signs(field, split, count);
  if (found != LP_NEEDS_HALVING || halvings == MOST_HALVINGS)
    return found;
  const lp_fraction *step =
      to.infinity ? lp_fraction_integer(field, to.infinity * ((int64_t)1 << halvings))
                  : lp_fraction_scale(field, lp_fraction_sub(field, to.point, from.point),
                                      lp_coef_fraction(field->job, 1, 2));
  lp_centre middle = {from.on, lp_fraction_add(field, from.point, step), 0};
  found = look_for_zero(polynomial, from, middle, halvings + 1);
  return found == LP_HAS_NO_ZERO ? look_for_zero(polynomial, middle, to, halvings + 1) : found;
}

lp_finding lp_find_zero(const lp_fraction *polynomial, lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  lp_by_degree split = lp_split_by_degree(field, polynomial, from.on->variable);
  if (split.count == 3 && !lp_is_complex(field, polynomial)) {
    lp_discriminant square = lp_discriminant_of(field, split);
    if (lp_sign_in(field, square.inside) < 0)
      return LP_HAS_NO_ZERO;
  }
  return look_for_zero(polynomial, from, to, 0);
}

void lp_check_no_zero(const lp_fraction *polynomial, lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  lp_finding found = lp_find_zero(polynomial, from, to);
  if (found == LP_HAS_ZERO)
    lp_fail(field->job, LP_INVALID, "the integral diverges: %s vanishes in its range",
            lp_describe_fraction(field, polynomial));
  else if (found != LP_HAS_NO_ZERO)
    lp_fail(field->job, LP_INVALID,
            "cannot tell whether %s vanishes in the range of the integral: use DeclareSign on its "
            "values at the ends",
            lp_describe_fraction(field, polynomial));
}
