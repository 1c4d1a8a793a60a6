/* The sign of a polynomial, where that is plain to see. The weakest grounds that show it are the
 * ones that count, so a default is used only where it is needed. */
#include "scalar/ball.h"
#include "scalar/fraction.h"
#include "scalar/packed.h"
#include "term/store.h"

static const lp_expr *expr_of(lp_field *field, const lp_generator *generator) {
  if (!generator->subject)
    field->generators[generator->number]->subject =
        lp_intern(field->job, lp_numerator_expr(field, generator->value));
  return generator->subject;
}

static const lp_sign_fact *fact_about(lp_field *field, const lp_generator *generator) {
  return field->job->session->sign_count ? lp_fact_about(field->job, expr_of(field, generator))
                                         : NULL;
}

static bool has_default(lp_field *field, const lp_generator *generator) {
  if (!lp_is_symbol(generator) || generator->is_complex ||
      (generator->head &&
       (!lp_are_concrete(generator->head->traits) || lp_function_order(generator->head))))
    return false;
  const lp_sign_fact *fact = fact_about(field, generator);
  return !fact || fact->origin == LP_BY_DEFAULT;
}

/* Whether it is a positive number times powers of undeclared coordinates and constants. */
static bool is_plain_product(lp_field *field, const lp_fraction *x) {
  lp_generators used = lp_generators_in(field, x);
  if (lp_failed(field->job) || x->numerator->zpoly->length > 1 ||
      fmpq_sgn(x->numerator->content) < 0)
    return false;
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *factor = field->generators[used.numbers[i]];
    bool is_variable = factor->kind == LP_GENERATOR_CONSTANT || factor->kind == LP_GENERATOR_OPAQUE;
    bool is_power = factor->kind == LP_GENERATOR_POWER;
    if (is_variable ? !has_default(field, factor)
                    : !is_power || !is_plain_product(field, factor->arguments[0]))
      return false;
  }
  bool varies = used.count;
  for (size_t i = 0; i < x->prime_count; i++) {
    if (x->exponents[i] && !is_plain_product(field, field->primes[i].value))
      return false;
    varies |= x->exponents[i] != 0;
  }
  return varies;
}

/* By default a product of coordinates and constants is an angle between 0 and π. Twice that need
 * not be, nor need a number, nor 4 - x. */
static bool is_of_small_angle(lp_field *field, const lp_generator *generator) {
  if (generator->kind != LP_GENERATOR_SIN && generator->kind != LP_GENERATOR_COS)
    return false;
  const lp_fraction *angle = lp_fraction_scale(
      field, generator->arguments[0], lp_small(generator->kind == LP_GENERATOR_COS ? 2 : 1));
  return angle && is_plain_product(field, angle) && fmpq_cmp_ui(angle->numerator->content, 1) <= 0;
}

/* Whether its negative stands under a root or in a logarithm, as t does in (-t)^p. */
static bool is_shown_negative(lp_field *field, const lp_generator *symbol) {
  for (size_t i = 0; i < field->generator_count; i++) {
    const lp_generator *other = field->generators[i];
    bool needs_positive = other->kind == LP_GENERATOR_LOG ||
                          (other->kind == LP_GENERATOR_POWER && other->degree % 2 == 0);
    if (needs_positive && !lp_raw_add(field, other->arguments[0], symbol->value))
      return !lp_failed(field->job);
  }
  return false;
}

/* The last bit is shared, so it does not tell which fact was used. */
static bool is_given(const lp_field *field, size_t number) {
  return field->uses_given && number < LP_SIGNS_WITH_OWN_BITS &&
         (field->given & lp_bit_of_fact(number)) && field->job->session->signs[number].sign;
}

static int given_sign(lp_field *field, const lp_generator *generator) {
  const lp_session *session = field->job->session;
  int sign = 0;
  for (size_t i = 0; field->uses_given && i < session->sign_count; i++)
    if (is_given(field, i) && !session->signs[i].is_compound) {
      const lp_expr *subject = expr_of(field, generator);
      if (session->signs[i].subject != subject)
        continue;
      field->is_contradicted |= sign != 0;
      sign = session->signs[i].sign;
    }
  return sign;
}

