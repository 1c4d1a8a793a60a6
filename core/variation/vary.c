#include "variation/vary.h"

#include "algebra/symmetrize.h"
#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"
#include "identities/relations.h"
#include "identities/simplify.h"
#include "perturbation/expand.h"
#include "rules/assume.h"
#include "rules/constrained.h"
#include "term/weight.h"
#include "verify/verify.h"

/* In a perturbation that is not yet expanded, a field would go unseen. */
static const lp_expr *prepare(lp_job *job, const lp_expr *lagrangian) {
  if (!lp_check_scalar(job, lagrangian, "a Lagrangian"))
    return NULL;
  return lagrangian->traits & LP_HAS_WRAPPED_PERTURBATION
             ? lp_expand_perturbation(job, lagrangian)
             : lp_to_form(job, lagrangian, LP_SIMPLIFIED);
}

/* How a Lagrangian is integrated. */
typedef struct action {
  const lp_connection *connection; /* whose divergences are dropped */
  bool has_volume;       /* the volume element of its metric is supplied, and varies too */
  bool rates_are_fields; /* the integral is over the manifold alone, not the parameters */
} action;

static const lp_expr *field_equation(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                                     action integral);

/* δg_cd = −g_ca g_db δg^ab, for a second metric. */
static const lp_expr *equation_of_inverse(lp_job *job, const lp_expr *lagrangian, lp_factor inverse,
                                          action integral) {
  const lp_connection *own = inverse.head->tensor->connection;
  lp_index cd[2];
  const lp_expr *metrics = lp_constant(job, lp_small(-1));
  for (unsigned i = 0; i < 2; i++) {
    cd[i] = lp_fresh_index(job, own->bundle->number, false);
    metrics = lp_mul(job, metrics, lp_own_metric(job, own, cd[i], lp_opposite(inverse.indices[i])));
  }
  lp_factor metric = {lp_head_tensor(job, own->tensors[LP_METRIC], NULL), cd};
  const lp_expr *upper = field_equation(job, lagrangian, metric, integral);
  return lp_to_form(job, lp_mul(job, metrics, upper), LP_SIMPLIFIED);
}

static const lp_expr *field_equation(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                                     action integral) {
  if (lp_failed(job) || !lp_check_unconstrained(job, field.head->tensor, "vary"))
    return NULL;
  if (lp_head_is(field.head, LP_INVERSE_METRIC))
    return equation_of_inverse(job, lagrangian, field, integral);
  lp_mark mark = lp_job_mark(job);
  const lp_head *head = field.head;
  const lp_connection *connection = integral.connection;
  lp_index natural[LP_MAX_RANK];
  lp_index dual[LP_MAX_RANK];
  lp_index wanted[LP_MAX_RANK];
  for (unsigned i = 0; i < head->rank; i++) {
    natural[i] = lp_fresh_index(job, head->slots[i].bundle, head->slots[i].natural_up);
    dual[i] = lp_opposite(natural[i]);
    wanted[i] = lp_opposite(field.indices[i]);
  }
  const lp_expr *result = lp_euler_operator(job, lagrangian, (lp_factor){head, natural}, connection,
                                            integral.rates_are_fields);
  if (!head->operand && lp_is_any_metric(head->tensor)) {
    if (integral.has_volume && head->tensor->connection == connection->on_tangent)
      result = lp_add(
          job, result,
          lp_scale(job, lp_mul(job, lp_own_metric(job, connection, dual[0], dual[1]), lagrangian),
                   lp_coef_fraction(job, 1, 2)));
    if (field.indices[0].up && lp_head_is(head, LP_METRIC)) /* δg_ab = -g_ac g_bd δg^cd */
      result = lp_scale(job, result, lp_small(-1));
  }
  result = lp_project(job, result, &head->shape, dual);
  if (head->tensor->is_traceless)
    result = lp_traceless_part(job, result, dual, head->rank);
  result = lp_reindex(job, result, dual, wanted, head->rank);
  result = lp_gauge_covariant(job, lp_to_form(job, result, LP_SIMPLIFIED));
  return lp_keep(job, mark, lp_failed(job) ? NULL : lp_apply_assumptions(job, result));
}

