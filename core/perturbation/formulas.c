/* The closed formulas of the paper, arXiv:0807.0824, term by term.
 *
 * Each is a sum over the compositions k₁ + … + kₘ = n, of a chain of links h(kₘ) … h(k₂) h(k₁),
 * where h(k) is the k-th perturbation of the metric. Link i has the outer index eᵢ, and takes up
 * eᵢ₋₁ with its inner one. The code counts the links from 0, so eᵢ is e[i − 1]. The multinomial
 * coefficient n!/(k₁! … kₘ!) is written C(k). */
#include "perturbation/formulas.h"

#include "algebra/product.h"

typedef struct formula {
  lp_labelling names;
  lp_slot at[4];
  /* h(k)_ab with no, one and two derivatives, by k. They are NULL if it is truncated away. */
  const lp_head *(*h)[3];
  const lp_head *inverse; /* of a second metric, which then raises the indices; otherwise NULL */
} formula;

typedef struct chain {
  lp_job *job;
  const formula *formula;
  const unsigned *k;
  unsigned m;
  lp_slot e[LP_MAX_ORDER];
  lp_term term;
} chain;

/* Returns false if a link is truncated away. */
static bool begin_chain(chain *self, lp_sink *sink, const lp_composition *composition,
                        const formula *of, lp_slot outermost) {
  self->job = sink->job;
  self->formula = of;
  self->k = composition->k;
  self->m = composition->m;
  lp_term_init_labelled(&self->term, &of->names);
  for (unsigned i = 0; i + 1 < self->m; i++)
    self->e[i] = lp_term_new_dummy(&self->term, true);
  self->e[self->m - 1] = outermost;
  for (unsigned i = 0; i < self->m; i++)
    if (!of->h[self->k[i]][0])
      return false;
  return true;
}

static __attribute__((noinline)) void append_with_inverses(chain *self, const lp_head *h,
                                                           const lp_slot *slots) {
  lp_slot lower[4];
  for (unsigned i = 0; i < h->rank; i++) {
    lower[i] = lp_is_up(slots[i]) ? lp_term_new_dummy(&self->term, false) : slots[i];
    if (lp_is_up(slots[i]))
      lp_term_append(self->job, &self->term, self->formula->inverse,
                     (lp_slot[]){slots[i], lp_mate(lower[i])});
  }
  lp_term_append(self->job, &self->term, h, lower);
}

static void append_h(chain *self, unsigned link, unsigned derivatives, const lp_slot *slots) {
  const lp_head *h = self->formula->h[self->k[link]][derivatives];
  if (self->formula->inverse)
    append_with_inverses(self, h, slots);
  else
    lp_term_append(self->job, &self->term, h, slots);
}

/* All links but the first, and but `skipped`. */
static void append_links(chain *self, unsigned skipped) {
  for (unsigned i = 1; i < self->m; i++)
    if (i != skipped)
      append_h(self, i, 0, (lp_slot[]){self->e[i], lp_mate(self->e[i - 1])});
}

/* Equation (9) defines a link with three indices:
 *
 *   2 h_abc = h_ab;c + h_ac;b − h_bc;a
 *
 * This appends one of its terms, with the further derivative `;d` if there are two, and returns
 * whether it is the negative one. */
static bool append_h_abc(chain *self, unsigned link, unsigned which, unsigned derivatives,
                         const lp_slot abcd[4]) {
  static const uint8_t ORDER[3][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}};
  const uint8_t *order = ORDER[which];
  append_h(self, link, derivatives,
           (lp_slot[]){abcd[order[0]], abcd[order[1]], abcd[order[2]], abcd[3]});
  return which == 2;
}

/* A coefficient and its negative, so that a sign is an array index. */
typedef struct signed_coef {
  lp_coef by_sign[2];
} signed_coef;

/* (-1)^m n! / (k1! ... km!) / divisor */
static signed_coef weight(lp_job *job, const lp_composition *composition, int64_t divisor) {
  lp_coef coef =
      lp_coef_div(job, composition->multinomial, lp_small(composition->m % 2 ? -divisor : divisor));
  return (signed_coef){{coef, lp_coef_neg(job, coef)}};
}

