#include "algebra/shorthands.h"

#include "algebra/algebra.h"

static const lp_expr *call(lp_job *job, lp_builtin builtin, const lp_expr *x) {
  return lp_function_expr(job, job->session->builtins[builtin], NULL, &x, 1);
}

const lp_expr *lp_tan(lp_job *job, const lp_expr *x) {
  const lp_expr *sine = call(job, LP_SIN, x);
  return lp_div(job, sine, call(job, LP_COS, x));
}

const lp_expr *lp_cot(lp_job *job, const lp_expr *x) {
  const lp_expr *cosine = call(job, LP_COS, x);
  return lp_div(job, cosine, call(job, LP_SIN, x));
}

static const lp_expr *half_exponential(lp_job *job, const lp_expr *x, int sign) {
  const lp_expr *exponential = call(job, LP_EXP, lp_scale(job, x, lp_small(sign)));
  return lp_scale(job, exponential, lp_coef_fraction(job, 1, 2));
}

const lp_expr *lp_sinh(lp_job *job, const lp_expr *x) {
  const lp_expr *growing = half_exponential(job, x, 1);
  return lp_sub(job, growing, half_exponential(job, x, -1));
}

const lp_expr *lp_cosh(lp_job *job, const lp_expr *x) {
  const lp_expr *growing = half_exponential(job, x, 1);
  return lp_add(job, growing, half_exponential(job, x, -1));
}

const lp_expr *lp_tanh(lp_job *job, const lp_expr *x) {
  const lp_expr *sine = lp_sinh(job, x);
  return lp_div(job, sine, lp_cosh(job, x));
}
