/* Where the evaluator meets what the user has given: tensors, their perturbations and coordinates.
 */
#include "components/chart.h"

static const lp_given *given_for(const lp_ring *ring, const lp_head *head) {
  const lp_chart_contents *contents = lp_space_of(ring)->chart->contents;
  for (size_t i = 0; i < contents->given_count; i++)
    if (contents->given[i]->head == head)
      return contents->given[i];
  return NULL;
}

static void copy(lp_word *out, const lp_word *x, size_t count) {
  for (size_t i = 0; x && i < count; i++)
    lp_set_word(out + i, lp_fraction_in(x[i]));
}

/* The parameters that the metric in a slot has and the tensor lacks. */
static lp_parameters foreign_parameters(const lp_job *job, const lp_given *given, unsigned slot) {
  const lp_tensor *metric = lp_metric_in_slot(job, given, slot);
  lp_parameters foreign = {0};
  for (unsigned k = 0; metric && k < metric->parameters.count; k++)
    if (!lp_depends_on(given->head->tensor, metric->parameters.items[k]))
      foreign.items[foreign.count++] = metric->parameters.items[k];
  return foreign;
}

/* `x` holds the components in their natural positions. */
static void check_parameters(const lp_ring *ring, const lp_given *given, const lp_word *x) {
  lp_field *field = lp_space_of(ring)->field;
  lp_job *job = field->job;
  for (unsigned slot = 0; slot < given->head->rank; slot++) {
    lp_parameters foreign = foreign_parameters(job, given, slot);
    for (unsigned k = 0; k < foreign.count; k++) {
      const lp_fraction *variable =
          lp_fraction_of_head(field, lp_head_tensor(job, foreign.items[k], NULL));
      for (size_t i = 0; i < given->count && !lp_failed(job); i++)
        if (x[i] && lp_settle(field, lp_fraction_slope(field, lp_fraction_in(x[i]), variable)))
          lp_fail(job, LP_INVALID,
                  "by its definition %s does not depend on %s, but with its indices where the "
                  "definition has them, its components do",
                  given->head->tensor->symbol.name, foreign.items[k]->symbol.name);
    }
  }
}

/* Indices move with the background metric, those of a perturbation too. */
static const lp_word *moved(const lp_ring *ring, const lp_given *given, const char *positions) {
  const lp_head *head = given->head;

  const lp_word *x = lp_load_given(ring, given);
  for (unsigned i = 0; i < head->rank; i++) {
    if (positions[i] == given->positions[i])
      continue;
    lp_word *next = lp_array_new(ring, (double)given->count);
    lp_move_slot(ring, next, head, i, positions[i], x);
    x = next;
  }
  lp_check_symmetry(ring, head, positions, x);
  lp_check_traces(ring, head, positions, x);
  if (!lp_failed(ring->space->job))
    check_parameters(ring, given, x);
  return lp_failed(ring->space->job) ? NULL : x;
}

static void add_given(const lp_ring *ring, lp_word *out, const lp_head *head) {
  lp_job *job = ring->space->job;
  const lp_chart *chart = lp_space_of(ring)->chart;
  const lp_given *given = given_for(ring, head);
  char positions[LP_MAX_RANK + 1];
  lp_given_positions(head->tensor, positions);
  if (!given) {
    lp_fail(job, LP_INVALID, "%s has no components in the chart %s: use SetComponents%s",
            lp_describe_tensor(job, head), chart->symbol.name,
            head->tensor->role == LP_PERTURBATION ? ", or TruncatePerturbation" : "");
  } else if (lp_head_is(head, LP_METRIC) && given->positions[0] == 'u') {
    const lp_word *inverse = lp_load_given(ring, given);
    lp_chart_invert(ring, out, lp_array_new(ring, 1), inverse,
                    ring->space->dimensions[head->slots[0].bundle]);
  } else {
    copy(out, moved(ring, given, positions), given->count);
  }
}

/* The head of a perturbation of `head`, or NULL if that is truncated away. */
static const lp_head *perturbed_head(lp_job *job, const lp_head *head, lp_order order) {
  const lp_tensor *tensor = head->tensor;
  bool is_background = tensor->role != LP_PERTURBATION;
  if (!lp_order_total(order))
    return head;
  if (lp_is_of_constant_metric(tensor))
    return NULL;
  if (is_background && !(tensor = tensor->perturbation))
    return lp_fail(job, LP_INVALID, "the perturbation of %s has no components: name it with %s",
                   head->tensor->symbol.name,
                   lp_is_any_metric(head->tensor) ? "DefMetricPerturbation"
                                                  : "DefTensorPerturbation");
  int32_t labels[LP_MAX_LABELS + 1] = {0};
  for (unsigned i = 0; i < head->number_count; i++)
    labels[i + is_background] = head->numbers[i];
  order = lp_order_add(order, lp_label_order(labels[0]));
  if (lp_is_truncated(tensor, order) || !lp_check_order(job, order))
    return NULL;
  labels[0] = lp_order_label(order);
  return lp_head_tensor(job, tensor, labels);
}

