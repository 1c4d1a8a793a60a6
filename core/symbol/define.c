#include "symbol/define.h"

#include <string.h>

static const void *committed(lp_job *job, lp_definition definition, const void *symbol) {
  return lp_definition_commit(job, definition) ? symbol : NULL;
}

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as) {
  lp_definition definition = lp_definition_begin(job);
  return committed(job, definition,
                   lp_symbol_new(job, LP_CONSTANT, sizeof(lp_symbol), "", name, print_as));
}

const lp_function *lp_define_function(lp_job *job, const char *name, const char *print_as) {
  lp_definition definition = lp_definition_begin(job);
  return committed(job, definition,
                   lp_symbol_new(job, LP_FUNCTION, sizeof(lp_function), "", name, print_as));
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
  tensor->role = role;
  tensor->rank = spec->rank;
  tensor->label_count = spec->label_count;
  memcpy(tensor->label_places, spec->label_places, sizeof tensor->label_places);
  tensor->weight = lp_coef_retain(spec->weight);
  tensor->manifolds = spec->manifolds;
  tensor->group = lp_group_new(job, spec->rank, spec->generators, spec->generator_count);
  tensor->slots = lp_allocate(job, spec->rank, sizeof *tensor->slots);
  if (!tensor->group || !tensor->slots)
    return NULL;
  for (unsigned i = 0; i < spec->rank; i++) {
    tensor->slots[i] = spec->slots[i];
    tensor->manifolds |= (uint64_t)1 << spec->slots[i].manifold;
  }
  return tensor;
}

static lp_tensor *new_delta(lp_job *job, uint8_t manifold) {
  const lp_index slots[] = {{0, manifold, false}, {0, manifold, true}};
  const lp_permutation exchange = lp_transposition(0, 1, 1);
  lp_tensor_spec spec = {
      .name = "delta", .rank = 2, .slots = slots, .generators = &exchange, .generator_count = 1};
  lp_tensor *delta = lp_tensor_new(job, LP_DELTA, "", &spec);
  if (delta) {
    delta->symbol.is_builtin = true;
    delta->manifolds = 0;
  }
  return delta;
}

static lp_connection *new_partial(lp_job *job, const lp_manifold *manifold) {
  lp_connection *partial = lp_symbol_new(job, LP_CONNECTION, sizeof *partial, "", "PD", "∂");
  if (partial) {
    partial->symbol.is_builtin = true;
    partial->manifold = manifold;
    partial->is_partial = true;
    partial->postfix = lp_concatenate(job, "", ",");
  }
  return partial;
}

const lp_manifold *lp_define_manifold(lp_job *job, const char *name, lp_coef dimension,
                                      const char *const *indices, size_t index_count) {
  lp_session *session = job->session;
  if (lp_coef_is_rational(dimension) &&
      (!lp_coef_is_small_integer(dimension) || lp_coef_sign(dimension) <= 0))
    return lp_fail(job, LP_INVALID, "the dimension of %s must be a positive integer or a constant",
                   name);
  if (!index_count)
    return lp_fail(job, LP_INVALID, "%s needs at least one index name", name);
  if (!lp_within_limit(job, session->manifold_count + 1, LP_MAX_MANIFOLDS, "manifolds"))
    return NULL;

  lp_definition definition = lp_definition_begin(job);
  uint8_t number = (uint8_t)session->manifold_count;
  lp_manifold *manifold = lp_symbol_new(job, LP_MANIFOLD, sizeof *manifold, "", name, NULL);
  for (size_t i = 0; i < index_count; i++) {
    lp_index_name *index = lp_symbol_new(job, LP_INDEX_NAME, sizeof *index, "", indices[i], NULL);
    if (index)
      index->manifold = number;
  }
  const lp_tensor *delta = new_delta(job, number);
  const lp_connection *partial = new_partial(job, manifold);
  if (!lp_definition_commit(job, definition) || !manifold)
    return NULL;
  manifold->number = number;
  manifold->dimension = lp_coef_retain(dimension);
  manifold->first_index = manifold->symbol.id + 1;
  manifold->index_count = (uint32_t)index_count;
  manifold->delta = delta;
  session->partials[number] = partial;
  session->manifolds[session->manifold_count++] = manifold;
  return manifold;
}

static void check_symmetry(lp_job *job, const lp_tensor_spec *spec) {
  for (size_t g = 0; g < spec->generator_count; g++)
    for (unsigned i = 0; i < spec->rank; i++) {
      unsigned j = spec->generators[g].image[i];
      if (spec->slots[i].manifold != spec->slots[j].manifold)
        lp_fail(job, LP_INVALID, "slots %u and %u of %s lie on different manifolds", i + 1, j + 1,
                spec->name);
      else if (spec->slots[i].up != spec->slots[j].up &&
               !lp_manifold_of(job, spec->slots[i])->levi_civita)
        lp_fail(job, LP_INVALID,
                "a symmetry between the upper and lower slots %u and %u of %s needs a metric",
                i + 1, j + 1, spec->name);
    }
}

