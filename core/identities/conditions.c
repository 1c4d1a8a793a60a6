#include "identities/conditions.h"

#include <stdlib.h>

#include "calculus/calculus.h"
#include "identities/background.h"
#include "identities/currents.h"
#include "identities/occurrences.h"
#include "identities/preference.h"
#include "identities/system.h"
#include "rules/assume.h"

/* Killing's equation gives ∇∇ξ = R ξ in the first round, and that R is invariant in the second. */
enum { ROUNDS = 2 };
/* The work grows as the factorial of the number of free indices. */
enum { MOST_FREE = 4 };

/* The connections that an identity is differentiated by, besides its own. */
enum { MOST_CONNECTIONS = 8 };

typedef struct condition {
  lp_sought zero;
  lp_sought lighter; /* all its terms with the most derivatives */
  unsigned growth;   /* from the smallest of those to the largest, by lp_term_size */
  uint64_t fields;   /* those that it rests on; see rules/assume.h */
  bool is_settled;   /* its own conditions follow from those of another */
} condition;

struct lp_conditions {
  condition *items;
  size_t count, capacity;
  /* Of the terms that they are wanted for. */
  unsigned heaviest, largest;
  const lp_connection *connections[MOST_CONNECTIONS];
  unsigned connection_count;

  unsigned round;
  bool is_derived, by_parts;
  bool in_identity; /* no rule stands for what is being added */
  lp_reduction reduction;
  const lp_currents *currents; /* or NULL */
};

static void destroy(void *object) {
  lp_conditions *self = object;
  lp_free(self->items);
  lp_free(self);
}

typedef struct heaviness {
  unsigned least, most;
} heaviness;

static heaviness heaviness_of(lp_job *job, const lp_expr *x) {
  heaviness range = {UINT32_MAX, 0};
  lp_term term;
  if (lp_failed(job))
    return range;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    unsigned own = lp_term_heaviness(&term);
    range.least = own < range.least ? own : range.least;
    range.most = own > range.most ? own : range.most;
  }
  return range;
}

/* The connection that `x` is differentiated with: the first that it speaks of, or else the
 * metric's. NULL if there is none. */
static const lp_connection *connection_in(const lp_job *job, const lp_expr *x) {
  const lp_connection *found = NULL;
  if (lp_failed(job))
    return NULL;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *head = term.heads[f]->base;
      if (head->kind == LP_HEAD_DERIVATIVE)
        return head->connection;
      if (head->tensor && head->tensor->role >= LP_TORSION)
        return head->tensor->connection;
      if (head->manifolds && !found)
        found = job->session->bundles[__builtin_ctzll(head->manifolds)]->levi_civita;
    }
  }
  return x->traits & LP_HAS_LOG_OF_DENSITY ? NULL : found;
}

static const lp_expr *gradient(lp_job *job, const lp_connection *connection, const lp_expr *x) {
  return lp_derivative(job, connection, lp_fresh_index(job, connection->bundle->number, false), x);
}

static unsigned size_of(const lp_job *job, const lp_expr *x, const lp_record *record) {
  lp_term term;
  lp_term_unpack(job, &term, record, x->free_count);
  return lp_term_size(&term);
}

static unsigned growth_of(const lp_job *job, lp_sought sought) {
  unsigned largest = 0;
  for (size_t i = 0; i < sought.count; i++) {
    unsigned size = size_of(job, sought.sum, sought.terms[i]);
    largest = size > largest ? size : largest;
  }
  unsigned growth = 0;
  for (size_t i = 0; i < sought.count; i++) {
    unsigned own = largest - size_of(job, sought.sum, sought.terms[i]);
    growth = own > growth ? own : growth;
  }
  return growth;
}

/* Adds a derivative of this order of a condition, and further ones while they are light enough.
 * `least` is the heaviness of the condition itself. */
static void add_derivatives(lp_job *job, lp_conditions *self, const lp_expr *zero, uint64_t fields,
                            const lp_connection *own, unsigned least, unsigned order) {
  condition *grown = zero && zero->count ? lp_grow(job, self->items, &self->capacity,
                                                   self->count + 1, sizeof *grown)
                                         : NULL;
  if (!grown)
    return;
  self->items = grown;
  lp_sought lighter = lp_all_terms(job, zero, lp_term_derivatives);
  /* A rule is applied under each derivative, so its gradient is examined along with it. */
  grown[self->count++] =
      (condition){lp_leading_terms(job, zero, lp_term_derivatives), lighter,
                  growth_of(job, lighter), fields, order > (self->in_identity ? 1 : 0)};
  if (least + order >= self->heaviest)
    return;
  unsigned others =
      self->in_identity && !(zero->traits & LP_HAS_LOG_OF_DENSITY) ? self->connection_count : 0;
  for (unsigned i = 0; i <= others && !lp_failed(job); i++) {
    const lp_connection *connection = i ? self->connections[i - 1] : own;
    if (connection && !(i && connection == own))
      add_derivatives(
          job, self,
          lp_on_background(job, gradient(job, connection, zero), self->reduction.in_traces), fields,
          own, least, order + 1);
  }
}

