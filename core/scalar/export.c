/* From fractions to expressions in normal form. */
#include "algebra/sink.h"
#include "scalar/fraction.h"
#include "scalar/packed.h"

static void append_power(lp_job *job, lp_term *term, const lp_head *head, int64_t exponent) {
  lp_term_append(
      job, term,
      lp_head_power(job, head->base, head->negated, lp_coef_times(job, head->exponent, exponent)),
      NULL);
}

/* Returns what goes into the term's coefficient. */
static lp_coef append_generator(lp_job *job, lp_term *term, const lp_generator *generator,
                                int64_t exponent) {
  if (generator->kind == LP_GENERATOR_CONSTANT)
    return lp_small(1); /* it has been gathered */
  if (generator->head) {
    append_power(job, term, generator->head, exponent);
    return lp_small(1);
  }
  lp_term power;
  lp_coef coef = lp_first_term(job, &power, generator->power);
  for (unsigned f = 0; f < power.size.factors; f++)
    append_power(job, term, power.heads[f], exponent);
  return lp_coef_pow(job, coef, exponent);
}

typedef struct exporter {
  lp_sink *sink;
  const lp_poly *numerator;
  uint16_t *used;
} exporter;

static void emit_term(lp_field *field, lp_gathered_term gathered, void *data) {
  lp_job *job = field->job;
  const exporter *self = data;
  const lp_poly *x = self->numerator;
  uint16_t *used = self->used;
  slong number = gathered.term;
  lp_coef coef = gathered.coef;
  lp_term term;
  lp_term_init(&term, 0);
  size_t count = lp_packed_variables(used, x, number, number + 1, field->ring);
  for (size_t i = 0; i < count; i++) {
    const lp_generator *generator = field->generators[used[i]];
    int64_t exponent = (int64_t)lp_packed_exponent(x, number, generator->number, field->ring);
    lp_coef factor = append_generator(job, &term, generator, exponent);
    coef = lp_coef_is(factor, 1) ? coef : lp_coef_mul(job, coef, factor);
  }
  lp_emit(self->sink, &term, coef);
}

const lp_expr *lp_numerator_expr(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  const lp_poly *numerator = lp_numerator(field, x);
  lp_sink *sink = lp_sink_open(job, NULL, 0, LP_SIMPLIFIED);
  uint16_t *used = lp_scratch(job, field->generator_count + 1, sizeof *used);
  lp_gather_constants(field, x, emit_term, &(exporter){sink, numerator, used});
  return lp_sink_close(job, sink);
}

static const lp_expr *inverse_of_prime(lp_field *field, lp_prime *prime) {
  if (!prime->inverse)
    prime->inverse =
        lp_expr_retain(lp_power(field->job, lp_numerator_expr(field, prime->value), lp_small(-1)));
  return prime->inverse;
}

/* NULL stands for 1. */
static const lp_expr *times_power(lp_job *job, const lp_expr *x, const lp_expr *base,
                                  int64_t exponent) {
  const lp_expr *power = lp_power(job, base, lp_small(exponent));
  return x ? lp_mul(job, x, power) : power;
}

const lp_expr *lp_fraction_expr(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  if (!x)
    return lp_zero(job);
  lp_mark mark = lp_job_mark(job);
  const lp_expr *factor = NULL;
  for (size_t i = 0; i < field->generator_count; i++) {
    const lp_generator *generator = field->generators[i];
    int64_t exponent = 0;
    if (generator->kind == LP_GENERATOR_SIN)
      x = lp_take_out_sine(field, x, generator, &exponent);
    if (exponent)
      factor = times_power(job, factor, lp_numerator_expr(field, generator->value), exponent);
  }
  for (size_t i = 0; i < field->prime_count; i++)
    if (lp_exponent_of(x, i) < 0)
      factor = times_power(job, factor, inverse_of_prime(field, &field->primes[i]),
                           -lp_exponent_of(x, i));
  const lp_expr *value =
      lp_numerator_expr(field, lp_multiply_out(field, x, lp_common_part(field, x, NULL)));
  return lp_keep(job, mark,
                 lp_to_form(job, factor ? lp_mul(job, value, factor) : value, LP_SIMPLIFIED));
}
