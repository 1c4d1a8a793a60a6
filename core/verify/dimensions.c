/* Which integer dimensions stand for a symbolic one.
 *
 * Written in the Taylor coefficients of the fields, an expression is a sum of complete contractions
 * with coefficients that are rational in the dimension N. The contractions are independent unless
 * two sets of N + 1 slots can be antisymmetrised, so half the number of slots is a safe dimension.
 * A symmetric block counts as two slots at most. From there on, a coefficient is zero if it has
 * more zeros than the degree of its numerator. */
#include "number/polynomial.h"
#include "verify/survey.h"

/* In fewer dimensions, the Schouten tensor has a pole. */
static const double LOWEST_DIMENSION = 3;

/* Upper bounds for a factor, a term or a sum. */
typedef struct measure {
  double slots;
  double growth;      /* the degree in N of the numerator, less that of the denominator */
  double conformal;   /* factors of (N - 1)(N - 2) in the denominator */
  double trace_free;  /* factors of N in it */
  bool holds_metrics; /* so that each order of perturbation may bring a further tensor */
} measure;

typedef struct ruler {
  lp_job *job;
  const lp_assignment *constants;
  /* Two derivatives commute to a Riemann tensor. If coordinates show, one brings a Christoffel. */
  double slots_per_derivative;
} ruler;

static double larger(double x, double y) {
  return x > y ? x : y;
}

static bool is_among(const lp_assignment *constants, uint32_t constant) {
  for (unsigned i = 0; i < constants->count; i++)
    if (constants->constants[i] == constant)
      return true;
  return false;
}

static double degree_of_polynomial(const ruler *by, lp_coef x) {
  if (lp_coef_is_rational(x))
    return 0;
  lp_polynomial polynomial = lp_coef_polynomial(by->job, x);
  double degree = 0;
  for (size_t i = 0; i < polynomial.term_count * polynomial.constant_count; i++)
    if (is_among(by->constants, polynomial.constants[i % polynomial.constant_count]))
      degree = larger(degree, polynomial.exponents[i]);
  return degree;
}

static double degree_above(const ruler *by, lp_coef x) {
  return degree_of_polynomial(by, lp_coef_numerator(by->job, x));
}

static double degree_below(const ruler *by, lp_coef x) {
  return degree_of_polynomial(by, lp_coef_denominator(by->job, x));
}

static double degree_of(measure x) {
  return larger(0, x.growth + 2 * x.conformal + x.trace_free);
}

static void multiply(measure *x, measure y, double times) {
  x->slots += times * y.slots;
  x->growth += times * y.growth;
  x->conformal += times * y.conformal;
  x->trace_free += times * y.trace_free;
  x->holds_metrics |= y.holds_metrics;
}

/* A second metric is a field, whose inverse stands once or twice in what follows from it. */
static measure measure_tensor(const ruler *by, const lp_tensor *tensor) {
  bool of_second = tensor->connection && lp_has_second_metric(tensor->connection);
  double curvature = 2 * by->slots_per_derivative + (of_second ? 2 : 0);
  switch (tensor->role) {
  case LP_DELTA:
  case LP_METRIC:
    return (measure){.growth = 1, .holds_metrics = true};
  case LP_DETERMINANT:
    return (measure){of_second ? 2 : 0, .holds_metrics = true};
  case LP_INNER_RIEMANN:
    return (measure){4, .holds_metrics = true};
  case LP_RIEMANN:
  case LP_RICCI:
  case LP_RICCI_SCALAR:
    return (measure){curvature, .holds_metrics = true};
  case LP_EINSTEIN:
    return (measure){curvature, .growth = 1, .holds_metrics = true};
  case LP_WEYL:
  case LP_SCHOUTEN:
    return (measure){curvature, .conformal = 1, .holds_metrics = true};
  case LP_TRACE_FREE_RICCI:
    return (measure){curvature, .trace_free = 1, .holds_metrics = true};
  case LP_KRETSCHMANN:
    return (measure){2 * curvature, .holds_metrics = true};
  default:
    break;
  }
  measure result = {.holds_metrics = tensor->rank > 0};
  const lp_shape *shape = &tensor->group->shape;
  for (unsigned b = 0; b < shape->block_count; b++) {
    lp_block block = shape->blocks[b];
    result.slots += block.antisymmetric || block.size < 2 ? block.size : 2;
  }
  return result;
}

/* How many copies of its base a power may bring into a polynomial identity. */
static double copies_in(lp_job *job, lp_coef exponent) {
  lp_coef size = lp_coef_sign(exponent) < 0 ? exponent : lp_coef_neg(job, exponent);
  lp_coef copies = lp_coef_floor(job, size);
  return lp_coef_is_small_integer(copies) ? larger(1, -(double)lp_coef_small_value(copies)) : 1e18;
}

static measure measure_sum(const ruler *by, const lp_expr *const *parts, unsigned count);