/* Emits the term so far, times the three terms of 2 h(k1)_abc. */
static void emit_with_first_link(lp_sink *sink, chain *self, unsigned derivatives,
                                 const lp_slot abcd[4], const signed_coef *coef, bool negative) {
  lp_extent before = self->term.size;
  for (unsigned which = 0; which < 3; which++) {
    bool is_third = append_h_abc(self, 0, which, derivatives, abcd);
    lp_emit(sink, &self->term, coef->by_sign[negative != is_third]);
    self->term.size = before;
  }
}

static void emit_plain_chain(lp_sink *sink, const lp_composition *composition, const formula *of,
                             lp_coef coef) {
  chain h;
  if (!begin_chain(&h, sink, composition, of, of->at[0]))
    return;
  append_links(&h, 0);
  append_h(&h, 0, 0, (lp_slot[]){h.e[0], of->at[1]});
  lp_emit(sink, &h.term, coef);
}

/* Equation (7), the inverse metric:
 *
 *   Δⁿ g^ab = Σ (−1)ᵐ C(k) h(kₘ)^a_eₘ₋₁ … h(k₂)^e₂_e₁ h(k₁)^e₁b
 */
static void emit_inverse_metric(lp_sink *sink, const lp_composition *composition,
                                const void *data) {
  emit_plain_chain(sink, composition, data, weight(sink->job, composition, 1).by_sign[0]);
}

/* Δⁿ tr Hᵐ = Σ C(k) h(kₘ)^a_eₘ₋₁ … h(k₁)^e₁_a, over the compositions into m parts. */
static void emit_trace(lp_sink *sink, const lp_composition *composition, const void *data) {
  emit_plain_chain(sink, composition, data, composition->multinomial);
}

/* Equation (8), the Christoffel symbols:
 *
 *   Δⁿ Γ^a_bc = Σ (−1)ᵐ⁺¹ C(k) h(kₘ)^a_eₘ₋₁ … h(k₂)^e₂_e₁ h(k₁)^e₁_bc
 */
static void emit_christoffel(lp_sink *sink, const lp_composition *composition, const void *data) {
  const formula *of = data;
  signed_coef half = weight(sink->job, composition, 2);
  chain h;
  if (!begin_chain(&h, sink, composition, of, of->at[0]))
    return;
  append_links(&h, 0);
  emit_with_first_link(sink, &h, 1, (lp_slot[]){h.e[0], of->at[1], of->at[2], 0}, &half, true);
}

/* Equation (11), the Riemann tensor. With eₘ = d,
 *
 *   Δⁿ R_abc^d = Σ (−1)ᵐ C(k) [ h(kₘ)^d_eₘ₋₁ … h(k₂)^e₂_e₁ h(k₁)^e₁_bc;a
 *                               + Σ h(kₘ)^d_eₘ₋₁ … h(kₛ)_eₛ₋₁^eₛ_a … h(k₂)^e₂_e₁ h(k₁)^e₁_bc ] − (a
 * ↔ b)
 *
 * The inner sum runs over s = 2 … m. In it, link s has a third index as well as the first link. */
static void emit_riemann(lp_sink *sink, const lp_composition *composition, const void *data) {
  const formula *of = data;
  signed_coef half = weight(sink->job, composition, 2);
  signed_coef quarter = weight(sink->job, composition, 4);
  chain h;
  if (!begin_chain(&h, sink, composition, of, of->at[3]))
    return;
  lp_extent empty = h.term.size;
  for (unsigned s = 0; s < h.m; s++) {
    h.term.size = empty;
    append_links(&h, s);
    lp_extent links = h.term.size;
    for (unsigned exchanged = 0; exchanged < 2; exchanged++) {
      lp_slot a = of->at[exchanged];
      lp_slot b = of->at[1 - exchanged];
      lp_slot first_link[] = {h.e[0], b, of->at[2], a};
      if (s == 0)
        emit_with_first_link(sink, &h, 2, first_link, &half, exchanged);
      for (unsigned which = 0; s > 0 && which < 3; which++) {
        bool is_third =
            append_h_abc(&h, s, which, 1, (lp_slot[]){lp_mate(h.e[s - 1]), h.e[s], a, 0});
        emit_with_first_link(sink, &h, 1, first_link, &quarter, exchanged != is_third);
        h.term.size = links;
      }
    }
  }
}

