/* A formula here may leave other perturbations unexpanded, as the paper's do: the Einstein tensor's
 * speaks of the Ricci tensor's. Those are expanded in turn, each once for the whole command. */
#include "perturbation/expand.h"

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"
#include "perturbation/formulas.h"
#include "rules/assume.h"

static const lp_expr *delta_gamma(lp_job *job, const lp_connection *connection, unsigned n,
                                  lp_index a, lp_index b, lp_index c) {
  return lp_perturbation(job, lp_companion(job, connection, LP_CHRISTOFFEL, (lp_index[]){a, b, c}),
                         n);
}

/* sum + C(n, k) sign x y */
static const lp_expr *add_binomial(lp_job *job, const lp_expr *sum, unsigned n, unsigned k,
                                   lp_coef sign, const lp_expr *x, const lp_expr *y) {
  return lp_add(job, sum,
                lp_scale(job, lp_mul(job, x, y), lp_coef_mul(job, sign, lp_binomial(job, n, k))));
}

/* Equation (10) before a and b are exchanged, with Gamma's slots in the order that torsion needs.
 */
static const lp_expr *half_of_riemann(lp_job *job, const lp_connection *connection, unsigned n,
                                      lp_index a, lp_index b, lp_index c, lp_index d) {
  lp_index e = lp_fresh_index(job, a.bundle, true);
  const lp_expr *sum = lp_derivative(job, connection, b, delta_gamma(job, connection, n, d, a, c));
  for (unsigned k = 1; k < n; k++)
    sum = add_binomial(job, sum, n, k, lp_small(-1), delta_gamma(job, connection, k, e, b, c),
                       delta_gamma(job, connection, n - k, d, a, lp_opposite(e)));
  return sum;
}

static const lp_expr *riemann(lp_job *job, const lp_connection *connection, unsigned n,
                              const lp_index at[4], lp_portion *portion) {
  if (lp_keeps_first_metric(connection))
    return lp_perturbed_riemann(job, connection, n, at, portion);
  const lp_expr *sum = lp_sub(job, half_of_riemann(job, connection, n, at[0], at[1], at[2], at[3]),
                              half_of_riemann(job, connection, n, at[1], at[0], at[2], at[3]));
  if (!connection->has_torsion)
    return sum;
  lp_index e = lp_fresh_index(job, at[0].bundle, true);
  const lp_expr *torsion = lp_companion(job, connection, LP_TORSION, (lp_index[]){e, at[0], at[1]});
  return lp_sub(
      job, sum,
      lp_mul(job, torsion, delta_gamma(job, connection, n, at[3], lp_opposite(e), at[2])));
}

/* The volume form is the root of the determinant times a fixed symbol. */
static const lp_expr *volume_form(lp_job *job, lp_rewriter *expander, lp_factor epsilon,
                                  unsigned n) {
  const lp_connection *connection = epsilon.head->tensor->connection;
  const lp_expr *root = lp_power(job, lp_companion(job, connection, LP_DETERMINANT, NULL),
                                 lp_coef_fraction(job, 1, 2));
  const lp_expr *ratio =
      lp_div(job, lp_rewrite(job, expander, lp_perturbation(job, root, n)), root);
  return lp_mul(job, lp_factor_expr(job, epsilon), ratio);
}

static const lp_expr *expand_product(lp_job *job, lp_rewriter *expander, const lp_expr *x,
                                     unsigned n) {
  return lp_rewrite(job, expander, lp_perturbation(job, x, n));
}

static const lp_expr *expand_separated(lp_job *job, lp_rewriter *expander, lp_separated parts,
                                       unsigned n) {
  return expand_product(job, expander,
                        lp_mul(job, parts.metrics, lp_factor_expr(job, parts.factor)), n);
}

static const lp_expr *expand_tensor(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                    unsigned n) {
  lp_role role = factor.head->tensor->role;
  const lp_connection *connection = factor.head->tensor->connection;
  const lp_index *at = factor.indices;
  lp_portion *portion = expander->data;
  if (role == LP_METRIC && at[0].up)
    return lp_perturbed_inverse_metric(job, connection, n, at, portion);
  const char *positions = role == LP_RIEMANN ? "dddu" : NULL;
  if (!lp_stands_in(factor, positions))
    return expand_separated(job, expander, lp_separate_slots(job, factor, 0, positions), n);

  if (role <= LP_METRIC || lp_is_free_connection(factor.head->tensor))
    return lp_perturbation(job, lp_factor_expr(job, factor), n);
  lp_index e = lp_fresh_index(job, connection->bundle->number, true);
  lp_index f = lp_fresh_index(job, connection->bundle->number, true);
  switch (role) {
  case LP_DETERMINANT:
    return lp_mul(job, lp_factor_expr(job, factor),
                  lp_perturbed_determinant_ratio(job, connection, n));
  case LP_EPSILON:
    return volume_form(job, expander, factor, n);
  case LP_CHRISTOFFEL:
    return lp_perturbed_christoffel(job, connection, n, at, portion);
  case LP_RIEMANN:
    return riemann(job, connection, n, at, portion);
  case LP_RICCI:
    return riemann(job, connection, n, (lp_index[]){at[0], lp_opposite(e), at[1], e}, portion);
  case LP_RICCI_SCALAR: {
    const lp_expr *ricci =
        lp_companion(job, connection, LP_RICCI, (lp_index[]){lp_opposite(e), lp_opposite(f)});
    return expand_product(job, expander, lp_mul(job, lp_metric(job, e, f), ricci), n);
  }
  default:
    return expand_product(job, expander, lp_definition_of(job, factor), n);
  }
}

