/* Puts the session's assumptions to use. */
#include "calculus/calculus.h"
#include "rules/assume.h"
#include "rules/assumption.h"
#include "rules/background.h"
#include "rules/constrained.h"
#include "rules/deduce.h"
#include "scalar/value.h"
#include "term/spread.h"

enum { MOST_ROUNDS = 1000 };

/* The rules, and after them the derivatives of theirs that `x` may hold. */
static lp_rules with_derivatives(lp_job *job, lp_rules rules, lp_replacer *replacer,
                                 const lp_expr *x) {
  lp_rules derivatives = lp_derivatives_for(job, x, replacer);
  for (size_t i = 0; i < derivatives.count; i++)
    lp_append_rule(job, &rules, derivatives.items[i]);
  return rules;
}

static const lp_expr *apply(lp_job *job, lp_replacer *replacer, const lp_expr *x) {
  x = lp_replace_fully(job, replacer, x);
  job->assumed |= x ? replacer->used_fields : 0;
  return x;
}

static const lp_expr *apply_to_part(lp_job *job, const lp_expr *part, void *unwanted) {
  return lp_apply_assumptions_avoiding(job, part, *(const lp_traits *)unwanted);
}

const lp_expr *lp_apply_assumptions(lp_job *job, const lp_expr *x) {
  return lp_apply_assumptions_avoiding(job, x, 0);
}

const lp_expr *lp_apply_assumptions_avoiding(lp_job *job, const lp_expr *x, lp_traits unwanted) {
  if (lp_failed(job) || !lp_has_assumptions(job) || !x->count)
    return lp_failed(job) ? NULL : x;
  if (x->spread)
    return lp_map_until_settled(job, x, &(lp_linear_map){apply_to_part, &unwanted, x});
  lp_mark mark = lp_job_mark(job);
  lp_rules rules = lp_assumed_rules(job);
  for (size_t i = 0; i < rules.count; i++)
    rules.items[i].is_relation |= (rules.items[i].rhs->traits & unwanted) != 0;
  lp_replacer *replacer = lp_background_replacer(job, rules);
  x = apply(job, replacer, x);
  /* A right side may bring higher derivatives than there were before. */
  for (unsigned round = 1; x; round++) {
    lp_rules all = with_derivatives(job, rules, replacer, x);
    const lp_expr *next =
        all.count > rules.count ? apply(job, lp_background_replacer(job, all), x) : x;
    if (next == x || lp_equal(job, next, x))
      break;
    x = lp_within_limit(job, round, MOST_ROUNDS, "rounds of assumptions") ? next : NULL;
  }
  return lp_keep(job, mark, x);
}

bool lp_vanishes_as_assumed(lp_job *job, const lp_expr *x) {
  return lp_cancels(job, lp_apply_assumptions(job, lp_to_form(job, x, LP_SIMPLIFIED)));
}

bool lp_equal_as_assumed(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_equal(job, x, y))
    return true;
  if (!lp_are_alike(job, x, y) || (!lp_has_assumptions(job) && lp_has_independent_factors(job, x) &&
                                   lp_has_independent_factors(job, y)))
    return false;
  return lp_vanishes_as_assumed(job, lp_sub(job, x, y));
}

/* A rule for one constant removes it. One for Sqrt(kappa) or kappa^2 leaves it, constrained. */
static bool constrains_constants(const lp_rule *rule) {
  return !(rule->lhs->traits & ~(lp_traits)(LP_HAS_POWER | LP_HAS_FUNCTION | LP_HAS_COMPLEX)) &&
         !lp_as_constant(rule->lhs, &(uint32_t){0});
}

bool lp_escapes_assumptions(lp_job *job, const lp_expr *x) {
  const lp_session *session = job->session;
  uint64_t metrics = lp_constrained_with_role(job, LP_METRIC);
  uint64_t matter = lp_constrained_without_role(job, LP_METRIC);
  uint64_t held = lp_constrained_in(job, x);
  /* Without these it depends on the metric at one point only, which no curvature constrains. */
  lp_traits differential = LP_HAS_CURVATURE | LP_HAS(LP_CHRISTOFFEL) | LP_HAS_COVARIANT |
                           LP_HAS_PARTIAL | LP_HAS_LIE | LP_HAS_RATE | LP_HAS_WRAPPED_PERTURBATION;
  for (size_t i = 0; i < session->assumption_count && !lp_failed(job); i++) {
    const lp_rule *assumption = &session->assumptions[i].rule;
    lp_traits traits = assumption->lhs->traits;
    bool on_algebra = traits & (LP_HAS(LP_METRIC) | LP_HAS(LP_DETERMINANT) | LP_HAS(LP_EPSILON));
    bool on_matter = traits & (LP_HAS(LP_FIELD) | LP_HAS(LP_PERTURBATION));
    if ((held & assumption->fields & matter) || on_algebra || constrains_constants(assumption) ||
        ((x->traits & differential) && (!on_matter || (traits & differential)) &&
         (assumption->fields & metrics)))
      return false;
  }
  return !lp_failed(job);
}

/* identities/conditions.h takes an identity under derivatives, but under no other operator. One
 * that can be read from left to right is also taken here, which tells the system which way that is.
 */
static bool is_left_to_conditions(lp_rule rule, const lp_expr *term) {
  return rule.is_identity && rule.matches_itself && !(rule.lhs->traits & LP_HAS_WILDCARD) &&
         !(term->traits & (LP_HAS_LIE | LP_HAS_RATE));
}

static lp_rules rules_for_term(lp_job *job, const lp_expr *term) {
  lp_rules rules = lp_assumed_rules(job);
  size_t kept = 0;
  bool has_products = false;
  for (size_t i = 0; i < rules.count; i++)
    if (!is_left_to_conditions(rules.items[i], term)) {
      has_products |= lp_needs_derivatives(job, rules.items[i]);
      rules.items[kept++] = rules.items[i];
    }
  rules.count = kept;
  return has_products ? with_derivatives(job, rules, lp_background_replacer(job, rules), term)
                      : rules;
}

void lp_for_assumed_relations(lp_job *job, const lp_expr *term, lp_relation_visitor *visit,
                              void *data) {
  lp_rules rules = rules_for_term(job, term);
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    lp_rule rule = rules.items[i];
    lp_traits traits = rule.lhs->traits | (lp_flattened_by(job, rule) ? LP_HAS_COVARIANT : 0);
    if (traits && !(term->traits & traits))
      continue;
    rule.is_relation = false;
    const lp_expr *value =
        lp_replace_once(job, lp_background_replacer(job, (lp_rules){&rule, 1}), term);
    const lp_expr *relation =
        value == term ? NULL : lp_to_form(job, lp_sub(job, term, value), LP_SIMPLIFIED);
    if (relation && relation->count) {
      job->assumed |= rule.fields;
      visit(job, relation, data);
    }
  }
}
