/* The Euler operator, by running the chain rule backwards. The outermost pending factor hands its
 * cofactor on to what it is made of, until only the field is left. So δfield needs no name. */
#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/curvature.h"
#include "geometry/define.h"
#include "term/weight.h"
#include "variation/pending.h"

/* D_c V^c = ∂_c V^c + (Γ^d_dc - w Γ^d_cd) V^c for the weight w, which for 1 is the torsion's trace.
 */
static const lp_expr *divergence_term(lp_variation *self, const lp_connection *connection,
                                      lp_index c) {
  lp_job *job = self->job;
  lp_index up = lp_fresh_index(job, c.bundle, true);
  lp_index down = lp_opposite(up);
  if (connection->has_torsion && lp_coef_is(self->weight, 1))
    return lp_companion(job, connection, LP_TORSION, (lp_index[]){up, down, c});
  return lp_sub(job, lp_christoffel(job, connection, up, down, c),
                lp_scale(job, lp_christoffel(job, connection, up, c, down), self->weight));
}

/* The Y of W D_c δX = Y δX + ∇_c V^c, for any connection D. */
static const lp_expr *by_parts(lp_variation *self, const lp_connection *connection, lp_index c,
                               const lp_expr *w) {
  lp_job *job = self->job;
  const lp_connection *dropped = self->by_parts;
  if (lp_failed(job) || !w->count)
    return w;
  if (connection->manifold != dropped->manifold)
    return lp_fail(job, LP_INVALID, "cannot integrate %s by parts on %s, since it acts on %s",
                   connection->symbol.name, dropped->manifold->symbol.name,
                   connection->manifold->symbol.name);
  const lp_expr *result = lp_scale(job, lp_derivative(job, connection, c, w), lp_small(-1));
  if (connection == dropped || lp_failed(job))
    return result;
  const lp_expr *excess =
      lp_sub(job, divergence_term(self, connection, c), divergence_term(self, dropped, c));
  return lp_add(job, result, lp_mul(job, lp_to_form(job, excess, LP_SIMPLIFIED), w));
}

/* The Y of μ W ∂_τ δX = μ Y δX + ∂_τ(...), where the measure μ is the power of the volume element
 * that makes a density of the Lagrangian. */
static const lp_expr *by_parts_in(lp_variation *self, const lp_tensor *tau, const lp_expr *w) {
  lp_job *job = self->job;
  const lp_expr *rate = lp_rate(job, w, tau);
  if (lp_is_levi_civita(self->by_parts)) {
    const lp_expr *determinant = lp_companion(job, self->by_parts, LP_DETERMINANT, NULL);
    lp_coef power = lp_coef_div(job, lp_coef_sub(job, lp_small(1), self->weight), lp_small(2));
    const lp_expr *growth = lp_div(job, lp_rate(job, determinant, tau), determinant);
    rate = lp_add(job, rate, lp_scale(job, lp_mul(job, growth, w), power));
  }
  return lp_scale(job, rate, lp_small(-1));
}

/* δ∇_c T = ∇_c δT, and a δΓ for each slot and for the weight. */
static void pass_through_derivative(lp_variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  const lp_connection *connection = factor.head->connection;
  lp_factor operand = lp_operand(factor);
  unsigned rank = operand.head->rank;
  lp_index c = factor.indices[rank];
  if (lp_head_varies(self, operand.head))
    lp_pass_to_factor(self, by_parts(self, connection, c, w), operand);
  if (!self->moved || lp_acting_on(connection, self->moved_on) != self->moved)
    return;
  for (unsigned slot = 0; slot < rank; slot++) {
    lp_index a = factor.indices[slot];
    if (a.bundle != self->moved_on)
      continue;
    lp_index d = lp_fresh_index(job, a.bundle, a.up);
    const lp_expr *moved = lp_mul(job, w, lp_with_index(job, operand, slot, d));
    lp_pass_to_expr(self, lp_scale(job, moved, lp_small(a.up ? 1 : -1)),
                    a.up ? lp_christoffel(job, connection, a, c, lp_opposite(d))
                         : lp_christoffel(job, connection, lp_opposite(d), c, a));
  }
  lp_coef weight = lp_head_weight_on(job, operand.head, self->moved_on);
  if (!lp_coef_is_zero(weight)) {
    lp_index d = lp_fresh_index(job, c.bundle, true);
    const lp_expr *density = lp_mul(job, w, lp_factor_expr(job, operand));
    lp_pass_to_expr(self, lp_scale(job, density, lp_coef_neg(job, weight)),
                    lp_christoffel(job, connection, d, c, lp_opposite(d)));
  }
}

