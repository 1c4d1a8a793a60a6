/* Rules must keep the signs that results rest on; see scalar/sign.h. */
#ifndef LP_RULES_SIGNS_H
#define LP_RULES_SIGNS_H

#include "rules/rule.h"

/* Fails if the rules give something the wrong sign, or a complex value where it was taken to be
 * real. Otherwise the job relies on the same for what they put in its place. */
void lp_check_signs(lp_job *job, lp_rules rules);
/* The same for rules that also apply to what they put in. */
void lp_check_signs_repeatedly(lp_job *job, lp_rules rules);

/* lp_with_conjugates. The job relies on what they took only if they can apply to `x`, so that a
 * mode may still get a complex frequency in an equation that does not hold its conjugate. */
lp_rules lp_with_needed_conjugates(lp_job *job, lp_rules rules, const lp_expr *x, bool is_repeated);

#endif
