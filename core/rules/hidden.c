/* Refuses the substitutions that would miss what an expression depends on without showing it. */
#include "rules/heads.h"
#include "rules/replacer.h"
#include "scalar/value.h"
#include "term/spread.h"

static bool has_rule_about(const lp_replacer *self, const lp_tensor *tensor) {
  for (size_t i = 0; i < self->count; i++) {
    const lp_ready_rule *rule = &self->rules[i];
    if (rule->kind == LP_FOR_FACTOR && rule->pattern->term.heads[0]->tensor == tensor)
      return true;
  }
  return false;
}

/* Δ[∇^a φ] holds the perturbation of φ, which a value such as φ → 0 says nothing of. */
void lp_check_perturbed(lp_job *job, const lp_replacer *self, const lp_head *head,
                        const lp_head *part, const lp_expr *value) {
  const lp_tensor *field = part->tensor;
  if (!field || field->role != LP_FIELD || !field->perturbation ||
      (value->count && !lp_are_concrete(value->traits)))
    return;
  for (; head != part; head = head->operand)
    if (head->kind == LP_HEAD_PERTURBATION && !has_rule_about(self, field->perturbation))
      lp_fail(job, LP_INVALID,
              "a value for %s inside an unexpanded Perturbation would lose its perturbation %s: "
              "use ExpandPerturbation first",
              field->symbol.name, field->perturbation->symbol.name);
}

/* A rule that gives a metric in terms of itself, and so is no identity. */
typedef struct new_metric {
  const lp_replacer *replacer;
  const lp_tensor *metric;
  bool holds_itself, is_multiple, is_constant_multiple;
  const lp_symbol *missed; /* something that the metric determines, and that no rule replaces */
} new_metric;

static void look_for_metric(const lp_head *head, void *data) {
  new_metric *self = data;
  self->holds_itself |= head->tensor == self->metric;
}

static bool is_scale_invariant(lp_role role) {
  return role == LP_CHRISTOFFEL || role == LP_RIEMANN || role == LP_RICCI || role == LP_EINSTEIN ||
         role == LP_WEYL || role == LP_TRACE_FREE_RICCI || role == LP_SCHOUTEN;
}

/* A sum such as g + ε h is commonly put in with the old derivative, as the background's. */
static void look_for_missed(const lp_head *head, void *data) {
  new_metric *self = data;
  const lp_connection *connection = self->metric->connection;
  const lp_tensor *tensor = head->tensor;
  if (!tensor || self->missed || has_rule_about(self->replacer, tensor))
    return;
  if (tensor->connection == connection && tensor->role > LP_SECOND_METRIC &&
      !(self->is_constant_multiple && is_scale_invariant(tensor->role)))
    self->missed = &tensor->symbol;
  for (; head && !self->missed && self->is_multiple && !self->is_constant_multiple;
       head = head->operand)
    if (head->kind == LP_HEAD_DERIVATIVE && head->connection->on_tangent == connection &&
        head->rank > 1)
      self->missed = &head->connection->symbol;
}

void lp_check_metrics(lp_job *job, const lp_replacer *replacer, const lp_expr *x) {
  for (size_t i = 0; !lp_failed(job) && i < replacer->count; i++) {
    const lp_ready_rule *ready = &replacer->rules[i];
    const lp_head *head = ready->kind == LP_FOR_FACTOR ? ready->pattern->term.heads[0] : NULL;
    if (!head || head->kind != LP_HEAD_TENSOR || !lp_is_any_metric(head->tensor))
      continue;
    const lp_expr *value = lp_to_form(job, ready->rule.rhs, LP_SIMPLIFIED);
    if (!value || lp_equal(job, ready->rule.lhs, value))
      continue;
    new_metric self = {.replacer = replacer, .metric = head->tensor};
    self.is_multiple = value->count == 1;
    self.is_constant_multiple =
        self.is_multiple && !(value->traits & LP_HAS_TENSOR & ~LP_HAS(head->tensor->role));
    lp_for_heads(job, value, look_for_metric, &self);
    if (self.holds_itself)
      lp_for_heads(job, lp_terms_here(x), look_for_missed, &self);
    if (self.missed)
      lp_fail(job, LP_INVALID,
              "a rule is no Conformal transformation or other change of metric: it replaces %s "
              "where that is written out, and would leave %s as it is",
              head->tensor->symbol.name, self.missed->name);
  }
}
