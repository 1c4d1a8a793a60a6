/* Rational functions of constants, on FLINT's polynomials.
 *
 * Each quotient has a ring of just the constants that occur in it, so defining a constant never
 * changes a stored value. Two operands are first lifted to the ring of both. */

#include "base/hash.h"
#include "base/limits.h"
#include "number/big.h"
#include "number/effort.h"
#include "number/packing.h"

/* Takes over `constants`. The value starts as 0 / 1. A ring is plain data and slow to set up, so
 * that of `like`, which may be NULL, is copied if it has the same size. */
static void quotient_init(lp_quotient *x, uint32_t *constants, size_t count,
                          const lp_quotient *like) {
  x->constants = constants;
  x->constant_count = count;
  if (like && like->constant_count == count)
    *x->ring = *like->ring;
  else
    fmpz_mpoly_ctx_init(x->ring, (slong)count, ORD_DEGLEX);
  fmpz_mpoly_init(x->numerator, x->ring);
  fmpz_mpoly_init(x->denominator, x->ring);
  fmpz_mpoly_one(x->denominator, x->ring);
}

void lp_quotient_clear(lp_quotient *x) {
  fmpz_mpoly_clear(x->numerator, x->ring);
  fmpz_mpoly_clear(x->denominator, x->ring);
  fmpz_mpoly_ctx_clear(x->ring);
  lp_free(x->constants);
}

lp_big *lp_quotient_new(lp_job *job, size_t count, const lp_quotient *like) {
  lp_big *big = lp_allocate(job, 1, sizeof *big);
  uint32_t *constants = lp_allocate(job, count, sizeof *constants);
  if (!big || !constants) {
    lp_free(big);
    lp_free(constants);
    return NULL;
  }
  quotient_init(&big->quotient, constants, count, like);
  return big;
}

lp_coef lp_coef_constant(lp_job *job, uint32_t constant) {
  lp_big *big = lp_quotient_new(job, 1, NULL);
  if (!big)
    return lp_small(0);
  big->quotient.constants[0] = constant;
  fmpz_mpoly_gen(big->quotient.numerator, 0, big->quotient.ring);
  return lp_big_adopt(job, big);
}

lp_coef lp_coef_from_fmpz(lp_job *job, const fmpz_t numerator, const fmpz_t denominator) {
  mpq_t value;
  mpq_init(value);
  fmpz_get_mpz(mpq_numref(value), numerator);
  if (denominator)
    fmpz_get_mpz(mpq_denref(value), denominator);
  mpq_canonicalize(value);
  lp_coef x = lp_coef_from_mpq(job, value);
  mpq_clear(value);
  return x;
}

/* Copies a polynomial to a ring that has every constant that occurs in it. Both rings list their
 * constants in ascending order, so the order of the terms is kept. */
static void move_to_ring(lp_job *job, fmpz_mpoly_t result, const lp_quotient *to,
                         const fmpz_mpoly_t polynomial, const lp_quotient *from) {
  if (to->constant_count == from->constant_count) {
    fmpz_mpoly_set(result, polynomial, to->ring);
    return;
  }
  lp_exponent *list = lp_allocate(job, 2 * from->constant_count, sizeof *list);
  if (!list)
    return;
  lp_exponent *moved = list + from->constant_count;
  for (uint32_t i = 0, j = 0; i < from->constant_count; i++) {
    while (j < to->constant_count && to->constants[j] < from->constants[i])
      j++;
    moved[i].variable = j;
  }
  lp_packing before = lp_packing_of(from, polynomial->bits);
  lp_packing after = lp_packing_of(to, polynomial->bits);
  fmpz_mpoly_zero(result, to->ring);
  fmpz_mpoly_fit_length_reset_bits(result, polynomial->length, polynomial->bits, to->ring);
  for (size_t term = 0; term < (size_t)polynomial->length; term++) {
    size_t count = lp_unpack_term(before, polynomial->exps + term * before.words, list);
    for (size_t i = 0; i < count; i++)
      list[i].variable = moved[list[i].variable].variable;
    lp_pack_term(after, result->exps + term * after.words, list, count);
    fmpz_set(result->coeffs + term, polynomial->coeffs + term);
  }
  _fmpz_mpoly_set_length(result, polynomial->length, to->ring);
  lp_free(list);
}

