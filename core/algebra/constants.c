/* π and I. */
#include "algebra/algebra.h"
#include "algebra/sink.h"
#include "number/polynomial.h"

const lp_expr *lp_pi(lp_job *job) {
  return lp_constant(job, lp_coef_constant(job, LP_PI_ID));
}

const lp_expr *lp_imaginary_unit(lp_job *job) {
  return lp_power(job, lp_constant(job, lp_small(-1)), lp_coef_fraction(job, 1, 2));
}

bool lp_is_imaginary_unit(const lp_head *head) {
  lp_coef base;
  if (!head->negated || head->base->kind != LP_HEAD_BRACKETS ||
      !lp_as_coef(head->base->arguments[0], &base) || !lp_coef_is(base, 1) ||
      !lp_coef_is_rational(head->exponent))
    return false;
  mpq_t exponent;
  mpq_init(exponent);
  lp_coef_to_mpq(exponent, head->exponent);
  bool is_half = !mpq_cmp_ui(exponent, 1, 2);
  mpq_clear(exponent);
  return is_half;
}

static void emit_part(lp_sink *sink, const lp_record *record, const void *wants_i) {
  lp_term term;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  unsigned f = 0;
  while (f < term.size.factors && !lp_is_imaginary_unit(term.heads[f]))
    f++;
  bool has_i = f < term.size.factors;
  if (has_i != *(const bool *)wants_i)
    return;
  if (has_i)
    lp_term_replace(&term, f, NULL, NULL);
  lp_emit(sink, &term, lp_record_coef(record));
}

static const lp_expr *part_of(lp_job *job, const lp_expr *x, bool wants_i) {
  if (lp_failed(job) || !(x->traits & LP_HAS_COMPLEX))
    return wants_i ? lp_zero(job) : x;
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
  lp_for_terms(sink, x, emit_part, &wants_i);
  return lp_sink_close(job, sink);
}

const lp_expr *lp_split_by_i(lp_job *job, const lp_expr *x, const lp_expr **other) {
  *other = part_of(job, x, true);
  const lp_expr *plain = part_of(job, x, false);
  return lp_failed(job) ? NULL : plain;
}

static lp_coef multiple_in(lp_job *job, lp_coef x) {
  lp_coef below = lp_coef_denominator(job, x);
  if (!lp_coef_is_rational(below))
    return lp_small(0);
  lp_polynomial above = lp_coef_polynomial(job, lp_coef_numerator(job, x));
  for (size_t t = 0; t < above.term_count; t++) {
    bool is_pi = true;
    for (size_t i = 0; i < above.constant_count; i++)
      is_pi &= above.exponents[t * above.constant_count + i] == (above.constants[i] == LP_PI_ID);
    if (is_pi)
      return lp_coef_div(job, above.multipliers[t], below);
  }
  return lp_small(0);
}

lp_coef lp_multiple_of_pi(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || !x->holds_pointers)
    return lp_small(0);
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_coef coef = lp_record_coef(at.record);
    if (!lp_coef_holds(coef, LP_PI_ID))
      continue;
    lp_term_unpack(job, &term, at.record, x->free_count);
    if (!term.size.factors)
      return multiple_in(job, coef);
  }
  return lp_small(0);
}

bool lp_has_phase(const lp_job *job, const lp_expr *x) {
  if (x->count != 1 || !(x->traits & LP_HAS_COMPLEX))
    return false;
  lp_term term;
  lp_first_term(job, &term, x);
  for (unsigned f = 0; f < term.size.factors; f++)
    if (lp_head_is_exponential(term.heads[f]) && (term.heads[f]->traits & LP_HAS_COMPLEX))
      return true;
  return false;
}
