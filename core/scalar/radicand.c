/* Splits what stands under a root or a logarithm into positive factors.
 *
 * Only a factor whose sign is plain to see stands alone. Of the others, an even power is one of the
 * absolute value, and the odd powers stay together. So does everything that is complex. */
#include "number/polynomial.h"
#include "scalar/fraction.h"

typedef struct factor {
  lp_part part;
  lp_known_sign known;
} factor;

typedef struct splitting {
  lp_field *field;
  lp_coef exponent; /* that the factors will be raised to; 0 for a logarithm */
  factor *factors;
  size_t count;
  int sign; /* of the number in front */
  lp_parts positive;
} splitting;

static bool is_odd(const factor *x) {
  return x->part.exponent % 2;
}

/* A factor whose own root stands beside it has the sign that makes that root real. */
static int sign_from_roots(lp_field *field, lp_parts all, const lp_fraction *polynomial) {
  for (size_t i = 0; i < all.count; i++) {
    const lp_generator *root = all.parts[i].generator;
    if (!root || root->kind != LP_GENERATOR_POWER || root->is_complex || root->degree % 2)
      continue;
    if (!lp_fraction_sub(field, root->arguments[0], polynomial))
      return 1;
    if (!lp_fraction_add(field, root->arguments[0], polynomial))
      return -1;
  }
  return 0;
}

static void add(splitting *self, lp_part part) {
  if (part.exponent)
    self->positive.parts[self->positive.count++] = part;
}

/* Whether the power that a factor is raised to in the end is the same for either sign. */
static bool hides_sign(const splitting *self, lp_part part) {
  lp_job *job = self->field->job;
  lp_coef half = lp_coef_mul(job, self->exponent, lp_coef_fraction(job, part.exponent, 2));
  return part.exponent % 2 == 0 && !lp_coef_is_zero(half) && lp_coef_is_integer(half);
}

/* Its exponent is even. */
static void add_magnitude(splitting *self, lp_part part) {
  lp_field *field = self->field;
  if (!part.exponent || hides_sign(self, part)) {
    add(self, (lp_part){part.base, part.exponent, NULL});
    return;
  }
  const lp_expr *call = lp_call(field->job, LP_ABS, lp_numerator_expr(field, part.base));
  const lp_head *head = call ? lp_sole_head(field->job, call) : NULL;
  if (!head)
    lp_fail(field->job, LP_INVALID, "cannot bring this absolute value to a normal form");
  add(self, (lp_part){lp_generator_of_head(field, LP_GENERATOR_ABS, head, &part.base),
                      part.exponent, NULL});
}

/* The radicand that is 1 / x, if the field has one. A quotient is otherwise kept as it was met. */
static const lp_fraction *known_reciprocal(lp_field *field, const lp_fraction *x) {
  const lp_fraction *one = lp_fraction_number(field, lp_small(1));
  for (size_t i = 0; i < field->generator_count; i++) {
    const lp_generator *generator = field->generators[i];
    if ((generator->kind == LP_GENERATOR_POWER || generator->kind == LP_GENERATOR_LOG) &&
        !lp_fraction_sub(field, lp_raw_product(field, x, generator->arguments[0]), one))
      return generator->arguments[0];
  }
  return NULL;
}

/* Sqrt(1 / x) is 1 / Sqrt(x) only if x is positive, as a radicand is taken to be. */
static void add_radicand(splitting *self, const lp_fraction *base, int64_t exponent) {
  lp_field *field = self->field;
  if (exponent != 1 &&
      (lp_coef_is_zero(self->exponent) || !lp_is_odd_root(field->job, self->exponent)))
    lp_field_relies_on(field, lp_fraction_expr(field, base), 1, LP_RELIED_ON);
  add(self, (lp_part){base, exponent, NULL});
}