lp_coef lp_quotient_make(lp_job *job, const lp_quotient *like, const fmpz_mpoly_t numerator,
                         const fmpz_mpoly_t denominator) {
  size_t count = like->constant_count;
  slong *degrees = fmpz_mpoly_is_zero(numerator, like->ring) || lp_failed(job)
                       ? NULL
                       : lp_scratch(job, 2 * count, sizeof *degrees);
  if (!degrees)
    return lp_small(0);
  fmpz_mpoly_degrees_si(degrees, numerator, like->ring);
  if (denominator)
    fmpz_mpoly_degrees_si(degrees + count, denominator, like->ring);
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    degrees[i] = FLINT_MAX(degrees[i], degrees[count + i]);
    used += degrees[i] > 0;
    if (!lp_within_limit(job, (size_t)degrees[i], LP_MAX_DEGREE, "in the degree of a constant"))
      return lp_small(0);
  }
  if (!used)
    return lp_coef_from_fmpz(job, numerator->coeffs, denominator ? denominator->coeffs : NULL);

  lp_big *big = lp_quotient_new(job, used, like);
  if (!big)
    return lp_small(0);
  lp_quotient *x = &big->quotient;
  for (size_t i = 0, j = 0; i < count; i++)
    if (degrees[i] > 0)
      x->constants[j++] = like->constants[i];
  move_to_ring(job, x->numerator, x, numerator, like);
  if (denominator)
    move_to_ring(job, x->denominator, x, denominator, like);
  if (fmpz_sgn(x->denominator->coeffs) < 0) {
    fmpz_mpoly_neg(x->numerator, x->numerator, x->ring);
    fmpz_mpoly_neg(x->denominator, x->denominator, x->ring);
  }
  lp_coef made = lp_big_adopt(job, big);
  return lp_failed(job) ? lp_small(0) : made;
}

static const lp_quotient *quotient_or_null(lp_coef x) {
  return lp_coef_is_rational(x) ? NULL : &lp_coef_big(x)->quotient;
}

/* Sets up `both` with the ring of all the constants in x and y. */
static bool init_common_ring(lp_job *job, lp_quotient *both, lp_coef x, lp_coef y) {
  const lp_quotient *left = quotient_or_null(x);
  const lp_quotient *right = quotient_or_null(y);
  size_t left_count = left ? left->constant_count : 0;
  size_t right_count = right ? right->constant_count : 0;
  uint32_t *constants = lp_allocate(job, left_count + right_count, sizeof *constants);
  if (!constants)
    return false;
  size_t count = 0;
  for (size_t i = 0, j = 0; i < left_count || j < right_count;) {
    uint32_t from_left = i < left_count ? left->constants[i] : UINT32_MAX;
    uint32_t from_right = j < right_count ? right->constants[j] : UINT32_MAX;
    constants[count++] = FLINT_MIN(from_left, from_right);
    i += from_left <= from_right;
    j += from_right <= from_left;
  }
  quotient_init(both, constants, count, left_count > right_count ? left : right);
  return true;
}

static void lift(lp_job *job, fmpz_mpoly_t numerator, fmpz_mpoly_t denominator,
                 const lp_quotient *ring, lp_coef x) {
  const lp_quotient *quotient = quotient_or_null(x);
  if (quotient) {
    move_to_ring(job, numerator, ring, quotient->numerator, quotient);
    move_to_ring(job, denominator, ring, quotient->denominator, quotient);
    return;
  }
  mpq_t value;
  fmpz_t part;
  mpq_init(value);
  fmpz_init(part);
  lp_coef_to_mpq(value, x);
  fmpz_set_mpz(part, mpq_numref(value));
  fmpz_mpoly_set_fmpz(numerator, part, ring->ring);
  fmpz_set_mpz(part, mpq_denref(value));
  fmpz_mpoly_set_fmpz(denominator, part, ring->ring);
  fmpz_clear(part);
  mpq_clear(value);
}

