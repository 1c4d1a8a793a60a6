/* Solves linear equations for tensors with free indices.
 *
 * Each different product of tensors is a column of a matrix. An unknown T may also stand in other
 * products, as in T_ba or g_ab T^c_c. Each of those is a linear map of T, and the same map of each
 * equation gives a further row. The rows imply a value of T, which is then checked. */
#include "calculus/memo.h"
#include "identities/simplify.h"
#include "output/print.h"
#include "rules/rule.h"
#include "solving/matrix.h"
#include "solving/roots.h"
#include "solving/solve.h"
#include "variation/vary.h"

enum { MOST_MAPS = 130 }; /* enough for the permutations and traces of four indices */

typedef struct column {
  const lp_expr *product;
  size_t unknown; /* the one that it holds, or the number of unknowns */
} column;

/* The first columns are the unknowns, each with the indices of the first of its kind. */
typedef struct solver {
  lp_job *job;
  lp_problem problem;
  const lp_head **heads;
  column *columns;
  lp_grouping *rows;
  const lp_expr **equations;
  size_t column_count, row_count;
} solver;

static void *with_room(lp_job *job, void *array, size_t count, size_t size) {
  bool is_full = !(count & (count - 1));
  return is_full ? lp_scratch_copy(job, array, count, 2 * count + 1, size) : array;
}

static bool is_unknown(const lp_head *head, const void *data) {
  const solver *self = data;
  for (size_t i = 0; i < self->problem.unknown_count; i++)
    if (self->heads[i] == head)
      return true;
  return false;
}

/* With the free indices of the first unknown that has indices of the same kinds. */
static const lp_expr *aligned(const solver *self, const lp_expr *x) {
  for (size_t i = 0; i < self->problem.unknown_count && !lp_failed(self->job); i++) {
    const lp_expr *model = self->problem.unknowns[i];
    bool is_alike = model->free_count == x->free_count;
    for (unsigned k = 0; is_alike && k < x->free_count; k++)
      is_alike = model->free[k].bundle == x->free[k].bundle;
    if (is_alike)
      return lp_to_form(self->job, lp_place_free(self->job, x, model->free), LP_SIMPLIFIED);
  }
  return x;
}

static const lp_expr *image(const solver *self, const lp_expr *x, size_t unknown,
                            const lp_expr *value) {
  lp_rule rule = lp_make_rule(self->job, self->columns[unknown].product, value);
  return lp_to_form(self->job, lp_replace_all(self->job, x, (lp_rules){&rule, 1}), LP_SIMPLIFIED);
}

static size_t unknown_in(const solver *self, const lp_expr *product) {
  lp_job *job = self->job;
  size_t none = self->problem.unknown_count;
  const lp_head **heads = lp_scratch(job, LP_MAX_FACTORS, sizeof(lp_head *));
  unsigned count = heads ? lp_record_heads(job, lp_first_record(product), heads) : 0;
  size_t found = none;
  for (unsigned f = 0; f < count; f++)
    for (size_t i = 0; i < none; i++) {
      const lp_expr *rest =
          heads[f] == self->heads[i] ? image(self, product, i, lp_zero(job)) : NULL;
      if (!rest || rest->count)
        continue;
      if (found < none)
        lp_fail(job, LP_INVALID, "cannot solve a nonlinear equation for a tensor: it holds %s",
                lp_describe_expr(job, product));
      found = i;
      break;
    }
  return found;
}

/* An unknown may be minus its canonical form. */
static size_t column_of(solver *self, const lp_expr *product, lp_coef *ratio) {
  *ratio = lp_small(1);
  if (lp_failed(self->job))
    return 0;
  const lp_record *record = lp_first_record(product);
  for (size_t i = 0; i < self->column_count; i++) {
    const lp_expr *known = self->columns[i].product;
    if (lp_same_free_indices(known, product) && lp_records_match(lp_first_record(known), record)) {
      *ratio =
          lp_coef_div(self->job, lp_record_coef(record), lp_record_coef(lp_first_record(known)));
      return i;
    }
  }
  column added = {product, unknown_in(self, product)};
  column *columns = with_room(self->job, self->columns, self->column_count, sizeof *columns);
  if (!columns)
    return 0;
  self->columns = columns;
  columns[self->column_count] = added;
  return self->column_count++;
}

