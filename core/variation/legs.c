/* Takes fields off the terms of a polynomial, one leg after another.
 *
 * A leg takes each factor of its field in turn. The derivatives of that factor become momenta, and
 * the leg's indices go to the slots that the factor was joined to, in each order that its symmetry
 * allows. Terms merge after each of the early legs. The last ones make nearly all the terms and
 * merge few, so they are taken off in one pass. */
#include "algebra/product.h"
#include "algebra/symmetrize.h"
#include "variation/vertex.h"

enum { LEGS_IN_LAST_PASS = 3, MOST_ARRANGEMENTS = 40320 };

typedef struct vector_term {
  const lp_head *vector;
  lp_coef coef;
} vector_term;

typedef struct prepared_leg {
  const lp_head *field;
  lp_slot open[LP_MAX_RANK];                                 /* the free indices that it leaves */
  const lp_head *metrics[LP_MAX_RANK], *deltas[LP_MAX_RANK]; /* of the bundle of each slot */
  const lp_permutation *arrangements;
  size_t arrangement_count;
  const vector_term *momentum;
  size_t vector_count;
} prepared_leg;

typedef struct pass {
  const prepared_leg *legs, *end;
  const uint16_t *labels; /* for the free indices that the terms have already */
  unsigned free_count;
} pass;

/* A factor that is on its way out of a term. */
typedef struct taken {
  const pass *pass;
  const prepared_leg *leg;
  const lp_slot *slots;
  unsigned rank;
} taken;

static void take_off(lp_sink *sink, const pass *self, const prepared_leg *leg, const lp_term *term,
                     lp_coef coef);

/* Where the other end of a dummy stands, if any index may take its place; otherwise -1. */
static int place_of_mate(const lp_term *term, lp_slot slot) {
  for (unsigned f = 0, first = 0; f < term->size.factors; first += term->heads[f++]->rank)
    for (unsigned i = 0; i < term->heads[f]->rank; i++)
      if (term->slots[first + i] == lp_mate(slot))
        return lp_slot_moves(term->heads[f], i) && !lp_head_is_metric_or_delta(term->heads[f])
                   ? (int)(first + i)
                   : -1;
  return -1;
}

static void join(lp_job *job, lp_term *term, const prepared_leg *leg, unsigned slot, lp_slot x,
                 lp_slot y) {
  const lp_head *head = lp_is_up(x) == lp_is_up(y) ? leg->metrics[slot] : leg->deltas[slot];
  lp_term_append(job, term, head, (lp_slot[]){x, y});
}

static void open_slots(lp_sink *sink, const taken *factor, lp_term *term, lp_coef coef) {
  lp_job *job = sink->job;
  const prepared_leg *leg = factor->leg;
  unsigned rank = leg->field->rank;
  int places[LP_MAX_RANK];
  unsigned traced_with[LP_MAX_RANK];
  for (unsigned i = 0; i < rank; i++) {
    places[i] = place_of_mate(term, factor->slots[i]);
    traced_with[i] = i;
    for (unsigned k = 0; k < rank; k++)
      if (factor->slots[k] == lp_mate(factor->slots[i]))
        traced_with[i] = k;
  }
  /* Both orders of a symmetric pair that is traced give the same term. */
  bool is_one_trace =
      rank == 2 && traced_with[0] && leg->arrangements[leg->arrangement_count - 1].sign > 0;
  size_t count = is_one_trace ? 1 : leg->arrangement_count;
  if (is_one_trace)
    coef = lp_coef_times(job, coef, (int64_t)leg->arrangement_count);
  lp_extent before = term->size;
  for (size_t k = 0; k < count && !lp_failed(job); k++, term->size = before) {
    const lp_permutation *order = &leg->arrangements[k];
    for (unsigned i = 0; i < rank; i++) {
      lp_slot open = leg->open[order->image[i]];
      if (places[i] >= 0)
        term->slots[places[i]] = open;
      else if (traced_with[i] == i)
        join(job, term, leg, i, factor->slots[i], open);
      else if (traced_with[i] > i)
        join(job, term, leg, i, open, leg->open[order->image[traced_with[i]]]);
    }
    take_off(sink, factor->pass, leg + 1, term, lp_coef_times(job, coef, order->sign));
  }
  for (unsigned i = 0; i < rank; i++)
    if (places[i] >= 0)
      term->slots[places[i]] = lp_mate(factor->slots[i]);
}

