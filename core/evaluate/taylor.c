#include "evaluate/taylor.h"

/* Expands in the arguments from `first` on, by Horner's rule. `steps` only borrows its words. */
static void expand(lp_taylor *self, lp_word *out, const lp_word *steps, unsigned first,
                   unsigned degree) {
  const lp_ring *ring = self->ring;
  lp_job *job = ring->space->job;
  if (!lp_tick(job))
    return;
  if (first == self->count) {
    out[0] = self->derivative(self);
    return;
  }
  lp_mark mark = lp_job_mark(job);
  const lp_word *total = NULL;
  for (unsigned k = degree + 1; k-- > 0;) {
    lp_word *next = k ? lp_array_new(ring, 1) : out;
    self->orders[first] = k;
    expand(self, next, steps, first + 1, degree - k);
    if (total)
      lp_accumulate((lp_frame){.ring = ring}, next, lp_coef_fraction(job, 1, k + 1), "=,", total,
                    steps + first * ring->width);
    total = next;
  }
  lp_job_rewind(job, mark);
}

void lp_add_taylor_series(lp_taylor *taylor, lp_word *out, unsigned degree) {
  size_t width = taylor->ring->width;
  lp_word *steps = lp_scratch(taylor->ring->space->job, taylor->count * width, sizeof *steps);
  for (size_t i = 0; steps && i < taylor->count * width; i++)
    steps[i] = i % width ? taylor->arguments[i] : 0;
  expand(taylor, out, steps, 0, degree);
}
