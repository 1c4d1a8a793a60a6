/* The total derivatives that assumptions disguise. Under ∇_a v^a = ψ, the term ψ φ is part of the
 * divergence of φ v^a, though it shows no derivative to take off.
 *
 * So each assumption on a derivative is read backwards: where a term holds part of its right side,
 * the left side is put in, and the divergences of that are related. */
#ifndef LP_IDENTITIES_CURRENTS_H
#define LP_IDENTITIES_CURRENTS_H

#include "identities/relations.h"

typedef struct lp_currents lp_currents;

/* A temporary, or NULL if no assumption disguises any. */
const lp_currents *lp_assumed_currents(lp_job *job, bool in_traces);

/* The caller applies the assumptions to these relations. The search never ends by itself: the
 * caller must stop at some lp_term_size. */
void lp_relate_by_currents(lp_relations *relations, const lp_term *term,
                           const lp_currents *currents);

#endif
