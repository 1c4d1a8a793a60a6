/* Gauss-Jordan elimination in a field, with a column for each vector and a row for each term. */
#include "scalar/relations.h"

#include <stdlib.h>

#include "base/hash.h"
#include "canonical/canonical.h"
#include "scalar/fraction.h"

static bool is_constant(const lp_head *head) {
  return !(head->traits & LP_HAS_TENSOR);
}

bool lp_has_constant_factor(const lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !(x->traits & (LP_HAS_POWER | LP_HAS_FUNCTION)))
    return false;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (is_constant(term.heads[f]))
        return true;
  }
  return false;
}

typedef struct entry {
  size_t vector, part;
  const lp_record *fields;
  const lp_fraction *value;
} entry;

static __attribute__((noinline)) entry entry_of(lp_field *field, lp_vector_term given) {
  lp_job *job = field->job;
  lp_term term;
  lp_term fields;
  uint8_t buffer[LP_MAX_RECORD];
  lp_term_unpack(job, &term, given.record, given.free_count);
  const lp_fraction *value = lp_fraction_of_coef(field, given.coef);
  for (unsigned f = term.size.factors; f-- > 0;)
    if (is_constant(term.heads[f])) {
      value = lp_fraction_mul(field, value, lp_fraction_of_head(field, term.heads[f]));
      lp_term_replace(&term, f, NULL, NULL);
    }
  int sign = lp_canonicalise(job, &fields, &term);
  const lp_record *packed = lp_term_pack(buffer, sign ? &fields : &term, lp_small(1));
  size_t size = lp_record_size(packed);
  return (entry){given.vector, given.part, lp_scratch_copy(job, packed, size, size, 1),
                 lp_fraction_scale(field, value, lp_small(sign))};
}

static int compare_rows(const void *first, const void *second) {
  const entry *x = first;
  const entry *y = second;
  if (x->part != y->part)
    return LP_COMPARE(x->part, y->part);
  return memcmp(lp_record_key(x->fields), lp_record_key(y->fields),
                FLINT_MIN(lp_record_key_size(x->fields), lp_record_key_size(y->fields)));
}

typedef struct matrix {
  lp_field *field;
  size_t width;
  const lp_fraction ***pivots; /* by their first column, where they hold 1; NULL for none */
} matrix;

static void clear_column(const matrix *self, const lp_fraction **row, size_t column) {
  const lp_fraction *share = row[column];
  for (size_t i = column; share && i < self->width; i++)
    row[i] = lp_fraction_sub(self->field, row[i],
                             lp_raw_product(self->field, share, self->pivots[column][i]));
}

/* Returns whether the row has become a pivot. */
static bool add_row(matrix *self, const lp_fraction **row) {
  for (size_t column = 0; column < self->width; column++)
    if (self->pivots[column])
      clear_column(self, row, column);
  size_t first = 0;
  while (first < self->width && !row[first])
    first++;
  if (first == self->width)
    return false;
  const lp_fraction *scale = lp_fraction_inverse(self->field, row[first]);
  for (size_t i = first; i < self->width; i++)
    row[i] = lp_fraction_mul(self->field, row[i], scale);
  self->pivots[first] = row;
  for (size_t column = 0; column < first; column++)
    if (self->pivots[column])
      clear_column(self, self->pivots[column], first);
  return true;
}

static void add_rows(matrix *self, const entry *entries, size_t count) {
  lp_job *job = self->field->job;
  for (size_t first = 0, end = 0; first < count && lp_tick(job); first = end) {
    lp_mark mark = lp_job_mark(job);
    const lp_fraction **row = lp_scratch(job, self->width, sizeof(lp_fraction *));
    for (; row && end < count && !compare_rows(&entries[first], &entries[end]); end++)
      row[entries[end].vector] =
          lp_fraction_add(self->field, row[entries[end].vector], entries[end].value);
    if (row && !add_row(self, row))
      lp_job_rewind(job, mark);
  }
}

static const lp_expr ***relations_in(lp_field *field, const lp_vector_term *terms, size_t count,
                                     size_t width) {
  lp_job *job = field->job;
  entry *entries = lp_scratch(job, count + 1, sizeof *entries);
  matrix self = {field, width, lp_scratch(job, width + 1, sizeof *self.pivots)};
  const lp_expr ***relations = lp_scratch(job, width + 1, sizeof *relations);
  for (size_t i = 0; i < count && lp_tick(job); i++)
    entries[i] = entry_of(field, terms[i]);
  if (lp_failed(job))
    return NULL;
  qsort(entries, count, sizeof *entries, compare_rows);
  add_rows(&self, entries, count);
  for (size_t vector = 0; vector < width && !lp_failed(job); vector++) {
    relations[vector] = self.pivots[vector] ? NULL : lp_scratch(job, vector + 1, sizeof(lp_expr *));
    for (size_t i = 0; relations[vector] && i < vector; i++)
      relations[vector][i] =
          lp_fraction_expr(field, self.pivots[i] ? self.pivots[i][vector] : NULL);
  }
  return relations;
}

const lp_expr ***lp_relations_among(lp_job *job, const lp_vector_term *terms, size_t term_count,
                                    size_t vector_count) {
  lp_field *field = lp_failed(job) ? NULL : lp_temporary_field(job, false);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr ***relations = NULL;
  do
    relations = relations_in(field, terms, term_count, vector_count);
  while (lp_field_start_over(field, mark));
  return lp_failed(job) ? NULL : relations;
}
