/* Defines connections and metrics, with the tensors that come with them. */
#include "geometry/define.h"

typedef enum symmetry {
  NONE,
  LAST_TWO,
  LAST_TWO_ANTI,
  FIRST_TWO_ANTI,
  OUTER_TWO_ANTI,
  BOTH_PAIRS_ANTI,
  RIEMANN,
  ALL_ANTI
} symmetry;

typedef struct companion {
  lp_role role;
  symmetry symmetry;
  const char *prefix, *letter;
  const char *positions; /* 'u' or 'd' for each slot, or 'U' or 'D' for one of the inner bundle */
} companion;

static const companion OF_FIRST_METRIC[] = {{LP_CHRISTOFFEL, LAST_TWO, "Christoffel", "Γ", "udd"},
                                            {LP_RIEMANN, RIEMANN, "Riemann", "R", "dddd"},
                                            {LP_RICCI, LAST_TWO, "Ricci", "R", "dd"},
                                            {LP_RICCI_SCALAR, NONE, "RicciScalar", "R", ""},
                                            {LP_EINSTEIN, LAST_TWO, "Einstein", "G", "dd"},
                                            {LP_WEYL, RIEMANN, "Weyl", "W", "dddd"},
                                            {LP_TRACE_FREE_RICCI, LAST_TWO, "TFRicci", "S", "dd"},
                                            {LP_SCHOUTEN, LAST_TWO, "Schouten", "P", "dd"},
                                            {LP_KRETSCHMANN, NONE, "Kretschmann", "K", ""},
                                            {0}};

/* The other symmetries of Riemann's tensor show only once its own metric lowers the last index. */
static const companion OF_SECOND_METRIC[] = {{LP_CHRISTOFFEL, LAST_TWO, "Christoffel", "Γ", "udd"},
                                             {LP_RIEMANN, FIRST_TWO_ANTI, "Riemann", "R", "dddu"},
                                             {LP_RICCI, LAST_TWO, "Ricci", "R", "dd"},
                                             {LP_RICCI_SCALAR, NONE, "RicciScalar", "R", ""},
                                             {LP_EINSTEIN, LAST_TWO, "Einstein", "G", "dd"},
                                             {LP_WEYL, FIRST_TWO_ANTI, "Weyl", "W", "dddu"},
                                             {LP_TRACE_FREE_RICCI, LAST_TWO, "TFRicci", "S", "dd"},
                                             {LP_SCHOUTEN, LAST_TWO, "Schouten", "P", "dd"},
                                             {LP_KRETSCHMANN, NONE, "Kretschmann", "K", ""},
                                             {0}};

static const companion WITHOUT_TORSION[] = {{LP_CHRISTOFFEL, LAST_TWO, "Christoffel", "Γ", "udd"},
                                            {LP_RIEMANN, FIRST_TWO_ANTI, "Riemann", "R", "dddu"},
                                            {LP_RICCI, NONE, "Ricci", "R", "dd"},
                                            {0}};

static const companion WITH_TORSION[] = {{LP_CHRISTOFFEL, NONE, "Christoffel", "Γ", "udd"},
                                         {LP_RIEMANN, FIRST_TWO_ANTI, "Riemann", "R", "dddu"},
                                         {LP_RICCI, NONE, "Ricci", "R", "dd"},
                                         {LP_TORSION, LAST_TWO_ANTI, "Torsion", "T", "udd"},
                                         {0}};

static const companion ON_PLAIN_BUNDLE[] = {
    {LP_INNER_CHRISTOFFEL, NONE, "AChristoffel", "A", "UdD"},
    {LP_INNER_RIEMANN, FIRST_TWO_ANTI, "FRiemann", "F", "ddDU"},
    {0}};

/* A connection kills a constant metric exactly if A_PaQ = −A_QaP. */
static const companion ON_METRIC_BUNDLE[] = {
    {LP_INNER_CHRISTOFFEL, OUTER_TWO_ANTI, "AChristoffel", "A", "UdD"},
    {LP_INNER_RIEMANN, BOTH_PAIRS_ANTI, "FRiemann", "F", "ddDU"},
    {0}};

static size_t generators_of(symmetry kind, unsigned rank, lp_permutation generators[2]) {
  if (kind == NONE || rank < 2)
    return 0;
  if (kind == LAST_TWO || kind == LAST_TWO_ANTI) {
    generators[0] = lp_transposition(rank - 2, rank - 1, kind == LAST_TWO ? 1 : -1);
    return 1;
  }
  generators[0] = lp_transposition(0, kind == OUTER_TWO_ANTI ? rank - 1 : 1, -1);
  if (kind == FIRST_TWO_ANTI || kind == OUTER_TWO_ANTI)
    return 1;
  if (kind == BOTH_PAIRS_ANTI) {
    generators[1] = lp_transposition(2, 3, -1);
    return 2;
  }
  unsigned shift = kind == RIEMANN ? 2 : 1;
  generators[1] = lp_permutation_identity();
  for (unsigned i = 0; i < rank; i++)
    generators[1].image[i] = (uint8_t)((i + shift) % rank);
  generators[1].sign = kind == ALL_ANTI && rank % 2 == 0 ? -1 : 1;
  return 2;
}

