/* Pairs are contracted one at a time, and equal partial contractions are merged after each.
 *
 * Every slot that is still open ends in a plug, a vector that is the same for all, so that open
 * slots have no names. Two plugs on an antisymmetric pair would make a term vanish too early, so
 * partial contractions are compared by copies of their heads whose symmetries have no signs. */
#include "variation/contractions.h"

#include "algebra/algebra.h"
#include "algebra/product.h"
#include "canonical/canonical.h"

typedef struct contraction {
  lp_head *unsigned_heads;
  size_t count;
  const lp_head *plugs[LP_MAX_BUNDLES], *metrics[LP_MAX_BUNDLES], *deltas[LP_MAX_BUNDLES];
} contraction;

static const lp_head *find_unsigned(const contraction *self, const lp_head *head) {
  for (size_t i = 0; i < self->count; i++)
    if (self->unsigned_heads[i].id == head->id)
      return &self->unsigned_heads[i];
  return NULL;
}

static void add_unsigned(lp_job *job, contraction *self, const lp_head *head) {
  if (lp_failed(job) || find_unsigned(self, head))
    return;
  const lp_chain *chain = head->shape.chain;
  size_t cosets = chain ? chain->level_start[chain->levels] : 0;
  size_t chain_bytes = sizeof *chain + cosets * sizeof *chain->cosets;
  lp_chain *unsigned_chain = lp_scratch(job, 1, chain_bytes);
  void *storage = lp_scratch(job, 1, lp_shape_bytes(head->rank + 1));
  if (!storage || !unsigned_chain)
    return;
  lp_head *copy = &self->unsigned_heads[self->count++];
  *copy = *head;
  copy->needs &= ~(uint32_t)LP_NEEDS_COMMUTE;
  if (!head->rank)
    return;
  copy->shape = lp_shape_copy(&head->shape, storage, head->rank);
  for (unsigned b = 0; b < copy->shape.block_count; b++)
    copy->shape.blocks[b].antisymmetric = false;
  if (chain)
    copy->shape.chain = memcpy(unsigned_chain, chain, chain_bytes);
  for (size_t i = 0; i < cosets; i++)
    unsigned_chain->cosets[i].sign = 1;
}

/* The plug is ∇ Detg, which is zero and so stands in no expression. */
static const lp_head *plug_on(lp_job *job, contraction *self, unsigned m) {
  const lp_bundle *bundle = job->session->bundles[m];
  const lp_connection *connection = bundle->levi_civita;
  if (!connection)
    return lp_fail(job, LP_INVALID, "%s has no metric to contract indices with",
                   bundle->symbol->name);
  const lp_head *determinant = lp_head_tensor(job, connection->tensors[LP_DETERMINANT], NULL);
  add_unsigned(job, self, self->plugs[m] = lp_head_derivative(job, determinant, connection));
  add_unsigned(job, self,
               self->metrics[m] = lp_head_tensor(job, connection->tensors[LP_METRIC], NULL));
  add_unsigned(job, self, self->deltas[m] = lp_head_tensor(job, bundle->delta, NULL));
  return self->plugs[m];
}

static void emit_unsigned(lp_sink *sink, const contraction *self, lp_term *term) {
  term->size.needs = 0;
  for (unsigned f = 0; f < term->size.factors; f++) {
    term->heads[f] = find_unsigned(self, term->heads[f]);
    term->size.needs |= term->heads[f]->needs;
  }
  lp_term canonical;
  uint8_t buffer[LP_MAX_RECORD];
  if (lp_canonicalise(sink->job, &canonical, term))
    lp_emit_record(sink, lp_term_pack(buffer, &canonical, lp_small(1)), lp_small(1));
}

/* Puts `end` in the slot that `plugged` is contracted with, if that slot can take it. */
static bool reconnect(lp_term *term, lp_slot plugged, lp_slot end) {
  lp_slot *slot = term->slots;
  for (unsigned f = 0; f < term->size.factors; f++)
    for (unsigned i = 0; i < term->heads[f]->rank; i++, slot++)
      if (*slot == lp_mate(plugged) &&
          (lp_is_up(*slot) == lp_is_up(end) || lp_slot_moves(term->heads[f], i))) {
        *slot = end;
        return true;
      }
  return false;
}

static bool is_plug(const contraction *self, const lp_head *head) {
  return head->rank && head == self->plugs[head->slots[0].bundle];
}

