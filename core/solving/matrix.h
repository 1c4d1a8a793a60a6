/* Dense matrices of scalars, in row-major order. */
#ifndef LP_SOLVING_MATRIX_H
#define LP_SOLVING_MATRIX_H

#include "scalar/fraction.h"

const lp_expr *lp_determinant(lp_job *job, const lp_expr *const *matrix, size_t size);
/* Fails if the matrix is singular. The array is a temporary. */
const lp_expr *const *lp_matrix_inverse(lp_job *job, const lp_expr *const *matrix, size_t size);

/* Gauss-Jordan elimination over a field, for a few columns. The first `rank` rows have pivots. */
typedef struct lp_tableau {
  lp_field *field;
  size_t height, width, rank;
  const lp_fraction ***rows;
} lp_tableau;

/* Zeros, as temporaries. It has no rows after a failure. */
lp_tableau lp_tableau_new(lp_field *field, size_t height, size_t width);
/* Makes the next row the one with a 1 in this column, where all others get a 0. Returns the factor
 * that this takes out of the determinant, or NULL if the remaining rows have only zeros there. */
const lp_fraction *lp_clear_column(lp_tableau *tableau, size_t column);

#endif
