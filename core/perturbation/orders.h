/* Sums over perturbative orders, and counts them. */
#ifndef LP_PERTURBATION_ORDERS_H
#define LP_PERTURBATION_ORDERS_H

#include "term/expr.h"

/* Σ ε^k Δ^k[x] / k! up to k = order. A `parameter` of NULL stands for that of the session's metric
 * perturbations, which must agree on one. */
const lp_expr *lp_perturbed(lp_job *job, const lp_expr *x, unsigned order,
                            const lp_symbol *parameter);

/* The order that all terms share. A root of a perturbation makes it a fraction. */
lp_coef lp_perturbation_order(lp_job *job, const lp_expr *x);

#endif
