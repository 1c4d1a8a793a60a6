/* Writes the factors that have no slots: fields, functions, and powers and roots of anything. */
#include "output/printer.h"

void lp_write_order(lp_printer *printer, lp_order order, lp_integer_writer *write) {
  unsigned length = printer->job->session->order_length;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    if (i < length || order.in[i]) {
      lp_put(printer, i ? "," : "");
      write(printer->text, order.in[i]);
    }
}

void lp_write_number(lp_printer *printer, const lp_head *head, unsigned place,
                     lp_integer_writer *write) {
  int32_t number = head->numbers[place];
  if (lp_shows_order(printer->job, head, place)) {
    lp_write_order(printer, lp_label_order(number), write);
    return;
  }
  if (!lp_is_wildcard(number)) {
    write(printer->text, number);
    return;
  }
  int32_t shift = lp_wildcard_shift(number);
  lp_put(printer, (char[]){'"', lp_wildcard_letter(number), '"', shift ? '+' : '\0', '\0'});
  if (shift)
    lp_text_integer(printer->text, shift);
}

void lp_write_numbers(lp_printer *printer, const lp_head *head, lp_integer_writer *write) {
  for (unsigned i = 0; i < head->number_count; i++) {
    lp_put(printer, i ? "," : "");
    lp_write_number(printer, head, i, write);
  }
}

static void write_argument(lp_printer *printer, const lp_expr *x) {
  const char *name = lp_name_for(printer, x);
  if (name)
    lp_put(printer, name);
  else
    lp_write_sum(printer, x, lp_small(1), LP_SHIELDED);
}

/* Closes a call whose arguments hold a stacked fraction, with parentheses of their height. */
static void grow_call(lp_printer *printer, size_t start) {
  lp_text *text = printer->text;
  lp_delimiters tall = printer->notation->tall_call;
  size_t more = strlen(tall.open) - strlen(printer->notation->call.open);
  if (!lp_text_reserve(text, more))
    return;
  memmove(text->bytes + start + more, text->bytes + start, text->size - start + 1);
  for (size_t i = 0; tall.open[i]; i++)
    text->bytes[start + i] = tall.open[i];
  text->size += more;
  lp_put(printer, tall.close);
}

static void write_function(lp_printer *printer, const lp_head *head, int64_t exponent) {
  const lp_notation *notation = printer->notation;
  if (lp_head_calls(head, LP_ABS) && notation->absolute.open) {
    lp_delimiters bars = printer->rigid ? notation->absolute : notation->long_absolute;
    lp_put(printer, bars.open);
    lp_write_sum(printer, head->arguments[0], lp_small(1), LP_SHIELDED);
    lp_put(printer, bars.close);
    return;
  }
  printer->rigid++;
  notation->function(printer, head);
  printer->rigid--;
  if (exponent != 1)
    notation->integer_exponent(printer->text, exponent);
  if (!lp_shows_arguments(printer, head))
    return;
  if (lp_style_of(printer, head) == LP_ARGUMENTS_ONCE) {
    lp_known_symbol *known = &printer->symbols[head->function->symbol.id];
    known->introduced_at = printer->text->size;
    known->introduced_before = printer->last_introduced;
    printer->last_introduced = known;
  }
  size_t start = printer->text->size;
  lp_put(printer, notation->call.open);
  for (unsigned i = 0; i < head->argument_count; i++) {
    lp_put(printer, i ? notation->comma : "");
    write_argument(printer, head->arguments[i]);
  }
  if (*notation->fraction.open && printer->options.short_calls && printer->rigid &&
      strstr(printer->text->bytes + start, notation->fraction.open))
    grow_call(printer, start);
  else
    lp_put(printer, notation->call.close);
}

static void write_base(lp_printer *printer, const lp_head *head) {
  const lp_head *base = head->base;
  if (base->kind == LP_HEAD_BRACKETS) {
    if (head->negated)
      lp_write_sum(printer, base->arguments[0], lp_small(-1), LP_SHIELDED);
    else
      write_argument(printer, base->arguments[0]);
    return;
  }
  lp_write_sign(printer, head->negated, true);
  if (base->kind == LP_HEAD_FUNCTION) {
    write_function(printer, base, 1);
    return;
  }
  printer->rigid++;
  printer->notation->tensor(printer, base, NULL);
  printer->rigid--;
}

