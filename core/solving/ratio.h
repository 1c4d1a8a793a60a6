/* An expression as one fraction in lowest terms. Tensors with free indices stay above. */
#ifndef LP_SOLVING_RATIO_H
#define LP_SOLVING_RATIO_H

#include "algebra/algebra.h"

/* The denominator is the product of all that has a negative exponent, numbers included. */
typedef struct lp_ratio {
  const lp_expr *numerator, *denominator;
} lp_ratio;

lp_ratio lp_as_ratio(lp_job *job, const lp_expr *x);

#endif
