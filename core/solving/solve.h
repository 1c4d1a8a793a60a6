/* Algebraic equations. Each is an expression that vanishes.
 *
 * An unknown is a constant, a coordinate, a value of an unknown function or of a derivative of one,
 * or a tensor with its derivatives. Its further derivatives count as other things. Whatever is not
 * an unknown is generic: it is zero only if it is zero identically. */
#ifndef LP_SOLVING_SOLVE_H
#define LP_SOLVING_SOLVE_H

#include "algebra/algebra.h"

typedef struct lp_problem {
  const lp_expr *const *equations, *const *unknowns;
  size_t equation_count, unknown_count;
} lp_problem;

/* A list of temporaries. A value has the free indices of its unknown, and is NULL if that is left
 * free, as the earlier ones are where there is a choice. */
typedef struct lp_solution {
  struct lp_solution *next;
  const lp_expr *values[];
} lp_solution;

/* All the solutions, or a failure if some could not be found. */
const lp_solution *lp_solve(lp_job *job, lp_problem problem);

/* Its two cases, in system.c and tensors.c: no unknown has a free index, or each has. */
const lp_solution *lp_solve_for_scalars(lp_job *job, lp_problem problem);
const lp_solution *lp_solve_for_tensors(lp_job *job, lp_problem problem);

#endif
