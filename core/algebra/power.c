/* Powers and division.
 *
 * A root is never spread over a product, since Sqrt(x y) is not Sqrt(x) Sqrt(y) for negative x and
 * y. Only factors that are known to be positive come out: numbers, exponentials and other roots. */
#include "algebra/algebra.h"
#include "algebra/squarefree.h"
#include "number/polynomial.h"
#include "term/order.h"
#include "term/store.h"
#include "term/weight.h"

static bool append_power(lp_job *job, lp_term *term, const lp_head *base, bool negated,
                         lp_coef exponent) {
  return lp_term_append(job, term, lp_head_power(job, base, negated, exponent), NULL);
}

/* (x^a)^b = x^(a b), which the caller knows to hold. */
static bool append_raised(lp_job *job, lp_term *term, const lp_head *head, lp_coef exponent) {
  return append_power(job, term, head->base, head->negated,
                      lp_coef_mul(job, head->exponent, exponent));
}

static const lp_head *brackets(lp_job *job, lp_bracketed kind, const lp_expr *content) {
  return lp_head_brackets(job, kind, lp_intern(job, lp_to_form(job, content, LP_SIMPLIFIED)));
}

static void append_power_of_number(lp_job *job, lp_term *term, lp_coef positive, lp_coef exponent) {
  lp_factorisation primes = lp_coef_factor_primes(job, positive);
  for (size_t i = 0; i < primes.count; i++)
    append_power(job, term,
                 brackets(job, LP_BRACKETED_CONSTANT, lp_constant(job, primes.powers[i].base)),
                 false, lp_coef_times(job, exponent, primes.powers[i].exponent));
}

static lp_coef magnitude(lp_job *job, lp_coef x) {
  return lp_coef_times(job, x, lp_coef_sign(x));
}

const lp_head *lp_head_of_piece(lp_job *job, const lp_term *piece) {
  if (!piece->size.slots)
    return piece->heads[0];
  return brackets(job, LP_BRACKETED_CONTRACTION,
                  lp_term_expr(job, piece, lp_small(1), LP_SIMPLIFIED));
}

/* A whole power of one term, whose contractions are canonical. */
static const lp_expr *whole_power_of_term(lp_job *job, const lp_expr *x, lp_coef exponent) {
  lp_term term;
  lp_term piece;
  lp_term power;
  uint16_t piece_of[LP_MAX_FACTORS];
  lp_coef coef = lp_coef_pow(job, lp_first_term(job, &term, x), lp_coef_small_value(exponent));
  lp_term_init(&power, 0);
  for (unsigned number = lp_term_pieces(&term, piece_of); number-- > 0;) {
    lp_term_select(&piece, &term, piece_of, number, true);
    const lp_head *head = lp_head_of_piece(job, &piece);
    if (head)
      append_raised(job, &power, head, exponent);
  }
  return lp_term_expr(job, &power, coef, LP_AS_WRITTEN);
}

/* A real root is positive. */
static bool is_positive(const lp_head *head) {
  const lp_head *base = head->base;
  if ((head->traits & LP_HAS_COMPLEX) ||
      (head->negated && lp_head_is_bracketed(base, LP_BRACKETED_CONSTANT)))
    return false;
  return lp_head_is_exponential(head) ||
         (lp_coef_is_rational(head->exponent) && !lp_coef_is_integer(head->exponent));
}

/* What a fractional power of this term, with this positive coefficient, is a power of. */
static const lp_head *base_for(lp_job *job, const lp_term *term, lp_coef coef) {
  uint16_t piece_of[LP_MAX_FACTORS];
  bool is_lone = lp_coef_is(coef, 1) && lp_term_pieces(term, piece_of) == 1;
  if (is_lone && !term->size.slots && term->heads[0]->kind != LP_HEAD_POWER)
    return term->heads[0];
  lp_bracketed kind = is_lone && term->size.slots ? LP_BRACKETED_CONTRACTION : LP_BRACKETED_PRODUCT;
  return brackets(job, term->size.factors ? kind : LP_BRACKETED_CONSTANT,
                  lp_term_expr(job, term, coef, LP_SIMPLIFIED));
}

