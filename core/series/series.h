/* Taylor and Laurent series. A truncated series is an ordinary expression. */
#ifndef LP_SERIES_SERIES_H
#define LP_SERIES_SERIES_H

#include "series/scalars.h"

/* The series of a value comes order by order too. */
typedef struct lp_series {
  const lp_expr *sum;
  lp_grouping orders;
} lp_series;

/* The terms up to the degree `last` in variable - point, or at infinity in 1/variable. Fails at a
 * branch point or an essential singularity. */
lp_series lp_series_at(lp_job *job, const lp_expr *x, const lp_variable *variable, lp_place place,
                       int64_t last);

/* The same about zero, with each scalar expanded whole, which tells the sides of a branch cut. */
const lp_expr *lp_series_of_scalars(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                    int64_t last);

/* termwise.c. The same about zero, factor by factor, which keeps a sum of tensors term by term. */
const lp_expr *lp_expand_series(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                int64_t last);

#endif
