/* The Schreier-Sims algorithm, for the part of a slot group that permutes blocks. */
#ifndef LP_SYMBOL_CHAIN_H
#define LP_SYMBOL_CHAIN_H

#include "symbol/group.h"

/* The stabiliser chain of signed permutations of `degree` points, which the caller frees with
 * lp_free. Sets `vanishes` if they generate minus the identity. */
lp_chain *lp_chain_new(lp_job *job, unsigned degree, const lp_permutation *generators, size_t count,
                       bool *vanishes);

/* The sign that the group gives this permutation of the points, or 0 if it is no member. */
int lp_chain_sign(const lp_chain *chain, lp_permutation permutation);

#endif
