#include "variation/pending.h"

#include "algebra/sink.h"

static void destroy(void *object) {
  lp_variation *self = object;
  for (size_t i = 0; i < self->count; i++)
    lp_lazy_sum_release(&self->factors[i].cofactor);
  lp_free(self->factors);
  lp_free(self);
}

lp_variation *lp_variation_new(lp_job *job, lp_variation model) {
  lp_variation *self = lp_allocate(job, 1, sizeof *self);
  if (self)
    *self = model;
  return lp_adopt(job, self, destroy);
}

static bool expr_varies(const lp_variation *self, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(self->job);) {
    lp_term_unpack(self->job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (lp_head_varies(self, term.heads[f]))
        return true;
  }
  return false;
}

bool lp_is_moved(const lp_variation *self, const lp_tensor *tensor) {
  bool is_inner = tensor->role == LP_INNER_CHRISTOFFEL || tensor->role == LP_INNER_RIEMANN;
  return self->moved && tensor->connection == self->moved &&
         is_inner == (self->moved_on != self->moved->bundle->number);
}

/* A metric may hide in the position of any index. */
bool lp_head_varies(const lp_variation *self, const lp_head *head) {
  if (head == self->field || (head->rank && lp_head_is(self->field, LP_METRIC)))
    return !lp_head_is(head, LP_DELTA);
  if (head->kind == LP_HEAD_PERTURBATION)
    return false;
  if (head->kind == LP_HEAD_TENSOR)
    return lp_is_moved(self, head->tensor);
  if (head->kind == LP_HEAD_DERIVATIVE && self->moved &&
      lp_acting_on(head->connection, self->moved_on) == self->moved)
    return true;
  for (unsigned i = 0; i < head->argument_count; i++)
    if (expr_varies(self, head->arguments[i]))
      return true;
  return head->operand && lp_head_varies(self, head->operand);
}

const lp_expr *lp_move_cofactor(lp_job *job, const lp_expr *w, const lp_index *from, lp_factor to) {
  lp_index names[LP_MAX_RANK];
  for (unsigned i = 0; i < to.head->rank; i++)
    names[i] = lp_opposite(to.indices[i]);
  return lp_reindex(job, w, from, names, to.head->rank);
}

static bool stands_as(const lp_pending *entry, const lp_head *head, const lp_slot *slots) {
  if (entry->head != head)
    return false;
  for (unsigned i = 0; i < head->rank; i++)
    if (entry->indices[i].up != lp_is_up(slots[i]))
      return false;
  return true;
}

/* The place of a head in these positions, which is added if it is new. `count` on failure. */
static size_t enter(lp_variation *self, const lp_head *head, const lp_slot *slots) {
  size_t place = 0;
  while (place < self->count && !stands_as(&self->factors[place], head, slots))
    place++;
  lp_pending *factors =
      lp_grow(self->job, self->factors, &self->capacity, place + 1, sizeof *self->factors);
  if (!factors)
    return self->count;
  self->factors = factors;
  if (place == self->count) {
    factors[self->count++] = (lp_pending){.head = head};
    for (unsigned i = 0; i < head->rank; i++)
      factors[place].indices[i] =
          lp_fresh_index(self->job, head->slots[i].bundle, lp_is_up(slots[i]));
  }
  return place;
}

static void add_cofactor(lp_job *job, lp_pending *entry, const lp_expr *cofactor) {
  lp_lazy_sum addend = {.expr = lp_expr_retain(lp_to_form(job, cofactor, LP_SIMPLIFIED))};
  if (entry->cofactor.expr || entry->cofactor.tally) {
    lp_lazy_sum sum =
        lp_failed(job) ? (lp_lazy_sum){0} : lp_lazy_sum_add(job, &entry->cofactor, &addend, 1);
    lp_lazy_sum_release(&entry->cofactor);
    lp_lazy_sum_release(&addend);
    addend = sum;
  }
  entry->cofactor = addend;
}

void lp_pass_to_factor(lp_variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  if (lp_failed(job) || !w->count || !lp_head_varies(self, factor.head))
    return;
  unsigned rank = factor.head->rank;
  lp_slot slots[LP_MAX_RANK] = {0};
  for (unsigned i = 0; i < rank; i++)
    slots[i] = lp_slot_of(i, factor.indices[i].up);
  size_t place = enter(self, factor.head, slots);
  if (lp_failed(job))
    return;
  lp_pending *entry = &self->factors[place];
  add_cofactor(job, entry,
               lp_move_cofactor(job, w, factor.indices, (lp_factor){entry->head, entry->indices}));
}

/* Emits the term with deltas for each occurrence of a factor in turn. The factor's indices are the
 * last of the sink's. */
static void emit_partial_derivative(lp_sink *sink, const lp_record *record, const void *data) {
  const lp_pending *entry = data;
  lp_job *job = sink->job;
  unsigned rank = entry->head->rank;
  unsigned given = sink->free_count - rank;
  lp_term term;
  lp_term rest;
  lp_term_unpack(job, &term, record, given);
  term.free_count += rank;
  term.size.labels += rank;
  for (unsigned i = 0; i < term.size.slots; i++)
    if (lp_label(term.slots[i]) >= given)
      term.slots[i] = lp_slot_of(lp_label(term.slots[i]) + rank, lp_is_up(term.slots[i]));
  const lp_slot *slots = term.slots;
  for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank) {
    if (!stands_as(entry, term.heads[f], slots))
      continue;
    lp_term_copy(&rest, &term);
    lp_term_replace(&rest, f, NULL, NULL);
    for (unsigned i = 0; i < rank; i++)
      lp_term_append(job, &rest,
                     lp_head_tensor(job, lp_bundle_of(job, entry->indices[i])->delta, NULL),
                     (lp_slot[]){slots[i], lp_slot_of(given + i, !lp_is_up(slots[i]))});
    lp_emit(sink, &rest, lp_record_coef(record));
  }
}

/* Adds W ∂x/∂F δF for one kind of factor F. */
static void pass_to_occurrences(lp_variation *self, const lp_expr *w, const lp_expr *x,
                                const lp_pending *entry) {
  lp_job *job = self->job;
  lp_mark mark = lp_job_mark(job);
  unsigned count = x->free_count + entry->head->rank;
  lp_index *free = lp_scratch(job, count, sizeof *free);
  if (!free)
    return;
  for (unsigned i = 0; i < count; i++)
    free[i] = i < x->free_count ? x->free[i] : lp_opposite(entry->indices[i - x->free_count]);
  lp_sink *sink = lp_sink_open(job, free, count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_partial_derivative, entry);
  lp_pass_to_factor(self, lp_mul(job, w, lp_sink_close(job, sink)),
                    (lp_factor){entry->head, entry->indices});
  lp_job_rewind(job, mark);
}

void lp_pass_to_expr(lp_variation *self, const lp_expr *w, const lp_expr *x) {
  lp_job *job = self->job;
  if (lp_failed(job) || !w->count)
    return;
  lp_variation kinds = {.job = job};
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    const lp_slot *slots = term.slots;
    for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank)
      if (lp_head_varies(self, term.heads[f]))
        enter(&kinds, term.heads[f], slots);
  }
  for (size_t i = 0; i < kinds.count && !lp_failed(job); i++)
    pass_to_occurrences(self, w, x, &kinds.factors[i]);
  lp_free(kinds.factors);
}