static void add_row(solver *self, const lp_expr *equation) {
  lp_job *job = self->job;
  lp_grouping row = lp_split_scalars(job, equation, is_unknown, self);
  for (size_t i = 0; i < row.count; i++) {
    if (lp_find_head(job, row.groups[i].coefficient, is_unknown, self))
      lp_fail(job, LP_INVALID,
              "cannot solve a nonlinear equation for a tensor: it stands in a power or a function");
    column_of(self, row.groups[i].common, &(lp_coef){0});
  }
  lp_grouping *rows = with_room(job, self->rows, self->row_count, sizeof *rows);
  if (rows) {
    self->rows = rows;
    rows[self->row_count++] = row;
  }
}

static void meet_unknowns(solver *self) {
  lp_job *job = self->job;
  for (size_t i = 0; i < self->problem.unknown_count && !lp_failed(job); i++) {
    const lp_expr *unknown = self->problem.unknowns[i];
    lp_factor factor = {0};
    lp_coef coef;
    if (!lp_as_lone_factor(job, unknown, &factor, &coef) || !lp_coef_is(coef, 1) ||
        lp_head_is_metric_or_delta(factor.head))
      lp_fail(job, LP_INVALID, "cannot solve for %s: it is not one tensor, or it is the metric",
              lp_describe_expr(job, unknown));
    self->heads[i] = factor.head;
    const lp_expr *product = aligned(self, unknown);
    if (lp_failed(job))
      return;
    bool is_new = product->count;
    for (size_t k = 0; is_new && k < i; k++)
      is_new =
          !lp_records_match(lp_first_record(self->columns[k].product), lp_first_record(product));
    column *columns = with_room(job, self->columns, i, sizeof *columns);
    if (!is_new)
      lp_fail(job, LP_INVALID, "the unknown %s is zero, or is listed twice",
              lp_describe_expr(job, unknown));
    else if (columns)
      (self->columns = columns)[self->column_count++] = (column){product, i};
  }
}

static void list_rows(solver *self) {
  lp_job *job = self->job;
  size_t count = self->problem.unknown_count;
  for (size_t i = 0; i < self->problem.equation_count && !lp_failed(job); i++)
    add_row(self, self->equations[i] = aligned(self, self->problem.equations[i]));
  for (size_t c = count, maps = 0; c < self->column_count && !lp_failed(job); c++) {
    column map = self->columns[c];
    if (map.unknown == count)
      continue;
    if (++maps > MOST_MAPS || lp_record_key_size(lp_first_record(map.product)) > MOST_MAPS / 2)
      lp_fail(job, LP_INVALID, "cannot solve for %s, which is contracted with other tensors",
              lp_describe_expr(job, self->problem.unknowns[map.unknown]));
    for (size_t i = 0; i < self->problem.equation_count && !lp_failed(job); i++)
      if (lp_same_free_indices(self->equations[i], self->columns[map.unknown].product))
        add_row(self, image(self, map.product, map.unknown, self->equations[i]));
  }
}

static lp_tableau load(solver *self, lp_field *field) {
  lp_tableau tableau = lp_tableau_new(field, self->row_count, self->column_count);
  for (size_t i = 0; i < tableau.height; i++)
    for (size_t k = 0; k < self->rows[i].count && !lp_failed(self->job); k++) {
      struct lp_term_group group = self->rows[i].groups[k];
      lp_coef ratio;
      const lp_fraction **entry = &tableau.rows[i][column_of(self, group.common, &ratio)];
      *entry = lp_fraction_add(
          field, *entry, lp_fraction_scale(field, lp_fraction_of(field, group.coefficient), ratio));
    }
  return tableau;
}

/* Minus the rest of a row. */
static const lp_expr *value_in(const solver *self, lp_field *field, const lp_fraction **row,
                               size_t pivot) {
  const lp_expr *value = lp_zero(self->job);
  for (size_t c = 0; c < self->column_count; c++)
    if (row[c] && c != pivot)
      value = lp_sub(self->job, value,
                     lp_mul(self->job, lp_fraction_expr(field, row[c]), self->columns[c].product));
  return lp_to_form(self->job, value, LP_SIMPLIFIED);
}

