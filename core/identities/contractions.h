/* AllContractions: the different ways to contract a term, by slot symmetries alone. */
#ifndef LP_IDENTITIES_CONTRACTIONS_H
#define LP_IDENTITIES_CONTRACTIONS_H

#include "term/expr.h"

/* A sum with one term for each way to pair the free slots of `x` and the `wanted` indices that does
 * not vanish. Its coefficients mean nothing. */
const lp_expr *lp_all_contractions(lp_job *job, const lp_expr *x, const lp_index *wanted,
                                   size_t count);
/* The same for the heads of `factors` with all their slots open, and its `free` indices. */
const lp_expr *lp_contractions_of_heads(lp_job *job, const lp_term *factors, const lp_index *free);

#endif
