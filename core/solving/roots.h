/* Questions about fractions that solving and integrating have in common. Private to this folder. */
#ifndef LP_SOLVING_ROOTS_H
#define LP_SOLVING_ROOTS_H

#include "series/scalars.h"

/* 1 or -1, or 0 if `x` is zero or its sign is not known. */
int lp_sign_in(lp_field *field, const lp_fraction *x);
/* Whether `x` is not zero. Fails if that cannot be decided. */
bool lp_is_surely_nonzero(lp_field *field, const lp_fraction *x);

/* c1² - 4 c0 c2 = outside² inside, where `inside` has no square factor. */
typedef struct lp_discriminant {
  const lp_fraction *outside, *inside;
} lp_discriminant;

/* Of c0 + c1 v + c2 v². Both parts are NULL if it is zero. */
lp_discriminant lp_discriminant_of(lp_field *field, lp_by_degree quadratic);
/* One of the two square roots of outside² inside. */
const lp_fraction *lp_either_root(lp_field *field, lp_discriminant square);

/* The degree in a generator of the numerator of `x`, which is -1 for zero. */
int64_t lp_numerator_degree(lp_field *field, const lp_fraction *x, const lp_generator *generator);
/* Divides polynomials in a generator, and returns the remainder. No prime may hold the generator,
 * and the divisor is not zero. `quotient` may be NULL. */
const lp_fraction *lp_divide_in(lp_field *field, const lp_fraction *x, const lp_fraction *divisor,
                                const lp_generator *generator, const lp_fraction **quotient);

/* For messages: InputForm, cut short. */
const char *lp_describe_fraction(lp_field *field, const lp_fraction *x);

#endif
