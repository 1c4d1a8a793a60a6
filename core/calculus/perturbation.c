/* The perturbation operator. It is a wrapper, apart from the few rules that need no formula. */
#include "calculus/calculus.h"
#include "calculus/derivation.h"

/* Whether this derivative is the same for every connection, and so is not perturbed itself. */
static bool is_fixed_derivative(lp_factor factor) {
  lp_factor operand = lp_operand(factor);
  if (factor.head->connection->is_partial)
    return true;
  return lp_is_fully_traced(operand) && !factor.indices[operand.head->rank].up &&
         lp_coef_is_zero(operand.head->weight);
}

/* T becomes dT(LI(n)), and dT(LI(k)) becomes dT(LI(k + n)). */
static const lp_expr *named_perturbation(lp_job *job, lp_factor factor, unsigned order) {
  const lp_head *head = factor.head;
  bool is_background = head->tensor->role != LP_PERTURBATION;
  int32_t labels[LP_MAX_LABELS + 1] = {0};
  for (unsigned i = 0; i < head->number_count; i++)
    labels[i + is_background] = head->numbers[i];
  labels[0] += (int32_t)order;
  return lp_tensor_expr(job, is_background ? head->tensor->perturbation : head->tensor, labels,
                        factor.indices);
}

static const lp_expr *perturb_tensor(lp_job *job, const lp_derivation *self, lp_factor factor,
                                     unsigned order) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_PERTURBATION)
    return perturb_tensor(job, self, lp_operand(factor), order + head->order);
  if (head->kind == LP_HEAD_DERIVATIVE && is_fixed_derivative(factor))
    return lp_apply_outer(job, factor, perturb_tensor(job, self, lp_operand(factor), order));
  if (lp_head_is(head, LP_DELTA) || lp_head_is(head, LP_COORDINATE))
    return lp_zero(job);
  if (head->kind == LP_HEAD_TENSOR && lp_stands_in(factor, NULL) &&
      (head->tensor->perturbation || head->tensor->role == LP_PERTURBATION))
    return named_perturbation(job, factor, order);
  return lp_factor_expr(job, (lp_factor){lp_head_perturbation(job, head, order), factor.indices});
}

const lp_expr *lp_perturbation(lp_job *job, const lp_expr *x, unsigned order) {
  if (!lp_within_limit(job, order, LP_MAX_ORDER, "in the order of a perturbation"))
    return NULL;
  return order ? lp_derive(job, &(lp_derivation){.on_tensor = perturb_tensor}, x, order) : x;
}
