#include "identities/system.h"

#include <stdlib.h>

#include "base/hash.h"
#include "identities/background.h"
#include "identities/columns.h"
#include "identities/conditions.h"
#include "identities/family.h"
#include "identities/occurrences.h"
#include "identities/preference.h"
#include "identities/relations.h"
#include "rules/assume.h"
#include "term/order.h"

typedef struct equation {
  lp_row row;
  bool is_dimensional;
  uint32_t highest; /* column */
} equation;

/* The linear system of one grade. */
typedef struct stage {
  lp_relations relations;
  lp_reduction uses;
  int64_t grade;
  int64_t ceiling;   /* terms of a higher grade are not asked for their relations */
  int64_t unsettled; /* the highest grade at which assumptions have changed the result */
  bool in_dimensional_relations;
  bool takes_one_step; /* it wants the relations of the given terms only */
  lp_columns *columns;
  size_t closed_count; /* the columns that the search for relations has met */
  equation *equations;
  size_t equation_count, equation_capacity;
  size_t *assumed; /* the columns of the terms that an assumption matches */
  size_t assumed_count, assumed_capacity;
} stage;

/* An assumption may put derivatives in the place of curvature, and so undo finished grades. */
enum { MOST_RETURNS = 8 };

static void add_equation(lp_relations *relations, const lp_expr *relation) {
  stage *self = (stage *)relations;
  lp_job *job = relations->job;
  if (lp_failed(job) || !relation->count)
    return;
  equation *grown = lp_grow(job, self->equations, &self->equation_capacity,
                            self->equation_count + 1, sizeof *grown);
  if (!grown)
    return;
  self->equations = grown;
  grown[self->equation_count++] =
      (equation){lp_row_of(job, self->columns, relation), self->in_dimensional_relations, 0};
}

/* A tail that an assumption would lift back to this grade must be there when it is solved. */
static void take_relation(lp_relations *relations, const lp_expr *relation) {
  if (lp_may_lift_tails(((stage *)relations)->uses.conditions))
    relation = lp_on_background(relations->job, relation, relations->in_traces);
  add_equation(relations, relation);
}

static void take_assumed(lp_job *job, const lp_expr *relation, void *data) {
  const stage *self = data;
  add_equation(data, lp_write_out_curvature(job, relation, self->uses.in_traces));
}

static void relate_by_assumptions(lp_job *job, stage *self, const lp_term *term, size_t column) {
  size_t before = self->equation_count;
  const lp_expr *x = lp_open_term_expr(job, term, self->relations.free, LP_SIMPLIFIED);
  if (x && x->count == 1)
    lp_for_assumed_relations(job, x, take_assumed, self);
  size_t *grown = self->equation_count > before
                      ? lp_grow(job, self->assumed, &self->assumed_capacity,
                                self->assumed_count + 1, sizeof *grown)
                      : NULL;
  if (grown) {
    self->assumed = grown;
    grown[self->assumed_count++] = column;
  }
}

/* Starts from the terms of the stage's grade. Returns whether the system has need of any. */
static bool enter_terms(lp_job *job, stage *self, const lp_expr *const *list, size_t count) {
  bool is_needed = false;
  lp_term term;
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    for (lp_cursor at = lp_terms_of(list[i]); lp_next_term(&at) && lp_tick(job);) {
      lp_term_unpack(job, &term, at.record, list[i]->free_count);
      if (lp_term_grade(job, &term, self->uses.by_parts) != self->grade)
        continue;
      lp_column_of(job, self->columns, at.record);
      unsigned metrics = lp_needless_metrics(&term);
      if (metrics > self->relations.most_metrics)
        self->relations.most_metrics = metrics;
      is_needed |=
          !self->uses.by_dimension || lp_may_relate_by_dimension(job, &term) || self->uses.by_parts;
    }
  return is_needed;
}

