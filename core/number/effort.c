/* The times are fitted to GMP 6.2 and FLINT 2.9 on one ordinary core. They hold to within a small
 * factor, so a call is refused only if it would take twice the time that is left. */
#include "number/effort.h"

#include <math.h>

#include "base/limits.h"

static const double TERM_SECONDS = 1e-7, NEGLIGIBLE_SECONDS = 0.01;
static const double WORKING_COPIES = 4; /* the room that a call needs, over that of its result */

static bool has_time_for(lp_job *job, double seconds, const char *what) {
  double limit = job->runtime->time_limit;
  if (limit > 0 && seconds > 2 * (job->started + limit - lp_seconds()))
    lp_fail(job, LP_TOO_LARGE, "%s needs about %.3g s, past the TimeLimit of %g s", what, seconds,
            limit);
  else if (seconds > LP_MAX_CALL_SECONDS)
    lp_fail(job, LP_TOO_LARGE, "%s needs about %.3g s, past the limit of %d s for one step", what,
            seconds, LP_MAX_CALL_SECONDS);
  return !lp_failed(job);
}

bool lp_expect_effort(lp_job *job, double bytes, double seconds, const char *what) {
  return lp_expect_bytes(job, bytes, what) &&
         (seconds < NEGLIGIBLE_SECONDS || has_time_for(job, seconds, what)) &&
         lp_tick_by(job, (size_t)(seconds / TERM_SECONDS));
}

static bool afford(lp_job *job, double bytes, double seconds) {
  return lp_expect_effort(job, WORKING_COPIES * bytes, seconds, "arithmetic on a coefficient");
}

static double product_seconds(double bits) {
  return bits * 4e-9;
}

static double gcd_seconds(double bits) {
  return bits < 1e5 ? bits * 2e-8 : 0.5 * pow(bits / 4e6, 1.3);
}

bool lp_afford_numbers(lp_job *job, double bits, double gcd_bits) {
  return afford(job, bits / 8, product_seconds(bits) + gcd_seconds(gcd_bits));
}

bool lp_afford_digits(lp_job *job, double bits) {
  return afford(job, bits / 4, gcd_seconds(bits) / 4);
}

static double bits_of(const fmpz_mpoly_t x) {
  return (double)FLINT_ABS(fmpz_mpoly_max_bits(x));
}

static double words_in(double bits) {
  return 1 + floor(bits / FLINT_BITS);
}

static double degree_of(const fmpz_mpoly_t x, slong variable, const fmpz_mpoly_ctx_t ring) {
  return fmax(0, (double)fmpz_mpoly_degree_si(x, variable, ring));
}

static double total_degree_of(const fmpz_mpoly_t x, const fmpz_mpoly_ctx_t ring) {
  return fmax(0, (double)fmpz_mpoly_total_degree_si(x, ring));
}

/* The ways to take `taken` things of `kinds` + 1 kinds, with repetition. */
static double multisets(double taken, slong kinds) {
  double count = 1;
  for (slong i = 1; i <= kinds; i++)
    count *= (taken + (double)i) / (double)i;
  return count;
}

/* How many monomials fit the degrees of x^n y^m. */
static double monomials(const fmpz_mpoly_t x, double n, const fmpz_mpoly_t y, double m,
                        const fmpz_mpoly_ctx_t ring) {
  double in_box = 1;
  slong variables = 0;
  for (slong i = 0; i < fmpz_mpoly_ctx_nvars(ring); i++) {
    double degree = n * degree_of(x, i, ring) + m * degree_of(y, i, ring);
    in_box *= degree + 1;
    variables += degree > 0;
  }
  return fmin(in_box,
              multisets(n * total_degree_of(x, ring) + m * total_degree_of(y, ring), variables));
}

/* Each term has its exponents and a pointer as well as the words of its number. */
static double bytes_of(double terms, double words, const fmpz_mpoly_ctx_t ring) {
  return terms * ((words + 2) * (double)sizeof(ulong) + (double)fmpz_mpoly_ctx_nvars(ring));
}

static bool afford_result(lp_job *job, double bytes, double seconds) {
  if (bytes > LP_MAX_POLYNOMIAL_BYTES)
    lp_fail(job, LP_TOO_LARGE,
            "a polynomial coefficient needs about %.3g bytes, past the limit of %d", bytes,
            LP_MAX_POLYNOMIAL_BYTES);
  return afford(job, bytes, seconds);
}

