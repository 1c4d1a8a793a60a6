/* The form in which an expression is kept from one command to the next. */
#include "calculus/calculus.h"
#include "cluster/cluster.h"
#include "scalar/value.h"

/* A concrete value is never spread, since its normal form is not a term-wise one. */
const lp_expr *lp_distribute(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !lp_cluster_of(job))
    return x;
  return lp_are_concrete(x->traits) ? lp_whole(job, x) : lp_scatter(job, x);
}

const lp_expr *lp_stored_form(lp_job *job, const lp_expr *x) {
  return lp_normal_value(job, lp_distribute(job, x));
}

static const lp_expr *refresh_part(lp_job *job, const lp_expr *part, void *data) {
  (void)data;
  return lp_refresh(job, part);
}

/* A stand-in is copied even if nothing changes, so the copy is marked as up to date. */
const lp_expr *lp_cluster_refresh(lp_job *job, const lp_expr *x) {
  const lp_expr *fresh = lp_map(job, x, (lp_linear_map){refresh_part, NULL, x});
  if (fresh && x->spread)
    ((lp_expr *)fresh)->epoch = job->session->epoch;
  return fresh;
}
