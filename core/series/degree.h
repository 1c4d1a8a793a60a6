/* Expressions as sums of powers of one variable.
 *
 * A constant lives in the coefficients, which are rational functions of it; a scalar field or a
 * function's value is a factor. A field's derivatives and perturbations are other variables. */
#ifndef LP_SERIES_DEGREE_H
#define LP_SERIES_DEGREE_H

#include "term/expr.h"

typedef struct lp_variable {
  const lp_expr *expr;
  const lp_head *head;       /* NULL for a constant */
  const lp_head *cofunction; /* Cos(θ) if it is Sin(θ) of a coordinate, and the other way round */
  uint32_t constant;
  const char *name; /* for messages */
} lp_variable;

/* Fails unless `x` is one constant, or one factor that has no slots and is no power. */
lp_variable lp_variable_of(lp_job *job, const lp_expr *x);
/* angle.c. If the variable is a sine or a cosine: `x` with its angles written in that one, and with
 * 1 - variable^2 for each square of the cofunction. If it is Exp(I θ): with the sines and cosines
 * of θ written in that. */
const lp_expr *lp_in_terms_of(lp_job *job, const lp_expr *x, const lp_variable *variable);
/* x variable^degree */
const lp_expr *lp_shift_degree(lp_job *job, const lp_expr *x, const lp_variable *variable,
                               int64_t degree);

bool lp_coef_varies(lp_coef x, const lp_variable *variable);
/* Whether a factor holds the variable in any other way than as an integer power of it. */
bool lp_head_hides(lp_job *job, const lp_head *head, const lp_variable *variable);

typedef struct lp_degrees {
  int64_t lowest, highest; /* of the terms, without the factors that hide the variable */
  unsigned most_hiding;    /* such factors in one term */
  bool is_infinite;        /* a coefficient's denominator is more than a power of the variable */
} lp_degrees;

lp_degrees lp_degrees_of(lp_job *job, const lp_expr *x, const lp_variable *variable);

/* The part of `x` with degrees from `first` to `last`. Coefficients are expanded about zero, and
 * factors that hide the variable count as free of it. */
const lp_expr *lp_select_degrees(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                 int64_t first, int64_t last);

/* What multiplies one power of the variable, and the part with higher powers. Nothing is expanded:
 * a denominator that is a sum counts as free of the variable too. */
const lp_expr *lp_cofactor(lp_job *job, const lp_expr *x, const lp_variable *variable,
                           int64_t degree);
const lp_expr *lp_above_degree(lp_job *job, const lp_expr *x, const lp_variable *variable,
                               int64_t degree);

/* The cofactor, but fails unless `x` is a finite sum of integer powers of the variable. */
const lp_expr *lp_coefficient(lp_job *job, const lp_expr *x, const lp_variable *variable,
                              int64_t degree);

#endif
