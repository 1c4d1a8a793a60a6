/* The life of what a chart has worked out. Each derived tensor is found once, and kept until some
 * components are replaced. */
#include "components/chart.h"

static void forget_components(lp_chart_space *self) {
  lp_space_clear(&self->space);
  self->given_met = 0;
}

void lp_drop_space(lp_chart_contents *contents) {
  lp_chart_space *self = contents->space;
  if (!self)
    return;
  forget_components(self);
  lp_field_free(self->field);
  while (self->rings) {
    lp_chart_ring *ring = self->rings;
    self->rings = ring->next;
    lp_free(ring);
  }
  lp_free(self);
  contents->space = NULL;
}

static void free_contents(void *object) {
  lp_chart_contents *contents = object;
  lp_drop_space(contents);
  for (size_t i = 0; i < contents->given_count; i++)
    lp_free_given(contents->given[i]);
  lp_free(contents->given);
  lp_free(contents);
}

static lp_chart_contents *contents_of(lp_job *job, const lp_chart *chart) {
  lp_chart *owner = (lp_chart *)chart;
  if (!chart->contents) {
    owner->contents = lp_allocate(job, 1, sizeof *chart->contents);
    owner->free_contents = free_contents;
  }
  return chart->contents;
}

static lp_chart_space *space_of(lp_job *job, const lp_chart *chart, lp_cutoff cutoff) {
  lp_chart_contents *contents = contents_of(job, chart);
  if (lp_failed(job))
    return NULL;
  lp_chart_space *self = contents->space;
  if (self && !self->is_spoilt && self->epoch == job->session->epoch && lp_has_cutoff(self, cutoff))
    return self;
  lp_drop_space(contents);
  if (!(self = contents->space = lp_allocate(job, 1, sizeof *self)))
    return NULL;
  self->space = (lp_space){.job = job, .refusal = "Components gives up"};

  self->chart = chart;
  self->epoch = job->session->epoch;
  self->field = lp_field_new(job, true);
  self->is_spoilt = !self->field;
  return self->field ? self : NULL;
}

/* What was given comes first, so that its angles and exponents are those of every result. */
static void meet_given(lp_chart_space *self) {
  lp_job *job = self->space.job;
  const lp_chart *chart = self->chart;
  lp_mark mark = lp_job_mark(job);
  for (unsigned i = 0; i < chart->dimension; i++)
    self->coordinates[i] =
        lp_fraction_of_head(self->field, lp_head_tensor(job, chart->coordinates[i], NULL));
  for (; self->given_met < chart->contents->given_count; self->given_met++) {
    const lp_given *given = chart->contents->given[self->given_met];
    for (size_t i = 0; i < given->count; i++) {
      lp_fraction_of(self->field, given->values[i]);
      lp_job_rewind(job, mark);
    }
  }
}

void lp_work_in_chart(lp_job *job, const lp_chart *chart, lp_cutoff cutoff,
                      void (*work)(const lp_ring *ring, void *data), void *data) {
  lp_chart_space *self = space_of(job, chart, cutoff);
  if (!self)
    return;
  for (unsigned i = 0; i < job->session->bundle_count; i++) {
    const lp_bundle *bundle = job->session->bundles[i];
    if (bundle->base == chart->manifold && lp_coef_is_small_integer(bundle->dimension))
      self->space.dimensions[i] = (size_t)lp_coef_small_value(bundle->dimension);
  }
  lp_field *field = self->field;
  lp_mark mark = lp_job_mark(job);
  do {
    meet_given(self);
    lp_set_cutoff(self, cutoff);
    size_t choices = field->choices + field->seed_count;
    const lp_ring *ring = lp_chart_ring_of(self, (lp_order){0});
    if (!lp_failed(job))
      work(ring, data);
    self->is_spoilt |= field->choices + field->seed_count != choices;
    if (field->is_outgrown)
      forget_components(self);
  } while (lp_field_start_over(field, mark));
  job->relied |= field->relied;
  if (lp_failed(job)) {
    lp_job_rewind(job, mark);
    lp_drop_space(chart->contents);
  }
}
