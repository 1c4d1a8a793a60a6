/* Complex conjugation, of any expression. Symbols are real unless they were defined as complex, and
 * so is a root, a logarithm or an inverse sine of something real. The job relies on that; see
 * scalar/sign.h. */
#ifndef LP_SCALAR_COMPLEX_H
#define LP_SCALAR_COMPLEX_H

#include "term/expr.h"

const lp_expr *lp_conjugate(lp_job *job, const lp_expr *x);
const lp_expr *lp_real_part(lp_job *job, const lp_expr *x);
const lp_expr *lp_imaginary_part(lp_job *job, const lp_expr *x);
/* An equal expression, with I taken out of exponentials, sines, cosines and denominators, and out
 * of the roots and logarithms of concrete scalars. */
const lp_expr *lp_expand_complex(lp_job *job, const lp_expr *x);
/* Sqrt(x Conjugate(x)), for a scalar. */
const lp_expr *lp_modulus(lp_job *job, const lp_expr *x);

/* Whether the exponent is a fraction with an odd denominator. */
bool lp_is_odd_root(lp_job *job, lp_coef exponent);
/* Fails, since (-8)^(1/3) is -2 to some and 1 + Sqrt(-3) to others. Returns NULL. */
void *lp_refuse_odd_root(lp_job *job);

#endif
