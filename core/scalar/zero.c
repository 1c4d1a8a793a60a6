/* The zero test of expressions whose scalar factors may be related. Terms with the same tensors
 * are gathered, and the scalars that multiply those are added up in a field. */
#include <stdlib.h>

#include "algebra/algebra.h"
#include "base/meeting.h"
#include "canonical/canonical.h"
#include "scalar/ball.h"
#include "scalar/fraction.h"
#include "term/spread.h"

static bool has_negative_symbol(const lp_session *session) {
  for (size_t i = 0; i < session->sign_count; i++)
    if (session->signs[i].origin == LP_DECLARED && session->signs[i].sign < 0)
      return true;
  return false;
}

static bool is_independent(lp_job *job, const lp_head *head) {
  const lp_head *base = head->base;
  if (!lp_coef_is_integer(head->exponent) && lp_are_concrete(head->traits) &&
      (has_negative_symbol(job->session) || (head->negated && job->relied)))
    return false;
  if (base->kind == LP_HEAD_BRACKETS)
    return base->bracketed == LP_BRACKETED_CONTRACTION;
  if (base->kind != LP_HEAD_FUNCTION)
    return true;
  lp_builtin builtin = base->function->builtin;
  bool is_free = builtin == LP_USER_FUNCTION ||
                 (builtin == LP_EXP && !head->negated && !(head->traits & LP_HAS_COMPLEX));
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

static bool is_sine_of_variable(const lp_job *job, const lp_head *head) {
  return lp_head_is_sine_or_cosine(head) && lp_is_variable(job, head->arguments[0]);
}

bool lp_is_plain_monomial(lp_job *job, const lp_expr *x) {
  if (x->count != 1 || x->spread)
    return false;
  const lp_head *heads[LP_MAX_FACTORS];
  for (unsigned f = lp_record_heads(job, lp_first_record(x), heads); f-- > 0;)
    if (is_sine_of_variable(job, heads[f]->base)
            ? !lp_coef_is_small_integer(heads[f]->exponent)
            : !is_independent(job, heads[f]) || !lp_coef_is_integer(heads[f]->exponent))
      return false;
  return true;
}

/* A power of something ordinary is no hidden zero, whatever its relations to others. */
static bool is_plainly_nonzero(lp_field *field, const lp_fraction *x) {
  lp_generators used = lp_generators_in(field, x);
  bool is_nonzero = !lp_failed(field->job);
  for (size_t i = 0; i < used.count && is_nonzero; i++) {
    const lp_generator *factor = field->generators[used.numbers[i]];
    bool is_power = factor->kind == LP_GENERATOR_POWER || factor->kind == LP_GENERATOR_ABS;
    is_nonzero =
        !factor->is_special || (x->numerator->zpoly->length == 1 &&
                                (factor->kind == LP_GENERATOR_EXPONENTIAL ||
                                 (is_power && is_plainly_nonzero(field, factor->arguments[0]))));
  }
  for (size_t i = 0; i < x->prime_count && is_nonzero; i++)
    is_nonzero = x->exponents[i] <= 0 || is_plainly_nonzero(field, field->primes[i].value);
  return is_nonzero;
}

lp_verdict lp_test_fraction(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  if (!x || !field->is_special)
    return lp_failed(job) ? LP_UNDECIDED : x ? LP_IS_NOT_ZERO : LP_IS_ZERO;
  lp_mark mark = lp_job_mark(job);
  bool is_nonzero =
      is_plainly_nonzero(field, x) ||
      lp_is_seen_nonzero(
          job, lp_numerator_expr(field, lp_multiply_out(field, x, lp_common_part(field, x, NULL))));
  lp_job_rewind(job, mark);
  return is_nonzero ? LP_IS_NOT_ZERO : LP_UNDECIDED;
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

/* Unless it `proves`, all that does not cancel is left undecided. */
static lp_verdict test_in(lp_field *field, const lp_expr *x, bool proves) {
  lp_job *job = field->job;
  splitter *self = lp_scratch(job, 1, sizeof *self);
  split_term *terms = lp_scratch(job, x->count, sizeof *terms);
  const lp_fraction **alike = lp_scratch(job, x->count, sizeof(lp_fraction *));
  if (lp_failed(job))
    return LP_UNDECIDED;
  self->field = field;
  meet_scalars(self, x);
  size_t count = 0;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
    terms[count++] = split(self, at.record, x->free_count);
  if (lp_failed(job))
    return LP_UNDECIDED;
  qsort(terms, count, sizeof *terms, compare_tensors);
  lp_verdict verdict = LP_IS_ZERO;
  for (size_t first = 0, end = 0; first < count && verdict != LP_IS_NOT_ZERO; first = end) {
    for (; end < count && !compare_tensors(&terms[first], &terms[end]); end++)
      alike[end] = terms[end].scalar;
    const lp_fraction *sum = lp_settle(field, lp_raw_sum(field, alike + first, end - first));
    if (sum && !proves)
      return LP_UNDECIDED;
    verdict = sum ? lp_test_fraction(field, sum) : verdict;
  }
  return lp_failed(job) ? LP_UNDECIDED : verdict;
}

/* A default that has not helped to find a zero has not been used. */
static lp_verdict test_in_new_field(lp_job *job, const lp_expr *x, bool proves, bool is_bold) {
  lp_mark start = lp_job_mark(job);
  size_t known_signs = job->session->sign_count;
  uint64_t relied = job->relied;
  lp_field *field = lp_temporary_field(job, x->traits & LP_HAS(LP_COORDINATE));
  if (!field)
    return LP_UNDECIDED;
  field->is_bold = is_bold;
  lp_mark mark = lp_job_mark(job);
  lp_verdict verdict = LP_UNDECIDED;
  do
    verdict = test_in(field, x, proves);
  while (lp_field_start_over(field, mark));
  bool has_doubted = field->has_doubted;
  lp_job_rewind(job, start);
  if (verdict != LP_IS_ZERO) {
    job->session->sign_count = known_signs;
    job->relied = relied;
  }
  return verdict == LP_UNDECIDED && has_doubted ? test_in_new_field(job, x, proves, true) : verdict;
}

/* A product of powers, as most divisors are, is not zero if none of its bases is. */
static bool is_nonzero_at_a_glance(lp_job *job, const lp_expr *x) {
  if (x->count != 1 || x->spread)
    return x->count && !x->spread && lp_has_independent_factors(job, x);
  const lp_head **heads = x->free_count ? NULL : lp_pieces_of(job, lp_first_record(x));
  for (const lp_head **head = heads; head && *head; head++) {
    const lp_head *base = (*head)->base;
    bool may_vanish = base->function && base->function->builtin && !lp_head_calls(base, LP_EXP) &&
                      !is_sine_of_variable(job, base);
    bool has_base = base->kind == LP_HEAD_BRACKETS && base->bracketed != LP_BRACKETED_CONTRACTION;
    if (may_vanish || (has_base && !is_nonzero_at_a_glance(job, base->arguments[0])))
      return false;
  }
  return heads && !lp_failed(job);
}

static lp_verdict test(lp_job *job, const lp_expr *x, bool proves) {
  if (lp_failed(job) || !x->count || lp_has_independent_factors(job, x))
    return lp_failed(job) ? LP_UNDECIDED : x->count ? LP_IS_NOT_ZERO : LP_IS_ZERO;
  lp_mark start = lp_job_mark(job);
  x = lp_whole(job, x);
  lp_verdict verdict = x ? test_in_new_field(job, x, proves, false) : LP_UNDECIDED;
  lp_job_rewind(job, start);
  return verdict;
}

bool lp_cancels(lp_job *job, const lp_expr *x) {
  return test(job, x, false) == LP_IS_ZERO;
}

lp_verdict lp_test_zero(lp_job *job, const lp_expr *x) {
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  return x && is_nonzero_at_a_glance(job, x) ? LP_IS_NOT_ZERO : test(job, x, true);
}
