#include "series/degree.h"

#include "algebra/algebra.h"
#include "algebra/sink.h"
#include "number/polynomial.h"
#include "number/sparse.h"
#include "scalar/value.h"

lp_variable lp_variable_of(lp_job *job, const lp_expr *x) {
  lp_variable variable = {.expr = x, .name = ""};
  if (lp_failed(job))
    return variable;
  const lp_head *head = lp_sole_head(job, x);
  if (lp_as_constant(x, &variable.constant)) {
    variable.name = job->session->symbols[variable.constant]->name;
  } else if (head && !head->rank && head->kind != LP_HEAD_POWER) {
    variable.head = head;
    variable.name = head->function ? head->function->symbol.name : head->tensor->symbol.name;
    variable.cofunction = lp_is_value(x) ? lp_cofunction(job, head) : NULL;
  } else {
    lp_fail(
        job, LP_INVALID,
        "a variable must be a constant, a coordinate, a scalar field or a function's value, such "
        "as eps, phi() or V(phi())");
  }
  return variable;
}

const lp_expr *lp_shift_degree(lp_job *job, const lp_expr *x, const lp_variable *variable,
                               int64_t degree) {
  return degree ? lp_mul(job, x, lp_power(job, variable->expr, lp_small(degree))) : x;
}

bool lp_coef_varies(lp_coef x, const lp_variable *variable) {
  return !variable->head && lp_coef_holds(x, variable->constant);
}

static bool is_monomial(const lp_head *head, const lp_variable *variable) {
  return head->base == variable->head && !head->negated && lp_coef_is_small_integer(head->exponent);
}

static bool holds_variable(lp_job *job, const lp_expr *x, const lp_variable *variable) {
  lp_degrees degrees = lp_degrees_of(job, x, variable);
  return degrees.lowest || degrees.highest || degrees.most_hiding || degrees.is_infinite;
}

bool lp_head_hides(lp_job *job, const lp_head *head, const lp_variable *variable) {
  if (is_monomial(head, variable))
    return false;
  if (head->base == variable->head || lp_coef_varies(head->exponent, variable))
    return true;
  if (variable->cofunction && head != variable->cofunction &&
      (head->base == variable->cofunction ||
       lp_head_hides(job, head, &(lp_variable){.head = variable->cofunction})))
    return true;
  for (const lp_head *part = head; part; part = part->operand)
    for (unsigned i = 0; i < part->argument_count; i++)
      if (holds_variable(job, part->arguments[i], variable))
        return true;
  return false;
}

/* A polynomial, with the degree of each of its terms in one constant. */
typedef struct graded {
  lp_polynomial polynomial;
  size_t place; /* of the constant; constant_count if it is absent */
  int64_t lowest, highest;
} graded;

static int64_t degree_of_term(const graded *p, size_t term) {
  size_t count = p->polynomial.constant_count;
  return p->place < count ? p->polynomial.exponents[term * count + p->place] : 0;
}

static graded grade(lp_job *job, lp_coef polynomial, uint32_t constant) {
  graded p = {.polynomial = lp_coef_polynomial(job, polynomial)};
  while (p.place < p.polynomial.constant_count && p.polynomial.constants[p.place] != constant)
    p.place++;
  for (size_t t = 0; t < p.polynomial.term_count; t++) {
    int64_t degree = degree_of_term(&p, t);
    if (!t || degree < p.lowest)
      p.lowest = degree;
    if (!t || degree > p.highest)
      p.highest = degree;
  }
  return p;
}

static lp_coef times_power(lp_job *job, lp_coef x, uint32_t constant, int64_t exponent) {
  if (!exponent || lp_coef_is_zero(x))
    return x;
  return lp_coef_mul(job, x, lp_coef_pow(job, lp_coef_constant(job, constant), exponent));
}

/* The coefficients of the `count` degrees from the lowest on. */
static lp_coef *coefficients_of(lp_job *job, const graded *p, int64_t count) {
  const lp_polynomial *polynomial = &p->polynomial;
  lp_coef *coefficients = lp_scratch(job, (size_t)count, sizeof *coefficients);
  for (size_t t = 0; coefficients && t < polynomial->term_count; t++) {
    int64_t k = degree_of_term(p, t) - p->lowest;
    if (k >= count)
      continue;
    lp_coef monomial = polynomial->multipliers[t];
    for (size_t i = 0; i < polynomial->constant_count; i++) {
      uint32_t exponent = polynomial->exponents[t * polynomial->constant_count + i];
      if (i != p->place)
        monomial = times_power(job, monomial, polynomial->constants[i], exponent);
    }
    coefficients[k] = lp_coef_add(job, coefficients[k], monomial);
  }
  return coefficients;
}

typedef struct selection {
  const lp_variable *variable;
  int64_t first, last;
  int64_t shift; /* added to each degree of a constant */
  bool expands;  /* otherwise a denominator that is a sum counts as free of the variable */
} selection;

/* The wanted degrees of the Laurent series q = n / d, by long division:
 * q_k = (n_k - Σ_{j>0} d_j q_{k-j}) / d_0. */
