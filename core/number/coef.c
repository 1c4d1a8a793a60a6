#include "number/coef.h"

#include "base/hash.h"
#include "base/limits.h"
#include "number/big.h"
#include "number/effort.h"

/* A small fraction is [40 bits of numerator][22 bits of denominator][tag]. */
enum { NUMERATOR_SHIFT = 24, DENOMINATOR_END = 1 << 22 };
static const int64_t NUMERATOR_END = (int64_t)1 << 39;
static const int64_t INTEGER_END = (int64_t)1 << 61;

typedef struct fraction {
  int64_t numerator, denominator;
} fraction;

static fraction unpack(lp_coef x) {
  if (lp_coef_is_small_integer(x))
    return (fraction){lp_coef_small_value(x), 1};
  return (fraction){x.word >> NUMERATOR_SHIFT, (x.word >> 2) & (DENOMINATOR_END - 1)};
}

static bool pack(lp_coef *x, fraction f) {
  if (f.denominator == 1) {
    if (f.numerator < -INTEGER_END || f.numerator >= INTEGER_END)
      return false;
    *x = lp_small(f.numerator);
    return true;
  }
  if (f.denominator >= DENOMINATOR_END || f.numerator <= -NUMERATOR_END ||
      f.numerator >= NUMERATOR_END)
    return false;
  x->word = f.numerator * (1 << NUMERATOR_SHIFT) + f.denominator * LP_COEF_UNIT + LP_COEF_FRACTION;
  return true;
}

static uint64_t magnitude(int64_t x) {
  return x < 0 ? -(uint64_t)x : (uint64_t)x;
}

/* The denominator is positive. Most are powers of two, which need no division. */
static fraction reduce(fraction f) {
  uint64_t denominator = (uint64_t)f.denominator;
  int twos = __builtin_ctzll((uint64_t)f.numerator | denominator);
  f = (fraction){f.numerator >> twos, f.denominator >> twos};
  if (denominator & (denominator - 1)) {
    int64_t common = (int64_t)n_gcd(magnitude(f.numerator), (uint64_t)f.denominator);
    f = (fraction){f.numerator / common, f.denominator / common};
  }
  return f;
}

static void release_big(void *object) {
  lp_big *big = object;
  if (atomic_fetch_sub_explicit(&big->references, 1, memory_order_acq_rel) > 1)
    return;
  if (big->is_rational)
    mpq_clear(big->rational);
  else
    lp_quotient_clear(&big->quotient);
  lp_free(big);
}

static lp_coef adopt_reference(lp_job *job, lp_big *big) {
  return lp_adopt(job, big, release_big) ? (lp_coef){(intptr_t)big + LP_COEF_POINTER} : lp_small(0);
}

lp_coef lp_big_adopt(lp_job *job, lp_big *big) {
  atomic_init(&big->references, 1);
  lp_coef x = adopt_reference(job, big);
  return lp_coef_is_pointer(x) && lp_charge(job, big, lp_coef_bytes(x)) ? x : lp_small(0);
}

void lp_coef_retain_pointer(lp_coef x) {
  atomic_fetch_add_explicit(&lp_coef_big(x)->references, 1, memory_order_relaxed);
}

void lp_coef_release_pointer(lp_coef x) {
  release_big(lp_coef_big(x));
}

lp_coef lp_coef_keep(lp_job *job, lp_mark mark, lp_coef x) {
  lp_coef_retain(x);
  lp_job_rewind(job, mark);
  return lp_coef_is_pointer(x) ? adopt_reference(job, lp_coef_big(x)) : x;
}

bool lp_coef_is_rational(lp_coef x) {
  return !lp_coef_is_pointer(x) || lp_coef_big(x)->is_rational;
}

static const lp_quotient *quotient_of(lp_coef x) {
  return &lp_coef_big(x)->quotient;
}

static size_t bits_of(const mpq_t value) {
  return mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2);
}

static bool bits_fit(lp_job *job, double bits) {
  return lp_within_limit(job, bits > LP_MAX_NUMBER_BITS ? SIZE_MAX : 0, LP_MAX_NUMBER_BITS,
                         "bits in a coefficient");
}

