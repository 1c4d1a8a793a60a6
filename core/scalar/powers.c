/* Roots, symbolic powers, exponentials and logarithms.
 *
 * The generators that are powers of one base have exponents, their units, which are independent
 * over the rationals. Any other power of it is a product of whole powers of them. A rational unit
 * of a base that is itself a fraction makes a root; until there is one, the base stands in for it.
 * All exponentials are powers of one base, e, so it is their whole exponents that are independent.
 */
#include "scalar/fraction.h"
#include "term/store.h"

/* Exp(n x) is the n-th power of Exp(x) up to here, and a generator of its own beyond. */
enum { LARGEST_MULTIPLE = 1000 };

typedef struct family {
  lp_generator_kind kind;
  const lp_expr *base;
  const lp_fraction *argument;
} family;

static family family_of(const lp_generator *generator) {
  return (family){generator->kind, generator->base, generator->arguments[0]};
}

/* A root or a logarithm of -t tells all that comes later that t is negative. */
static bool shows_a_sign(const lp_expr *x) {
  lp_coef coef = x->count == 1 ? lp_record_coef(lp_first_record(x)) : lp_small(1);
  return lp_coef_sign(coef) < 0 && (x->traits || !lp_coef_is_rational(coef));
}

static void add_member(lp_field *field, family of, lp_coef unit, unsigned degree) {
  lp_job *job = field->job;
  const lp_expr *power = lp_power(job, of.base, unit);
  if (!power)
    return;
  if (power->count != 1) {
    lp_fail(job, LP_INVALID, "cannot bring this power to a normal form");
    return;
  }
  field->choices += of.kind == LP_GENERATOR_POWER && shows_a_sign(of.base);
  lp_add_generator(field,
                   &(lp_generator){.kind = of.kind,
                                   .is_positive = true,
                                   .is_complex = lp_holds_complex(job, power),
                                   .unit = unit,
                                   .base = of.base,
                                   .power = power,
                                   .degree = degree,
                                   .relation = degree ? of.argument : NULL,
                                   .argument_count = 1},
                   &of.argument);
}

/* A whole power of a base is known already, and would make the generator a sum. */
static lp_coef without_whole_part(lp_job *job, family of, lp_coef exponent) {
  return of.kind == LP_GENERATOR_POWER ? lp_coef_sub(job, exponent, lp_coef_floor(job, exponent))
                                       : exponent;
}

/* Only then can an exponent be related to others that are not its multiples. */
static bool holds_sum(const lp_field *field, const lp_fraction *x) {
  for (size_t i = 0; i < x->prime_count; i++)
    if (x->exponents[i] && !field->primes[i].generator)
      return true;
  return x->numerator->zpoly->length > 1;
}

static void add_free_member(lp_field *field, family of, lp_coef exponent) {
  lp_job *job = field->job;
  exponent = without_whole_part(job, of, exponent);
  lp_coef multiple = lp_coef_numerator(job, lp_coef_content(job, exponent));
  if (!lp_coef_is_small_integer(multiple) ||
      FLINT_ABS(lp_coef_small_value(multiple)) > LARGEST_MULTIPLE)
    multiple = lp_small(lp_coef_sign(multiple));
  lp_coef unit = without_whole_part(job, of, lp_coef_div(job, exponent, multiple));
  field->choices += !lp_coef_is(unit, 1) ||
                    (of.kind == LP_GENERATOR_EXPONENTIAL && holds_sum(field, of.argument));
  add_member(field, of, unit, 0);
}

static bool is_member(const lp_generator *generator, family of) {
  return generator->kind == of.kind &&
         (of.kind == LP_GENERATOR_EXPONENTIAL || generator->base == of.base);
}

static const lp_fraction *whole_exponent(lp_field *field, family of, lp_coef exponent) {
  const lp_fraction *value = lp_fraction_of_coef(field, exponent);
  return of.kind == LP_GENERATOR_EXPONENTIAL ? lp_fraction_mul(field, value, of.argument) : value;
}

/* `member` is NULL for the base itself. */
static void subdivide(lp_field *field, family of, const lp_generator *member, lp_coef pieces) {
  lp_job *job = field->job;
  lp_coef unit = lp_coef_div(job, member ? member->unit : lp_small(1), pieces);
  size_t degree = lp_coef_is_small_integer(pieces) ? (size_t)lp_coef_small_value(pieces) : SIZE_MAX;
  if (member)
    lp_field_outgrow(field, lp_power(job, member->base, unit));
  else if (lp_within_limit(job, degree, LP_MAX_DEGREE, "in the degree of a root"))
    add_member(field, of, unit, (unsigned)degree);
}

