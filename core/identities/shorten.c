/* The shortest form is a sparsest solution of a linear system, for which no quick method is known.
 * So this starts from two good ones: the given terms less those that depend on the others, and the
 * normal form. From each it subtracts multiples of short relations for as long as that saves terms.
 * Terms and relations are taken in the printing order, so that the result depends on `x` alone. */
#include "identities/shorten.h"

#include <stdlib.h>

#include "algebra/algebra.h"
#include "identities/columns.h"
#include "identities/family.h"
#include "identities/simplify.h"
#include "scalar/value.h"
#include "term/order.h"

/* A family with more independent terms than this takes seconds, and its relations are too long to
 * save anything but in a contrived sum. */
enum { LARGEST_FAMILY = 600 };

typedef struct shortener {
  lp_relations relations;
  lp_columns *columns;
  lp_row *rows; /* that equal zero */
  size_t row_count, row_capacity;
  lp_set searched; /* the terms whose relations are among those */
} shortener;

static void take_relation(lp_relations *relations, const lp_expr *relation) {
  shortener *self = (shortener *)relations;
  lp_job *job = relations->job;
  lp_row *grown = !lp_failed(job) && relation->count ? lp_grow(job, self->rows, &self->row_capacity,
                                                               self->row_count + 1, sizeof *grown)
                                                     : NULL;
  if (grown) {
    self->rows = grown;
    grown[self->row_count++] = lp_row_of(job, self->columns, relation);
  }
}

static bool is_same(const void *item, const void *key) {
  return item == key;
}

/* Adds the curvature relations of the terms of `x`. */
static void search_near(lp_job *job, shortener *self, const lp_expr *x) {
  const lp_record *const *terms = lp_sorted_terms(job, x);
  lp_term term;
  for (size_t i = 0; i < x->count && lp_tick(job); i++) {
    uint32_t column = lp_column_of(job, self->columns, terms[i]);
    if (lp_failed(job))
      return;
    const lp_record *known = self->columns->terms[column];
    if (lp_set_find(&self->searched, lp_hash_mix(column), is_same, known))
      continue;
    lp_set_add(job, &self->searched, lp_hash_mix(column), (void *)known);
    lp_term_unpack(job, &term, known, x->free_count);
    lp_mark mark = lp_job_mark(job);
    lp_relate_by_curvature(&self->relations, &term);
    lp_job_rewind(job, mark);
  }
}

static int compare_coefs(const void *x, const void *y) {
  return lp_coef_compare(*(const lp_coef *)x, *(const lp_coef *)y);
}

/* The multiple of a relation that cancels most of a sum's terms, if they are more than it brings
 * in; otherwise zero. `values` has the sum's coefficient for each column. */
static lp_coef best_multiple(lp_job *job, const lp_coef *values, lp_row relation) {
  size_t shared = 0;
  for (size_t i = 0; i < relation.count; i++)
    shared += !lp_coef_is_zero(values[relation.entries[i].column]);
  size_t most = relation.count - shared;
  lp_coef best = lp_small(0);
  lp_coef *ratios = shared > most ? lp_scratch(job, shared, sizeof *ratios) : NULL;
  if (!ratios)
    return best;
  for (size_t i = 0, count = 0; i < relation.count; i++) {
    lp_entry entry = relation.entries[i];
    if (!lp_coef_is_zero(values[entry.column]))
      ratios[count++] = lp_coef_div(job, values[entry.column], entry.coef);
  }
  qsort(ratios, shared, sizeof *ratios, compare_coefs);
  for (size_t i = 0, run = 0; i < shared; i++) {
    run = i && lp_coef_equal(ratios[i], ratios[i - 1]) ? run + 1 : 1;
    if (run > most) {
      most = run;
      best = ratios[i];
    }
  }
  return best;
}

