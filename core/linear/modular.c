/* Each pivot is kept in terms of the open columns alone, those without a pivot. So a sparse row is
 * reduced in one step for each of its entries, and the rows get shorter as the rank grows. */
#include "linear/modular.h"

#include <string.h>

#include "number/flint.h"

#include <flint/nmod_vec.h>

enum { PRIME_BITS = 62, ENTRIES_PER_TICK = 256 };

struct lp_modular {
  lp_arena *arena;
  nmod_t field;
  uint32_t columns, open_count;
  uint32_t *open;  /* the open columns, in any order */
  uint32_t *place; /* of each open column in that list */
  ulong **value;   /* of each pivot's column, by place; NULL for an open one */
  ulong *in_hand;  /* by place */
};

uint64_t lp_next_modulus(uint64_t previous) {
  return n_nextprime(previous ? previous : (ulong)1 << PRIME_BITS, 1);
}

lp_modular *lp_modular_new(lp_job *job, uint32_t columns, uint64_t prime) {
  lp_modular *self = lp_scratch(job, 1, sizeof *self);
  if (!self)
    return NULL;
  *self = (lp_modular){.columns = columns, .open_count = columns};
  nmod_init(&self->field, prime);
  self->arena = lp_arena_new(job);
  self->open = lp_scratch(job, columns, sizeof *self->open);
  self->place = lp_scratch(job, columns, sizeof *self->place);
  self->value = lp_scratch(job, columns, sizeof *self->value);
  self->in_hand = lp_scratch(job, columns, sizeof *self->in_hand);
  if (lp_failed(job))
    return NULL;
  for (uint32_t column = 0; column < columns; column++)
    self->open[column] = self->place[column] = column;
  return self;
}

static void add_multiple(lp_job *job, const lp_modular *self, ulong *sum, const ulong *row,
                         ulong multiple) {
  _nmod_vec_scalar_addmul_nmod(sum, row, self->open_count, multiple, self->field);
  lp_tick_by(job, 1 + self->open_count / ENTRIES_PER_TICK);
}

/* False if the prime divides the denominator. */
static bool find_residue(ulong *residue, lp_coef x, nmod_t field) {
  if (lp_coef_is_small_integer(x)) {
    int64_t value = lp_coef_small_value(x) % (int64_t)field.n;
    *residue = (ulong)(value < 0 ? value + (int64_t)field.n : value);
    return true;
  }
  mpq_t value;
  mpq_init(value);
  lp_coef_to_mpq(value, x);
  ulong numerator = mpz_fdiv_ui(mpq_numref(value), field.n);
  ulong denominator = mpz_fdiv_ui(mpq_denref(value), field.n);
  mpq_clear(value);
  if (denominator)
    *residue = nmod_div(numerator, denominator, field);
  return denominator;
}

static bool take_in_hand(lp_job *job, lp_modular *self, lp_row row) {
  memset(self->in_hand, 0, self->open_count * sizeof *self->in_hand);
  for (const lp_entry *entry = row.entries; entry < row.entries + row.count; entry++) {
    ulong residue = 0;
    if (!find_residue(&residue, entry->coef, self->field))
      return false;
    if (self->value[entry->column]) {
      add_multiple(job, self, self->in_hand, self->value[entry->column], residue);
    } else {
      ulong *sum = &self->in_hand[self->place[entry->column]];
      *sum = nmod_add(*sum, residue, self->field);
    }
  }
  return !lp_failed(job);
}

/* Takes the entry at `place` out of a list, and fills the gap with the one at `last`. */
static ulong take_out(ulong *list, uint32_t place, uint32_t last) {
  ulong entry = list[place];
  list[place] = list[last];
  return entry;
}

/* Solves the row in hand for the column at `place`, and puts that into the other pivots. */
static void add_pivot(lp_job *job, lp_modular *self, uint32_t place) {
  ulong *value = lp_arena_take(job, self->arena, self->open_count * sizeof *value);
  if (!value)
    return;
  uint32_t count = --self->open_count;
  ulong scale = nmod_neg(nmod_inv(take_out(self->in_hand, place, count), self->field), self->field);
  _nmod_vec_scalar_mul_nmod(value, self->in_hand, count, scale, self->field);
  for (uint32_t column = 0; column < self->columns && !lp_failed(job); column++) {
    ulong multiple = self->value[column] ? take_out(self->value[column], place, count) : 0;
    if (multiple)
      add_multiple(job, self, self->value[column], value, multiple);
  }
  self->value[self->open[place]] = value;
  self->place[self->open[place] = self->open[count]] = place;
}

bool lp_modular_add(lp_job *job, lp_modular *self, lp_row row) {
  if (lp_failed(job) || !take_in_hand(job, self, row))
    return false;
  uint32_t highest = UINT32_MAX;
  for (uint32_t place = 0; place < self->open_count; place++)
    if (self->in_hand[place] && (highest == UINT32_MAX || self->open[place] > self->open[highest]))
      highest = place;
  if (highest != UINT32_MAX)
    add_pivot(job, self, highest);
  return highest != UINT32_MAX && !lp_failed(job);
}

bool lp_modular_has_pivot(const lp_modular *self, uint32_t column) {
  return self->value[column];
}

uint64_t lp_modular_value(const lp_modular *self, uint32_t pivot, uint32_t open) {
  return self->value[pivot][self->place[open]];
}
