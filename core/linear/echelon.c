#include "linear/echelon.h"

enum { WORD_BITS = 64 };

/* scale (source + steps) is 1 in the pivot's column, plus `rest`. */
typedef struct pivot {
  lp_row rest;
  lp_row source;
  lp_row steps; /* multiples of earlier pivots, each named by its number */
  lp_coef scale;
  uint32_t number; /* in the order that they were made */
} pivot;

struct lp_echelon {
  lp_arena *arena;
  uint32_t first, end;
  const pivot **pivot_at; /* by column */
  const pivot **made;     /* by number */
  uint32_t pivot_count;

  /* The row in hand, which is zero between calls. */
  lp_coef *values;
  uint64_t *touched;       /* a bit for each column */
  uint64_t *touched_words; /* a bit for each word of those that is not zero */
  size_t touched_count;
  lp_row left, steps; /* what elimination made of it */
};

/* Cuts `bytes` off the front of `*memory`. */
static void *cut(char **memory, size_t bytes) {
  *memory += bytes;
  return *memory - bytes;
}

/* Many systems are tiny, so all the arrays come from one allocation. */
lp_echelon *lp_echelon_new(lp_job *job, uint32_t first, uint32_t end) {
  size_t row = (end - first) * sizeof(lp_entry);
  size_t values = end * sizeof(lp_coef);
  size_t words = (end / WORD_BITS + 1) * sizeof(uint64_t);
  size_t groups = (end / WORD_BITS / WORD_BITS + 1) * sizeof(uint64_t);
  size_t pivots = end * sizeof(pivot *);
  char *memory =
      lp_scratch(job, 1, sizeof(lp_echelon) + 2 * row + values + words + groups + 2 * pivots);
  if (!memory)
    return NULL;
  lp_echelon *self = cut(&memory, sizeof *self);
  *self = (lp_echelon){.arena = lp_arena_new(job), .first = first, .end = end};
  self->left.entries = cut(&memory, row);
  self->steps.entries = cut(&memory, row);
  self->values = cut(&memory, values);
  self->touched = cut(&memory, words);
  self->touched_words = cut(&memory, groups);
  self->pivot_at = cut(&memory, pivots);
  self->made = cut(&memory, pivots);
  return lp_failed(job) ? NULL : self;
}

static uint64_t bit_of(uint32_t number) {
  return (uint64_t)1 << number % WORD_BITS;
}

static uint32_t highest_in(const uint64_t *bits, uint32_t word) {
  return word * WORD_BITS + WORD_BITS - 1 - (uint32_t)__builtin_clzll(bits[word]);
}

/* Leaves out the entries below `first`. */
static void add_multiple(lp_job *job, lp_echelon *self, lp_row row, lp_coef multiple,
                         uint32_t first) {
  for (const lp_entry *entry = row.entries; entry < row.entries + row.count; entry++) {
    if (entry->column < first)
      continue;
    uint32_t word = entry->column / WORD_BITS;
    self->touched_count += !(self->touched[word] & bit_of(entry->column));
    self->touched[word] |= bit_of(entry->column);
    self->touched_words[word / WORD_BITS] |= bit_of(word);
    lp_coef *value = &self->values[entry->column];
    *value = lp_coef_add(job, *value, lp_coef_mul(job, multiple, entry->coef));
  }
}

/* Removes the highest entry of the row in hand. None lies above the column `bound`. */
static lp_entry take_highest(lp_echelon *self, uint32_t bound) {
  uint32_t group = bound / WORD_BITS / WORD_BITS;
  while (!self->touched_words[group])
    group--;
  uint32_t word = highest_in(self->touched_words, group);
  uint32_t column = highest_in(self->touched, word);
  self->touched[word] ^= bit_of(column);
  if (!self->touched[word])
    self->touched_words[group] ^= bit_of(word);
  self->touched_count--;
  lp_entry entry = {column, self->values[column]};
  self->values[entry.column] = lp_small(0);
  return entry;
}