/* The gcd of a number and a polynomial needs no look at the exponents. */
static void cancel_numbers(lp_job *job, fmpz_mpoly_t common, fmpz_mpoly_t x, fmpz_mpoly_t y,
                           const fmpz_mpoly_ctx_t ring) {
  const fmpz_mpoly_struct *number = fmpz_mpoly_is_fmpz(x, ring) ? x : y;
  const fmpz_mpoly_struct *other = number == x ? y : x;
  if (fmpz_bits(number->coeffs) > FLINT_BITS && !lp_afford_gcd(job, x, y, ring))
    return;
  fmpz_t gcd;
  fmpz_init(gcd);
  fmpz_abs(gcd, number->coeffs);
  for (slong term = 0; term < other->length && !fmpz_is_one(gcd); term++)
    fmpz_gcd(gcd, gcd, other->coeffs + term);
  _fmpz_vec_scalar_divexact_fmpz(x->coeffs, x->coeffs, x->length, gcd);
  _fmpz_vec_scalar_divexact_fmpz(y->coeffs, y->coeffs, y->length, gcd);
  fmpz_mpoly_set_fmpz(common, gcd, ring);
  fmpz_clear(gcd);
}

/* Divides both by their gcd, which is left in `common`. */
static void cancel(lp_job *job, fmpz_mpoly_t common, fmpz_mpoly_t x, fmpz_mpoly_t y,
                   const fmpz_mpoly_ctx_t ring) {
  if (fmpz_mpoly_is_one(y, ring))
    fmpz_mpoly_one(common, ring);
  else if (x->length && y->length && (fmpz_mpoly_is_fmpz(x, ring) || fmpz_mpoly_is_fmpz(y, ring)))
    cancel_numbers(job, common, x, y, ring);
  else if (lp_afford_gcd(job, x, y, ring) && !fmpz_mpoly_gcd_cofactors(common, x, y, x, y, ring))
    lp_fail(job, LP_TOO_LARGE, "a coefficient is too large to bring to lowest terms");
}

static void multiply(lp_job *job, fmpz_mpoly_t x, const fmpz_mpoly_t y,
                     const fmpz_mpoly_ctx_t ring) {
  if (fmpz_mpoly_is_one(y, ring) || !lp_afford_product(job, x, y, ring))
    return;
  if (y->length == 1 && fmpz_mpoly_is_fmpz(y, ring))
    fmpz_mpoly_scalar_mul_fmpz(x, x, y->coeffs, ring);
  else
    fmpz_mpoly_mul(x, x, y, ring);
}

/* Adds or multiplies p/q into `x`, which stays in lowest terms; p and q are spoilt. */
typedef void operation(lp_job *job, lp_quotient *x, fmpz_mpoly_t p, fmpz_mpoly_t q,
                       fmpz_mpoly_t common);

/* Only the gcd of the denominators can divide the new numerator (Knuth, TAOCP 4.5.1). */
static void add_into(lp_job *job, lp_quotient *x, fmpz_mpoly_t p, fmpz_mpoly_t q,
                     fmpz_mpoly_t common) {
  cancel(job, common, x->denominator, q, x->ring);
  multiply(job, x->numerator, q, x->ring);
  multiply(job, p, x->denominator, x->ring);
  fmpz_mpoly_add(x->numerator, x->numerator, p, x->ring);
  cancel(job, p, x->numerator, common, x->ring);
  multiply(job, x->denominator, q, x->ring);
  multiply(job, x->denominator, common, x->ring);
}

static void multiply_into(lp_job *job, lp_quotient *x, fmpz_mpoly_t p, fmpz_mpoly_t q,
                          fmpz_mpoly_t common) {
  cancel(job, common, x->numerator, q, x->ring);
  cancel(job, common, p, x->denominator, x->ring);
  multiply(job, x->numerator, p, x->ring);
  multiply(job, x->denominator, q, x->ring);
}

static lp_coef operate(lp_job *job, operation *into, lp_coef x, lp_coef y) {
  lp_quotient both;
  if (!lp_tick(job) || !init_common_ring(job, &both, x, y))
    return lp_small(0);
  fmpz_mpoly_t work[3];
  for (size_t i = 0; i < 3; i++)
    fmpz_mpoly_init(work[i], both.ring);
  lift(job, both.numerator, both.denominator, &both, x);
  lift(job, work[0], work[1], &both, y);
  if (!lp_failed(job))
    into(job, &both, work[0], work[1], work[2]);
  lp_coef result = lp_quotient_make(job, &both, both.numerator, both.denominator);
  for (size_t i = 0; i < 3; i++)
    fmpz_mpoly_clear(work[i], both.ring);
  lp_quotient_clear(&both);
  return result;
}

