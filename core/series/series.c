/* Chooses how to expand. A value, and any series away from zero, is worked out in a field. */
#include "series/series.h"

#include "rules/signs.h"

typedef struct request {
  lp_place place;
  int64_t last;
} request;

static const lp_fraction *series_of_scalar(const lp_dependence *on, const lp_fraction *x,
                                           void *data) {
  const request *wanted = data;
  lp_centre centre = lp_centre_of(on, wanted->place);
  return lp_laurent_sum(centre, lp_laurent_of(centre, x, wanted->last));
}

const lp_expr *lp_series_of_scalars(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                    int64_t last) {
  return lp_map_scalars(job, x, variable, series_of_scalar, &(request){.last = last});
}

static lp_series series_in(const lp_dependence *on, const lp_expr *x, request wanted) {
  lp_field *field = on->field;
  lp_centre centre = lp_centre_of(on, wanted.place);
  lp_laurent terms = lp_laurent_of(centre, lp_fraction_of(field, x), wanted.last);
  lp_series series = {.sum = lp_fraction_expr(field, lp_laurent_sum(centre, terms))};
  lp_grouping *orders = &series.orders;
  orders->groups = lp_scratch(field->job, (size_t)terms.count + 1, sizeof *orders->groups);
  for (int64_t k = 0; k < terms.count && !lp_failed(field->job); k++)
    if (terms.terms[k])
      orders->groups[orders->count++] =
          (struct lp_term_group){lp_fraction_expr(field, terms.terms[k]),
                                 lp_fraction_expr(field, lp_local_power(centre, terms.lowest + k))};
  return series;
}

static lp_series series_of_value(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                 request wanted) {
  lp_field *field = lp_field_for(job, x->traits);
  lp_series series = {0};
  if (!field)
    return series;
  lp_mark mark = lp_job_mark(job);
  do {
    lp_dependence on = lp_dependence_on(field, lp_generator_of_variable(field, variable));
    if (!lp_failed(job))
      series = series_in(&on, x, wanted);
  } while (lp_field_start_over(field, mark));
  return lp_failed(job) ? (lp_series){0} : series;
}

lp_series lp_series_at(lp_job *job, const lp_expr *x, const lp_variable *variable, lp_place place,
                       int64_t last) {
  if (variable->cofunction)
    lp_fail(job, LP_INVALID, "a series in %s of a coordinate is not supported: expand in the angle",
            variable->name);
  if (lp_failed(job))
    return (lp_series){0};
  request wanted = {place, last};
  const lp_head *head = variable->head;
  bool is_free = !head || !head->function || lp_head_calls(head, LP_USER_FUNCTION);
  if (lp_is_value(x) && is_free)
    return series_of_value(job, x, variable, wanted);
  if (place.infinity || (place.point && place.point->count))
    return (lp_series){.sum = lp_map_scalars(job, x, variable, series_of_scalar, &wanted)};
  if (lp_check_explicit(job, x, variable, false) && is_free && job->relied) {
    lp_rule rule = lp_make_rule(job, variable->expr, lp_zero(job));
    lp_check_signs(job, (lp_rules){&rule, 1});
  }
  return (lp_series){.sum =
                         lp_expand_series(job, lp_in_terms_of(job, x, variable), variable, last)};
}
