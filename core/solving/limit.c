/* A limit is the constant term of a series. At infinity exponentials and sines have none, so each
 * polynomial is first replaced by the part with its largest exponential, and what multiplies a sine
 * must then vanish. */
#include "solving/limit.h"

#include "solving/roots.h"

static const lp_fraction *refuse_infinite(lp_centre centre) {
  return lp_fail(centre.on->field->job, LP_INVALID, "there is no finite limit in %s: it diverges",
                 lp_variable_name(centre.on));
}

static const lp_fraction *constant_term(lp_centre centre, const lp_fraction *x) {
  lp_job *job = centre.on->field->job;
  lp_laurent series = lp_laurent_of(centre, x, 0);
  if (!lp_coef_is_rational(series.twist))
    return lp_fail(job, LP_INVALID, "the limit depends on the value of an exponent of %s",
                   lp_variable_name(centre.on));
  for (int64_t k = series.lowest; k < 0 && k < lp_laurent_end(series); k++)
    if (lp_is_surely_nonzero(centre.on->field, lp_laurent_term(series, k)))
      return refuse_infinite(centre);
  const lp_fraction *term = lp_coef_is_zero(series.twist) ? lp_laurent_term(series, 0) : NULL;
  if (lp_fraction_varies(centre.on, term))
    return lp_fail(job, LP_INVALID, "cannot take the limit of %s, which holds a logarithm",
                   lp_describe_fraction(centre.on->field, term));
  return term;
}

/* 1 or -1 if `x` tends to infinity with that sign, and 0 if it stays finite. */
static int divergence_of(lp_centre centre, const lp_fraction *x) {
  lp_field *field = centre.on->field;
  lp_laurent series = x ? lp_leading_term(centre, x) : (lp_laurent){0};
  if (!series.count || (series.lowest >= 0 && lp_coef_is_rational(series.twist) &&
                        (series.lowest || !lp_fraction_varies(centre.on, series.terms[0]))))
    return 0;
  bool is_power =
      lp_coef_is_rational(series.twist) && !lp_fraction_varies(centre.on, series.terms[0]);
  int sign = is_power ? lp_sign_in(field, series.terms[0]) : 0;
  if (!sign)
    lp_fail(field->job, LP_INVALID,
            "the limit depends on the sign of %s, which is not known: use DeclareSign",
            lp_describe_fraction(field, series.terms[0]));
  return sign;
}

/* The last generator of the numerator that is of this kind, and whose argument has a pole. */
static const lp_generator *wild_generator(lp_centre centre, const lp_fraction *x, bool is_sine) {
  lp_field *field = centre.on->field;
  lp_generators used = x ? lp_generators_in(field, x) : (lp_generators){0};
  for (size_t i = used.count; i-- > 0;) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    bool is_of_kind =
        is_sine ? generator->kind == LP_GENERATOR_SIN || generator->kind == LP_GENERATOR_COS
                : generator->kind == LP_GENERATOR_EXPONENTIAL;
    if (!is_of_kind || !lp_generator_varies(centre.on, generator))
      continue;
    const lp_fraction *argument =
        is_sine ? generator->arguments[0] : lp_exponent_of_exponential(field, generator);
    if (lp_laurent_of(centre, argument, -1).count)
      return generator;
  }
  return NULL;
}

/* A root of something real may turn complex there. */
static bool is_complex_far_out(lp_centre centre, const lp_fraction *x) {
  lp_laurent series = lp_laurent_of(centre, x, 0);
  for (int64_t k = 0; k < series.count; k++)
    if (series.terms[k] && lp_is_complex(centre.on->field, series.terms[k]))
      return true;
  return lp_is_complex(centre.on->field, x);
}

/* The limit of factor * polynomial, which is zero for each term that holds a sine. */
static const lp_fraction *limit_with_sines(lp_centre centre, const lp_fraction *polynomial,
                                           const lp_fraction *factor, bool is_damped) {
  lp_field *field = centre.on->field;
  const lp_generator *sine = wild_generator(centre, polynomial, true);
  if (!sine && is_damped) { /* an exponential beats whatever has a series */
    lp_leading_term(centre, lp_fraction_mul(field, polynomial, factor));
    return NULL;
  }
  if (!sine)
    return constant_term(centre, lp_fraction_mul(field, polynomial, factor));
  if (is_complex_far_out(centre, sine->arguments[0]))
    return lp_fail(field->job, LP_INVALID, "cannot take the limit of a sine of a complex angle");
  lp_by_degree split = lp_split_by_degree(field, polynomial, sine);
  for (size_t k = 1; k < split.count; k++)
    if (split.coefficients[k] && limit_with_sines(centre, split.coefficients[k], factor, is_damped))
      return lp_fail(field->job, LP_INVALID, "there is no limit in %s: it oscillates",
                     lp_variable_name(centre.on));
  return split.count && split.coefficients[0]
             ? limit_with_sines(centre, split.coefficients[0], factor, is_damped)
             : NULL;
}

