/* The assumptions, for terms in which only the Riemann tensor and its traces stand for curvature.
 *
 * An assumption on a tensor that is written out, such as G_ab = 0, would match no such term. It is
 * solved for the Riemann tensor, the Ricci tensor or the scalar instead. */
#ifndef LP_IDENTITIES_BACKGROUND_H
#define LP_IDENTITIES_BACKGROUND_H

#include "term/expr.h"

/* Up to dimension 3 the Riemann tensor of a metric is made of its traces. */
static inline bool lp_has_no_weyl_tensor(const lp_connection *connection) {
  return lp_is_levi_civita(connection) && lp_dimension_is_at_most(connection->bundle, 3);
}

/* Writes out the Einstein, Weyl, trace-free Ricci, Schouten and Kretschmann tensors. With
 * `in_traces` it does the same to Riemann's in dimensions 2 and 3, and to Ricci's in 2. */
const lp_expr *lp_write_out_curvature(lp_job *job, const lp_expr *x, bool in_traces);

/* Applies the assumptions to `x`, and writes out those tensors. */
const lp_expr *lp_on_background(lp_job *job, const lp_expr *x, bool in_traces);

#endif
