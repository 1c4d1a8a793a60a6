#include "number/factored.h"

/* Factoring cannot be interrupted, so a polynomial beyond these sizes is written whole. Its cost
 * grows steeply with the number of constants. */
enum { MOST_TERMS_TO_FACTOR = 1000, HIGHEST_DEGREE_TO_FACTOR = 100, MOST_WORK = 200000 };

static bool is_quick_to_factor(lp_polynomial x) {
  for (size_t i = 0; i < x.term_count * x.constant_count; i++)
    if (x.exponents[i] > HIGHEST_DEGREE_TO_FACTOR)
      return false;
  return x.term_count <= MOST_TERMS_TO_FACTOR &&
         x.term_count * x.constant_count * x.constant_count <= MOST_WORK;
}

static void append(lp_factorisation *factors, lp_coef base, int64_t exponent) {
  factors->powers[factors->count++] = (struct lp_coef_power){base, exponent};
}

/* Adds the factors of a primitive polynomial, raised to `sign`. */
static void add_factors(lp_job *job, lp_factorisation *factors, lp_coef x, int64_t sign) {
  lp_polynomial terms = lp_coef_polynomial(job, x);
  bool is_monomial = terms.term_count == 1;
  lp_factorisation found = {0};
  if (!is_monomial && is_quick_to_factor(terms))
    found = lp_coef_factor_polynomials(job, x);
  size_t room = factors->count + found.count + terms.constant_count + 1;
  lp_factorisation all = *factors;
  all.powers = lp_scratch_copy(job, all.powers, all.count, room, sizeof *all.powers);
  if (!all.powers || lp_failed(job))
    return;
  for (size_t i = 0; is_monomial && i < terms.constant_count; i++)
    append(&all, lp_coef_constant(job, terms.constants[i]), sign * terms.exponents[i]);
  for (int constants = 1; constants >= 0; constants--)
    for (size_t i = 0; i < found.count; i++)
      if (lp_coef_as_constant(found.powers[i].base, &(uint32_t){0}) == constants)
        append(&all, found.powers[i].base, sign * found.powers[i].exponent);
  if (!is_monomial && !found.count)
    append(&all, x, sign);
  *factors = all;
}

lp_factored_coef lp_coef_factor(lp_job *job, lp_coef value) {
  lp_coef content = lp_coef_content(job, value);
  lp_factored_coef factored = {.value = value, .negative = lp_coef_sign(content) < 0};
  factored.numerator =
      lp_coef_times(job, lp_coef_numerator(job, content), factored.negative ? -1 : 1);
  factored.denominator = lp_coef_denominator(job, content);
  if (!lp_coef_is_rational(value)) {
    lp_coef primitive = lp_coef_div(job, value, content);
    add_factors(job, &factored.polynomials, lp_coef_numerator(job, primitive), 1);
    add_factors(job, &factored.polynomials, lp_coef_denominator(job, primitive), -1);
  }
  return factored;
}
