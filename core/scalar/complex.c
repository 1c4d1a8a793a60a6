#include "scalar/complex.h"

#include "algebra/sink.h"
#include "calculus/calculus.h"
#include "calculus/rewrite.h"
#include "number/polynomial.h"
#include "scalar/sign.h"
#include "scalar/value.h"

bool lp_is_odd_root(lp_job *job, lp_coef exponent) {
  return lp_coef_is_rational(exponent) &&
         !lp_coef_is_integer(lp_coef_div(job, lp_coef_denominator(job, exponent), lp_small(2)));
}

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

static const lp_expr *conjugate(lp_job *job, const lp_expr *x, uint64_t given);

/* The argument of a root or a logarithm is otherwise taken to be positive, unless that goes against
 * the default or another such argument. `given` has the signs that the whole rested on at first. */
static bool is_negative_radicand(lp_job *job, const lp_expr *x, uint64_t given) {
  if (lp_failed(job) || lp_holds_complex(job, x))
    return false;
  int sign = lp_sign_on(job, x, LP_ON_DECLARATIONS);
  if (sign)
    return sign < 0;
  if (given && lp_sign_given(job, x, given) < 0)
    return true;
  bool is_doubtful = lp_glance_at_sign(job, x, LP_ON_ANY_DEFAULT) < 0 ||
                     (job->relied != given && lp_sign_given(job, x, job->relied) < 0);
  if (is_doubtful && !lp_failed(job))
    lp_fail(
        job, LP_INVALID,
        "cannot tell whether a root or a logarithm of %s is real: give the sign with DeclareSign",
        lp_describe_formula(job, x));
  lp_rely_on(job, x, 1, LP_RELIED_ON);
  return false;
}

/* The conjugate of (-1)^e is (-1)^(-e). */
static const lp_expr *conjugate_power(lp_job *job, const lp_head *head, uint64_t given) {
  lp_coef exponent = conjugate_coef(job, head->exponent);
  if (lp_head_is_exponential(head))
    return lp_call(job, LP_EXP,
                   lp_scale(job, conjugate(job, head->base->arguments[0], given), exponent));
  const lp_expr *base = lp_radicand(job, head);
  if (lp_coef_is_integer(exponent) || !is_negative_radicand(job, base, given))
    return lp_power(job, conjugate(job, base, given), exponent);
  if (lp_is_odd_root(job, exponent))
    return lp_refuse_odd_root(job);
  const lp_expr *phase = lp_power(job, lp_constant(job, lp_small(-1)), lp_coef_neg(job, exponent));
  return lp_mul(job, phase, lp_power(job, lp_scale(job, base, lp_small(-1)), exponent));
}

/* ArcSin(x) and ArcCos(x) are real where Sqrt(1 - x^2) is. */
static void check_sine(lp_job *job, const lp_head *head, uint64_t given) {
  const lp_expr *x = head->arguments[0];
  const lp_expr *radicand = lp_sub(job, lp_constant(job, lp_small(1)), lp_mul(job, x, x));
  if (is_negative_radicand(job, lp_to_form(job, radicand, LP_SIMPLIFIED), given))
    lp_fail(job, LP_INVALID, "%s of a real number needs one from -1 to 1",
            head->function->symbol.name);
}

static const lp_expr *conjugate_call(lp_job *job, const lp_head *head, uint64_t given) {
  if (lp_head_calls(head, LP_ARCSIN) || lp_head_calls(head, LP_ARCCOS))
    check_sine(job, head, given);
  if (lp_head_calls(head, LP_LOG) && is_negative_radicand(job, head->arguments[0], given)) {
    const lp_expr *size = lp_call(job, LP_LOG, lp_scale(job, head->arguments[0], lp_small(-1)));
    return lp_sub(job, size, lp_call(job, LP_LOG, lp_constant(job, lp_small(-1))));
  }
  const lp_expr *arguments[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = conjugate(job, head->arguments[i], given);
  const lp_function *partner = (const lp_function *)head->function->symbol.conjugate;
  return lp_function_expr(job, partner ? partner : head->function, head->numbers, arguments,
                          head->argument_count);
}

static const lp_expr *conjugate_factor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  const uint64_t *given = self->data;
  if (head->kind == LP_HEAD_POWER)
    return conjugate_power(job, head, *given);
  if (head->kind == LP_HEAD_FUNCTION)
    return conjugate_call(job, head, *given);
  if (head->kind != LP_HEAD_TENSOR)
    return lp_rewrite_inside(job, self, factor);
  const lp_tensor *partner = (const lp_tensor *)head->tensor->symbol.conjugate;
  factor.head = partner ? lp_head_tensor(job, partner, head->numbers) : head;
  return lp_factor_expr(job, factor);
}

static const lp_expr *conjugate(lp_job *job, const lp_expr *x, uint64_t given) {
  if (lp_failed(job))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  if (job->session->has_complex_constants) {
    lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
    lp_for_terms(sink, x, emit_with_conjugate_coef, NULL);
    x = lp_sink_close(job, sink);
  }
  lp_rewriter rewriter = {.traits = LP_HAS_COMPLEX | LP_HAS_POWER | LP_HAS_FUNCTION,
                          .replace = conjugate_factor,
                          .data = &given};
  return lp_keep(job, mark, lp_rewrite(job, &rewriter, x));
}

const lp_expr *lp_conjugate(lp_job *job, const lp_expr *x) {
  const lp_expr *result = conjugate(job, x, job->relied);
  lp_rely_on_reality(job, x);
  return lp_failed(job) ? NULL : result;
}
