#include "identities/background.h"

#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"
#include "rules/assume.h"

enum {
  WRITTEN_OUT = LP_HAS(LP_EINSTEIN) | LP_HAS(LP_WEYL) | LP_HAS(LP_TRACE_FREE_RICCI) |
                LP_HAS(LP_SCHOUTEN) | LP_HAS(LP_KRETSCHMANN)
};

static const lp_expr *write_out(lp_job *job, lp_rewriter *self, lp_factor factor) {
  return factor.head->kind == LP_HEAD_TENSOR ? lp_definition_of(job, factor)
                                             : lp_rewrite_inside(job, self, factor);
}

/* A derivative of a second metric's inverse: ∇ g^ab = −g^ac g^bd ∇ g_cd. */
static const lp_expr *write_out_inverse(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind != LP_HEAD_DERIVATIVE || !lp_head_is(head->operand, LP_INVERSE_METRIC) ||
      (head->frozen && lp_hides_metric(job, lp_operand(factor))))
    return lp_rewrite_inside(job, self, factor);
  const lp_connection *connection = head->tensor->connection;
  lp_index lower[2];
  const lp_expr *inverses = lp_constant(job, lp_small(-1));
  for (unsigned i = 0; i < 2; i++) {
    lower[i] = lp_fresh_index(job, factor.indices[i].bundle, false);
    inverses = lp_mul(job, inverses,
                      lp_companion(job, connection, LP_INVERSE_METRIC,
                                   (lp_index[]){factor.indices[i], lp_opposite(lower[i])}));
  }
  return lp_mul(job, inverses,
                lp_apply_outer(job, factor, lp_companion(job, connection, LP_METRIC, lower)));
}

/* The Riemann or the Ricci tensor in dimension 2. */
static const lp_expr *plane_curvature(lp_job *job, lp_factor factor) {
  const lp_connection *connection = factor.head->tensor->connection;
  const lp_index *at = factor.indices;
  const lp_expr *metrics = lp_head_is(factor.head, LP_RIEMANN)
                               ? lp_metric_wedge(job, connection, at)
                               : lp_own_metric(job, connection, at[0], at[1]);
  return lp_scale(job, lp_mul(job, metrics, lp_companion(job, connection, LP_RICCI_SCALAR, NULL)),
                  lp_coef_fraction(job, 1, 2));
}

static const lp_expr *write_in_traces(lp_job *job, lp_rewriter *self, lp_factor factor) {
  if (factor.head->kind != LP_HEAD_TENSOR)
    return lp_rewrite_inside(job, self, factor);
  const lp_connection *connection = factor.head->tensor->connection;
  bool is_riemann = lp_head_is(factor.head, LP_RIEMANN);
  if (!lp_has_no_weyl_tensor(connection) ||
      (lp_coef_is(connection->bundle->dimension, 3) && !is_riemann))
    return lp_factor_expr(job, factor);
  if (lp_coef_is(connection->bundle->dimension, 1))
    return lp_zero(job);
  if (lp_coef_is(connection->bundle->dimension, 2))
    return lp_with_own_indices(job, plane_curvature, factor);
  lp_factor weyl = {lp_head_tensor(job, connection->tensors[LP_WEYL], NULL), factor.indices};
  return lp_sub(job, lp_factor_expr(job, factor), lp_definition_of(job, weyl));
}

static bool lacks_a_weyl_tensor(const lp_session *session) {
  for (unsigned m = 0; m < session->bundle_count; m++)
    if (lp_is_tangent(session->bundles[m]) && session->bundles[m]->levi_civita &&
        lp_has_no_weyl_tensor(session->bundles[m]->levi_civita))
      return true;
  return false;
}

const lp_expr *lp_write_out_curvature(lp_job *job, const lp_expr *x, bool in_traces) {
  lp_rewriter defined = {.traits = WRITTEN_OUT, .form = LP_SIMPLIFIED, .replace = write_out};
  lp_rewriter traced = {.traits = LP_HAS(LP_RIEMANN) | LP_HAS(LP_RICCI),
                        .form = LP_SIMPLIFIED,
                        .replace = write_in_traces};
  lp_rewriter inverted = {
      .traits = LP_HAS(LP_INVERSE_METRIC), .form = LP_SIMPLIFIED, .replace = write_out_inverse};
  x = lp_gauge_covariant(job, lp_rewrite(job, &inverted, lp_rewrite(job, &defined, x)));
  return in_traces && lacks_a_weyl_tensor(job->session) ? lp_rewrite(job, &traced, x) : x;
}

