/* The definitions of the curvature tensors that are built from others. */
#ifndef LP_CALCULUS_CURVATURE_H
#define LP_CALCULUS_CURVATURE_H

#include "algebra/algebra.h"

/* One of a connection's tensors, such as its Ricci tensor. */
const lp_expr *lp_companion(lp_job *job, const lp_connection *connection, lp_role role,
                            const lp_index *indices);

/* Γ^a_bc and R_abc^d for the bundle of c, so A^P_bQ and F_abP^Q for an inner one. They are zero
 * where the connection acts as PD does. */
const lp_expr *lp_christoffel(lp_job *job, const lp_connection *connection, lp_index a, lp_index b,
                              lp_index c);
const lp_expr *lp_riemann(lp_job *job, const lp_connection *connection, const lp_index abcd[4]);

/* A formula about a second metric moves its indices with that metric, so it uses these three. For
 * a first metric they are lp_metric, lp_companion and the formula itself. */

/* The connection's metric, its inverse or delta, as the positions say. */
const lp_expr *lp_own_metric(lp_job *job, const lp_connection *connection, lp_index a, lp_index b);
const lp_expr *lp_own_tensor(lp_job *job, const lp_connection *connection, lp_role role,
                             const lp_index *indices);
/* Applies a formula to a bare tensor, once the first metric has been taken out of its indices. */
typedef const lp_expr *lp_formula(lp_job *job, lp_factor tensor);
const lp_expr *lp_with_own_indices(lp_job *job, lp_formula *formula, lp_factor tensor);

/* g_ac g_bd - g_ad g_bc, which is the Riemann tensor of unit curvature. */
const lp_expr *lp_metric_wedge(lp_job *job, const lp_connection *connection,
                               const lp_index abcd[4]);
/* P_ab, in terms of the Ricci tensor. */
const lp_expr *lp_schouten(lp_job *job, const lp_connection *connection, lp_index a, lp_index b);

/* A bare Einstein, Weyl, trace-free Ricci, Schouten or Kretschmann tensor in terms of the Riemann
 * tensor, its traces and the metric; a bare torsion in terms of the Christoffel symbols. The
 * indices may stand in any position. */
const lp_expr *lp_definition_of(lp_job *job, lp_factor factor);

#endif