/* δR_abc^d = ∇_b δΓ^d_ac - ∇_a δΓ^d_bc - T^e_ab δΓ^d_ec */
static void pass_through_riemann(lp_variation *self, const lp_expr *w, const lp_index at[4]) {
  lp_job *job = self->job;
  const lp_connection *connection = self->moved;
  lp_pass_to_expr(self, by_parts(self, connection, at[1], w),
                  lp_christoffel(job, connection, at[3], at[0], at[2]));
  lp_pass_to_expr(self, lp_scale(job, by_parts(self, connection, at[0], w), lp_small(-1)),
                  lp_christoffel(job, connection, at[3], at[1], at[2]));
  if (!connection->has_torsion)
    return;
  lp_index e = lp_fresh_index(job, at[0].bundle, true);
  const lp_expr *torsion = lp_companion(job, connection, LP_TORSION, (lp_index[]){e, at[1], at[0]});
  lp_pass_to_expr(self, lp_mul(job, w, torsion),
                  lp_christoffel(job, connection, at[3], lp_opposite(e), at[2]));
}

/* δΓ^a_bc = g^ad (∇_b δg_dc + ∇_c δg_db - ∇_d δg_bc) / 2 */
static void pass_through_christoffel(lp_variation *self, const lp_expr *w, const lp_index at[3]) {
  lp_job *job = self->job;
  lp_index d = lp_fresh_index(job, at[0].bundle, false);
  w = lp_scale(job, lp_mul(job, w, lp_own_metric(job, self->moved, at[0], lp_opposite(d))),
               lp_coef_fraction(job, 1, 2));
  w = lp_to_form(job, w, LP_SIMPLIFIED);
  const lp_index orders[3][3] = {{at[1], d, at[2]}, {at[2], d, at[1]}, {d, at[1], at[2]}};
  for (unsigned i = 0; i < 3; i++)
    lp_pass_to_factor(
        self, lp_scale(job, by_parts(self, self->moved, orders[i][0], w), lp_small(i < 2 ? 1 : -1)),
        (lp_factor){self->field, orders[i] + 1});
}

/* The factor is one of the moved connection's tensors, and not the field as it stands naturally. */
static void pass_through_geometry(lp_variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  const lp_connection *connection = self->moved;
  const lp_index *at = factor.indices;
  lp_index e = lp_fresh_index(job, connection->bundle->number, true);
  lp_index f = lp_fresh_index(job, connection->bundle->number, true);
  lp_index lower[] = {lp_opposite(e), lp_opposite(f)};
  lp_role role = factor.head->tensor->role;
  if (role == LP_METRIC || role == LP_INVERSE_METRIC) {
    w = lp_mul(job, w,
               lp_mul(job, lp_own_metric(job, connection, at[0], e),
                      lp_own_metric(job, connection, at[1], f)));
    lp_pass_to_factor(self, lp_scale(job, w, lp_small(-1)), (lp_factor){self->field, lower});
  } else if (role == LP_DETERMINANT || role == LP_EPSILON) {
    w = lp_mul(job, lp_mul(job, w, lp_factor_expr(job, factor)),
               lp_own_metric(job, connection, e, f));
    lp_pass_to_factor(self, lp_scale(job, w, lp_coef_fraction(job, 1, role == LP_EPSILON ? 2 : 1)),
                      (lp_factor){self->field, lower});
  } else if (role == LP_CHRISTOFFEL) {
    pass_through_christoffel(self, w, at);
  } else if (lp_is_riemann(factor.head->tensor)) {
    pass_through_riemann(self, w, at);
  } else if (role == LP_RICCI) {
    pass_through_riemann(self, lp_mul(job, w, lp_metric(job, e, lower[1])),
                         (lp_index[]){at[0], lower[0], at[1], f});
  } else if (role == LP_RICCI_SCALAR) {
    const lp_expr *inverse = lp_own_metric(job, connection, e, f);
    const lp_expr *ricci = lp_companion(job, connection, LP_RICCI, lower);
    lp_pass_to_expr(self, lp_mul(job, w, inverse), ricci);
    lp_pass_to_expr(self, lp_mul(job, w, ricci), inverse);
  } else {
    lp_pass_to_expr(self, w, lp_definition_of(job, factor));
  }
}

static void pass_through_scalar(lp_variation *self, const lp_expr *w, const lp_head *head) {
  lp_job *job = self->job;
  if (head->kind == LP_HEAD_POWER) {
    const lp_expr *base = lp_radicand(job, head);
    const lp_expr *slope = lp_power(job, base, lp_coef_sub(job, head->exponent, lp_small(1)));
    lp_pass_to_expr(self, lp_mul(job, w, lp_scale(job, slope, head->exponent)), base);
    return;
  }
  for (unsigned i = 0; i < head->argument_count; i++) {
    int32_t orders[LP_MAX_ARGUMENTS];
    memcpy(orders, head->numbers, head->argument_count * sizeof *orders);
    orders[i]++;
    const lp_expr *slope =
        lp_function_expr(job, head->function, orders, head->arguments, head->argument_count);
    lp_pass_to_expr(self, lp_mul(job, w, slope), head->arguments[i]);
  }
}

