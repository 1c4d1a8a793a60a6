/* Integrates a rational function, one prime of its denominator after another. Hermite's reduction
 * lowers a pole to a simple one, which gives logarithms or an arctangent. */
#include "solving/primitive.h"

static const lp_fraction *modulo(const lp_dependence *on, const lp_fraction *x,
                                 const lp_fraction *prime, const lp_fraction **quotient) {
  return lp_divide_in(on->field, lp_varying_numerator(on, x), lp_varying_numerator(on, prime),
                      on->variable, quotient);
}

/* The polynomial of lower degree than the prime that equals `x` at its roots. NULL if the two have
 * a root in common. Euclid's algorithm keeps remainder = multiple * denominator modulo the prime.
 */
static const lp_fraction *residue(const lp_dependence *on, const lp_fraction *x,
                                  const lp_fraction *prime) {
  lp_field *field = on->field;
  const lp_fraction *remainders[2] = {prime,
                                      modulo(on, lp_varying_denominator(on, x), prime, NULL)};
  const lp_fraction *multiples[2] = {NULL, lp_fraction_integer(field, 1)};
  while (lp_fraction_varies(on, remainders[1])) {
    const lp_fraction *quotient = NULL;
    const lp_fraction *remainder = modulo(on, remainders[0], remainders[1], &quotient);
    const lp_fraction *multiple =
        lp_fraction_sub(field, multiples[0], lp_raw_product(field, quotient, multiples[1]));
    remainders[0] = remainders[1];
    remainders[1] = remainder;
    multiples[0] = multiples[1];
    multiples[1] = multiple;
  }
  if (!remainders[1])
    return NULL;
  const lp_fraction *inverse = lp_fraction_div(field, multiples[1], remainders[1]);
  return modulo(on, lp_fraction_mul(field, modulo(on, x, prime, NULL), inverse), prime, NULL);
}

static void add_term(lp_primitive *self, bool is_angle, const lp_fraction *factor,
                     const lp_fraction *argument) {
  lp_transcendental *term = factor ? lp_scratch(self->on->field->job, 1, sizeof *term) : NULL;
  if (term) {
    *term = (lp_transcendental){self->terms, is_angle, factor, argument};
    self->terms = term;
  }
}

/* ∫ 1/p = 2 ArcTan(p'/√-Δ)/√-Δ = (Log(p' - √Δ) - Log(p' + √Δ))/√Δ, with the discriminant Δ. */
static void add_quadratic(lp_primitive *self, const lp_fraction *factor, const lp_fraction *prime) {
  lp_field *field = self->on->field;
  const lp_fraction *slope = lp_slope_on(self->on, prime);
  lp_discriminant square =
      lp_discriminant_of(field, lp_split_by_degree(field, prime, self->on->variable));
  if (!square.inside) { /* ∫ 1/p = -2/p' */
    self->plain = lp_fraction_add(
        field, self->plain,
        lp_fraction_div(field, lp_fraction_scale(field, factor, lp_small(-2)), slope));
    return;
  }
  bool is_angle = lp_sign_in(field, square.inside) < 0;
  if (is_angle)
    square.inside = lp_fraction_neg(field, square.inside);
  const lp_fraction *root = lp_either_root(field, square);
  factor = lp_fraction_div(field, factor, root);
  if (is_angle) {
    add_term(self, true, lp_fraction_scale(field, factor, lp_small(2)),
             lp_fraction_div(field, slope, root));
    return;
  }
  add_term(self, false, factor, lp_fraction_sub(field, slope, root));
  add_term(self, false, lp_fraction_neg(field, factor), lp_fraction_add(field, slope, root));
}

/* ∫ above/p, where `above` has the lower degree. */
static void add_simple_pole(lp_primitive *self, const lp_fraction *above,
                            const lp_fraction *prime) {
  lp_field *field = self->on->field;
  const lp_fraction *multiple = NULL;
  const lp_fraction *rest = modulo(self->on, above, lp_slope_on(self->on, prime), &multiple);
  add_term(self, false, multiple, prime);
  if (rest && lp_numerator_degree(field, prime, self->on->variable) == 2)
    add_quadratic(self, rest, prime);
  else if (rest)
    self->rest = lp_fraction_add(field, self->rest, lp_fraction_div(field, rest, prime));
}

/* Lowers the pole at one prime, and returns what is left of `x`. A term b/p^n has the derivative
 * -n b p'/p^(n+1) + ..., which fixes b. */
static const lp_fraction *lower_pole(lp_primitive *self, const lp_fraction *x, size_t number) {
  const lp_dependence *on = self->on;
  lp_field *field = on->field;
  const lp_fraction *prime = field->primes[number].value;
  int32_t order = -x->exponents[number];
  const lp_fraction *above = lp_fraction_mul(field, x, lp_prime_power(field, number, order));
  if (order == 1) {
    above = residue(on, above, prime);
    add_simple_pole(self, above, prime);
    return lp_fraction_sub(field, x,
                           lp_raw_product(field, above, lp_prime_power(field, number, -1)));
  }
  const lp_fraction *slope = lp_fraction_scale(field, lp_slope_on(on, prime), lp_small(1 - order));
  const lp_fraction *term =
      lp_fraction_mul(field, residue(on, lp_fraction_div(field, above, slope), prime),
                      lp_prime_power(field, number, 1 - order));
  self->plain = lp_fraction_add(field, self->plain, term);
  return lp_fraction_sub(field, x, lp_slope_on(on, term));
}

void lp_integrate_rational(lp_primitive *primitive, const lp_fraction *x) {
  const lp_dependence *on = primitive->on;
  lp_field *field = on->field;
  for (size_t i = 0; x && i < x->prime_count; i++)
    for (int32_t before = INT32_MIN;
         lp_exponent_of(x, i) < 0 && lp_exponent_of(x, i) > before && lp_prime_varies(on, i);) {
      before = x->exponents[i];
      x = lower_pole(primitive, x, i);
    }
  if (lp_denominator_varies(on, x)) {
    primitive->rest = lp_fraction_add(field, primitive->rest, x);
    return;
  }
  const lp_fraction *polynomial = lp_varying_numerator(on, x);
  const lp_poly *numerator = polynomial ? lp_numerator(field, polynomial) : NULL;
  lp_fraction *integral = numerator ? lp_fraction_new(field, polynomial) : NULL;
  if (integral) {
    fmpq_mpoly_integral(integral->numerator, numerator, on->variable->number, field->ring);
    primitive->plain = lp_fraction_add(field, primitive->plain, integral);
  }
}
