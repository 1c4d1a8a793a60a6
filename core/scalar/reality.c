/* The real symbols whose reality a result has used; see scalar/sign.h. */
#include "number/polynomial.h"
#include "scalar/sign.h"

typedef struct search {
  bool *is_found; /* by id */
  bool skips_arguments;
} search;

static void search_expr(lp_job *job, const search *self, const lp_expr *x);

static void search_coef(lp_job *job, const search *self, lp_coef x) {
  if (lp_coef_is_rational(x))
    return;
  const lp_coef sides[] = {lp_coef_numerator(job, x), lp_coef_denominator(job, x)};
  for (unsigned side = 0; side < 2 && !lp_failed(job); side++) {
    lp_polynomial polynomial = lp_coef_polynomial(job, sides[side]);
    for (size_t i = 0; i < polynomial.constant_count; i++)
      if (polynomial.constants[i] < job->session->symbol_count)
        self->is_found[polynomial.constants[i]] = true;
  }
}

/* A perturbation is as real as its background. */
static void search_head(lp_job *job, const search *self, const lp_head *head) {
  bool is_unknown = head->function && !head->function->builtin;
  if (head->kind == LP_HEAD_TENSOR)
    self->is_found[lp_unperturbed(head->tensor)->symbol.id] = true;
  if (is_unknown)
    self->is_found[head->function->symbol.id] = true;
  if (head->operand)
    search_head(job, self, head->operand);
  for (unsigned i = 0; i < head->argument_count && !(is_unknown && self->skips_arguments); i++)
    search_expr(job, self, head->arguments[i]);
  search_coef(job, self, head->exponent);
}

static void search_expr(lp_job *job, const search *self, const lp_expr *x) {
  lp_mark start = lp_job_mark(job);
  const lp_head **heads = lp_scratch(job, LP_MAX_FACTORS, sizeof(lp_head *));
  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x); heads && lp_next_term(&at) && lp_tick(job);) {
    search_coef(job, self, lp_record_coef(at.record));
    for (unsigned f = lp_record_heads(job, at.record, heads); f-- > 0;)
      search_head(job, self, heads[f]);
    lp_job_rewind(job, mark);
  }
  lp_job_rewind(job, start);
}

/* A temporary flag for each id, or NULL. */
static const bool *symbols_in(lp_job *job, const lp_expr *x, bool skips_arguments) {
  search self = {lp_scratch(job, job->session->symbol_count, sizeof(bool)), skips_arguments};
  if (!lp_failed(job))
    search_expr(job, &self, x);
  return lp_failed(job) ? NULL : self.is_found;
}

void lp_rely_on_reality(lp_job *job, const lp_expr *x) {
  const lp_session *session = job->session;
  lp_mark mark = lp_job_mark(job);
  const bool *is_found = symbols_in(job, x, false);
  for (size_t id = LP_FIRST_USER_ID; is_found && id < session->symbol_count; id++)
    if (is_found[id] && !session->symbols[id]->conjugate && !session->symbols[id]->is_builtin)
      lp_rely_on_real_symbol(job, session->symbols[id]);
  lp_job_rewind(job, mark);
}

const lp_symbol *lp_taken_as_real(lp_job *job, const lp_expr *lhs, uint64_t relied) {
  const lp_session *session = job->session;
  lp_mark mark = lp_job_mark(job);
  const bool *is_found = NULL;
  const lp_symbol *found = NULL;
  for (size_t i = 0; i < session->sign_count && !found; i++) {
    const lp_symbol *real = session->signs[i].real;
    if (!real || !(relied & lp_bit_of_fact(i)))
      continue;
    is_found = is_found ? is_found : symbols_in(job, lhs, true);
    found = is_found && is_found[real->id] ? real : NULL;
  }
  lp_job_rewind(job, mark);
  return found;
}
