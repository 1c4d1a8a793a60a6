/* Normal forms under the identities with several terms: the cyclic and Bianchi identities, the
 * commutators of derivatives, the assumptions, and those of a numeric dimension. Tensors that are
 * defined by the Riemann tensor, such as Einstein's and Weyl's, are written out. */
#ifndef LP_IDENTITIES_SIMPLIFY_H
#define LP_IDENTITIES_SIMPLIFY_H

#include "identities/system.h"

const lp_expr *lp_full_simplification(lp_job *job, const lp_expr *x);
/* From here on, the identities of a numeric dimension are left out unless `by_dimension`. */
const lp_expr *lp_full_simplification_with(lp_job *job, const lp_expr *x, bool by_dimension);

/* The same up to total derivatives, for a scalar or a density of weight 1. */
const lp_expr *lp_integrate_by_parts(lp_job *job, const lp_expr *lagrangian, bool by_dimension);

/* Replaces each of `list` by its normal form. They could be added to one another. */
void lp_normal_forms(lp_job *job, const lp_expr **list, size_t count, lp_reduction reduction);

/* For each of `list`, whether the identities leave it independent of those before it. The
 * expressions could be added to one another. The result is a temporary. */
const bool *lp_independent_terms(lp_job *job, const lp_expr *const *list, size_t count,
                                 bool by_dimension);

#endif
