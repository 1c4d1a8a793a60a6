#include "series/branch.h"

#include "scalar/complex.h"
#include "scalar/value.h"
#include "symbol/builtin.h"

bool lp_is_inverse_sine(const lp_function *function) {
  return function && lp_builtin_rows[function->builtin].slope.is_root;
}

bool lp_is_branch_point(lp_job *job, const lp_function *function, const lp_expr *argument) {
  if (!lp_is_inverse_sine(function))
    return false;
  const lp_expr *gap = lp_sub(job, lp_constant(job, lp_small(1)), lp_mul(job, argument, argument));
  gap = lp_to_form(job, gap, LP_SIMPLIFIED);
  return gap && lp_test_zero(job, gap) != LP_IS_NOT_ZERO;
}

const lp_expr *lp_height_of(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !lp_holds_complex(job, x))
    return NULL;
  const lp_expr *height = lp_to_form(job, lp_imaginary_part(job, x), LP_SIMPLIFIED);
  return height && !lp_cancels(job, height) ? height : NULL;
}

bool lp_is_on_cut(lp_job *job, const lp_expr *x, lp_grounds grounds) {
  if (lp_height_of(job, x) || lp_failed(job) || !lp_are_concrete(x->traits))
    return false;
  x = lp_holds_complex(job, x) ? lp_real_part(job, x) : x;
  int sign = x ? lp_sign_on(job, x, grounds) : 0;
  if (!sign)
    lp_rely_on(job, x, 1, LP_RELIED_ON);
  return sign < 0;
}
