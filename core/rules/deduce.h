/* What follows from rules. Private to this folder; all results are temporaries.
 *
 * An equation is held as an lp_rule whose left side may be any sum. */
#ifndef LP_RULES_DEDUCE_H
#define LP_RULES_DEDUCE_H

#include "rules/replacer.h"

/* deduce.c */

typedef enum lp_deduction {
  LP_NOTHING_NEW,
  LP_NEW_RULE,
  LP_CONTRADICTION /* what is left holds no field */
} lp_deduction;

/* Reduces both sides by the `known` rules, and solves what is left for the term with the highest
 * derivative, from the left side if that has one. */
lp_deduction lp_deduce(lp_job *job, lp_rule *equation, lp_replacer *known);

/* consequences.c. Both give equations. */

/* Those that come from the automatic traces of curvature on the left side: a rule
 * on the Riemann tensor gives one on the Ricci tensor. */
lp_rules lp_traces_of(lp_job *job, lp_rule rule);
/* If the rule gives the gradient of a scalar, that its right side has no curl. */
lp_rules lp_curl_of(lp_job *job, lp_rule rule);

/* derivatives.c */

/* Whether the left side is a product, a power or a function, which a derivative breaks up. */
bool lp_needs_derivatives(const lp_job *job, lp_rule rule);
/* The rules that come from differentiating those of the `known`, as often
 * and by such derivatives as `x` calls for: v^a v_a = -1 gives v^a CD_b v_a = 0. */
lp_rules lp_derivatives_for(lp_job *job, const lp_expr *x, lp_replacer *known);

/* conjugates.c. The rules, and their conjugates wherever no rule matches those. */
lp_rules lp_with_conjugates(lp_job *job, lp_rules rules);

#endif
