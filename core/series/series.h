/* Taylor and Laurent series about zero. A truncated series is an ordinary expression. */
#ifndef LP_SERIES_SERIES_H
#define LP_SERIES_SERIES_H

#include "series/degree.h"

/* The terms up to the degree `last`. Fails at a branch point or an essential singularity. */
const lp_expr *lp_expand_series(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                int64_t last);

#endif
