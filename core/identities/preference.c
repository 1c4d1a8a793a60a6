#include "identities/preference.h"

#include <stdlib.h>

#include "algebra/sink.h"
#include "base/hash.h"

/* The parts of a cost, from the weightiest. Each counts something that is better small. */
enum {
  NEEDLESS_METRICS,
  RIEMANNS,
  TORSIONS_DIFFERENTIATED,
  RICCIS,
  RICCI_SCALARS,
  UNEVENNESS, /* the squares of each factor's number of derivatives */
  METRICS,
  OPEN_SLOTS,    /* slots that are not traced within their factor */
  CONNECTEDNESS, /* minus the number of pieces */
  SPLIT_PAIRS,   /* neighbouring slots of one symmetry block that lead to different blocks */
  LATE_TRACES,   /* how far out the derivatives stand that are contracted within their factor */
  DISORDER       /* pairs of free derivative indices that are out of order */
};

unsigned lp_natural_exponent(const lp_head *head) {
  int64_t exponent =
      lp_coef_is_small_integer(head->exponent) ? lp_coef_small_value(head->exponent) : 0;
  return exponent > 0 && exponent <= LP_MAX_DEGREE ? (unsigned)exponent : 0;
}

unsigned lp_natural_power(const lp_head *head) {
  return head->rank || !head->base->tensor ? 0 : lp_natural_exponent(head);
}

bool lp_is_plain(lp_job *job, const lp_head *head) {
  head = head->base;
  if (head->rank || (head->traits & LP_HAS(LP_RICCI_SCALAR)))
    return false;
  lp_term term;
  for (unsigned i = 0; !head->tensor && i < head->argument_count; i++)
    for (lp_cursor at = lp_terms_of(head->arguments[i]); lp_next_term(&at) && lp_tick(job);) {
      lp_term_unpack(job, &term, at.record, 0);
      for (unsigned f = 0; f < term.size.factors; f++)
        if (!lp_is_plain(job, term.heads[f]))
          return false;
    }
  return true;
}

bool lp_is_endless(lp_job *job, const lp_head *head) {
  return !head->rank && !lp_natural_power(head) && !lp_is_plain(job, head);
}

static bool counts_as_factor(const lp_head *head) {
  return head->rank &&
         !(head->needs & (LP_NEEDS_METRIC | LP_NEEDS_DELTA | LP_NEEDS_EPSILON | LP_NEEDS_SECOND));
}

static unsigned ricci_scalars_in(const lp_head *head) {
  return head->traits & LP_HAS(LP_RICCI_SCALAR) ? lp_natural_power(head) : 0;
}

unsigned lp_term_derivatives(const lp_term *term) {
  unsigned derivatives = 0;
  for (unsigned f = 0; f < term->size.factors; f++)
    derivatives += lp_derivatives_around(term->heads[f]);
  return derivatives;
}

const lp_expr *lp_without_tail(lp_job *job, const lp_expr *x, unsigned derivatives) {
  lp_sink *sink = lp_failed(job) ? NULL : lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
  if (!sink)
    return NULL;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    if (lp_term_derivatives(&term) >= derivatives)
      lp_emit_record(sink, at.record, lp_record_coef(at.record));
  }
  return lp_sink_close(job, sink);
}

unsigned lp_term_heaviness(const lp_term *term) {
  unsigned heaviness = lp_term_derivatives(term);
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (counts_as_factor(head))
      heaviness += head->tensor->role >= LP_RIEMANN ? 2 : head->tensor->rank > 0;
    heaviness += 2 * ricci_scalars_in(head);
  }
  return heaviness;
}

/* The degree counts tensors, apart from metrics and undifferentiated scalar fields. */
static int64_t grade_by_degree(const lp_term *term) {
  int64_t degree = 0;
  for (unsigned f = 0; f < term->size.factors; f++)
    degree += counts_as_factor(term->heads[f]) + ricci_scalars_in(term->heads[f]);
  return lp_term_derivatives(term) - degree * LP_LABEL_END;
}

/* The heaviness of the whole factors that a power such as R^(5/2) has absorbed. */
static int64_t absorbed_by(lp_job *job, const lp_head *power) {
  const lp_head *base = power->base;
  lp_coef count = lp_coef_floor(job, power->exponent);
  int64_t each = base->tensor ? 2 : 0;
  if (lp_head_is_bracketed(base, LP_BRACKETED_CONTRACTION)) {
    lp_term term;
    lp_first_term(job, &term, base->arguments[0]);
    each = lp_term_heaviness(&term);
  }
  bool is_modest =
      lp_coef_is_small_integer(count) && llabs(lp_coef_small_value(count)) <= LP_MAX_DEGREE;
  return is_modest ? each * lp_coef_small_value(count) : 0;
}

/* What is absorbed counts half, so that the chain rule raises the grade even for a power. But a
 * logarithm outweighs whatever its derivative brings, so that Log(x) gives way to 1/x. */
