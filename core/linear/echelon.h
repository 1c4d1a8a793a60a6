/* Exact sparse Gaussian elimination over the coefficients. A row's pivot is its highest column.
 *
 * Columns below `first` take no part. Each pivot remembers how it was made instead, so that a
 * reduction can be told as a combination of the rows that were given, whole. */
#ifndef LP_LINEAR_ECHELON_H
#define LP_LINEAR_ECHELON_H

#include "linear/arena.h"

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

/* Returns whether the row is independent of the earlier ones. It must last until the last call of
 * lp_echelon_reduce, if there is any. */
bool lp_echelon_add(lp_job *job, lp_echelon *echelon, lp_row row);

/* What is left of `row` in the columns with no pivot. The caller may change it, and it lasts until
 * the echelon is next used or the job is rewound. */
lp_row lp_echelon_remainder(lp_job *job, lp_echelon *echelon, lp_row row);

bool lp_echelon_has_pivot(const lp_echelon *echelon, uint32_t column);

typedef void lp_row_visitor(void *data, lp_row row, lp_coef multiple);

/* Visits the multiples of the added rows whose sum with `row` has no entry in a pivot's column.
 * Returns whether it has none in any other column that takes part. */
bool lp_echelon_reduce(lp_job *job, lp_echelon *echelon, lp_row row, lp_row_visitor *visit,
                       void *data);

#endif
