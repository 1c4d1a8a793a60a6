/* The order in which users see factors and terms. It depends on names and structure alone. */
#ifndef LP_TERM_ORDER_H
#define LP_TERM_ORDER_H

#include "term/spread.h"

/* Fewer derivatives first, then by name. 0 only for the same head. */
int lp_head_compare(const lp_job *job, const lp_head *x, const lp_head *y);
/* The same for two stored terms, and for two interned expressions. */
int lp_record_compare(const lp_job *job, const lp_record *x, const lp_record *y);
int lp_interned_compare(const lp_job *job, const lp_expr *x, const lp_expr *y);

/* The terms of `x` in printing order. The array is made on first use and belongs to `x`; only the
 * command's own thread may ask for it, unless `x` is interned. */
const lp_record *const *lp_sorted_terms(lp_job *job, const lp_expr *x);
/* The same from term number `first` on, of an expression or a stand-in that has more terms than
 * that: at least one, unless the job fails. They last until the next call for `x`. */
lp_run lp_sorted_run(lp_job *job, const lp_expr *x, size_t first);

#endif
