/* Writes concrete values. One with unknown functions or names is arranged as a phrase. Any other,
 * and the plain form, is one term whose last factors are powers of sums. The sums go by descending
 * derivatives and powers of the coordinates, as in r - 2 m, and begin with a plus unless they stand
 * under a root. */
#include "scalar/value.h"

#include <stdlib.h>

#include "output/printer.h"
#include "term/order.h"

enum {
  MOST_TERMS_TO_ARRANGE = 20000,
  MOST_TERMS_IN_A_PHRASE = 200000,
  MOST_UNKNOWN_TERMS_IN_A_FIELD = 150
};

bool lp_prints_as_value(const lp_expr *x) {
  return lp_is_value(x) && x->count && x->count <= MOST_TERMS_TO_ARRANGE;
}

static bool has_slots(const lp_job *job, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    if (term.size.slots)
      return true;
  }
  return false;
}

bool lp_is_worth_arranging(const lp_printer *printer, const lp_expr *x) {
  const lp_print_options *options = &printer->options;
  size_t most = options->max_terms ? MOST_TERMS_TO_ARRANGE : MOST_TERMS_IN_A_PHRASE;
  if (!x->count || x->count > most)
    return false;
  return lp_is_value(x) || (options->name_count && lp_are_concrete(x->traits)) ||
         (options->factored && !x->spread && !has_slots(printer->job, x));
}

typedef struct ranked_term {
  const lp_record *record;
  int64_t derivatives; /* 1 more than the highest order of an unknown function; 0 without one */
  int64_t degree;      /* in the bare coordinates */
  size_t place;
  bool is_number, is_of_coordinates;
} ranked_term;

static __attribute__((noinline)) ranked_term rank(lp_job *job, const lp_record *record,
                                                  size_t place) {
  lp_term term;
  lp_term_unpack(job, &term, record, 0);
  bool is_rational = lp_coef_is_rational(lp_record_coef(record));
  ranked_term ranked = {.record = record,
                        .place = place,
                        .is_number = is_rational && !term.size.factors,
                        .is_of_coordinates = is_rational};
  for (unsigned f = 0; f < term.size.factors; f++) {
    const lp_head *head = term.heads[f];
    const lp_function *function = head->base->function;
    bool is_coordinate = lp_head_is(head->base, LP_COORDINATE);
    ranked.is_of_coordinates &= is_coordinate;
    if (is_coordinate && lp_coef_is_small_integer(head->exponent))
      ranked.degree += lp_coef_small_value(head->exponent) % INT32_MAX;
    if (function && !function->builtin && lp_function_order(head->base) >= ranked.derivatives)
      ranked.derivatives = lp_function_order(head->base) + 1;
  }
  return ranked;
}

static int compare_terms(const void *first, const void *second) {
  const ranked_term *x = first;
  const ranked_term *y = second;
  if (x->derivatives != y->derivatives)
    return x->derivatives > y->derivatives ? -1 : 1;
  if (x->degree != y->degree)
    return x->degree > y->degree ? -1 : 1;
  return (x->place > y->place) - (x->place < y->place);
}

static void exchange(ranked_term *pair) {
  ranked_term first = pair[0];
  pair[0] = pair[1];
  pair[1] = first;
}

/* A number leads a binomial, as in 1 - k r^2 and 1 + 2 Φ, but for r - 1 and its like. */
static ranked_term *arrange(lp_job *job, const lp_expr *x) {
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  ranked_term *terms = sorted ? lp_scratch(job, x->count, sizeof *terms) : NULL;
  if (!terms)
    return NULL;
  for (size_t i = 0; i < x->count; i++)
    terms[i] = rank(job, sorted[i], i);
  qsort(terms, x->count, sizeof *terms, compare_terms);
  if (x->count == 2 && terms[1].is_number && !terms[0].is_of_coordinates)
    exchange(terms);
  return terms;
}

