/* The integrability conditions of the assumptions: sums that vanish by them, though no rule
 * matches. From ∇_a v_b = 0 follows R_abcd v^d = 0, and from G_ab = T_ab, that T_ab is conserved.
 *
 * Each assumption is differentiated once, and every relation near the result is brought to its
 * normal form. What is left of it is a condition. The conditions go through the same once more.
 *
 * An assumed identity is no rule at all, and is itself the first of its conditions. */
#ifndef LP_IDENTITIES_CONDITIONS_H
#define LP_IDENTITIES_CONDITIONS_H

#include "identities/relations.h"

typedef struct lp_conditions lp_conditions;

/* Those that are light enough to bear on `list`, and their derivatives. A temporary, or NULL if
 * there are none. `by_parts` adds the relations of identities/currents.h. */
const lp_conditions *lp_conditions_for(lp_job *job, const lp_expr *const *list, size_t count,
                                       bool in_traces, bool by_parts);

/* Whether they are for integration by parts, and an assumption replaces a derivative by something
 * that may have a higher grade. `conditions` may be NULL. */
bool lp_may_lift_tails(const lp_conditions *conditions);

void lp_relate_by_conditions(lp_relations *relations, const lp_term *term,
                             const lp_conditions *conditions);

#endif
