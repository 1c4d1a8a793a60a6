#include "scalar/divisor.h"

#include "scalar/ball.h"
#include "scalar/complex.h"
#include "scalar/fraction.h"
#include "scalar/typed.h"
#include "scalar/value.h"
#include "symbol/builtin.h"

void *lp_refuse_divisor(lp_job *job) {
  return lp_fail(
      job, LP_INVALID,
      "cannot decide whether a divisor is zero: it may be zero for one sign of a root, or "
      "by an identity that the engine does not know");
}

const lp_expr *lp_as_divisor(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  if (x->free_count || !(x->traits & (LP_HAS_POWER | LP_HAS_FUNCTION)))
    return x;
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  lp_verdict verdict = lp_test_zero(job, x);
  if (verdict == LP_UNDECIDED)
    return lp_refuse_divisor(job);
  return verdict == LP_IS_ZERO ? lp_zero(job) : x;
}

const lp_expr *lp_checked_div(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return lp_div(job, x, lp_as_divisor(job, y));
}

/* Of an irrational number, and otherwise 0. */
static int hidden_sign(lp_job *job, const lp_expr *x) {
  lp_coef value;
  bool is_plain = lp_failed(job) || (lp_as_coef(x, &value) && lp_coef_is_rational(value));
  return !is_plain && lp_is_number(job, x) ? lp_sign_of_number(job, x) : 0;
}

const lp_expr *lp_with_known_signs(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !job->session->sign_count || (x->traits & LP_HAS_TENSOR) ||
      !(x->traits & (LP_HAS_POWER | LP_HAS_FUNCTION)))
    return x;
  uint64_t before = job->relied;
  const lp_expr *normal = lp_normal_by_signs(job, x);
  if (job->status == LP_TOO_LARGE || job->status == LP_INVALID) {
    job->status = LP_OK; /* it has no normal form, and needs none */
    normal = x;
  }
  if (normal == x) {
    job->relied = before;
    return x;
  }
  return x->recipe ? lp_with_recipe(job, normal, LP_TYPED_SUM, &x, 1) : normal;
}

/* Sqrt(I) is (1 + I) / Sqrt(2), since its angle is known. */
static const lp_expr *with_known_angle(lp_job *job, const lp_expr *root) {
  if (lp_failed(job) || !(root->traits & LP_HAS_COMPLEX) || (root->traits & LP_HAS_FUNCTION) ||
      !lp_is_number(job, root))
    return root;
  const lp_expr *expanded = lp_expand_complex(job, root);
  return expanded && (expanded->traits & LP_HAS_FUNCTION) ? root : expanded;
}

const lp_expr *lp_checked_power(lp_job *job, const lp_expr *x, const lp_expr *exponent) {
  if (lp_failed(job))
    return NULL;
  lp_coef value = lp_small(0);
  bool is_coef = lp_as_coef(exponent, &value);
  if (is_coef && lp_coef_is_rational(value) && lp_coef_sign(value) <= 0)
    x = lp_as_divisor(job, x);
  if (!x || x->free_count || (is_coef && lp_coef_is_integer(value)))
    return lp_general_power(job, x, exponent);
  if (lp_has_phase(job, x))
    return lp_call(job, LP_EXP, lp_mul(job, exponent, lp_call(job, LP_LOG, x)));
  if (hidden_sign(job, x) >= 0)
    return lp_with_known_signs(job, with_known_angle(job, lp_general_power(job, x, exponent)));
  const lp_expr *phase = lp_general_power(job, lp_constant(job, lp_small(-1)), exponent);
  return lp_mul(job, phase, lp_general_power(job, lp_scale(job, x, lp_small(-1)), exponent));
}

static const lp_expr *logarithm(lp_job *job, const lp_expr *x) {
  if (!lp_is_value(x) && lp_cancels(job, lp_to_form(job, x, LP_SIMPLIFIED)))
    x = lp_zero(job);
  if (hidden_sign(job, x) >= 0)
    return lp_with_known_signs(job, lp_call(job, LP_LOG, x));
  const lp_expr *phase = lp_call(job, LP_LOG, lp_constant(job, lp_small(-1)));
  return lp_add(job, phase, lp_call(job, LP_LOG, lp_scale(job, x, lp_small(-1))));
}

/* Whether it is complex through a root or a logarithm of something negative. */
static bool hides_complex(lp_job *job, const lp_expr *x) {
  if (!(x->traits & (LP_HAS_POWER | LP_HAS_FUNCTION)) || lp_is_number(job, x))
    return false;
  uint64_t before = job->relied;
  const lp_expr *conjugate = lp_conjugate(job, x);
  job->relied = before;
  return !conjugate || lp_holds_complex(job, conjugate);
}

static const lp_expr *absolute_value(lp_job *job, const lp_expr *x) {
  if (lp_holds_complex(job, x) || hides_complex(job, x))
    return lp_with_known_signs(job, lp_modulus(job, x));
  const lp_head *head = lp_sole_head(job, x);
  int sign = head && lp_head_is(head, LP_DETERMINANT) ? head->tensor->connection->determinant_sign
                                                      : hidden_sign(job, x);
  return sign ? lp_scale(job, x, lp_small(sign))
              : lp_with_known_signs(job, lp_call(job, LP_ABS, x));
}

/* On a cut, where 1 + square x^2 is negative, the function is neither real nor odd for certain. */
static void check_branch(lp_job *job, const lp_function *inverse, const lp_expr *x) {
  if (!lp_is_number(job, x))
    return;
  struct lp_inverse_slope slope = lp_builtin_rows[inverse->builtin].slope;
  const lp_expr *square = lp_scale(job, lp_mul(job, x, x), lp_small(slope.square));
  const lp_expr *base =
      lp_to_form(job, lp_add(job, square, lp_constant(job, lp_small(1))), LP_SIMPLIFIED);
  if (base && ((!slope.is_root && !base->count) || lp_sign_of_number(job, base) < 0))
    lp_fail(job, LP_INVALID,
            slope.is_root ? "%s of a real number needs one from -1 to 1"
                          : "%s of an imaginary number needs one between -I and I",
            inverse->symbol.name);
}

const lp_expr *lp_checked_call(lp_job *job, const lp_function *function, const int32_t *orders,
                               const lp_expr *const *arguments, unsigned count) {
  if (lp_failed(job) || count != 1 || arguments[0]->free_count)
    return lp_function_expr(job, function, orders, arguments, count);
  const lp_expr *x = arguments[0];
  bool is_derivative = orders && orders[0];
  if (function->builtin == LP_LOG && is_derivative)
    x = lp_as_divisor(job, x);
  else if (function->builtin == LP_LOG)
    return logarithm(job, x);
  else if (function->builtin == LP_ABS && !is_derivative)
    return absolute_value(job, x);
  else if (lp_is_inverse_function(function))
    check_branch(job, function, x);
  return lp_function_expr(job, function, orders, &x, 1);
}
