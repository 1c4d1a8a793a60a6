/* The words in which FLINT packs the exponents of a term. Private to this folder.
 *
 * A term in thousands of constants has few exponents that are not zero. FLINT's own functions visit
 * every one, where these skip whole words. The fields of a term are those of the variables from the
 * last to the first, and then the total degree. No degree is so high that a field outgrows a word.
 */
#ifndef LP_NUMBER_PACKING_H
#define LP_NUMBER_PACKING_H

#include <string.h>

#include "number/big.h"

typedef struct lp_packing {
  size_t variables, bits, fields_in_word, words;
} lp_packing;

static inline lp_packing lp_packing_of(const lp_quotient *ring, flint_bitcnt_t bits) {
  return (lp_packing){ring->constant_count, bits, FLINT_BITS / bits,
                      (size_t)mpoly_words_per_exp(bits, ring->ring->minfo)};
}

typedef struct lp_exponent {
  uint32_t variable, value;
} lp_exponent;

/* Lists the exponents that are not zero, by ascending variable, and returns how many there are.
 * `list` may be NULL. */
static inline size_t lp_unpack_term(lp_packing packing, const ulong *term, lp_exponent *list) {
  size_t count = 0;
  ulong mask = UWORD_MAX >> (FLINT_BITS - packing.bits);
  for (size_t word = packing.words; word--;)
    for (size_t k = packing.fields_in_word; term[word] && k--;) {
      size_t field = word * packing.fields_in_word + k;
      ulong value = term[word] >> (k * packing.bits) & mask;
      if (value && field < packing.variables && list)
        list[count] = (lp_exponent){(uint32_t)(packing.variables - 1 - field), (uint32_t)value};
      count += value && field < packing.variables;
    }
  return count;
}

static inline void lp_pack_term(lp_packing packing, ulong *term, const lp_exponent *list,
                                size_t count) {
  memset(term, 0, packing.words * sizeof *term);
  for (size_t i = 0; i < count; i++) {
    const size_t fields[] = {packing.variables - 1 - list[i].variable, packing.variables};
    for (size_t k = 0; k < 2; k++)
      term[fields[k] / packing.fields_in_word] +=
          (ulong)list[i].value << (fields[k] % packing.fields_in_word * packing.bits);
  }
}

#endif
