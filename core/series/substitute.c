/* Gives a variable a value inside a field. */
#include "series/dependence.h"

static const lp_fraction *of_power(const lp_dependence *on, const lp_generator *power,
                                   const lp_fraction *value) {
  lp_field *field = on->field;
  lp_job *job = field->job;
  const lp_fraction *base = lp_substitute(on, power->arguments[0], value);
  const lp_fraction *unit = lp_substitute(on, lp_fraction_of_coef(field, power->unit), value);
  if (power->kind == LP_GENERATOR_EXPONENTIAL) {
    const lp_fraction *exponent = lp_fraction_mul(field, base, unit);
    return lp_fraction_call(field, job->session->builtins[LP_EXP], (int32_t[]){0}, &exponent, 1);
  }
  const lp_expr *exponent = lp_fraction_expr(field, unit);
  lp_coef number;
  if (exponent && lp_as_coef(exponent, &number))
    return lp_fraction_power(field, base, number);
  return lp_fraction_of(field, lp_general_power(job, lp_fraction_expr(field, base), exponent));
}

static const lp_fraction *of_generator(const lp_dependence *on, const lp_generator *generator,
                                       const lp_fraction *value) {
  if (generator == on->variable)
    return value;
  if (generator->base)
    return of_power(on, generator, value);
  const lp_fraction *arguments[LP_MAX_ARGUMENTS] = {0};
  for (unsigned i = 0; i < generator->argument_count; i++)
    arguments[i] = lp_substitute(on, generator->arguments[i], value);
  return lp_fraction_call(on->field, generator->head->function, generator->head->numbers, arguments,
                          generator->argument_count);
}

/* By Horner's rule in one generator after another. No prime of `x` varies. */
static const lp_fraction *of_polynomial(const lp_dependence *on, const lp_fraction *x,
                                        const lp_fraction *value) {
  lp_field *field = on->field;
  if (!lp_fraction_varies(on, x))
    return lp_settle(field, x);
  lp_mark start = lp_job_mark(field->job);
  const lp_generator *hiding = lp_hiding_generator(on, x);
  const lp_generator *generator = hiding ? hiding : on->variable;
  lp_by_degree split = lp_split_by_degree(field, x, generator);
  const lp_fraction *base = of_generator(on, generator, value);
  const lp_fraction *total = NULL;
  lp_mark mark = lp_job_mark(field->job);
  for (size_t k = split.count; k-- > 0 && lp_tick(field->job);) {
    const lp_fraction *term = of_polynomial(on, split.coefficients[k], value);
    total = lp_fraction_keep(field, mark,
                             lp_fraction_add(field, lp_raw_product(field, total, base), term));
  }
  return lp_fraction_keep(field, start, total);
}

const lp_fraction *lp_substitute(const lp_dependence *on, const lp_fraction *x,
                                 const lp_fraction *value) {
  lp_field *field = on->field;
  if (!lp_fraction_varies(on, x))
    return lp_failed(field->job) ? NULL : x;
  lp_mark mark = lp_job_mark(field->job);
  const lp_fraction *result = of_polynomial(on, lp_without_varying_primes(on, x), value);
  for (size_t i = 0; i < x->prime_count; i++)
    if (x->exponents[i] && lp_prime_varies(on, i)) {
      const lp_fraction *factor = of_polynomial(on, field->primes[i].value, value);
      result =
          lp_fraction_mul(field, result, lp_whole_power(field, factor, lp_small(x->exponents[i])));
    }
  return lp_fraction_keep(field, mark, result);
}
