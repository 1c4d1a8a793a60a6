/* The n-th perturbations that a metric determines, for n > 0, contracted and canonical.
 * Indices stand as shown, and may be traced with one another. */
#ifndef LP_PERTURBATION_FORMULAS_H
#define LP_PERTURBATION_FORMULAS_H

#include "algebra/algebra.h"
#include "perturbation/compositions.h"

/* formulas.c: of g^ab, of Gamma^a_bc and of R_abc^d. `portion` may be NULL. */
const lp_expr *lp_perturbed_inverse_metric(lp_job *job, const lp_connection *connection, lp_order n,
                                           const lp_index indices[2], lp_portion *portion);
const lp_expr *lp_perturbed_christoffel(lp_job *job, const lp_connection *connection, lp_order n,
                                        const lp_index indices[3], lp_portion *portion);
const lp_expr *lp_perturbed_riemann(lp_job *job, const lp_connection *connection, lp_order n,
                                    const lp_index indices[4], lp_portion *portion);
/* Of the trace of H^power, where H is the perturbed metric less g, with an index raised by g. */
const lp_expr *lp_perturbed_trace(lp_job *job, const lp_connection *connection, lp_order n,
                                  unsigned power);

/* determinant.c: of Detg, divided by Detg. */
const lp_expr *lp_perturbed_determinant_ratio(lp_job *job, const lp_connection *connection,
                                              lp_order n);

#endif
