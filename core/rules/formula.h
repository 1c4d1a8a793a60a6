/* Rules that give a scalar function as a formula, and so give its derivatives too. */
#ifndef LP_RULES_FORMULA_H
#define LP_RULES_FORMULA_H

#include "algebra/algebra.h"

/* A built-in scalar field that stands for a function's argument with this number, from 0. A left
 * side V(x1, x2) of these, in order, matches V with any two arguments. */
const lp_expr *lp_placeholder(lp_job *job, unsigned number);

static inline bool lp_is_placeholder(const lp_tensor *tensor) {
  return tensor->symbol.is_builtin && tensor->role == LP_FIELD;
}

bool lp_holds_placeholder(lp_job *job, const lp_expr *x);

/* What the function `head` equals if the function `known` equals `value`, or NULL if that does not
 * follow. It holds the placeholders of `known`, if that has any. */
const lp_expr *lp_value_by_formula(lp_job *job, const lp_head *head, const lp_head *known,
                                   const lp_expr *value);
/* Puts the arguments in the places of the placeholders. */
const lp_expr *lp_fill_placeholders(lp_job *job, const lp_expr *x, const lp_expr *const *arguments,
                                    unsigned count);

#endif
