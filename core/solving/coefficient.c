#include "solving/coefficient.h"

#include "algebra/sink.h"
#include "algebra/symmetrize.h"
#include "calculus/memo.h"
#include "canonical/canonical.h"
#include "output/print.h"
#include "solving/roots.h"
#include "variation/vary.h"

bool lp_is_indexed_piece(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || x->count != 1)
    return false;
  lp_term term;
  uint16_t piece_of[LP_MAX_FACTORS];
  lp_coef coef = lp_first_term(job, &term, x);
  return (lp_coef_is(coef, 1) || lp_coef_is(coef, -1)) && term.size.slots &&
         lp_term_pieces(&term, piece_of) == 1;
}

static bool has_other_arguments(const lp_head *head, const void *data) {
  const lp_head *call = data;
  return head->function == call->function &&
         (head->argument_count != call->argument_count ||
          memcmp(head->arguments, call->arguments, call->argument_count * sizeof(lp_expr *)) != 0);
}

static bool is_sine_or_cosine(const lp_head *head, const void *data) {
  (void)data;
  return lp_head_is_sine_or_cosine(head);
}

const lp_expr *lp_function_coefficient(lp_job *job, const lp_expr *x, const lp_function *function,
                                       int64_t degree) {
  if (!lp_failed(job) && x->is_part) /* another part may hold it with other arguments */
    return lp_fail(job, LP_INVALID,
                   "write out the arguments of %s, since the sum is spread over ranks",
                   function->symbol.name);
  const lp_head *call = lp_failed(job) ? NULL : lp_find_head(job, x, lp_is_of_symbol, function);
  if (!call && !lp_failed(job) && function->builtin == LP_EXP && lp_holds_complex(job, x) &&
      lp_find_head(job, x, is_sine_or_cosine, NULL))
    return lp_fail(
        job, LP_INVALID,
        "write out the argument of Exp, since a phase may have become a sine and a cosine");
  if (!call)
    return degree ? lp_zero(job) : x;
  if (lp_find_head(job, x, has_other_arguments, call))
    return lp_fail(job, LP_INVALID,
                   "%s stands with several arguments: write out those that are meant",
                   function->symbol.name);
  lp_variable variable = lp_variable_of(
      job, lp_function_expr(job, function, NULL, call->arguments, call->argument_count));
  return lp_coefficient(job, x, &variable, degree);
}

static bool is_head(const lp_head *head, const void *wanted) {
  return head == wanted;
}

static bool hides_head(lp_job *job, const lp_head *factor, const lp_head *wanted) {
  for (const lp_head *part = factor; part; part = part->operand)
    for (unsigned i = 0; i < part->argument_count; i++)
      if (lp_find_head(job, part->arguments[i], is_head, wanted))
        return true;
  return false;
}

/* The terms that hold the head this many times, which is 0 or 1. */
static const lp_expr *terms_with(lp_job *job, const lp_expr *x, const lp_head *head,
                                 unsigned times) {
  const lp_head **heads = lp_scratch(job, LP_MAX_FACTORS, sizeof(lp_head *));
  lp_sink *sink = lp_failed(job) ? NULL : lp_sink_open(job, x->free, x->free_count, x->form);
  if (!sink)
    return NULL;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    unsigned found = 0;
    for (unsigned f = lp_record_heads(job, at.record, heads); f-- > 0;)
      found += heads[f] == head ? 1 : 2 * hides_head(job, heads[f], head);
    if (found > 1)
      lp_fail(job, LP_INVALID, "the expression is not linear in %s", head->tensor->symbol.name);
    if (found == times)
      lp_emit_record(sink, at.record, lp_record_coef(at.record));
  }
  return lp_sink_close(job, sink);
}

/* Takes the tensor out of each term, and joins each of its slots to a new free index. */
typedef struct opening {
  const lp_head *head;
  const lp_index *wanted;        /* the opposites of the tensor's indices, by slot */
  unsigned free_count;           /* of the expression */
  uint16_t labels[LP_MAX_SLOTS]; /* of its free indices, and then of `wanted`, in the result */
  lp_term opened;
} opening;

static void emit_opened(lp_sink *sink, opening *self, const lp_record *record) {
  lp_job *job = sink->job;
  lp_term *opened = &self->opened;
  lp_term_init(opened, sink->free_count);
  lp_term_append_record(job, opened, record, self->labels, self->free_count);
  unsigned factor = 0;
  while (!lp_failed(job) && opened->heads[factor] != self->head)
    factor++;
  if (lp_failed(job))
    return;
  lp_slot slots[LP_MAX_RANK];
  memcpy(slots, opened->slots + lp_term_first_slot(opened, factor),
         self->head->rank * sizeof *slots);
  lp_term_replace(opened, factor, NULL, NULL);
  for (unsigned i = 0; i < self->head->rank && !lp_failed(job); i++) {
    lp_index hole = self->wanted[i];
    if (!lp_slot_moves(self->head, i) && lp_is_up(slots[i]) == hole.up)
      lp_fail(job, LP_INVALID,
              "%s stands with an index in another position, where it is frozen: use SeparateMetric",
              self->head->tensor->symbol.name);
    lp_index other = lp_fresh_index(job, hole.bundle, lp_is_up(slots[i]));
    const lp_expr *link = lp_metric(job, other, hole);
    uint16_t ends[2];
    for (unsigned k = 0; link && k < 2; k++)
      ends[k] = link->free[k].id == hole.id ? self->labels[self->free_count + i]
                                            : (uint16_t)lp_label(slots[i]);
    if (link)
      lp_term_append_record(job, opened, lp_first_record(link), ends, 2);
  }
  if (!lp_failed(job))
    lp_emit(sink, opened, lp_record_coef(record));
}

