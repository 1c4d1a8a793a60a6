/* Dense Gaussian elimination modulo a prime, where numbers cannot grow.
 *
 * Rows that are independent here are independent over the rationals. The converse fails only if the
 * prime divides a minor. As in linear/echelon.h, a row's pivot is its highest column. */
#ifndef LP_LINEAR_MODULAR_H
#define LP_LINEAR_MODULAR_H

#include "linear/echelon.h"

typedef struct lp_modular lp_modular;

/* The prime to use after `previous`, or the first one after 0. */
uint64_t lp_next_modulus(uint64_t previous);

/* A temporary. */
lp_modular *lp_modular_new(lp_job *job, uint32_t columns, uint64_t prime);

/* Returns whether it has found the row, of rational numbers, independent of the earlier ones. */
bool lp_modular_add(lp_job *job, lp_modular *self, lp_row row);

bool lp_modular_has_pivot(const lp_modular *self, uint32_t column);
/* The rows solve a pivot's column as a combination of those without one. This is a coefficient. */
uint64_t lp_modular_value(const lp_modular *self, uint32_t pivot, uint32_t open);

/* lift.c. Rational rows that span the same as the given independent ones, each with a pivot that no
 * other holds. They are put together from several primes, and then checked exactly. A temporary. */
lp_row *lp_reduced_rows(lp_job *job, const lp_row *rows, size_t count, uint32_t columns);

#endif
