/* Writes an expression in terms of one sine, cosine or phase. A value has several forms, as Cos(2
 * x) and 2 Cos(x)^2 - 1, and its coefficients must not depend on which one it happens to be in. */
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

/* How many times `angle` holds the single term `unit`. */
static lp_coef multiple_of(lp_job *job, const lp_expr *angle, const lp_expr *unit) {
  for (lp_cursor at = lp_terms_of(angle); lp_next_term(&at) && lp_tick(job);) {
    const lp_expr *ratio = lp_div(job, lp_expr_of_record(job, angle, at.record), unit);
    lp_coef multiple;
    if ((ratio = lp_to_form(job, ratio, LP_SIMPLIFIED)) && lp_as_coef(ratio, &multiple))
      return multiple;
  }
  return lp_small(0);
}

typedef struct phase {
  const lp_expr *expr, *angle; /* Exp(I angle) */
} phase;

/* For a sine or a cosine f, 2 f(n angle + rest) is the sum of
 * (f(rest) ∓ I f'(rest)) Exp(±I n angle) over both signs. */
static const lp_expr *replace_by_phases(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const phase *wanted = self->data;
  const lp_head *head = factor.head;
  lp_coef n = lp_head_is_sine_or_cosine(head) ? multiple_of(job, head->arguments[0], wanted->angle)
                                              : lp_small(0);
  if (lp_coef_is_zero(n))
    return lp_rewrite_inside(job, self, factor);
  const lp_expr *rest = lp_sub(job, head->arguments[0], lp_scale(job, wanted->angle, n));
  const lp_expr *value = lp_function_expr(job, head->function, NULL, &rest, 1);
  const lp_expr *slope = lp_function_expr(job, head->function, &(int32_t){1}, &rest, 1);
  slope = lp_mul(job, lp_imaginary_unit(job), slope);
  const lp_expr *ahead = lp_mul(job, lp_sub(job, value, slope), lp_power(job, wanted->expr, n));
  const lp_expr *behind =
      lp_mul(job, lp_add(job, value, slope), lp_power(job, wanted->expr, lp_coef_neg(job, n)));
  return lp_scale(job, lp_add(job, ahead, behind), lp_coef_fraction(job, 1, 2));
}

static const lp_expr *in_terms_of_phase(lp_job *job, const lp_expr *x,
                                        const lp_variable *variable) {
  phase wanted = {.expr = variable->expr};
  lp_split_by_i(job, variable->head->arguments[0], &wanted.angle);
  if (!wanted.angle || !wanted.angle->count)
    return x;
  lp_rewriter rewriter = {.traits = LP_HAS_FUNCTION, .replace = replace_by_phases, .data = &wanted};
  return lp_to_form(job, lp_rewrite(job, &rewriter, x), LP_SIMPLIFIED);
}

const lp_expr *lp_in_terms_of(lp_job *job, const lp_expr *x, const lp_variable *variable) {
  if (!lp_failed(job) && variable->head && lp_head_calls(variable->head, LP_EXP))
    return in_terms_of_phase(job, x, variable);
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
