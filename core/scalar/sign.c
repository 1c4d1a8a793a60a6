#include "scalar/sign.h"

#include "scalar/value.h"
#include "term/store.h"

static const lp_expr *interned(lp_job *job, const lp_expr *x) {
  return lp_intern(job, lp_to_form(job, x, LP_SIMPLIFIED));
}

/* The unknown function that `subject` is a call of, with no derivative; or NULL. */
static const lp_function *function_called(const lp_job *job, const lp_expr *subject) {
  const lp_head *head = subject ? lp_sole_head(job, subject) : NULL;
  return head && head->function && !lp_function_order(head) ? head->function : NULL;
}

const lp_sign_fact *lp_fact_about(lp_job *job, const lp_expr *subject) {
  const lp_session *session = job->session;
  if (!session->sign_count || !(subject = interned(job, subject)))
    return NULL;
  const lp_function *function = function_called(job, subject);
  const lp_sign_fact *general = NULL;
  for (const lp_sign_fact *fact = session->signs; fact < session->signs + session->sign_count;
       fact++) {
    if (fact->origin == LP_RELIED_ON)
      continue;
    if (fact->subject == subject)
      return fact;
    general = function && fact->function == function ? fact : general;
  }
  return general;
}

/* The default for a sine is one about its angle, which any declaration may bear on. */
static bool is_overridden(const lp_job *job, const lp_sign_fact *old,
                          const lp_sign_fact *declared) {
  if (old->subject == declared->subject && old->function == declared->function)
    return true;
  const lp_function *function = function_called(job, old->subject);
  return old->origin == LP_BY_DEFAULT && function &&
         (function->builtin || function == declared->function);
}

/* Returns its bit. Radicands are noted only while there are bits for them, since a loop may make
 * any number; then it returns 0. */
static uint64_t add(lp_job *job, lp_sign_fact fact) {
  lp_session *session = job->session;
  if (fact.subject && (fact.subject = interned(job, fact.subject))) {
    const lp_head *head = lp_sole_head(job, fact.subject);
    fact.is_compound = head ? head->kind == LP_HEAD_POWER : !lp_is_variable(job, fact.subject);
  }
  size_t place = 0;
  for (; place < session->sign_count; place++) {
    const lp_sign_fact *old = &session->signs[place];
    if (old->subject == fact.subject && old->function == fact.function && old->sign == fact.sign)
      break;
  }
  bool is_new = place == session->sign_count;
  bool may_be_left_out = is_new && fact.origin == LP_RELIED_ON && fact.is_compound;
  if (lp_failed(job) || (may_be_left_out && place >= LP_SIGNS_WITH_OWN_BITS))
    return 0;
  lp_sign_fact *facts =
      lp_grow(job, session->signs, &session->sign_capacity, place + 1, sizeof fact);
  if (!facts)
    return 0;
  session->signs = facts;
  for (size_t i = 0; fact.origin == LP_DECLARED && i < session->sign_count; i++)
    if (is_overridden(job, &facts[i], &fact))
      facts[i].origin = LP_RELIED_ON;
  if (is_new || facts[place].origin < fact.origin)
    facts[place] = fact;
  session->sign_count += is_new;
  return lp_bit_of_fact(place);
}

void lp_add_fact(lp_job *job, lp_sign_fact fact) {
  add(job, fact);
}

void lp_rely_on(lp_job *job, const lp_expr *subject, int sign, lp_sign_origin origin) {
  if (!lp_failed(job) && lp_are_concrete(subject->traits))
    job->relied |= add(job, (lp_sign_fact){.subject = subject, .sign = sign, .origin = origin});
}

const char *lp_describe_fact(const lp_job *job, lp_sign_fact fact) {
  if (fact.function)
    return fact.function->symbol.name;
  const lp_head *head = lp_sole_head(job, fact.subject);
  uint32_t constant = 0;
  if (lp_as_constant(fact.subject, &constant))
    return job->session->symbols[constant]->name;
  if (head && lp_head_is_sine_or_cosine(head))
    return lp_head_calls(head, LP_SIN) ? "the sine of an angle" : "the cosine of an angle";
  if (head && head->function)
    return head->function->symbol.name;
  return head && head->tensor ? head->tensor->symbol.name : "a formula";
}
