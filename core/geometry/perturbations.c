/* Names the perturbations of a tensor, and truncates them. */
#include "geometry/define.h"

const lp_tensor *lp_next_metric_perturbation(const lp_session *session, const lp_tensor *after) {
  for (size_t id = after ? after->symbol.id + 1 : 0; id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol->kind == LP_TENSOR && !symbol->is_removed &&
        ((const lp_tensor *)symbol)->expansion.count)
      return (const lp_tensor *)symbol;
  }
  return NULL;
}

static bool may_be_perturbed(lp_job *job, const lp_tensor *tensor, bool as_metric) {
  const char *name = tensor->symbol.name;
  bool is_free = tensor->role == LP_FIELD || lp_is_free_connection(tensor);
  if (lp_is_of_constant_metric(tensor))
    lp_fail(job, LP_INVALID, "%s is constant, as every metric of an inner bundle is", name);
  else if (as_metric && !lp_is_any_metric(tensor))
    lp_fail(job, LP_INVALID, "%s is not a metric", name);
  else if (!as_metric && lp_is_any_metric(tensor))
    lp_fail(job, LP_INVALID, "%s is a metric: use DefMetricPerturbation", name);
  else if (tensor->role == LP_COORDINATE)
    lp_fail(job, LP_INVALID, "%s is a coordinate, and has no perturbation", name);
  else if (!as_metric && !is_free)
    lp_fail(job, LP_INVALID, "the perturbations of %s follow from those of other tensors", name);
  else if (tensor->perturbation)
    lp_fail(job, LP_INVALID, "%s already has the perturbation %s", name,
            tensor->perturbation->symbol.name);
  else if (lp_symmetry_mixes_positions(job, tensor))
    lp_fail(job, LP_INVALID,
            "the symmetry of %s exchanges upper and lower slots, so its perturbations do not "
            "share it: define %s with those slots in one position",
            name, name);
  return !lp_failed(job);
}

/* There is one operator Δ, so the entries of its order must mean the same for all metrics. */
static bool check_expansion(lp_job *job, const lp_perturbation_spec *spec) {
  if (!lp_within_limit(job, spec->constant_count, LP_MAX_EXPANSION, "perturbative parameters"))
    return false;
  for (size_t j = 0; j < spec->constant_count; j++)
    for (size_t i = 0; i < j; i++)
      if (!strcmp(spec->constants[i], spec->constants[j]))
        lp_fail(job, LP_INVALID, "the parameter %s is listed twice", spec->constants[i]);

  const lp_tensor *other = lp_next_metric_perturbation(job->session, NULL);
  if (!other || !spec->constant_count || other->expansion.count + spec->constant_count == 2)
    return !lp_failed(job);
  bool same = other->expansion.count == spec->constant_count;
  for (size_t i = 0; same && i < spec->constant_count; i++)
    same = !strcmp(other->expansion.constants[i]->name, spec->constants[i]);
  if (!same)
    lp_fail(job, LP_INVALID, "%s must have the same list of parameters as %s", spec->name,
            other->symbol.name);
  return !lp_failed(job);
}

/* A trace that takes a metric does not commute with Δ, so then the perturbation has one. */
static lp_tensor *new_perturbation(lp_job *job, const lp_perturbation_spec *of) {
  const lp_tensor *background = of->background;
  lp_tensor_spec spec = {.name = of->name,
                         .print_as = of->print_as,
                         .rank = background->rank,
                         .label_count = background->label_count + 1,
                         .slots = background->slots,
                         .generators = background->group->generators,
                         .generator_count = background->group->generator_count,
                         .is_traceless =
                             background->is_traceless && !lp_traces_need_metric(job, background),
                         .weight = background->weight,
                         .manifolds = background->manifolds,
                         .parameters = background->parameters};
  for (unsigned i = 1; i < spec.label_count && i < LP_MAX_LABELS; i++)
    spec.label_places[i] = (uint16_t)(background->label_places[i - 1] + 1);
  return lp_tensor_new(job, LP_PERTURBATION, "", &spec);
}