/* The first plug must be joined to some other, so no other pairs need be tried. */
static void emit_joined(lp_sink *sink, const lp_record *record, const void *data) {
  const contraction *self = data;
  lp_term term;
  lp_term joined;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  unsigned first = 0;
  while (!is_plug(self, term.heads[first]))
    first++;
  unsigned m = term.heads[first]->slots[0].bundle;
  lp_slot x = term.slots[lp_term_first_slot(&term, first)];
  for (unsigned second = first + 1; second < term.size.factors; second++) {
    if (term.heads[second] != term.heads[first])
      continue;
    lp_slot y = term.slots[lp_term_first_slot(&term, second)];
    lp_term_copy(&joined, &term);
    lp_term_replace(&joined, second, NULL, NULL);
    lp_term_replace(&joined, first, NULL, NULL);
    if (!reconnect(&joined, x, y) && !reconnect(&joined, y, x))
      lp_term_append(sink->job, &joined,
                     lp_is_up(x) == lp_is_up(y) ? self->metrics[m] : self->deltas[m],
                     (lp_slot[]){x, y});
    emit_unsigned(sink, self, &joined);
  }
}

static void emit_unless_zero(lp_sink *sink, const lp_record *record, const void *data) {
  (void)data;
  lp_term term;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  const lp_expr *x = lp_open_term_expr(sink->job, &term, sink->free, LP_SIMPLIFIED);
  if (x)
    for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
      lp_emit_record(sink, at.record, lp_small(1));
}

/* Copies the factors of `x`, with labels after the term's free ones. A metric with a free index
 * only prolongs a slot, and is left out. */
static void copy_factors(lp_job *job, contraction *self, lp_term *term, const lp_expr *x) {
  lp_term given;
  lp_first_term(job, &given, x);
  term->size.labels += given.size.labels;
  lp_slot *slots = given.slots;
  for (unsigned f = 0; f < given.size.factors; slots += given.heads[f++]->rank) {
    const lp_head *head = given.heads[f];
    if (lp_head_is_metric_or_delta(head) &&
        (lp_label(slots[0]) < x->free_count || lp_label(slots[1]) < x->free_count))
      continue;
    for (unsigned i = 0; i < head->rank; i++)
      slots[i] = lp_slot_of(lp_label(slots[i]) + term->free_count, lp_is_up(slots[i]));
    add_unsigned(job, self, head);
    lp_term_append(job, term, head, slots);
  }
}

/* Returns how many plugs it adds. */
static unsigned plug_open_slots(lp_job *job, contraction *self, lp_term *term) {
  lp_extent size = term->size;
  const lp_slot *slot = term->slots;
  for (unsigned f = 0; f < size.factors; f++)
    for (unsigned i = 0; i < term->heads[f]->rank; i++, slot++) {
      unsigned mate = 0;
      while (mate < size.slots && term->slots[mate] != lp_mate(*slot))
        mate++;
      if (mate == size.slots)
        lp_term_append(job, term, plug_on(job, self, term->heads[f]->slots[i].bundle),
                       &(lp_slot){lp_mate(*slot)});
    }
  return term->size.factors - size.factors;
}

const lp_expr *lp_all_contractions(lp_job *job, const lp_expr *x, const lp_index *wanted,
                                   size_t count) {
  lp_mark mark = lp_job_mark(job);
  lp_labelling names;
  if (!(x = lp_to_form(job, x, LP_SIMPLIFIED)) ||
      !lp_within_limit(job, count, LP_MAX_RANK, "free indices") ||
      !lp_label_indices(job, &names, wanted, (unsigned)count, NULL, 0))
    return NULL;
  if (names.free_count != count)
    return lp_fail(job, LP_INVALID, "the free indices %s must all differ",
                   lp_describe_indices(job, wanted, count));
  if (x->count > 1)
    return lp_fail(job, LP_INVALID, "AllContractions takes one term, not a sum of %zu", x->count);
  if (!x->count)
    return x;
  contraction self = {.unsigned_heads =
                          lp_scratch(job, LP_MAX_FACTORS + 3 * LP_MAX_BUNDLES, sizeof(lp_head))};
  lp_term term;
  lp_term_init(&term, names.free_count);
  copy_factors(job, &self, &term, x);
  unsigned plugs = plug_open_slots(job, &self, &term) + names.free_count;
  for (unsigned i = 0; i < names.free_count; i++)
    lp_term_append(job, &term, plug_on(job, &self, names.free[i].bundle),
                   &(lp_slot){lp_slot_of(i, names.free[i].up)});
  if (lp_failed(job) || plugs % 2)
    return lp_keep(job, mark, lp_zero(job));

  lp_mark round = lp_job_mark(job);
  lp_sink *sink = lp_sink_open(job, names.free, names.free_count, LP_AS_WRITTEN);
  if (sink)
    emit_unsigned(sink, &self, &term);
  for (; plugs; plugs -= 2) {
    x = lp_keep(job, round, lp_sink_close(job, sink));
    sink = lp_sink_open(job, names.free, names.free_count, LP_AS_WRITTEN);
    lp_for_terms(sink, x, emit_joined, &self);
  }
  x = lp_sink_close(job, sink);
  sink = lp_sink_open(job, names.free, names.free_count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_unless_zero, NULL);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}
