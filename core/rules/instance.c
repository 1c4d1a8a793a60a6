/* The right side of a rule, with the labels and indices of a match filled in. */
#include "calculus/calculus.h"
#include "calculus/rewrite.h"
#include "rules/match.h"

static int32_t value_of_label(const lp_wildcards *bound, int32_t label) {
  int32_t shift = lp_is_wildcard(label) ? lp_wildcard_shift(label) : 0;
  for (unsigned i = 0; i < bound->count; i++)
    if (bound->names[i] == label - shift)
      return bound->values[i] + (bound->values[i] < INT32_MAX - shift ? shift : 0);
  return label;
}

static const lp_expr *fill_labels(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind != LP_HEAD_TENSOR)
    return lp_rewrite_inside(job, self, factor);
  int32_t labels[LP_MAX_LABELS];
  for (unsigned i = 0; i < head->number_count; i++)
    labels[i] = value_of_label(self->data, head->numbers[i]);
  return lp_tensor_expr(job, head->tensor, labels, factor.indices);
}

static const lp_expr *with_labels(lp_job *job, const lp_expr *x, const lp_wildcards *bound) {
  lp_rewriter filler = {.traits = LP_HAS_WILDCARD, .replace = fill_labels, .data = (void *)bound};
  return lp_rewrite(job, &filler, x);
}

const lp_expr *lp_instance(lp_job *job, const lp_expr *rhs, const lp_match *match) {
  if (!(rhs = with_labels(job, lp_refresh(job, rhs), &match->wildcards)))
    return NULL;
  bool moves = false;
  for (unsigned i = 0; i < rhs->free_count; i++)
    moves |= match->indices[i].up != rhs->free[i].up;
  const lp_expr *instance =
      lp_scale(job, lp_place_free(job, rhs, match->indices), lp_small(match->sign));
  return moves ? lp_to_form(job, instance, LP_CONTRACTED) : instance;
}
