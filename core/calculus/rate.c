/* The derivative by a parameter τ, written here with a dot.
 *
 * It is always carried out as far as it goes. So in a stored term it stands directly on a tensor
 * that no formula determines, or on the perturbation of one, with the parameters in the order of
 * their definition. Indices that a τ-dependent metric would move stand naturally under it. */
#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/curvature.h"
#include "calculus/derivation.h"

static const lp_expr *half(lp_job *job, const lp_expr *x) {
  return lp_scale(job, x, lp_coef_fraction(job, 1, 2));
}

/* ġ_ab, for lower indices. */
static const lp_expr *metric_rate(lp_job *job, const lp_connection *connection,
                                  const lp_tensor *tau, lp_index a, lp_index b) {
  return lp_rate(job, lp_own_metric(job, connection, a, b), tau);
}

/* g^ae g^bf ġ_ef */
static const lp_expr *raised_metric_rate(lp_job *job, const lp_connection *connection,
                                         const lp_tensor *tau, const lp_index ab[2]) {
  lp_index e = lp_fresh_index(job, ab[0].bundle, true);
  lp_index f = lp_fresh_index(job, e.bundle, true);
  const lp_expr *inverses = lp_mul(job, lp_own_metric(job, connection, ab[0], e),
                                   lp_own_metric(job, connection, ab[1], f));
  return lp_mul(job, inverses, metric_rate(job, connection, tau, lp_opposite(e), lp_opposite(f)));
}

/* g^ef ġ_ef */
static const lp_expr *traced_metric_rate(lp_job *job, const lp_connection *connection,
                                         const lp_tensor *tau) {
  lp_index e = lp_fresh_index(job, connection->bundle->number, true);
  lp_index f = lp_fresh_index(job, e.bundle, true);
  return lp_mul(job, lp_own_metric(job, connection, e, f),
                metric_rate(job, connection, tau, lp_opposite(e), lp_opposite(f)));
}

/* ∂_τ Γ^a_bc = g^ad (∇_b ġ_dc + ∇_c ġ_db − ∇_d ġ_bc) / 2 */
static const lp_expr *christoffel_rate(lp_job *job, const lp_connection *connection,
                                       const lp_tensor *tau, const lp_index abc[3]) {
  lp_index b = abc[1];
  lp_index c = abc[2];
  lp_index d = lp_fresh_index(job, b.bundle, false);
  const lp_expr *terms[] = {
      lp_derivative(job, connection, b, metric_rate(job, connection, tau, d, c)),
      lp_derivative(job, connection, c, metric_rate(job, connection, tau, d, b)),
      lp_derivative(job, connection, d, metric_rate(job, connection, tau, b, c))};
  const lp_coef signs[] = {lp_small(1), lp_small(1), lp_small(-1)};
  return lp_mul(job, lp_own_metric(job, connection, abc[0], lp_opposite(d)),
                half(job, lp_sum(job, terms, signs, 3)));
}

/* ∂_τ R_abc^d = ∇_b ∂_τΓ^d_ac − ∇_a ∂_τΓ^d_bc − T^e_ab ∂_τΓ^d_ec, and the same for F and A. */
static const lp_expr *riemann_rate(lp_job *job, const lp_connection *connection,
                                   const lp_tensor *tau, const lp_index abcd[4]) {
  lp_index a = abcd[0];
  lp_index b = abcd[1];
  lp_index c = abcd[2];
  lp_index d = abcd[3];
  const lp_expr *curl =
      lp_sub(job,
             lp_derivative(job, connection, b,
                           lp_rate(job, lp_christoffel(job, connection, d, a, c), tau)),
             lp_derivative(job, connection, a,
                           lp_rate(job, lp_christoffel(job, connection, d, b, c), tau)));
  if (!connection->has_torsion)
    return curl;
  lp_index e = lp_fresh_index(job, a.bundle, true);
  const lp_expr *torsion = lp_companion(job, connection, LP_TORSION, (lp_index[]){e, a, b});
  const lp_expr *rate = lp_rate(job, lp_christoffel(job, connection, d, lp_opposite(e), c), tau);
  return lp_sub(job, curl, lp_mul(job, torsion, rate));
}

/* ∂_τ R = g^ab ∂_τR_ab − R^ab ġ_ab */
static const lp_expr *ricci_scalar_rate(lp_job *job, const lp_connection *connection,
                                        const lp_tensor *tau) {
  lp_index a = lp_fresh_index(job, connection->bundle->number, true);
  lp_index b = lp_fresh_index(job, a.bundle, true);
  const lp_expr *inverse = lp_own_metric(job, connection, a, b);
  const lp_expr *ricci =
      lp_companion(job, connection, LP_RICCI, (lp_index[]){lp_opposite(a), lp_opposite(b)});
  return lp_add(job, lp_mul(job, inverse, lp_rate(job, ricci, tau)),
                lp_mul(job, lp_rate(job, inverse, tau), ricci));
}

/* Its indices stand naturally, but for the last one of a Riemann tensor, which is upper. */
static const lp_expr *geometry_rate(lp_job *job, lp_factor factor, const lp_tensor *tau) {
  const lp_tensor *tensor = factor.head->tensor;
  const lp_connection *connection = tensor->connection;
  const lp_index *at = factor.indices;
  lp_index e = lp_fresh_index(job, connection->bundle->number, true);
  switch (tensor->role) {
  case LP_METRIC:
  case LP_INVERSE_METRIC:
    return lp_scale(job, raised_metric_rate(job, connection, tau, at), lp_small(-1));
  case LP_DETERMINANT:
    return lp_mul(job, lp_factor_expr(job, factor), traced_metric_rate(job, connection, tau));
  case LP_EPSILON:
    return lp_mul(job, lp_factor_expr(job, factor),
                  half(job, traced_metric_rate(job, connection, tau)));
  case LP_CHRISTOFFEL:
    return christoffel_rate(job, connection, tau, at);
  case LP_RIEMANN:
  case LP_INNER_RIEMANN:
    return riemann_rate(job, connection, tau, at);
  case LP_RICCI:
    return riemann_rate(job, connection, tau, (lp_index[]){at[0], lp_opposite(e), at[1], e});
  case LP_RICCI_SCALAR:
    return ricci_scalar_rate(job, connection, tau);
  default:
    return lp_rate(job, lp_definition_of(job, factor), tau);
  }
}

