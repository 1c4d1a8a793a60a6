#include "solving/matrix.h"

#include "series/scalars.h"

lp_tableau lp_tableau_new(lp_field *field, size_t height, size_t width) {
  const lp_fraction ***rows = lp_scratch(field->job, height + 1, sizeof *rows);
  for (size_t i = 0; rows && i < height; i++)
    rows[i] = lp_scratch(field->job, width + 1, sizeof(lp_fraction *));
  return (lp_tableau){field, lp_failed(field->job) ? 0 : height, width, 0, rows};
}

/* A short pivot with no root or sine is the cheapest to divide by, and is surely not zero. */
static size_t choose_pivot(const lp_tableau *self, size_t column) {
  size_t best = self->height;
  double least_cost = 0;
  for (size_t i = self->rank; i < self->height; i++) {
    const lp_fraction *entry = self->rows[i][column];
    if (!entry)
      continue;
    double cost = (double)entry->numerator->zpoly->length;
    cost *= cost > 1 && lp_last_algebraic_generator(self->field, entry) ? 1000 : 1;
    if (best == self->height || cost < least_cost) {
      least_cost = cost;
      best = i;
    }
  }
  return best;
}

static void subtract_row(const lp_tableau *self, const lp_fraction **row,
                         const lp_fraction **pivot_row, size_t column) {
  lp_field *field = self->field;
  const lp_fraction *share = row[column];
  for (size_t k = 0; share && k < self->width && lp_tick(field->job); k++) {
    lp_mark mark = lp_job_mark(field->job);
    if (pivot_row[k])
      row[k] = lp_fraction_keep(
          field, mark, lp_fraction_sub(field, row[k], lp_raw_product(field, share, pivot_row[k])));
  }
}

const lp_fraction *lp_clear_column(lp_tableau *tableau, size_t column) {
  lp_field *field = tableau->field;
  size_t chosen = choose_pivot(tableau, column);
  if (chosen == tableau->height || lp_failed(field->job))
    return NULL;
  const lp_fraction **row = tableau->rows[chosen];
  const lp_fraction *pivot = row[column];
  const lp_fraction *inverse = lp_fraction_inverse(field, pivot);
  for (size_t k = 0; k < tableau->width; k++)
    row[k] = lp_fraction_mul(field, row[k], inverse);
  tableau->rows[chosen] = tableau->rows[tableau->rank];
  tableau->rows[tableau->rank] = row;
  for (size_t i = 0; i < tableau->height; i++)
    if (i != tableau->rank)
      subtract_row(tableau, tableau->rows[i], row, column);
  return chosen == tableau->rank++ ? pivot : lp_fraction_neg(field, pivot);
}

static lp_field *field_of_entries(lp_job *job, const lp_expr *const *matrix, size_t size) {
  lp_traits traits = 0;
  for (size_t i = 0; i < size * size && lp_check_scalar(job, matrix[i], "an entry of a matrix");
       i++)
    traits |= matrix[i]->traits;
  return lp_failed(job) ? NULL : lp_field_for(job, traits);
}

static lp_tableau load(lp_field *field, const lp_expr *const *matrix, size_t size, size_t width) {
  lp_tableau tableau = lp_tableau_new(field, size, width);
  for (size_t i = 0; i < tableau.height; i++)
    for (size_t k = 0; k < size; k++)
      tableau.rows[i][k] =
          lp_fraction_of(field, lp_to_form(field->job, matrix[i * size + k], LP_SIMPLIFIED));
  return tableau;
}

/* Nothing is divided by the last pivot, and a row with a pivot needs no more work. */
static const lp_fraction *determinant_of(lp_tableau tableau) {
  lp_field *field = tableau.field;
  const lp_fraction *product = lp_fraction_integer(field, 1);
  for (size_t column = 0; product && tableau.height > 1; column++) {
    product = lp_fraction_mul(field, product, lp_clear_column(&tableau, column));
    tableau.rows++;
    tableau.height--;
    tableau.rank = 0;
  }
  return tableau.height ? lp_fraction_mul(field, product, tableau.rows[0][tableau.width - 1])
                        : product;
}

const lp_expr *lp_determinant(lp_job *job, const lp_expr *const *matrix, size_t size) {
  lp_mark start = lp_job_mark(job);
  lp_field *field = field_of_entries(job, matrix, size);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *result = NULL;
  do
    result = lp_fraction_expr(field, determinant_of(load(field, matrix, size, size)));
  while (lp_field_start_over(field, mark));
  return lp_keep(job, start, result);
}

static void invert(lp_tableau tableau, const lp_expr **inverse) {
  lp_field *field = tableau.field;
  size_t size = tableau.height;
  for (size_t i = 0; i < size; i++)
    tableau.rows[i][size + i] = lp_fraction_integer(field, 1);
  for (size_t column = 0; column < size && !lp_failed(field->job); column++)
    if (!lp_clear_column(&tableau, column))
      lp_fail(field->job, LP_INVALID, "the matrix is singular, so it has no inverse");
  for (size_t i = 0; i < size * size && !lp_failed(field->job); i++)
    inverse[i] = lp_fraction_expr(field, tableau.rows[i / size][size + i % size]);
}

const lp_expr *const *lp_matrix_inverse(lp_job *job, const lp_expr *const *matrix, size_t size) {
  const lp_expr **inverse = lp_scratch(job, size * size + 1, sizeof(lp_expr *));
  lp_field *field = field_of_entries(job, matrix, size);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  do
    invert(load(field, matrix, size, 2 * size), inverse);
  while (lp_field_start_over(field, mark));
  return lp_failed(job) ? NULL : inverse;
}