/* A symbolic power keeps its base in one piece, as the user wrote it. */
static const lp_expr *fractional_power_of_term(lp_job *job, const lp_expr *x, lp_coef exponent) {
  lp_term rest;
  lp_term power;
  lp_coef coef = lp_first_term(job, &rest, x);
  bool negated = lp_coef_sign(coef) < 0;
  bool is_root = lp_coef_is_rational(exponent);
  coef = magnitude(job, coef);
  lp_term_init(&power, 0);
  if (is_root) {
    lp_coef number = lp_coef_content(job, coef);
    append_power_of_number(job, &power, number, exponent);
    coef = lp_coef_div(job, coef, number);
  }
  for (unsigned f = rest.size.factors; f-- > 0;)
    if (is_root ? is_positive(rest.heads[f]) : lp_head_is_exponential(rest.heads[f])) {
      append_raised(job, &power, rest.heads[f], exponent);
      lp_term_replace(&rest, f, NULL, NULL);
    }
  if (rest.size.factors || negated || !lp_coef_is(coef, 1))
    append_power(job, &power, base_for(job, &rest, coef), negated, exponent);
  return lp_term_expr(job, &power, lp_small(1), LP_AS_WRITTEN);
}

static lp_coef common_number(lp_job *job, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  lp_coef common = lp_small(0);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);)
    common = lp_coef_keep(
        job, mark, lp_coef_gcd(job, common, lp_coef_content(job, lp_record_coef(at.record))));
  return common;
}

static const lp_expr *power_of_sum(lp_job *job, const lp_expr *x, lp_coef exponent) {
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  if (!sorted)
    return NULL;
  int sign = lp_coef_sign(lp_record_coef(sorted[0]));
  lp_coef number = lp_coef_is_rational(exponent) ? common_number(job, x) : lp_small(1);
  const lp_expr *primitive = lp_scale(job, x, lp_coef_div(job, lp_small(sign), number));
  lp_term power;
  lp_term_init(&power, 0);
  append_power(job, &power, brackets(job, LP_BRACKETED_SUM, primitive), sign < 0, exponent);
  return lp_mul(job, lp_power(job, lp_constant(job, number), exponent),
                lp_term_expr(job, &power, lp_small(1), LP_AS_WRITTEN));
}

static const lp_expr *repeated_product(lp_job *job, const lp_expr *x, int64_t times) {
  if (!lp_within_limit(job, (size_t)times, LP_MAX_DEGREE, "in the power of a sum"))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *power = x;
  while (--times > 0 && !lp_failed(job))
    power = lp_keep(job, mark, lp_mul(job, power, x));
  return power;
}

static bool has_slots(const lp_job *job, const lp_expr *x) {
  lp_term term;
  lp_first_term(job, &term, x);
  return term.size.slots;
}

bool lp_check_scalar(lp_job *job, const lp_expr *x, const char *role) {
  if (!lp_failed(job) && x->free_count)
    lp_fail(job, LP_INVALID, "%s must be a scalar, but has the free indices %s", role,
            lp_describe_indices(job, x->free, x->free_count));
  return !lp_failed(job);
}

