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

/* All the terms that the measure puts highest, or for NULL all that hold a field. To put the rest
 * in the place of those can go on for ever, but not below a bound on lp_term_size. There are none
 * if the sum has a root or a denominator, whose powers that does not bound. */
lp_sought lp_all_terms(lp_job *job, const lp_expr *sum, unsigned (*measure)(const lp_term *));
/* Its heaviness, plus its scalar factors and the operators that have no index. */
unsigned lp_term_size(const lp_term *term);
/* Whether it has no function, root or denominator, but for a metric's determinant. */
bool lp_is_monomial(const lp_term *term);

/* The nameless indices of an assumption could clash with those of the running command. */
const lp_expr *lp_with_fresh_indices(lp_job *job, const lp_expr *x);
/* The metric or delta that contracts two free indices, or NULL if there is none. */
const lp_expr *lp_link_of(lp_job *job, lp_index first, lp_index second);

/* The sum's free index number i has the label `labels[i]`. */
typedef void lp_cofactor_visitor(void *data, lp_term *cofactor, const uint16_t *labels);

void lp_for_occurrences(lp_job *job, const lp_term *term, lp_sought sought,
                        lp_cofactor_visitor *visit, void *data);

#endif
