/* Each term of a normal form gives one linear equation, over the rational functions of the other
 * constants. Column 0 is its constant part, and column i + 1 belongs to unknown i. */
#include "variation/solve.h"

#include "algebra/algebra.h"
#include "identities/denominators.h"
#include "identities/simplify.h"
#include "linear/echelon.h"
#include "number/polynomial.h"

typedef struct linear_system {
  const lp_variable *unknowns;
  size_t count;
  lp_echelon *echelon;
} linear_system;

static uint32_t column_of(const linear_system *self, uint32_t constant) {
  for (uint32_t i = 0; i < self->count; i++)
    if (self->unknowns[i].constant == constant)
      return i + 1;
  return 0;
}

static void refuse(lp_job *job, const lp_variable *unknown) {
  lp_fail(job, LP_INVALID, "the equations are not linear in %s", unknown->name);
}

static void add_entry(lp_job *job, lp_row *row, uint32_t column, lp_coef coef) {
  size_t i = 0;
  while (i < row->count && row->entries[i].column != column)
    i++;
  if (i == row->count)
    row->entries[row->count++] = (lp_entry){column, coef};
  else
    row->entries[i].coef = lp_coef_add(job, row->entries[i].coef, coef);
}

/* The equation that says that `coef` is zero. */
static lp_row row_of(lp_job *job, const linear_system *self, lp_coef coef) {
  lp_coef denominator = lp_coef_denominator(job, coef);
  for (size_t i = 0; i < self->count; i++)
    if (lp_coef_varies(denominator, &self->unknowns[i]))
      refuse(job, &self->unknowns[i]);
  lp_polynomial p = lp_coef_polynomial(job, lp_coef_numerator(job, coef));
  lp_row row = {lp_scratch(job, p.term_count, sizeof(lp_entry)), 0};
  for (size_t t = 0; row.entries && t < p.term_count; t++) {
    lp_coef entry = p.multipliers[t];
    uint32_t column = 0;
    for (size_t i = 0; i < p.constant_count; i++) {
      uint32_t exponent = p.exponents[t * p.constant_count + i];
      if (!exponent)
        continue;
      uint32_t own = column_of(self, p.constants[i]);
      if (!own)
        entry = lp_coef_mul(job, entry,
                            lp_coef_pow(job, lp_coef_constant(job, p.constants[i]), exponent));
      else if (column || exponent > 1)
        refuse(job, &self->unknowns[own - 1]);
      else
        column = own;
    }
    add_entry(job, &row, column, entry);
  }
  return row;
}

static void add_equations(lp_job *job, linear_system *self, const lp_expr *x) {
  x = lp_full_simplification(job, x);
  lp_clear_denominators(job, &x, 1);
  if (!(x = lp_full_simplification(job, x)))
    return;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      for (size_t i = 0; i < self->count; i++)
        if (lp_head_hides(job, term.heads[f], &self->unknowns[i]))
          refuse(job, &self->unknowns[i]);
    lp_mark mark = lp_job_mark(job);
    lp_echelon_add(job, self->echelon, row_of(job, self, lp_record_coef(at.record)));
    lp_job_rewind(job, mark);
  }
}

const lp_coef *lp_solve_constants(lp_job *job, const lp_expr *const *equations, size_t count,
                                  const lp_variable *unknowns, size_t unknown_count) {
  linear_system self = {unknowns, unknown_count,
                        lp_echelon_new(job, 0, (uint32_t)unknown_count + 1)};
  lp_coef *values = lp_scratch(job, unknown_count + 1, sizeof *values);
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    add_equations(job, &self, equations[i]);
  if (lp_failed(job) || lp_echelon_has_pivot(self.echelon, 0))
    return NULL;
  values[0] = lp_small(1);
  for (size_t i = 0; i < unknown_count; i++)
    values[i + 1] = lp_coef_constant(job, unknowns[i].constant);
  lp_echelon_solve(job, self.echelon, values);
  return lp_failed(job) ? NULL : values + 1;
}