static void add(lp_job *job, lp_conditions *self, const lp_expr *zero, uint64_t fields) {
  add_derivatives(job, self, zero, fields, connection_in(job, zero), heaviness_of(job, zero).least,
                  0);
}

/* Each new condition may account for the rest of the list. The shortest is taken first. */
static void add_what_is_left(lp_job *job, lp_conditions *self, const lp_expr **list, size_t count,
                             uint64_t fields) {
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    list[i] = lp_on_background(job, list[i], self->reduction.in_traces);
  while (count && !lp_failed(job)) {
    lp_reduce(job, list, count, self->reduction);
    size_t kept = 0;
    size_t shortest = 0;
    for (size_t i = 0; i < count && !lp_failed(job); i++)
      if (list[i]->count) {
        shortest = kept && list[i]->count < list[shortest]->count ? kept : shortest;
        list[kept++] = list[i];
      }
    if (!kept)
      return;
    add(job, self, list[shortest], fields | job->assumed);
    count = kept - 1;
    list[shortest] = list[count];
  }
}

/* Rules show a condition in any one relation. Conditions show theirs only in a whole system. */
static void examine(lp_job *job, lp_conditions *self, const lp_expr *zero, uint64_t fields) {
  zero = lp_write_out_curvature(job, zero, self->reduction.in_traces);
  size_t count = 0;
  const lp_expr **near = lp_relations_near(job, zero, self->reduction, !self->round, &count);
  add_what_is_left(job, self, &zero, 1, fields);
  add_what_is_left(job, self, near, count, fields);
}

/* Divergences go first, since their conditions are the shortest. */
static void differentiate(lp_job *job, lp_conditions *self, const lp_expr *zero, uint64_t fields) {
  const lp_connection *connection = connection_in(job, zero);
  if (!connection || zero->free_count > MOST_FREE ||
      heaviness_of(job, zero).least >= self->heaviest)
    return;
  for (unsigned i = 0; i < zero->free_count; i++) {
    lp_index index = zero->free[i];
    if (index.bundle == connection->bundle->number &&
        (index.up || lp_keeps_first_metric(connection)))
      examine(job, self, lp_derivative(job, connection, lp_opposite(index), zero), fields);
  }
  examine(job, self, gradient(job, connection, zero), fields);
}

/* A rule that gives a field its value has no conditions, nor has one that makes curvature constant.
 * Those on perturbations that are not expanded, and those with wildcards, are left as they are. */
static bool may_have_conditions(const lp_job *job, lp_rule rule) {
  static const lp_traits CONSTANT = LP_HAS(LP_METRIC) | LP_HAS(LP_DELTA);
  if (rule.is_identity)
    return !(rule.lhs->traits & LP_HAS_WILDCARD);
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  if (!term.size.factors || (rule.lhs->traits & (LP_HAS_WILDCARD | LP_HAS_WRAPPED_PERTURBATION)))
    return false;
  const lp_head *head = term.heads[0];
  if (term.size.factors > 1 || lp_head_is_operator(head))
    return true;
  return head->tensor && head->tensor->role >= LP_TORSION &&
         (head->tensor->role == LP_WEYL || (rule.rhs->traits & ~CONSTANT));
}

/* Where a trace or a symmetry cancels the leading terms of an identity, the rest of it vanishes. A
 * metric in a leading term is met in no other way. The pairs are taken from `first` on. */
static void examine_traces(lp_job *job, lp_conditions *self, const lp_expr *zero, unsigned first,
                           uint64_t fields) {
  if (!(zero = lp_to_form(job, zero, LP_SIMPLIFIED)) || !zero->count)
    return;
  const lp_expr *left = zero;
  add_what_is_left(job, self, &left, 1, fields);
  if (lp_leading_terms(job, zero, lp_term_derivatives).count == zero->count &&
      !(zero->needs & (LP_NEEDS_METRIC | LP_NEEDS_DELTA)))
    return;
  size_t count = 0;
  const lp_expr **near = lp_relations_near(job, zero, self->reduction, true, &count);
  add_what_is_left(job, self, near, count, fields);
  for (unsigned i = first; i < zero->free_count; i++)
    for (unsigned j = i + 1; j < zero->free_count && !lp_failed(job); j++) {
      const lp_expr *link = lp_link_of(job, zero->free[i], zero->free[j]);
      if (link)
        examine_traces(job, self, lp_mul(job, link, zero), i, fields);
    }
}

