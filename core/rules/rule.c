/* Checks the two sides of a rule, and brings them to the form that rule.h describes. */
#include "rules/rule.h"
#include "calculus/calculus.h"
#include "number/polynomial.h"
#include "rules/heads.h"
#include "term/weight.h"

typedef struct wildcards {
  bool is_held[LP_WILDCARD_LETTERS];
} wildcards;

static void note_wildcards(const lp_head *head, void *data) {
  wildcards *self = data;
  const lp_head *core = lp_head_core(head);
  for (unsigned i = 0; core->tensor && i < core->number_count; i++)
    if (lp_is_wildcard(core->numbers[i]))
      self->is_held[(int)lp_wildcard_letter(core->numbers[i])] = true;
}

/* Every wildcard must get its value from a tensor of the left side. Says what is wrong, as a format
 * for the culprit's `letter`; or gives NULL. */
static const char *fault_of_wildcards(lp_job *job, const lp_expr *lhs, const lp_expr *rhs,
                                      char *letter) {
  if (!((lhs->traits | rhs->traits) & LP_HAS_WILDCARD))
    return NULL;
  wildcards left = {0};
  wildcards right = {0};
  lp_term term;
  lp_first_term(job, &term, lhs);
  for (unsigned f = 0; f < term.size.factors; f++) {
    const lp_head *base = term.heads[f]->base;
    if (!base->tensor && (base->traits & LP_HAS_WILDCARD))
      return "a wildcard cannot match inside a function or a denominator";
    note_wildcards(base, &left);
  }
  lp_for_heads(job, rhs, note_wildcards, &right);
  for (int i = 0; i < LP_WILDCARD_LETTERS; i++)
    if (right.is_held[i] && !left.is_held[i]) {
      *letter = (char)i;
      return "the wildcard LI(\"%c\") labels no factor of the rule's left side";
    }
  return NULL;
}

bool lp_binds_wildcards(lp_job *job, const lp_expr *lhs, const lp_expr *rhs) {
  return !fault_of_wildcards(job, lhs, rhs, &(char){0});
}

/* The power of a determinant that is the whole of `x`, or NULL. */
static const lp_head *determinant_in(const lp_job *job, const lp_expr *x) {
  lp_term term;
  lp_first_term(job, &term, x);
  bool is_whole = term.size.factors == 1 && lp_head_is(term.heads[0]->base, LP_DETERMINANT);
  return is_whole ? term.heads[0] : NULL;
}

static void check_sides(lp_job *job, const lp_expr *lhs, const lp_expr *rhs) {
  if (lhs->count > 1)
    lp_fail(job, LP_INVALID, "the left side of a rule must be one term, not a sum of %zu",
            lhs->count);
  else if (!lhs->count && rhs->count)
    lp_fail(job, LP_INVALID, "the left side of the rule is zero");
  else if (rhs->count && !lp_same_free_indices(lhs, rhs))
    lp_fail(job, LP_INVALID, "the sides of the rule have different free indices, %s and %s",
            lp_describe_indices(job, lhs->free, lhs->free_count),
            lp_describe_indices(job, rhs->free, rhs->free_count));
  else if (!lp_are_alike(job, lhs, rhs) && !(determinant_in(job, lhs) && !lp_is_density(job, rhs)))
    lp_fail(job, LP_INVALID, "the sides of the rule are densities of different weights");
}

/* 2 x^2 / y -> z is held as x^2 -> y z / 2, and 1 / y -> z as y -> 1 / z. */
static lp_rule rule_for_constants(lp_job *job, lp_coef lhs, const lp_expr *rhs) {
  if (lp_coef_is_rational(lp_coef_numerator(job, lhs)) && !lp_coef_is_rational(lhs)) {
    lhs = lp_coef_pow(job, lhs, -1);
    rhs = lp_power(job, rhs, lp_small(-1));
  }
  lp_coef product = lp_coef_numerator(job, lhs);
  lp_polynomial polynomial = lp_coef_polynomial(job, product);
  if (polynomial.term_count != 1 || !polynomial.constant_count) {
    lp_fail(job, LP_INVALID,
            "the left side of a rule must hold a field or be a product of constants");
    return (lp_rule){0};
  }
  product = lp_coef_div(job, product, polynomial.multipliers[0]);
  return (lp_rule){.lhs = lp_constant(job, product),
                   .rhs = lp_scale(job, rhs, lp_coef_div(job, product, lhs))};
}

/* A number for a power of -Detg must reach the powers of Detg too, to keep weights equal. */
static lp_rule rule_for_determinant(lp_job *job, const lp_head *power, lp_coef value) {
  const lp_expr *root =
      lp_power(job, lp_constant(job, value), lp_coef_pow(job, power->exponent, -1));
  return (lp_rule){.lhs = lp_factor_expr(job, (lp_factor){power->base, NULL}),
                   .rhs = lp_scale(job, root, lp_small(-1))};
}

lp_rule lp_make_rule(lp_job *job, const lp_expr *lhs, const lp_expr *rhs) {
  if ((lhs = lp_to_form(job, lhs, LP_SIMPLIFIED)))
    check_sides(job, lhs, rhs);
  if (lp_failed(job) || !lhs->count)
    return (lp_rule){.lhs = lhs, .rhs = rhs};
  char letter = 0;
  const char *fault = fault_of_wildcards(job, lhs, rhs, &letter);
  if (fault)
    lp_fail(job, LP_INVALID, fault, letter);
  lp_term term;
  lp_coef coef = lp_first_term(job, &term, lhs);
  if (!term.size.factors)
    return rule_for_constants(job, coef, rhs);
  lp_coef scale = lp_coef_pow(job, coef, -1);
  lp_rule rule = {.lhs = lp_scale(job, lhs, scale), .rhs = lp_scale(job, rhs, scale)};
  const lp_head *power = lp_failed(job) ? NULL : determinant_in(job, lhs);
  bool is_positive_number =
      power && lp_as_coef(rule.rhs, &coef) && lp_coef_is_rational(coef) && lp_coef_sign(coef) > 0;
  return is_positive_number && power->negated ? rule_for_determinant(job, power, coef) : rule;
}

void lp_append_rule(lp_job *job, lp_rules *rules, lp_rule rule) {
  lp_rule *items = lp_failed(job) ? NULL
                                  : lp_scratch_copy(job, rules->items, rules->count,
                                                    rules->count + 1, sizeof *items);
  if (!items)
    return;
  items[rules->count] = rule;
  *rules = (lp_rules){items, rules->count + 1};
}
