/* Writes an expression in terms of one sine or cosine. A value has several forms, as Cos(2 x) and
 * 2 Cos(x)^2 - 1, and its coefficients must not depend on which one it happens to be in. */
#include "calculus/rewrite.h"
#include "series/scalars.h"
#include "term/order.h"

static const lp_expr *replace_squares(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_variable *variable = self->data;
  const lp_head *head = factor.head;
  if (head->base != variable->cofunction || !lp_coef_is_small_integer(head->exponent) ||
      lp_coef_small_value(head->exponent) < 2)
    return lp_factor_expr(job, factor);
  int64_t exponent = lp_coef_small_value(head->exponent);
  const lp_expr *square =
      lp_sub(job, lp_constant(job, lp_small(1)), lp_power(job, variable->expr, lp_small(2)));
  const lp_expr *odd = lp_factor_expr(job, (lp_factor){head->base, NULL});
  return lp_mul(job, lp_power(job, square, lp_small(exponent / 2)),
                lp_power(job, odd, lp_small(exponent % 2)));
}

static bool meet_terms_of_angle(const lp_head *head, const void *data) {
  lp_field *field = (lp_field *)data;
  const lp_expr *angle = lp_head_is_sine_or_cosine(head) ? head->arguments[0] : NULL;
  const lp_record *const *terms =
      angle && angle->count > 1 ? lp_sorted_terms(field->job, angle) : NULL;
  for (size_t i = 0; terms && i < angle->count; i++)
    lp_fraction_sine(field, lp_fraction_of(field, lp_expr_of_record(field->job, angle, terms[i])),
                     0);
  return false;
}

/* The variable is met first, and then each term of an angle, so that sums are expanded. */
static const lp_expr *with_its_angle(lp_field *field, lp_grouping parts,
                                     const lp_variable *variable) {
  lp_job *job = field->job;
  const lp_generator *generator = lp_sole_generator(field, lp_fraction_of(field, variable->expr));
  if (!generator || generator->head != variable->head)
    return lp_fail(job, LP_INVALID,
                   "the expression is not a polynomial in %s of that angle, since it holds a "
                   "fraction of the angle",
                   variable->name);
  const lp_expr **terms = lp_scratch(job, parts.count + 1, sizeof(lp_expr *));
  for (size_t i = 0; i < parts.count && !lp_failed(job); i++) {
    const lp_expr *scalar = parts.groups[i].coefficient;
    if (variable->head->arguments[0]->count == 1)
      lp_find_head(job, scalar, meet_terms_of_angle, field);
    terms[i] = lp_times_common(job, lp_fraction_expr(field, lp_fraction_of(field, scalar)),
                               parts.groups[i].common);
  }
  return lp_sum(job, terms, NULL, parts.count);
}

const lp_expr *lp_in_terms_of(lp_job *job, const lp_expr *x, const lp_variable *variable) {
  if (!variable->cofunction || lp_failed(job))
    return x;
  lp_mark start = lp_job_mark(job);
  lp_grouping parts = lp_split_scalars(job, x, NULL, NULL);
  lp_field *field = lp_field_for(job, variable->expr->traits);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  do
    x = with_its_angle(field, parts, variable);
  while (lp_field_start_over(field, mark));
  lp_rewriter rewriter = {
      .traits = LP_HAS_POWER, .replace = replace_squares, .data = (void *)variable};
  return lp_keep(job, start, lp_rewrite(job, &rewriter, x));
}
