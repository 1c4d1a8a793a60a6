/* Splits an expression into groups of terms with a common factor, for printing. The groups and
 * their order depend on the expression's value and the names alone. */
#ifndef LP_SERIES_COLLECT_H
#define LP_SERIES_COLLECT_H

#include "series/degree.h"

/* The expression is the sum of coefficient * common over the groups. All of it is temporary. */
typedef struct lp_grouping {
  size_t count, capacity;
  struct lp_term_group {
    const lp_expr *coefficient, *common;
  } * groups;
} lp_grouping;

/* By ascending powers of the first variable, then of the second, and so on. */
lp_grouping lp_collect_powers(lp_job *job, const lp_expr *x, const lp_variable *variables,
                              size_t count);
/* By the factors that have indices. `x` should be canonical. */
lp_grouping lp_collect_tensors(lp_job *job, const lp_expr *x);

#endif
