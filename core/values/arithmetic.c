/* The arithmetic of settled fractions. */
#include "values/fraction.h"
#include "values/packed.h"

const lp_fraction *lp_raw_divide(lp_field *field, const lp_fraction *x,
                                 const lp_generator *generator, unsigned degree,
                                 const lp_fraction **quotient) {
  const lp_poly *numerator = x ? lp_numerator(field, x) : NULL;
  *quotient = NULL;
  if (!numerator || fmpq_mpoly_degree_si(numerator, generator->number, field->ring) < degree)
    return numerator ? x : NULL;
  lp_fraction *divisor = lp_with_exponents(field, generator->value, NULL);
  lp_fraction *high = lp_fraction_new(field, x);
  lp_fraction *low = lp_fraction_new(field, x);
  if (lp_failed(field->job))
    return NULL;
  fmpq_mpoly_pow_ui(divisor->numerator, divisor->numerator, degree, field->ring);
  fmpq_mpoly_divrem(high->numerator, low->numerator, numerator, divisor->numerator, field->ring);
  *quotient = high;
  return lp_fraction_finish(field, low);
}

/* A relation holds only earlier generators, so the latest go first. */
static const lp_fraction *reduce(lp_field *field, const lp_fraction *x) {
  for (size_t i = field->generator_count; x && i-- > 0;) {
    const lp_generator *generator = field->generators[i];
    for (bool is_reduced = !generator->degree; !is_reduced;) {
      const lp_fraction *high = NULL;
      const lp_fraction *low = lp_raw_divide(field, x, generator, generator->degree, &high);
      x = lp_raw_add(field, low, lp_raw_product(field, high, generator->relation));
      is_reduced = !high;
    }
  }
  return x;
}

void lp_divide_out(lp_field *field, lp_fraction *x, size_t prime, int32_t highest) {
  if (lp_failed(field->job) || x->exponents[prime] >= highest)
    return;
  const lp_generator *generator = field->primes[prime].generator;
  if (generator) {
    ulong most = (ulong)((int64_t)highest - x->exponents[prime]);
    x->exponents[prime] +=
        (int32_t)lp_packed_take_out(x->numerator, generator->number, most, field->ring);
    return;
  }
  const lp_poly *divisor = lp_numerator(field, field->primes[prime].value);
  const fmpz_mpoly_ctx_struct *ring = field->ring->zctx;
  fmpz_mpoly_struct *dividend = x->numerator->zpoly;
  fmpz_mpoly_t quotient;
  fmpz_mpoly_init(quotient, ring);
  while (lp_tick_by(field->job, (size_t)dividend->length) && x->exponents[prime] < highest &&
         dividend->length > 1 &&
         fmpz_mpoly_divides_monagan_pearce(quotient, dividend, divisor->zpoly, ring)) {
    fmpz_mpoly_swap(dividend, quotient, ring);
    x->exponents[prime]++;
  }
  fmpz_mpoly_clear(quotient, ring);
}

/* Cancels all primes but those that need lp_exact_quotient. An `x` with one owner changes in place.
 */
static lp_fraction *reduce_and_cancel(lp_field *field, const lp_fraction *x) {
  x = reduce(field, x);
  lp_fraction *cancelled = (lp_fraction *)x;
  if (x && (x->references > 1 || x->prime_count < field->prime_count || !lp_numerator(field, x)))
    cancelled = lp_with_exponents(field, x, x);
  for (size_t i = 0; cancelled && i < cancelled->prime_count; i++)
    if (!field->primes[i].poles)
      lp_divide_out(field, cancelled, i, 0);
  return lp_failed(field->job) ? NULL : cancelled;
}

lp_fraction *lp_exact_quotient(lp_field *field, const lp_fraction *x, size_t prime) {
  const lp_fraction *poles = field->primes[prime].poles;
  lp_fraction *quotient =
      poles ? reduce_and_cancel(field, lp_raw_product(field, x, field->primes[prime].cleared))
            : NULL;
  for (size_t i = 0; quotient && i < poles->prime_count; i++)
    if (poles->exponents[i] && quotient->exponents[i] < FLINT_MIN(0, lp_exponent_of(x, i)))
      return NULL;
  return quotient;
}

/* Only its numerator is ever reduced, so that is where a root must stand. */
static const lp_fraction *multiply_out_roots(lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (field->primes[i].is_algebraic && x->exponents[i] > 0) {
      const lp_fraction *rest =
          lp_raw_product(field, x, lp_prime_power(field, i, -x->exponents[i]));
      x = lp_with_exponents(field, lp_multiply_out(field, x, rest), rest);
    }
  return x;
}

const lp_fraction *lp_settle(lp_field *field, const lp_fraction *x) {
  if (!x || x->is_settled)
    return x;
  lp_mark mark = lp_job_mark(field->job);
  lp_fraction *settled = reduce_and_cancel(field, multiply_out_roots(field, x));
  for (size_t i = 0; settled && i < settled->prime_count; i++)
    for (lp_fraction *quotient = NULL;
         settled->exponents[i] < 0 && (quotient = lp_exact_quotient(field, settled, i));) {
      settled = quotient;
      settled->exponents[i]++;
    }
  if (settled) {
    settled->is_settled = true;
    lp_charge(field->job, settled, lp_numerator_bytes(settled));
  }
  return lp_fraction_keep(field, mark, settled);
}

const lp_fraction *lp_fraction_add(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_settle(field, lp_raw_add(field, x, y));
}

const lp_fraction *lp_fraction_sub(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_fraction_add(field, x, lp_fraction_scale(field, y, lp_small(-1)));
}

const lp_fraction *lp_fraction_mul(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_settle(field, lp_raw_product(field, x, y));
}

const lp_fraction *lp_fraction_scale(lp_field *field, const lp_fraction *x, lp_coef rational) {
  if (!x || lp_coef_is(rational, 1))
    return x;
  if (!lp_coef_is_small_integer(rational) || lp_coef_is_zero(rational))
    return lp_raw_product(field, x, lp_fraction_number(field, rational));
  lp_fraction *scaled = lp_with_exponents(field, x, x);
  if (scaled) {
    fmpq *content = scaled->numerator->content;
    fmpq_mul_si(content, content, lp_coef_small_value(rational));
    scaled->is_settled = x->is_settled;
  }
  return scaled;
}

static const lp_fraction *multiply_repeatedly(lp_field *field, const lp_fraction *x,
                                              int64_t times) {
  if (times < 2)
    return times ? x : lp_fraction_number(field, lp_small(1));
  const lp_fraction *half = multiply_repeatedly(field, x, times / 2);
  const lp_fraction *square = lp_fraction_mul(field, half, half);
  return times % 2 ? lp_fraction_mul(field, square, x) : square;
}

const lp_fraction *lp_whole_power(lp_field *field, const lp_fraction *x, lp_coef exponent) {
  int64_t times = lp_coef_is_small_integer(exponent) ? lp_coef_small_value(exponent) : INT64_MAX;
  if (!lp_within_limit(field->job, (size_t)FLINT_ABS(times), LP_MAX_DEGREE,
                       "in the degree of a value"))
    return NULL;
  lp_mark mark = lp_job_mark(field->job);
  x = times < 0 ? lp_fraction_inverse(field, x) : x;
  return lp_fraction_keep(field, mark, multiply_repeatedly(field, x, FLINT_ABS(times)));
}
