/* Powers and scalar functions of series, by Taylor's formula about the constant term.
 *
 * Powers are true ones, and so is Exp. Any other function is drawn at random for each value of its
 * arguments, with no more relations than its derivatives, parity and Pythagoras ask for. */
#include "evaluate/evaluate.h"
#include "evaluate/taylor.h"
#include "symbol/builtin.h"
#include "verify/sample.h"

static void compose(lp_taylor *self, lp_word *out) {
  const lp_series *series = (const lp_series *)self->ring;
  lp_add_taylor_series(self, out, series->degree + lp_order_total(series->ring.order));
}

bool lp_needs_positive_base(lp_job *job, lp_coef exponent) {
  if (!lp_coef_is_rational(exponent))
    return true;
  lp_coef denominator = lp_coef_denominator(job, exponent);
  return lp_coef_is_integer(lp_coef_div(job, denominator, lp_small(2)));
}

/* An odd root of a negative number is the real one. */
static uint64_t power_of(lp_sample *sample, uint64_t base, lp_coef exponent) {
  lp_job *job = sample->space.job;
  uint64_t prime = sample->prime;
  if (!base) {
    bool has_value = lp_coef_is_rational(exponent) && lp_coef_sign(exponent) >= 0;
    return has_value ? lp_coef_is_zero(exponent) : lp_obstruct(sample, LP_POLE);
  }
  if (lp_coef_is_integer(exponent))
    return lp_mod_pow(base, lp_residue(sample, exponent, prime - 1), prime);
  if (sample->is_of_exponents)
    return lp_draw(sample, lp_hash_pair(base, lp_coef_hash(exponent)), prime);
  uint64_t reduced = lp_residue(sample, exponent, prime / 2);
  if (lp_mod_pow(base, prime / 2, prime) == 1)
    return lp_mod_pow(base, reduced, prime);
  if (lp_needs_positive_base(job, exponent))
    return lp_obstruct(sample, LP_NEGATIVE_RADICAND);
  uint64_t size = lp_mod_pow(prime - base, reduced, prime);
  return lp_residue(sample, lp_coef_numerator(job, exponent), 2) ? prime - size : size;
}

/* e (e - 1) ... (e - k + 1) base^(e - k) */
static uint64_t power_derivative(lp_sample *sample, uint64_t base, lp_coef exponent, uint64_t k) {
  uint64_t prime = sample->prime;
  uint64_t value = lp_residue(sample, exponent, prime);
  uint64_t falling = 1;
  for (uint64_t i = 0; i < k; i++)
    falling = lp_mod_mul(falling, value + prime - i, prime);
  if (!falling)
    return 0;
  lp_coef lowered = lp_coef_sub(sample->space.job, exponent, lp_small((int64_t)k));
  return lp_mod_mul(falling, power_of(sample, base, lowered), prime);
}

static uint64_t derivative_of_power(const lp_taylor *self) {
  return power_derivative(lp_sample_of(self->ring), self->arguments[0], self->exponent,
                          self->orders[0]);
}

void lp_series_power(const lp_ring *ring, lp_word *out, const lp_word *x, lp_coef exponent) {
  compose(&(lp_taylor){.ring = ring,
                       .count = 1,
                       .arguments = x,
                       .derivative = derivative_of_power,
                       .exponent = exponent},
          out);
}

static uint64_t draw_for(const lp_sample *sample, lp_builtin builtin, uint64_t argument) {
  return lp_draw(sample, lp_hash_pair(LP_FIRST_BUILTIN_ID + builtin, argument), sample->prime);
}

/* The sine of x + quarters π/2, from a random tangent of x/2. */
static uint64_t sine(lp_sample *sample, uint64_t x, uint64_t quarters) {
  uint64_t prime = sample->prime;
  uint64_t t =
      (draw_for(sample, LP_SIN, x) + prime - draw_for(sample, LP_SIN, lp_mod_neg(x, prime))) %
      prime;
  uint64_t square = lp_mod_mul(t, t, prime);
  uint64_t above = quarters % 2 ? prime + 1 - square : 2 * t;
  uint64_t value = lp_mod_mul(above, lp_mod_inverse(sample, square + 1, prime), prime);
  return quarters % 4 < 2 ? value : lp_mod_neg(value, prime);
}

static lp_sample *sample_of_exponents(lp_sample *sample) {
  lp_job *job = sample->space.job;
  if (sample->exponents || !(sample->exponents = lp_allocate(job, 1, sizeof *sample)))
    return sample->exponents;
  *sample->exponents = (lp_sample){.space = {.job = job, .refusal = sample->space.refusal},
                                   .prime = sample->prime / 2,
                                   .seed = sample->seed,
                                   .assignment = sample->assignment,
                                   .parameters = sample->parameters,
                                   .is_of_exponents = true};
  memcpy(sample->exponents->space.dimensions, sample->space.dimensions,
         sizeof sample->space.dimensions);
  return sample->exponents;
}

