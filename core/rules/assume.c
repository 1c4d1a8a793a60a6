#include "rules/assume.h"

#include "calculus/calculus.h"
#include "rules/background.h"
#include "rules/constrained.h"
#include "rules/deduce.h"
#include "rules/signs.h"
#include "scalar/value.h"
#include "term/spread.h"
#include "term/store.h"

enum { MOST_ROUNDS = 1000 };

typedef struct lp_assumption {
  lp_rule rule; /* its sides are interned */
  bool is_permanent;
} lp_assumption;

lp_rules lp_assumed_rules(lp_job *job) {
  const lp_session *session = job->session;
  lp_rules rules = {lp_scratch(job, session->assumption_count, sizeof(lp_rule)), 0};
  for (; !lp_failed(job) && rules.count < session->assumption_count; rules.count++)
    rules.items[rules.count] = session->assumptions[rules.count].rule;
  return rules;
}

static bool is_assumed(const lp_session *session, lp_rule rule) {
  for (size_t i = 0; i < session->assumption_count; i++)
    if (session->assumptions[i].rule.lhs == rule.lhs &&
        session->assumptions[i].rule.rhs == rule.rhs)
      return true;
  return false;
}

static void add(lp_job *job, lp_rule rule, bool permanent) {
  lp_session *session = job->session;
  rule.lhs = lp_intern(job, rule.lhs);
  rule.rhs = lp_intern(job, lp_to_form(job, rule.rhs, LP_SIMPLIFIED));
  if (lp_failed(job) || !rule.lhs->count || (!permanent && is_assumed(session, rule)))
    return;
  if (!lp_are_alike(job, rule.lhs, rule.rhs))
    lp_fail(job, LP_INVALID,
            "a determinant has such a value in one chart only, so it cannot be assumed: "
            "use ReplaceAll");
  rule.fields |= job->assumed | lp_constrain_all(job, rule.lhs) | lp_constrain_all(job, rule.rhs);
  lp_assumption *grown = lp_grow(job, session->assumptions, &session->assumption_capacity,
                                 session->assumption_count + 1, sizeof *grown);
  if (!grown)
    return;
  session->assumptions = grown;
  grown[session->assumption_count++] = (lp_assumption){rule, permanent};
}

/* Assumes whatever the equations say that is not known yet. */
static void conclude(lp_job *job, lp_rules equations, bool permanent) {
  for (size_t i = 0; i < equations.count && !lp_failed(job); i++) {
    lp_mark mark = lp_job_mark(job);
    lp_rule rule = equations.items[i];
    lp_deduction deduction =
        lp_deduce(job, &rule, lp_background_replacer(job, lp_assumed_rules(job)));
    if (deduction == LP_NEW_RULE)
      add(job, rule, permanent);
    else if (deduction == LP_CONTRADICTION)
      lp_fail(job, LP_INVALID,
              "the assumptions contradict one another, for general values of their constants: "
              "Forget the earlier ones, or assume first how the constants are related");
    lp_job_rewind(job, mark);
  }
}

/* Where other rules change the left side of one, it must hold in that form too. */
static void reconcile(lp_job *job, size_t number) {
  lp_mark mark = lp_job_mark(job);
  lp_rules others = lp_assumed_rules(job);
  if (lp_failed(job))
    return;
  lp_rule equation = others.items[number];
  others.items[number].is_relation = true;
  lp_replacer *replacer = lp_background_replacer(job, others);
  const lp_expr *lhs = lp_replace_once(job, replacer, equation.lhs);
  if (lhs && lhs != equation.lhs) {
    equation.lhs = lhs;
    equation.fields |= replacer->used_fields;
    conclude(job, (lp_rules){&equation, 1}, false);
  }
  lp_job_rewind(job, mark);
}

void lp_assume(lp_job *job, lp_rules rules, bool permanent) {
  lp_session *session = job->session;
  size_t before = session->assumption_count;
  rules = lp_with_curvatures(job, lp_with_conjugates(job, rules));
  lp_check_signs(job, rules);
  for (size_t i = 0; i < rules.count; i++)
    add(job, rules.items[i], permanent);
  size_t given = session->assumption_count;
  /* A loop is refused now, rather than by every later command. */
  lp_replacer *replacer = lp_background_replacer(job, lp_assumed_rules(job));
  for (size_t i = before; i < given; i++)
    lp_replace_fully(job, replacer, session->assumptions[i].rule.rhs);
  for (size_t i = 0; i < given && !permanent; i++)
    reconcile(job, i);
  for (size_t i = before; i < given && !lp_failed(job); i++)
    conclude(job, lp_curl_of(job, session->assumptions[i].rule), permanent);
  for (size_t i = before; i < session->assumption_count && !lp_failed(job); i++)
    conclude(job, lp_traces_of(job, session->assumptions[i].rule), permanent);
  if (lp_failed(job))
    session->assumption_count = before;
}

