#include "calculus/connection.h"

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "calculus/rewrite.h"

typedef struct change {
  const lp_connection *from, *to;
} change;

/* A linear map M^upper_lower of a bundle. `entries` may have other free indices too. */
typedef struct matrix {
  const lp_expr *entries;
  lp_index upper, lower;
} matrix;

static matrix matrix_on(lp_job *job, unsigned bundle) {
  lp_index upper = lp_fresh_index(job, bundle, true);
  return (matrix){NULL, upper, lp_fresh_index(job, bundle, false)};
}

/* `x` with another name for one free index. If `x` has the new name already, that is a trace. */
static const lp_expr *renamed(lp_job *job, const lp_expr *x, lp_index old, lp_index name) {
  return lp_mul(job, x, lp_metric(job, lp_opposite(old), name));
}

static const lp_expr *vector_named(lp_job *job, const lp_expr *vector, lp_index name) {
  return lp_failed(job) || !vector->count ? vector : lp_rename_free(job, vector, &name);
}

/* How a matrix acts on a tensor density of weight w:
 * M^a_e X^e for each upper index, -M^e_a X_e for each lower one, and -w M^e_e X. */
static const lp_expr *act(lp_job *job, matrix m, const lp_expr *x, const lp_tensor *tensor) {
  if (lp_failed(job) || !x->count)
    return x;
  const lp_expr *total = lp_zero(job);
  for (unsigned i = 0; i < x->free_count; i++) {
    lp_index a = x->free[i];
    if (a.bundle != m.upper.bundle)
      continue;
    lp_index outer = a.up ? m.upper : m.lower;
    lp_index inner = a.up ? m.lower : m.upper;
    const lp_expr *term =
        lp_mul(job, renamed(job, m.entries, outer, a), renamed(job, x, a, lp_opposite(inner)));
    total = a.up ? lp_add(job, total, term) : lp_sub(job, total, term);
  }
  if (lp_coef_is_zero(tensor->weight) || !(tensor->manifolds >> m.upper.bundle & 1))
    return total;
  const lp_expr *trace = renamed(job, m.entries, m.upper, lp_opposite(m.lower));
  return lp_sub(job, total, lp_scale(job, lp_mul(job, trace, x), tensor->weight));
}

const lp_expr *lp_connection_terms(lp_job *job, lp_factor derivative, const lp_expr *x,
                                   lp_connection_change *difference, const void *data) {
  lp_index along = derivative.indices[derivative.head->rank - 1];
  const lp_expr *total = lp_zero(job);
  for (uint64_t left = derivative.head->bundles; left; left &= left - 1) {
    const lp_bundle *bundle = job->session->bundles[__builtin_ctzll(left)];
    if (bundle->base != lp_bundle_of(job, along)->base)
      continue;
    matrix m = matrix_on(job, bundle->number);
    m.entries = difference(job, (lp_index[]){m.upper, along, m.lower}, data);
    total = lp_add(job, total, act(job, m, x, derivative.head->tensor));
  }
  return total;
}

/* One of a connection's tensors, or zero if it has none with this role. */
static const lp_expr *part(lp_job *job, const lp_connection *connection, lp_role role,
                           const lp_index *indices) {
  return connection->tensors[role] ? lp_companion(job, connection, role, indices) : lp_zero(job);
}

/* C^a_bc */
static const lp_expr *difference(lp_job *job, change pair, lp_index a, lp_index b, lp_index c) {
  return lp_sub(job, lp_christoffel(job, pair.from, a, b, c),
                lp_christoffel(job, pair.to, a, b, c));
}

/* The change that the command asks of this connection. Its two ends are equal if there is none. */
static change change_of(const lp_job *job, const change *asked, const lp_connection *connection) {
  if (asked->from && asked->from != connection)
    return (change){connection, connection};
  return (change){connection,
                  asked->to ? asked->to : lp_partial_on(job, connection->bundle->number)};
}

static const lp_expr *rewritten_operand(lp_job *job, lp_rewriter *self, lp_factor factor) {
  return lp_rewrite(job, self, lp_factor_expr(job, lp_operand(factor)));
}

