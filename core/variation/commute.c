/* A "joint" is a pair of neighbouring derivatives of one connection. It is named by the slot of
 * the inner one, counted through the whole term. */
#include "variation/commute.h"

#include "algebra/product.h"
#include "calculus/calculus.h"
#include "calculus/commutator.h"
#include "calculus/rewrite.h"
#include "term/order.h"

typedef struct joint {
  unsigned factor, first_slot, slot;
} joint;

/* On a tensor without inner indices, a gauge connection is stored as the one that it extends. */
static bool extends(const lp_connection *connection, const lp_connection *other) {
  while (connection && connection != other)
    connection = connection->parent;
  return connection != NULL;
}

/* Moves `at` to the first joint from its slot on. */
static bool find_joint(const lp_term *term, const lp_connection *connection, joint *at) {
  for (; at->factor < term->size.factors; at->first_slot += term->heads[at->factor++]->rank) {
    unsigned found = LP_MAX_SLOTS;
    for (const lp_head *head = term->heads[at->factor]; lp_head_is_operator(head);
         head = head->operand)
      if (head->kind == LP_HEAD_DERIVATIVE && head->operand->kind == LP_HEAD_DERIVATIVE &&
          head->connection == head->operand->connection && !head->connection->is_partial &&
          (!connection || extends(connection, head->connection)) &&
          at->first_slot + head->rank - 2 >= at->slot)
        found = at->first_slot + head->rank - 2;
    if (found < LP_MAX_SLOTS) {
      at->slot = found;
      return true;
    }
  }
  return false;
}

/* Exchanges the derivatives of a joint, and emits what the term loses by it. */
static void commute(lp_sink *sink, lp_term *term, lp_coef coef, joint at) {
  lp_job *job = sink->job;
  lp_mark mark = lp_job_mark(job);
  const lp_head *head = term->heads[at.factor];
  lp_index indices[LP_MAX_RANK];
  uint16_t labels[LP_MAX_RANK];
  for (unsigned i = 0; i < head->rank; i++) {
    lp_slot slot = term->slots[at.first_slot + i];
    indices[i] = lp_fresh_index(job, head->slots[i].bundle, lp_is_up(slot));
    labels[i] = (uint16_t)lp_label(slot);
  }
  lp_piece piece = {lp_commutator_at(job, (lp_factor){head, indices}, at.slot - at.first_slot),
                    labels};
  lp_term rest;
  lp_term_copy(&rest, term);
  lp_term_replace(&rest, at.factor, NULL, NULL);
  if (!lp_failed(job))
    lp_emit_product(sink, &rest, coef, &piece, 1);
  lp_swap_slots(term->slots, at.slot, at.slot + 1);
  lp_job_rewind(job, mark);
}

/* The search for the best order of one term's derivatives. An order lists, for each slot, the slot
 * of the given term whose index comes to stand there. */
typedef struct sorting {
  lp_sink *sink;
  const lp_connection *connection;
  lp_term term;
  lp_slot order[LP_MAX_SLOTS];
  bool is_joint[LP_MAX_SLOTS];
  unsigned ranks[LP_MAX_SLOTS]; /* by given slot; lower ranks go inside */
  lp_mark mark;
  const lp_expr *best;
  lp_slot best_order[LP_MAX_SLOTS], opposite_order[LP_MAX_SLOTS];
  bool has_opposite; /* another order gives minus the best term */
} sorting;

static void rank_slots(sorting *self) {
  const lp_term *term = &self->term;
  for (unsigned f = 0, first = 0; f < term->size.factors; first += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    for (unsigned i = first; i < first + head->rank; i++) {
      unsigned label = lp_label(term->slots[i]);
      self->order[i] = (lp_slot)i;
      self->is_joint[i] = false;
      self->ranks[i] = 1 + (label < term->free_count ? label : term->free_count);
      for (unsigned j = first; j < first + lp_head_core(head)->rank; j++)
        if (term->slots[j] == lp_mate(term->slots[i]))
          self->ranks[i] = 0;
    }
  }
  for (joint at = {0}; find_joint(term, self->connection, &at); at.slot++)
    self->is_joint[at.slot] = true;
}

static __attribute__((noinline)) void try_order(sorting *self) {
  lp_job *job = self->sink->job;
  size_t bytes = self->term.size.slots * sizeof(lp_slot);
  lp_term term;
  lp_term_copy(&term, &self->term);
  for (unsigned i = 0; i < term.size.slots; i++)
    term.slots[i] = self->term.slots[self->order[i]];
  const lp_expr *x = lp_open_term_expr(job, &term, self->sink->free, LP_SIMPLIFIED);
  if (!x)
    return;
  const lp_record *found = lp_first_record(x);
  const lp_record *best = self->best ? lp_first_record(self->best) : NULL;
  if (found && best && lp_records_match(found, best)) {
    if (!self->has_opposite && !lp_coef_equal(lp_record_coef(found), lp_record_coef(best))) {
      self->has_opposite = true;
      memcpy(self->opposite_order, self->order, bytes);
    }
  } else if (!found || !best || lp_record_compare(job, found, best) < 0) {
    self->best = x;
    self->has_opposite = false;
    memcpy(self->best_order, self->order, bytes);
  }
  self->best = lp_keep(job, self->mark, self->best);
}

