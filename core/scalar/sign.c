#include "scalar/sign.h"

#include "base/text.h"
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
    if (old->subject == fact.subject && old->function == fact.function && old->real == fact.real &&
        old->sign == fact.sign)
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

/* That -2 m is positive is noted as a sign of m. */
void lp_rely_on(lp_job *job, const lp_expr *subject, int sign, lp_sign_origin origin) {
  if (lp_failed(job) || !lp_are_concrete(subject->traits))
    return;
  lp_coef scale = subject->count == 1
                      ? lp_coef_content(job, lp_record_coef(lp_first_record(subject)))
                      : lp_small(1);
  if (!lp_coef_is(scale, 1))
    subject = lp_scale(job, subject, lp_coef_pow(job, scale, -1));
  job->relied |=
      add(job,
          (lp_sign_fact){.subject = subject, .sign = sign * lp_coef_sign(scale), .origin = origin});
}

void lp_rely_on_real_symbol(lp_job *job, const lp_symbol *symbol) {
  job->relied |= add(job, (lp_sign_fact){.real = symbol});
}

const char *lp_describe_formula(lp_job *job, const lp_expr *x) {
  enum { LONGEST = 80 };
  const char *whole = job->session->describe ? job->session->describe(job, x) : "a formula";
  size_t length = strlen(whole);
  lp_text *text = length > LONGEST ? lp_text_new(job) : NULL;
  if (!text)
    return whole;
  for (length = LONGEST; (whole[length] & 0xC0) == 0x80;) /* not within a UTF-8 character */
    length--;
  lp_text_append(text, whole, length);
  lp_text_append(text, "...", 3);
  return lp_failed(job) ? "" : text->bytes;
}

const char *lp_describe_fact(lp_job *job, lp_sign_fact fact) {
  if (fact.function)
    return fact.function->symbol.name;
  const lp_head *head = lp_sole_head(job, fact.subject);
  return head && head->kind == LP_HEAD_TENSOR ? head->tensor->symbol.name
                                              : lp_describe_formula(job, fact.subject);
}
