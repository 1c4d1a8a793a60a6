/* Looks through all the factors of an expression. Private to this folder. */
#ifndef LP_RULES_HEADS_H
#define LP_RULES_HEADS_H

#include "term/expr.h"

typedef void lp_head_visitor(const lp_head *head, void *data);

/* Visits each tensor with its operators, and each function: also those under powers, in arguments
 * and in the vectors of Lie derivatives. */
void lp_for_heads(lp_job *job, const lp_expr *x, lp_head_visitor *visit, void *data);
/* The same, but for those that are the whole of their term. */
void lp_for_heads_in_products(lp_job *job, const lp_expr *x, lp_head_visitor *visit, void *data);

bool lp_holds_function(lp_job *job, const lp_expr *x, const lp_function *function);

static inline unsigned lp_operator_count(const lp_head *head) {
  return lp_head_is_operator(head) ? 1 + lp_operator_count(head->operand) : 0;
}

#endif
