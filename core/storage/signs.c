/* The signs that a session knows, and those that each saved value rests on; see scalar/sign.h. */
#include "calculus/calculus.h"
#include "scalar/sign.h"
#include "scalar/value.h"
#include "storage/sections.h"

static void write_fact(lp_writer *writer, const char *tag, lp_sign_fact fact) {
  lp_job *job = writer->job;
  lp_text *body = lp_text_new(job);
  if (!body || (fact.function ? fact.function->symbol.is_removed
                              : lp_removed_in(job, fact.subject, job->session->epoch) != NULL))
    return;
  lp_put_number(body, lp_zigzag(fact.sign));
  lp_put_number(body, fact.origin == LP_DECLARED);
  lp_put_optional_string(body, fact.function ? fact.function->symbol.name : NULL);
  if (!fact.function)
    lp_put_number(body, lp_write_expression(writer, fact.subject));
  lp_put_section(writer->file, tag, body);
}

void lp_write_signs(lp_writer *writer) {
  const lp_session *session = writer->job->session;
  for (size_t i = 0; i < session->sign_count; i++)
    if (session->signs[i].origin != LP_RELIED_ON)
      write_fact(writer, "SIGN", session->signs[i]);
}

static void write_real(lp_writer *writer, const lp_symbol *symbol) {
  lp_text *body = symbol->is_removed ? NULL : lp_text_new(writer->job);
  if (!body)
    return;
  lp_put_string(body, symbol->name);
  lp_put_section(writer->file, "REAL", body);
}

void lp_write_relied(lp_writer *writer, uint64_t relied) {
  const lp_session *session = writer->job->session;
  for (size_t i = 0; i < session->sign_count; i++) {
    lp_sign_fact fact = session->signs[i];
    if (!(relied & lp_bit_of_fact(i)))
      continue;
    if (fact.real)
      write_real(writer, fact.real);
    else if (fact.subject && fact.sign)
      write_fact(writer, "RELY", fact);
  }
}

static const char FIELD[] = "a sign";

static lp_sign_fact get_fact(const lp_reader *reader, lp_input *in) {
  lp_sign_fact fact = {.sign = (int)lp_unzigzag(lp_get_number(in, 2, FIELD))};
  fact.origin = lp_get_flag(in) ? LP_DECLARED : LP_BY_DEFAULT;
  if (lp_get_flag(in)) {
    fact.function = lp_get_symbol(in, LP_FUNCTION);
    lp_expect(in, fact.origin == LP_DECLARED, FIELD);
  } else {
    const lp_expr *x = fact.subject = lp_get_expression(reader, in);
    lp_expect(in, x && x->count && lp_are_concrete(x->traits), FIELD);
  }
  return fact;
}

static const lp_sign_fact *declared_like(lp_job *job, lp_sign_fact fact) {
  const lp_session *session = job->session;
  for (const lp_sign_fact *old = session->signs; old < session->signs + session->sign_count; old++)
    if (old->origin == LP_DECLARED && old->function == fact.function &&
        (fact.function || lp_equal(job, old->subject, fact.subject)))
      return old;
  return NULL;
}

/* What this session has declared stands above a default of the file. */
void lp_read_sign(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_sign_fact fact = get_fact(reader, in);
  if (!lp_expect(in, fact.origin == LP_DECLARED || fact.sign > 0, FIELD) || lp_failed(job))
    return;
  const lp_sign_fact *old =
      fact.origin == LP_DECLARED ? declared_like(job, fact) : lp_fact_about(job, fact.subject);
  if (!old) {
    lp_add_fact(job, fact);
    job->session->epoch += fact.origin == LP_DECLARED;
  } else if (fact.origin == LP_DECLARED && old->sign != fact.sign) {
    lp_fail(job, LP_INVALID, "the file and this session declare different signs for %s",
            lp_describe_fact(job, fact));
  }
}

void lp_read_relied(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_text *values = reader->values;
  lp_sign_fact fact = get_fact(reader, in);
  if (!lp_expect(in, values->size && fact.subject && fact.sign, FIELD) || lp_failed(job))
    return;
  job->relied = 0;
  lp_rely_on(job, fact.subject, fact.sign, LP_RELIED_ON);
  ((lp_named_value *)(values->bytes + values->size))[-1].relied |= job->relied;
}

void lp_read_real(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_text *values = reader->values;
  const char *name = lp_get_string(in);
  const lp_symbol *symbol = lp_failed(job) ? NULL : lp_find_symbol(job->session, name);
  if (!lp_expect(in, values->size && symbol, "a real symbol") || lp_failed(job))
    return;
  job->relied = 0;
  lp_rely_on_real_symbol(job, symbol);
  ((lp_named_value *)(values->bytes + values->size))[-1].relied |= job->relied;
}