static int sign_of(ranked_term term) {
  return lp_coef_sign(lp_record_coef(term.record));
}

void lp_write_value_terms(lp_printer *printer, lp_open_sum *sum, const lp_expr *x, lp_coef scale) {
  ranked_term *terms = arrange(printer->job, x);
  int sign = lp_coef_sign(scale);
  if (terms && x->count == 2 && sign * sign_of(terms[0]) < 0 && sign * sign_of(terms[1]) > 0)
    exchange(terms);
  for (size_t i = 0; terms && i < x->count; i++) {
    lp_coef coef = lp_coef_mul(printer->job, lp_record_coef(terms[i].record), scale);
    if (!lp_write_summand(printer, sum, (lp_summand){.coef = coef, .record = terms[i].record}))
      return;
  }
}

/* Shorter sums come first. */
static bool precedes(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (x->count != y->count)
    return x->count < y->count;
  const ranked_term *left = arrange(job, x);
  const ranked_term *right = arrange(job, y);
  for (size_t i = 0; left && right && i < x->count; i++) {
    int order = lp_record_compare(job, left[i].record, right[i].record);
    if (!order)
      order = lp_coef_compare(lp_record_coef(left[i].record), lp_record_coef(right[i].record));
    if (order)
      return order < 0;
  }
  return false;
}

typedef struct factored_term {
  const lp_expr *monomial;
  lp_value_power *sums;
  size_t sum_count;
} factored_term;

static void multiply(lp_job *job, factored_term *term, lp_value_power power) {
  if (power.base->count == 1) {
    term->monomial = lp_mul(job, term->monomial, lp_power(job, power.base, power.exponent));
    return;
  }
  const ranked_term *terms = arrange(job, power.base);
  if (terms && lp_coef_is_small_integer(power.exponent) && sign_of(terms[0]) < 0) {
    power.base = lp_scale(job, power.base, lp_small(-1));
    if (lp_coef_small_value(power.exponent) % 2)
      term->monomial = lp_scale(job, term->monomial, lp_small(-1));
  }
  size_t place = term->sum_count++;
  for (; place && !lp_failed(job) && precedes(job, power.base, term->sums[place - 1].base); place--)
    term->sums[place] = term->sums[place - 1];
  term->sums[place] = power;
}

/* What cannot be arranged within the limits is printed all the same. */
static void forgive(lp_job *job) {
  if (job->status == LP_TOO_LARGE || job->status == LP_INVALID)
    job->status = LP_OK;
}

/* There is no monomial if `x` is beyond the limits of a field. */
static factored_term factor(lp_job *job, const lp_expr *x, const lp_expr *common) {
  if (lp_failed(job))
    return (factored_term){0};
  lp_factored factored = lp_factor_value(job, x);
  factored_term term = {lp_scale(job, common, factored.number),
                        lp_scratch(job, factored.count + 1, sizeof *term.sums), 0};
  for (size_t i = 0; i < factored.count && !lp_failed(job); i++)
    multiply(job, &term, factored.powers[i]);
  if (!lp_failed(job) && term.monomial->count == 1)
    return term;
  forgive(job);
  return (factored_term){0};
}

static void write_term(lp_printer *printer, lp_open_sum *sum, const lp_expr *monomial,
                       lp_phrase_term term) {
  const lp_record *record = lp_first_record(monomial);
  lp_write_summand(
      printer, sum,
      (lp_summand){.coef = lp_coef_mul(printer->job, lp_record_coef(record), term.number),
                   .record = record,
                   .free = lp_name_free_indices(printer, monomial),
                   .free_count = monomial->free_count,
                   .pieces = term.pieces,
                   .piece_count = term.count});
}

