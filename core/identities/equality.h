/* The tests of IsZero and of `==`. Beyond the canonical form they know the assumptions, and that
 * derivatives along different manifolds commute. Both take stand-ins. */
#ifndef LP_IDENTITIES_EQUALITY_H
#define LP_IDENTITIES_EQUALITY_H

#include "term/expr.h"

bool lp_is_known_zero(lp_job *job, const lp_expr *x);
bool lp_are_known_equal(lp_job *job, const lp_expr *x, const lp_expr *y);

#endif