/* The relations of each term bring in more terms, until there are no new ones. */
static void close_terms(lp_job *job, stage *self) {
  lp_term term;
  size_t end = self->takes_one_step ? self->columns->count : SIZE_MAX;
  for (size_t column = 0; column < self->columns->count && column < end && lp_tick(job); column++) {
    lp_term_unpack(job, &term, self->columns->terms[column], self->relations.free_count);
    int64_t grade = lp_term_grade(job, &term, self->uses.by_parts);
    if (grade < self->grade || grade > self->ceiling)
      continue;
    lp_mark mark = lp_job_mark(job);
    self->in_dimensional_relations = false;
    lp_relate_by_curvature(&self->relations, &term);
    if (self->uses.by_parts)
      lp_relate_by_parts(&self->relations, &term, grade > self->grade);
    if (lp_has_assumptions(job))
      relate_by_assumptions(job, self, &term, column);
    if (self->uses.conditions)
      lp_relate_by_conditions(&self->relations, &term, self->uses.conditions);
    self->in_dimensional_relations = true;
    if (self->uses.by_dimension && !lp_relate_by_family(&self->relations, &term))
      lp_relate_by_dimension(&self->relations, &term);
    lp_job_rewind(job, mark);
  }
  self->closed_count = self->columns->count;
}

typedef struct ranked_term {
  bool is_assumed; /* a rule is read from left to right, whatever the costs */
  unsigned size;   /* only conditions relate terms of different sizes within a grade */
  lp_cost cost;
  const lp_record *record;
  const lp_job *job;
  uint32_t old_column;
} ranked_term;

static int compare_terms(const void *x, const void *y) {
  const ranked_term *left = x;
  const ranked_term *right = y;
  int order = LP_COMPARE(left->is_assumed, right->is_assumed);
  order = order ? order : LP_COMPARE(left->size, right->size);
  order = order ? order : lp_cost_compare(&left->cost, &right->cost);
  return order ? order : lp_record_compare(left->job, left->record, right->record);
}

static uint32_t renumber(lp_row row, const uint32_t *new_column) {
  uint32_t highest = 0;
  for (lp_entry *entry = row.entries; entry < row.entries + row.count; entry++) {
    entry->column = new_column[entry->column];
    highest = entry->column > highest ? entry->column : highest;
  }
  return highest;
}

/* Numbers the terms anew: first those of tails, whose count it returns, then by rising cost. */
static uint32_t sort_columns(lp_job *job, stage *self, const lp_row *targets, size_t count) {
  lp_columns *columns = self->columns;
  ranked_term *ranked = lp_scratch(job, columns->count, sizeof *ranked);
  uint32_t *new_column = lp_scratch(job, columns->count, sizeof *new_column);
  uint32_t tails = 0;
  size_t leading = columns->count;
  size_t assumed = 0;
  lp_term term;
  for (uint32_t column = 0; column < columns->count && lp_tick(job); column++) {
    lp_term_unpack(job, &term, columns->terms[column], self->relations.free_count);
    bool is_tail = column >= self->closed_count ||
                   lp_term_grade(job, &term, self->uses.by_parts) < self->grade;
    bool is_assumed = assumed < self->assumed_count && self->assumed[assumed] == column;
    assumed += is_assumed;
    ranked[is_tail ? tails++ : --leading] =
        (ranked_term){is_assumed,
                      self->uses.conditions && !self->uses.by_parts ? lp_term_size(&term) : 0,
                      is_tail ? (lp_cost){0} : lp_term_cost(job, &term, self->uses.by_parts),
                      columns->terms[column],
                      job,
                      column};
  }
  if (lp_failed(job))
    return 0;
  qsort(ranked + tails, columns->count - tails, sizeof *ranked, compare_terms);
  for (uint32_t column = 0; column < columns->count; column++) {
    new_column[ranked[column].old_column] = column;
    columns->terms[column] = ranked[column].record;
  }
  for (size_t i = 0; i < self->equation_count; i++)
    self->equations[i].highest = renumber(self->equations[i].row, new_column);
  for (size_t i = 0; i < count; i++)
    renumber(targets[i], new_column);
  return tails;
}

/* With the low columns first, each pivot is stored in terms of few others. The long dimensional
 * relations come last, when the short ones have left few columns open. */
static int compare_equations(const void *x, const void *y) {
  const equation *left = x;
  const equation *right = y;
  int order = LP_COMPARE(left->is_dimensional, right->is_dimensional);
  order = order ? order : LP_COMPARE(left->highest, right->highest);
  return order ? order : LP_COMPARE(left->row.count, right->row.count);
}

