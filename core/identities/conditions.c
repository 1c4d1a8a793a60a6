#include "identities/conditions.h"

#include <stdlib.h>

#include "calculus/calculus.h"
#include "identities/background.h"
#include "identities/occurrences.h"
#include "identities/preference.h"
#include "identities/system.h"
#include "rules/assume.h"

/* Killing's equation gives ∇∇ξ = R ξ in the first round, and that R is invariant in the second. */
enum { ROUNDS = 2 };
/* The work grows as the factorial of the number of free indices. */
enum { MOST_FREE = 4 };

typedef struct condition {
  lp_sought zero;
  uint64_t fields;    /* those that it rests on; see rules/assume.h */
  bool is_derivative; /* of an earlier condition */
} condition;

struct lp_conditions {
  condition *items;
  size_t count, capacity;
  unsigned heaviest; /* of the terms that they are wanted for */
  unsigned round;
  lp_reduction reduction;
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

/* Adds a condition, and its derivatives for as long as they are light enough. */
static void add(lp_job *job, lp_conditions *self, const lp_expr *zero, uint64_t fields) {
  const lp_connection *connection = connection_in(job, zero);
  unsigned least = heaviness_of(job, zero).least;
  for (unsigned order = 0; zero && zero->count; order++) {
    condition *grown = lp_grow(job, self->items, &self->capacity, self->count + 1, sizeof *grown);
    if (!grown)
      return;
    self->items = grown;
    grown[self->count++] =
        (condition){lp_leading_terms(job, zero, lp_term_derivatives), fields, order > 0};
    if (!connection || least + order >= self->heaviest)
      return;
    zero = lp_on_background(job, gradient(job, connection, zero), self->reduction.in_traces);
  }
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

/* The nameless indices of an earlier command could clash with this one's. */
static const lp_expr *with_fresh_indices(lp_job *job, const lp_expr *x) {
  lp_index *names = x ? lp_scratch(job, x->free_count, sizeof *names) : NULL;
  for (unsigned i = 0; names && i < x->free_count; i++)
    names[i] = lp_fresh_index(job, x->free[i].bundle, x->free[i].up);
  return lp_rename_free(job, x, names);
}

static void derive(lp_job *job, lp_conditions *self) {
  lp_rules rules = lp_assumed_rules(job);
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    if (!may_have_conditions(job, rules.items[i]))
      continue;
    const lp_expr *zero =
        with_fresh_indices(job, lp_sub(job, rules.items[i].lhs, rules.items[i].rhs));
    if (heaviness_of(job, zero).least > self->heaviest)
      continue;
    uint64_t fields = rules.items[i].fields;
    job->assumed = 0;
    examine(job, self, zero, fields);
    differentiate(job, self, zero, fields);
  }
  for (size_t i = 0; ++self->round < ROUNDS;)
    for (size_t end = self->count; i < end && !lp_failed(job); i++)
      if (!self->items[i].is_derivative)
        differentiate(job, self, self->items[i].zero.sum, self->items[i].fields);
}

const lp_conditions *lp_conditions_for(lp_job *job, const lp_expr *const *list, size_t count,
                                       bool in_traces) {
  lp_conditions *self =
      lp_has_assumptions(job) ? lp_adopt(job, lp_allocate(job, 1, sizeof *self), destroy) : NULL;
  if (!self)
    return NULL;
  self->reduction = (lp_reduction){.in_traces = in_traces, .conditions = self};
  for (size_t i = 0; i < count; i++) {
    unsigned most = heaviness_of(job, list[i]).most;
    self->heaviest = most > self->heaviest ? most : self->heaviest;
  }
  uint64_t assumed = job->assumed;
  derive(job, self);
  job->assumed = assumed;
  return self->count ? self : NULL;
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
  for (size_t i = 0; i < conditions->count; i++)
    lp_for_occurrences(relations->job, term, conditions->items[i].zero, relate_multiple,
                       &(use){relations, &conditions->items[i]});
}
