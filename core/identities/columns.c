#include "identities/columns.h"

#include <stdlib.h>

#include "base/hash.h"
#include "identities/preference.h"
#include "term/order.h"

typedef struct numbered_term {
  uint32_t column;
  uint8_t record[];
} numbered_term;

static void destroy(void *object) {
  lp_columns *self = object;
  lp_set_clear(&self->numbers, NULL);
  lp_free(self->terms);
  lp_free(self);
}

lp_columns *lp_columns_new(lp_job *job) {
  lp_columns *self = lp_adopt(job, lp_allocate(job, 1, sizeof *self), destroy);
  return self && (self->arena = lp_arena_new(job)) ? self : NULL;
}

static bool has_term(const void *item, const void *record) {
  return lp_records_match((const lp_record *)((const numbered_term *)item)->record, record);
}

uint32_t lp_find_column(const lp_columns *self, const lp_record *record) {
  const numbered_term *term = lp_set_find(&self->numbers, lp_record_hash(record), has_term, record);
  return term ? term->column : LP_NO_COLUMN;
}

uint32_t lp_column_of(lp_job *job, lp_columns *self, const lp_record *record) {
  uint64_t hash = lp_record_hash(record);
  numbered_term *term = lp_set_find(&self->numbers, hash, has_term, record);
  if (term)
    return term->column;
  const lp_record **terms =
      lp_within_limit(job, self->count, INT32_MAX, "related terms")
          ? lp_grow(job, self->terms, &self->capacity, self->count + 1, sizeof(lp_record *))
          : NULL;
  if (!terms)
    return 0;
  self->terms = terms;
  term = lp_arena_take(job, self->arena, sizeof *term + lp_record_size(record));
  if (!term || !lp_set_add(job, &self->numbers, hash, term))
    return 0;
  terms[self->count] = memcpy(term->record, record, lp_record_size(record));
  lp_record_set_coef((lp_record *)term->record, lp_small(1));
  return term->column = (uint32_t)self->count++;
}

lp_row lp_row_of(lp_job *job, lp_columns *columns, const lp_expr *x) {
  if (lp_failed(job))
    return (lp_row){0};
  lp_row row = {lp_arena_take(job, columns->arena, x->count * sizeof(lp_entry)), 0};
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
    row.entries[row.count++] =
        (lp_entry){lp_column_of(job, columns, at.record),
                   lp_arena_hold(job, columns->arena, lp_record_coef(at.record))};
  return lp_failed(job) ? (lp_row){0} : row;
}

typedef struct priced_term {
  lp_cost cost;
  const lp_record *record;
  const lp_job *job;
} priced_term;

static int compare_priced(const void *x, const void *y) {
  const priced_term *left = x;
  const priced_term *right = y;
  int order = lp_cost_compare(&left->cost, &right->cost);
  return order ? order : lp_record_compare(left->job, left->record, right->record);
}

lp_columns *lp_columns_by_cost(lp_job *job, const lp_expr *x) {
  lp_columns *columns = x ? lp_columns_new(job) : NULL;
  if (!columns)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  priced_term *priced = lp_scratch(job, x->count, sizeof *priced);
  lp_term term;
  size_t count = 0;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    priced[count++] = (priced_term){lp_term_cost(job, &term, false), at.record, job};
  }
  if (lp_failed(job))
    return NULL;
  qsort(priced, count, sizeof *priced, compare_priced);
  for (size_t i = 0; i < count && lp_tick(job); i++)
    lp_column_of(job, columns, priced[i].record);
  lp_job_rewind(job, mark);
  return lp_failed(job) ? NULL : columns;
}
