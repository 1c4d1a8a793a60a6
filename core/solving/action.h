/* Lagrangians that are values, such as the reduced action of an ansatz. Their fields are the
 * unknown functions of coordinates, and no volume element is supplied. */
#ifndef LP_SOLVING_ACTION_H
#define LP_SOLVING_ACTION_H

#include "algebra/algebra.h"

/* Whether `x` is an unknown function of different coordinates, with no derivative. */
bool lp_is_unknown_field(lp_job *job, const lp_expr *x);
/* The Euler-Lagrange expression of such a field. */
const lp_expr *lp_vary_value(lp_job *job, const lp_expr *lagrangian, const lp_expr *field);

/* An equivalent Lagrangian with lower derivatives, which is zero for a total derivative. */
const lp_expr *lp_value_by_parts(lp_job *job, const lp_expr *lagrangian);
/* Whether it is locally a divergence, in the coordinates that its fields depend on. */
bool lp_value_is_total_derivative(lp_job *job, const lp_expr *lagrangian);

#endif
