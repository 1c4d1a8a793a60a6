#include "number/sparse.h"

#include <stdlib.h>

#include "base/hash.h"
#include "number/effort.h"
#include "number/packing.h"

static const lp_quotient *quotient_of(lp_coef x) {
  return &lp_coef_big(x)->quotient;
}

bool lp_coef_is_polynomial(lp_coef x) {
  return lp_coef_is_rational(x) ||
         fmpz_mpoly_is_fmpz(quotient_of(x)->denominator, quotient_of(x)->ring);
}

static size_t term_count(lp_coef x) {
  return lp_coef_is_rational(x) ? !lp_coef_is_zero(x) : (size_t)quotient_of(x)->numerator->length;
}

bool lp_coef_is_long_polynomial(lp_coef x) {
  enum { MANY_TERMS = 12 };
  return term_count(x) >= MANY_TERMS && lp_coef_is_polynomial(x);
}

static lp_coef ratio(lp_job *job, const fmpz_t above, const fmpz_t below) {
  return fmpz_bits(above) < 32 && fmpz_bits(below) < 32
             ? lp_coef_fraction(job, fmpz_get_si(above), fmpz_get_si(below))
             : lp_coef_from_fmpz(job, above, below);
}

/* Fills term_count(x) places. */
static void list_monomials(lp_job *job, lp_coef x, lp_monomial *terms) {
  if (lp_coef_is_rational(x)) {
    if (!lp_coef_is_zero(x))
      *terms = (lp_monomial){.multiplier = x};
    return;
  }
  const lp_quotient *quotient = quotient_of(x);
  const fmpz_mpoly_struct *above = quotient->numerator;
  lp_packing packing = lp_packing_of(quotient, above->bits);
  size_t total = 0;
  for (size_t t = 0; t < (size_t)above->length; t++)
    total += lp_unpack_term(packing, above->exps + t * packing.words, NULL);
  lp_constant_power *powers = lp_scratch(job, total, sizeof *powers);
  lp_exponent *list = lp_scratch(job, packing.variables, sizeof *list);
  for (size_t t = 0; t < (size_t)above->length && lp_tick(job); t++) {
    size_t count = lp_unpack_term(packing, above->exps + t * packing.words, list);
    terms[t] =
        (lp_monomial){ratio(job, above->coeffs + t, quotient->denominator->coeffs), powers, count};
    for (size_t i = 0; i < count; i++)
      *powers++ = (lp_constant_power){quotient->constants[list[i].variable], list[i].value};
  }
}

lp_monomial *lp_coef_monomials(lp_job *job, lp_coef x, size_t *count) {
  lp_monomial *terms = lp_scratch(job, term_count(x) + 1, sizeof *terms);
  if (terms)
    list_monomials(job, x, terms);
  *count = lp_failed(job) ? 0 : term_count(x);
  return terms;
}

static ulong degree_of(const lp_monomial *term) {
  ulong degree = 0;
  for (size_t i = 0; i < term->count; i++)
    degree += term->powers[i].exponent;
  return degree;
}

/* FLINT's order: the highest degree first, and then the highest power of the first constant. */
static int compare_monomials(const void *x, const void *y) {
  const lp_monomial *left = x;
  const lp_monomial *right = y;
  int order = LP_COMPARE(degree_of(right), degree_of(left));
  for (size_t i = 0; !order && i < left->count; i++) {
    order = LP_COMPARE(left->powers[i].constant, right->powers[i].constant);
    if (!order)
      order = LP_COMPARE(right->powers[i].exponent, left->powers[i].exponent);
  }
  return order;
}

static size_t merge_like_terms(lp_job *job, lp_monomial *terms, size_t count) {
  qsort(terms, count, sizeof *terms, compare_monomials);
  size_t kept = 0;
  for (size_t t = 0; t < count && lp_tick(job);) {
    lp_monomial sum = terms[t];
    while (++t < count && !compare_monomials(&sum, &terms[t]))
      sum.multiplier = lp_coef_add(job, sum.multiplier, terms[t].multiplier);
    if (!lp_coef_is_zero(sum.multiplier))
      terms[kept++] = sum;
  }
  return kept;
}

static int compare_ids(const void *x, const void *y) {
  return LP_COMPARE(*(const uint32_t *)x, *(const uint32_t *)y);
}

/* The ids of their constants, ascending, as a temporary. */
static uint32_t *constants_in(lp_job *job, const lp_monomial *terms, size_t count, size_t *found) {
  size_t total = 0;
  for (size_t t = 0; t < count; t++)
    total += terms[t].count;
  uint32_t *ids = lp_scratch(job, total + 1, sizeof *ids);
  *found = 0;
  if (!ids)
    return NULL;
  for (size_t t = 0, next = 0; t < count; t++)
    for (size_t i = 0; i < terms[t].count; i++)
      ids[next++] = terms[t].powers[i].constant;
  qsort(ids, total, sizeof *ids, compare_ids);
  for (size_t i = 0; i < total; i++)
    if (!*found || ids[*found - 1] != ids[i])
      ids[(*found)++] = ids[i];
  return ids;
}

static size_t place_of(const lp_quotient *x, uint32_t constant) {
  const uint32_t *id =
      bsearch(&constant, x->constants, x->constant_count, sizeof constant, compare_ids);
  return (size_t)(id - x->constants);
}

