/* ReplaceAll and ReplaceRepeated, which first give the rules their traces. */
#include "rules/deduce.h"
#include "rules/signs.h"
#include "scalar/typed.h"
#include "scalar/value.h"
#include "term/spread.h"

/* Whether `rule` matches its own right side, or what `passes` of the `others` make of that. */
static bool comes_back(lp_job *job, lp_rule rule, lp_replacer *others, size_t passes) {
  lp_replacer *alone = lp_replacer_new(job, (lp_rules){&rule, 1});
  const lp_expr *x = rule.rhs;
  for (size_t pass = 0; !lp_matches(job, alone, x); pass++) {
    const lp_expr *next = pass < passes ? lp_replace_once(job, others, x) : x;
    if (!next || next == x)
      return false;
    x = next;
  }
  return true;
}

/* A trace never overrides a rule that was given, nor makes the rules loop. */
static lp_replacer *replacer_with_traces(lp_job *job, lp_rules rules, const lp_expr *x,
                                         bool is_repeated) {
  enum { PASSES_TO_FOLLOW = 4 };
  rules = lp_with_needed_conjugates(job, rules, x, is_repeated);
  lp_replacer *replacer = lp_replacer_new(job, rules);
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    lp_rules traces = lp_traces_of(job, rules.items[i]);
    for (size_t t = 0; t < traces.count; t++) {
      if (lp_matches(job, replacer, traces.items[t].lhs))
        continue;
      lp_rule trace = lp_make_rule(job, traces.items[t].lhs, traces.items[t].rhs);
      if (lp_failed(job) || comes_back(job, trace, replacer, is_repeated ? PASSES_TO_FOLLOW : 0))
        continue;
      lp_append_rule(job, &rules, trace);
      replacer = lp_replacer_new(job, rules);
    }
  }
  return replacer;
}

/* Values for constants and coordinates can be put into the formula that `x` was typed as. */
static const lp_expr *with_recipe(lp_job *job, const lp_expr *result, const lp_expr *x,
                                  lp_rules rules) {
  const lp_expr **operands =
      result && x->recipe ? lp_scratch(job, 2 * rules.count + 1, sizeof(lp_expr *)) : NULL;
  if (!operands)
    return result;
  operands[0] = x;
  for (size_t i = 0; i < rules.count; i++) {
    if (!lp_is_variable(job, rules.items[i].lhs))
      return result;
    operands[2 * i + 1] = rules.items[i].lhs;
    operands[2 * i + 2] = rules.items[i].rhs;
  }
  return lp_with_recipe(job, result, LP_TYPED_SUBSTITUTION, operands, 2 * rules.count + 1);
}

const lp_expr *lp_replace_all(lp_job *job, const lp_expr *x, lp_rules rules) {
  lp_mark mark = lp_job_mark(job);
  lp_check_signs(job, rules);
  lp_replacer *replacer = replacer_with_traces(job, rules, x, false);
  lp_check_metrics(job, replacer, x);
  const lp_expr *result = lp_replace_once(job, replacer, x);
  return lp_keep(job, mark, with_recipe(job, result, x, rules));
}

static const lp_expr *replace_part(lp_job *job, const lp_expr *part, void *replacer) {
  return lp_replace_fully(job, replacer, part);
}

const lp_expr *lp_replace_repeated(lp_job *job, const lp_expr *x, lp_rules rules) {
  lp_mark mark = lp_job_mark(job);
  lp_check_signs_repeatedly(job, rules);
  lp_linear_map map = {replace_part, replacer_with_traces(job, rules, x, true), x};
  return lp_keep(job, mark,
                 x && x->spread ? lp_map_until_settled(job, x, &map) : lp_map(job, x, map));
}
