/* The inverse of a matrix of series, by the Faddeev-LeVerrier recursion, which needs no pivots. */
#include "evaluate/evaluate.h"
#include "verify/sample.h"

void lp_series_invert(const lp_ring *ring, lp_word *inverse, lp_word *determinant,
                      const lp_word *matrix, size_t dimension) {
  lp_job *job = ring->space->job;
  lp_frame frame = {.ring = ring, .dimension = dimension};
  double count = (double)dimension * (double)dimension;
  if (!lp_within_reach(ring->space, 0, count * count * ring->cost))
    return;
  lp_word *identity = lp_array_new(ring, count);
  lp_add_identity(ring, identity, dimension);
  const lp_word *adjugate = identity;
  for (int64_t k = 1; k < (int64_t)dimension; k++) {
    lp_word *trace = lp_array_new(ring, 1);
    lp_word *next = lp_array_new(ring, count);
    lp_accumulate(frame, trace, lp_coef_fraction(job, 1, k), "=ab,ba", matrix, adjugate);
    lp_accumulate(frame, next, lp_small(1), "ab=ab,", identity, trace);
    lp_accumulate(frame, next, lp_small(-1), "ab=ac,cb", matrix, adjugate);
    adjugate = next;
  }
  lp_accumulate(frame, determinant, lp_coef_fraction(job, 1, (int64_t)dimension), "=ab,ba", matrix,
                adjugate);
  if (inverse)
    lp_accumulate(frame, inverse, lp_small(1), "ab=ab,", adjugate,
                  lp_array_power(ring, determinant, lp_small(-1)));
}
