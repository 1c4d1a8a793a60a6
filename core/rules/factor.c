/* Applies the rules whose left side is one factor, at any depth of another. */
#include "calculus/calculus.h"
#include "rules/concrete.h"
#include "rules/formula.h"
#include "rules/replacer.h"
#include "scalar/divisor.h"
#include "scalar/value.h"

/* The operators of `factor` that stand around `part`, applied to `x`. */
static const lp_expr *enclose(lp_job *job, lp_replacer *self, lp_factor factor, const lp_head *part,
                              const lp_expr *x) {
  if (factor.head == part)
    return x;
  x = enclose(job, self, lp_operand(factor), part, x);
  if (factor.head->kind == LP_HEAD_LIE)
    return lp_lie_derivative(job, lp_replace_terms(job, self, factor.head->arguments[0]), x);
  return lp_apply_outer(job, factor, x);
}

/* The next head in which to look for a match, or NULL. */
static const lp_head *next_part(const lp_replacer *self, const lp_head *part) {
  bool is_closed = self->on_background && part->kind == LP_HEAD_PERTURBATION;
  return lp_head_is_operator(part) && !is_closed ? part->operand : NULL;
}

static const lp_expr *replace_part(lp_job *job, lp_replacer *self, lp_factor factor,
                                   const lp_commuting *commuting) {
  lp_match match;
  for (const lp_head *part = factor.head; part; part = next_part(self, part))
    for (lp_ready_rule *rule = *lp_rules_about(self, part); rule; rule = rule->next_in_list) {
      if (!lp_match_part(job, &match, rule->pattern, factor, part, commuting))
        continue;
      lp_note_use(self, rule);
      lp_check_perturbed(job, self, factor.head, part, rule->rule.rhs);
      lp_index arranged[LP_MAX_RANK];
      for (unsigned i = 0; i < factor.head->rank; i++)
        arranged[i] = factor.indices[match.sources[i]];
      const lp_expr *value = enclose(job, self, (lp_factor){factor.head, arranged}, part,
                                     lp_instance(job, rule->rule.rhs, &match));
      return commuting->up_to_curvature
                 ? lp_add(job, value, lp_reordering_terms(job, factor, match.sources))
                 : value;
    }
  return NULL;
}

static const lp_expr *replace_in_function(lp_job *job, lp_replacer *self, const lp_head *head) {
  const lp_expr *value = NULL;
  for (lp_ready_rule *rule = *lp_rules_about(self, head); !value && rule; rule = rule->next_in_list)
    if ((value = lp_value_by_formula(job, head, rule->pattern->term.heads[0], rule->rule.rhs)))
      lp_note_use(self, rule);
  const lp_expr *arguments[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = lp_replace_terms(job, self, head->arguments[i]);
  return value
             ? lp_fill_placeholders(job, value, arguments, head->argument_count)
             : lp_checked_call(job, head->function, head->numbers, arguments, head->argument_count);
}

static const lp_expr *replace_derivative(lp_job *job, lp_replacer *self, const lp_head *head) {
  for (lp_ready_rule *rule = *lp_rules_about(self, head); rule; rule = rule->next_in_list) {
    const lp_expr *value =
        lp_value_by_identity(job, head, rule->pattern->term.heads[0], rule->rule.rhs);
    if (value) {
      lp_note_use(self, rule);
      return value;
    }
  }
  return NULL;
}

static const lp_expr *replace_in_power(lp_job *job, lp_replacer *self, const lp_head *head) {
  const lp_expr *exponent = lp_replace_constants(job, self, head->exponent);
  exponent = exponent ? exponent : lp_constant(job, head->exponent);
  if (lp_head_is_exponential(head) && !lp_coef_is_integer(head->exponent)) {
    const lp_expr *argument = lp_replace_terms(job, self, head->base->arguments[0]);
    if (argument && lp_holds_complex(job, argument)) /* Exp(z/2) is not the root of Exp(z) */
      return lp_call(job, LP_EXP, lp_mul(job, exponent, argument));
  }
  const lp_expr *base = lp_replace_terms(job, self, lp_radicand(job, head));
  if (head->traits & LP_HAS(LP_COORDINATE)) /* it may have become a zero in disguise */
    base = lp_normal_concrete(job, base);
  return lp_checked_power(job, base, exponent);
}

const lp_expr *lp_replace_factor(lp_job *job, lp_rewriter *rewriter, lp_factor factor) {
  lp_replacer *self = rewriter->data;
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_POWER)
    return replace_in_power(job, self, head);
  const lp_expr *value = replace_part(job, self, factor, &self->commuting);
  if (!value && self->on_background && head->depth > 1) {
    lp_commuting any_order = self->commuting;
    any_order.up_to_curvature = true;
    value = replace_part(job, self, factor, &any_order);
  }
  if (!value && head->kind == LP_HEAD_FUNCTION && (head->traits & LP_HAS(LP_COORDINATE)))
    value = replace_derivative(job, self, head);
  if (value || lp_failed(job))
    return value;
  if (head->kind == LP_HEAD_FUNCTION)
    return replace_in_function(job, self, head);
  const lp_head *part = head;
  while ((part->traits & LP_HAS_LIE) && next_part(self, part))
    part = part->operand;
  return enclose(job, self, factor, part, lp_factor_expr(job, (lp_factor){part, factor.indices}));
}
