/* Each term of a normal form gives one linear equation, over the rational functions of the other
 * constants, unless √2 or the like makes several terms one. Column 0 is its constant part, and
 * column i + 1 belongs to unknown i. */
#include "variation/solve.h"

#include <stdlib.h>

#include "algebra/algebra.h"
#include "identities/denominators.h"
#include "identities/simplify.h"
#include "linear/echelon.h"
#include "number/sparse.h"
#include "scalar/relations.h"

typedef struct linear_system {
  const lp_variable *unknowns;
  size_t count;
  const lp_expr **equations;
  size_t equation_count;
  uint32_t *columns; /* by the id of a constant; 0 unless it is an unknown */
} linear_system;

static void refuse(lp_job *job, const lp_variable *unknown) {
  lp_fail(job, LP_INVALID, "the equations are not linear in %s", unknown->name);
}

static int compare_columns(const void *x, const void *y) {
  return LP_COMPARE(((const lp_entry *)x)->column, ((const lp_entry *)y)->column);
}

static lp_entry entry_of(lp_job *job, const linear_system *self, const lp_monomial *term) {
  lp_entry entry = {0, term->multiplier};
  for (size_t i = 0; i < term->count; i++) {
    lp_constant_power power = term->powers[i];
    uint32_t own = self->columns[power.constant];
    if (!own)
      entry.coef = lp_coef_mul(
          job, entry.coef, lp_coef_pow(job, lp_coef_constant(job, power.constant), power.exponent));
    else if (entry.column || power.exponent > 1)
      refuse(job, &self->unknowns[own - 1]);
    else
      entry.column = own;
  }
  return entry;
}

/* The equation that says that `coef` is zero. */
static lp_row row_of(lp_job *job, const linear_system *self, lp_coef coef) {
  lp_coef denominator = lp_coef_denominator(job, coef);
  for (size_t i = 0; i < self->count && !lp_coef_is_rational(denominator); i++)
    if (lp_coef_varies(denominator, &self->unknowns[i]))
      refuse(job, &self->unknowns[i]);
  size_t count = 0;
  const lp_monomial *terms = lp_coef_monomials(
      job, lp_coef_is(denominator, 1) ? coef : lp_coef_numerator(job, coef), &count);
  lp_row row = {lp_scratch(job, count + 1, sizeof(lp_entry)), 0};
  if (!row.entries)
    return row;
  for (size_t t = 0; t < count; t++)
    row.entries[t] = entry_of(job, self, &terms[t]);
  qsort(row.entries, count, sizeof(lp_entry), compare_columns);
  for (size_t t = 0; t < count; t++) {
    lp_entry *last = row.count ? &row.entries[row.count - 1] : NULL;
    if (last && last->column == row.entries[t].column)
      last->coef = lp_coef_add(job, last->coef, row.entries[t].coef);
    else
      row.entries[row.count++] = row.entries[t];
  }
  return row;
}

static const lp_expr *prepare(lp_job *job, const linear_system *self, const lp_expr *x) {
  const lp_expr *simplified = x = lp_full_simplification(job, x);
  lp_clear_denominators(job, &x, 1);
  if (x != simplified)
    x = lp_full_simplification(job, x);
  if (lp_failed(job))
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

/* The sum of its entries times the unknowns of their columns. */
static lp_coef value_of_row(lp_job *job, const linear_system *self, lp_row row) {
  lp_constant_power *powers = lp_scratch(job, row.count + 1, sizeof *powers);
  lp_monomial *plain = lp_scratch(job, row.count + 1, sizeof *plain);
  lp_coef *others = lp_scratch(job, row.count + 1, sizeof *others);
  size_t plain_count = 0;
  size_t other_count = 0;
  for (size_t i = 0; i < row.count && lp_tick(job); i++) {
    lp_entry entry = row.entries[i];
    if (entry.column)
      powers[i] = (lp_constant_power){self->unknowns[entry.column - 1].constant, 1};
    if (lp_coef_is_rational(entry.coef))
      plain[plain_count++] = (lp_monomial){entry.coef, &powers[i], entry.column > 0};
    else
      others[other_count++] =
          entry.column ? lp_coef_mul(job, entry.coef, lp_coef_constant(job, powers[i].constant))
                       : entry.coef;
  }
  return lp_coef_add(job, lp_coef_from_monomials(job, plain, plain_count),
                     lp_coef_sum(job, others, other_count));
}

/* Both take the unknowns in `values`, and return whether there is a solution. */
static bool solve_over_coefficients(lp_job *job, const linear_system *self,
                                    const lp_expr **values) {
  lp_echelon *echelon = lp_echelon_new(job, 0, (uint32_t)self->count + 1);
  lp_mark mark = lp_job_mark(job);
  for (size_t e = 0; e < self->equation_count; e++)
    for (lp_cursor at = lp_terms_of(self->equations[e]); lp_next_term(&at) && lp_tick(job);) {
      lp_echelon_add(job, echelon, row_of(job, self, lp_record_coef(at.record)));
      lp_job_rewind(job, mark);
    }
  if (lp_failed(job) || lp_echelon_has_pivot(echelon, 0))
    return false;
  for (uint32_t column = 1; column <= self->count && !lp_failed(job); column++) {
    if (!lp_echelon_has_pivot(echelon, column))
      continue;
    mark = lp_job_mark(job);
    lp_row free = lp_echelon_remainder(job, echelon, (lp_row){&(lp_entry){column, lp_small(1)}, 1});
    values[column - 1] = lp_keep(job, mark, lp_constant(job, value_of_row(job, self, free)));
  }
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
                        count, lp_scratch(job, job->session->symbol_count, sizeof(uint32_t))};
  for (size_t i = unknown_count; self.columns && i--;)
    self.columns[unknowns[i].constant] = (uint32_t)i + 1;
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
