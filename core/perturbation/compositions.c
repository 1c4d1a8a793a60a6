#include "perturbation/compositions.h"

#include "base/hash.h"
#include "base/meeting.h"

/* A composition of n is a choice of cuts among n - 1 gaps. A slice fixes the first few.
 * With several parameters, the total is cut so, and each part is then shared among them. */
enum { SLICES = 1 << 12, SLICES_PER_PORTION = 64, MOST_FIXED_GAPS = 40 };

/* Slices with more cuts take longer. Stepping by an odd number gives each portion some of all. */
static const size_t STRIDE = 0x9e3779b1;

typedef struct slicing {
  const lp_compositions *sum;
  unsigned total; /* of n */
  unsigned fixed_gaps;
  size_t first;
} slicing;

typedef struct enumeration {
  lp_sink *sink;
  slicing slicing;
  size_t cuts; /* bit i is set where a part ends after i + 1 */
  lp_composition composition;
} enumeration;

static bool fits_slice(const enumeration *self, unsigned used, unsigned part) {
  unsigned fixed = self->slicing.fixed_gaps;
  if (used >= fixed)
    return true;
  size_t later_cuts = self->cuts >> used;
  return later_cuts ? part == 1U + (unsigned)__builtin_ctzll(later_cuts) : used + part > fixed;
}

/* Whether `rest` can be made up of the parts that are still allowed. */
static bool can_finish(const lp_compositions *sum, unsigned parts_so_far, unsigned rest) {
  unsigned left = sum->parts - parts_so_far;
  return !sum->parts || (left <= rest && rest <= left * sum->largest_part);
}

/* Gives the parts from number `part` on each vector of their totals that `rest` allows. */
static void share_parts(enumeration *self, unsigned part, lp_order rest, lp_coef multinomial) {
  const lp_compositions *sum = self->slicing.sum;
  lp_job *job = self->sink->job;
  lp_composition *composition = &self->composition;
  if (part == composition->m) {
    composition->multinomial = multinomial;
    sum->visit(self->sink, composition, sum->data);
    return;
  }
  unsigned total = composition->k[part];
  lp_mark mark = lp_job_mark(job);
  for (size_t place = 1; place < lp_orders_within(rest) && lp_tick(job); place++) {
    lp_order k = lp_order_at(place, rest);
    if (lp_order_total(k) != total)
      continue;
    composition->k[part] = (unsigned)lp_order_place(k, sum->n);
    share_parts(self, part + 1, lp_order_sub(rest, k),
                lp_coef_mul(job, multinomial, lp_order_binomial(job, rest, k)));
    lp_job_rewind(job, mark);
  }
  composition->k[part] = total;
}

static void extend(enumeration *self, unsigned used, lp_coef multinomial) {
  const lp_compositions *sum = self->slicing.sum;
  lp_job *job = self->sink->job;
  lp_composition *composition = &self->composition;
  unsigned rest = self->slicing.total - used;
  if (!rest && !lp_order_is_plain(sum->n)) {
    share_parts(self, 0, sum->n, lp_small(1));
    return;
  }
  if (!rest) {
    composition->multinomial = multinomial;
    sum->visit(self->sink, composition, sum->data);
    return;
  }
  lp_mark mark = lp_job_mark(job);
  for (unsigned part = 1; part <= rest && part <= sum->largest_part && !lp_failed(job); part++) {
    if (!fits_slice(self, used, part) || !can_finish(sum, composition->m + 1, rest - part))
      continue;
    composition->k[composition->m++] = part;
    extend(self, used + part, lp_coef_mul(job, multinomial, lp_binomial(job, rest, part)));
    composition->m--;
    lp_job_rewind(job, mark);
  }
}

static void visit_slice(lp_sink *sink, size_t slice, const void *data) {
  enumeration self;
  self.sink = sink;
  self.slicing = *(const slicing *)data;
  self.cuts = (self.slicing.first + slice) * STRIDE % ((size_t)1 << self.slicing.fixed_gaps);
  self.composition.m = 0;
  extend(&self, 0, lp_small(1));
}

static double count_compositions(const lp_compositions *sum) {
  double counts[LP_MAX_ORDER + 1] = {1};
  unsigned total = lp_order_total(sum->n);
  for (unsigned n = 1; n <= total; n++)
    for (unsigned part = 1; part <= n && part <= sum->largest_part; part++)
      counts[n] += counts[n - part];
  return counts[total];
}

void lp_for_compositions(lp_sink *sink, const lp_compositions *sum) {
  /* A term has a coefficient, a place in a table, and about n / 2 factors of three bytes. */
  double count = sum->parts ? 1 : count_compositions(sum);
  double terms = count * sum->terms_each;
  if (sum->portion)
    sum->portion->terms = terms;
  if (!sink)
    return;
  double ranks = sum->portion ? lp_cluster_of(sink->job)->size : 1;
  if (!lp_expect_terms(sink->job, terms, (16 + 1.5 * lp_order_total(sum->n)) / ranks) ||
      (sum->portion && !sum->portion->count))
    return;
  lp_portion portion = sum->portion ? *sum->portion : (lp_portion){.count = 1};
  slicing slices = {.sum = sum, .total = lp_order_total(sum->n)};
  size_t total = 1;
  while ((total < SLICES || total / SLICES_PER_PORTION < portion.count) &&
         slices.fixed_gaps < MOST_FIXED_GAPS && 2 * (double)total <= count)
    total = (size_t)1 << ++slices.fixed_gaps;
  slices.first = (size_t)((lp_uint128)total * portion.number / portion.count);
  size_t end = (size_t)((lp_uint128)total * (portion.number + 1) / portion.count);
  lp_for_slices(sink, end - slices.first, visit_slice, &slices);
}
