/* A formula here may leave other perturbations unexpanded, as the paper's do: the Einstein tensor's
 * speaks of the Ricci tensor's. Those are expanded in turn, each once for the whole command. */
#include "perturbation/expand.h"

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"
#include "perturbation/formulas.h"
#include "rules/assume.h"

static const lp_expr *delta_gamma(lp_job *job, const lp_connection *connection, lp_order n,
                                  lp_index a, lp_index b, lp_index c) {
  return lp_perturbation(job, lp_christoffel(job, connection, a, b, c), n);
}

/* sum + C(n, k) sign x y */
static const lp_expr *add_binomial(lp_job *job, const lp_expr *sum, lp_order n, lp_order k,
                                   lp_coef sign, const lp_expr *x, const lp_expr *y) {
  lp_coef scale = lp_coef_mul(job, sign, lp_order_binomial(job, n, k));
  return lp_add(job, sum, lp_scale(job, lp_mul(job, x, y), scale));
}

/* ∇_b ΔⁿΓ^d_ac − Σ C(n, k) ΔᵏΓ^e_bc Δⁿ⁻ᵏΓ^d_ae, for 0 < k < n */
static const lp_expr *half_of_riemann(lp_job *job, const lp_connection *connection, lp_order n,
                                      lp_index a, lp_index b, lp_index c, lp_index d) {
  lp_index e = lp_fresh_index(job, c.bundle, true);
  const lp_expr *sum = lp_derivative(job, connection, b, delta_gamma(job, connection, n, d, a, c));
  for (size_t place = 1; place + 1 < lp_orders_within(n) && lp_tick(job); place++) {
    lp_order k = lp_order_at(place, n);
    sum = add_binomial(job, sum, n, k, lp_small(-1), delta_gamma(job, connection, k, e, b, c),
                       delta_gamma(job, connection, lp_order_sub(n, k), d, a, lp_opposite(e)));
  }
  return sum;
}

/* Equation (10), for any connection, with the term that torsion adds:
 *
 *   Δⁿ R_abc^d = [∇_b ΔⁿΓ^d_ac − Σ C(n, k) ΔᵏΓ^e_bc Δⁿ⁻ᵏΓ^d_ae − (a ↔ b)] − T^e_ab ΔⁿΓ^d_ec
 *
 * It gives a field strength F in terms of its potential A too. For a metric's connection, equation
 * (11) in formulas.c has the sum in closed form. */