lp_coef lp_coef_from_mpq(lp_job *job, const mpq_t value) {
  lp_coef x = lp_small(0);
  if (mpz_fits_slong_p(mpq_numref(value)) && mpz_fits_slong_p(mpq_denref(value)) &&
      pack(&x, (fraction){mpz_get_si(mpq_numref(value)), mpz_get_si(mpq_denref(value))}))
    return x;
  /* A quotient's ring is many times larger, and a high order has one of these in every term. */
  size_t size = offsetof(lp_big, rational) + sizeof(mpq_t);
  lp_big *big = bits_fit(job, (double)bits_of(value)) ? lp_allocate(job, 1, size) : NULL;
  if (!big)
    return x;
  big->is_rational = true;
  mpq_init(big->rational);
  mpq_set(big->rational, value);
  return lp_big_adopt(job, big);
}

/* The same, and clears `value`. */
static lp_coef consume(lp_job *job, mpq_t value) {
  lp_coef x = lp_coef_from_mpq(job, value);
  mpq_clear(value);
  return x;
}

void lp_coef_to_mpq(mpq_t value, lp_coef x) {
  if (lp_coef_is_pointer(x)) {
    mpq_set(value, lp_coef_big(x)->rational);
  } else {
    fraction f = unpack(x);
    mpq_set_si(value, f.numerator, (unsigned long)f.denominator);
  }
}

static void init_from(mpq_t value, lp_coef x) {
  mpq_init(value);
  lp_coef_to_mpq(value, x);
}

static lp_coef division_by_zero(lp_job *job) {
  lp_fail(job, LP_INVALID, "division by zero");
  return lp_small(0);
}

lp_coef lp_coef_fraction(lp_job *job, int64_t numerator, int64_t denominator) {
  lp_coef x;
  if (denominator == 0)
    return division_by_zero(job);
  if (denominator > 0 && pack(&x, reduce((fraction){numerator, denominator})))
    return x;
  mpq_t value;
  mpq_init(value);
  mpz_set_si(mpq_numref(value), numerator);
  mpz_set_si(mpq_denref(value), denominator);
  mpq_canonicalize(value);
  return consume(job, value);
}

lp_coef lp_coef_from_digits(lp_job *job, const char *digits) {
  const char *unsigned_part = digits + (*digits == '-' || *digits == '+');
  size_t length = strspn(unsigned_part, "0123456789");
  if (!length || unsigned_part[length])
    lp_fail(job, LP_INVALID, "\"%.40s\" is not a string of digits", digits);
  double bits = 3.32 * (double)length;
  if (!bits_fit(job, bits) || !lp_afford_digits(job, bits))
    return lp_small(0);
  mpq_t value;
  mpq_init(value);
  mpz_set_str(mpq_numref(value), digits + (*digits == '+'), 10);
  return consume(job, value);
}

typedef void mpq_operation(mpq_ptr result, mpq_srcptr x, mpq_srcptr y);

static double bits_in(lp_coef x) {
  return 8 * (double)lp_coef_bytes(x);
}

/* Sums and products of integers alone need no gcd. */
static lp_coef with_gmp(lp_job *job, mpq_operation *operation, lp_coef x, lp_coef y) {
  bool is_whole = (operation == mpq_add || operation == mpq_mul) && lp_coef_is_integer(x) &&
                  lp_coef_is_integer(y);
  if (!lp_afford_numbers(job, bits_in(x) + bits_in(y),
                         is_whole ? 0 : FLINT_MIN(bits_in(x), bits_in(y))))
    return lp_small(0);
  mpq_t left;
  mpq_t right;
  init_from(left, x);
  init_from(right, y);
  operation(left, left, right);
  mpq_clear(right);
  return consume(job, left);
}

lp_coef lp_coef_add_general(lp_job *job, lp_coef x, lp_coef y) {
  if (!lp_coef_is_rational(x) || !lp_coef_is_rational(y))
    return lp_quotient_add(job, x, y);
  if (!lp_coef_is_pointer(x) && !lp_coef_is_pointer(y)) {
    fraction f = unpack(x);
    fraction g = unpack(y);
    lp_int128 top = (lp_int128)f.numerator * g.denominator + (lp_int128)g.numerator * f.denominator;
    if (top == (int64_t)top)
      return lp_coef_fraction(job, (int64_t)top, f.denominator * g.denominator);
  }
  return with_gmp(job, mpq_add, x, y);
}

