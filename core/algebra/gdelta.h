/* The generalised delta, which is the determinant of the deltas between n indices and n others.
 *
 * It has n! terms, but few are left once it is contracted with something symmetric. So it starts
 * folded, as the product of two hidden antisymmetric tensors: one with its rows, and one with its
 * columns. A folded expression may only be multiplied by others that are not, and then unfolded. */
#ifndef LP_ALGEBRA_GDELTA_H
#define LP_ALGEBRA_GDELTA_H

#include "term/expr.h"

/* The first half of the indices are the rows. */
const lp_expr *lp_folded_gdelta(lp_job *job, const lp_index *indices, size_t count);
/* The result is contracted and canonical. */
const lp_expr *lp_unfold_gdelta(lp_job *job, const lp_expr *x);

#endif
