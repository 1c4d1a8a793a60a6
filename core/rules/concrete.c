#include "rules/concrete.h"

#include "scalar/value.h"

static const lp_expr *slope(lp_job *job, const lp_expr *x, const lp_expr *coordinate) {
  return lp_differentiate_value(job, x, &coordinate, 1);
}

static bool varies(lp_job *job, const lp_expr *x, const lp_expr *coordinate) {
  const lp_expr *change = slope(job, x, coordinate);
  return change && change->count;
}

static bool moves_only(lp_job *job, const lp_expr *coordinate, const lp_head *call,
                       unsigned argument) {
  for (unsigned i = 0; i < call->argument_count; i++)
    if (varies(job, call->arguments[i], coordinate) != (i == argument))
      return false;
  return true;
}

/* The chain rule, along each coordinate that moves that argument alone. NULL if there is none, or
 * if two disagree. */
static const lp_expr *slope_in_argument(lp_job *job, const lp_expr *value, const lp_head *call,
                                        unsigned argument) {
  const lp_expr *found = NULL;
  for (size_t id = 0; id < job->session->symbol_count && !lp_failed(job); id++) {
    const lp_symbol *symbol = job->session->symbols[id];
    if (symbol->kind != LP_TENSOR || symbol->is_removed ||
        ((const lp_tensor *)symbol)->role != LP_COORDINATE)
      continue;
    const lp_expr *coordinate = lp_tensor_expr(job, (const lp_tensor *)symbol, NULL, NULL);
    if (!moves_only(job, coordinate, call, argument))
      continue;
    const lp_expr *ratio =
        lp_normal_value(job, lp_div(job, slope(job, value, coordinate),
                                    slope(job, call->arguments[argument], coordinate)));
    if (found && !lp_cancels(job, lp_to_form(job, lp_sub(job, found, ratio), LP_SIMPLIFIED)))
      return NULL;
    found = ratio;
  }
  return found;
}

/* f(0) = 1 says nothing of f'(0). Nor does V'(φ(t)) = 0 of V'', since φ may rest at a minimum. */
static bool bears_on(lp_job *job, const lp_head *head, const lp_head *known, const lp_expr *value) {
  if (known->function != head->function || known->argument_count != head->argument_count ||
      !lp_are_concrete(head->traits))
    return false;
  for (unsigned i = 0; i < head->argument_count; i++) {
    const lp_expr *argument = head->arguments[i];
    bool is_swept = lp_is_value(argument) &&
                    (lp_is_variable(job, argument) || (value->traits & LP_HAS(LP_COORDINATE)));
    if (known->arguments[i] != argument || known->numbers[i] > head->numbers[i] ||
        (known->numbers[i] < head->numbers[i] && !is_swept))
      return false;
  }
  return true;
}

const lp_expr *lp_value_by_identity(lp_job *job, const lp_head *head, const lp_head *known,
                                    const lp_expr *value) {
  if (!bears_on(job, head, known, value))
    return NULL;
  const char *name = head->function->symbol.name;
  if (!lp_are_concrete(value->traits))
    return lp_fail(job, LP_INVALID,
                   "the rule for %s cannot give its derivatives, since its right side holds "
                   "tensors: take their Components first",
                   name);
  lp_mark mark = lp_job_mark(job);
  for (unsigned i = 0; i < head->argument_count; i++)
    for (int32_t order = known->numbers[i]; order < head->numbers[i]; order++)
      if (!(value = lp_keep(job, mark, slope_in_argument(job, value, head, i))))
        return lp_fail(job, LP_INVALID,
                       "the rule for %s does not determine its derivative in argument %u: give "
                       "that a rule too, or give %s as a Lua function",
                       name, i + 1, name);
  return value;
}

/* The factor of a value's one term that is a power of a sine or cosine, or NULL. */
static const lp_head *circular_factor(const lp_job *job, const lp_expr *lhs) {
  if (lhs->count != 1 || !lp_is_value(lhs))
    return NULL;
  lp_term term;
  lp_first_term(job, &term, lhs);
  for (unsigned f = 0; f < term.size.factors; f++)
    if (lp_head_is_sine_or_cosine(term.heads[f]->base))
      return term.heads[f];
  return NULL;
}

static bool has_rule_for(const lp_job *job, lp_rules rules, const lp_head *call) {
  for (size_t i = 0; i < rules.count; i++) {
    const lp_head *factor = circular_factor(job, rules.items[i].lhs);
    if (factor && factor->base == call)
      return true;
  }
  return false;
}

static const lp_expr *square(lp_job *job, const lp_expr *x) {
  return lp_power(job, x, lp_small(2));
}

/* M Sin^2 = s gives M Cos^2 = M - s. The rule has no left side if nothing follows. */
static lp_rule rule_for_cofunction(lp_job *job, lp_rules rules, lp_rule rule) {
  const lp_head *factor = circular_factor(job, rule.lhs);
  const lp_head *other = factor ? lp_cofunction(job, factor->base) : NULL;
  if (!other || has_rule_for(job, rules, other) || !lp_are_concrete(rule.rhs->traits))
    return (lp_rule){0};
  if (lp_coef_is(factor->exponent, 1)) {
    rule.lhs = square(job, rule.lhs);
    rule.rhs = square(job, rule.rhs);
  } else if (!lp_coef_is(factor->exponent, 2)) {
    if (factor->base->function->builtin == LP_SIN)
      lp_fail(job, LP_INVALID,
              "a rule on a value may hold Sin or Sin^2 on its left side, and no other power of it");
    return (lp_rule){0};
  }
  const lp_expr *rest =
      lp_div(job, rule.lhs, square(job, lp_factor_expr(job, (lp_factor){factor->base, NULL})));
  return lp_make_rule(job,
                      lp_mul(job, rest, square(job, lp_factor_expr(job, (lp_factor){other, NULL}))),
                      lp_normal_value(job, lp_sub(job, rest, rule.rhs)));
}

lp_rules lp_with_cofunctions(lp_job *job, lp_rules rules) {
  lp_rules all = {lp_scratch(job, 2 * rules.count + 1, sizeof(lp_rule)), rules.count};
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    all.items[i] = rules.items[i];
    lp_rule derived = rule_for_cofunction(job, rules, rules.items[i]);
    if (derived.lhs)
      all.items[all.count++] = derived;
  }
  return lp_failed(job) ? rules : all;
}
