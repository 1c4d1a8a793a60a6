/* The parts of an ansatz: a list of bare terms, and their sum with unknown coefficients. */
#ifndef LP_VARIATION_ANSATZ_H
#define LP_VARIATION_ANSATZ_H

#include "term/expr.h"

/* The term of `x` that has this number in printing order, with the coefficient 1. */
const lp_expr *lp_bare_term(lp_job *job, const lp_expr *x, size_t number);

/* Defines a constant of each name, and gives the sum of each constant times its term. After a
 * failure some of the constants may be defined, and the caller rolls them back. */
const lp_expr *lp_make_ansatz(lp_job *job, const lp_expr *const *terms, const char *const *names,
                              size_t count);

#endif
