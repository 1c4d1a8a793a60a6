/* What can be varied, and the indices and symmetry that its equation takes from it. */
#include "algebra/symmetrize.h"
#include "calculus/calculus.h"
#include "calculus/memo.h"
#include "variation/vary.h"

bool lp_is_field(const lp_head *head) {
  if (head->kind == LP_HEAD_PERTURBATION)
    head = head->operand;
  if (head->kind != LP_HEAD_TENSOR)
    return false;
  const lp_tensor *tensor = head->tensor;
  return lp_is_free_tensor(tensor) && tensor->role != LP_COORDINATE &&
         !lp_is_of_constant_metric(tensor);
}

bool lp_has_metric_traces(const lp_job *job, const lp_tensor *tensor) {
  return lp_traces_need_metric(job, lp_unperturbed(tensor));
}

lp_factor lp_field_of(lp_job *job, const lp_expr *x) {
  lp_factor field = {0};
  lp_coef coef;
  if (lp_failed(job))
    return field;
  if (!lp_as_lone_factor(job, x, &field, &coef) || !lp_coef_is(coef, 1) || !field.head->tensor ||
      field.head->rank != x->free_count)
    lp_fail(
        job, LP_INVALID,
        "the field to vary must be one tensor with different indices, such as phi() or g(a, b)");
  else if (lp_head_is(field.head, LP_INVERSE_METRIC) && lp_stands_in(field, NULL) &&
           field.head->manifolds)
    return field;
  else if ((field.head->operand || field.head->tensor->background) &&
           lp_has_metric_traces(job, field.head->tensor))
    lp_fail(job, LP_INVALID,
            "cannot vary by a perturbation of a traceless tensor, whose trace is tied to that of "
            "the metric");
  else if (!lp_is_field(field.head) ||
           (field.head->kind == LP_HEAD_PERTURBATION && !lp_stands_in(field, NULL)))
    lp_fail(job, LP_INVALID, "cannot vary by %s%s, which is no independent field",
            field.head->operand ? "a derivative or perturbation of " : "",
            field.head->tensor->symbol.name);
  return field;
}

const lp_expr *lp_reindex(lp_job *job, const lp_expr *x, const lp_index *from, const lp_index *to,
                          unsigned count) {
  if (lp_failed(job) || !x->count)
    return x;
  lp_index names[LP_MAX_RANK];
  for (unsigned i = 0; i < x->free_count; i++) {
    unsigned place = 0;
    while (place < count && from[place].id != x->free[i].id)
      place++;
    names[i] = place < count ? to[place] : x->free[i];
  }
  return lp_place_free(job, x, names);
}

static const lp_expr *move_blocks(lp_job *job, const lp_expr *x, const lp_shape *shape,
                                  const lp_index *indices, const lp_permutation *move) {
  lp_index moved[LP_MAX_RANK];
  for (unsigned b = 0; b < shape->block_count; b++) {
    const uint8_t *from = shape->members + shape->blocks[b].start;
    const uint8_t *to = shape->members + shape->blocks[move->image[b]].start;
    for (unsigned i = 0; i < shape->blocks[b].size; i++)
      moved[from[i]] = indices[to[i]];
  }
  return lp_scale(job, lp_reindex(job, x, indices, moved, shape->rank), lp_small(move->sign));
}

/* The group is never enumerated: each level of its chain averages over the cosets of the next. */
const lp_expr *lp_project(lp_job *job, const lp_expr *x, const lp_shape *shape,
                          const lp_index *indices) {
  for (unsigned b = 0; b < shape->block_count && !lp_failed(job) && x->count; b++) {
    lp_block block = shape->blocks[b];
    lp_index members[LP_MAX_RANK];
    for (unsigned i = 0; i < block.size; i++)
      members[i] = indices[shape->members[block.start + i]];
    if (block.size > 1)
      x = lp_symmetrize(job, x, members, block.size, block.antisymmetric ? -1 : 1);
  }
  const lp_chain *chain = shape->chain;
  for (unsigned level = chain ? chain->levels : 0; level--;) {
    uint32_t first = chain->level_start[level];
    uint32_t end = chain->level_start[level + 1];
    const lp_expr *sum = x;
    for (uint32_t k = first + 1; k < end; k++)
      sum = lp_add(job, sum, move_blocks(job, x, shape, indices, &chain->cosets[k]));
    x = lp_to_form(job, lp_scale(job, sum, lp_coef_fraction(job, 1, end - first)), LP_SIMPLIFIED);
  }
  return x;
}
