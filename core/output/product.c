/* Writes one term. Its parts always come in this order: the number, the constants, the scalar
 * factors, one exponential, the sums of a factored value, a collected sum, and the factors with
 * indices. Those with a negative number for an exponent go below the bar. */
#include "output/printer.h"

typedef enum side { ABOVE = 1, BELOW = -1 } side;

typedef struct product {
  lp_printer *printer;
  lp_summand summand;
  lp_factored_coef coef;
  const lp_layout *layout;
  bool started; /* the next factor needs a multiplication sign */
} product;

static void separate(product *term, const char *times) {
  if (term->started)
    lp_put(term->printer, times);
  term->started = true;
}

static void begin_factor(product *term) {
  separate(term, term->printer->notation->times);
}

static side side_of(lp_coef exponent) {
  return lp_coef_is_rational(exponent) && lp_coef_sign(exponent) < 0 ? BELOW : ABOVE;
}

static bool stands(const lp_head *head, side where) {
  return !lp_head_is_exponential(head) && side_of(head->exponent) == where;
}

static bool has_exponential(const lp_layout *layout) {
  for (unsigned i = 0; i < layout->scalar_count; i++)
    if (lp_head_is_exponential(layout->factors[i].head))
      return true;
  return false;
}

/* The constants and scalar factors on one side of the bar. */
static size_t count_scalars(const product *term, side where) {
  size_t count = where == ABOVE && has_exponential(term->layout);
  for (size_t i = 0; i < term->coef.polynomials.count; i++)
    count += term->coef.polynomials.powers[i].exponent * where > 0;
  for (unsigned i = 0; i < term->layout->scalar_count; i++)
    count += stands(term->layout->factors[i].head, where);
  for (size_t i = 0; i < term->summand.sum_count; i++)
    count += side_of(term->summand.sums[i].exponent) == where;
  return count;
}

static void write_number(product *term, lp_coef number, bool even_one) {
  if (even_one || !lp_coef_is(number, 1)) {
    begin_factor(term);
    lp_text_coef(term->printer->text, number);
  }
}

static void write_polynomial_power(lp_printer *printer, lp_coef base, int64_t exponent,
                                   bool alone) {
  uint32_t constant = 0;
  if (lp_coef_as_constant(base, &constant)) {
    lp_put(printer, lp_spelling_by_id(printer, constant));
  } else {
    bool bare = alone && exponent == 1;
    lp_put(printer, bare ? "" : printer->notation->parentheses.open);
    lp_write_polynomial(printer, base, true);
    lp_put(printer, bare ? "" : printer->notation->parentheses.close);
  }
  if (exponent != 1)
    printer->notation->integer_exponent(printer->text, exponent);
}

/* Exp(x)^2 Exp(y) is how Exp(2 x + y) is stored. */
static void write_exponential(product *term) {
  lp_printer *printer = term->printer;
  begin_factor(term);
  lp_put(printer, printer->notation->exponential.open);
  lp_open_sum sum = lp_begin_sum(printer, LP_SHIELDED);
  for (unsigned i = 0; i < term->layout->scalar_count; i++) {
    const lp_head *head = term->layout->factors[i].head;
    if (lp_head_is_exponential(head))
      lp_write_terms(printer, &sum, head->base->arguments[0], head->exponent);
  }
  lp_end_sum(printer, &sum);
  lp_put(printer, printer->notation->exponential.close);
}

static void write_scalars(product *term, side where, bool alone) {
  lp_printer *printer = term->printer;
  const lp_notation *notation = printer->notation;
  for (size_t i = 0; i < term->coef.polynomials.count; i++) {
    struct lp_coef_power power = term->coef.polynomials.powers[i];
    if (power.exponent * where > 0) {
      begin_factor(term);
      write_polynomial_power(printer, power.base, power.exponent * where, alone);
    }
  }
  for (unsigned i = 0; i < term->layout->scalar_count; i++) {
    const lp_head *head = term->layout->factors[i].head;
    if (stands(head, where)) {
      lp_coef exponent = lp_coef_times(printer->job, head->exponent, where);
      bool is_number = lp_begins_with_digit(printer->job, head, exponent);
      separate(term, is_number ? notation->times_number : notation->times);
      lp_write_scalar(printer, head, exponent, alone);
    }
  }
  if (where == ABOVE && has_exponential(term->layout))
    write_exponential(term);
  for (size_t i = 0; i < term->summand.sum_count; i++) {
    lp_value_power power = term->summand.sums[i];
    if (side_of(power.exponent) == where) {
      begin_factor(term);
      lp_write_power_of_sum(printer, power.base, lp_coef_times(printer->job, power.exponent, where),
                            alone);
    }
  }
}

