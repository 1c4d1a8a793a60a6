/* Coefficients as lists of monomials, for work in many constants of which each term has few. */
#ifndef LP_NUMBER_SPARSE_H
#define LP_NUMBER_SPARSE_H

#include "number/coef.h"

typedef struct lp_constant_power {
  uint32_t constant, exponent;
} lp_constant_power;

typedef struct lp_monomial {
  lp_coef multiplier;              /* rational */
  const lp_constant_power *powers; /* by ascending id */
  size_t count;
} lp_monomial;

/* Whether its denominator is a number. */
bool lp_coef_is_polynomial(lp_coef x);
/* Whether it is one with so many terms that adding to it is slow. */
bool lp_coef_is_long_polynomial(lp_coef x);
/* The terms of a polynomial, as a temporary. None after a failure. */
lp_monomial *lp_coef_monomials(lp_job *job, lp_coef x, size_t *count);
/* The reverse. The terms may repeat, and the list is spoilt. */
lp_coef lp_coef_from_monomials(lp_job *job, lp_monomial *terms, size_t count);

/* Adds all the polynomials among them in one step. */
lp_coef lp_coef_sum(lp_job *job, const lp_coef *terms, size_t count);

/* The least and the greatest degree of a constant in the numerator of `x`, which holds it. False
 * if the denominator holds it too. */
bool lp_coef_degrees(lp_coef x, uint32_t constant, int64_t *lowest, int64_t *highest);
/* What multiplies a power of the constant in such an `x`. */
lp_coef lp_coef_of_degree(lp_job *job, lp_coef x, uint32_t constant, int64_t degree);

#endif
