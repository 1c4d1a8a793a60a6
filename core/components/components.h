/* The components of expressions in a chart. An array of them is in row-major order. */
#ifndef LP_COMPONENTS_COMPONENTS_H
#define LP_COMPONENTS_COMPONENTS_H

#include "algebra/algebra.h"

/* The components that the user has given for a tensor with its labels. */
typedef struct lp_given {
  const lp_head *head;
  char positions[LP_MAX_RANK + 1]; /* 'u' or 'd' for each slot */
  uint64_t relied;                 /* see scalar/sign.h */
  size_t count;
  const lp_expr *values[];
} lp_given;

/* How many values an index takes in the chart, and how many components some indices have. 0, with a
 * failure, if an index has no place in the chart, or if that is out of reach. */
size_t lp_range_in_chart(lp_job *job, const lp_chart *chart, lp_index index);
size_t lp_count_components(lp_job *job, const lp_chart *chart, const lp_index *indices,
                           size_t rank);

/* checks.c. Fails unless every slot of the head has a place in the chart. */
bool lp_lies_in_chart(lp_job *job, const lp_chart *chart, const lp_head *head);

/* given.c. Checks concrete `values` for a tensor, and puts them in the place of any earlier ones.
 */
void lp_set_components(lp_job *job, const lp_chart *chart, lp_factor tensor,
                       const lp_expr *const *values);
/* What has been given, in that order. NULL past the last. */
const lp_given *lp_given_components(const lp_chart *chart, size_t number);
size_t lp_count_given(const lp_chart *chart);
/* Keeps only the first `count` of them, and forgets all that has been worked out in the chart. */
void lp_take_back_given(const lp_chart *chart, size_t count);

/* Drops those of the tensors that Undef has removed, or all if it has removed the chart. */
void lp_drop_removed_given(const lp_chart *chart);

/* components.c. Values with a slot for each index of `order`, which holds the free indices of `x`
 * unless that is zero. The array is a temporary. */
const lp_expr *const *lp_components_in(lp_job *job, const lp_chart *chart, const lp_expr *x,
                                       const lp_index *order, size_t rank);

/* Where a series in a constant is cut off. */
typedef struct lp_cutoff {
  const lp_expr *constant; /* NULL if nothing is */
  int64_t last;
} lp_cutoff;

/* Their series about zero, with every step on the way cut off too. Nothing may have a pole there.
 */
const lp_expr *const *lp_series_of_components(lp_job *job, const lp_chart *chart, const lp_expr *x,
                                              const lp_index *order, size_t rank, lp_cutoff cutoff);

/* The one tensor that `x` is a multiple of, with its free indices in slot order. The head is NULL
 * if `x` is anything else, or the tensor is traced or differentiated. */
lp_factor lp_sole_tensor(lp_job *job, const lp_expr *x);

#endif