static bool has_tensors(const product *term) {
  return term->summand.group || term->layout->scalar_count < term->layout->term.size.factors;
}

static void write_tensors(product *term) {
  lp_printer *printer = term->printer;
  const lp_notation *notation = printer->notation;
  const lp_layout *layout = term->layout;
  if (term->summand.group) {
    begin_factor(term);
    lp_put(printer, notation->group.open);
    lp_open_sum sum = lp_begin_sum(printer, LP_OUTERMOST);
    lp_write_terms(printer, &sum, term->summand.group, lp_small(1));
    lp_end_sum(printer, &sum);
    lp_put(printer, notation->group.close);
  }
  unsigned first = layout->scalar_count;
  unsigned end = layout->term.size.factors;
  for (unsigned i = first; i < end; i++) {
    begin_factor(term);
    if (term->summand.shielded && i == first)
      lp_put(printer, notation->scalar.open);
    notation->tensor(printer, layout->factors[i].head, layout->factors[i].indices);
    if (term->summand.shielded && i + 1 == end)
      lp_put(printer, notation->scalar.close);
  }
}

/* For a term with nothing but a number below the bar. */
static void write_number_first(product *term) {
  lp_printer *printer = term->printer;
  if (lp_coef_is(term->coef.denominator, 1)) {
    write_number(term, term->coef.numerator, !count_scalars(term, ABOVE) && !has_tensors(term));
  } else {
    lp_put(printer, printer->notation->fraction.open);
    write_number(term, term->coef.numerator, true);
    lp_put(printer, printer->notation->over);
    lp_text_coef(printer->text, term->coef.denominator);
    lp_put(printer, printer->notation->fraction.close);
  }
  write_scalars(term, ABOVE, false);
  write_tensors(term);
}

/* Tensors stand after a stacked fraction, where their indices keep their size. */
static void write_fraction(product *term) {
  lp_printer *printer = term->printer;
  const lp_notation *notation = printer->notation;
  bool stacked = *notation->fraction.open;
  size_t above = count_scalars(term, ABOVE) + !lp_coef_is(term->coef.numerator, 1);
  size_t below = count_scalars(term, BELOW) + !lp_coef_is(term->coef.denominator, 1);

  lp_put(printer, notation->fraction.open);
  write_number(term, term->coef.numerator, !above && (stacked || !has_tensors(term)));
  write_scalars(term, ABOVE, stacked && above == 1);
  if (!stacked)
    write_tensors(term);
  lp_put(printer, notation->over);

  term->started = false;
  lp_put(printer, !stacked && below > 1 ? notation->parentheses.open : "");
  write_number(term, term->coef.denominator, false);
  write_scalars(term, BELOW, stacked && below == 1);
  lp_put(printer, !stacked && below > 1 ? notation->parentheses.close : "");
  lp_put(printer, notation->fraction.close);
  if (stacked)
    write_tensors(term);
}

/* Such a term reads better as dim - 1 than as (dim - 1). */
static bool is_irreducible_polynomial(const product *term) {
  const lp_factorisation *factors = &term->coef.polynomials;
  return !term->layout->term.size.factors && !term->summand.group && !term->summand.sum_count &&
         factors->count == 1 && factors->powers[0].exponent == 1 &&
         lp_coef_is(term->coef.denominator, 1);
}

static void write_laid_out(product *term, bool first) {
  lp_printer *printer = term->printer;
  if (is_irreducible_polynomial(term)) {
    lp_write_polynomial(printer, term->coef.value, first);
    return;
  }
  lp_write_sign(printer, term->coef.negative, first);
  if (!count_scalars(term, BELOW) &&
      ((printer->notation->number_first && !term->summand.sum_count) ||
       lp_coef_is(term->coef.denominator, 1)))
    write_number_first(term);
  else
    write_fraction(term);
}

void lp_write_product(lp_printer *printer, lp_summand summand, bool first) {
  lp_layout **place = printer->next_layout;
  if (!*place)
    *place = lp_allocate(printer->job, 1, sizeof **place);
  lp_layout *layout = *place;
  lp_factored_coef coef = lp_factor_for_print(printer, summand.coef);
  if (!layout || lp_failed(printer->job))
    return;
  lp_lay_out(printer, layout, summand.record, summand.free, summand.free_count);
  printer->next_layout = &layout->inner;
  write_laid_out(&(product){printer, summand, coef, layout, false}, first);
  printer->next_layout = place;
}
