/* What multiplies a tensor or a function. Its derivatives and perturbations count as other things.
 */
#ifndef LP_SOLVING_COEFFICIENT_H
#define LP_SOLVING_COEFFICIENT_H

#include "algebra/algebra.h"

/* Whether `x` is one connected product of tensors with indices, with the coefficient 1 or -1. */
bool lp_is_indexed_piece(lp_job *job, const lp_expr *x);

/* lp_coefficient of an unknown function, at the arguments that it has throughout `x`. */
const lp_expr *lp_function_coefficient(lp_job *job, const lp_expr *x, const lp_function *function,
                                       int64_t degree);

/* The C with the symmetries of T for which x - C T is free of T. It has the free indices of `x`,
 * and the opposites of those of T, which must be other ones. Fails unless `x` is linear in T. */
const lp_expr *lp_index_coefficient(lp_job *job, const lp_expr *x, const lp_expr *tensor);

/* What multiplies a power of a connected product of tensors, with its indices as they are written.
 * If those are not free in `x`, they stand for any, as in lp_index_coefficient. */
const lp_expr *lp_tensor_coefficient(lp_job *job, const lp_expr *x, const lp_expr *tensor,
                                     int64_t degree);

#endif
