/* Shorten: the identities of FullSimplification, used only where they save terms. */
#ifndef LP_IDENTITIES_SHORTEN_H
#define LP_IDENTITIES_SHORTEN_H

#include "term/expr.h"

/* Equal to `x`, and never longer. */
const lp_expr *lp_shorten(lp_job *job, const lp_expr *x, bool by_dimension);

#endif
