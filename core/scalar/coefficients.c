/* Moves whole polynomials in the constants between coefficients and a field. Arithmetic on
 * coefficients sets up a ring for each operation, so doing it term by term is far slower. */
#include <stdlib.h>

#include "scalar/fraction.h"
#include "scalar/packed.h"

const lp_fraction *lp_polynomial_fraction(lp_field *field, lp_polynomial x,
                                          const lp_generator *const *constants) {
  const fmpq_mpoly_ctx_struct *ring = field->ring;
  ulong *exponents = lp_scratch(field->job, (size_t)fmpq_mpoly_ctx_nvars(ring), sizeof *exponents);
  lp_fraction *result = lp_fraction_new(field, NULL);
  if (lp_failed(field->job))
    return NULL;
  mpq_t value;
  fmpz_t multiplier;
  mpq_init(value);
  fmpz_init(multiplier);
  for (size_t t = 0; t < x.term_count; t++) {
    for (size_t i = 0; i < x.constant_count; i++)
      exponents[constants[i]->number] = x.exponents[t * x.constant_count + i];
    lp_coef_to_mpq(value, x.multipliers[t]);
    fmpz_set_mpz(multiplier, mpq_numref(value));
    fmpq_mpoly_push_term_fmpz_ui(result->numerator, multiplier, exponents, ring);
  }
  fmpz_clear(multiplier);
  mpq_clear(value);
  fmpq_mpoly_sort_terms(result->numerator, ring);
  fmpq_mpoly_combine_like_terms(result->numerator, ring);
  return lp_fraction_finish(field, result);
}

/* The constants of a numerator, by ascending id. */
typedef struct constants {
  size_t count;
  uint32_t *ids;
  slong *variables;
} constants;

static constants constants_in(lp_field *field, const lp_fraction *x) {
  bool has_any = false;
  for (size_t i = 0; i < field->generator_count && !has_any; i++)
    has_any = field->generators[i]->kind == LP_GENERATOR_CONSTANT;
  if (!has_any)
    return (constants){0};
  lp_generators used = lp_generators_in(field, x);
  constants found = {0, lp_scratch(field->job, used.count + 1, sizeof(uint32_t)),
                     lp_scratch(field->job, used.count + 1, sizeof(slong))};
  for (size_t i = 0; i < used.count && !lp_failed(field->job); i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    uint32_t id = 0;
    if (generator->kind != LP_GENERATOR_CONSTANT || !lp_coef_as_constant(generator->unit, &id))
      continue;
    size_t place = found.count++;
    for (; place && found.ids[place - 1] > id; place--) {
      found.ids[place] = found.ids[place - 1];
      found.variables[place] = found.variables[place - 1];
    }
    found.ids[place] = id;
    found.variables[place] = generator->number;
  }
  return found;
}

/* A term, with its packed exponents apart from those of the constants. */
typedef struct entry {
  slong term;
  size_t bytes;
  const ulong *others;
} entry;

static int compare_entries(const void *x, const void *y) {
  return memcmp(((const entry *)x)->others, ((const entry *)y)->others, ((const entry *)x)->bytes);
}

static entry *sorted_entries(lp_field *field, const lp_poly *x, constants held) {
  const fmpz_mpoly_struct *terms = x->zpoly;
  const mpoly_ctx_struct *layout = field->ring->zctx->minfo;
  slong words = mpoly_words_per_exp(terms->bits, layout);
  size_t size = (size_t)(terms->length * words);
  ulong *others = lp_scratch_copy(field->job, terms->exps, size, size, sizeof *others);
  entry *entries = lp_scratch(field->job, (size_t)terms->length, sizeof *entries);
  if (lp_failed(field->job))
    return NULL;
  for (size_t i = 0; i < held.count; i++) {
    slong offset = 0;
    slong shift = 0;
    mpoly_gen_offset_shift_sp(&offset, &shift, held.variables[i], terms->bits, layout);
    for (slong t = 0; t < terms->length; t++)
      others[t * words + offset] &= ~(~(ulong)0 >> (FLINT_BITS - terms->bits) << shift);
  }
  for (slong t = 0; t < terms->length; t++)
    entries[t] = (entry){t, (size_t)words * sizeof *others, others + t * words};
  qsort(entries, (size_t)terms->length, sizeof *entries, compare_entries);
  return entries;
}

static lp_coef number_of_term(lp_field *field, const lp_poly *x, slong term, bool is_divided) {
  fmpq_t number;
  fmpq_init(number);
  if (is_divided)
    fmpq_mpoly_get_term_coeff_fmpq(number, x, term, field->ring);
  else
    fmpz_mul(fmpq_numref(number), x->zpoly->coeffs + term, fmpq_numref(x->content));
  lp_coef coef = lp_coef_from_fmpq(field->job, number);
  fmpq_clear(number);
  return coef;
}

static lp_coef sum_of_entries(lp_field *field, const lp_poly *x, constants held,
                              const entry *entries, size_t count) {
  lp_job *job = field->job;
  lp_coef *multipliers = lp_scratch(job, count, sizeof *multipliers);
  uint32_t *exponents = lp_scratch(job, count * held.count, sizeof *exponents);
  if (lp_failed(job))
    return lp_small(0);
  for (size_t t = 0; t < count; t++) {
    multipliers[t] = number_of_term(field, x, entries[t].term, false);
    for (size_t i = 0; i < held.count; i++)
      exponents[t * held.count + i] =
          (uint32_t)lp_packed_exponent(x, entries[t].term, held.variables[i], field->ring);
  }
  lp_coef sum = lp_coef_from_polynomial(
      job, (lp_polynomial){count, held.count, held.ids, multipliers, exponents});
  if (fmpz_is_one(fmpq_denref(x->content)))
    return sum;
  fmpq share = {1, *fmpq_denref(x->content)};
  return lp_coef_mul(job, sum, lp_coef_from_fmpq(job, &share));
}

void lp_gather_constants(lp_field *field, const lp_fraction *x, lp_gathered_visitor *visit,
                         void *data) {
  lp_job *job = field->job;
  constants held = constants_in(field, x);
  if (lp_failed(job))
    return;
  const lp_poly *numerator = lp_numerator(field, x);
  slong length = numerator->zpoly->length;
  const entry *entries = held.count ? sorted_entries(field, numerator, held) : NULL;
  lp_mark mark = lp_job_mark(job);
  for (slong first = 0, end = 1; first < length && lp_tick(job); first = end++) {
    while (entries && end < length && !compare_entries(entries + first, entries + end))
      end++;
    lp_gathered_term term = {
        entries ? entries[first].term : first,
        entries ? sum_of_entries(field, numerator, held, entries + first, (size_t)(end - first))
                : number_of_term(field, numerator, first, true)};
    visit(field, term, data);
    lp_job_rewind(job, mark);
  }
}
