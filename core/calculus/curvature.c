#include "calculus/curvature.h"

#include "calculus/calculus.h"

const lp_expr *lp_companion(lp_job *job, const lp_connection *connection, lp_role role,
                            const lp_index *indices) {
  return lp_tensor_expr(job, connection->tensors[role], NULL, indices);
}

const lp_expr *lp_christoffel(lp_job *job, const lp_connection *connection, lp_index a, lp_index b,
                              lp_index c) {
  const lp_tensor *tensor = lp_christoffel_on(connection, c.bundle);
  return tensor ? lp_tensor_expr(job, tensor, NULL, (lp_index[]){a, b, c}) : lp_zero(job);
}

const lp_expr *lp_riemann(lp_job *job, const lp_connection *connection, const lp_index abcd[4]) {
  const lp_tensor *tensor = lp_riemann_on(connection, abcd[2].bundle);
  return tensor ? lp_tensor_expr(job, tensor, NULL, abcd) : lp_zero(job);
}

const lp_expr *lp_own_metric(lp_job *job, const lp_connection *connection, lp_index a, lp_index b) {
  if (!lp_has_second_metric(connection) || a.up != b.up)
    return lp_metric(job, a, b);
  return lp_companion(job, connection, a.up ? LP_INVERSE_METRIC : LP_METRIC, (lp_index[]){a, b});
}

const lp_expr *lp_own_tensor(lp_job *job, const lp_connection *connection, lp_role role,
                             const lp_index *indices) {
  const lp_tensor *tensor = connection->tensors[role];
  if (!lp_has_second_metric(connection))
    return lp_tensor_expr(job, tensor, NULL, indices);
  lp_index natural[LP_MAX_RANK];
  const lp_expr *metrics = lp_constant(job, lp_small(1));
  for (unsigned i = 0; i < tensor->rank; i++) {
    natural[i] = indices[i];
    if (indices[i].up == tensor->slots[i].up)
      continue;
    natural[i] = lp_fresh_index(job, indices[i].bundle, tensor->slots[i].up);
    metrics =
        lp_mul(job, metrics, lp_own_metric(job, connection, indices[i], lp_opposite(natural[i])));
  }
  return lp_mul(job, metrics, lp_tensor_expr(job, tensor, NULL, natural));
}

const lp_expr *lp_with_own_indices(lp_job *job, lp_formula *formula, lp_factor tensor) {
  if (lp_failed(job))
    return NULL;
  if (!lp_has_second_metric(tensor.head->tensor->connection))
    return formula(job, tensor);
  lp_separated natural = lp_separate_slots(job, tensor, 0, NULL);
  return lp_failed(job) ? NULL : lp_mul(job, natural.metrics, formula(job, natural.factor));
}

const lp_expr *lp_metric_wedge(lp_job *job, const lp_connection *connection,
                               const lp_index abcd[4]) {
  return lp_sub(job,
                lp_mul(job, lp_own_metric(job, connection, abcd[0], abcd[2]),
                       lp_own_metric(job, connection, abcd[1], abcd[3])),
                lp_mul(job, lp_own_metric(job, connection, abcd[0], abcd[3]),
                       lp_own_metric(job, connection, abcd[1], abcd[2])));
}

/* R_ab - g_ab R / divisor */
static const lp_expr *ricci_less_trace(lp_job *job, const lp_connection *connection, lp_index a,
                                       lp_index b, lp_coef divisor) {
  const lp_expr *trace = lp_mul(job, lp_own_metric(job, connection, a, b),
                                lp_own_tensor(job, connection, LP_RICCI_SCALAR, NULL));
  return lp_sub(job, lp_own_tensor(job, connection, LP_RICCI, (lp_index[]){a, b}),
                lp_scale(job, trace, lp_coef_pow(job, divisor, -1)));
}

/* P_ab = (R_ab - g_ab R / (2N - 2)) / (N - 2) */
const lp_expr *lp_schouten(lp_job *job, const lp_connection *connection, lp_index a, lp_index b) {
  lp_coef n = connection->bundle->dimension;
  lp_coef divisor = lp_coef_times(job, lp_coef_sub(job, n, lp_small(1)), 2);
  return lp_scale(job, ricci_less_trace(job, connection, a, b, divisor),
                  lp_coef_pow(job, lp_coef_sub(job, n, lp_small(2)), -1));
}

/* g_ac P_bd - g_ad P_bc */
static const lp_expr *metric_wedge_schouten(lp_job *job, const lp_connection *connection,
                                            lp_index a, lp_index b, lp_index c, lp_index d) {
  return lp_sub(
      job, lp_mul(job, lp_own_metric(job, connection, a, c), lp_schouten(job, connection, b, d)),
      lp_mul(job, lp_own_metric(job, connection, a, d), lp_schouten(job, connection, b, c)));
}

static const lp_expr *weyl(lp_job *job, const lp_connection *connection, const lp_index *at) {
  const lp_expr *traces =
      lp_sub(job, metric_wedge_schouten(job, connection, at[0], at[1], at[2], at[3]),
             metric_wedge_schouten(job, connection, at[1], at[0], at[2], at[3]));
  return lp_sub(job, lp_own_tensor(job, connection, LP_RIEMANN, at), traces);
}

static const lp_expr *kretschmann(lp_job *job, const lp_connection *connection) {
  lp_index lower[4];
  lp_index upper[4];
  for (unsigned i = 0; i < 4; i++) {
    lower[i] = lp_fresh_index(job, connection->bundle->number, false);
    upper[i] = lp_opposite(lower[i]);
  }
  return lp_mul(job, lp_own_tensor(job, connection, LP_RIEMANN, lower),
                lp_own_tensor(job, connection, LP_RIEMANN, upper));
}

static const lp_expr *definition(lp_job *job, lp_factor factor) {
  const lp_connection *connection = factor.head->tensor->connection;
  const lp_index *at = factor.indices;
  switch (factor.head->tensor->role) {
  case LP_EINSTEIN:
    return ricci_less_trace(job, connection, at[0], at[1], lp_small(2));
  case LP_TRACE_FREE_RICCI:
    return ricci_less_trace(job, connection, at[0], at[1], connection->bundle->dimension);
  case LP_SCHOUTEN:
    return lp_schouten(job, connection, at[0], at[1]);
  case LP_WEYL:
    return weyl(job, connection, at);
  case LP_KRETSCHMANN:
    return kretschmann(job, connection);
  case LP_TORSION:
    return lp_sub(
        job, lp_own_tensor(job, connection, LP_CHRISTOFFEL, at),
        lp_own_tensor(job, connection, LP_CHRISTOFFEL, (lp_index[]){at[0], at[2], at[1]}));
  default:
    return lp_factor_expr(job, factor);
  }
}

const lp_expr *lp_definition_of(lp_job *job, lp_factor factor) {
  return lp_with_own_indices(job, definition, factor);
}
