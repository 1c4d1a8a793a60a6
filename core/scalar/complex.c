#include "scalar/complex.h"

#include "algebra/shorthands.h"
#include "algebra/sink.h"
#include "calculus/calculus.h"
#include "calculus/rewrite.h"
#include "number/polynomial.h"
#include "scalar/sign.h"
#include "scalar/value.h"

void *lp_refuse_odd_root(lp_job *job) {
  return lp_fail(job, LP_INVALID,
                 "an odd root of a negative number may mean the real root or the principal one: "
                 "write the one that you mean with a positive radicand");
}

static lp_coef conjugate_polynomial(lp_job *job, lp_coef x) {
  lp_polynomial polynomial = lp_coef_polynomial(job, x);
  const uint32_t *exponent = polynomial.exponents;
  lp_coef sum = lp_small(0);
  for (size_t t = 0; t < polynomial.term_count && lp_tick(job); t++) {
    lp_coef term = polynomial.multipliers[t];
    for (size_t i = 0; i < polynomial.constant_count; i++) {
      const lp_symbol *constant = job->session->symbols[polynomial.constants[i]];
      constant = constant->conjugate ? constant->conjugate : constant;
      term = lp_coef_mul(job, term,
                         lp_coef_pow(job, lp_coef_constant(job, constant->id), *exponent++));
    }
    sum = lp_coef_add(job, sum, term);
  }
  return sum;
}

static lp_coef conjugate_coef(lp_job *job, lp_coef x) {
  if (!lp_coef_holds_complex(job, x))
    return x;
  lp_coef above = conjugate_polynomial(job, lp_coef_numerator(job, x));
  return lp_coef_div(job, above, conjugate_polynomial(job, lp_coef_denominator(job, x)));
}

static void emit_with_conjugate_coef(lp_sink *sink, const lp_record *record, const void *unused) {
  (void)unused;
  lp_emit_record(sink, record, conjugate_coef(sink->job, lp_record_coef(record)));
}

/* A power or a logarithm is real only while its argument is positive. */
static void rely_on_argument(lp_job *job, const lp_expr *x) {
  if (!lp_failed(job) && !lp_holds_complex(job, x) && !lp_is_number(job, x))
    lp_rely_on(job, x, 1, LP_RELIED_ON);
}

/* The conjugate of (-1)^e is (-1)^(-e). */
static const lp_expr *conjugate_power(lp_job *job, const lp_head *head) {
  lp_coef exponent = conjugate_coef(job, head->exponent);
  if (lp_head_is_exponential(head))
    return lp_call(job, LP_EXP,
                   lp_scale(job, lp_conjugate(job, head->base->arguments[0]), exponent));
  const lp_expr *base = lp_radicand(job, head);
  lp_coef number;
  if (!base || !lp_as_coef(base, &number) || !lp_coef_is_rational(number) ||
      lp_coef_sign(number) > 0) {
    if (!lp_coef_is_integer(exponent))
      rely_on_argument(job, base);
    return lp_power(job, lp_conjugate(job, base), exponent);
  }
  if (lp_coef_is_rational(exponent) &&
      !lp_coef_is_integer(lp_coef_div(job, lp_coef_denominator(job, exponent), lp_small(2))))
    return lp_refuse_odd_root(job);
  const lp_expr *phase = lp_power(job, lp_constant(job, lp_small(-1)), lp_coef_neg(job, exponent));
  return lp_mul(job, phase, lp_power(job, lp_scale(job, base, lp_small(-1)), exponent));
}

static const lp_expr *conjugate_call(lp_job *job, const lp_head *head) {
  const lp_expr *arguments[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = lp_conjugate(job, head->arguments[i]);
  if (lp_head_calls(head, LP_LOG))
    rely_on_argument(job, head->arguments[0]);
  const lp_function *partner = (const lp_function *)head->function->symbol.conjugate;
  return lp_function_expr(job, partner ? partner : head->function, head->numbers, arguments,
                          head->argument_count);
}

static const lp_expr *conjugate_factor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_POWER)
    return conjugate_power(job, head);
  if (head->kind == LP_HEAD_FUNCTION)
    return conjugate_call(job, head);
  if (head->kind != LP_HEAD_TENSOR)
    return lp_rewrite_inside(job, self, factor);
  const lp_tensor *partner = (const lp_tensor *)head->tensor->symbol.conjugate;
  factor.head = partner ? lp_head_tensor(job, partner, head->numbers) : head;
  return lp_factor_expr(job, factor);
}

const lp_expr *lp_conjugate(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  if (job->session->has_complex_constants) {
    lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
    lp_for_terms(sink, x, emit_with_conjugate_coef, NULL);
    x = lp_sink_close(job, sink);
  }
  lp_rewriter rewriter = {.traits = LP_HAS_COMPLEX | LP_HAS_POWER | LP_HAS_FUNCTION,
                          .replace = conjugate_factor};
  return lp_keep(job, mark, lp_rewrite(job, &rewriter, x));
}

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

static const lp_expr *expand_factor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  (void)self;
  const lp_head *head = factor.head;
  if (lp_head_is_exponential(head))
    return expand_exponential(job, lp_scale(job, head->base->arguments[0], head->exponent));
  if (lp_head_is_sine_or_cosine(head))
    return expand_sine(job, head);
  if (head->kind != LP_HEAD_POWER || !lp_coef_is_small_integer(head->exponent))
    return lp_factor_expr(job, factor);
  const lp_expr *base = lp_expand_complex(job, lp_radicand(job, head));
  int sign = lp_coef_sign(head->exponent);
  return lp_power(job, sign < 0 ? expand_inverse(job, base) : base,
                  lp_coef_times(job, head->exponent, sign));
}

const lp_expr *lp_expand_complex(lp_job *job, const lp_expr *x) {
  return lp_rewrite(job, &(lp_rewriter){.traits = LP_HAS_COMPLEX, .replace = expand_factor}, x);
}

const lp_expr *lp_real_part(lp_job *job, const lp_expr *x) {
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