/* factor Exp(exponent) */
typedef struct growth {
  const lp_fraction *factor, *exponent;
} growth;

/* The part of a polynomial with its largest exponential. */
static growth dominant_part(lp_centre centre, const lp_fraction *x) {
  lp_field *field = centre.on->field;
  const lp_generator *exponential = wild_generator(centre, x, false);
  if (!exponential) {
    limit_with_sines(centre, x, lp_fraction_integer(field, 1), true); /* it must grow as a power */
    return (growth){x, NULL};
  }
  const lp_fraction *unit = lp_exponent_of_exponential(field, exponential);
  lp_by_degree split = lp_split_by_degree(field, x, exponential);
  growth largest = {0};
  for (size_t k = 0; k < split.count; k++) {
    if (!split.coefficients[k])
      continue;
    growth part = dominant_part(centre, split.coefficients[k]);
    part.exponent =
        lp_fraction_add(field, part.exponent, lp_fraction_scale(field, unit, lp_small((int64_t)k)));
    int order = largest.factor
                    ? divergence_of(centre, lp_fraction_sub(field, part.exponent, largest.exponent))
                    : 1;
    if (!order)
      lp_fail(field->job, LP_INVALID, "cannot take a limit of exponentials that grow alike");
    largest = order > 0 ? part : largest;
  }
  return largest;
}

/* Exp(I x) of a real x neither grows nor decays, so it is written as Cos(x) + I Sin(x). */
static const lp_fraction *without_phases(const lp_dependence *on, const lp_fraction *x) {
  lp_field *field = on->field;
  for (size_t k = 0, known = field->is_complex ? field->generator_count : 0; k < known; k++) {
    const lp_generator *phase = field->generators[k];
    if (phase->kind != LP_GENERATOR_EXPONENTIAL || !phase->is_complex ||
        !lp_generator_varies(on, phase))
      continue;
    const lp_fraction *i = lp_fraction_of(field, lp_imaginary_unit(field->job));
    const lp_fraction *angle = lp_fraction_div(field, lp_exponent_of_exponential(field, phase), i);
    if (lp_is_complex(field, angle))
      continue;
    lp_dependence on_phase = lp_dependence_on(field, phase);
    x = lp_substitute(&on_phase, x,
                      lp_fraction_add(field, lp_fraction_sine(field, angle, 1),
                                      lp_raw_product(field, i, lp_fraction_sine(field, angle, 0))));
  }
  return x;
}

/* The lesser parts of the numerator are smaller by an exponential, and so count for nothing. */
static const lp_fraction *limit_at_infinity(lp_centre centre, const lp_fraction *x) {
  lp_field *field = centre.on->field;
  if (!(x = without_phases(centre.on, x)))
    return NULL;
  growth numerator = dominant_part(centre, lp_varying_numerator(centre.on, x));
  const lp_fraction *factor = lp_fraction_integer(field, 1);
  const lp_fraction *exponent = numerator.exponent;
  for (size_t i = 0; i < x->prime_count; i++) {
    if (x->exponents[i] >= 0 || !lp_prime_varies(centre.on, i))
      continue;
    growth prime = dominant_part(centre, field->primes[i].value);
    lp_coef power = lp_small(x->exponents[i]);
    if (wild_generator(centre, prime.factor, true))
      lp_fail(field->job, LP_INVALID,
              "cannot take a limit at infinity with a sine in a denominator");
    factor = lp_fraction_mul(field, factor, lp_whole_power(field, prime.factor, power));
    exponent = lp_fraction_add(field, exponent, lp_fraction_scale(field, prime.exponent, power));
  }
  int trend = divergence_of(centre, exponent);
  if (trend > 0)
    return refuse_infinite(centre);
  if (!trend && exponent) {
    const lp_function *exp = field->job->session->builtins[LP_EXP];
    const lp_fraction *settled = constant_term(centre, exponent);
    factor =
        lp_fraction_mul(field, factor, lp_fraction_call(field, exp, (int32_t[]){0}, &settled, 1));
  }
  return lp_failed(field->job) ? NULL
                               : limit_with_sines(centre, numerator.factor, factor, trend < 0);
}

const lp_fraction *lp_fraction_limit(lp_centre centre, const lp_fraction *x) {
  lp_field *field = centre.on->field;
  if (!lp_fraction_varies(centre.on, x))
    return lp_failed(field->job) ? NULL : x;
  lp_mark mark = lp_job_mark(field->job);
  return lp_fraction_keep(
      field, mark, centre.infinity ? limit_at_infinity(centre, x) : constant_term(centre, x));
}

static const lp_fraction *limit_of_scalar(const lp_dependence *on, const lp_fraction *x,
                                          void *place) {
  return lp_fraction_limit(lp_centre_of(on, *(lp_place *)place), x);
}

const lp_expr *lp_limit(lp_job *job, const lp_expr *x, const lp_variable *variable,
                        lp_place place) {
  return lp_map_scalars(job, x, variable, limit_of_scalar, &place);
}
