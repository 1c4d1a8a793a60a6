/* A rule for something complex says what becomes of its conjugate too. */
#include "rules/deduce.h"
#include "scalar/complex.h"

lp_rules lp_with_conjugates(lp_job *job, lp_rules rules) {
  lp_rules all = rules;
  lp_replacer *given = NULL;
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    lp_rule rule = rules.items[i];
    if (!lp_holds_complex(job, rule.lhs))
      continue;
    given = given ? given : lp_replacer_new(job, rules);
    const lp_expr *lhs = lp_conjugate(job, rule.lhs);
    if (lhs && lhs->count == 1 && !lp_matches(job, given, lhs))
      lp_append_rule(job, &all, lp_make_rule(job, lhs, lp_conjugate(job, rule.rhs)));
  }
  return all;
}