/* Turns the derivatives from this slot on into momenta. */
static void add_momenta(lp_sink *sink, const taken *factor, unsigned slot, lp_term *term,
                        lp_coef coef) {
  if (slot == factor->rank) {
    open_slots(sink, factor, term, coef);
    return;
  }
  lp_extent before = term->size;
  const vector_term *momentum = factor->leg->momentum;
  for (size_t k = 0; k < factor->leg->vector_count && !lp_failed(sink->job); k++) {
    if (lp_term_append(sink->job, term, momentum[k].vector, factor->slots + slot))
      add_momenta(sink, factor, slot + 1, term, lp_coef_mul(sink->job, coef, momentum[k].coef));
    term->size = before;
  }
}

static void take_off(lp_sink *sink, const pass *self, const prepared_leg *leg, const lp_term *term,
                     lp_coef coef) {
  lp_job *job = sink->job;
  if (leg == self->end) {
    lp_emit(sink, term, coef);
    return;
  }
  lp_term rest;
  lp_mark mark = lp_job_mark(job);
  for (unsigned f = 0, first = 0; f < term->size.factors; first += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    if (lp_under_derivatives(head->base) != leg->field || !lp_tick(job))
      continue;
    lp_term_copy(&rest, term);
    lp_coef lower = lp_coef_sub(job, head->exponent, lp_small(1));
    lp_term_replace(&rest, f,
                    lp_coef_is_zero(lower) ? NULL : lp_head_power(job, head->base, false, lower),
                    NULL);
    taken factor = {self, leg, term->slots + first, head->rank};
    add_momenta(sink, &factor, leg->field->rank, &rest, lp_coef_mul(job, coef, head->exponent));
    lp_job_rewind(job, mark);
  }
}

static void visit_term(lp_sink *sink, const lp_record *record, const void *data) {
  const pass *self = data;
  lp_term term;
  lp_term_init(&term, sink->free_count);
  if (lp_term_append_record(sink->job, &term, record, self->labels, self->free_count))
    take_off(sink, self, self->legs, &term, lp_record_coef(record));
}

/* The products of the first `count` elements with each move, which include them. */
static lp_permutation *with_cosets(lp_job *job, const lp_permutation *elements, size_t *count,
                                   const lp_permutation *moves, size_t move_count, unsigned rank) {
  size_t total = *count * move_count;
  lp_permutation *products =
      !lp_failed(job) && lp_within_limit(job, total, MOST_ARRANGEMENTS, "symmetries of a leg")
          ? lp_scratch(job, total, sizeof *products)
          : NULL;
  for (size_t k = 0; products && k < total; k++) {
    const lp_permutation *move = &moves[k / *count];
    products[k] = elements[k % *count];
    products[k].sign = (int8_t)(products[k].sign * move->sign);
    for (unsigned i = 0; i < rank; i++)
      products[k].image[i] = move->image[products[k].image[i]];
  }
  *count = total;
  return products;
}

static lp_permutation move_of_slots(const lp_shape *shape, const lp_permutation *of_blocks) {
  lp_permutation move = {.sign = of_blocks->sign};
  for (unsigned b = 0; b < shape->block_count; b++)
    for (unsigned i = 0; i < shape->blocks[b].size; i++)
      move.image[shape->members[shape->blocks[b].start + i]] =
          shape->members[shape->blocks[of_blocks->image[b]].start + i];
  return move;
}

