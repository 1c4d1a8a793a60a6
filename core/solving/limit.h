/* Limits. At a finite point a limit is taken from both sides. */
#ifndef LP_SOLVING_LIMIT_H
#define LP_SOLVING_LIMIT_H

#include "series/scalars.h"

/* Each fails unless the limit is finite. */
const lp_expr *lp_limit(lp_job *job, const lp_expr *x, const lp_variable *variable, lp_place place);
const lp_fraction *lp_fraction_limit(lp_centre centre, const lp_fraction *x);

#endif
