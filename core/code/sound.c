/* Sums that would lose their digits, or overflow, in the form that the engine keeps them in. This
 * is for what has no typed formula, such as the components of a tensor. */
#include <math.h>

#include "code/program.h"
#include "scalar/value.h"
#include "term/order.h"

/* Multiple angles have an error of one size everywhere. That is no gain for Sin(x)^10 Cos(x)^10,
 * which is tiny near its zeros; a multiple angle, once expanded, has low powers as well as high. */
static __attribute__((noinline)) bool has_low_and_high_powers(const lp_job *job, const lp_expr *x) {
  enum { LEAST_RATIO = 4 };
  double lowest = 0;
  double highest = 0;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, 0);
    double degree = 0;
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *head = term.heads[f];
      if (lp_head_is_sine_or_cosine(head->base) && lp_coef_is_small_integer(head->exponent))
        degree += fmax(0, (double)lp_coef_small_value(head->exponent));
    }
    lowest = degree > 0 && (lowest <= 0 || degree < lowest) ? degree : lowest;
    highest = fmax(highest, degree);
  }
  return highest > 0 && highest >= LEAST_RATIO * lowest;
}

const lp_expr *lp_with_sound_angles(lp_job *job, const lp_expr *x) {
  return has_low_and_high_powers(job, x) ? lp_with_multiple_angles(job, x) : x;
}

lp_node *lp_lower_sum(lp_program *program, const lp_expr *x) {
  lp_job *job = program->job;
  if (lp_failed(job) || x->count < 3 || x->count > LP_MOST_TERMS_TO_REWRITE || !lp_is_value(x))
    return lp_lower_terms(program, x);
  x = lp_with_sound_angles(job, x);
  lp_node *shifted = lp_lower_shifted(program, x);
  return shifted ? shifted : lp_lower_terms(program, x);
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
  const lp_record *const *sorted =
      lp_failed(job) || !x->count || x->count > LP_MOST_TERMS_TO_REWRITE ? NULL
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

const lp_expr *lp_take_common_exponent(lp_job *job, lp_exponential_sum x) {
  const lp_expr *common = x.terms->exponent;
  for (size_t i = 0; i < x.count; i++)
    if (x.terms[i].exponent->count < common->count)
      common = x.terms[i].exponent;
  for (size_t i = 0; i < x.count; i++)
    x.terms[i].exponent = lp_sub(job, x.terms[i].exponent, common);
  return common;
}

lp_node *lp_lower_largest_exponent(lp_program *program, lp_exponential_sum x,
                                   const lp_expr *added) {
  lp_node *largest = NULL;
  for (size_t i = 0; i < x.count; i++) {
    lp_node *node = lp_lower_sum(program, lp_add(program->job, x.terms[i].exponent, added));
    largest = i ? lp_node_apply(&program->graph, LP_OP_MAX, largest, node) : node;
  }
  return largest;
}

/* Σ c Exp(a) = Exp(m) Σ c Exp(a - m), where m is the largest a. */
lp_node *lp_lower_scaled(lp_program *program, lp_exponential_sum x) {
  lp_code_graph *graph = &program->graph;
  lp_node **nodes = lp_scratch(program->job, x.count, sizeof(lp_node *));
  if (!nodes)
    return NULL;
  lp_node *scale = lp_lower_largest_exponent(program, x, lp_zero(program->job));
  lp_node *lowered = lp_node_apply(graph, LP_OP_MINUS, scale, NULL);
  for (size_t i = 0; i < x.count && !lp_failed(program->job); i++) {
    const lp_expr *exponent = x.terms[i].exponent;
    lp_node *excess = exponent->count
                          ? lp_node_ordered_sum(graph, lp_lower_sum(program, exponent), lowered)
                          : lowered;
    lp_raised factors[] = {{lp_lower_sum(program, x.terms[i].factor), 1},
                           {lp_node_apply(graph, LP_OP_EXP, excess, NULL), 1}};
    nodes[i] = lp_node_product(graph, lp_small(1), factors, 2);
  }
  return lp_failed(program->job) ? NULL : lp_node_sum(graph, nodes, x.count);
}