static void attach(lp_tensor *perturbation, const lp_tensor *background) {
  perturbation->background = background;
  perturbation->highest_order = UINT32_MAX;
  perturbation->highest_each = lp_order_of_code(UINT64_MAX);
  ((lp_tensor *)background)->perturbation = perturbation;
}

const lp_tensor *lp_define_perturbation(lp_job *job, const lp_perturbation_spec *spec) {
  const lp_tensor *old = lp_defined_as(job, spec->name, LP_TENSOR);
  if (old && old == spec->background->perturbation)
    return lp_repeat_definition(job, old, spec->print_as, lp_perturbation_difference(old, spec));
  if (!may_be_perturbed(job, spec->background, spec->constant_count) || !check_expansion(job, spec))
    return NULL;

  lp_definition definition = lp_definition_begin(job);
  lp_tensor *perturbation = new_perturbation(job, spec);
  lp_perturbation_spec twin = {.background = (const lp_tensor *)spec->background->symbol.conjugate};
  if (twin.background) {
    twin.name = lp_conjugate_name(job, spec->name);
    lp_pair_conjugates(perturbation, new_perturbation(job, &twin));
  }
  lp_expansion expansion = {.count = (unsigned)spec->constant_count};
  for (unsigned i = 0; i < expansion.count; i++) {
    const lp_symbol *known = lp_defined_as(job, spec->constants[i], LP_CONSTANT);
    expansion.constants[i] =
        known ? known
              : lp_symbol_new(job, LP_CONSTANT, sizeof *known, "", spec->constants[i], NULL);
  }
  if (!lp_commit_with(job, definition, perturbation) || !perturbation)
    return NULL;

  attach(perturbation, spec->background);
  if (twin.background)
    attach((lp_tensor *)perturbation->symbol.conjugate, twin.background);
  perturbation->expansion = expansion;
  if (expansion.count)
    job->session->order_length = expansion.count;
  job->session->epoch++;
  return perturbation;
}

/* `present` is the truncation that `wanted` is to replace. */
static bool may_truncate(lp_job *job, const lp_tensor *tensor, unsigned present, unsigned wanted) {
  const char *name = tensor->symbol.name;
  if (tensor->role != LP_PERTURBATION)
    lp_fail(job, LP_INVALID, "%s is not the perturbation of a tensor", name);
  else if (lp_traces_need_metric(job, tensor->background))
    lp_fail(job, LP_INVALID,
            "%s cannot be truncated, since %s stays traceless as the metric changes", name,
            tensor->background->symbol.name);
  else if (wanted > present)
    lp_fail(job, LP_INVALID,
            "%s is already truncated at order %u, and the terms that this dropped cannot return",
            name, present);
  return !lp_failed(job);
}

static void note_truncation(lp_session *session) {
  session->has_truncation = true;
  session->epoch++;
}

void lp_truncate_perturbation(lp_job *job, const lp_tensor *perturbation, unsigned highest_order) {
  if (!may_truncate(job, perturbation, perturbation->highest_order, highest_order))
    return;
  ((lp_tensor *)perturbation)->highest_order = highest_order;
  if (perturbation->symbol.conjugate)
    ((lp_tensor *)perturbation->symbol.conjugate)->highest_order = highest_order;
  note_truncation(job->session);
}

void lp_truncate_each(lp_job *job, const lp_tensor *perturbation, lp_order bound) {
  for (unsigned i = 0; i < job->session->order_length; i++)
    if (!may_truncate(job, perturbation, perturbation->highest_each.in[i], bound.in[i]))
      return;
  ((lp_tensor *)perturbation)->highest_each = bound;
  if (perturbation->symbol.conjugate)
    ((lp_tensor *)perturbation->symbol.conjugate)->highest_each = bound;
  note_truncation(job->session);
}
