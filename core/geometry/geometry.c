#include "geometry/geometry.h"

uint64_t lp_all_manifolds(const lp_session *session) {
  uint64_t manifolds = 0;
  for (unsigned i = 0; i < session->bundle_count; i++)
    if (lp_is_tangent(session->bundles[i]) && !session->bundles[i]->symbol->is_removed)
      manifolds |= (uint64_t)1 << i;
  return manifolds;
}

const lp_manifold *lp_only_manifold(const lp_session *session, uint64_t manifolds) {
  return __builtin_popcountll(manifolds) == 1 ? session->bundles[__builtin_ctzll(manifolds)]->base
                                              : NULL;
}

const lp_connection *lp_acting_on(const lp_connection *connection, unsigned bundle) {
  if (bundle == connection->bundle->number)
    return connection->on_tangent->is_partial ? NULL : connection->on_tangent;
  while (connection && !(connection->inner && connection->inner->number == bundle))
    connection = connection->parent;
  return connection;
}

static const lp_tensor *tensor_on(const lp_connection *connection, unsigned bundle,
                                  lp_role on_tangent, lp_role on_inner) {
  const lp_connection *owner = lp_acting_on(connection, bundle);
  return owner ? owner->tensors[bundle == owner->bundle->number ? on_tangent : on_inner] : NULL;
}

const lp_tensor *lp_christoffel_on(const lp_connection *connection, unsigned bundle) {
  return tensor_on(connection, bundle, LP_CHRISTOFFEL, LP_INNER_CHRISTOFFEL);
}

const lp_tensor *lp_riemann_on(const lp_connection *connection, unsigned bundle) {
  return tensor_on(connection, bundle, LP_RIEMANN, LP_INNER_RIEMANN);
}

const lp_connection *lp_least_connection(const lp_connection *connection, uint64_t bundles) {
  while (connection->parent && !(bundles >> connection->inner->number & 1))
    connection = connection->parent;
  return connection;
}

bool lp_acts_on_inner(const lp_connection *connection, uint64_t bundles) {
  const lp_bundle *inner = lp_least_connection(connection, bundles)->inner;
  return inner && (bundles >> inner->number & 1);
}

uint64_t lp_manifolds_of_parameters(const lp_tensor *tensor) {
  uint64_t manifolds = 0;
  for (unsigned i = 0; tensor && i < tensor->parameters.count; i++)
    manifolds |= tensor->parameters.items[i]->manifolds;
  return manifolds;
}

bool lp_depends_on(const lp_tensor *tensor, const lp_tensor *parameter) {
  for (unsigned i = 0; tensor && i < tensor->parameters.count; i++)
    if (tensor->parameters.items[i] == parameter)
      return true;
  return false;
}

bool lp_symmetry_mixes_positions(const lp_job *job, const lp_tensor *tensor) {
  for (size_t g = 0; g < tensor->group->generator_count; g++)
    for (unsigned i = 0; i < tensor->rank; i++)
      if (tensor->slots[i].up != tensor->slots[tensor->group->generators[g].image[i]].up &&
          lp_is_tangent(lp_bundle_of(job, tensor->slots[i])))
        return true;
  return false;
}

bool lp_traces_need_metric(const lp_job *job, const lp_tensor *tensor) {
  const lp_index *slots = tensor->slots;
  for (unsigned j = 0; tensor->is_traceless && j < tensor->rank; j++)
    for (unsigned i = 0; i < j; i++)
      if (slots[i].bundle == slots[j].bundle && slots[i].up == slots[j].up &&
          lp_is_tangent(lp_bundle_of(job, slots[i])))
        return true;
  return false;
}
