/* Reads definitions. One whose name is new is made. Otherwise it must mean the same as the
 * session's, which keeps its own way of printing. The last fields of some sections are missing from
 * files of version 1. */

#include "perturbation/gauge.h"
#include "storage/sections.h"

#include "geometry/define.h"

static const char *const NOUNS[] = {
    [LP_MANIFOLD] = "a manifold", [LP_INDEX_NAME] = "an index",  [LP_CONSTANT] = "a constant",
    [LP_FUNCTION] = "a function", [LP_TENSOR] = "a tensor",      [LP_CONNECTION] = "a connection",
    [LP_CHART] = "a chart",       [LP_INNER_BUNDLE] = "a bundle"};

const void *lp_existing_symbol(lp_job *job, const char *name, lp_symbol_kind kind) {
  const lp_symbol *symbol = lp_failed(job) ? NULL : lp_find_symbol(job->session, name);
  if (symbol && symbol->kind != kind)
    return lp_fail(job, LP_INVALID, "%s is %s in the file, which conflicts with %s in this session",
                   name, NOUNS[kind], NOUNS[symbol->kind]);
  return symbol;
}

void lp_check_agreement(lp_job *job, const char *name, const char *difference) {
  if (difference)
    lp_fail(job, LP_INVALID, "%s in the file conflicts with %s in this session: they differ in %s",
            name, name, difference);
}

static const void *needed_symbol(lp_job *job, const char *name, lp_symbol_kind kind) {
  const void *symbol = lp_existing_symbol(job, name, kind);
  if (!symbol)
    lp_fail(job, LP_INVALID, "the file needs %s %s, which this session lacks", NOUNS[kind], name);
  return symbol;
}

const void *lp_get_symbol(lp_input *in, lp_symbol_kind kind) {
  lp_mark mark = lp_job_mark(in->job);
  const void *symbol = needed_symbol(in->job, lp_get_string(in), kind);
  lp_job_rewind(in->job, mark);
  return symbol;
}

const lp_bundle *lp_get_bundle(lp_input *in) {
  lp_mark mark = lp_job_mark(in->job);
  const char *name = lp_get_string(in);
  const lp_symbol *space =
      lp_failed(in->job) ? NULL : lp_defined_as(in->job, name, LP_INNER_BUNDLE);
  space = space ? space : needed_symbol(in->job, name, LP_MANIFOLD);
  lp_job_rewind(in->job, mark);
  return space ? lp_as_bundle(space) : NULL;
}

static bool has_more(const lp_input *in) {
  return in->next != in->end && !lp_failed(in->job);
}

void lp_read_constant(lp_reader *reader, lp_input *in) {
  const char *name = lp_get_string(in);
  const char *print_as = lp_get_optional_string(in);
  bool is_complex = has_more(in) && lp_get_flag(in);
  const lp_symbol *old = lp_existing_symbol(reader->job, name, LP_CONSTANT);
  if (old)
    lp_check_agreement(reader->job, name, lp_complex_difference(old, is_complex));
  else if (!lp_failed(reader->job))
    lp_define_constant(reader->job, name, print_as, is_complex);
}

void lp_read_function(lp_reader *reader, lp_input *in) {
  const char *arguments[LP_MAX_ARGUMENTS];
  lp_function_spec spec = {.name = lp_get_string(in), .argument_names = arguments};
  spec.print_as = lp_get_optional_string(in);
  if (has_more(in))
    spec.argument_count = lp_get_count(in, LP_MAX_ARGUMENTS, "the names of arguments");
  for (size_t i = 0; i < spec.argument_count; i++)
    arguments[i] = lp_get_string(in);
  spec.is_complex = has_more(in) && lp_get_flag(in);
  const lp_symbol *old = lp_existing_symbol(reader->job, spec.name, LP_FUNCTION);
  if (old)
    lp_check_agreement(reader->job, spec.name, lp_complex_difference(old, spec.is_complex));
  else if (!lp_failed(reader->job))
    lp_define_function(reader->job, &spec);
}

