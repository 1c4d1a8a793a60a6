/* Series in a constant that stay truncated while components are worked out. Sums, products and
 * derivatives of series need nothing beyond the cutoff, and nor does the inverse of a unit. */
#include "components/chart.h"
#include "series/branch.h"

bool lp_has_cutoff(const lp_chart_space *space, lp_cutoff cutoff) {
  uint32_t constant = 0;
  if (!cutoff.constant || !space->cut.is_set)
    return !cutoff.constant && !space->cut.is_set;
  return lp_as_constant(cutoff.constant, &constant) && constant == space->cut.constant &&
         cutoff.last == space->cut.last;
}

void lp_set_cutoff(lp_chart_space *space, lp_cutoff cutoff) {
  lp_cut *cut = &space->cut;
  if (!cutoff.constant)
    return;
  *cut = (lp_cut){.is_set = true, .last = cutoff.last, .on = {space->field, NULL, cut->answers}};
  const lp_generator *generator = lp_free_generator_of(space->field, cutoff.constant);
  if (!generator || !lp_as_constant(cutoff.constant, &cut->constant))
    lp_fail(space->field->job, LP_INVALID, "components can be cut off only in a constant symbol");
  lp_add_variable(&cut->on, generator);
}

static const lp_fraction *refuse(const lp_cut *cut) {
  const char *name = lp_variable_name(&cut->on);
  return lp_fail(cut->on.field->job, LP_INVALID,
                 "cannot keep a series in %s truncated, since something has a pole or a branch "
                 "point or cut at %s = 0: use Series on the exact components",
                 name, name);
}

const lp_fraction *lp_cut_off(const lp_chart_space *space, const lp_fraction *x) {
  const lp_cut *cut = &space->cut;
  if (!cut->is_set || !x || lp_failed(space->field->job))
    return x;
  const lp_fraction *polynomial = lp_varying_numerator(&cut->on, x);
  if (!lp_denominator_varies(&cut->on, x) && !lp_hiding_generator(&cut->on, polynomial)) {
    const lp_fraction *beyond = NULL;
    return lp_raw_divide(space->field, polynomial, cut->on.variable, (unsigned)cut->last + 1,
                         &beyond);
  }
  lp_centre zero = {.on = &cut->on};
  lp_laurent series = lp_laurent_of(zero, lp_settle(space->field, x), cut->last);
  return series.lowest < 0 ? refuse(cut) : lp_laurent_sum(zero, series);
}

bool lp_is_unit(const lp_chart_space *space, const lp_fraction *x) {
  const lp_cut *cut = &space->cut;
  if (!cut->is_set || !x || lp_failed(space->field->job))
    return x;
  const lp_fraction *beyond = NULL;
  return lp_raw_divide(space->field, lp_varying_numerator(&cut->on, x), cut->on.variable, 1,
                       &beyond);
}

static const lp_expr *zeroth_order(const lp_chart_space *space, const lp_fraction *x) {
  lp_laurent series = lp_laurent_of((lp_centre){.on = &space->cut.on}, x, 0);
  return lp_fraction_expr(space->field, lp_laurent_term(series, 0));
}

/* The orders that were dropped may have told on which side of the negative axis `x` lies. */
static bool may_cross_cut(const lp_chart_space *space, const lp_fraction *x) {
  lp_field *field = space->field;
  const lp_expr *origin = field->is_complex ? zeroth_order(space, x) : NULL;
  return origin && !lp_height_of(field->job, origin) && lp_are_concrete(origin->traits) &&
         lp_glance_at_sign(field->job, origin, field->grounds) < 0;
}

void lp_check_cut_call(const lp_chart_space *space, const lp_function *function,
                       const lp_fraction *argument) {
  if (!space->cut.is_set || lp_failed(space->field->job))
    return;
  if (lp_is_inverse_sine(function)
          ? lp_is_branch_point(space->field->job, function, zeroth_order(space, argument))
          : function->builtin == LP_LOG && may_cross_cut(space, argument))
    refuse(&space->cut);
}

const lp_fraction *lp_cut_power(const lp_chart_space *space, const lp_fraction *x,
                                lp_coef exponent) {
  const lp_cut *cut = &space->cut;
  lp_field *field = space->field;
  if (!cut->is_set || lp_failed(field->job) || lp_coef_is_zero(exponent))
    return lp_fraction_power(field, x, exponent);
  bool is_natural = lp_coef_is_integer(exponent) && lp_coef_sign(exponent) > 0;
  if ((!is_natural && !lp_is_unit(space, x)) ||
      (!lp_coef_is_integer(exponent) && may_cross_cut(space, x)))
    return refuse(cut);
  const lp_fraction *moving = lp_fraction_of_coef(field, exponent);
  if (!x || lp_fraction_varies(&cut->on, moving)) {
    lp_cut_off(space, moving); /* which refuses a pole */
    return lp_settle(field, lp_cut_off(space, lp_fraction_power(field, x, exponent)));
  }
  lp_centre zero = {.on = &cut->on};
  return lp_laurent_sum(zero, lp_laurent_of_power(zero, x, exponent, cut->last));
}
