#include "perturbation/orders.h"

#include "calculus/calculus.h"

static const lp_symbol *usual_parameter(lp_job *job) {
  const lp_symbol *found = NULL;
  for (unsigned i = 0; i < job->session->bundle_count; i++) {
    const lp_connection *connection = job->session->bundles[i]->levi_civita;
    const lp_tensor *h = connection ? connection->tensors[LP_METRIC]->perturbation : NULL;
    if (h && found && found != h->expansion.constants[0])
      return lp_fail(job, LP_INVALID,
                     "%s and %s are both perturbative parameters: give one as the third argument",
                     found->name, h->expansion.constants[0]->name);
    if (h)
      found = h->expansion.constants[0];
  }
  if (!found)
    lp_fail(job, LP_INVALID,
            "no metric perturbation names a parameter: give a constant as the third argument");
  return found;
}

const lp_expr *lp_perturbed(lp_job *job, const lp_expr *x, unsigned order,
                            const lp_symbol *parameter) {
  if (!parameter)
    parameter = usual_parameter(job);
  const lp_expr **terms = lp_scratch(job, order + 1, sizeof(lp_expr *));
  lp_coef *scales = lp_scratch(job, order + 1, sizeof *scales);
  if (!parameter || !terms || !scales)
    return NULL;
  lp_coef epsilon = lp_coef_constant(job, parameter->id);
  for (unsigned k = 0; k <= order && !lp_failed(job); k++) {
    terms[k] = lp_perturbation(job, x, k);
    scales[k] = lp_coef_div(job, lp_coef_pow(job, epsilon, k), lp_factorial(job, k));
  }
  return lp_sum(job, terms, scales, order + 1);
}

static int64_t order_of_labels(const lp_tensor *tensor, const int32_t *labels) {
  if (tensor->role == LP_PERTURBATION)
    return labels[0] + order_of_labels(tensor->background, labels + 1);
  return tensor->generates_gauge ? labels[0] : 0;
}

static lp_coef order_of_head(lp_job *job, const lp_head *head) {
  switch (head->kind) {
  case LP_HEAD_TENSOR:
    return lp_small(order_of_labels(head->tensor, head->numbers));
  case LP_HEAD_FUNCTION:
    for (unsigned i = 0; i < head->argument_count; i++)
      if (!lp_coef_is_zero(lp_perturbation_order(job, head->arguments[i])))
        lp_fail(job, LP_INVALID, "%s of a perturbation has no single perturbative order",
                head->function->symbol.name);
    return lp_small(0);
  case LP_HEAD_BRACKETS:
    return lp_perturbation_order(job, head->arguments[0]);
  case LP_HEAD_POWER:
    return lp_coef_mul(job, order_of_head(job, head->operand), head->exponent);
  case LP_HEAD_PERTURBATION:
    return lp_coef_add(job, order_of_head(job, head->operand), lp_small(head->order));
  case LP_HEAD_LIE:
    return lp_coef_add(job, order_of_head(job, head->operand),
                       lp_perturbation_order(job, head->arguments[0]));
  default:
    return order_of_head(job, head->operand);
  }
}

static void refuse_mixture(lp_job *job, lp_coef lowest, lp_coef highest) {
  if (lp_coef_is_small_integer(lowest) && lp_coef_is_small_integer(highest))
    lp_fail(job, LP_INVALID, "the terms have different perturbative orders, from %lld to %lld",
            (long long)lp_coef_small_value(lowest), (long long)lp_coef_small_value(highest));
  else
    lp_fail(job, LP_INVALID, "the terms have different perturbative orders");
}

lp_coef lp_perturbation_order(lp_job *job, const lp_expr *x) {
  lp_coef lowest = lp_small(0);
  lp_coef highest = lp_small(0);
  if (lp_failed(job))
    return lowest;
  lp_term term;
  bool is_first = true;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job); is_first = false) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    lp_coef order = lp_small(0);
    for (unsigned i = 0; i < term.size.factors; i++)
      order = lp_coef_add(job, order, order_of_head(job, term.heads[i]));
    if (is_first || lp_coef_compare(order, lowest) < 0)
      lowest = order;
    if (is_first || lp_coef_compare(order, highest) > 0)
      highest = order;
  }
  if (!lp_coef_equal(lowest, highest))
    refuse_mixture(job, lowest, highest);
  return lowest;
}
