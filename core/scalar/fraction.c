#include "scalar/fraction.h"

#include <stdlib.h>

#include "number/effort.h"
#include "scalar/packed.h"

const lp_fraction *lp_fraction_retain(const lp_fraction *x) {
  if (x)
    ((lp_fraction *)x)->references++;
  return x;
}

static void release(void *object) {
  lp_fraction *x = object;
  if (!x || --x->references)
    return;
  fmpq_mpoly_clear(x->numerator, x->ring);
  lp_free(x);
}

void lp_fraction_release(const lp_fraction *x) {
  release((void *)x);
}

const lp_fraction *lp_fraction_keep(lp_field *field, lp_mark mark, const lp_fraction *x) {
  x = lp_failed(field->job) ? NULL : lp_fraction_retain(x);
  lp_job_rewind(field->job, mark);
  return x ? lp_adopt(field->job, (void *)x, release) : NULL;
}

lp_fraction *lp_fraction_new(lp_field *field, const lp_fraction *like) {
  lp_job *job = field->job;
  size_t count = field->prime_count;
  lp_fraction *x = lp_tick(job) ? lp_allocate_raw(job, sizeof *x + count * sizeof(int32_t)) : NULL;
  if (!x)
    return NULL;
  *x = (lp_fraction){.references = 1, .ring = field->ring, .prime_count = count};
  fmpq_mpoly_init(x->numerator, x->ring);
  for (size_t i = 0; i < count; i++)
    x->exponents[i] = lp_exponent_of(like, i);
  return lp_adopt(job, x, release);
}

const lp_fraction *lp_fraction_finish(lp_field *field, const lp_fraction *x) {
  return lp_failed(field->job) || fmpq_mpoly_is_zero(x->numerator, x->ring) ? NULL : x;
}

const lp_poly *lp_numerator(lp_field *field, const lp_fraction *x) {
  if (lp_failed(field->job))
    return NULL;
  if (x->ring != field->ring) {
    lp_fraction *moved = (lp_fraction *)x;
    lp_packed_widen(moved->numerator, x->ring, field->ring);
    moved->ring = field->ring;
  }
  return x->numerator;
}

size_t lp_numerator_bytes(const lp_fraction *x) {
  const fmpz_mpoly_struct *terms = x->numerator->zpoly;
  slong words = 1 + mpoly_words_per_exp(terms->bits, x->ring->zctx->minfo);
  return (size_t)(terms->alloc * words) * sizeof(ulong);
}

lp_fraction *lp_with_exponents(lp_field *field, const lp_fraction *x, const lp_fraction *like) {
  const lp_poly *numerator = lp_numerator(field, x);
  lp_fraction *copy = lp_fraction_new(field, like);
  if (copy)
    fmpq_mpoly_set(copy->numerator, numerator, field->ring);
  return copy;
}

const lp_fraction *lp_fraction_number(lp_field *field, lp_coef rational) {
  lp_fraction *x = lp_fraction_new(field, NULL);
  if (!x)
    return NULL;
  x->is_settled = true;
  if (lp_coef_is_small_integer(rational)) {
    fmpq_mpoly_set_si(x->numerator, lp_coef_small_value(rational), field->ring);
    return lp_fraction_finish(field, x);
  }
  mpq_t value;
  fmpq_t number;
  mpq_init(value);
  fmpq_init(number);
  lp_coef_to_mpq(value, rational);
  fmpq_set_mpq(number, value);
  fmpq_mpoly_set_fmpq(x->numerator, number, field->ring);
  fmpq_clear(number);
  mpq_clear(value);
  return x;
}

lp_coef lp_coef_from_fmpq(lp_job *job, const fmpq_t value) {
  if (!COEFF_IS_MPZ(value->num) && !COEFF_IS_MPZ(value->den))
    return lp_coef_fraction(job, value->num, value->den);
  mpq_t large;
  mpq_init(large);
  fmpq_get_mpq(large, value);
  lp_coef x = lp_coef_from_mpq(job, large);
  mpq_clear(large);
  return x;
}

