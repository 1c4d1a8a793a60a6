/* Functions of series, by Taylor's formula about the constant terms of their arguments. */
#ifndef LP_EVALUATE_TAYLOR_H
#define LP_EVALUATE_TAYLOR_H

#include "evaluate/array.h"

typedef struct lp_taylor lp_taylor;

/* The first word of an element of `ring` is its constant term. */
struct lp_taylor {
  const lp_ring *ring;
  unsigned count;
  const lp_word *arguments;
  /* The derivative that `orders` names, at the constant terms, as a word for an array to own. */
  lp_word (*derivative)(const lp_taylor *self);
  uint64_t orders[LP_MAX_ARGUMENTS];
  const lp_head *head; /* of a function */
  lp_coef exponent;    /* of a power */
};

/* Adds the formula to `out`, up to this total degree. */
void lp_add_taylor_series(lp_taylor *taylor, lp_word *out, unsigned degree);

#endif
