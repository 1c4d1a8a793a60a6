/* One rank's share of a sum, and the stand-in that holds it. Private to this folder. */
#ifndef LP_CLUSTER_SHARE_H
#define LP_CLUSTER_SHARE_H

#include "cluster/exchange.h"
#include "term/spread.h"

/* share.c. None of these meets. */

/* `sample` has a term of the sum, or is NULL if the sum has no weight. */
const lp_expr *lp_stand_in(lp_job *job, const lp_expr *model, const lp_expr *share,
                           const lp_expr *sample, size_t bytes, uint64_t fingerprint);
/* Closes a sink that was given terms of `like`, with the same description. */
const lp_expr *lp_close_like(lp_job *job, lp_sink *sink, const lp_expr *like);
/* One term of a whole expression, or zero if it has none. */
const lp_expr *lp_some_term(lp_job *job, const lp_expr *x);
/* A copy of a whole expression that is stored in printing order, and so alike on all ranks. It must
 * not outlive `x`. */
const lp_expr *lp_in_order(lp_job *job, const lp_expr *x);
/* This rank's terms. Those of a whole `x` are dealt by owner, moved on by `turn` ranks. */
const lp_expr *lp_share_of(lp_job *job, const lp_expr *x, size_t turn);

/* Emits what one part of a sum gives, and returns about how many terms that was. */
typedef size_t lp_part_visitor(lp_sink *sink, const lp_expr *part, void *data);
/* Cuts this rank's share of `x` into parts that give a fraction of a batch, and pauses after each.
 * A part is described as all of `x` is, so that a command treats it in the same way. */
void lp_for_parts(lp_exchange *exchange, const lp_expr *x, size_t turn, lp_part_visitor *visit,
                  void *data);

/* The methods of term/spread.h. */

/* share.c */
const lp_expr *lp_gather_spread(lp_job *job, const lp_expr *x);
/* linear.c */
const lp_expr *lp_map_spread(lp_job *job, const lp_expr *x, lp_linear_map map);
const lp_expr *lp_sum_spread(lp_job *job, const lp_expr *const *terms, const lp_coef *scales,
                             size_t count, const lp_expr *model);
/* window.c */
lp_run lp_run_of_spread(lp_job *job, const lp_expr *x, size_t first);
void lp_window_free(struct lp_window *window);

#endif
