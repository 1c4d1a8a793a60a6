/* SolveConstants: the values of some constants that make expressions vanish. */
#ifndef LP_VARIATION_SOLVE_H
#define LP_VARIATION_SOLVE_H

#include "series/degree.h"

/* The value of each unknown, as a temporary; one that stays free is its own value. Earlier unknowns
 * stay free where there is a choice. NULL, with no failure, if there is no solution. */
const lp_expr *const *lp_solve_constants(lp_job *job, const lp_expr *const *equations, size_t count,
                                         const lp_variable *unknowns, size_t unknown_count);

#endif
