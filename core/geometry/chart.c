/* Defines charts with their coordinates, and parameters. */
#include "geometry/define.h"

static const lp_tensor *coordinate_named(lp_job *job, const char *name,
                                         const lp_manifold *manifold) {
  lp_tensor_spec spec = {.name = name, .manifolds = (uint64_t)1 << manifold->tangent.number};
  const lp_symbol *symbol = lp_find_symbol(job->session, name);
  const lp_tensor *old = symbol && symbol->kind == LP_TENSOR ? (const lp_tensor *)symbol : NULL;
  if (old && old->role == LP_COORDINATE && old->manifolds == spec.manifolds)
    return old;
  return lp_tensor_new(job, LP_COORDINATE, "", &spec);
}

static bool check_dimension(lp_job *job, const char *name, const lp_manifold *manifold,
                            size_t count) {
  if (!lp_coef_is_small_integer(manifold->tangent.dimension))
    lp_fail(job, LP_INVALID, "the chart %s needs %s to have a numeric dimension", name,
            manifold->symbol.name);
  else if (!lp_coef_is(manifold->tangent.dimension, (int64_t)count))
    lp_fail(job, LP_INVALID, "the chart %s has %zu coordinates, but %s has the dimension %lld",
            name, count, manifold->symbol.name,
            (long long)lp_coef_small_value(manifold->tangent.dimension));
  return lp_within_limit(job, count, LP_MAX_COORDINATES, "coordinates in a chart");
}

static void clear_chart(void *symbol) {
  lp_chart *chart = symbol;
  if (chart->contents)
    chart->free_contents(chart->contents);
  lp_free((void *)chart->coordinates);
}

const lp_chart *lp_define_chart(lp_job *job, const char *name, const lp_manifold *manifold,
                                const char *const *coordinates, size_t count) {
  const lp_chart *old = lp_defined_as(job, name, LP_CHART);
  if (old)
    return lp_repeat_definition(job, old, NULL,
                                lp_chart_difference(old, manifold, coordinates, count));
  if (!check_dimension(job, name, manifold, count))
    return NULL;
  lp_definition definition = lp_definition_begin(job);
  lp_chart *chart = lp_symbol_new(job, LP_CHART, sizeof *chart, "", name, NULL);
  if (chart) {
    chart->symbol.clear = clear_chart;
    chart->manifold = manifold;
    chart->dimension = (unsigned)count;
    chart->coordinates = lp_allocate(job, count, sizeof(lp_tensor *));
  }
  for (size_t i = 0; chart && i < count && !lp_failed(job); i++) {
    chart->coordinates[i] = coordinate_named(job, coordinates[i], manifold);
    for (size_t j = 0; j < i; j++)
      if (chart->coordinates[j] == chart->coordinates[i])
        lp_fail(job, LP_INVALID, "the chart %s has the coordinate %s twice", name, coordinates[i]);
  }
  return lp_commit_with(job, definition, chart);
}

const lp_tensor *lp_define_parameter(lp_job *job, const char *name, const char *print_as) {
  const lp_tensor *old = lp_defined_as(job, name, LP_TENSOR);
  if (old && old->role == LP_COORDINATE && !old->manifolds)
    return lp_repeat_definition(job, old, print_as, NULL);
  lp_definition definition = lp_definition_begin(job);
  lp_tensor_spec spec = {.name = name, .print_as = print_as};
  return lp_commit_with(job, definition, lp_tensor_new(job, LP_COORDINATE, "", &spec));
}
