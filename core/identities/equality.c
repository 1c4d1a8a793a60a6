#include "identities/equality.h"

#include "calculus/calculus.h"
#include "calculus/rewrite.h"
#include "identities/simplify.h"
#include "rules/assume.h"
#include "term/spread.h"

enum { DERIVATIVES = LP_HAS_PARTIAL | LP_HAS_COVARIANT };

/* Applies to `x` those outermost derivatives of the factor that are along this manifold. */
static const lp_expr *apply_along(lp_job *job, lp_factor factor, unsigned manifold,
                                  const lp_expr *x) {
  if (factor.head->kind != LP_HEAD_DERIVATIVE)
    return x;
  x = apply_along(job, lp_operand(factor), manifold, x);
  return factor.head->connection->bundle->number == manifold ? lp_apply_outer(job, factor, x) : x;
}

/* They commute unless a coordinate of one manifold is a parameter on the other. */
static const lp_expr *sort_by_manifold(lp_job *job, lp_rewriter *self, lp_factor factor) {
  if (factor.head->kind != LP_HEAD_DERIVATIVE || factor.head->through)
    return lp_rewrite_inside(job, self, factor);
  lp_factor inner = factor;
  uint64_t manifolds = 0;
  for (; inner.head->kind == LP_HEAD_DERIVATIVE; inner = lp_operand(inner))
    manifolds |= UINT64_C(1) << inner.head->connection->bundle->number;
  const lp_expr *x = lp_rewrite(job, self, lp_factor_expr(job, inner));
  for (; manifolds; manifolds &= manifolds - 1)
    x = apply_along(job, factor, (unsigned)__builtin_ctzll(manifolds), x);
  return x;
}

static const lp_expr *sort_part(lp_job *job, const lp_expr *part, void *data) {
  (void)data;
  return lp_rewrite(job, &(lp_rewriter){.traits = DERIVATIVES, .replace = sort_by_manifold}, part);
}

static bool may_cross_manifolds(const lp_job *job, lp_traits traits) {
  return (traits & DERIVATIVES) && __builtin_popcountll(lp_all_manifolds(job->session)) > 1;
}

/* For an `x` that the rules alone do not remove. */
static bool vanishes_by_relations(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return false;
  if (may_cross_manifolds(job, x->traits) &&
      lp_vanishes_as_assumed(job, lp_map(job, x, (lp_linear_map){sort_part, NULL, x})))
    return true;
  if (!lp_has_identities(job) || (x->traits & LP_HAS_WILDCARD))
    return false;
  x = lp_full_simplification_with(job, lp_whole(job, x), false);
  return x && !x->count;
}

bool lp_is_known_zero(lp_job *job, const lp_expr *x) {
  return lp_vanishes_as_assumed(job, x) || vanishes_by_relations(job, x);
}

bool lp_are_known_equal(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_equal_as_assumed(job, x, y))
    return true;
  return !lp_failed(job) &&
         (lp_has_identities(job) || may_cross_manifolds(job, x->traits | y->traits)) &&
         lp_are_alike(job, x, y) && vanishes_by_relations(job, lp_sub(job, x, y));
}
