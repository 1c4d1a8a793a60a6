/* Picks out the assumptions that bear on an equation, so that adding one to many costs little. */
#include "number/polynomial.h"
#include "rules/assumption.h"
#include "rules/formula.h"

typedef void symbol_visitor(uint32_t id, void *data);

static void visit_constants(lp_coef x, symbol_visitor *visit, void *data) {
  size_t count = 0;
  const uint32_t *ids = lp_coef_is_rational(x) ? NULL : lp_coef_constants(x, &count);
  for (size_t i = 0; i < count; i++)
    visit(ids[i], data);
}

static void visit_symbols(lp_job *job, const lp_expr *x, symbol_visitor *visit, void *data) {
  const lp_head *heads[LP_MAX_FACTORS];
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    visit_constants(lp_record_coef(at.record), visit, data);
    for (unsigned f = lp_record_heads(job, at.record, heads); f-- > 0;)
      for (const lp_head *head = heads[f]; head; head = head->operand) {
        visit_constants(head->exponent, visit, data);
        if (head->kind == LP_HEAD_TENSOR)
          visit(head->tensor->symbol.id, data);
        else if (lp_head_calls(head, LP_USER_FUNCTION))
          visit(head->function->symbol.id, data);
        for (unsigned i = 0; i < head->argument_count; i++)
          visit_symbols(job, head->arguments[i], visit, data);
      }
  }
}

/* Only a right side can bring in a field or a function. Commutators bring curvature. */
static const lp_symbol *subject_of(const lp_head *head) {
  if (lp_head_calls(head, LP_USER_FUNCTION))
    return &head->function->symbol;
  const lp_tensor *tensor = head->tensor;
  return tensor && tensor->role <= LP_PERTURBATION && !lp_is_placeholder(tensor) ? &tensor->symbol
                                                                                 : NULL;
}

/* The newest symbol is the likeliest to be rare. */
static void prefer_newest(uint32_t id, void *data) {
  uint32_t *subject = data;
  if (*subject == LP_ANY_SUBJECT || id > *subject)
    *subject = id;
}

static void set_bit(uint32_t id, void *data) {
  *(uint64_t *)data |= lp_bit_of_symbol(id);
}

void lp_find_subject(lp_job *job, lp_assumption *assumption) {
  const lp_expr *lhs = assumption->rule.lhs;
  const lp_head *heads[LP_MAX_FACTORS];
  unsigned count = lp_record_heads(job, lp_first_record(lhs), heads);
  assumption->subject = LP_ANY_SUBJECT;
  visit_constants(lp_record_coef(lp_first_record(lhs)), prefer_newest, &assumption->subject);
  for (unsigned f = 0; f < count; f++) {
    const lp_symbol *symbol = subject_of(heads[f]->base);
    if (symbol)
      prefer_newest(symbol->id, &assumption->subject);
  }
  assumption->symbols = 0;
  visit_symbols(job, lhs, set_bit, &assumption->symbols);
}

typedef struct survey {
  bool *is_held; /* for each symbol */
  size_t symbol_count;
} survey;

static void note_symbol(uint32_t id, void *data) {
  const survey *self = data;
  if (id < self->symbol_count)
    self->is_held[id] = true;
}

/* A trace brings in the dimension, and a commutator a weight. */
static void note_dimensions_and_weights(const lp_session *session, survey *self) {
  for (unsigned b = 0; b < session->bundle_count; b++)
    visit_constants(session->bundles[b]->dimension, note_symbol, self);
  for (size_t id = 0; id < session->symbol_count; id++)
    if (session->symbols[id]->kind == LP_TENSOR)
      visit_constants(((const lp_tensor *)session->symbols[id])->weight, note_symbol, self);
}

lp_rules lp_rules_bearing_on(lp_job *job, lp_rule equation, size_t omitted) {
  const lp_session *session = job->session;
  size_t count = session->assumption_count;
  survey self = {lp_scratch(job, session->symbol_count, sizeof(bool)), session->symbol_count};
  bool *is_taken = lp_scratch(job, count, sizeof *is_taken);
  if (lp_failed(job))
    return (lp_rules){0};
  note_dimensions_and_weights(session, &self);
  visit_symbols(job, equation.lhs, note_symbol, &self);
  visit_symbols(job, equation.rhs, note_symbol, &self);
  size_t taken = 0;
  /* The sweeps alternate, so that a chain of rules is followed in one, whichever way it runs. */
  for (size_t sweep = 0, before = SIZE_MAX; taken != before && lp_tick(job); sweep++) {
    before = taken;
    for (size_t step = 0; step < count; step++) {
      size_t i = sweep % 2 ? step : count - 1 - step;
      const lp_assumption *assumption = &session->assumptions[i];
      if (is_taken[i] ||
          (assumption->subject < self.symbol_count && !self.is_held[assumption->subject]))
        continue;
      is_taken[i] = true;
      taken++;
      visit_symbols(job, assumption->rule.rhs, note_symbol, &self);
    }
  }
  lp_rules rules = {lp_scratch(job, taken, sizeof(lp_rule)), 0};
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    if (is_taken[i]) {
      rules.items[rules.count] = session->assumptions[i].rule;
      rules.items[rules.count++].is_relation |= i == omitted;
    }
  return rules;
}
