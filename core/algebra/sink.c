#include "algebra/sink.h"

#include "algebra/automatic.h"
#include "canonical/canonical.h"

typedef struct owner {
  lp_sink sink;
  lp_collector collector;
} owner;

static void destroy(void *object) {
  owner *self = object;
  lp_collector_clear(&self->collector);
  lp_free(self);
}

lp_sink *lp_sink_open(lp_job *job, const lp_index *free, unsigned free_count, lp_form form) {
  lp_mark mark = lp_job_mark(job);
  owner *self = lp_within_limit(job, free_count, LP_MAX_SLOTS, "free indices")
                    ? lp_allocate_raw(job, sizeof *self)
                    : NULL;
  if (!self)
    return NULL;
  self->sink = (lp_sink){job, form, free_count, free, {.collector = &self->collector}, mark};
  lp_collector_init(job, &self->collector);
  return lp_adopt(job, self, destroy);
}

const lp_expr *lp_sink_close(lp_job *job, lp_sink *sink) {
  if (!sink)
    return NULL;
  lp_intake_close(job, &sink->intake);
  lp_collector *collector = sink->intake.collector;
  bool has_metric = atomic_load_explicit(&collector->needs, memory_order_relaxed) & LP_NEEDS_METRIC;
  lp_expr model = {.form = has_metric ? sink->form : sink->form | LP_CONTRACTED,
                   .epoch = job->session->epoch,
                   .free_count = sink->free_count,
                   .free = sink->free};
  return lp_keep(job, sink->mark, lp_collector_finish(job, collector, &model));
}

void lp_collect(lp_sink *sink, const lp_term *term, lp_coef coef) {
  lp_term formed;
  if (sink->form & LP_CANONICAL) {
    int sign = lp_canonicalise(sink->job, &formed, term);
    if (!sign)
      return;
    coef = sign < 0 ? lp_coef_neg(sink->job, coef) : coef;
  } else {
    lp_term_tidy(&formed, term);
  }
  lp_summary summary = sink->intake.summary;
  for (unsigned f = 0; f < formed.size.factors; f++) {
    summary.traits |= formed.heads[f]->traits;
    summary.needs |= formed.heads[f]->needs;
  }
  sink->intake.summary = summary;
  uint8_t buffer[LP_MAX_RECORD];
  lp_intake_add(sink->job, &sink->intake, &formed, lp_term_pack(buffer, &formed, coef), coef);
}

void lp_emit(lp_sink *sink, const lp_term *term, lp_coef coef) {
  if (lp_coef_is_zero(coef) || !lp_tick_by(sink->job, 1 + term->size.factors / 8))
    return;
  lp_mark mark = lp_job_mark(sink->job);
  if (term->size.needs & LP_NEEDS_AUTOMATIC_RULES)
    lp_apply_automatic_rules(sink, term, coef);
  else
    lp_collect(sink, term, coef);
  lp_job_rewind(sink->job, mark);
}

void lp_emit_record(lp_sink *sink, const lp_record *record, lp_coef coef) {
  if (lp_coef_is_zero(coef) || !lp_tick(sink->job))
    return;
  lp_summarise_record(sink->job, &sink->intake.summary, record);
  lp_intake_add(sink->job, &sink->intake, NULL, record, coef);
}
