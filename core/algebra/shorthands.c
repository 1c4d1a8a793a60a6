#include "algebra/shorthands.h"

#include "algebra/algebra.h"

static const lp_expr *half_exponential(lp_job *job, const lp_expr *x, int sign) {
  const lp_expr *exponential = lp_call(job, LP_EXP, lp_scale(job, x, lp_small(sign)));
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
