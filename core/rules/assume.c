#include "rules/assume.h"

#include "calculus/calculus.h"
#include "rules/assumption.h"
#include "rules/background.h"
#include "rules/constrained.h"
#include "rules/deduce.h"
#include "rules/signs.h"
#include "scalar/complex.h"
#include "term/store.h"

lp_rules lp_assumed_rules(lp_job *job) {
  const lp_session *session = job->session;
  lp_rules rules = {lp_scratch(job, session->assumption_count, sizeof(lp_rule)), 0};
  for (; !lp_failed(job) && rules.count < session->assumption_count; rules.count++)
    rules.items[rules.count] = session->assumptions[rules.count].rule;
  return rules;
}

lp_rules lp_given_assumptions(lp_job *job) {
  const lp_assumption *assumptions = job->session->assumptions;
  lp_rules rules = lp_assumed_rules(job);
  size_t kept = 0;
  for (size_t i = 0; i < rules.count; i++)
    if (assumptions[i].is_given && !assumptions[i].is_permanent)
      rules.items[kept++] = rules.items[i];
  return (lp_rules){rules.items, kept};
}

bool lp_has_identities(const lp_job *job) {
  for (size_t i = 0; i < job->session->assumption_count; i++)
    if (job->session->assumptions[i].rule.is_identity)
      return true;
  return false;
}

static bool is_assumed(const lp_session *session, lp_rule rule) {
  for (size_t i = 0; i < session->assumption_count; i++)
    if (session->assumptions[i].rule.lhs == rule.lhs &&
        session->assumptions[i].rule.rhs == rule.rhs)
      return true;
  return false;
}

/* `assumption` has its rule and its flags. */
static void add(lp_job *job, lp_assumption assumption) {
  lp_rule rule = assumption.rule;
  lp_session *session = job->session;
  rule.lhs = lp_intern(job, rule.lhs);
  rule.rhs = lp_intern(job, lp_to_form(job, rule.rhs, LP_SIMPLIFIED));
  if (lp_failed(job) || !rule.lhs->count || (!assumption.is_permanent && is_assumed(session, rule)))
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
  assumption.rule = rule;
  lp_find_subject(job, &assumption);
  grown[session->assumption_count++] = assumption;
}

static lp_replacer *replacer_for(lp_job *job, lp_rule equation, size_t omitted) {
  return lp_background_replacer(job, lp_rules_bearing_on(job, equation, omitted));
}

/* Whether the equation says anything that is not known yet. It is then solved. */
static bool is_news(lp_job *job, lp_rule *equation) {
  lp_deduction deduction = lp_deduce(job, equation, replacer_for(job, *equation, SIZE_MAX));
  if (deduction == LP_CONTRADICTION)
    lp_fail(job, LP_INVALID,
            "the assumptions contradict one another, for general values of their constants: "
            "Forget the earlier ones, or assume first how the constants are related");
  return deduction == LP_NEW_RULE;
}

static void conclude(lp_job *job, lp_rules equations, bool permanent) {
  for (size_t i = 0; i < equations.count && !lp_failed(job); i++) {
    lp_mark mark = lp_job_mark(job);
    lp_rule rule = equations.items[i];
    if (is_news(job, &rule))
      add(job, (lp_assumption){.rule = rule, .is_permanent = permanent});
    lp_job_rewind(job, mark);
  }
}

/* Where other rules change the left side of one, it must hold in that form too. */
static void reconcile(lp_job *job, size_t number) {
  lp_mark mark = lp_job_mark(job);
  lp_rule equation = job->session->assumptions[number].rule;
  lp_replacer *others = replacer_for(job, equation, number);
  const lp_expr *lhs = lp_replace_once(job, others, equation.lhs);
  if (lhs && lhs != equation.lhs) {
    equation.lhs = lhs;
    equation.fields |= others->used_fields;
    conclude(job, (lp_rules){&equation, 1}, false);
  }
  lp_job_rewind(job, mark);
}

/* Of the first `count` assumptions, those that are new, and those that a new one matches. An
 * identity needs none of this, since it is reduced by the rules whenever it is used. */
