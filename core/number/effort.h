/* What a call into GMP or FLINT would take. Such a call cannot be interrupted, and aborts if memory
 * runs out, so each of these is asked first. It fails the job if the estimate passes a limit, and
 * otherwise counts the work toward the next poll. */
#ifndef LP_NUMBER_EFFORT_H
#define LP_NUMBER_EFFORT_H

#include "base/job.h"
#include "number/flint.h"

enum {
  LP_MAX_CALL_SECONDS = 120,  /* the estimated time of one call */
  LP_MAX_FACTORED_DEGREE = 96 /* of a polynomial that is split into irreducible factors */
};

/* Any such step. `what` is the subject of "... needs about 3 s". */
bool lp_expect_effort(lp_job *job, double bytes, double seconds, const char *what);

/* Arithmetic on numbers of `bits` in all, with a gcd of two that have `gcd_bits` each. */
bool lp_afford_numbers(lp_job *job, double bits, double gcd_bits);
/* Conversion to or from decimal. */
bool lp_afford_digits(lp_job *job, double bits);

bool lp_afford_product(lp_job *job, const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                       const fmpz_mpoly_ctx_t ring);
bool lp_afford_power(lp_job *job, const fmpz_mpoly_t x, ulong exponent,
                     const fmpz_mpoly_ctx_t ring);
bool lp_afford_gcd(lp_job *job, const fmpz_mpoly_t x, const fmpz_mpoly_t y,
                   const fmpz_mpoly_ctx_t ring);

/* fmpz_mpoly_factor, within the limits. Nobody can say how long a polynomial of high degree takes
 * (x^720 - 1 takes far longer than x^1000 + x + 1), so that is only split into factors that have no
 * repeated ones. */
bool lp_factor_polynomial(lp_job *job, fmpz_mpoly_factor_t factors, const fmpz_mpoly_t x,
                          const fmpz_mpoly_ctx_t ring);

#endif
