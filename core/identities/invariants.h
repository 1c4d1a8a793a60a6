/* How many of the contractions of some factors are independent in a numeric dimension N.
 *
 * Up to terms with more curvature, derivatives commute, and the factors at a point are arbitrary
 * tensors with their symmetries. So the contractions span the invariants of O(N) in the product of
 * those representations, and their number is the mean of its character. */
#ifndef LP_IDENTITIES_INVARIANTS_H
#define LP_IDENTITIES_INVARIANTS_H

#include "term/term.h"

/* Whether the character of a factor is known: a field or the Riemann tensor, under the derivatives
 * of the first metric of `bundle`, with all its slots on that bundle. */
bool lp_has_character(const lp_head *head, const lp_bundle *bundle);

/* For the heads of `factors`, which have characters and stand beside their equals, and its free
 * indices. The slots are not read. The count is modulo a prime above 2^30. */
size_t lp_count_invariants(lp_job *job, const lp_term *factors, unsigned dimension);

#endif
