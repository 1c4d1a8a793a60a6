/* Finds Cos(t) + Cos(101 t/100) again in its normal form, a polynomial with huge numbers. */
#include <math.h>

#include "calculus/rewrite.h"
#include "scalar/complex.h"
#include "scalar/value.h"

enum { MOST_TERMS_TO_REWRITE = 400, HIGHEST_DEGREE_TO_REWRITE = 400, HIGHEST_HARMLESS_DEGREE = 8 };

/* 0 unless the head is a whole power of a sine or a cosine. */
static int64_t circular_degree(const lp_head *head) {
  bool is_circular =
      lp_head_is_sine_or_cosine(head->base) && lp_coef_is_small_integer(head->exponent);
  return is_circular ? lp_coef_small_value(head->exponent) : 0;
}

static __attribute__((noinline)) int64_t highest_degree(const lp_job *job, const lp_expr *x) {
  int64_t highest = 0;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++)
      if (circular_degree(term.heads[f]) > highest)
        highest = circular_degree(term.heads[f]);
  }
  return highest;
}

static double largest_number(lp_job *job, const lp_expr *x) {
  double largest = 0;
  mpq_t number;
  mpq_init(number);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_coef_to_mpq(number, lp_coef_content(job, lp_record_coef(at.record)));
    largest = fmax(largest, fabs(mpq_get_d(number)));
  }
  mpq_clear(number);
  return largest;
}

/* Cos(x)^n = Σ binomial(n, k) Exp(I (n - 2 k) x) / 2^n, and Sin(x) = Cos(x - π/2). */
static const lp_expr *by_exponentials(lp_job *job, lp_rewriter *self, lp_factor factor) {
  (void)self;
  const lp_head *head = factor.head;
  int64_t n = circular_degree(head);
  if (n <= 0)
    return lp_factor_expr(job, factor);
  lp_coef shift = lp_coef_fraction(job, lp_head_calls(head->base, LP_SIN), 2);
  const lp_expr *angle = lp_sub(job, head->base->arguments[0], lp_scale(job, lp_pi(job), shift));
  const lp_expr *phase = lp_call(job, LP_EXP, lp_mul(job, lp_imaginary_unit(job), angle));
  const lp_expr **terms = lp_scratch(job, (size_t)n + 1, sizeof(lp_expr *));
  lp_coef *scales = lp_scratch(job, (size_t)n + 1, sizeof *scales);
  for (int64_t k = 0; k <= n && lp_tick(job); k++) {
    terms[k] = lp_power(job, phase, lp_small(n - 2 * k));
    scales[k] = k ? lp_coef_mul(job, scales[k - 1], lp_coef_fraction(job, n - k + 1, k))
                  : lp_coef_pow(job, lp_small(2), -n);
  }
  return lp_sum(job, terms, scales, (size_t)n + 1);
}

const lp_expr *lp_with_multiple_angles(lp_job *job, const lp_expr *x) {
  enum { WORTHWHILE_RATIO = 64 };
  if (lp_failed(job) || x->count > MOST_TERMS_TO_REWRITE || !(x->traits & LP_HAS_FUNCTION) ||
      (x->traits & LP_HAS_COMPLEX))
    return x;
  int64_t degree = highest_degree(job, x);
  if (degree <= HIGHEST_HARMLESS_DEGREE || degree > HIGHEST_DEGREE_TO_REWRITE)
    return x;
  lp_rewriter rewriter = {.traits = LP_HAS_FUNCTION, .replace = by_exponentials};
  const lp_expr *series = lp_expand_complex(job, lp_rewrite(job, &rewriter, x));
  bool is_better =
      series && largest_number(job, series) * WORTHWHILE_RATIO < largest_number(job, x);
  return is_better && !lp_holds_complex(job, series) ? series : x;
}
