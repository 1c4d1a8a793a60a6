#include "rules/assume.h"

#include "calculus/calculus.h"
#include "rules/background.h"
#include "rules/constrained.h"
#include "rules/replacer.h"
#include "term/store.h"
#include "values/value.h"

typedef struct lp_assumption {
  lp_rule rule; /* its sides are interned */
  uint64_t fields;
  bool is_permanent;
  const lp_connection *flat; /* whose derivatives it makes commute, or NULL */
} lp_assumption;

static const lp_connection *flattened_by(const lp_job *job, lp_rule rule) {
  const lp_tensor *tensor = lp_replaced_tensor(job, rule);
  bool is_flat = tensor && tensor->role == LP_RIEMANN && !rule.rhs->count;
  return is_flat && !tensor->connection->has_torsion ? tensor->connection : NULL;
}

static lp_rules rules_of(lp_job *job, const lp_assumption *assumptions, size_t count) {
  lp_rules rules = {lp_scratch(job, count, sizeof(lp_rule)), 0};
  for (; !lp_failed(job) && rules.count < count; rules.count++)
    rules.items[rules.count] = assumptions[rules.count].rule;
  return rules;
}

static lp_replacer *replacer_for(lp_job *job, const lp_assumption *assumptions, size_t count) {
  lp_replacer *replacer = lp_replacer_new(job, rules_of(job, assumptions, count));
  const lp_connection **flat = lp_scratch(job, count, sizeof(lp_connection *));
  if (lp_failed(job))
    return NULL;
  replacer->on_background = true;
  replacer->commuting.flat = flat;
  for (size_t i = 0; i < count; i++)
    if (assumptions[i].flat)
      flat[replacer->commuting.flat_count++] = assumptions[i].flat;
  if (replacer->commuting.flat_count) /* derivatives may stand inside these */
    replacer->rewriter.traits |= LP_HAS_POWER | LP_HAS_FUNCTION | LP_HAS_LIE;
  return replacer;
}

static void note_fields(lp_job *job, const lp_replacer *replacer,
                        const lp_assumption *assumptions) {
  for (size_t i = 0; !lp_failed(job) && i < replacer->count; i++)
    if (replacer->rules[i].last_pass || (replacer->has_reordered && assumptions[i].flat))
      job->assumed |= assumptions[i].fields;
}

static bool is_assumed(const lp_session *session, lp_rule rule) {
  for (size_t i = 0; i < session->assumption_count; i++)
    if (session->assumptions[i].rule.lhs == rule.lhs &&
        session->assumptions[i].rule.rhs == rule.rhs)
      return true;
  return false;
}

static void add(lp_job *job, lp_rule rule, uint64_t fields, bool permanent) {
  lp_session *session = job->session;
  rule.lhs = lp_intern(job, rule.lhs);
  rule.rhs = lp_intern(job, lp_to_form(job, rule.rhs, LP_SIMPLIFIED));
  if (lp_failed(job) || !rule.lhs->count || (!permanent && is_assumed(session, rule)))
    return;
  fields |= lp_constrain_all(job, rule.lhs) | lp_constrain_all(job, rule.rhs);
  lp_assumption *grown = lp_grow(job, session->assumptions, &session->assumption_capacity,
                                 session->assumption_count + 1, sizeof *grown);
  if (!grown)
    return;
  session->assumptions = grown;
  grown[session->assumption_count++] =
      (lp_assumption){rule, fields, permanent, flattened_by(job, rule)};
}