static void set_integer(fmpz_t result, lp_coef integer) {
  mpq_t value;
  mpq_init(value);
  lp_coef_to_mpq(value, integer);
  fmpz_set_mpz(result, mpq_numref(value));
  mpq_clear(value);
}

/* The multipliers have `content` as their gcd. */
static void pack_monomials(lp_job *job, lp_quotient *x, const lp_monomial *terms, size_t count,
                           lp_coef content) {
  flint_bitcnt_t bits = mpoly_fix_bits(
      FLINT_MAX(MPOLY_MIN_BITS, 1 + FLINT_BIT_COUNT(degree_of(terms))), x->ring->minfo);
  lp_packing packing = lp_packing_of(x, bits);
  lp_exponent *list = lp_scratch(job, packing.variables, sizeof *list);
  if (!list ||
      !lp_expect_bytes(job, 16.0 * (double)count * (double)(packing.words + 1), "a polynomial"))
    return;
  lp_coef below = lp_coef_denominator(job, content);
  fmpz_mpoly_fit_length_reset_bits(x->numerator, (slong)count, bits, x->ring);
  for (size_t t = 0; t < count; t++) {
    for (size_t i = 0; i < terms[t].count; i++)
      list[i] = (lp_exponent){(uint32_t)place_of(x, terms[t].powers[i].constant),
                              terms[t].powers[i].exponent};
    lp_pack_term(packing, x->numerator->exps + t * packing.words, list, terms[t].count);
    set_integer(x->numerator->coeffs + t, lp_coef_mul(job, terms[t].multiplier, below));
  }
  _fmpz_mpoly_set_length(x->numerator, (slong)count, x->ring);
  set_integer(x->denominator->coeffs, below);
}

lp_coef lp_coef_from_monomials(lp_job *job, lp_monomial *terms, size_t count) {
  if (lp_failed(job) || !(count = merge_like_terms(job, terms, count)))
    return lp_small(0);
  if (!terms->count)
    return terms->multiplier;
  lp_coef content = terms->multiplier;
  for (size_t t = 0; t < count; t++)
    content = lp_coef_gcd(job, content, terms[t].multiplier);
  size_t constant_count = 0;
  const uint32_t *constants = constants_in(job, terms, count, &constant_count);
  lp_big *big = lp_failed(job) ? NULL : lp_quotient_new(job, constant_count, NULL);
  if (!big)
    return lp_small(0);
  memcpy(big->quotient.constants, constants, constant_count * sizeof *constants);
  pack_monomials(job, &big->quotient, terms, count, content);
  lp_coef made = lp_big_adopt(job, big);
  return lp_failed(job) ? lp_small(0) : made;
}

lp_coef lp_coef_sum(lp_job *job, const lp_coef *terms, size_t count) {
  lp_mark mark = lp_job_mark(job);
  size_t total = 0;
  for (size_t i = 0; i < count; i++)
    total += lp_coef_is_polynomial(terms[i]) ? term_count(terms[i]) : 0;
  lp_monomial *monomials = lp_scratch(job, total + 1, sizeof *monomials);
  for (size_t i = 0, next = 0; i < count && !lp_failed(job); i++)
    if (lp_coef_is_polynomial(terms[i])) {
      list_monomials(job, terms[i], monomials + next);
      next += term_count(terms[i]);
    }
  lp_coef sum = lp_coef_keep(job, mark, lp_coef_from_monomials(job, monomials, total));
  for (size_t i = 0; i < count; i++)
    if (!lp_coef_is_polynomial(terms[i]))
      sum = lp_coef_keep(job, mark, lp_coef_add(job, sum, terms[i]));
  return sum;
}

static int64_t degree_in_term(const lp_quotient *x, const fmpz_mpoly_t polynomial, slong term,
                              size_t place) {
  return (int64_t)fmpz_mpoly_get_term_var_exp_ui(polynomial, term, (slong)place, x->ring);
}

bool lp_coef_degrees(lp_coef x, uint32_t constant, int64_t *lowest, int64_t *highest) {
  const lp_quotient *quotient = quotient_of(x);
  size_t place = place_of(quotient, constant);
  for (slong t = 0; t < quotient->denominator->length; t++)
    if (degree_in_term(quotient, quotient->denominator, t, place))
      return false;
  *lowest = INT64_MAX;
  *highest = 0;
  for (slong t = 0; t < quotient->numerator->length; t++) {
    int64_t degree = degree_in_term(quotient, quotient->numerator, t, place);
    *lowest = FLINT_MIN(*lowest, degree);
    *highest = FLINT_MAX(*highest, degree);
  }
  return true;
}

lp_coef lp_coef_of_degree(lp_job *job, lp_coef x, uint32_t constant, int64_t degree) {
  if (degree < 0)
    return lp_small(0);
  const lp_quotient *quotient = quotient_of(x);
  fmpz_mpoly_t part;
  fmpz_mpoly_init(part, quotient->ring);
  fmpz_mpoly_get_coeff_vars_ui(part, quotient->numerator,
                               (slong[]){(slong)place_of(quotient, constant)},
                               (ulong[]){(ulong)degree}, 1, quotient->ring);
  lp_coef above = lp_quotient_make(job, quotient, part, NULL);
  fmpz_mpoly_clear(part, quotient->ring);
  return lp_coef_div(job, above, lp_coef_denominator(job, x));
}
