/* The Leibniz rule at order n, equation (3) of the paper:
 *
 *   D^n[T1 ... Tm] = sum over k1 + ... + km = n of n!/(k1! ... km!) D^k1[T1] ... D^km[Tm]
 *
 * A share of the order that would make a factor vanish is never tried. */
#include "algebra/product.h"
#include "calculus/derivation.h"
#include "calculus/memo.h"

static const lp_expr *derive_factor(lp_job *job, const lp_derivation *derivation, lp_factor factor,
                                    unsigned order) {
  if (lp_failed(job))
    return NULL;
  return factor.head->tensor ? derivation->on_tensor(job, derivation, factor, order)
                             : lp_derive_scalar(job, derivation, factor.head, order);
}

/* The derivation's own index gets the newest name, and so comes last among the free ones. */
static void derive_entry(lp_job *job, lp_derivation derivation, lp_memo_entry *entry,
                         unsigned order) {
  lp_mark mark = lp_job_mark(job);
  lp_factor factor = lp_memo_factor(job, entry);
  derivation.index = lp_fresh_index(job, derivation.index.bundle, derivation.index.up);
  const lp_expr *value = lp_expr_retain(derive_factor(job, &derivation, factor, order));
  entry->values[order] = value;
  if (value && value->count && order > entry->highest)
    entry->highest = order;
  lp_job_rewind(job, mark);
}

static lp_memo *derive_factors(lp_job *job, const lp_derivation *derivation, const lp_expr *x,
                               unsigned order) {
  lp_memo *memo = lp_memo_new(job, order + 1);
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    unsigned lowest = term.size.factors > 1 ? 1 : order;
    const lp_slot *slots = term.slots;
    for (unsigned f = 0; f < term.size.factors; slots += term.heads[f++]->rank) {
      lp_memo_entry *entry = lp_memo_enter(job, memo, term.heads[f], slots);
      for (unsigned k = lowest; entry && k <= order; k++)
        if (!entry->values[k])
          derive_entry(job, *derivation, entry, k);
    }
  }
  return memo;
}

typedef struct rule {
  const lp_memo *memo;
  unsigned order;
  unsigned given_free_count, index_count;
  lp_labelling names; /* of the given free indices, and then the derivation's own */
} rule;

/* One term on its way through the rule. */
typedef struct sharing {
  lp_sink *sink;
  lp_term given, result;
  struct part {
    const lp_memo_entry *entry;
    const lp_slot *slots;
    const uint16_t *labels;
    unsigned capacity; /* the highest order that the factors from this one on can take */
  } parts[LP_MAX_FACTORS + 1];
  uint16_t labels[LP_MAX_SLOTS + LP_MAX_FACTORS];
  lp_piece sums[LP_MAX_FACTORS]; /* derived factors that have several terms */
  size_t sum_count;
} sharing;

static __attribute__((noinline)) void emit_share(sharing *self, unsigned first_underived,
                                                 lp_coef coef) {
  for (unsigned f = first_underived; f < self->given.size.factors; f++)
    lp_term_append(self->sink->job, &self->result, self->given.heads[f], self->parts[f].slots);
  lp_piece sums[LP_MAX_FACTORS];
  memcpy(sums, self->sums, self->sum_count * sizeof *sums);
  lp_emit_product(self->sink, &self->result, coef, sums, self->sum_count);
}

static void share_order(sharing *self, unsigned factor, unsigned order, lp_coef coef) {
  if (!order) {
    emit_share(self, factor, coef);
    return;
  }
  lp_job *job = self->sink->job;
  const struct part *part = &self->parts[factor];
  lp_extent before = self->result.size;
  size_t sums_before = self->sum_count;
  lp_mark mark = lp_job_mark(job);
  for (unsigned k = order > part[1].capacity ? order - part[1].capacity : 0;
       k <= order && k <= part->entry->highest && !lp_failed(job); k++) {
    lp_coef share = lp_coef_mul(job, coef, lp_binomial(job, order, k));
    const lp_expr *derived = part->entry->values[k];
    if (k == 0) {
      lp_term_append(job, &self->result, self->given.heads[factor], part->slots);
    } else if (derived->count == 1) {
      const lp_record *only = lp_first_record(derived);
      lp_term_append_record(job, &self->result, only, part->labels, derived->free_count);
      share = lp_coef_mul(job, share, lp_record_coef(only));
    } else {
      self->sums[self->sum_count++] = (lp_piece){derived, part->labels};
    }
    if (k == 0 || derived->count)
      share_order(self, factor + 1, order - k, share);
    self->result.size = before;
    self->sum_count = sums_before;
    lp_job_rewind(job, mark);
  }
}

