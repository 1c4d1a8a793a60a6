#include "perturbation/orders.h"

#include "calculus/calculus.h"
#include "geometry/define.h"

static lp_expansion usual_expansion(lp_job *job) {
  const lp_tensor *first = lp_next_metric_perturbation(job->session, NULL);
  if (!first) {
    lp_fail(job, LP_INVALID,
            "no metric perturbation names a parameter: give a constant as the third argument");
    return (lp_expansion){0};
  }
  for (const lp_tensor *h = first; h; h = lp_next_metric_perturbation(job->session, h))
    if (h->expansion.constants[0] != first->expansion.constants[0])
      lp_fail(job, LP_INVALID,
              "%s and %s are both perturbative parameters: give one as the third argument",
              first->expansion.constants[0]->name, h->expansion.constants[0]->name);
  return first->expansion;
}

const lp_expr *lp_perturbed(lp_job *job, const lp_expr *x, lp_order order, lp_expansion expansion) {
  if (!expansion.count)
    expansion = usual_expansion(job);
  size_t count = lp_orders_within(order);
  const lp_expr **terms =
      lp_check_order(job, order) ? lp_scratch(job, count, sizeof(lp_expr *)) : NULL;
  lp_coef *scales = lp_scratch(job, count, sizeof *scales);
  if (!terms || !scales)
    return NULL;
  for (size_t place = 0; place < count && lp_tick(job); place++) {
    lp_order k = lp_order_at(place, order);
    terms[place] = lp_perturbation(job, x, k);
    scales[place] = lp_coef_div(job, lp_small(1), lp_order_factorial(job, k));
    for (unsigned i = 0; i < expansion.count; i++) {
      lp_coef constant = lp_coef_constant(job, expansion.constants[i]->id);
      scales[place] = lp_coef_mul(job, scales[place], lp_coef_pow(job, constant, k.in[i]));
    }
  }
  return lp_sum(job, terms, scales, count);
}

static int64_t order_of_labels(const lp_job *job, const lp_head *head, unsigned constant) {
  int64_t order = 0;
  for (unsigned i = 0; i < head->number_count; i++) {
    int32_t label = head->numbers[i];
    if (!lp_is_order_label(head->tensor, i))
      continue;
    if (lp_is_mixed_label(job->session, label))
      order += lp_label_order(label).in[constant];
    else if (constant == 0)
      order += label;
  }
  return order;
}

static lp_coef order_of_head(lp_job *job, const lp_head *head, unsigned constant) {
  switch (head->kind) {
  case LP_HEAD_TENSOR:
    return lp_small(order_of_labels(job, head, constant));
  case LP_HEAD_FUNCTION:
    for (unsigned i = 0; i < head->argument_count; i++)
      if (!lp_coef_is_zero(lp_perturbation_order(job, head->arguments[i], constant)))
        lp_fail(job, LP_INVALID, "%s of a perturbation has no single perturbative order",
                head->function->symbol.name);
    return lp_small(0);
  case LP_HEAD_BRACKETS:
    return lp_perturbation_order(job, head->arguments[0], constant);
  case LP_HEAD_POWER:
    return lp_coef_mul(job, order_of_head(job, head->operand, constant), head->exponent);
  case LP_HEAD_PERTURBATION:
    return lp_coef_add(job, order_of_head(job, head->operand, constant),
                       lp_small(head->order.in[constant]));
  case LP_HEAD_LIE:
    return lp_coef_add(job, order_of_head(job, head->operand, constant),
                       lp_perturbation_order(job, head->arguments[0], constant));
  default:
    return order_of_head(job, head->operand, constant);
  }
}

static void refuse_mixture(lp_job *job, lp_coef lowest, lp_coef highest) {
  if (lp_coef_is_small_integer(lowest) && lp_coef_is_small_integer(highest))
    lp_fail(job, LP_INVALID, "the terms have different perturbative orders, from %lld to %lld",
            (long long)lp_coef_small_value(lowest), (long long)lp_coef_small_value(highest));
  else
    lp_fail(job, LP_INVALID, "the terms have different perturbative orders");
}

lp_coef lp_perturbation_order(lp_job *job, const lp_expr *x, unsigned constant) {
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
      order = lp_coef_add(job, order, order_of_head(job, term.heads[i], constant));
    if (is_first || lp_coef_compare(order, lowest) < 0)
      lowest = order;
    if (is_first || lp_coef_compare(order, highest) > 0)
      highest = order;
  }
  if (!lp_coef_equal(lowest, highest))
    refuse_mixture(job, lowest, highest);
  return lowest;
}