static const lp_expr *riemann(lp_job *job, const lp_connection *connection, lp_order n,
                              const lp_index at[4], lp_portion *portion) {
  if (lp_is_levi_civita(connection) && at[2].bundle == at[0].bundle)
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

/* Equation (12): Δⁿ R_ab = Δⁿ R_acb^c */
static const lp_expr *ricci(lp_job *job, const lp_connection *connection, lp_order n,
                            const lp_index ab[2], lp_portion *portion) {
  lp_index c = lp_fresh_index(job, ab[0].bundle, true);
  return riemann(job, connection, n, (lp_index[]){ab[0], lp_opposite(c), ab[1], c}, portion);
}

/* The volume form is the root of the determinant times a fixed symbol. */
static const lp_expr *volume_form(lp_job *job, lp_rewriter *expander, lp_factor epsilon,
                                  lp_order n) {
  const lp_connection *connection = epsilon.head->tensor->connection;
  const lp_expr *root = lp_power(job, lp_companion(job, connection, LP_DETERMINANT, NULL),
                                 lp_coef_fraction(job, 1, 2));
  const lp_expr *ratio =
      lp_div(job, lp_rewrite(job, expander, lp_perturbation(job, root, n)), root);
  return lp_mul(job, lp_factor_expr(job, epsilon), ratio);
}

static const lp_expr *expand_product(lp_job *job, lp_rewriter *expander, const lp_expr *x,
                                     lp_order n) {
  return lp_rewrite(job, expander, lp_perturbation(job, x, n));
}

static const lp_expr *expand_separated(lp_job *job, lp_rewriter *expander, lp_separated parts,
                                       lp_order n) {
  return expand_product(job, expander,
                        lp_mul(job, parts.metrics, lp_factor_expr(job, parts.factor)), n);
}

/* Equation (13), which is the Leibniz rule: Δⁿ R = Σ C(n, k) Δᵏ g^ab Δⁿ⁻ᵏ R_ab */
static const lp_expr *ricci_scalar(lp_job *job, lp_rewriter *expander,
                                   const lp_connection *connection, lp_order n) {
  lp_index a = lp_fresh_index(job, connection->bundle->number, true);
  lp_index b = lp_fresh_index(job, a.bundle, true);
  const lp_expr *inverse = lp_own_metric(job, connection, a, b);
  const lp_expr *tensor =
      lp_companion(job, connection, LP_RICCI, (lp_index[]){lp_opposite(a), lp_opposite(b)});
  if (!lp_has_second_metric(connection))
    return expand_product(job, expander, lp_mul(job, inverse, tensor), n);
  const lp_expr *sum = lp_zero(job); /* that product would turn into the scalar again */
  for (size_t place = 0; place < lp_orders_within(n) && lp_tick(job); place++) {
    lp_order k = lp_order_at(place, n);
    sum = add_binomial(job, sum, n, k, lp_small(1), lp_perturbation(job, inverse, k),
                       lp_perturbation(job, tensor, lp_order_sub(n, k)));
  }
  return lp_rewrite(job, expander, sum);
}

/* The Leibniz rule on a tensor's definition. For G_ab = R_ab − g_ab R/2 that is equation (14):
 *
 *   Δⁿ G_ab = Δⁿ R_ab − ½ Σ n!/(k! j! (n − j − k)!) h(j)_ab Δᵏ g^cd Δⁿ⁻ʲ⁻ᵏ R_cd
 *
 * The sum runs over j + k ≤ n. The paper prints j ≤ k as the bound, which is a misprint. */
static const lp_expr *by_definition(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                    lp_order n) {
  return expand_product(job, expander, lp_definition_of(job, factor), n);
}

static const lp_expr *expand_tensor(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                    lp_order n) {
  lp_role role = factor.head->tensor->role;
  const lp_connection *connection = factor.head->tensor->connection;
  const lp_index *at = factor.indices;
  lp_portion *portion = expander->data;
  if (role == LP_METRIC && at[0].up)
    return lp_perturbed_inverse_metric(job, connection, n, at, portion);
  const char *positions = lp_is_riemann(factor.head->tensor) ? "dddu" : NULL;
  if (!lp_stands_in(factor, positions))
    return expand_separated(job, expander, lp_separate_slots(job, factor, 0, positions), n);

  if (lp_is_free_tensor(factor.head->tensor))
    return lp_perturbation(job, lp_factor_expr(job, factor), n);
  switch (role) {
  case LP_INVERSE_METRIC:
    return lp_perturbed_inverse_metric(job, connection, n, at, portion);
  case LP_DETERMINANT:
    return lp_mul(job, lp_factor_expr(job, factor),
                  lp_perturbed_determinant_ratio(job, connection, n));
  case LP_EPSILON:
    return volume_form(job, expander, factor, n);
  case LP_CHRISTOFFEL:
    return lp_perturbed_christoffel(job, connection, n, at, portion);
  case LP_RIEMANN:
  case LP_INNER_RIEMANN:
    return riemann(job, connection, n, at, portion);
  case LP_RICCI:
    return ricci(job, connection, n, at, portion);
  case LP_RICCI_SCALAR:
    return ricci_scalar(job, expander, connection, n);
  default:
    return by_definition(job, expander, factor, n);
  }
}

/* What the perturbed connection adds for one slot of T in the derivative T;c. */
static const lp_expr *add_slot_terms(lp_job *job, const lp_expr *sum, lp_factor derivative,
                                     unsigned slot, lp_order n) {
  const lp_connection *connection = derivative.head->connection;
  lp_index c = derivative.indices[derivative.head->rank - 1];
  lp_index a = derivative.indices[slot];
  lp_index d = lp_fresh_index(job, a.bundle, a.up);
  const lp_expr *moved = lp_with_index(job, lp_operand(derivative), slot, d);
  for (size_t place = 1; place < lp_orders_within(n) && lp_tick(job); place++) {
    lp_order l = lp_order_at(place, n);
    const lp_expr *gamma = a.up ? delta_gamma(job, connection, l, a, c, lp_opposite(d))
                                : delta_gamma(job, connection, l, lp_opposite(d), c, a);
    sum = add_binomial(job, sum, n, l, lp_small(a.up ? 1 : -1), gamma,
                       lp_perturbation(job, moved, lp_order_sub(n, l)));
  }
  return sum;
}

/* The perturbation of a covariant derivative, for a tensor density of any rank and of weight w:
 *
 *   Δⁿ ∇_c T^a_b = ∇_c ΔⁿT^a_b + Σ C(n, l) [ΔˡΓ^a_cd Δⁿ⁻ˡT^d_b − ΔˡΓ^d_cb Δⁿ⁻ˡT^a_d − w ΔˡΓ^d_cd
 * Δⁿ⁻ˡT^a_b]
 *
 * for 0 < l ≤ n, with one such term for each index. */
static const lp_expr *expand_derivative(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                        lp_order n) {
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
    if (lp_acting_on(connection, operand.indices[slot].bundle) && !lp_is_traced(operand, slot))
      sum = add_slot_terms(job, sum, factor, slot, n);
  bool is_density =
      !lp_coef_is_zero(operand.head->weight) && (operand.head->tensor->manifolds >> c.bundle & 1);
  lp_index d = lp_fresh_index(job, c.bundle, true);
  for (size_t place = 1; is_density && place < lp_orders_within(n); place++) {
    lp_order l = lp_order_at(place, n);
    sum = add_binomial(job, sum, n, l, lp_coef_neg(job, operand.head->weight),
                       delta_gamma(job, connection, l, d, c, lp_opposite(d)),
                       lp_perturbation(job, tensor, lp_order_sub(n, l)));
  }
  return lp_rewrite(job, expander, sum);
}

/* Both the vector and the tensor are perturbed, as in a product. */
static const lp_expr *expand_lie_derivative(lp_job *job, lp_rewriter *expander, lp_factor factor,
                                            lp_order n) {
  const lp_expr *tensor = lp_factor_expr(job, lp_operand(factor));
  const lp_expr *sum = lp_zero(job);
  for (size_t place = 0; place < lp_orders_within(n) && lp_tick(job); place++) {
    lp_order k = lp_order_at(place, n);
    const lp_expr *term = lp_lie_derivative(job, lp_perturbation(job, factor.head->arguments[0], k),
                                            lp_perturbation(job, tensor, lp_order_sub(n, k)));
    sum = lp_add(job, sum, lp_scale(job, term, lp_order_binomial(job, n, k)));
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
  if (operand.head->kind == LP_HEAD_RATE) /* which commutes with the perturbation */
    return lp_apply_outer(
        job, operand,
        lp_expand_perturbation(job, lp_perturbation(job, lp_factor_expr(job, lp_operand(operand)),
                                                    factor.head->order)));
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
