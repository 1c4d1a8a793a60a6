#include "algebra/product.h"

#include <stdlib.h>

#include "algebra/algebra.h"
#include "base/hash.h"

/* Fewer terms than this are not worth a loop that can be shared among threads. */
enum { LONG_SUM = 32 };

typedef struct product {
  const lp_term *term;
  lp_coef coef;
  const lp_piece *pieces;
  size_t count;
} product;

static void multiply_out(lp_sink *sink, lp_term *term, lp_coef coef, const lp_piece *pieces,
                         size_t count);

static void multiply_by_record(lp_sink *sink, lp_term *term, lp_coef coef, const lp_record *record,
                               const lp_piece *pieces, size_t count) {
  lp_job *job = sink->job;
  if (lp_term_append_record(job, term, record, pieces->labels, pieces->expr->free_count))
    multiply_out(sink, term, lp_coef_mul(job, coef, lp_record_coef(record)), pieces + 1, count - 1);
}

static void multiply_out(lp_sink *sink, lp_term *term, lp_coef coef, const lp_piece *pieces,
                         size_t count) {
  if (!count) {
    lp_emit(sink, term, coef);
    return;
  }
  lp_extent before = term->size;
  lp_mark mark = lp_job_mark(sink->job);
  for (lp_cursor at = lp_terms_of(pieces->expr); lp_next_term(&at) && !lp_failed(sink->job);) {
    multiply_by_record(sink, term, coef, at.record, pieces, count);
    term->size = before;
    lp_job_rewind(sink->job, mark);
  }
}

static void visit_outermost(lp_sink *sink, const lp_record *record, const void *data) {
  const product *self = data;
  lp_term term;
  lp_term_copy(&term, self->term);
  multiply_by_record(sink, &term, self->coef, record, self->pieces, self->count);
}

bool lp_expect_raw_terms(lp_job *job, double raw, double different) {
  enum { SMALLEST_TERM = 24 }; /* bytes, with its place in a table */
  if (lp_expect_terms(job, different, SMALLEST_TERM) && raw > LP_MAX_RAW_TERMS)
    lp_fail(job, LP_TOO_LARGE, "multiplying out needs about %.3g terms, past the limit of %g", raw,
            LP_MAX_RAW_TERMS);
  return !lp_failed(job);
}

void lp_order_pieces(lp_piece *pieces, size_t count) {
  size_t longest = 0;
  for (size_t i = 1; i < count; i++)
    longest = pieces[i].expr->count > pieces[longest].expr->count ? i : longest;
  if (!longest || pieces[longest].expr->count < LONG_SUM)
    return;
  lp_piece outermost = pieces[longest];
  memmove(pieces + 1, pieces, longest * sizeof *pieces);
  pieces[0] = outermost;
}

void lp_emit_ordered_product(lp_sink *sink, lp_term *term, lp_coef coef, const lp_piece *pieces,
                             size_t count) {
  if (count && pieces->expr->count >= LONG_SUM)
    lp_for_terms(sink, pieces->expr, visit_outermost, &(product){term, coef, pieces, count});
  else
    multiply_out(sink, term, coef, pieces, count);
}

void lp_emit_product(lp_sink *sink, lp_term *term, lp_coef coef, lp_piece *pieces, size_t count) {
  if (!sink || lp_failed(sink->job))
    return;
  double raw = 1;
  for (size_t i = 0; i < count; i++) {
    if (!pieces[i].expr->count)
      return;
    raw *= (double)(int64_t)pieces[i].expr->count;
  }
  if (raw > LP_MAX_RAW_TERMS && !lp_expect_raw_terms(sink->job, raw, 0))
    return;
  lp_order_pieces(pieces, count);
  lp_emit_ordered_product(sink, term, coef, pieces, count);
}

typedef struct occurrence {
  lp_index index;
  unsigned place;
} occurrence;

static int compare_occurrences(const void *x, const void *y) {
  const occurrence *left = x;
  const occurrence *right = y;
  int order = LP_COMPARE(left->index.id, right->index.id);
  return order ? order : LP_COMPARE(left->place, right->place);
}

/* How often the name at the start of `sorted` stands. 0 if that is not allowed. */
static unsigned count_occurrences(lp_job *job, const occurrence *sorted, unsigned left) {
  unsigned count = 1;
  while (count < left && sorted[count].index.id == sorted->index.id)
    count++;
  if (count > 2)
    lp_fail(job, LP_INVALID, "the index %s stands more than twice",
            lp_describe_index(job, lp_placed(sorted->index, true)));
  else if (count == 2 && sorted[0].index.up == sorted[1].index.up)
    lp_fail(job, LP_INVALID, "the index %s stands twice as %s index",
            lp_describe_index(job, lp_placed(sorted->index, true)),
            sorted->index.up ? "an upper" : "a lower");
  return lp_failed(job) ? 0 : count;
}

