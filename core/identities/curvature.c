/* The identities of a single factor. They are worked out once for each pattern of indices, under
 * all the factor's operators, and then multiplied by the rest of each term. */
#include "calculus/curvature.h"

#include "calculus/calculus.h"
#include "calculus/commutator.h"
#include "identities/background.h"
#include "identities/relations.h"

/* Keeps `identity`, which is about the part `inner` of the factor. */
static void remember(lp_job *job, lp_memo_entry *entry, lp_factor factor, const lp_head *inner,
                     const lp_expr *identity) {
  identity = lp_to_form(job, lp_apply_operators(job, factor, inner, identity), LP_SIMPLIFIED);
  if (identity && identity->count)
    entry->values[++entry->highest] = lp_expr_retain(identity);
}

typedef const lp_expr *summand(lp_job *job, const lp_connection *connection, const lp_index *at);

/* The sum over the cyclic orders of the first three of five indices. */
static const lp_expr *cyclic_sum(lp_job *job, summand *term, const lp_connection *connection,
                                 const lp_index *at) {
  const lp_expr *terms[3];
  for (unsigned i = 0; i < 3; i++)
    terms[i] =
        term(job, connection, (lp_index[]){at[i], at[(i + 1) % 3], at[(i + 2) % 3], at[3], at[4]});
  return lp_sum(job, terms, NULL, 3);
}

/* R_abc^d + ∇_a T^d_bc + T^e_ab T^d_ec */
static const lp_expr *cyclic_term(lp_job *job, const lp_connection *connection,
                                  const lp_index *at) {
  const lp_expr *riemann = lp_companion(job, connection, LP_RIEMANN, at);
  if (!connection->has_torsion)
    return riemann;
  lp_index e = lp_fresh_index(job, at->bundle, true);
  const lp_expr *gradient =
      lp_derivative(job, connection, at[0],
                    lp_companion(job, connection, LP_TORSION, (lp_index[]){at[3], at[1], at[2]}));
  const lp_expr *square =
      lp_mul(job, lp_companion(job, connection, LP_TORSION, (lp_index[]){e, at[0], at[1]}),
             lp_companion(job, connection, LP_TORSION, (lp_index[]){at[3], lp_opposite(e), at[2]}));
  return lp_add(job, riemann, lp_add(job, gradient, square));
}

/* ∇_a R_bcd^e + T^f_ab R_fcd^e, or the same with a field strength F */
static const lp_expr *bianchi_term(lp_job *job, const lp_connection *connection,
                                   const lp_index *at) {
  const lp_expr *gradient =
      lp_derivative(job, connection, at[0], lp_riemann(job, connection, at + 1));
  if (!connection->has_torsion)
    return gradient;
  lp_index f = lp_fresh_index(job, at->bundle, true);
  const lp_expr *torsion = lp_companion(job, connection, LP_TORSION, (lp_index[]){f, at[0], at[1]});
  const lp_expr *riemann =
      lp_riemann(job, connection, (lp_index[]){lp_opposite(f), at[2], at[3], at[4]});
  return lp_add(job, gradient, lp_mul(job, torsion, riemann));
}

/* The indices of the Riemann tensor that a factor's tensor is, or is a trace of. */
static bool as_riemann(lp_job *job, lp_factor factor, lp_index abcd[4]) {
  const lp_tensor *tensor = factor.head->tensor;
  if (!lp_is_riemann(tensor) && tensor->role != LP_RICCI && tensor->role != LP_RICCI_SCALAR)
    return false;
  for (unsigned i = 0; i < 2; i++) {
    abcd[i] = lp_fresh_index(job, tensor->connection->bundle->number, false);
    abcd[i + 2] = lp_opposite(abcd[i]);
  }
  for (size_t i = 0; i < tensor->rank; i++)
    abcd[tensor->role == LP_RICCI ? 2 * i : i] = factor.indices[i];
  return true;
}

/* The part of a factor that is its tensor under that tensor's own derivative, if an identity can be
 * applied to it: without a metric connection, only where the indices stand naturally. */
static const lp_head *own_gradient(const lp_job *job, lp_factor factor) {
  const lp_head *head = factor.head;
  if (!lp_head_is_operator(head))
    return NULL;
  while (lp_head_is_operator(head->operand))
    head = head->operand;
  const lp_connection *own = head->tensor->connection;
  lp_factor gradient = {head, factor.indices};
  if (!own ||
      head->connection != lp_least_connection(own, lp_untraced_bundles(lp_operand(gradient))))
    return NULL;
  bool applies = lp_keeps_first_metric(head->connection) || !lp_hides_metric(job, gradient);
  return applies ? head : NULL;
}