/* Whether the formula for a factor's variation holds with its indices as they stand. */
static bool is_placed(const lp_variation *self, lp_factor factor, const char **positions) {
  const lp_head *head = factor.head;
  *positions = NULL;
  if (head->kind == LP_HEAD_DERIVATIVE)
    return !factor.indices[head->rank - 1].up;
  if (head->kind == LP_HEAD_RATE && (self->rates_are_fields || lp_head_is(self->field, LP_METRIC)))
    return lp_stands_in(factor, NULL); /* the metric in an index need not depend on the parameter */
  if (head->kind != LP_HEAD_TENSOR || head->tensor->role == LP_METRIC)
    return true;
  if (lp_is_riemann(head->tensor) && lp_is_moved(self, head->tensor))
    *positions = "dddu";
  return lp_stands_in(factor, *positions);
}

static void pass_on(lp_variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  const lp_head *head = factor.head;
  const char *positions = NULL;
  if (!head->tensor) {
    pass_through_scalar(self, w, head);
  } else if (lp_head_is(self->field, LP_METRIC) && lp_symmetry_mixes_positions(job, head->tensor)) {
    lp_fail(job, LP_INVALID,
            "the symmetry of %s exchanges upper and lower slots, so it cannot be held fixed while "
            "the metric varies: define it with those slots in one position",
            head->tensor->symbol.name);
  } else if (lp_head_is(self->field, LP_METRIC) && lp_has_metric_traces(job, head->tensor)) {
    lp_fail(job, LP_INVALID, "%s is traceless, so it cannot be held fixed while the metric varies",
            lp_unperturbed(head->tensor)->symbol.name);
  } else if (!is_placed(self, factor, &positions)) {
    lp_separated parts =
        lp_separate_slots(job, factor, head->connection ? head->operand->rank : 0, positions);
    lp_pass_to_expr(self, w, lp_mul(job, parts.metrics, lp_factor_expr(job, parts.factor)));
  } else if (head->kind == LP_HEAD_DERIVATIVE) {
    pass_through_derivative(self, w, factor);
  } else if (head->kind == LP_HEAD_RATE && !self->rates_are_fields) {
    lp_pass_to_factor(self, by_parts_in(self, head->parameter, w), lp_operand(factor));
  } else if (head->kind == LP_HEAD_LIE) {
    const lp_bundle *bundle = lp_bundle_of(job, head->arguments[0]->free[0]);
    const lp_connection *connection =
        bundle->levi_civita ? bundle->levi_civita : bundle->base->partial;
    lp_pass_to_expr(self, w, lp_lie_to_derivative(job, lp_factor_expr(job, factor), connection));
  } else if (head->kind == LP_HEAD_TENSOR && lp_is_moved(self, head->tensor)) {
    pass_through_geometry(self, w, factor);
  }
}

/* Factors are made of those of a lower stage. The order only saves work. */
static unsigned stage(const lp_variation *self, const lp_pending *entry) {
  const lp_head *head = entry->head;
  lp_factor factor = {head, entry->indices};
  const char *positions = NULL;
  if (head == self->field && lp_stands_in(factor, NULL))
    return 0;
  unsigned role = head->kind == LP_HEAD_TENSOR ? head->tensor->role : LP_ROLES;
  return 2 * (head->depth * (LP_ROLES + 1) + role + 1) + !is_placed(self, factor, &positions);
}

const lp_expr *lp_euler_operator(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                                 const lp_connection *connection, bool rates_are_fields) {
  lp_mark mark = lp_job_mark(job);
  if (lp_failed(job))
    return NULL;
  lp_variation model = {.job = job,
                        .field = field.head,
                        .moved = field.head->operand ? NULL : field.head->tensor->connection,
                        .moved_on = field.head->rank ? field.head->slots[0].bundle : 0,
                        .by_parts = connection,
                        .rates_are_fields = rates_are_fields,
                        .weight = lp_weight_on(job, lagrangian, connection->bundle->number)};
  lp_variation *self = lp_variation_new(job, model);
  if (!self)
    return NULL;
  lp_pass_to_expr(self, lp_constant(job, lp_small(1)), lagrangian);
  while (self->count && lp_poll(job)) {
    size_t next = 0;
    for (size_t i = 1; i < self->count; i++)
      if (stage(self, &self->factors[i]) > stage(self, &self->factors[next]))
        next = i;
    lp_mark round = lp_job_mark(job);
    lp_pending entry = self->factors[next];
    self->factors[next] = self->factors[--self->count];
    const lp_expr *w = lp_expr_adopt(job, lp_expr_retain(lp_lazy_sum_expr(job, &entry.cofactor)));
    lp_lazy_sum_release(&entry.cofactor);
    if (!stage(self, &entry))
      return lp_keep(job, mark, lp_move_cofactor(job, w, entry.indices, field));
    if (!lp_failed(job))
      pass_on(self, w, (lp_factor){entry.head, entry.indices});
    lp_job_rewind(job, round);
  }
  return lp_keep(job, mark, lp_zero(job));
}
