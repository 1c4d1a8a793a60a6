/* The components that a symmetry makes equal. Its generators alone trace the orbits out, so the
 * work goes with the number of components, never with the size of the group. */
#ifndef LP_EVALUATE_ORBITS_H
#define LP_EVALUATE_ORBITS_H

#include "evaluate/array.h"

/* Component i is signs[i] times component first[i], which is the lowest of its orbit. */
typedef struct lp_orbits {
  size_t count;
  uint32_t *first;
  int8_t *signs; /* 0 where the symmetry makes it vanish */
} lp_orbits;

/* Under the symmetries of the head's tensor that keep these positions. The arrays are temporaries,
 * and the count is 0 after a failure. */
lp_orbits lp_find_orbits(const lp_space *space, const lp_head *head, const char *positions);

#endif
