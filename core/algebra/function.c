/* Scalar functions. Their arguments are held contracted, canonical and interned, so two calls are
 * the same factor exactly if their arguments are equal. */
#include "algebra/algebra.h"
#include "algebra/circular.h"
#include "term/order.h"
#include "term/store.h"
#include "term/weight.h"

const lp_expr *lp_plain_call(lp_job *job, lp_builtin builtin, const lp_expr *x) {
  if (!(x = lp_intern(job, x)))
    return NULL;
  const lp_head *head = lp_head_function(job, job->session->builtins[builtin], NULL, &x, 1);
  return lp_factor_expr(job, (lp_factor){head, NULL});
}

int lp_leading_sign(lp_job *job, const lp_expr *x) {
  const lp_record *const *sorted = !lp_failed(job) && x->count ? lp_sorted_terms(job, x) : NULL;
  return sorted ? lp_coef_sign(lp_record_coef(sorted[0])) : 0;
}

/* y if the monomial is Log(y), or NULL. A density stays inside, since Exp has no weight. */
static const lp_expr *antilogarithm(const lp_job *job, const lp_expr *monomial) {
  const lp_head *head = lp_sole_head(job, monomial);
  bool is_logarithm = head && lp_head_calls(head, LP_LOG);
  return is_logarithm && !(head->traits & LP_HAS_LOG_OF_DENSITY) ? head->arguments[0] : NULL;
}

/* Takes a multiple of π/12 out of the angle of Exp(I angle), and returns its exponential. */
static const lp_expr *take_known_phase(lp_job *job, lp_coef *angle) {
  lp_coef q = lp_multiple_of_pi(job, lp_constant(job, *angle));
  if (!lp_coef_is_integer(lp_coef_times(job, q, 12)))
    q = lp_small(0);
  lp_coef part = lp_coef_mul(job, q, lp_coef_constant(job, LP_PI_ID));
  *angle = lp_coef_sub(job, *angle, part);
  const lp_expr *known = lp_constant(job, part);
  const lp_expr *sine = lp_mul(job, lp_imaginary_unit(job), lp_sine(job, known, 0));
  return lp_add(job, lp_sine(job, known, 1), sine);
}

static const lp_expr *exponential(lp_job *job, const lp_expr *x) {
  const lp_expr *powers = lp_constant(job, lp_small(1));
  lp_term product;
  lp_term_init(&product, 0);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_coef coef = lp_record_coef(at.record);
    const lp_expr *monomial = lp_intern(
        job, lp_scale(job, lp_expr_of_record(job, x, at.record), lp_coef_pow(job, coef, -1)));
    if (!monomial)
      return NULL;
    const lp_expr *under_log = antilogarithm(job, monomial);
    if (under_log && (lp_coef_is_integer(coef) || !lp_has_phase(job, under_log))) {
      powers = lp_mul(job, powers, lp_power(job, under_log, coef));
      continue;
    }
    const lp_head *sole = lp_sole_head(job, monomial);
    if (sole && lp_is_imaginary_unit(sole))
      powers = lp_mul(job, powers, take_known_phase(job, &coef));
    const lp_head *base = lp_head_function(job, job->session->builtins[LP_EXP], NULL, &monomial, 1);
    lp_term_append(job, &product, lp_head_power(job, base, false, coef), NULL);
  }
  return lp_mul(job, powers, lp_term_expr(job, &product, lp_small(1), LP_AS_WRITTEN));
}

static const lp_expr *half_turn(lp_job *job) {
  return lp_mul(job, lp_imaginary_unit(job), lp_pi(job));
}

static const lp_expr *logarithm(lp_job *job, const lp_expr *x, unsigned order) {
  lp_coef value;
  if (!x->count)
    return lp_fail(job, LP_INVALID, "the logarithm of zero is not defined");
  if (order)
    return lp_scale(job, lp_power(job, x, lp_small(-(int64_t)order)),
                    lp_coef_times(job, lp_factorial(job, order - 1), order % 2 ? 1 : -1));
  const lp_expr *imaginary = NULL;
  const lp_expr *real = lp_split_by_i(job, x, &imaginary);
  if (real && !real->count && lp_as_coef(imaginary, &value) && lp_coef_is_rational(value)) {
    int sign = lp_coef_sign(value);
    const lp_expr *phase = lp_scale(job, half_turn(job), lp_coef_fraction(job, sign, 2));
    return lp_add(job, phase, lp_call(job, LP_LOG, lp_scale(job, imaginary, lp_small(sign))));
  }
  if (!lp_as_coef(x, &value) || !lp_coef_is_rational(value))
    return lp_plain_call(job, LP_LOG, x);
  if (lp_coef_sign(value) > 0)
    return lp_coef_is(value, 1) ? lp_zero(job) : lp_plain_call(job, LP_LOG, x);
  return lp_add(job, half_turn(job), lp_call(job, LP_LOG, lp_scale(job, x, lp_small(-1))));
}

