/* Verify, for sums that may be spread and for a background that may be constrained. */
#include "verify/verify.h"

#include "cluster/cluster.h"
#include "cluster/share.h"
#include "rules/assume.h"
#include "scalar/complex.h"

/* lp_verify, where each rank evaluates its own terms. */
static bool verify_on_ranks(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_failed(job) || (!x->spread && !y->spread))
    return lp_verify(job, x, y);
  lp_mark mark = lp_job_mark(job);
  const lp_expr *sides[] = {x, y};
  const lp_expr *samples[2];
  const lp_expr *shares[2];
  for (size_t i = 0; i < 2; i++) {
    samples[i] = lp_sample_terms(job, sides[i]);
    shares[i] = lp_share_of(job, sides[i], 0);
  }
  bool equal = lp_verify_shares(job, samples, shares);
  lp_job_rewind(job, mark);
  return equal;
}

/* Random fields obey no assumption. So a difference that the assumptions remove is zero, but one
 * that they leave may still vanish on every field that they allow. */
static bool verify_real(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (verify_on_ranks(job, x, y))
    return true;
  if (!lp_has_assumptions(job) || !lp_are_alike(job, x, y))
    return false;
  const lp_expr *difference = lp_cluster_expand(job, lp_sub(job, x, y));
  const lp_expr *zero = lp_zero(job);
  if (!zero || verify_on_ranks(job, difference, zero))
    return true;
  const lp_expr *sample = lp_sample_terms(job, difference);
  if (sample && !lp_escapes_assumptions(job, sample))
    lp_fail(job, LP_INVALID,
            "Verify cannot decide this, since its random fields do not obey the assumptions: "
            "use FullSimplification, or Forget them");
  return false;
}

/* A sample has no root of -1, but an identity holds for the parts with and without I separately.
 * A complex field and its conjugate count as two real ones. */
bool lp_verify_as_assumed(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_failed(job) || !((x->traits | y->traits) & LP_HAS_COMPLEX))
    return verify_real(job, x, y);
  const lp_expr *x_other = NULL;
  const lp_expr *y_other = NULL;
  x = lp_split_by_i(job, lp_expand_complex(job, lp_whole(job, x)), &x_other);
  y = lp_split_by_i(job, lp_expand_complex(job, lp_whole(job, y)), &y_other);
  return y && verify_real(job, x, y) && verify_real(job, x_other, y_other);
}
