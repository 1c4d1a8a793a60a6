/* An expression as a sum of different products of tensors, each times a scalar. The commands that
 * work in a field reach tensors through this. */
#ifndef LP_SERIES_SCALARS_H
#define LP_SERIES_SCALARS_H

#include "series/collect.h"
#include "series/laurent.h"

/* Where a series, a limit or an end of an integral is taken. */
typedef struct lp_place {
  const lp_expr *point; /* NULL for zero, and at infinity */
  int infinity;         /* 1 or -1 at that end of the line, and otherwise 0 */
} lp_place;

/* Fails unless the point is a scalar that is free of the variable, and that it may take. */
lp_centre lp_centre_of(const lp_dependence *on, lp_place place);

/* A temporary field for expressions that have these traits between them. */
lp_field *lp_field_for(lp_job *job, lp_traits traits);

typedef const lp_fraction *lp_scalar_map(const lp_dependence *on, const lp_fraction *x, void *data);

/* Applies a linear map to each of the scalars, as a function of the variable. It fails if a tensor
 * depends on that. The map may be called anew when the field starts over. */
const lp_expr *lp_map_scalars(lp_job *job, const lp_expr *x, const lp_variable *variable,
                              lp_scalar_map *map, void *data);

/* Fails if a tensor in `x` has the variable as a parameter, or if `on_manifold`, as a coordinate.
 */
bool lp_check_explicit(lp_job *job, const lp_expr *x, const lp_variable *variable,
                       bool on_manifold);
/* Fails unless it is a free generator. */
const lp_generator *lp_generator_of_variable(lp_field *field, const lp_variable *variable);

/* The first factor to pass the test, in `x` or in the arguments and brackets there; or NULL. */
const lp_head *lp_find_head(lp_job *job, const lp_expr *x, lp_head_test *test, const void *data);

#endif
