/* Questions that ball arithmetic answers. Each raises the precision until its ball is narrow
 * enough.
 */
#include <math.h>

#include "scalar/ball.h"
#include "scalar/complex.h"
#include "scalar/sign.h"
#include "scalar/value.h"

enum { FIRST_PRECISION = 96, PRECISION_OF_A_TEST = 1 << 13, PRECISION_OF_A_FLOAT = 1 << 17 };

/* Returns whether the ball has come clear of zero. */
static bool separate_from_zero(lp_point *point, acb_t value, const lp_expr *x) {
  for (point->precision = FIRST_PRECISION; point->precision <= PRECISION_OF_A_TEST;
       point->precision *= 4) {
    lp_ball_at(point, value, x);
    bool is_clear = acb_is_finite(value) && !acb_contains_zero(value);
    if (is_clear || point->is_outside || lp_failed(point->job))
      return is_clear;
  }
  return false;
}

int lp_sign_of_number(lp_job *job, const lp_expr *x) {
  lp_point point = {.job = job, .spread = 1};
  acb_t value;
  acb_init(value);
  bool is_real = separate_from_zero(&point, value, x) && acb_is_real(value) && !point.symbol;
  int sign = !is_real ? 0 : arb_is_positive(acb_realref(value)) ? 1 : -1;
  acb_clear(value);
  return sign;
}

/* Symbols get their declared signs as they are drawn, but formulas in them have to be tried. */
static bool obeys_declarations(lp_point point, acb_t value) {
  const lp_session *session = point.job->session;
  point.precision = FIRST_PRECISION;
  for (size_t i = 0; i < session->sign_count; i++) {
    lp_sign_fact fact = session->signs[i];
    if (fact.origin != LP_DECLARED || !fact.subject || !fact.sign)
      continue;
    lp_ball_at(&point, value, fact.subject);
    if (!(fact.sign > 0 ? arb_is_positive : arb_is_negative)(acb_realref(value)))
      return false;
  }
  return true;
}

/* Sqrt(x) Sqrt(y) - Sqrt(x y) is not zero where both are negative, so only points where everything
 * is real prove anything. If there seem to be none, every other point has to agree. */
bool lp_is_seen_nonzero(lp_job *job, const lp_expr *x) {
  enum { ENOUGH_POINTS = 3, MODEST_ATTEMPTS = 16, WIDE_ATTEMPTS = 96, ATTEMPTS = 400 };
  unsigned inside = 0;
  unsigned outside = 0;
  bool vanishes_inside = false;
  bool vanishes_outside = false;
  acb_t value;
  acb_init(value);
  for (unsigned attempt = 0;
       attempt < ATTEMPTS && inside < ENOUGH_POINTS && !vanishes_inside && lp_tick(job);
       attempt++) {
    lp_point point = {.job = job,
                      .seed = attempt,
                      .spread = attempt < MODEST_ATTEMPTS ? 2 : 2 + attempt % 24,
                      .doubts_defaults = attempt >= WIDE_ATTEMPTS ||
                                         (attempt >= MODEST_ATTEMPTS && !inside && attempt % 2),
                      .takes_real_roots = inside % 2};
    bool is_allowed = obeys_declarations(point, value);
    bool is_clear = separate_from_zero(&point, value, x);
    bool is_inside = is_allowed && !point.is_outside;
    *(is_inside ? &inside : &outside) += is_clear;
    *(is_inside ? &vanishes_inside : &vanishes_outside) |= !is_clear && acb_is_finite(value);
    if (!is_clear && !acb_is_finite(value) && is_inside)
      attempt += MODEST_ATTEMPTS; /* the highest precision is slow */
  }
  acb_clear(value);
  return !lp_failed(job) && !vanishes_inside && (inside || (outside && !vanishes_outside));
}

/* Whether the whole ball rounds to one double. */
static bool round_ball(double *nearest, const arb_t x, slong precision) {
  arf_t end;
  arf_init(end);
  arb_get_lbound_arf(end, x, precision);
  double lowest = arf_get_d(end, ARF_RND_NEAR);
  arb_get_ubound_arf(end, x, precision);
  *nearest = arf_get_d(end, ARF_RND_NEAR) + 0.0;
  arf_clear(end);
  return arb_is_finite(x) && lowest == *nearest;
}

static lp_float_pair nearest_floats(lp_point *point, const lp_expr *x) {
  lp_float_pair found = {0};
  bool is_found = false;
  acb_t value;
  acb_init(value);
  for (point->precision = FIRST_PRECISION;
       point->precision <= PRECISION_OF_A_FLOAT && !is_found && lp_poll(point->job);
       point->precision *= 2) {
    lp_ball_at(point, value, x);
    is_found = round_ball(&found.real, acb_realref(value), point->precision) &&
               round_ball(&found.imaginary, acb_imagref(value), point->precision);
    if (point->symbol)
      lp_fail(point->job, LP_INVALID, "this is no number, since it holds %s", point->symbol->name);
  }
  acb_clear(value);
  if (!is_found)
    lp_fail(point->job, LP_INVALID,
            "cannot find this number: it may lie at a pole or on a branch cut, or be too large");
  else if (isinf(found.real) || isinf(found.imaginary))
    lp_fail(point->job, LP_TOO_LARGE, "this number is too large for a float");
  return found;
}

lp_float_pair lp_to_number(lp_job *job, const lp_expr *x) {
  if (!lp_failed(job) && (x->free_count || !lp_are_concrete(x->traits)))
    lp_fail(job, LP_INVALID, "this is no number, since it holds tensors");
  lp_point point = {.job = job, .spread = 1};
  lp_float_pair found = nearest_floats(&point, x);
  if (point.has_odd_root)
    lp_refuse_odd_root(job);
  return found;
}

bool lp_is_number(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || (x->traits & LP_HAS_TENSOR))
    return false;
  lp_point point = {.job = job, .spread = 1, .precision = 2};
  acb_t value;
  acb_init(value);
  lp_ball_at(&point, value, x);
  acb_clear(value);
  return !point.symbol && !lp_failed(job);
}