/* On a factor with none of its indices, a gauge connection is written as its parent. */
static change change_of_derivative(const lp_job *job, const change *asked, lp_factor factor) {
  change own = *asked;
  if (own.from)
    own.from = lp_least_connection(own.from, lp_untraced_bundles(lp_operand(factor)));
  return change_of(job, &own, factor.head->connection);
}

static const lp_expr *difference_of_pair(lp_job *job, const lp_index abc[3], const void *pair) {
  return difference(job, *(const change *)pair, abc[0], abc[1], abc[2]);
}

/* from_a X = to_a X + (C^._a. acting on X) */
static const lp_expr *replace_derivative(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  change pair = {0};
  if (head->kind == LP_HEAD_DERIVATIVE)
    pair = change_of_derivative(job, self->data, factor);
  if (pair.from == pair.to)
    return lp_rewrite_inside(job, self, factor);
  lp_index a = factor.indices[head->rank - 1];
  const lp_expr *x = rewritten_operand(job, self, factor);
  return lp_add(job, lp_derivative(job, pair.to, a, x),
                lp_connection_terms(job, factor, x, difference_of_pair, &pair));
}

/* ∇_b C^d_ac - C^e_bc C^d_ae */
static const lp_expr *half_curvature(lp_job *job, change pair, lp_index a, lp_index b, lp_index c,
                                     lp_index d) {
  lp_index e = lp_fresh_index(job, c.bundle, true);
  return lp_sub(
      job, lp_derivative(job, pair.to, b, difference(job, pair, d, a, c)),
      lp_mul(job, difference(job, pair, e, b, c), difference(job, pair, d, a, lp_opposite(e))));
}

/* R_abc^d + [∇_b C^d_ac - C^e_bc C^d_ae - (a <-> b)] - T^e_ab C^d_ec, with R, ∇ and T of `to` */
static const lp_expr *changed_riemann(lp_job *job, change pair, const lp_index abcd[4]) {
  lp_index a = abcd[0];
  lp_index b = abcd[1];
  lp_index c = abcd[2];
  lp_index d = abcd[3];
  lp_index e = lp_fresh_index(job, a.bundle, true);
  const lp_expr *terms[] = {lp_riemann(job, pair.to, abcd), half_curvature(job, pair, a, b, c, d),
                            half_curvature(job, pair, b, a, c, d),
                            lp_mul(job, part(job, pair.to, LP_TORSION, (lp_index[]){e, a, b}),
                                   difference(job, pair, d, lp_opposite(e), c))};
  const lp_coef signs[] = {lp_small(1), lp_small(1), lp_small(-1), lp_small(-1)};
  return lp_sum(job, terms, signs, 4);
}

/* R_ab = R_acb^c */
static const lp_expr *changed_ricci(lp_job *job, change pair, lp_index a, lp_index b) {
  lp_index c = lp_fresh_index(job, a.bundle, true);
  return changed_riemann(job, pair, (lp_index[]){a, lp_opposite(c), b, c});
}

static const lp_expr *replace_curvature(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_tensor *tensor = factor.head->tensor;
  change pair = {0};
  if (factor.head->kind == LP_HEAD_TENSOR && (LP_HAS(tensor->role) & LP_HAS_CURVATURE))
    pair = change_of(job, self->data, tensor->connection);
  if (pair.from == pair.to)
    return lp_rewrite_inside(job, self, factor);
  if (tensor->role == LP_RICCI_SCALAR) {
    lp_index a = lp_fresh_index(job, pair.from->bundle->number, false);
    lp_index b = lp_fresh_index(job, a.bundle, false);
    return lp_mul(job, lp_own_metric(job, pair.from, lp_opposite(a), lp_opposite(b)),
                  changed_ricci(job, pair, a, b));
  }
  if (!lp_is_riemann(tensor) && tensor->role != LP_RICCI)
    return lp_rewrite(job, self, lp_definition_of(job, factor));
  bool is_ricci = tensor->role == LP_RICCI;
  lp_separated placed = lp_separate_slots(job, factor, 0, is_ricci ? "dd" : "dddu");
  if (lp_failed(job))
    return NULL;
  const lp_index *indices = placed.factor.indices;
  return lp_mul(job, placed.metrics,
                is_ricci ? changed_ricci(job, pair, indices[0], indices[1])
                         : changed_riemann(job, pair, indices));
}