static bool has_constant_base(const lp_head *head, lp_coef *value) {
  return !head->negated && head->base->kind == LP_HEAD_BRACKETS &&
         lp_as_coef(head->base->arguments[0], value);
}

static bool has_natural_base(const lp_head *head) {
  lp_coef value;
  return has_constant_base(head, &value) && lp_coef_is_integer(value) && lp_coef_sign(value) > 0;
}

static bool has_atomic_base(lp_printer *printer, const lp_head *head) {
  const lp_notation *notation = printer->notation;
  const lp_head *base = head->base;
  lp_coef value;
  if (has_constant_base(head, &value))
    return has_natural_base(head) || lp_coef_as_constant(value, &(uint32_t){0});
  if (head->negated)
    return false;
  if (base->kind == LP_HEAD_BRACKETS)
    return (base->bracketed == LP_BRACKETED_CONTRACTION && *notation->scalar.open) ||
           lp_name_for(printer, base->arguments[0]);
  return !notation->is_atom || notation->is_atom(printer, base);
}

static bool is_half(lp_job *job, lp_coef exponent) {
  return !lp_coef_is_small_integer(exponent) &&
         lp_coef_equal(exponent, lp_coef_fraction(job, 1, 2));
}

bool lp_begins_with_digit(lp_job *job, const lp_head *head, lp_coef exponent) {
  return has_natural_base(head) && !is_half(job, exponent);
}

static void write_exponent(lp_printer *printer, lp_coef exponent) {
  if (lp_coef_is_small_integer(exponent)) {
    printer->notation->integer_exponent(printer->text, lp_coef_small_value(exponent));
    return;
  }
  lp_put(printer, printer->notation->exponent.open);
  printer->rigid++;
  lp_write_product(printer, (lp_summand){.coef = exponent}, true);
  printer->rigid--;
  lp_put(printer, printer->notation->exponent.close);
}

/* Whether it is written with a root sign. */
static bool is_root(const lp_printer *printer, lp_coef exponent) {
  return is_half(printer->job, exponent) && (printer->rigid || printer->notation->has_long_roots);
}

lp_delimiters lp_open_power(lp_printer *printer, lp_coef exponent, bool is_atom, bool alone) {
  const lp_notation *notation = printer->notation;
  lp_delimiters around = printer->rigid ? notation->parentheses : notation->long_parentheses;
  if (is_root(printer, exponent))
    around = is_atom && notation->root_of_atom && !printer->is_followed
                 ? (lp_delimiters){notation->root_of_atom, ""}
                 : notation->root;
  else if (is_atom || (alone && lp_coef_is(exponent, 1)))
    around = (lp_delimiters){"", ""};
  printer->is_followed = false;
  lp_put(printer, around.open);
  return around;
}

void lp_close_power(lp_printer *printer, lp_delimiters around, lp_coef exponent) {
  lp_put(printer, around.close);
  if (!is_root(printer, exponent) && !lp_coef_is(exponent, 1))
    write_exponent(printer, exponent);
}

/* As in sin²(θ). */
static bool takes_exponent_on_name(const lp_printer *printer, const lp_head *head) {
  return printer->notation->typography && lp_head_is_sine_or_cosine(head->base) && !head->negated &&
         (head->traits & LP_HAS(LP_COORDINATE));
}

void lp_write_scalar(lp_printer *printer, const lp_head *head, lp_coef exponent, bool alone) {
  if (lp_is_imaginary_unit(head) && is_half(printer->job, exponent)) {
    lp_put(printer, printer->notation->imaginary_unit);
    return;
  }
  if (lp_coef_is_small_integer(exponent) && takes_exponent_on_name(printer, head)) {
    write_function(printer, head->base, lp_coef_small_value(exponent));
    return;
  }
  printer->is_followed &= !has_natural_base(head); /* √2 r is customary */
  lp_delimiters around = lp_open_power(printer, exponent, has_atomic_base(printer, head),
                                       alone || head->kind != LP_HEAD_POWER);
  write_base(printer, head);
  lp_close_power(printer, around, exponent);
}
