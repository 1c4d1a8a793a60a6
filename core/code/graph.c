#include "code/graph.h"

#include <float.h>
#include <math.h>

#include "base/hash.h"

/* x + y is y + x, even in floating point. */
static const lp_node *sorted_operand(const lp_node *node, size_t i) {
  bool commutes = node->operation == LP_OP_SUM || node->operation == LP_OP_PRODUCT;
  bool swaps = commutes && node->count == 2 && node->operands[0]->id > node->operands[1]->id;
  return node->operands[swaps ? 1 - i : i];
}

static uint64_t hash_of(const lp_node *node) {
  uint64_t hash = lp_hash_pair(node->operation + (node->generation << 8), (uintptr_t)node->input);
  hash = lp_hash_pair(hash, lp_coef_hash(node->number));
  if (node->loop.counters)
    hash = lp_hash_pair(hash, lp_hash_bytes(&node->loop, sizeof node->loop));
  for (size_t i = 0; i < node->count; i++)
    hash = lp_hash_pair(hash, sorted_operand(node, i)->id);
  return hash;
}

static bool is_same(const void *item, const void *key) {
  const lp_node *x = item;
  const lp_node *y = key;
  bool same = x->operation == y->operation && x->rank == y->rank && x->input == y->input &&
              x->generation == y->generation && x->count == y->count &&
              lp_coef_equal(x->number, y->number) && !memcmp(&x->loop, &y->loop, sizeof x->loop);
  for (size_t i = 0; same && i < x->count; i++)
    same = sorted_operand(x, i) == sorted_operand(y, i);
  return same;
}

/* NaN outside the range of normal doubles. */
static double to_double(lp_coef rational) {
  mpq_t exact;
  mpq_init(exact);
  lp_coef_to_mpq(exact, rational);
  long bits =
      (long)mpz_sizeinbase(mpq_numref(exact), 2) - (long)mpz_sizeinbase(mpq_denref(exact), 2);
  double value = bits > DBL_MIN_EXP && bits < DBL_MAX_EXP - 1 ? mpq_get_d(exact) : (double)NAN;
  mpq_clear(exact);
  return value;
}

static double value_of(const lp_node *node) {
  static double (*const functions[LP_OPERATIONS])(double) = {
      [LP_OP_ABS] = fabs,  [LP_OP_SQRT] = sqrt, [LP_OP_CBRT] = cbrt, [LP_OP_EXP] = exp,
      [LP_OP_LOG] = log,   [LP_OP_SIN] = sin,   [LP_OP_COS] = cos,   [LP_OP_TAN] = tan,
      [LP_OP_SINH] = sinh, [LP_OP_COSH] = cosh, [LP_OP_TANH] = tanh, [LP_OP_ASIN] = asin,
      [LP_OP_ACOS] = acos, [LP_OP_ATAN] = atan};
  if (node->operation == LP_OP_NUMBER)
    return to_double(node->number);
  double x = node->operands[0]->value;
  double y = node->operands[node->count - 1]->value;
  switch (node->operation) {
  case LP_OP_MINUS:
    return -x;
  case LP_OP_SUM:
  case LP_OP_PRODUCT:
    for (size_t i = 1; i < node->count; i++)
      x = node->operation == LP_OP_SUM ? x + node->operands[i]->value
                                       : x * node->operands[i]->value;
    return x;
  case LP_OP_QUOTIENT:
    return x / y;
  case LP_OP_WHOLE_POWER:
    return pow(x, (double)lp_coef_small_value(node->number));
  case LP_OP_POWER:
    return pow(x, y);
  case LP_OP_COPY_SIGN:
    return copysign(x, y);
  case LP_OP_MAX:
    return fmax(x, y);
  default:
    return functions[node->operation](x);
  }
}

/* Compilers work out constants, and refuse those that have no value. */
static void check_constant(lp_job *job, lp_node *node) {
  node->is_constant =
      !node->input && node->operation != LP_OP_IDENTITY && node->operation < LP_OP_CONTRACT;
  for (size_t i = 0; i < node->count; i++)
    node->is_constant &= node->operands[i]->is_constant;
  if (!node->is_constant)
    return;
  node->value = value_of(node);
  bool is_power = node->operation == LP_OP_EXP || node->operation == LP_OP_POWER;
  if (is_power ? isnormal(node->value) : isfinite(node->value))
    return;
  if (node->count && node->operands[0]->value < 0 &&
      (isnan(node->value) || node->operation == LP_OP_LOG))
    lp_fail(job, LP_INVALID,
            "code works in real numbers, but this holds a root, power or logarithm of the "
            "negative number %g",
            node->operands[0]->value);
  else
    lp_fail(job, LP_TOO_LARGE,
            "a number is outside the range of double precision, 1e-307 to 1e307");
}

lp_node *lp_node_like(lp_code_graph *graph, const lp_node *model) {
  lp_job *job = graph->job;
  if (!lp_tick(job))
    return NULL;
  uint64_t hash = hash_of(model);
  lp_node *node = lp_set_find(&graph->nodes, hash, is_same, model);
  if (node)
    return node;
  if (!(node = lp_scratch(job, 1, sizeof *node + model->count * sizeof(lp_node *))))
    return NULL;
  *node = *model;
  node->operands = (lp_node **)(node + 1);
  for (size_t i = 0; i < model->count; i++)
    node->operands[i] = model->operands[i];
  node->previous = graph->last;
  node->id = graph->last ? graph->last->id + 1 : 1;
  *(graph->last ? &graph->last->next : &graph->first) = node;
  graph->last = node;
  check_constant(job, node);
  /* Storing twice is not storing once. */
  if (node->operation != LP_OP_STORE)
    lp_set_add(job, &graph->nodes, hash, node);
  return lp_failed(job) ? NULL : node;
}

