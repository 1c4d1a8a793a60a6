/* The different terms of a linear system, each with the number of its column. */
#ifndef LP_IDENTITIES_COLUMNS_H
#define LP_IDENTITIES_COLUMNS_H

#include "linear/echelon.h"
#include "term/expr.h"

typedef struct lp_columns {
  const lp_record **terms; /* by column */
  size_t count, capacity;
  lp_arena *arena;
  lp_set numbers;
} lp_columns;

/* A temporary. */
lp_columns *lp_columns_new(lp_job *job);
/* The same with the terms of `x`, cheapest first. */
lp_columns *lp_columns_by_cost(lp_job *job, const lp_expr *x);

#define LP_NO_COLUMN UINT32_MAX

uint32_t lp_find_column(const lp_columns *self, const lp_record *record);
/* A new term gets the next number. */
uint32_t lp_column_of(lp_job *job, lp_columns *self, const lp_record *record);
/* `x` as a row, which lives as long as the columns. */
lp_row lp_row_of(lp_job *job, lp_columns *columns, const lp_expr *x);

#endif
