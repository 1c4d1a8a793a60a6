/* The ways in which a term is a multiple of a leading term of a sum.
 *
 * A rule stops at its first match, but a linear system needs them all. Signs do not matter, since
 * the caller only multiplies something else by the cofactor. Ricci tensors count as Riemann's. */
#ifndef LP_IDENTITIES_OCCURRENCES_H
#define LP_IDENTITIES_OCCURRENCES_H

#include "term/expr.h"

/* A simplified sum, and the terms of it that are looked for. Of those that the caller's measure
 * puts highest, they are the heaviest, with the most scalar factors: to put the rest of the sum in
 * the place of one cannot then go on for ever. */
typedef struct lp_sought {
  const lp_expr *sum;
  const lp_record **terms;
  size_t count;
  unsigned heaviness; /* of each of them */
} lp_sought;

/* A temporary. */
lp_sought lp_leading_terms(lp_job *job, const lp_expr *sum, unsigned (*measure)(const lp_term *));

/* The sum's free index number i has the label `labels[i]`. */
typedef void lp_cofactor_visitor(void *data, lp_term *cofactor, const uint16_t *labels);

void lp_for_occurrences(lp_job *job, const lp_term *term, lp_sought sought,
                        lp_cofactor_visitor *visit, void *data);

#endif
