/* A sum whose terms are spread over the ranks of a cluster, each term on the rank that owns it.
 *
 * Every rank holds a stand-in: an lp_expr with the count, form, traits and free indices of the
 * whole sum, but at most one of its terms, for its weight. Only a function that says so takes a
 * stand-in, and all ranks must then call it together. Everything else is handed a gathered sum or a
 * part, and need not know of ranks. cluster/ makes stand-ins, and lends its methods to the folders
 * below.
 */
#ifndef LP_TERM_SPREAD_H
#define LP_TERM_SPREAD_H

#include "term/expr.h"

/* A function with f(x + y) = f(x) + f(y). It may be called on any number of parts of a sum. */
typedef struct lp_linear_map {
  const lp_expr *(*apply)(lp_job *job, const lp_expr *part, void *data);
  void *data;
  /* Has the result's free indices. It may be NULL if they all have names. */
  const lp_expr *like;
} lp_linear_map;

/* Consecutive terms in printing order. */
typedef struct lp_run {
  const lp_record *const *terms;
  size_t count;
} lp_run;

typedef struct lp_spread {
  const lp_expr *share; /* this rank's terms */
  const lp_expr *whole; /* while the command that has gathered it runs; otherwise NULL */
  size_t bytes;         /* of all the shares */
  uint64_t fingerprint; /* tells it from other sums, in the same way on all ranks */
  struct lp_window *window;

  const lp_expr *(*map)(lp_job *job, const lp_expr *x, lp_linear_map map);
  /* `model` has the form, epoch and free indices of the result. */
  const lp_expr *(*sum)(lp_job *job, const lp_expr *const *terms, const lp_coef *scales,
                        size_t count, const lp_expr *model);
  const lp_expr *(*gather)(lp_job *job, const lp_expr *x);
  lp_run (*run)(lp_job *job, const lp_expr *x, size_t first);
  void (*destroy)(struct lp_spread *spread);
} lp_spread;

/* This rank's terms of a stand-in, or else all. */
static inline const lp_expr *lp_terms_here(const lp_expr *x) {
  return x->spread ? x->spread->share : x;
}

/* These two take a stand-in, or any other expression. */

/* All the terms, if they fit the memory limit. */
static inline const lp_expr *lp_whole(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  return x->spread ? x->spread->gather(job, x) : x;
}

static inline const lp_expr *lp_map(lp_job *job, const lp_expr *x, lp_linear_map map) {
  if (lp_failed(job))
    return NULL;
  return x->spread ? x->spread->map(job, x, map) : map.apply(job, x, map.data);
}

#endif
