#include "identities/simplify.h"

#include "calculus/rewrite.h"
#include "identities/background.h"
#include "identities/columns.h"
#include "identities/conditions.h"
#include "identities/denominators.h"
#include "identities/system.h"
#include "rules/assume.h"
#include "scalar/relations.h"
#include "scalar/value.h"
#include "term/weight.h"

static const lp_expr *simplify_argument(lp_job *job, const lp_expr *x, const void *by_dimension) {
  return lp_full_simplification_with(job, x, *(const bool *)by_dimension);
}

/* Writes out definitions, and brings what stands in functions and powers to its normal form. */
static const lp_expr *prepare(lp_job *job, const lp_expr *x, bool by_dimension) {
  x = lp_write_out_curvature(job, lp_apply_assumptions(job, x), false);
  return lp_rewrite_arguments(job, lp_on_background(job, x, by_dimension), simplify_argument,
                              &by_dimension);
}

void lp_normal_forms(lp_job *job, const lp_expr **list, size_t count, lp_reduction reduction) {
  for (size_t i = 0; i < count; i++)
    list[i] = prepare(job, list[i], reduction.by_dimension);
  reduction.in_traces = reduction.by_dimension;
  reduction.conditions =
      lp_conditions_for(job, list, count, reduction.in_traces, reduction.by_parts);
  lp_reduce(job, list, count, reduction);
}

static const lp_expr *normal_form(lp_job *job, const lp_expr *x, lp_reduction reduction) {
  lp_mark mark = lp_job_mark(job);
  lp_normal_forms(job, &x, 1, reduction);
  return lp_keep(job, mark, lp_cancels(job, x) ? lp_zero(job) : x);
}

const lp_expr *lp_full_simplification_with(lp_job *job, const lp_expr *x, bool by_dimension) {
  return normal_form(job, x, (lp_reduction){.by_dimension = by_dimension});
}

const lp_expr *lp_full_simplification(lp_job *job, const lp_expr *x) {
  return lp_full_simplification_with(job, x, true);
}

const lp_expr *lp_integrate_by_parts(lp_job *job, const lp_expr *lagrangian, bool by_dimension) {
  if (!lp_check_scalar(job, lagrangian, "a Lagrangian"))
    return NULL;
  for (unsigned m = 0; m < job->session->bundle_count; m++) {
    lp_coef weight = lp_weight_on(job, lagrangian, m);
    if (!lp_coef_is_zero(weight) && !lp_coef_is(weight, 1))
      return lp_fail(job, LP_INVALID, "a Lagrangian must be a scalar or a density of weight 1");
  }
  return normal_form(job, lagrangian,
                     (lp_reduction){.by_dimension = by_dimension, .by_parts = true});
}

static void mark_independent_over_scalars(lp_job *job, bool *is_independent,
                                          const lp_expr *const *list, size_t count) {
  size_t total = 0;
  for (size_t i = 0; i < count; i++)
    total += list[i]->count;
  lp_vector_term *terms = lp_scratch(job, total, sizeof *terms);
  for (size_t i = 0, next = 0; terms && i < count; i++)
    for (lp_cursor at = lp_terms_of(list[i]); lp_next_term(&at);)
      terms[next++] =
          (lp_vector_term){i, 0, at.record, list[i]->free_count, lp_record_coef(at.record)};
  const lp_expr ***relations = lp_relations_among(job, terms, total, count);
  for (size_t i = 0; relations && i < count; i++)
    is_independent[i] = !relations[i];
}

static bool *mark_independent(lp_job *job, const lp_expr *const *list, size_t count,
                              bool by_dimension) {
  bool *is_independent = lp_scratch(job, count, sizeof *is_independent);
  const lp_expr **reduced = lp_scratch(job, count, sizeof(lp_expr *));
  lp_row *rows = lp_scratch(job, count, sizeof *rows);
  lp_columns *columns = lp_columns_new(job);
  for (size_t i = 0, model = 0; i < count && !lp_failed(job); i++) {
    model = list[model]->count ? model : i;
    lp_check_alike(job, list[model], list[i]);
    reduced[i] = prepare(job, list[i], by_dimension);
  }
  if (lp_failed(job))
    return NULL;
  lp_clear_denominators(job, reduced, count);
  lp_normal_forms(job, reduced, count, (lp_reduction){.by_dimension = by_dimension});
  for (size_t i = 0; i < count; i++)
    if (lp_has_constant_factor(job, reduced[i])) {
      mark_independent_over_scalars(job, is_independent, reduced, count);
      return lp_failed(job) ? NULL : is_independent;
    }
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    rows[i] = lp_row_of(job, columns, reduced[i]);
  lp_echelon *echelon = lp_failed(job) ? NULL : lp_echelon_new(job, 0, (uint32_t)columns->count);
  for (size_t i = 0; echelon && i < count; i++)
    is_independent[i] = lp_echelon_add(job, echelon, rows[i]);
  return lp_failed(job) ? NULL : is_independent;
}

/* A long list is first thinned without the identities of the dimension, which make forms dense. */
const bool *lp_independent_terms(lp_job *job, const lp_expr *const *list, size_t count,
                                 bool by_dimension) {
  enum { LONG_LIST = 200 };
  bool is_twice = by_dimension && count > LONG_LIST && !lp_has_assumptions(job) &&
                  lp_has_numeric_dimension(job->session);
  bool *is_independent = mark_independent(job, list, count, by_dimension && !is_twice);
  const lp_expr **left = is_twice ? lp_scratch(job, count, sizeof(lp_expr *)) : NULL;
  if (!left || !is_independent)
    return lp_failed(job) ? NULL : is_independent;
  size_t left_count = 0;
  for (size_t i = 0; i < count; i++)
    if (is_independent[i])
      left[left_count++] = list[i];
  const bool *is_still = mark_independent(job, left, left_count, true);
  for (size_t i = 0; is_still && i < count; i++)
    is_independent[i] = is_independent[i] && *is_still++;
  return lp_failed(job) ? NULL : is_independent;
}
