/* Takes coefficients apart: into irreducible factors, and polynomials into monomials.
 * The arrays are temporaries of the job, and empty after a failure. */
#ifndef LP_NUMBER_POLYNOMIAL_H
#define LP_NUMBER_POLYNOMIAL_H

#include "number/coef.h"

typedef struct lp_polynomial {
  size_t term_count, constant_count;
  const uint32_t *constants;  /* symbol ids, ascending */
  const lp_coef *multipliers; /* an integer for each term; the highest degree comes first */
  const uint32_t *exponents;  /* of constant i in term t, at [t * constant_count + i] */
} lp_polynomial;

typedef struct lp_factorisation {
  size_t count;
  struct lp_coef_power {
    lp_coef base;
    int64_t exponent; /* negative in the denominator */
  } * powers;
} lp_factorisation;

/* `x` is what lp_coef_numerator or lp_coef_denominator returns. */
lp_polynomial lp_coef_polynomial(lp_job *job, lp_coef x);
/* Whether it has no sum, above or below the line. */
bool lp_coef_is_monomial(lp_coef x);

/* The reverse. The terms may come in any order, and may repeat. */
lp_coef lp_coef_from_polynomial(lp_job *job, lp_polynomial x);
/* The ids of the constants in `x`, ascending. They live as long as it does. */
const uint32_t *lp_coef_constants(lp_coef x, size_t *count);

/* Whether `x` is just one constant, and which. */
bool lp_coef_as_constant(lp_coef x, uint32_t *constant);
bool lp_coef_holds(lp_coef x, uint32_t constant);

/* The irreducible polynomials of x / lp_coef_content(x), in the order of lp_coef_compare.
 * One of very high degree may stay whole; see lp_factor_polynomial. */
lp_factorisation lp_coef_factor_polynomials(lp_job *job, lp_coef x);

/* The primes of a positive rational. A factor too large to split in reasonable time stays whole. */
lp_factorisation lp_coef_factor_primes(lp_job *job, lp_coef x);

#endif
