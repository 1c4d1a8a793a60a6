/* Reads definitions. One whose name is new is made. Otherwise it must mean the same as the
 * session's, which keeps its own way of printing. */

#include "perturbation/gauge.h"
#include "storage/sections.h"
#include "symbol/chain.h"
#include "symbol/define.h"

static const char *const NOUNS[] = {
    [LP_MANIFOLD] = "a manifold", [LP_INDEX_NAME] = "an index", [LP_CONSTANT] = "a constant",
    [LP_FUNCTION] = "a function", [LP_TENSOR] = "a tensor",     [LP_CONNECTION] = "a connection",
    [LP_CHART] = "a chart"};

const void *lp_existing_symbol(lp_job *job, const char *name, lp_symbol_kind kind) {
  const lp_symbol *symbol = lp_failed(job) ? NULL : lp_find_symbol(job->session, name);
  if (symbol && symbol->kind != kind)
    return lp_fail(job, LP_INVALID, "%s is %s in the file, which conflicts with %s in this session",
                   name, NOUNS[kind], NOUNS[symbol->kind]);
  return symbol;
}

void lp_check_agreement(lp_job *job, bool same, const char *name, const char *property) {
  if (!same)
    lp_fail(job, LP_INVALID, "%s in the file conflicts with %s in this session: they differ in %s",
            name, name, property);
}

const void *lp_get_symbol(lp_input *in, lp_symbol_kind kind) {
  lp_mark mark = lp_job_mark(in->job);
  const char *name = lp_get_string(in);
  const void *symbol = lp_existing_symbol(in->job, name, kind);
  if (!symbol)
    lp_fail(in->job, LP_INVALID, "the file needs %s %s, which this session lacks", NOUNS[kind],
            name);
  lp_job_rewind(in->job, mark);
  return symbol;
}

void lp_read_constant(lp_reader *reader, lp_input *in) {
  const char *name = lp_get_string(in);
  const char *print_as = lp_get_optional_string(in);
  if (!lp_existing_symbol(reader->job, name, LP_CONSTANT))
    lp_define_constant(reader->job, name, print_as);
}

void lp_read_function(lp_reader *reader, lp_input *in) {
  const char *name = lp_get_string(in);
  const char *print_as = lp_get_optional_string(in);
  if (!lp_existing_symbol(reader->job, name, LP_FUNCTION))
    lp_define_function(reader->job, name, print_as);
}

/* The index names need not agree: only the free indices of values are ever looked up. */
void lp_read_manifold(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  const char *name = lp_get_string(in);
  lp_coef dimension = lp_get_coef(reader, in);
  size_t count = lp_get_count(in, LP_MAX_SYMBOLS, "a list of indices");
  const char **indices = lp_scratch(job, count, sizeof *indices);
  for (size_t i = 0; indices && i < count; i++)
    indices[i] = lp_get_string(in);
  const lp_manifold *old = lp_existing_symbol(job, name, LP_MANIFOLD);
  if (old)
    lp_check_agreement(job, lp_coef_equal(old->dimension, dimension), name, "their dimensions");
  else if (!lp_failed(job))
    lp_define_manifold(job, name, dimension, indices, count);
}

static const char *get_derivative_symbol(lp_input *in) {
  const char *symbol = lp_get_optional_string(in);
  lp_expect(in, !symbol || (*symbol && strlen(symbol) <= LP_MAX_NAME), "a derivative's symbol");
  return symbol;
}

/* Reads what both kinds of connection begin with, and returns the session's own if it has one. */
static const lp_connection *get_connection(lp_input *in, lp_connection_spec *spec, bool of_metric) {
  spec->name = lp_get_string(in);
  spec->prefix = get_derivative_symbol(in);
  spec->postfix = get_derivative_symbol(in);
  spec->manifold = lp_get_symbol(in, LP_MANIFOLD);
  const lp_connection *old = lp_existing_symbol(in->job, spec->name, LP_CONNECTION);
  if (old) {
    lp_check_agreement(in->job, old->manifold == spec->manifold, spec->name, "their manifolds");
    lp_check_agreement(in->job, lp_is_levi_civita(old) == of_metric, spec->name, "having a metric");
  }
  return lp_failed(in->job) ? NULL : old;
}

void lp_read_connection(lp_reader *reader, lp_input *in) {
  lp_connection_spec spec = {0};
  const lp_connection *old = get_connection(in, &spec, false);
  spec.has_torsion = lp_get_flag(in);
  if (old)
    lp_check_agreement(reader->job, old->has_torsion == spec.has_torsion, spec.name,
                       "having torsion");
  else if (!lp_failed(reader->job))
    lp_define_connection(reader->job, &spec);
}

void lp_read_metric(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_connection_spec spec = {0};
  const lp_connection *old = get_connection(in, &spec, true);
  const char *name = lp_get_string(in);
  const char *print_as = lp_get_optional_string(in);
  int sign = lp_get_flag(in) ? -1 : 1;
  if (old) {
    lp_check_agreement(job, !strcmp(old->tensors[LP_METRIC]->symbol.name, name), spec.name,
                       "their metrics");
    lp_check_agreement(job, old->determinant_sign == sign, name, "the sign of the determinant");
  } else if (!lp_failed(job)) {
    lp_define_metric(job, name, print_as, sign, &spec);
  }
}

