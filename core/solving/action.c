#include "solving/action.h"

#include "output/print.h"
#include "solving/primitive.h"

bool lp_is_unknown_field(lp_job *job, const lp_expr *x) {
  const lp_head *head = lp_failed(job) ? NULL : lp_sole_head(job, x);
  return head && lp_is_jet(job, head) && !lp_function_order(head);
}

static bool has_same_arguments(const lp_head *x, const lp_head *y) {
  return x->argument_count == y->argument_count &&
         !memcmp(x->arguments, y->arguments, x->argument_count * sizeof(lp_expr *));
}

/* The sum of (-D)^α ∂L/∂u_α over the derivatives u_α among the first `count` generators. */
static const lp_fraction *euler_operator(lp_field *field, const lp_fraction *lagrangian,
                                         const lp_head *function, size_t count) {
  lp_mark mark = lp_job_mark(field->job);
  const lp_fraction *total = NULL;
  for (size_t i = 0; i < count && !lp_failed(field->job); i++) {
    const lp_generator *jet = field->generators[i];
    if (!lp_is_unknown_function(jet) || jet->head->function != function->function)
      continue;
    const lp_fraction *term = lp_fraction_slope(field, lagrangian, jet->value);
    if (term && !has_same_arguments(jet->head, function))
      return lp_fail(field->job, LP_INVALID, "cannot vary %s, since it also stands as %s",
                     function->function->symbol.name, lp_describe_fraction(field, jet->value));
    for (unsigned k = 0; term && k < jet->argument_count; k++) {
      const lp_generator *coordinate = lp_sole_generator(field, jet->arguments[k]);
      for (int32_t n = 0; coordinate && n < jet->head->numbers[k]; n++)
        term = lp_fraction_neg(field, lp_fraction_slope(field, term, coordinate->value));
    }
    total = lp_fraction_keep(field, mark, lp_fraction_add(field, total, term));
  }
  return total;
}

typedef const lp_fraction *operation(lp_field *field, const lp_fraction *lagrangian,
                                     const void *data);

static const lp_expr *in_field(lp_job *job, const lp_expr *lagrangian, operation *operate,
                               const void *data) {
  lp_mark start = lp_job_mark(job);
  lp_field *field = lp_failed(job) ? NULL : lp_field_for(job, LP_HAS(LP_COORDINATE));
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *result = NULL;
  do
    result = lp_fraction_expr(field, operate(field, lp_fraction_of(field, lagrangian), data));
  while (lp_field_start_over(field, mark));
  return lp_keep(job, start, result);
}

static const lp_fraction *vary(lp_field *field, const lp_fraction *lagrangian,
                               const void *function) {
  return euler_operator(field, lagrangian, function, field->generator_count);
}

const lp_expr *lp_vary_value(lp_job *job, const lp_expr *lagrangian, const lp_expr *field) {
  if (!lp_failed(job) && !lp_are_concrete(lagrangian->traits))
    return lp_fail(job, LP_INVALID,
                   "to vary the function %s, the Lagrangian must be a value: take its Components",
                   lp_describe_expr(job, field));
  return lp_failed(job) ? NULL : in_field(job, lagrangian, vary, lp_sole_head(job, field));
}

static bool depends_on_all(const lp_head *function, const lp_head *other) {
  unsigned shared = 0;
  for (unsigned i = 0; i < function->argument_count; i++)
    for (unsigned k = 0; k < other->argument_count; k++)
      shared += function->arguments[i] == other->arguments[k];
  return shared == other->argument_count;
}

/* The jets that a Lagrangian holds. */
typedef struct jets {
  size_t count;
  const lp_head **heads;
} jets;

static jets jets_of(lp_field *field, const lp_fraction *lagrangian) {
  size_t known = field->generator_count;
  jets found = {0, lp_scratch(field->job, known + 1, sizeof(lp_head *))};
  for (size_t i = 0; i < known && !lp_failed(field->job); i++) {
    lp_mark mark = lp_job_mark(field->job);
    const lp_generator *generator = field->generators[i];
    lp_dependence on = lp_dependence_on(field, generator);
    if (lp_is_jet(field->job, generator->head) && lp_fraction_varies(&on, lagrangian))
      found.heads[found.count++] = generator->head;
    lp_job_rewind(field->job, mark);
  }
  return found;
}

typedef enum answer { IS_TOTAL, IS_NOT_TOTAL, CANNOT_TELL } answer;

/* A Lagrangian is a divergence exactly if the equations of its fields vanish. That test needs a
 * field of all the coordinates: one of fewer is a background, which has no such equation. */
static answer test_equations(lp_field *field, const lp_fraction *lagrangian) {
  size_t known = field->generator_count;
  jets all = jets_of(field, lagrangian);
  answer found = CANNOT_TELL;
  for (size_t i = 0; i < all.count; i++) {
    bool is_tested = true;
    for (size_t k = 0; k < all.count; k++)
      is_tested &= depends_on_all(all.heads[i], all.heads[k]) &&
                   (k >= i || all.heads[k]->function != all.heads[i]->function);
    if (!is_tested)
      continue;
    if (lp_is_surely_nonzero(field, euler_operator(field, lagrangian, all.heads[i], known)))
      return IS_NOT_TOTAL;
    found = IS_TOTAL;
  }
  return found;
}

/* Drops the terms that hold no field, which are the derivatives of functions of the coordinates. */
static const lp_fraction *without_constant_part(lp_field *field, const lp_fraction *x) {
  lp_dependence on = lp_dependence_on(field, NULL);
  for (size_t i = 0; i < field->generator_count; i++)
    if (lp_is_unknown_function(field->generators[i]) &&
        (field->generators[i]->head->traits & LP_HAS(LP_COORDINATE)))
      lp_add_variable(&on, field->generators[i]);
  if (lp_denominator_varies(&on, x))
    return x;
  const lp_fraction *constant = lp_varying_numerator(&on, x);
  lp_generators used = constant ? lp_generators_in(field, constant) : (lp_generators){0};
  for (size_t i = 0; i < used.count; i++)
    if (lp_generator_varies(&on, field->generators[used.numbers[i]]))
      constant = lp_raw_divide(field, constant, field->generators[used.numbers[i]], 1,
                               &(const lp_fraction *){NULL});
  return lp_fraction_sub(field, x, constant);
}

static const lp_fraction *by_parts(lp_field *field, const lp_fraction *lagrangian,
                                   const void *must_decide) {
  const lp_fraction *rest =
      without_constant_part(field, lp_lower_derivatives(field, lagrangian, NULL, NULL));
  answer found = rest ? test_equations(field, rest) : IS_TOTAL;
  if (found == CANNOT_TELL && *(const bool *)must_decide)
    lp_fail(field->job, LP_INVALID,
            "cannot tell whether %s is a total derivative, since no unknown function in it has "
            "just all the coordinates of the others as its arguments",
            lp_describe_fraction(field, rest));
  return found == IS_TOTAL ? NULL : rest;
}

const lp_expr *lp_value_by_parts(lp_job *job, const lp_expr *lagrangian) {
  return in_field(job, lagrangian, by_parts, &(bool){false});
}

bool lp_value_is_total_derivative(lp_job *job, const lp_expr *lagrangian) {
  const lp_expr *rest = in_field(job, lagrangian, by_parts, &(bool){true});
  return rest && !rest->count;
}
