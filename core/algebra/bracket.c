/* The Lie derivative of one vector along another is their bracket, and so antisymmetric. */
#include "algebra/algebra.h"
#include "algebra/automatic.h"
#include "term/order.h"
#include "term/store.h"

/* The head of a Lie vector that is a single factor with one slot, or NULL. */
static const lp_head *lone_vector(const lp_job *job, const lp_expr *vector) {
  const lp_head *head = lp_sole_head(job, vector);
  return head && head->rank == 1 ? head : NULL;
}

/* Gauge changes read best with the labelled generators as the directions. */
static int compare_directions(const lp_job *job, const lp_head *x, const lp_head *y) {
  bool x_labelled = lp_head_is(x, LP_FIELD) && x->number_count;
  bool y_labelled = lp_head_is(y, LP_FIELD) && y->number_count;
  if (x_labelled != y_labelled)
    return x_labelled ? -1 : 1;
  return x->depth != y->depth ? (int)x->depth - (int)y->depth : lp_head_compare(job, x, y);
}

/* `head` has an upper first slot. Multiplies `sign` by what the new order costs. */
static const lp_head *order_bracket(lp_job *job, const lp_head *head, int *sign) {
  if (!(head->needs & LP_NEEDS_BRACKET))
    return head;
  const lp_head *operand = order_bracket(job, head->operand, sign);
  if (lp_failed(job))
    return NULL;
  const lp_head *direction =
      head->kind == LP_HEAD_LIE && head->rank == 1 ? lone_vector(job, head->arguments[0]) : NULL;
  if (!direction || !lp_coef_is_zero(head->weight) ||
      direction->slots[0].bundle != head->slots[0].bundle ||
      compare_directions(job, direction, operand) < 0)
    return lp_head_with_operand(job, head, operand);
  *sign = direction == operand ? 0 : -*sign;
  const lp_expr *vector = lp_factor_expr(job, (lp_factor){operand, head->arguments[0]->free});
  lp_term term;
  vector = lp_intern(job, lp_to_form(job, vector, LP_SIMPLIFIED));
  if (!vector || !lp_coef_is(lp_first_term(job, &term, vector), 1)) {
    *sign = 0; /* its slots are in order already, so it can only have vanished */
    return head;
  }
  return lp_head_lie(job, direction, vector);
}

void lp_order_brackets(lp_job *job, lp_term *term, lp_coef *coef) {
  int sign = 1;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    if ((term->heads[f]->needs & LP_NEEDS_BRACKET) && lp_is_up(slots[0])) {
      const lp_head *ordered = order_bracket(job, term->heads[f], &sign);
      if (!ordered)
        return;
      term->heads[f] = ordered;
      term->size.needs |= ordered->needs;
    }
  *coef = lp_coef_times(job, *coef, sign);
}