static const lp_expr *raise(lp_job *job, const lp_expr *x, lp_coef exponent) {
  bool is_whole = lp_coef_is_integer(exponent);
  if (is_whole && !lp_coef_is_small_integer(exponent))
    return lp_fail(job, LP_TOO_LARGE, "past the limit of 2^61 in a whole exponent");
  if (is_whole && lp_coef_sign(exponent) > 0 && x->count)
    return x->count > 1 || has_slots(job, x)
               ? repeated_product(job, x, lp_coef_small_value(exponent))
               : whole_power_of_term(job, x, exponent);
  if (!(x = lp_to_form(job, x, LP_SIMPLIFIED)))
    return NULL;
  if (!x->count) {
    if (!lp_coef_is_rational(exponent) || lp_coef_is_zero(exponent))
      return lp_fail(job, LP_INVALID, "this power of zero is indeterminate");
    return lp_coef_sign(exponent) > 0 ? x : lp_fail(job, LP_INVALID, "division by zero");
  }
  if (lp_coef_is_zero(exponent))
    return lp_constant(job, lp_small(1));
  if (x->count > 1) {
    const lp_expr *factored = is_whole ? lp_power_by_factors(job, x, exponent) : NULL;
    return factored ? factored : power_of_sum(job, x, exponent);
  }
  /* A power of a lone Exp(z) is how Exp(exponent z) is stored. */
  const lp_head *sole = lp_sole_head(job, x);
  if (!is_whole && lp_has_phase(job, x) && !(sole && sole->kind == LP_HEAD_FUNCTION))
    return lp_call(job, LP_EXP, lp_scale(job, lp_call(job, LP_LOG, x), exponent));
  return is_whole ? whole_power_of_term(job, x, exponent)
                  : fractional_power_of_term(job, x, exponent);
}

const lp_expr *lp_power(lp_job *job, const lp_expr *x, lp_coef exponent) {
  if (!lp_check_scalar(job, x, "the base of a power"))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  return lp_keep(job, mark, lp_coef_is(exponent, 1) ? x : raise(job, x, exponent));
}

const lp_expr *lp_general_power(lp_job *job, const lp_expr *x, const lp_expr *exponent) {
  if (!lp_check_scalar(job, x, "the base of a power") ||
      !lp_check_scalar(job, exponent, "an exponent") ||
      !(exponent = lp_to_form(job, exponent, LP_SIMPLIFIED)))
    return NULL;
  lp_coef value;
  if (lp_as_coef(exponent, &value))
    return lp_power(job, x, value);
  if (lp_is_density(job, x))
    return lp_fail(job, LP_INVALID,
                   "the exponent of a density must be a rational function of constants");
  const lp_expr *one = lp_constant(job, lp_small(1));
  const lp_expr *logarithm =
      lp_equal(job, x, lp_call(job, LP_EXP, one)) ? one : lp_call(job, LP_LOG, x);
  return lp_call(job, LP_EXP, lp_mul(job, exponent, logarithm));
}

/* x / y where that is a mere coefficient, or NULL. Multiplying out would never find it. */
static const lp_expr *ratio_of_sums(lp_job *job, const lp_expr *x, const lp_expr *y) {
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  const lp_record *const *above = lp_sorted_terms(job, x);
  const lp_record *const *below = lp_sorted_terms(job, y);
  if (!above || !below || x->count != y->count)
    return NULL;
  lp_coef ratio = lp_coef_div(job, lp_record_coef(above[0]), lp_record_coef(below[0]));
  return lp_equal(job, x, lp_scale(job, y, ratio)) ? lp_constant(job, ratio) : NULL;
}

const lp_expr *lp_div(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (!lp_check_scalar(job, y, "a divisor") || !(y = lp_to_form(job, y, LP_SIMPLIFIED)))
    return NULL;
  lp_coef divisor;
  if (lp_as_coef(y, &divisor))
    return lp_scale(job, x, lp_coef_div(job, lp_small(1), divisor));
  const lp_expr *ratio = y->count > 1 && !x->free_count ? ratio_of_sums(job, x, y) : NULL;
  return ratio ? ratio : lp_mul(job, x, lp_power(job, y, lp_small(-1)));
}

const lp_expr *lp_radicand(lp_job *job, const lp_head *power) {
  const lp_head *base = power->base;
  const lp_expr *x = base->kind == LP_HEAD_BRACKETS ? base->arguments[0]
                                                    : lp_factor_expr(job, (lp_factor){base, NULL});
  return lp_scale(job, x, lp_small(power->negated ? -1 : 1));
}
