/* Turns an equation into a rule. The rule moves derivatives off its leading factor, and the choice
 * of that factor is the same for every derivative of one equation, so such rules do not undo one
 * another. */
#include "rules/deduce.h"

#include <stdlib.h>

#include "rules/background.h"
#include "rules/heads.h"
#include "term/order.h"

static bool holds_term(const lp_expr *x, const lp_record *record) {
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
    if (lp_records_match(at.record, record))
      return true;
  return false;
}

/* By the number of derivatives, of which curvature has a little over two, and then by definition.
 * 0 for a factor with no field. */
static uint64_t rank_of_factor(const lp_head *head) {
  if (!(head->traits & ~(LP_HAS(LP_METRIC) | LP_HAS(LP_DELTA) | LP_HAS_POWER)))
    return 0;
  const lp_tensor *tensor = head->base->tensor;
  if (!tensor)
    return 1;
  uint64_t half_orders = 2 * lp_operator_count(head->base) + (tensor->role >= LP_RIEMANN ? 5 : 0);
  return (half_orders + 1) * LP_MAX_SYMBOLS + tensor->symbol.id;
}

/* By the highest factor, and then by size, so that u^a u_a u_b is replaced and not u_b. */
static uint64_t rank_of_term(const lp_term *term) {
  enum { SIZES = 1 << 16 };
  uint64_t highest = 0;
  uint64_t size = term->size.slots;
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    uint64_t rank = rank_of_factor(head);
    highest = rank > highest ? rank : highest;
    if (!head->rank)
      size += lp_coef_is_small_integer(head->exponent)
                  ? (uint64_t)llabs(lp_coef_small_value(head->exponent))
                  : 1;
    else if (lp_head_is_metric_or_delta(head))
      size -= head->rank;
  }
  return highest ? highest * SIZES + (size < SIZES ? size : SIZES - 1) : 0;
}

/* The first of the highest terms that `x` shares with `side`, or NULL if none holds a field. */
static const lp_expr *leading_term(lp_job *job, const lp_expr *x, const lp_expr *side) {
  const lp_record *const *records = lp_sorted_terms(job, x);
  const lp_record *leading = NULL;
  uint64_t highest = 0;
  lp_term term;
  for (size_t i = 0; records && i < x->count && lp_tick(job); i++) {
    lp_term_unpack(job, &term, records[i], x->free_count);
    uint64_t rank = rank_of_term(&term);
    if (rank > highest && (side == x || holds_term(side, records[i]))) {
      highest = rank;
      leading = records[i];
    }
  }
  return leading ? lp_expr_of_record(job, x, leading) : NULL;
}

static const lp_expr *reduced(lp_job *job, lp_replacer *known, const lp_expr *x) {
  return lp_replace_fully(job, known, lp_to_form(job, x, LP_SIMPLIFIED));
}

lp_deduction lp_deduce(lp_job *job, lp_rule *equation, lp_replacer *known) {
  if (lp_failed(job))
    return LP_NOTHING_NEW;
  uint64_t used_before = known->used_fields;
  known->used_fields = equation->fields;
  const lp_expr *lhs = reduced(job, known, equation->lhs);
  const lp_expr *zero = lp_sub(job, lhs, reduced(job, known, equation->rhs));
  uint64_t fields = known->used_fields;
  known->used_fields = used_before;
  if (!(zero = lp_to_form(job, zero, LP_SIMPLIFIED)) || !zero->count)
    return LP_NOTHING_NEW;

  const lp_expr *leading = leading_term(job, zero, lhs);
  if (!leading && !(leading = leading_term(job, zero, zero)))
    return lp_failed(job) ? LP_NOTHING_NEW : LP_CONTRADICTION;
  const lp_expr *rest = lp_sub(job, leading, zero);
  if (!rest || (!equation->is_identity && !lp_binds_wildcards(job, leading, rest)))
    return LP_NOTHING_NEW;
  lp_rule rule = lp_make_rule(job, leading, rest);
  if (lp_failed(job))
    return LP_NOTHING_NEW;
  bool is_relation = equation->is_relation || (rule.lhs->needs & LP_NEEDS_METRIC);
  rule.matches_itself =
      (!is_relation || equation->is_identity) &&
      lp_matches(job, lp_background_replacer(job, (lp_rules){&rule, 1}), rule.rhs);
  is_relation |= rule.matches_itself;
  rule.is_identity =
      equation->is_identity && (rule.rhs->count || (rule.lhs->needs & LP_NEEDS_METRIC));
  rule.is_relation = rule.is_identity || (is_relation && rule.rhs->count);
  rule.fields = fields;
  *equation = rule;
  return lp_failed(job) ? LP_NOTHING_NEW : LP_NEW_RULE;
}
