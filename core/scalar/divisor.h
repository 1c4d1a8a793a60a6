/* A scalar can be zero without looking so, as sin² + cos² − 1 is, or negative, as 1 − √2 is. The
 * arithmetic of algebra/ sees only what is plain, so a divisor, a radicand or an argument that
 * comes from a user or from a rule goes through these. */
#ifndef LP_SCALAR_DIVISOR_H
#define LP_SCALAR_DIVISOR_H

#include "term/expr.h"

/* An expression equal to `x`, which is a plain zero if its terms cancel. It fails if it cannot
 * tell whether they do. */
const lp_expr *lp_as_divisor(lp_job *job, const lp_expr *x);
/* The failure of that test. Returns NULL. */
void *lp_refuse_divisor(lp_job *job);

/* A scalar of constants alone stays as it was written, unless a sign that the session knows bears
 * on it. Then this gives its normal form. Anything else comes back as it is. */
const lp_expr *lp_with_known_signs(lp_job *job, const lp_expr *x);

/* lp_div, lp_general_power and lp_function_expr, with those tests and with known signs applied. */
const lp_expr *lp_checked_div(lp_job *job, const lp_expr *x, const lp_expr *y);
const lp_expr *lp_checked_power(lp_job *job, const lp_expr *x, const lp_expr *exponent);
const lp_expr *lp_checked_call(lp_job *job, const lp_function *function, const int32_t *orders,
                               const lp_expr *const *arguments, unsigned count);

#endif
