/* Polynomials in nested form. Each term gives up its pivot, the factor that the most other terms
 * have too. Terms with one pivot are a polynomial in it, whose coefficients are treated alike. A
 * reciprocal counts as a factor of its own, so common denominators come out as well.
 *
 * Each level takes a factor from every term, so the time is about linear in the number of terms. */
#include <stdlib.h>

#include "base/hash.h"
#include "code/graph.h"

static size_t *tally_of(lp_raised factor) {
  return &factor.base->tally[factor.exponent < 0];
}

/* The same for every power of a factor, and 0 for none. */
static size_t key_of(lp_raised factor) {
  return factor.base ? 2 * factor.base->id + (factor.exponent < 0) : 0;
}

static void take_pivot(lp_code_term *term) {
  size_t best = 0;
  for (size_t i = 1; i < term->count; i++) {
    int order = LP_COMPARE(*tally_of(term->factors[i]), *tally_of(term->factors[best]));
    if (order > 0 || (!order && key_of(term->factors[i]) < key_of(term->factors[best])))
      best = i;
  }
  term->pivot = (lp_raised){0};
  if (!term->count || *tally_of(term->factors[best]) < 2)
    return;
  term->pivot = term->factors[best];
  term->count--;
  memmove(term->factors + best, term->factors + best + 1, (term->count - best) * sizeof(lp_raised));
}

static int by_pivot(const void *first, const void *second) {
  const lp_code_term *x = first;
  const lp_code_term *y = second;
  int order = LP_COMPARE(key_of(x->pivot), key_of(y->pivot));
  if (!order)
    order = LP_COMPARE(llabs(y->pivot.exponent), llabs(x->pivot.exponent));
  return order ? order : LP_COMPARE(x->place, y->place);
}

static void sort_by_pivots(lp_code_term *terms, size_t count) {
  for (size_t t = 0; t < count; t++)
    for (size_t i = 0; i < terms[t].count; i++)
      ++*tally_of(terms[t].factors[i]);
  for (size_t t = 0; t < count; t++)
    take_pivot(&terms[t]);
  for (size_t t = 0; t < count; t++) {
    for (size_t i = 0; i < terms[t].count; i++)
      *tally_of(terms[t].factors[i]) = 0;
    if (terms[t].pivot.base)
      *tally_of(terms[t].pivot) = 0;
  }
  qsort(terms, count, sizeof *terms, by_pivot);
}

static lp_node *product_of(lp_code_graph *graph, const lp_code_term *term) {
  return lp_node_product(graph, term->number, term->factors, term->count);
}

static lp_node *plus(lp_code_graph *graph, lp_node *sum, lp_node *term) {
  return sum ? lp_node_sum(graph, (lp_node *[]){sum, term}, 2) : term;
}

static lp_node *nest(lp_code_graph *graph, lp_code_term *terms, size_t count);

/* The terms have one pivot, and come in descending powers of it. */
static lp_node *nest_in_pivot(lp_code_graph *graph, lp_code_term *terms, size_t count) {
  lp_node *sum = NULL;
  for (size_t start = 0, end = 0; start < count; start = end) {
    lp_raised step = terms[start].pivot;
    while (end < count && terms[end].pivot.exponent == step.exponent)
      end++;
    step.exponent -= end < count ? terms[end].pivot.exponent : 0;
    sum = plus(graph, sum, nest(graph, terms + start, end - start));
    /* 3 x, but x (1 + y). */
    lp_raised factors[] = {{sum, 1}, step, {sum, 1}};
    sum = lp_node_product(graph, lp_small(1), factors + (sum && !sum->is_constant), 2);
  }
  return sum;
}

static lp_node *nest(lp_code_graph *graph, lp_code_term *terms, size_t count) {
  if (count == 1 || lp_failed(graph->job))
    return product_of(graph, terms);
  sort_by_pivots(terms, count);
  lp_node *sum = NULL;
  for (size_t start = 0, end = 1; start < count; start = end++) {
    size_t key = key_of(terms[start].pivot);
    while (key && end < count && key_of(terms[end].pivot) == key)
      end++;
    sum = plus(graph, sum,
               key ? nest_in_pivot(graph, terms + start, end - start)
                   : product_of(graph, terms + start));
  }
  return sum;
}

/* Divides out the common number, unless that leaves integers which a double cannot hold. */
static lp_coef take_content(lp_job *job, lp_code_term *terms, size_t count) {
  lp_coef content = lp_small(0);
  for (size_t t = 0; t < count; t++)
    if (lp_coef_is_pointer(content = lp_coef_gcd(job, content, terms[t].number)))
      return lp_small(1);
  for (size_t t = 0; t < count; t++)
    if (!lp_is_exact_double(lp_coef_div(job, terms[t].number, content)))
      return lp_small(1);
  for (size_t t = 0; t < count; t++)
    terms[t].number = lp_coef_div(job, terms[t].number, content);
  return content;
}

lp_node *lp_node_polynomial(lp_code_graph *graph, lp_code_term *terms, size_t count) {
  if (lp_failed(graph->job))
    return NULL;
  if (!graph->shares || count < 2) {
    lp_node **products = lp_scratch(graph->job, count + 1, sizeof(lp_node *));
    for (size_t t = 0; products && t < count; t++)
      products[t] = product_of(graph, &terms[t]);
    return products ? lp_node_sum(graph, products, count) : NULL;
  }
  for (size_t t = 0; t < count; t++)
    terms[t].place = t;
  lp_coef content = take_content(graph->job, terms, count);
  return lp_node_product(graph, content, &(lp_raised){nest(graph, terms, count), 1}, 1);
}
