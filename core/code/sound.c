/* Sums that would lose their digits, or overflow, in the form that the engine keeps them in. This
 * is for what has no typed formula, such as the components of a tensor. */
#include "code/program.h"
#include "scalar/value.h"
#include "term/order.h"

enum { MOST_TERMS_TO_REWRITE = 400 };

/* The exponent of `base` in a term, which it is taken out of. */
static lp_coef take_out(lp_term *term, const lp_head *base) {
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (head->base == base && !head->negated) {
      lp_term_replace(term, f, NULL, NULL);
      return head->exponent;
    }
  }
  return lp_small(0);
}

/* The coordinates that have a power above the first. */
typedef struct survey {
  const lp_head *coordinates[LP_MAX_COORDINATES];
  size_t coordinate_count;
} survey;

static void note_factor(survey *self, const lp_head *head) {
  bool is_new = lp_head_is(head->base, LP_COORDINATE) && lp_coef_is_small_integer(head->exponent) &&
                lp_coef_small_value(head->exponent) > 1 &&
                self->coordinate_count < LP_MAX_COORDINATES;
  for (size_t i = 0; i < self->coordinate_count; i++)
    is_new &= self->coordinates[i] != head->base;
  if (is_new)
    self->coordinates[self->coordinate_count++] = head->base;
}

static __attribute__((noinline)) survey survey_of(lp_job *job, const lp_expr *x) {
  survey found = {0};
  const lp_record *const *sorted = x && x->count ? lp_sorted_terms(job, x) : NULL;
  lp_term term;
  for (size_t t = 0; sorted && t < x->count; t++) {
    lp_term_unpack(job, &term, sorted[t], 0);
    for (unsigned f = 0; f < term.size.factors; f++)
      note_factor(&found, term.heads[f]);
  }
  return found;
}

typedef struct polynomial {
  const lp_expr **coefficients; /* NULL unless it is one */
  int64_t degree;
} polynomial;

static __attribute__((noinline)) polynomial as_polynomial(lp_job *job, const lp_expr *x,
                                                          const lp_head *variable) {
  enum { HIGHEST_DEGREE = 64 };
  polynomial found = {lp_scratch(job, HIGHEST_DEGREE + 1, sizeof(lp_expr *)), 0};
  const lp_expr *zero = lp_zero(job);
  for (size_t k = 0; found.coefficients && k <= HIGHEST_DEGREE; k++)
    found.coefficients[k] = zero;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, 0);
    lp_coef exponent = take_out(&term, variable);
    int64_t k = lp_coef_is_small_integer(exponent) ? lp_coef_small_value(exponent) : -1;
    if (k < 0 || k > HIGHEST_DEGREE)
      return (polynomial){0};
    found.coefficients[k] =
        lp_add(job, found.coefficients[k],
               lp_term_expr(job, &term, lp_record_coef(at.record), LP_SIMPLIFIED));
    found.degree = k > found.degree ? k : found.degree;
  }
  return lp_failed(job) ? (polynomial){0} : found;
}

/* Makes it a polynomial in the distance from the mean of its roots, which it returns. */
static const lp_expr *move_to_centre(lp_job *job, polynomial x) {
  const lp_expr **a = x.coefficients;
  if (!a || a[x.degree]->count != 1 || a[x.degree]->traits || !a[x.degree - 1]->count)
    return NULL;
  const lp_expr *centre =
      lp_div(job, a[x.degree - 1], lp_scale(job, a[x.degree], lp_small(-x.degree)));
  if (!centre || centre->count > 2)
    return NULL;
  for (int64_t done = 0; done < x.degree; done++)
    for (int64_t k = x.degree; k-- > done;)
      a[k] = lp_add(job, a[k], lp_mul(job, centre, a[k + 1]));
  return lp_failed(job) ? NULL : centre;
}