/* Its derivatives are those away from zero. */
static const lp_expr *absolute_value(lp_job *job, const lp_expr *x, unsigned order) {
  lp_coef value;
  if (order && lp_holds_complex(job, x))
    return lp_fail(job, LP_INVALID, "Abs has no derivative in a complex argument");
  if (order && !x->count)
    return lp_fail(job, LP_INVALID, "Abs has no derivative at zero");
  if (order)
    return order > 1 ? lp_zero(job) : lp_div(job, absolute_value(job, x, 0), x);
  if (lp_is_density(job, x))
    return lp_power(job, lp_power(job, x, lp_small(2)), lp_coef_fraction(job, 1, 2));
  const lp_record *const *sorted = x->count ? lp_sorted_terms(job, x) : NULL;
  if (sorted && lp_coef_sign(lp_record_coef(sorted[x->count - 1])) < 0) /* |r - 1|, not |1 - r| */
    x = lp_scale(job, x, lp_small(-1));
  return x && lp_as_coef(x, &value) && lp_coef_is_rational(value) ? x
                                                                  : lp_plain_call(job, LP_ABS, x);
}

/* A function of a density is no density. Log is allowed, for the sake of Log(-Detg()), and so is
 * Abs, which becomes the root of a square. */
static const lp_expr *checked_argument(lp_job *job, const lp_function *function, const lp_expr *x) {
  const char *name = function->symbol.name;
  if (x->free_count)
    return lp_fail(job, LP_INVALID,
                   "an argument of %s must be a scalar, but has the free indices %s", name,
                   lp_describe_indices(job, x->free, x->free_count));
  if (function->builtin != LP_LOG && function->builtin != LP_ABS && lp_is_density(job, x))
    return lp_fail(job, LP_INVALID, "an argument of %s must be a scalar, but is a density", name);
  return lp_to_form(job, x, LP_SIMPLIFIED);
}

const lp_expr *lp_function_expr(lp_job *job, const lp_function *function, const int32_t *orders,
                                const lp_expr *const *arguments, unsigned count) {
  if (!lp_within_limit(job, count, LP_MAX_ARGUMENTS, "arguments of a function"))
    return NULL;
  if (!count || (function->builtin && count > 1))
    return lp_fail(job, LP_INVALID, "%s takes %s argument, not %u", function->symbol.name,
                   function->builtin ? "one" : "at least one", count);
  if (function->argument_count && count != function->argument_count)
    return lp_fail(job, LP_INVALID, "%s has %u ArgumentNames, but is given %u argument%s",
                   function->symbol.name, function->argument_count, count, count > 1 ? "s" : "");
  const lp_expr *held[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < count; i++) {
    if (orders && orders[i] < 0)
      return lp_fail(job, LP_INVALID, "the order of a derivative cannot be %d", orders[i]);
    held[i] = checked_argument(job, function, arguments[i]);
    if (!function->builtin)
      held[i] = lp_intern(job, held[i]);
    if (!lp_within_limit(job, orders ? (size_t)orders[i] : 0, LP_MAX_DEGREE,
                         "in the order of a derivative"))
      return NULL;
  }
  unsigned order = orders ? (unsigned)orders[0] : 0;
  switch (function->builtin) {
  case LP_EXP:
    return exponential(job, held[0]);
  case LP_LOG:
    return logarithm(job, held[0], order);
  case LP_SIN:
  case LP_COS:
    return lp_sine(job, held[0], order + (function->builtin == LP_COS));
  case LP_ABS:
    return absolute_value(job, held[0], order);
  case LP_ARCSIN:
  case LP_ARCCOS:
  case LP_ARCTAN:
    return lp_inverse_function(job, function->builtin, held[0], order);
  default:
    return lp_factor_expr(job,
                          (lp_factor){lp_head_function(job, function, orders, held, count), NULL});
  }
}

const lp_expr *lp_call(lp_job *job, lp_builtin builtin, const lp_expr *x) {
  return lp_function_expr(job, job->session->builtins[builtin], NULL, &x, 1);
}
