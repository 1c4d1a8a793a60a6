/* The projection of an expression onto its part that is symmetric, or antisymmetric, in some of its
 * free indices. */
#ifndef LP_ALGEBRA_SYMMETRIZE_H
#define LP_ALGEBRA_SYMMETRIZE_H

#include "term/expr.h"

/* `sign` is 1 or -1. The result is canonical. An upper and a lower index are exchanged with the
 * metric, and then the result is contracted too. */
const lp_expr *lp_symmetrize(lp_job *job, const lp_expr *x, const lp_index *indices, size_t count,
                             int sign);

/* traceless.c. The part of `x` whose traces over any two of these free indices vanish. */
const lp_expr *lp_traceless_part(lp_job *job, const lp_expr *x, const lp_index *indices,
                                 size_t count);

#endif
