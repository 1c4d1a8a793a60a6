#include "identities/family.h"

#include "identities/background.h"
#include "identities/columns.h"
#include "identities/contractions.h"
#include "identities/invariants.h"
#include "identities/preference.h"
#include "linear/modular.h"

/* Rounds without a new relation, each with twice the draws, before all the cuts are tried. */
enum { MOST_BARREN_ROUNDS = 6 };

typedef struct solver {
  lp_relations relations;
  lp_family *family;
  lp_columns *columns; /* by rising cost */
  lp_entry *entries;   /* room for one row */
  uint32_t current;    /* the column whose curvature relations are being found */
  lp_echelon *general; /* the relations of any dimension */
  uint32_t *survivors; /* the columns that those leave */
  uint32_t *place;     /* of each survivor in that list */
  uint32_t survivor_count;
  lp_modular *special; /* the relations of this dimension, among the survivors */
  size_t missing;      /* how many more of those there are */
} solver;

const lp_bundle *lp_bundle_of_family(const lp_job *job, const lp_term *factors,
                                     const lp_index *free_indices) {
  const lp_bundle *bundle = NULL;
  for (unsigned f = 0; !bundle && f < factors->size.factors; f++)
    if (factors->heads[f]->rank)
      bundle = job->session->bundles[factors->heads[f]->slots[0].bundle];
  if (!bundle || !lp_is_tangent(bundle) || !bundle->levi_civita)
    return NULL;
  for (unsigned i = 0; i < factors->free_count; i++)
    if (free_indices[i].bundle != bundle->number)
      return NULL;
  for (unsigned f = 0; f < factors->size.factors; f++) {
    const lp_head *head = factors->heads[f];
    if (!lp_has_character(head, bundle) ||
        (head->tensor->role == LP_RIEMANN && lp_has_no_weyl_tensor(bundle->levi_civita)))
      return NULL;
  }
  return bundle;
}

/* The tail of a relation lies in other families. */
static lp_row leading_part(const solver *self, const lp_expr *relation) {
  lp_row row = {self->entries, 0};
  for (lp_cursor at = lp_terms_of(relation); lp_next_term(&at);) {
    uint32_t column = lp_find_column(self->columns, at.record);
    if (column != LP_NO_COLUMN)
      row.entries[row.count++] = (lp_entry){column, lp_record_coef(at.record)};
  }
  return row;
}

/* A relation is found from each of its terms, and taken from the costliest. */
static void take_general(lp_relations *relations, const lp_expr *relation) {
  solver *self = (solver *)relations;
  if (lp_failed(relations->job))
    return;
  lp_row row = leading_part(self, relation);
  for (size_t i = 0; i < row.count; i++)
    if (row.entries[i].column > self->current)
      return;
  lp_echelon_add(relations->job, self->general, row);
}

static void solve_in_general(lp_job *job, solver *self) {
  lp_term term;
  self->relations.take = take_general;
  for (; self->current < self->columns->count && lp_tick(job); self->current++) {
    lp_term_unpack(job, &term, self->columns->terms[self->current], self->relations.free_count);
    lp_mark mark = lp_job_mark(job);
    lp_relate_by_curvature(&self->relations, &term);
    lp_job_rewind(job, mark);
  }
  for (uint32_t column = 0; column < self->columns->count; column++)
    if (!lp_echelon_has_pivot(self->general, column))
      self->survivors[self->place[column] = self->survivor_count++] = column;
}

static void take_special(lp_relations *relations, const lp_expr *relation) {
  solver *self = (solver *)relations;
  lp_family *family = self->family;
  lp_job *job = relations->job;
  if (lp_failed(job) || !self->missing)
    return;
  lp_row row = lp_echelon_remainder(job, self->general, leading_part(self, relation));
  for (size_t i = 0; i < row.count; i++)
    row.entries[i].column = self->place[row.entries[i].column];
  const lp_expr **grown = lp_modular_add(job, self->special, row)
                              ? lp_grow(job, family->relations, &family->relation_capacity,
                                        family->relation_count + 1, sizeof(lp_expr *))
                              : NULL;
  if (grown) {
    family->relations = grown;
    grown[family->relation_count++] = lp_expr_retain(relation);
    self->missing--;
  }
}