void lp_read_parameter(lp_reader *reader, lp_input *in) {
  const char *name = lp_get_string(in);
  const char *print_as = lp_get_optional_string(in);
  const lp_tensor *old = lp_existing_symbol(reader->job, name, LP_TENSOR);
  if (old && (old->role != LP_COORDINATE || old->manifolds))
    lp_check_agreement(reader->job, name, "how they were defined");
  else if (!old && !lp_failed(reader->job))
    lp_define_parameter(reader->job, name, print_as);
}

static void get_parameters(lp_input *in, lp_parameters *list) {
  static const char field[] = "the parameters of a tensor";
  for (size_t i = has_more(in) ? lp_get_count(in, LP_MAX_PARAMETERS, field) : 0; i > 0; i--) {
    const lp_tensor *parameter = lp_get_symbol(in, LP_TENSOR);
    if (parameter && lp_expect(in, parameter->role == LP_COORDINATE, field))
      lp_add_parameter(in->job, list, parameter);
  }
}

/* The index names need not agree: only the free indices of values are ever looked up. */
static void read_space(lp_reader *reader, lp_input *in, lp_symbol_kind kind) {
  lp_job *job = reader->job;
  lp_bundle_spec spec = {.name = lp_get_string(in)};
  spec.dimension = lp_get_coef(reader, in);
  spec.index_count = lp_get_count(in, LP_MAX_SYMBOLS, "a list of indices");
  const char **indices = lp_scratch(job, spec.index_count, sizeof *indices);
  for (size_t i = 0; indices && i < spec.index_count; i++)
    indices[i] = lp_get_string(in);
  spec.indices = indices;
  spec.base = kind == LP_INNER_BUNDLE ? lp_get_symbol(in, LP_MANIFOLD) : NULL;

  const lp_symbol *old = lp_existing_symbol(job, spec.name, kind);
  if (old)
    lp_check_agreement(job, spec.name, lp_space_difference(old, &spec));
  else if (!lp_failed(job))
    lp_define_space(job, &spec);
}

void lp_read_manifold(lp_reader *reader, lp_input *in) {
  read_space(reader, in, LP_MANIFOLD);
}

void lp_read_bundle(lp_reader *reader, lp_input *in) {
  read_space(reader, in, LP_INNER_BUNDLE);
}

static const char *get_derivative_symbol(lp_input *in) {
  const char *symbol = lp_get_optional_string(in);
  lp_expect(in, !symbol || (*symbol && strlen(symbol) <= LP_MAX_NAME), "a derivative's symbol");
  return symbol;
}

/* What both kinds of connection begin with. */
static void get_connection(lp_input *in, lp_connection_spec *spec) {
  spec->name = lp_get_string(in);
  spec->prefix = get_derivative_symbol(in);
  spec->postfix = get_derivative_symbol(in);
  spec->manifold = lp_get_symbol(in, LP_MANIFOLD);
}

/* The potential of a connection that kills a metric has a symmetry which others lack. */
static void get_extension(lp_input *in, lp_connection_spec *spec) {
  const char *name = has_more(in) ? lp_get_optional_string(in) : NULL;
  const lp_symbol *inner = name ? needed_symbol(in->job, name, LP_INNER_BUNDLE) : NULL;
  if (!inner)
    return;
  spec->inner = lp_as_bundle(inner);
  if (lp_get_flag(in) != (spec->inner->levi_civita != NULL))
    lp_check_agreement(in->job, inner->name, "having a metric");
  const char *parent = lp_get_optional_string(in);
  if (parent && !lp_failed(in->job))
    spec->parent =
        *parent ? needed_symbol(in->job, parent, LP_CONNECTION) : spec->manifold->partial;
}

