#include "rules/constrained.h"

#include "rules/formula.h"

static uint64_t bit_of(const lp_job *job, const lp_symbol *field) {
  const lp_session *session = job->session;
  for (size_t i = session->constrained_count; i-- > 0;)
    if (session->constrained[i].field == field)
      return session->constrained[i].bit;
  return 0;
}

/* LP_ROLES for a connection. */
static lp_role role_of(const lp_symbol *field) {
  return field->kind == LP_TENSOR ? ((const lp_tensor *)field)->role : LP_ROLES;
}

static uint64_t next_bit(const lp_session *session, const lp_symbol *field) {
  enum { BITS = 64 };
  size_t count = session->constrained_count;
  for (size_t i = count; count >= BITS && i < count + BITS; i++)
    if (role_of(session->constrained[i % BITS].field) == role_of(field))
      return UINT64_C(1) << i % BITS;
  return UINT64_C(1) << count % BITS;
}

uint64_t lp_constrain(lp_job *job, const lp_symbol *field) {
  lp_session *session = job->session;
  uint64_t bit = bit_of(job, field);
  lp_constrained *grown = bit ? NULL
                              : lp_grow(job, session->constrained, &session->constrained_capacity,
                                        session->constrained_count + 1, sizeof *grown);
  if (!grown)
    return bit;
  session->constrained = grown;
  bit = next_bit(session, field);
  grown[session->constrained_count++] = (lp_constrained){field, bit};
  return bit;
}

typedef struct survey {
  lp_job *job;
  bool adds;
  uint64_t fields;
} survey;

static void note(survey *self, const lp_symbol *field) {
  self->fields |= self->adds ? lp_constrain(self->job, field) : bit_of(self->job, field);
}

static void note_tensor(survey *self, const lp_tensor *tensor, bool is_perturbed) {
  if (!lp_is_placeholder(tensor))
    note(self, &tensor->symbol);
  if (is_perturbed && tensor->perturbation)
    note(self, &tensor->perturbation->symbol);
}

static void note_connection(survey *self, const lp_connection *connection, bool is_perturbed) {
  if (!connection || connection->is_partial)
    return;
  if (lp_is_levi_civita(connection) && !connection->inner)
    note_tensor(self, connection->tensors[LP_METRIC], is_perturbed);
  else
    note(self, &connection->symbol);
}

static void note_expr(survey *self, const lp_expr *x, bool is_perturbed);

static void note_head(survey *self, const lp_head *head, bool is_perturbed) {
  if (head->kind == LP_HEAD_TENSOR && head->tensor->role < LP_DELTA)
    note_tensor(self, head->tensor, is_perturbed);
  else if (head->kind == LP_HEAD_TENSOR)
    note_connection(self, head->tensor->connection, is_perturbed);
  else if (head->kind == LP_HEAD_DERIVATIVE && (head->rank > 1 || !lp_coef_is_zero(head->weight)))
    for (const lp_connection *part = head->connection; part; part = part->parent)
      note_connection(self, part, is_perturbed);
  if (head->operand)
    note_head(self, head->operand, is_perturbed || head->kind == LP_HEAD_PERTURBATION);
  for (unsigned i = 0; i < head->argument_count; i++)
    note_expr(self, head->arguments[i], is_perturbed);
}

/* An index that is not in its natural position hides a metric. */
static void note_expr(survey *self, const lp_expr *x, bool is_perturbed) {
  lp_bundle *const *bundles = self->job->session->bundles;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(self->job);) {
    lp_term_unpack(self->job, &term, at.record, x->free_count);
    const lp_slot *slot = term.slots;
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *head = term.heads[f];
      note_head(self, head, is_perturbed);
      for (unsigned i = 0; i < head->rank; i++, slot++)
        if (lp_is_up(*slot) != head->slots[i].natural_up && !lp_head_is(head, LP_DELTA))
          note_connection(self, bundles[head->slots[i].bundle]->levi_civita,
                          is_perturbed || (head->traits & LP_HAS_WRAPPED_PERTURBATION));
    }
  }
}

static uint64_t fields_in(lp_job *job, const lp_expr *x, bool adds) {
  survey self = {job, adds, 0};
  if (!lp_failed(job))
    note_expr(&self, x, false);
  return self.fields;
}

uint64_t lp_constrain_all(lp_job *job, const lp_expr *x) {
  return fields_in(job, x, true);
}

uint64_t lp_constrained_in(lp_job *job, const lp_expr *x) {
  return fields_in(job, x, false);
}

static uint64_t fields_by_role(const lp_session *session, lp_role role, bool has_role) {
  uint64_t fields = 0;
  for (size_t i = 0; i < session->constrained_count; i++)
    if ((role_of(session->constrained[i].field) == role) == has_role)
      fields |= session->constrained[i].bit;
  return fields;
}

uint64_t lp_constrained_with_role(const lp_job *job, lp_role role) {
  return fields_by_role(job->session, role, true);
}

uint64_t lp_constrained_without_role(const lp_job *job, lp_role role) {
  return fields_by_role(job->session, role, false);
}

bool lp_check_unchanged(lp_job *job, uint64_t fields, const char *action) {
  const lp_session *session = job->session;
  if (!(job->assumed & fields))
    return !lp_failed(job);
  const lp_constrained *first = &session->constrained[__builtin_ctzll(job->assumed & fields)];
  bool is_shared = false;
  for (const lp_constrained *at = first + 1; at < session->constrained + session->constrained_count;
       at++)
    is_shared |= at->bit == first->bit;
  lp_fail(job, LP_INVALID,
          "cannot %s a result that an assumption on %s%s has changed, since terms would be lost: "
          "start from the expression as it was before",
          action, first->field->name, is_shared ? " or on a later field" : "");
  return false;
}

bool lp_check_unconstrained(lp_job *job, const lp_tensor *field, const char *action) {
  survey self = {job, false, field ? 0 : UINT64_MAX};
  if (field && field->connection && field->role != LP_PERTURBATION)
    note_connection(&self, field->connection, false);
  else if (field)
    note_tensor(&self, field, false);
  return lp_check_unchanged(job, self.fields, action);
}
