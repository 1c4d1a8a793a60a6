#include "calculus/curvature.h"

const lp_expr *lp_companion(lp_job *job, const lp_connection *connection, lp_role role,
                            const lp_index *indices) {
  return lp_tensor_expr(job, connection->tensors[role], NULL, indices);
}

const lp_expr *lp_metric_wedge(lp_job *job, const lp_index abcd[4]) {
  return lp_sub(job,
                lp_mul(job, lp_metric(job, abcd[0], abcd[2]), lp_metric(job, abcd[1], abcd[3])),
                lp_mul(job, lp_metric(job, abcd[0], abcd[3]), lp_metric(job, abcd[1], abcd[2])));
}

/* R_ab - g_ab R / divisor */
static const lp_expr *ricci_less_trace(lp_job *job, const lp_connection *connection, lp_index a,
                                       lp_index b, lp_coef divisor) {
  const lp_expr *trace =
      lp_mul(job, lp_metric(job, a, b), lp_companion(job, connection, LP_RICCI_SCALAR, NULL));
  return lp_sub(job, lp_companion(job, connection, LP_RICCI, (lp_index[]){a, b}),
                lp_scale(job, trace, lp_coef_pow(job, divisor, -1)));
}

/* P_ab = (R_ab - g_ab R / (2N - 2)) / (N - 2) */
static const lp_expr *schouten(lp_job *job, const lp_connection *connection, lp_index a,
                               lp_index b) {
  lp_coef n = connection->bundle->dimension;
  lp_coef divisor = lp_coef_times(job, lp_coef_sub(job, n, lp_small(1)), 2);
  return lp_scale(job, ricci_less_trace(job, connection, a, b, divisor),
                  lp_coef_pow(job, lp_coef_sub(job, n, lp_small(2)), -1));
}

/* g_ac P_bd - g_ad P_bc */
static const lp_expr *metric_wedge_schouten(lp_job *job, const lp_connection *connection,
                                            lp_index a, lp_index b, lp_index c, lp_index d) {
  return lp_sub(job, lp_mul(job, lp_metric(job, a, c), schouten(job, connection, b, d)),
                lp_mul(job, lp_metric(job, a, d), schouten(job, connection, b, c)));
}

static const lp_expr *weyl(lp_job *job, const lp_connection *connection, const lp_index *at) {
  const lp_expr *traces =
      lp_sub(job, metric_wedge_schouten(job, connection, at[0], at[1], at[2], at[3]),
             metric_wedge_schouten(job, connection, at[1], at[0], at[2], at[3]));
  return lp_sub(job, lp_companion(job, connection, LP_RIEMANN, at), traces);
}

static const lp_expr *kretschmann(lp_job *job, const lp_connection *connection) {
  lp_index lower[4];
  lp_index upper[4];
  for (unsigned i = 0; i < 4; i++) {
    lower[i] = lp_fresh_index(job, connection->bundle->number, false);
    upper[i] = lp_opposite(lower[i]);
  }
  return lp_mul(job, lp_companion(job, connection, LP_RIEMANN, lower),
                lp_companion(job, connection, LP_RIEMANN, upper));
}

const lp_expr *lp_definition_of(lp_job *job, lp_factor factor) {
  if (lp_failed(job))
    return NULL;
  const lp_connection *connection = factor.head->tensor->connection;
  const lp_index *at = factor.indices;
  switch (factor.head->tensor->role) {
  case LP_EINSTEIN:
    return ricci_less_trace(job, connection, at[0], at[1], lp_small(2));
  case LP_TRACE_FREE_RICCI:
    return ricci_less_trace(job, connection, at[0], at[1], connection->bundle->dimension);
  case LP_SCHOUTEN:
    return schouten(job, connection, at[0], at[1]);
  case LP_WEYL:
    return weyl(job, connection, at);
  case LP_KRETSCHMANN:
    return kretschmann(job, connection);
  case LP_TORSION:
    return lp_sub(job, lp_companion(job, connection, LP_CHRISTOFFEL, at),
                  lp_companion(job, connection, LP_CHRISTOFFEL, (lp_index[]){at[0], at[2], at[1]}));
  default:
    return lp_factor_expr(job, factor);
  }
}
