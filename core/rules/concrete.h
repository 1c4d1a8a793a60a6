/* Rules on concrete values. A rule that holds a coordinate is an identity in it, so it may be
 * differentiated; and a rule for a sine bears on the cosine, in which the normal form hides it. */
#ifndef LP_RULES_CONCRETE_H
#define LP_RULES_CONCRETE_H

#include "rules/rule.h"

/* What the call `head` equals if the call `known` equals `value` at all coordinates. NULL unless it
 * is a derivative of that which the identity bears on. Fails if the identity cannot give it. */
const lp_expr *lp_value_by_identity(lp_job *job, const lp_head *head, const lp_head *known,
                                    const lp_expr *value);

/* The rules, and after them what Sin^2 + Cos^2 = 1 makes of those on one of the two. */
lp_rules lp_with_cofunctions(lp_job *job, lp_rules rules);

#endif
