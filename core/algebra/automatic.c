#include "algebra/automatic.h"

#include "algebra/product.h"

/* R_ab = R_acb^c. The sign with which tracing two of Riemann's slots gives Ricci, or 0 if it does
 * not: without a metric, only the last slot traces to it. */
static int ricci_sign(const lp_connection *connection, unsigned i, unsigned j) {
  if (i >= 2 || j < 2 || (j != 3 && !lp_keeps_first_metric(connection)))
    return 0;
  return j - i == 2 ? 1 : -1;
}

static bool is_divergence_of_einstein(const lp_head *head, const lp_slot *slots) {
  while (lp_head_is_operator(head->operand))
    head = head->operand;
  return head->connection == head->tensor->connection &&
         (slots[0] == lp_mate(slots[2]) || slots[1] == lp_mate(slots[2]));
}

/* Replaces the tensor in a factor by the one that is its trace over slots i and j. */
static void take_trace(lp_job *job, lp_term *term, unsigned factor, lp_role trace, unsigned i,
                       unsigned j) {
  const lp_head *head = term->heads[factor];
  const lp_slot *slots = term->slots + lp_term_first_slot(term, factor);
  lp_slot kept[LP_MAX_RANK];
  for (unsigned s = 0, count = 0; s < head->rank; s++)
    if (s != i && s != j)
      kept[count++] = slots[s];
  const lp_head *core = lp_head_tensor(job, head->tensor->connection->tensors[trace], NULL);
  head = lp_head_with_core(job, head, core);
  if (head)
    lp_term_replace(term, factor, head, kept);
}

/* Returns whether the factor was replaced. */
static bool trace_curvature(lp_job *job, lp_term *term, lp_coef *coef, unsigned factor,
                            const lp_slot *slots) {
  const lp_tensor *tensor = term->heads[factor]->tensor;
  if (tensor->role == LP_EINSTEIN) {
    if (is_divergence_of_einstein(term->heads[factor], slots))
      *coef = lp_small(0);
    return false;
  }
  for (unsigned j = 1; j < tensor->rank; j++)
    for (unsigned i = 0; i < j; i++) {
      if (slots[i] != lp_mate(slots[j]))
        continue;
      int sign = tensor->role == LP_RIEMANN ? ricci_sign(tensor->connection, i, j)
                                            : tensor->role == LP_RICCI;
      if (!sign && j > 1 && !lp_keeps_first_metric(tensor->connection))
        continue;
      *coef = lp_coef_times(job, *coef, sign);
      if (sign)
        take_trace(job, term, factor, tensor->role == LP_RIEMANN ? LP_RICCI : LP_RICCI_SCALAR, i,
                   j);
      return sign && !lp_failed(job);
    }
  return false;
}

static void take_traces(lp_job *job, lp_term *term, lp_coef *coef) {
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    while ((term->heads[f]->needs & LP_NEEDS_TRACE) && trace_curvature(job, term, coef, f, slots))
      continue;
}

void lp_apply_automatic_rules(lp_sink *sink, const lp_term *term, lp_coef coef) {
  lp_job *job = sink->job;
  lp_term work;
  lp_term_copy(&work, term);
  if (work.size.needs & (LP_NEEDS_DELTA | LP_NEEDS_METRIC))
    lp_contract(job, &work, &coef, sink->form & LP_CONTRACTED);
  if (work.size.needs & LP_NEEDS_TRACE)
    take_traces(job, &work, &coef);
  if ((work.size.needs & LP_NEEDS_BRACKET) && (sink->form & LP_CANONICAL))
    lp_order_brackets(job, &work, &coef);
  if (lp_coef_is_zero(coef) ||
      ((work.size.needs & LP_NEEDS_EPSILON) && lp_emit_epsilon_product(sink, &work, coef)))
    return;
  const lp_expr *unfolded =
      work.size.needs & LP_NEEDS_SCALAR ? lp_merge_scalars(job, &work, &coef) : NULL;
  if (lp_coef_is_zero(coef) || lp_failed(job))
    return;
  if (unfolded)
    lp_emit_product(sink, &work, coef, &(lp_piece){unfolded, NULL}, 1);
  else
    lp_collect(sink, &work, coef);
}
