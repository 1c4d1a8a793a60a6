#include "scalar/packed.h"

#include <stdbool.h>

/* Beyond this many products of terms, FLINT's choice of algorithm repays its preparation. */
enum { FEW_PRODUCTS = 400, MOST_WORDS = 512 };

/* Where a variable's exponent is among the words of a term. */
typedef struct place {
  slong words, offset, shift;
  ulong mask;
} place;

static ulong union_of_words(const fmpz_mpoly_t x, slong words) {
  ulong all = 0;
  for (slong i = 0; i < x->length * words; i++)
    all |= x->exps[i];
  return all;
}

/* Whether each exponent is below half of what its field may hold. */
static bool has_headroom(const fmpz_mpoly_t x, slong words) {
  return !(union_of_words(x, words) & mpoly_overflow_mask_sp(x->bits) >> 1);
}

ulong lp_packed_degree_bound(const fmpq_mpoly_t x, const fmpq_mpoly_ctx_t ring) {
  const fmpz_mpoly_struct *terms = x->zpoly;
  ulong bound = 0;
  for (ulong all = union_of_words(terms, mpoly_words_per_exp(terms->bits, ring->zctx->minfo)); all;
       all = all >> 1 >> (terms->bits - 1))
    bound |= all;
  return bound & ~(ulong)0 >> (FLINT_BITS - terms->bits);
}

static void multiply_by_monomial(fmpz_mpoly_t product, const fmpz_mpoly_t x, const ulong *monomial,
                                 slong words) {
  _fmpz_vec_set(product->coeffs, x->coeffs, x->length);
  for (slong term = 0; term < x->length; term++)
    mpoly_monomial_add(product->exps + term * words, x->exps + term * words, monomial, words);
  product->length = x->length;
}

void lp_packed_product(fmpq_mpoly_t product, const fmpq_mpoly_t x, const fmpq_mpoly_t y,
                       const fmpq_mpoly_ctx_t ring) {
  static const ulong UNREVERSED[MOST_WORDS];
  const fmpz_mpoly_struct *longer = x->zpoly->length > y->zpoly->length ? x->zpoly : y->zpoly;
  const fmpz_mpoly_struct *shorter = longer == x->zpoly ? y->zpoly : x->zpoly;
  fmpz_mpoly_struct *terms = product->zpoly;
  slong words = mpoly_words_per_exp(longer->bits, ring->zctx->minfo);
  if (longer->bits != shorter->bits || words > MOST_WORDS ||
      (shorter->length > 1 && shorter->length * longer->length > FEW_PRODUCTS) ||
      !has_headroom(longer, words) || !has_headroom(shorter, words)) {
    fmpq_mpoly_mul(product, x, y, ring);
    return;
  }
  if (fmpq_is_one(x->content) || fmpq_is_one(y->content))
    fmpq_set(product->content, fmpq_is_one(x->content) ? y->content : x->content);
  else
    fmpq_mul(product->content, x->content, y->content);
  fmpz_mpoly_fit_length_reset_bits(terms, longer->length + shorter->length - 1, longer->bits,
                                   ring->zctx);
  if (shorter->length == 1) /* whose coefficient is all in the content */
    multiply_by_monomial(terms, longer, shorter->exps, words);
  else
    terms->length =
        _fmpz_mpoly_mul_johnson(&terms->coeffs, &terms->exps, &terms->alloc, shorter->coeffs,
                                shorter->exps, shorter->length, longer->coeffs, longer->exps,
                                longer->length, longer->bits, words, UNREVERSED);
}

static void scale(fmpz_t result, const fmpz_t factor, const fmpz_t x) {
  if (*factor == 1 && !COEFF_IS_MPZ(*x))
    fmpz_set_si(result, *x);
  else
    fmpz_mul(result, factor, x);
}

/* sum = s x + t y */
static void merge(fmpz_mpoly_t sum, const fmpz_t s, const fmpz_mpoly_t x, const fmpz_t t,
                  const fmpz_mpoly_t y, slong words) {
  for (slong i = 0, j = 0; i < x->length || j < y->length;) {
    const ulong *left = x->exps + i * words;
    const ulong *right = y->exps + j * words;
    int order = i < x->length && j < y->length ? mpoly_monomial_cmp_nomask(left, right, words)
                                               : (i < x->length) - (j < y->length);
    fmpz *coefficient = sum->coeffs + sum->length;
    mpoly_monomial_set(sum->exps + sum->length * words, order > 0 ? left : right, words);
    if (order > 0)
      scale(coefficient, s, x->coeffs + i++);
    else if (order < 0)
      scale(coefficient, t, y->coeffs + j++);
    else
      fmpz_fmma(coefficient, s, x->coeffs + i++, t, y->coeffs + j++);
    sum->length += !fmpz_is_zero(coefficient);
  }
}

/* Short enough that a product of two fits a word. */
static bool is_short(const fmpq_t x) {
  enum { LARGEST = 1 << 30 };
  return FLINT_ABS(x->num) < LARGEST && x->den < LARGEST;
}

