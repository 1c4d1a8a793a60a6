/* Splits what stands under a root or a logarithm into positive factors.
 *
 * Only a factor whose sign is plain to see stands alone. Of the others, an even power keeps its
 * square, whose root is then its absolute value, and the odd powers stay together. */
#include "number/polynomial.h"
#include "scalar/fraction.h"
#include "scalar/packed.h"

typedef struct monomial {
  bool is_constant, is_signed, is_unbounded;
} monomial;

static monomial inspect_term(lp_field *field, const lp_poly *x, slong term, lp_generators used) {
  monomial found = {.is_constant = true};
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    ulong exponent = lp_packed_exponent(x, term, generator->number, field->ring);
    found.is_constant &= !exponent;
    found.is_signed |= exponent % 2 && !generator->is_positive;
    found.is_unbounded |=
        exponent && generator->kind != LP_GENERATOR_COS && generator->kind != LP_GENERATOR_SIN;
  }
  return found;
}

/* Whether the constant term outweighs all terms that may work against this sign. */
static bool has_sign(lp_field *field, const lp_fraction *x, int sign) {
  lp_generators used = lp_generators_in(field, x);
  if (lp_failed(field->job))
    return false;
  const lp_poly *numerator = x->numerator;
  sign *= fmpq_sgn(numerator->content);
  bool is_bounded = true;
  fmpz_t margin;
  fmpz_init(margin);
  for (slong term = 0; term < numerator->zpoly->length && is_bounded; term++) {
    const fmpz *coefficient = numerator->zpoly->coeffs + term;
    monomial found = inspect_term(field, numerator, term, used);
    if (found.is_signed || fmpz_sgn(coefficient) != sign) {
      is_bounded = !found.is_unbounded;
      fmpz_addmul_si(margin, coefficient, -fmpz_sgn(coefficient));
    } else if (found.is_constant) {
      fmpz_addmul_si(margin, coefficient, sign);
    }
  }
  is_bounded &= fmpz_sgn(margin) >= 0;
  fmpz_clear(margin);
  return is_bounded;
}

/* 0 unless it is plain to see. */
static int sign_of(lp_field *field, const lp_fraction *polynomial) {
  if (!lp_as_generator(field, polynomial) && lp_is_complex(field, polynomial))
    return 0;
  const lp_fraction *balanced = lp_balanced_form(field, polynomial);
  for (int sign = -1; sign <= 1; sign += 2)
    if (has_sign(field, polynomial, sign) || has_sign(field, balanced, sign))
      return sign;
  return 0;
}

/* A factor whose own root stands beside it has the sign that makes that root real. */
static int sign_from_roots(lp_field *field, lp_parts all, const lp_fraction *polynomial) {
  for (size_t i = 0; i < all.count; i++) {
    const lp_generator *root = all.parts[i].generator;
    if (!root || root->kind != LP_GENERATOR_POWER || !root->degree || root->degree % 2)
      continue;
    if (!lp_fraction_sub(field, root->arguments[0], polynomial))
      return 1;
    if (!lp_fraction_add(field, root->arguments[0], polynomial))
      return -1;
  }
  return 0;
}

static void add(lp_parts *parts, lp_part part) {
  if (part.exponent)
    parts->parts[parts->count++] = part;
}

static void add_square(lp_field *field, lp_parts *positive, lp_part part) {
  if (part.exponent)
    add(positive, (lp_part){lp_fraction_mul(field, part.base, part.base), part.exponent / 2, NULL});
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

/* `odd` holds the factors whose product, with this sign, is positive. */
static void add_together(lp_field *field, lp_parts *positive, lp_parts odd, int sign) {
  int64_t least = odd.count ? FLINT_ABS(odd.parts[0].exponent) : 1;
  size_t below = 0;
  for (size_t i = 0; i < odd.count; i++) {
    least = FLINT_MIN(least, FLINT_ABS(odd.parts[i].exponent));
    below += odd.parts[i].exponent < 0;
  }
  int64_t shared = below && below == odd.count ? -least : least;
  const lp_fraction *product = lp_fraction_number(field, lp_small(sign));
  for (size_t i = 0; i < odd.count; i++) {
    lp_part part = odd.parts[i];
    int64_t side = (part.exponent < 0) == (shared < 0) ? 1 : -1;
    product = lp_fraction_mul(field, product, lp_whole_power(field, part.base, lp_small(side)));
    part.exponent -= side * shared;
    add_square(field, positive, part);
  }
  const lp_fraction *reciprocal = odd.count > 1 ? known_reciprocal(field, product) : NULL;
  if (reciprocal)
    add(positive, (lp_part){reciprocal, -shared, NULL});
  else if (odd.count || sign < 0)
    add(positive, (lp_part){product, shared, NULL});
}

/* A radicand that looks negative shows that one of its factors is not positive after all. */
static void take_back_odd_powers(lp_parts *positive, lp_parts *odd) {
  lp_parts all = *positive;
  positive->count = 0;
  for (size_t i = 0; i < all.count; i++) {
    const lp_generator *generator = all.parts[i].generator;
    add(all.parts[i].exponent % 2 && !(generator && generator->base) ? odd : positive,
        all.parts[i]);
  }
}

lp_parts lp_positive_parts(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  lp_parts all = lp_all_parts(field, x);
  lp_coef number = all.rest ? lp_coef_from_fmpq(job, all.rest->numerator->content) : lp_small(1);
  int sign = lp_coef_sign(number);
  lp_factorisation primes = lp_coef_factor_primes(job, lp_coef_times(job, number, sign));
  size_t room = all.count + primes.count + 1;
  lp_parts positive = {.parts = lp_scratch(job, room, sizeof(lp_part))};
  lp_parts odd = {.parts = lp_scratch(job, room, sizeof(lp_part))};
  if (lp_failed(job))
    return (lp_parts){0};

  for (size_t i = 0; i < all.count; i++) {
    lp_part part = all.parts[i];
    int own = sign_from_roots(field, all, part.base);
    own = own ? own : sign_of(field, part.base);
    if (own) {
      part.base = lp_fraction_scale(field, part.base, lp_small(own));
      sign *= part.exponent % 2 ? own : 1;
      add(&positive, part);
    } else if (part.exponent % 2) {
      add(&odd, part);
    } else {
      add_square(field, &positive, part);
    }
  }
  if (sign < 0 && !odd.count)
    take_back_odd_powers(&positive, &odd);
  add_together(field, &positive, odd, sign);
  for (size_t i = 0; i < primes.count; i++)
    add(&positive, (lp_part){lp_fraction_number(field, primes.powers[i].base),
                             primes.powers[i].exponent, NULL});
  return lp_failed(job) ? (lp_parts){0} : positive;
}
