/* The functions that are short for formulas in Exp. Each takes a scalar. */
#ifndef LP_ALGEBRA_SHORTHANDS_H
#define LP_ALGEBRA_SHORTHANDS_H

#include "term/expr.h"

const lp_expr *lp_sinh(lp_job *job, const lp_expr *x);
const lp_expr *lp_cosh(lp_job *job, const lp_expr *x);

#endif
