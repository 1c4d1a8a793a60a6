/* Takes fractions apart into their factors. */
#include "number/effort.h"
#include "scalar/fraction.h"

/* FLINT cannot be interrupted. A larger polynomial passes for irreducible, which can cost a
 * cancellation but never a zero. */
enum { MOST_TERMS_TO_FACTOR = 5000, HIGHEST_DEGREE_TO_FACTOR = 200 };

static void append(lp_field *field, lp_parts *parts, lp_part part) {
  lp_part *longer =
      lp_scratch_copy(field->job, parts->parts, parts->count, parts->count + 1, sizeof *longer);
  if (!longer)
    return;
  longer[parts->count++] = part;
  parts->parts = longer;
}

static void add_polynomial(lp_field *field, lp_parts *parts, const fmpz_mpoly_t polynomial,
                           int64_t exponent) {
  lp_fraction *factor = lp_fraction_new(field, NULL);
  if (!factor)
    return;
  fmpz_mpoly_set(factor->numerator->zpoly, polynomial, field->ring->zctx);
  if (fmpz_sgn(polynomial->coeffs) < 0) /* the whole has a positive leading term */
    fmpz_mpoly_neg(factor->numerator->zpoly, polynomial, field->ring->zctx);
  fmpq_one(factor->numerator->content);
  append(field, parts, (lp_part){factor, exponent, NULL});
}

static void take_out_generators(lp_field *field, lp_parts *parts, fmpz_mpoly_t polynomial) {
  const fmpz_mpoly_ctx_struct *ring = field->ring->zctx;
  fmpz_mpoly_t monomial;
  fmpz_mpoly_init(monomial, ring);
  fmpz_mpoly_term_content(monomial, polynomial, ring);
  fmpz_mpoly_divides(polynomial, polynomial, monomial, ring);
  for (size_t i = 0; i < field->generator_count; i++) {
    const lp_generator *generator = field->generators[i];
    slong exponent = fmpz_mpoly_degree_si(monomial, generator->number, ring);
    if (exponent)
      append(field, parts, (lp_part){generator->value, exponent, generator});
  }
  fmpz_mpoly_clear(monomial, ring);
}

static void take_out_factors(lp_field *field, lp_parts *parts, const fmpz_mpoly_t polynomial) {
  const fmpz_mpoly_ctx_struct *ring = field->ring->zctx;
  slong degree = fmpz_mpoly_total_degree_si(polynomial, ring);
  if (!degree || !lp_poll(field->job))
    return;
  fmpz_mpoly_factor_t found;
  fmpz_mpoly_factor_init(found, ring);
  if (degree == 1 || degree > HIGHEST_DEGREE_TO_FACTOR ||
      polynomial->length > MOST_TERMS_TO_FACTOR ||
      !lp_factor_polynomial(field->job, found, polynomial, ring))
    add_polynomial(field, parts, polynomial, 1);
  else
    for (slong i = 0; i < found->num; i++)
      add_polynomial(field, parts, found->poly + i, fmpz_get_si(found->exp + i));
  fmpz_mpoly_factor_clear(found, ring);
}

/* The factors of the numerator of `x`, which is used up, as if every generator were free. The rest
 * has the exponents of `x`. */
static lp_parts factor_freely(lp_field *field, lp_fraction *x) {
  lp_fraction *rest = lp_fraction_new(field, x);
  if (!rest)
    return (lp_parts){0};
  fmpq_mpoly_set_fmpq(rest->numerator, x->numerator->content, field->ring);
  lp_parts parts = {.rest = rest};
  take_out_generators(field, &parts, x->numerator->zpoly);
  take_out_factors(field, &parts, x->numerator->zpoly);
  return lp_failed(field->job) ? (lp_parts){0} : parts;
}

typedef struct factoring {
  lp_field *field;
  bool uses_primes;
  lp_parts found;
} factoring;

static void multiply_rest(factoring *self, const lp_fraction *x, int64_t exponent) {
  while (exponent-- > 0 && !lp_failed(self->field->job))
    self->found.rest = lp_raw_product(self->field, self->found.rest, x);
}

static void add_prime(factoring *self, lp_part part) {
  lp_field *field = self->field;
  if (lp_add_prime(field, (lp_prime){.value = part.base, .generator = part.generator}) &&
      lp_within_limit(field->job, (size_t)part.exponent, LP_MAX_DEGREE, "in the degree of a value"))
    multiply_rest(self, lp_prime_power(field, field->prime_count - 1, (int32_t)part.exponent), 1);
}

static void add_algebraic_part(factoring *self, lp_part part) {
  for (size_t i = 0; i < self->found.count && !lp_failed(self->field->job); i++)
    if (fmpq_mpoly_equal(self->found.parts[i].base->numerator, part.base->numerator,
                         self->field->ring)) {
      self->found.parts[i].exponent += part.exponent;
      return;
    }
  append(self->field, &self->found, part);
}

