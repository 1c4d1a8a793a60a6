/* Other ways to write a polynomial that holds Cos^2. */
#include "scalar/fraction.h"

enum { HIGHEST_DEGREE_TO_REWRITE = 200 };

/* A polynomial in Cos^2 that is to be evaluated at above / below, without its denominator. */
typedef struct substitution {
  const lp_generator *cosine;
  const lp_fraction *above, *below;
  const lp_fraction *denominator; /* the power of `below` that has been left out so far */
} substitution;

static const lp_fraction *substitute(lp_field *field, const lp_fraction *x, substitution *self) {
  const lp_fraction *high = NULL;
  const lp_fraction *low = lp_raw_divide(field, x, self->cosine, 2, &high);
  if (!high)
    return low;
  high = substitute(field, high, self);
  self->denominator = lp_raw_product(field, self->denominator, self->below);
  return lp_raw_add(field, lp_raw_product(field, low, self->denominator),
                    lp_raw_product(field, high, self->above));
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
    const lp_fraction *one = lp_fraction_number(field, lp_small(1));
    const lp_fraction *square =
        lp_raw_sub(field, one, lp_raw_generator_power(field, field->generators[i + 1], 2));
    const lp_fraction *other = substitute(field, x, &(substitution){cosine, square, one, one});
    x = is_shorter(field, other, x) ? other : x;
  }
  return lp_failed(field->job) ? NULL : x;
}

const lp_fraction *lp_balanced_form(lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; i < field->generator_count && !lp_failed(field->job); i++) {
    const lp_generator *cosine = field->generators[i];
    if (!has_square(field, x, cosine))
      continue;
    const lp_fraction *one = lp_fraction_number(field, lp_small(1));
    const lp_fraction *square = lp_raw_generator_power(field, cosine, 2);
    const lp_fraction *sum =
        lp_raw_add(field, square, lp_raw_generator_power(field, field->generators[i + 1], 2));
    x = substitute(field, x, &(substitution){cosine, square, sum, one});
  }
  return lp_failed(field->job) ? NULL : x;
}
