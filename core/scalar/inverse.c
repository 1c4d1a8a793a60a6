/* Division. A sine or a root can be cleared from a divisor by multiplying with its conjugates. But
 * clearing 1 + Sqrt(x) would bring in a false pole at x = 1, and clearing many roots is hopeless,
 * so such a divisor becomes a prime as it stands. */
#include "scalar/divisor.h"
#include "scalar/fraction.h"

enum {
  MOST_ROOTS_TO_CLEAR = 2,
  MOST_CONJUGATES = 12,
  MOST_TERMS_TO_CLEAR = 200,
  MOST_TERMS_IN_A_NORM = 200000
};

static const lp_fraction *invert(lp_field *field, const lp_fraction *x, bool must_clear);

/* The inverse of a number times primes. */
static const lp_fraction *invert_primes(lp_field *field, const lp_fraction *x) {
  lp_fraction *inverse = lp_with_exponents(field, x, x);
  if (!inverse)
    return NULL;
  fmpq_inv(inverse->numerator->content, inverse->numerator->content);
  for (size_t i = 0; i < inverse->prime_count; i++)
    inverse->exponents[i] = -inverse->exponents[i];
  return lp_settle(field, inverse);
}

/* The product of the other conjugates of `x`, up to a sign, by the Faddeev-LeVerrier recursion.
 * The trace of a polynomial in a root is the root's degree times the constant term. */
static const lp_fraction *conjugate(lp_field *field, const lp_fraction *x,
                                    const lp_generator *root) {
  const lp_fraction *others = lp_fraction_number(field, lp_small(1));
  for (unsigned k = 1; k < root->degree; k++) {
    const lp_fraction *unused = NULL;
    others = lp_fraction_mul(field, x, others);
    const lp_fraction *constant = lp_raw_divide(field, others, root, 1, &unused);
    others = lp_fraction_sub(
        field, others,
        lp_fraction_scale(field, constant, lp_coef_fraction(field->job, root->degree, k)));
  }
  return others;
}

static const lp_fraction *cleared_inverse(lp_field *field, lp_part part) {
  const lp_generator *root = lp_last_algebraic_generator(field, part.base);
  if (!root)
    return NULL;
  const lp_fraction *others = part.generator
                                  ? lp_whole_power(field, part.base, lp_small(root->degree - 1))
                                  : conjugate(field, part.base, root);
  const lp_fraction *norm = lp_fraction_mul(field, part.base, others);
  if (!norm)
    return lp_refuse_divisor(field->job);
  return lp_fraction_mul(field, others, invert(field, norm, true));
}

/* The norm has a term for each choice of one term from every conjugate, in any order. */
static bool has_small_norm(const lp_fraction *x, double conjugates) {
  double length = (double)x->numerator->zpoly->length;
  if (conjugates > MOST_CONJUGATES || length > MOST_TERMS_TO_CLEAR)
    return false;
  double terms = 1;
  for (int k = 1; k <= conjugates; k++)
    terms *= (length + k - 1) / k;
  return terms <= MOST_TERMS_IN_A_NORM;
}

typedef enum clearing { CLEAR_ALWAYS, CLEAR_WITHOUT_POLES, CLEAR_NEVER } clearing;

/* A real point that is a zero of a + Sqrt(-1) b is one of its conjugate too. */
static clearing clearing_for(lp_field *field, lp_part divisor) {
  if (divisor.generator)
    return CLEAR_ALWAYS;
  lp_generators used = lp_generators_in(field, divisor.base);
  unsigned roots = 0;
  double conjugates = 1;
  bool is_imaginary = true;
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    roots += generator->degree > 0;
    conjugates *= FLINT_MAX(1, generator->degree);
    is_imaginary &=
        generator->degree ? generator->is_complex && generator->is_number : !generator->is_complex;
  }
  if (roots > MOST_ROOTS_TO_CLEAR || !has_small_norm(divisor.base, conjugates))
    return CLEAR_NEVER;
  return is_imaginary ? CLEAR_ALWAYS : CLEAR_WITHOUT_POLES;
}

static bool is_in_a_radicand(const lp_field *field, size_t prime) {
  for (size_t i = 0; i < field->generator_count; i++)
    if (lp_exponent_of(field->generators[i]->relation, prime))
      return true;
  return false;
}

/* The primes of the denominator of `inverse` that are not under a root, or NULL. */
static const lp_fraction *new_poles_of(lp_field *field, const lp_fraction *inverse) {
  lp_fraction *poles = lp_common_part(field, inverse, NULL);
  bool has_any = false;
  for (size_t i = 0; poles && i < poles->prime_count; i++) {
    if (is_in_a_radicand(field, i))
      poles->exponents[i] = 0;
    has_any |= poles->exponents[i] != 0;
  }
  return has_any ? poles : NULL;
}

static const lp_fraction *invert_part(lp_field *field, lp_part part) {
  clearing policy = clearing_for(field, part);
  if (policy == CLEAR_ALWAYS)
    return cleared_inverse(field, part);
  for (size_t i = 0; i < field->prime_count; i++) {
    const lp_fraction *quotient = lp_exact_quotient(field, part.base, i);
    if (quotient)
      return lp_fraction_mul(field, lp_prime_power(field, i, -1), invert(field, quotient, false));
  }
  const lp_fraction *cleared = policy == CLEAR_NEVER ? NULL : cleared_inverse(field, part);
  const lp_fraction *poles = cleared ? new_poles_of(field, cleared) : NULL;
  if (cleared && !poles)
    return cleared;
  lp_prime prime = {.value = part.base, .is_algebraic = true, .cleared = cleared, .poles = poles};
  return lp_add_prime(field, prime) ? lp_prime_power(field, field->prime_count - 1, -1) : NULL;
}

static const lp_fraction *invert(lp_field *field, const lp_fraction *x, bool must_clear) {
  lp_mark mark = lp_job_mark(field->job);
  lp_parts parts = lp_algebraic_parts(field, x, !must_clear);
  const lp_fraction *inverse = invert_primes(field, parts.rest);
  for (size_t i = 0; i < parts.count; i++) {
    const lp_fraction *factor = (must_clear ? cleared_inverse : invert_part)(field, parts.parts[i]);
    inverse = lp_fraction_mul(field, inverse,
                              lp_whole_power(field, factor, lp_small(parts.parts[i].exponent)));
  }
  return lp_fraction_keep(field, mark, inverse);
}

const lp_fraction *lp_fraction_inverse(lp_field *field, const lp_fraction *x) {
  if (!x)
    return lp_fail(field->job, LP_INVALID, "division by zero");
  return lp_test_fraction(field, x) == LP_IS_NOT_ZERO ? invert(field, x, false)
                                                      : lp_refuse_divisor(field->job);
}
