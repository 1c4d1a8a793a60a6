/* A term is part of the divergence of a current in two ways. The current may lack one of its
 * outermost derivatives. Or it may lack a gradient ∇x, and hold f(x) where the term has f'(x).
 *
 * Among functions, the gradient of a scalar field goes the second way only, since V(φ) ∇φ would
 * lead to V'(φ) φ ∇φ and on without end. */

#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/curvature.h"
#include "identities/background.h"
#include "identities/diagram.h"
#include "identities/occurrences.h"
#include "identities/preference.h"
#include "identities/relations.h"
#include "term/weight.h"

/* The metric's connection has the volume factor to go with it. Others need a density. */
static bool has_divergence(lp_job *job, const lp_term *term, const lp_connection *connection) {
  return lp_keeps_first_metric(connection) ||
         lp_coef_is(lp_term_weight_on(job, term, connection->bundle->number), 1);
}

/* ∂_a V^a = ∇_a V^a + T^b_ab V^a for a density V. */
static const lp_expr *divergence(lp_job *job, const lp_connection *connection,
                                 const lp_expr *vector, lp_index a) {
  const lp_expr *result = lp_derivative(job, connection, lp_opposite(a), vector);
  if (!connection->has_torsion)
    return result;
  lp_index b = lp_fresh_index(job, a.bundle, true);
  const lp_expr *trace =
      lp_companion(job, connection, LP_TORSION, (lp_index[]){b, lp_opposite(a), lp_opposite(b)});
  return lp_add(job, result, lp_mul(job, trace, vector));
}

/* In `vector`, the dummy with this label has lost one end. */
static void relate_divergence(lp_relations *self, const lp_connection *connection, lp_term *vector,
                              unsigned label) {
  lp_job *job = self->job;
  lp_index a = lp_fresh_index(job, connection->bundle->number, true);
  for (lp_slot *at = vector->slots; at < vector->slots + vector->size.slots; at++) {
    a.up = lp_label(*at) == label ? lp_is_up(*at) : a.up;
    *at = lp_slot_of(lp_label(*at) == label ? 0 : lp_label(*at) + 1, lp_is_up(*at));
  }
  vector->free_count = 1;
  vector->size.labels++;

  lp_mark mark = lp_job_mark(job);
  const lp_expr *current = lp_open_term_expr(job, vector, &a, LP_AS_WRITTEN);
  if (current)
    self->take(self,
               lp_gauge_covariant(
                   job, lp_to_form(job, divergence(job, connection, current, a), LP_SIMPLIFIED)));
  lp_job_rewind(job, mark);
}

/* The first of the slots whose derivatives may each be taken as the outermost. */
static unsigned first_outermost(const lp_head *head, const lp_slot *slots) {
  if (lp_head_commutes_on_scalar(head) && lp_slots_are_closed(slots, head->rank - 2))
    return head->rank - 2;
  return head->shape.members[head->shape.blocks[head->shape.block_of[head->rank - 1]].start];
}

static void take_off_derivative(lp_relations *self, const lp_term *term, unsigned factor) {
  const lp_head *head = term->heads[factor];
  unsigned first = lp_term_first_slot(term, factor);
  lp_term vector;
  for (unsigned slot = first_outermost(head, term->slots + first); slot < head->rank; slot++) {
    lp_term_copy(&vector, term);
    lp_swap_slots(vector.slots + first, slot, head->rank - 1);
    lp_term_replace(&vector, factor, head->operand, vector.slots + first);
    relate_divergence(self, head->connection, &vector, lp_label(term->slots[first + slot]));
  }
}

typedef struct chain_rule {
  lp_relations *relations;
  const lp_connection *connection;
  const lp_head *factors[2]; /* their product takes f' to f; either may be NULL */
} chain_rule;

static void relate_current(void *data, lp_term *cofactor, const uint16_t *labels) {
  const chain_rule *self = data;
  for (unsigned i = 0; i < 2; i++)
    if (self->factors[i])
      lp_term_append(self->relations->job, cofactor, self->factors[i], NULL);
  relate_divergence(self->relations, self->connection, cofactor, labels[0]);
}

static void take_off_gradient(chain_rule *self, const lp_term *term, const lp_expr *x) {
  lp_job *job = self->relations->job;
  if (lp_failed(job) || (x->traits & LP_HAS_LOG_OF_DENSITY))
    return;
  lp_index a = lp_fresh_index(job, self->connection->bundle->number, false);
  const lp_expr *gradient =
      lp_on_background(job, lp_derivative(job, self->connection, a, x), self->relations->in_traces);
  lp_for_occurrences(job, term, lp_leading_terms(job, gradient, lp_term_heaviness), relate_current,
                     self);
}

static bool is_nonpolynomial(lp_job *job, const lp_head *head) {
  (void)job;
  return !head->rank && !lp_natural_power(head) && !lp_head_is(head->base, LP_DETERMINANT) &&
         head->base->manifolds;
}

static unsigned count_factors(lp_job *job, const lp_term *term,
                              bool (*is_counted)(lp_job *, const lp_head *)) {
  unsigned count = 0;
  for (unsigned f = 0; f < term->size.factors; f++)
    count += is_counted(job, term->heads[f]);
  return count;
}

/* A power or exponential always has an antiderivative. Beside another function of its kind, it
 * could take them for ever while that one is differentiated, so then it takes none. */
static void undo_chain_rule(chain_rule self, const lp_term *term, const lp_head *head) {
  lp_job *job = self.relations->job;
  const lp_head *base = head->base;
  if (lp_head_calls(base, LP_USER_FUNCTION)) {
    int32_t orders[LP_MAX_ARGUMENTS];
    memcpy(orders, base->numbers, base->argument_count * sizeof *orders);
    for (unsigned i = 0; lp_natural_exponent(head) && i < base->argument_count; orders[i++]++)
      if (orders[i]--) {
        self.factors[0] = lp_head_power(job, base, false, lp_small(-1));
        self.factors[1] =
            lp_head_function(job, base->function, orders, base->arguments, base->argument_count);
        take_off_gradient(&self, term, base->arguments[i]);
      }
  } else if (count_factors(job, term,
                           lp_is_endless(job, head) ? lp_is_endless : is_nonpolynomial) == 1) {
    if (!base->function && !lp_coef_is(head->exponent, -1)) {
      self.factors[0] = lp_head_power(job, base, head->negated, lp_small(1));
      take_off_gradient(&self, term, lp_radicand(job, head));
    } else if (lp_head_calls(base, LP_EXP)) {
      take_off_gradient(&self, term, base->arguments[0]);
    }
  }
}

static bool is_first_derivative_of_its_connection(const lp_term *term, unsigned factor) {
  for (unsigned f = 0; f < factor; f++)
    if (term->heads[f]->connection == term->heads[factor]->connection)
      return false;
  return true;
}

void lp_relate_by_parts(lp_relations *self, const lp_term *term, bool is_above) {
  lp_job *job = self->job;
  bool is_polynomial = !count_factors(job, term, is_nonpolynomial);
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (head->kind != LP_HEAD_DERIVATIVE || !has_divergence(job, term, head->connection))
      continue;
    if (!is_above && (is_polynomial || !lp_is_plain(job, head->operand)))
      take_off_derivative(self, term, f);
    if (is_polynomial || !is_first_derivative_of_its_connection(term, f))
      continue;
    for (unsigned k = 0; k < term->size.factors; k++)
      if (is_above ? lp_is_endless(job, term->heads[k]) : is_nonpolynomial(job, term->heads[k]))
        undo_chain_rule((chain_rule){self, head->connection, {NULL}}, term, term->heads[k]);
  }
}
