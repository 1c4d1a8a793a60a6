/* Defines the user's own tensors, and makes those that come with other definitions. */
#include "geometry/define.h"

static void clear_tensor(void *symbol) {
  lp_tensor *tensor = symbol;
  lp_group_free(tensor->group);
  lp_coef_release(tensor->weight);
  lp_free(tensor->slots);
}

uint64_t lp_manifolds_of_spec(const lp_job *job, const lp_tensor_spec *spec) {
  uint64_t manifolds = spec->manifolds;
  for (unsigned i = 0; i < spec->rank; i++)
    if (lp_is_tangent(lp_bundle_of(job, spec->slots[i])))
      manifolds |= (uint64_t)1 << spec->slots[i].bundle;
  return manifolds;
}

void lp_add_parameter(lp_job *job, lp_parameters *list, const lp_tensor *parameter) {
  for (unsigned i = 0; i < list->count; i++)
    if (list->items[i] == parameter)
      return;
  if (lp_within_limit(job, list->count + 1, LP_MAX_PARAMETERS,
                      "parameters that a tensor depends on"))
    list->items[list->count++] = parameter;
}

/* The derivative by a coordinate of its own manifold would depend on the chart. */
static void check_parameters(lp_job *job, const lp_tensor *tensor) {
  for (unsigned i = 0; i < tensor->parameters.count; i++) {
    const lp_tensor *parameter = tensor->parameters.items[i];
    const lp_manifold *shared =
        lp_only_manifold(job->session, parameter->manifolds & tensor->manifolds);
    if (shared)
      lp_fail(job, LP_INVALID,
              "%s varies on %s, so it cannot have its coordinate %s as a parameter",
              tensor->symbol.name, shared->symbol.name, parameter->symbol.name);
  }
}

lp_tensor *lp_tensor_new(lp_job *job, lp_role role, const char *prefix,
                         const lp_tensor_spec *spec) {
  if (!lp_within_limit(job, spec->rank, LP_MAX_RANK, "slots in a tensor") ||
      !lp_within_limit(job, spec->label_count, LP_MAX_LABELS, "labels on a tensor"))
    return NULL;
  lp_tensor *tensor =
      lp_symbol_new(job, LP_TENSOR, sizeof *tensor, prefix, spec->name, spec->print_as);
  if (!tensor)
    return NULL;
  tensor->symbol.clear = clear_tensor;
  tensor->role = role;
  tensor->rank = spec->rank;
  tensor->label_count = spec->label_count;
  memcpy(tensor->label_places, spec->label_places, sizeof tensor->label_places);
  tensor->is_traceless = spec->is_traceless;
  tensor->weight = lp_coef_retain(spec->weight);
  tensor->manifolds = role == LP_DELTA ? 0 : lp_manifolds_of_spec(job, spec);
  tensor->parameters = spec->parameters;
  tensor->group = lp_group_new(job, spec->rank, spec->generators, spec->generator_count);
  tensor->slots = lp_allocate(job, spec->rank, sizeof *tensor->slots);
  if (!tensor->group || !tensor->slots)
    return NULL;
  for (unsigned i = 0; i < spec->rank; i++)
    tensor->slots[i] = spec->slots[i];
  check_parameters(job, tensor);
  return tensor;
}

static void check_symmetry(lp_job *job, const lp_tensor_spec *spec) {
  for (size_t g = 0; g < spec->generator_count; g++)
    for (unsigned i = 0; i < spec->rank; i++) {
      unsigned j = spec->generators[g].image[i];
      const lp_bundle *bundle = lp_bundle_of(job, spec->slots[i]);
      const lp_bundle *other = lp_bundle_of(job, spec->slots[j]);
      if (bundle != other)
        lp_fail(job, LP_INVALID, "slots %u and %u of %s lie on different %s", i + 1, j + 1,
                spec->name, bundle->base == other->base ? "bundles" : "manifolds");
      else if (spec->slots[i].up != spec->slots[j].up && !bundle->levi_civita)
        lp_fail(job, LP_INVALID,
                "a symmetry between the upper and lower slots %u and %u of %s needs a metric",
                i + 1, j + 1, spec->name);
    }
}

static void check_traces(lp_job *job, const lp_tensor_spec *spec) {
  bool has_trace = false;
  for (unsigned j = 0; j < spec->rank; j++)
    for (unsigned i = 0; i < j; i++) {
      if (spec->slots[i].bundle != spec->slots[j].bundle)
        continue;
      has_trace = true;
      if (spec->slots[i].up == spec->slots[j].up && !lp_bundle_of(job, spec->slots[i])->levi_civita)
        lp_fail(job, LP_INVALID, "the trace of %s over its slots %u and %u needs a metric",
                spec->name, i + 1, j + 1);
    }
  if (!has_trace)
    lp_fail(job, LP_INVALID, "%s cannot be traceless, since it has no two slots of one bundle",
            spec->name);
}

/* Whatever ties a tensor to a metric makes it change as that metric does. */
static void check_ties_to_metric(lp_job *job, const lp_tensor *tensor) {
  if (!lp_traces_need_metric(job, tensor) && !lp_symmetry_mixes_positions(job, tensor))
    return;
  for (unsigned s = 0; s < tensor->rank; s++) {
    const lp_tensor *metric = lp_first_metric(lp_bundle_of(job, tensor->slots[s]));
    for (unsigned i = 0; metric && i < metric->parameters.count; i++)
      if (!lp_depends_on(tensor, metric->parameters.items[i]))
        lp_fail(job, LP_INVALID, "%s must depend on %s, since its %s the metric %s, which does",
                tensor->symbol.name, metric->parameters.items[i]->symbol.name,
                tensor->is_traceless ? "traces involve" : "symmetry involves", metric->symbol.name);
  }
}

const lp_tensor *lp_define_tensor(lp_job *job, const lp_tensor_spec *spec) {
  const lp_tensor *old = lp_defined_as(job, spec->name, LP_TENSOR);
  if (old)
    return lp_repeat_definition(job, old, spec->print_as, lp_tensor_difference(job, old, spec));

  lp_definition definition = lp_definition_begin(job);
  lp_tensor *tensor = lp_tensor_new(job, LP_FIELD, "", spec);
  if (spec->is_complex) {
    lp_tensor_spec twin = *spec;
    twin.name = lp_conjugate_name(job, spec->name);
    lp_pair_conjugates(tensor, lp_tensor_new(job, LP_FIELD, "", &twin));
  }
  if (tensor) {
    check_symmetry(job, spec);
    if (spec->is_traceless)
      check_traces(job, spec);
    check_ties_to_metric(job, tensor);
    if (!lp_coef_is_zero(spec->weight) && __builtin_popcountll(tensor->manifolds) != 1)
      lp_fail(job, LP_INVALID, "the density %s must lie on exactly one manifold", spec->name);
  }
  return lp_commit_with(job, definition, tensor);
}