static void derive_from(lp_job *job, lp_conditions *self, lp_rule rule) {
  const lp_expr *zero = lp_with_fresh_indices(job, lp_sub(job, rule.lhs, rule.rhs));
  if (heaviness_of(job, zero).least > self->heaviest)
    return;
  job->assumed = 0;
  self->in_identity = rule.is_identity;
  if (rule.is_identity)
    examine_traces(job, self, lp_on_background(job, zero, self->reduction.in_traces), 0,
                   rule.fields);
  else
    examine(job, self, zero, rule.fields);
  self->in_identity = false;
  differentiate(job, self, zero, rule.fields);
}

static void derive(lp_job *job, lp_conditions *self) {
  lp_rules rules = lp_assumed_rules(job);
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++)
    if (may_have_conditions(job, rules.items[i]))
      derive_from(job, self, rules.items[i]);
  for (size_t i = 0; ++self->round < ROUNDS;)
    for (size_t end = self->count; i < end && !lp_failed(job); i++)
      if (!self->items[i].is_settled)
        differentiate(job, self, self->items[i].zero.sum, self->items[i].fields);
}

static void note_connection(lp_conditions *self, const lp_connection *connection) {
  for (unsigned i = 0; i < self->connection_count; i++)
    if (self->connections[i] == connection)
      return;
  if (self->connection_count < MOST_CONNECTIONS)
    self->connections[self->connection_count++] = connection;
}

static int compare_connections(const void *x, const void *y) {
  const lp_connection *left = *(const lp_connection *const *)x;
  const lp_connection *right = *(const lp_connection *const *)y;
  return LP_COMPARE(left->symbol.id, right->symbol.id);
}

static void survey(lp_job *job, lp_conditions *self, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    unsigned heaviness = lp_term_heaviness(&term);
    unsigned size = lp_term_size(&term);
    self->heaviest = heaviness > self->heaviest ? heaviness : self->heaviest;
    self->largest = size > self->largest ? size : self->largest;
    for (unsigned f = 0; f < term.size.factors; f++)
      for (const lp_head *head = term.heads[f]; head; head = head->operand)
        if (head->kind == LP_HEAD_DERIVATIVE)
          note_connection(self, head->connection);
  }
}

const lp_conditions *lp_conditions_for(lp_job *job, const lp_expr *const *list, size_t count,
                                       bool in_traces, bool by_parts) {
  lp_conditions *self =
      lp_has_assumptions(job) ? lp_adopt(job, lp_allocate(job, 1, sizeof *self), destroy) : NULL;
  if (!self)
    return NULL;
  self->reduction = (lp_reduction){.in_traces = in_traces, .conditions = self};
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    survey(job, self, list[i]);
  /* The order of stored terms depends on threads. */
  qsort(self->connections, self->connection_count, sizeof(lp_connection *), compare_connections);
  uint64_t assumed = job->assumed;
  derive(job, self);
  self->is_derived = true;
  self->by_parts = by_parts;
  self->currents = by_parts ? lp_assumed_currents(job, in_traces) : NULL;
  job->assumed = assumed;
  return self->count || self->currents ? self : NULL;
}

bool lp_may_lift_tails(const lp_conditions *conditions) {
  return conditions && conditions->currents;
}

typedef struct use {
  lp_relations *relations;
  const condition *condition;
} use;

static void relate_multiple(void *data, lp_term *cofactor, const uint16_t *labels) {
  const use *self = data;
  self->relations->job->assumed |= self->condition->fields;
  lp_relate_product(self->relations, cofactor, (lp_piece){self->condition->zero.sum, labels});
}

void lp_relate_by_conditions(lp_relations *relations, const lp_term *term,
                             const lp_conditions *conditions) {
  unsigned size = lp_term_size(term);
  for (size_t i = 0; i < conditions->count; i++) {
    const condition *item = &conditions->items[i];
    /* Small terms may be related only by way of larger ones. Integration by parts prefers those. */
    bool may_grow = item->growth && size + item->growth <= conditions->largest &&
                    conditions->is_derived && !conditions->by_parts;
    lp_for_occurrences(relations->job, term, may_grow ? item->lighter : item->zero, relate_multiple,
                       &(use){relations, item});
  }
  /* A current has one factor more than the term that it was found from. */
  if (size <= conditions->largest + 1 && conditions->currents)
    lp_relate_by_currents(relations, term, conditions->currents);
}
