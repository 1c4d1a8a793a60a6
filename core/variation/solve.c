/* Each term of a normal form gives one linear equation, over the rational functions of the other
 * constants. Column 0 is its constant part, and column i + 1 belongs to unknown i. */
#include "variation/solve.h"

#include "algebra/algebra.h"
#include "identities/denominators.h"
#include "identities/simplify.h"
#include "number/polynomial.h"

typedef struct linear_system {
  const lp_variable *unknowns;
  size_t count;
  lp_coef **pivots; /* by their highest column, where they hold 1; NULL for none */
} linear_system;

static size_t column_of(const linear_system *self, uint32_t constant) {
  for (size_t i = 0; i < self->count; i++)
    if (self->unknowns[i].constant == constant)
      return i + 1;
  return 0;
}

static void refuse(lp_job *job, const lp_variable *unknown) {
  lp_fail(job, LP_INVALID, "the equations are not linear in %s", unknown->name);
}

static void fill_row(lp_job *job, const linear_system *self, lp_coef *row, lp_coef coef) {
  lp_coef denominator = lp_coef_denominator(job, coef);
  for (size_t i = 0; i < self->count; i++)
    if (lp_coef_varies(denominator, &self->unknowns[i]))
      refuse(job, &self->unknowns[i]);
  lp_polynomial p = lp_coef_polynomial(job, lp_coef_numerator(job, coef));
  for (size_t t = 0; t < p.term_count; t++) {
    lp_coef entry = p.multipliers[t];
    size_t column = 0;
    for (size_t i = 0; i < p.constant_count; i++) {
      uint32_t exponent = p.exponents[t * p.constant_count + i];
      if (!exponent)
        continue;
      size_t own = column_of(self, p.constants[i]);
      if (!own)
        entry = lp_coef_mul(job, entry,
                            lp_coef_pow(job, lp_coef_constant(job, p.constants[i]), exponent));
      else if (column || exponent > 1)
        refuse(job, &self->unknowns[own - 1]);
      else
        column = own;
    }
    row[column] = lp_coef_add(job, row[column], entry);
  }
}

static void add_equation(lp_job *job, linear_system *self, lp_coef coef) {
  lp_mark mark = lp_job_mark(job);
  lp_coef *row = lp_scratch(job, self->count + 1, sizeof *row);
  if (row)
    fill_row(job, self, row, coef);
  for (size_t column = self->count + 1; column-- && lp_tick(job);) {
    lp_coef lead = row[column];
    const lp_coef *pivot = self->pivots[column];
    if (lp_coef_is_zero(lead))
      continue;
    for (size_t i = 0; i <= column; i++)
      row[i] = pivot ? lp_coef_sub(job, row[i], lp_coef_mul(job, lead, pivot[i]))
                     : lp_coef_div(job, row[i], lead);
    if (!pivot) {
      self->pivots[column] = row;
      return;
    }
  }
  lp_job_rewind(job, mark);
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
    add_equation(job, self, lp_record_coef(at.record));
  }
}

const lp_coef *lp_solve_constants(lp_job *job, const lp_expr *const *equations, size_t count,
                                  const lp_variable *unknowns, size_t unknown_count) {
  linear_system self = {unknowns, unknown_count,
                        lp_scratch(job, unknown_count + 1, sizeof(lp_coef *))};
  lp_coef *values = lp_scratch(job, unknown_count + 1, sizeof *values);
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    add_equations(job, &self, equations[i]);
  if (lp_failed(job) || self.pivots[0])
    return NULL;
  values[0] = lp_small(1);
  for (size_t column = 1; column <= unknown_count; column++) {
    const lp_coef *pivot = self.pivots[column];
    values[column] = pivot ? lp_small(0) : lp_coef_constant(job, unknowns[column - 1].constant);
    for (size_t i = 0; pivot && i < column; i++)
      values[column] = lp_coef_sub(job, values[column], lp_coef_mul(job, pivot[i], values[i]));
  }
  return lp_failed(job) ? NULL : values + 1;
}