void lp_packed_sum(fmpq_mpoly_t sum, const fmpq_mpoly_t x, const fmpq_mpoly_t y,
                   const fmpq_mpoly_ctx_t ring) {
  flint_bitcnt_t bits = x->zpoly->bits;
  if (bits != y->zpoly->bits || !is_short(x->content) || !is_short(y->content)) {
    fmpq_mpoly_add(sum, x, y, ring);
    return;
  }
  fmpz s = x->content->num * y->content->den;
  fmpz t = y->content->num * x->content->den;
  slong shared = (slong)n_gcd((ulong)FLINT_ABS(s), (ulong)FLINT_ABS(t));
  s /= shared;
  t /= shared;
  fmpz_mpoly_fit_length_reset_bits(sum->zpoly, x->zpoly->length + y->zpoly->length, bits,
                                   ring->zctx);
  merge(sum->zpoly, &s, x->zpoly, &t, y->zpoly, mpoly_words_per_exp(bits, ring->zctx->minfo));
  fmpq_set_si(sum->content, shared, (ulong)(x->content->den * y->content->den));
  fmpq_mpoly_reduce(sum, ring);
}

static place place_of(const fmpz_mpoly_t x, slong variable, const fmpq_mpoly_ctx_t ring) {
  place found = {.words = mpoly_words_per_exp(x->bits, ring->zctx->minfo),
                 .mask = ~(ulong)0 >> (FLINT_BITS - x->bits)};
  mpoly_gen_offset_shift_sp(&found.offset, &found.shift, variable, x->bits, ring->zctx->minfo);
  return found;
}

static ulong exponent_at(const fmpz_mpoly_t x, slong term, place at) {
  return x->exps[term * at.words + at.offset] >> at.shift & at.mask;
}

ulong lp_packed_exponent(const fmpq_mpoly_t x, slong term, slong variable,
                         const fmpq_mpoly_ctx_t ring) {
  return exponent_at(x->zpoly, term, place_of(x->zpoly, variable, ring));
}

ulong lp_packed_take_out(fmpq_mpoly_t x, slong variable, ulong most, const fmpq_mpoly_ctx_t ring) {
  fmpz_mpoly_struct *terms = x->zpoly;
  place at = place_of(terms, variable, ring);
  for (slong term = terms->length; most && term-- > 0;)
    most = FLINT_MIN(most, exponent_at(terms, term, at));
  for (slong term = 0; most && term < terms->length; term++)
    terms->exps[term * at.words + at.offset] -= most << at.shift;
  return most;
}

/* The last variable has the lowest field. */
size_t lp_packed_variables(uint16_t *used, const fmpq_mpoly_t x, slong first, slong end,
                           const fmpq_mpoly_ctx_t ring) {
  const fmpz_mpoly_struct *terms = x->zpoly;
  place last = place_of(terms, fmpq_mpoly_ctx_nvars(ring) - 1, ring);
  slong per_word = FLINT_BITS / (slong)terms->bits;
  size_t count = 0;
  for (slong word = last.words; word-- > 0;) {
    ulong all = 0;
    for (slong term = first; term < end; term++)
      all |= terms->exps[term * last.words + word];
    for (slong field = per_word; all && field-- > 0;)
      if (all >> (ulong)field * terms->bits & last.mask)
        used[count++] = (uint16_t)(fmpq_mpoly_ctx_nvars(ring) - 1 - (word * per_word + field));
  }
  return count;
}

/* The new variables come last, so the terms stay in order. Where the old ones fill whole words,
 * those only move up. */
void lp_packed_widen(fmpq_mpoly_t x, const fmpq_mpoly_ctx_t from, const fmpq_mpoly_ctx_t to) {
  fmpz_mpoly_struct *old = x->zpoly;
  slong added = fmpq_mpoly_ctx_nvars(to) - fmpq_mpoly_ctx_nvars(from);
  slong old_words = mpoly_words_per_exp(old->bits, from->zctx->minfo);
  slong words = mpoly_words_per_exp(old->bits, to->zctx->minfo);
  bool is_aligned = added % (FLINT_BITS / (slong)old->bits) == 0;
  fmpz_mpoly_t wide;
  fmpz_mpoly_init3(wide, old->length, old->bits, to->zctx);
  for (; wide->length < old->length; wide->length++) {
    slong term = wide->length;
    ulong *exponents = wide->exps + term * words;
    fmpz_swap(wide->coeffs + term, old->coeffs + term);
    mpoly_monomial_zero(exponents, words);
    if (is_aligned)
      mpoly_monomial_set(exponents + words - old_words, old->exps + term * old_words, old_words);
    for (slong variable = 0; !is_aligned && variable < fmpq_mpoly_ctx_nvars(from); variable++) {
      place at = place_of(wide, variable, to);
      exponents[at.offset] |= lp_packed_exponent(x, term, variable, from) << at.shift;
    }
  }
  fmpz_mpoly_clear(old, from->zctx);
  *old = *wide;
}
