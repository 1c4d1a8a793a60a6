/* Finds 1 + (t - 100)^8 again in its expanded form, which has no digits left near t = 100.
 *
 * The rounding error of a sum goes with the sum of the sizes of its terms. A polynomial is shifted
 * only if that cannot grow much, whatever the values of the symbols. */
#include "code/program.h"
#include "number/polynomial.h"
#include "scalar/value.h"
#include "term/order.h"

enum { HIGHEST_DEGREE = 64, MOST_GROWTH_OF_ERROR = 16 };

static bool is_whole_power_of_coordinate(const lp_head *head) {
  return lp_head_is(head->base, LP_COORDINATE) && !head->negated &&
         lp_coef_is_small_integer(head->exponent);
}

/* The coordinates that have a power other than the first. */
typedef struct survey {
  const lp_head *coordinates[LP_MAX_COORDINATES];
  size_t count;
} survey;

static void note_factor(survey *self, const lp_head *head) {
  bool is_new = is_whole_power_of_coordinate(head) && !lp_coef_is(head->exponent, 1) &&
                self->count < LP_MAX_COORDINATES;
  for (size_t i = 0; i < self->count; i++)
    is_new &= self->coordinates[i] != head->base;
  if (is_new)
    self->coordinates[self->count++] = head->base;
}

static __attribute__((noinline)) survey survey_of(lp_job *job, const lp_expr *x) {
  survey found = {0};
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  lp_term term;
  for (size_t t = 0; sorted && t < x->count; t++) {
    lp_term_unpack(job, &term, sorted[t], 0);
    for (unsigned f = 0; f < term.size.factors; f++)
      note_factor(&found, term.heads[f]);
  }
  return found;
}

/* The whole exponent of `variable` in a term, which it is taken out of. */
static int64_t take_out(lp_term *term, const lp_head *variable) {
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (head->base == variable && is_whole_power_of_coordinate(head)) {
      lp_term_replace(term, f, NULL, NULL);
      return lp_coef_small_value(head->exponent);
    }
  }
  return 0;
}

/* variable^lowest Σ coefficients[k] variable^k */
typedef struct polynomial {
  const lp_expr **coefficients; /* NULL unless it is one */
  int64_t lowest, degree;
} polynomial;

static __attribute__((noinline)) polynomial as_polynomial(lp_job *job, const lp_expr *x,
                                                          const lp_head *variable) {
  polynomial found = {lp_scratch(job, HIGHEST_DEGREE + 1, sizeof(lp_expr *)), INT64_MAX, 0};
  const lp_expr *zero = lp_zero(job);
  for (size_t k = 0; found.coefficients && k <= HIGHEST_DEGREE; k++)
    found.coefficients[k] = zero;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, 0);
    int64_t k = take_out(&term, variable);
    found.lowest = k < found.lowest ? k : found.lowest;
  }
  for (lp_cursor at = lp_terms_of(x); found.coefficients && lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, 0);
    int64_t k = take_out(&term, variable) - found.lowest;
    if (k > HIGHEST_DEGREE)
      return (polynomial){0};
    found.coefficients[k] =
        lp_add(job, found.coefficients[k],
               lp_term_expr(job, &term, lp_record_coef(at.record), LP_SIMPLIFIED));
    found.degree = k > found.degree ? k : found.degree;
  }
  return lp_failed(job) ? (polynomial){0} : found;
}

static __attribute__((noinline)) bool divides_by_symbol(lp_job *job, const lp_expr *x) {
  bool divides = false;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    divides |= !lp_coef_is_rational(lp_coef_denominator(job, lp_record_coef(at.record)));
    lp_term_unpack(job, &term, at.record, 0);
    for (unsigned f = 0; f < term.size.factors; f++)
      divides |= !lp_coef_is_rational(term.heads[f]->exponent) ||
                 lp_coef_sign(term.heads[f]->exponent) < 0;
  }
  return divides;
}

