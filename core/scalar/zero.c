/* The zero test of expressions whose scalar factors may be related. Terms with the same tensors
 * are gathered, and the scalars that multiply those are added up in a field. */
#include <stdlib.h>

#include "algebra/algebra.h"
#include "base/meeting.h"
#include "canonical/canonical.h"
#include "scalar/fraction.h"
#include "term/spread.h"

static bool is_independent(lp_job *job, const lp_head *head) {
  const lp_head *base = head->base;
  if (base->kind == LP_HEAD_BRACKETS)
    return base->bracketed == LP_BRACKETED_CONTRACTION;
  if (base->kind != LP_HEAD_FUNCTION)
    return true;
  lp_builtin builtin = base->function->builtin;
  bool is_free = builtin == LP_USER_FUNCTION || (builtin == LP_EXP && !head->negated);
  for (unsigned i = 0; is_free && i < base->argument_count; i++)
    is_free = lp_has_independent_factors(job, base->arguments[i]);
  return is_free;
}

static bool has_related_factors(lp_job *job, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (!is_independent(job, term.heads[f]))
        return true;
  }
  return false;
}

bool lp_has_independent_factors(lp_job *job, const lp_expr *x) {
  if (!(x->traits & (LP_HAS_POWER | LP_HAS_FUNCTION)))
    return true;
  bool has_related = has_related_factors(job, lp_terms_here(x));
  if (x->spread)
    lp_pool_flags(job, &has_related, 1);
  return !has_related;
}

typedef struct split_term {
  const lp_record *tensors;
  const lp_fraction *scalar;
} split_term;

static int compare_tensors(const void *x, const void *y) {
  const lp_record *left = ((const split_term *)x)->tensors;
  const lp_record *right = ((const split_term *)y)->tensors;
  return memcmp(lp_record_key(left), lp_record_key(right),
                FLINT_MIN(lp_record_key_size(left), lp_record_key_size(right)));
}

typedef struct splitter {
  lp_field *field;
  bool knows_contractions;
  lp_term term, piece, tensors;
  uint16_t piece_of[LP_MAX_FACTORS];
  uint8_t buffer[LP_MAX_RECORD];
} splitter;

/* A contraction counts as a scalar if it also stands inside one, as under a root. */
static const lp_head *as_scalar(splitter *self) {
  lp_term *piece = &self->piece;
  if (!piece->size.slots)
    return piece->heads[0];
  if (!self->knows_contractions || !lp_slots_are_closed(piece->slots, piece->size.slots))
    return NULL;
  const lp_head *head = lp_head_of_piece(self->field->job, piece);
  const lp_fraction *value = NULL;
  return lp_recall(self->field, (lp_question){LP_FACT_GENERATOR, head, 0}, &value) ? head : NULL;
}

static split_term split(splitter *self, const lp_record *record, unsigned free_count) {
  lp_field *field = self->field;
  lp_job *job = field->job;
  lp_mark mark = lp_job_mark(job);
  lp_term_unpack(job, &self->term, record, free_count);
  const lp_fraction *scalar = lp_fraction_of_coef(field, lp_record_coef(record));
  for (unsigned number = lp_term_pieces(&self->term, self->piece_of); number-- > 0;) {
    lp_term_select(&self->piece, &self->term, self->piece_of, number, true);
    self->piece.free_count = 0;
    const lp_head *head = as_scalar(self);
    if (!head)
      continue;
    scalar = lp_raw_product(field, scalar, lp_fraction_of_head(field, head));
    lp_term_select(&self->term, &self->term, self->piece_of, number, false);
    lp_term_pieces(&self->term, self->piece_of);
  }
  int sign = lp_canonicalise(job, &self->tensors, &self->term);
  scalar = lp_fraction_keep(field, mark, lp_fraction_scale(field, scalar, lp_small(sign)));
  const lp_record *packed =
      lp_term_pack(self->buffer, sign ? &self->tensors : &self->term, lp_small(1));
  void *copy = lp_scratch(job, 1, lp_record_size(packed));
  return (split_term){copy ? memcpy(copy, packed, lp_record_size(packed)) : NULL, scalar};
}

static void meet_scalars(splitter *self, const lp_expr *x) {
  lp_field *field = self->field;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(field->job);) {
    lp_term_unpack(field->job, &self->term, at.record, x->free_count);
    for (unsigned f = 0; f < self->term.size.factors; f++)
      if (!self->term.heads[f]->rank)
        lp_fraction_of_head(field, self->term.heads[f]);
  }
  for (size_t i = 0; i < field->generator_count; i++) {
    const lp_head *head = field->generators[i]->head;
    self->knows_contractions |= head && head->kind == LP_HEAD_BRACKETS;
  }
}

static bool cancels_in(lp_field *field, const lp_expr *x) {
  lp_job *job = field->job;
  splitter *self = lp_scratch(job, 1, sizeof *self);
  split_term *terms = lp_scratch(job, x->count, sizeof *terms);
  const lp_fraction **alike = lp_scratch(job, x->count, sizeof(lp_fraction *));
  if (lp_failed(job))
    return false;
  self->field = field;
  meet_scalars(self, x);
  size_t count = 0;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
    terms[count++] = split(self, at.record, x->free_count);
  if (lp_failed(job))
    return false;
  qsort(terms, count, sizeof *terms, compare_tensors);
  for (size_t first = 0, end = 0; first < count; first = end) {
    for (; end < count && !compare_tensors(&terms[first], &terms[end]); end++)
      alike[end] = terms[end].scalar;
    if (lp_settle(field, lp_raw_sum(field, alike + first, end - first)))
      return false;
  }
  return !lp_failed(job);
}

bool lp_cancels(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !x->count || lp_has_independent_factors(job, x))
    return !lp_failed(job) && !x->count;
  lp_mark start = lp_job_mark(job);
  if (!(x = lp_whole(job, x)))
    return false;
  lp_field *field = lp_temporary_field(job, x->traits & LP_HAS(LP_COORDINATE));
  lp_mark mark = lp_job_mark(job);
  bool cancels = false;
  do
    cancels = field && cancels_in(field, x);
  while (field && lp_field_start_over(field, mark));
  lp_job_rewind(job, start);
  return cancels;
}
