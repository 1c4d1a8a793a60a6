/* The definitions of the curvature tensors that are built from others. */
#ifndef LP_CALCULUS_CURVATURE_H
#define LP_CALCULUS_CURVATURE_H

#include "algebra/algebra.h"

/* One of a connection's tensors, such as its Ricci tensor. */
const lp_expr *lp_companion(lp_job *job, const lp_connection *connection, lp_role role,
                            const lp_index *indices);

/* g_ac g_bd - g_ad g_bc, which is the Riemann tensor of unit curvature. */
const lp_expr *lp_metric_wedge(lp_job *job, const lp_index abcd[4]);

/* A bare Einstein, Weyl, trace-free Ricci, Schouten or Kretschmann tensor in terms of the Riemann
 * tensor, its traces and the metric; a bare torsion in terms of the Christoffel symbols. The
 * indices may stand in any position. */
const lp_expr *lp_definition_of(lp_job *job, lp_factor factor);

#endif
