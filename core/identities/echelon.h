/* Exact sparse Gaussian elimination. A row's pivot is its highest column.
 *
 * Columns below `first` take no part. Each pivot remembers how it was made instead, so that a
 * reduction can be told as a combination of the rows that were given, whole. */
#ifndef LP_IDENTITIES_ECHELON_H
#define LP_IDENTITIES_ECHELON_H

#include "identities/arena.h"

typedef struct lp_entry {
  uint32_t column;
  lp_coef coef;
} lp_entry;

/* Its columns differ, and stand in any order. */
typedef struct lp_row {
  lp_entry *entries;
  size_t count;
} lp_row;

typedef struct lp_echelon lp_echelon;

/* A temporary, for the columns from `first` to before `end`. */
lp_echelon *lp_echelon_new(lp_job *job, uint32_t first, uint32_t end);

/* Returns whether the row is independent of the earlier ones. It must outlive the echelon. */
bool lp_echelon_add(lp_job *job, lp_echelon *echelon, lp_row row);

typedef void lp_row_visitor(void *data, lp_row row, lp_coef multiple);

/* Visits the multiples of the added rows whose sum with `row` has no entry in a pivot's column. */
void lp_echelon_reduce(lp_job *job, lp_echelon *echelon, lp_row row, lp_row_visitor *visit,
                       void *data);

#endif