static void add_power(factoring *self, const lp_fraction *x, int64_t exponent, bool may_unreduce);

/* Returns whether reduction had hidden any. */
static bool add_hidden_factors(factoring *self, lp_part part) {
  lp_field *field = self->field;
  const lp_fraction *unreduced = part.generator ? NULL : lp_unreduced_form(field, part.base);
  lp_parts hidden =
      unreduced ? factor_freely(field, lp_with_exponents(field, unreduced, NULL)) : (lp_parts){0};
  if (!hidden.count || (hidden.count == 1 && hidden.parts[0].exponent == 1))
    return false;
  multiply_rest(self, hidden.rest, part.exponent);
  for (size_t i = 0; i < hidden.count; i++)
    add_power(self, lp_settle(field, hidden.parts[i].base),
              hidden.parts[i].exponent * part.exponent, false);
  return true;
}

static void add_power(factoring *self, const lp_fraction *x, int64_t exponent, bool may_unreduce) {
  lp_field *field = self->field;
  lp_fraction *left = lp_with_exponents(field, x, x);
  for (size_t i = 0; i < field->prime_count; i++)
    if (self->uses_primes || !field->primes[i].is_algebraic)
      lp_divide_out(field, left, i, INT32_MAX);
  lp_parts factors = factor_freely(field, left);
  multiply_rest(self, factors.rest, exponent);
  for (size_t i = 0; i < factors.count; i++) {
    lp_part part = factors.parts[i];
    part.exponent *= exponent;
    part.base = lp_settle(field, part.base);
    if (!lp_last_algebraic_generator(field, part.base))
      add_prime(self, part);
    else if (!may_unreduce || !add_hidden_factors(self, part))
      add_algebraic_part(self, part);
  }
}

lp_parts lp_algebraic_parts(lp_field *field, const lp_fraction *x, bool uses_primes) {
  factoring self = {field, uses_primes, {.rest = lp_fraction_number(field, lp_small(1))}};
  add_power(&self, x, 1, true);
  return lp_failed(field->job) ? (lp_parts){0} : self.found;
}

const lp_fraction *lp_take_out_sine(lp_field *field, const lp_fraction *x, const lp_generator *sine,
                                    int64_t *exponent) {
  lp_fraction *rest = lp_with_exponents(field, x, x);
  lp_divide_out(field, rest, sine->first_prime, INT32_MAX);
  lp_divide_out(field, rest, sine->first_prime + 1, INT32_MAX);
  *exponent = 0;
  if (lp_failed(field->job))
    return NULL;
  int32_t *pair = rest->exponents + sine->first_prime;
  int32_t shared = FLINT_MAX(0, FLINT_MIN(pair[0], pair[1])) + /* of which one is zero */
                   FLINT_MIN(0, FLINT_MAX(pair[0], pair[1]));
  pair[0] -= shared;
  pair[1] -= shared;
  if (shared % 2)
    fmpq_mpoly_neg(rest->numerator, rest->numerator, field->ring);
  *exponent = 2 * (int64_t)shared;
  return rest;
}

static void move_sine_to_parts(lp_field *field, lp_parts *parts, const lp_generator *sine) {
  int64_t exponent = 0;
  parts->rest = lp_take_out_sine(field, parts->rest, sine, &exponent);
  for (size_t i = 0; i < parts->count; i++)
    if (parts->parts[i].generator == sine) {
      parts->parts[i].exponent += exponent;
      return;
    }
  if (exponent)
    append(field, parts, (lp_part){sine->value, exponent, sine});
}

lp_parts lp_all_parts(lp_field *field, const lp_fraction *x) {
  lp_parts algebraic = lp_algebraic_parts(field, x, true);
  for (size_t i = 0; i < field->generator_count; i++)
    if (field->generators[i]->kind == LP_GENERATOR_SIN)
      move_sine_to_parts(field, &algebraic, field->generators[i]);
  lp_parts all = {
      .rest = lp_with_exponents(field, algebraic.rest, NULL),
      .parts = lp_scratch(field->job, field->prime_count + algebraic.count + 1, sizeof *all.parts)};
  if (lp_failed(field->job))
    return (lp_parts){0};
  for (size_t i = 0; i < field->prime_count; i++) {
    const lp_prime *prime = &field->primes[i];
    if (lp_exponent_of(algebraic.rest, i))
      all.parts[all.count++] =
          (lp_part){prime->value, lp_exponent_of(algebraic.rest, i), prime->generator};
  }
  for (size_t i = 0; i < algebraic.count; i++)
    all.parts[all.count++] = algebraic.parts[i];
  return all;
}
