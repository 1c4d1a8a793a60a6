#include "algebra/symmetrize.h"

#include "algebra/algebra.h"

static bool is_free(const lp_expr *x, lp_index index) {
  for (unsigned i = 0; i < x->free_count; i++)
    if (x->free[i].id == index.id)
      return x->free[i].up == index.up;
  return false;
}

static bool may_be_exchanged(lp_job *job, const lp_expr *x, const lp_index *indices, size_t count) {
  for (size_t k = 0; k < count && !lp_failed(job); k++) {
    lp_index index = indices[k];
    const char *name = lp_describe_index(job, index);
    for (size_t i = 0; i < k; i++)
      if (indices[i].id == index.id)
        lp_fail(job, LP_INVALID, "the index %s is listed twice", name);
    if (x->count && !is_free(x, index))
      lp_fail(job, LP_INVALID, "%s is not among the free indices %s", name,
              lp_describe_indices(job, x->free, x->free_count));
    else if (index.bundle != indices[0].bundle)
      lp_fail(job, LP_INVALID, "cannot exchange %s and %s, which lie on different %s",
              lp_describe_index(job, indices[0]), name,
              lp_bundle_of(job, index)->base == lp_bundle_of(job, indices[0])->base ? "bundles"
                                                                                    : "manifolds");
    else if (index.up != indices[0].up && !lp_bundle_of(job, index)->levi_civita)
      lp_fail(job, LP_INVALID, "cannot exchange %s and %s without a metric",
              lp_describe_index(job, indices[0]), name);
  }
  return !lp_failed(job);
}

/* `x` with the names `p` and `q` for its free indices `a` and `b`. */
static const lp_expr *with_names(lp_job *job, const lp_expr *x, lp_index a, lp_index b, lp_index p,
                                 lp_index q) {
  lp_index *names = lp_scratch(job, x->free_count, sizeof *names);
  if (!names)
    return NULL;
  for (unsigned i = 0; i < x->free_count; i++) {
    names[i] = x->free[i];
    if (x->free[i].id == a.id)
      names[i] = p;
    else if (x->free[i].id == b.id)
      names[i] = q;
  }
  return lp_rename_free(job, x, names);
}

static const lp_expr *exchanged(lp_job *job, const lp_expr *x, lp_index a, lp_index b) {
  if (a.up == b.up)
    return with_names(job, x, a, b, b, a);
  lp_index p = lp_fresh_index(job, a.bundle, a.up);
  lp_index q = lp_fresh_index(job, b.bundle, b.up);
  const lp_expr *metrics =
      lp_mul(job, lp_metric(job, lp_opposite(p), b), lp_metric(job, lp_opposite(q), a));
  return lp_mul(job, metrics, with_names(job, x, a, b, p, q));
}

/* If X is symmetric in the indices before the k-th, then (1 + Σ_{i<k} (i k)) X / (k + 1) is
 * symmetric in that one too. Merging after each step keeps the work near the size of the result. */
const lp_expr *lp_symmetrize(lp_job *job, const lp_expr *x, const lp_index *indices, size_t count,
                             int sign) {
  if (lp_failed(job) || !may_be_exchanged(job, x, indices, count))
    return NULL;
  lp_form form = LP_CANONICAL;
  for (size_t i = 0; i < count; i++)
    if (indices[i].up != indices[0].up)
      form = LP_SIMPLIFIED;
  const lp_expr **cosets = lp_scratch(job, count + 1, sizeof(lp_expr *));
  lp_coef *scales = lp_scratch(job, count + 1, sizeof *scales);
  lp_mark mark = lp_job_mark(job);
  x = lp_to_form(job, x, form);
  for (size_t k = 1; k < count && !lp_failed(job) && x->count; k++) {
    for (size_t i = 0; i <= k && !lp_failed(job); i++) {
      cosets[i] = i < k ? exchanged(job, x, indices[i], indices[k]) : x;
      scales[i] = lp_coef_fraction(job, i < k ? sign : 1, (int64_t)k + 1);
    }
    x = lp_keep(job, mark, lp_to_form(job, lp_sum(job, cosets, scales, k + 1), form));
  }
  return x;
}
