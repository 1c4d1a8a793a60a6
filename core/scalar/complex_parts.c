/* Real and imaginary parts. */
#include "algebra/shorthands.h"
#include "calculus/rewrite.h"
#include "scalar/complex.h"
#include "scalar/sign.h"
#include "scalar/value.h"

static const lp_expr *times_i(lp_job *job, const lp_expr *x) {
  return lp_mul(job, lp_imaginary_unit(job), x);
}

/* Exp(a + I b) = Exp(a) (Cos(b) + I Sin(b)) */
static const lp_expr *expand_exponential(lp_job *job, const lp_expr *argument) {
  const lp_expr *b = NULL;
  const lp_expr *a = lp_split_by_i(job, lp_expand_complex(job, argument), &b);
  const lp_expr *sine = times_i(job, lp_call(job, LP_SIN, b));
  const lp_expr *phase = lp_add(job, lp_call(job, LP_COS, b), sine);
  return lp_mul(job, lp_call(job, LP_EXP, a), phase);
}

/* f(a + I b) = f(a) Cosh(b) + I f'(a) Sinh(b), for a sine or a cosine. */
static const lp_expr *expand_sine(lp_job *job, const lp_head *head) {
  const lp_expr *b = NULL;
  const lp_expr *a = lp_split_by_i(job, lp_expand_complex(job, head->arguments[0]), &b);
  const lp_expr *value = lp_function_expr(job, head->function, NULL, &a, 1);
  const lp_expr *slope = lp_function_expr(job, head->function, &(int32_t){1}, &a, 1);
  value = lp_mul(job, value, lp_cosh(job, b));
  return lp_add(job, value, times_i(job, lp_mul(job, slope, lp_sinh(job, b))));
}

/* 1 / (a + I b) = (a - I b) / (a^2 + b^2) */
static const lp_expr *expand_inverse(lp_job *job, const lp_expr *x) {
  const lp_expr *b = NULL;
  const lp_expr *a = lp_split_by_i(job, x, &b);
  if (!a || !b->count)
    return lp_power(job, x, lp_small(-1));
  const lp_expr *mirrored = lp_sub(job, a, times_i(job, b));
  return lp_div(job, mirrored, lp_mul(job, x, mirrored));
}

typedef struct polar {
  const lp_expr *square, *angle; /* of the modulus; NULL unless both parts of the number are real */
} polar;

/* The angle of a + I b is ArcTan(b / a) for a positive a, and 2 ArcTan(b / (modulus + a)) off the
 * negative axis. */
static polar polar_form(lp_job *job, const lp_expr *x) {
  const lp_expr *b = NULL;
  const lp_expr *a = lp_split_by_i(job, lp_expand_complex(job, x), &b);
  if (!a || lp_holds_complex(job, a) || lp_holds_complex(job, b) || !lp_are_concrete(x->traits))
    return (polar){0};
  int side = lp_sign_on(job, a, LP_ON_USED_DEFAULTS);
  const lp_expr *square = lp_normal_scalar(job, lp_add(job, lp_mul(job, a, a), lp_mul(job, b, b)));
  if (lp_cancels(job, lp_to_form(job, b, LP_SIMPLIFIED)))
    return side ? (polar){square, lp_scale(job, lp_pi(job), lp_small(side < 0))} : (polar){0};
  int height = side < 0 ? lp_sign_on(job, b, LP_ON_USED_DEFAULTS) : 0;
  bool is_halved = side <= 0 && !height;
  const lp_expr *below =
      is_halved ? lp_add(job, lp_power(job, square, lp_coef_fraction(job, 1, 2)), a) : a;
  const lp_expr *angle = lp_call(job, LP_ARCTAN, lp_normal_scalar(job, lp_div(job, b, below)));
  return (polar){square, lp_add(job, lp_scale(job, angle, lp_small(1 + is_halved)),
                                lp_scale(job, lp_pi(job), lp_small(height)))};
}

static const lp_expr *expand_logarithm(lp_job *job, lp_factor factor) {
  polar z = polar_form(job, factor.head->arguments[0]);
  if (!z.angle)
    return lp_factor_expr(job, factor);
  const lp_expr *size = lp_scale(job, lp_call(job, LP_LOG, z.square), lp_coef_fraction(job, 1, 2));
  return lp_add(job, size, times_i(job, z.angle));
}

static const lp_expr *expand_root(lp_job *job, lp_factor factor) {
  const lp_head *head = factor.head;
  const lp_expr *base = lp_radicand(job, head);
  bool stays = !base || lp_is_imaginary_unit(head) ||
               (lp_is_odd_root(job, head->exponent) && !lp_holds_complex(job, base));
  polar z = stays ? (polar){0} : polar_form(job, base);
  if (!z.angle)
    return lp_factor_expr(job, factor);
  const lp_expr *size = lp_power(job, z.square, lp_coef_div(job, head->exponent, lp_small(2)));
  return lp_mul(job, size,
                expand_exponential(job, times_i(job, lp_scale(job, z.angle, head->exponent))));
}

static const lp_expr *expand_factor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  (void)self;
  const lp_head *head = factor.head;
  if (lp_head_is_exponential(head))
    return expand_exponential(job, lp_scale(job, head->base->arguments[0], head->exponent));
  if (lp_head_is_sine_or_cosine(head))
    return expand_sine(job, head);
  if (lp_head_calls(head, LP_LOG))
    return expand_logarithm(job, factor);
  if (head->kind != LP_HEAD_POWER)
    return lp_factor_expr(job, factor);
  if (!lp_coef_is_small_integer(head->exponent))
    return expand_root(job, factor);
  const lp_expr *base = lp_expand_complex(job, lp_radicand(job, head));
  int sign = lp_coef_sign(head->exponent);
  return lp_power(job, sign < 0 ? expand_inverse(job, base) : base,
                  lp_coef_times(job, head->exponent, sign));
}

const lp_expr *lp_expand_complex(lp_job *job, const lp_expr *x) {
  return lp_rewrite(job, &(lp_rewriter){.traits = LP_HAS_COMPLEX, .replace = expand_factor}, x);
}

const lp_expr *lp_real_part(lp_job *job, const lp_expr *x) {
  lp_rely_on_reality(job, x);
  x = lp_expand_complex(job, x);
  return lp_scale(job, lp_add(job, x, lp_conjugate(job, x)), lp_coef_fraction(job, 1, 2));
}

const lp_expr *lp_imaginary_part(lp_job *job, const lp_expr *x) {
  return lp_real_part(job, lp_scale(job, times_i(job, x), lp_small(-1)));
}

const lp_expr *lp_modulus(lp_job *job, const lp_expr *x) {
  const lp_expr *square = lp_real_part(job, lp_mul(job, x, lp_conjugate(job, x)));
  return lp_power(job, lp_normal_scalar(job, square), lp_coef_fraction(job, 1, 2));
}