lp_coef lp_coef_mul_general(lp_job *job, lp_coef x, lp_coef y) {
  if (lp_coef_is(x, 1) || lp_coef_is_zero(y))
    return y;
  if (lp_coef_is(y, 1) || lp_coef_is_zero(x))
    return x;
  if (!lp_coef_is_pointer(x) && !lp_coef_is_pointer(y)) {
    fraction f = unpack(x);
    fraction g = unpack(y);
    int64_t top = 0;
    if (!__builtin_mul_overflow(f.numerator, g.numerator, &top))
      return lp_coef_fraction(job, top, f.denominator * g.denominator);
  }
  if (!lp_coef_is_rational(x) || !lp_coef_is_rational(y))
    return lp_quotient_mul(job, x, y);
  return with_gmp(job, mpq_mul, x, y);
}

lp_coef lp_coef_div(lp_job *job, lp_coef x, lp_coef y) {
  if (lp_coef_is_small_integer(x) && lp_coef_is_small_integer(y))
    return lp_coef_fraction(job, lp_coef_small_value(x), lp_coef_small_value(y));
  return lp_coef_mul(job, x, lp_coef_pow(job, y, -1));
}

lp_coef lp_coef_pow(lp_job *job, lp_coef x, int64_t exponent) {
  if (exponent < 0 && lp_coef_is_zero(x))
    return division_by_zero(job);
  if (exponent == 0 || (lp_coef_is(x, -1) && exponent % 2 == 0))
    return lp_small(1);
  if (exponent == 1 || lp_coef_is_zero(x) || lp_coef_is(x, 1) || lp_coef_is(x, -1))
    return x;
  if (!lp_coef_is_rational(x))
    return lp_quotient_pow(job, quotient_of(x), exponent);
  mpq_t value;
  init_from(value, x);
  if (exponent < 0)
    mpq_inv(value, value);
  double bits = (double)(bits_of(value) - 2) * (double)magnitude(exponent);
  if (bits_fit(job, bits) && lp_afford_numbers(job, bits, 0)) {
    mpz_pow_ui(mpq_numref(value), mpq_numref(value), magnitude(exponent));
    mpz_pow_ui(mpq_denref(value), mpq_denref(value), magnitude(exponent));
  }
  return consume(job, value);
}

lp_coef lp_factorial(lp_job *job, unsigned n) {
  mpq_t value;
  mpq_init(value);
  mpz_fac_ui(mpq_numref(value), n);
  return consume(job, value);
}

lp_coef lp_binomial(lp_job *job, unsigned n, unsigned k) {
  enum { LARGEST_IN_A_WORD = 60 };
  if (k > n)
    return lp_small(0);
  if (n <= LARGEST_IN_A_WORD) {
    uint64_t value = 1;
    for (unsigned i = 0; i < k && i < n - k; i++)
      value = value * (n - i) / (i + 1);
    return lp_small((int64_t)value);
  }
  mpq_t value;
  mpq_init(value);
  mpz_bin_uiui(mpq_numref(value), n, k);
  return consume(job, value);
}

bool lp_coef_is_integer(lp_coef x) {
  if (!lp_coef_is_pointer(x))
    return lp_coef_is_small_integer(x);
  return lp_coef_is_rational(x) && !mpz_cmp_ui(mpq_denref(lp_coef_big(x)->rational), 1);
}

int lp_coef_sign(lp_coef x) {
  if (!lp_coef_is_pointer(x))
    return LP_COMPARE(x.word, 0);
  if (lp_coef_is_rational(x))
    return mpq_sgn(lp_coef_big(x)->rational);
  return fmpz_sgn(quotient_of(x)->numerator->coeffs);
}

int lp_coef_compare(lp_coef x, lp_coef y) {
  bool x_rational = lp_coef_is_rational(x);
  bool y_rational = lp_coef_is_rational(y);
  if (x_rational != y_rational)
    return x_rational ? -1 : 1;
  if (!x_rational)
    return lp_quotient_compare(quotient_of(x), quotient_of(y));
  if (lp_coef_is_small_integer(x) && lp_coef_is_small_integer(y))
    return LP_COMPARE(x.word, y.word);
  mpq_t left;
  mpq_t right;
  init_from(left, x);
  init_from(right, y);
  int order = mpq_cmp(left, right);
  mpq_clear(left);
  mpq_clear(right);
  return LP_COMPARE(order, 0);
}