/* The missing relations are likeliest to hold a term that is still left. With no `draws`, it tries
 * all the cuts of all the terms. */
static void run_round(lp_job *job, solver *self, unsigned draws, uint64_t *seed) {
  lp_term term;
  for (uint32_t column = (uint32_t)self->columns->count; column-- && self->missing;) {
    if (draws && (lp_echelon_has_pivot(self->general, column) ||
                  lp_modular_has_pivot(self->special, self->place[column])))
      continue;
    if (!lp_tick(job))
      return;
    lp_term_unpack(job, &term, self->columns->terms[column], self->relations.free_count);
    lp_mark mark = lp_job_mark(job);
    if (draws)
      lp_relate_by_random_cuts(&self->relations, &term, draws, ++*seed);
    else
      lp_relate_by_dimension(&self->relations, &term);
    lp_job_rewind(job, mark);
  }
}

static void solve_in_dimension(lp_job *job, solver *self) {
  uint64_t seed = 0;
  self->relations.take = take_special;
  self->special = lp_modular_new(job, self->survivor_count, lp_next_modulus(0));
  for (unsigned barren = 0; barren < MOST_BARREN_ROUNDS && self->missing && !lp_failed(job);) {
    size_t before = self->missing;
    run_round(job, self, 1U << barren, &seed);
    barren += self->missing == before;
  }
  run_round(job, self, 0, &seed);
}

static void release_relations(void *object) {
  lp_family *self = object;
  for (size_t i = 0; i < self->relation_count; i++)
    lp_expr_release(self->relations[i]);
  lp_free(self->relations);
  lp_free(self);
}

static void prepare(lp_job *job, solver *self, const lp_expr *terms) {
  self->family = lp_adopt(job, lp_allocate(job, 1, sizeof(lp_family)), release_relations);
  self->columns = lp_columns_by_cost(job, terms);
  self->relations.of_factors = lp_memo_new(job, 1 + LP_MAX_FACTOR_RELATIONS);
  self->relations.arena = lp_arena_new(job);
  self->entries = lp_scratch(job, terms->count, sizeof *self->entries);
  self->survivors = lp_scratch(job, terms->count, sizeof *self->survivors);
  self->place = lp_scratch(job, terms->count, sizeof *self->place);
  self->general = lp_echelon_new(job, 0, (uint32_t)terms->count);
}

const lp_family *lp_solve_family(lp_job *job, const lp_term *factors, const lp_index *free_indices,
                                 const lp_bundle *bundle) {
  solver self = {.relations = {.job = job,
                               .free = free_indices,
                               .free_count = factors->free_count,
                               .drops_tails = true,
                               .most_metrics = factors->free_count}};
  const lp_expr *terms = lp_contractions_of_heads(job, factors, free_indices);
  if (terms)
    prepare(job, &self, terms);
  if (lp_failed(job))
    return NULL;
  solve_in_general(job, &self);
  unsigned pairs = (factors->size.slots + factors->free_count) / 2;
  if (self.survivor_count && lp_dimension_is_at_most(bundle, (int64_t)pairs - 1))
    self.missing =
        self.survivor_count -
        lp_count_invariants(job, factors, (unsigned)lp_coef_small_value(bundle->dimension));
  if (self.missing)
    solve_in_dimension(job, &self);
  lp_set_clear(&self.relations.antisymmetrised, NULL);

  lp_family *family = self.family;
  family->basis = lp_scratch(job, self.survivor_count, sizeof(lp_record *));
  if (lp_failed(job) || self.missing)
    return NULL;
  for (uint32_t i = 0; i < self.survivor_count; i++)
    if (!self.special || !lp_modular_has_pivot(self.special, i))
      family->basis[family->basis_count++] = self.columns->terms[self.survivors[i]];
  return family;
}
