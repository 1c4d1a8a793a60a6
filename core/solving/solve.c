#include "solving/solve.h"

const lp_solution *lp_solve(lp_job *job, lp_problem problem) {
  size_t indexed = 0;
  for (size_t i = 0; i < problem.unknown_count && !lp_failed(job); i++)
    indexed += problem.unknowns[i]->free_count > 0;
  if (lp_failed(job))
    return NULL;
  if (indexed && indexed < problem.unknown_count)
    return lp_fail(job, LP_INVALID,
                   "cannot solve for scalars and for tensors with free indices at once: solve for "
                   "one kind, and then for the other");
  return indexed ? lp_solve_for_tensors(job, problem) : lp_solve_for_scalars(job, problem);
}