void lp_read_connection(lp_reader *reader, lp_input *in) {
  lp_connection_spec spec = {0};
  get_connection(in, &spec);
  spec.has_torsion = lp_get_flag(in);
  get_parameters(in, &spec.parameters);
  get_extension(in, &spec);
  const lp_connection *old = lp_existing_symbol(reader->job, spec.name, LP_CONNECTION);
  if (old)
    lp_check_agreement(reader->job, spec.name, lp_connection_difference(old, &spec));
  else if (!lp_failed(reader->job))
    lp_define_connection(reader->job, &spec);
}

/* The file's indices have been moved by its own first metric, which must be the session's too. */
static void read_metric(lp_input *in, lp_metric_spec *spec) {
  lp_job *job = in->job;
  spec->name = lp_get_string(in);
  spec->print_as = lp_get_optional_string(in);
  spec->determinant_sign = lp_get_flag(in) ? -1 : 1;
  bool is_second = has_more(in) && lp_get_flag(in);
  get_parameters(in, &spec->connection.parameters);
  const lp_tensor *old = lp_existing_symbol(job, spec->name, LP_TENSOR);
  if (lp_failed(job) || !spec->bundle)
    return;

  const lp_tensor *first = lp_first_metric(spec->bundle);
  if (old)
    lp_check_agreement(job, spec->name, lp_metric_difference(old, spec));
  if (!is_second && first && first != old)
    lp_fail(job, LP_INVALID, "%s moves the indices of %s in the file, but %s does in this session",
            spec->name, spec->bundle->symbol->name, first->symbol.name);
  if (lp_expect(in, !is_second || (first && first != old), "a second metric") && !old)
    lp_define_metric(job, spec);
}

void lp_read_metric(lp_reader *reader, lp_input *in) {
  lp_metric_spec spec = {0};
  get_connection(in, &spec.connection);
  const lp_connection *old = lp_existing_symbol(reader->job, spec.connection.name, LP_CONNECTION);
  if (old && !lp_is_levi_civita(old))
    lp_check_agreement(reader->job, spec.connection.name, "having a metric");
  spec.bundle = spec.connection.manifold ? &spec.connection.manifold->tangent : NULL;
  read_metric(in, &spec);
}

void lp_read_constant_metric(lp_reader *reader, lp_input *in) {
  (void)reader;
  const lp_symbol *inner = lp_get_symbol(in, LP_INNER_BUNDLE);
  read_metric(in, &(lp_metric_spec){.bundle = inner ? lp_as_bundle(inner) : NULL});
}

static void get_slots(lp_input *in, lp_tensor_spec *spec, lp_index slots[LP_MAX_RANK]) {
  spec->rank = (unsigned)lp_get_count(in, LP_MAX_RANK, "a tensor's rank");
  spec->slots = slots;
  for (unsigned i = 0; i < spec->rank; i++) {
    const lp_bundle *bundle = lp_get_bundle(in);
    slots[i] = (lp_index){.bundle = bundle ? bundle->number : 0};
    slots[i].up = lp_get_flag(in);
  }
  spec->label_count = (unsigned)lp_get_count(in, LP_MAX_LABELS, "a tensor's labels");
  for (unsigned i = 0; i < spec->label_count; i++) {
    spec->label_places[i] = (uint16_t)lp_get_number(in, spec->rank + i, "a tensor's labels");
    lp_expect(in, !i || spec->label_places[i] > spec->label_places[i - 1], "a tensor's labels");
  }
}

static void get_symmetry(lp_input *in, lp_tensor_spec *spec) {
  static const char field[] = "a tensor's symmetry";
  size_t count = lp_get_count(in, UINT16_MAX, field);
  lp_permutation *generators = lp_scratch(in->job, count, sizeof *generators);
  if (!generators)
    return;
  for (size_t g = 0; g < count; g++) {
    bool is_taken[LP_MAX_RANK] = {false};
    generators[g] = lp_permutation_identity();
    generators[g].sign = lp_get_flag(in) ? -1 : 1;
    for (unsigned i = 0; i < spec->rank; i++) {
      uint8_t image = generators[g].image[i] = (uint8_t)lp_get_number(in, spec->rank - 1, field);
      lp_expect(in, !is_taken[image], field);
      is_taken[image] = true;
    }
  }
  spec->generators = generators;
  spec->generator_count = count;
}