static measure measure_head(const ruler *by, const lp_head *head) {
  if (head->kind == LP_HEAD_TENSOR)
    return measure_tensor(by, head->tensor);
  measure result = {0};
  if (head->operand)
    multiply(&result, measure_head(by, head->operand), copies_in(by->job, head->exponent));
  for (unsigned i = 0; i < head->argument_count; i++) {
    measure argument = measure_sum(by, head->arguments + i, 1);
    argument = (measure){argument.slots, degree_of(argument), 0, 0, argument.holds_metrics};
    multiply(&result, argument, 1);
  }
  if (head->kind == LP_HEAD_PERTURBATION) {
    result.slots += result.holds_metrics ? 2.0 * lp_order_total(head->order) : 0;
  } else if (lp_head_is_operator(head) && head->kind != LP_HEAD_RATE) {
    bool is_first = head->depth == 1 && !head->tensor->connection;
    result.slots += is_first && by->slots_per_derivative < 3 ? 1 : by->slots_per_derivative;
    result.growth += degree_above(by, head->weight) + degree_below(by, head->weight);
    result.holds_metrics = true;
  }
  return result;
}

static measure measure_sum(const ruler *by, const lp_expr *const *parts, unsigned count) {
  lp_job *job = by->job;
  lp_mark start = lp_job_mark(job);
  lp_term *term = lp_scratch(job, 1, sizeof *term);
  lp_mark mark = lp_job_mark(job);
  lp_coef denominator = lp_small(1); /* common to all the coefficients */
  measure sum = {0};
  for (unsigned part = 0; term && part < count; part++)
    for (lp_cursor at = lp_terms_of(parts[part]); lp_tick(job) && lp_next_term(&at);) {
      lp_coef coef = lp_record_coef(at.record);
      measure product = {.growth = degree_above(by, coef) - degree_below(by, coef)};
      lp_term_unpack(job, term, at.record, parts[part]->free_count);
      for (unsigned i = 0; i < term->size.factors; i++)
        multiply(&product, measure_head(by, term->heads[i]), 1);
      sum = (measure){larger(sum.slots, product.slots), larger(sum.growth, product.growth),
                      larger(sum.conformal, product.conformal),
                      larger(sum.trace_free, product.trace_free),
                      sum.holds_metrics || product.holds_metrics};
      if (degree_below(by, coef) > 0)
        denominator = lp_coef_mul(job, denominator,
                                  lp_coef_denominator(job, lp_coef_mul(job, coef, denominator)));
      denominator = lp_coef_keep(job, mark, denominator);
    }
  sum.growth += degree_of_polynomial(by, denominator);
  lp_job_rewind(job, start);
  return sum;
}

static bool shows_coordinates(const lp_head *head) {
  if (head->kind == LP_HEAD_DERIVATIVE)
    return !lp_keeps_first_metric(head->connection);
  const lp_connection *connection = head->tensor ? head->tensor->connection : NULL;
  return connection && (!lp_keeps_first_metric(connection) || lp_is_christoffel(head->tensor));
}

lp_dimension_range lp_dimensions_to_test(lp_job *job, const lp_survey *survey,
                                         const lp_assignment *constants) {
  ruler by = {job, constants, 2};
  for (size_t i = 0; i < survey->head_count; i++)
    if (shows_coordinates(survey->heads[i]))
      by.slots_per_derivative = 3;
  measure sides = measure_sum(&by, survey->sides, 2);
  double degree = degree_of(sides);
  /* Each power may be a denominator that the other terms lack, or hold N in its exponent. */
  for (size_t i = 0; i < survey->head_count; i++) {
    const lp_head *head = survey->heads[i];
    if (head->kind == LP_HEAD_POWER)
      degree += degree_of(measure_head(&by, head)) + degree_above(&by, head->exponent) +
                degree_below(&by, head->exponent);
  }
  double probes = larger(survey->sides[0]->free_count, survey->sides[1]->free_count);
  return (lp_dimension_range){larger(LOWEST_DIMENSION, (sides.slots + probes) / 2), degree + 1};
}

lp_assignment lp_dimension_constants(lp_job *job, const lp_survey *survey) {
  lp_assignment found = {0};
  for (unsigned m = 0; m < job->session->bundle_count; m++) {
    lp_coef dimension = job->session->bundles[m]->dimension;
    if (!(survey->bundles >> m & 1) || lp_coef_is_rational(dimension))
      continue;
    lp_polynomial polynomial = lp_coef_polynomial(job, lp_coef_numerator(job, dimension));
    for (size_t i = 0; i < polynomial.constant_count; i++)
      if (!is_among(&found, polynomial.constants[i]) &&
          lp_within_limit(job, found.count + 1, LP_MAX_BUNDLES, "constants in dimensions"))
        found.constants[found.count++] = polynomial.constants[i];
  }
  return found;
}
