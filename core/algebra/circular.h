/* The special values and derivatives of sines, cosines and their inverses. Private to this folder.
 * Each takes a simplified argument. */
#ifndef LP_ALGEBRA_CIRCULAR_H
#define LP_ALGEBRA_CIRCULAR_H

#include "term/expr.h"

/* Sin(x + quarters π/2). */
const lp_expr *lp_sine(lp_job *job, const lp_expr *x, unsigned quarters);
/* The derivative of this order of ArcSin, ArcCos or ArcTan. */
const lp_expr *lp_inverse_function(lp_job *job, lp_builtin builtin, const lp_expr *x,
                                   unsigned order);

/* function.c */
/* The call just as it is. */
const lp_expr *lp_plain_call(lp_job *job, lp_builtin builtin, const lp_expr *x);
/* Of the term that is printed first. */
int lp_leading_sign(lp_job *job, const lp_expr *x);

#endif
