/* Finds what Undef has removed from under an expression. */
#include "calculus/calculus.h"
#include "number/polynomial.h"

static const char *name_if_removed(const lp_symbol *symbol) {
  return symbol->is_removed ? symbol->name : NULL;
}

const char *lp_removed_in_coef(lp_job *job, lp_coef x) {
  const lp_session *session = job->session;
  if (lp_coef_is_rational(x))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_coef sides[] = {lp_coef_numerator(job, x), lp_coef_denominator(job, x)};
  const char *name = NULL;
  for (unsigned side = 0; side < 2 && !lp_failed(job); side++) {
    lp_polynomial polynomial = lp_coef_polynomial(job, sides[side]);
    for (size_t i = 0; !name && i < polynomial.constant_count; i++)
      if (polynomial.constants[i] < session->symbol_count)
        name = name_if_removed(session->symbols[polynomial.constants[i]]);
  }
  lp_job_rewind(job, mark);
  return name;
}

static const char *removed_in_head(lp_job *job, const lp_head *head, uint32_t epoch) {
  for (unsigned i = job->session->order_length; i < LP_MAX_EXPANSION; i++)
    if (head->order.in[i])
      return "a perturbative parameter";
  const char *name = head->operand ? removed_in_head(job, head->operand, epoch) : NULL;
  if (!name && head->kind == LP_HEAD_TENSOR)
    name = name_if_removed(&head->tensor->symbol);
  if (!name && head->function)
    name = name_if_removed(&head->function->symbol);
  if (!name && head->connection)
    name = name_if_removed(&head->connection->symbol);
  for (unsigned i = 0; !name && i < head->argument_count; i++)
    name = lp_removed_in(job, head->arguments[i], epoch);
  return name ? name : lp_removed_in_coef(job, head->exponent);
}

/* An index that does not stand naturally was moved by the metric of its day. */
static const char *removed_metric(const lp_job *job, const lp_head *head, const lp_slot *slots,
                                  uint32_t epoch) {
  for (unsigned i = 0; i < head->rank && !lp_head_is(head, LP_DELTA); i++)
    if (lp_is_up(slots[i]) != head->slots[i].natural_up &&
        job->session->bundles[head->slots[i].bundle]->metric_removed_at > epoch)
      return "an index that was moved by a metric";
  return NULL;
}

const char *lp_removed_in(lp_job *job, const lp_expr *x, uint32_t epoch) {
  lp_mark mark = lp_job_mark(job);
  lp_term *term = lp_scratch(job, 1, sizeof *term);
  const char *name = NULL;
  for (lp_cursor at = lp_terms_of(x); term && !name && lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, term, at.record, x->free_count);
    name = lp_removed_in_coef(job, lp_record_coef(at.record));
    const lp_slot *slots = term->slots;
    for (unsigned f = 0; !name && f < term->size.factors; slots += term->heads[f++]->rank) {
      name = removed_in_head(job, term->heads[f], epoch);
      name = name ? name : removed_metric(job, term->heads[f], slots, epoch);
    }
  }
  lp_job_rewind(job, mark);
  return name;
}