static uint8_t get_manifold_number(lp_input *in) {
  const lp_manifold *manifold = lp_get_symbol(in, LP_MANIFOLD);
  return manifold ? manifold->number : 0;
}

static void get_slots(lp_input *in, lp_tensor_spec *spec, lp_index slots[LP_MAX_RANK]) {
  spec->rank = (unsigned)lp_get_count(in, LP_MAX_RANK, "a tensor's rank");
  spec->slots = slots;
  for (unsigned i = 0; i < spec->rank; i++) {
    slots[i] = (lp_index){.manifold = get_manifold_number(in)};
    slots[i].up = lp_get_flag(in);
    spec->manifolds |= (uint64_t)1 << slots[i].manifold;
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

typedef struct generating_set {
  const lp_permutation *permutations;
  size_t count;
} generating_set;

static bool generates(lp_job *job, unsigned rank, generating_set group, generating_set members) {
  bool vanishes = false;
  lp_chain *chain = lp_chain_new(job, rank, group.permutations, group.count, &vanishes);
  bool holds_all = chain;
  for (size_t i = 0; holds_all && i < members.count; i++) {
    int sign = lp_chain_sign(chain, members.permutations[i]);
    holds_all = vanishes ? sign != 0 : sign == members.permutations[i].sign;
  }
  lp_free(chain);
  return holds_all;
}

static bool same_symmetry(lp_job *job, const lp_tensor *old, const lp_tensor_spec *spec) {
  generating_set ours = {old->group->generators, old->group->generator_count};
  generating_set theirs = {spec->generators, spec->generator_count};
  bool is_identical = ours.count == theirs.count;
  for (size_t i = 0; is_identical && i < ours.count; i++)
    is_identical = ours.permutations[i].sign == theirs.permutations[i].sign &&
                   !memcmp(ours.permutations[i].image, theirs.permutations[i].image, spec->rank);
  return is_identical ||
         (generates(job, spec->rank, ours, theirs) && generates(job, spec->rank, theirs, ours));
}

static bool same_slots(const lp_tensor *old, const lp_tensor_spec *spec) {
  bool same = old->rank == spec->rank && old->label_count == spec->label_count;
  for (unsigned i = 0; same && i < spec->rank; i++)
    same =
        old->slots[i].manifold == spec->slots[i].manifold && old->slots[i].up == spec->slots[i].up;
  for (unsigned i = 0; same && i < spec->label_count; i++)
    same = old->label_places[i] == spec->label_places[i];
  return same;
}

void lp_read_tensor(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_index slots[LP_MAX_RANK];
  lp_tensor_spec spec = {.name = lp_get_string(in)};
  spec.print_as = lp_get_optional_string(in);
  for (size_t i = lp_get_count(in, LP_MAX_MANIFOLDS, "a tensor's manifolds"); i > 0; i--)
    spec.manifolds |= (uint64_t)1 << get_manifold_number(in);
  spec.weight = lp_get_coef(reader, in);
  get_slots(in, &spec, slots);
  get_symmetry(in, &spec);
  const lp_tensor *old = lp_existing_symbol(job, spec.name, LP_TENSOR);
  if (old) {
    lp_check_agreement(job, old->role == LP_FIELD, spec.name, "how they were defined");
    lp_check_agreement(job, same_slots(old, &spec), spec.name, "their slots");
    lp_check_agreement(job, old->manifolds == spec.manifolds, spec.name, "their manifolds");
    lp_check_agreement(job, lp_coef_equal(old->weight, spec.weight), spec.name, "their weights");
    lp_check_agreement(job, lp_failed(job) || same_symmetry(job, old, &spec), spec.name,
                       "their symmetries");
  } else if (!lp_failed(job)) {
    lp_define_tensor(job, &spec);
  }
}

void lp_read_perturbation(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  const char *name = lp_get_string(in);
  const char *print_as = lp_get_optional_string(in);
  const lp_tensor *background = lp_get_symbol(in, LP_TENSOR);
  const char *parameter = lp_get_optional_string(in);
  const lp_tensor *old = lp_existing_symbol(job, name, LP_TENSOR);
  if (old) {
    lp_check_agreement(job, old->background == background, name, "what they perturb");
    lp_check_agreement(
        job, !strcmp(old->parameter ? old->parameter->name : "", parameter ? parameter : ""), name,
        "their parameters");
  } else if (!lp_failed(job)) {
    lp_define_perturbation(job, name, print_as, background, parameter);
  }
}

/* The lower of two truncations holds, since neither side has the terms that it dropped. */
void lp_read_truncation(lp_reader *reader, lp_input *in) {
  const lp_tensor *perturbation = lp_get_symbol(in, LP_TENSOR);
  unsigned order = (unsigned)lp_get_number(in, LP_MAX_ORDER, "a truncation");
  if (perturbation && lp_expect(in, perturbation->role == LP_PERTURBATION, "a truncation") &&
      order < perturbation->highest_order)
    lp_truncate_perturbation(reader->job, perturbation, order);
}

void lp_read_gauge(lp_reader *reader, lp_input *in) {
  (void)reader;
  const lp_tensor *generator = lp_get_symbol(in, LP_TENSOR);
  if (generator && lp_expect(in, lp_may_generate_gauge(generator), "a gauge generator"))
    ((lp_tensor *)generator)->generates_gauge = true;
}