/* Finds 1 + (t - 100)^8 again. NULL unless that is shorter. */
static lp_node *lower_about_centre(lp_program *program, const lp_expr *x, const lp_head *variable) {
  lp_job *job = program->job;
  polynomial shifted = as_polynomial(job, x, variable);
  const lp_expr *centre = move_to_centre(job, shifted);
  size_t length = centre ? centre->count : SIZE_MAX;
  for (int64_t k = 0; centre && k <= shifted.degree; k++)
    length += shifted.coefficients[k]->count;
  lp_code_term *terms =
      length <= x->count ? lp_scratch(job, (size_t)shifted.degree + 1, sizeof *terms) : NULL;
  if (!terms)
    return NULL;
  lp_node *distance = lp_lower_terms(
      program, lp_sub(job, lp_factor_expr(job, (lp_factor){variable, NULL}), centre));
  size_t count = 0;
  for (int64_t k = 0; k <= shifted.degree; k++) {
    if (!shifted.coefficients[k]->count)
      continue;
    lp_raised factors[] = {{lp_lower_sum(program, shifted.coefficients[k]), 1}, {distance, k}};
    terms[count++] = (lp_code_term){.number = lp_small(1),
                                    .factors = lp_scratch_copy(job, factors, 2, 2, sizeof *factors),
                                    .count = k ? 2 : 1};
  }
  return lp_node_polynomial(&program->graph, terms, count);
}

lp_node *lp_lower_sum(lp_program *program, const lp_expr *x) {
  lp_job *job = program->job;
  if (lp_failed(job) || x->count < 3 || x->count > MOST_TERMS_TO_REWRITE || !lp_is_value(x))
    return lp_lower_terms(program, x);
  x = lp_with_multiple_angles(job, x);
  survey found = survey_of(job, x);
  for (size_t i = 0; i < found.coordinate_count && !lp_failed(job); i++) {
    lp_node *shifted = lower_about_centre(program, x, found.coordinates[i]);
    if (shifted)
      return shifted;
  }
  return lp_lower_terms(program, x);
}

/* Takes the exponentials out of a term, and returns the sum of their arguments. */
static const lp_expr *take_exponent(lp_job *job, lp_term *term) {
  const lp_expr *sum = lp_zero(job);
  for (unsigned f = term->size.factors; f-- > 0;) {
    const lp_head *head = term->heads[f];
    if (lp_head_is_exponential(head)) {
      sum = lp_add(job, sum, lp_scale(job, head->base->arguments[0], head->exponent));
      lp_term_replace(term, f, NULL, NULL);
    }
  }
  return sum;
}

__attribute__((noinline)) lp_exponential_sum lp_as_exponential_sum(lp_job *job, const lp_expr *x) {
  const lp_record *const *sorted = lp_failed(job) || !x->count || x->count > MOST_TERMS_TO_REWRITE
                                       ? NULL
                                       : lp_sorted_terms(job, x);
  lp_exponential_sum found = {.terms =
                                  sorted ? lp_scratch(job, x->count, sizeof *found.terms) : NULL};
  lp_term term;
  for (size_t t = 0; found.terms && t < x->count && lp_tick(job); t++) {
    lp_term_unpack(job, &term, sorted[t], 0);
    const lp_expr *exponent = take_exponent(job, &term);
    const lp_expr *factor = lp_term_expr(job, &term, lp_record_coef(sorted[t]), LP_SIMPLIFIED);
    size_t like = 0;
    while (like < found.count && !lp_equal(job, found.terms[like].exponent, exponent))
      like++;
    found.terms[like].exponent = exponent;
    found.terms[like].factor =
        like < found.count ? lp_add(job, found.terms[like].factor, factor) : factor;
    found.count += like == found.count;
  }
  return lp_failed(job) ? (lp_exponential_sum){0} : found;
}

/* Σ c Exp(a) = Exp(m) Σ c Exp(a - m), where m is the largest a. */
lp_node *lp_lower_scaled(lp_program *program, lp_exponential_sum x, lp_node **scale) {
  lp_code_graph *graph = &program->graph;
  lp_node **nodes = lp_scratch(program->job, x.count, sizeof(lp_node *));
  if (!nodes)
    return *scale = NULL;
  for (size_t i = 0; i < x.count; i++) {
    nodes[i] = lp_lower_sum(program, x.terms[i].exponent);
    *scale = i ? lp_node_apply(graph, LP_OP_MAX, *scale, nodes[i]) : nodes[i];
  }
  lp_node *lowered = lp_node_apply(graph, LP_OP_MINUS, *scale, NULL);
  for (size_t i = 0; i < x.count && !lp_failed(program->job); i++) {
    lp_node *excess =
        x.terms[i].exponent->count ? lp_node_ordered_sum(graph, nodes[i], lowered) : lowered;
    lp_raised factors[] = {{lp_lower_sum(program, x.terms[i].factor), 1},
                           {lp_node_apply(graph, LP_OP_EXP, excess, NULL), 1}};
    nodes[i] = lp_node_product(graph, lp_small(1), factors, 2);
  }
  return lp_failed(program->job) ? NULL : lp_node_sum(graph, nodes, x.count);
}
