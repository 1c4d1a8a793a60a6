/* Verify: compares two expressions by exact evaluation on random fields. See docs/verify.md. */
#ifndef LP_VERIFY_VERIFY_H
#define LP_VERIFY_VERIFY_H

#include "term/expr.h"

/* Whether the two have the same value for all fields. Fails where it cannot decide. */
bool lp_verify(lp_job *job, const lp_expr *x, const lp_expr *y);
/* The same on all ranks of a cluster together. Each evaluates its `shares` of the two sides. The
 * `samples` are the same on all, and have a term for each set of heads and kind of coefficient. */
bool lp_verify_shares(lp_job *job, const lp_expr *const samples[2], const lp_expr *const shares[2]);

#endif
