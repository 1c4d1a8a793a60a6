/* Brings an expression up to date with later definitions, by building its factors again. */
#include "calculus/calculus.h"
#include "calculus/rewrite.h"

static const lp_expr *rebuild(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_TENSOR)
    return lp_tensor_expr(job, head->tensor, head->numbers, factor.indices);
  return lp_rewrite_inside(job, self, factor);
}

/* A metric that depends on a parameter freezes indices which were free before its definition. */
static lp_traits newly_frozen(const lp_session *session) {
  lp_traits traits = LP_HAS_RATE;
  for (unsigned i = 0; i < session->bundle_count; i++)
    if (lp_manifolds_of_parameters(lp_first_metric(session->bundles[i])))
      traits |= LP_HAS_COVARIANT;
  return traits;
}

const lp_expr *lp_refresh(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  const lp_session *session = job->session;
  if (x->epoch == session->epoch)
    return x;
  const char *removed = x->epoch < session->removed_at ? lp_removed_in(job, x, x->epoch) : NULL;
  if (removed)
    return lp_fail(job, LP_INVALID, "the expression holds %s, which Undef has removed", removed);

  lp_traits traits = LP_HAS_WRAPPED_PERTURBATION | newly_frozen(session) |
                     (session->has_truncation ? LP_HAS(LP_PERTURBATION) : 0);
  /* As written, it may just happen to hold no metric: that is no reason to contract new ones. */
  lp_form form = x->form & LP_CANONICAL ? x->form : LP_AS_WRITTEN;
  x = lp_rewrite(job, &(lp_rewriter){.traits = traits, .form = form, .replace = rebuild}, x);
  if (job->status == LP_INVALID && session->has_truncation)
    lp_explain_failure(job, "the expression has no value after TruncatePerturbation");
  return x;
}