static const lp_expr *sum_over_compositions(lp_job *job, const lp_connection *connection,
                                            const lp_index *indices, unsigned count,
                                            lp_compositions sum) {
  const lp_tensor *metric = connection->tensors[LP_METRIC];
  const lp_tensor *h = metric->perturbation;
  if (!h)
    return lp_fail(job, LP_INVALID, "the metric %s has no perturbation: call DefMetricPerturbation",
                   metric->symbol.name);
  lp_mark mark = lp_job_mark(job);
  unsigned total = lp_order_total(sum.n);
  sum.largest_part = h->highest_order < total ? h->highest_order : total;
  formula of = {.h = lp_scratch(job, lp_orders_within(sum.n), sizeof *of.h)};
  if (!of.h || !lp_label_indices(job, &of.names, indices, count, NULL, 0))
    return NULL;
  for (unsigned i = 0; i < count; i++)
    of.at[i] = lp_slot_of(of.names.labels[i], indices[i].up);
  for (size_t k = 1; k < lp_orders_within(sum.n) && lp_tick(job); k++) {
    lp_order order = lp_order_at(k, sum.n);
    if (lp_is_truncated(h, order))
      continue;
    of.h[k][0] = lp_head_tensor(job, h, &(int32_t){lp_order_label(order)});
    of.h[k][1] = lp_head_derivative(job, of.h[k][0], connection);
    of.h[k][2] = lp_head_derivative(job, of.h[k][1], connection);
  }
  if (lp_has_second_metric(connection))
    of.inverse = lp_head_tensor(job, connection->tensors[LP_INVERSE_METRIC], NULL);
  if (lp_order_total(h->highest_each) < sum.largest_part)
    sum.largest_part = lp_order_total(h->highest_each);
  sum.data = &of;
  if (sum.portion && sum.portion->sink) {
    lp_for_compositions(sum.portion->sink, &sum);
    return lp_keep(job, mark, lp_zero(job));
  }
  lp_sink *sink = lp_sink_open(job, of.names.free, of.names.free_count, LP_SIMPLIFIED);
  lp_for_compositions(sink, &sum);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

const lp_expr *lp_perturbed_inverse_metric(lp_job *job, const lp_connection *connection, lp_order n,
                                           const lp_index indices[2], lp_portion *portion) {
  return sum_over_compositions(
      job, connection, indices, 2,
      (lp_compositions){.n = n, .terms_each = 1, .visit = emit_inverse_metric, .portion = portion});
}

const lp_expr *lp_perturbed_christoffel(lp_job *job, const lp_connection *connection, lp_order n,
                                        const lp_index indices[3], lp_portion *portion) {
  return sum_over_compositions(
      job, connection, indices, 3,
      (lp_compositions){.n = n, .terms_each = 0.5, .visit = emit_christoffel, .portion = portion});
}

const lp_expr *lp_perturbed_riemann(lp_job *job, const lp_connection *connection, lp_order n,
                                    const lp_index indices[4], lp_portion *portion) {
  bool is_ricci = indices[1].id == indices[3].id;
  double total = lp_order_total(n);
  return sum_over_compositions(job, connection, indices, 4,
                               (lp_compositions){.n = n,
                                                 .terms_each = is_ricci ? 3 * total : 9 * total - 3,
                                                 .visit = emit_riemann,
                                                 .portion = portion});
}

const lp_expr *lp_perturbed_trace(lp_job *job, const lp_connection *connection, lp_order n,
                                  unsigned power) {
  lp_index a = lp_fresh_index(job, connection->bundle->number, true);
  return sum_over_compositions(job, connection, (lp_index[]){a, lp_opposite(a)}, 2,
                               (lp_compositions){.n = n, .parts = power, .visit = emit_trace});
}
