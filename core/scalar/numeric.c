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
    if (is_clear || lp_failed(point->job) ||
        (point->is_outside && point->precision > FIRST_PRECISION))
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

typedef struct evidence {
  unsigned nonzero, vanishing, hopeless;
} evidence;

/* The sine of a huge number holds zero at any precision, but says nothing. */
static void note_ball(evidence *self, const acb_t value, bool is_clear) {
  if (is_clear)
    self->nonzero++;
  else if (acb_is_finite(value) &&
           mag_cmp_2exp_si(arb_radref(acb_realref(value)), -FIRST_PRECISION) < 0)
    self->vanishing++;
  else
    self->hopeless++;
}

/* Sqrt(x) Sqrt(y) - Sqrt(x y) is not zero where both are negative, so only points where everything
 * is real prove anything. If there seem to be none, every other point has to agree. */
bool lp_is_seen_nonzero(lp_job *job, const lp_expr *x) {
  enum { ENOUGH_POINTS = 3, MOST_HOPELESS = 8, MODEST_ATTEMPTS = 64, ATTEMPTS = 400 };
  evidence inside = {0};
  evidence outside = {0};
  acb_t value;
  acb_init(value);
  for (unsigned attempt = 0;
       attempt < (inside.nonzero ? MODEST_ATTEMPTS : ATTEMPTS) && lp_tick(job); attempt++) {
    bool is_modest = attempt < MODEST_ATTEMPTS;
    lp_point point = {.job = job,
                      .seed = attempt,
                      .spread = is_modest ? 2 : 2 + attempt / 2 % 24,
                      .doubts_defaults = !is_modest && attempt % 2,
                      .takes_real_roots = inside.nonzero % 2};
    bool is_allowed = obeys_declarations(point, value);
    if (!is_allowed && (inside.nonzero || outside.nonzero >= ENOUGH_POINTS || !is_modest))
      continue;
    bool is_clear = separate_from_zero(&point, value, x);
    note_ball(is_allowed && !point.is_outside ? &inside : &outside, value, is_clear);
    if (inside.nonzero == ENOUGH_POINTS || inside.vanishing || inside.hopeless == MOST_HOPELESS)
      break;
  }
  acb_clear(value);
  bool has_no_inside = !inside.hopeless && outside.nonzero && !outside.vanishing;
  return !lp_failed(job) && !inside.vanishing && (inside.nonzero || has_no_inside);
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