/* With torsion, the cyclic identity's leading part is ∇T. With a metric, its traces only say that
 * the Ricci tensor is symmetric. */
static void find_cyclic(lp_job *job, lp_memo_entry *entry, lp_factor factor) {
  const lp_tensor *tensor = factor.head->tensor;
  const lp_index *at = factor.indices;
  const lp_head *gradient = own_gradient(job, factor);
  lp_index abcd[5] = {0};
  if (tensor->role == LP_TORSION && gradient)
    remember(job, entry, factor, gradient,
             cyclic_sum(job, cyclic_term, tensor->connection,
                        (lp_index[5]){at[3], at[1], at[2], at[0]}));
  else if (as_riemann(job, factor, abcd) && !tensor->connection->has_torsion &&
           (tensor->role == LP_RIEMANN ||
            (tensor->role == LP_RICCI && !lp_is_levi_civita(tensor->connection))))
    remember(job, entry, factor, lp_head_core(factor.head),
             cyclic_sum(job, cyclic_term, tensor->connection, abcd));
}

static void find_bianchi(lp_job *job, lp_memo_entry *entry, lp_factor factor) {
  const lp_head *gradient = own_gradient(job, factor);
  lp_index r[4];
  if (!gradient || !as_riemann(job, factor, r))
    return;
  const lp_tensor *tensor = gradient->tensor;
  const lp_connection *connection = tensor->connection;
  lp_index e = factor.indices[gradient->rank - 1];
  const lp_expr *trace = lp_constant(job, lp_small(1));
  if (!tensor->rank && lp_has_second_metric(connection)) {
    r[2] = lp_fresh_index(job, e.bundle, false);
    trace = lp_own_metric(job, connection, lp_opposite(r[0]), lp_opposite(r[2]));
  }
  const lp_expr *sum =
      cyclic_sum(job, bianchi_term, connection, (lp_index[]){e, r[0], r[1], r[2], r[3]});
  remember(job, entry, factor, gradient, lp_mul(job, trace, sum));
  if (lp_keeps_first_metric(connection) && tensor->rank && tensor->role != LP_INNER_RIEMANN)
    remember(job, entry, factor, gradient,
             cyclic_sum(job, bianchi_term, connection, (lp_index[]){e, r[2], r[3], r[0], r[1]}));
}

/* The slots of a second metric's Riemann tensor do not show that its last two are antisymmetric:
 * R_abc^d + g_ce g^df R_abf^e = 0. */
static void find_antisymmetry(lp_job *job, lp_memo_entry *entry, lp_factor factor) {
  const lp_connection *connection = factor.head->tensor->connection;
  lp_factor core = factor;
  while (connection && core.head->connection == connection)
    core = lp_operand(core);
  lp_index r[4];
  if (!connection || !lp_has_second_metric(connection) || core.head->operand || !core.head->rank ||
      lp_head_is(core.head, LP_INNER_RIEMANN) ||
      (core.head != factor.head && lp_hides_metric(job, core)) || !as_riemann(job, core, r))
    return;
  lp_index e = lp_fresh_index(job, r[0].bundle, true);
  lp_index f = lp_fresh_index(job, e.bundle, true);
  const lp_expr *metrics =
      lp_mul(job, lp_companion(job, connection, LP_METRIC, (lp_index[]){r[2], lp_opposite(e)}),
             lp_companion(job, connection, LP_INVERSE_METRIC, (lp_index[]){r[3], f}));
  const lp_expr *exchanged = lp_mul(
      job, metrics, lp_riemann(job, connection, (lp_index[]){r[0], r[1], lp_opposite(f), e}));
  remember(job, entry, factor, core.head, lp_add(job, lp_riemann(job, connection, r), exchanged));
}

/* The factor's indices, with those of the two outermost derivatives of `pair` exchanged. */
static lp_factor exchanged(lp_factor factor, const lp_head *pair, lp_index indices[LP_MAX_RANK]) {
  memcpy(indices, factor.indices, factor.head->rank * sizeof *indices);
  indices[pair->rank - 1] = factor.indices[pair->rank - 2];
  indices[pair->rank - 2] = factor.indices[pair->rank - 1];
  return (lp_factor){factor.head, indices};
}

