/* A coefficient as it is written: a number times powers of polynomials, which are irreducible
 * unless they are too large to factor. */
#ifndef LP_NUMBER_FACTORED_H
#define LP_NUMBER_FACTORED_H

#include "number/polynomial.h"

typedef struct lp_factored_coef {
  lp_coef value;
  bool negative;
  lp_coef numerator, denominator; /* of its content; both are positive */
  lp_factorisation polynomials;   /* single constants come first */
} lp_factored_coef;

lp_factored_coef lp_coef_factor(lp_job *job, lp_coef value);

#endif