/* FLINT multiplies term by term, or by a transform where that is quicker. */
bool lp_afford_product(lp_job *job, const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                       const fmpz_mpoly_ctx_t ring) {
  enum { FEW_PAIRS = 1 << 12 };
  double pairs = (double)x->length * (double)y->length;
  double terms = pairs < FEW_PAIRS ? pairs : fmin(pairs, monomials(x, 1, y, 1, ring));
  double x_words = words_in(bits_of(x));
  double y_words = words_in(bits_of(y));
  double pair_seconds = fmin(4e-9 * x_words * y_words, 4e-7 * (x_words + y_words));
  return afford_result(job, bytes_of(terms, x_words + y_words - 1, ring),
                       fmin(pairs * pair_seconds, terms * (x_words + y_words) * 1e-6));
}

/* Each term of a power is found from one earlier term for each of the base's. */
bool lp_afford_power(lp_job *job, const fmpz_mpoly_t x, ulong exponent,
                     const fmpz_mpoly_ctx_t ring) {
  if (exponent <= 2)
    return exponent < 2 ? !lp_failed(job) : lp_afford_product(job, x, x, ring);
  double n = (double)exponent;
  double terms = x->length < 2 ? 1 : fmin(multisets(n, x->length - 1), monomials(x, n, x, 0, ring));
  double words = words_in(n * (bits_of(x) - 1 + log2(fmax(1, (double)x->length))));
  return afford_result(job, bytes_of(terms, words, ring), terms * (double)x->length * words * 4e-9);
}

/* The search for a common factor is dense in the two variables of the highest degrees. */
static double dense_points(const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                           const fmpz_mpoly_ctx_t ring) {
  enum { LOW_DEGREE = 256 };
  if (x->length < 2 || y->length < 2 || total_degree_of(x, ring) < LOW_DEGREE)
    return 0;
  double highest = 0;
  double second = 0;
  for (slong i = 0; i < fmpz_mpoly_ctx_nvars(ring); i++) {
    double degree = fmin(degree_of(x, i, ring), degree_of(y, i, ring));
    second = fmax(second, fmin(highest, degree));
    highest = fmax(highest, degree);
  }
  return highest * (second + 16);
}

bool lp_afford_gcd(lp_job *job, const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                   const fmpz_mpoly_ctx_t ring) {
  double x_bits = bits_of(x);
  double y_bits = bits_of(y);
  double bytes = bytes_of((double)x->length, words_in(x_bits), ring) +
                 bytes_of((double)y->length, words_in(y_bits), ring);
  double seconds_per_byte = x->length < 2 || y->length < 2 ? 5e-9 : 1e-7;
  return afford(job, bytes,
                bytes * seconds_per_byte + gcd_seconds(fmin(x_bits, y_bits)) +
                    dense_points(x, y, ring) * 2e-8);
}

/* The variable of degree 1 that the fewest terms hold, or -1. Also counts those that occur. */
static slong rarest_linear_variable(lp_job *job, const fmpz_mpoly_t x, const fmpz_mpoly_ctx_t ring,
                                    slong *used) {
  slong count = fmpz_mpoly_ctx_nvars(ring);
  lp_mark mark = lp_job_mark(job);
  ulong *exponents =
      x->bits <= FLINT_BITS ? lp_scratch(job, 2 * (size_t)count + 1, sizeof(ulong)) : NULL;
  if (!exponents)
    return -1;
  ulong *holders = exponents + count; /* a higher power counts as more than all the terms */
  for (slong t = 0; t < x->length; t++) {
    fmpz_mpoly_get_term_exp_ui(exponents, x, t, ring);
    for (slong i = 0; i < count; i++)
      holders[i] += exponents[i] > 1 ? (ulong)x->length + 1 : exponents[i];
  }
  slong rarest = -1;
  for (slong i = 0; i < count; i++) {
    *used += holders[i] > 0;
    if (holders[i] && holders[i] <= (ulong)x->length &&
        (rarest < 0 || holders[i] < holders[rarest]))
      rarest = i;
  }
  lp_job_rewind(job, mark);
  return rarest;
}

/* FLINT takes seconds over hundreds of variables. But if x = a v + b, where a and b lack v, then
 * just one factor holds v, and all the others divide a. */
