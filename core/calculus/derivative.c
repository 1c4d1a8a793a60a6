/* Covariant, partial and Lie derivatives. */
#include "calculus/calculus.h"
#include "calculus/derivation.h"
#include "term/store.h"
#include "term/weight.h"

/* The name of the index of every interned Lie vector. */
static const uint32_t VECTOR_INDEX = UINT32_MAX;

static bool varies_on(const lp_head *head, unsigned manifold) {
  return head->manifolds >> manifold & 1;
}

/* A metric, its inverse, its determinant and its volume form. */
static bool is_parallel(const lp_job *job, lp_factor factor, const lp_connection *connection) {
  const lp_tensor *tensor = factor.head->tensor;
  if (factor.head->kind != LP_HEAD_TENSOR || tensor->role < LP_DELTA || tensor->role > LP_EPSILON)
    return false;
  if (tensor->role == LP_DELTA)
    return true;
  if (lp_is_of_constant_metric(tensor))
    return lp_keeps_first_metric(tensor->connection);
  return tensor->connection == connection->on_tangent &&
         (lp_keeps_first_metric(connection) || !lp_hides_metric(job, factor));
}

/* Whether the factor has a coordinate of the manifold as a parameter. */
static bool varies_through(const lp_job *job, lp_factor factor, unsigned manifold) {
  uint64_t manifolds = factor.head->through;
  for (unsigned i = 0; i < factor.head->rank; i++)
    if (factor.indices[i].up != factor.head->slots[i].natural_up)
      manifolds |=
          lp_manifolds_of_parameters(lp_first_metric(lp_bundle_of(job, factor.indices[i])));
  return manifolds >> manifold & 1;
}

/* The chain rule for such a factor: the sum of its derivatives by the coordinates, times theirs. */
static const lp_expr *through_coordinates(lp_job *job, const lp_derivation *self, lp_factor factor,
                                          unsigned manifold) {
  const lp_session *session = job->session;
  const lp_expr *x = lp_factor_expr(job, factor);
  if (varies_on(factor.head, manifold))
    return lp_fail(
        job, LP_INVALID,
        "cannot differentiate %s along %s, since it varies there, and has a coordinate of "
        "that manifold as a parameter too",
        factor.head->tensor->symbol.name, session->bundles[manifold]->symbol->name);
  const lp_expr *sum = lp_zero(job);
  for (size_t id = 0; id < session->symbol_count && !lp_failed(job); id++) {
    const lp_tensor *tensor = (const lp_tensor *)session->symbols[id];
    if (session->symbols[id]->kind != LP_TENSOR || tensor->role != LP_COORDINATE ||
        !(tensor->manifolds >> manifold & 1))
      continue;
    const lp_expr *slope = lp_derive(job, self, lp_tensor_expr(job, tensor, NULL, NULL), 1);
    sum = lp_add(job, sum, lp_mul(job, lp_rate(job, x, tensor), slope));
  }
  return sum;
}

/* A gauge connection is its parent on a factor that has none of its indices. */
static const lp_expr *differentiate_tensor(lp_job *job, const lp_derivation *self, lp_factor factor,
                                           unsigned order) {
  (void)order;
  const lp_connection *connection = lp_least_connection(self->data, factor.head->bundles);
  if (is_parallel(job, factor, connection))
    return lp_zero(job);
  bool is_acted_on = lp_acts_on_inner(connection, factor.head->bundles);
  if (varies_through(job, factor, self->index.bundle))
    return is_acted_on ? lp_fail(job, LP_INVALID,
                                 "%s cannot act on %s, which has a coordinate of %s as a parameter",
                                 connection->symbol.name, factor.head->tensor->symbol.name,
                                 connection->manifold->symbol.name)
                       : through_coordinates(job, self, factor, self->index.bundle);
  if (!varies_on(factor.head, self->index.bundle) && !is_acted_on)
    return lp_zero(job);
  lp_index indices[LP_MAX_RANK + 1];
  for (unsigned i = 0; i < factor.head->rank; i++)
    indices[i] = factor.indices[i];
  indices[factor.head->rank] = self->index;
  return lp_factor_expr(job,
                        (lp_factor){lp_head_derivative(job, factor.head, connection), indices});
}

static bool check_tensorial(lp_job *job, const lp_expr *x, const char *operator_name) {
  if (!lp_failed(job) && (x->traits & LP_HAS_LOG_OF_DENSITY))
    lp_fail(job, LP_INVALID, "the logarithm of a density is no tensor, so %s is not defined on it",
            operator_name);
  return !lp_failed(job);
}

