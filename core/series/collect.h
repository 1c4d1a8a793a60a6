/* Splits an expression into groups of terms with a common factor. The groups and their order
 * depend on the expression's value and the names alone. */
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

/* All of `x` as one group. */
lp_grouping lp_one_group(lp_job *job, const lp_expr *x);
/* Splits each group further, by ascending powers of the variable. */
lp_grouping lp_collect_powers(lp_job *job, lp_grouping grouping, const lp_variable *variable);
/* By the factors that have indices. `x` should be canonical. */
lp_grouping lp_collect_tensors(lp_job *job, const lp_expr *x);

typedef bool lp_head_test(const lp_head *head, const void *data);

/* Whether the head is a function or a tensor with this symbol, or a derivative of that. */
lp_head_test lp_is_of_symbol;
/* Whether it is a factor of an lp_factors, whatever its indices. */
lp_head_test lp_is_factor_of;

typedef struct lp_factors {
  const lp_job *job;
  const lp_expr *term;
} lp_factors;

/* Sets the scalars apart. The common factor of a term is its connected pieces that have a free
 * index, or a factor that passes the test, which may be NULL. Zero has no groups. */
lp_grouping lp_split_scalars(lp_job *job, const lp_expr *x, lp_head_test *is_common,
                             const void *data);
/* coefficient * common, at no cost if `common` is 1. */
const lp_expr *lp_times_common(lp_job *job, const lp_expr *coefficient, const lp_expr *common);
/* Splits each group further, by the factors that pass the test. */
lp_grouping lp_collect_heads(lp_job *job, lp_grouping grouping, lp_head_test *is_common,
                             const void *data);

#endif
