/* Evaluates an expression in a chart, and lays its components out as they were asked for. */
#include "components/chart.h"

enum { MOST_COMPONENTS = 1 << 24 };

size_t lp_range_in_chart(lp_job *job, const lp_chart *chart, lp_index index) {
  const lp_bundle *bundle = lp_bundle_of(job, index);
  if (bundle->base != chart->manifold)
    lp_fail(job, LP_INVALID, "%s is an index of %s, but %s is a chart of %s",
            lp_describe_index(job, index), bundle->symbol->name, chart->symbol.name,
            chart->manifold->symbol.name);
  else if (!lp_dimension_is_at_most(bundle, MOST_COMPONENTS))
    lp_fail(job, LP_INVALID, "components need %s to have a numeric dimension of at most %d",
            bundle->symbol->name, MOST_COMPONENTS);
  return lp_failed(job) ? 0 : (size_t)lp_coef_small_value(bundle->dimension);
}

size_t lp_count_components(lp_job *job, const lp_chart *chart, const lp_index *indices,
                           size_t rank) {
  size_t count = 1;
  for (size_t i = 0; i < rank && count <= MOST_COMPONENTS; i++)
    count *= lp_range_in_chart(job, chart, indices[i]);
  return lp_within_limit(job, rank, LP_MAX_RANK, "indices in a table of components") &&
                 lp_within_limit(job, count, MOST_COMPONENTS, "components in a table")
             ? count
             : 0;
}

lp_factor lp_sole_tensor(lp_job *job, const lp_expr *x) {
  lp_term term;
  lp_index *indices = lp_scratch(job, x->free_count, sizeof *indices);
  if (!indices || x->count != 1)
    return (lp_factor){0};
  lp_first_term(job, &term, x);
  const lp_head *head = term.size.factors ? term.heads[0] : NULL;
  for (unsigned f = 1; f < term.size.factors; f++)
    head = term.heads[f]->rank > head->rank ? term.heads[f] : head;
  if (!head || !head->tensor || head->tensor->rank != term.size.slots ||
      term.size.slots != x->free_count)
    return (lp_factor){0};
  for (unsigned i = 0; i < head->rank; i++)
    indices[i] = x->free[lp_label(term.slots[i])];
  return (lp_factor){head, indices};
}

typedef struct request {
  const lp_expr *x;
  size_t rank, count;
  size_t ranges[LP_MAX_RANK];
  size_t strides[LP_MAX_RANK]; /* of each listed index, in the evaluator's array */
  const lp_expr **values;
} request;

static void match_indices(lp_job *job, const lp_chart *chart, request *self,
                          const lp_index *order) {
  const lp_expr *x = self->x;
  size_t matched = 0;
  for (size_t i = 0; i < self->rank; i++)
    self->ranges[i] = lp_range_in_chart(job, chart, order[i]);
  for (size_t place = x->free_count, stride = 1; place-- > 0;) {
    size_t i = 0;
    while (i < self->rank && (order[i].id != x->free[place].id || order[i].up != x->free[place].up))
      i++;
    if (i < self->rank) {
      self->strides[i] = stride;
      stride *= self->ranges[i];
      matched++;
    }
  }
  if (x->count && (matched != self->rank || matched != x->free_count))
    lp_fail(job, LP_INVALID, "the list %s does not hold the free indices %s",
            lp_describe_indices(job, order, self->rank),
            lp_describe_indices(job, x->free, x->free_count));
}

static size_t place_of(const request *self, size_t component) {
  size_t place = 0;
  for (size_t i = self->rank; i-- > 0; component /= self->ranges[i])
    place += component % self->ranges[i] * self->strides[i];
  return place;
}

static void evaluate(const lp_ring *ring, void *data) {
  request *self = data;
  const lp_chart_space *space = lp_space_of(ring);
  lp_job *job = ring->space->job;
  const lp_word *words = lp_evaluate(ring, self->x, NULL);
  const lp_expr *zero = lp_zero(job);
  for (size_t i = 0; i < self->count && lp_tick(job); i++) {
    lp_word word = words[place_of(self, i)];
    self->values[i] = word ? lp_fraction_expr(space->field, lp_fraction_in(word)) : zero;
  }
}

const lp_expr *const *lp_components_in(lp_job *job, const lp_chart *chart, const lp_expr *x,
                                       const lp_index *order, size_t rank) {
  return lp_series_of_components(job, chart, x, order, rank, (lp_cutoff){0});
}

const lp_expr *const *lp_series_of_components(lp_job *job, const lp_chart *chart, const lp_expr *x,
                                              const lp_index *order, size_t rank,
                                              lp_cutoff cutoff) {
  request self = {.x = x, .rank = rank, .count = lp_count_components(job, chart, order, rank)};
  if (!self.count)
    return NULL;
  match_indices(job, chart, &self, order);
  self.values = lp_scratch(job, self.count, sizeof(lp_expr *));
  lp_work_in_chart(job, chart, cutoff, evaluate, &self);
  return lp_failed(job) ? NULL : self.values;
}
