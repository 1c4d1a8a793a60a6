/* Concrete values: scalars made of coordinates, constants and functions of them.
 *
 * A value is an ordinary expression. In its normal form it is a polynomial times negative powers of
 * irreducible ones, with Sin^2 written as 1 - Cos^2 unless it is a factor of the whole. A root or a
 * sine stays below only where clearing it would bring in a false pole. docs/scalars.md says what
 * is taken to be positive under a root, and when the zero test is complete. */
#ifndef LP_SCALAR_VALUE_H
#define LP_SCALAR_VALUE_H

#include "algebra/algebra.h"

/* Whether these are the traits of something with no operator, and no tensor but coordinates. */
static inline bool lp_are_concrete(lp_traits traits) {
  lp_traits tensors = LP_HAS_TENSOR & ~LP_HAS(LP_COORDINATE);
  return !(traits & (tensors | LP_HAS_PARTIAL | LP_HAS_COVARIANT | LP_HAS_LIE));
}

static inline bool lp_is_value(const lp_expr *x) {
  return (x->traits & LP_HAS(LP_COORDINATE)) && lp_are_concrete(x->traits);
}

/* The normal form of a value. Any other expression comes back as it is. */
const lp_expr *lp_normal_value(lp_job *job, const lp_expr *x);
/* The same for what has come of a value, and may have lost its last coordinate. */
const lp_expr *lp_normal_concrete(lp_job *job, const lp_expr *x);

/* The same for any concrete scalar, with no sign taken by a default that has not been used yet. */
const lp_expr *lp_normal_scalar(lp_job *job, const lp_expr *x);

/* numeric.c. Whether it holds no symbol but π. */
bool lp_is_number(lp_job *job, const lp_expr *x);

/* Cos(x) for Sin(x), and Sin(x) for Cos(x). NULL for any other head. */
const lp_head *lp_cofunction(lp_job *job, const lp_head *head);

/* Whether `x` is just one coordinate, or just one constant. */
bool lp_is_variable(const lp_job *job, const lp_expr *x);
/* The partial derivative of a concrete `x` by each of the variables in turn, in normal form. */
const lp_expr *lp_differentiate_value(lp_job *job, const lp_expr *x,
                                      const lp_expr *const *variables, size_t count);

/* fourier.c. `x` in the sines and cosines of multiple angles, if its numbers are then far
 * smaller. That is no normal form. */
const lp_expr *lp_with_multiple_angles(lp_job *job, const lp_expr *x);

/* number * product of base^exponent. A base is a constant, a coordinate, a function, a radicand, or
 * a polynomial in those, written with Sin^2 where that is shorter. */
typedef struct lp_value_power {
  const lp_expr *base;
  lp_coef exponent;
} lp_value_power;

typedef struct lp_factored {
  lp_coef number; /* rational */
  size_t count;
  lp_value_power *powers;
} lp_factored;

/* `x` must be concrete. The powers are temporaries. */
lp_factored lp_factor_value(lp_job *job, const lp_expr *x);

/* zero.c. Whether the simplified `x`, which may hold tensors, vanishes once its scalar factors are
 * brought over one denominator and the relations among its functions and roots are used. */
bool lp_cancels(lp_job *job, const lp_expr *x);

typedef enum lp_verdict { LP_IS_ZERO, LP_IS_NOT_ZERO, LP_UNDECIDED } lp_verdict;

/* The same test, which also proves that `x` is not zero, if it can. Different products of tensors
 * count as independent. Nothing may be divided by on LP_UNDECIDED, which a failure gives too. */
lp_verdict lp_test_zero(lp_job *job, const lp_expr *x);
/* Whether nothing can cancel, since no factor is a bracket or a built-in function but a real Exp.
 * All three take stand-ins too; see term/spread.h. */
bool lp_has_independent_factors(lp_job *job, const lp_expr *x);

#endif
