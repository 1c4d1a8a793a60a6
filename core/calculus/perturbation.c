/* The perturbation operator. It is a wrapper, apart from the few rules that need no formula.
 * With several parameters it is the derivative by each in turn. */
#include "calculus/calculus.h"
#include "calculus/derivation.h"

/* Whether this derivative is the same for every connection, and so is not perturbed itself. */
static bool is_fixed_derivative(const lp_job *job, lp_factor factor) {
  const lp_connection *connection = factor.head->connection;
  lp_factor operand = lp_operand(factor);
  if (connection->is_partial)
    return true;
  uint64_t open = lp_untraced_bundles(operand);
  return !(open & lp_all_manifolds(job->session)) && !lp_acts_on_inner(connection, open) &&
         !factor.indices[operand.head->rank].up && lp_coef_is_zero(operand.head->weight);
}

static int32_t raised_label(lp_job *job, int32_t label, lp_order order) {
  if (!lp_is_wildcard(label)) {
    order = lp_order_add(order, lp_label_order(label));
    return lp_check_order(job, order) ? lp_order_label(order) : 0;
  }
  if (job->session->order_length > 1)
    lp_fail(job, LP_INVALID, "a wildcard order cannot be perturbed in several parameters");
  return label + order.in[0];
}

/* T becomes dT(LI(n)), and dT(LI(k)) becomes dT(LI(k + n)). */
static const lp_expr *named_perturbation(lp_job *job, lp_factor factor, lp_order order) {
  const lp_head *head = factor.head;
  bool is_background = head->tensor->role != LP_PERTURBATION;
  int32_t labels[LP_MAX_LABELS + 1] = {0};
  for (unsigned i = 0; i < head->number_count; i++)
    labels[i + is_background] = head->numbers[i];
  if (!is_background && !lp_is_wildcard(labels[0]) &&
      lp_is_truncated(head->tensor, lp_order_add(order, lp_label_order(labels[0]))))
    return lp_zero(job);
  labels[0] = raised_label(job, labels[0], order);
  return lp_tensor_expr(job, is_background ? head->tensor->perturbation : head->tensor, labels,
                        factor.indices);
}

static const lp_expr *perturb(lp_job *job, lp_factor factor, lp_order order) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_PERTURBATION)
    return perturb(job, lp_operand(factor), lp_order_add(order, head->order));
  if ((head->kind == LP_HEAD_DERIVATIVE && is_fixed_derivative(job, factor)) ||
      (head->kind == LP_HEAD_RATE && !lp_hides_metric(job, factor)))
    return lp_apply_outer(job, factor, perturb(job, lp_operand(factor), order));
  if (head->kind == LP_HEAD_TENSOR) {
    const lp_tensor *tensor = head->tensor;
    if (tensor->role == LP_DELTA || tensor->role == LP_COORDINATE ||
        lp_is_of_constant_metric(tensor))
      return lp_zero(job);
    if ((tensor->perturbation || tensor->role == LP_PERTURBATION) && !lp_hides_metric(job, factor))
      return named_perturbation(job, factor, order);
  }
  return lp_factor_expr(job, (lp_factor){lp_head_perturbation(job, head, order), factor.indices});
}

static const lp_expr *perturb_tensor(lp_job *job, const lp_derivation *self, lp_factor factor,
                                     unsigned order) {
  return perturb(job, factor, lp_order_in(*(const unsigned *)self->data, order));
}

const lp_expr *lp_perturbation(lp_job *job, const lp_expr *x, lp_order order) {
  if (!lp_check_order(job, order))
    return NULL;
  for (unsigned constant = 0; constant < LP_MAX_EXPANSION; constant++)
    if (order.in[constant])
      x = lp_derive(job, &(lp_derivation){.on_tensor = perturb_tensor, .data = &constant}, x,
                    order.in[constant]);
  return x;
}
