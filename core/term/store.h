/* The tables of interned heads and expressions, and the life of the session that owns them. */
#ifndef LP_TERM_STORE_H
#define LP_TERM_STORE_H

#include "term/expr.h"

enum { LP_HEADS_PER_PAGE = 1 << 12, LP_HEAD_PAGES = LP_MAX_HEADS / LP_HEADS_PER_PAGE };

typedef struct lp_store {
  pthread_mutex_t lock;
  lp_set heads, expressions;
  const lp_head **pages[LP_HEAD_PAGES]; /* by id; pages never move, so reading needs no lock */
} lp_store;

/* NULL if memory runs out. Every expression must be released before the session is freed.
 * `failing_allocation` is 0, except in tests; see lp_runtime. */
lp_session *lp_session_new(size_t failing_allocation);
void lp_session_free(lp_session *session);

static inline const lp_head *lp_head_by_id(const lp_store *store, uint32_t id) {
  return store->pages[id / LP_HEADS_PER_PAGE][id % LP_HEADS_PER_PAGE];
}

/* Takes over a new head and gives it its id, unless another thread has just added its `twin`.
 * The caller holds the lock. */
const lp_head *lp_store_add_head(lp_job *job, lp_head *head, uint64_t hash, const lp_head *twin);

/* An lp_destructor, for a head that has left the store. */
void lp_store_free_head(void *object);

/* The session's one copy of a simplified expression, which lives as long as the session. */
const lp_expr *lp_intern(lp_job *job, const lp_expr *x);

#endif
