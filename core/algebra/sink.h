/* Commands stream. A generator hands terms to a sink, which applies the automatic rules, brings
 * each term to the wanted form, and merges it with its equals. Raw terms are never stored.
 *
 *   lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_CANONICAL);
 *   lp_for_terms(sink, x, emit_changed_term, &data);
 *   return lp_sink_close(job, sink);
 *
 * The loops here are the only place where threads start. A callback may run on any thread: it
 * must use the sink and `sink->job` that it is given, and only read everything else. */
#ifndef LP_ALGEBRA_SINK_H
#define LP_ALGEBRA_SINK_H

#include "term/collector.h"

typedef struct lp_sink {
  lp_job *job;
  lp_form form;
  unsigned free_count;
  const lp_index *free;
  lp_intake intake;
  lp_mark mark;
} lp_sink;

/* `free` is ascending by id and outlives the sink. NULL on failure, which the loops and
 * lp_sink_close accept. */
lp_sink *lp_sink_open(lp_job *job, const lp_index *free, unsigned free_count, lp_form form);
/* The sum of what was emitted. Rewinds the job to where the sink was opened. */
const lp_expr *lp_sink_close(lp_job *job, lp_sink *sink);

void lp_emit(lp_sink *sink, const lp_term *term, lp_coef coef);
/* For a stored term that has the sink's free indices and form already. */
void lp_emit_record(lp_sink *sink, const lp_record *record, lp_coef coef);
/* For all the terms of scale * x, which has the sink's free indices. In sum.c. */
void lp_emit_scaled(lp_sink *sink, const lp_expr *x, lp_coef scale);
/* The same for `x` alone, whose terms go through the rules again whatever its form. */
void lp_emit_anew(lp_sink *sink, const lp_expr *x);

typedef void lp_slice_visitor(lp_sink *sink, size_t slice, const void *data);
typedef void lp_term_visitor(lp_sink *sink, const lp_record *record, const void *data);

/* Both rewind the job after each call, and go over to threads once the loop proves long. */
void lp_for_slices(lp_sink *sink, size_t count, lp_slice_visitor *visit, const void *data);
void lp_for_terms(lp_sink *sink, const lp_expr *x, lp_term_visitor *visit, const void *data);

#endif
