/* What a coefficient's pointer points to. Private to this folder. */
#ifndef LP_NUMBER_BIG_H
#define LP_NUMBER_BIG_H

#include "number/coef.h"
#include "number/flint.h"

/* numerator / denominator, coprime, with a positive leading coefficient below. */
typedef struct lp_quotient {
  uint32_t *constants; /* the ids of its variables, ascending; each one occurs */
  size_t constant_count;
  fmpz_mpoly_ctx_t ring;
  fmpz_mpoly_t numerator, denominator;
} lp_quotient;

typedef struct lp_big {
  atomic_size_t references;
  bool is_rational;
  union {
    mpq_t rational;
    lp_quotient quotient;
  };
} lp_big;

static inline lp_big *lp_coef_big(lp_coef x) {
  return (lp_big *)(intptr_t)(x.word - LP_COEF_POINTER); // NOLINT(performance-no-int-to-ptr)
}

/* 0 / 1 in `count` constants, whose ids are still to be filled in. `like` may be NULL. */
lp_big *lp_quotient_new(lp_job *job, size_t count, const lp_quotient *like);
/* Makes an initialised value a temporary of the job. */
lp_coef lp_big_adopt(lp_job *job, lp_big *big);

/* The arithmetic of coefficients of which at least one is a quotient. */
lp_coef lp_quotient_add(lp_job *job, lp_coef x, lp_coef y);
lp_coef lp_quotient_mul(lp_job *job, lp_coef x, lp_coef y);
lp_coef lp_quotient_pow(lp_job *job, const lp_quotient *x, int64_t exponent);
/* numerator / denominator in the variables of `like`. The two must be coprime. NULL stands for 1.
 */
lp_coef lp_quotient_make(lp_job *job, const lp_quotient *like, const fmpz_mpoly_t numerator,
                         const fmpz_mpoly_t denominator);
lp_coef lp_quotient_content(lp_job *job, const lp_quotient *x);
/* The constant term, or 0 unless `x` is a polynomial. */
lp_coef lp_quotient_constant_term(lp_job *job, const lp_quotient *x);
int lp_quotient_compare(const lp_quotient *x, const lp_quotient *y);
uint64_t lp_quotient_hash(const lp_quotient *x);
void lp_quotient_clear(lp_quotient *x);
lp_coef lp_coef_from_fmpz(lp_job *job, const fmpz_t numerator, const fmpz_t denominator);

#endif
