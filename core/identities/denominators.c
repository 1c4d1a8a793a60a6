#include "identities/denominators.h"

#include "algebra/sink.h"
#include "calculus/rewrite.h"

/* The floor of the exponent, if the factor is a power of a sum; otherwise 0. */
static lp_coef whole_power(lp_job *job, const lp_head *head) {
  bool is_of_sum = lp_head_is_bracketed(head->base, LP_BRACKETED_SUM);
  return is_of_sum ? lp_coef_floor(job, head->exponent) : lp_small(0);
}

/* A factor of the list with the lowest whole power, if that is negative; otherwise NULL. */
static const lp_head *deepest_denominator(lp_job *job, const lp_expr *const *list, size_t count) {
  const lp_head *deepest = NULL;
  lp_coef lowest = lp_small(0);
  lp_term term;
  for (size_t i = 0; i < count && !lp_failed(job); i++)
    for (lp_cursor at = lp_terms_of(list[i]); lp_next_term(&at) && lp_tick(job);) {
      lp_term_unpack(job, &term, at.record, list[i]->free_count);
      for (unsigned f = 0; f < term.size.factors; f++)
        if (lp_coef_compare(whole_power(job, term.heads[f]), lowest) < 0)
          lowest = whole_power(job, deepest = term.heads[f]);
    }
  return lp_failed(job) ? NULL : deepest;
}

/* As a factor, the power cancels denominators before it is multiplied out. */
static void emit_multiplied(lp_sink *sink, const lp_record *record, const void *power) {
  lp_term term;
  lp_term_unpack(sink->job, &term, record, sink->free_count);
  if (lp_term_append(sink->job, &term, power, NULL))
    lp_emit(sink, &term, lp_record_coef(record));
}

static const lp_expr *multiply_out(lp_job *job, lp_rewriter *self, lp_factor factor) {
  (void)self;
  lp_coef whole = whole_power(job, factor.head);
  if (lp_coef_sign(whole) <= 0)
    return lp_factor_expr(job, factor);
  const lp_expr *sum = lp_radicand(job, factor.head);
  return lp_mul(job, lp_power(job, sum, whole),
                lp_power(job, sum, lp_coef_sub(job, factor.head->exponent, whole)));
}

void lp_clear_denominators(lp_job *job, const lp_expr **list, size_t count) {
  for (const lp_head *deepest = NULL; (deepest = deepest_denominator(job, list, count));) {
    const lp_head *power = lp_head_power(job, deepest->base, deepest->negated,
                                         lp_coef_neg(job, whole_power(job, deepest)));
    for (size_t i = 0; i < count && !lp_failed(job); i++) {
      lp_sink *sink = lp_sink_open(job, list[i]->free, list[i]->free_count, LP_SIMPLIFIED);
      lp_for_terms(sink, list[i], emit_multiplied, power);
      list[i] = lp_sink_close(job, sink);
    }
  }
  lp_rewriter rewriter = {.traits = LP_HAS_POWER, .form = LP_SIMPLIFIED, .replace = multiply_out};
  for (size_t i = 0; i < count; i++)
    list[i] = lp_rewrite(job, &rewriter, list[i]);
}