void lp_assume(lp_job *job, lp_rules rules, bool permanent) {
  lp_session *session = job->session;
  size_t before = session->assumption_count;
  uint64_t inherited = job->assumed;
  rules = lp_with_consequences(job, rules);
  for (size_t i = 0; i < rules.count; i++)
    add(job, rules.items[i], inherited, permanent);
  /* A loop is refused now, rather than by every later command. */
  for (size_t i = before; i < session->assumption_count; i++)
    lp_apply_assumptions(job, session->assumptions[i].rule.rhs);
  job->assumed = inherited;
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

lp_rules lp_assumed_rules(lp_job *job) {
  return rules_of(job, job->session->assumptions, job->session->assumption_count);
}

bool lp_has_flat_metric(const lp_job *job, const lp_connection *connection) {
  const lp_session *session = job->session;
  for (size_t i = 0; i < session->assumption_count; i++)
    if (session->assumptions[i].is_permanent && session->assumptions[i].flat == connection)
      return true;
  return false;
}

lp_traits lp_assumed_traits(const lp_job *job) {
  lp_traits traits = 0;
  for (size_t i = 0; i < job->session->assumption_count; i++)
    traits |= job->session->assumptions[i].rule.lhs->traits;
  return traits;
}

const lp_expr *lp_apply_assumptions(lp_job *job, const lp_expr *x) {
  const lp_session *session = job->session;
  if (lp_failed(job) || !lp_has_assumptions(job) || !x->count)
    return lp_failed(job) ? NULL : x;
  lp_mark mark = lp_job_mark(job);
  lp_replacer *replacer = replacer_for(job, session->assumptions, session->assumption_count);
  x = lp_replace_fully(job, replacer, x);
  note_fields(job, replacer, session->assumptions);
  return lp_keep(job, mark, x);
}

bool lp_equal_as_assumed(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_equal(job, x, y))
    return true;
  if (!lp_are_alike(job, x, y) || (!lp_has_assumptions(job) && lp_has_independent_factors(job, x) &&
                                   lp_has_independent_factors(job, y)))
    return false;
  return lp_cancels(job,
                    lp_apply_assumptions(job, lp_to_form(job, lp_sub(job, x, y), LP_SIMPLIFIED)));
}

bool lp_escapes_assumptions(lp_job *job, const lp_expr *x) {
  const lp_session *session = job->session;
  uint64_t metrics = lp_constrained_with_role(job, LP_METRIC);
  uint64_t held = lp_constrained_in(job, x);
  /* Without these it depends on the metric at one point only, which no curvature constrains. */
  lp_traits differential = LP_HAS_CURVATURE | LP_HAS(LP_CHRISTOFFEL) | LP_HAS_COVARIANT |
                           LP_HAS_PARTIAL | LP_HAS_LIE | LP_HAS_WRAPPED_PERTURBATION;
  for (size_t i = 0; i < session->assumption_count && !lp_failed(job); i++) {
    const lp_assumption *assumption = &session->assumptions[i];
    lp_traits traits = assumption->rule.lhs->traits;
    bool on_algebra = traits & (LP_HAS(LP_METRIC) | LP_HAS(LP_DETERMINANT) | LP_HAS(LP_EPSILON));
    bool on_matter = traits & (LP_HAS(LP_FIELD) | LP_HAS(LP_PERTURBATION));
    if ((held & assumption->fields & ~metrics) || on_algebra ||
        ((x->traits & differential) && (!on_matter || (traits & differential)) &&
         (assumption->fields & metrics)))
      return false;
  }
  return !lp_failed(job);
}

void lp_for_assumed_relations(lp_job *job, const lp_expr *term, lp_relation_visitor *visit,
                              void *data) {
  const lp_session *session = job->session;
  for (size_t i = 0; i < session->assumption_count && !lp_failed(job); i++) {
    const lp_assumption *assumption = &session->assumptions[i];
    lp_traits traits = assumption->rule.lhs->traits | (assumption->flat ? LP_HAS_COVARIANT : 0);
    if (traits && !(term->traits & traits))
      continue;
    lp_replacer *replacer = replacer_for(job, assumption, 1);
    const lp_expr *value = lp_replace_once(job, replacer, term);
    note_fields(job, replacer, assumption);
    const lp_expr *relation =
        value == term ? NULL : lp_to_form(job, lp_sub(job, term, value), LP_SIMPLIFIED);
    if (relation && relation->count)
      visit(job, relation, data);
  }
}
