/* SeparateMetric: the reverse of contracting metrics. */
#include "calculus/calculus.h"
#include "calculus/rewrite.h"

lp_separated lp_separate_slots(lp_job *job, lp_factor factor, unsigned first,
                               const char *positions) {
  const lp_head *head = factor.head;
  lp_index *indices = lp_scratch(job, head->rank, sizeof *indices);
  if (!indices)
    return (lp_separated){factor, NULL};
  const lp_expr *metrics = lp_constant(job, lp_small(1));
  for (unsigned i = 0; i < head->rank; i++) {
    lp_index given = indices[i] = factor.indices[i];
    if (i < first || (positions && !*positions))
      continue;
    bool up = positions ? *positions++ == 'u' : head->slots[i].natural_up;
    if (given.up != up) {
      indices[i] = lp_fresh_index(job, given.bundle, up);
      metrics = lp_mul(job, metrics, lp_metric(job, given, lp_opposite(indices[i])));
    }
  }
  return (lp_separated){{head, indices}, metrics};
}

/* The arguments of functions and powers are always held contracted, and stay so. */
static const lp_expr *separate(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (!head->tensor || lp_head_is_metric_or_delta(head))
    return lp_factor_expr(job, factor);
  lp_separated natural =
      lp_separate_slots(job, factor, head->operand ? head->operand->rank : 0, NULL);
  return lp_mul(job, natural.metrics, lp_rewrite_inside(job, self, natural.factor));
}

const lp_expr *lp_separate_metric(lp_job *job, const lp_expr *x) {
  return lp_rewrite(job, &(lp_rewriter){.traits = LP_HAS_TENSOR, .replace = separate}, x);
}