const lp_tensor *lp_define_tensor(lp_job *job, const lp_tensor_spec *spec) {
  lp_definition definition = lp_definition_begin(job);
  const lp_tensor *tensor = lp_tensor_new(job, LP_FIELD, "", spec);
  if (tensor)
    check_symmetry(job, spec);
  if (tensor && !lp_coef_is_zero(spec->weight) && __builtin_popcountll(tensor->manifolds) != 1)
    lp_fail(job, LP_INVALID, "the density %s must lie on exactly one manifold", spec->name);
  return committed(job, definition, tensor);
}

bool lp_symmetry_mixes_positions(const lp_tensor *tensor) {
  for (size_t g = 0; g < tensor->group->generator_count; g++)
    for (unsigned i = 0; i < tensor->rank; i++)
      if (tensor->slots[i].up != tensor->slots[tensor->group->generators[g].image[i]].up)
        return true;
  return false;
}

static bool may_be_perturbed(lp_job *job, const lp_tensor *tensor, bool as_metric) {
  const char *name = tensor->symbol.name;
  bool is_free = tensor->role == LP_FIELD || lp_is_free_connection(tensor);
  if (as_metric && tensor->role != LP_METRIC)
    lp_fail(job, LP_INVALID, "%s is not a metric", name);
  else if (!as_metric && tensor->role == LP_METRIC)
    lp_fail(job, LP_INVALID, "%s is a metric: use DefMetricPerturbation", name);
  else if (tensor->role == LP_COORDINATE)
    lp_fail(job, LP_INVALID, "%s is a coordinate, and has no perturbation", name);
  else if (!as_metric && !is_free)
    lp_fail(job, LP_INVALID, "the perturbations of %s follow from those of other tensors", name);
  else if (tensor->perturbation)
    lp_fail(job, LP_INVALID, "%s already has the perturbation %s", name,
            tensor->perturbation->symbol.name);
  else if (lp_symmetry_mixes_positions(tensor))
    lp_fail(job, LP_INVALID,
            "the symmetry of %s exchanges upper and lower slots, so its perturbations do not "
            "share it: define %s with those slots in one position",
            name, name);
  return !lp_failed(job);
}

const lp_tensor *lp_define_perturbation(lp_job *job, const char *name, const char *print_as,
                                        const lp_tensor *background, const char *parameter) {
  if (!may_be_perturbed(job, background, parameter != NULL))
    return NULL;
  lp_tensor_spec spec = {.name = name,
                         .print_as = print_as,
                         .rank = background->rank,
                         .label_count = background->label_count + 1,
                         .slots = background->slots,
                         .generators = background->group->generators,
                         .generator_count = background->group->generator_count,
                         .weight = background->weight,
                         .manifolds = background->manifolds};
  for (unsigned i = 1; i < spec.label_count && i < LP_MAX_LABELS; i++)
    spec.label_places[i] = (uint16_t)(background->label_places[i - 1] + 1);

  lp_definition definition = lp_definition_begin(job);
  lp_tensor *perturbation = lp_tensor_new(job, LP_PERTURBATION, "", &spec);
  const lp_symbol *constant = parameter ? lp_find_symbol(job->session, parameter) : NULL;
  if (parameter && (!constant || constant->kind != LP_CONSTANT))
    constant = lp_symbol_new(job, LP_CONSTANT, sizeof *constant, "", parameter, NULL);
  if (!lp_definition_commit(job, definition) || !perturbation)
    return NULL;
  perturbation->background = background;
  perturbation->parameter = constant;
  perturbation->highest_order = UINT32_MAX;
  ((lp_tensor *)background)->perturbation = perturbation;
  job->session->epoch++;
  return perturbation;
}

void lp_truncate_perturbation(lp_job *job, const lp_tensor *perturbation, unsigned highest_order) {
  const char *name = perturbation->symbol.name;
  if (perturbation->role != LP_PERTURBATION) {
    lp_fail(job, LP_INVALID, "%s is not the perturbation of a tensor", name);
  } else if (highest_order > perturbation->highest_order) {
    lp_fail(job, LP_INVALID,
            "%s is already truncated at order %u, and the terms that this dropped cannot return",
            name, perturbation->highest_order);
  } else {
    ((lp_tensor *)perturbation)->highest_order = highest_order;
    job->session->has_truncation = true;
    job->session->epoch++;
  }
}
