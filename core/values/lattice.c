/* Linear relations over the rationals among fractions, which is how angles and exponents are
 * related. Over a common denominator, that is elimination by leading monomials. */
#include "values/fraction.h"

typedef struct row {
  const lp_fraction *value; /* a bare polynomial */
  lp_coef *combination;     /* of the basis, that has been added to it */
} row;

/* The multiple of `pivot` that has the same leading term as `x` has of that monomial. */
static lp_coef share(lp_field *field, const lp_fraction *x, const lp_fraction *pivot) {
  const lp_poly *whole = lp_numerator(field, x);
  const lp_poly *part = lp_numerator(field, pivot);
  lp_fraction *monomial = lp_fraction_new(field, NULL);
  if (!monomial)
    return lp_small(0);
  fmpq_t found;
  fmpq_t leading;
  fmpq_init(found);
  fmpq_init(leading);
  fmpq_mpoly_get_term_monomial(monomial->numerator, part, 0, field->ring);
  fmpq_mpoly_get_coeff_fmpq_monomial(found, whole, monomial->numerator, field->ring);
  fmpq_mpoly_get_term_coeff_fmpq(leading, part, 0, field->ring);
  fmpq_div(found, found, leading);
  lp_coef ratio = lp_coef_from_fmpq(field->job, found);
  fmpq_clear(leading);
  fmpq_clear(found);
  return ratio;
}

static void eliminate(lp_field *field, row *x, const row *pivots, size_t count) {
  lp_job *job = field->job;
  for (size_t i = 0; i < count && x->value; i++) {
    if (!pivots[i].value)
      continue;
    lp_coef scale = lp_coef_neg(job, share(field, x->value, pivots[i].value));
    if (lp_coef_is_zero(scale))
      continue;
    x->value = lp_raw_add(field, x->value, lp_fraction_scale(field, pivots[i].value, scale));
    for (size_t j = 0; j <= i; j++)
      x->combination[j] =
          lp_coef_add(job, x->combination[j], lp_coef_mul(job, scale, pivots[i].combination[j]));
  }
}

const lp_coef *lp_rational_combination(lp_field *field, const lp_fraction *x,
                                       const lp_fraction *const *basis, size_t count) {
  row *rows = lp_scratch(field->job, count + 1, sizeof *rows);
  if (lp_failed(field->job))
    return NULL;
  for (size_t i = 0; i <= count; i++)
    rows[i].value = i < count ? basis[i] : lp_fraction_scale(field, x, lp_small(-1));
  /* Multiplying out a root leaves a numerator to reduce, and that may give primes once more. */
  for (int round = 0; round < 2; round++) {
    const lp_fraction *common = NULL;
    for (size_t i = 0; i <= count; i++)
      common = lp_common_part(field, common, rows[i].value);
    for (size_t i = 0; i <= count; i++) {
      const lp_fraction *bare =
          lp_with_exponents(field, lp_multiply_out(field, rows[i].value, common), NULL);
      rows[i].value = round ? bare : lp_settle(field, bare);
    }
  }
  for (size_t i = 0; i <= count; i++) {
    rows[i].combination = lp_scratch(field->job, i + 1, sizeof(lp_coef));
    if (lp_failed(field->job))
      return NULL;
    rows[i].combination[i] = lp_small(1);
    eliminate(field, &rows[i], rows, i);
  }
  return lp_failed(field->job) || rows[count].value ? NULL : rows[count].combination;
}
