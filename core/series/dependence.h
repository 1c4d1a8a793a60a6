/* A fraction as a function of some of its field's generators, the variables. Any other generator
 * varies if a variable stands in its arguments or its exponent. So the derivatives of an unknown
 * function do not vary with the function, and no field varies with anything. */
#ifndef LP_SERIES_DEPENDENCE_H
#define LP_SERIES_DEPENDENCE_H

#include "scalar/fraction.h"

typedef struct lp_dependence {
  lp_field *field;
  const lp_generator *variable; /* the first of them */
  uint8_t *answers;             /* by generator; a temporary */
} lp_dependence;

/* `variable` may be NULL. Further ones must be added before anything is asked. */
lp_dependence lp_dependence_on(lp_field *field, const lp_generator *variable);
void lp_add_variable(lp_dependence *on, const lp_generator *variable);
bool lp_is_a_variable(const lp_dependence *on, const lp_generator *generator);

/* The generator that `x` is, with no factor; otherwise NULL. */
const lp_generator *lp_sole_generator(lp_field *field, const lp_fraction *x);
/* That of an expression, if it is a constant, a coordinate, a field or an unknown function. */
const lp_generator *lp_free_generator_of(lp_field *field, const lp_expr *x);
bool lp_is_unknown_function(const lp_generator *generator);

bool lp_generator_varies(const lp_dependence *on, const lp_generator *generator);
bool lp_prime_varies(const lp_dependence *on, size_t prime);
bool lp_fraction_varies(const lp_dependence *on, const lp_fraction *x);
/* The last generator of the numerator that varies and is no variable, or NULL. */
const lp_generator *lp_hiding_generator(const lp_dependence *on, const lp_fraction *x);

/* `x` is the first of these over the second, and no prime that varies is left in the first. */
const lp_fraction *lp_varying_numerator(const lp_dependence *on, const lp_fraction *x);
const lp_fraction *lp_varying_denominator(const lp_dependence *on, const lp_fraction *x);
bool lp_denominator_varies(const lp_dependence *on, const lp_fraction *x);
/* `x` with the exponent of each prime that varies set to zero. */
const lp_fraction *lp_without_varying_primes(const lp_dependence *on, const lp_fraction *x);

/* The sum of coefficients[k] generator^k. The last is not zero, and the array is a temporary. */
typedef struct lp_by_degree {
  size_t count;
  const lp_fraction **coefficients;
} lp_by_degree;

/* Splits the numerator alone: each coefficient keeps the primes of `x`, and is settled. */
lp_by_degree lp_split_by_degree(lp_field *field, const lp_fraction *x,
                                const lp_generator *generator);

/* `x` with a value for the first variable, which must be the only one. Fails at a pole. */
const lp_fraction *lp_substitute(const lp_dependence *on, const lp_fraction *x,
                                 const lp_fraction *value);

/* The whole argument of an exponential generator. */
const lp_fraction *lp_exponent_of_exponential(lp_field *field, const lp_generator *exponential);

static inline const lp_fraction *lp_fraction_integer(lp_field *field, int64_t value) {
  return lp_fraction_number(field, lp_small(value));
}

static inline const lp_fraction *lp_fraction_neg(lp_field *field, const lp_fraction *x) {
  return lp_fraction_scale(field, x, lp_small(-1));
}

static inline const lp_fraction *lp_fraction_div(lp_field *field, const lp_fraction *x,
                                                 const lp_fraction *y) {
  return lp_fraction_mul(field, x, lp_fraction_inverse(field, y));
}

#endif