/* `odd` holds the factors whose product, with the sign in front, is positive. */
static void add_together(splitting *self, lp_parts odd) {
  lp_field *field = self->field;
  int64_t least = odd.count ? FLINT_ABS(odd.parts[0].exponent) : 1;
  size_t below = 0;
  for (size_t i = 0; i < odd.count; i++) {
    least = FLINT_MIN(least, FLINT_ABS(odd.parts[i].exponent));
    below += odd.parts[i].exponent < 0;
  }
  int64_t shared = below && below == odd.count ? -least : least;
  const lp_fraction *product = lp_fraction_number(field, lp_small(self->sign));
  for (size_t i = 0; i < odd.count; i++) {
    lp_part part = odd.parts[i];
    int64_t side = (part.exponent < 0) == (shared < 0) ? 1 : -1;
    product = lp_fraction_mul(field, product, lp_whole_power(field, part.base, lp_small(side)));
    part.exponent -= side * shared;
    add_magnitude(self, part);
  }
  const lp_fraction *reciprocal = odd.count > 1 ? known_reciprocal(field, product) : NULL;
  if (reciprocal)
    add_radicand(self, reciprocal, -shared);
  else if (odd.count || self->sign < 0)
    add_radicand(self, product, shared);
}

static void add_complex(splitting *self, lp_parts rest) {
  lp_field *field = self->field;
  const lp_fraction *product = lp_fraction_number(field, lp_small(self->sign));
  for (size_t i = 0; i < rest.count; i++)
    product = lp_fraction_mul(
        field, product,
        lp_whole_power(field, rest.parts[i].base, lp_small(rest.parts[i].exponent)));
  add(self, (lp_part){product, 1, NULL});
}

static bool is_constant(const factor *x) {
  return x->part.generator && x->part.generator->kind == LP_GENERATOR_CONSTANT;
}

/* Whether a declaration can have made the radicand negative. That Λ is positive cannot. */
static bool is_declared_negative(const factor *x) {
  return is_odd(x) && x->known.sign &&
         (x->known.fact ||
          (x->known.grounds == LP_ON_DECLARATIONS && (x->known.sign < 0 || !x->part.generator)));
}

/* A radicand that looks negative, and not by a declaration, shows that one of its factors is not
 * positive after all. And Λ (r - 3) may be positive with both factors negative, so a constant does
 * not leave such a one. */
static void doubt_defaults(splitting *self) {
  int sign = self->sign;
  bool is_open = false;
  bool is_declared = false;
  for (const factor *x = self->factors; x < self->factors + self->count; x++) {
    is_declared |= is_declared_negative(x);
    is_open |= is_odd(x) && !x->known.sign;
    sign *= is_odd(x) ? x->known.sign : 1;
  }
  for (factor *x = self->factors; x < self->factors + self->count; x++) {
    bool is_doubtful =
        is_open && is_constant(x) && x->known.grounds == LP_ON_ANY_DEFAULT && !self->field->is_bold;
    if (is_odd(x) &&
        (is_doubtful || (sign < 0 && !is_declared && x->known.grounds >= LP_ON_USED_DEFAULTS))) {
      self->field->has_doubted |= is_doubtful;
      x->known = (lp_known_sign){0};
    }
  }
}

/* A radicand is positive, so its only factor that may change sign needs no grounds for one. */
static bool stands_alone(const splitting *self, const factor *x) {
  bool is_alone = x->part.exponent == 1;
  for (const factor *other = self->factors; other < self->factors + self->count; other++)
    is_alone &= other == x || !is_odd(other) || (other->known.sign && !other->known.grounds);
  return is_alone && x->known.grounds >= LP_ON_USED_DEFAULTS;
}

/* A sign that follows from the form of a factor, as that of x² + 1, holds for real symbols only.
 * It is not needed for the only factor, which stays under the root as it is. */
static bool needs_reality(const splitting *self, const factor *x) {
  const lp_generator *generator = x->part.generator;
  bool stays = self->count == 1 && x->part.exponent == 1 && !(generator && generator->base) &&
               x->known.sign != -self->sign;
  return !stays && (x->known.sign || x->part.exponent != 1) &&
         !lp_is_complex(self->field, x->part.base) && !lp_is_numeric(self->field, x->part.base);
}

/* A root or a symbolic power is positive only while its base is. */
static void rely_on_root(lp_field *field, const lp_generator *generator) {
  if (generator && generator->kind == LP_GENERATOR_POWER && !generator->is_number &&
      !generator->is_complex)
    lp_field_relies_on(field, generator->base, 1, LP_RELIED_ON);
}