/* A connection that is being defined. */
typedef struct family {
  lp_job *job;
  lp_connection *connection;
  const lp_parameters *parameters;
} family;

static void add_tensor(const family *self, const companion *kind, const char *name,
                       const char *print_as) {
  lp_connection *connection = self->connection;
  unsigned rank = (unsigned)strlen(kind->positions);
  lp_index slots[LP_MAX_RANK];
  for (unsigned i = 0; i < rank; i++) {
    char position = kind->positions[i];
    const lp_bundle *bundle =
        position == 'U' || position == 'D' ? connection->inner : connection->bundle;
    slots[i] = (lp_index){0, bundle->number, position == 'u' || position == 'U'};
  }
  bool varies = lp_is_tangent(connection->bundle);
  lp_permutation generators[2];
  lp_tensor_spec spec = {.name = name,
                         .print_as = print_as,
                         .rank = rank,
                         .slots = slots,
                         .generators = generators,
                         .generator_count = generators_of(kind->symmetry, rank, generators),
                         .weight = lp_small(varies && kind->role == LP_DETERMINANT ? 2 : 0),
                         .manifolds = (uint64_t)varies << connection->bundle->number,
                         .parameters = *self->parameters};
  lp_tensor *tensor = lp_tensor_new(self->job, kind->role, kind->prefix, &spec);
  if (tensor)
    tensor->connection = connection;
  connection->tensors[kind->role == LP_SECOND_METRIC ? LP_METRIC : kind->role] = tensor;
}

static void add_companions(const family *self, const companion *list) {
  for (const companion *kind = list; kind->prefix; kind++)
    add_tensor(self, kind, self->connection->symbol.name, kind->letter);
}

static void clear_connection(void *symbol) {
  lp_free(((lp_connection *)symbol)->postfix);
}

static lp_connection *new_connection(lp_job *job, const lp_connection_spec *spec,
                                     const char *usual_prefix, const char *usual_postfix) {
  lp_connection *connection = lp_symbol_new(job, LP_CONNECTION, sizeof *connection, "", spec->name,
                                            spec->prefix ? spec->prefix : usual_prefix);
  if (!connection)
    return NULL;
  const char *postfix = spec->postfix ? spec->postfix : usual_postfix;
  connection->symbol.clear = clear_connection;
  connection->manifold = spec->manifold;
  connection->bundle = &spec->manifold->tangent;
  connection->has_torsion = spec->has_torsion;
  connection->inner = spec->inner;
  connection->on_tangent = connection;
  connection->postfix = postfix ? lp_concatenate(job, "", postfix) : NULL;
  return connection;
}

static void inherit(lp_connection *connection, const lp_connection *parent) {
  connection->parent = parent;
  connection->on_tangent = parent->on_tangent;
  connection->has_torsion = parent->has_torsion;
  connection->determinant_sign = parent->determinant_sign;
  memcpy((void *)connection->tensors, (const void *)parent->tensors, sizeof parent->tensors);
}

static bool check_extension(lp_job *job, const lp_connection_spec *spec) {
  const lp_connection *parent = spec->parent;
  const char *manifold = spec->manifold->symbol.name;
  if (spec->inner && spec->inner->base != spec->manifold)
    lp_fail(job, LP_INVALID, "%s is a bundle over %s, not over %s", spec->inner->symbol->name,
            spec->inner->base->symbol.name, manifold);
  else if (parent && !spec->inner)
    lp_fail(job, LP_INVALID, "%s needs a VBundle to extend %s to", spec->name, parent->symbol.name);
  else if (parent && parent->manifold != spec->manifold)
    lp_fail(job, LP_INVALID, "%s is a derivative on %s, not on %s", parent->symbol.name,
            parent->manifold->symbol.name, manifold);
  else if (parent && lp_acting_on(parent, spec->inner->number))
    lp_fail(job, LP_INVALID, "%s acts on %s already", parent->symbol.name,
            spec->inner->symbol->name);
  else if (parent && spec->has_torsion && !parent->has_torsion)
    lp_fail(job, LP_INVALID, "%s cannot have torsion, since %s has none", spec->name,
            parent->symbol.name);
  return !lp_failed(job);
}

static bool is_written_as(const lp_connection *old, const lp_connection_spec *spec) {
  return !spec->prefix || (old->symbol.print_as && !strcmp(old->symbol.print_as, spec->prefix) &&
                           old->postfix && spec->postfix && !strcmp(old->postfix, spec->postfix));
}

static const char *difference_or_symbols(const char *difference, const lp_connection *old,
                                         const lp_connection_spec *spec) {
  return difference || is_written_as(old, spec) ? difference : "their SymbolOfCovD";
}

