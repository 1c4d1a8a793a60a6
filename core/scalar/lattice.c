/* Linear relations over the rationals among fractions, which is how angles and exponents are
 * related. Over a common denominator each is a row, with a column for each monomial. A row's first
 * entry is in a column that takes no part in the elimination, and says which fraction it is. */
#include "linear/echelon.h"
#include "scalar/fraction.h"

/* Makes the sum of all the monomials of the bare polynomials, with their columns as coefficients.
 */
static void number_monomials(lp_field *field, fmpz_mpoly_t columns,
                             const lp_fraction *const *polynomials, size_t count) {
  const fmpz_mpoly_ctx_struct *ring = field->ring->zctx;
  fmpz_mpoly_t positive;
  fmpz_mpoly_init(positive, ring);
  for (size_t i = 0; i < count; i++) {
    const lp_poly *polynomial = polynomials[i] ? lp_numerator(field, polynomials[i]) : NULL;
    if (!polynomial)
      continue;
    fmpz_mpoly_set(positive, polynomial->zpoly, ring);
    for (slong t = 0; t < positive->length; t++)
      fmpz_one(positive->coeffs + t);
    fmpz_mpoly_add(columns, columns, positive, ring);
  }
  fmpz_mpoly_clear(positive, ring);
  for (slong t = 0; t < columns->length; t++)
    fmpz_set_si(columns->coeffs + t, (slong)count + t);
}

static lp_row row_of(lp_field *field, const fmpz_mpoly_t columns, const lp_fraction *x,
                     size_t number) {
  const fmpz_mpoly_ctx_struct *ring = field->ring->zctx;
  const lp_poly *polynomial = x ? lp_numerator(field, x) : NULL;
  slong length = polynomial ? polynomial->zpoly->length : 0;
  lp_entry *entries = lp_scratch(field->job, (size_t)length + 1, sizeof *entries);
  if (!entries)
    return (lp_row){0};
  entries[0] = (lp_entry){(uint32_t)number, lp_small(1)};
  fmpz_mpoly_t monomial;
  fmpz_t column;
  fmpq_t coef;
  fmpz_mpoly_init(monomial, ring);
  fmpz_init(column);
  fmpq_init(coef);
  for (slong t = 0; t < length && lp_tick(field->job); t++) {
    fmpz_mpoly_get_term_monomial(monomial, polynomial->zpoly, t, ring);
    fmpz_mpoly_get_coeff_fmpz_monomial(column, columns, monomial, ring);
    fmpq_mpoly_get_term_coeff_fmpq(coef, polynomial, t, field->ring);
    entries[t + 1] = (lp_entry){(uint32_t)fmpz_get_ui(column), lp_coef_from_fmpq(field->job, coef)};
  }
  fmpq_clear(coef);
  fmpz_clear(column);
  fmpz_mpoly_clear(monomial, ring);
  return (lp_row){entries, (size_t)length + 1};
}

static void note_multiple(void *combination, lp_row row, lp_coef multiple) {
  ((lp_coef *)combination)[row.entries[0].column] = multiple;
}

/* The multiples of `count` bare polynomials that cancel the one after them, or NULL. */
static const lp_coef *cancel_last(lp_field *field, const lp_fraction *const *polynomials,
                                  size_t count) {
  lp_job *job = field->job;
  lp_coef *combination = lp_scratch(job, count + 1, sizeof *combination);
  if (!count)
    return polynomials[0] ? NULL : combination;
  fmpz_mpoly_t columns;
  fmpz_mpoly_init(columns, field->ring->zctx);
  number_monomials(field, columns, polynomials, count + 1);
  uint32_t first = (uint32_t)count + 1;
  lp_echelon *echelon = lp_echelon_new(job, first, first + (uint32_t)columns->length);
  for (size_t i = 0; i < count; i++)
    lp_echelon_add(job, echelon, row_of(field, columns, polynomials[i], i));
  lp_row last = row_of(field, columns, polynomials[count], count);
  fmpz_mpoly_clear(columns, field->ring->zctx);
  return lp_echelon_reduce(job, echelon, last, note_multiple, combination) ? combination : NULL;
}

static bool is_written_alike(lp_field *field, const lp_fraction *x, const lp_fraction *y) {
  if (!x || !y)
    return false;
  for (size_t i = 0; i < x->prime_count || i < y->prime_count; i++)
    if (lp_exponent_of(x, i) != lp_exponent_of(y, i))
      return false;
  const lp_poly *first = lp_numerator(field, x);
  const lp_poly *second = lp_numerator(field, y);
  return first && second && fmpq_mpoly_equal(first, second, field->ring);
}

static const lp_coef *unit_vector(lp_job *job, size_t count, size_t place) {
  lp_coef *vector = lp_scratch(job, count, sizeof *vector);
  if (vector)
    vector[place] = lp_small(1);
  return vector;
}

const lp_coef *lp_rational_combination(lp_field *field, const lp_fraction *x,
                                       const lp_fraction *const *basis, size_t count) {
  for (size_t i = 0; i < count && !lp_failed(field->job); i++)
    if (is_written_alike(field, x, basis[i])) /* the usual case */
      return unit_vector(field->job, count, i);
  const lp_fraction **rows = lp_scratch(field->job, count + 1, sizeof(lp_fraction *));
  if (lp_failed(field->job))
    return NULL;
  for (size_t i = 0; i <= count; i++)
    rows[i] = i < count ? basis[i] : lp_fraction_scale(field, x, lp_small(-1));
  /* Multiplying out a root leaves a numerator to reduce, and that may give primes once more. */
  for (int round = 0; round < 2; round++) {
    const lp_fraction *common = NULL;
    for (size_t i = 0; i <= count; i++)
      common = lp_common_part(field, common, rows[i]);
    for (size_t i = 0; i <= count; i++) {
      const lp_fraction *bare =
          lp_with_exponents(field, lp_multiply_out(field, rows[i], common), NULL);
      rows[i] = round ? bare : lp_settle(field, bare);
    }
  }
  return lp_failed(field->job) ? NULL : cancel_last(field, rows, count);
}
