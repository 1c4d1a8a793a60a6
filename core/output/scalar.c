/* Writes the factors that have no slots: fields, functions, and powers and roots of anything. */
#include "output/printer.h"

void lp_write_number(lp_printer *printer, int32_t number, lp_integer_writer *write) {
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
    lp_write_number(printer, head->numbers[i], write);
  }
}

static void write_function(lp_printer *printer, const lp_head *head, int64_t exponent) {
  const lp_notation *notation = printer->notation;
  if (lp_head_calls(head, LP_ABS) && notation->absolute.open) {
    lp_put(printer, notation->absolute.open);
    lp_write_sum(printer, head->arguments[0], lp_small(1), LP_SHIELDED);
    lp_put(printer, notation->absolute.close);
    return;
  }
  notation->function(printer, head);
  if (exponent != 1)
    notation->integer_exponent(printer->text, exponent);
  lp_put(printer, notation->call.open);
  for (unsigned i = 0; i < head->argument_count; i++) {
    lp_put(printer, i ? notation->comma : "");
    lp_write_sum(printer, head->arguments[i], lp_small(1), LP_SHIELDED);
  }
  lp_put(printer, notation->call.close);
}

static void write_base(lp_printer *printer, const lp_head *head) {
  const lp_head *base = head->base;
  if (base->kind == LP_HEAD_BRACKETS) {
    lp_write_sum(printer, base->arguments[0], lp_small(head->negated ? -1 : 1), LP_SHIELDED);
    return;
  }
  lp_write_sign(printer, head->negated, true);
  if (base->kind == LP_HEAD_FUNCTION)
    write_function(printer, base, 1);
  else
    printer->notation->tensor(printer, base, NULL);
}

static bool has_constant_base(const lp_head *head, lp_coef *value) {
  return !head->negated && head->base->kind == LP_HEAD_BRACKETS &&
         lp_as_coef(head->base->arguments[0], value);
}

static bool has_natural_base(const lp_head *head) {
  lp_coef value;
  return has_constant_base(head, &value) && lp_coef_is_integer(value) && lp_coef_sign(value) > 0;
}

static bool has_atomic_base(const lp_printer *printer, const lp_head *head) {
  const lp_notation *notation = printer->notation;
  const lp_head *base = head->base;
  lp_coef value;
  if (has_constant_base(head, &value))
    return has_natural_base(head) || lp_coef_as_constant(value, &(uint32_t){0});
  if (head->negated)
    return false;
  if (base->kind == LP_HEAD_BRACKETS)
    return base->bracketed == LP_BRACKETED_CONTRACTION && *notation->scalar.open;
  return !notation->is_atom || notation->is_atom(printer->job, base);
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
  lp_write_product(printer, (lp_summand){.coef = exponent}, true);
  lp_put(printer, printer->notation->exponent.close);
}

static lp_delimiters around_base(const lp_printer *printer, lp_coef exponent, bool is_atom,
                                 bool alone) {
  const lp_notation *notation = printer->notation;
  if (is_half(printer->job, exponent))
    return is_atom && notation->root_of_atom ? (lp_delimiters){notation->root_of_atom, ""}
                                             : notation->root;
  return is_atom || (alone && lp_coef_is(exponent, 1)) ? (lp_delimiters){"", ""}
                                                       : notation->parentheses;
}

static void end_power(lp_printer *printer, lp_delimiters around, lp_coef exponent) {
  lp_put(printer, around.close);
  if (!is_half(printer->job, exponent) && !lp_coef_is(exponent, 1))
    write_exponent(printer, exponent);
}

/* As in sin²(θ). */
static bool takes_exponent_on_name(const lp_printer *printer, const lp_head *head) {
  return printer->notation->typography && lp_head_is_sine_or_cosine(head->base) && !head->negated &&
         (head->traits & LP_HAS(LP_COORDINATE));
}

void lp_write_scalar(lp_printer *printer, const lp_head *head, lp_coef exponent, bool alone) {
  if (lp_is_imaginary_unit(head)) {
    lp_put(printer, printer->notation->imaginary_unit);
    return;
  }
  if (lp_coef_is_small_integer(exponent) && takes_exponent_on_name(printer, head)) {
    write_function(printer, head->base, lp_coef_small_value(exponent));
    return;
  }
  lp_delimiters around = around_base(printer, exponent, has_atomic_base(printer, head),
                                     alone || head->kind != LP_HEAD_POWER);
  lp_put(printer, around.open);
  write_base(printer, head);
  end_power(printer, around, exponent);
}

void lp_write_power_of_sum(lp_printer *printer, const lp_expr *base, lp_coef exponent, bool alone) {
  lp_delimiters around = around_base(printer, exponent, false, alone);
  lp_put(printer, around.open);
  if (lp_coef_is_integer(exponent)) {
    lp_open_sum sum = lp_begin_sum(printer, LP_NESTED);
    lp_write_terms(printer, &sum, base, lp_small(1));
    lp_end_sum(printer, &sum);
  } else { /* a radicand, which may have factors of its own */
    lp_write_sum(printer, base, lp_small(1), LP_NESTED);
  }
  end_power(printer, around, exponent);
}
