#include "number/polynomial.h"

#include <stdlib.h>

#include "number/big.h"
#include "number/effort.h"

lp_polynomial lp_coef_polynomial(lp_job *job, lp_coef x) {
  const lp_quotient *quotient = lp_coef_is_rational(x) ? NULL : &lp_coef_big(x)->quotient;
  size_t terms = quotient ? (size_t)quotient->numerator->length : !lp_coef_is_zero(x);
  size_t constants = quotient ? quotient->constant_count : 0;
  lp_coef *multipliers = lp_scratch(job, terms + 1, sizeof *multipliers);
  uint32_t *exponents = lp_scratch(job, terms * constants, sizeof *exponents);
  if (!multipliers || !exponents)
    return (lp_polynomial){0};
  multipliers[0] = x;
  for (size_t t = 0; quotient && t < terms; t++) {
    multipliers[t] = lp_coef_from_fmpz(job, quotient->numerator->coeffs + t, NULL);
    for (size_t i = 0; i < constants; i++)
      exponents[t * constants + i] = (uint32_t)fmpz_mpoly_get_term_var_exp_ui(
          quotient->numerator, (slong)t, (slong)i, quotient->ring);
  }
  return (lp_polynomial){terms, constants, quotient ? quotient->constants : NULL, multipliers,
                         exponents};
}

bool lp_coef_is_monomial(lp_coef x) {
  const lp_quotient *quotient = lp_coef_is_rational(x) ? NULL : &lp_coef_big(x)->quotient;
  return !quotient || (quotient->numerator->length == 1 && quotient->denominator->length == 1);
}

lp_coef lp_coef_from_polynomial(lp_job *job, lp_polynomial x) {
  if (!x.constant_count) {
    lp_coef sum = lp_small(0);
    for (size_t t = 0; t < x.term_count; t++)
      sum = lp_coef_add(job, sum, x.multipliers[t]);
    return sum;
  }
  ulong *exponents = lp_scratch(job, x.constant_count, sizeof *exponents);
  if (!exponents ||
      !lp_expect_bytes(job, 4.0 * (double)x.term_count * (double)(x.constant_count + 8),
                       "a polynomial"))
    return lp_small(0);
  lp_quotient like = {.constants = (uint32_t *)x.constants, .constant_count = x.constant_count};
  fmpz_mpoly_ctx_init(like.ring, (slong)x.constant_count, ORD_DEGLEX);
  fmpz_mpoly_init(like.numerator, like.ring);
  mpq_t value;
  fmpz_t multiplier;
  mpq_init(value);
  fmpz_init(multiplier);
  for (size_t t = 0; t < x.term_count; t++) {
    for (size_t i = 0; i < x.constant_count; i++)
      exponents[i] = x.exponents[t * x.constant_count + i];
    lp_coef_to_mpq(value, x.multipliers[t]);
    fmpz_set_mpz(multiplier, mpq_numref(value));
    fmpz_mpoly_push_term_fmpz_ui(like.numerator, multiplier, exponents, like.ring);
  }
  fmpz_mpoly_sort_terms(like.numerator, like.ring);
  fmpz_mpoly_combine_like_terms(like.numerator, like.ring);
  lp_coef made = lp_quotient_make(job, &like, like.numerator, NULL);
  fmpz_clear(multiplier);
  mpq_clear(value);
  fmpz_mpoly_clear(like.numerator, like.ring);
  fmpz_mpoly_ctx_clear(like.ring);
  return made;
}

const uint32_t *lp_coef_constants(lp_coef x, size_t *count) {
  const lp_quotient *quotient = lp_coef_is_rational(x) ? NULL : &lp_coef_big(x)->quotient;
  *count = quotient ? quotient->constant_count : 0;
  return quotient ? quotient->constants : NULL;
}

bool lp_coef_as_constant(lp_coef x, uint32_t *constant) {
  if (lp_coef_is_rational(x))
    return false;
  const lp_quotient *quotient = &lp_coef_big(x)->quotient;
  *constant = quotient->constants[0];
  return fmpz_mpoly_is_gen(quotient->numerator, 0, quotient->ring) &&
         fmpz_mpoly_is_one(quotient->denominator, quotient->ring);
}

bool lp_coef_holds(lp_coef x, uint32_t constant) {
  const lp_quotient *quotient = lp_coef_is_rational(x) ? NULL : &lp_coef_big(x)->quotient;
  for (size_t i = 0; quotient && i < quotient->constant_count; i++)
    if (quotient->constants[i] == constant)
      return true;
  return false;
}