/* The coefficient in `x` of the one term of `tensor`. */
static lp_coef coefficient_of(lp_job *job, const lp_expr *x, const lp_expr *tensor) {
  const lp_record *wanted = lp_first_record(tensor);
  for (lp_cursor at = lp_terms_of(x); wanted && lp_next_term(&at);)
    if (lp_records_match(at.record, wanted))
      return lp_coef_div(job, lp_record_coef(at.record), lp_record_coef(wanted));
  return lp_small(0);
}

/* An expression's own traits still count the terms that have cancelled. */
static bool holds(const lp_job *job, const lp_expr *x, lp_role role) {
  lp_summary summary = {0};
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
    lp_summarise_record(job, &summary, at.record);
  return summary.traits & LP_HAS(role);
}

/* The value of `unknown`, if an assumption on the tensor with this role gives it one. */
static const lp_expr *solve_for(lp_job *job, lp_factor unknown, lp_role role) {
  const lp_tensor *tensor = unknown.head->tensor;
  lp_index trace = lp_fresh_index(job, tensor->connection->bundle->number, true);
  const lp_head *head = lp_head_tensor(job, tensor->connection->tensors[role], NULL);
  const lp_index *at = tensor->rank ? unknown.indices : (lp_index[]){trace, lp_opposite(trace)};
  const lp_expr *defined = lp_factor_expr(job, (lp_factor){head, at});
  const lp_expr *assumed = lp_apply_assumptions(job, defined);
  if (!assumed || assumed == defined)
    return NULL;
  const lp_expr *zero = lp_write_out_curvature(job, lp_sub(job, defined, assumed), false);
  const lp_expr *x = lp_to_form(job, lp_factor_expr(job, unknown), LP_SIMPLIFIED);
  lp_coef scale = lp_failed(job) ? lp_small(0) : coefficient_of(job, zero, x);
  if (lp_coef_is_zero(scale))
    return NULL;
  x = lp_sub(job, x, lp_scale(job, zero, lp_coef_pow(job, scale, -1)));
  return x && !holds(job, x, tensor->role) ? x : NULL;
}

static const lp_expr *solve_curvature(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_PERTURBATION)
    return lp_factor_expr(job, factor);
  if (head->kind != LP_HEAD_TENSOR || !lp_keeps_first_metric(head->tensor->connection))
    return lp_rewrite_inside(job, self, factor);
  bool has_schouten = !lp_dimension_is_at_most(head->tensor->connection->bundle, 2);
  const lp_expr *value = NULL;
  if (head->tensor->role == LP_RIEMANN) {
    value = has_schouten ? solve_for(job, factor, LP_WEYL) : NULL;
  } else {
    value = solve_for(job, factor, LP_EINSTEIN);
    value = value ? value : solve_for(job, factor, LP_TRACE_FREE_RICCI);
    value = value || !has_schouten ? value : solve_for(job, factor, LP_SCHOUTEN);
  }
  return value ? value : lp_factor_expr(job, factor);
}

const lp_expr *lp_on_background(lp_job *job, const lp_expr *x, bool in_traces) {
  static const lp_role UNKNOWNS[] = {LP_RIEMANN, LP_RICCI, LP_RICCI_SCALAR};
  if (!lp_has_assumptions(job))
    return lp_write_out_curvature(job, x, in_traces);
  lp_mark mark = lp_job_mark(job);
  x = lp_write_out_curvature(job, lp_apply_assumptions(job, x), in_traces);
  for (size_t i = 0; i < sizeof UNKNOWNS / sizeof *UNKNOWNS; i++) {
    lp_rewriter rewriter = {
        .traits = LP_HAS(UNKNOWNS[i]), .form = LP_SIMPLIFIED, .replace = solve_curvature};
    x = lp_rewrite(job, &rewriter, x);
  }
  x = lp_apply_assumptions(job, x);
  if (x && (x->traits & WRITTEN_OUT)) /* as after Riemann -> Weyl, whose traces must go too */
    x = lp_apply_assumptions_avoiding(job, lp_write_out_curvature(job, x, in_traces), WRITTEN_OUT);
  return lp_keep(job, mark, lp_write_out_curvature(job, x, in_traces));
}
