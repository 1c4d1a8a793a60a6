#include "storage/checkpoint.h"

#include <stdlib.h>

#include "components/components.h"
#include "term/store.h"

/* The kinds of symbol that later definitions change. */
typedef union symbol_copy {
  lp_manifold manifold;
  lp_inner_bundle inner;
  lp_tensor tensor;
  size_t given_count; /* of a chart */
} symbol_copy;

struct lp_checkpoint {
  lp_mark mark;
  size_t symbol_count, copy_count, head_count, assumption_count, constrained_count, sign_count;
  unsigned bundle_count, order_length;
  uint32_t epoch;
  bool has_truncation;
  symbol_copy symbols[];
};

static size_t changeable_bytes(const lp_symbol *symbol) {
  if (symbol->kind == LP_MANIFOLD)
    return sizeof(lp_manifold);
  if (symbol->kind == LP_INNER_BUNDLE)
    return sizeof(lp_inner_bundle);
  return symbol->kind == LP_TENSOR ? sizeof(lp_tensor) : 0;
}

static const lp_checkpoint *take(lp_job *job, size_t copy_count) {
  const lp_session *session = job->session;
  lp_checkpoint *self = lp_scratch(job, 1, sizeof *self + copy_count * sizeof(symbol_copy));
  if (!self)
    return NULL;
  self->mark = lp_job_mark(job);
  self->symbol_count = session->symbol_count;
  self->copy_count = copy_count;
  self->head_count = session->store->heads.count;
  self->bundle_count = session->bundle_count;
  self->order_length = session->order_length;
  self->assumption_count = session->assumption_count;
  self->constrained_count = session->constrained_count;
  self->sign_count = session->sign_count;
  self->epoch = session->epoch;
  self->has_truncation = session->has_truncation;
  for (size_t id = 0; id < copy_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    memcpy(&self->symbols[id], symbol, changeable_bytes(symbol));
    if (symbol->kind == LP_CHART)
      self->symbols[id].given_count = lp_count_given((const lp_chart *)symbol);
  }
  return self;
}

const lp_checkpoint *lp_checkpoint_new(lp_job *job) {
  return take(job, job->session->symbol_count);
}

const lp_checkpoint *lp_checkpoint_of_additions(lp_job *job) {
  return take(job, 0);
}

/* Returns whether the item is newer than the checkpoint, and then gives up the set's hold on it. */
typedef bool dropper(lp_job *job, const lp_checkpoint *checkpoint, void *item);

/* Takes each entry out, and puts back those that stay. Starting at a gap, that leaves no entry
 * beyond a gap from its home. */
static void sweep(lp_job *job, const lp_checkpoint *checkpoint, lp_set *set, dropper *drops) {
  size_t mask = set->capacity - 1;
  size_t gap = 0;
  while (gap < set->capacity && set->entries[gap].item)
    gap++;
  for (size_t step = 1; step < set->capacity; step++) {
    struct lp_set_entry entry = set->entries[(gap + step) & mask];
    set->entries[(gap + step) & mask].item = NULL;
    if (!entry.item)
      continue;
    if (drops(job, checkpoint, entry.item)) {
      set->count--;
      continue;
    }
    size_t place = entry.hash & mask;
    while (set->entries[place].item)
      place = (place + 1) & mask;
    set->entries[place] = entry;
  }
}

static bool drop_expression(lp_job *job, const lp_checkpoint *checkpoint, void *item) {
  const lp_expr *x = item;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (term.heads[f]->id >= checkpoint->head_count) {
        lp_expr_release(x);
        return true;
      }
  }
  return false;
}

static bool drop_head(lp_job *job, const lp_checkpoint *checkpoint, void *item) {
  (void)job;
  lp_head *head = item;
  if (head->id < checkpoint->head_count)
    return false;
  lp_store_free_head(head);
  return true;
}

static bool drop_name(lp_job *job, const lp_checkpoint *checkpoint, void *item) {
  (void)job;
  return ((const lp_symbol *)item)->id >= checkpoint->symbol_count;
}

void lp_roll_back(lp_job *job, const lp_checkpoint *checkpoint) {
  lp_session *session = job->session;
  lp_job_rewind(job, checkpoint->mark);
  for (size_t id = 0; id < session->symbol_count; id++)
    if (session->symbols[id]->kind == LP_CHART &&
        (id < checkpoint->copy_count || id >= checkpoint->symbol_count))
      lp_take_back_given((const lp_chart *)session->symbols[id],
                         id < checkpoint->symbol_count ? checkpoint->symbols[id].given_count : 0);
  sweep(job, checkpoint, &session->store->expressions, drop_expression);
  sweep(job, checkpoint, &session->store->heads, drop_head);
  sweep(job, checkpoint, &session->names, drop_name);
  lp_definition_commit(job, checkpoint->symbol_count); /* which in a failed job frees the symbols */
  for (size_t id = 0; id < checkpoint->copy_count; id++)
    memcpy(session->symbols[id], &checkpoint->symbols[id], changeable_bytes(session->symbols[id]));
  session->bundle_count = checkpoint->bundle_count;
  session->order_length = checkpoint->order_length;
  session->assumption_count = checkpoint->assumption_count;
  session->constrained_count = checkpoint->constrained_count;
  session->sign_count = checkpoint->sign_count;
  session->epoch = checkpoint->epoch;
  session->has_truncation = checkpoint->has_truncation;
}
