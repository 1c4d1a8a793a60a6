/* Sorts rules by kind, and works out once what applying them needs. */
#include "rules/replacer.h"

#include "rules/background.h"

static bool is_product_of_positive_powers(const lp_term *term) {
  for (unsigned f = 0; f < term->size.factors; f++)
    if (lp_coef_sign(term->heads[f]->exponent) < 0)
      return false;
  return !term->free_count;
}

static lp_ready_rule make_ready(lp_job *job, lp_rule rule) {
  lp_ready_rule ready = {.rule = rule, .kind = LP_FOR_CONSTANTS};
  lp_coef coef;
  if (lp_as_coef(rule.lhs, &coef))
    ready.constants = lp_coef_polynomial(job, coef);
  else
    ready.pattern = lp_pattern_new(job, rule.lhs, rule.keeps_positions);
  if (!ready.pattern)
    return ready;
  const lp_term *term = &ready.pattern->term;
  bool is_lone = term->size.factors == 1 && term->heads[0]->kind != LP_HEAD_POWER;
  ready.kind = is_lone ? LP_FOR_FACTOR : LP_FOR_PRODUCT;
  if (!is_lone && is_product_of_positive_powers(term)) {
    const lp_expr *inverse = lp_power(job, rule.lhs, lp_small(-1));
    if (inverse && inverse->count == 1) {
      ready.inverse_coef = lp_record_coef(lp_first_record(inverse));
      ready.inverse = lp_pattern_new(job, inverse, false);
    }
  }
  return ready;
}

void lp_list_rules(lp_job *job, lp_replacer *self) {
  self->lists = lp_scratch(job, self->count + 1, sizeof(lp_ready_rule *));
  for (size_t i = self->count; !lp_failed(job) && i-- > 0;) {
    lp_ready_rule *rule = &self->rules[i];
    if (!lp_applies_as(rule, LP_FOR_FACTOR))
      continue;
    lp_ready_rule **list = lp_rules_about(self, rule->pattern->term.heads[0]);
    rule->next_in_list = *list;
    *list = rule;
  }
}

/* A head with a wildcard stands for many, and so is no key. */
static void file_product(lp_job *job, lp_replacer *self, size_t number, const lp_pattern *pattern) {
  uint32_t keys[LP_MAX_PATTERN_FACTORS];
  size_t count = 0;
  for (unsigned f = 0; f < pattern->term.size.factors; f++)
    if (!(pattern->term.heads[f]->traits & LP_HAS_WILDCARD))
      keys[count++] = pattern->term.heads[f]->base->id;
  self->products = self->products ? self->products : lp_rule_index_new(job);
  lp_file_rule(job, self->products, number, keys, count);
}

static void file_rule(lp_job *job, lp_replacer *self, size_t number) {
  const lp_ready_rule *rule = &self->rules[number];
  if (lp_failed(job))
    return;
  if (rule->kind == LP_FOR_CONSTANTS) {
    size_t count = rule->constants.constant_count;
    uint32_t *keys = lp_scratch_copy(job, rule->constants.constants, count, count, sizeof *keys);
    self->constants = self->constants ? self->constants : lp_rule_index_new(job);
    lp_file_rule(job, self->constants, number, keys, count);
  } else if (rule->kind == LP_FOR_PRODUCT) {
    file_product(job, self, number, rule->pattern);
    if (rule->inverse)
      file_product(job, self, number, rule->inverse);
  }
}

lp_replacer *lp_replacer_new(lp_job *job, lp_rules rules) {
  lp_replacer *self = lp_scratch(job, 1, sizeof *self);
  lp_ready_rule *ready = lp_scratch(job, rules.count, sizeof *ready);
  if (lp_failed(job))
    return NULL;
  *self = (lp_replacer){.rewriter = {.replace = lp_replace_factor, .data = self}, .rules = ready};
  bool holds_metric = false;
  for (const lp_rule *rule = rules.items; rule < rules.items + rules.count; rule++) {
    if (!rule->lhs->count)
      continue;
    lp_ready_rule *made = &ready[self->count++];
    *made = make_ready(job, *rule);
    if (rule->is_relation)
      continue;
    self->changes_weight |= !lp_are_alike(job, rule->lhs, rule->rhs);
    file_rule(job, self, self->count - 1);
    if (made->pattern && made->pattern->term.size.slots > rule->lhs->free_count)
      self->form |= LP_CONTRACTED;
    if (rule->lhs->needs & LP_NEEDS_BRACKET) /* L_v w may stand as -L_w v */
      self->form |= LP_CANONICAL;
    self->rewriter.traits |= rule->lhs->traits;
    holds_metric |= rule->lhs->needs & LP_NEEDS_METRIC;
  }
  lp_list_rules(job, self);
  if (holds_metric)
    self->form &= LP_CANONICAL;
  if (self->constants)
    self->rewriter.traits |= LP_HAS_POWER | LP_HAS_FUNCTION | LP_HAS_LIE;
  return lp_failed(job) ? NULL : self;
}

lp_replacer *lp_background_replacer(lp_job *job, lp_rules rules) {
  lp_replacer *self = lp_replacer_new(job, rules);
  const lp_connection **flat = lp_scratch(job, rules.count, sizeof(lp_connection *));
  if (lp_failed(job))
    return NULL;
  self->on_background = true;
  self->commuting.flat = flat;
  for (size_t i = 0; i < rules.count; i++) {
    const lp_connection *connection = lp_flattened_by(job, rules.items[i]);
    if (connection) {
      flat[self->commuting.flat_count++] = connection;
      self->flat_fields |= rules.items[i].fields;
      /* Derivatives may stand inside these. */
      self->rewriter.traits |= LP_HAS_POWER | LP_HAS_FUNCTION | LP_HAS_LIE;
    }
  }
  return self;
}