/* What the perturbed connection adds for one slot of T in the derivative T;c. */
static const lp_expr *add_slot_terms(lp_job *job, const lp_expr *sum, lp_factor derivative,
                                     unsigned slot, unsigned n) {
  const lp_connection *connection = derivative.head->connection;
  lp_index c = derivative.indices[derivative.head->rank - 1];
  lp_index a = derivative.indices[slot];
  lp_index d = lp_fresh_index(job, a.bundle, a.up);
  const lp_expr *moved = lp_with_index(job, lp_operand(derivative), slot, d);
  for (unsigned l = 1; l <= n; l++) {
    const lp_expr *gamma = a.up ? delta_gamma(job, connection, l, a, c, lp_opposite(d))
                                : delta_gamma(job, connection, l, lp_opposite(d), c, a);
    sum = add_binomial(job, sum, n, l, lp_small(a.up ? 1 : -1), gamma,
                       lp_perturbation(job, moved, n - l));
  }
  return sum;
}

/* The perturbation of a covariant derivative, for a tensor density of any rank and weight. */
static const lp_expr *expand_derivative(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                        unsigned n) {
  const lp_connection *connection = factor.head->connection;
  lp_factor operand = lp_operand(factor);
  unsigned rank = operand.head->rank;
  lp_index c = factor.indices[rank];
  if (c.up)
    return expand_separated(job, expander, lp_separate_slots(job, factor, rank, "d"), n);

  const lp_expr *tensor = lp_factor_expr(job, operand);
  const lp_expr *sum = lp_derivative(job, connection, c, lp_perturbation(job, tensor, n));
  if (connection->is_partial)
    return lp_rewrite(job, expander, sum);
  for (unsigned slot = 0; slot < rank; slot++)
    if (operand.indices[slot].bundle == c.bundle && !lp_is_traced(operand, slot))
      sum = add_slot_terms(job, sum, factor, slot, n);
  bool is_density =
      !lp_coef_is_zero(operand.head->weight) && (operand.head->tensor->manifolds >> c.bundle & 1);
  lp_index d = lp_fresh_index(job, c.bundle, true);
  for (unsigned l = 1; is_density && l <= n; l++)
    sum = add_binomial(job, sum, n, l, lp_coef_neg(job, operand.head->weight),
                       delta_gamma(job, connection, l, d, c, lp_opposite(d)),
                       lp_perturbation(job, tensor, n - l));
  return lp_rewrite(job, expander, sum);
}

/* Both the vector and the tensor are perturbed, as in a product. */
static const lp_expr *expand_lie_derivative(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                            unsigned n) {
  const lp_expr *tensor = lp_factor_expr(job, lp_operand(factor));
  const lp_expr *sum = lp_zero(job);
  for (unsigned k = 0; k <= n; k++) {
    const lp_expr *term = lp_lie_derivative(job, lp_perturbation(job, factor.head->arguments[0], k),
                                            lp_perturbation(job, tensor, n - k));
    sum = lp_add(job, sum, lp_scale(job, term, lp_binomial(job, n, k)));
  }
  return lp_rewrite(job, expander, sum);
}

static const lp_expr *expand(lp_job *job, lp_rewriter *expander, lp_factor factor) {
  if (factor.head->kind != LP_HEAD_PERTURBATION)
    return lp_rewrite_inside(job, expander, factor);
  lp_factor operand = lp_operand(factor);
  if (operand.head->kind == LP_HEAD_DERIVATIVE)
    return expand_derivative(job, expander, operand, factor.head->order);
  if (operand.head->kind == LP_HEAD_LIE)
    return expand_lie_derivative(job, expander, operand, factor.head->order);
  return expand_tensor(job, expander, operand, factor.head->order);
}

const lp_expr *lp_expand_perturbation(lp_job *job, const lp_expr *x) {
  lp_rewriter expander = {
      .traits = LP_HAS_WRAPPED_PERTURBATION, .form = LP_SIMPLIFIED, .replace = expand};
  return lp_rewrite(job, &expander, x);
}

/* Every formula perturbs first and expands afterwards, so nothing that is pruned here is perturbed
 * again. A background factor is offered too, and if it vanishes its products are never formed. */
static const lp_expr *expand_and_prune(lp_job *job, lp_rewriter *expander, lp_factor factor) {
  bool is_background = !(factor.head->traits & LP_HAS_WRAPPED_PERTURBATION);
  return lp_apply_assumptions(job, is_background ? lp_factor_expr(job, factor)
                                                 : expand(job, expander, factor));
}

lp_rewriter lp_expander(const lp_job *job) {
  return (lp_rewriter){.traits = LP_HAS_WRAPPED_PERTURBATION | lp_assumed_traits(job),
                       .form = LP_SIMPLIFIED,
                       .replace = lp_has_assumptions(job) ? expand_and_prune : expand};
}

const lp_expr *lp_expand_on_background(lp_job *job, const lp_expr *x) {
  lp_rewriter expander = lp_expander(job);
  return lp_apply_assumptions(job, lp_rewrite(job, &expander, x));
}

/* A rewriter that is offered nothing leaves a formula as it is. */
const lp_expr *lp_expansion_step(lp_job *job, lp_factor factor, lp_portion *portion) {
  return expand(job, &(lp_rewriter){.data = portion}, factor);
}