/* A sum of rows. It is zero between uses. */
typedef struct combination {
  lp_job *job;
  lp_coef *values; /* by column; it holds references */
  uint32_t *touched;
  bool *is_touched;
  size_t touched_count;
} combination;

static combination new_combination(lp_job *job, const lp_columns *columns) {
  combination sum = {.job = job};
  sum.values = lp_scratch(job, columns->count, sizeof *sum.values);
  sum.touched = lp_scratch(job, columns->count, sizeof *sum.touched);
  sum.is_touched = lp_scratch(job, columns->count, sizeof *sum.is_touched);
  return sum;
}

static void add_row(void *data, lp_row row, lp_coef multiple) {
  combination *self = data;
  lp_job *job = self->job;
  lp_mark mark = lp_job_mark(job);
  for (const lp_entry *entry = row.entries; entry < row.entries + row.count; entry++) {
    if (!self->is_touched[entry->column])
      self->is_touched[self->touched[self->touched_count++] = entry->column] = true;
    lp_coef before = self->values[entry->column];
    self->values[entry->column] =
        lp_coef_retain(lp_coef_add(job, before, lp_coef_mul(job, multiple, entry->coef)));
    lp_coef_release(before);
  }
  lp_job_rewind(job, mark);
}

static const lp_expr *take_sum(const stage *self, combination *sum) {
  lp_sink *sink = lp_relation_open(&self->relations);
  while (sum->touched_count) {
    uint32_t column = sum->touched[--sum->touched_count];
    if (sink && !lp_coef_is_zero(sum->values[column]))
      lp_emit_record(sink, self->columns->terms[column], sum->values[column]);
    lp_coef_release(sum->values[column]);
    sum->values[column] = lp_small(0);
    sum->is_touched[column] = false;
  }
  return lp_sink_close(sum->job, sink);
}

/* The highest grade of a term that lies below `bound`, or INT64_MIN. */
static int64_t highest_grade(lp_job *job, const stage *self, const lp_expr *const *list,
                             size_t count, int64_t bound) {
  int64_t highest = INT64_MIN;
  lp_term term;
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    for (lp_cursor at = lp_terms_of(list[i]); lp_next_term(&at) && lp_tick(job);) {
      lp_term_unpack(job, &term, at.record, list[i]->free_count);
      int64_t grade = lp_term_grade(job, &term, self->uses.by_parts);
      highest = grade < bound && grade > highest ? grade : highest;
    }
  return lp_failed(job) ? INT64_MIN : highest;
}

/* Tails have yet to meet the assumptions. */
static const lp_expr *settle(lp_job *job, stage *self, const lp_expr *x) {
  if (!lp_has_assumptions(job))
    return x;
  const lp_expr *settled = lp_on_background(job, x, self->uses.in_traces);
  const lp_expr *change = lp_sub(job, settled, x);
  int64_t grade = highest_grade(job, self, &change, 1, INT64_MAX);
  self->unsettled = grade > self->unsettled ? grade : self->unsettled;
  return settled;
}

/* The list holds a reference to each of its expressions. */
static void solve(lp_job *job, stage *self, const lp_expr **list, size_t count) {
  lp_row *targets = lp_scratch(job, count, sizeof *targets);
  for (size_t i = 0; targets && i < count; i++)
    targets[i] = lp_row_of(job, self->columns, list[i]);
  if (lp_failed(job))
    return;
  uint32_t tails = sort_columns(job, self, targets, count);
  lp_echelon *echelon = lp_echelon_new(job, tails, (uint32_t)self->columns->count);
  qsort(self->equations, self->equation_count, sizeof *self->equations, compare_equations);
  for (size_t i = 0; i < self->equation_count; i++)
    lp_echelon_add(job, echelon, self->equations[i].row);
  combination sum = new_combination(job, self->columns);
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    lp_mark mark = lp_job_mark(job);
    add_row(&sum, targets[i], lp_small(1));
    lp_echelon_reduce(job, echelon, targets[i], add_row, &sum);
    lp_expr_release(list[i]);
    list[i] = lp_expr_retain(settle(job, self, take_sum(self, &sum)));
    lp_job_rewind(job, mark);
  }
}

