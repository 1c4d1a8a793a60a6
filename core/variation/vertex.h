/* The algebra behind Vertex and Propagator. A Lagrangian is expanded about the vacuum, which is
 * flat space with its fields zero, and its fields are then taken off as plane waves. */
#ifndef LP_VARIATION_VERTEX_H
#define LP_VARIATION_VERTEX_H

#include "algebra/algebra.h"

/* A field of the vacuum is a leg, or any other independent tensor that varies on the manifold and
 * is no background. Metrics are backgrounds, and so is a tensor that has a perturbation. */
typedef struct lp_vacuum {
  const lp_connection *flat; /* the derivative of the manifold's first metric */
  const lp_head *const *legs;
  const lp_tensor *const *backgrounds; /* further ones */
  size_t leg_count, background_count;
  bool keeps_other_fields; /* otherwise all but the legs are zero from the start */
} lp_vacuum;

/* What is left of a factor without its derivatives. */
static inline const lp_head *lp_under_derivatives(const lp_head *head) {
  while (head->kind == LP_HEAD_DERIVATIVE)
    head = head->operand;
  return head;
}

/* vacuum.c */

/* Whether a head with no derivative around it is a field. */
bool lp_is_vacuum_field(const lp_vacuum *vacuum, const lp_head *head);
/* The Lagrangian in Cartesian coordinates, with `flat` as its only derivative. */
const lp_expr *lp_on_flat_space(lp_job *job, const lp_expr *lagrangian, const lp_vacuum *vacuum);
/* The different fields of a polynomial, in the order of their definitions, as a temporary. */
const lp_head **lp_vacuum_fields_in(lp_job *job, const lp_expr *x, const lp_vacuum *vacuum,
                                    size_t *count);

/* taylor.c. The terms of this degree in the fields, in the Taylor series of a scalar on flat space.
 */
const lp_expr *lp_part_of_degree(lp_job *job, const lp_expr *x, const lp_vacuum *vacuum,
                                 unsigned degree);

/* legs.c */

typedef struct lp_leg {
  lp_factor field;
  const lp_expr *momentum; /* with one free index */
} lp_leg;

/* Fails unless it is a sum of vectors with constant coefficients, or zero. */
bool lp_check_momentum(lp_job *job, const lp_expr *momentum);
/* The derivative of ∫x by each field in turn, with ∇ on it as i times its momentum. `x` is a
 * polynomial on flat space of degree `count`. The free indices are the opposites of the legs'. */
const lp_expr *lp_take_off_legs(lp_job *job, const lp_expr *x, const lp_leg *legs, size_t count);

/* structures.c. The sum of the different products that carry the free indices in the terms of `x`,
 * without scalar factors. Fails if one holds more than vectors, metrics and volume forms, since
 * the products of those alone span a space of finite dimension. */
const lp_expr *lp_structures_of(lp_job *job, const lp_expr *x);

#endif
