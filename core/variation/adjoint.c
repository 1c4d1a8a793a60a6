/* The Euler operator, by running the chain rule backwards.
 *
 * Up to a divergence, δL is at all times a sum of W δF over the pending factors F, where the
 * cofactor W has F's indices in the opposite positions. The outermost factor hands its cofactor on
 * to what it is made of, until only the field is left. So δfield needs no name, and all that
 * multiplies one factor is merged before it is differentiated. */

#include "algebra/sink.h"
#include "algebra/tally.h"
#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "commands/connection.h"
#include "symbol/define.h"
#include "term/weight.h"
#include "variation/vary.h"

typedef struct pending {
  const lp_head *head;
  lp_index indices[LP_MAX_RANK]; /* all different */
  lp_value cofactor;
} pending;

typedef struct variation {
  lp_job *job;
  const lp_head *field;
  const lp_connection *moved;    /* the connection that changes with the field, or NULL */
  const lp_connection *by_parts; /* the connection whose divergences are dropped */
  lp_coef weight;                /* of the Lagrangian */
  pending *factors;
  size_t count, capacity;
} variation;

static void destroy(void *object) {
  variation *self = object;
  for (size_t i = 0; i < self->count; i++)
    lp_value_release(&self->factors[i].cofactor);
  lp_free(self->factors);
  lp_free(self);
}

static bool head_varies(const variation *self, const lp_head *head);

static bool expr_varies(const variation *self, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(self->job);) {
    lp_term_unpack(self->job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (head_varies(self, term.heads[f]))
        return true;
  }
  return false;
}

/* A metric may hide in the position of any index. */
static bool head_varies(const variation *self, const lp_head *head) {
  if (head == self->field || (head->rank && lp_head_is(self->field, LP_METRIC)))
    return !lp_head_is(head, LP_DELTA);
  if (head->kind == LP_HEAD_PERTURBATION)
    return false;
  if (head->kind == LP_HEAD_TENSOR)
    return self->moved && head->tensor->connection == self->moved;
  if (head->kind == LP_HEAD_DERIVATIVE && head->connection == self->moved)
    return true;
  for (unsigned i = 0; i < head->argument_count; i++)
    if (expr_varies(self, head->arguments[i]))
      return true;
  return head->operand && head_varies(self, head->operand);
}

static void oppose(lp_index *opposite, const lp_index *indices, unsigned count) {
  for (unsigned i = 0; i < count; i++)
    opposite[i] = lp_opposite(indices[i]);
}

static bool stands_as(const pending *entry, const lp_head *head, const lp_slot *slots) {
  if (entry->head != head)
    return false;
  for (unsigned i = 0; i < head->rank; i++)
    if (entry->indices[i].up != lp_is_up(slots[i]))
      return false;
  return true;
}

/* The place of a head in these positions, which is added if it is new. `count` on failure. */
static size_t enter(variation *self, const lp_head *head, const lp_slot *slots) {
  size_t place = 0;
  while (place < self->count && !stands_as(&self->factors[place], head, slots))
    place++;
  pending *factors =
      lp_grow(self->job, self->factors, &self->capacity, place + 1, sizeof *self->factors);
  if (!factors)
    return self->count;
  self->factors = factors;
  if (place == self->count) {
    factors[self->count++] = (pending){.head = head};
    for (unsigned i = 0; i < head->rank; i++)
      factors[place].indices[i] =
          lp_fresh_index(self->job, head->slots[i].manifold, lp_is_up(slots[i]));
  }
  return place;
}

static void add_cofactor(lp_job *job, pending *entry, const lp_expr *cofactor) {
  lp_value addend = {.expr = lp_expr_retain(lp_to_form(job, cofactor, LP_SIMPLIFIED))};
  if (entry->cofactor.expr || entry->cofactor.tally) {
    lp_value sum = lp_failed(job) ? (lp_value){0} : lp_value_add(job, &entry->cofactor, &addend, 1);
    lp_value_release(&entry->cofactor);
    lp_value_release(&addend);
    addend = sum;
  }
  entry->cofactor = addend;
}

