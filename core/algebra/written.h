/* The indices that a chain of products has contracted, as in v(a) * A(-a) * w(b).
 *
 * A dummy has no name, so an expression cannot tell that `a` is taken. But in v(a) * A(-a) * w(a)
 * the order of the factors would decide which two are contracted. So whoever multiplies what a user
 * has written keeps the names beside the product, and such a chain is refused. */
#ifndef LP_ALGEBRA_WRITTEN_H
#define LP_ALGEBRA_WRITTEN_H

#include "term/expr.h"

typedef struct lp_written {
  const lp_expr *expr;        /* it may be a stand-in */
  const uint32_t *contracted; /* the ids of the indices */
  uint32_t contracted_count;
} lp_written;

static inline size_t lp_most_contracted(const lp_written *x, const lp_written *y) {
  return (size_t)x->contracted_count + y->contracted_count + x->expr->free_count;
}

/* Lists the indices that are contracted in x * y, and returns their number. `ids` must have room
 * for lp_most_contracted. Fails if an index stands more than twice. */
uint32_t lp_list_contracted(lp_job *job, uint32_t *ids, const lp_written *x, const lp_written *y);

#endif
