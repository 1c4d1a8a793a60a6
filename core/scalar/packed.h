/* Shortcuts on FLINT's packed exponents. Its general calls first unpack every variable, which costs
 * far more than the arithmetic when there are hundreds of them and only a few terms. No
 * exponent may be wider than a word. */
#ifndef LP_SCALAR_PACKED_H
#define LP_SCALAR_PACKED_H

#include <stdint.h>

#include "number/flint.h"

/* These two are of nonzero polynomials, into a zero one. The order must be lexicographic. */
void lp_packed_product(fmpq_mpoly_t product, const fmpq_mpoly_t x, const fmpq_mpoly_t y,
                       const fmpq_mpoly_ctx_t ring);
void lp_packed_sum(fmpq_mpoly_t sum, const fmpq_mpoly_t x, const fmpq_mpoly_t y,
                   const fmpq_mpoly_ctx_t ring);
/* Divides a nonzero `x` by the highest power of a variable that goes into it, up to `most`.
 * Returns the exponent. */
ulong lp_packed_take_out(fmpq_mpoly_t x, slong variable, ulong most, const fmpq_mpoly_ctx_t ring);
/* Lists the variables that the terms from `first` up to `end` hold, in ascending order, and returns
 * how many there are. */
size_t lp_packed_variables(uint16_t *used, const fmpq_mpoly_t x, slong first, slong end,
                           const fmpq_mpoly_ctx_t ring);
/* No exponent is above it, and some exponent is at least half of it. */
ulong lp_packed_degree_bound(const fmpq_mpoly_t x, const fmpq_mpoly_ctx_t ring);
ulong lp_packed_exponent(const fmpq_mpoly_t x, slong term, slong variable,
                         const fmpq_mpoly_ctx_t ring);
/* Moves `x` to a ring that has further variables after its own. */
void lp_packed_widen(fmpq_mpoly_t x, const fmpq_mpoly_ctx_t from, const fmpq_mpoly_ctx_t to);

#endif
