/* Integration by parts on values. A jet is an unknown function of coordinates, or a derivative of
 * one. Jets are ranked by their order first, and a derivative keeps the ranking.
 *
 * A term c w', where c holds nothing that ranks above w, is the derivative of ∫c dw up to terms
 * that rank below w'. So taking the jets from the highest down comes to an end. */
#include "solving/primitive.h"
#include "term/order.h"

bool lp_is_jet(const lp_job *job, const lp_head *head) {
  bool is_jet = head && lp_head_calls(head, LP_USER_FUNCTION);
  for (unsigned i = 0; is_jet && i < head->argument_count; i++) {
    is_jet = lp_is_value(head->arguments[i]) && lp_is_variable(job, head->arguments[i]);
    for (unsigned k = 0; k < i; k++)
      is_jet &= head->arguments[k] != head->arguments[i];
  }
  return is_jet;
}

static int compare_ranks(const lp_job *job, const lp_head *x, const lp_head *y) {
  int64_t excess = lp_function_order(x) - lp_function_order(y);
  if (excess)
    return excess < 0 ? -1 : 1;
  int order = strcmp(x->function->symbol.name, y->function->symbol.name);
  order = order ? order : (int)x->argument_count - (int)y->argument_count;
  for (unsigned i = 0; !order && i < x->argument_count; i++)
    order = lp_interned_compare(job, x->arguments[i], y->arguments[i]);
  for (unsigned i = 0; !order && i < x->argument_count; i++)
    order = x->numbers[i] - y->numbers[i];
  return order;
}

/* The one argument of an unknown function that varies, if it is the variable itself; or else -1. */
static int moving_argument(const lp_dependence *along, const lp_generator *call) {
  int found = -1;
  for (unsigned i = 0; lp_is_unknown_function(call) && i < call->argument_count; i++) {
    if (!lp_fraction_varies(along, call->arguments[i]))
      continue;
    if (found >= 0 || lp_sole_generator(along->field, call->arguments[i]) != along->variable)
      return -1;
    found = (int)i;
  }
  return found;
}

/* The c of the terms c leader in which c is free of all that ranks above `lower`. */
static const lp_fraction *cofactor_of(const lp_dependence *along, const lp_fraction *x,
                                      const lp_generator *leader, const lp_generator *lower) {
  lp_field *field = along->field;
  lp_dependence higher = lp_dependence_on(field, leader);
  for (size_t i = 0; i < field->generator_count; i++) {
    const lp_generator *other = field->generators[i];
    if (moving_argument(along, other) >= 0 &&
        compare_ranks(field->job, other->head, lower->head) > 0)
      lp_add_variable(&higher, other);
  }
  if (lp_denominator_varies(&higher, x))
    return NULL;
  const lp_fraction *cofactor = NULL;
  lp_raw_divide(field, lp_varying_numerator(&higher, x), leader, 1, &cofactor);
  lp_generators used = cofactor ? lp_generators_in(field, cofactor) : (lp_generators){0};
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *generator = field->generators[used.numbers[i]];
    if (lp_generator_varies(&higher, generator))
      cofactor = lp_raw_divide(field, cofactor, generator, 1, &(const lp_fraction *){NULL});
  }
  return lp_settle(field, cofactor);
}

/* What to take the derivative of, in order to remove the leader where that can be done. */
static const lp_fraction *boundary_term(const lp_dependence *along, const lp_fraction *x,
                                        const lp_generator *leader) {
  lp_field *field = along->field;
  const lp_head *head = leader->head;
  int argument = moving_argument(along, leader);
  if (argument < 0 || !head->numbers[argument])
    return NULL;
  int32_t orders[LP_MAX_ARGUMENTS];
  memcpy(orders, head->numbers, head->number_count * sizeof *orders);
  orders[argument]--;
  const lp_generator *lower =
      lp_sole_generator(field, lp_fraction_call(field, head->function, orders, leader->arguments,
                                                leader->argument_count));
  const lp_fraction *cofactor = lower ? cofactor_of(along, x, leader, lower) : NULL;
  if (!cofactor)
    return NULL;
  lp_dependence on_lower = lp_dependence_on(field, lower);
  return lp_primitive_sum(lp_primitive_of(&on_lower, cofactor));
}

/* The highest derivative of an unknown function in the numerator that ranks below `bound`. */
static const lp_generator *next_leader(lp_field *field, const lp_fraction *x,
                                       const lp_generator *bound) {
  lp_generators used = x ? lp_generators_in(field, x) : (lp_generators){0};
  const lp_generator *best = NULL;
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *call = field->generators[used.numbers[i]];
    if (lp_is_unknown_function(call) && lp_function_order(call->head) &&
        (!bound || compare_ranks(field->job, call->head, bound->head) < 0) &&
        (!best || compare_ranks(field->job, call->head, best->head) > 0))
      best = call;
  }
  return best;
}

static const lp_fraction *lower_along(lp_field *field, const lp_fraction *x,
                                      const lp_generator *leader, const lp_generator *variable,
                                      const lp_fraction **boundary) {
  if (!variable || !x)
    return x;
  lp_dependence along = lp_dependence_on(field, variable);
  const lp_fraction *term = boundary_term(&along, x, leader);
  if (boundary)
    *boundary = lp_fraction_add(field, *boundary, term);
  return lp_fraction_sub(field, x, lp_slope_on(&along, term));
}

const lp_fraction *lp_lower_derivatives(lp_field *field, const lp_fraction *x,
                                        const lp_generator *variable,
                                        const lp_fraction **boundary) {
  for (const lp_generator *leader = NULL;
       lp_tick(field->job) && (leader = next_leader(field, x, leader));) {
    if (variable)
      x = lower_along(field, x, leader, variable, boundary);
    for (unsigned i = 0;
         !variable && lp_is_jet(field->job, leader->head) && i < leader->argument_count; i++)
      x = lower_along(field, x, leader, lp_sole_generator(field, leader->arguments[i]), boundary);
  }
  return lp_failed(field->job) ? NULL : x;
}