const lp_expr *lp_vary(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                       const lp_connection *connection) {
  if (!(lagrangian = prepare(job, lagrangian)))
    return NULL;
  if (lp_coef_is(lp_weight_on(job, lagrangian, connection->bundle->number), 1))
    connection = lp_partial_on(job, connection->bundle->number);
  return field_equation(job, lagrangian, field, (action){.connection = connection});
}

const lp_expr *lp_vary_action(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                              const lp_connection *connection) {
  if (!(lagrangian = prepare(job, lagrangian)))
    return NULL;
  if (!lp_coef_is_zero(lp_weight_on(job, lagrangian, connection->bundle->number)))
    return lp_fail(
        job, LP_INVALID,
        "VarL supplies the volume element, so it takes a scalar: for a density, use VarD");
  return field_equation(job, lagrangian, field,
                        (action){.connection = connection, .has_volume = true});
}

/* The independent fields of an expression. The array is a temporary. */
typedef struct field_list {
  const lp_head **heads;
  size_t count, capacity;
  uint64_t manifolds;
  const lp_tensor *tied; /* a traceless one whose change occurs, and is tied to the metric's */
} field_list;

static void list_field(lp_job *job, field_list *list, const lp_head *field) {
  for (size_t i = 0; i < list->count; i++)
    if (list->heads[i] == field)
      return;
  if (list->count == list->capacity) {
    size_t capacity = 2 * list->capacity + 8;
    const lp_head **heads =
        lp_scratch_copy(job, list->heads, list->count, capacity, sizeof(lp_head *));
    if (!heads)
      return;
    list->heads = heads;
    list->capacity = capacity;
  }
  list->heads[list->count++] = field;
}

static void list_connection(lp_job *job, field_list *list, const lp_connection *connection) {
  for (; connection && !connection->is_partial; connection = connection->parent) {
    if (connection->inner)
      list_field(job, list, lp_head_tensor(job, connection->tensors[LP_INNER_CHRISTOFFEL], NULL));
    lp_role role = lp_is_levi_civita(connection) ? LP_METRIC : LP_CHRISTOFFEL;
    if (!connection->parent)
      list_field(job, list, lp_head_tensor(job, connection->tensors[role], NULL));
  }
}

static void list_fields(lp_job *job, field_list *list, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      for (const lp_head *head = term.heads[f]; head; head = head->operand) {
        list->manifolds |= head->manifolds;
        if (lp_is_field(head) || head->kind == LP_HEAD_RATE) {
          if ((head->operand || head->tensor->background) &&
              lp_has_metric_traces(job, head->tensor))
            list->tied = lp_unperturbed(head->tensor);
          if (head->manifolds) /* a constant is not varied */
            list_field(job, list, head);
          break;
        }
        list_connection(job, list,
                        head->kind == LP_HEAD_TENSOR ? head->tensor->connection : head->connection);
        for (unsigned i = 0; i < head->argument_count; i++)
          list_fields(job, list, head->arguments[i]);
      }
  }
}

/* One evaluation may show that `x` is not zero, and spare the identities of a numeric dimension. */
static bool is_refuted(lp_job *job, const lp_expr *x) {
  lp_term term;
  bool is_costly = false;
  for (lp_cursor at = lp_terms_of(x); !is_costly && lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    is_costly = lp_may_relate_by_dimension(job, &term);
  }
  if (!is_costly || lp_verify(job, x, lp_zero(job)))
    return false;
  if (job->status != LP_INVALID)
    return true;
  job->status = LP_OK; /* it could not decide */
  return false;
}

/* The normal form knows no relations among functions, nor between one derivative and another. */
static bool vanishes(lp_job *job, const lp_expr *x) {
  static const lp_traits UNRELATED = LP_HAS_PARTIAL | LP_HAS_LIE | LP_HAS_FUNCTION | LP_HAS_POWER |
                                     LP_HAS(LP_CHRISTOFFEL) | LP_HAS(LP_INNER_CHRISTOFFEL) |
                                     LP_HAS(LP_SECOND_METRIC) | LP_HAS(LP_INVERSE_METRIC);
  x = lp_full_simplification_with(job, x, false);
  if (!x || !x->count || is_refuted(job, x))
    return x && !x->count;
  x = lp_full_simplification(job, x);
  return x && (!x->count || ((x->traits & UNRELATED) && lp_verify(job, x, lp_zero(job))));
}

