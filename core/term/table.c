#include "term/table.h"

#include <stdlib.h>

#include "number/sparse.h"

enum { OFFSET_BITS = 20, LARGEST_SPAN = 1 << OFFSET_BITS, MOST_SPANS = 1 << (32 - OFFSET_BITS) };
enum { CACHE_LINE = 64 };
static const uint32_t OCCUPIED = 1U << 31;

enum { BYTES_OF_AN_ADDEND = 512, LEAST_WAITING_BYTES = 1 << 22 };

struct lp_addend {
  lp_record *record;
  lp_coef coef; /* retained */
};

static void release_waiting(lp_table *table) {
  while (table->waiting_count)
    lp_coef_release(table->waiting[--table->waiting_count].coef);
  lp_free(table->waiting);
  table->waiting = NULL;
  table->waiting_capacity = table->waiting_bytes = 0;
}

void lp_table_init(lp_table *table) {
  memset(table, 0, offsetof(lp_table, first_bytes));
  table->entries = table->first_entries;
  table->capacity = LP_FIRST_ENTRIES;
  table->first_span.bytes = table->first_bytes;
  table->spans = &table->first_span;
  table->span_count = 1;
}

static void free_entries(lp_runtime *runtime, lp_table *table) {
  size_t bytes = table->capacity * sizeof *table->entries;
  if (bytes >= LP_SMALLEST_BLOCK)
    lp_pages_give_back(&runtime->pages, table->entries, bytes);
  else if (table->entries != table->first_entries)
    lp_free(table->entries);
}

void lp_table_clear(lp_runtime *runtime, lp_table *table) {
  if (table->waiting)
    release_waiting(table);
  free_entries(runtime, table);
  for (size_t i = 0; i < table->span_count; i++)
    lp_span_free(runtime, table->spans[i], table->holds_pointers);
  if (table->spans != &table->first_span)
    lp_free(table->spans);
  lp_table_init(table);
}

/* A small table grows faster, and stays emptier, since there time matters more than memory. */
static bool is_small(const lp_table *table) {
  return table->capacity <= 1 << 15;
}

static bool grow_entries(lp_job *job, lp_table *table) {
  size_t capacity = table->capacity * (is_small(table) ? 4 : 2);
  size_t bytes = capacity * sizeof *table->entries;
  uint64_t *entries =
      bytes < LP_SMALLEST_BLOCK ? lp_allocate_raw(job, bytes) : lp_take_block(job, bytes);
  if (!entries)
    return false;
  memset(entries, 0, bytes);
  for (size_t i = 0; i < table->capacity; i++) {
    uint64_t entry = table->entries[i];
    if (!entry)
      continue;
    size_t place = (entry >> 32) & (capacity - 1);
    while (entries[place])
      place = (place + 1) & (capacity - 1);
    entries[place] = entry;
  }
  free_entries(job->runtime, table);
  table->entries = entries;
  table->capacity = capacity;
  return true;
}

/* Spans grow with the table, so that at most an eighth of its memory lies unused. */
static bool add_span(lp_job *job, lp_table *table) {
  if (!lp_within_limit(job, table->span_count + 1, MOST_SPANS, "blocks in a part of a sum"))
    return false;
  bool is_first = table->spans == &table->first_span;
  lp_span *spans = lp_grow(job, is_first ? NULL : table->spans, &table->span_capacity,
                           table->span_count + 1, sizeof *spans);
  if (!spans)
    return false;
  if (is_first)
    spans[0] = table->first_span;
  table->spans = spans;
  uint32_t capacity = table->bytes < LP_SMALLEST_BLOCK ? LP_SMALLEST_BLOCK : 2 * LP_SMALLEST_BLOCK;
  while (capacity < LARGEST_SPAN && capacity < table->bytes / 16)
    capacity *= 2;
  uint8_t *bytes = lp_take_block(job, capacity);
  if (!bytes)
    return false;
  spans[table->span_count++] = (lp_span){bytes, 0, capacity};
  table->bytes += capacity;
  return true;
}

static inline void set_sum(lp_table *table, lp_record *stored, lp_coef sum) {
  lp_coef before = lp_record_coef(stored);
  lp_record_set_coef(stored, lp_coef_retain(sum));
  lp_coef_release(before);
  table->holds_pointers |= lp_coef_is_pointer(sum);
  table->cancelled += lp_coef_is_zero(sum);
  table->cancelled -= lp_coef_is_zero(before);
}

static int compare_addends(const void *x, const void *y) {
  return LP_COMPARE((uintptr_t)((const struct lp_addend *)x)->record,
                    (uintptr_t)((const struct lp_addend *)y)->record);
}

