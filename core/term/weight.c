#include "term/weight.h"

lp_coef lp_head_weight_on(lp_job *job, const lp_head *head, unsigned manifold) {
  uint64_t bit = (uint64_t)1 << manifold;
  if (!(head->traits & LP_HAS_WEIGHT) || !(head->manifolds & bit))
    return lp_small(0);
  if (head->manifolds == bit)
    return head->weight;
  if (head->operand)
    return lp_coef_mul(job, lp_head_weight_on(job, head->operand, manifold), head->exponent);
  return head->kind == LP_HEAD_BRACKETS ? lp_weight_on(job, head->arguments[0], manifold)
                                        : lp_small(0);
}

lp_coef lp_term_weight_on(lp_job *job, const lp_term *term, unsigned manifold) {
  lp_coef weight = lp_small(0);
  for (unsigned f = 0; f < term->size.factors; f++)
    weight = lp_coef_add(job, weight, lp_head_weight_on(job, term->heads[f], manifold));
  return weight;
}

static bool has_weights(const lp_job *job, const lp_expr *x) {
  return !lp_failed(job) && x && x->count && (x->traits & LP_HAS_WEIGHT);
}

lp_coef lp_weight_on(lp_job *job, const lp_expr *x, unsigned manifold) {
  if (!has_weights(job, x) || !lp_tick(job))
    return lp_small(0);
  lp_term term;
  lp_first_term(job, &term, x);
  return lp_term_weight_on(job, &term, manifold);
}

uint64_t lp_weights_differ(lp_job *job, const lp_expr *x, const lp_expr *y) {
  uint64_t differing = 0;
  if (has_weights(job, x) || has_weights(job, y))
    for (unsigned m = 0; m < job->session->bundle_count; m++)
      differing |= (uint64_t)!lp_coef_equal(lp_weight_on(job, x, m), lp_weight_on(job, y, m)) << m;
  return differing;
}

const lp_expr *lp_of_one_weight(lp_job *job, const lp_expr *x) {
  lp_term term;
  for (unsigned m = 0; has_weights(job, x) && m < job->session->bundle_count; m++) {
    lp_coef weight = lp_weight_on(job, x, m);
    lp_mark mark = lp_job_mark(job);
    for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
      lp_term_unpack(job, &term, at.record, x->free_count);
      if (!lp_coef_equal(weight, lp_term_weight_on(job, &term, m)))
        lp_fail(job, LP_INVALID,
                "the result would add densities of different weights, since a rule leaves the "
                "weights of the other tensors as they are");
      lp_job_rewind(job, mark);
    }
  }
  return lp_failed(job) ? NULL : x;
}