const lp_fraction *lp_prime_power(lp_field *field, size_t prime, int32_t exponent) {
  lp_fraction *x = (lp_fraction *)lp_fraction_number(field, lp_small(1));
  if (x) {
    x->exponents[prime] = exponent;
    x->is_settled = !field->primes[prime].is_algebraic;
  }
  return x;
}

lp_fraction *lp_common_part(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  lp_fraction *common = lp_fraction_new(field, NULL);
  for (size_t i = 0; common && i < common->prime_count; i++)
    common->exponents[i] = FLINT_MIN(lp_exponent_of(x, i), lp_exponent_of(y, i));
  return common;
}

static double bits_of(const lp_poly *x) {
  return (double)(FLINT_ABS(fmpz_mpoly_max_bits(x->zpoly)) + (slong)fmpq_height_bits(x->content));
}

/* A product with one is hardly larger than the other factor. */
static bool is_small_term(const lp_poly *x) {
  return x->zpoly->length == 1 && !COEFF_IS_MPZ(x->content->num) && !COEFF_IS_MPZ(x->content->den);
}

/* A call into FLINT cannot be interrupted, and aborts if memory runs out. */
static bool product_fits(lp_field *field, const lp_poly *x, const lp_poly *y) {
  enum { WIDEST_EXPONENT = 32, FEW_TERMS = 100 };
  const double SECONDS_PER_BIT = 1e-11;
  lp_job *job = field->job;
  double terms = (double)x->zpoly->length * (double)y->zpoly->length;
  double width = (double)FLINT_MAX(x->zpoly->bits, y->zpoly->bits);
  if (terms <= FEW_TERMS && width <= WIDEST_EXPONENT && (is_small_term(x) || is_small_term(y)))
    return true;
  double bits = bits_of(x) + bits_of(y);
  lp_within_limit(job, width > WIDEST_EXPONENT ? SIZE_MAX : 0, LP_MAX_DEGREE,
                  "in the degree of a value");
  lp_within_limit(job, (size_t)bits, LP_MAX_NUMBER_BITS, "bits in a number");
  double term_bits = 128 + bits + width * (double)fmpq_mpoly_ctx_nvars(field->ring);
  lp_expect_effort(job, terms * term_bits / 8, terms * term_bits * SECONDS_PER_BIT,
                   "a product of values");
  return !lp_failed(job);
}

static lp_fraction *multiply_numerators(lp_field *field, const lp_fraction *x,
                                        const lp_fraction *y) {
  const lp_poly *left = lp_numerator(field, x);
  const lp_poly *right = lp_numerator(field, y);
  lp_fraction *product = lp_fraction_new(field, NULL);
  if (!product || !product_fits(field, left, right))
    return NULL;
  lp_packed_product(product->numerator, left, right, field->ring);
  return product;
}

static const lp_fraction *multiplied_out_power(lp_field *field, size_t prime, int64_t exponent) {
  const lp_fraction *power = field->primes[prime].value;
  lp_question question = {LP_FACT_POWER, power, exponent};
  if (exponent == 1 || lp_recall(field, question, &power))
    return power;
  power = multiply_numerators(field, multiplied_out_power(field, prime, exponent / 2),
                              multiplied_out_power(field, prime, exponent - exponent / 2));
  return lp_remember(field, question, power);
}

const lp_fraction *lp_multiply_out(lp_field *field, const lp_fraction *x,
                                   const lp_fraction *common) {
  const lp_fraction *cofactor = NULL;
  for (size_t i = 0; i < field->prime_count; i++) {
    int64_t exponent = (int64_t)lp_exponent_of(x, i) - lp_exponent_of(common, i);
    const lp_fraction *power = exponent > 0 ? multiplied_out_power(field, i, exponent) : NULL;
    if (power)
      cofactor = cofactor ? multiply_numerators(field, cofactor, power) : power;
  }
  return cofactor ? multiply_numerators(field, x, cofactor) : x;
}

