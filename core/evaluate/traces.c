/* The traces of a tensor's components. */
#include "evaluate/evaluate.h"

/* The labels of a tensor's slots, and of those that a trace leaves. */
typedef struct trace_plan {
  size_t ranges[LP_MAX_RANK];
  uint16_t all[LP_MAX_RANK], rest[LP_MAX_RANK], pair[2];
  unsigned rank;
  double rest_count;
} trace_plan;

static void plan_trace(trace_plan *plan, const lp_ring *ring, lp_slot_pair pair) {
  *plan = (trace_plan){.pair = {(uint16_t)pair.first, (uint16_t)pair.second},
                       .rank = pair.head->rank,
                       .rest_count = 1};
  for (unsigned i = 0, kept = 0; i < plan->rank; i++) {
    plan->ranges[i] = ring->space->dimensions[pair.head->slots[i].bundle];
    plan->all[i] = (uint16_t)i;
    if (i != pair.first && i != pair.second) {
      plan->rest[kept++] = (uint16_t)i;
      plan->rest_count *= (double)plan->ranges[i];
    }
  }
}

/* The metric, its inverse or delta: in the pair's own positions, or in those that contract it. */
static const lp_word *link_of(const lp_ring *ring, lp_slot_pair pair, bool contracts) {
  lp_job *job = ring->space->job;
  const lp_bundle *bundle = job->session->bundles[pair.head->slots[pair.first].bundle];
  if (pair.positions[pair.first] != pair.positions[pair.second])
    return lp_components(ring, lp_head_tensor(job, bundle->delta, NULL), "du");
  bool up = (pair.positions[pair.first] == 'u') != contracts;
  return lp_components_of(ring, bundle->levi_civita, LP_METRIC, up ? "uu" : "dd");
}

lp_word *lp_array_trace(const lp_ring *ring, lp_slot_pair pair, const lp_word *x) {
  trace_plan plan;
  plan_trace(&plan, ring, pair);
  lp_word *trace = lp_array_new(ring, plan.rest_count);
  lp_add_product(ring, plan.ranges, lp_small(1), (lp_view){trace, plan.rank - 2, plan.rest},
                 (lp_view){x, plan.rank, plan.all},
                 (lp_view){link_of(ring, pair, true), 2, plan.pair});
  return trace;
}

/* Adds the trace of `x` times a metric in its place. */
static void add_trace(const lp_ring *ring, lp_word *out, lp_slot_pair pair, const lp_word *x) {
  trace_plan plan;
  plan_trace(&plan, ring, pair);
  const lp_word *trace = lp_array_trace(ring, pair, x);
  lp_add_product(ring, plan.ranges, lp_small(1), (lp_view){out, plan.rank, plan.all},
                 (lp_view){trace, plan.rank - 2, plan.rest},
                 (lp_view){link_of(ring, pair, false), 2, plan.pair});
}

/* The sum L of those maps over all pairs of slots is diagonal on the irreducible parts of a tensor,
 * and zero on just the traceless ones. On r slots in N dimensions its other eigenvalues are whole
 * numbers up to ⌊r/2⌋ (N − 1) + r (r − 1)/2. The product of 1 − L/λ over those is the projection.
 */
void lp_remove_traces(const lp_ring *ring, lp_word *x, const lp_head *head, const char *positions) {
  lp_job *job = ring->space->job;
  size_t count = (size_t)lp_component_count(ring->space, head, 0, head->rank);
  size_t highest = 0;
  for (uint64_t left = head->bundles; left; left &= left - 1) {
    size_t rank = 0;
    for (unsigned i = 0; i < head->rank; i++)
      rank += head->slots[i].bundle == __builtin_ctzll(left);
    highest +=
        rank / 2 * (ring->space->dimensions[__builtin_ctzll(left)] - 1) + rank * (rank - 1) / 2;
  }
  lp_mark mark = lp_job_mark(job);
  for (size_t eigenvalue = 1; eigenvalue <= highest && lp_tick(job); eigenvalue++) {
    lp_word *traces = lp_array_new(ring, (double)count);
    for (unsigned j = 1; j < head->rank; j++)
      for (unsigned i = 0; i < j; i++)
        if (head->slots[i].bundle == head->slots[j].bundle)
          add_trace(ring, traces, (lp_slot_pair){head, positions, i, j}, x);
    lp_accumulate((lp_frame){.ring = ring, .before = count}, x,
                  lp_coef_fraction(job, -1, (int64_t)eigenvalue), "X=X", traces, NULL);
    lp_job_rewind(job, mark);
  }
}
