/* The formula that a scalar was typed as. A normal form decides equality, but may be hopeless in
 * floating point: Cos(t) + Cos(101 t/100) is a polynomial of degree 100 in Cos(t/100). So a small
 * scalar remembers the step that made it and the operands, which have recipes of their own. Only
 * generated code reads them. */
#ifndef LP_SCALAR_TYPED_H
#define LP_SCALAR_TYPED_H

#include "term/expr.h"

/* Those below LP_BUILTINS are the built-in functions. */
typedef enum lp_typed_step {
  LP_TYPED_TAN = LP_BUILTINS,
  LP_TYPED_COT,
  LP_TYPED_SEC,
  LP_TYPED_CSC,
  LP_TYPED_SECH,
  LP_TYPED_SINH,
  LP_TYPED_COSH,
  LP_TYPED_TANH,
  LP_TYPED_NEGATIVE,
  LP_TYPED_SUM, /* of any number of operands */
  LP_TYPED_DIFFERENCE,
  LP_TYPED_PRODUCT,
  LP_TYPED_QUOTIENT,
  LP_TYPED_POWER,
  LP_TYPED_SLOPE,       /* of the first operand, by each of the others */
  LP_TYPED_SUBSTITUTION /* in the first operand; the others are pairs of a variable and its value */
} lp_typed_step;

/* `result`, or a copy of it that remembers this step. */
const lp_expr *lp_with_recipe(lp_job *job, const lp_expr *result, unsigned step,
                              const lp_expr *const *operands, size_t count);
/* Takes a step before LP_TYPED_SLOPE. The result is in its normal form, and has its recipe. */
const lp_expr *lp_take_step(lp_job *job, unsigned step, const lp_expr *const *operands,
                            size_t count);
/* lp_differentiate_value, with its recipe. */
const lp_expr *lp_typed_slope(lp_job *job, const lp_expr *x, const lp_expr *const *variables,
                              size_t count);
/* Whether the recipe has an Abs that the normal form may have dropped, by the default that symbols
 * are positive. Code must then follow the recipe, since it may be called with any sign. */
bool lp_hides_abs(lp_job *job, const lp_expr *x);
/* Whether the sum of the two would lose a recipe by waiting in a tally. */
bool lp_sum_needs_recipe(const lp_expr *x, const lp_expr *y);

#endif
