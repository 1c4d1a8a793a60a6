/* Splits an integrand by its exponentials and sines, writes each product of sines as a sum of
 * single waves, and integrates those. */
#include "solving/primitive.h"

/* Exp(κ v) Cos(angle - quarters π/2), times a number. */
typedef struct wave {
  const lp_fraction *envelope, *rate; /* the exponential, and κ */
  const lp_fraction *angle;
  unsigned quarters;
  lp_coef weight;
} wave;

/* A product of powers of generators, as a list on the stack. */
typedef struct monomial {
  const struct monomial *next;
  const lp_generator *generator;
  int64_t degree;
} monomial;

static void add_to(lp_field *field, const lp_fraction **sum, const lp_fraction *x) {
  *sum = lp_fraction_add(field, *sum, x);
}

/* By parts, ∫ P w = P ∫w - P' ∫∫w + ..., and with C and S for the cosine and the sine,
 *
 *   ∫ Exp(κ v) (a C + b S) = Exp(κ v) ((κ a - ω b) C + (κ b + ω a) S) / (κ² + ω²).   */
static void integrate_wave(lp_primitive *self, const lp_fraction *polynomial, wave w) {
  lp_field *field = self->on->field;
  const lp_fraction *frequency = lp_slope_on(self->on, w.angle);
  const lp_fraction *cosine = lp_fraction_sine(field, w.angle, 5 - w.quarters % 4);
  const lp_fraction *sine = lp_fraction_sine(field, w.angle, 4 - w.quarters % 4);
  const lp_fraction *a = lp_fraction_number(field, w.weight);
  const lp_fraction *b = NULL;
  if (!w.rate && !frequency) {
    const lp_fraction *constant =
        lp_fraction_mul(field, lp_raw_product(field, a, cosine), w.envelope);
    lp_integrate_rational(self, lp_fraction_mul(field, polynomial, constant));
    return;
  }
  const lp_fraction *scale =
      lp_fraction_inverse(field, lp_fraction_add(field, lp_raw_product(field, w.rate, w.rate),
                                                 lp_raw_product(field, frequency, frequency)));
  const lp_fraction *rate = lp_fraction_mul(field, w.rate, scale);
  frequency = lp_fraction_mul(field, frequency, scale);
  const lp_fraction *total = NULL;
  for (; polynomial && lp_tick(field->job);
       polynomial = lp_fraction_neg(field, lp_slope_on(self->on, polynomial))) {
    const lp_fraction *next =
        lp_fraction_sub(field, lp_raw_product(field, rate, a), lp_raw_product(field, frequency, b));
    b = lp_fraction_add(field, lp_raw_product(field, rate, b), lp_raw_product(field, frequency, a));
    a = next;
    const lp_fraction *both =
        lp_raw_add(field, lp_raw_product(field, a, cosine), lp_raw_product(field, b, sine));
    add_to(field, &total, lp_raw_product(field, polynomial, both));
  }
  add_to(field, &self->plain, lp_raw_product(field, total, w.envelope));
}

/* Cos^n x = 2^-n Σ_k (n choose k) Exp(i (n - 2k) x), and Sin x = (Exp(i x) - Exp(-i x)) / 2i. The
 * whole product is real, so each of its terms stands for its real part. */
static void integrate_product(lp_primitive *self, const lp_fraction *polynomial,
                              const monomial *factors, wave w) {
  lp_field *field = self->on->field;
  lp_job *job = field->job;
  if (!factors) {
    integrate_wave(self, polynomial, w);
    return;
  }
  const lp_generator *generator = factors->generator;
  int64_t n = factors->degree;
  if (generator->kind == LP_GENERATOR_EXPONENTIAL) {
    const lp_fraction *rate = lp_slope_on(self->on, lp_exponent_of_exponential(field, generator));
    add_to(field, &w.rate, lp_fraction_scale(field, rate, lp_small(n)));
    w.envelope =
        lp_fraction_mul(field, w.envelope, lp_whole_power(field, generator->value, lp_small(n)));
    integrate_product(self, polynomial, factors->next, w);
    return;
  }
  bool is_sine = generator->kind == LP_GENERATOR_SIN;
  for (int64_t k = 0; k <= n && lp_tick(job); k++) {
    wave term = w;
    lp_coef share = lp_coef_mul(job, lp_binomial(job, (unsigned)n, (unsigned)k),
                                lp_coef_pow(job, lp_small(2), -n));
    term.weight = lp_coef_mul(job, w.weight, is_sine && k % 2 ? lp_coef_neg(job, share) : share);
    term.quarters += is_sine ? (unsigned)n : 0;
    add_to(field, &term.angle,
           lp_fraction_scale(field, generator->arguments[0], lp_small(n - 2 * k)));
    integrate_product(self, polynomial, factors->next, term);
  }
}

