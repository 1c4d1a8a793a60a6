/* The Ricci identity: (∇_a ∇_b - ∇_b ∇_a) ω_c = R_abc^d ω_d - T^d_ab ∇_d ω_c.
 * On an index of an inner bundle, F_abP^Q stands in the place of R. */
#ifndef LP_CALCULUS_COMMUTATOR_H
#define LP_CALCULUS_COMMUTATOR_H

#include "algebra/algebra.h"

/* For a factor ∇_a ∇_b X, whose two outermost operators are derivatives of one connection:
 * ∇_a ∇_b X - ∇_b ∇_a X in terms of curvature and torsion. */
const lp_expr *lp_commutator(lp_job *job, lp_factor factor);
/* The same for the derivatives in the slots `inner` and `inner + 1`, under the operators outside.
 */
const lp_expr *lp_commutator_at(lp_job *job, lp_factor factor, unsigned inner);

#endif
