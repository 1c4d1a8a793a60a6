/* Density weights. An expression has one on each manifold, since the coordinates of each change on
 * their own. A tensor with a weight lies on one manifold, but an operator or a power of it may not.
 *
 * `lp_weight_of` and a head's `weight` are the sum over the manifolds. */
#ifndef LP_TERM_WEIGHT_H
#define LP_TERM_WEIGHT_H

#include "term/expr.h"

lp_coef lp_head_weight_on(lp_job *job, const lp_head *head, unsigned manifold);
lp_coef lp_term_weight_on(lp_job *job, const lp_term *term, unsigned manifold);
lp_coef lp_weight_on(lp_job *job, const lp_expr *x, unsigned manifold);

/* A bit for each manifold on which the two differ in weight. NULL stands for a scalar. */
uint64_t lp_weights_differ(lp_job *job, const lp_expr *x, const lp_expr *y);

static inline bool lp_is_density(lp_job *job, const lp_expr *x) {
  return lp_weights_differ(job, x, NULL);
}

/* Returns `x`, or fails if its terms differ in weight, as they may once a constant has changed. */
const lp_expr *lp_of_one_weight(lp_job *job, const lp_expr *x);

#endif