/* Whether it is an exponential, a sine or a cosine of something linear in the variable. */
static bool is_wave(const lp_dependence *on, const lp_generator *generator) {
  const lp_fraction *argument = NULL;
  if (generator->kind == LP_GENERATOR_EXPONENTIAL)
    argument = lp_exponent_of_exponential(on->field, generator);
  else if (generator->kind == LP_GENERATOR_SIN || generator->kind == LP_GENERATOR_COS)
    argument = generator->arguments[0];
  return argument && !lp_fraction_varies(on, lp_slope_on(on, argument));
}

static const lp_generator *as_exponential(const lp_field *field, size_t prime) {
  const lp_generator *generator = field->primes[prime].generator;
  return generator && generator->kind == LP_GENERATOR_EXPONENTIAL ? generator : NULL;
}

/* `x` times the factors is part of the integrand, and no exponential that varies is below `x`. */
static void integrate_terms(lp_primitive *self, const lp_fraction *x, const monomial *factors) {
  const lp_dependence *on = self->on;
  lp_field *field = on->field;
  const lp_generator *hiding = lp_hiding_generator(on, x);
  if (hiding) {
    lp_by_degree split = lp_split_by_degree(field, x, hiding);
    for (size_t k = 0; k < split.count; k++)
      if (split.coefficients[k])
        integrate_terms(self, split.coefficients[k],
                        k ? &(monomial){factors, hiding, (int64_t)k} : factors);
    return;
  }
  const lp_fraction *product = lp_fraction_integer(field, 1);
  bool is_in_reach = !lp_denominator_varies(on, x);
  for (const monomial *factor = factors; factor; factor = factor->next) {
    is_in_reach &= is_wave(on, factor->generator);
    product = lp_fraction_mul(
        field, product, lp_whole_power(field, factor->generator->value, lp_small(factor->degree)));
  }
  if (!lp_fraction_varies(on, product))
    lp_integrate_rational(self, lp_fraction_mul(field, x, product));
  else if (is_in_reach)
    integrate_product(self, x, factors,
                      (wave){.envelope = lp_fraction_integer(field, 1), .weight = lp_small(1)});
  else
    add_to(field, &self->rest, lp_raw_product(field, x, product));
}

/* Moves the exponentials below `x` to the list of factors, from this prime on. */
static void integrate_from_prime(lp_primitive *self, const lp_fraction *x, size_t prime,
                                 const monomial *factors) {
  lp_field *field = self->on->field;
  for (; x && prime < x->prime_count; prime++) {
    const lp_generator *exponential = as_exponential(field, prime);
    int32_t exponent = x->exponents[prime];
    if (exponent < 0 && exponential && lp_prime_varies(self->on, prime)) {
      integrate_from_prime(self, lp_raw_product(field, x, lp_prime_power(field, prime, -exponent)),
                           prime + 1, &(monomial){factors, exponential, exponent});
      return;
    }
  }
  lp_fraction *below = x ? lp_with_exponents(field, x, x) : NULL;
  for (size_t i = 0; below && i < below->prime_count; i++)
    if (below->exponents[i] > 0 && lp_prime_varies(self->on, i))
      below->exponents[i] = 0;
  if (below)
    integrate_terms(self, lp_with_exponents(field, lp_multiply_out(field, x, below), below),
                    factors);
}

bool lp_has_plain_denominator(const lp_dependence *on, const lp_fraction *x) {
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] < 0 && !as_exponential(on->field, i) &&
        lp_hiding_generator(on, on->field->primes[i].value))
      return false;
  return true;
}

lp_primitive lp_primitive_of(const lp_dependence *on, const lp_fraction *x) {
  lp_primitive self = {.on = on};
  x = lp_lower_derivatives(on->field, x, on->variable, &self.plain);
  if (lp_has_plain_denominator(on, x))
    integrate_from_prime(&self, x, 0, NULL);
  else
    self.rest = x;
  return self;
}

const lp_fraction *lp_primitive_sum(lp_primitive primitive) {
  lp_field *field = primitive.on->field;
  const lp_fraction *sum = primitive.plain;
  for (const lp_transcendental *term = primitive.terms; term; term = term->next) {
    const lp_fraction *call =
        lp_call_builtin(field, term->is_angle ? LP_ARCTAN : LP_LOG, term->argument);
    add_to(field, &sum, lp_raw_product(field, term->factor, call));
  }
  return sum;
}
