#include "series/scalars.h"

#include "calculus/calculus.h"
#include "rules/signs.h"
#include "term/order.h"

lp_field *lp_field_for(lp_job *job, lp_traits traits) {
  return lp_temporary_field(job, traits & LP_HAS(LP_COORDINATE));
}

/* The sign that `x` ends with at infinity, or 0 if that is not known. */
static int far_sign(lp_centre centre, const lp_fraction *x) {
  lp_field *field = centre.on->field;
  lp_laurent series = lp_leading_term(centre, x);
  if (field->job->status == LP_INVALID && !field->is_outgrown) /* it has no series */
    field->job->status = LP_OK;
  const lp_expr *lead = series.count && !lp_fraction_varies(centre.on, series.terms[0])
                            ? lp_fraction_expr(field, series.terms[0])
                            : NULL;
  return lead ? lp_glance_at_sign(field->job, lead, field->grounds) : 0;
}

/* Checks the signs of formulas in the variable that the job rests on, and returns their bits. */
static uint64_t check_far_signs(lp_centre centre) {
  lp_field *field = centre.on->field;
  lp_job *job = field->job;
  uint64_t checked = 0;
  for (size_t i = 0; i < job->session->sign_count && lp_tick(job); i++) {
    lp_sign_fact fact = job->session->signs[i];
    if (!fact.subject || !fact.sign || !(job->relied & lp_bit_of_fact(i)))
      continue;
    const lp_head *head = lp_sole_head(job, fact.subject);
    bool is_sine = head && lp_head_is_sine_or_cosine(head);
    const lp_fraction *x = is_sine || fact.is_compound ? lp_fraction_of(field, fact.subject) : NULL;
    if (!lp_fraction_varies(centre.on, x) || lp_failed(job))
      continue;
    checked |= i < LP_SIGNS_WITH_OWN_BITS ? lp_bit_of_fact(i) : 0;
    int sign = far_sign(centre, x);
    if (sign == -fact.sign || (is_sine && !sign))
      lp_fail(job, LP_INVALID,
              "the expression rests on the sign of %s, which does not last as %s goes to infinity: "
              "use DeclareSign, and then work it out again",
              lp_describe_fact(job, fact), lp_variable_name(centre.on));
  }
  return checked;
}

lp_centre lp_centre_of(const lp_dependence *on, lp_place place) {
  lp_job *job = on->field->job;
  lp_centre centre = {.on = on, .infinity = place.infinity};
  if (place.point && lp_check_scalar(job, place.point, "a point"))
    centre.point = lp_fraction_of(on->field, place.point);
  if (lp_fraction_varies(on, centre.point))
    lp_fail(job, LP_INVALID, "the point must not depend on %s", lp_variable_name(on));
  if (lp_failed(job) || (!centre.point && !centre.infinity && !job->relied))
    return centre;
  uint64_t far = centre.infinity ? check_far_signs(centre) : 0;
  lp_rule rule =
      lp_make_rule(job, lp_fraction_expr(on->field, on->variable->value),
                   centre.point ? place.point : lp_constant(job, lp_small(place.infinity)));
  job->relied &= ~far;
  lp_check_signs(job, (lp_rules){&rule, 1});
  job->relied |= far;
  return centre;
}

const lp_head *lp_find_head(lp_job *job, const lp_expr *x, lp_head_test *test, const void *data) {
  lp_mark mark = lp_job_mark(job);
  const lp_head **heads = lp_scratch(job, LP_MAX_FACTORS, sizeof(lp_head *));
  const lp_record *const *terms = heads && x->count ? lp_sorted_terms(job, x) : NULL;
  const lp_head *found = NULL;
  for (size_t t = 0; terms && t < x->count && !found && lp_tick(job); t++)
    for (unsigned f = lp_record_heads(job, terms[t], heads); f-- > 0 && !found;) {
      const lp_head *base = heads[f]->base;
      found = test(base, data) ? base : NULL;
      for (const lp_head *part = base; part; part = part->operand)
        for (unsigned i = 0; i < part->argument_count && !found; i++)
          found = lp_find_head(job, part->arguments[i], test, data);
    }
  lp_job_rewind(job, mark);
  return found;
}

typedef struct search {
  lp_job *job;
  const lp_variable *variable;
} search;

static bool is_tensor(const lp_head *head, const void *data) {
  (void)data;
  return head->tensor && !lp_head_is(head, LP_COORDINATE);
}