static uint64_t exponential(lp_sample *sample, const lp_expr *argument, uint64_t value) {
  if (sample->is_of_exponents)
    return draw_for(sample, LP_EXP, value);
  lp_sample *exponents = sample_of_exponents(sample);
  const lp_ring *point = exponents ? lp_series_ring(exponents, 0, (lp_order){0}) : NULL;
  if (!point)
    return 0;
  const lp_word *exponent = lp_evaluate(point, argument, NULL);
  sample->obstacle = exponents->obstacle;
  return exponent ? lp_mod_pow(draw_for(sample, LP_EXP, 0), 2 * *exponent, sample->prime) : 0;
}

static uint64_t logarithm(lp_sample *sample, uint64_t x, uint64_t derivatives) {
  if (derivatives)
    return power_derivative(sample, x, lp_small(-1), derivatives - 1);
  if (!x)
    return lp_obstruct(sample, LP_POLE);
  return x == 1 ? 0 : draw_for(sample, LP_LOG, x);
}

static uint64_t absolute_value(lp_sample *sample, uint64_t x, uint64_t derivatives) {
  uint64_t prime = sample->prime;
  if (!x)
    return derivatives ? lp_obstruct(sample, LP_POLE) : 0;
  uint64_t sign =
      sample->is_of_exponents ? draw_for(sample, LP_ABS, x) : lp_mod_pow(x, prime / 2, prime);
  return derivatives > 1 ? 0 : derivatives ? sign : lp_mod_mul(sign, x, prime);
}

/* ArcCos is π/2 - ArcSin, and the others are odd. */
static uint64_t inverse_function(lp_sample *sample, lp_builtin builtin, uint64_t x) {
  lp_job *job = sample->space.job;
  uint64_t prime = sample->prime;
  if (builtin == LP_ARCCOS) {
    lp_coef quarter = lp_coef_div(job, lp_coef_constant(job, LP_PI_ID), lp_small(2));
    return (lp_residue(sample, quarter, prime) + prime - inverse_function(sample, LP_ARCSIN, x)) %
           prime;
  }
  return (draw_for(sample, builtin, x) + prime - draw_for(sample, builtin, lp_mod_neg(x, prime))) %
         prime;
}

/* The recurrence of symbol/builtin.h. */
static uint64_t derivative_of_inverse(lp_sample *sample, lp_builtin builtin, uint64_t x,
                                      int64_t order) {
  struct lp_inverse_slope slope = lp_builtin_rows[builtin].slope;
  uint64_t prime = sample->prime;
  uint64_t square = lp_mod_mul(x, x, prime);
  uint64_t q = (1 + (slope.square > 0 ? square : prime - square)) % prime;
  uint64_t before = 0;
  uint64_t last = lp_residue(sample, lp_small(slope.sign), prime);
  for (int64_t n = 0; n + 1 < order; n++) {
    lp_slope_step step = lp_step_of_slope(slope, n);
    uint64_t first = lp_mod_mul(lp_residue(sample, lp_small(step.last), prime), x, prime);
    uint64_t second = lp_mod_mul(lp_residue(sample, lp_small(step.before), prime), q, prime);
    uint64_t next = lp_mod_mul(first, last, prime) + lp_mod_mul(second, before, prime);
    before = last;
    last = next % prime;
  }
  lp_coef exponent = lp_coef_fraction(sample->space.job, slope.is_root - 2 * order, 2);
  return lp_mod_mul(last, power_of(sample, q, exponent), prime);
}

static uint64_t order_in(const lp_taylor *self, unsigned argument) {
  const lp_head *head = self->head;
  return self->orders[argument] +
         (argument < head->number_count ? (uint64_t)head->numbers[argument] : 0);
}

static uint64_t derivative_of_function(const lp_taylor *self) {
  lp_sample *sample = lp_sample_of(self->ring);
  const lp_function *function = self->head->function;
  uint64_t x = self->arguments[0];
  switch (function->builtin) {
  case LP_EXP:
    return x ? exponential(sample, self->head->arguments[0], x) : 1;
  case LP_LOG:
    return logarithm(sample, x, order_in(self, 0));
  case LP_SIN:
  case LP_COS:
    return sine(sample, x, order_in(self, 0) + (function->builtin == LP_COS));
  case LP_ABS:
    return absolute_value(sample, x, order_in(self, 0));
  case LP_USER_FUNCTION:
    break;
  default:
    return order_in(self, 0)
               ? derivative_of_inverse(sample, function->builtin, x, (int64_t)order_in(self, 0))
               : inverse_function(sample, function->builtin, x);
  }
  uint64_t key = function->symbol.id;
  for (unsigned i = 0; i < self->count; i++)
    key =
        lp_hash_pair(lp_hash_pair(key, self->arguments[i * self->ring->width]), order_in(self, i));
  return lp_draw(sample, key, sample->prime);
}

void lp_series_function(const lp_ring *ring, lp_word *out, const lp_head *head,
                        const lp_word *arguments) {
  compose(&(lp_taylor){.ring = ring,
                       .count = head->argument_count,
                       .arguments = arguments,
                       .derivative = derivative_of_function,
                       .head = head},
          out);
}
