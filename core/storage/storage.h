/* Saves expressions with the session's definitions, in the format of docs/file-format.md. */
#ifndef LP_STORAGE_STORAGE_H
#define LP_STORAGE_STORAGE_H

#include "algebra/sink.h"

typedef struct lp_named_value {
  const char *name;
  const lp_expr *value;               /* NULL for a list */
  uint64_t assumed;                   /* see rules/assume.h */
  uint64_t relied;                    /* see scalar/sign.h */
  const struct lp_named_value *items; /* of a list. They have no names, and share those two. */
  size_t item_count;
} lp_named_value;

void lp_sort_values(lp_named_value *values, size_t count);
/* The names differ, and are sorted. The file is replaced whole or not at all.
 * On a cluster the values may be stand-ins, and the first rank writes the same bytes as one
 * process. */
bool lp_save(lp_job *job, const char *path, const lp_named_value *values, size_t count,
             bool keeps_assumptions);

typedef struct lp_slices {
  size_t count, terms_each;
  lp_slice_visitor *visit;
  const void *data;
} lp_slices;

/* Shares slices among the ranks, and returns their sum, with the form and indices of `model`. */
typedef const lp_expr *lp_slice_summation(lp_job *job, const lp_expr *model, lp_slices slices);

/* Makes the definitions that the session lacks, and returns the values as a temporary. On any
 * failure the session is left as it was. On a cluster, large values are stand-ins. */
const lp_named_value *lp_load(lp_job *job, const char *path, size_t *count,
                              lp_slice_summation *sum_on_cluster);

#endif
