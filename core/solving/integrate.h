/* Integrals of rational functions, and of polynomials in sines, cosines and exponentials of linear
 * arguments. The derivative of an expression in unknown functions is recognised too. */
#ifndef LP_SOLVING_INTEGRATE_H
#define LP_SOLVING_INTEGRATE_H

#include "series/scalars.h"

const lp_expr *lp_antiderivative(lp_job *job, const lp_expr *x, const lp_variable *variable);
/* Fails unless it is known that no pole lies in the range, and that the integral converges. */
const lp_expr *lp_definite_integral(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                    lp_place from, lp_place to);

#endif
