#include "solving/integrate.h"

#include "solving/limit.h"
#include "solving/primitive.h"

static const lp_fraction *refuse(const lp_dependence *on, const lp_fraction *x) {
  bool is_rational = !lp_hiding_generator(on, lp_varying_numerator(on, x)) &&
                     !lp_hiding_generator(on, lp_varying_denominator(on, x));
  return lp_fail(on->field->job, LP_INVALID, "cannot integrate %s by %s: %s",
                 lp_describe_fraction(on->field, x), lp_variable_name(on),
                 is_rational ? "its denominator does not factor into linear and quadratic parts"
                             : "it is neither a rational function, nor a polynomial in sines, "
                               "cosines and exponentials of linear arguments");
}

static lp_primitive whole_primitive(const lp_dependence *on, const lp_fraction *x) {
  lp_primitive primitive = lp_primitive_of(on, x);
  if (primitive.rest)
    refuse(on, primitive.rest);
  return primitive;
}

static const lp_fraction *antiderivative(const lp_dependence *on, const lp_fraction *x,
                                         void *data) {
  (void)data;
  return lp_primitive_sum(whole_primitive(on, x));
}

const lp_expr *lp_antiderivative(lp_job *job, const lp_expr *x, const lp_variable *variable) {
  return lp_map_scalars(job, x, variable, antiderivative, NULL);
}

/* The value of a polynomial at an end, divided by |variable|^degree if that is infinite. */
static const lp_fraction *value_at(lp_centre end, const lp_fraction *polynomial, int64_t *degree) {
  *degree = 0;
  if (!end.infinity)
    return lp_substitute(end.on, polynomial, end.point);
  lp_laurent series = lp_leading_term(end, polynomial);
  *degree = -series.lowest;
  return lp_laurent_term(series, series.lowest);
}

static const lp_fraction *angle_at(lp_centre end, const lp_fraction *argument) {
  lp_field *field = end.on->field;
  int64_t degree = 0;
  const lp_fraction *value = value_at(end, argument, &degree);
  if (!degree)
    return lp_call_builtin(field, LP_ARCTAN, value);
  int sign = lp_sign_in(field, value);
  if (!sign)
    return lp_fail(field->job, LP_INVALID,
                   "the integral depends on the sign of %s, which is not known: use DeclareSign",
                   lp_describe_fraction(field, value));
  return lp_fraction_scale(field, lp_fraction_of(field, lp_pi(field->job)),
                           lp_coef_fraction(field->job, sign, 2));
}

/* From a finite point. No argument of a logarithm changes sign on the way, so the ratio of its two
 * values is positive. At infinity the logarithms of the variable must cancel. */
static const lp_fraction *change_of(lp_primitive primitive, lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  const lp_fraction *total = lp_fraction_sub(field, lp_fraction_limit(to, primitive.plain),
                                             lp_fraction_limit(from, primitive.plain));
  const lp_fraction *growth = NULL;
  for (const lp_transcendental *term = primitive.terms; term; term = term->next) {
    int64_t degree = 0;
    const lp_fraction *change = NULL;
    if (term->is_angle) {
      change = lp_fraction_sub(field, angle_at(to, term->argument), angle_at(from, term->argument));
    } else {
      const lp_fraction *first = value_at(from, term->argument, &degree);
      change = lp_fraction_log(
          field, lp_fraction_div(field, value_at(to, term->argument, &degree), first));
    }
    total = lp_fraction_add(field, total, lp_raw_product(field, term->factor, change));
    growth =
        lp_fraction_add(field, growth, lp_fraction_scale(field, term->factor, lp_small(degree)));
  }
  return growth ? lp_fail(field->job, LP_INVALID, "the integral diverges at infinity") : total;
}

static const lp_fraction *integral_from_point(const lp_fraction *x, lp_primitive primitive,
                                              lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  for (size_t i = 0; x && i < x->prime_count; i++) {
    const lp_fraction *prime = field->primes[i].value;
    if (x->exponents[i] < 0 && lp_prime_varies(from.on, i) && !lp_hiding_generator(from.on, prime))
      lp_check_no_zero(prime, from, to);
  }
  lp_check_signs_between(from, to);
  return lp_failed(field->job) ? NULL : change_of(primitive, from, to);
}

static const lp_fraction *definite_integral(const lp_dependence *on, const lp_fraction *x,
                                            void *data) {
  lp_field *field = on->field;
  const lp_place *ends = data;
  lp_centre from = lp_centre_of(on, ends[0]);
  lp_centre to = lp_centre_of(on, ends[1]);
  if (!lp_has_plain_denominator(on, x))
    return refuse(on, x);
  lp_primitive primitive = whole_primitive(on, x);
  if (!from.infinity)
    return integral_from_point(x, primitive, from, to);
  lp_centre middle = to.infinity ? (lp_centre){.on = on} : to;
  const lp_fraction *onward = to.infinity ? integral_from_point(x, primitive, middle, to) : NULL;
  return lp_fraction_sub(field, onward, integral_from_point(x, primitive, middle, from));
}

const lp_expr *lp_definite_integral(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                    lp_place from, lp_place to) {
  return lp_map_scalars(job, x, variable, definite_integral, (lp_place[]){from, to});
}
