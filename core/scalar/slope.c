/* Partial derivatives of fractions, by the chain rule through their generators and primes. */
#include "scalar/fraction.h"

static const lp_fraction *slope_of_call(lp_field *field, const lp_generator *call,
                                        const lp_fraction *variable) {
  const lp_head *head = call->head;
  const lp_fraction *sum = NULL;
  int32_t orders[LP_MAX_ARGUMENTS];
  memcpy(orders, head->numbers, head->number_count * sizeof *orders);
  for (unsigned i = 0; i < call->argument_count; i++) {
    const lp_fraction *inner = lp_fraction_slope(field, call->arguments[i], variable);
    if (!inner || !lp_within_limit(field->job, (size_t)orders[i] + 1, LP_MAX_DEGREE,
                                   "in the order of a derivative"))
      continue;
    orders[i]++;
    const lp_head *outer =
        lp_head_function(field->job, head->function, orders, head->arguments, head->argument_count);
    orders[i]--;
    const lp_fraction *value =
        lp_generator_of_head(field, LP_GENERATOR_CALL, outer, call->arguments);
    sum = lp_raw_add(field, sum, lp_raw_product(field, value, inner));
  }
  return lp_settle(field, sum);
}

static const lp_fraction *slope_of_log(lp_field *field, const lp_fraction *x,
                                       const lp_fraction *variable) {
  const lp_fraction *inner = lp_fraction_slope(field, x, variable);
  return inner ? lp_fraction_mul(field, inner, lp_fraction_inverse(field, x)) : NULL;
}

static const lp_fraction *slope_of_inverse_function(lp_field *field, const lp_generator *call,
                                                    const lp_fraction *variable) {
  const lp_fraction *inner = lp_fraction_slope(field, call->arguments[0], variable);
  return inner ? lp_fraction_mul(field, inner,
                                 lp_fraction_call(field, call->head->function, &(int32_t){1},
                                                  call->arguments, 1))
               : NULL;
}

/* The power is Exp(unit * logarithm). */
static const lp_fraction *slope_of_power(lp_field *field, const lp_generator *power,
                                         const lp_fraction *variable) {
  bool is_exponential = power->kind == LP_GENERATOR_EXPONENTIAL;
  const lp_fraction *argument = power->arguments[0];
  const lp_fraction *unit = lp_fraction_of_coef(field, power->unit);
  const lp_fraction *rate = lp_fraction_mul(
      field, unit, (is_exponential ? lp_fraction_slope : slope_of_log)(field, argument, variable));
  const lp_fraction *unit_slope = lp_fraction_slope(field, unit, variable);
  if (unit_slope) {
    const lp_fraction *log = is_exponential ? argument : lp_fraction_log(field, argument);
    rate = lp_fraction_add(field, rate, lp_raw_product(field, unit_slope, log));
  }
  return lp_fraction_mul(field, rate, power->value);
}

static const lp_fraction *slope_of_generator(lp_field *field, const lp_generator *generator,
                                             const lp_fraction *variable) {
  if (generator->value == variable)
    return lp_fraction_number(field, lp_small(1));
  switch (generator->kind) {
  case LP_GENERATOR_CONSTANT:
  case LP_GENERATOR_OPAQUE:
    return NULL;
  case LP_GENERATOR_CALL:
    return slope_of_call(field, generator, variable);
  case LP_GENERATOR_LOG:
    return slope_of_log(field, generator->arguments[0], variable);
  case LP_GENERATOR_ABS:
    return lp_fraction_mul(field, slope_of_log(field, generator->arguments[0], variable),
                           generator->value);
  case LP_GENERATOR_INVERSE:
    return slope_of_inverse_function(field, generator, variable);
  case LP_GENERATOR_COS:
  case LP_GENERATOR_SIN: {
    int side = generator->kind == LP_GENERATOR_COS ? 1 : -1;
    const lp_fraction *other = field->generators[generator->number + side]->value;
    return lp_fraction_mul(field, lp_fraction_scale(field, other, lp_small(-side)),
                           lp_fraction_slope(field, generator->arguments[0], variable));
  }
  default:
    return slope_of_power(field, generator, variable);
  }
}

/* The generator is NULL for a prime. */
static const lp_fraction *known_slope(lp_field *field, const lp_fraction *value,
                                      const lp_generator *generator, const lp_fraction *variable) {
  lp_question question = {LP_FACT_SLOPE, generator ? (const void *)generator : value,
                          (int64_t)(intptr_t)variable};
  const lp_fraction *slope = NULL;
  if (lp_recall(field, question, &slope))
    return slope;
  slope = generator ? slope_of_generator(field, generator, variable)
                    : lp_fraction_slope(field, value, variable);
  return lp_remember(field, question, slope);
}

/* By the generator as if it were free, with the primes held fixed. */
static const lp_fraction *formal_slope(lp_field *field, const lp_fraction *x, slong number) {
  const lp_poly *numerator = lp_numerator(field, x);
  lp_fraction *slope = lp_fraction_new(field, x);
  if (slope)
    fmpq_mpoly_derivative(slope->numerator, numerator, number, field->ring);
  return lp_fraction_finish(field, slope);
}

const lp_fraction *lp_fraction_slope(lp_field *field, const lp_fraction *x,
                                     const lp_fraction *variable) {
  lp_mark mark = lp_job_mark(field->job);
  if (!x)
    return NULL;
  lp_generators used = lp_generators_in(field, x);
  const lp_fraction **terms =
      lp_scratch(field->job, used.count + x->prime_count + 1, sizeof(lp_fraction *));
  if (lp_failed(field->job))
    return NULL;
  size_t count = 0;
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    const lp_fraction *inner = known_slope(field, NULL, generator, variable);
    if (inner)
      terms[count++] = lp_raw_product(field, formal_slope(field, x, generator->number), inner);
  }
  for (size_t i = 0; i < x->prime_count; i++) {
    const lp_fraction *inner =
        x->exponents[i] ? known_slope(field, field->primes[i].value, NULL, variable) : NULL;
    if (!inner)
      continue;
    lp_fraction *term = (lp_fraction *)lp_raw_product(field, x, inner);
    if (!term)
      break;
    fmpq_mpoly_scalar_mul_si(term->numerator, term->numerator, x->exponents[i], field->ring);
    term->exponents[i]--;
    term->is_settled = false;
    terms[count++] = term;
  }
  return lp_fraction_keep(field, mark, lp_settle(field, lp_raw_sum(field, terms, count)));
}
