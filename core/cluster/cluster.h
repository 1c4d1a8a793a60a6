/* Commands on a cluster. Every rank calls them together, with stand-ins (term/spread.h) or with
 * whole expressions that are the same on all. In a single process they are the ordinary commands.
 *
 * These take stand-ins too: lp_sum, lp_to_form, lp_equal, lp_cancels, lp_replace_all,
 * lp_replace_repeated, lp_apply_assumptions, lp_sorted_run, lp_print and lp_save. */
#ifndef LP_CLUSTER_CLUSTER_H
#define LP_CLUSTER_CLUSTER_H

#include "base/meeting.h"
#include "storage/storage.h"
#include "term/spread.h"

/* Whether a sum of so many terms is to be spread. */
static inline bool lp_is_large(const lp_job *job, double terms) {
  return lp_cluster_of(job) && terms >= (double)lp_cluster_of(job)->threshold;
}

/* share.c */
/* Keeps only this rank's share of a whole expression, if that is large. It does not meet. */
const lp_expr *lp_scatter(lp_job *job, const lp_expr *x);
/* A hash that is the same on all ranks. It does not meet. */
uint64_t lp_fingerprint(const lp_job *job, const lp_expr *x);

/* linear.c: for lp_load. */
lp_slice_summation lp_cluster_sum_slices;

/* product.c */
const lp_expr *lp_cluster_mul(lp_job *job, const lp_expr *x, const lp_expr *y);
/* `y` is whole. */
const lp_expr *lp_cluster_div(lp_job *job, const lp_expr *x, const lp_expr *y);

/* expand.c: lp_expand_on_background. */
const lp_expr *lp_cluster_expand(lp_job *job, const lp_expr *x);

/* sample.c. A whole expression with a term for each set of heads and each kind of coefficient in
 * `x`. It answers what does not depend on indices or numbers, such as the perturbative order. */
const lp_expr *lp_sample_terms(lp_job *job, const lp_expr *x);

/* verify.c. Whether the two are equal on random fields, or by the session's assumptions. It fails
 * if they differ on those fields but might agree on all that the assumptions allow. */
bool lp_verify_as_assumed(lp_job *job, const lp_expr *x, const lp_expr *y);

/* stored.c */
/* Spreads a large sum, and gathers a concrete value. */
const lp_expr *lp_distribute(lp_job *job, const lp_expr *x);
/* The same, with a concrete value in its normal form. Users are given results in this form. */
const lp_expr *lp_stored_form(lp_job *job, const lp_expr *x);
/* lp_refresh, which also takes a stand-in. */
const lp_expr *lp_cluster_refresh(lp_job *job, const lp_expr *x);

#endif
