#include "calculus/decompose.h"

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"

typedef struct trade {
  lp_role role;
  const lp_connection *connection;
  lp_formula *value;
} trade;

static const lp_expr *replace_tensor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const trade *wanted = self->data;
  if (!lp_head_is(factor.head, wanted->role))
    return lp_rewrite_inside(job, self, factor);
  const lp_connection *owner = factor.head->tensor->connection;
  bool is_chosen = !wanted->connection || owner == wanted->connection->on_tangent;
  bool has_formula = lp_is_levi_civita(owner) || wanted->role == LP_TORSION;
  return is_chosen && has_formula ? lp_with_own_indices(job, wanted->value, factor)
                                  : lp_factor_expr(job, factor);
}

static const lp_expr *replace_all(lp_job *job, const lp_expr *x, trade wanted) {
  if (wanted.connection && wanted.role != LP_TORSION && !lp_is_levi_civita(wanted.connection))
    return lp_fail(job, LP_INVALID, "%s is not the connection of a metric",
                   wanted.connection->symbol.name);
  lp_rewriter rewriter = {
      .traits = LP_HAS(wanted.role), .replace = replace_tensor, .data = &wanted};
  /* The other roles are those of definitions, whose traces cannot bring them back. */
  bool may_return = wanted.role <= LP_RICCI;
  return (may_return ? lp_rewrite : lp_rewrite_in_stages)(job, &rewriter, x);
}

/* g_ab R times `scale` */
static const lp_expr *pure_trace(lp_job *job, const lp_connection *connection, lp_index a,
                                 lp_index b, lp_coef scale) {
  const lp_expr *scalar = lp_companion(job, connection, LP_RICCI_SCALAR, NULL);
  return lp_scale(job, lp_mul(job, lp_own_metric(job, connection, a, b), scalar), scale);
}

/* R_ab = G_ab + g_ab R / 2 */
static const lp_expr *ricci_from_einstein(lp_job *job, lp_factor ricci) {
  const lp_connection *connection = ricci.head->tensor->connection;
  const lp_index *ab = ricci.indices;
  return lp_add(job, lp_companion(job, connection, LP_EINSTEIN, ab),
                pure_trace(job, connection, ab[0], ab[1], lp_coef_fraction(job, 1, 2)));
}

/* g_ac P_bd. Two dimensions have no Schouten tensor P, but g_bd R / 4 does its job there. */
static const lp_expr *metric_by_schouten(lp_job *job, const lp_connection *connection, lp_index a,
                                         lp_index c, lp_index b, lp_index d) {

  const lp_expr *p = lp_coef_is(connection->bundle->dimension, 2)
                         ? pure_trace(job, connection, b, d, lp_coef_fraction(job, 1, 4))
                         : lp_schouten(job, connection, b, d);
  return lp_mul(job, lp_own_metric(job, connection, a, c), p);
}

/* R_abcd = W_abcd + g_ac P_bd - g_ad P_bc - g_bc P_ad + g_bd P_ac */
static const lp_expr *riemann_from_weyl(lp_job *job, lp_factor riemann) {
  const lp_connection *connection = riemann.head->tensor->connection;
  if (lp_coef_is(connection->bundle->dimension, 1))
    return lp_zero(job);
  lp_index a = riemann.indices[0];
  lp_index b = riemann.indices[1];
  lp_index c = riemann.indices[2];
  lp_index d = riemann.indices[3];
  const lp_expr *terms[] = {lp_companion(job, connection, LP_WEYL, riemann.indices),
                            metric_by_schouten(job, connection, a, c, b, d),
                            metric_by_schouten(job, connection, a, d, b, c),
                            metric_by_schouten(job, connection, b, c, a, d),
                            metric_by_schouten(job, connection, b, d, a, c)};
  const lp_coef signs[] = {lp_small(1), lp_small(1), lp_small(-1), lp_small(-1), lp_small(1)};
  return lp_sum(job, terms, signs, 5);
}

/* ∂_a g_bc */
static const lp_expr *metric_gradient(lp_job *job, const lp_connection *connection, lp_index a,
                                      lp_index b, lp_index c) {
  return lp_derivative(job, connection->manifold->partial, a, lp_own_metric(job, connection, b, c));
}

/* Γ^a_bc = g^ad (∂_b g_cd + ∂_c g_bd - ∂_d g_bc) / 2 */
static const lp_expr *christoffel_from_metric(lp_job *job, lp_factor christoffel) {
  const lp_connection *connection = christoffel.head->tensor->connection;
  lp_separated placed = lp_separate_slots(job, christoffel, 1, "dd");
  if (lp_failed(job))
    return NULL;
  lp_index a = placed.factor.indices[0];
  lp_index b = placed.factor.indices[1];
  lp_index c = placed.factor.indices[2];
  lp_index d = lp_fresh_index(job, a.bundle, false);
  const lp_expr *twice = lp_sub(job,
                                lp_add(job, metric_gradient(job, connection, b, c, d),
                                       metric_gradient(job, connection, c, b, d)),
                                metric_gradient(job, connection, d, b, c));
  const lp_expr *metrics =
      lp_mul(job, placed.metrics, lp_own_metric(job, connection, a, lp_opposite(d)));
  return lp_mul(job, metrics, lp_scale(job, twice, lp_coef_fraction(job, 1, 2)));
}

const lp_expr *lp_expand_definition(lp_job *job, const lp_expr *x, lp_role role,
                                    const lp_connection *connection) {
  return replace_all(job, x, (trade){role, connection, lp_definition_of});
}

const lp_expr *lp_ricci_to_einstein(lp_job *job, const lp_expr *x,
                                    const lp_connection *connection) {
  return replace_all(job, x, (trade){LP_RICCI, connection, ricci_from_einstein});
}

const lp_expr *lp_riemann_to_weyl(lp_job *job, const lp_expr *x, const lp_connection *connection) {
  return replace_all(job, x, (trade){LP_RIEMANN, connection, riemann_from_weyl});
}

const lp_expr *lp_christoffel_to_metric(lp_job *job, const lp_expr *x,
                                        const lp_connection *connection) {
  return replace_all(job, x, (trade){LP_CHRISTOFFEL, connection, christoffel_from_metric});
}
