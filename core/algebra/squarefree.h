/* Finds the repeated factors of a sum of scalars, so that 1/(x + y)^2 is (x + y)^-2 although the
 * square has been multiplied out. Private to this folder.
 *
 * Factors of equal multiplicity stay together. A root of 1 - x^2 must keep its radicand whole, and
 * so it still meets 1/(1 - x^2). */
#ifndef LP_ALGEBRA_SQUAREFREE_H
#define LP_ALGEBRA_SQUAREFREE_H

#include "term/expr.h"

/* A whole power of a simplified sum, as the product of the powers of its factors. NULL if it has
 * no common or repeated factor, or is too large to look for one. */
const lp_expr *lp_power_by_factors(lp_job *job, const lp_expr *sum, lp_coef exponent);

#endif
