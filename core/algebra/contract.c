/* Delta, the metric and the volume form: the tensors that act on other factors' indices. */
#include "algebra/automatic.h"

/* The slot that holds the other end of `slot`'s dummy, if the metric or delta may act there. */
static lp_slot *find_target(lp_term *term, lp_slot slot, bool is_delta) {
  if (lp_label(slot) < term->free_count)
    return NULL;
  unsigned place = 0;
  while (term->slots[place] != lp_mate(slot))
    place++;
  unsigned factor = 0;
  unsigned within = place;
  while (within >= term->heads[factor]->rank)
    within -= term->heads[factor++]->rank;
  const lp_head *head = term->heads[factor];
  bool moves = lp_slot_moves(head, within) && !(head->needs & LP_NEEDS_DELTA);
  return is_delta || moves ? &term->slots[place] : NULL;
}

/* Returns whether the factor is gone. */
static bool contract_factor(lp_job *job, lp_term *term, lp_coef *coef, unsigned factor,
                            lp_slot *slots, bool metrics_too) {
  const lp_head *head = term->heads[factor];
  const lp_bundle *bundle = job->session->bundles[head->slots[0].bundle];
  bool is_delta = lp_is_up(slots[0]) != lp_is_up(slots[1]);
  bool is_gone = slots[0] == lp_mate(slots[1]);
  if (is_gone)
    *coef = lp_coef_mul(job, *coef, bundle->dimension);
  for (unsigned side = 0; side < 2 && !is_gone && (is_delta || metrics_too); side++) {
    lp_slot *target = find_target(term, slots[side], is_delta);
    if ((is_gone = target))
      *target = slots[1 - side];
  }
  if (is_gone) {
    lp_term_replace(term, factor, NULL, NULL);
  } else if (is_delta) {
    lp_slot lower_first[2] = {slots[lp_is_up(slots[0])], slots[lp_is_up(slots[1])]};
    const lp_head *delta =
        head->tensor->role == LP_DELTA ? head : lp_head_tensor(job, bundle->delta, NULL);
    if (delta)
      lp_term_replace(term, factor, delta, lower_first);
  }
  return is_gone;
}

/* A metric that contracts into another makes a delta, so each contraction starts the pass anew. */
void lp_contract(lp_job *job, lp_term *term, lp_coef *coef, bool metrics_too) {
  for (bool changed = true; changed;) {
    changed = false;
    lp_slot *slots = term->slots;
    for (unsigned f = 0; f < term->size.factors && !changed; f++) {
      const lp_head *head = term->heads[f];
      if (head->needs & (LP_NEEDS_DELTA | LP_NEEDS_METRIC))
        changed = contract_factor(job, term, coef, f, slots, metrics_too);
      slots += head->rank;
    }
  }
}

typedef struct determinant {
  lp_sink *sink;
  lp_term *term;
  const lp_head *metric;
  unsigned size;
  lp_slot rows[LP_MAX_RANK], columns[LP_MAX_RANK];
} determinant;

static void emit_minors(determinant *self, unsigned row, lp_coef coef) {
  lp_job *job = self->sink->job;
  if (row == self->size) {
    lp_emit(self->sink, self->term, coef);
    return;
  }
  lp_extent before = self->term->size;
  lp_coef negated = lp_coef_neg(job, coef);
  for (unsigned column = row; column < self->size && !lp_failed(job); column++) {
    lp_mark mark = lp_job_mark(job);
    lp_swap_slots(self->columns, row, column);
    if (lp_term_append(job, self->term, self->metric,
                       (lp_slot[]){self->rows[row], self->columns[row]}))
      emit_minors(self, row + 1, column == row ? coef : negated);
    lp_swap_slots(self->columns, row, column);
    self->term->size = before;
    lp_job_rewind(job, mark);
  }
}

/* eps_a... eps_b... = sign(g) det(g_ab). The k indices that the two share give k! at once, unless
 * another metric has contracted them. */
static void emit_determinant(lp_sink *sink, lp_term *term, lp_coef coef, unsigned first,
                             unsigned second) {
  lp_job *job = sink->job;
  const lp_connection *connection = term->heads[first]->tensor->connection;
  unsigned rank = term->heads[first]->rank;
  determinant self = {sink, term, lp_head_tensor(job, connection->tensors[LP_METRIC], NULL),
                      rank, {0},  {0}};
  memcpy(self.rows, term->slots + lp_term_first_slot(term, first), rank * sizeof(lp_slot));
  memcpy(self.columns, term->slots + lp_term_first_slot(term, second), rank * sizeof(lp_slot));
  lp_term_replace(term, second, NULL, NULL);
  lp_term_replace(term, first, NULL, NULL);

  int sign = connection->determinant_sign;
  for (unsigned i = lp_has_second_metric(connection) ? 0 : rank; i-- > 0;)
    for (unsigned j = 0; j < self.size; j++)
      if (self.rows[i] == lp_mate(self.columns[j])) {
        unsigned last = --self.size;
        sign = (i == last) == (j == last) ? sign : -sign;
        lp_swap_slots(self.rows, i, last);
        lp_swap_slots(self.columns, j, last);
        break;
      }
  double terms = 1;
  for (unsigned i = 2; i <= self.size; i++)
    terms *= i;
  if (lp_expect_terms(job, terms, sizeof coef))
    emit_minors(
        &self, 0,
        lp_coef_mul(job, lp_coef_times(job, coef, sign), lp_factorial(job, rank - self.size)));
}

bool lp_emit_epsilon_product(lp_sink *sink, lp_term *term, lp_coef coef) {
  for (unsigned second = 1; second < term->size.factors; second++)
    for (unsigned first = 0; first < second && (term->heads[second]->needs & LP_NEEDS_EPSILON);
         first++)
      if (term->heads[first] == term->heads[second]) {
        emit_determinant(sink, term, coef, first, second);
        return true;
      }
  return false;
}
