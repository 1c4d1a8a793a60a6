/* The paper's closed formulas, term by term. Each is a sum over compositions (k1, ..., km) of a
 * chain of factors h(km) ... h(k2) h(k1), in which link i has the outer index e[i] and takes up
 * e[i - 1] with its inner one. */
#include "perturbation/formulas.h"

#include "algebra/product.h"

typedef struct formula {
  lp_labelling names;
  lp_slot at[4];
  /* h(k)_ab with no, one and two derivatives, by k */
  const lp_head *(*h)[3];
} formula;

typedef struct chain {
  lp_job *job;
  const formula *formula;
  const unsigned *k;
  unsigned m;
  lp_slot e[LP_MAX_ORDER];
  lp_term term;
} chain;

static void begin_chain(chain *self, lp_sink *sink, const lp_composition *composition,
                        const formula *of, lp_slot outermost) {
  self->job = sink->job;
  self->formula = of;
  self->k = composition->k;
  self->m = composition->m;
  lp_term_init_labelled(&self->term, &of->names);
  for (unsigned i = 0; i + 1 < self->m; i++)
    self->e[i] = lp_term_new_dummy(&self->term, true);
  self->e[self->m - 1] = outermost;
}

static void append_h(chain *self, unsigned link, unsigned derivatives, const lp_slot *slots) {
  lp_term_append(self->job, &self->term, self->formula->h[self->k[link]][derivatives], slots);
}

/* All links but the first, and but `skipped`. */
static void append_links(chain *self, unsigned skipped) {
  for (unsigned i = 1; i < self->m; i++)
    if (i != skipped)
      append_h(self, i, 0, (lp_slot[]){self->e[i], lp_mate(self->e[i - 1])});
}

/* One of the three terms of 2 h_abc = h_ab;c + h_ac;b - h_bc;a, equation (9), with the further
 * derivative `;d` if there are two. Returns whether it is the negative one. */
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
  begin_chain(&h, sink, composition, of, of->at[0]);
  append_links(&h, 0);
  append_h(&h, 0, 0, (lp_slot[]){h.e[0], of->at[1]});
  lp_emit(sink, &h.term, coef);
}

/* Equation (7). */
static void emit_inverse_metric(lp_sink *sink, const lp_composition *composition,
                                const void *data) {
  emit_plain_chain(sink, composition, data, weight(sink->job, composition, 1).by_sign[0]);
}

static void emit_trace(lp_sink *sink, const lp_composition *composition, const void *data) {
  emit_plain_chain(sink, composition, data, composition->multinomial);
}

/* Equation (8). */
static void emit_christoffel(lp_sink *sink, const lp_composition *composition, const void *data) {
  const formula *of = data;
  signed_coef half = weight(sink->job, composition, 2);
  chain h;
  begin_chain(&h, sink, composition, of, of->at[0]);
  append_links(&h, 0);
  emit_with_first_link(sink, &h, 1, (lp_slot[]){h.e[0], of->at[1], of->at[2], 0}, &half, true);
}

/* Equation (11). */
static void emit_riemann(lp_sink *sink, const lp_composition *composition, const void *data) {
  const formula *of = data;
  signed_coef half = weight(sink->job, composition, 2);
  signed_coef quarter = weight(sink->job, composition, 4);
  chain h;
  begin_chain(&h, sink, composition, of, of->at[3]);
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
  sum.largest_part = h->highest_order < sum.n ? h->highest_order : sum.n;
  formula of = {.h = lp_scratch(job, sum.largest_part + 1, sizeof *of.h)};
  if (!of.h || !lp_label_indices(job, &of.names, indices, count, NULL, 0))
    return NULL;
  for (unsigned i = 0; i < count; i++)
    of.at[i] = lp_slot_of(of.names.labels[i], indices[i].up);
  for (unsigned k = 1; k <= sum.largest_part; k++) {
    of.h[k][0] = lp_head_tensor(job, h, &(int32_t){(int32_t)k});
    of.h[k][1] = lp_head_derivative(job, of.h[k][0], connection);
    of.h[k][2] = lp_head_derivative(job, of.h[k][1], connection);
  }
  sum.data = &of;
  if (sum.portion && sum.portion->sink) {
    lp_for_compositions(sum.portion->sink, &sum);
    return lp_keep(job, mark, lp_zero(job));
  }
  lp_sink *sink = lp_sink_open(job, of.names.free, of.names.free_count, LP_SIMPLIFIED);
  lp_for_compositions(sink, &sum);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

const lp_expr *lp_perturbed_inverse_metric(lp_job *job, const lp_connection *connection, unsigned n,
                                           const lp_index indices[2], lp_portion *portion) {
  return sum_over_compositions(
      job, connection, indices, 2,
      (lp_compositions){.n = n, .terms_each = 1, .visit = emit_inverse_metric, .portion = portion});
}

const lp_expr *lp_perturbed_christoffel(lp_job *job, const lp_connection *connection, unsigned n,
                                        const lp_index indices[3], lp_portion *portion) {
  return sum_over_compositions(
      job, connection, indices, 3,
      (lp_compositions){.n = n, .terms_each = 0.5, .visit = emit_christoffel, .portion = portion});
}

const lp_expr *lp_perturbed_riemann(lp_job *job, const lp_connection *connection, unsigned n,
                                    const lp_index indices[4], lp_portion *portion) {
  bool is_ricci = indices[1].id == indices[3].id;
  return sum_over_compositions(job, connection, indices, 4,
                               (lp_compositions){.n = n,
                                                 .terms_each = is_ricci ? 3.0 * n : 9.0 * n - 3,
                                                 .visit = emit_riemann,
                                                 .portion = portion});
}

const lp_expr *lp_perturbed_trace(lp_job *job, const lp_connection *connection, unsigned n,
                                  unsigned power) {
  lp_index a = lp_fresh_index(job, connection->bundle->number, true);
  return sum_over_compositions(job, connection, (lp_index[]){a, lp_opposite(a)}, 2,
                               (lp_compositions){.n = n, .parts = power, .visit = emit_trace});
}