const lp_expr *lp_derivative(lp_job *job, const lp_connection *connection, lp_index index,
                             const lp_expr *x) {
  const char *name = connection->symbol.name;
  if (index.bundle != connection->bundle->number)
    return lp_fail(job, LP_INVALID, "%s is an index of %s, but %s acts on %s",
                   lp_describe_index(job, index), lp_bundle_of(job, index)->symbol->name, name,
                   connection->manifold->symbol.name);
  if (!connection->is_partial && !check_tensorial(job, x, name))
    return NULL;
  if (index.up && !lp_keeps_first_metric(connection)) {
    lp_index lower = lp_fresh_index(job, index.bundle, false);
    const lp_expr *metric = lp_metric(job, index, lp_opposite(lower));
    return lp_mul(job, metric, lp_derivative(job, connection, lower, x));
  }
  return lp_derive(job, &(lp_derivation){differentiate_tensor, connection, 1, index}, x, 1);
}

static const lp_expr *drag_tensor(lp_job *job, const lp_derivation *self, lp_factor factor,
                                  unsigned order) {
  (void)order;
  const lp_expr *vector = self->data;
  if (varies_through(job, factor, vector->free[0].bundle))
    return through_coordinates(job, self, factor, vector->free[0].bundle);
  if (!varies_on(factor.head, vector->free[0].bundle))
    return lp_zero(job);
  return lp_factor_expr(job, (lp_factor){lp_head_lie(job, factor.head, vector), factor.indices});
}

static bool check_vector(lp_job *job, const lp_expr *vector, const char *command) {
  if (!check_tensorial(job, vector, command) || !vector->count)
    return !lp_failed(job);
  if (vector->free_count != 1 || !vector->free[0].up)
    lp_fail(job, LP_INVALID, "%s needs a vector with one upper index, not the free indices %s",
            command, lp_describe_indices(job, vector->free, vector->free_count));
  else if (!lp_is_tangent(lp_bundle_of(job, vector->free[0])))
    lp_fail(job, LP_INVALID, "%s needs a tangent vector, but its index belongs to %s", command,
            lp_bundle_of(job, vector->free[0])->symbol->name);
  else if (lp_is_density(job, vector))
    lp_fail(job, LP_INVALID, "%s needs a vector, not a density", command);
  return !lp_failed(job);
}

/* It is linear in the vector too, so each term of the vector makes an operator of its own. */
const lp_expr *lp_lie_derivative(lp_job *job, const lp_expr *vector, const lp_expr *x) {
  if (!check_vector(job, vector, "LieD") || !check_tensorial(job, x, "LieD"))
    return NULL;
  if (!vector->count)
    return vector;
  lp_mark mark = lp_job_mark(job);
  lp_index name = {VECTOR_INDEX, vector->free[0].bundle, true};
  if (!vector->key &&
      !(vector = lp_to_form(job, lp_rename_free(job, vector, &name), LP_SIMPLIFIED)))
    return NULL;
  const lp_expr **parts = lp_scratch(job, vector->count, sizeof(lp_expr *));
  lp_coef *scales = lp_scratch(job, vector->count, sizeof *scales);
  size_t count = 0;
  for (lp_cursor at = lp_terms_of(vector); parts && scales && lp_next_term(&at); count++) {
    scales[count] = lp_record_coef(at.record);
    const lp_expr *direction =
        lp_intern(job, lp_scale(job, lp_expr_of_record(job, vector, at.record),
                                lp_coef_pow(job, scales[count], -1)));
    parts[count] =
        lp_derive(job, &(lp_derivation){.on_tensor = drag_tensor, .data = direction}, x, 1);
  }
  return lp_keep(job, mark, lp_sum(job, parts, scales, count));
}

const lp_expr *lp_bracket(lp_job *job, const lp_expr *v, const lp_expr *w, lp_index index) {
  if (!check_vector(job, v, "Bracket") || !check_vector(job, w, "Bracket"))
    return NULL;
  if (!v->count || !w->count)
    return lp_zero(job);
  if (v->free[0].bundle != index.bundle || w->free[0].bundle != index.bundle)
    return lp_fail(job, LP_INVALID,
                   "the vectors of Bracket must lie on the manifold of its index %s",
                   lp_describe_index(job, index));
  lp_index upper = index.up ? index : lp_fresh_index(job, index.bundle, true);
  const lp_expr *bracket = lp_lie_derivative(job, v, lp_rename_free(job, w, &upper));
  return index.up ? bracket : lp_mul(job, lp_metric(job, index, lp_opposite(upper)), bracket);
}
