/* Coefficients: exact rational functions of the session's constants, in one machine word.
 *
 * The low two bits say what the word holds: an integer, a small fraction, or a pointer to an
 * immutable GMP rational or FLINT rational function. A value always takes the smallest form that
 * holds it, in lowest terms, so two words without pointers are equal exactly if their values are.
 *
 * Results are temporaries of the job, and zero after a failure. */
#ifndef LP_NUMBER_COEF_H
#define LP_NUMBER_COEF_H

#include <gmp.h>

#include "base/job.h"
#include "base/text.h"

typedef struct lp_coef {
  int64_t word;
} lp_coef;

enum { LP_COEF_INTEGER, LP_COEF_FRACTION, LP_COEF_POINTER, LP_COEF_TAG = 3, LP_COEF_UNIT = 4 };

/* For values known to be below 2^61 in size. */
static inline lp_coef lp_small(int64_t value) {
  return (lp_coef){value * LP_COEF_UNIT};
}

static inline bool lp_coef_is(lp_coef x, int64_t small) {
  return x.word == lp_small(small).word;
}

static inline bool lp_coef_is_zero(lp_coef x) {
  return x.word == 0;
}

static inline bool lp_coef_is_small_integer(lp_coef x) {
  return (x.word & LP_COEF_TAG) == LP_COEF_INTEGER;
}

static inline int64_t lp_coef_small_value(lp_coef x) {
  return x.word / LP_COEF_UNIT;
}

static inline bool lp_coef_is_pointer(lp_coef x) {
  return x.word & LP_COEF_POINTER;
}

void lp_coef_retain_pointer(lp_coef x);
void lp_coef_release_pointer(lp_coef x);

static inline lp_coef lp_coef_retain(lp_coef x) {
  if (lp_coef_is_pointer(x))
    lp_coef_retain_pointer(x);
  return x;
}

static inline void lp_coef_release(lp_coef x) {
  if (lp_coef_is_pointer(x))
    lp_coef_release_pointer(x);
}

/* Rewinds the job to `mark`, sparing `x`. */
lp_coef lp_coef_keep(lp_job *job, lp_mark mark, lp_coef x);

lp_coef lp_coef_fraction(lp_job *job, int64_t numerator, int64_t denominator);
/* `value` must be in lowest terms. */
lp_coef lp_coef_from_mpq(lp_job *job, const mpq_t value);
/* Decimal digits with an optional sign. */
lp_coef lp_coef_from_digits(lp_job *job, const char *digits);
/* The constant whose symbol has this id. */
lp_coef lp_coef_constant(lp_job *job, uint32_t constant);

lp_coef lp_coef_add_general(lp_job *job, lp_coef x, lp_coef y);
lp_coef lp_coef_mul_general(lp_job *job, lp_coef x, lp_coef y);

static inline lp_coef lp_coef_add(lp_job *job, lp_coef x, lp_coef y) {
  lp_coef sum;
  if (((x.word | y.word) & LP_COEF_TAG) || __builtin_add_overflow(x.word, y.word, &sum.word))
    return lp_coef_add_general(job, x, y);
  return sum;
}

static inline lp_coef lp_coef_mul(lp_job *job, lp_coef x, lp_coef y) {
  lp_coef product;
  if (((x.word | y.word) & LP_COEF_TAG) ||
      __builtin_mul_overflow(x.word, lp_coef_small_value(y), &product.word))
    return lp_coef_mul_general(job, x, y);
  return product;
}

static inline lp_coef lp_coef_times(lp_job *job, lp_coef x, int64_t small) {
  return lp_coef_mul(job, x, lp_small(small));
}

static inline lp_coef lp_coef_neg(lp_job *job, lp_coef x) {
  return lp_coef_times(job, x, -1);
}

static inline lp_coef lp_coef_sub(lp_job *job, lp_coef x, lp_coef y) {
  return lp_coef_add(job, x, lp_coef_neg(job, y));
}

lp_coef lp_coef_div(lp_job *job, lp_coef x, lp_coef y);
lp_coef lp_coef_pow(lp_job *job, lp_coef x, int64_t exponent);
lp_coef lp_factorial(lp_job *job, unsigned n);
lp_coef lp_binomial(lp_job *job, unsigned n, unsigned k);

/* Whether `x` is free of constants. */
bool lp_coef_is_rational(lp_coef x);
bool lp_coef_is_integer(lp_coef x);
/* Of the value, or of the leading term of a rational function. */
int lp_coef_sign(lp_coef x);
/* A total order: numbers by value, then rational functions. */
int lp_coef_compare(lp_coef x, lp_coef y);
uint64_t lp_coef_hash(lp_coef x);
/* Roughly the memory that GMP or FLINT hold for it. */
size_t lp_coef_bytes(lp_coef x);

static inline bool lp_coef_equal(lp_coef x, lp_coef y) {
  return x.word == y.word ||
         (lp_coef_is_pointer(x) && lp_coef_is_pointer(y) && !lp_coef_compare(x, y));
}

/* Integers, or polynomials with integer coefficients. The denominator's sign is positive. */
lp_coef lp_coef_numerator(lp_job *job, lp_coef x);
lp_coef lp_coef_denominator(lp_job *job, lp_coef x);
/* The rational c that leaves x / c with primitive, positive numerator and denominator. */
lp_coef lp_coef_content(lp_job *job, lp_coef x);
/* The largest rational that divides two rationals to integers. */
lp_coef lp_coef_gcd(lp_job *job, lp_coef x, lp_coef y);
/* The floor of a number or of a polynomial's constant term; 0 for any other rational function. */
lp_coef lp_coef_floor(lp_job *job, lp_coef x);

/* `x` must be rational. */
void lp_coef_to_mpq(mpq_t value, lp_coef x);
/* Appends an integer in decimal. */
void lp_text_coef(lp_text *text, lp_coef integer);

#endif
