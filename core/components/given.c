/* Records the components that the user gives. */
#include "components/chart.h"
#include "scalar/complex.h"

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

void lp_drop_removed_given(const lp_chart *chart) {
  lp_chart_contents *contents = chart->contents;
  if (!contents)
    return;
  lp_drop_space(contents);
  size_t kept = 0;
  for (size_t i = 0; i < contents->given_count; i++)
    if (chart->symbol.is_removed || contents->given[i]->head->tensor->symbol.is_removed)
      lp_free_given(contents->given[i]);
    else
      contents->given[kept++] = contents->given[i];
  contents->given_count = kept;
}

const lp_tensor *lp_metric_in_slot(const lp_job *job, const lp_given *given, unsigned slot) {
  lp_index natural = given->head->tensor->slots[slot];
  bool is_moved = natural.up != (given->positions[slot] == 'u');
  return is_moved ? lp_first_metric(lp_bundle_of(job, natural)) : NULL;
}

/* Abstract derivatives of the tensor vanish where its definition says so, and must in the chart. */
static void check_dependence(lp_job *job, const lp_chart *chart, const lp_given *given,
                             const lp_tensor *variable) {
  const lp_tensor *tensor = given->head->tensor;
  uint64_t own = (uint64_t)1 << chart->manifold->tangent.number;
  bool is_constant = !(tensor->manifolds & own) && (tensor->rank || tensor->parameters.count);
  lp_check_coordinate(job, chart, variable);
  for (unsigned i = 0; i < tensor->rank; i++)
    if (lp_depends_on(lp_metric_in_slot(job, given, i), variable))
      return; /* until the metric's components are there to move the index */
  if (!lp_depends_on(tensor, variable) &&
      (!variable->manifolds || (is_constant && variable->manifolds == own)))
    lp_fail(job, LP_INVALID,
            "the components of %s hold %s, but by its definition it does not depend on %s",
            tensor->symbol.name, variable->symbol.name,
            variable->manifolds ? chart->manifold->symbol.name : variable->symbol.name);
}

static void check_coordinates_of(lp_job *job, const lp_chart *chart, const lp_given *given,
                                 const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  lp_term *term = x->traits & LP_HAS(LP_COORDINATE) ? lp_scratch(job, 1, sizeof *term) : NULL;
  for (lp_cursor at = lp_terms_of(x); term && lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, term, at.record, 0);
    for (unsigned f = 0; f < term->size.factors; f++) {
      const lp_head *base = term->heads[f]->base;
      if (lp_head_is(base, LP_COORDINATE))
        check_dependence(job, chart, given, base->tensor);
      for (unsigned i = 0; i < base->argument_count; i++)
        check_coordinates_of(job, chart, given, base->arguments[i]);
    }
  }
  lp_job_rewind(job, mark);
}

static void check_values(const lp_ring *ring, void *data) {
  const lp_given *given = data;
  const lp_word *x = lp_load_given(ring, given);
  if (!x || !lp_is_any_metric(given->head->tensor))
    return;
  lp_space_of(ring)->new_metric = given->head->tensor;
  lp_chart_invert(ring, NULL, lp_array_new(ring, 1), x,
                  ring->space->dimensions[given->head->slots[0].bundle]);
  lp_space_of(ring)->new_metric = NULL;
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

static void set_components(lp_job *job, const lp_chart *chart, lp_factor tensor,
                           const lp_expr *const *values) {
  const lp_head *head = tensor.head;
  if (!lp_is_free_tensor(head->tensor) || lp_head_is(head, LP_COORDINATE))
    lp_fail(job, LP_INVALID, "the components of %s cannot be set, since they follow from others",
            head->tensor->symbol.name);
  size_t count = lp_lies_in_chart(job, chart, head)
                     ? lp_count_components(job, chart, tensor.indices, head->rank)
                     : 0;
  lp_given *given = count ? lp_allocate(job, 1, sizeof *given + count * sizeof(lp_expr *)) : NULL;
  if (!given)
    return;
  given->head = head;
  uint64_t relied = job->relied;
  for (unsigned i = 0; i < head->rank; i++)
    given->positions[i] = tensor.indices[i].up ? 'u' : 'd';
  for (; given->count < count; given->count++) {
    given->values[given->count] = lp_expr_retain(values[given->count]);
    check_coordinates_of(job, chart, given, values[given->count]);
  }
  lp_mark mark = lp_job_mark(job);
  lp_work_in_chart(job, chart, (lp_cutoff){0}, check_values, given);
  given->relied = relied; /* the chart takes these on only once it uses the values */
  lp_job_rewind(job, mark);
  if (lp_failed(job))
    lp_free_given(given);
  else
    keep(job, chart->contents, given);
}

void lp_set_components(lp_job *job, const lp_chart *chart, lp_factor tensor,
                       const lp_expr *const *values) {
  const lp_tensor *twin = (const lp_tensor *)tensor.head->tensor->symbol.conjugate;
  size_t count = twin ? lp_count_components(job, chart, tensor.indices, tensor.head->rank) : 0;
  const lp_expr **conjugates = count ? lp_scratch(job, count, sizeof(lp_expr *)) : NULL;
  uint64_t relied = job->relied;
  for (size_t i = 0; conjugates && i < count; i++)
    conjugates[i] = lp_normal_value(job, lp_conjugate(job, values[i]));
  const lp_head *head = conjugates ? lp_head_tensor(job, twin, tensor.head->numbers) : NULL;
  uint64_t for_conjugates = job->relied; /* only they take the symbols in them to be real */
  job->relied = relied;
  if (!lp_failed(job))
    set_components(job, chart, tensor, values);
  job->relied |= for_conjugates;
  if (head && !lp_failed(job))
    set_components(job, chart, (lp_factor){head, tensor.indices}, conjugates);
}
