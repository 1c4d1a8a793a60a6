#include "term/store.h"

#include <stdlib.h>

#include "base/hash.h"
#include "term/order.h"

void lp_store_free_head(void *object) {
  lp_head *head = object;
  lp_coef_release(head->exponent);
  lp_coef_release(head->weight);
  lp_free(head);
}

static void release_expression(void *x) {
  lp_expr_release(x);
}

lp_session *lp_session_new(size_t failing_allocation) {
  lp_session *session = calloc(1, sizeof *session);
  lp_store *store = calloc(1, sizeof *store);
  if (!session || !store) {
    free(session);
    free(store);
    return NULL;
  }
  pthread_mutex_init(&store->lock, NULL);
  session->store = store;
  lp_runtime_init(&session->runtime);
  session->runtime.failing_allocation = failing_allocation;
  lp_job_init(&session->job, session, &session->runtime);
  if (lp_symbols_init(session))
    return session;
  lp_session_free(session);
  return NULL;
}

void lp_session_free(lp_session *session) {
  lp_store *store = session->store;
  lp_job_clear(&session->job);
  lp_set_clear(&store->expressions, release_expression);
  lp_set_clear(&store->heads, lp_store_free_head);
  for (size_t i = 0; i < LP_HEAD_PAGES && store->pages[i]; i++)
    lp_free(store->pages[i]);
  pthread_mutex_destroy(&store->lock);
  free(store);
  lp_symbols_clear(session);
  lp_runtime_clear(&session->runtime);
  free(session);
}

const lp_head *lp_store_add_head(lp_job *job, lp_head *head, uint64_t hash, const lp_head *twin) {
  lp_store *store = job->session->store;
  size_t id = store->heads.count;
  if (!twin && lp_within_limit(job, id + 1, LP_MAX_HEADS, "different factors in a session")) {
    const lp_head ***page = &store->pages[id / LP_HEADS_PER_PAGE];
    if (!*page)
      *page = lp_allocate(job, LP_HEADS_PER_PAGE, sizeof(lp_head *));
    if (*page && lp_set_add(job, &store->heads, hash, head)) {
      head->id = (uint32_t)id;
      return (*page)[id % LP_HEADS_PER_PAGE] = head;
    }
  }
  lp_store_free_head(head);
  return twin;
}

static uint64_t structural_hash(const lp_job *job, const lp_expr *x) {
  uint64_t hash = x->free_count;
  lp_term term;
  for (size_t i = 0; i < x->count; i++) {
    lp_term_unpack(job, &term, x->sorted[i], x->free_count);
    hash = lp_hash_pair(hash, lp_coef_hash(lp_record_coef(x->sorted[i])));
    for (unsigned f = 0; f < term.size.factors; f++)
      hash = lp_hash_pair(hash, term.heads[f]->key);
    for (unsigned s = 0; s < term.size.slots; s++)
      hash = lp_hash_pair(hash, term.slots[s]);
  }
  return hash | 1;
}

static bool same_expression(const void *item, const void *key) {
  const lp_expr *x = item;
  const lp_expr *y = key;
  if (x->count != y->count || !lp_same_free_indices(x, y))
    return false;
  for (size_t i = 0; i < x->count; i++)
    if (!lp_records_match(x->sorted[i], y->sorted[i]) ||
        !lp_coef_equal(lp_record_coef(x->sorted[i]), lp_record_coef(y->sorted[i])))
      return false;
  return true;
}

const lp_expr *lp_intern(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  if (x->key)
    return x;
  if (!lp_sorted_terms(job, x))
    return NULL;
  uint64_t hash = structural_hash(job, x);
  lp_store *store = job->session->store;
  pthread_mutex_lock(&store->lock);
  const lp_expr *interned = lp_set_find(&store->expressions, hash, same_expression, x);
  if (!interned && lp_set_add(job, &store->expressions, hash, (void *)x)) {
    ((lp_expr *)x)->key = hash;
    interned = lp_expr_retain(x);
  }
  pthread_mutex_unlock(&store->lock);
  return interned;
}
