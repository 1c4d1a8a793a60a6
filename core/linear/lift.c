/* Halfway through an elimination, the numbers are determinants of thousands of digits even if those
 * of the result are small. So the result alone is found, from its residues. */
#include "linear/modular.h"
#include "number/flint.h"

typedef struct lift {
  const lp_row *rows;
  size_t count, open_count;
  uint32_t columns;
  uint32_t *pivots, *open; /* the columns of each kind, ascending */
  uint32_t *place;         /* of each column in its list */
  bool *is_pivot;
  fmpz *residues; /* by pivot, then by open column */
  fmpz_t modulus;
} lift;

static void destroy(void *object) {
  lift *self = object;
  for (size_t i = 0; self->residues && i < self->count * self->open_count; i++)
    fmpz_clear(&self->residues[i]);
  fmpz_clear(self->modulus);
  lp_free(self->residues);
  lp_free(self);
}

/* A prime that divides a minor moves some pivot down. So if this one has higher pivots than the
 * earlier ones, those are dropped; and if it has lower ones, it is of no use. */
static bool agree_on_pivots(lift *self, const lp_modular *system) {
  uint32_t end = self->columns;
  while (end && self->is_pivot[end - 1] == lp_modular_has_pivot(system, end - 1))
    end--;
  if (!end || self->is_pivot[end - 1])
    return !end;
  uint32_t counts[2] = {0};
  for (uint32_t column = 0; column < self->columns; column++) {
    bool is_pivot = self->is_pivot[column] = lp_modular_has_pivot(system, column);
    (is_pivot ? self->pivots : self->open)[self->place[column] = counts[is_pivot]++] = column;
  }
  fmpz_one(self->modulus);
  return true;
}

static bool add_prime(lp_job *job, lift *self, uint64_t prime) {
  lp_modular *system = lp_modular_new(job, self->columns, prime);
  for (size_t i = 0; i < self->count; i++)
    if (!lp_modular_add(job, system, self->rows[i]))
      return false;
  size_t bytes = self->count * self->open_count * sizeof(ulong);
  if (!agree_on_pivots(self, system) || !lp_charge(job, self->residues, 2 * bytes))
    return false;
  fmpz *residue = self->residues;
  for (size_t i = 0; i < self->count && lp_tick_by(job, self->open_count); i++)
    for (size_t k = 0; k < self->open_count; k++, residue++) {
      ulong value = lp_modular_value(system, self->pivots[i], self->open[k]);
      if (fmpz_is_one(self->modulus))
        fmpz_set_ui(residue, value);
      else if (value || !fmpz_is_zero(residue))
        fmpz_CRT_ui(residue, residue, self->modulus, value, prime, 0);
    }
  fmpz_mul_ui(self->modulus, self->modulus, prime);
  return !lp_failed(job);
}

static bool find_fraction(lp_job *job, lp_coef *result, const fmpz *residue, const fmpz *modulus) {
  fmpq_t fraction;
  fmpq_init(fraction);
  bool is_found = fmpq_reconstruct_fmpz(fraction, residue, modulus);
  if (is_found) {
    mpq_t value;
    mpq_init(value);
    fmpq_get_mpq(value, fraction);
    *result = lp_coef_from_mpq(job, value);
    mpq_clear(value);
  }
  fmpq_clear(fraction);
  return is_found;
}

/* Each row has −1 at its pivot, which stands first. NULL if a residue is no small fraction. */
static lp_row *guess_rows(lp_job *job, const lift *self) {
  lp_row *guess = lp_scratch(job, self->count, sizeof *guess);
  const fmpz *residue = self->residues;
  for (size_t i = 0; i < self->count && lp_tick_by(job, self->open_count); i++) {
    lp_entry *entries = lp_scratch(job, 1 + self->open_count, sizeof *entries);
    if (!entries)
      return NULL;
    size_t count = 0;
    entries[count++] = (lp_entry){self->pivots[i], lp_small(-1)};
    for (size_t k = 0; k < self->open_count; k++, residue++) {
      if (fmpz_is_zero(residue))
        continue;
      entries[count].column = self->open[k];
      if (!find_fraction(job, &entries[count++].coef, residue, self->modulus))
        return NULL;
    }
    guess[i] = (lp_row){entries, count};
  }
  return lp_failed(job) ? NULL : guess;
}

/* Whether `row` is a combination of the guessed ones. */
static bool is_spanned(lp_job *job, const lift *self, const lp_row *guess, lp_row row) {
  lp_mark mark = lp_job_mark(job);
  lp_coef *left = lp_scratch(job, self->open_count, sizeof *left);
  for (const lp_entry *at = row.entries; at < row.entries + row.count && !lp_failed(job); at++) {
    lp_entry itself[] = {{0}, {at->column, lp_small(1)}};
    lp_row value =
        self->is_pivot[at->column] ? guess[self->place[at->column]] : (lp_row){itself, 2};
    for (size_t k = 1; k < value.count && lp_tick(job); k++) {
      lp_coef *sum = &left[self->place[value.entries[k].column]];
      *sum = lp_coef_add(job, *sum, lp_coef_mul(job, at->coef, value.entries[k].coef));
    }
  }
  bool is_zero = !lp_failed(job);
  for (size_t k = 0; is_zero && k < self->open_count; k++)
    is_zero = lp_coef_is_zero(left[k]);
  lp_job_rewind(job, mark);
  return is_zero;
}

lp_row *lp_reduced_rows(lp_job *job, const lp_row *rows, size_t count, uint32_t columns) {
  lift *self = lp_adopt(job, lp_allocate(job, 1, sizeof *self), destroy);
  if (!self)
    return NULL;
  *self = (lift){.rows = rows, .count = count, .open_count = columns - count, .columns = columns};
  fmpz_init_set_ui(self->modulus, 1);
  self->pivots = lp_scratch(job, count, sizeof *self->pivots);
  self->open = lp_scratch(job, self->open_count, sizeof *self->open);
  self->place = lp_scratch(job, columns, sizeof *self->place);
  self->is_pivot = lp_scratch(job, columns, sizeof *self->is_pivot);
  self->residues = lp_allocate(job, count * self->open_count, sizeof *self->residues);
  for (uint64_t prime = lp_next_modulus(0); lp_tick(job); prime = lp_next_modulus(prime)) {
    lp_mark mark = lp_job_mark(job);
    bool has_grown = add_prime(job, self, prime);
    lp_job_rewind(job, mark);
    lp_row *guess = has_grown ? guess_rows(job, self) : NULL;
    for (size_t i = 0; guess && i < count; i++)
      guess = is_spanned(job, self, guess, rows[i]) ? guess : NULL;
    if (guess)
      return guess;
    lp_job_rewind(job, mark);
  }
  return NULL;
}