static lp_coef select_from_coef(lp_job *job, lp_coef x, const selection *wanted) {
  uint32_t constant = wanted->variable->constant;
  lp_degrees own;
  if (wanted->first == wanted->last && lp_coef_degrees(x, constant, &own.lowest, &own.highest))
    return times_power(job, lp_coef_of_degree(job, x, constant, wanted->first), constant,
                       wanted->first + wanted->shift);
  graded above = grade(job, lp_coef_numerator(job, x), constant);
  graded below = grade(job, lp_coef_denominator(job, x), constant);
  int64_t lowest = above.lowest - below.lowest;
  int64_t width = wanted->expands ? below.highest - below.lowest : 0;
  int64_t count = wanted->last - lowest + 1;
  if (!width && count > above.highest - above.lowest)
    count = above.highest - above.lowest + 1;
  lp_coef total = lp_small(0);
  if (count <= 0 || lowest + count <= wanted->first)
    return total;

  lp_coef *q = coefficients_of(job, &above, count);
  lp_coef *d = coefficients_of(job, &below, count);
  if (d && !wanted->expands)
    d[0] = times_power(job, lp_coef_denominator(job, x), constant, -below.lowest);
  for (int64_t k = 0; q && d && k < count && lp_tick(job); k++) {
    for (int64_t j = 1; j <= k && j <= width; j++)
      q[k] = lp_coef_sub(job, q[k], lp_coef_mul(job, d[j], q[k - j]));
    q[k] = lp_coef_div(job, q[k], d[0]);
    if (lowest + k >= wanted->first)
      total = lp_coef_add(job, total, times_power(job, q[k], constant, lowest + k + wanted->shift));
  }
  return total;
}

static int64_t degree_of_factors(const lp_term *term, const lp_variable *variable) {
  for (unsigned i = 0; i < term->size.factors; i++)
    if (is_monomial(term->heads[i], variable))
      return lp_coef_small_value(term->heads[i]->exponent);
  return 0;
}

static lp_degrees degrees_of_term(lp_job *job, const lp_term *term, lp_coef coef,
                                  const lp_variable *variable) {
  int64_t degree = degree_of_factors(term, variable);
  lp_degrees degrees = {.lowest = degree, .highest = degree};
  if (lp_coef_varies(coef, variable) &&
      !lp_coef_degrees(coef, variable->constant, &degrees.lowest, &degrees.highest)) {
    graded above = grade(job, lp_coef_numerator(job, coef), variable->constant);
    graded below = grade(job, lp_coef_denominator(job, coef), variable->constant);
    degrees.lowest = above.lowest - below.lowest;
    degrees.highest = above.highest - below.lowest;
    degrees.is_infinite = below.highest > below.lowest;
  }
  for (unsigned i = 0; i < term->size.factors; i++)
    degrees.most_hiding += lp_head_hides(job, term->heads[i], variable);
  return degrees;
}

lp_degrees lp_degrees_of(lp_job *job, const lp_expr *x, const lp_variable *variable) {
  lp_degrees all = {0};
  if (lp_failed(job))
    return all;
  lp_term term;
  lp_mark mark = lp_job_mark(job);
  bool is_first = true;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job); is_first = false) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    lp_degrees one = degrees_of_term(job, &term, lp_record_coef(at.record), variable);
    if (is_first || one.lowest < all.lowest)
      all.lowest = one.lowest;
    if (is_first || one.highest > all.highest)
      all.highest = one.highest;
    if (one.most_hiding > all.most_hiding)
      all.most_hiding = one.most_hiding;
    all.is_infinite |= one.is_infinite;
    lp_job_rewind(job, mark);
  }
  return all;
}

static void emit_selected(lp_sink *sink, const lp_record *record, const void *data) {
  const selection *wanted = data;
  lp_coef coef = lp_record_coef(record);
  if (lp_coef_varies(coef, wanted->variable)) {
    coef = select_from_coef(sink->job, coef, wanted);
  } else {
    lp_term term;
    lp_term_unpack(sink->job, &term, record, sink->free_count);
    int64_t degree = degree_of_factors(&term, wanted->variable);
    if (degree < wanted->first || degree > wanted->last)
      return;
  }
  if (!lp_coef_is_zero(coef))
    lp_emit_record(sink, record, coef);
}

static const lp_expr *select_terms(lp_job *job, const lp_expr *x, selection wanted) {
  if (lp_failed(job))
    return NULL;
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
  lp_for_terms(sink, x, emit_selected, &wanted);
  return lp_sink_close(job, sink);
}

const lp_expr *lp_select_degrees(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                 int64_t first, int64_t last) {
  return select_terms(job, x, (selection){variable, first, last, 0, true});
}

const lp_expr *lp_above_degree(lp_job *job, const lp_expr *x, const lp_variable *variable,
                               int64_t degree) {
  return select_terms(job, x, (selection){variable, degree + 1, INT64_MAX / 2, 0, false});
}

const lp_expr *lp_cofactor(lp_job *job, const lp_expr *x, const lp_variable *variable,
                           int64_t degree) {
  const lp_expr *part = select_terms(job, x, (selection){variable, degree, degree, -degree, false});
  return variable->head ? lp_shift_degree(job, part, variable, -degree) : part;
}

const lp_expr *lp_coefficient(lp_job *job, const lp_expr *x, const lp_variable *variable,
                              int64_t degree) {
  x = lp_in_terms_of(job, x, variable);
  lp_degrees degrees = lp_degrees_of(job, x, variable);
  if (degrees.most_hiding || degrees.is_infinite)
    return lp_fail(job, LP_INVALID,
                   "the expression is not a polynomial in %s: expand it with Series first",
                   variable->name);
  return lp_cofactor(job, x, variable, degree);
}