/* The mean of the roots, or NULL unless it is short and always finite. */
static const lp_expr *centre_of(lp_job *job, polynomial x) {
  const lp_expr **a = x.coefficients;
  if (!a || x.degree < 2 || a[x.degree]->count != 1 || !a[x.degree - 1]->count ||
      a[x.degree - 1]->count > 2)
    return NULL;
  const lp_expr *centre =
      lp_div(job, a[x.degree - 1], lp_scale(job, a[x.degree], lp_small(-x.degree)));
  return centre && centre->count <= 2 && !divides_by_symbol(job, centre) ? centre : NULL;
}

static polynomial copy_of(lp_job *job, polynomial x) {
  size_t count = (size_t)x.degree + 1;
  x.coefficients = lp_scratch_copy(job, x.coefficients, count, count, sizeof(lp_expr *));
  return x;
}

/* Turns p(v) into p(v + step). */
static void shift(lp_job *job, polynomial p, const lp_expr *step) {
  const lp_expr **a = p.coefficients;
  for (int64_t done = 0; done < p.degree && !lp_failed(job); done++)
    for (int64_t k = p.degree; k-- > done;)
      a[k] = lp_add(job, a[k], lp_mul(job, step, a[k + 1]));
}

static size_t count_lower_powers(polynomial x) {
  size_t count = 0;
  for (int64_t k = 0; k < x.degree; k++)
    count += x.coefficients[k]->count > 0;
  return count;
}

static lp_coef unsigned_coef(lp_job *job, lp_coef x) {
  if (lp_coef_is_rational(x))
    return lp_coef_times(job, x, lp_coef_sign(x));
  lp_polynomial above = lp_coef_polynomial(job, lp_coef_numerator(job, x));
  lp_coef *sizes = lp_scratch(job, above.term_count + 1, sizeof *sizes);
  if (!sizes)
    return lp_small(0);
  for (size_t t = 0; t < above.term_count; t++)
    sizes[t] = unsigned_coef(job, above.multipliers[t]);
  above.multipliers = sizes;
  return lp_coef_div(job, lp_coef_from_polynomial(job, above), lp_coef_denominator(job, x));
}

/* `x` with a plus before each monomial. */
static __attribute__((noinline)) const lp_expr *unsigned_sum(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  const lp_expr *sum = lp_zero(job);
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, 0);
    lp_coef size = unsigned_coef(job, lp_record_coef(at.record));
    sum = lp_add(job, sum, lp_term_expr(job, &term, size, LP_SIMPLIFIED));
  }
  return sum;
}

/* With a for `x` and b for `shifted`, this compares, monomial by monomial,
 *
 *   Σ |b_k| (|v| + |centre|)^k  ≤  MOST_GROWTH_OF_ERROR Σ |a_k| |v|^k
 */
static bool keeps_digits(lp_job *job, polynomial x, polynomial shifted, const lp_expr *centre) {
  polynomial bound = copy_of(job, shifted);
  for (int64_t k = 0; k <= x.degree && !lp_failed(job); k++)
    bound.coefficients[k] = unsigned_sum(job, bound.coefficients[k]);
  shift(job, bound, unsigned_sum(job, centre));
  for (int64_t k = 0; k <= x.degree && !lp_failed(job); k++) {
    const lp_expr *allowed =
        lp_scale(job, unsigned_sum(job, x.coefficients[k]), lp_small(MOST_GROWTH_OF_ERROR));
    const lp_expr *room = lp_sub(job, allowed, bound.coefficients[k]);
    const lp_expr *lack = lp_sub(job, unsigned_sum(job, room), room);
    if (!lack || lack->count)
      return false;
  }
  return !lp_failed(job);
}

