/* Defines connections and metrics, with the tensors that come with them. */
#include <string.h>

#include "symbol/define.h"

typedef enum symmetry { NONE, LAST_TWO, LAST_TWO_ANTI, FIRST_TWO_ANTI, RIEMANN, ALL_ANTI } symmetry;

typedef struct companion {
  lp_role role;
  symmetry symmetry;
  const char *prefix, *letter;
  const char *positions; /* 'u' or 'd' for each slot */
} companion;

static const companion OF_A_METRIC[] = {{LP_CHRISTOFFEL, LAST_TWO, "Christoffel", "Γ", "udd"},
                                        {LP_RIEMANN, RIEMANN, "Riemann", "R", "dddd"},
                                        {LP_RICCI, LAST_TWO, "Ricci", "R", "dd"},
                                        {LP_RICCI_SCALAR, NONE, "RicciScalar", "R", ""},
                                        {LP_EINSTEIN, LAST_TWO, "Einstein", "G", "dd"},
                                        {LP_WEYL, RIEMANN, "Weyl", "W", "dddd"},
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

static size_t generators_of(symmetry kind, unsigned rank, lp_permutation generators[2]) {
  if (kind == NONE || rank < 2)
    return 0;
  if (kind == LAST_TWO || kind == LAST_TWO_ANTI) {
    generators[0] = lp_transposition(rank - 2, rank - 1, kind == LAST_TWO ? 1 : -1);
    return 1;
  }
  generators[0] = lp_transposition(0, 1, -1);
  if (kind == FIRST_TWO_ANTI)
    return 1;
  unsigned shift = kind == RIEMANN ? 2 : 1;
  generators[1] = lp_permutation_identity();
  for (unsigned i = 0; i < rank; i++)
    generators[1].image[i] = (uint8_t)((i + shift) % rank);
  generators[1].sign = kind == ALL_ANTI && rank % 2 == 0 ? -1 : 1;
  return 2;
}

static void add_tensor(lp_job *job, lp_connection *connection, const companion *kind,
                       const char *name, const char *print_as) {
  uint8_t manifold = connection->manifold->number;
  unsigned rank = (unsigned)strlen(kind->positions);
  lp_index slots[LP_MAX_RANK];
  for (unsigned i = 0; i < rank; i++)
    slots[i] = (lp_index){0, manifold, kind->positions[i] == 'u'};
  lp_permutation generators[2];
  lp_tensor_spec spec = {.name = name,
                         .print_as = print_as,
                         .rank = rank,
                         .slots = slots,
                         .generators = generators,
                         .generator_count = generators_of(kind->symmetry, rank, generators),
                         .weight = lp_small(kind->role == LP_DETERMINANT ? 2 : 0),
                         .manifolds = (uint64_t)1 << manifold};
  lp_tensor *tensor = lp_tensor_new(job, kind->role, kind->prefix, &spec);
  if (tensor)
    tensor->connection = connection;
  connection->tensors[kind->role] = tensor;
}

static void add_companions(lp_job *job, lp_connection *connection, const companion *list) {
  for (const companion *kind = list; kind->prefix; kind++)
    add_tensor(job, connection, kind, connection->symbol.name, kind->letter);
}

static lp_connection *new_connection(lp_job *job, const lp_connection_spec *spec,
                                     const char *usual_prefix, const char *usual_postfix) {
  lp_connection *connection = lp_symbol_new(job, LP_CONNECTION, sizeof *connection, "", spec->name,
                                            spec->prefix ? spec->prefix : usual_prefix);
  if (!connection)
    return NULL;
  const char *postfix = spec->postfix ? spec->postfix : usual_postfix;
  connection->manifold = spec->manifold;
  connection->has_torsion = spec->has_torsion;
  connection->postfix = postfix ? lp_concatenate(job, "", postfix) : NULL;
  return connection;
}

const lp_connection *lp_define_connection(lp_job *job, const lp_connection_spec *spec) {
  lp_definition definition = lp_definition_begin(job);
  lp_connection *connection = new_connection(job, spec, NULL, NULL);
  if (connection)
    add_companions(job, connection, spec->has_torsion ? WITH_TORSION : WITHOUT_TORSION);
  return lp_definition_commit(job, definition) ? connection : NULL;
}

/* In a symbolic dimension the volume form has no rank. It gets no slots, and using it is an error.
 */
static void add_volume_form(lp_job *job, lp_connection *connection, const char *metric) {
  lp_coef dimension = connection->manifold->dimension;
  char positions[LP_MAX_RANK + 1] = "";
  if (lp_dimension_is_at_most(connection->manifold, LP_MAX_RANK))
    memset(positions, 'd', (size_t)lp_coef_small_value(dimension));
  add_tensor(job, connection, &(companion){LP_EPSILON, ALL_ANTI, "epsilon", "ε", positions}, metric,
             "ε");
}

const lp_tensor *lp_define_metric(lp_job *job, const char *name, const char *print_as,
                                  int determinant_sign, const lp_connection_spec *spec) {
  lp_manifold *manifold = job->session->manifolds[spec->manifold->number];
  if (manifold->levi_civita)
    return lp_fail(job, LP_INVALID,
                   "%s already has the metric %s, and a second would make raised indices ambiguous",
                   manifold->symbol.name, manifold->levi_civita->tensors[LP_METRIC]->symbol.name);
  lp_definition definition = lp_definition_begin(job);
  lp_connection *connection = new_connection(job, spec, "∇", ";");
  if (connection) {
    connection->determinant_sign = determinant_sign;
    add_tensor(job, connection, &(companion){LP_METRIC, LAST_TWO, "", "", "dd"}, name, print_as);
    add_tensor(job, connection, &(companion){LP_DETERMINANT, NONE, "Det", "", ""}, name, NULL);
    add_volume_form(job, connection, name);
    add_companions(job, connection, OF_A_METRIC);
  }
  if (!lp_definition_commit(job, definition) || !connection)
    return NULL;
  manifold->levi_civita = connection;
  return connection->tensors[LP_METRIC];
}