static void write_factored(lp_printer *printer, lp_open_sum *sum, const lp_expr *x,
                           const lp_expr *common) {
  lp_job *job = printer->job;
  bool is_monomial = x->count == 1 && lp_has_independent_factors(job, x);
  factored_term term = is_monomial ? (factored_term){0} : factor(job, x, common);
  lp_coef sign = lp_small(0);
  if (!term.monomial) {
    lp_write_terms(printer, sum, lp_mul(job, x, common), lp_small(1));
  } else if (term.sum_count == 1 && lp_coef_is(term.sums->exponent, 1) &&
             lp_as_coef(term.monomial, &sign) && (lp_coef_is(sign, 1) || lp_coef_is(sign, -1))) {
    lp_write_terms(printer, sum, term.sums->base, sign);
  } else {
    lp_piece *pieces = lp_scratch(job, term.sum_count + 1, sizeof *pieces);
    for (size_t i = 0; pieces && i < term.sum_count; i++)
      pieces[i] = (lp_piece){
          .kind = LP_PIECE_SUM, .exponent = term.sums[i].exponent, .sum = term.sums[i].base};
    if (pieces)
      write_term(printer, sum, term.monomial,
                 (lp_phrase_term){lp_small(1), pieces, term.sum_count});
  }
}

/* A field finds more factors among roots and sines, but is slow with many unknown functions. */
static bool needs_phrase(lp_printer *printer, const lp_expr *x) {
  if (printer->name_count || !lp_prints_as_value(x))
    return true;
  if (printer->options.grouping && lp_has_logarithm(printer->job, x))
    return true;
  return (printer->options.grouping || x->count > MOST_UNKNOWN_TERMS_IN_A_FIELD) &&
         lp_has_unknown_function(printer->job, x);
}

void lp_write_value(lp_printer *printer, lp_open_sum *sum, const lp_expr *x,
                    const lp_expr *common) {
  lp_job *job = printer->job;
  if (lp_failed(job))
    return;
  const lp_expr *series = printer->options.grouping ? lp_with_multiple_angles(job, x) : x;
  if (series != x && 2 * series->count < x->count) {
    lp_write_terms(printer, sum, lp_mul(job, series, common), lp_small(1));
    return;
  }
  if (!needs_phrase(printer, x)) {
    write_factored(printer, sum, x, common);
    return;
  }
  lp_mark mark = lp_job_mark(job);
  lp_coef scale = lp_small(1);
  bool is_scaled = lp_as_coef(common, &scale) && lp_coef_is_rational(scale);
  const lp_phrase *phrase =
      lp_arrange(printer, is_scaled ? lp_scale(job, x, scale) : x, !is_scaled);
  if (!phrase) {
    lp_set_clear(&printer->coefficients, NULL);
    lp_job_rewind(job, mark);
    forgive(job);
    lp_write_terms(printer, sum, lp_mul(job, x, common), lp_small(1));
  } else if (is_scaled) {
    lp_write_phrase(printer, sum, phrase);
  } else {
    write_term(printer, sum, common, *phrase->terms);
  }
}

bool lp_write_two_values(lp_printer *printer, lp_open_sum *sum, const lp_expr *x,
                         const lp_expr *y) {
  lp_job *job = printer->job;
  if (lp_failed(job) || !x->count || x->count > MOST_TERMS_TO_ARRANGE ||
      !lp_are_concrete(x->traits) || !lp_prints_as_value(y))
    return false;
  const lp_phrase *first = lp_arrange(printer, x, true);
  const lp_phrase *second = lp_arrange(printer, y, true);
  size_t count = first && second ? first->terms->count + second->terms->count : 0;
  lp_piece *pieces = count ? lp_scratch(job, count, sizeof *pieces) : NULL;
  if (!pieces) {
    forgive(job);
    return false;
  }
  for (size_t i = 0, own = first->terms->count; i < count; i++)
    pieces[i] = i < own ? first->terms->pieces[i] : second->terms->pieces[i - own];
  lp_write_summand(
      printer, sum,
      (lp_summand){.coef = lp_coef_mul(job, first->terms->number, second->terms->number),
                   .pieces = pieces,
                   .piece_count = count});
  return true;
}