static bool hides_changing_metric(const lp_job *job, lp_factor factor, const lp_tensor *tau) {
  for (unsigned i = 0; i < factor.head->rank; i++)
    if (factor.indices[i].up != factor.head->slots[i].natural_up &&
        lp_depends_on(lp_first_metric(lp_bundle_of(job, factor.indices[i])), tau))
      return true;
  return false;
}

/* The Leibniz rule, after the metrics have been taken out of the slots from `first` on. */
static const lp_expr *separated_rate(lp_job *job, lp_factor factor, unsigned first,
                                     const char *positions, const lp_tensor *tau) {
  lp_separated parts = lp_separate_slots(job, factor, first, positions);
  return lp_rate(job, lp_mul(job, parts.metrics, lp_factor_expr(job, parts.factor)), tau);
}

static const lp_expr *stored_rate(lp_job *job, lp_factor factor, const lp_tensor *tau) {
  if (!lp_depends_on(factor.head->tensor, tau))
    return lp_zero(job);
  return lp_factor_expr(job, (lp_factor){lp_head_rate(job, factor.head, tau), factor.indices});
}

static const lp_expr *tensor_rate(lp_job *job, lp_factor factor, const lp_tensor *tau) {
  const lp_tensor *tensor = factor.head->tensor;
  if (tensor->role == LP_COORDINATE || tensor->role == LP_DELTA)
    return lp_constant(job, lp_small(tensor == tau));
  bool is_inverse = tensor->role == LP_METRIC && factor.indices[0].up;
  bool has_formula = lp_depends_on(tensor, tau) && (is_inverse || !lp_is_free_tensor(tensor));
  const char *positions = has_formula && lp_is_riemann(tensor) ? "dddu" : NULL;
  if (!is_inverse &&
      (has_formula ? !lp_stands_in(factor, positions) : hides_changing_metric(job, factor, tau)))
    return separated_rate(job, factor, 0, positions, tau);
  return has_formula ? lp_to_form(job, geometry_rate(job, factor, tau), LP_SIMPLIFIED)
                     : stored_rate(job, factor, tau);
}

typedef struct changing_connection {
  const lp_connection *connection;
  const lp_tensor *tau;
} changing_connection;

static const lp_expr *connection_rate(lp_job *job, const lp_index abc[3], const void *data) {
  const changing_connection *self = data;
  return lp_rate(job, lp_christoffel(job, self->connection, abc[0], abc[1], abc[2]), self->tau);
}

/* ∂_τ ∇_c X = ∇_c ∂_τX, and a term with ∂_τΓ for each index and for the weight. */
static const lp_expr *derivative_rate(lp_job *job, lp_factor factor, const lp_tensor *tau) {
  unsigned last = factor.head->rank - 1;
  if (factor.indices[last].up)
    return separated_rate(job, factor, last, "d", tau);
  const lp_expr *x = lp_factor_expr(job, lp_operand(factor));
  changing_connection change = {factor.head->connection, tau};
  return lp_add(job, lp_apply_outer(job, factor, lp_rate(job, x, tau)),
                lp_connection_terms(job, factor, x, connection_rate, &change));
}

/* Whether the derivative by τ is stored as the outermost operator of this factor. */
static bool goes_outside(const lp_job *job, lp_factor factor, const lp_tensor *tau) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_RATE)
    return head->parameter->symbol.id <= tau->symbol.id && !hides_changing_metric(job, factor, tau);
  return head->operand->kind == LP_HEAD_TENSOR && lp_is_free_tensor(head->tensor) &&
         !lp_hides_metric(job, factor);
}

static const lp_expr *factor_rate(lp_job *job, const lp_derivation *self, lp_factor factor,
                                  unsigned order) {
  (void)order;
  const lp_tensor *tau = self->data;
  const lp_head *head = factor.head;
  const lp_manifold *shared =
      lp_only_manifold(job->session, head->tensor->manifolds & tau->manifolds);
  if (shared && head->tensor->role != LP_COORDINATE)
    return lp_fail(job, LP_INVALID,
                   "%s varies on %s, so its derivative by the coordinate %s needs a chart: take "
                   "its Components first, or use PD",
                   head->tensor->symbol.name, shared->symbol.name, tau->symbol.name);
  if (head->kind == LP_HEAD_TENSOR)
    return tensor_rate(job, factor, tau);
  if (head->kind == LP_HEAD_DERIVATIVE)
    return derivative_rate(job, factor, tau);
  if (head->kind != LP_HEAD_LIE && goes_outside(job, factor, tau))
    return stored_rate(job, factor, tau);

  const lp_expr *x = lp_factor_expr(job, lp_operand(factor));
  const lp_expr *inside = lp_apply_outer(job, factor, lp_rate(job, x, tau));
  if (head->kind != LP_HEAD_LIE)
    return inside;
  return lp_add(job, inside, lp_lie_derivative(job, lp_rate(job, head->arguments[0], tau), x));
}

const lp_expr *lp_rate(lp_job *job, const lp_expr *x, const lp_tensor *parameter) {
  return lp_derive(job, &(lp_derivation){.on_tensor = factor_rate, .data = parameter}, x, 1);
}