typedef struct reason {
  int sign;
  bool is_fact; /* it is to be noted, if it is relied on */
  lp_sign_origin origin;
} reason;

static reason sign_of_generator(lp_field *field, const lp_generator *generator,
                                lp_grounds grounds) {
  if (generator->is_positive || generator->is_complex)
    return (reason){.sign = generator->is_positive};
  if (generator->is_number)
    return (reason){.sign = lp_sign_of_number(field->job, expr_of(field, generator))};
  if (grounds == LP_ON_MATHEMATICS)
    return (reason){0};
  const lp_sign_fact *fact = fact_about(field, generator);
  bool is_declared = fact && fact->origin == LP_DECLARED;
  if (is_declared && fact->sign)
    return (reason){fact->sign, true, LP_RELIED_ON};
  int given = given_sign(field, generator);
  if (given)
    return (reason){given, true, LP_RELIED_ON};
  if (grounds >= LP_ON_USED_DEFAULTS && lp_is_symbol(generator) &&
      is_shown_negative(field, generator))
    return (reason){-1, true, LP_RELIED_ON};
  bool is_allowed = !is_declared && grounds >= (fact ? LP_ON_USED_DEFAULTS : LP_ON_ANY_DEFAULT);
  if (is_allowed && (has_default(field, generator) || is_of_small_angle(field, generator)))
    return (reason){1, true, LP_BY_DEFAULT};
  return (reason){0};
}

typedef struct monomial {
  int sign; /* 0 if it is not known */
  bool is_constant, is_unbounded;
} monomial;

static monomial inspect_term(lp_field *field, const lp_poly *x, slong term, lp_generators used,
                             const int *signs) {
  monomial found = {.sign = fmpq_sgn(x->content) * fmpz_sgn(x->zpoly->coeffs + term),
                    .is_constant = true};
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    ulong exponent = lp_packed_exponent(x, term, generator->number, field->ring);
    found.is_constant &= !exponent;
    found.sign *= exponent % 2 ? signs[i] : 1;
    found.is_unbounded |=
        exponent && generator->kind != LP_GENERATOR_COS && generator->kind != LP_GENERATOR_SIN;
  }
  return found;
}

/* Whether the constant term outweighs all terms that may work against this sign. */
static bool has_sign(lp_field *field, const lp_poly *x, lp_generators used, const int *signs,
                     int sign) {
  bool is_bounded = true;
  fmpz_t margin;
  fmpz_init(margin);
  for (slong term = 0; term < x->zpoly->length && is_bounded; term++) {
    const fmpz *coefficient = x->zpoly->coeffs + term;
    monomial found = inspect_term(field, x, term, used, signs);
    if (found.sign != sign) {
      is_bounded = !found.is_unbounded;
      fmpz_addmul_si(margin, coefficient, -fmpz_sgn(coefficient));
    } else if (found.is_constant) {
      fmpz_addmul_si(margin, coefficient, fmpz_sgn(coefficient));
    }
  }
  is_bounded &= fmpz_sgn(margin) >= 0;
  fmpz_clear(margin);
  return is_bounded;
}

static int sign_of_terms(lp_field *field, const lp_fraction *x, lp_grounds grounds) {
  lp_generators used = lp_generators_in(field, x);
  int *signs = lp_scratch(field->job, used.count + 1, sizeof *signs);
  for (size_t i = 0; signs && i < used.count; i++)
    signs[i] = sign_of_generator(field, field->generators[used.numbers[i]], grounds).sign;
  for (int sign = -1; sign <= 1 && !lp_failed(field->job); sign += 2)
    if (has_sign(field, x->numerator, used, signs, sign))
      return sign;
  return 0;
}

