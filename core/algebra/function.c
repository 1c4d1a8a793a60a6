/* Scalar functions. Their arguments are held contracted, canonical and interned, so two calls are
 * the same factor exactly if their arguments are equal. */
#include "algebra/algebra.h"
#include "term/order.h"
#include "term/store.h"
#include "term/weight.h"

static const lp_expr *call(lp_job *job, lp_builtin builtin, const lp_expr *argument) {
  if (!(argument = lp_intern(job, argument)))
    return NULL;
  const lp_head *head = lp_head_function(job, job->session->builtins[builtin], NULL, &argument, 1);
  return lp_factor_expr(job, (lp_factor){head, NULL});
}

/* y if the monomial is Log(y), or NULL. A density stays inside, since Exp has no weight. */
static const lp_expr *antilogarithm(const lp_job *job, const lp_expr *monomial) {
  const lp_head *head = lp_sole_head(job, monomial);
  bool is_logarithm = head && lp_head_calls(head, LP_LOG);
  return is_logarithm && !(head->traits & LP_HAS_LOG_OF_DENSITY) ? head->arguments[0] : NULL;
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
    if (under_log) {
      powers = lp_mul(job, powers, lp_power(job, under_log, coef));
      continue;
    }
    const lp_head *base = lp_head_function(job, job->session->builtins[LP_EXP], NULL, &monomial, 1);
    lp_term_append(job, &product, lp_head_power(job, base, false, coef), NULL);
  }
  return lp_mul(job, powers, lp_term_expr(job, &product, lp_small(1), LP_AS_WRITTEN));
}

static const lp_expr *logarithm(lp_job *job, const lp_expr *x, unsigned order) {
  lp_coef value;
  if (!x->count)
    return lp_fail(job, LP_INVALID, "the logarithm of zero is not defined");
  if (!order)
    return lp_as_coef(x, &value) && lp_coef_is(value, 1) ? lp_zero(job) : call(job, LP_LOG, x);
  return lp_scale(job, lp_power(job, x, lp_small(-(int64_t)order)),
                  lp_coef_times(job, lp_factorial(job, order - 1), order % 2 ? 1 : -1));
}

/* Sin(x + quarters pi/2), with the first term of the argument made positive. */
static const lp_expr *sine(lp_job *job, const lp_expr *x, unsigned quarters) {
  bool is_cosine = quarters % 2;
  int sign = quarters % 4 < 2 ? 1 : -1;
  if (!x->count)
    return lp_constant(job, lp_small(is_cosine ? sign : 0));
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  if (sorted && lp_coef_sign(lp_record_coef(sorted[0])) < 0) {
    x = lp_scale(job, x, lp_small(-1));
    sign = is_cosine ? sign : -sign;
  }
  return lp_scale(job, call(job, is_cosine ? LP_COS : LP_SIN, x), lp_small(sign));
}

/* A function of a density is no density. Log is allowed, for the sake of Log(-Detg()). */
static const lp_expr *checked_argument(lp_job *job, const lp_function *function, const lp_expr *x) {
  const char *name = function->symbol.name;
  if (x->free_count)
    return lp_fail(job, LP_INVALID,
                   "an argument of %s must be a scalar, but has the free indices %s", name,
                   lp_describe_indices(job, x->free, x->free_count));
  if (function->builtin != LP_LOG && lp_is_density(job, x))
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
    return sine(job, held[0], order + (function->builtin == LP_COS));
  default:
    return lp_factor_expr(job,
                          (lp_factor){lp_head_function(job, function, orders, held, count), NULL});
  }
}