/* ∇_b v^a + T^a_eb v^e, which takes the place of ∂_b v^a in a Lie derivative */
static const lp_expr *slope(lp_job *job, const lp_connection *connection, const lp_expr *vector,
                            lp_index a, lp_index b) {
  lp_index e = lp_fresh_index(job, a.bundle, true);
  const lp_expr *torsion = part(job, connection, LP_TORSION, (lp_index[]){a, lp_opposite(e), b});
  return lp_add(job, lp_derivative(job, connection, b, vector_named(job, vector, a)),
                lp_mul(job, torsion, vector_named(job, vector, e)));
}

/* L_v X = v^e ∇_e X - (the slope of v acting on X). It sees inner indices as PD does. */
static const lp_expr *replace_lie(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_head *head = factor.head;
  const change *asked = self->data;
  if (head->kind != LP_HEAD_LIE)
    return lp_rewrite_inside(job, self, factor);
  unsigned manifold = head->arguments[0]->free[0].bundle;
  const lp_connection *to = asked->to ? asked->to : lp_partial_on(job, manifold);
  if (to->bundle->number != manifold)
    return lp_rewrite_inside(job, self, factor);

  lp_index e = lp_fresh_index(job, manifold, true);
  const lp_expr *v = lp_rewrite(job, self, vector_named(job, head->arguments[0], e));
  const lp_expr *x = rewritten_operand(job, self, factor);
  matrix m = matrix_on(job, manifold);
  m.entries = slope(job, to, v, m.upper, m.lower);
  const lp_expr *gradient = lp_derivative(job, to, lp_opposite(e), x);
  for (const lp_connection *gauge = to; gauge && gauge->inner; gauge = gauge->parent) {
    matrix potential = matrix_on(job, gauge->inner->number);
    potential.entries =
        lp_christoffel(job, gauge, potential.upper, lp_opposite(e), potential.lower);
    gradient = lp_sub(job, gradient, act(job, potential, x, head->tensor));
  }
  return lp_sub(job, lp_mul(job, v, gradient), act(job, m, x, head->tensor));
}

/* L_v Γ^a_bc = ∇_b (∇_c v^a + T^a_ec v^e) + R_bec^a v^e */
const lp_expr *lp_lie_of_connection(lp_job *job, const lp_expr *vector,
                                    const lp_connection *connection, const lp_index abc[3]) {
  lp_index a = abc[0];
  lp_index b = abc[1];
  lp_index c = abc[2];
  lp_index e = lp_fresh_index(job, a.bundle, true);
  const lp_expr *riemann = part(job, connection, LP_RIEMANN, (lp_index[]){b, lp_opposite(e), c, a});
  return lp_add(job, lp_derivative(job, connection, b, slope(job, connection, vector, a, c)),
                lp_mul(job, riemann, vector_named(job, vector, e)));
}

static const lp_expr *apply(lp_job *job, const lp_expr *x, change asked, lp_rewriter rewriter) {
  if (asked.from && asked.to && asked.from->manifold != asked.to->manifold)
    return lp_fail(job, LP_INVALID, "%s and %s lie on different manifolds", asked.from->symbol.name,
                   asked.to->symbol.name);
  rewriter.data = &asked;
  return lp_rewrite(job, &rewriter, x);
}

const lp_expr *lp_change_derivative(lp_job *job, const lp_expr *x, const lp_connection *from,
                                    const lp_connection *to) {
  lp_traits traits = from && from->is_partial ? 0 : LP_HAS_COVARIANT;
  traits |= from && from->on_tangent->is_partial ? LP_HAS_PARTIAL : 0;
  return apply(job, x, (change){from, to},
               (lp_rewriter){.traits = traits, .replace = replace_derivative});
}

const lp_expr *lp_change_curvature(lp_job *job, const lp_expr *x, const lp_connection *from,
                                   const lp_connection *to) {
  return apply(job, x, (change){from, to},
               (lp_rewriter){.traits = LP_HAS_CURVATURE, .replace = replace_curvature});
}

const lp_expr *lp_lie_to_derivative(lp_job *job, const lp_expr *x, const lp_connection *to) {
  return apply(job, x, (change){NULL, to},
               (lp_rewriter){.traits = LP_HAS_LIE, .replace = replace_lie});
}