static bool factor_around(lp_job *job, fmpz_mpoly_factor_t factors, const fmpz_mpoly_t x,
                          slong variable, const fmpz_mpoly_ctx_t ring) {
  fmpz_mpoly_t rest;
  fmpz_mpoly_t other;
  fmpz_mpoly_factor_t candidates;
  fmpz_mpoly_init(rest, ring);
  fmpz_mpoly_init(other, ring);
  fmpz_mpoly_factor_init(candidates, ring);
  fmpz_mpoly_derivative(other, x, variable, ring);
  bool is_done = lp_factor_polynomial(job, candidates, other, ring);
  factors->num = 0;
  _fmpz_vec_content(factors->constant, x->coeffs, x->length);
  fmpz_mul_si(factors->constant, factors->constant, fmpz_sgn(x->coeffs));
  fmpz_mpoly_scalar_divexact_fmpz(rest, x, factors->constant, ring);
  for (slong i = 0; is_done && i < candidates->num; i++) {
    ulong times = 0;
    for (; fmpz_cmp_ui(candidates->exp + i, times) > 0 &&
           fmpz_mpoly_divides(other, rest, candidates->poly + i, ring);
         times++)
      fmpz_mpoly_swap(rest, other, ring);
    if (times)
      fmpz_mpoly_factor_append_ui(factors, candidates->poly + i, times, ring);
  }
  fmpz_mpoly_factor_append_ui(factors, rest, 1, ring);
  fmpz_mpoly_factor_clear(candidates, ring);
  fmpz_mpoly_clear(other, ring);
  fmpz_mpoly_clear(rest, ring);
  return is_done;
}

/* Whether `x` is v A + B, where A or B is one term, and no variable divides all terms. Then A and B
 * have no common factor, and so `x` has no factor at all. Most denominators are like this. */
static bool is_plainly_irreducible(const fmpz_mpoly_t x, const fmpz_mpoly_ctx_t ring) {
  enum { MOST_TERMS = 16, MOST_VARIABLES = 64 };
  if (x->length > MOST_TERMS || fmpz_mpoly_ctx_nvars(ring) > MOST_VARIABLES || x->bits > FLINT_BITS)
    return false;
  ulong exponents[MOST_VARIABLES];
  slong holders[MOST_VARIABLES] = {0};
  slong degrees[MOST_VARIABLES] = {0};
  for (slong term = 0; term < x->length; term++) {
    fmpz_mpoly_get_term_exp_ui(exponents, x, term, ring);
    for (slong i = 0; i < fmpz_mpoly_ctx_nvars(ring); i++) {
      holders[i] += exponents[i] > 0;
      degrees[i] = FLINT_MAX(degrees[i], (slong)exponents[i]);
    }
  }
  bool is_found = false;
  for (slong i = 0; i < fmpz_mpoly_ctx_nvars(ring); i++) {
    if (holders[i] == x->length)
      return false;
    is_found |= degrees[i] == 1 && (holders[i] == 1 || holders[i] == x->length - 1);
  }
  return is_found;
}

static void set_sole_factor(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t x,
                            const fmpz_mpoly_ctx_t ring) {
  factors->num = 0;
  _fmpz_vec_content(factors->constant, x->coeffs, x->length);
  fmpz_mul_si(factors->constant, factors->constant, fmpz_sgn(x->coeffs));
  fmpz_mpoly_factor_append_ui(factors, x, 1, ring);
  fmpz_mpoly_scalar_divexact_fmpz(factors->poly, factors->poly, factors->constant, ring);
}

bool lp_factor_polynomial(lp_job *job, fmpz_mpoly_factor_t factors, const fmpz_mpoly_t x,
                          const fmpz_mpoly_ctx_t ring) {
  if (!lp_failed(job) && is_plainly_irreducible(x, ring)) {
    set_sole_factor(factors, x, ring);
    return true;
  }
  if (!lp_afford_gcd(job, x, x, ring))
    return false;
  enum { MANY_VARIABLES = 12 };
  slong used = 0;
  slong linear = fmpz_mpoly_ctx_nvars(ring) < MANY_VARIABLES
                     ? -1
                     : rarest_linear_variable(job, x, ring, &used);
  if (lp_failed(job))
    return false;
  if (linear >= 0 && used >= MANY_VARIABLES)
    return factor_around(job, factors, x, linear, ring) && lp_within_time(job);
  bool is_low = true;
  for (slong i = 0; i < fmpz_mpoly_ctx_nvars(ring); i++)
    is_low &= degree_of(x, i, ring) <= LP_MAX_FACTORED_DEGREE;
  if (!(is_low ? fmpz_mpoly_factor : fmpz_mpoly_factor_squarefree)(factors, x, ring))
    lp_fail(job, LP_TOO_LARGE, "a coefficient is too large to factor");
  return lp_within_time(job);
}
