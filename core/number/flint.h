/* FLINT's integers, rationals and polynomials, in a way that suits both FLINT 2 and FLINT 3.
 *
 * The order matters. FLINT 3 declares its conversions from GMP only if gmp.h came first, and its
 * headers do not include one another. FLINT 2 needs fmpz.h before fmpz_factor.h. */
#ifndef LP_NUMBER_FLINT_H
#define LP_NUMBER_FLINT_H

#include <gmp.h>

#include <flint/fmpz.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpz_factor.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/mpoly.h>
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

#endif