static void reconcile_all(lp_job *job, size_t count) {
  const lp_session *session = job->session;
  lp_rules fresh = {lp_scratch(job, count, sizeof(lp_rule)), 0};
  uint64_t subjects = 0;
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    if (!session->assumptions[i].is_reconciled) {
      fresh.items[fresh.count++] = session->assumptions[i].rule;
      subjects |= lp_bit_of_symbol(session->assumptions[i].subject);
    }
  lp_replacer *replacer = lp_background_replacer(job, fresh);
  for (size_t i = 0; i < count && lp_tick(job); i++) {
    const lp_assumption *assumption = &session->assumptions[i];
    lp_mark mark = lp_job_mark(job);
    if (!assumption->rule.is_identity &&
        (!assumption->is_reconciled ||
         ((assumption->symbols & subjects) && lp_matches(job, replacer, assumption->rule.lhs))))
      reconcile(job, i);
    lp_job_rewind(job, mark);
  }
}

/* A rule such as ∇_a v_b → −∇_b v_a relates the index arrangements of its own left side. */
static bool is_identity_in_disguise(lp_job *job, lp_rule rule) {
  if (!rule.lhs->count || (rule.lhs->needs & LP_NEEDS_METRIC))
    return false;
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  lp_mark mark = lp_job_mark(job);
  lp_replacer *alone = term.size.slots ? lp_background_replacer(job, (lp_rules){&rule, 1}) : NULL;
  if (alone)
    lp_replace_fully(job, alone, rule.rhs);
  bool loops = alone && alone->has_looped && job->status == LP_INVALID;
  if (loops)
    job->status = LP_OK;
  lp_job_rewind(job, mark);
  return loops;
}

static void add_rules(lp_job *job, lp_rules rules, bool permanent) {
  lp_session *session = job->session;
  size_t before = session->assumption_count;
  rules = lp_with_curvatures(job, lp_with_conjugates(job, rules));
  lp_check_signs(job, rules);
  for (size_t i = 0; i < rules.count; i++)
    add(job, (lp_assumption){.rule = rules.items[i], .is_permanent = permanent, .is_given = true});
  size_t given = session->assumption_count;
  /* A loop is refused now, rather than by every later command. */
  for (size_t i = before; i < given && !lp_failed(job); i++) {
    lp_mark mark = lp_job_mark(job);
    lp_rule rule = session->assumptions[i].rule;
    lp_replace_fully(job, replacer_for(job, (lp_rule){.lhs = rule.rhs, .rhs = rule.rhs}, SIZE_MAX),
                     rule.rhs);
    lp_job_rewind(job, mark);
  }
  if (!permanent)
    reconcile_all(job, given);
  for (size_t i = before; i < given && !lp_failed(job); i++)
    conclude(job, lp_curl_of(job, session->assumptions[i].rule), permanent);
  for (size_t i = before; i < session->assumption_count && !lp_failed(job); i++)
    conclude(job, lp_traces_of(job, session->assumptions[i].rule), permanent);
  for (size_t i = 0; i < given && !permanent && !lp_failed(job); i++)
    session->assumptions[i].is_reconciled = true;
}

/* If only one term is left of it, that is an ordinary rule. */
static void add_identity(lp_job *job, const lp_expr *x) {
  lp_rule rule = {.lhs = x, .rhs = lp_zero(job), .is_relation = true, .is_identity = true};
  if (lp_failed(job) || !is_news(job, &rule))
    return;
  if (rule.is_identity)
    add(job, (lp_assumption){.rule = rule, .is_given = true, .is_reconciled = true});
  else
    add_rules(job, (lp_rules){&rule, 1}, false);
}

void lp_assume_identity(lp_job *job, const lp_expr *x) {
  size_t before = job->session->assumption_count;
  if ((x = lp_to_form(job, x, LP_SIMPLIFIED)) && x->count && !(x->traits & LP_HAS_TENSOR))
    lp_fail(job, LP_INVALID,
            "an identity must hold a field: to relate constants, Assume a rule for one of them");
  add_identity(job, x);
  if (!lp_failed(job) && lp_holds_complex(job, x))
    add_identity(job, lp_conjugate(job, x));
  if (lp_failed(job))
    job->session->assumption_count = before;
}

void lp_assume(lp_job *job, lp_rules rules, bool permanent) {
  size_t before = job->session->assumption_count;
  lp_rules plain = {lp_scratch(job, rules.count, sizeof(lp_rule)), 0};
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    lp_rule rule = rules.items[i];
    if (!permanent && is_identity_in_disguise(job, rule))
      lp_assume_identity(job, lp_sub(job, rule.lhs, rule.rhs));
    else
      plain.items[plain.count++] = rule;
  }
  if (!lp_failed(job))
    add_rules(job, plain, permanent);
  if (lp_failed(job))
    job->session->assumption_count = before;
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
