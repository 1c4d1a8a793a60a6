/* The relations of a family are found once, and multiplied by the scalar factors that look on. */
#include "algebra/algebra.h"
#include "identities/columns.h"
#include "identities/diagram.h"
#include "identities/family.h"
#include "identities/invariants.h"
#include "identities/preference.h"
#include "identities/system.h"
#include "linear/modular.h"

/* With more, most of a family has needless metrics, and is never met. */
enum { MOST_FREE_INDICES = 2 };
/* So few relations are solved over the rationals before their numbers grow. */
enum { FEW_RELATIONS = 64 };
/* With fewer pairs than this beyond the dimension, a term has few cuts, and all are taken. */
enum { LEAST_EXCESS = 3 };

typedef struct known_family {
  bool is_solved;
  const lp_expr **relations; /* it holds references */
  size_t relation_count;
  uint8_t name[]; /* a record */
} known_family;

typedef struct lp_families {
  lp_set known;
  size_t largest;
} lp_families;

static void forget_family(void *object) {
  known_family *self = object;
  for (size_t i = 0; i < self->relation_count; i++)
    lp_expr_release(self->relations[i]);
  lp_free(self->relations);
  lp_free(self);
}

static void destroy(void *object) {
  lp_families *self = object;
  lp_set_clear(&self->known, forget_family);
  lp_free(self);
}

lp_families *lp_families_new(lp_job *job, size_t largest) {
  lp_families *self = lp_adopt(job, lp_allocate(job, 1, sizeof *self), destroy);
  if (self)
    self->largest = largest;
  return self;
}

static bool is_ricci_scalar(const lp_head *head) {
  return lp_head_is(head->base, LP_RICCI_SCALAR);
}

/* Sorts the factors of a term into those of its family and the scalars that look on. False if a
 * root or a denominator could swallow a part of some term of the family. */
static bool split_term(lp_job *job, const lp_term *term, lp_term *factors, lp_term *scalars) {
  lp_term_init(factors, term->free_count);
  lp_term_init(scalars, term->free_count);
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    if ((head->needs & LP_NEEDS_ABSORB) ||
        (is_ricci_scalar(head) && (!lp_natural_power(head) || head->negated)))
      return false;
    if (!head->rank && !is_ricci_scalar(head))
      lp_term_append(job, scalars, head, NULL);
    else if (!lp_head_is_metric_or_delta(head))
      lp_append_untraced(job, factors, head, slots, LP_MAX_FACTORS / 8);
  }
  for (unsigned f = 1; f < factors->size.factors; f++)
    for (unsigned k = f; k && factors->heads[k - 1]->key > factors->heads[k]->key; k--) {
      const lp_head *held = factors->heads[k];
      factors->heads[k] = factors->heads[k - 1];
      factors->heads[k - 1] = held;
    }
  memset(factors->slots, 0, factors->size.slots * sizeof *factors->slots);
  return !lp_failed(job);
}

/* Applies all the identities to the relations, but for the dimension's in their own family. */
static void reduce_relations(const lp_relations *self, const lp_expr **list, size_t count,
                             unsigned grade) {
  lp_job *job = self->job;
  const lp_expr **tails = lp_scratch(job, count, sizeof(lp_expr *));
  lp_reduction reduction = {
      .in_traces = self->in_traces, .families = self->families, .of_factors = self->of_factors};
  lp_reduce(job, list, count, reduction);
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    const lp_expr *leading = lp_without_tail(job, list[i], grade);
    tails[i] = lp_sub(job, list[i], leading);
    list[i] = leading;
  }
  reduction.by_dimension = true;
  lp_reduce(job, tails, count, reduction);
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    list[i] = lp_add(job, list[i], tails[i]);
}

/* The terms of all of `list`, by rising cost. */
static lp_columns *columns_of(const lp_relations *self, const lp_expr *const *list, size_t count) {
  lp_job *job = self->job;
  lp_sink *sink = lp_relation_open(self);
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    for (lp_cursor at = lp_terms_of(list[i]); lp_next_term(&at);)
      lp_emit_record(sink, at.record, lp_small(1));
  return lp_columns_by_cost(job, lp_sink_close(job, sink));
}

