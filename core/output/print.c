/* Sets up a printer, and frees what it gathered. */

#include "output/printer.h"
#include "term/spread.h"

static void reserve_free_indices(lp_printer *printer, const lp_expr *x) {
  for (unsigned i = 0; i < x->free_count; i++)
    if (x->free[i].id < LP_FRESH_INDEX)
      printer->symbols[x->free[i].id].is_free = true;
}

static void write_parts(lp_printer *printer, const lp_collected *parts, size_t count) {
  for (size_t i = 0; i < count; i++) {
    reserve_free_indices(printer, parts[i].coefficient);
    reserve_free_indices(printer, parts[i].common);
  }
  lp_open_sum sum = lp_begin_sum(printer, LP_OUTERMOST);
  for (size_t i = 0; i < count && !sum.is_cut_short; i++)
    lp_write_collected(printer, &sum, parts[i]);
  lp_end_sum(printer, &sum);
}

static void write_whole(lp_printer *printer, const lp_expr *x) {
  const lp_notation *notation = printer->notation;
  lp_survey(printer, x);
  lp_choose_styles(printer);
  reserve_free_indices(printer, x);
  if (printer->options.part_count)
    write_parts(printer, printer->options.parts, printer->options.part_count);
  else
    lp_write_sum(printer, x, lp_small(1), LP_OUTERMOST);
  if (printer->is_cut_short) {
    lp_put(printer, notation->total.open);
    lp_text_integer(printer->text, (int64_t)x->count);
    lp_put(printer, notation->total.close);
  }
}

static void clear(lp_printer *printer) {
  for (size_t id = 0; id < printer->job->session->symbol_count + LP_BUILTINS; id++)
    lp_free(printer->symbols[id].spelling);
  lp_free(printer->symbols);
  lp_free(printer->breaks);
  while (printer->layouts) {
    lp_layout *inner = printer->layouts->inner;
    lp_free(printer->layouts->pieces);
    lp_free(printer->layouts);
    printer->layouts = inner;
  }
  lp_set_clear(&printer->coefficients, NULL);
}

const lp_text *lp_print(lp_job *job, const lp_expr *x, const lp_notation *notation,
                        lp_print_options options) {
  lp_text *text = lp_failed(job) ? NULL : lp_text_new(job);
  if (!text)
    return NULL;
  lp_notation adapted = *notation;
  if (notation->adapt)
    notation->adapt(&adapted, job);
  lp_printer printer = {.job = job,
                        .text = text,
                        .notation = &adapted,
                        .options = options,
                        .terms_left = options.max_terms ? options.max_terms : SIZE_MAX,
                        .rigid = !options.width && !options.max_terms};
  printer.next_layout = &printer.layouts;
  printer.symbols =
      lp_allocate(job, job->session->symbol_count + LP_BUILTINS, sizeof *printer.symbols);
  if (!printer.symbols)
    return NULL;
  lp_text *lines = options.width ? lp_text_new(job) : text;
  lp_mark mark = lp_job_mark(job);
  if ((x = lp_is_worth_arranging(&printer, x) ? lp_whole(job, x) : x) && !lp_failed(job))
    write_whole(&printer, x);
  if (options.width && !lp_failed(job))
    lp_write_lines(&printer, lines);
  clear(&printer);
  lp_job_rewind(job, mark);
  return lp_failed(job) ? NULL : lines;
}

const char *lp_describe_expr(lp_job *job, const lp_expr *x) {
  const lp_text *text = lp_print(job, x, &lp_input_form, (lp_print_options){0});
  return text ? text->bytes : "";
}