static const lp_fraction *power_in(lp_field *field, family of, lp_coef exponent) {
  lp_job *job = field->job;
  size_t known = field->generator_count;
  const lp_generator **members = lp_scratch(job, known + 1, sizeof(lp_generator *));
  const lp_fraction **units = lp_scratch(job, known + 1, sizeof(lp_fraction *));
  if (lp_failed(job))
    return NULL;
  size_t count = 0;
  bool lacks_root = of.kind == LP_GENERATOR_POWER;
  for (size_t i = 0; i < known; i++)
    if (is_member(field->generators[i], of)) {
      members[count] = field->generators[i];
      lacks_root &= !members[count]->degree;
      units[count++] =
          whole_exponent(field, family_of(field->generators[i]), field->generators[i]->unit);
    }
  if (lacks_root)
    units[count++] = lp_fraction_number(field, lp_small(1));

  const lp_coef *shares =
      lp_rational_combination(field, whole_exponent(field, of, exponent), units, count);
  if (!shares) {
    add_free_member(field, of, exponent);
    return power_in(field, of, exponent);
  }
  const lp_fraction *product = lp_fraction_number(field, lp_small(1));
  for (size_t i = 0; i < count; i++) {
    if (!lp_coef_is_integer(shares[i])) {
      subdivide(field, of, members[i], lp_coef_denominator(job, shares[i]));
      return power_in(field, of, exponent);
    }
    const lp_fraction *value = members[i] ? members[i]->value : of.argument;
    product = lp_fraction_mul(field, product, lp_whole_power(field, value, shares[i]));
  }
  return product;
}

static const lp_expr *interned(lp_job *job, const lp_expr *x) {
  return lp_intern(job, lp_to_form(job, x, LP_SIMPLIFIED));
}

const lp_fraction *lp_power_of_exponential(lp_field *field, const lp_head *head,
                                           const lp_fraction *argument, lp_coef exponent) {
  lp_job *job = field->job;
  const lp_expr *base = interned(job, lp_factor_expr(job, (lp_factor){head, NULL}));
  return power_in(field, (family){LP_GENERATOR_EXPONENTIAL, base, argument}, exponent);
}

static const lp_fraction *raise_part(lp_field *field, lp_part part, lp_coef exponent) {
  lp_job *job = field->job;
  exponent = lp_coef_times(job, exponent, part.exponent);
  if (lp_coef_is_integer(exponent))
    return lp_whole_power(field, part.base, exponent);
  if (part.generator && part.generator->base)
    return power_in(field, family_of(part.generator),
                    lp_coef_mul(job, exponent, part.generator->unit));
  const lp_expr *base = interned(job, lp_fraction_expr(field, part.base));
  if (base && lp_has_phase(job, base))
    return lp_fraction_of(
        field, lp_call(job, LP_EXP, lp_scale(job, lp_call(job, LP_LOG, base), exponent)));
  return power_in(field, (family){LP_GENERATOR_POWER, base, part.base}, exponent);
}

const lp_fraction *lp_fraction_power(lp_field *field, const lp_fraction *x, lp_coef exponent) {
  lp_job *job = field->job;
  if (lp_coef_is_integer(exponent))
    return lp_whole_power(field, x, exponent);
  if (!x && !lp_coef_is_rational(exponent))
    return lp_fail(job, LP_INVALID, "this power of zero is indeterminate");
  if (!x)
    return lp_whole_power(field, x, lp_small(lp_coef_sign(exponent)));
  lp_mark mark = lp_job_mark(job);
  lp_parts parts = lp_positive_parts(field, x, exponent);
  const lp_fraction *power = lp_fraction_number(field, lp_small(1));
  for (size_t i = 0; i < parts.count; i++)
    power = lp_fraction_mul(field, power, raise_part(field, parts.parts[i], exponent));
  return lp_fraction_keep(field, mark, power);
}

static const lp_fraction *log_of_part(lp_field *field, lp_part part) {
  lp_job *job = field->job;
  const lp_generator *power = part.generator;
  if (power && power->base) {
    const lp_fraction *argument = power->arguments[0];
    if (power->kind == LP_GENERATOR_POWER)
      argument = lp_fraction_log(field, argument);
    return lp_fraction_mul(field, argument, lp_fraction_of_coef(field, power->unit));
  }
  const lp_expr *argument = interned(job, lp_fraction_expr(field, part.base));
  const lp_expr *call = lp_call(job, LP_LOG, argument);
  if (call && !lp_sole_head(job, call))
    return lp_fraction_of(field, call);
  field->choices += call && shows_a_sign(argument);
  const lp_head *head = call ? lp_sole_head(job, call) : NULL;
  return lp_generator_of_head(field, LP_GENERATOR_LOG, head, &part.base);
}

const lp_fraction *lp_fraction_log(lp_field *field, const lp_fraction *x) {
  if (!x)
    return lp_fail(field->job, LP_INVALID, "the logarithm of zero is not defined");
  lp_mark mark = lp_job_mark(field->job);
  lp_parts parts = lp_positive_parts(field, x, lp_small(0));
  const lp_fraction *sum = NULL;
  for (size_t i = 0; i < parts.count; i++) {
    const lp_fraction *log = log_of_part(field, parts.parts[i]);
    sum = lp_raw_add(field, sum, lp_fraction_scale(field, log, lp_small(parts.parts[i].exponent)));
  }
  return lp_fraction_keep(field, mark, lp_settle(field, sum));
}
