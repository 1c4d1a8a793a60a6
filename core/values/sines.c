/* Other ways to write a polynomial that holds Cos^2. */
#include "values/fraction.h"

enum { HIGHEST_DEGREE_TO_REWRITE = 200 };

/* The numerator of `x` with above / below for Cos^2, by Horner's rule. */
static const lp_fraction *replace_square(lp_field *field, const lp_fraction *x,
                                         const lp_generator *cosine, const lp_fraction *above,
                                         const lp_fraction *below,
                                         const lp_fraction **denominator) {
  const lp_fraction *high = NULL;
  const lp_fraction *low = lp_raw_divide(field, x, cosine, 2, &high);
  *denominator = lp_fraction_number(field, lp_small(1));
  if (!high)
    return low;
  high = replace_square(field, high, cosine, above, below, denominator);
  *denominator = lp_raw_product(field, *denominator, below);
  return lp_raw_add(field, lp_raw_product(field, low, *denominator),
                    lp_raw_product(field, high, above));
}

static bool has_square(lp_field *field, const lp_fraction *x, const lp_generator *generator) {
  const lp_poly *numerator = generator->kind == LP_GENERATOR_COS ? lp_numerator(field, x) : NULL;
  slong degree = numerator ? fmpq_mpoly_degree_si(numerator, generator->number, field->ring) : 0;
  return degree >= 2 && degree <= HIGHEST_DEGREE_TO_REWRITE;
}

/* Fewer terms, or as many with smaller numbers. */
static bool is_shorter(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  const lp_poly *left = lp_numerator(field, x);
  const lp_poly *right = lp_numerator(field, y);
  if (lp_failed(field->job))
    return false;
  if (left->zpoly->length != right->zpoly->length)
    return left->zpoly->length < right->zpoly->length;
  return FLINT_ABS(fmpz_mpoly_max_bits(left->zpoly)) < FLINT_ABS(fmpz_mpoly_max_bits(right->zpoly));
}

const lp_fraction *lp_shorter_form(lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; i < field->generator_count && !lp_failed(field->job); i++) {
    const lp_generator *cosine = field->generators[i];
    if (!has_square(field, x, cosine))
      continue;
    const lp_fraction *sine = field->generators[i + 1]->value;
    const lp_fraction *one = lp_fraction_number(field, lp_small(1));
    const lp_fraction *square = lp_raw_add(
        field, one, lp_fraction_scale(field, lp_raw_product(field, sine, sine), lp_small(-1)));
    const lp_fraction *other =
        replace_square(field, x, cosine, square, one, &(const lp_fraction *){0});
    x = is_shorter(field, other, x) ? other : x;
  }
  return lp_failed(field->job) ? NULL : x;
}

const lp_fraction *lp_balanced_form(lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; i < field->generator_count && !lp_failed(field->job); i++) {
    const lp_generator *cosine = field->generators[i];
    if (!has_square(field, x, cosine))
      continue;
    const lp_fraction *sine = field->generators[i + 1]->value;
    const lp_fraction *square = lp_raw_product(field, cosine->value, cosine->value);
    const lp_fraction *one = lp_raw_add(field, square, lp_raw_product(field, sine, sine));
    x = replace_square(field, x, cosine, square, one, &(const lp_fraction *){0});
  }
  return lp_failed(field->job) ? NULL : x;
}