/* Finds the `steps` that leave of the row only `left`, whose columns descend and have no pivots. */
static void eliminate(lp_job *job, lp_echelon *self, lp_row row) {
  lp_entry entry = {0};
  for (size_t i = 0; i < row.count; i++)
    entry.column = row.entries[i].column > entry.column ? row.entries[i].column : entry.column;
  self->left.count = self->steps.count = 0;
  add_multiple(job, self, row, lp_small(1), self->first);
  while (self->touched_count && lp_tick(job)) {
    entry = take_highest(self, entry.column);
    if (lp_coef_is_zero(entry.coef))
      continue;
    const pivot *used = self->pivot_at[entry.column];
    if (used) {
      entry.coef = lp_coef_neg(job, entry.coef);
      self->steps.entries[self->steps.count++] = (lp_entry){used->number, entry.coef};
      add_multiple(job, self, used->rest, entry.coef, self->first);
    } else {
      self->left.entries[self->left.count++] = entry;
    }
  }
}

static lp_row store_scaled(lp_job *job, lp_arena *arena, lp_row row, lp_coef scale) {
  lp_entry *entries = lp_arena_copy(job, arena, row.entries, row.count * sizeof *entries);
  for (size_t i = 0; entries && i < row.count; i++)
    entries[i].coef = lp_arena_hold(job, arena, lp_coef_mul(job, entries[i].coef, scale));
  return (lp_row){entries, row.count};
}

static void add_pivot(lp_job *job, lp_echelon *self, lp_row source) {
  lp_entry highest = self->left.entries[0];
  lp_coef scale = lp_arena_hold(job, self->arena, lp_coef_div(job, lp_small(1), highest.coef));
  lp_row rest = {self->left.entries + 1, self->left.count - 1};
  pivot made = {.rest = store_scaled(job, self->arena, rest, scale),
                .source = source,
                .steps = store_scaled(job, self->arena, self->steps, lp_small(1)),
                .scale = scale,
                .number = self->pivot_count++};
  self->made[made.number] = self->pivot_at[highest.column] =
      lp_arena_copy(job, self->arena, &made, sizeof made);
}

bool lp_echelon_add(lp_job *job, lp_echelon *echelon, lp_row row) {
  if (lp_failed(job))
    return false;
  lp_mark mark = lp_job_mark(job);
  eliminate(job, echelon, row);
  if (echelon->left.count && !lp_failed(job))
    add_pivot(job, echelon, row);
  lp_job_rewind(job, mark);
  return echelon->left.count && !lp_failed(job);
}

lp_row lp_echelon_remainder(lp_job *job, lp_echelon *echelon, lp_row row) {
  if (lp_failed(job))
    return (lp_row){0};
  eliminate(job, echelon, row);
  return echelon->left;
}

bool lp_echelon_has_pivot(const lp_echelon *echelon, uint32_t column) {
  return echelon->pivot_at[column];
}

/* A pivot is made of earlier ones only, so they unfold from the latest down. Meanwhile the row in
 * hand holds their multiples, by number. */
bool lp_echelon_reduce(lp_job *job, lp_echelon *echelon, lp_row row, lp_row_visitor *visit,
                       void *data) {
  if (lp_failed(job))
    return false;
  eliminate(job, echelon, row);
  add_multiple(job, echelon, echelon->steps, lp_small(1), 0);
  for (lp_entry step = {.column = echelon->pivot_count}; echelon->touched_count && lp_tick(job);) {
    step = take_highest(echelon, step.column);
    if (lp_coef_is_zero(step.coef))
      continue;
    const pivot *at = echelon->made[step.column];
    lp_coef multiple = lp_coef_mul(job, step.coef, at->scale);
    add_multiple(job, echelon, at->steps, multiple, 0);
    visit(data, at->source, multiple);
  }
  return !echelon->left.count && !lp_failed(job);
}
