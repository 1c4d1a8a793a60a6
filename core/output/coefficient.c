/* Coefficients are written as a number times powers of irreducible polynomials. A long sum repeats
 * few of them, so each is factored once. */
#include "output/printer.h"

static bool has_value(const void *factored, const void *value) {
  return lp_coef_equal(((const lp_factored_coef *)factored)->value, *(const lp_coef *)value);
}

lp_factored_coef lp_factor_for_print(lp_printer *printer, lp_coef value) {
  if (lp_coef_is_small_integer(value))
    return lp_coef_factor(printer->job, value);
  uint64_t hash = lp_coef_hash(value);
  lp_factored_coef *known = lp_set_find(&printer->coefficients, hash, has_value, &value);
  if (known)
    return *known;
  lp_factored_coef factored = lp_coef_factor(printer->job, value);
  known = lp_scratch(printer->job, 1, sizeof *known);
  if (known) {
    *known = factored;
    lp_set_add(printer->job, &printer->coefficients, hash, known);
  }
  return factored;
}

static void write_monomial(lp_printer *printer, lp_coef multiplier, lp_polynomial x, size_t term) {
  bool started = !lp_coef_is(multiplier, 1);
  if (started)
    lp_text_coef(printer->text, multiplier);
  for (size_t i = 0; i < x.constant_count; i++) {
    uint32_t exponent = x.exponents[term * x.constant_count + i];
    if (!exponent)
      continue;
    lp_put(printer, started ? printer->notation->times : "");
    lp_put(printer, lp_spelling_by_id(printer, x.constants[i]));
    if (exponent > 1)
      printer->notation->integer_exponent(printer->text, exponent);
    started = true;
  }
  if (!started)
    lp_put(printer, "1");
}

void lp_write_polynomial(lp_printer *printer, lp_coef polynomial, bool first) {
  lp_job *job = printer->job;
  lp_polynomial x = lp_coef_polynomial(job, polynomial);
  /* 1 - α reads better than -α + 1. */
  bool reversed = x.term_count && lp_coef_sign(x.multipliers[0]) < 0 &&
                  lp_coef_sign(x.multipliers[x.term_count - 1]) > 0;
  for (size_t i = 0; i < x.term_count && lp_tick(job); i++) {
    size_t term = reversed ? x.term_count - 1 - i : i;
    int sign = lp_coef_sign(x.multipliers[term]);
    if (i)
      lp_allow_break(printer, false);
    lp_write_sign(printer, sign < 0, first && !i);
    write_monomial(printer, lp_coef_times(job, x.multipliers[term], sign), x, term);
  }
}