static int plain_sign(lp_field *field, const lp_fraction *x, lp_grounds grounds) {
  int sign = sign_of_terms(field, x, grounds);
  const lp_fraction *balanced = sign ? x : lp_balanced_form(field, x);
  return balanced == x ? sign : sign_of_terms(field, balanced, grounds);
}

static bool has_odd_power(lp_field *field, const lp_fraction *x, const lp_generator *generator) {
  const lp_poly *numerator = lp_numerator(field, x);
  for (slong term = 0; numerator && term < numerator->zpoly->length; term++)
    if (lp_packed_exponent(numerator, term, generator->number, field->ring) % 2)
      return true;
  return false;
}

static void rely_on_terms(lp_field *field, const lp_fraction *x, lp_grounds grounds) {
  lp_generators used = x && grounds ? lp_generators_in(field, x) : (lp_generators){0};
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    reason why = has_odd_power(field, x, generator) ? sign_of_generator(field, generator, grounds)
                                                    : (reason){0};
    if (why.is_fact)
      lp_field_relies_on(field, expr_of(field, generator), why.sign, why.origin);
  }
}

/* A positive polynomial that a declared formula comes down to, without its factors of known sign.
 */
static const lp_fraction *polynomial_of_fact(lp_field *field, size_t number, lp_grounds grounds,
                                             bool relies) {
  lp_sign_fact fact = field->job->session->signs[number];
  if (!fact.is_compound || (fact.origin != LP_DECLARED && !is_given(field, number)) ||
      field->is_reading_fact)
    return NULL;
  field->is_reading_fact = true;
  const lp_fraction *value = lp_fraction_of(field, fact.subject);
  field->is_reading_fact = false;
  lp_parts parts = value ? lp_all_parts(field, value) : (lp_parts){0};
  const lp_fraction *product =
      lp_fraction_scale(field, parts.rest, lp_small(fact.sign ? fact.sign : 1));
  for (size_t i = 0; i < parts.count; i++) {
    lp_part part = parts.parts[i];
    if (part.exponent % 2 == 0)
      continue;
    int sign = parts.count > 1 ? plain_sign(field, part.base, grounds) : 0;
    product = sign ? lp_fraction_scale(field, product, lp_small(sign))
                   : lp_fraction_mul(field, product, part.base);
    if (sign && relies)
      rely_on_terms(field, part.base, grounds);
  }
  return product ? lp_bare_polynomial(field, product) : NULL;
}

/* The multiple of `known` that has the same term as `x` in place of its term with this number. */
static lp_coef matching_multiple(lp_field *field, const lp_fraction *x, const lp_fraction *known,
                                 slong term) {
  const lp_poly *whole = lp_numerator(field, x);
  const lp_poly *part = lp_numerator(field, known);
  lp_fraction *power = lp_fraction_new(field, NULL);
  if (!power)
    return lp_small(0);
  fmpq_t found;
  fmpq_t own;
  fmpq_init(found);
  fmpq_init(own);
  fmpq_mpoly_get_term_monomial(power->numerator, part, term, field->ring);
  fmpq_mpoly_get_coeff_fmpq_monomial(found, whole, power->numerator, field->ring);
  fmpq_mpoly_get_term_coeff_fmpq(own, part, term, field->ring);
  fmpq_div(found, found, own);
  lp_coef ratio = lp_coef_from_fmpq(field->job, found);
  fmpq_clear(own);
  fmpq_clear(found);
  return ratio;
}

/* If r - 2 m is positive, so is r - m, which is that plus m. Returns whether the fact settles it.
 */
static bool follows_from_fact(lp_field *field, const lp_fraction *x, lp_known_sign *found) {
  const lp_fraction *known = polynomial_of_fact(field, found->fact - 1, found->grounds, false);
  bool is_signed = field->job->session->signs[found->fact - 1].sign;
  for (slong term = 0; known && term < known->numerator->zpoly->length; term++) {
    lp_coef multiple = matching_multiple(field, x, known, term);
    if (lp_coef_is_zero(multiple))
      continue;
    found->rest = lp_raw_sub(field, x, lp_fraction_scale(field, known, multiple));
    found->sign = is_signed ? lp_coef_sign(multiple) : 0;
    if (!found->rest ||
        (is_signed && plain_sign(field, found->rest, found->grounds) == found->sign))
      return true;
  }
  return false;
}