/* Connections of two manifolds commute, unless a coordinate of one is a parameter of the other. */
static const lp_expr *across_manifolds(lp_job *job, lp_factor pair) {
  lp_factor inner = lp_operand(pair);
  const lp_expr *x = lp_apply_outer(job, pair, lp_factor_expr(job, lp_operand(inner)));
  return lp_sub(job, lp_factor_expr(job, pair), lp_apply_outer(job, inner, x));
}

static void find_commutator(lp_job *job, lp_memo_entry *entry, lp_factor factor,
                            const lp_head *pair, bool drops_tail) {
  if (pair->kind != LP_HEAD_DERIVATIVE || pair->operand->kind != LP_HEAD_DERIVATIVE)
    return;
  lp_factor given = {pair, factor.indices};
  if (pair->operand->connection->manifold != pair->connection->manifold && !pair->through)
    remember(job, entry, factor, pair, across_manifolds(job, given));
  if (pair->operand->connection != pair->connection || pair->connection->is_partial)
    return;
  lp_index indices[LP_MAX_RANK];
  const lp_expr *difference =
      lp_sub(job, lp_factor_expr(job, given), lp_factor_expr(job, exchanged(given, pair, indices)));
  remember(job, entry, factor, pair,
           drops_tail ? difference : lp_sub(job, difference, lp_commutator(job, given)));
}

/* Where two derivatives commute on a scalar, the canonical form shows one order and stands for
 * both. So the identities that involve one of the two are needed for the other order too. */
static void find_identities(lp_job *job, lp_memo_entry *entry, bool drops_tails) {
  lp_factor factor = lp_memo_factor(job, entry);
  if (!(entry->values[0] = lp_expr_retain(lp_zero(job))))
    return;
  find_cyclic(job, entry, factor);
  find_antisymmetry(job, entry, factor);
  find_bianchi(job, entry, factor);
  const lp_head *outer = NULL;
  for (const lp_head *at = factor.head; lp_head_is_operator(at); outer = at, at = at->operand) {
    if (!lp_head_commutes_on_scalar(at) || !lp_slots_are_closed(entry->pattern, at->rank - 2)) {
      find_commutator(job, entry, factor, at, drops_tails);
      continue;
    }
    lp_index indices[LP_MAX_RANK];
    lp_factor other_order = exchanged(factor, at, indices);
    if (outer)
      find_commutator(job, entry, other_order, outer, drops_tails);
    if (lp_head_is_operator(at->operand->operand))
      find_commutator(job, entry, other_order, at->operand, drops_tails);
    else
      find_bianchi(job, entry, other_order);
  }
}

/* An identity that holds once the Riemann tensor is written in its traces is dropped. */
static void write_in_traces(lp_job *job, lp_memo_entry *entry) {
  unsigned count = entry->highest;
  entry->highest = 0;
  for (unsigned i = 1; i <= count; i++) {
    const lp_expr *identity = lp_expr_adopt(job, entry->values[i]);
    entry->values[i] = NULL;
    identity = lp_write_out_curvature(job, identity, true);
    if (identity && identity->count)
      entry->values[++entry->highest] = lp_expr_retain(identity);
  }
}

static void relate_factor(lp_relations *self, const lp_term *term, unsigned factor,
                          const lp_slot *slots) {
  lp_job *job = self->job;
  const lp_head *head = term->heads[factor];
  lp_memo_entry *entry = lp_memo_enter(job, self->of_factors, head, slots);
  if (entry && !entry->values[0]) {
    find_identities(job, entry, self->drops_tails);
    if (self->in_traces)
      write_in_traces(job, entry);
  }
  if (lp_failed(job) || !entry || !entry->highest)
    return;
  uint16_t labels[LP_MAX_RANK];
  unsigned label_count = 0;
  lp_memo_find(self->of_factors, head, slots, labels, &label_count);
  lp_term rest;
  lp_term_copy(&rest, term);
  lp_term_replace(&rest, factor, NULL, NULL);
  for (unsigned i = 1; i <= entry->highest; i++)
    lp_relate_product(self, &rest, (lp_piece){entry->values[i], labels});
}

void lp_relate_by_curvature(lp_relations *self, const lp_term *term) {
  const lp_traits relevant =
      LP_HAS_COVARIANT | LP_HAS_PARTIAL | LP_HAS(LP_RIEMANN) | LP_HAS(LP_RICCI);
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    if (term->heads[f]->rank && (term->heads[f]->traits & relevant))
      relate_factor(self, term, f, slots);
}
