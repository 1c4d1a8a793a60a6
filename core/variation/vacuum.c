/* A Lagrangian on flat space, and which of its tensors are fields. */
#include <stdlib.h>

#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"
#include "perturbation/expand.h"
#include "variation/vary.h"
#include "variation/vertex.h"

static bool is_leg(const lp_vacuum *vacuum, const lp_head *head) {
  for (size_t i = 0; i < vacuum->leg_count; i++)
    if (vacuum->legs[i] == head)
      return true;
  return false;
}

static bool is_background(const lp_vacuum *vacuum, const lp_tensor *tensor) {
  for (size_t i = 0; i < vacuum->background_count; i++)
    if (vacuum->backgrounds[i] == tensor)
      return true;
  for (size_t i = 0; i < vacuum->leg_count; i++)
    if (vacuum->legs[i]->operand && vacuum->legs[i]->tensor == tensor)
      return true;
  return lp_is_any_metric(tensor) || (tensor->perturbation && tensor->role != LP_PERTURBATION);
}

bool lp_is_vacuum_field(const lp_vacuum *vacuum, const lp_head *head) {
  return is_leg(vacuum, head) ||
         (lp_is_field(head) && (head->manifolds >> vacuum->flat->bundle->number & 1) &&
          (head->operand || !is_background(vacuum, head->tensor)));
}

static bool belongs_to_a_metric(const lp_vacuum *vacuum, const lp_tensor *tensor) {
  const lp_connection *connection = tensor->connection;
  return connection && connection->bundle == vacuum->flat->bundle && !connection->parent &&
         lp_is_levi_civita(connection) && tensor->role >= LP_METRIC;
}

static const lp_expr *flat_tensor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_vacuum *vacuum = self->data;
  const lp_tensor *tensor = factor.head->tensor;
  if (tensor->role == LP_TORSION)
    return lp_rewrite(job, self, lp_definition_of(job, factor));
  if (tensor == vacuum->flat->tensors[LP_DETERMINANT])
    return lp_constant(job, lp_small(vacuum->flat->determinant_sign));
  if (belongs_to_a_metric(vacuum, tensor) && tensor->role >= LP_CHRISTOFFEL)
    return lp_zero(job);
  return lp_factor_expr(job, factor);
}

static const lp_expr *flat_factor(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_vacuum *vacuum = self->data;
  const lp_head *head = factor.head;
  if (lp_is_vacuum_field(vacuum, head))
    return vacuum->keeps_other_fields || is_leg(vacuum, head) ? lp_factor_expr(job, factor)
                                                              : lp_zero(job);
  if (head->kind == LP_HEAD_TENSOR)
    return flat_tensor(job, self, factor);
  if (!lp_head_is_operator(head))
    return lp_rewrite_inside(job, self, factor);
  const lp_expr *operand = lp_rewrite(job, self, lp_factor_expr(job, lp_operand(factor)));
  if (!operand || !operand->count)
    return operand;
  if (head->kind == LP_HEAD_DERIVATIVE && head->connection->manifold == vacuum->flat->manifold)
    return belongs_to_a_metric(vacuum, head->tensor)
               ? lp_zero(job)
               : lp_derivative(job, vacuum->flat, factor.indices[head->rank - 1], operand);
  if (lp_is_vacuum_field(vacuum, lp_under_derivatives(head->operand)))
    return lp_fail(job, LP_INVALID,
                   "the field %s has a derivative that is not along %s, and so is no momentum",
                   head->tensor->symbol.name, vacuum->flat->manifold->symbol.name);
  return lp_rewrite_inside(job, self, factor);
}

/* A gauge potential, or the Christoffel symbol of a connection with no metric, is a field. */
static const lp_expr *show_potentials(lp_job *job, const lp_expr *x, const lp_connection *flat) {
  for (size_t id = job->session->symbol_count; id-- && !lp_failed(job);) {
    const lp_symbol *symbol = job->session->symbols[id];
    if (!symbol || symbol->kind != LP_CONNECTION || symbol->is_removed)
      continue;
    const lp_connection *connection = (const lp_connection *)symbol;
    if (connection->manifold != flat->manifold || connection->is_partial ||
        (lp_is_levi_civita(connection) && !connection->parent))
      continue;
    x = lp_change_curvature(job, x, connection, NULL);
    x = lp_change_derivative(job, x, connection, NULL);
  }
  return x;
}

const lp_expr *lp_on_flat_space(lp_job *job, const lp_expr *lagrangian, const lp_vacuum *vacuum) {
  if (lp_failed(job) || !lp_check_scalar(job, lagrangian, "a Lagrangian"))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *x = lagrangian;
  if (x->traits & LP_HAS_WRAPPED_PERTURBATION)
    x = lp_expand_perturbation(job, x);
  if (x && (x->traits & LP_HAS_LIE))
    x = lp_lie_to_derivative(job, x, vacuum->flat);
  x = show_potentials(job, x, vacuum->flat);
  lp_vacuum data = *vacuum;
  lp_rewriter rewriter = {
      .traits = LP_HAS_TENSOR, .form = LP_SIMPLIFIED, .replace = flat_factor, .data = &data};
  return lp_keep(job, mark, lp_rewrite(job, &rewriter, x));
}

static int compare_fields(const void *x, const void *y) {
  const lp_head *left = *(const lp_head *const *)x;
  const lp_head *right = *(const lp_head *const *)y;
  int order = LP_COMPARE(left->tensor->symbol.id, right->tensor->symbol.id);
  return order ? order : LP_COMPARE(left->key, right->key);
}

const lp_head **lp_vacuum_fields_in(lp_job *job, const lp_expr *x, const lp_vacuum *vacuum,
                                    size_t *count) {
  lp_text *found = lp_failed(job) ? NULL : lp_text_new(job);
  *count = 0;
  if (!found)
    return NULL;
  const lp_head *heads[LP_MAX_FACTORS];
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
    for (unsigned f = lp_record_heads(job, at.record, heads); f--;) {
      const lp_head *field = lp_under_derivatives(heads[f]->base);
      if (lp_is_vacuum_field(vacuum, field))
        lp_text_append(found, (const void *)&field, sizeof(lp_head *));
    }
  size_t total = found->size / sizeof(lp_head *);
  if (lp_failed(job) || !total)
    return NULL;
  const lp_head **fields = (const lp_head **)found->bytes;
  qsort((void *)fields, total, sizeof(lp_head *), compare_fields);
  for (size_t i = 0; i < total; i++)
    if (!*count || fields[*count - 1] != fields[i])
      fields[(*count)++] = fields[i];
  return fields;
}
