/* Changes the order of derivatives, so that an assumption is seen to hold. */
#include "algebra/sink.h"
#include "calculus/calculus.h"
#include "calculus/commutator.h"
#include "canonical/canonical.h"
#include "rules/replacer.h"

const lp_expr *lp_reordering_terms(lp_job *job, lp_factor factor, const uint8_t *sources) {
  unsigned rank = factor.head->rank;
  lp_index indices[LP_MAX_RANK];
  memcpy(indices, factor.indices, rank * sizeof *indices);
  const lp_expr *sum = lp_zero(job);
  for (unsigned slot = lp_head_core(factor.head)->rank; slot < rank; slot++) {
    /* Those that are still to be placed have kept their order. */
    unsigned place = slot;
    for (unsigned later = slot + 1; later < rank; later++)
      place += sources[later] < sources[slot];
    for (; place > slot; place--) {
      sum = lp_add(job, sum, lp_commutator_at(job, (lp_factor){factor.head, indices}, place - 1));
      lp_index moved = indices[place];
      indices[place] = indices[place - 1];
      indices[place - 1] = moved;
    }
  }
  return sum;
}

static const lp_head *with_commuting(lp_job *job, const lp_head *head,
                                     const lp_commuting *commuting) {
  if (head->kind != LP_HEAD_DERIVATIVE && head->kind != LP_HEAD_LIE)
    return head;
  const lp_head *operand = with_commuting(job, head->operand, commuting);
  if (lp_commutes_with_operand(commuting, head))
    return lp_head_commuting_derivative(job, operand, head->connection);
  if (operand == head->operand && !head->commutes)
    return head;
  return head->kind == LP_HEAD_LIE ? lp_head_with_operand(job, head, operand)
                                   : lp_head_derivative(job, operand, head->connection);
}

/* Returns whether that changed a head. */
static bool set_commuting(lp_job *job, lp_term *term, const lp_commuting *commuting) {
  bool has_changed = false;
  for (unsigned f = 0; f < term->size.factors && !lp_failed(job); f++) {
    const lp_head *head = with_commuting(job, term->heads[f], commuting);
    has_changed |= head != term->heads[f];
    term->heads[f] = head;
  }
  return has_changed && !lp_failed(job);
}

static void emit_ordered(lp_sink *sink, const lp_record *record, const void *commuting) {
  lp_job *job = sink->job;
  lp_term term;
  lp_term ordered;
  lp_term_unpack(job, &term, record, sink->free_count);
  if (!set_commuting(job, &term, commuting)) {
    lp_emit_record(sink, record, lp_record_coef(record));
    return;
  }
  int sign = lp_canonicalise(job, &ordered, &term);
  if (sign && set_commuting(job, &ordered, &(lp_commuting){0}))
    lp_emit(sink, &ordered, lp_coef_times(job, lp_record_coef(record), sign));
}

const lp_expr *lp_order_flat_derivatives(lp_job *job, const lp_commuting *commuting,
                                         const lp_expr *x) {
  if (!(x = lp_to_form(job, x, LP_SIMPLIFIED)))
    return NULL;
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_ordered, commuting);
  return lp_sink_close(job, sink);
}
