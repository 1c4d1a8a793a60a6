/* Pairs are contracted one at a time, and equal partial contractions are merged after each.
 *
 * Every slot that is still open ends in a plug, a vector that is the same for all, so that open
 * slots have no names. Two plugs on an antisymmetric pair would make a term vanish too early, so
 * partial contractions are compared by copies of their heads whose symmetries have no signs. */
#include "identities/contractions.h"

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

/* A plug, and the slot that it closes. */
typedef struct socket {
  uint16_t plug;   /* its number among the factors */
  uint16_t factor; /* the plug's own for a free index */
  uint8_t slot;
} socket;

typedef struct sockets {
  socket items[LP_MAX_FACTORS];
  unsigned count;
  uint8_t open[LP_MAX_FACTORS]; /* how many each factor has */
} sockets;

static void find_sockets(sockets *found, const contraction *self, const lp_term *term) {
  uint16_t plug_at[LP_LABEL_END]; /* by label */
  memset(plug_at, 0xff, term->size.labels * sizeof *plug_at);
  memset(found->open, 0, term->size.factors);
  found->count = 0;
  const lp_slot *slots = term->slots;
  for (uint16_t f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    if (is_plug(self, term->heads[f]))
      plug_at[lp_label(*slots)] = f;
  slots = term->slots;
  for (uint16_t f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    for (uint8_t i = 0; i < term->heads[f]->rank; i++) {
      uint16_t plug = plug_at[lp_label(slots[i])];
      if (plug != UINT16_MAX && (plug != f || lp_label(slots[i]) < term->free_count)) {
        found->items[found->count++] = (socket){plug, f, i};
        found->open[f]++;
      }
    }
}

/* Finishing the factors that are begun, one by one, keeps the partial contractions few. */
static socket most_urgent(const sockets *all, const lp_term *term) {
  socket best = {0};
  unsigned least = UINT32_MAX;
  for (const socket *at = all->items; at < all->items + all->count; at++) {
    unsigned open = all->open[at->factor];
    unsigned delay = open < term->heads[at->factor]->rank ? open : 2 * LP_MAX_RANK - open;
    if (delay < least) {
      least = delay;
      best = *at;
    }
  }
  return best;
}

/* Whether a symmetry that keeps `first` takes one socket to the other. */
static bool are_alike(const sockets *all, const lp_term *term, socket first, socket x, socket y) {
  const lp_head *head = term->heads[x.factor];
  if (head != term->heads[y.factor] || x.plug == x.factor || (head->needs & LP_NEEDS_FROZEN))
    return false;
  const lp_block *blocks[] = {&head->shape.blocks[head->shape.block_of[x.slot]],
                              &head->shape.blocks[head->shape.block_of[y.slot]]};
  bool are_untouched = all->open[x.factor] == head->rank && all->open[y.factor] == head->rank &&
                       x.factor != first.factor && y.factor != first.factor;
  return are_untouched ? blocks[0]->orbit == blocks[1]->orbit
                       : x.factor == y.factor && blocks[0] == blocks[1];
}

static bool is_worth_joining(const sockets *all, const lp_term *term, socket first,
                             const socket *second) {
  const lp_head *head = term->heads[first.factor];
  if (second->plug == first.plug || term->heads[second->plug] != term->heads[first.plug])
    return false;
  unsigned block = head->shape.block_of[first.slot];
  if (second->factor == first.factor && head->shape.block_of[second->slot] == block &&
      head->shape.blocks[block].antisymmetric && !(head->needs & LP_NEEDS_FROZEN))
    return false;
  for (const socket *earlier = all->items; earlier < second; earlier++)
    if (earlier->plug != first.plug && are_alike(all, term, first, *earlier, *second))
      return false;
  return true;
}

/* Any one plug must be joined to some other, so no other pairs need be tried. */
static void emit_joined(lp_sink *sink, const lp_record *record, const void *data) {
  const contraction *self = data;
  lp_term term;
  lp_term joined;
  sockets all;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  find_sockets(&all, self, &term);
  socket urgent = most_urgent(&all, &term);
  unsigned first = urgent.plug;
  unsigned m = term.heads[first]->slots[0].bundle;
  lp_slot x = term.slots[lp_term_first_slot(&term, first)];
  for (const socket *other = all.items; other < all.items + all.count; other++) {
    if (!is_worth_joining(&all, &term, urgent, other))
      continue;
    unsigned second = other->plug;
    lp_slot y = term.slots[lp_term_first_slot(&term, second)];
    lp_term_copy(&joined, &term);
    lp_term_replace(&joined, first < second ? second : first, NULL, NULL);
    lp_term_replace(&joined, first < second ? first : second, NULL, NULL);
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
static void copy_factors(lp_job *job, lp_term *term, const lp_expr *x) {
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

/* Joins the open slots of `given` and its free indices in all ways. */
static const lp_expr *contract(lp_job *job, const lp_term *given, const lp_index *free_indices) {
  lp_mark mark = lp_job_mark(job);
  contraction self = {.unsigned_heads =
                          lp_scratch(job, LP_MAX_FACTORS + 3 * LP_MAX_BUNDLES, sizeof(lp_head))};
  lp_term term;
  lp_term_copy(&term, given);
  for (unsigned f = 0; f < term.size.factors; f++)
    add_unsigned(job, &self, term.heads[f]);
  unsigned plugs = plug_open_slots(job, &self, &term) + term.free_count;
  for (unsigned i = 0; i < term.free_count; i++)
    lp_term_append(job, &term, plug_on(job, &self, free_indices[i].bundle),
                   &(lp_slot){lp_slot_of(i, free_indices[i].up)});
  if (lp_failed(job) || plugs % 2)
    return lp_keep(job, mark, lp_zero(job));

  lp_mark round = lp_job_mark(job);
  lp_sink *sink = lp_sink_open(job, free_indices, term.free_count, LP_AS_WRITTEN);
  if (sink)
    emit_unsigned(sink, &self, &term);
  for (; plugs; plugs -= 2) {
    const lp_expr *x = lp_keep(job, round, lp_sink_close(job, sink));
    sink = lp_sink_open(job, free_indices, term.free_count, LP_AS_WRITTEN);
    lp_for_terms(sink, x, emit_joined, &self);
  }
  const lp_expr *x = lp_sink_close(job, sink);
  sink = lp_sink_open(job, free_indices, term.free_count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_unless_zero, NULL);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

const lp_expr *lp_contractions_of_heads(lp_job *job, const lp_term *factors,
                                        const lp_index *free_indices) {
  lp_term term;
  lp_term_copy(&term, factors);
  term.size.labels = term.free_count;
  for (unsigned f = 0, slot = 0; f < term.size.factors; f++)
    for (unsigned i = 0; i < term.heads[f]->rank; i++)
      term.slots[slot++] = lp_term_new_dummy(&term, term.heads[f]->slots[i].natural_up);
  return contract(job, &term, free_indices);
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
  lp_term term;
  lp_term_init(&term, names.free_count);
  copy_factors(job, &term, x);
  return lp_keep(job, mark, contract(job, &term, names.free));
}
