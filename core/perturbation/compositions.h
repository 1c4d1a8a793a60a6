/* The sums of the paper run over the "sorted partitions" k1 + ... + km = n, that is, over the
 * compositions of n, each with the multinomial coefficient n! / (k1! ... km!).
 * With several parameters, n and each part are vectors, and a factorial is that of each entry. */
#ifndef LP_PERTURBATION_COMPOSITIONS_H
#define LP_PERTURBATION_COMPOSITIONS_H

#include "algebra/sink.h"
#include "geometry/order.h"

typedef struct lp_composition {
  unsigned m;
  unsigned
      k[LP_MAX_ORDER]; /* the place of each part within n, which with one parameter is the part */
  lp_coef multinomial;
} lp_composition;

/* One of `count` parts of a sum, of about equal sizes. With a count of 0 it is empty. */
typedef struct lp_portion {
  size_t number, count;
  lp_sink *sink; /* takes its terms, so that the formula's own result is zero */
  double terms;  /* set to a lower bound on the terms of the whole sum */
} lp_portion;

typedef struct lp_compositions {
  lp_order n;
  unsigned largest_part; /* in total */
  unsigned parts;        /* 0 for any number of them */
  double terms_each;     /* a lower bound on what one composition adds to the result */
  void (*visit)(lp_sink *sink, const lp_composition *composition, const void *data);
  const void *data;
  lp_portion *portion; /* NULL for all */
} lp_compositions;

/* Like the loops of algebra/sink.h, it may call `visit` on any thread. */
void lp_for_compositions(lp_sink *sink, const lp_compositions *sum);

#endif