static size_t polynomial_bytes(const fmpz_mpoly_struct *x) {
  size_t words = 0;
  for (slong i = 0; i < x->length; i++)
    words += 2 + (size_t)fmpz_size(x->coeffs + i);
  return words * sizeof(mp_limb_t);
}

size_t lp_coef_bytes(lp_coef x) {
  if (!lp_coef_is_pointer(x))
    return 0;
  const lp_big *big = lp_coef_big(x);
  if (!big->is_rational)
    return polynomial_bytes(big->quotient.numerator) + polynomial_bytes(big->quotient.denominator);
  size_t words = mpz_size(mpq_numref(big->rational)) + mpz_size(mpq_denref(big->rational));
  return words * sizeof(mp_limb_t);
}

uint64_t lp_coef_hash(lp_coef x) {
  if (!lp_coef_is_pointer(x))
    return lp_hash_mix((uint64_t)x.word);
  if (!lp_coef_is_rational(x))
    return lp_quotient_hash(quotient_of(x));
  const unsigned long prime = 0xffffffffffffffc5UL;
  mpq_srcptr value = lp_coef_big(x)->rational;
  return lp_hash_pair(mpz_fdiv_ui(mpq_numref(value), prime), mpz_fdiv_ui(mpq_denref(value), prime));
}

static lp_coef part_of(lp_job *job, lp_coef x, bool upper) {
  if (!lp_coef_is_pointer(x))
    return lp_small(upper ? unpack(x).numerator : unpack(x).denominator);
  if (!lp_coef_is_rational(x)) {
    const lp_quotient *quotient = quotient_of(x);
    return lp_quotient_make(job, quotient, upper ? quotient->numerator : quotient->denominator,
                            NULL);
  }
  mpq_srcptr whole = lp_coef_big(x)->rational;
  mpq_t value;
  mpq_init(value);
  mpq_set_z(value, upper ? mpq_numref(whole) : mpq_denref(whole));
  return consume(job, value);
}

lp_coef lp_coef_numerator(lp_job *job, lp_coef x) {
  return part_of(job, x, true);
}

lp_coef lp_coef_denominator(lp_job *job, lp_coef x) {
  return part_of(job, x, false);
}

lp_coef lp_coef_content(lp_job *job, lp_coef x) {
  return lp_coef_is_rational(x) ? x : lp_quotient_content(job, quotient_of(x));
}

static void rational_gcd(mpq_ptr result, mpq_srcptr x, mpq_srcptr y) {
  mpz_gcd(mpq_numref(result), mpq_numref(x), mpq_numref(y));
  mpz_lcm(mpq_denref(result), mpq_denref(x), mpq_denref(y));
}

lp_coef lp_coef_gcd(lp_job *job, lp_coef x, lp_coef y) {
  return with_gmp(job, rational_gcd, x, y);
}

lp_coef lp_coef_floor(lp_job *job, lp_coef x) {
  if (!lp_coef_is_rational(x))
    x = lp_quotient_constant_term(job, quotient_of(x));
  if (lp_coef_is_integer(x))
    return x;
  mpq_t value;
  init_from(value, x);
  mpz_fdiv_q(mpq_numref(value), mpq_numref(value), mpq_denref(value));
  mpz_set_ui(mpq_denref(value), 1);
  return consume(job, value);
}

void lp_text_coef(lp_text *text, lp_coef integer) {
  if (!lp_coef_is_pointer(integer)) {
    lp_text_integer(text, lp_coef_small_value(integer));
    return;
  }
  mpz_srcptr value = mpq_numref(lp_coef_big(integer)->rational);
  if (!lp_afford_digits(text->job, bits_in(integer)))
    return;
  char *end = lp_text_reserve(text, mpz_sizeinbase(value, 10) + 1);
  if (end)
    text->size += strlen(mpz_get_str(end, 10, value));
}
