/* Settles a raw fraction: algebraic generators are reduced by their relations, and then each prime
 * of the denominator is cancelled as often as it goes into the numerator. */
#include "scalar/fraction.h"
#include "scalar/packed.h"

/* Only a numerator is ever reduced, so that is where the algebraic generators must stand. */
static const lp_fraction *multiply_out_algebraic_primes(lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] > 0 && field->primes[i].is_algebraic) {
      const lp_fraction *rest =
          lp_raw_product(field, x, lp_prime_power(field, i, -x->exponents[i]));
      x = lp_with_exponents(field, lp_multiply_out(field, x, rest), rest);
    }
  return x;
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

/* A division cannot be interrupted, and may write a huge quotient before it fails, as x^300 + 1 by
 * x + y + z + t does. So one of high degree is first tried on their values at a point. */
static bool may_divide(lp_field *field, const lp_poly *dividend, const lp_poly *divisor) {
  enum { HIGHEST_SAFE_DEGREE = 31, LEAST_VALUE = 100 };
  if (divisor->zpoly->length < 3 ||
      lp_packed_degree_bound(dividend, field->ring) <= HIGHEST_SAFE_DEGREE)
    return true;
  size_t count = (size_t)fmpq_mpoly_ctx_nvars(field->ring);
  fmpz *values = lp_scratch(field->job, count, sizeof *values);
  fmpz **point = lp_scratch(field->job, count, sizeof *point);
  if (!lp_poll(field->job))
    return false;
  for (size_t i = 0; i < count; i++) {
    values[i] = (slong)(LEAST_VALUE + i * i);
    point[i] = values + i;
  }
  fmpz_t value;
  fmpz_init(value);
  bool is_usable = fmpz_mpoly_evaluate_all_fmpz(value, divisor->zpoly, point, field->ring->zctx) &&
                   !COEFF_IS_MPZ(*value) && *value;
  nmod_t modulus;
  nmod_init(&modulus, is_usable ? (ulong)FLINT_ABS(*value) : 1);
  fmpz_clear(value);
  ulong *residues = (ulong *)values;
  for (size_t i = 0; i < count; i++)
    residues[i] %= modulus.n;
  return modulus.n == 1 ||
         !fmpz_mpoly_evaluate_all_nmod(dividend->zpoly, residues, field->ring->zctx, modulus);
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
         dividend->length > 1 && may_divide(field, x->numerator, divisor) &&
         fmpz_mpoly_divides_monagan_pearce(quotient, dividend, divisor->zpoly, ring)) {
    fmpz_mpoly_swap(dividend, quotient, ring);
    x->exponents[prime]++;
  }
  fmpz_mpoly_clear(quotient, ring);
}

/* `x` itself, if nothing else holds it and it has room for every prime. Otherwise a copy. */
static lp_fraction *changeable(lp_field *field, const lp_fraction *x) {
  if (!x || !lp_numerator(field, x))
    return NULL;
  bool is_shared = x->references > 1 || x->prime_count < field->prime_count;
  return is_shared ? lp_with_exponents(field, x, x) : (lp_fraction *)x;
}

/* Leaves the primes that need lp_exact_quotient. */
static lp_fraction *reduce_and_cancel(lp_field *field, const lp_fraction *x) {
  lp_fraction *reduced = changeable(field, reduce(field, x));
  for (size_t i = 0; reduced && i < reduced->prime_count; i++)
    if (!field->primes[i].cleared)
      lp_divide_out(field, reduced, i, 0);
  return lp_failed(field->job) ? NULL : reduced;
}

/* The prime goes into `x` unless the quotient has gained one of its poles. */
lp_fraction *lp_exact_quotient(lp_field *field, const lp_fraction *x, size_t prime) {
  const lp_fraction *cleared = field->primes[prime].cleared;
  const lp_fraction *poles = field->primes[prime].poles;
  lp_fraction *quotient =
      cleared ? reduce_and_cancel(field, lp_raw_product(field, x, cleared)) : NULL;
  for (size_t i = 0; quotient && i < poles->prime_count; i++)
    if (poles->exponents[i] && quotient->exponents[i] < FLINT_MIN(0, lp_exponent_of(x, i)))
      return NULL;
  return quotient;
}

static lp_fraction *cancel_algebraic_prime(lp_field *field, lp_fraction *x, size_t prime) {
  while (x->exponents[prime] < 0) {
    lp_fraction *quotient = lp_exact_quotient(field, x, prime);
    if (!quotient)
      break;
    x = quotient;
    x->exponents[prime]++;
  }
  return x;
}

const lp_fraction *lp_settle(lp_field *field, const lp_fraction *x) {
  if (!x || x->is_settled)
    return x;
  lp_mark mark = lp_job_mark(field->job);
  lp_fraction *settled = reduce_and_cancel(field, multiply_out_algebraic_primes(field, x));
  for (size_t i = 0; settled && i < settled->prime_count; i++)
    if (field->primes[i].cleared)
      settled = cancel_algebraic_prime(field, settled, i);
  if (settled) {
    settled->is_settled = true;
    lp_charge(field->job, settled, lp_numerator_bytes(settled));
  }
  return lp_fraction_keep(field, mark, settled);
}