/* The shares of the order among tensors differ, unless they only exchange equal tensors. */
static __attribute__((noinline)) bool shares_fit(const sharing *self, unsigned order) {
  double ways[LP_MAX_ORDER + 1] = {1}; /* to give each order to the factors so far */
  double exchanges = 1;
  bool are_tensors = true;
  for (unsigned f = 0; f < self->given.size.factors; f++) {
    const lp_memo_entry *entry = self->parts[f].entry;
    for (unsigned n = order; n > 0; n--)
      for (unsigned k = 1; k <= n && k <= entry->highest; k++)
        ways[n] += entry->values[k]->count ? ways[n - k] : 0;
    exchanges *= f + 1;
    are_tensors &= entry->head->tensor != NULL;
    if (!lp_tick_by(self->sink->job, order * entry->highest / 64))
      return false;
  }
  return lp_expect_raw_terms(self->sink->job, ways[order],
                             are_tensors && exchanges < ways[order] ? ways[order] / exchanges : 0);
}

static void emit_derived(lp_sink *sink, const lp_record *record, const void *data) {
  const rule *leibniz = data;
  sharing self;
  self.sink = sink;
  self.sum_count = 0;
  lp_term_init_labelled(&self.given, &leibniz->names);
  if (!lp_term_append_record(sink->job, &self.given, record, leibniz->names.labels,
                             leibniz->given_free_count))
    return;
  lp_term_init(&self.result, sink->free_count);
  self.result.size.labels = self.given.size.labels;

  unsigned count = self.given.size.factors;
  const lp_slot *slots = self.given.slots;
  uint16_t *labels = self.labels;
  for (unsigned f = 0; f < count; slots += self.given.heads[f++]->rank) {
    unsigned used = 0;
    self.parts[f] = (struct part){
        lp_memo_find(leibniz->memo, self.given.heads[f], slots, labels, &used), slots, labels, 0};
    labels += used;
    if (leibniz->index_count)
      *labels++ = leibniz->names.labels[leibniz->given_free_count];
  }
  self.parts[count].capacity = 0;
  for (unsigned f = count; f-- > 0;)
    self.parts[f].capacity = self.parts[f + 1].capacity + self.parts[f].entry->highest;
  bool is_small = count < 3 || leibniz->order < 8 || leibniz->order + count < 32;
  if (self.parts[0].capacity >= leibniz->order && (is_small || shares_fit(&self, leibniz->order)))
    share_order(&self, 0, leibniz->order, lp_record_coef(record));
}

const lp_expr *lp_derive(lp_job *job, const lp_derivation *derivation, const lp_expr *x,
                         unsigned order) {
  lp_mark mark = lp_job_mark(job);
  rule leibniz = {.order = order, .index_count = derivation->index_count};
  if (lp_failed(job) || !lp_label_indices(job, &leibniz.names, x->free, x->free_count,
                                          &derivation->index, derivation->index_count))
    return NULL;
  lp_factor factor;
  lp_coef coef;
  if (lp_as_lone_factor(job, x, &factor, &coef))
    return lp_keep(job, mark, lp_scale(job, derive_factor(job, derivation, factor, order), coef));
  leibniz.given_free_count = x->free_count;
  leibniz.memo = derive_factors(job, derivation, x, order);
  lp_sink *sink = lp_sink_open(job, leibniz.names.free, leibniz.names.free_count, LP_AS_WRITTEN);
  lp_for_terms(sink, x, emit_derived, &leibniz);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}