/* Combines the relations so that each gives one term its normal form. Then they have small numbers
 * and few terms, which relations drawn at random do not keep in an elimination. */
static void solve_relations(const lp_relations *self, const lp_expr **list, size_t count,
                            unsigned grade) {
  lp_job *job = self->job;
  reduce_relations(self, list, count, grade);
  lp_columns *columns = columns_of(self, list, count);
  lp_row *rows = lp_scratch(job, count, sizeof *rows);
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    rows[i] = lp_row_of(job, columns, list[i]);
  rows = lp_failed(job) ? NULL : lp_reduced_rows(job, rows, count, (uint32_t)columns->count);
  for (size_t i = 0; rows && i < count; i++) {
    lp_sink *sink = lp_relation_open(self);
    for (size_t k = 0; sink && k < rows[i].count; k++)
      lp_emit_record(sink, columns->terms[rows[i].entries[k].column], rows[i].entries[k].coef);
    list[i] = lp_sink_close(job, sink);
  }
}

static void remember_relations(const lp_relations *self, known_family *known,
                               const lp_family *family, unsigned grade) {
  lp_job *job = self->job;
  size_t count = family->relation_count;
  const lp_expr **list = lp_scratch_copy(job, family->relations, count, count, sizeof(lp_expr *));
  if (list && count > FEW_RELATIONS)
    solve_relations(self, list, count, grade);
  known->relations = lp_failed(job) ? NULL : lp_allocate(job, count, sizeof(lp_expr *));
  known->is_solved = known->relations;
  for (size_t i = 0; known->relations && i < count; i++)
    known->relations[known->relation_count++] = lp_expr_retain(list[i]);
}

static bool has_name(const void *item, const void *name) {
  return lp_records_match((const lp_record *)((const known_family *)item)->name, name);
}

static const known_family *find_family(lp_relations *self, const lp_term *factors,
                                       const lp_bundle *bundle) {
  lp_job *job = self->job;
  uint8_t buffer[LP_MAX_RECORD];
  const lp_record *name = lp_term_pack(buffer, factors, lp_small(1));
  known_family *known = lp_set_find(&self->families->known, lp_record_hash(name), has_name, name);
  if (known)
    return known;
  if (!lp_set_reserve(job, &self->families->known, 1) ||
      !(known = lp_allocate(job, 1, sizeof *known + lp_record_size(name))))
    return NULL;
  memcpy(known->name, name, lp_record_size(name));
  lp_set_add(job, &self->families->known, lp_record_hash(name), known);
  unsigned dimension = (unsigned)lp_coef_small_value(bundle->dimension);
  if (self->families->largest &&
      lp_count_invariants(job, factors, dimension) > self->families->largest) {
    known->is_solved = true;
    return known;
  }
  lp_mark mark = lp_job_mark(job);
  const lp_family *family = lp_solve_family(job, factors, self->free, bundle);
  if (family)
    remember_relations(self, known, family, lp_term_derivatives(factors));
  lp_job_rewind(job, mark);
  return known;
}

bool lp_relate_by_family(lp_relations *self, const lp_term *term) {
  lp_job *job = self->job;
  lp_term factors;
  lp_term scalars;
  if (!self->families || term->free_count > MOST_FREE_INDICES ||
      !lp_may_relate_by_dimension(job, term) || !split_term(job, term, &factors, &scalars))
    return false;
  const lp_bundle *bundle = lp_bundle_of_family(job, &factors, self->free);
  int64_t pairs = (factors.size.slots + factors.free_count) / 2;
  if (!bundle || !lp_dimension_is_at_most(bundle, pairs - LEAST_EXCESS))
    return false;
  const known_family *family = find_family(self, &factors, bundle);
  if (!family || !family->is_solved)
    return false;
  for (unsigned f = 0; f < scalars.size.factors; f++)
    lp_term_append(job, &factors, scalars.heads[f], NULL);
  if (!lp_is_first_visit(self, &factors))
    return true;
  static const uint16_t LABELS[MOST_FREE_INDICES] = {0, 1};
  for (size_t i = 0; i < family->relation_count && lp_tick(job); i++)
    lp_relate_product(self, &scalars, (lp_piece){family->relations[i], LABELS});
  return true;
}
