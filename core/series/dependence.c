#include "series/dependence.h"

enum { NOT_ASKED, FIXED, VARIES, IS_VARIABLE };

lp_dependence lp_dependence_on(lp_field *field, const lp_generator *variable) {
  lp_dependence on = {field, NULL, lp_scratch(field->job, LP_MAX_GENERATORS, 1)};
  lp_add_variable(&on, variable);
  return on;
}

void lp_add_variable(lp_dependence *on, const lp_generator *variable) {
  if (!on->variable)
    on->variable = variable;
  if (on->answers && variable)
    on->answers[variable->number] = IS_VARIABLE;
}

bool lp_is_a_variable(const lp_dependence *on, const lp_generator *generator) {
  return on->answers && on->answers[generator->number] == IS_VARIABLE;
}

const lp_generator *lp_sole_generator(lp_field *field, const lp_fraction *x) {
  const lp_fraction *polynomial = x ? lp_bare_polynomial(field, x) : NULL;
  return polynomial ? lp_as_generator(field, polynomial) : NULL;
}

bool lp_is_unknown_function(const lp_generator *generator) {
  return generator->kind == LP_GENERATOR_CALL &&
         generator->head->function->builtin == LP_USER_FUNCTION;
}

const lp_generator *lp_free_generator_of(lp_field *field, const lp_expr *x) {
  if (lp_failed(field->job) || x->free_count)
    return NULL;
  const lp_generator *generator = lp_sole_generator(field, lp_fraction_of(field, x));
  return generator && lp_is_symbol(generator) ? generator : NULL;
}

static bool exponent_varies(const lp_dependence *on, const lp_generator *generator) {
  return generator->base && !lp_coef_is_rational(generator->unit) &&
         lp_fraction_varies(on, lp_fraction_of_coef(on->field, generator->unit));
}

bool lp_generator_varies(const lp_dependence *on, const lp_generator *generator) {
  if (lp_failed(on->field->job))
    return false;
  uint8_t *answer = &on->answers[generator->number];
  if (*answer == NOT_ASKED) {
    bool varies = exponent_varies(on, generator);
    for (unsigned i = 0; i < generator->argument_count && !varies; i++)
      varies = lp_fraction_varies(on, generator->arguments[i]);
    *answer = varies ? VARIES : FIXED;
  }
  return *answer != FIXED;
}

static bool numerator_varies(const lp_dependence *on, const lp_fraction *x) {
  lp_mark mark = lp_job_mark(on->field->job);
  lp_generators used = lp_generators_in(on->field, x);
  bool varies = false;
  for (size_t i = 0; i < used.count && !varies; i++)
    varies = lp_generator_varies(on, on->field->generators[used.numbers[i]]);
  lp_job_rewind(on->field->job, mark);
  return varies;
}

bool lp_prime_varies(const lp_dependence *on, size_t prime) {
  return numerator_varies(on, on->field->primes[prime].value);
}

bool lp_fraction_varies(const lp_dependence *on, const lp_fraction *x) {
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] && lp_prime_varies(on, i))
      return true;
  return x && numerator_varies(on, x);
}

bool lp_denominator_varies(const lp_dependence *on, const lp_fraction *x) {
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] < 0 && lp_prime_varies(on, i))
      return true;
  return false;
}

const lp_generator *lp_hiding_generator(const lp_dependence *on, const lp_fraction *x) {
  lp_generators used = x ? lp_generators_in(on->field, x) : (lp_generators){0};
  for (size_t i = used.count; i-- > 0;) {
    const lp_generator *generator = on->field->generators[used.numbers[i]];
    if (lp_generator_varies(on, generator) && !lp_is_a_variable(on, generator))
      return generator;
  }
  return NULL;
}

const lp_fraction *lp_without_varying_primes(const lp_dependence *on, const lp_fraction *x) {
  lp_fraction *rest = NULL;
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] && lp_prime_varies(on, i)) {
      if (!rest && !(rest = lp_with_exponents(on->field, x, x)))
        return NULL;
      rest->exponents[i] = 0;
    }
  return rest ? rest : x;
}

const lp_fraction *lp_varying_numerator(const lp_dependence *on, const lp_fraction *x) {
  const lp_fraction *rest = lp_without_varying_primes(on, x);
  if (rest == x || !rest)
    return rest;
  return lp_with_exponents(on->field, lp_multiply_out(on->field, x, rest), rest);
}

const lp_fraction *lp_varying_denominator(const lp_dependence *on, const lp_fraction *x) {
  lp_field *field = on->field;
  const lp_fraction *product = lp_fraction_integer(field, 1);
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] < 0 && lp_prime_varies(on, i))
      product = lp_raw_product(field, product, lp_prime_power(field, i, -x->exponents[i]));
  return lp_settle(field, lp_varying_numerator(on, product));
}

lp_by_degree lp_split_by_degree(lp_field *field, const lp_fraction *x,
                                const lp_generator *generator) {
  const lp_poly *numerator = x ? lp_numerator(field, x) : NULL;
  if (!numerator)
    return (lp_by_degree){0};
  size_t count = (size_t)fmpq_mpoly_degree_si(numerator, generator->number, field->ring) + 1;
  const lp_fraction **coefficients = lp_scratch(field->job, count, sizeof(lp_fraction *));
  if (!lp_expect_bytes(field->job, 2 * (double)lp_numerator_bytes(x), "splitting a value"))
    return (lp_by_degree){0};
  fmpq_mpoly_univar_t split;
  fmpq_mpoly_univar_init(split, field->ring);
  fmpq_mpoly_to_univar(split, numerator, generator->number, field->ring);
  for (slong i = 0; i < split->length; i++) {
    lp_fraction *coefficient = lp_fraction_new(field, x);
    if (!coefficient)
      break;
    fmpq_mpoly_swap(coefficient->numerator, split->coeffs + i, field->ring);
    coefficients[fmpz_get_si(split->exps + i)] = coefficient;
  }
  fmpq_mpoly_univar_clear(split, field->ring);
  for (size_t k = 0; k < count; k++)
    coefficients[k] = lp_settle(field, coefficients[k]);
  return lp_failed(field->job) ? (lp_by_degree){0} : (lp_by_degree){count, coefficients};
}

const lp_fraction *lp_exponent_of_exponential(lp_field *field, const lp_generator *exponential) {
  return lp_fraction_mul(field, exponential->arguments[0],
                         lp_fraction_of_coef(field, exponential->unit));
}
