/* The built-in functions, as the rows of one table. algebra/function.c has their special values. */
#ifndef LP_SYMBOL_BUILTIN_H
#define LP_SYMBOL_BUILTIN_H

#include "number/arb.h"
#include "symbol/symbol.h"

typedef struct lp_builtin_row {
  const char *name;
  const char *word; /* as a paper writes it */
  void (*evaluate)(acb_ptr value, acb_srcptr x, slong precision);
  int parity; /* 1 if it is even, -1 if it is odd, and otherwise 0 */
  /* The derivative of an inverse function is sign / (1 + square x^2), or the same with the root of
   * that denominator. All three are zero in the other rows. */
  struct lp_inverse_slope {
    int sign, square;
    bool is_root;
  } slope;
} lp_builtin_row;

extern const lp_builtin_row lp_builtin_rows[LP_BUILTINS];

static inline bool lp_is_inverse_function(const lp_function *function) {
  return function && lp_builtin_rows[function->builtin].slope.sign;
}

/* With q = 1 + square x^2, the n-th derivative of an inverse function is P(n) / q^n, times the root
 * of q if the first has one. Differentiating q f'' = -c square x f' n times gives
 *
 *   P(n + 2) = last x P(n + 1) + before q P(n),   P(1) = sign. */
typedef struct lp_slope_step {
  int64_t last, before;
} lp_slope_step;

static inline lp_slope_step lp_step_of_slope(struct lp_inverse_slope slope, int64_t n) {
  int64_t c = slope.is_root ? 1 : 2;
  return (lp_slope_step){-slope.square * (2 * n + c), -slope.square * n * (n - 1 + c)};
}

#endif