/* Tries each order of the slots from `slot` on in which ranks ascend. None beats one that vanishes.
 */
static void try_orders(sorting *self, unsigned slot) {
  while (slot < self->term.size.slots && !self->is_joint[slot])
    slot++;
  if (!lp_tick(self->sink->job) || (self->best && !self->best->count))
    return;
  if (slot == self->term.size.slots) {
    try_order(self);
    return;
  }
  unsigned last = slot;
  unsigned lowest = self->ranks[self->order[slot]];
  while (self->is_joint[last])
    if (self->ranks[self->order[++last]] < lowest)
      lowest = self->ranks[self->order[last]];
  for (unsigned i = slot; i <= last; i++)
    if (self->ranks[self->order[i]] == lowest) {
      lp_swap_slots(self->order, slot, i);
      try_orders(self, slot + 1);
      lp_swap_slots(self->order, slot, i);
    }
}

/* Emits the commutators on the way to an order. */
static void move_to_order(sorting *self, const lp_slot *order, lp_coef coef) {
  lp_term term;
  lp_term_copy(&term, &self->term);
  lp_slot places[LP_MAX_SLOTS];
  for (unsigned i = 0; i < term.size.slots; i++)
    places[order[i]] = (lp_slot)i;
  for (bool moved = true; moved;) {
    moved = false;
    for (joint at = {0}; find_joint(&term, self->connection, &at); at.slot++)
      if (places[at.slot] > places[at.slot + 1]) {
        commute(self->sink, &term, coef, at);
        lp_swap_slots(places, at.slot, at.slot + 1);
        moved = true;
      }
  }
}

/* Emits a term in its best order to `sorted`, and the commutators to the sorting's own sink. A term
 * that is minus itself but for commutators is half their sum. */
static void sort_term(sorting *self, lp_sink *sorted, const lp_record *record) {
  lp_job *job = sorted->job;
  lp_coef coef = lp_record_coef(record);
  lp_term_unpack(job, &self->term, record, sorted->free_count);
  self->mark = lp_job_mark(job);
  self->best = NULL;
  rank_slots(self);
  try_orders(self, 0);
  if (!self->best || lp_failed(job))
    return;
  if (self->has_opposite) {
    coef = lp_coef_div(job, coef, lp_small(2));
    move_to_order(self, self->opposite_order, coef);
  } else if (self->best->count) {
    const lp_record *best = lp_first_record(self->best);
    lp_emit_record(sorted, best, lp_coef_mul(job, coef, lp_record_coef(best)));
  }
  move_to_order(self, self->best_order, coef);
  lp_job_rewind(job, self->mark);
}

static const lp_expr *sort_argument(lp_job *job, const lp_expr *x, const void *connection) {
  return lp_sort_derivatives(job, x, connection);
}

/* Commutators have fewer derivatives, and are sorted in the next round. */
const lp_expr *lp_sort_derivatives(lp_job *job, const lp_expr *x, const lp_connection *connection) {
  lp_mark mark = lp_job_mark(job);
  x = lp_rewrite_arguments(job, x, sort_argument, connection);
  sorting *self = lp_scratch(job, 1, sizeof *self);
  if (lp_failed(job))
    return NULL;
  self->connection = connection;
  lp_sink *sorted = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
  while (!lp_failed(job) && x->count) {
    self->sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
    for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
      sort_term(self, sorted, at.record);
    x = lp_sink_close(job, self->sink);
  }
  return lp_keep(job, mark, lp_sink_close(job, sorted));
}

typedef struct request {
  const lp_connection *connection;
  unsigned inner, outer; /* labels; the number of free indices stands for any dummy */
} request;

static bool has_label(const lp_term *term, unsigned slot, unsigned wanted) {
  unsigned label = lp_label(term->slots[slot]);
  return (label < term->free_count ? label : term->free_count) == wanted;
}

static bool find_requested(const lp_term *term, const request *wanted, joint *at) {
  for (; find_joint(term, wanted->connection, at); at->slot++)
    if (has_label(term, at->slot, wanted->inner) && has_label(term, at->slot + 1, wanted->outer))
      return true;
  return false;
}

static bool holds_requested(const lp_job *job, const lp_expr *x, const request *wanted) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    if (find_requested(&term, wanted, &(joint){0}))
      return true;
  }
  return false;
}

static unsigned label_of(const lp_expr *x, lp_index index) {
  unsigned label = 0;
  while (label < x->free_count && x->free[label].id != index.id)
    label++;
  return label;
}

const lp_expr *lp_commute_derivatives(lp_job *job, const lp_expr *x,
                                      const lp_connection *connection, lp_index inner,
                                      lp_index outer) {
  if (lp_failed(job))
    return NULL;
  request wanted = {connection, label_of(x, inner), label_of(x, outer)};
  if (!holds_requested(job, x, &wanted))
    wanted = (request){connection, wanted.outer, wanted.inner};
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (joint pair = {0}; find_requested(&term, &wanted, &pair); pair.slot += 2)
      commute(sink, &term, lp_record_coef(at.record), pair);
    lp_emit(sink, &term, lp_record_coef(at.record));
  }
  return lp_sink_close(job, sink);
}
