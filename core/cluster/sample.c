/* A few terms that stand for all of a spread sum. */
#include "base/hash.h"
#include "cluster/cluster.h"
#include "cluster/share.h"

/* A term's heads in any order, and its coefficient without its numerical factor. */
typedef struct kind {
  lp_coef coef;
  unsigned head_count;
  const lp_head *heads[];
} kind;

static bool is_same_kind(const void *item, const void *key) {
  const kind *x = item;
  const kind *y = key;
  return x->head_count == y->head_count && lp_coef_equal(x->coef, y->coef) &&
         !memcmp(x->heads, y->heads, x->head_count * sizeof(lp_head *));
}

static void free_kind(void *object) {
  lp_coef_release(((kind *)object)->coef);
  lp_free(object);
}

/* Returns a hash of it. */
static uint64_t find_kind(lp_job *job, kind *found, const lp_record *record) {
  lp_coef coef = lp_record_coef(record);
  found->coef =
      lp_coef_is_rational(coef) ? lp_small(1) : lp_coef_div(job, coef, lp_coef_content(job, coef));
  found->head_count = lp_record_heads(job, record, found->heads);
  uint64_t hash = lp_coef_hash(found->coef);
  for (unsigned f = 0; f < found->head_count; f++) {
    const lp_head *head = found->heads[f];
    unsigned i = f;
    for (; i > 0 && found->heads[i - 1]->id > head->id; i--)
      found->heads[i] = found->heads[i - 1];
    found->heads[i] = head;
    hash += lp_hash_mix(head->key);
  }
  return hash;
}

static const lp_expr *sample_share(lp_job *job, const lp_expr *x) {
  kind *found = lp_scratch(job, 1, sizeof *found + LP_MAX_FACTORS * sizeof(lp_head *));
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
  lp_set kinds = {0};
  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x->spread->share); lp_tick(job) && lp_next_term(&at);) {
    uint64_t hash = find_kind(job, found, at.record);
    size_t size = sizeof *found + found->head_count * sizeof(lp_head *);
    bool is_new = !lp_set_find(&kinds, hash, is_same_kind, found) && lp_set_reserve(job, &kinds, 1);
    kind *copy = is_new ? lp_allocate_raw(job, size) : NULL;
    if (copy) {
      lp_coef_retain(found->coef);
      lp_set_add(job, &kinds, hash, memcpy(copy, found, size));
      lp_emit_record(sink, at.record, lp_record_coef(at.record));
    }
    lp_job_rewind(job, mark);
  }
  lp_set_clear(&kinds, free_kind);
  return lp_sink_close(job, sink);
}

const lp_expr *lp_sample_terms(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !x->spread)
    return lp_failed(job) ? NULL : x;
  lp_mark mark = lp_job_mark(job);
  return lp_keep(job, mark, lp_pool(job, sample_share(job, x), x, x->spread->fingerprint));
}