bool lp_label_indices(lp_job *job, lp_labelling *labelling, const lp_index *first,
                      unsigned first_count, const lp_index *second, unsigned second_count) {
  unsigned total = first_count + second_count;
  occurrence *sorted =
      lp_within_limit(job, total, LP_MAX_SLOTS, "index slots in a term")
          ? lp_scratch(job, total, sizeof *sorted + sizeof(lp_index) + sizeof(uint16_t))
          : NULL;
  if (!sorted)
    return false;
  for (unsigned i = 0; i < total; i++)
    sorted[i] = (occurrence){i < first_count ? first[i] : second[i - first_count], i};
  qsort(sorted, total, sizeof *sorted, compare_occurrences);
  lp_index *free = (lp_index *)(sorted + total);
  uint16_t *labels = (uint16_t *)(free + total);
  unsigned label = 0;
  for (unsigned i = 0, count = 0; i < total; i += count) {
    if (!(count = count_occurrences(job, sorted + i, total - i)))
      return false;
    if (count == 1) {
      free[label] = sorted[i].index;
      labels[sorted[i].place] = (uint16_t)label++;
    }
  }
  unsigned free_count = label;
  for (unsigned i = 1; i < total; i++)
    if (sorted[i].index.id == sorted[i - 1].index.id)
      labels[sorted[i].place] = labels[sorted[i - 1].place] = (uint16_t)label++;
  *labelling = (lp_labelling){free, free_count, label, labels};
  return true;
}

void lp_term_init_labelled(lp_term *term, const lp_labelling *labelling) {
  lp_term_init(term, labelling->free_count);
  term->size.labels = labelling->label_count;
}

bool lp_label_pair(lp_job *job, lp_pair *pair, const lp_expr *x, const lp_expr *y) {
  if (!lp_label_indices(job, &pair->names, x->free, x->free_count, y->free, y->free_count))
    return false;
  lp_term_init_labelled(&pair->term, &pair->names);
  pair->pieces[0] = (lp_piece){x, pair->names.labels};
  pair->pieces[1] = (lp_piece){y, pair->names.labels + x->free_count};
  return true;
}

const lp_expr *lp_mul(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_failed(job))
    return NULL;
  lp_coef scale;
  if (lp_as_coef(x, &scale))
    return lp_scale(job, y, scale);
  if (lp_as_coef(y, &scale))
    return lp_scale(job, x, scale);
  lp_mark mark = lp_job_mark(job);
  lp_pair pair;
  if (!lp_label_pair(job, &pair, x, y))
    return NULL;
  lp_sink *sink = lp_sink_open(job, pair.names.free, pair.names.free_count, LP_AS_WRITTEN);
  lp_emit_product(sink, &pair.term, lp_small(1), pair.pieces, 2);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}

static bool label_factors(lp_job *job, lp_labelling *names, const lp_expr *const *factors,
                          size_t count) {
  size_t total = 0;
  for (size_t i = 0; i < count; i++)
    total += factors[i]->free_count;
  lp_index *indices = lp_within_limit(job, total, LP_MAX_SLOTS, "index slots in a term")
                          ? lp_scratch(job, total, sizeof *indices)
                          : NULL;
  for (size_t i = 0, next = 0; indices && i < count; next += factors[i++]->free_count)
    memcpy(indices + next, factors[i]->free, factors[i]->free_count * sizeof *indices);
  return indices && lp_label_indices(job, names, indices, (unsigned)total, NULL, 0);
}

/* Single terms are put side by side at once. Sums follow one by one, and merge on the way. */
const lp_expr *lp_product(lp_job *job, lp_coef coef, const lp_expr *const *factors, size_t count) {
  lp_mark mark = lp_job_mark(job);
  lp_labelling names;
  lp_piece *pieces = lp_failed(job) ? NULL : lp_scratch(job, count, sizeof *pieces);
  if (!pieces || !label_factors(job, &names, factors, count))
    return NULL;
  bool has_sum = false;
  for (size_t i = 0, next = 0; i < count; next += factors[i++]->free_count) {
    pieces[i] = (lp_piece){factors[i], names.labels + next};
    has_sum |= factors[i]->count > 1;
  }
  if (has_sum) {
    const lp_expr *so_far = lp_constant(job, coef);
    for (size_t i = 0; i < count; i++)
      so_far = lp_keep(job, mark, lp_mul(job, so_far, factors[i]));
    return so_far;
  }
  lp_term term;
  lp_term_init_labelled(&term, &names);
  lp_sink *sink = lp_sink_open(job, names.free, names.free_count, LP_AS_WRITTEN);
  lp_emit_product(sink, &term, coef, pieces, count);
  return lp_keep(job, mark, lp_sink_close(job, sink));
}
