/* Applies rules until nothing changes. A loop may double an expression in every pass, so it is
 * found from the rules themselves, long before the limit on passes. */
#include "rules/replacer.h"

enum { TRUSTED_PASSES = 3, PASSES_TO_A_SWING = 8, MOST_PASSES = 1000 };

/* Whether the right side of rule `from` leads to a use of rule `goal`. `probe` has the same rules.
 */
static bool leads_to(lp_job *job, lp_replacer *probe, size_t from, size_t goal, bool *is_seen) {
  lp_mark mark = lp_job_mark(job);
  lp_rule rule = probe->rules[from].rule;
  is_seen[from] = true;
  if (!lp_equal(job, rule.lhs, rule.rhs))
    lp_replace_once(job, probe, rule.rhs);
  else
    probe->pass++;
  bool *is_used = lp_scratch(job, probe->count, sizeof *is_used);
  for (size_t i = 0; is_used && i < probe->count; i++)
    is_used[i] = probe->rules[i].last_pass == probe->pass;
  bool found = is_used && is_used[goal];
  for (size_t i = 0; is_used && !found && i < probe->count; i++)
    found = is_used[i] && !is_seen[i] && leads_to(job, probe, i, goal, is_seen);
  lp_job_rewind(job, mark);
  return found;
}

/* Fails if a rule that the last pass used brings back its own left side. */
static void refuse_loops(lp_job *job, lp_replacer *self) {
  lp_replacer probe = *self;
  probe.rewriter.data = &probe;
  probe.rules = lp_scratch(job, self->count, sizeof *probe.rules);
  bool *is_seen = lp_scratch(job, self->count, sizeof *is_seen);
  if (lp_failed(job))
    return;
  memcpy(probe.rules, self->rules, self->count * sizeof *probe.rules);
  lp_list_rules(job, &probe);
  for (size_t i = 0; i < self->count; i++) {
    if (self->rules[i].last_pass != self->pass)
      continue;
    memset(is_seen, 0, self->count * sizeof *is_seen);
    if (!leads_to(job, &probe, i, i, is_seen))
      continue;
    self->has_looped = true;
    lp_fail(job, LP_INVALID, "the rules loop: the left side of number %zu keeps coming back",
            i + 1);
  }
}

/* Derivatives commute to meet an assumption, so one that does not loop may still swing between two
 * forms: ∇_a X^ab → -∇_a X^ba does on ∇_b ∇_a X^ab. Both equal their mean, which stays. */
static const lp_expr *steadied(lp_job *job, lp_replacer *self, const lp_expr *x) {
  const lp_expr *other = lp_to_form(job, lp_replace_once(job, self, x), LP_SIMPLIFIED);
  return lp_equal(job, lp_replace_once(job, self, other), x)
             ? lp_scale(job, lp_add(job, x, other), lp_coef_fraction(job, 1, 2))
             : x;
}

const lp_expr *lp_replace_fully(lp_job *job, lp_replacer *self, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  const lp_expr *result = x;
  uint64_t used_before = self ? self->used_fields : 0;
  for (unsigned pass = 1; !lp_failed(job); pass++) {
    const lp_expr *next = lp_replace_once(job, self, result);
    if (!next || !self->has_changed)
      break;
    next = lp_to_form(job, next, LP_SIMPLIFIED);
    bool is_settled = lp_equal(job, result, next);
    result = lp_keep(job, mark, next);
    if (is_settled && pass == 1) /* what matched would have cancelled anyway */
      self->used_fields = used_before;
    if (is_settled)
      break;
    if (pass > TRUSTED_PASSES)
      refuse_loops(job, self);
    if (self->on_background && pass % PASSES_TO_A_SWING == 0)
      result = steadied(job, self, result);
    if (pass == MOST_PASSES)
      lp_fail(job, LP_INVALID, "the rules loop: they still match after %d passes", MOST_PASSES);
  }
  return lp_keep(job, mark, result);
}
