/* The inverse of a metric, by Gauss-Jordan elimination, which makes the most of its zeros. */
#include "components/chart.h"

/* Each row is one of the matrix, followed by one of what becomes the inverse. */
typedef struct tableau {
  const lp_ring *ring;
  size_t dimension;
  lp_word *rows[LP_MAX_COORDINATES];
} tableau;

/* The row from `column` on with the shortest entry there that has an inverse, or `dimension`. */
static size_t choose_pivot(const tableau *self, size_t column) {
  size_t best = self->dimension;
  slong shortest = WORD_MAX;
  for (size_t i = column; i < self->dimension; i++) {
    const lp_fraction *entry = lp_fraction_in(self->rows[i][column * self->ring->width]);
    if (lp_is_unit(lp_space_of(self->ring), entry) && entry->numerator->zpoly->length < shortest) {
      shortest = entry->numerator->zpoly->length;
      best = i;
    }
  }
  return best;
}

/* Returns the factor that this column gives the determinant. */
static const lp_word *clear_column(tableau *self, size_t column) {
  const lp_ring *ring = self->ring;
  const lp_chart *chart = lp_space_of(ring)->chart;
  lp_frame row = {.ring = ring, .dimension = 2 * self->dimension};
  size_t chosen = choose_pivot(self, column);
  const lp_tensor *metric = lp_space_of(ring)->new_metric;
  if (chosen == self->dimension)
    return lp_fail(ring->space->job, LP_INVALID, "the metric %s is singular in the chart %s%s",
                   metric ? metric->symbol.name : "given", chart->symbol.name,
                   lp_space_of(ring)->cut.is_set ? " at the zeroth order" : "");
  const lp_word *pivot = self->rows[chosen] + column * ring->width;
  lp_word *factor = lp_array_new(ring, 1);
  lp_word *scaled = lp_array_new(ring, (double)row.dimension);
  lp_accumulate(row, factor, lp_small(chosen == column ? 1 : -1), "=", pivot, NULL);
  lp_accumulate(row, scaled, lp_small(1), "a=a,", self->rows[chosen],
                lp_array_power(ring, pivot, lp_small(-1)));
  self->rows[chosen] = self->rows[column];
  self->rows[column] = scaled;
  for (size_t i = 0; i < self->dimension; i++) {
    if (i == column)
      continue;
    lp_word *share = lp_array_new(ring, 1);
    lp_accumulate(row, share, lp_small(1), "=", self->rows[i] + column * ring->width, NULL);
    lp_accumulate(row, self->rows[i], lp_small(-1), "a=,a", share, scaled);
  }
  return factor;
}

void lp_chart_invert(const lp_ring *ring, lp_word *inverse, lp_word *determinant,
                     const lp_word *matrix, size_t dimension) {
  lp_job *job = ring->space->job;
  lp_frame half = {.ring = ring, .dimension = dimension};
  size_t length = dimension * ring->width;
  tableau self = {.ring = ring, .dimension = dimension};
  if (!lp_within_limit(job, dimension, LP_MAX_COORDINATES, "rows in the components of a metric"))
    return;
  for (size_t i = 0; i < dimension; i++) {
    if (!(self.rows[i] = lp_array_new(ring, 2 * (double)dimension)))
      return;
    lp_accumulate(half, self.rows[i], lp_small(1), "a=a", matrix + i * length, NULL);
    lp_add_identity(ring, self.rows[i] + length + i * ring->width, 1);
  }
  const lp_word *product = lp_array_one(ring);
  for (size_t column = 0; column < dimension && !lp_failed(job); column++) {
    lp_word *next = column + 1 < dimension ? lp_array_new(ring, 1) : determinant;
    lp_accumulate(half, next, lp_small(1), "=,", product, clear_column(&self, column));
    product = next;
  }
  for (size_t i = 0; inverse && i < dimension && !lp_failed(job); i++)
    for (size_t k = 0; k < length; k++)
      lp_set_word(inverse + i * length + k, lp_fraction_in(self.rows[i][length + k]));
}