static const lp_expr *cut_open(lp_job *job, const lp_expr *x, const lp_head *head,
                               const lp_index *wanted) {
  unsigned count = x->free_count + head->rank;
  opening *self = lp_within_limit(job, count, LP_MAX_RANK, "free indices in a coefficient")
                      ? lp_scratch(job, 1, sizeof *self)
                      : NULL;
  lp_index *all = lp_scratch_copy(job, x->free, x->free_count, count + 1, sizeof *all);
  lp_index *sorted = lp_scratch(job, count + 1, sizeof *sorted);
  if (lp_failed(job))
    return NULL;
  memcpy(all + x->free_count, wanted, head->rank * sizeof *all);
  self->head = head;
  self->wanted = wanted;
  self->free_count = x->free_count;
  for (unsigned i = 0; i < count; i++) {
    for (unsigned k = 0; k < count; k++)
      self->labels[i] = (uint16_t)(self->labels[i] + (all[k].id < all[i].id));
    sorted[self->labels[i]] = all[i];
  }
  lp_sink *sink = lp_sink_open(job, sorted, count, LP_SIMPLIFIED);
  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job); lp_job_rewind(job, mark))
    emit_opened(sink, self, at.record);
  return lp_sink_close(job, sink);
}

static unsigned count_shared_indices(const lp_expr *x, const lp_expr *y) {
  unsigned shared = 0;
  for (unsigned i = 0; i < x->free_count; i++)
    for (unsigned k = 0; k < y->free_count; k++)
      shared += x->free[i].id == y->free[k].id;
  return shared;
}

static lp_factor check_tensor(lp_job *job, const lp_expr *tensor) {
  lp_factor factor = {0};
  lp_coef coef;
  if (!lp_failed(job) &&
      (!lp_as_lone_factor(job, tensor, &factor, &coef) || !lp_coef_is(coef, 1) ||
       !factor.head->tensor || factor.head->kind == LP_HEAD_POWER ||
       factor.head->rank != tensor->free_count || lp_head_is_metric_or_delta(factor.head)))
    lp_fail(job, LP_INVALID,
            "cannot take the coefficient of %s: it must be one tensor other than the metric, with "
            "different indices",
            lp_describe_expr(job, tensor));
  return factor;
}

/* Two derivatives of a scalar commute, though its slot group does not say so. */
static const lp_expr *symmetrized(lp_job *job, const lp_expr *x, const lp_head *head,
                                  const lp_index *indices) {
  x = lp_project(job, x, &head->shape, indices);
  bool commutes = head->rank == 2 && lp_head_commutes_on_scalar(head);
  return commutes && !lp_failed(job) && x->count ? lp_symmetrize(job, x, indices, 2, 1) : x;
}

const lp_expr *lp_index_coefficient(lp_job *job, const lp_expr *x, const lp_expr *tensor) {
  lp_factor factor = check_tensor(job, tensor);
  if (!lp_failed(job) && count_shared_indices(x, tensor))
    lp_fail(job, LP_INVALID, "the indices of %s must differ from the free indices %s",
            lp_describe_expr(job, tensor), lp_describe_indices(job, x->free, x->free_count));
  if (!(x = terms_with(job, lp_to_form(job, x, LP_SIMPLIFIED), factor.head, 1)))
    return NULL;
  const lp_head *head = factor.head;
  lp_index wanted[LP_MAX_RANK];
  for (unsigned i = 0; i < head->rank; i++)
    wanted[i] = lp_opposite(factor.indices[i]);
  x = symmetrized(job, cut_open(job, x, head, wanted), head, wanted);
  return lp_to_form(job, x, LP_SIMPLIFIED);
}

typedef struct selection {
  lp_term wanted, term, piece, canonical;
  uint16_t piece_of[LP_MAX_FACTORS];
} selection;

static bool are_same(const lp_term *x, const lp_term *y) {
  return x->size.factors == y->size.factors &&
         !memcmp(x->heads, y->heads, x->size.factors * sizeof(lp_head *)) &&
         !memcmp(x->slots, y->slots, x->size.slots * sizeof(lp_slot));
}

