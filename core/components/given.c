/* Records the components that the user gives. */
#include "components/chart.h"

void lp_free_given(lp_given *given) {
  for (size_t i = 0; i < given->count; i++)
    lp_expr_release(given->values[i]);
  lp_free(given);
}

const lp_given *lp_given_components(const lp_chart *chart, size_t number) {
  return number < lp_count_given(chart) ? chart->contents->given[number] : NULL;
}

size_t lp_count_given(const lp_chart *chart) {
  return chart->contents ? chart->contents->given_count : 0;
}

void lp_take_back_given(const lp_chart *chart, size_t count) {
  lp_chart_contents *contents = chart->contents;
  if (!contents)
    return;
  lp_drop_space(contents);
  while (contents->given_count > count)
    lp_free_given(contents->given[--contents->given_count]);
}

static void check_coordinates_of(lp_job *job, const lp_chart *chart, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  lp_term *term = x->traits & LP_HAS(LP_COORDINATE) ? lp_scratch(job, 1, sizeof *term) : NULL;
  for (lp_cursor at = lp_terms_of(x); term && lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, term, at.record, 0);
    for (unsigned f = 0; f < term->size.factors; f++) {
      const lp_head *base = term->heads[f]->base;
      if (lp_head_is(base, LP_COORDINATE))
        lp_check_coordinate(job, chart, base->tensor);
      for (unsigned i = 0; i < base->argument_count; i++)
        check_coordinates_of(job, chart, base->arguments[i]);
    }
  }
  lp_job_rewind(job, mark);
}

static void check_values(const lp_ring *ring, void *data) {
  const lp_given *given = data;
  const lp_word *x = lp_load_given(ring, given);
  if (x && lp_head_is(given->head, LP_METRIC))
    lp_chart_invert(ring, NULL, lp_array_new(ring, 1), x, lp_space_of(ring)->chart->dimension);
}

static void keep(lp_job *job, lp_chart_contents *contents, lp_given *given) {
  for (size_t i = 0; i < contents->given_count; i++)
    if (contents->given[i]->head == given->head) {
      lp_free_given(contents->given[i]);
      contents->given[i] = given;
      lp_drop_space(contents);
      return;
    }
  lp_given **all = lp_grow(job, contents->given, &contents->given_capacity,
                           contents->given_count + 1, sizeof(lp_given *));
  if (!all) {
    lp_free_given(given);
    return;
  }
  contents->given = all;
  all[contents->given_count++] = given;
}

void lp_set_components(lp_job *job, const lp_chart *chart, lp_factor tensor,
                       const lp_expr *const *values) {
  const lp_head *head = tensor.head;
  if (!lp_is_free_tensor(head->tensor) || lp_head_is(head, LP_COORDINATE))
    lp_fail(job, LP_INVALID, "the components of %s cannot be set, since they follow from others",
            head->tensor->symbol.name);
  size_t count =
      lp_lies_in_chart(job, chart, head) ? lp_count_components(job, chart, head->rank) : 0;
  lp_given *given = count ? lp_allocate(job, 1, sizeof *given + count * sizeof(lp_expr *)) : NULL;
  if (!given)
    return;
  given->head = head;
  given->relied = job->relied;
  for (unsigned i = 0; i < head->rank; i++)
    given->positions[i] = tensor.indices[i].up ? 'u' : 'd';
  for (; given->count < count; given->count++) {
    given->values[given->count] = lp_expr_retain(values[given->count]);
    check_coordinates_of(job, chart, values[given->count]);
  }
  lp_mark mark = lp_job_mark(job);
  lp_work_in_chart(job, chart, (lp_cutoff){0}, check_values, given);
  lp_job_rewind(job, mark);
  if (lp_failed(job))
    lp_free_given(given);
  else
    keep(job, chart->contents, given);
}
