/* What the evaluator needs from the functions that components are made of.
 *
 * An element is `width` words, and zeroed words are zero. An array is its elements in row-major
 * order. If words point to anything, the array owns it, and the ring drops it when the array goes.
 * A ring may be truncated: a derivative then takes its input from a deeper ring. */
#ifndef LP_EVALUATE_RING_H
#define LP_EVALUATE_RING_H

#include "term/head.h"

typedef uint64_t lp_word;
typedef struct lp_ring lp_ring;

/* What the rings of one evaluation share. */
typedef struct lp_space {
  lp_job *job;
  const char *refusal; /* opens the message when the work is out of reach */
  size_t dimensions[LP_MAX_BUNDLES];
  lp_set known; /* the components found so far */
  double known_bytes;
} lp_space;

/* Offsets, in words, into the three arrays of a product. */
typedef struct lp_step {
  uint32_t out, x, y;
} lp_step;

typedef struct lp_loop {
  size_t count;
  lp_step *steps;
} lp_loop;

/* For each row and column, out += scale * (the sum of x * y). A NULL `y` stands for 1. */
typedef struct lp_array_product {
  lp_word *out;
  const lp_word *x, *y;
  lp_coef scale;
  lp_loop rows, columns, sum;
} lp_array_product;

/* None is called once the job has failed. Each `out` but a product's starts as zero. */
typedef struct lp_ring_methods {
  /* The ring that has enough for this many more derivatives and orders of perturbation. */
  const lp_ring *(*deeper)(const lp_ring *ring, unsigned derivatives, lp_order orders);
  /* Finds a head, with the help of lp_add_head. */
  void (*head)(const lp_ring *ring, lp_word *out, const lp_head *head, const char *positions);
  /* NULL if words own nothing. It is called after a failure too. */
  void (*drop)(const lp_word *words, size_t count);
  void (*one)(const lp_ring *ring, lp_word *out);
  void (*add_product)(const lp_ring *ring, const lp_array_product *product);
  void (*power)(const lp_ring *ring, lp_word *out, const lp_word *x, lp_coef exponent);
  /* `inverse` may be NULL. */
  void (*invert)(const lp_ring *ring, lp_word *inverse, lp_word *determinant, const lp_word *matrix,
                 size_t dimension);
  /* `arguments` has an element for each argument of the function head. */
  void (*function)(const lp_ring *ring, lp_word *out, const lp_head *head,
                   const lp_word *arguments);
  /* A tensor that no formula determines, in the positions of lp_given_positions. */
  void (*field)(const lp_ring *ring, lp_word *out, const lp_head *head);
  /* The perturbation of `count` elements of the ring `deep`. Order 0 only truncates them. */
  void (*perturb)(const lp_ring *ring, lp_word *out, const lp_ring *deep, const lp_word *x,
                  size_t count, lp_order order);
  /* Their partial derivatives along a manifold's coordinate, put `stride` elements apart. */
  void (*slope)(const lp_ring *ring, lp_word *out, size_t stride, const lp_ring *deep,
                const lp_word *x, size_t count, unsigned manifold, size_t coordinate);
  /* Their derivatives by a parameter. */
  void (*rate)(const lp_ring *ring, lp_word *out, const lp_ring *deep, const lp_word *x,
               size_t count, const lp_tensor *parameter);
} lp_ring_methods;

struct lp_ring {
  const lp_ring_methods *methods;
  lp_space *space;
  size_t width;
  double cost;    /* of multiplying two elements, in multiplications of words */
  lp_order order; /* of its series in the perturbative parameters, whose terms go by their places */
};

/* Whether the term of the series at `left` is a factor of that at `place`. */
static inline bool lp_term_divides(const lp_ring *ring, size_t left, size_t place) {
  return lp_order_is_plain(ring->order) ||
         lp_order_within(lp_order_at(left, ring->order), lp_order_at(place, ring->order));
}

#endif
