/* Each term of a normal form gives one linear equation, over the rational functions of the other
 * constants, unless √2 or the like makes several terms one. Column 0 is its constant part, and
 * column i + 1 belongs to unknown i. */
#include "variation/solve.h"

#include "algebra/algebra.h"
#include "identities/denominators.h"
#include "identities/simplify.h"
#include "linear/echelon.h"
#include "number/polynomial.h"
#include "scalar/relations.h"

typedef struct linear_system {
  const lp_variable *unknowns;
  size_t count;
  const lp_expr **equations;
  size_t equation_count;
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

static const lp_expr *prepare(lp_job *job, const linear_system *self, const lp_expr *x) {
  x = lp_full_simplification(job, x);
  lp_clear_denominators(job, &x, 1);
  if (!(x = lp_full_simplification(job, x)))
    return NULL;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      for (size_t i = 0; i < self->count; i++)
        if (lp_head_hides(job, term.heads[f], &self->unknowns[i]))
          refuse(job, &self->unknowns[i]);
  }
  return x;
}

/* Both take the unknowns in `values`, and return whether there is a solution. */
static bool solve_over_coefficients(lp_job *job, const linear_system *self,
                                    const lp_expr **values) {
  lp_echelon *echelon = lp_echelon_new(job, 0, (uint32_t)self->count + 1);
  lp_coef *coefs = lp_scratch(job, self->count + 1, sizeof *coefs);
  lp_mark mark = lp_job_mark(job);
  for (size_t e = 0; e < self->equation_count; e++)
    for (lp_cursor at = lp_terms_of(self->equations[e]); lp_next_term(&at) && lp_tick(job);) {
      lp_echelon_add(job, echelon, row_of(job, self, lp_record_coef(at.record)));
      lp_job_rewind(job, mark);
    }
  if (lp_failed(job) || lp_echelon_has_pivot(echelon, 0))
    return false;
  coefs[0] = lp_small(1);
  for (size_t i = 0; i < self->count; i++)
    lp_as_coef(values[i], &coefs[i + 1]);
  lp_echelon_solve(job, echelon, coefs);
  for (size_t i = 0; i < self->count; i++)
    values[i] = lp_constant(job, coefs[i + 1]);
  return true;
}

/* The columns become vectors in reverse order, so that the later unknowns are solved for. */
static const lp_expr ***relations_among_columns(lp_job *job, const linear_system *self) {
  lp_text *terms = lp_text_new(job);
  for (size_t e = 0; e < self->equation_count; e++)
    for (lp_cursor at = lp_terms_of(self->equations[e]); lp_next_term(&at) && lp_tick(job);) {
      lp_coef below = lp_coef_denominator(job, lp_record_coef(at.record));
      lp_row row = row_of(job, self, lp_record_coef(at.record));
      for (size_t i = 0; i < row.count; i++) {
        lp_vector_term term = {self->count - row.entries[i].column, e, at.record,
                               self->equations[e]->free_count,
                               lp_coef_div(job, row.entries[i].coef, below)};
        lp_text_append(terms, &term, sizeof term);
      }
    }
  return lp_failed(job) ? NULL
                        : lp_relations_among(job, (const lp_vector_term *)terms->bytes,
                                             terms->size / sizeof(lp_vector_term), self->count + 1);
}

static bool solve_over_scalars(lp_job *job, const linear_system *self, const lp_expr **values) {
  size_t count = self->count;
  const lp_expr ***relations = relations_among_columns(job, self);
  if (!relations || !relations[count])
    return false;
  for (size_t solved = 0; solved < count; solved++) {
    if (relations[solved])
      continue;
    const lp_expr *sum = relations[count][solved];
    for (size_t free = solved + 1; free < count; free++)
      if (relations[free])
        sum = lp_add(job, sum, lp_mul(job, relations[free][solved], values[count - 1 - free]));
    values[count - 1 - solved] = lp_scale(job, sum, lp_small(-1));
  }
  return true;
}

const lp_expr *const *lp_solve_constants(lp_job *job, const lp_expr *const *equations, size_t count,
                                         const lp_variable *unknowns, size_t unknown_count) {
  linear_system self = {unknowns, unknown_count, lp_scratch(job, count + 1, sizeof(lp_expr *)),
                        count};
  const lp_expr **values = lp_scratch(job, unknown_count + 1, sizeof(lp_expr *));
  bool has_constant_factor = false;
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    self.equations[i] = prepare(job, &self, equations[i]);
    has_constant_factor |= lp_has_constant_factor(job, self.equations[i]);
  }
  for (size_t i = 0; i < unknown_count && !lp_failed(job); i++)
    values[i] = lp_constant(job, lp_coef_constant(job, unknowns[i].constant));
  bool is_solved =
      !lp_failed(job) &&
      (has_constant_factor ? solve_over_scalars : solve_over_coefficients)(job, &self, values);
  return is_solved && !lp_failed(job) ? values : NULL;
}
