/* What makes components inconsistent, and the words for it. */
#include "components/chart.h"

const char *lp_describe_tensor(lp_job *job, const lp_head *head) {
  lp_text *text = lp_text_new(job);
  if (!text)
    return "";
  lp_text_put(text, head->tensor->symbol.name);
  for (unsigned i = 0; i < head->number_count; i++) {
    lp_text_put(text, i ? ", LI(" : "(LI(");
    lp_text_integer(text, head->numbers[i]);
    lp_text_put(text, i + 1 < head->number_count ? ")" : "))");
  }
  return text->bytes;
}

static void put_coordinates(lp_text *text, const lp_chart *chart, size_t component, unsigned rank) {
  if (rank > 1) {
    put_coordinates(text, chart, component / chart->dimension, rank - 1);
    lp_text_put(text, ", ");
  }
  lp_text_put(text, chart->coordinates[component % chart->dimension]->symbol.name);
}

static const char *describe_component(lp_job *job, const lp_chart *chart, size_t component,
                                      unsigned rank) {
  lp_text *text = lp_text_new(job);
  if (text)
    put_coordinates(text, chart, component, rank);
  return text ? text->bytes : "";
}

void lp_check_symmetry(const lp_ring *ring, const lp_head *head, const char *positions,
                       const lp_word *x) {
  const lp_chart *chart = lp_space_of(ring)->chart;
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
    const char *component = describe_component(job, chart, i, head->rank);
    if (orbits.signs[i])
      lp_fail(job, LP_INVALID, "by the symmetry of %s, its component (%s) must be %s (%s)", name,
              component, orbits.signs[i] < 0 ? "minus its component" : "equal to its component",
              describe_component(job, chart, orbits.first[i], head->rank));
    else
      lp_fail(job, LP_INVALID, "by the symmetry of %s, its component (%s) must be 0", name,
              component);
  }
}

const lp_word *lp_load_given(const lp_ring *ring, const lp_given *given) {
  lp_field *field = lp_space_of(ring)->field;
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
    if (head->slots[i].bundle != chart->manifold->tangent.number)
      lp_fail(job, LP_INVALID, "%s has an index on %s, but %s is a chart of %s",
              head->tensor->symbol.name, job->session->bundles[head->slots[i].bundle]->symbol->name,
              chart->symbol.name, chart->manifold->symbol.name);
  return !lp_failed(job);
}