/* Goes once through the relations. */
static const lp_expr *sweep(lp_job *job, shortener *self, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  search_near(job, self, x);
  lp_coef *values = lp_scratch(job, self->columns->count, sizeof *values);
  if (lp_failed(job))
    return NULL;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
    values[lp_find_column(self->columns, at.record)] = lp_record_coef(at.record);
  for (const lp_row *row = self->rows; row < self->rows + self->row_count; row++) {
    if (!lp_tick_by(job, row->count))
      return NULL;
    lp_coef multiple = best_multiple(job, values, *row);
    for (size_t i = 0; !lp_coef_is_zero(multiple) && i < row->count; i++) {
      lp_coef *value = &values[row->entries[i].column];
      *value = lp_coef_sub(job, *value, lp_coef_mul(job, multiple, row->entries[i].coef));
    }
  }
  lp_sink *sink = lp_relation_open(&self->relations);
  for (size_t column = 0; sink && column < self->columns->count; column++)
    if (!lp_coef_is_zero(values[column]))
      lp_emit_record(sink, self->columns->terms[column], values[column]);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

static const lp_expr *descend(lp_job *job, shortener *self, const lp_expr *x) {
  for (size_t before = SIZE_MAX; x && x->count && x->count < before; x = sweep(job, self, x))
    before = x->count;
  return x;
}

/* The terms of `x` have the lowest columns, so the rows write it in the first of them that do. */
static const lp_expr *in_own_terms(lp_job *job, shortener *self, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  lp_echelon *echelon = lp_echelon_new(job, 0, (uint32_t)self->columns->count);
  for (size_t i = 0; i < self->row_count; i++)
    lp_echelon_add(job, echelon, self->rows[i]);
  lp_row row = lp_echelon_remainder(job, echelon, lp_row_of(job, self->columns, x));
  lp_sink *sink = lp_relation_open(&self->relations);
  for (size_t i = 0; sink && i < row.count; i++)
    lp_emit_record(sink, self->columns->terms[row.entries[i].column], row.entries[i].coef);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

/* Relates each term of `x` to its normal form, and returns the sum of those. */
static const lp_expr *relate_to_normal_forms(lp_job *job, shortener *self, const lp_expr *x,
                                             bool by_dimension) {
  const lp_record *const *terms = lp_sorted_terms(job, x);
  const lp_expr **forms = lp_scratch(job, x->count, sizeof(lp_expr *));
  for (size_t i = 0; i < x->count && lp_tick(job); i++) {
    lp_column_of(job, self->columns, terms[i]);
    forms[i] = lp_expr_of_record(job, x, terms[i]);
  }
  lp_reduction reduction = {.by_dimension = by_dimension,
                            .families = lp_families_new(job, LARGEST_FAMILY)};
  if (!lp_failed(job))
    lp_normal_forms(job, forms, x->count, reduction);
  for (size_t i = 0; i < x->count && lp_tick(job); i++) {
    lp_mark mark = lp_job_mark(job);
    take_relation(&self->relations, lp_sub(job, lp_expr_of_record(job, x, terms[i]), forms[i]));
    lp_job_rewind(job, mark);
  }
  return lp_failed(job) ? NULL : lp_sum(job, forms, NULL, x->count);
}

static const lp_expr *shorter_of(const lp_expr *x, const lp_expr *y) {
  return x && y && x->count <= y->count ? x : y;
}

const lp_expr *lp_shorten(lp_job *job, const lp_expr *x, bool by_dimension) {
  lp_mark mark = lp_job_mark(job);
  const lp_expr *given = x;
  if (!(x = lp_to_form(job, x, LP_SIMPLIFIED)) || !x->count)
    return x;
  shortener self = {.relations = {.job = job,
                                  .free = x->free,
                                  .free_count = x->free_count,
                                  .take = take_relation,
                                  .of_factors = lp_memo_new(job, 1 + LP_MAX_FACTOR_RELATIONS)},
                    .columns = lp_columns_new(job)};
  const lp_expr *best = lp_failed(job) ? NULL : relate_to_normal_forms(job, &self, x, by_dimension);
  if (best && lp_cancels(job, best)) {
    best = lp_zero(job);
  } else if (best) {
    const lp_expr *own = in_own_terms(job, &self, x);
    own = descend(job, &self, own);
    best = shorter_of(own, descend(job, &self, best));
    best = shorter_of(descend(job, &self, x), best);
  }
  lp_free(self.rows);
  lp_set_clear(&self.searched, NULL);
  return lp_keep(job, mark, shorter_of(best, given));
}
