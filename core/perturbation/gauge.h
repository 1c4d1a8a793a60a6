/* Gauge transformations of perturbations, at any order.
 *
 * The vectors ξ_1, ξ_2, ... generate a family of diffeomorphisms, which takes a perturbed tensor
 * Σ ε^n Δ^n[T] / n! to exp(ε L_1) exp(ε² L_2 / 2!) ... of it, with L_k along ξ_k. With several
 * parameters k is a vector, and the N-th exponential holds the sum of ε^k L_k / k! over all k of
 * total order N. Where the parameters are equal, that is the same transformation. */
#ifndef LP_PERTURBATION_GAUGE_H
#define LP_PERTURBATION_GAUGE_H

#include "term/expr.h"

bool lp_may_generate_gauge(const lp_job *job, const lp_tensor *tensor);

/* Replaces each perturbation in `x` by its transform, and marks `generator` as generates_gauge. */
const lp_expr *lp_gauge_change(lp_job *job, const lp_expr *x, const lp_tensor *generator);

#endif
