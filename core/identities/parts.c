/* A term with an outermost derivative is part of the divergence of what is left without it.
 *
 * The gradient of a scalar field is never taken apart, since V(φ) ∇φ would lead to V'(φ) φ ∇φ and
 * on without end. Such terms are the tails of other divergences, and stay in the normal form. */

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "identities/preference.h"
#include "identities/relations.h"
#include "term/weight.h"

/* Whether a slotless factor is made of undifferentiated scalar fields alone. */
static bool is_plain(const lp_job *job, const lp_head *head) {
  head = head->base;
  if (head->rank || (head->traits & LP_HAS(LP_RICCI_SCALAR)))
    return false;
  lp_term term;
  for (unsigned i = 0; !head->tensor && i < head->argument_count; i++)
    for (lp_cursor at = lp_terms_of(head->arguments[i]); lp_next_term(&at);) {
      lp_term_unpack(job, &term, at.record, 0);
      for (unsigned f = 0; f < term.size.factors; f++)
        if (!is_plain(job, term.heads[f]))
          return false;
    }
  return true;
}

static bool has_endless_chain_rule(const lp_job *job, const lp_term *term) {
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (!head->rank && !lp_natural_power(head) && !is_plain(job, head))
      return true;
  }
  return false;
}

/* The metric's connection has the volume factor to go with it. Others need a density. */
static bool has_divergence(lp_job *job, const lp_term *term, const lp_connection *connection) {
  return lp_is_levi_civita(connection) ||
         lp_coef_is(lp_term_weight_on(job, term, connection->manifold->number), 1);
}

/* ∂_a V^a = ∇_a V^a + T^b_ab V^a for a density V. */
static const lp_expr *divergence(lp_job *job, const lp_connection *connection,
                                 const lp_expr *vector, lp_index a) {
  const lp_expr *result = lp_derivative(job, connection, lp_opposite(a), vector);
  if (!connection->has_torsion)
    return result;
  lp_index b = lp_fresh_index(job, a.manifold, true);
  const lp_expr *trace =
      lp_companion(job, connection, LP_TORSION, (lp_index[]){b, lp_opposite(a), lp_opposite(b)});
  return lp_add(job, result, lp_mul(job, trace, vector));
}

/* Takes off the outermost derivative of a factor, after exchanging its index with that in `slot`.
 */
static void relate_divergence(lp_relations *self, const lp_term *term, unsigned factor,
                              unsigned slot) {
  lp_job *job = self->job;
  const lp_head *head = term->heads[factor];
  lp_term vector;
  lp_term_copy(&vector, term);
  lp_slot *slots = vector.slots + lp_term_first_slot(term, factor);
  lp_slot taken = slots[slot];
  slots[slot] = slots[head->rank - 1];
  lp_term_replace(&vector, factor, head->operand, slots);
  /* The other end of the dummy becomes the one free index, whose label is 0. */
  for (lp_slot *at = vector.slots; at < vector.slots + vector.size.slots; at++)
    *at = lp_slot_of(*at == lp_mate(taken) ? 0 : lp_label(*at) + 1, lp_is_up(*at));
  vector.free_count = 1;
  vector.size.labels++;

  lp_mark mark = lp_job_mark(job);
  lp_index a = lp_fresh_index(job, head->connection->manifold->number, !lp_is_up(taken));
  lp_sink *sink = lp_sink_open(job, &a, 1, LP_AS_WRITTEN);
  if (sink)
    lp_emit(sink, &vector, lp_small(1));
  const lp_expr *current = lp_sink_close(job, sink);
  if (current)
    self->take(self, lp_to_form(job, divergence(job, head->connection, current, a), LP_SIMPLIFIED));
  lp_job_rewind(job, mark);
}

/* The first of the slots whose derivatives may each be taken as the outermost. */
static unsigned first_outermost(const lp_head *head, const lp_slot *slots) {
  if (lp_head_commutes_on_scalar(head) && lp_slots_are_closed(slots, head->rank - 2))
    return head->rank - 2;
  return head->shape.members[head->shape.blocks[head->shape.block_of[head->rank - 1]].start];
}

void lp_relate_by_parts(lp_relations *self, const lp_term *term, unsigned highest_degree) {
  if (lp_term_degree(term) > highest_degree && has_endless_chain_rule(self->job, term))
    return;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    if (head->kind != LP_HEAD_DERIVATIVE ||
        (head->rank == 1 && is_plain(self->job, head->operand)) ||
        !has_divergence(self->job, term, head->connection))
      continue;
    for (unsigned slot = first_outermost(head, slots); slot < head->rank; slot++)
      relate_divergence(self, term, f, slot);
  }
}