/* NULL unless half of the lower powers vanish. One always does. */
static lp_node *lower_about_centre(lp_program *program, const lp_expr *x, const lp_head *variable) {
  lp_job *job = program->job;
  polynomial expanded = as_polynomial(job, x, variable);
  const lp_expr *centre = centre_of(job, expanded);
  if (!centre || count_lower_powers(expanded) < (size_t)expanded.degree)
    return NULL;
  polynomial shifted = copy_of(job, expanded);
  shift(job, shifted, centre);
  if (lp_failed(job) || 2 * count_lower_powers(shifted) > (size_t)shifted.degree ||
      !keeps_digits(job, expanded, shifted, centre))
    return NULL;
  lp_code_term *terms = lp_scratch(job, (size_t)shifted.degree + 1, sizeof *terms);
  const lp_expr *v = lp_factor_expr(job, (lp_factor){variable, NULL});
  lp_node *distance = lp_lower_terms(program, lp_sub(job, v, centre));
  size_t count = 0;
  for (int64_t k = 0; terms && k <= shifted.degree; k++) {
    if (!shifted.coefficients[k]->count)
      continue;
    lp_raised factors[] = {{lp_lower_sum(program, shifted.coefficients[k]), 1}, {distance, k}};
    terms[count++] = (lp_code_term){.number = lp_small(1),
                                    .factors = lp_scratch_copy(job, factors, 2, 2, sizeof *factors),
                                    .count = k ? 2 : 1};
  }
  lp_raised factors[] = {{lp_node_polynomial(&program->graph, terms, count), 1},
                         {lp_lower_terms(program, v), shifted.lowest}};
  return lp_node_product(&program->graph, lp_small(1), factors, shifted.lowest ? 2 : 1);
}

static lp_node *lower_about_any_centre(lp_program *program, const lp_expr *x) {
  if (lp_failed(program->job) || x->count < 3)
    return NULL;
  survey found = survey_of(program->job, x);
  lp_node *node = NULL;
  for (size_t i = 0; i < found.count && !node && !lp_failed(program->job); i++)
    node = lower_about_centre(program, x, found.coordinates[i]);
  return node;
}

/* The terms that differ only in whole powers of `variable`, or of all coordinates for NULL. */
typedef struct group {
  const lp_expr *common, *sum;
} group;

static __attribute__((noinline)) size_t find_groups(lp_job *job, const lp_expr *x,
                                                    const lp_head *variable, group *groups) {
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  size_t count = 0;
  lp_term term;
  for (size_t t = 0; sorted && t < x->count && lp_tick(job); t++) {
    lp_term_unpack(job, &term, sorted[t], 0);
    for (unsigned f = term.size.factors; f-- > 0;)
      if (is_whole_power_of_coordinate(term.heads[f]) &&
          (!variable || term.heads[f]->base == variable))
        lp_term_replace(&term, f, NULL, NULL);
    const lp_expr *common = lp_term_expr(job, &term, lp_small(1), LP_SIMPLIFIED);
    const lp_expr *whole = lp_expr_of_record(job, x, sorted[t]);
    size_t like = 0;
    while (like < count && !lp_failed(job) && !lp_equal(job, groups[like].common, common))
      like++;
    groups[like] = (group){common, like < count ? lp_add(job, groups[like].sum, whole) : whole};
    count += like == count;
  }
  return lp_failed(job) ? 0 : count;
}

/* Each group has a centre of its own, as in (r - 100)^8 Sin(r) + (r - 50)^4 Cos(r). */
static lp_node *lower_by_groups(lp_program *program, const lp_expr *x, const lp_head *variable) {
  lp_job *job = program->job;
  group *groups = lp_scratch(job, x->count, sizeof *groups);
  size_t count = groups ? find_groups(job, x, variable, groups) : 0;
  lp_node *sum = NULL;
  for (size_t i = 0; count > 1 && i < count; i++) {
    lp_node *node = lower_about_any_centre(program, groups[i].sum);
    if (!node)
      continue;
    sum = sum ? lp_node_ordered_sum(&program->graph, sum, node) : node;
    x = lp_sub(job, x, groups[i].sum);
  }
  if (lp_failed(job) || !sum || !x->count)
    return sum;
  return lp_node_ordered_sum(&program->graph, sum, lp_lower_sum(program, x));
}

lp_node *lp_lower_shifted(lp_program *program, const lp_expr *x) {
  lp_job *job = program->job;
  if (lp_failed(job) || x->count < 3 || x->count > LP_MOST_TERMS_TO_REWRITE || !lp_is_value(x))
    return NULL;
  lp_node *node = lower_about_any_centre(program, x);
  survey found = survey_of(job, x);
  if (!node && found.count)
    node = lower_by_groups(program, x, NULL);
  for (size_t i = 0; i < found.count && !node; i++)
    node = lower_by_groups(program, x, found.coordinates[i]);
  return node;
}
