/* Scalars as numbers, in Arb's ball arithmetic: every result holds the true value. */
#ifndef LP_SCALAR_BALL_H
#define LP_SCALAR_BALL_H

#include "number/arb.h"
#include "term/expr.h"

/* A choice of values for all symbols, which a seed fixes whatever the precision. */
typedef struct lp_point {
  lp_job *job;
  slong precision;
  uint64_t seed;
  unsigned spread;       /* the values lie between 2^-spread and 2^spread in size */
  bool doubts_defaults;  /* an undeclared symbol may be negative */
  bool takes_real_roots; /* for an odd root of a negative number, not the principal one */

  /* What the evaluation has met. */
  const lp_symbol *symbol;
  bool has_odd_root; /* of a negative number */
  bool is_outside;   /* something real has come out complex, as the root of a negative does */
  lp_set memo;
} lp_point;

/* ball.c. `x` has no free indices. A pole gives a ball that is not finite. */
void lp_ball_at(lp_point *point, acb_t value, const lp_expr *x);

/* numeric.c */
/* Of a real `x` with no symbols; 0 if it cannot be told from zero. */
int lp_sign_of_number(lp_job *job, const lp_expr *x);
/* True only if `x` is proved to be nonzero at each of some points where it is defined. */
bool lp_is_seen_nonzero(lp_job *job, const lp_expr *x);

typedef struct lp_float_pair {
  double real, imaginary;
} lp_float_pair;

/* The nearest doubles. It fails if `x` holds a symbol. */
lp_float_pair lp_to_number(lp_job *job, const lp_expr *x);

#endif