static void refuse_undetermined(const solver *self, size_t unknown) {
  lp_fail(self->job, LP_INVALID,
          "the equations constrain %s, but do not give all of it in terms of other tensors",
          lp_describe_expr(self->job, self->problem.unknowns[unknown]));
}

/* Fills in the value of each column that can be solved for, the later unknowns first. Returns
 * whether the rows are consistent. */
static bool eliminate(solver *self, lp_field *field, const lp_expr **values) {
  size_t count = self->problem.unknown_count;
  lp_tableau tableau = load(self, field);
  size_t *pivots = lp_scratch(self->job, self->row_count + 1, sizeof *pivots);
  for (size_t unknown = count; pivots && unknown-- > 0;)
    for (size_t c = self->column_count; c-- > 0;)
      if (self->columns[c].unknown == unknown && lp_clear_column(&tableau, c))
        pivots[tableau.rank - 1] = c;
  memset(values, 0, self->column_count * sizeof(lp_expr *));
  bool is_consistent = true;
  for (size_t i = 0; i < tableau.height && !lp_failed(self->job); i++) {
    if (i < tableau.rank) {
      values[pivots[i]] = value_in(self, field, tableau.rows[i], pivots[i]);
      continue;
    }
    const lp_expr *rest = value_in(self, field, tableau.rows[i], SIZE_MAX);
    is_consistent &= lp_cancels(self->job, lp_full_simplification(self->job, rest));
  }
  return is_consistent;
}

static bool are_equal(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return lp_cancels(job, lp_full_simplification(job, lp_sub(job, x, y)));
}

/* Whether the value has the symmetry of the unknown, and gives each map of it the right value. */
static bool is_admissible(const solver *self, const lp_expr *const *values, size_t unknown) {
  lp_job *job = self->job;
  const lp_expr *value = values[unknown];
  lp_factor factor = {0};
  if (lp_as_lone_factor(job, self->columns[unknown].product, &factor, &(lp_coef){0}) &&
      factor.head->rank == value->free_count &&
      !are_equal(job, value, lp_project(job, value, &factor.head->shape, factor.indices)))
    return false;
  for (size_t c = self->problem.unknown_count; c < self->column_count; c++)
    if (self->columns[c].unknown == unknown &&
        !are_equal(job, values[c], image(self, self->columns[c].product, unknown, value)))
      return false;
  return !lp_failed(job);
}

static const lp_solution *solution_from(const solver *self, const lp_expr *const *values) {
  lp_job *job = self->job;
  size_t count = self->problem.unknown_count;
  lp_solution *solution = lp_scratch(job, 1, sizeof *solution + count * sizeof(lp_expr *));
  size_t free_unknown = count;
  for (size_t c = 0; c < self->column_count; c++) {
    size_t unknown = self->columns[c].unknown;
    if (unknown < count && !values[c] != !values[unknown])
      refuse_undetermined(self, unknown);
    free_unknown = c < count && !values[c] ? c : free_unknown;
  }
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    if (!values[i])
      continue;
    if (!is_admissible(self, values, i)) {
      if (free_unknown < count)
        refuse_undetermined(self, free_unknown);
      return NULL;
    }
    solution->values[i] = values[i]->count
                              ? lp_place_free(job, values[i], self->problem.unknowns[i]->free)
                              : values[i];
    solution->values[i] = lp_to_form(job, solution->values[i], LP_SIMPLIFIED);
  }
  return lp_failed(job) ? NULL : solution;
}

const lp_solution *lp_solve_for_tensors(lp_job *job, lp_problem problem) {
  solver self = {.job = job,
                 .problem = problem,
                 .heads = lp_scratch(job, problem.unknown_count, sizeof(lp_head *)),
                 .equations = lp_scratch(job, problem.equation_count + 1, sizeof(lp_expr *))};
  meet_unknowns(&self);
  list_rows(&self);
  lp_traits traits = 0;
  for (size_t i = 0; i < problem.equation_count; i++)
    traits |= problem.equations[i]->traits;
  const lp_expr **values = lp_scratch(job, self.column_count + 1, sizeof(lp_expr *));
  lp_field *field = lp_failed(job) ? NULL : lp_field_for(job, traits);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  bool is_consistent = false;
  do
    is_consistent = eliminate(&self, field, values);
  while (lp_field_start_over(field, mark));
  return is_consistent && !lp_failed(job) ? solution_from(&self, values) : NULL;
}
