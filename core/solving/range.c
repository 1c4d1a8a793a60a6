/* The integrand may rest on signs, as Abs(Sin(t)) does once it has become Sin(t). They must hold
 * all through the range. So no factor of their subjects may change its sign inside, and it is then
 * enough to look at one point there. */
#include "solving/primitive.h"

static void refuse(lp_field *field, const lp_fraction *factor) {
  lp_fail(field->job, LP_INVALID,
          "the integrand rests on the sign of %s, which may change in the range of the integral: "
          "split the range, or use DeclareSign and then work the integrand out again",
          lp_describe_fraction(field, factor));
}

static bool is_linear(const lp_dependence *on, const lp_fraction *x) {
  return !lp_fraction_varies(on, lp_slope_on(on, x));
}

static bool is_not_negative(lp_field *field, const lp_fraction *x) {
  return !x || lp_sign_in(field, x) > 0;
}

static const lp_fraction *times_pi(lp_field *field, lp_coef multiple) {
  return lp_fraction_scale(field, lp_fraction_of(field, lp_pi(field->job)), multiple);
}

/* Whether the angle is between 0 and π, perhaps by the default. A rule must then keep it there. */
static bool is_small_angle(lp_field *field, const lp_fraction *angle) {
  const lp_fraction *room = lp_fraction_sub(field, times_pi(field, lp_small(1)), angle);
  if (!is_not_negative(field, angle))
    return false;
  if (is_not_negative(field, room))
    return true;
  const lp_expr *x = lp_fraction_expr(field, angle);
  if (!x || x->count > 1 || lp_is_numeric(field, angle) ||
      lp_sign_on(field->job, lp_call(field->job, LP_SIN, x), field->grounds) <= 0)
    return false;
  lp_field_relies_on(field, lp_fraction_expr(field, room), 1, LP_RELIED_ON);
  return true;
}

/* Between two zeros of the sine, which are 0 and π unless the middle shows that they are others. */
static bool share_an_arch(lp_field *field, const lp_fraction *first, const lp_fraction *last) {
  lp_job *job = field->job;
  const lp_expr *sum = lp_fraction_expr(field, lp_fraction_add(field, first, last));
  if (!sum)
    return false;
  lp_coef arch = lp_coef_floor(job, lp_coef_div(job, lp_multiple_of_pi(job, sum), lp_small(2)));
  const lp_fraction *start = times_pi(field, arch);
  return is_small_angle(field, lp_fraction_sub(field, first, start)) &&
         is_small_angle(field, lp_fraction_sub(field, last, start));
}

static bool is_acute(lp_field *field, const lp_fraction *angle) {
  int side = lp_sign_in(field, angle) < 0 ? -1 : 1;
  return is_small_angle(field, lp_fraction_scale(field, angle, lp_small(2 * side)));
}

static bool sine_keeps_sign(const lp_generator *sine, lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  if (to.infinity || !is_linear(from.on, sine->arguments[0]))
    return false;
  const lp_fraction *first = lp_substitute(from.on, sine->arguments[0], from.point);
  const lp_fraction *last = lp_substitute(from.on, sine->arguments[0], to.point);
  if (sine->kind == LP_GENERATOR_SIN)
    return share_an_arch(field, first, last);
  const lp_fraction *quarter = times_pi(field, lp_coef_fraction(field->job, 1, 2));
  return (is_acute(field, first) && is_acute(field, last)) ||
         share_an_arch(field, lp_fraction_add(field, first, quarter),
                       lp_fraction_add(field, last, quarter));
}

static bool line_keeps_sign(const lp_fraction *line, lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  const lp_fraction *last =
      to.infinity ? lp_fraction_scale(field, lp_slope_on(to.on, line), lp_small(to.infinity))
                  : lp_substitute(to.on, line, to.point);
  const lp_fraction *product =
      lp_fraction_mul(field, lp_substitute(from.on, line, from.point), last);
  int sign = product ? lp_sign_in(field, product) : 1;
  if (!sign)
    lp_field_relies_on(field, lp_fraction_expr(field, product), 1, LP_RELIED_ON);
  return sign >= 0;
}

/* A declaration is believed unless it is seen to fail. */
static bool keeps_sign(lp_part part, lp_sign_fact fact, lp_centre from, lp_centre to) {
  const lp_dependence *on = from.on;
  const lp_generator *generator = part.generator;
  if (generator && (generator->kind == LP_GENERATOR_SIN || generator->kind == LP_GENERATOR_COS))
    return sine_keeps_sign(generator, from, to);
  if (generator && (generator->is_positive || lp_is_unknown_function(generator)))
    return true;
  if (lp_hiding_generator(on, part.base))
    return fact.origin == LP_DECLARED;
  if (is_linear(on, part.base))
    return line_keeps_sign(part.base, from, to);
  bool ends_at_zero = !lp_substitute(on, part.base, from.point) ||
                      (!to.infinity && !lp_substitute(on, part.base, to.point));
  lp_finding found = ends_at_zero ? LP_MAY_HAVE_ZERO : lp_find_zero(part.base, from, to);
  return found == LP_HAS_NO_ZERO || (found != LP_HAS_ZERO && fact.origin == LP_DECLARED);
}

/* Returns whether the subject varies, and is more than the variable. */
static bool check_fact(lp_sign_fact fact, lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  const lp_fraction *subject = lp_fraction_of(field, fact.subject);
  if (!lp_fraction_varies(from.on, subject) ||
      lp_sole_generator(field, subject) == from.on->variable)
    return false;
  lp_parts parts = lp_all_parts(field, subject);
  for (size_t i = 0; i < parts.count && !lp_failed(field->job); i++) {
    lp_part part = parts.parts[i];
    if (part.exponent % 2 && lp_fraction_varies(from.on, part.base) &&
        !keeps_sign(part, fact, from, to))
      refuse(field, part.base);
  }
  return true;
}

void lp_check_signs_between(lp_centre from, lp_centre to) {
  lp_field *field = from.on->field;
  lp_job *job = field->job;
  uint64_t relied = job->relied;
  bool has_any = false;
  for (size_t i = 0, count = job->session->sign_count; i < count && lp_tick(job); i++) {
    lp_sign_fact fact = job->session->signs[i];
    if (fact.subject && fact.sign && (relied & lp_bit_of_fact(i)))
      has_any |= check_fact(fact, from, to);
  }
  if (!has_any)
    return;
  const lp_fraction *inside =
      to.infinity ? lp_fraction_add(field, from.point, lp_fraction_integer(field, to.infinity))
                  : lp_fraction_scale(field, lp_fraction_add(field, from.point, to.point),
                                      lp_coef_fraction(job, 1, 2));
  lp_centre_of(from.on, (lp_place){.point = lp_fraction_expr(field, inside)});
}
