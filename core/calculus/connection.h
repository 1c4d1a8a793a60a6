/* Writes derivatives and curvatures in terms of another connection.
 *
 * Two connections differ by the tensor C = Christoffel(from) - Christoffel(to), where PD's symbol
 * is zero. A `from` of NULL stands for every connection, and a `to` of NULL for PD. */
#ifndef LP_CALCULUS_CONNECTION_H
#define LP_CALCULUS_CONNECTION_H

#include "algebra/algebra.h"

const lp_expr *lp_change_derivative(lp_job *job, const lp_expr *x, const lp_connection *from,
                                    const lp_connection *to);
/* Replaces the Riemann tensor, its traces and every tensor that is built from them. */
const lp_expr *lp_change_curvature(lp_job *job, const lp_expr *x, const lp_connection *from,
                                   const lp_connection *to);
/* Lie derivatives along vectors of other manifolds than that of `to` stay. */
const lp_expr *lp_lie_to_derivative(lp_job *job, const lp_expr *x, const lp_connection *to);

/* The Lie derivative of a connection Γ^a_bc, which is a tensor. It is not LieD of the Christoffel
 * symbol, which lacks the term ∂_b ∂_c v^a. */
const lp_expr *lp_lie_of_connection(lp_job *job, const lp_expr *vector,
                                    const lp_connection *connection, const lp_index abc[3]);

/* What a derivative of `x` gains when its connection changes by C^a_bc, which `difference` gives
 * for each bundle. `x` has the free indices of the operand of `derivative`. */
typedef const lp_expr *lp_connection_change(lp_job *job, const lp_index abc[3], const void *data);
const lp_expr *lp_connection_terms(lp_job *job, lp_factor derivative, const lp_expr *x,
                                   lp_connection_change *difference, const void *data);

/* covariant.c. The derivative of a gauge-invariant product is the same for a gauge connection and
 * its parent, but the Leibniz rule breaks it up. This writes `x` with the gauge connections
 * wherever their potentials cancel. `x` and the result are simplified. */
const lp_expr *lp_gauge_covariant(lp_job *job, const lp_expr *x);

#endif