static void look_for_contradiction(lp_field *field, const lp_fraction *x, lp_known_sign found) {
  lp_known_sign other = found;
  while (field->uses_given && ++other.fact <= field->job->session->sign_count)
    field->is_contradicted |= follows_from_fact(field, x, &other) && other.sign == -found.sign;
}

lp_known_sign lp_sign_of_polynomial(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  if (lp_failed(job) || lp_is_complex(field, x))
    return (lp_known_sign){0};
  for (lp_grounds grounds = LP_ON_MATHEMATICS; grounds <= field->grounds; grounds++) {
    lp_known_sign found = {.sign = plain_sign(field, x, grounds), .grounds = grounds, .rest = x};
    if (found.sign)
      return found;
    if (!grounds && lp_is_numeric(field, x))
      return (lp_known_sign){.sign = lp_sign_of_number(job, lp_numerator_expr(field, x))};
    for (found.fact = 1; grounds && found.fact <= job->session->sign_count; found.fact++)
      if (follows_from_fact(field, x, &found)) {
        look_for_contradiction(field, x, found);
        return lp_failed(job) ? (lp_known_sign){0} : found;
      }
  }
  return (lp_known_sign){0};
}

/* A root in a sum is positive only while its base is. */
static void rely_on_roots(lp_field *field, const lp_fraction *x) {
  lp_generators used = x ? lp_generators_in(field, x) : (lp_generators){0};
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *root = field->generators[used.numbers[i]];
    if (root->kind == LP_GENERATOR_POWER && !root->is_number)
      lp_field_relies_on(field, root->base, 1, LP_RELIED_ON);
  }
}

void lp_rely_on_sign(lp_field *field, lp_known_sign known) {
  if (!known.sign)
    return;
  rely_on_roots(field, known.rest);
  rely_on_terms(field, known.rest, known.grounds);
  if (!known.fact)
    return;
  lp_sign_fact fact = field->job->session->signs[known.fact - 1];
  polynomial_of_fact(field, known.fact - 1, known.grounds, true);
  lp_field_relies_on(field, fact.subject, fact.sign, LP_RELIED_ON);
}

static bool has_compound_fact(const lp_field *field) {
  const lp_session *session = field->job->session;
  for (size_t i = 0; i < session->sign_count; i++)
    if (session->signs[i].is_compound &&
        (session->signs[i].origin == LP_DECLARED || is_given(field, i)))
      return true;
  return false;
}

void lp_join_declared_parts(lp_field *field, lp_parts *parts) {
  bool *is_open =
      has_compound_fact(field) ? lp_scratch(field->job, parts->count + 1, sizeof *is_open) : NULL;
  const lp_fraction *product = NULL;
  int64_t exponent = 0;
  size_t count = 0;
  for (size_t i = 0; is_open && i < parts->count; i++) {
    lp_part part = parts->parts[i];
    is_open[i] =
        (!count || part.exponent == exponent) && !lp_sign_of_polynomial(field, part.base).sign;
    if (!is_open[i])
      continue;
    product = count++ ? lp_fraction_mul(field, product, part.base) : part.base;
    exponent = part.exponent;
  }
  product = count > 1 && product ? lp_bare_polynomial(field, product) : NULL;
  if (!product || !lp_sign_of_polynomial(field, product).sign)
    return;
  size_t kept = 0;
  for (size_t i = 0; i < parts->count; i++)
    if (!is_open[i])
      parts->parts[kept++] = parts->parts[i];
  parts->parts[kept] = (lp_part){product, exponent, NULL};
  parts->count = kept + 1;
}
