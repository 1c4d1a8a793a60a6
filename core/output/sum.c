/* Writes sums, and breaks lines between their terms. */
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

static void insert(lp_text *text, size_t place, const char *string) {
  size_t size = strlen(string);
  if (!lp_text_reserve(text, size))
    return;
  memmove(text->bytes + place + size, text->bytes + place, text->size - place + 1);
  for (size_t i = 0; i < size; i++)
    text->bytes[place + i] = string[i];
  text->size += size;
}

void lp_allow_break(lp_printer *printer) {
  if (!printer->options.width)
    return;
  const lp_notation *notation = printer->notation;
  size_t width = notation->width(printer->text->bytes + printer->last_break);
  if (printer->column && width && printer->column + width > printer->options.width) {
    insert(printer->text, printer->last_break, notation->next_line);
    printer->column = notation->width(strchr(notation->next_line, '\n') + 1);
  }
  printer->column += width;
  printer->last_break = printer->text->size;
}

lp_open_sum lp_begin_sum(const lp_printer *printer, lp_setting setting) {
  return (lp_open_sum){setting, false, printer->dummies, printer->dummies};
}

void lp_end_sum(lp_printer *printer, const lp_open_sum *sum) {
  if (!sum->has_terms)
    lp_put(printer, "0");
  printer->dummies = sum->after;
}

/* Makes way for an outermost term. False if it is one too many. */
static bool admit_term(lp_printer *printer, const lp_open_sum *sum, bool counts) {
  if (printer->is_cut_short)
    return false;
  if (sum->has_terms)
    lp_allow_break(printer);
  if (!printer->terms_left) {
    lp_write_sign(printer, false, !sum->has_terms);
    lp_put(printer, printer->notation->ellipsis);
    printer->is_cut_short = true;
    return false;
  }
  printer->terms_left -= counts;
  return true;
}

bool lp_write_summand(lp_printer *printer, lp_open_sum *sum, lp_summand summand) {
  if (!lp_tick(printer->job) ||
      (sum->setting == LP_OUTERMOST && !admit_term(printer, sum, !summand.group)))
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

void lp_write_collected(lp_printer *printer, lp_open_sum *sum, lp_collected part) {
  lp_coef value;
  bool is_one = lp_as_coef(part.common, &value) && lp_coef_is(value, 1);
  if (part.common->count == 1 && lp_prints_as_value(part.coefficient))
    lp_write_value(printer, sum, part.coefficient, part.common);
  else if (part.common->count == 1 && part.coefficient->count > 1 && !is_one)
    write_multiples(printer, sum, part.common, lp_small(1), part.coefficient);
  else
    lp_write_terms(printer, sum, lp_mul(printer->job, part.coefficient, part.common), lp_small(1));
}

void lp_write_sum(lp_printer *printer, const lp_expr *x, lp_coef scale, lp_setting setting) {
  lp_open_sum sum = lp_begin_sum(printer, setting);
  if (lp_prints_as_value(x) && !lp_is_variable(printer->job, x))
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
