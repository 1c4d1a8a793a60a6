/* Terms such as x/(1 + x), 1/(1 + x) and 1 are different, but not independent. */
#ifndef LP_IDENTITIES_DENOMINATORS_H
#define LP_IDENTITIES_DENOMINATORS_H

#include "term/expr.h"

/* Multiplies all of `list` by one scalar, so that no sum is left in a denominator, and multiplies
 * out the whole part of each power of a sum. */
void lp_clear_denominators(lp_job *job, const lp_expr **list, size_t count);

#endif