/* Makes room for `more` powers, and returns where they go. */
static struct lp_coef_power *extend(lp_job *job, lp_factorisation *factors, size_t more) {
  struct lp_coef_power *powers =
      lp_scratch_copy(job, factors->powers, factors->count, factors->count + more, sizeof *powers);
  if (!powers)
    return NULL;
  *factors = (lp_factorisation){factors->count + more, powers};
  return powers + factors->count - more;
}

static int compare_bases(const void *x, const void *y) {
  return lp_coef_compare(((const struct lp_coef_power *)x)->base,
                         ((const struct lp_coef_power *)y)->base);
}

static lp_factorisation in_order(const lp_job *job, lp_factorisation factors) {
  if (lp_failed(job) || !factors.count)
    return (lp_factorisation){0};
  qsort(factors.powers, factors.count, sizeof *factors.powers, compare_bases);
  return factors;
}

static void add_polynomials(lp_job *job, lp_factorisation *factors, const lp_quotient *x,
                            const fmpz_mpoly_t polynomial, int64_t sign) {
  if (fmpz_mpoly_is_fmpz(polynomial, x->ring))
    return;
  fmpz_mpoly_factor_t found;
  fmpz_mpoly_factor_init(found, x->ring);
  struct lp_coef_power *powers = lp_factor_polynomial(job, found, polynomial, x->ring)
                                     ? extend(job, factors, (size_t)found->num)
                                     : NULL;
  for (slong i = 0; powers && i < found->num; i++)
    powers[i] = (struct lp_coef_power){lp_quotient_make(job, x, found->poly + i, NULL),
                                       sign * fmpz_get_si(found->exp + i)};
  fmpz_mpoly_factor_clear(found, x->ring);
}

lp_factorisation lp_coef_factor_polynomials(lp_job *job, lp_coef x) {
  lp_factorisation factors = {0};
  if (!lp_coef_is_rational(x)) {
    const lp_quotient *quotient = &lp_coef_big(x)->quotient;
    add_polynomials(job, &factors, quotient, quotient->numerator, 1);
    add_polynomials(job, &factors, quotient, quotient->denominator, -1);
  }
  return in_order(job, factors);
}

static void add_primes(lp_job *job, lp_factorisation *factors, const mpz_t value, int64_t sign) {
  enum { TRIAL_PRIMES = 3000, BITS_TO_SPLIT = 64 };
  fmpz_t rest;
  fmpz_t power;
  fmpz_factor_t found;
  fmpz_init(rest);
  fmpz_init(power);
  fmpz_factor_init(found);
  fmpz_set_mpz(rest, value);
  for (ulong i = 0, prime = 2; i < TRIAL_PRIMES && fmpz_bits(rest) > BITS_TO_SPLIT; i++) {
    if (!lp_afford_numbers(job, (double)fmpz_bits(rest), 0))
      fmpz_one(rest);
    fmpz_set_ui(power, prime);
    slong times = fmpz_remove(rest, rest, power);
    if (times)
      _fmpz_factor_append_ui(found, prime, (ulong)times);
    prime = n_nextprime(prime, 1);
  }
  ulong times = 1;
  for (int root = 0; fmpz_bits(rest) > BITS_TO_SPLIT && (root = fmpz_is_perfect_power(power, rest));
       times *= (ulong)root)
    fmpz_swap(rest, power);
  if (fmpz_bits(rest) > BITS_TO_SPLIT) {
    _fmpz_factor_append(found, rest, times);
  } else if (!fmpz_is_one(rest)) {
    n_factor_t small;
    n_factor_init(&small);
    n_factor(&small, fmpz_get_ui(rest), 1);
    for (int i = 0; i < small.num; i++)
      _fmpz_factor_append_ui(found, small.p[i], times * (ulong)small.exp[i]);
  }
  struct lp_coef_power *powers = extend(job, factors, (size_t)found->num);
  for (slong i = 0; powers && i < found->num; i++)
    powers[i] = (struct lp_coef_power){lp_coef_from_fmpz(job, found->p + i, NULL),
                                       sign * (int64_t)found->exp[i]};
  fmpz_factor_clear(found);
  fmpz_clear(power);
  fmpz_clear(rest);
}

lp_factorisation lp_coef_factor_primes(lp_job *job, lp_coef x) {
  lp_factorisation factors = {0};
  if (lp_failed(job))
    return factors;
  mpq_t value;
  mpq_init(value);
  lp_coef_to_mpq(value, x);
  add_primes(job, &factors, mpq_numref(value), 1);
  add_primes(job, &factors, mpq_denref(value), -1);
  mpq_clear(value);
  return in_order(job, factors);
}
