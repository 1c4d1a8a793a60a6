/* The solvers take a symbol and its conjugate as independent. So if the conjugate of an unknown is
 * in the problem, the conjugate equations join it, and the solutions that do not pair up go. */
#include "solving/solve.h"

#include "output/print.h"
#include "scalar/complex.h"
#include "series/scalars.h"

static const lp_solution *solve_independently(lp_job *job, lp_problem problem) {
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

static bool holds(lp_job *job, const lp_expr *x, const lp_expr *unknown) {
  lp_variable variable = {.expr = unknown};
  if (lp_failed(job) || unknown->count != 1)
    return false;
  if (!lp_as_constant(unknown, &variable.constant))
    return lp_find_head(job, x, lp_is_factor_of, &(lp_factors){job, unknown});
  lp_degrees degrees = lp_degrees_of(job, x, &variable);
  return degrees.lowest || degrees.highest || degrees.most_hiding || degrees.is_infinite;
}

static bool holds_conjugate(lp_job *job, lp_problem problem) {
  for (size_t i = 0; i < problem.unknown_count && lp_tick(job); i++) {
    if (!lp_holds_complex(job, problem.unknowns[i]))
      continue;
    const lp_expr *partner = lp_to_form(job, lp_conjugate(job, problem.unknowns[i]), LP_SIMPLIFIED);
    for (size_t k = 0; k < problem.equation_count; k++)
      if (holds(job, lp_to_form(job, problem.equations[k], LP_SIMPLIFIED), partner))
        return true;
  }
  return false;
}

/* The conjugates that were not listed come after the unknowns. */
static lp_problem with_conjugates(lp_job *job, lp_problem problem, size_t *partners) {
  size_t rows = problem.equation_count;
  size_t count = problem.unknown_count;
  const lp_expr **equations =
      lp_scratch_copy(job, problem.equations, rows, 2 * rows, sizeof(lp_expr *));
  const lp_expr **unknowns =
      lp_scratch_copy(job, problem.unknowns, count, 2 * count, sizeof(lp_expr *));
  for (size_t k = 0; k < rows && !lp_failed(job); k++)
    equations[rows + k] = lp_conjugate(job, equations[k]);
  for (size_t i = 0; i < problem.unknown_count && !lp_failed(job); i++) {
    const lp_expr *partner = lp_to_form(job, lp_conjugate(job, unknowns[i]), LP_SIMPLIFIED);
    size_t k = 0;
    while (k < count && !lp_equal(job, lp_to_form(job, unknowns[k], LP_SIMPLIFIED), partner))
      k++;
    partners[i] = k;
    if (k == count)
      unknowns[count++] = partner;
  }
  return (lp_problem){equations, unknowns, 2 * rows, count};
}

/* A real unknown is its own partner. */
static bool pairs_up(lp_job *job, lp_problem whole, const lp_solution *solution, size_t unknown,
                     size_t partner) {
  const lp_expr *value = solution->values[unknown];
  const lp_expr *other = solution->values[partner];
  if (!value && !other)
    return true;
  lp_verdict verdict = LP_UNDECIDED;
  if (value && other) {
    const lp_expr *gap = lp_sub(job, lp_conjugate(job, value), other);
    gap = lp_to_form(job, gap, LP_SIMPLIFIED);
    verdict = gap ? lp_test_zero(job, gap) : LP_UNDECIDED;
    for (size_t i = 0; i < whole.unknown_count && verdict == LP_IS_NOT_ZERO; i++)
      verdict = holds(job, gap, whole.unknowns[i]) ? LP_UNDECIDED : verdict;
  }
  if (verdict == LP_UNDECIDED)
    lp_fail(job, LP_INVALID,
            "cannot solve for %s together with its conjugate: write it as x + I y, and solve the "
            "real and imaginary parts of the equations for those",
            lp_describe_expr(job, whole.unknowns[unknown]));
  return verdict == LP_IS_ZERO;
}

static const lp_solution *solve_with_conjugates(lp_job *job, lp_problem problem) {
  size_t *partners = lp_scratch(job, problem.unknown_count, sizeof *partners);
  lp_problem whole = with_conjugates(job, problem, partners);
  lp_solution *first = (lp_solution *)solve_independently(job, whole);
  for (lp_solution **link = &first; *link && lp_tick(job);) {
    bool is_kept = true;
    for (size_t i = 0; i < problem.unknown_count && is_kept; i++)
      is_kept = pairs_up(job, whole, *link, i, partners[i]);
    if (is_kept)
      link = &(*link)->next;
    else
      *link = (*link)->next;
  }
  return lp_failed(job) ? NULL : first;
}

const lp_solution *lp_solve(lp_job *job, lp_problem problem) {
  return holds_conjugate(job, problem) ? solve_with_conjugates(job, problem)
                                       : solve_independently(job, problem);
}
