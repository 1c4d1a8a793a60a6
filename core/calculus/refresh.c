/* Brings an expression up to date with later definitions, by building its factors again. */
#include "calculus/calculus.h"
#include "calculus/rewrite.h"

static const lp_expr *rebuild(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_TENSOR)
    return lp_tensor_expr(job, head->tensor, head->numbers, factor.indices);
  return lp_rewrite_inside(job, self, factor);
}

const lp_expr *lp_refresh(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  const lp_session *session = job->session;
  if (x->epoch == session->epoch)
    return x;
  lp_traits traits =
      LP_HAS_WRAPPED_PERTURBATION | (session->has_truncation ? LP_HAS(LP_PERTURBATION) : 0);
  /* As written, it may just happen to hold no metric: that is no reason to contract new ones. */
  lp_form form = x->form & LP_CANONICAL ? x->form : LP_AS_WRITTEN;
  x = lp_rewrite(job, &(lp_rewriter){.traits = traits, .form = form, .replace = rebuild}, x);
  if (job->status == LP_INVALID)
    lp_explain_failure(job, "the expression has no value after TruncatePerturbation");
  return x;
}