/* Adds W δF. */
static void pass_to_factor(variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  if (lp_failed(job) || !w->count || !head_varies(self, factor.head))
    return;
  unsigned rank = factor.head->rank;
  lp_slot slots[LP_MAX_RANK] = {0};
  for (unsigned i = 0; i < rank; i++)
    slots[i] = lp_slot_of(i, factor.indices[i].up);
  size_t place = enter(self, factor.head, slots);
  if (lp_failed(job))
    return;
  lp_index names[LP_MAX_RANK];
  oppose(names, self->factors[place].indices, rank);
  add_cofactor(job, &self->factors[place], lp_reindex(job, w, factor.indices, names, rank));
}

/* Emits the term with deltas for each occurrence of a factor in turn. The factor's indices are the
 * last of the sink's. */
static void emit_partial_derivative(lp_sink *sink, const lp_record *record, const void *data) {
  const pending *entry = data;
  lp_job *job = sink->job;
  unsigned rank = entry->head->rank;
  unsigned given = sink->free_count - rank;
  lp_term term;
  lp_term rest;
  lp_term_unpack(job, &term, record, given);
  term.free_count += rank;
  term.size.labels += rank;
  for (unsigned i = 0; i < term.size.slots; i++)
    if (lp_label(term.slots[i]) >= given)
      term.slots[i] = lp_slot_of(lp_label(term.slots[i]) + rank, lp_is_up(term.slots[i]));
  const lp_slot *slots = term.slots;
  for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank) {
    if (!stands_as(entry, term.heads[f], slots))
      continue;
    lp_term_copy(&rest, &term);
    lp_term_replace(&rest, f, NULL, NULL);
    for (unsigned i = 0; i < rank; i++)
      lp_term_append(job, &rest,
                     lp_head_tensor(job, lp_manifold_of(job, entry->indices[i])->delta, NULL),
                     (lp_slot[]){slots[i], lp_slot_of(given + i, !lp_is_up(slots[i]))});
    lp_emit(sink, &rest, lp_record_coef(record));
  }
}

/* Adds W ∂x/∂F δF for one kind of factor F. */
static void pass_to_occurrences(variation *self, const lp_expr *w, const lp_expr *x,
                                const pending *entry) {
  lp_job *job = self->job;
  lp_mark mark = lp_job_mark(job);
  unsigned count = x->free_count + entry->head->rank;
  lp_index *free = lp_scratch(job, count, sizeof *free);
  if (!free)
    return;
  for (unsigned i = 0; i < count; i++)
    free[i] = i < x->free_count ? x->free[i] : lp_opposite(entry->indices[i - x->free_count]);
  lp_sink *sink = lp_sink_open(job, free, count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_partial_derivative, entry);
  pass_to_factor(self, lp_mul(job, w, lp_sink_close(job, sink)),
                 (lp_factor){entry->head, entry->indices});
  lp_job_rewind(job, mark);
}

/* Adds W δx. */
static void pass_to_expr(variation *self, const lp_expr *w, const lp_expr *x) {
  lp_job *job = self->job;
  if (lp_failed(job) || !w->count)
    return;
  variation kinds = {.job = job};
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    const lp_slot *slots = term.slots;
    for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank)
      if (head_varies(self, term.heads[f]))
        enter(&kinds, term.heads[f], slots);
  }
  for (size_t i = 0; i < kinds.count && !lp_failed(job); i++)
    pass_to_occurrences(self, w, x, &kinds.factors[i]);
  lp_free(kinds.factors);
}

static const lp_expr *christoffel(lp_job *job, const lp_connection *connection, lp_index a,
                                  lp_index b, lp_index c) {
  return connection->is_partial
             ? lp_zero(job)
             : lp_companion(job, connection, LP_CHRISTOFFEL, (lp_index[]){a, b, c});
}

