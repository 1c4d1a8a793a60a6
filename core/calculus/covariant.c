/* Puts gauge connections in the place of their parents. */
#include "calculus/connection.h"

/* What the heads of an expression have to do with one gauge connection. */
typedef struct findings {
  bool has_parent; /* as a derivative of something with an inner index */
  bool has_potential;
} findings;

static findings inspect(lp_job *job, const lp_expr *x, const lp_connection *gauge) {
  findings found = {0};
  const lp_head *heads[LP_MAX_FACTORS];
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
    for (unsigned f = lp_record_heads(job, at.record, heads); f-- > 0;) {
      found.has_potential |= heads[f]->tensor == gauge->tensors[LP_INNER_CHRISTOFFEL];
      if (heads[f]->bundles >> gauge->inner->number & 1)
        for (const lp_head *head = heads[f]; head; head = head->operand)
          found.has_parent |= head->connection == gauge->parent;
    }
  return found;
}

const lp_expr *lp_gauge_covariant(lp_job *job, const lp_expr *x) {
  const lp_session *session = job->session;
  if ((unsigned)__builtin_popcountll(lp_all_manifolds(session)) == session->bundle_count)
    return x;
  for (size_t id = 0; id < session->symbol_count && !lp_failed(job); id++) {
    const lp_connection *gauge = (const lp_connection *)session->symbols[id];
    if (session->symbols[id]->kind != LP_CONNECTION || gauge->symbol.is_removed || !gauge->parent)
      continue;
    findings before = inspect(job, x, gauge);
    if (!before.has_parent || before.has_potential)
      continue;
    const lp_expr *changed =
        lp_to_form(job, lp_change_derivative(job, x, gauge->parent, gauge), LP_SIMPLIFIED);
    if (changed && !inspect(job, changed, gauge).has_potential)
      x = changed;
  }
  return lp_failed(job) ? NULL : x;
}
