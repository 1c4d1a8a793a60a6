/* A sum can be zero without looking so, as sin² + cos² − 1 is. lp_div and lp_general_power refuse
 * only a plain zero, so a divisor that comes from a user is tested first. */
#ifndef LP_SCALAR_DIVISOR_H
#define LP_SCALAR_DIVISOR_H

#include "term/expr.h"

/* An expression equal to `x`, which is a plain zero if its terms cancel. */
const lp_expr *lp_as_divisor(lp_job *job, const lp_expr *x);
/* lp_general_power, with that test on the base if the exponent is a number that is not positive. */
const lp_expr *lp_checked_power(lp_job *job, const lp_expr *x, const lp_expr *exponent);

#endif