const lp_connection *lp_define_connection(lp_job *job, const lp_connection_spec *spec) {
  if (!check_extension(job, spec))
    return NULL;
  const lp_connection *old = lp_defined_as(job, spec->name, LP_CONNECTION);
  if (old)
    return lp_repeat_definition(
        job, old, NULL, difference_or_symbols(lp_connection_difference(old, spec), old, spec));

  lp_definition definition = lp_definition_begin(job);
  family self = {job, new_connection(job, spec, NULL, NULL), &spec->parameters};
  if (self.connection && spec->parent)
    inherit(self.connection, spec->parent);
  else if (self.connection)
    add_companions(&self, spec->has_torsion ? WITH_TORSION : WITHOUT_TORSION);
  if (self.connection && spec->inner)
    add_companions(&self, spec->inner->levi_civita ? ON_METRIC_BUNDLE : ON_PLAIN_BUNDLE);
  return lp_commit_with(job, definition, self.connection);
}

/* In a symbolic dimension the volume form has no rank. It gets no slots, and using it is an error.
 */
static void add_volume_form(const family *self, const char *metric) {
  const lp_bundle *bundle = self->connection->bundle;
  char positions[LP_MAX_RANK + 1] = "";
  if (lp_dimension_is_at_most(bundle, LP_MAX_RANK))
    memset(positions, 'd', (size_t)lp_coef_small_value(bundle->dimension));
  add_tensor(self, &(companion){LP_EPSILON, ALL_ANTI, "epsilon", "ε", positions}, metric, "ε");
}

/* The symmetries of a gauge connection were settled when it was defined. */
static bool check_constant_metric(lp_job *job, const lp_metric_spec *spec) {
  const lp_session *session = job->session;
  const char *bundle = spec->bundle->symbol->name;
  if (spec->connection.name || spec->connection.prefix || spec->connection.parameters.count)
    lp_fail(job, LP_INVALID,
            "a metric on the inner bundle %s is constant, so %s has no derivative of its own and "
            "depends on nothing",
            bundle, spec->name);
  for (size_t id = 0; !spec->bundle->levi_civita && id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol->kind == LP_CONNECTION && !symbol->is_removed &&
        ((const lp_connection *)symbol)->inner == spec->bundle)
      lp_fail(job, LP_INVALID,
              "%s acts on %s already: define the metric %s first, for %s to kill it", symbol->name,
              bundle, spec->name, symbol->name);
  }
  return !lp_failed(job);
}

static lp_connection *new_metric_connection(lp_job *job, const lp_metric_spec *spec) {
  const lp_bundle *bundle = spec->bundle;
  lp_connection_spec own = spec->connection;
  own.manifold = bundle->base;
  if (lp_is_tangent(bundle)) /* two derivatives of one bundle must not print alike */
    return bundle->levi_civita ? new_connection(job, &own, NULL, NULL)
                               : new_connection(job, &own, "∇", ";");
  own.name = spec->name;
  lp_connection *trivial =
      check_constant_metric(job, spec) ? new_connection(job, &own, NULL, NULL) : NULL;
  if (trivial) {
    trivial->symbol.is_builtin = true;
    trivial->is_partial = true;
    trivial->bundle = bundle;
  }
  return trivial;
}

const lp_tensor *lp_define_metric(lp_job *job, const lp_metric_spec *spec) {
  const lp_tensor *old = lp_defined_as(job, spec->name, LP_TENSOR);
  if (old)
    return lp_repeat_definition(
        job, old, spec->print_as,
        difference_or_symbols(lp_metric_difference(old, spec), old->connection, &spec->connection));

  lp_bundle *bundle = job->session->bundles[spec->bundle->number];
  bool is_first = !bundle->levi_civita;
  lp_definition definition = lp_definition_begin(job);
  family self = {job, new_metric_connection(job, spec), &spec->connection.parameters};
  if (!self.connection)
    return lp_commit_with(job, definition, NULL);

  self.connection->determinant_sign = spec->determinant_sign;
  add_tensor(&self, &(companion){is_first ? LP_METRIC : LP_SECOND_METRIC, LAST_TWO, "", "", "dd"},
             spec->name, spec->print_as);
  if (!is_first)
    add_tensor(&self, &(companion){LP_INVERSE_METRIC, LAST_TWO, "Inv", "", "uu"}, spec->name, NULL);
  add_tensor(&self, &(companion){LP_DETERMINANT, NONE, "Det", "", ""}, spec->name, NULL);
  add_volume_form(&self, spec->name);
  if (lp_is_tangent(bundle))
    add_companions(&self, is_first ? OF_FIRST_METRIC : OF_SECOND_METRIC);

  const lp_tensor *metric = lp_commit_with(job, definition, self.connection->tensors[LP_METRIC]);
  if (metric && is_first) {
    bundle->levi_civita = self.connection;
    job->session->epoch++; /* it may thaw indices under D */
  }
  return metric;
}
