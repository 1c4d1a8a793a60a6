/* Trades one of a connection's tensors for others, at any depth. Wherever `connection` is NULL,
 * the tensors of every connection are replaced. */
#ifndef LP_CALCULUS_DECOMPOSE_H
#define LP_CALCULUS_DECOMPOSE_H

#include "term/expr.h"

/* Replaces each tensor with this role by lp_definition_of. */
const lp_expr *lp_expand_definition(lp_job *job, const lp_expr *x, lp_role role,
                                    const lp_connection *connection);

/* These three leave connections with no metric alone. */
const lp_expr *lp_ricci_to_einstein(lp_job *job, const lp_expr *x, const lp_connection *connection);
const lp_expr *lp_riemann_to_weyl(lp_job *job, const lp_expr *x, const lp_connection *connection);
const lp_expr *lp_christoffel_to_metric(lp_job *job, const lp_expr *x,
                                        const lp_connection *connection);

#endif