int64_t lp_term_grade(lp_job *job, const lp_term *term, bool by_parts) {
  static const int64_t ENDLESS = INT64_C(1) << 60;
  static const int64_t LOGARITHM = INT64_C(1) << 24;
  if (!by_parts)
    return lp_term_derivatives(term);
  bool is_endless = false;
  int64_t grade = ENDLESS;
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (!lp_is_endless(job, head))
      continue;
    is_endless = true;
    bool is_logarithm = lp_head_calls(head->base, LP_LOG);
    grade += is_logarithm ? LOGARITHM * lp_natural_exponent(head) : absorbed_by(job, head);
  }
  return is_endless ? grade + 2 * (int64_t)lp_term_heaviness(term) : grade_by_degree(term);
}

static void add_factor_cost(int32_t *parts, const lp_head *head, const lp_slot *slots,
                            unsigned free_count) {
  if (!counts_as_factor(head)) {
    parts[METRICS] += head->rank > 0;
    parts[RICCI_SCALARS] += (int32_t)ricci_scalars_in(head);
    return;
  }
  int32_t derivatives = (int32_t)lp_derivatives_around(head);
  unsigned own = head->tensor->rank;
  parts[RIEMANNS] += head->tensor->role == LP_RIEMANN;
  parts[TORSIONS_DIFFERENTIATED] += head->tensor->role == LP_TORSION ? derivatives : 0;
  parts[RICCIS] += head->tensor->role == LP_RICCI;
  parts[UNEVENNESS] += derivatives * derivatives;
  parts[OPEN_SLOTS] += (int32_t)head->rank;
  for (unsigned j = 0; j < head->rank; j++)
    for (unsigned i = 0; i < j; i++) {
      if (slots[i] == lp_mate(slots[j])) {
        parts[OPEN_SLOTS] -= 2;
        parts[LATE_TRACES] += (int32_t)(i < own ? j * head->rank : j - i);
      }
      parts[DISORDER] += i >= own && lp_label(slots[j]) < free_count && slots[i] < slots[j];
    }
}

static int32_t count_split_pairs(const lp_term *term) {
  uint16_t block_at[2 * LP_LABEL_END]; /* of the slot that holds each end of a dummy */
  memset(block_at, 0xff, 2 * (size_t)term->size.labels * sizeof *block_at);
  for (unsigned f = 0, first = 0; f < term->size.factors; first += term->heads[f++]->rank)
    for (unsigned i = 0; i < term->heads[f]->rank; i++)
      block_at[term->slots[first + i]] = (uint16_t)(first + term->heads[f]->shape.block_of[i]);
  int32_t split = 0;
  const lp_slot *slots = term->slots;
  for (unsigned s = 1; s < term->size.slots; s++)
    split += block_at[slots[s - 1]] == block_at[slots[s]] &&
             block_at[lp_mate(slots[s - 1])] != block_at[lp_mate(slots[s])];
  return split;
}

/* Trading a Riemann tensor for metrics times Ricci tensors pays with two free indices. With more,
 * it makes hundreds of terms of one. */
unsigned lp_needless_metrics(const lp_term *term) {
  unsigned count = 0;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    count += (term->heads[f]->needs & (LP_NEEDS_METRIC | LP_NEEDS_DELTA)) &&
             lp_label(slots[0]) < term->free_count && lp_label(slots[1]) < term->free_count;
  return term->free_count > 2 ? count : 0;
}

lp_cost lp_term_cost(lp_job *job, const lp_term *term, bool by_parts) {
  lp_cost cost = {.grade = lp_term_grade(job, term, by_parts),
                  .subgrade = by_parts ? grade_by_degree(term) : 0};
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    add_factor_cost(cost.parts, term->heads[f], slots, term->free_count);
  uint16_t piece_of[LP_MAX_FACTORS];
  cost.parts[CONNECTEDNESS] = -(int32_t)lp_term_pieces(term, piece_of);
  cost.parts[NEEDLESS_METRICS] = (int32_t)lp_needless_metrics(term);
  cost.parts[SPLIT_PAIRS] = count_split_pairs(term);
  if (by_parts || cost.parts[RIEMANNS]) {
    cost.parts[METRICS] = 0;
  } else {
    /* Only the dimension relates terms that differ in these. Its identities are long, so they are
     * spent on the terms that occur least: products of many metrics and traces. */
    cost.parts[OPEN_SLOTS] *= -1;
    cost.parts[CONNECTEDNESS] *= -1;
  }
  return cost;
}

int lp_cost_compare(const lp_cost *x, const lp_cost *y) {
  int order = LP_COMPARE(x->grade, y->grade);
  order = order ? order : LP_COMPARE(x->subgrade, y->subgrade);
  for (unsigned i = 0; !order && i < LP_COST_PARTS; i++)
    order = LP_COMPARE(x->parts[i], y->parts[i]);
  return order;
}
