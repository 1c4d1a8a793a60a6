#include "solving/roots.h"

#include <stdio.h>

#include "output/print.h"

int lp_sign_in(lp_field *field, const lp_fraction *x) {
  const lp_expr *value = x ? lp_fraction_expr(field, x) : NULL;
  return value && lp_are_concrete(value->traits) ? lp_sign_on(field->job, value, field->grounds)
                                                 : 0;
}

bool lp_is_surely_nonzero(lp_field *field, const lp_fraction *x) {
  lp_verdict verdict = x && !lp_failed(field->job) ? lp_test_fraction(field, x) : LP_IS_ZERO;
  if (verdict == LP_UNDECIDED)
    lp_fail(field->job, LP_INVALID, "cannot decide whether %s is zero",
            lp_describe_fraction(field, x));
  return verdict == LP_IS_NOT_ZERO && !lp_failed(field->job);
}

lp_discriminant lp_discriminant_of(lp_field *field, lp_by_degree quadratic) {
  if (lp_failed(field->job))
    return (lp_discriminant){0};
  const lp_fraction **c = quadratic.coefficients;
  const lp_fraction *whole =
      lp_fraction_sub(field, lp_raw_product(field, c[1], c[1]),
                      lp_fraction_scale(field, lp_raw_product(field, c[0], c[2]), lp_small(4)));
  if (!lp_is_surely_nonzero(field, whole))
    return (lp_discriminant){0};
  lp_parts parts = lp_all_parts(field, whole);
  lp_discriminant split = {lp_fraction_integer(field, 1), lp_settle(field, parts.rest)};
  for (size_t i = 0; i < parts.count; i++) {
    lp_part part = parts.parts[i];
    int64_t odd = part.exponent & 1;
    split.outside =
        lp_fraction_mul(field, split.outside,
                        lp_whole_power(field, part.base, lp_small((part.exponent - odd) / 2)));
    if (odd)
      split.inside = lp_fraction_mul(field, split.inside, part.base);
  }
  return split;
}

const lp_fraction *lp_either_root(lp_field *field, lp_discriminant square) {
  if (!square.inside)
    return NULL;
  return lp_fraction_mul(
      field, square.outside,
      lp_fraction_power(field, square.inside, lp_coef_fraction(field->job, 1, 2)));
}

int64_t lp_numerator_degree(lp_field *field, const lp_fraction *x, const lp_generator *generator) {
  const lp_poly *numerator = x ? lp_numerator(field, x) : NULL;
  return numerator ? fmpq_mpoly_degree_si(numerator, generator->number, field->ring) : -1;
}

/* The part of highest degree, divided by generator^degree. */
static const lp_fraction *leading_part(lp_field *field, const lp_fraction *x,
                                       const lp_generator *generator, int64_t degree) {
  const lp_fraction *lead = NULL;
  lp_raw_divide(field, x, generator, (unsigned)degree, &lead);
  return lp_settle(field, lead);
}

const lp_fraction *lp_divide_in(lp_field *field, const lp_fraction *x, const lp_fraction *divisor,
                                const lp_generator *generator, const lp_fraction **quotient) {
  int64_t least = lp_numerator_degree(field, divisor, generator);
  const lp_fraction *inverse =
      lp_fraction_inverse(field, leading_part(field, divisor, generator, least));
  lp_dependence on = lp_dependence_on(field, generator);
  const lp_fraction *total = NULL;
  for (int64_t degree;
       lp_tick(field->job) && (degree = lp_numerator_degree(field, x, generator)) >= least;) {
    const lp_fraction *lead = leading_part(field, x, generator, degree);
    const lp_fraction *term =
        lp_fraction_mul(field, lp_raw_product(field, lead, inverse),
                        lp_raw_generator_power(field, generator, (unsigned)(degree - least)));
    x = lp_varying_numerator(&on, lp_fraction_sub(field, x, lp_raw_product(field, term, divisor)));
    total = quotient ? lp_fraction_add(field, total, term) : NULL;
  }
  if (quotient)
    *quotient = total;
  return lp_settle(field, x);
}

const char *lp_describe_fraction(lp_field *field, const lp_fraction *x) {
  enum { LONGEST = 120 };
  const char *whole = lp_describe_expr(field->job, lp_fraction_expr(field, x));
  char *text = lp_scratch(field->job, LONGEST + sizeof "...", 1);
  if (!text)
    return "";
  (void)snprintf(text, LONGEST + sizeof "...", "%.*s%s", LONGEST, whole,
                 strlen(whole) > LONGEST ? "..." : "");
  return text;
}