/* All the elements of a slot group, as a temporary. */
static const lp_permutation *list_group(lp_job *job, const lp_shape *shape, size_t *count) {
  lp_permutation moves[LP_MAX_RANK] = {lp_permutation_identity()};
  *count = 1;
  const lp_permutation *elements = with_cosets(job, moves, count, moves, 1, shape->rank);
  for (unsigned b = 0; b < shape->block_count; b++) {
    const uint8_t *members = shape->members + shape->blocks[b].start;
    for (unsigned k = 1; k < shape->blocks[b].size; k++) {
      for (unsigned i = 0; i < k; i++)
        moves[i + 1] =
            lp_transposition(members[i], members[k], shape->blocks[b].antisymmetric ? -1 : 1);
      elements = with_cosets(job, elements, count, moves, k + 1, shape->rank);
    }
  }
  const lp_chain *chain = shape->chain;
  for (unsigned level = chain ? chain->levels : 0; level--;) {
    uint32_t size = chain->level_start[level + 1] - chain->level_start[level];
    for (uint32_t k = 0; k < size; k++)
      moves[k] = move_of_slots(shape, &chain->cosets[chain->level_start[level] + k]);
    elements = with_cosets(job, elements, count, moves, size, shape->rank);
  }
  return elements;
}

bool lp_check_momentum(lp_job *job, const lp_expr *momentum) {
  bool is_sum_of_vectors = !momentum->count || (momentum->free_count == 1 &&
                                                lp_is_tangent(lp_bundle_of(job, *momentum->free)));
  const lp_head *heads[LP_MAX_FACTORS];
  for (lp_cursor at = lp_terms_of(momentum); is_sum_of_vectors && lp_next_term(&at);)
    is_sum_of_vectors = lp_record_heads(job, at.record, heads) == 1 &&
                        heads[0]->kind == LP_HEAD_TENSOR && heads[0]->rank == 1;
  if (!is_sum_of_vectors)
    lp_fail(job, LP_INVALID,
            "a momentum must be the symbol of a vector, or a sum of vectors such as p(a) - q(a)");
  return !lp_failed(job);
}

static void prepare(lp_job *job, prepared_leg *self, const lp_leg *leg, const uint16_t *labels) {
  self->field = leg->field.head;
  for (unsigned i = 0; i < self->field->rank; i++) {
    const lp_bundle *bundle = lp_bundle_of(job, leg->field.indices[i]);
    self->open[i] = lp_slot_of(labels[i], !leg->field.indices[i].up);
    self->deltas[i] = lp_head_tensor(job, bundle->delta, NULL);
    if (bundle->levi_civita)
      self->metrics[i] = lp_head_tensor(job, lp_first_metric(bundle), NULL);
  }
  self->arrangements = list_group(job, &self->field->shape, &self->arrangement_count);
  vector_term *momentum = lp_scratch(job, leg->momentum->count + 1, sizeof *momentum);
  const lp_head *heads[LP_MAX_FACTORS];
  for (lp_cursor at = lp_terms_of(leg->momentum); momentum && lp_next_term(&at);) {
    lp_record_heads(job, at.record, heads);
    momentum[self->vector_count++] = (vector_term){heads[0], lp_record_coef(at.record)};
  }
  self->momentum = momentum;
}

/* The indices that the legs leave, as a temporary. */
static lp_index *open_indices(lp_job *job, const lp_leg *legs, size_t count, unsigned *total) {
  lp_index *indices = lp_scratch(job, count * LP_MAX_RANK, sizeof *indices);
  *total = 0;
  for (size_t k = 0; indices && k < count; k++)
    for (unsigned i = 0; i < legs[k].field.head->rank; i++)
      indices[(*total)++] = lp_opposite(legs[k].field.indices[i]);
  return indices;
}

