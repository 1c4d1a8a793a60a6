/* A family is all the contractions of some factors, with Ricci tensors counted as Riemann's.
 *
 * Its terms have a great many relations in a numeric dimension, nearly all of which follow from
 * the others. But identities/invariants.h tells how many terms are independent. So relations are
 * drawn at random, and those that are new are kept, until just that many terms are left. Chance
 * decides only how long this takes: the relations are exact, and the count proves them complete. */
#ifndef LP_IDENTITIES_FAMILY_H
#define LP_IDENTITIES_FAMILY_H

#include "identities/relations.h"

typedef struct lp_family {
  const lp_record **basis; /* the cheapest terms that span it, up to terms with more curvature */
  size_t basis_count;
  const lp_expr **relations; /* those of the dimension that, with the curvature's, imply all */
  size_t relation_count, relation_capacity;
} lp_family;

/* The bundle on which the heads of `factors` have characters, or NULL if they make no family that
 * can be solved. */
const lp_bundle *lp_bundle_of_family(const lp_job *job, const lp_term *factors,
                                     const lp_index *free);

/* For the heads of `factors`, which stand beside their equals; its slots are not read. The result
 * is a temporary. NULL without a failure if the count was not reached. */
const lp_family *lp_solve_family(lp_job *job, const lp_term *factors, const lp_index *free,
                                 const lp_bundle *bundle);

/* Remembers the relations of the families that a reduction has met. Unless `largest` is 0, those
 * with more independent terms than that are given no relations. A temporary. */
struct lp_families *lp_families_new(lp_job *job, size_t largest);

/* Hands over the dimension's relations for the whole family of a term, once. Returns false if
 * they must be found from each term instead. */
bool lp_relate_by_family(lp_relations *self, const lp_term *term);

#endif
