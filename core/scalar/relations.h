/* Linear relations among sums of terms, over all constant scalars. To the elimination of linear/,
 * √2, I and Log(m) are factors like any field; here they belong to the coefficients. */
#ifndef LP_SCALAR_RELATIONS_H
#define LP_SCALAR_RELATIONS_H

#include "term/expr.h"

/* A vector is a list of simplified expressions, its parts, and is given term by term. */
typedef struct lp_vector_term {
  size_t vector, part;
  const lp_record *record; /* its own coefficient is not read */
  unsigned free_count;
  lp_coef coef;
} lp_vector_term;

/* Whether some factor of `x` is a constant. */
bool lp_has_constant_factor(const lp_job *job, const lp_expr *x);

/* For each vector, NULL if it is independent of the earlier ones. Otherwise the multiples of those
 * that add up to it, of which the dependent ones have zero. NULL on failure. */
const lp_expr ***lp_relations_among(lp_job *job, const lp_vector_term *terms, size_t term_count,
                                    size_t vector_count);

#endif
