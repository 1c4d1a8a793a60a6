/* Rules for products of constants, which live in coefficients and exponents. */
#include "rules/replacer.h"
#include "scalar/divisor.h"

/* One term of a polynomial, from which rules take factors. */
typedef struct monomial {
  const lp_polynomial *polynomial;
  uint32_t *exponents;
  uint32_t *keys; /* room for the ids of its constants */
} monomial;

/* NULL if the polynomial lacks the constant. */
static uint32_t *exponent_of(monomial term, uint32_t constant) {
  for (size_t i = 0; i < term.polynomial->constant_count; i++)
    if (term.polynomial->constants[i] == constant)
      return &term.exponents[i];
  return NULL;
}

/* Takes `product` out of the term as often as it fits, and returns how often. */
static uint32_t divide_out(monomial term, const lp_polynomial *product) {
  uint32_t times = UINT32_MAX;
  for (size_t i = 0; times && i < product->constant_count; i++) {
    const uint32_t *exponent = exponent_of(term, product->constants[i]);
    uint32_t held = exponent ? *exponent / product->exponents[i] : 0;
    times = held < times ? held : times;
  }
  for (size_t i = 0; times && i < product->constant_count; i++)
    *exponent_of(term, product->constants[i]) -= times * product->exponents[i];
  return times;
}

static const size_t *rules_for_term(lp_job *job, const lp_replacer *self, monomial term,
                                    size_t *count) {
  size_t held = 0;
  for (size_t i = 0; i < term.polynomial->constant_count; i++)
    if (term.exponents[i])
      term.keys[held++] = term.polynomial->constants[i];
  return lp_rules_within(job, self->constants, term.keys, held, count);
}

static const lp_expr *evaluate_term(lp_job *job, lp_replacer *self, monomial term, lp_coef coef) {
  const lp_expr *value = lp_constant(job, lp_small(1));
  size_t count = 0;
  const size_t *rules = rules_for_term(job, self, term, &count);
  for (size_t i = 0; i < count; i++) {
    lp_ready_rule *rule = &self->rules[rules[i]];
    uint32_t times = divide_out(term, &rule->constants);
    if (!times)
      continue;
    lp_note_use(self, rule);
    const lp_expr *instance = lp_instance(job, rule->rule.rhs, &(lp_match){.sign = 1});
    value = lp_mul(job, value, lp_power(job, instance, lp_small(times)));
  }
  for (size_t i = 0; i < term.polynomial->constant_count; i++)
    if (term.exponents[i]) {
      lp_coef constant = lp_coef_constant(job, term.polynomial->constants[i]);
      coef = lp_coef_mul(job, coef, lp_coef_pow(job, constant, term.exponents[i]));
    }
  return lp_scale(job, value, coef);
}

static const lp_expr *evaluate(lp_job *job, lp_replacer *self, lp_coef x) {
  lp_polynomial polynomial = lp_coef_polynomial(job, x);
  size_t width = polynomial.constant_count;
  const lp_expr **terms = lp_scratch(job, polynomial.term_count, sizeof(lp_expr *));
  monomial term = {&polynomial, lp_scratch(job, width, sizeof(uint32_t)),
                   lp_scratch(job, width, sizeof(uint32_t))};
  for (size_t t = 0; t < polynomial.term_count && lp_tick(job); t++) {
    for (size_t i = 0; i < width; i++)
      term.exponents[i] = polynomial.exponents[t * width + i];
    terms[t] = evaluate_term(job, self, term, polynomial.multipliers[t]);
  }
  return lp_sum(job, terms, NULL, polynomial.term_count);
}

const lp_expr *lp_replace_constants(lp_job *job, lp_replacer *self, lp_coef x) {
  if (!self->constants || lp_coef_is_rational(x))
    return NULL;
  size_t held = 0;
  size_t count = 0;
  const uint32_t *constants = lp_coef_constants(x, &held);
  uint32_t *keys = lp_scratch_copy(job, constants, held, held, sizeof *keys);
  lp_rules_within(job, self->constants, keys, held, &count);
  if (!count)
    return NULL;
  const lp_expr *numerator = evaluate(job, self, lp_coef_numerator(job, x));
  return lp_checked_div(job, numerator, evaluate(job, self, lp_coef_denominator(job, x)));
}
