/* The traceless part of a tensor of any rank and symmetry.
 *
 * The operator L takes the trace over each pair of indices and puts a metric in its place. Its
 * kernel is the traceless tensors. On a tensor of rank r that is f metrics times a traceless one,
 * its eigenvalue is f (N − 1) + d, where d is an integer and |d| ≤ r (r − 1)/2: a sum of contents
 * of boxes in Young diagrams. So the product of 1 − L/λ over all those λ leaves just the kernel. */
#include "algebra/algebra.h"
#include "algebra/symmetrize.h"

static const lp_expr *add_traces(lp_job *job, const lp_expr *x, const lp_index *indices,
                                 size_t count) {
  const lp_expr *sum = lp_zero(job);
  for (size_t j = 1; j < count; j++)
    for (size_t i = 0; i < j; i++) {
      const lp_expr *trace =
          lp_mul(job, x, lp_metric(job, lp_opposite(indices[i]), lp_opposite(indices[j])));
      sum = lp_add(job, sum, lp_mul(job, trace, lp_metric(job, indices[i], indices[j])));
    }
  return sum;
}

/* The indices are of one bundle. */
static const lp_expr *remove_traces(lp_job *job, const lp_expr *x, const lp_index *indices,
                                    int64_t rank) {
  lp_coef less_one = lp_coef_sub(job, lp_bundle_of(job, indices[0])->dimension, lp_small(1));
  lp_mark mark = lp_job_mark(job);
  int64_t spread = rank * (rank - 1) / 2;
  for (int64_t f = 1; 2 * f <= rank; f++)
    for (int64_t d = -spread; d <= spread && lp_tick(job); d++) {
      lp_coef eigenvalue = lp_coef_add(job, lp_coef_times(job, less_one, f), lp_small(d));
      if (lp_coef_is_rational(eigenvalue) && lp_coef_sign(eigenvalue) <= 0)
        continue;
      const lp_expr *traces = lp_scale(job, add_traces(job, x, indices, (size_t)rank),
                                       lp_coef_pow(job, eigenvalue, -1));
      x = lp_keep(job, mark, lp_to_form(job, lp_sub(job, x, traces), LP_SIMPLIFIED));
    }
  return x;
}

const lp_expr *lp_traceless_part(lp_job *job, const lp_expr *x, const lp_index *indices,
                                 size_t count) {
  for (unsigned bundle = 0; bundle < job->session->bundle_count; bundle++) {
    lp_index own[LP_MAX_RANK];
    int64_t rank = 0;
    for (size_t i = 0; i < count; i++)
      if (indices[i].bundle == bundle)
        own[rank++] = indices[i];
    if (rank > 1)
      x = remove_traces(job, x, own, rank);
  }
  return lp_failed(job) ? NULL : x;
}
