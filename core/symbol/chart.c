/* Charts and their coordinates. */
#include "symbol/define.h"

static const lp_tensor *coordinate_named(lp_job *job, const char *name,
                                         const lp_manifold *manifold) {
  lp_tensor_spec spec = {.name = name, .manifolds = (uint64_t)1 << manifold->number};
  const lp_symbol *symbol = lp_find_symbol(job->session, name);
  const lp_tensor *old = symbol && symbol->kind == LP_TENSOR ? (const lp_tensor *)symbol : NULL;
  if (old && old->role == LP_COORDINATE && old->manifolds == spec.manifolds)
    return old;
  return lp_tensor_new(job, LP_COORDINATE, "", &spec);
}

static bool check_dimension(lp_job *job, const char *name, const lp_manifold *manifold,
                            size_t count) {
  if (!lp_coef_is_small_integer(manifold->dimension))
    lp_fail(job, LP_INVALID, "the chart %s needs %s to have a numeric dimension", name,
            manifold->symbol.name);
  else if (!lp_coef_is(manifold->dimension, (int64_t)count))
    lp_fail(job, LP_INVALID, "the chart %s has %zu coordinates, but %s has the dimension %lld",
            name, count, manifold->symbol.name,
            (long long)lp_coef_small_value(manifold->dimension));
  return lp_within_limit(job, count, LP_MAX_COORDINATES, "coordinates in a chart");
}

const lp_chart *lp_define_chart(lp_job *job, const char *name, const lp_manifold *manifold,
                                const char *const *coordinates, size_t count) {
  if (!check_dimension(job, name, manifold, count))
    return NULL;
  lp_definition definition = lp_definition_begin(job);
  lp_chart *chart = lp_symbol_new(job, LP_CHART, sizeof *chart, "", name, NULL);
  if (chart) {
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
  return lp_definition_commit(job, definition) ? chart : NULL;
}