void lp_chart_field(const lp_ring *ring, lp_word *out, const lp_head *head) {
  lp_chart_space *space = lp_space_of(ring);
  lp_job *job = ring->space->job;
  if (lp_head_is(head, LP_COORDINATE)) {
    lp_check_coordinate(job, space->chart, head->tensor);
    out[0] = lp_word_of(lp_fraction_of_head(space->field, head));
    return;
  }
  if (ring->width == 1) {
    add_given(ring, out, head);
    return;
  }
  char positions[LP_MAX_RANK + 1];
  lp_given_positions(head->tensor, positions);
  size_t count = (size_t)lp_component_count(ring->space, head, 0, head->rank);
  for (size_t place = 0; place < ring->width; place++) {
    lp_order order = lp_order_at(place, ring->order);
    const lp_head *term = perturbed_head(job, head, order);
    const lp_word *x =
        term ? lp_components(lp_chart_ring_of(space, (lp_order){0}), term, positions) : NULL;
    lp_coef scale = lp_coef_div(job, lp_small(1), lp_order_factorial(job, order));
    for (size_t i = 0; x && i < count; i++)
      out[i * ring->width + place] =
          lp_word_of(lp_fraction_scale(space->field, lp_fraction_in(x[i]), scale));
  }
}

/* Only the metric can check a trace, a symmetry between upper and lower slots, or its own
 * parameters. */
static bool needs_metric(const lp_job *job, const lp_given *given) {
  for (unsigned i = 0; i < given->head->rank; i++)
    if (foreign_parameters(job, given, i).count)
      return true;
  const lp_group *group = given->head->tensor->group;
  for (size_t g = 0; g < group->generator_count; g++)
    for (unsigned i = 0; i < given->head->rank; i++)
      if (given->positions[i] != given->positions[group->generators[g].image[i]])
        return true;
  return given->head->tensor->is_traceless;
}

static bool needs_volume(const lp_head *head) {
  return lp_head_is(head, LP_EPSILON) ||
         (lp_head_is(head->base, LP_DETERMINANT) && !lp_coef_is_integer(head->exponent));
}

/* Only a number times a square shows its sign beyond doubt. */
static void check_signature(lp_chart_space *space, const lp_connection *connection) {
  lp_job *job = space->space.job;
  const lp_word *determinant =
      lp_components_of(lp_chart_ring_of(space, (lp_order){0}), connection, LP_DETERMINANT, "");
  lp_parts parts =
      determinant ? lp_all_parts(space->field, lp_fraction_in(*determinant)) : (lp_parts){0};
  for (size_t i = 0; i < parts.count; i++) {
    const lp_generator *generator = parts.parts[i].generator;
    if (parts.parts[i].exponent % 2 && !(generator && generator->base))
      return;
  }
  if (parts.rest && fmpq_sgn(parts.rest->numerator->content) != connection->determinant_sign)
    lp_fail(job, LP_INVALID, "the determinant of %s is %s in the chart %s, but DefMetric said %d",
            connection->tensors[LP_METRIC]->symbol.name,
            connection->determinant_sign < 0 ? "positive" : "negative", space->chart->symbol.name,
            connection->determinant_sign);
}

static void complete_orbits(const lp_ring *ring, lp_word *out, lp_orbits orbits) {
  lp_field *field = lp_space_of(ring)->field;
  for (size_t i = 0; i < orbits.count && lp_tick(field->job); i++)
    for (size_t k = 0; orbits.first[i] != i && k < ring->width; k++) {
      const lp_fraction *first = lp_fraction_in(out[orbits.first[i] * ring->width + k]);
      lp_set_word(out + i * ring->width + k,
                  lp_fraction_scale(field, first, lp_small(orbits.signs[i])));
    }
}

void lp_chart_head(const lp_ring *ring, lp_word *out, const lp_head *head, const char *positions) {
  lp_chart_space *space = lp_space_of(ring);
  lp_job *job = ring->space->job;
  if (!lp_lies_in_chart(job, space->chart, head))
    return;
  if (needs_volume(head))
    check_signature(space, head->base->tensor->connection);
  const lp_given *given = ring->width == 1 ? given_for(ring, head) : NULL;
  if (given && !memcmp(given->positions, positions, head->rank) && !needs_metric(job, given)) {
    copy(out, lp_load_given(ring, given), given->count);
    return;
  }
  lp_target outer = space->target;
  lp_orbits orbits = lp_find_orbits(ring->space, head, positions);
  space->target = (lp_target){out, orbits};
  if (!lp_failed(job))
    lp_add_head(ring, out, head, positions);
  space->target = outer;
  complete_orbits(ring, out, orbits);
}