static lp_node *combine(lp_code_graph *graph, lp_operation operation, lp_node **operands,
                        size_t count) {
  return lp_node_like(graph,
                      &(lp_node){.operation = operation, .operands = operands, .count = count});
}

static bool is_negative(const lp_node *x) {
  return x && x->operation == LP_OP_MINUS;
}

lp_node *lp_node_apply(lp_code_graph *graph, lp_operation operation, lp_node *x, lp_node *y) {
  if (operation == LP_OP_MINUS && is_negative(x))
    return x->operands[0];
  return combine(graph, operation, (lp_node *[]){x, y}, y ? 2 : 1);
}

static lp_node *number_node(lp_code_graph *graph, lp_coef rational) {
  return lp_node_product(graph, rational, NULL, 0);
}

lp_node *lp_node_sum(lp_code_graph *graph, lp_node **terms, size_t count) {
  if (count < 2)
    return count ? terms[0] : number_node(graph, lp_small(0));
  /* 1 - x reads better than -x + 1. */
  for (size_t i = 1; i < count && is_negative(terms[0]); i++)
    if (!is_negative(terms[i]) && (graph->shares || count == 2)) {
      lp_node *positive = terms[i];
      terms[i] = terms[0];
      terms[0] = positive;
    }
  if (!graph->shares)
    return combine(graph, LP_OP_SUM, terms, count);
  lp_node *sum = terms[0];
  for (size_t i = 1; i < count; i++)
    sum = lp_node_apply(graph, LP_OP_SUM, sum, terms[i]);
  return sum;
}

lp_node *lp_node_ordered_sum(lp_code_graph *graph, lp_node *x, lp_node *y) {
  lp_node *operands[] = {is_negative(x) && !is_negative(y) ? y : x,
                         is_negative(x) && !is_negative(y) ? x : y};
  return lp_node_like(
      graph,
      &(lp_node){.operation = LP_OP_SUM, .number = lp_small(1), .operands = operands, .count = 2});
}

bool lp_is_exact_double(lp_coef x) {
  const int64_t end = (int64_t)1 << DBL_MANT_DIG;
  return lp_coef_is_small_integer(x) && lp_coef_small_value(x) < end &&
         lp_coef_small_value(x) > -end;
}

/* NULL stands for 1. */
static lp_node *times(lp_code_graph *graph, lp_node *x, lp_node *y) {
  if (!x || !y)
    return x ? x : y;
  return lp_node_apply(graph, LP_OP_PRODUCT, x, y);
}

static lp_node *whole_power(lp_code_graph *graph, lp_node *x, int64_t exponent) {
  if (exponent == 1)
    return x;
  if (!graph->shares) {
    lp_within_limit(graph->job, (size_t)exponent, INT32_MAX, "in a whole exponent of a formula");
    return lp_node_like(graph, &(lp_node){.operation = LP_OP_WHOLE_POWER,
                                          .number = lp_small(exponent),
                                          .operands = &x,
                                          .count = 1});
  }
  if (exponent % 2)
    return times(graph, whole_power(graph, x, exponent - 1), x);
  lp_node *root = whole_power(graph, x, exponent / 2);
  return times(graph, root, root);
}

static lp_node *literal(lp_code_graph *graph, lp_coef number) {
  return lp_node_like(graph, &(lp_node){.operation = LP_OP_NUMBER, .number = number});
}

lp_node *lp_node_product(lp_code_graph *graph, lp_coef rational, const lp_raised *factors,
                         size_t count) {
  lp_job *job = graph->job;
  bool negative = lp_coef_sign(rational) < 0;
  lp_node *above = NULL;
  lp_node *below = NULL;
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    lp_node *base = factors[i].base;
    int64_t exponent = factors[i].exponent;
    if (is_negative(base)) {
      negative ^= exponent % 2 != 0;
      base = base->operands[0];
    }
    if (exponent == 1 && base->operation == LP_OP_QUOTIENT) {
      below = times(graph, below, base->operands[1]);
      base = base->operands[0];
    }
    if (base->operation == LP_OP_NUMBER && lp_coef_is(base->number, 1))
      continue;
    if (exponent > 0)
      above = times(graph, above, whole_power(graph, base, exponent));
    else if (exponent < 0)
      below = times(graph, below, whole_power(graph, base, -exponent));
  }

  lp_coef size = lp_coef_times(job, rational, lp_coef_sign(rational));
  lp_coef numerator = lp_coef_numerator(job, size);
  lp_coef denominator = lp_coef_denominator(job, size);
  if (!lp_is_exact_double(numerator) || !lp_is_exact_double(denominator)) {
    numerator = size;
    denominator = lp_small(1);
  }
  if (!above || !lp_coef_is(numerator, 1))
    above = times(graph, literal(graph, numerator), above);
  if (!lp_coef_is(denominator, 1))
    below = times(graph, literal(graph, denominator), below);
  lp_node *product = below ? lp_node_apply(graph, LP_OP_QUOTIENT, above, below) : above;
  if (lp_failed(job))
    return NULL;
  return negative ? lp_node_apply(graph, LP_OP_MINUS, product, NULL) : product;
}
