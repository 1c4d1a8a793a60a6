/* Variational derivatives. All other fields are held fixed in their natural positions.
 *
 * A field is one tensor with different free indices, or the perturbation of one. The result has
 * those indices in the opposite positions, and the field's slot symmetries. */
#ifndef LP_VARIATION_VARY_H
#define LP_VARIATION_VARY_H

#include "algebra/algebra.h"

/* field.c. The one factor of `x`; fails unless a Lagrangian can be varied by it. */
lp_factor lp_field_of(lp_job *job, const lp_expr *x);
bool lp_is_field(const lp_head *head);
/* Whether it is, or perturbs, a tensor whose traces with the metric vanish. */
bool lp_has_metric_traces(const lp_job *job, const lp_tensor *tensor);
/* Puts `to[i]` in the place of the free index `from[i]`, with a metric if their positions differ.
 * The other free indices stay. */
const lp_expr *lp_reindex(lp_job *job, const lp_expr *x, const lp_index *from, const lp_index *to,
                          unsigned count);
/* The part of `x` that has a slot group's symmetry in its free `indices`. */
const lp_expr *lp_project(lp_job *job, const lp_expr *x, const lp_shape *shape,
                          const lp_index *indices);

/* adjoint.c. The E of δL = E δfield + ∇_a V^a, before any projection or assumption. `field` stands
 * in its natural positions, and `lagrangian` holds no perturbation that could be expanded. With
 * `rates_are_fields`, each derivative by a parameter is a field of its own. */
const lp_expr *lp_euler_operator(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                                 const lp_connection *connection, bool rates_are_fields);

/* vary.c. VarD. For a density of weight 1 it drops true divergences, whatever the connection. */
const lp_expr *lp_vary(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                       const lp_connection *connection);
/* VarL: δ(√|g| L)/δfield / √|g|, with the metric of `connection`. */
const lp_expr *lp_vary_action(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                              const lp_connection *connection);

/* Whether a density, or a scalar times √|g|, is locally a divergence. */
bool lp_is_total_derivative(lp_job *job, const lp_expr *lagrangian);

#endif
