/* Whether a definition means what an earlier one does. A repeated command asks, and so does Load.
 */
#include "geometry/define.h"
#include "symbol/chain.h"

const char *lp_space_difference(const lp_symbol *old, const lp_bundle_spec *spec) {
  const lp_bundle *bundle = lp_as_bundle(old);
  if (spec->base && bundle->base != spec->base)
    return "their manifolds";
  return lp_coef_equal(bundle->dimension, spec->dimension) ? NULL : "their dimensions";
}

const char *lp_chart_difference(const lp_chart *old, const lp_manifold *manifold,
                                const char *const *coordinates, size_t count) {
  if (old->manifold != manifold)
    return "their manifolds";
  bool same = old->dimension == count;
  for (size_t i = 0; same && i < count; i++)
    same = !strcmp(old->coordinates[i]->symbol.name, coordinates[i]);
  return same ? NULL : "their coordinates";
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
    same = old->slots[i].bundle == spec->slots[i].bundle && old->slots[i].up == spec->slots[i].up;
  for (unsigned i = 0; same && i < spec->label_count; i++)
    same = old->label_places[i] == spec->label_places[i];
  return same;
}

static bool same_parameters(const lp_tensor *old, const lp_parameters *list) {
  bool same = old->parameters.count == list->count;
  for (unsigned i = 0; same && i < list->count; i++)
    same = lp_depends_on(old, list->items[i]);
  return same;
}

const char *lp_tensor_difference(lp_job *job, const lp_tensor *old, const lp_tensor_spec *spec) {
  if (old->role != LP_FIELD)
    return "how they were defined";
  if (!same_slots(old, spec))
    return "their slots";
  if (old->manifolds != lp_manifolds_of_spec(job, spec))
    return "their manifolds";
  if (!same_parameters(old, &spec->parameters))
    return "their parameters";
  if (!lp_coef_equal(old->weight, spec->weight))
    return "their weights";
  if (old->is_traceless != spec->is_traceless)
    return "being traceless";
  if (lp_complex_difference(&old->symbol, spec->is_complex))
    return "being complex";
  return same_symmetry(job, old, spec) ? NULL : "their symmetries";
}

const char *lp_connection_difference(const lp_connection *old, const lp_connection_spec *spec) {
  if (old->manifold != spec->manifold)
    return "their manifolds";
  if (old->inner != spec->inner)
    return "their bundles";
  if (old->parent != spec->parent)
    return "what they extend";
  if (!old->parent && lp_is_levi_civita(old))
    return "having a metric";
  if (!old->parent && old->has_torsion != spec->has_torsion)
    return "having torsion";
  const lp_tensor *own = old->tensors[old->inner ? LP_INNER_CHRISTOFFEL : LP_CHRISTOFFEL];
  return same_parameters(own, &spec->parameters) ? NULL : "their parameters";
}

const char *lp_metric_difference(const lp_tensor *old, const lp_metric_spec *spec) {
  if (!lp_is_any_metric(old))
    return "how they were defined";
  const lp_connection *connection = old->connection;
  if (connection->bundle != spec->bundle)
    return "their slots";
  if (spec->connection.name && strcmp(connection->symbol.name, spec->connection.name) != 0)
    return "their derivatives";
  if (connection->determinant_sign != spec->determinant_sign)
    return "the sign of the determinant";
  return same_parameters(old, &spec->connection.parameters) ? NULL : "their parameters";
}

const char *lp_perturbation_difference(const lp_tensor *old, const lp_perturbation_spec *spec) {
  if (old->background != spec->background)
    return "what they perturb";
  bool same = old->expansion.count == spec->constant_count;
  for (size_t i = 0; same && i < spec->constant_count; i++)
    same = !strcmp(old->expansion.constants[i]->name, spec->constants[i]);
  return same ? NULL : "their parameters";
}
