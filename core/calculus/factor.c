/* Takes a factor with named indices apart, and puts its operators around other expressions. */
#include "calculus/calculus.h"

#include <string.h>

bool lp_stands_in(lp_factor factor, const char *positions) {
  for (unsigned i = 0; i < factor.head->rank; i++)
    if (factor.indices[i].up !=
        (positions ? positions[i] == 'u' : factor.head->slots[i].natural_up))
      return false;
  return true;
}

bool lp_is_traced(lp_factor factor, unsigned slot) {
  for (unsigned i = 0; i < factor.head->rank; i++)
    if (i != slot && factor.indices[i].id == factor.indices[slot].id)
      return true;
  return false;
}

bool lp_hides_metric(const lp_job *job, lp_factor factor) {
  for (unsigned i = 0; i < factor.head->rank; i++)
    if (factor.indices[i].up != factor.head->slots[i].natural_up &&
        lp_is_tangent(lp_bundle_of(job, factor.indices[i])))
      return true;
  return false;
}

uint64_t lp_untraced_bundles(lp_factor factor) {
  uint64_t bundles = 0;
  for (unsigned i = 0; i < factor.head->rank; i++)
    bundles |= (uint64_t)!lp_is_traced(factor, i) << factor.indices[i].bundle;
  return bundles;
}

bool lp_is_fully_traced(lp_factor factor) {
  return !lp_untraced_bundles(factor);
}

const lp_expr *lp_with_index(lp_job *job, lp_factor factor, unsigned slot, lp_index index) {
  lp_index indices[LP_MAX_RANK];
  memcpy(indices, factor.indices, factor.head->rank * sizeof *indices);
  indices[slot] = index;
  return lp_factor_expr(job, (lp_factor){factor.head, indices});
}

const lp_expr *lp_apply_outer(lp_job *job, lp_factor factor, const lp_expr *x) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_DERIVATIVE)
    return lp_derivative(job, head->connection, factor.indices[head->rank - 1], x);
  if (head->kind == LP_HEAD_LIE)
    return lp_lie_derivative(job, head->arguments[0], x);
  if (head->kind == LP_HEAD_RATE)
    return lp_rate(job, x, head->parameter);
  return lp_perturbation(job, x, head->order);
}

const lp_expr *lp_apply_operators(lp_job *job, lp_factor factor, const lp_head *part,
                                  const lp_expr *x) {
  if (factor.head == part)
    return x;
  x = lp_apply_operators(job, lp_operand(factor), part, x);
  return lp_failed(job) ? NULL : lp_apply_outer(job, factor, x);
}
