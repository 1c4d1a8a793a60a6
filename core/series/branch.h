/* The places where Taylor's formula fails although the function has a value. */
#ifndef LP_SERIES_BRANCH_H
#define LP_SERIES_BRANCH_H

#include "scalar/sign.h"

/* Whether the function is ArcSin or ArcCos. */
bool lp_is_inverse_sine(const lp_function *function);
/* Whether it is one of those, and its argument may be 1 or -1. */
bool lp_is_branch_point(lp_job *job, const lp_function *function, const lp_expr *argument);

/* Whether `x` is on the negative axis, where a root or a logarithm jumps. A real `x` of unknown
 * sign is taken to be positive, and the job relies on that. */
bool lp_is_on_cut(lp_job *job, const lp_expr *x, lp_grounds grounds);
/* Im(x), or NULL if that vanishes. */
const lp_expr *lp_height_of(lp_job *job, const lp_expr *x);

#endif