static const lp_expr *without_field(lp_job *job, lp_rewriter *self, lp_factor factor) {
  return factor.head == self->data ? lp_zero(job) : lp_rewrite_inside(job, self, factor);
}

static bool has_no_equation(lp_job *job, const lp_expr *lagrangian, const lp_head *field,
                            action integral) {
  lp_index indices[LP_MAX_RANK] = {0};
  for (unsigned i = 0; i < field->rank; i++)
    indices[i] = lp_fresh_index(job, field->slots[i].bundle, field->slots[i].natural_up);
  return vanishes(job, field_equation(job, lagrangian, (lp_factor){field, indices}, integral));
}

/* A Lagrangian is locally a divergence exactly if all its field equations vanish. The metric cannot
 * vary alone beside a traceless tensor. So that comes first, and if its equation vanishes, any
 * value will do for it. */
static bool has_no_equations(lp_job *job, const lp_expr *lagrangian, field_list *fields,
                             const lp_manifold *manifold) {
  list_connection(job, fields, manifold->tangent.levi_civita);
  bool is_scalar = lp_coef_is_zero(lp_weight_of(job, lagrangian));
  action integral = {.connection = is_scalar ? manifold->tangent.levi_civita
                                             : lp_partial_on(job, manifold->tangent.number),
                     .has_volume = is_scalar,
                     .rates_are_fields = true};
  for (size_t k = 0; k < fields->count && !lp_failed(job); k++) {
    const lp_head *head = fields->heads[k];
    if (!lp_has_metric_traces(job, head->tensor))
      continue;
    if (!has_no_equation(job, lagrangian, head, integral))
      return false;
    lp_rewriter dropper = {.traits = head->traits,
                           .form = LP_SIMPLIFIED,
                           .replace = without_field,
                           .data = (void *)head};
    lagrangian = lp_rewrite(job, &dropper, lagrangian);
  }
  for (size_t k = 0; k < fields->count && !lp_failed(job); k++)
    if (!lp_has_metric_traces(job, fields->heads[k]->tensor) &&
        !has_no_equation(job, lagrangian, fields->heads[k], integral))
      return false;
  return !lp_failed(job);
}

/* That test needs one volume element and unconstrained fields, so the assumptions are set aside for
 * it. Where they or a missing volume element may matter, the normal form by parts is asked too. */
bool lp_is_total_derivative(lp_job *job, const lp_expr *lagrangian) {
  if (!(lagrangian = prepare(job, lagrangian)))
    return false;
  field_list fields = {0};
  list_fields(job, &fields, lagrangian);
  const lp_manifold *manifold = lp_only_manifold(job->session, fields.manifolds);
  lp_coef weight = lp_weight_of(job, lagrangian);
  bool has_volume =
      manifold &&
      (lp_coef_is(weight, 1) || (lp_coef_is_zero(weight) && manifold->tangent.levi_civita != NULL));
  if (!has_volume || fields.tied || lp_has_assumptions(job)) {
    const lp_expr *rest = lp_integrate_by_parts(job, lagrangian, true);
    if (!rest || !rest->count || !has_volume)
      return rest && !rest->count;
  }
  if (fields.tied) {
    lp_fail(job, LP_INVALID,
            "cannot decide, since the changes of the traceless %s are tied to those of the metric",
            fields.tied->symbol.name);
    return false;
  }
  size_t assumption_count = job->session->assumption_count;
  uint64_t assumed = job->assumed;
  job->session->assumption_count = job->assumed = 0;
  bool is_divergence = has_no_equations(job, lagrangian, &fields, manifold);
  job->session->assumption_count = assumption_count;
  job->assumed = assumed;
  return is_divergence;
}
