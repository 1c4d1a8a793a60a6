/* What makes components inconsistent, and the words for it. */
#include "components/chart.h"

const char *lp_describe_tensor(lp_job *job, const lp_head *head) {
  lp_text *text = lp_text_new(job);
  if (!text)
    return "";
  lp_text_put(text, head->tensor->symbol.name);
  for (unsigned i = 0; i < head->number_count; i++) {
    lp_text_put(text, i ? ", LI(" : "(LI(");
    bool is_order = lp_shows_order(job, head, i);
    for (unsigned k = 0; k < (is_order ? job->session->order_length : 1); k++) {
      lp_text_put(text, k ? ", " : "");
      lp_text_integer(text, is_order ? lp_label_order(head->numbers[i]).in[k] : head->numbers[i]);
    }
    lp_text_put(text, i + 1 < head->number_count ? ")" : "))");
  }
  return text->bytes;
}

/* The values of the first `rank` slots: coordinates, or numbers on an inner bundle. */
static void put_place(lp_text *text, const lp_ring *ring, const lp_head *head, size_t component,
                      unsigned rank) {
  const lp_chart *chart = lp_space_of(ring)->chart;
  unsigned bundle = head->slots[rank - 1].bundle;
  size_t range = ring->space->dimensions[bundle];
  if (rank > 1) {
    put_place(text, ring, head, component / range, rank - 1);
    lp_text_put(text, ", ");
  }
  if (bundle == chart->manifold->tangent.number)
    lp_text_put(text, chart->coordinates[component % range]->symbol.name);
  else
    lp_text_integer(text, (int64_t)(component % range) + 1);
}

static const char *describe_component(const lp_ring *ring, const lp_head *head, size_t component) {
  lp_text *text = lp_text_new(ring->space->job);
  if (text)
    put_place(text, ring, head, component, head->rank);
  return text ? text->bytes : "";
}

void lp_check_symmetry(const lp_ring *ring, const lp_head *head, const char *positions,
                       const lp_word *x) {
  lp_field *field = lp_space_of(ring)->field;
  lp_job *job = field->job;
  lp_orbits orbits = lp_find_orbits(ring->space, head, positions);
  lp_mark mark = lp_job_mark(job);
  for (size_t i = 0; i < orbits.count && lp_tick(job); i++, lp_job_rewind(job, mark)) {
    const lp_fraction *expected =
        lp_fraction_scale(field, lp_fraction_in(x[orbits.first[i]]), lp_small(orbits.signs[i]));
    if (expected == lp_fraction_in(x[i]) || !lp_fraction_sub(field, lp_fraction_in(x[i]), expected))
      continue;
    const char *name = lp_describe_tensor(job, head);
    const char *component = describe_component(ring, head, i);
    if (orbits.signs[i])
      lp_fail(job, LP_INVALID, "by the symmetry of %s, its component (%s) must be %s (%s)", name,
              component, orbits.signs[i] < 0 ? "minus its component" : "equal to its component",
              describe_component(ring, head, orbits.first[i]));
    else
      lp_fail(job, LP_INVALID, "by the symmetry of %s, its component (%s) must be 0", name,
              component);
  }
}

void lp_check_traces(const lp_ring *ring, const lp_head *head, const char *positions,
                     const lp_word *x) {
  lp_job *job = ring->space->job;
  for (unsigned j = 1; head->tensor->is_traceless && j < head->rank; j++)
    for (unsigned i = 0; i < j && !lp_failed(job); i++) {
      if (head->slots[i].bundle != head->slots[j].bundle)
        continue;
      const lp_word *trace = lp_array_trace(ring, (lp_slot_pair){head, positions, i, j}, x);
      size_t range = ring->space->dimensions[head->slots[i].bundle];
      size_t count = (size_t)lp_component_count(ring->space, head, 0, head->rank) / range / range;
      for (size_t k = 0; k < count && !lp_failed(job); k++)
        if (trace[k])
          lp_fail(job, LP_INVALID,
                  "%s is traceless, but its components have a trace over slots %u and %u",
                  lp_describe_tensor(job, head), i + 1, j + 1);
    }
}

const lp_word *lp_load_given(const lp_ring *ring, const lp_given *given) {
  lp_field *field = lp_space_of(ring)->field;
  field->relied |= given->relied;
  lp_word *x = lp_array_new(ring, (double)given->count);
  lp_mark mark = lp_job_mark(field->job);
  for (size_t i = 0; x && i < given->count; i++, lp_job_rewind(field->job, mark))
    x[i] = lp_word_of(
        lp_settle(field, lp_cut_off(lp_space_of(ring), lp_fraction_of(field, given->values[i]))));
  lp_check_symmetry(ring, given->head, given->positions, x);
  return lp_failed(field->job) ? NULL : x;
}

void lp_check_coordinate(lp_job *job, const lp_chart *chart, const lp_tensor *coordinate) {
  for (unsigned i = 0; i < chart->dimension; i++)
    if (chart->coordinates[i] == coordinate)
      return;
  if (coordinate->manifolds >> chart->manifold->tangent.number & 1)
    lp_fail(job, LP_INVALID, "%s is not a coordinate of the chart %s", coordinate->symbol.name,
            chart->symbol.name);
}

bool lp_lies_in_chart(lp_job *job, const lp_chart *chart, const lp_head *head) {
  for (unsigned i = 0; i < head->rank; i++)
    if (job->session->bundles[head->slots[i].bundle]->base != chart->manifold)
      lp_fail(job, LP_INVALID, "%s has an index on %s, but %s is a chart of %s",
              head->tensor->symbol.name, job->session->bundles[head->slots[i].bundle]->symbol->name,
              chart->symbol.name, chart->manifold->symbol.name);
    else
      lp_range_in_chart(job, chart, (lp_index){.bundle = head->slots[i].bundle});
  const lp_connection *owner = head->kind == LP_HEAD_TENSOR ? head->tensor->connection : NULL;
  if (owner && !lp_is_tangent(owner->bundle) && owner->manifold == chart->manifold)
    lp_range_in_chart(job, chart, (lp_index){.bundle = owner->bundle->number});
  return !lp_failed(job);
}
