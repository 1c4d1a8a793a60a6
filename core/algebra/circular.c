#include "algebra/circular.h"

#include "algebra/algebra.h"
#include "symbol/builtin.h"

/* The angles with known sines are the multiples of π/12. */
enum { STEPS_IN_PI = 12, STEPS_IN_A_QUARTER = 6 };

static const lp_expr *number(lp_job *job, int64_t value) {
  return lp_constant(job, lp_small(value));
}

static const lp_expr *square_root(lp_job *job, const lp_expr *x) {
  return lp_power(job, x, lp_coef_fraction(job, 1, 2));
}

/* Sin(steps π/12), up to a quarter turn. */
static const lp_expr *known_sine(lp_job *job, int64_t steps) {
  static const int64_t RADICANDS[] = {1, 2, 3, 6};
  static const int64_t FOURTHS[][4] = {{0, 0, 0, 0}, {0, -1, 0, 1}, {2, 0, 0, 0}, {0, 2, 0, 0},
                                       {0, 0, 2, 0}, {0, 1, 0, 1},  {4, 0, 0, 0}};
  const lp_expr *sum = lp_zero(job);
  for (size_t i = 0; i < 4; i++)
    if (FOURTHS[steps][i])
      sum = lp_add(job, sum,
                   lp_scale(job, square_root(job, number(job, RADICANDS[i])),
                            lp_coef_fraction(job, FOURTHS[steps][i], 4)));
  return sum;
}

/* Sin or Cos of q π, for q from 0 to 1/2. An angle that stays is at most π/4. */
static const lp_expr *of_rational_angle(lp_job *job, lp_coef q, bool is_cosine) {
  if (lp_coef_compare(q, lp_coef_fraction(job, 1, 4)) > 0)
    return of_rational_angle(job, lp_coef_sub(job, lp_coef_fraction(job, 1, 2), q), !is_cosine);
  lp_coef steps = lp_coef_times(job, q, STEPS_IN_PI);
  if (!lp_coef_is_small_integer(steps))
    return lp_plain_call(job, is_cosine ? LP_COS : LP_SIN, lp_scale(job, lp_pi(job), q));
  int64_t count = lp_coef_small_value(steps);
  return known_sine(job, is_cosine ? STEPS_IN_A_QUARTER - count : count);
}

/* 1 + square x^2 */
static const lp_expr *slope_base(lp_job *job, struct lp_inverse_slope slope, const lp_expr *x) {
  return lp_add(job, number(job, 1),
                lp_scale(job, lp_power(job, x, lp_small(2)), lp_small(slope.square)));
}

static const lp_expr *of_inverse_function(lp_job *job, const lp_head *inverse, bool is_cosine) {
  lp_builtin builtin = inverse->function->builtin;
  const lp_expr *x = inverse->arguments[0];
  const lp_expr *base = slope_base(job, lp_builtin_rows[builtin].slope, x);
  if (builtin != LP_ARCTAN)
    return is_cosine == (builtin == LP_ARCCOS) ? x : square_root(job, base);
  const lp_expr *cosine = lp_power(job, base, lp_coef_fraction(job, -1, 2));
  return is_cosine ? cosine : lp_mul(job, x, cosine);
}

static const lp_expr *of_reduced_angle(lp_job *job, const lp_expr *x, lp_coef q, bool is_cosine) {
  if (lp_failed(job) || !x->count)
    return of_rational_angle(job, q, is_cosine);
  if (!lp_coef_is_zero(q))
    x = lp_to_form(job, lp_add(job, x, lp_scale(job, lp_pi(job), q)), LP_SIMPLIFIED);
  const lp_head *head = x ? lp_sole_head(job, x) : NULL;
  return head && lp_is_inverse_function(head->function)
             ? of_inverse_function(job, head, is_cosine)
             : lp_plain_call(job, is_cosine ? LP_COS : LP_SIN, x);
}