void lp_forget(lp_job *job) {
  lp_session *session = job->session;
  size_t kept = 0;
  for (size_t i = 0; i < session->assumption_count; i++)
    if (session->assumptions[i].is_permanent)
      session->assumptions[kept++] = session->assumptions[i];
  session->assumption_count = kept;
}

static const char *removed_in_rule(lp_job *job, lp_rule rule) {
  const char *name = lp_removed_in(job, rule.lhs, job->session->epoch - 1);
  return name ? name : lp_removed_in(job, rule.rhs, job->session->epoch - 1);
}

const char *lp_removed_in_assumptions(lp_job *job) {
  const lp_session *session = job->session;
  const char *name = NULL;
  for (size_t i = 0; !name && i < session->assumption_count; i++)
    if (!session->assumptions[i].is_permanent)
      name = removed_in_rule(job, session->assumptions[i].rule);
  return name;
}

/* The left sides of the permanent ones are curvature tensors, which go with their metric. */
void lp_forget_removed(lp_job *job) {
  lp_session *session = job->session;
  size_t kept = 0;
  for (size_t i = 0; i < session->assumption_count; i++) {
    const lp_assumption *assumption = &session->assumptions[i];
    const lp_head *heads[LP_MAX_FACTORS];
    if (!assumption->is_permanent ||
        !lp_record_heads(job, lp_first_record(assumption->rule.lhs), heads) ||
        !heads[0]->base->tensor || !heads[0]->base->tensor->symbol.is_removed)
      session->assumptions[kept++] = *assumption;
  }
  session->assumption_count = kept;
}

bool lp_has_flat_metric(const lp_job *job, const lp_connection *connection) {
  const lp_session *session = job->session;
  for (size_t i = 0; i < session->assumption_count; i++)
    if (session->assumptions[i].is_permanent &&
        lp_flattened_by(job, session->assumptions[i].rule) == connection)
      return true;
  return false;
}

lp_traits lp_assumed_traits(const lp_job *job) {
  lp_traits traits = 0;
  for (size_t i = 0; i < job->session->assumption_count; i++)
    traits |= job->session->assumptions[i].rule.lhs->traits;
  return traits;
}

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
  uint64_t held = lp_constrained_in(job, x);
  /* Without these it depends on the metric at one point only, which no curvature constrains. */
  lp_traits differential = LP_HAS_CURVATURE | LP_HAS(LP_CHRISTOFFEL) | LP_HAS_COVARIANT |
                           LP_HAS_PARTIAL | LP_HAS_LIE | LP_HAS_RATE | LP_HAS_WRAPPED_PERTURBATION;
  for (size_t i = 0; i < session->assumption_count && !lp_failed(job); i++) {
    const lp_rule *assumption = &session->assumptions[i].rule;
    lp_traits traits = assumption->lhs->traits;
    bool on_algebra = traits & (LP_HAS(LP_METRIC) | LP_HAS(LP_DETERMINANT) | LP_HAS(LP_EPSILON));
    bool on_matter = traits & (LP_HAS(LP_FIELD) | LP_HAS(LP_PERTURBATION));
    if ((held & assumption->fields & ~metrics) || on_algebra || constrains_constants(assumption) ||
        ((x->traits & differential) && (!on_matter || (traits & differential)) &&
         (assumption->fields & metrics)))
      return false;
  }
  return !lp_failed(job);
}

static bool has_products(const lp_job *job) {
  for (size_t i = 0; i < job->session->assumption_count; i++)
    if (lp_needs_derivatives(job, job->session->assumptions[i].rule))
      return true;
  return false;
}

void lp_for_assumed_relations(lp_job *job, const lp_expr *term, lp_relation_visitor *visit,
                              void *data) {
  lp_rules rules = lp_assumed_rules(job);
  if (has_products(job))
    rules = with_derivatives(job, rules, lp_background_replacer(job, rules), term);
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
