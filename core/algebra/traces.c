/* What becomes of a factor, with no command, once two of its indices are contracted. */
#include "algebra/automatic.h"

/* R_ab = R_acb^c. The sign with which tracing two of Riemann's slots gives Ricci, or 0 if it does
 * not: unless the first metric is its own, only the last slot traces to it. */
static int ricci_sign(const lp_connection *connection, unsigned i, unsigned j) {
  if (i >= 2 || j < 2 || (j != 3 && !lp_keeps_first_metric(connection)))
    return 0;
  return j - i == 2 ? 1 : -1;
}

/* For i < j. A trace of two lower slots is taken with the first metric. */
static bool trace_vanishes(const lp_tensor *tensor, unsigned i, unsigned j) {
  switch (tensor->role) {
  case LP_RIEMANN:
    return j == 1 || (i == 2 && lp_is_levi_civita(tensor->connection));
  case LP_WEYL:
    return j != 2 || lp_keeps_first_metric(tensor->connection);
  case LP_TRACE_FREE_RICCI:
    return lp_keeps_first_metric(tensor->connection);
  default:
    return tensor->is_traceless;
  }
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
static bool trace_tensor(lp_job *job, lp_term *term, lp_coef *coef, unsigned factor,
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
      if (!sign && !trace_vanishes(tensor, i, j))
        continue;
      *coef = lp_coef_times(job, *coef, sign);
      if (sign)
        take_trace(job, term, factor, tensor->role == LP_RIEMANN ? LP_RICCI : LP_RICCI_SCALAR, i,
                   j);
      return sign && !lp_failed(job);
    }
  return false;
}

/* A gauge connection does not see indices that are traced, so its parent takes its place there.
 * NULL if that leaves the derivative of a constant. */
static const lp_head *with_least_connections(lp_job *job, const lp_head *head, uint64_t open) {
  if (!lp_head_is_operator(head))
    return head;
  const lp_head *operand = with_least_connections(job, head->operand, open);
  const lp_connection *least =
      head->connection ? lp_least_connection(head->connection, open) : NULL;
  if (!operand || (least && !(operand->manifolds >> least->bundle->number & 1) &&
                   !lp_acts_on_inner(least, open)))
    return NULL;
  if (least != head->connection)
    return lp_head_derivative(job, operand, least);
  return operand == head->operand ? head : lp_head_with_operand(job, head, operand);
}

static void lessen_connections(lp_job *job, lp_term *term, lp_coef *coef, unsigned factor,
                               const lp_slot *slots) {
  const lp_head *head = term->heads[factor];
  uint64_t open = lp_open_bundles(lp_head_core(head), slots);
  if (!(head = with_least_connections(job, head, open))) {
    *coef = lp_small(0);
    return;
  }
  term->heads[factor] = head;
  term->size.needs |= head->needs;
}

void lp_take_traces(lp_job *job, lp_term *term, lp_coef *coef) {
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    while ((term->heads[f]->needs & LP_NEEDS_TRACE) && trace_tensor(job, term, coef, f, slots))
      continue;
    const lp_head *head = term->heads[f];
    if ((head->needs & LP_NEEDS_TRACE) && head->operand && (head->bundles & (head->bundles - 1)))
      lessen_connections(job, term, coef, f, slots);
  }
}

/* Whether the factor is the connection's Ricci tensor under its own derivatives, which the inverse
 * metric passes through. */
static bool is_own_ricci(const lp_head *head, const lp_connection *connection) {
  while (head->kind == LP_HEAD_DERIVATIVE && head->connection == connection)
    head = head->operand;
  return lp_head_is(head, LP_RICCI) && head->tensor->connection == connection;
}

/* Returns whether the inverse metric at `inverse` was used up by the factor `other`. */
static bool contract_inverse(lp_job *job, lp_term *term, unsigned inverse, unsigned other) {
  const lp_connection *connection = term->heads[inverse]->tensor->connection;
  const lp_head *head = term->heads[other];
  const lp_slot *ends = term->slots + lp_term_first_slot(term, inverse);
  const lp_slot *slots = term->slots + lp_term_first_slot(term, other);
  bool is_metric = lp_head_is(head, LP_SECOND_METRIC) && head->tensor->connection == connection;
  if (!is_metric && !is_own_ricci(head, connection))
    return false;
  for (unsigned way = 0; way < 4; way++) {
    unsigned near = way % 2;
    unsigned far = way / 2;
    lp_slot rest[] = {ends[1 - near], slots[1 - far]};
    if (ends[near] != lp_mate(slots[far]))
      continue;
    if (is_metric) {
      /* lp_contract turns a metric with one upper index into delta. */
      const lp_head *link = lp_head_tensor(job, lp_first_metric(connection->bundle), NULL);
      if (link)
        lp_term_replace(term, other, link, rest);
    } else if (rest[0] == lp_mate(rest[1]) &&
               (!head->operand || (lp_is_up(ends[0]) && lp_is_up(ends[1])))) {
      take_trace(job, term, other, LP_RICCI_SCALAR, 0, 1);
    } else {
      continue;
    }
    lp_term_replace(term, inverse, NULL, NULL);
    return !lp_failed(job);
  }
  return false;
}

static bool contract_one_inverse(lp_job *job, lp_term *term) {
  for (unsigned f = 0; f < term->size.factors; f++)
    for (unsigned other = 0;
         other < term->size.factors && lp_head_is(term->heads[f], LP_INVERSE_METRIC); other++)
      if (contract_inverse(job, term, f, other))
        return true;
  return false;
}

/* Each step may open the way for one of another kind. */
void lp_contract_inverses(lp_job *job, lp_term *term, lp_coef *coef, bool metrics_too) {
  lp_take_traces(job, term, coef);
  while (!lp_failed(job) && contract_one_inverse(job, term)) {
    lp_contract(job, term, coef, metrics_too);
    lp_take_traces(job, term, coef);
  }
}