static bool is_field_on(const lp_head *head, const void *coordinate) {
  return is_tensor(head, NULL) && (head->manifolds & ((const lp_head *)coordinate)->manifolds);
}

static bool is_parameter(const lp_session *session, const lp_tensor *coordinate) {
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol->kind == LP_TENSOR && lp_depends_on((const lp_tensor *)symbol, coordinate))
      return true;
  }
  return false;
}

/* Whole products are differentiated, since the metric in a contraction may be what changes. */
static bool has_changing_tensors(const search *self, const lp_expr *x) {
  lp_job *job = self->job;
  lp_mark mark = lp_job_mark(job);
  lp_grouping products = lp_split_scalars(job, x, is_tensor, NULL);
  bool changes = false;
  for (size_t i = 0; i < products.count && !changes; i++) {
    const lp_expr *rate = lp_rate(job, products.groups[i].common, self->variable->head->tensor);
    changes = rate && rate->count;
  }
  lp_job_rewind(job, mark);
  return changes;
}

static bool has_changing_argument(const lp_head *head, const void *data) {
  for (unsigned i = 0; i < head->argument_count; i++)
    if (has_changing_tensors(data, head->arguments[i]))
      return true;
  return false;
}

bool lp_check_explicit(lp_job *job, const lp_expr *x, const lp_variable *variable,
                       bool on_manifold) {
  const lp_head *coordinate = variable->head;
  if (lp_failed(job) || lp_are_concrete(x->traits) || !coordinate ||
      !lp_head_is(coordinate, LP_COORDINATE))
    return !lp_failed(job);
  const lp_head *field = on_manifold ? lp_find_head(job, x, is_field_on, coordinate) : NULL;
  search self = {job, variable};
  if (field ||
      (is_parameter(job->session, coordinate->tensor) &&
       (has_changing_tensors(&self, x) || lp_find_head(job, x, has_changing_argument, &self))))
    lp_fail(job, LP_INVALID, "%s depends on %s in a way that is not known: take Components first",
            field ? field->tensor->symbol.name : "a tensor in the expression", variable->name);
  return !lp_failed(job);
}

static bool hides_in_tensor(const lp_head *head, const void *data) {
  const search *self = data;
  return head->tensor && lp_head_hides(self->job, head, self->variable);
}

const lp_generator *lp_generator_of_variable(lp_field *field, const lp_variable *variable) {
  const lp_generator *generator = lp_free_generator_of(field, variable->expr);
  if (!generator)
    lp_fail(field->job, LP_INVALID,
            "the variable must be a constant, a coordinate, a scalar field or an unknown function, "
            "not %s",
            variable->name);
  return generator;
}

static const lp_expr *map_groups(lp_field *field, lp_grouping grouping, const lp_variable *variable,
                                 lp_scalar_map *map, void *data) {
  lp_job *job = field->job;
  lp_dependence on = lp_dependence_on(field, lp_generator_of_variable(field, variable));
  const lp_expr **images = lp_scratch(job, grouping.count + 1, sizeof(lp_expr *));
  for (size_t i = 0; i < grouping.count && !lp_failed(job); i++) {
    lp_mark mark = lp_job_mark(job);
    const lp_fraction *scalar = lp_fraction_of(field, grouping.groups[i].coefficient);
    const lp_expr *image = lp_fraction_expr(field, map(&on, scalar, data));
    images[i] = lp_keep(job, mark, lp_times_common(job, image, grouping.groups[i].common));
  }
  return grouping.count == 1 && images ? images[0] : lp_sum(job, images, NULL, grouping.count);
}

const lp_expr *lp_map_scalars(lp_job *job, const lp_expr *x, const lp_variable *variable,
                              lp_scalar_map *map, void *data) {
  if (!lp_check_explicit(job, x, variable, true))
    return NULL;
  lp_mark start = lp_job_mark(job);
  if ((x->traits & LP_HAS_LIE) && lp_find_head(job, x, hides_in_tensor, &(search){job, variable}))
    return lp_fail(job, LP_INVALID,
                   "the vector of a Lie derivative depends on %s: use LieDToCovD first",
                   variable->name);
  /* A zero may rest on signs too, so the map still has to see it. */
  lp_grouping grouping =
      x->count || x->free_count ? lp_split_scalars(job, x, NULL, NULL) : lp_one_group(job, x);
  lp_field *field = lp_field_for(job, x->traits | variable->expr->traits);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *result = NULL;
  do
    result = map_groups(field, grouping, variable, map, data);
  while (lp_field_start_over(field, mark));
  return lp_keep(job, start, result);
}