static stage stage_for(lp_job *job, const lp_expr *const *list, size_t count, lp_reduction uses) {
  stage self = {.relations = {.job = job,
                              .in_traces = uses.in_traces,
                              .take = take_relation,
                              .of_factors = uses.of_factors
                                                ? uses.of_factors
                                                : lp_memo_new(job, 1 + LP_MAX_FACTOR_RELATIONS)},
                .uses = uses,
                .unsettled = INT64_MIN};
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    if (list[i]->count) {
      self.relations.free = list[i]->free;
      self.relations.free_count = list[i]->free_count;
    }
  self.grade = highest_grade(job, &self, list, count, INT64_MAX);
  return self;
}

static void find_equations(lp_job *job, stage *self, const lp_expr *const *list, size_t count) {
  if (!(self->columns = lp_columns_new(job)))
    return;
  self->relations.arena = self->columns->arena;
  /* The chain rule leads to far heavier terms, which matter only if the list has such terms too. */
  self->ceiling =
      self->uses.by_parts ? highest_grade(job, self, list, count, INT64_MAX) : INT64_MAX;
  self->ceiling = self->ceiling > 0 ? self->ceiling : 0;
  if (enter_terms(job, self, list, count))
    close_terms(job, self);
}

static void clear_stage(stage *self) {
  lp_set_clear(&self->relations.antisymmetrised, NULL);
  lp_free(self->equations);
  lp_free(self->assumed);
}

/* Returns the stage's `unsettled`. */
static int64_t reduce_grade(lp_job *job, stage self, const lp_expr **list, size_t count) {
  lp_mark mark = lp_job_mark(job);
  find_equations(job, &self, list, count);
  if (self.equation_count)
    solve(job, &self, list, count);
  clear_stage(&self);
  lp_job_rewind(job, mark);
  return self.unsettled;
}

bool lp_has_numeric_dimension(const lp_session *session) {
  for (unsigned m = 0; m < session->bundle_count; m++)
    if (lp_coef_is_small_integer(session->bundles[m]->dimension))
      return true;
  return false;
}

void lp_reduce(lp_job *job, const lp_expr **list, size_t count, lp_reduction reduction) {
  stage self = stage_for(job, list, count, reduction);
  if (reduction.by_dimension && !lp_has_assumptions(job))
    self.relations.families = reduction.families ? reduction.families : lp_families_new(job, 0);
  if (lp_failed(job))
    return;
  for (size_t i = 0; i < count; i++)
    lp_expr_retain(list[i]);
  bool needs_dimension = reduction.by_dimension && lp_has_numeric_dimension(job->session);
  for (unsigned returns = 0; self.grade != INT64_MIN;) {
    /* The dimension's relations are by far the dearest, so what cancels without them goes first. */
    self.unsettled = INT64_MIN;
    for (int pass = 0; pass <= needs_dimension; pass++) {
      self.uses.by_dimension = pass;
      self.unsettled = reduce_grade(job, self, list, count);
    }
    bool goes_back = self.unsettled >= self.grade && returns++ < MOST_RETURNS;
    self.grade =
        highest_grade(job, &self, list, count, goes_back ? self.unsettled + 1 : self.grade);
  }
  for (size_t i = 0; i < count; i++)
    list[i] = lp_expr_adopt(job, list[i]);
}

const lp_expr **lp_relations_near(lp_job *job, const lp_expr *x, lp_reduction reduction,
                                  bool takes_one_step, size_t *count) {
  stage self = stage_for(job, &x, 1, reduction);
  self.takes_one_step = takes_one_step;
  find_equations(job, &self, &x, 1);
  const lp_expr **list = lp_scratch(job, self.equation_count, sizeof(lp_expr *));
  combination sum = self.columns ? new_combination(job, self.columns) : (combination){0};
  for (*count = 0; *count < self.equation_count && !lp_failed(job); ++*count) {
    add_row(&sum, self.equations[*count].row, lp_small(1));
    list[*count] = take_sum(&self, &sum);
  }
  clear_stage(&self);
  return list;
}