/* D_c V^c = ∂_c V^c + (Γ^d_dc - w Γ^d_cd) V^c for the weight w, which for 1 is the torsion's trace.
 */
static const lp_expr *divergence_term(variation *self, const lp_connection *connection,
                                      lp_index c) {
  lp_job *job = self->job;
  lp_index up = lp_fresh_index(job, c.manifold, true);
  lp_index down = lp_opposite(up);
  if (connection->has_torsion && lp_coef_is(self->weight, 1))
    return lp_companion(job, connection, LP_TORSION, (lp_index[]){up, down, c});
  return lp_sub(job, christoffel(job, connection, up, down, c),
                lp_scale(job, christoffel(job, connection, up, c, down), self->weight));
}

/* The Y of W D_c δX = Y δX + ∇_c V^c, for any connection D. */
static const lp_expr *by_parts(variation *self, const lp_connection *connection, lp_index c,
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

/* δ∇_c T = ∇_c δT, and a δΓ for each slot and for the weight. */
static void pass_through_derivative(variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  const lp_connection *connection = factor.head->connection;
  lp_factor operand = lp_operand(factor);
  unsigned rank = operand.head->rank;
  lp_index c = factor.indices[rank];
  if (head_varies(self, operand.head))
    pass_to_factor(self, by_parts(self, connection, c, w), operand);
  if (connection != self->moved)
    return;
  for (unsigned slot = 0; slot < rank; slot++) {
    lp_index a = factor.indices[slot];
    if (a.manifold != c.manifold)
      continue;
    lp_index d = lp_fresh_index(job, a.manifold, a.up);
    const lp_expr *moved = lp_mul(job, w, lp_with_index(job, operand, slot, d));
    pass_to_expr(self, lp_scale(job, moved, lp_small(a.up ? 1 : -1)),
                 a.up ? christoffel(job, connection, a, c, lp_opposite(d))
                      : christoffel(job, connection, lp_opposite(d), c, a));
  }
  lp_coef weight = lp_head_weight_on(job, operand.head, c.manifold);
  if (!lp_coef_is_zero(weight)) {
    lp_index d = lp_fresh_index(job, c.manifold, true);
    const lp_expr *density = lp_mul(job, w, lp_factor_expr(job, operand));
    pass_to_expr(self, lp_scale(job, density, lp_coef_neg(job, weight)),
                 christoffel(job, connection, d, c, lp_opposite(d)));
  }
}

/* δR_abc^d = ∇_b δΓ^d_ac - ∇_a δΓ^d_bc - T^e_ab δΓ^d_ec */
static void pass_through_riemann(variation *self, const lp_expr *w, const lp_index at[4]) {
  lp_job *job = self->job;
  const lp_connection *connection = self->moved;
  pass_to_expr(self, by_parts(self, connection, at[1], w),
               christoffel(job, connection, at[3], at[0], at[2]));
  pass_to_expr(self, lp_scale(job, by_parts(self, connection, at[0], w), lp_small(-1)),
               christoffel(job, connection, at[3], at[1], at[2]));
  if (!connection->has_torsion)
    return;
  lp_index e = lp_fresh_index(job, at[0].manifold, true);
  const lp_expr *torsion = lp_companion(job, connection, LP_TORSION, (lp_index[]){e, at[1], at[0]});
  pass_to_expr(self, lp_mul(job, w, torsion),
               christoffel(job, connection, at[3], lp_opposite(e), at[2]));
}

/* δΓ^a_bc = g^ad (∇_b δg_dc + ∇_c δg_db - ∇_d δg_bc) / 2 */
static void pass_through_christoffel(variation *self, const lp_expr *w, const lp_index at[3]) {
  lp_job *job = self->job;
  lp_index d = lp_fresh_index(job, at[0].manifold, false);
  w = lp_scale(job, lp_mul(job, w, lp_metric(job, at[0], lp_opposite(d))),
               lp_coef_fraction(job, 1, 2));
  w = lp_to_form(job, w, LP_SIMPLIFIED);
  const lp_index orders[3][3] = {{at[1], d, at[2]}, {at[2], d, at[1]}, {d, at[1], at[2]}};
  for (unsigned i = 0; i < 3; i++)
    pass_to_factor(
        self, lp_scale(job, by_parts(self, self->moved, orders[i][0], w), lp_small(i < 2 ? 1 : -1)),
        (lp_factor){self->field, orders[i] + 1});
}

/* The factor is one of the moved connection's tensors, and not the field as it stands naturally. */
static void pass_through_geometry(variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  const lp_connection *connection = self->moved;
  const lp_index *at = factor.indices;
  lp_index e = lp_fresh_index(job, connection->manifold->number, true);
  lp_index f = lp_fresh_index(job, connection->manifold->number, true);
  lp_index lower[] = {lp_opposite(e), lp_opposite(f)};
  lp_role role = factor.head->tensor->role;
  if (role == LP_METRIC) {
    w = lp_mul(job, w, lp_mul(job, lp_metric(job, at[0], e), lp_metric(job, at[1], f)));
    pass_to_factor(self, lp_scale(job, w, lp_small(-1)), (lp_factor){self->field, lower});
  } else if (role == LP_DETERMINANT || role == LP_EPSILON) {
    w = lp_mul(job, lp_mul(job, w, lp_factor_expr(job, factor)), lp_metric(job, e, f));
    pass_to_factor(self, lp_scale(job, w, lp_coef_fraction(job, 1, role == LP_EPSILON ? 2 : 1)),
                   (lp_factor){self->field, lower});
  } else if (role == LP_CHRISTOFFEL) {
    pass_through_christoffel(self, w, at);
  } else if (role == LP_RIEMANN) {
    pass_through_riemann(self, w, at);
  } else if (role == LP_RICCI) {
    pass_through_riemann(self, lp_mul(job, w, lp_metric(job, e, lower[1])),
                         (lp_index[]){at[0], lower[0], at[1], f});
  } else if (role == LP_RICCI_SCALAR) {
    pass_to_expr(self, w,
                 lp_mul(job, lp_metric(job, e, f), lp_companion(job, connection, LP_RICCI, lower)));
  } else {
    pass_to_expr(self, w, lp_definition_of(job, factor));
  }
}

static void pass_through_scalar(variation *self, const lp_expr *w, const lp_head *head) {
  lp_job *job = self->job;
  if (head->kind == LP_HEAD_POWER) {
    const lp_expr *base = lp_radicand(job, head);
    const lp_expr *slope = lp_power(job, base, lp_coef_sub(job, head->exponent, lp_small(1)));
    pass_to_expr(self, lp_mul(job, w, lp_scale(job, slope, head->exponent)), base);
    return;
  }
  for (unsigned i = 0; i < head->argument_count; i++) {
    int32_t orders[LP_MAX_ARGUMENTS];
    memcpy(orders, head->numbers, head->argument_count * sizeof *orders);
    orders[i]++;
    const lp_expr *slope =
        lp_function_expr(job, head->function, orders, head->arguments, head->argument_count);
    pass_to_expr(self, lp_mul(job, w, slope), head->arguments[i]);
  }
}

/* Whether the formula for a factor's variation holds with its indices as they stand. */
static bool is_placed(const variation *self, lp_factor factor, const char **positions) {
  const lp_head *head = factor.head;
  *positions = NULL;
  if (head->kind == LP_HEAD_DERIVATIVE)
    return !factor.indices[head->rank - 1].up;
  if (head->kind != LP_HEAD_TENSOR || head->tensor->role == LP_METRIC)
    return true;
  if (head->tensor->role == LP_RIEMANN && head->tensor->connection == self->moved)
    *positions = "dddu";
  return lp_stands_in(factor, *positions);
}

static void pass_on(variation *self, const lp_expr *w, lp_factor factor) {
  lp_job *job = self->job;
  const lp_head *head = factor.head;
  const char *positions = NULL;
  if (!head->tensor) {
    pass_through_scalar(self, w, head);
  } else if (lp_head_is(self->field, LP_METRIC) && lp_symmetry_mixes_positions(head->tensor)) {
    lp_fail(job, LP_INVALID,
            "the symmetry of %s exchanges upper and lower slots, so it cannot be held fixed while "
            "the metric varies: define it with those slots in one position",
            head->tensor->symbol.name);
  } else if (!is_placed(self, factor, &positions)) {
    lp_separated parts =
        lp_separate_slots(job, factor, head->operand ? head->operand->rank : 0, positions);
    pass_to_expr(self, w, lp_mul(job, parts.metrics, lp_factor_expr(job, parts.factor)));
  } else if (head->kind == LP_HEAD_DERIVATIVE) {
    pass_through_derivative(self, w, factor);
  } else if (head->kind == LP_HEAD_LIE) {
    const lp_manifold *manifold = lp_manifold_of(job, head->arguments[0]->free[0]);
    const lp_connection *connection =
        manifold->levi_civita ? manifold->levi_civita : job->session->partials[manifold->number];
    pass_to_expr(self, w, lp_lie_to_derivative(job, lp_factor_expr(job, factor), connection));
  } else if (head->kind == LP_HEAD_TENSOR && self->moved &&
             head->tensor->connection == self->moved) {
    pass_through_geometry(self, w, factor);
  }
}

/* Factors are made of those of a lower stage. The order only saves work. */
static unsigned stage(const variation *self, const pending *entry) {
  const lp_head *head = entry->head;
  lp_factor factor = {head, entry->indices};
  const char *positions = NULL;
  if (head == self->field && lp_stands_in(factor, NULL))
    return 0;
  unsigned role = head->kind == LP_HEAD_TENSOR ? head->tensor->role : LP_ROLES;
  return 2 * (head->depth * (LP_ROLES + 1) + role + 1) + !is_placed(self, factor, &positions);
}

const lp_expr *lp_euler_operator(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                                 const lp_connection *connection) {
  lp_mark mark = lp_job_mark(job);
  variation *self = lp_adopt(job, lp_allocate(job, 1, sizeof *self), destroy);
  if (lp_failed(job))
    return NULL;
  *self = (variation){.job = job,
                      .field = field.head,
                      .moved = field.head->operand ? NULL : field.head->tensor->connection,
                      .by_parts = connection,
                      .weight = lp_weight_on(job, lagrangian, connection->manifold->number)};
  pass_to_expr(self, lp_constant(job, lp_small(1)), lagrangian);
  while (self->count && lp_poll(job)) {
    size_t next = 0;
    for (size_t i = 1; i < self->count; i++)
      if (stage(self, &self->factors[i]) > stage(self, &self->factors[next]))
        next = i;
    lp_mark round = lp_job_mark(job);
    pending entry = self->factors[next];
    self->factors[next] = self->factors[--self->count];
    const lp_expr *w = lp_expr_adopt(job, lp_expr_retain(lp_value_expr(job, &entry.cofactor)));
    lp_value_release(&entry.cofactor);
    if (!stage(self, &entry)) {
      lp_index names[LP_MAX_RANK];
      oppose(names, field.indices, field.head->rank);
      return lp_keep(job, mark, lp_reindex(job, w, entry.indices, names, field.head->rank));
    }
    if (!lp_failed(job))
      pass_on(self, w, (lp_factor){entry.head, entry.indices});
    lp_job_rewind(job, round);
  }
  return lp_keep(job, mark, lp_zero(job));
}
