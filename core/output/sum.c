/* Writes sums, and counts their terms. */
#include "algebra/algebra.h"
#include "output/printer.h"
#include "term/order.h"

enum { TEMPORARIES_TO_KEEP = 1 << 14 };

void lp_write_sign(lp_printer *printer, bool negative, bool first) {
  if (first)
    lp_put(printer, negative ? "-" : "");
  else
    lp_put(printer, negative ? " - " : " + ");
}

lp_open_sum lp_begin_sum(const lp_printer *printer, lp_setting setting) {
  return (lp_open_sum){.setting = setting, .before = printer->dummies, .after = printer->dummies};
}

void lp_end_sum(lp_printer *printer, const lp_open_sum *sum) {
  if (!sum->has_terms)
    lp_put(printer, "0");
  printer->dummies = sum->after;
}

/* False if the next term is one too many. */
static bool admit_term(lp_printer *printer, lp_open_sum *sum) {
  if (printer->terms_left)
    return true;
  if (!sum->is_cut_short) {
    lp_write_sign(printer, false, !sum->has_terms);
    lp_put(printer, printer->notation->ellipsis);
  }
  printer->is_cut_short = sum->is_cut_short = sum->has_terms = true;
  return false;
}

bool lp_write_summand(lp_printer *printer, lp_open_sum *sum, lp_summand summand) {
  if (sum->has_terms && !sum->is_cut_short)
    lp_allow_break(printer, false);
  summand.is_counted = sum->setting == LP_OUTERMOST && !printer->rigid;
  if (!lp_tick(printer->job) || (summand.is_counted && !admit_term(printer, sum)))
    return false;
  summand.shielded = sum->setting == LP_SHIELDED;
  lp_write_product(printer, summand, !sum->has_terms);
  sum->has_terms = true;
  for (unsigned i = 0; i < printer->job->session->bundle_count; i++) {
    if (sum->after.used[i] < printer->dummies.used[i])
      sum->after.used[i] = printer->dummies.used[i];
    printer->dummies.used[i] = sum->before.used[i];
  }
  return true;
}

/* Writes the terms of scale * x * group. */
static void write_multiples(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale,
                            const lp_expr *group) {
  lp_job *job = printer->job;
  if (lp_failed(job) || !x->count)
    return;
  lp_summand summand = {
      .free = lp_name_free_indices(printer, x), .free_count = x->free_count, .group = group};
  sum->before = printer->dummies; /* a nameless free index has just taken a name */
  lp_mark mark = lp_job_mark(job);
  lp_run run = {0};
  for (size_t i = 0; i < x->count; i++, run.count--) {
    /* The coefficients of a run that has ended may be gone. */
    if ((i && !run.count) || lp_job_mark(job) > mark + TEMPORARIES_TO_KEEP) {
      lp_set_clear(&printer->coefficients, NULL);
      lp_job_rewind(job, mark);
    }
    if (!run.count && !(run = lp_sorted_run(job, x, i)).count)
      return;
    summand.record = *run.terms++;
    summand.coef = lp_coef_mul(job, lp_record_coef(summand.record), scale);
    if (!lp_write_summand(printer, sum, summand))
      return;
  }
}

void lp_write_terms(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale) {
  if (x && lp_prints_as_value(x))
    lp_write_value_terms(printer, sum, x, scale);
  else
    write_multiples(printer, sum, x, scale, NULL);
}

void lp_write_phrase(lp_printer *printer, lp_open_sum *sum, const lp_phrase *phrase) {
  for (const lp_phrase_term *term = phrase->terms; term < phrase->terms + phrase->count; term++) {
    lp_summand summand = {.coef = term->number, .pieces = term->pieces, .piece_count = term->count};
    if (!lp_write_summand(printer, sum, summand))
      return;
  }
}

void lp_write_collected(lp_printer *printer, lp_open_sum *sum, lp_collected part) {
  lp_coef value;
  bool is_one = lp_as_coef(part.common, &value) && lp_coef_is(value, 1);
  if (part.common->count == 1 && lp_is_worth_arranging(printer, part.coefficient))
    lp_write_value(printer, sum, part.coefficient, part.common);
  else if (part.common->count == 1 && part.coefficient->count > 1 && !is_one)
    write_multiples(printer, sum, part.common, lp_small(1), part.coefficient);
  else if (part.common->count == 1 ||
           !lp_write_two_values(printer, sum, part.coefficient, part.common))
    lp_write_terms(printer, sum, lp_mul(printer->job, part.coefficient, part.common), lp_small(1));
}

void lp_write_sum(lp_printer *printer, const lp_expr *x, lp_coef scale, lp_setting setting) {
  lp_open_sum sum = lp_begin_sum(printer, setting);
  if (lp_is_worth_arranging(printer, x) && !lp_is_variable(printer->job, x))
    lp_write_value(printer, &sum, x, lp_constant(printer->job, scale));
  else
    lp_write_terms(printer, &sum, x, scale);
  lp_end_sum(printer, &sum);
}

void lp_write_vector(lp_printer *printer, const lp_expr *vector) {
  lp_named_index index = lp_name_dummy(printer, vector->free[0].bundle, true);
  for (lp_cursor at = lp_terms_of(vector); lp_next_term(&at);) {
    lp_summand only = {
        .coef = lp_record_coef(at.record), .record = at.record, .free = &index, .free_count = 1};
    lp_write_product(printer, only, true);
  }
}
