#include "scalar/divisor.h"

#include "scalar/value.h"

const lp_expr *lp_as_divisor(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  if (x->free_count || x->count < 2)
    return x;
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  return lp_cancels(job, x) ? lp_zero(job) : x;
}

const lp_expr *lp_checked_power(lp_job *job, const lp_expr *x, const lp_expr *exponent) {
  if (lp_failed(job))
    return NULL;
  lp_coef value;
  if (lp_as_coef(exponent, &value) && lp_coef_is_rational(value) && lp_coef_sign(value) <= 0)
    x = lp_as_divisor(job, x);
  return lp_general_power(job, x, exponent);
}