const lp_fraction *lp_bare_polynomial(lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; i < x->prime_count; i++)
    if (x->exponents[i] < 0)
      return NULL;
  return lp_with_exponents(field, lp_multiply_out(field, x, NULL), NULL);
}

static bool is_number(const lp_fraction *x) {
  for (size_t i = 0; i < x->prime_count; i++)
    if (x->exponents[i])
      return false;
  return fmpq_mpoly_is_fmpq(x->numerator, x->ring);
}

const lp_fraction *lp_raw_product(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  lp_fraction *product = x && y ? multiply_numerators(field, x, y) : NULL;
  if (!product)
    return NULL;
  for (size_t i = 0; i < product->prime_count; i++) {
    product->exponents[i] = lp_exponent_of(x, i) + lp_exponent_of(y, i);
    if (!lp_within_limit(field->job, (size_t)abs(product->exponents[i]), LP_MAX_DEGREE,
                         "in the degree of a value"))
      return NULL;
  }
  product->is_settled = (x->is_settled && is_number(y)) || (y->is_settled && is_number(x));
  return product;
}

const lp_fraction *lp_raw_add(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  if (!x || !y || lp_failed(field->job))
    return lp_failed(field->job) ? NULL : x ? x : y;
  lp_fraction *sum = lp_common_part(field, x, y);
  lp_mark mark = lp_job_mark(field->job);
  const lp_poly *left = lp_numerator(field, lp_multiply_out(field, x, sum));
  const lp_poly *right = lp_numerator(field, lp_multiply_out(field, y, sum));
  if (lp_failed(field->job))
    return NULL;
  lp_packed_sum(sum->numerator, left, right, field->ring);
  lp_job_rewind(field->job, mark);
  return lp_fraction_finish(field, sum);
}

const lp_fraction *lp_raw_sub(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  return lp_raw_add(field, x, lp_fraction_scale(field, y, lp_small(-1)));
}

/* By halves, so that each term is copied only a logarithmic number of times. */
const lp_fraction *lp_raw_sum(lp_field *field, const lp_fraction *const *terms, size_t count) {
  if (count < 2 || lp_failed(field->job))
    return count && !lp_failed(field->job) ? terms[0] : NULL;
  lp_mark mark = lp_job_mark(field->job);
  const lp_fraction *first = lp_raw_sum(field, terms, count / 2);
  const lp_fraction *second = lp_raw_sum(field, terms + count / 2, count - count / 2);
  return lp_fraction_keep(field, mark, lp_raw_add(field, first, second));
}

const lp_fraction *lp_raw_divide_by_term(lp_field *field, const lp_fraction *x,
                                         const lp_fraction *term, const lp_fraction **quotient) {
  const lp_poly *dividend = lp_numerator(field, x);
  const lp_poly *divisor = lp_numerator(field, term);
  lp_fraction *high = lp_fraction_new(field, x);
  lp_fraction *low = lp_fraction_new(field, x);
  if (!lp_failed(field->job))
    fmpq_mpoly_divrem(high->numerator, low->numerator, dividend, divisor, field->ring);
  *quotient = lp_fraction_finish(field, high);
  return lp_fraction_finish(field, low);
}

const lp_fraction *lp_raw_generator_power(lp_field *field, const lp_generator *generator,
                                          unsigned degree) {
  const lp_poly *base = lp_numerator(field, generator->value);
  lp_fraction *power = lp_fraction_new(field, NULL);
  if (power)
    fmpq_mpoly_pow_ui(power->numerator, base, degree, field->ring);
  return power;
}

const lp_fraction *lp_raw_divide(lp_field *field, const lp_fraction *x,
                                 const lp_generator *generator, unsigned degree,
                                 const lp_fraction **quotient) {
  const lp_poly *numerator = x ? lp_numerator(field, x) : NULL;
  *quotient = NULL;
  if (!numerator || fmpq_mpoly_degree_si(numerator, generator->number, field->ring) < degree)
    return numerator ? x : NULL;
  return lp_raw_divide_by_term(field, x, lp_raw_generator_power(field, generator, degree),
                               quotient);
}