/* The angle is written as ±(x + q π) plus quarter turns, with x leading with a plus. */
const lp_expr *lp_sine(lp_job *job, const lp_expr *x, unsigned quarters) {
  lp_coef q = lp_multiple_of_pi(job, x);
  if (!lp_coef_is_zero(q))
    x = lp_to_form(job, lp_sub(job, x, lp_scale(job, lp_pi(job), q)), LP_SIMPLIFIED);
  if (lp_leading_sign(job, x) < 0) {
    x = lp_scale(job, x, lp_small(-1));
    q = lp_coef_neg(job, q);
    quarters = 6 - quarters % 4; /* Sin(-y) is Sin(y + π) */
  }
  if (!lp_coef_is_zero(q)) {
    lp_coef turns = lp_coef_floor(job, lp_coef_div(job, q, lp_small(2)));
    q = lp_coef_sub(job, q, lp_coef_times(job, turns, 2));
    int64_t more = lp_coef_small_value(lp_coef_floor(job, lp_coef_times(job, q, 2)));
    q = lp_coef_sub(job, q, lp_coef_fraction(job, more, 2));
    quarters += (unsigned)more;
  }
  return lp_scale(job, of_reduced_angle(job, x, q, quarters % 2),
                  lp_small(quarters % 4 < 2 ? 1 : -1));
}

/* The recurrence of symbol/builtin.h. */
static const lp_expr *derivative_of_inverse(lp_job *job, lp_builtin builtin, const lp_expr *x,
                                            unsigned order) {
  struct lp_inverse_slope slope = lp_builtin_rows[builtin].slope;
  const lp_expr *q = slope_base(job, slope, x);
  const lp_expr *before = lp_zero(job);
  const lp_expr *last = number(job, slope.sign);
  for (int64_t n = 0; n + 1 < order && lp_tick(job); n++) {
    lp_slope_step step = lp_step_of_slope(slope, n);
    const lp_expr *first = lp_scale(job, lp_mul(job, x, last), lp_small(step.last));
    const lp_expr *second = lp_scale(job, lp_mul(job, q, before), lp_small(step.before));
    before = last;
    last = lp_to_form(job, lp_add(job, first, second), LP_SIMPLIFIED);
  }
  return lp_mul(job, last,
                lp_power(job, q, lp_coef_fraction(job, slope.is_root - 2 * (int64_t)order, 2)));
}

/* The multiple of π/12, up to a quarter turn either way, that has this sine or tangent. */
static bool find_known_angle(lp_job *job, const lp_expr *x, bool is_tangent, int64_t *steps) {
  if (x->count > 2 || (x->traits & ~(lp_traits)LP_HAS_POWER))
    return false;
  for (int64_t k = 0; k <= STEPS_IN_A_QUARTER; k++) {
    const lp_expr *side = is_tangent ? lp_mul(job, x, known_sine(job, STEPS_IN_A_QUARTER - k)) : x;
    for (int sign = -1; sign <= 1; sign += 2)
      if (lp_equal(job, side, lp_scale(job, known_sine(job, k), lp_small(sign)))) {
        *steps = sign * k;
        return true;
      }
  }
  return false;
}

const lp_expr *lp_inverse_function(lp_job *job, lp_builtin builtin, const lp_expr *x,
                                   unsigned order) {
  if (order)
    return derivative_of_inverse(job, builtin, x, order);
  int64_t steps = 0;
  if (find_known_angle(job, x, builtin == LP_ARCTAN, &steps)) {
    steps = builtin == LP_ARCCOS ? STEPS_IN_A_QUARTER - steps : steps;
    return lp_scale(job, lp_pi(job), lp_coef_fraction(job, steps, STEPS_IN_PI));
  }
  if (!lp_builtin_rows[builtin].parity || lp_leading_sign(job, x) > 0)
    return lp_plain_call(job, builtin, x);
  return lp_scale(job, lp_plain_call(job, builtin, lp_scale(job, x, lp_small(-1))), lp_small(-1));
}
