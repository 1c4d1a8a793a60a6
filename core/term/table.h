/* A hash table of records that adds up the coefficients of equal terms. Its records lie in spans
 * that become the expression's own, so a finished sum is never copied. */
#ifndef LP_TERM_TABLE_H
#define LP_TERM_TABLE_H

#include "term/expr.h"

enum { LP_FIRST_ENTRIES = 16, LP_FIRST_BYTES = 512 };

/* It points into itself, so it must not move. Most sums are tiny, and then it allocates nothing. */
typedef struct lp_table {
  uint64_t *entries; /* [32 bits of hash][span][offset], or 0 */
  size_t capacity, count;
  size_t cancelled; /* records whose coefficient is zero at present */
  bool holds_pointers;
  lp_span *spans;
  size_t span_count, span_capacity, bytes;
  /* Adding to a long polynomial copies it, so its addends wait and are added in one step. */
  struct lp_addend *waiting;
  size_t waiting_count, waiting_capacity, waiting_bytes, settled_bytes;
  lp_span first_span;
  uint64_t first_entries[LP_FIRST_ENTRIES];
  uint8_t first_bytes[LP_FIRST_BYTES];
} lp_table;

void lp_table_init(lp_table *table);
/* Frees the entries, and the records unless `span_count` has been set to 0. Leaves it empty. */
void lp_table_clear(lp_runtime *runtime, lp_table *table);

static inline void lp_table_prefetch(const lp_table *table, uint32_t hash) {
  __builtin_prefetch(&table->entries[hash & (table->capacity - 1)], 1);
}

/* Once that entry has come, fetches the record that a term is likely to be merged with. */
void lp_table_prefetch_record(const lp_table *table, uint32_t hash);

/* Adds `coef` times the term in `record`. */
void lp_table_add(lp_job *job, lp_table *table, const lp_record *record, lp_coef coef,
                  uint32_t hash);

/* Brings the coefficients and `cancelled` up to date. */
void lp_table_settle(lp_job *job, lp_table *table);
/* Does so and closes up the cancelled records. After this, only the spans are of use. */
void lp_table_compact(lp_job *job, lp_table *table);

#endif
