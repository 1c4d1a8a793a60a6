/* Reduces expressions by the relations among their terms, one grade at a time from the highest.
 *
 * At each grade, the terms are closed under the leading parts of their relations, and those are
 * solved. Only the tails that the solution uses ever reach a lower grade. Nothing is lost by that:
 * where leading parts cancel, their tails are a sum of relations of lower grade, because the
 * Bianchi identities are the only conditions on commutators. Assumptions have conditions of their
 * own, which identities/conditions.h derives beforehand. */
#ifndef LP_IDENTITIES_SYSTEM_H
#define LP_IDENTITIES_SYSTEM_H

#include "calculus/memo.h"

/* Which relations are used beyond those of curvature and the assumptions. */
typedef struct lp_reduction {
  bool in_traces; /* see identities/background.h */
  bool by_dimension, by_parts;
  const struct lp_conditions *conditions; /* or NULL */
  /* What an enclosing reduction remembers, or NULL. */
  struct lp_families *families;
  lp_memo *of_factors;
} lp_reduction;

bool lp_has_numeric_dimension(const lp_session *session);

/* Replaces each of `list` by its normal form; after a failure the list is of no use. They are on
 * the background, and those that are not zero have the same free indices. */
void lp_reduce(lp_job *job, const lp_expr **list, size_t count, lp_reduction reduction);

/* The relations of the first system that would reduce `x`, as a temporary list; or only those of
 * them that hold a term of `x`. */
const lp_expr **lp_relations_near(lp_job *job, const lp_expr *x, lp_reduction reduction,
                                  bool takes_one_step, size_t *count);

#endif