/* The terms of `x` in which the open tensor is a piece by itself, or else the other terms. */
static const lp_expr *terms_with_piece(lp_job *job, const lp_expr *x, const lp_expr *tensor,
                                       bool is_held) {
  selection *self = lp_scratch(job, 1, sizeof *self);
  lp_index *rest = lp_scratch(job, x->free_count, sizeof *rest);
  uint16_t *labels = lp_scratch(job, x->free_count, sizeof *labels);
  uint16_t *tensor_labels = lp_scratch(job, tensor->free_count, sizeof *labels);
  if (lp_failed(job))
    return NULL;
  unsigned kept = 0;
  for (unsigned i = 0, k = 0; i < x->free_count; i++) {
    bool is_shared = k < tensor->free_count && tensor->free[k].id == x->free[i].id;
    if (is_shared)
      tensor_labels[k++] = (uint16_t)i;
    labels[i] = (uint16_t)kept;
    if (!is_shared || !is_held)
      rest[kept++] = x->free[i];
  }
  lp_term_init(&self->piece, x->free_count);
  lp_term_append_record(job, &self->piece, lp_first_record(tensor), tensor_labels,
                        tensor->free_count);
  lp_coef scale = lp_coef_times(job, lp_record_coef(lp_first_record(tensor)),
                                lp_canonicalise(job, &self->wanted, &self->piece));
  lp_sink *sink = lp_sink_open(job, rest, kept, LP_SIMPLIFIED);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &self->term, at.record, x->free_count);
    int sign = 0;
    unsigned piece = lp_term_pieces(&self->term, self->piece_of);
    while (!sign && piece-- > 0) {
      lp_term_select(&self->piece, &self->term, self->piece_of, piece, true);
      sign = lp_canonicalise(job, &self->canonical, &self->piece);
      sign = sign && are_same(&self->canonical, &self->wanted) ? sign : 0;
    }
    if (!sign && !is_held)
      lp_emit_record(sink, at.record, lp_record_coef(at.record));
    if (!sign || !is_held)
      continue;
    lp_term *others = &self->piece;
    lp_term_select(others, &self->term, self->piece_of, piece, false);
    for (lp_slot *slot = others->slots; slot < others->slots + others->size.slots; slot++)
      if (lp_label(*slot) < x->free_count)
        *slot = lp_slot_of(labels[lp_label(*slot)], lp_is_up(*slot));
    others->free_count = kept;
    lp_emit(sink, others,
            lp_coef_div(job, lp_coef_times(job, lp_record_coef(at.record), sign), scale));
  }
  return lp_sink_close(job, sink);
}

static const lp_fraction *coefficient_of_power(const lp_dependence *on, const lp_fraction *x,
                                               void *data) {
  lp_field *field = on->field;
  int64_t degree = *(int64_t *)data;
  const lp_fraction *below = lp_varying_denominator(on, x);
  const lp_fraction *above = lp_varying_numerator(on, x);
  if (lp_hiding_generator(on, above) || lp_hiding_generator(on, below) ||
      (below && below->numerator->zpoly->length > 1))
    return lp_fail(field->job, LP_INVALID, "the expression is not a polynomial in %s",
                   lp_describe_fraction(field, on->variable->value));
  lp_by_degree split = lp_split_by_degree(field, above, on->variable);
  degree += lp_numerator_degree(field, below, on->variable);
  return degree >= 0 && degree < (int64_t)split.count ? split.coefficients[degree] : NULL;
}

const lp_expr *lp_tensor_coefficient(lp_job *job, const lp_expr *x, const lp_expr *tensor,
                                     int64_t degree) {
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  if (lp_failed(job))
    return NULL;
  if (!tensor->free_count) {
    lp_variable contraction = {.expr = lp_to_form(job, tensor, LP_SIMPLIFIED), .name = "a product"};
    return lp_map_scalars(job, x, &contraction, coefficient_of_power, &degree);
  }
  unsigned shared = count_shared_indices(x, tensor);
  if (!shared) {
    const lp_expr *rest = terms_with(job, x, check_tensor(job, tensor).head, 0);
    return degree == 1 ? lp_index_coefficient(job, x, tensor) : degree ? lp_zero(job) : rest;
  }
  for (unsigned i = 0; i < x->free_count; i++)
    for (unsigned k = 0; k < tensor->free_count; k++)
      shared -= x->free[i].id == tensor->free[k].id && x->free[i].up != tensor->free[k].up;
  if (shared < tensor->free_count)
    return lp_fail(job, LP_INVALID,
                   "either all the indices of %s or none must be among the free indices %s, in the "
                   "same positions",
                   lp_describe_expr(job, tensor), lp_describe_indices(job, x->free, x->free_count));
  tensor = lp_to_form(job, tensor, LP_SIMPLIFIED);
  if (lp_failed(job) || !tensor->count)
    return lp_fail(job, LP_INVALID, "cannot take the coefficient of a tensor that is zero");
  return degree == 0 || degree == 1 ? terms_with_piece(job, x, tensor, degree) : lp_zero(job);
}
