/* ScalarBasis: the independent scalars that some tensors and their derivatives make. */
#ifndef LP_IDENTITIES_BASIS_H
#define LP_IDENTITIES_BASIS_H

#include "term/expr.h"

enum { LP_NOT_FIXED = -1 };

typedef struct lp_ingredient {
  const lp_head *head; /* a tensor with no operators */
  int degree;          /* how often it stands, or LP_NOT_FIXED */
} lp_ingredient;

typedef struct lp_basis_request {
  const lp_ingredient *ingredients;
  size_t count;
  int derivatives; /* in all, with two for a curvature; LP_NOT_FIXED for none besides those */
  bool by_parts;
} lp_basis_request;

/* Single terms, cheapest first. They span the scalars up to terms with more curvature tensors, and
 * so without that proviso if the Riemann tensor may stand any number of times. A temporary. */
const lp_expr **lp_scalar_basis(lp_job *job, lp_basis_request request, size_t *count);

#endif
