/* Dense arrays over a ring, and their products in index notation.
 * New arrays are temporaries of the job. After a failure, every call does nothing. */
#ifndef LP_EVALUATE_ARRAY_H
#define LP_EVALUATE_ARRAY_H

#include "evaluate/ring.h"

/* An array with a label on each slot. A label that stands twice takes the diagonal. */
typedef struct lp_view {
  const lp_word *words;
  unsigned rank;
  const uint16_t *labels;
} lp_view;

/* The ranges of the letters in a formula: X and Y stand for all the slots before and after those
 * of interest, and any small letter for one slot of this dimension. Another capital letter
 * stands for a slot of the `other` dimension. */
typedef struct lp_frame {
  const lp_ring *ring;
  size_t dimension, before, after, other;
} lp_frame;

/* Fails with the space's refusal unless this much memory, and this many multiplications of words
 * in one step, are reasonable. */
bool lp_within_reach(const lp_space *space, double words, double multiplications);

/* `count` zeros. */
lp_word *lp_array_new(const lp_ring *ring, double count);
/* The same, for the caller to free. */
lp_word *lp_array_allocate(const lp_ring *ring, double count);
void lp_array_free(void *words);
lp_word *lp_array_one(const lp_ring *ring);
void lp_add_identity(const lp_ring *ring, lp_word *out, size_t dimension);
/* The number of components that the slots of `head` from `first` up to `end` make. */
double lp_component_count(const lp_space *space, const lp_head *head, unsigned first, unsigned end);

/* out += scale * x * y, summed over the labels that `out` lacks. `ranges` goes by label. A `y`
 * with no words stands for 1. */
void lp_add_product(const lp_ring *ring, const size_t *ranges, lp_coef scale, lp_view out,
                    lp_view x, lp_view y);
/* The same, with letters for labels: "ac=ab,bc" adds a product of matrices, and "=aa" a trace. */
void lp_accumulate(lp_frame frame, lp_word *out, lp_coef scale, const char *formula,
                   const lp_word *x, const lp_word *y);

/* These wrap the methods of the ring. */
const lp_ring *lp_deeper(const lp_ring *ring); /* by one derivative */
const lp_ring *lp_perturbed_ring(const lp_ring *ring, lp_order orders);
lp_word *lp_array_power(const lp_ring *ring, const lp_word *x, lp_coef exponent);
/* `x` is an array of lp_deeper(ring). */
lp_word *lp_array_slope(const lp_ring *ring, const lp_word *x, double count, unsigned manifold,
                        size_t coordinate);
/* The same along each coordinate, in a new last slot. */
lp_word *lp_array_gradient(const lp_ring *ring, const lp_word *x, double count, unsigned manifold);
lp_word *lp_array_truncate(const lp_ring *ring, const lp_word *x, double count);

#endif