static const lp_expr *run_pass(lp_job *job, const lp_expr *x, const lp_leg *legs, size_t count) {
  unsigned total = 0;
  const lp_index *indices = open_indices(job, legs, count, &total);
  prepared_leg *prepared = lp_scratch(job, count, sizeof *prepared);
  lp_labelling names;
  if (lp_failed(job) || !lp_label_indices(job, &names, x->free, x->free_count, indices, total))
    return NULL;
  const uint16_t *labels = names.labels + x->free_count;
  for (size_t k = 0; k < count; labels += legs[k++].field.head->rank)
    prepare(job, &prepared[k], &legs[k], labels);
  lp_sink *sink = lp_sink_open(job, names.free, names.free_count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, visit_term,
               &(pass){prepared, prepared + count, names.labels, x->free_count});
  return lp_sink_close(job, sink);
}

typedef struct phases {
  const lp_leg *legs;
  size_t count;
  const lp_head *imaginary_unit;
  lp_coef weight; /* that makes the sum over each leg's symmetry a mean */
} phases;

static void emit_with_phase(lp_sink *sink, const lp_record *record, const void *data) {
  const phases *self = data;
  lp_term term;
  lp_term_unpack(sink->job, &term, record, 0);
  unsigned derivatives = 0;
  for (unsigned f = 0; f < term.size.factors; f++) {
    const lp_head *field = lp_under_derivatives(term.heads[f]);
    size_t k = 0;
    while (k < self->count && self->legs[k].field.head != field)
      k++;
    derivatives += k < self->count ? term.heads[f]->rank - field->rank : 0;
  }
  lp_coef coef = lp_coef_mul(sink->job, lp_record_coef(record), self->weight);
  if (derivatives % 2 == 0 || lp_term_append(sink->job, &term, self->imaginary_unit, NULL))
    lp_emit(sink, &term, lp_coef_times(sink->job, coef, derivatives & 2 ? -1 : 1));
}

/* Supplies the i of each derivative and the weight of each symmetry, while the terms are few. */
static const lp_expr *with_phases(lp_job *job, const lp_expr *x, const lp_leg *legs, size_t count) {
  const lp_expr *i = lp_imaginary_unit(job);
  phases self = {legs, count, i ? lp_sole_head(job, i) : NULL, lp_small(1)};
  for (size_t k = 0; k < count; k++) {
    size_t order = 0;
    if (!list_group(job, &legs[k].field.head->shape, &order))
      return NULL;
    self.weight = lp_coef_div(job, self.weight, lp_small((int64_t)order));
  }
  lp_sink *sink = lp_sink_open(job, NULL, 0, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_with_phase, &self);
  return lp_sink_close(job, sink);
}

static void check_indices_differ(lp_job *job, const lp_leg *legs, size_t count) {
  unsigned total = 0;
  const lp_index *indices = open_indices(job, legs, count, &total);
  for (unsigned i = 0; i < total && !lp_failed(job); i++)
    for (unsigned k = 0; k < i; k++)
      if (indices[k].id == indices[i].id)
        lp_fail(job, LP_INVALID, "the index %s stands on two legs",
                lp_describe_index(job, lp_placed(indices[i], true)));
}

const lp_expr *lp_take_off_legs(lp_job *job, const lp_expr *x, const lp_leg *legs, size_t count) {
  lp_mark mark = lp_job_mark(job);
  check_indices_differ(job, legs, count);
  x = lp_failed(job) ? NULL : with_phases(job, x, legs, count);
  for (size_t done = 0, step = 0; done < count && !lp_failed(job) && x->count; done += step) {
    step = count - done <= LEGS_IN_LAST_PASS ? count - done : 1;
    x = lp_keep(job, mark, run_pass(job, x, legs + done, step));
  }
  for (size_t k = 0; k < count && !lp_failed(job) && x->count; k++) {
    lp_factor field = legs[k].field;
    lp_index open[LP_MAX_RANK];
    for (unsigned i = 0; i < field.head->rank; i++)
      open[i] = lp_opposite(field.indices[i]);
    if (field.head->tensor->is_traceless)
      x = lp_to_form(job, lp_traceless_part(job, x, open, field.head->rank), LP_SIMPLIFIED);
  }
  return lp_keep(job, mark, x);
}