void lp_read_tensor(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_index slots[LP_MAX_RANK];
  lp_tensor_spec spec = {.name = lp_get_string(in)};
  spec.print_as = lp_get_optional_string(in);
  for (size_t i = lp_get_count(in, LP_MAX_BUNDLES, "a tensor's manifolds"); i > 0; i--) {
    const lp_manifold *manifold = lp_get_symbol(in, LP_MANIFOLD);
    spec.manifolds |= manifold ? (uint64_t)1 << manifold->tangent.number : 0;
  }
  spec.weight = lp_get_coef(reader, in);
  get_slots(in, &spec, slots);
  get_symmetry(in, &spec);
  get_parameters(in, &spec.parameters);
  spec.is_traceless = has_more(in) && lp_get_flag(in);
  spec.is_complex = has_more(in) && lp_get_flag(in);

  const lp_tensor *old = lp_existing_symbol(job, spec.name, LP_TENSOR);
  if (old)
    lp_check_agreement(job, spec.name, lp_tensor_difference(job, old, &spec));
  else if (!lp_failed(job))
    lp_define_tensor(job, &spec);
}

void lp_read_perturbation(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  const char *constants[LP_MAX_EXPANSION];
  lp_perturbation_spec spec = {.name = lp_get_string(in), .constants = constants};
  spec.print_as = lp_get_optional_string(in);
  spec.background = lp_get_symbol(in, LP_TENSOR);
  constants[0] = lp_get_optional_string(in);
  spec.constant_count = constants[0] != NULL;
  while (constants[0] && has_more(in) && spec.constant_count < LP_MAX_EXPANSION)
    constants[spec.constant_count++] = lp_get_string(in);

  const lp_tensor *old = lp_existing_symbol(job, spec.name, LP_TENSOR);
  if (old)
    lp_check_agreement(job, spec.name, lp_perturbation_difference(old, &spec));
  else if (!lp_failed(job))
    lp_define_perturbation(job, &spec);
}

/* The lower of two truncations holds, since neither side has the terms that it dropped. */
void lp_read_truncation(lp_reader *reader, lp_input *in) {
  const lp_tensor *perturbation = lp_get_symbol(in, LP_TENSOR);
  unsigned order = (unsigned)lp_get_number(in, LP_MAX_ORDER, "a truncation");
  if (perturbation && lp_expect(in, perturbation->role == LP_PERTURBATION, "a truncation") &&
      order < perturbation->highest_order)
    lp_truncate_perturbation(reader->job, perturbation, order);
}

void lp_read_bounds(lp_reader *reader, lp_input *in) {
  const lp_tensor *perturbation = lp_get_symbol(in, LP_TENSOR);
  lp_order bound = {0};
  for (unsigned i = 0; perturbation && i < LP_MAX_EXPANSION; i++) {
    uint16_t own = perturbation->highest_each.in[i];
    bound.in[i] = (uint16_t)lp_get_number(in, LP_MAX_ORDER, "a truncation");
    bound.in[i] = own < bound.in[i] ? own : bound.in[i];
  }
  if (perturbation && lp_expect(in, perturbation->role == LP_PERTURBATION, "a truncation"))
    lp_truncate_each(reader->job, perturbation, bound);
}

void lp_read_gauge(lp_reader *reader, lp_input *in) {
  const lp_tensor *generator = lp_get_symbol(in, LP_TENSOR);
  if (generator &&
      lp_expect(in, lp_may_generate_gauge(reader->job, generator), "a gauge generator"))
    ((lp_tensor *)generator)->generates_gauge = true;
}