static void split(splitting *self, lp_parts all) {
  lp_field *field = self->field;
  lp_parts rest = {.parts = lp_scratch(field->job, all.count + 1, sizeof(lp_part))};
  for (size_t i = 0; i < all.count; i++) {
    lp_part part = all.parts[i];
    lp_known_sign known = {.sign = sign_from_roots(field, all, part.base)};
    if (!known.sign && !hides_sign(self, part))
      known = lp_sign_of_polynomial(field, part.base);
    if (!hides_sign(self, part))
      rely_on_root(field, part.generator);
    self->factors[self->count++] = (factor){part, known};
  }
  doubt_defaults(self);
  bool is_complex = false;
  for (factor *x = self->factors; x < self->factors + self->count && !lp_failed(field->job); x++) {
    lp_part part = x->part;
    if (needs_reality(self, x))
      lp_field_relies_on_reality(field, part.base);
    if (x->known.sign) {
      if (!stands_alone(self, x))
        lp_rely_on_sign(field, x->known);
      part.base = lp_fraction_scale(field, part.base, lp_small(x->known.sign));
      self->sign *= is_odd(x) ? x->known.sign : 1;
      add(self, part);
    } else if (is_odd(x) || lp_is_complex(field, part.base)) {
      is_complex |= lp_is_complex(field, part.base);
      rest.parts[rest.count++] = part;
    } else {
      add_magnitude(self, part);
    }
  }
  (is_complex ? add_complex : add_together)(self, rest);
}

/* `is_negative` asks for the parts of the opposite, and then -1. */
static lp_parts positive_parts(lp_field *field, lp_parts all, lp_coef number, lp_coef exponent,
                               bool is_negative) {
  lp_job *job = field->job;
  splitting self = {.field = field, .exponent = exponent, .sign = lp_coef_sign(number)};
  lp_factorisation primes = lp_coef_factor_primes(job, lp_coef_times(job, number, self.sign));
  self.sign *= is_negative ? -1 : 1;
  self.factors = lp_scratch(job, all.count + 1, sizeof *self.factors);
  self.positive.parts = lp_scratch(job, all.count + primes.count + 2, sizeof(lp_part));
  if (lp_failed(job))
    return (lp_parts){0};
  lp_join_declared_parts(field, &all);
  split(&self, all);
  if (is_negative)
    add(&self, (lp_part){lp_fraction_number(field, lp_small(-1)), 1, NULL});
  for (size_t i = 0; i < primes.count; i++)
    add(&self, (lp_part){lp_fraction_number(field, primes.powers[i].base),
                         primes.powers[i].exponent, NULL});
  return lp_failed(job) ? (lp_parts){0} : self.positive;
}

static lp_coef number_of(lp_field *field, lp_parts all) {
  return all.rest ? lp_coef_from_fmpq(field->job, all.rest->numerator->content) : lp_small(1);
}

/* What rests on a positive m cannot take -m to be positive too. */
static bool is_negative_as_given(lp_field *field, lp_parts all) {
  if (!field->given || field->uses_given || field->is_reading_fact || !all.rest || !all.count)
    return false;
  return lp_given_sign_of_parts(field, all) < 0;
}

lp_parts lp_positive_parts(lp_field *field, const lp_fraction *x, lp_coef exponent) {
  lp_parts all = lp_all_parts(field, x);
  return positive_parts(field, all, number_of(field, all), exponent,
                        is_negative_as_given(field, all));
}

const lp_fraction *lp_fraction_abs(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  if (!x)
    return NULL;
  if (lp_is_complex(field, x))
    return lp_fraction_of(field, lp_modulus(job, lp_fraction_expr(field, x)));
  lp_parts all = lp_all_parts(field, x);
  lp_coef number = number_of(field, all);
  for (size_t i = 0; i < all.count; i++)
    all.parts[i].exponent *= 2;
  lp_parts squares = positive_parts(field, all, lp_small(1), lp_coef_fraction(job, 1, 2), false);
  const lp_fraction *product =
      lp_fraction_number(field, lp_coef_times(job, number, lp_coef_sign(number)));
  for (size_t i = 0; i < squares.count; i++)
    product = lp_fraction_mul(
        field, product,
        lp_whole_power(field, squares.parts[i].base, lp_small(squares.parts[i].exponent / 2)));
  return product;
}