lp_coef lp_quotient_add(lp_job *job, lp_coef x, lp_coef y) {
  if (lp_coef_is_zero(x) || lp_coef_is_zero(y))
    return lp_coef_is_zero(x) ? y : x;
  return operate(job, add_into, x, y);
}

lp_coef lp_quotient_mul(lp_job *job, lp_coef x, lp_coef y) {
  return operate(job, multiply_into, x, y);
}

static void raise_to(lp_job *job, fmpz_mpoly_t result, const fmpz_mpoly_t x, ulong exponent,
                     const fmpz_mpoly_ctx_t ring) {
  if (lp_afford_power(job, x, exponent, ring) && !fmpz_mpoly_pow_ui(result, x, exponent, ring))
    lp_fail(job, LP_TOO_LARGE, "a power of a coefficient is too large");
}

lp_coef lp_quotient_pow(lp_job *job, const lp_quotient *x, int64_t exponent) {
  ulong times = exponent < 0 ? -(ulong)exponent : (ulong)exponent;
  if (!lp_within_limit(job, times, LP_MAX_DEGREE, "in the degree of a constant"))
    return lp_small(0);
  fmpz_mpoly_t upper;
  fmpz_mpoly_t lower;
  fmpz_mpoly_init(upper, x->ring);
  fmpz_mpoly_init(lower, x->ring);
  raise_to(job, exponent < 0 ? lower : upper, x->numerator, times, x->ring);
  raise_to(job, exponent < 0 ? upper : lower, x->denominator, times, x->ring);
  lp_coef power = lp_quotient_make(job, x, upper, lower);
  fmpz_mpoly_clear(upper, x->ring);
  fmpz_mpoly_clear(lower, x->ring);
  return power;
}

lp_coef lp_quotient_content(lp_job *job, const lp_quotient *x) {
  fmpz_t upper;
  fmpz_t lower;
  fmpz_init(upper);
  fmpz_init(lower);
  _fmpz_vec_content(upper, x->numerator->coeffs, x->numerator->length);
  _fmpz_vec_content(lower, x->denominator->coeffs, x->denominator->length);
  fmpz_mul_si(upper, upper, fmpz_sgn(x->numerator->coeffs));
  lp_coef content = lp_coef_from_fmpz(job, upper, lower);
  fmpz_clear(upper);
  fmpz_clear(lower);
  return content;
}

lp_coef lp_quotient_constant_term(lp_job *job, const lp_quotient *x) {
  if (!fmpz_mpoly_is_fmpz(x->denominator, x->ring))
    return lp_small(0);
  slong last = x->numerator->length - 1;
  for (slong i = 0; i < (slong)x->constant_count; i++)
    if (fmpz_mpoly_get_term_var_exp_ui(x->numerator, last, i, x->ring))
      return lp_small(0);
  return lp_coef_from_fmpz(job, x->numerator->coeffs + last, x->denominator->coeffs);
}

int lp_quotient_compare(const lp_quotient *x, const lp_quotient *y) {
  int order = LP_COMPARE(x->constant_count, y->constant_count);
  for (size_t i = 0; !order && i < x->constant_count; i++)
    order = LP_COMPARE(x->constants[i], y->constants[i]);
  if (!order)
    order = fmpz_mpoly_cmp(x->denominator, y->denominator, x->ring);
  return order ? order : fmpz_mpoly_cmp(x->numerator, y->numerator, x->ring);
}

static uint64_t hash_polynomial(const lp_quotient *x, const fmpz_mpoly_t polynomial) {
  uint64_t hash = 0;
  for (slong term = 0; term < polynomial->length; term++) {
    hash = lp_hash_pair(hash, fmpz_fdiv_ui(polynomial->coeffs + term, UINT32_MAX));
    for (size_t i = 0; i < x->constant_count; i++)
      hash = lp_hash_pair(hash + x->constants[i],
                          fmpz_mpoly_get_term_var_exp_ui(polynomial, term, (slong)i, x->ring));
  }
  return hash;
}

uint64_t lp_quotient_hash(const lp_quotient *x) {
  return lp_hash_pair(hash_polynomial(x, x->numerator), hash_polynomial(x, x->denominator));
}