void lp_table_settle(lp_job *job, lp_table *table) {
  if (!table->waiting)
    return;
  lp_mark start = lp_job_mark(job);
  qsort(table->waiting, table->waiting_count, sizeof *table->waiting, compare_addends);
  lp_coef *terms = lp_scratch(job, table->waiting_count + 1, sizeof *terms);
  lp_mark mark = lp_job_mark(job);
  table->settled_bytes = 0;
  for (size_t next = 0; next < table->waiting_count && !lp_failed(job);) {
    lp_record *stored = table->waiting[next].record;
    size_t count = 0;
    terms[count++] = lp_record_coef(stored);
    while (next < table->waiting_count && table->waiting[next].record == stored)
      terms[count++] = table->waiting[next++].coef;
    set_sum(table, stored,
            count == 2 ? lp_coef_add(job, terms[0], terms[1]) : lp_coef_sum(job, terms, count));
    table->settled_bytes += lp_coef_bytes(lp_record_coef(stored));
    lp_job_rewind(job, mark);
  }
  lp_job_rewind(job, start);
  release_waiting(table);
}

static void put_off(lp_job *job, lp_table *table, lp_record *stored, lp_coef coef) {
  struct lp_addend *waiting = lp_grow(job, table->waiting, &table->waiting_capacity,
                                      table->waiting_count + 1, sizeof *waiting);
  if (!waiting)
    return;
  table->waiting = waiting;
  waiting[table->waiting_count++] = (struct lp_addend){stored, lp_coef_retain(coef)};
  table->waiting_bytes += BYTES_OF_AN_ADDEND + lp_coef_bytes(coef);
  if (table->waiting_bytes > LEAST_WAITING_BYTES + table->settled_bytes)
    lp_table_settle(job, table);
}

static void merge(lp_job *job, lp_table *table, lp_record *stored, lp_coef coef) {
  lp_coef before = lp_record_coef(stored);
  if (lp_coef_is_pointer(before) && lp_coef_is_long_polynomial(before) &&
      lp_coef_is_polynomial(coef))
    put_off(job, table, stored, coef);
  else
    set_sum(table, stored, lp_coef_add(job, before, coef));
}

static void insert(lp_job *job, lp_table *table, uint64_t *entry, const lp_record *record,
                   lp_coef coef, uint32_t hash) {
  size_t size = lp_record_size(record);
  lp_span *span = &table->spans[table->span_count - 1];
  if (span->used + size > (span->capacity ? span->capacity : LP_FIRST_BYTES)) {
    if (!add_span(job, table))
      return;
    span = &table->spans[table->span_count - 1];
  }
  lp_record_set_coef(memcpy(span->bytes + span->used, record, size), lp_coef_retain(coef));
  *entry = (uint64_t)hash << 32 | (table->span_count - 1) << OFFSET_BITS | span->used;
  span->used += (uint32_t)size;
  table->holds_pointers |= lp_coef_is_pointer(coef);
  table->count++;
}

static lp_record *record_of(const lp_table *table, uint64_t entry) {
  return (lp_record *)(table->spans[(uint32_t)entry >> OFFSET_BITS].bytes + entry % LARGEST_SPAN);
}

void lp_table_prefetch_record(const lp_table *table, uint32_t hash) {
  size_t mask = table->capacity - 1;
  for (size_t place = hash & mask; table->entries[place]; place = (place + 1) & mask)
    if (table->entries[place] >> 32 == (hash | OCCUPIED)) {
      const char *record = (const char *)record_of(table, table->entries[place]);
      __builtin_prefetch(record, 1);
      __builtin_prefetch(record + CACHE_LINE - 1);
      return;
    }
}

void lp_table_add(lp_job *job, lp_table *table, const lp_record *record, lp_coef coef,
                  uint32_t hash) {
  if (table->count >= table->capacity / 4 * (is_small(table) ? 2 : 3) && !grow_entries(job, table))
    return;
  hash |= OCCUPIED;
  size_t mask = table->capacity - 1;
  size_t place = hash & mask;
  for (uint64_t entry; (entry = table->entries[place]); place = (place + 1) & mask) {
    if (entry >> 32 != hash)
      continue;
    lp_record *stored = record_of(table, entry);
    if (lp_records_match(stored, record)) {
      merge(job, table, stored, coef);
      return;
    }
  }
  insert(job, table, &table->entries[place], record, coef, hash);
}

void lp_table_compact(lp_job *job, lp_table *table) {
  lp_table_settle(job, table);
  for (size_t i = 0; table->cancelled && i < table->span_count; i++) {
    lp_span *span = &table->spans[i];
    uint32_t kept = 0;
    for (uint32_t at = 0, size = 0; at < span->used; at += size) {
      const lp_record *record = (const lp_record *)(span->bytes + at);
      size = (uint32_t)lp_record_size(record);
      if (lp_coef_is_zero(lp_record_coef(record))) {
        table->cancelled--;
        table->count--;
      } else {
        memmove(span->bytes + kept, record, size);
        kept += size;
      }
    }
    span->used = kept;
  }
}
