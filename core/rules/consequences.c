/* What the engine's own normal form hides from a rule: a traced Riemann or Ricci tensor has another
 * name, so has a gauge derivative of an inner trace, and the second derivatives of a scalar have
 * only one order. */
#include "calculus/calculus.h"
#include "rules/background.h"
#include "rules/deduce.h"

static bool has_named_trace(const lp_head *head) {
  return head->tensor && (head->tensor->role == LP_RIEMANN || head->tensor->role == LP_RICCI);
}

static bool has_gauge_derivative(const lp_head *head) {
  while (head && !(head->kind == LP_HEAD_DERIVATIVE && head->connection->inner))
    head = head->operand;
  return head != NULL;
}

static bool is_trace_renamed(const lp_job *job, const lp_head *head, unsigned i, unsigned j) {
  unsigned bundle = head->slots[i].bundle;
  if (has_gauge_derivative(head) && !lp_is_tangent(job->session->bundles[bundle]))
    return head->slots[j].bundle == bundle;
  return has_named_trace(head) && j < head->tensor->rank;
}

static void add_trace(lp_job *job, lp_rules *traces, lp_rule rule, lp_index first,
                      lp_index second) {
  if (first.up == second.up && !lp_bundle_of(job, first)->levi_civita)
    return;
  const lp_expr *metric = lp_metric(job, lp_opposite(first), lp_opposite(second));
  rule.lhs = lp_to_form(job, lp_mul(job, metric, rule.lhs), LP_SIMPLIFIED);
  rule.rhs = lp_to_form(job, lp_mul(job, metric, rule.rhs), LP_SIMPLIFIED);
  if (!lp_failed(job) && rule.lhs->count && !(rule.lhs->needs & LP_NEEDS_METRIC))
    lp_append_rule(job, traces, rule);
}

lp_rules lp_traces_of(lp_job *job, lp_rule rule) {
  lp_rules traces = {0};
  if (lp_failed(job) || rule.lhs->free_count < 2 || rule.keeps_positions)
    return traces;
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  const lp_slot *slots = term.slots;
  for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank) {
    for (unsigned j = 1; j < term.heads[f]->rank; j++)
      for (unsigned i = 0; i < j; i++)
        if (lp_label(slots[i]) < term.free_count && lp_label(slots[j]) < term.free_count &&
            is_trace_renamed(job, term.heads[f], i, j))
          add_trace(job, &traces, rule, rule.lhs->free[lp_label(slots[i])],
                    rule.lhs->free[lp_label(slots[j])]);
  }
  return traces;
}

/* D_a x_b - D_b x_a, for an `x` that is zero or has one free index. */
static const lp_expr *curl(lp_job *job, const lp_connection *connection, const lp_expr *x,
                           lp_index a, lp_index b) {
  return lp_sub(job, lp_derivative(job, connection, a, lp_rename_free(job, x, &b)),
                lp_derivative(job, connection, b, lp_rename_free(job, x, &a)));
}

lp_rules lp_curl_of(lp_job *job, lp_rule rule) {
  lp_rules curls = {0};
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  if (term.size.factors != 1 || term.free_count != 1 || term.heads[0]->kind != LP_HEAD_DERIVATIVE ||
      (rule.rhs->traits & LP_HAS_LOG_OF_DENSITY))
    return curls;
  const lp_connection *connection = term.heads[0]->connection;
  lp_index b = rule.lhs->free[0];
  if (b.bundle != connection->bundle->number || (b.up && !lp_keeps_first_metric(connection)))
    return curls;
  lp_index a = lp_fresh_index(job, b.bundle, b.up);
  rule.lhs = lp_to_form(job, curl(job, connection, rule.lhs, a, b), LP_SIMPLIFIED);
  rule.rhs = curl(job, connection, rule.rhs, a, b);
  rule.is_relation = true;
  if (!lp_failed(job) && !rule.lhs->count)
    lp_append_rule(job, &curls, rule);
  return curls;
}
