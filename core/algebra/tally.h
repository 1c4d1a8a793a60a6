/* A sum that is not yet added up, so that `s = s + t` in a loop takes linear time.
 *
 * A tally is a chain of small addends that ends in one large expression. It is added up when its
 * value is needed, or when the addends outweigh the rest. For the command's own thread only. */
#ifndef LP_ALGEBRA_TALLY_H
#define LP_ALGEBRA_TALLY_H

#include "term/expr.h"

typedef struct lp_tally lp_tally;

/* Either an expression or a tally. Whoever holds one owns a reference. A zeroed one is empty. */
typedef struct lp_lazy_sum {
  const lp_expr *expr;
  lp_tally *tally;
} lp_lazy_sum;

/* x + sign y, as a new reference; empty on failure. Unlike terms are refused at once. The operands
 * keep their values, but may be added up in place. */
lp_lazy_sum lp_lazy_sum_add(lp_job *job, lp_lazy_sum *x, lp_lazy_sum *y, int sign);
/* Adds it up in place, if that is still to do. The result belongs to `value`. */
const lp_expr *lp_lazy_sum_expr(lp_job *job, lp_lazy_sum *value);
/* Counts the terms of a tally, which stays as it is. In a loop of `s = s + t` each count takes
 * about the time of one addition. False if the sum must be added up instead. */
bool lp_count_tally(lp_job *job, lp_tally *tally, size_t *count);
void lp_lazy_sum_release(lp_lazy_sum *value);

#endif
