/* Sums over perturbative orders, and counts them. */
#ifndef LP_PERTURBATION_ORDERS_H
#define LP_PERTURBATION_ORDERS_H

#include "term/expr.h"

/* Σ ε^k Δ^k[x] / k! over the orders k within `order`. An expansion with no constants stands for
 * that of the session's metric perturbations, which must agree on one. */
const lp_expr *lp_perturbed(lp_job *job, const lp_expr *x, lp_order order, lp_expansion expansion);

/* The order in the expansion's constant with this number that all terms share. A root of a
 * perturbation makes it a fraction. */
lp_coef lp_perturbation_order(lp_job *job, const lp_expr *x, unsigned constant);

#endif
