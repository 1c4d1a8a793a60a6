/* Linear operations on expressions. */
#include "algebra/algebra.h"
#include "algebra/sink.h"
#include "term/spread.h"
#include "term/weight.h"

bool lp_are_alike(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return !lp_failed(job) &&
         (!x->count || !y->count || (lp_same_free_indices(x, y) && !lp_weights_differ(job, x, y)));
}

static const char *describe_weight(lp_job *job, const lp_expr *x, unsigned manifold) {
  lp_coef weight = lp_weight_on(job, x, manifold);
  lp_text *text = lp_coef_is_rational(weight) ? lp_text_new(job) : NULL;
  if (!text)
    return "a symbolic one";
  lp_text_coef(text, lp_coef_numerator(job, weight));
  if (!lp_coef_is_integer(weight)) {
    lp_text_put(text, "/");
    lp_text_coef(text, lp_coef_denominator(job, weight));
  }
  return text->bytes;
}

static void refuse_weights(lp_job *job, const lp_expr *x, const lp_expr *y) {
  uint64_t differing = lp_weights_differ(job, x, y);
  unsigned m = differing ? (unsigned)__builtin_ctzll(differing) : 0;
  bool is_named = !lp_only_manifold(job->session, lp_all_manifolds(job->session));
  lp_fail(job, LP_INVALID, "cannot add densities of different weights, %s and %s%s%s",
          describe_weight(job, x, m), describe_weight(job, y, m), is_named ? " on " : "",
          is_named ? job->session->bundles[m]->symbol->name : "");
}

bool lp_check_alike(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_are_alike(job, x, y) || lp_failed(job))
    return !lp_failed(job);
  if (lp_same_free_indices(x, y))
    refuse_weights(job, x, y);
  else
    lp_fail(job, LP_INVALID, "cannot add terms with free indices %s and %s",
            lp_describe_indices(job, x->free, x->free_count),
            lp_describe_indices(job, y->free, y->free_count));
  return false;
}

static void copy_term(lp_sink *sink, const lp_record *record, const void *scale) {
  lp_emit_record(sink, record,
                 lp_coef_mul(sink->job, lp_record_coef(record), *(const lp_coef *)scale));
}

static void reform_term(lp_sink *sink, const lp_record *record, const void *scale) {
  lp_term term;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  lp_emit(sink, &term, lp_coef_mul(sink->job, lp_record_coef(record), *(const lp_coef *)scale));
}

void lp_emit_scaled(lp_sink *sink, const lp_expr *x, lp_coef scale) {
  if (!sink || lp_failed(sink->job))
    return;
  /* Canonical terms must be stored like the others, or equal ones would not meet. */
  bool is_stored_alike = (x->form & LP_CANONICAL) == (sink->form & LP_CANONICAL);
  lp_for_terms(sink, x, is_stored_alike ? copy_term : reform_term, &scale);
}

void lp_emit_anew(lp_sink *sink, const lp_expr *x) {
  lp_coef one = lp_small(1);
  lp_for_terms(sink, x, reform_term, &one);
}

/* The result is as far behind the session's truncations as its oldest operand. */
static const lp_expr *close_at_epoch(lp_job *job, lp_sink *sink, uint32_t epoch) {
  const lp_expr *x = lp_sink_close(job, sink);
  if (x)
    ((lp_expr *)x)->epoch = epoch;
  return x;
}

const lp_expr *lp_sum(lp_job *job, const lp_expr *const *terms, const lp_coef *scales,
                      size_t count) {
  if (lp_failed(job))
    return NULL;
  const lp_expr *model = NULL;
  const lp_spread *spread = NULL;
  size_t nonzero = 0;
  lp_form form = LP_SIMPLIFIED;
  uint32_t epoch = job->session->epoch;
  bool is_scaled = false;
  for (size_t i = 0; i < count; i++) {
    if (!terms[i]->count)
      continue;
    model = model ? model : terms[i];
    if (!lp_check_alike(job, model, terms[i]))
      return NULL;
    spread = terms[i]->spread ? terms[i]->spread : spread;
    nonzero++;
    form &= terms[i]->form;
    epoch = terms[i]->traits && terms[i]->epoch < epoch ? terms[i]->epoch : epoch;
    is_scaled |= scales && !lp_coef_is(scales[i], 1);
  }
  if (!model)
    return lp_zero(job);
  if (nonzero == 1 && !is_scaled)
    return model;
  if (spread)
    return spread->sum(
        job, terms, scales, count,
        &(lp_expr){
            .form = form, .epoch = epoch, .free_count = model->free_count, .free = model->free});
  lp_sink *sink = lp_sink_open(job, model->free, model->free_count, form);
  for (size_t i = 0; i < count; i++)
    lp_emit_scaled(sink, terms[i], scales ? scales[i] : lp_small(1));
  return close_at_epoch(job, sink, epoch);
}

const lp_expr *lp_add(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return lp_sum(job, (const lp_expr *[]){x, y}, NULL, 2);
}

const lp_expr *lp_sub(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return lp_sum(job, (const lp_expr *[]){x, y}, (lp_coef[]){lp_small(1), lp_small(-1)}, 2);
}

const lp_expr *lp_scale(lp_job *job, const lp_expr *x, lp_coef scale) {
  return lp_coef_is_zero(scale) ? lp_zero(job) : lp_sum(job, &x, &scale, 1);
}

const lp_expr *lp_reform(lp_job *job, const lp_expr *x, lp_form form) {
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, form);
  lp_emit_anew(sink, x);
  return close_at_epoch(job, sink, x->epoch);
}

static const lp_expr *reform_part(lp_job *job, const lp_expr *part, void *form) {
  return lp_reform(job, part, *(const lp_form *)form);
}

const lp_expr *lp_to_form(lp_job *job, const lp_expr *x, lp_form form) {
  if (lp_failed(job))
    return NULL;
  if ((x->form & form) == form)
    return x;
  form |= x->form;
  return lp_map(job, x, (lp_linear_map){reform_part, &form, x});
}

bool lp_equal(lp_job *job, const lp_expr *x, const lp_expr *y) {
  lp_mark mark = lp_job_mark(job);
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  y = lp_to_form(job, y, LP_SIMPLIFIED);
  const lp_expr *difference =
      lp_are_alike(job, x, y) && x->count == y->count ? lp_sub(job, x, y) : NULL;
  bool equal = difference && !difference->count;
  lp_job_rewind(job, mark);
  return equal;
}
