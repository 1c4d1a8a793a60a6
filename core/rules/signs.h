/* Rules must keep the signs that results rest on; see scalar/sign.h. */
#ifndef LP_RULES_SIGNS_H
#define LP_RULES_SIGNS_H

#include "rules/rule.h"

/* Fails if the rules give something the wrong sign. Otherwise the job relies on the signs of what
 * they put in its place. */
void lp_check_signs(lp_job *job, lp_rules rules);

#endif
