/* Turns expressions into nodes. A term becomes a monomial: a rational times whole powers of inputs,
 * roots, functions, the polynomials of its coefficient, and its closed contractions. */
#include <stdlib.h>

#include "base/hash.h"
#include "code/program.h"
#include "number/factored.h"
#include "scalar/value.h"
#include "term/order.h"

/* What has been worked out for an interned expression, or for a coefficient. */
typedef struct lowered {
  const lp_expr *x;
  lp_coef coef;
  lp_node *node;
  lp_code_term factors;
} lowered;

static bool is_same(const void *item, const void *key) {
  const lowered *x = item;
  const lowered *y = key;
  return x->x == y->x && lp_coef_equal(x->coef, y->coef);
}

/* A new entry is empty. NULL after a failure. */
static lowered *entry_for(lp_program *program, lowered key) {
  uint64_t hash = key.x ? lp_hash_mix(key.x->key) : lp_coef_hash(key.coef);
  lowered *entry = lp_set_find(&program->lowered, hash, is_same, &key);
  if (!entry && (entry = lp_scratch(program->job, 1, sizeof *entry))) {
    *entry = key;
    lp_set_add(program->job, &program->lowered, hash, entry);
  }
  return lp_failed(program->job) ? NULL : entry;
}

static lp_node *lower_argument(lp_program *program, const lp_expr *interned) {
  lowered *entry = entry_for(program, (lowered){.x = interned});
  if (entry && !entry->node)
    entry->node = lp_lower_sum(program, interned);
  return entry ? entry->node : NULL;
}

static lp_code_term new_monomial(lp_program *program, lp_coef number, size_t room) {
  return (lp_code_term){.number = number,
                        .factors = lp_scratch(program->job, room + 1, sizeof(lp_raised))};
}

static void append(lp_code_term *term, lp_node *base, int64_t exponent) {
  if (term->factors && base && exponent)
    term->factors[term->count++] = (lp_raised){base, exponent};
}

static lp_node *node_of(const lp_code_input *input) {
  return input ? input->node : NULL;
}

/* Neither language has a standard name for π, so it is written with as many digits as a double has.
 */
static lp_node *lower_constant(lp_program *program, uint32_t id) {
  lp_job *job = program->job;
  if (id != LP_PI_ID)
    return node_of(lp_constant_input(program, id));
  lp_coef digits = lp_coef_from_digits(job, "314159265358979323846");
  return lp_node_product(&program->graph,
                         lp_coef_div(job, digits, lp_coef_pow(job, lp_small(10), 20)), NULL, 0);
}

static lp_node *lower_polynomial(lp_program *program, lp_coef value) {
  lp_polynomial x = lp_coef_polynomial(program->job, value);
  lp_code_term *terms = lp_scratch(program->job, x.term_count + 1, sizeof *terms);
  const uint32_t *exponent = x.exponents;
  for (size_t t = 0; t < x.term_count && lp_tick(program->job); t++) {
    terms[t] = new_monomial(program, x.multipliers[t], x.constant_count);
    for (size_t i = 0; i < x.constant_count; i++)
      append(&terms[t], lower_constant(program, x.constants[i]), *exponent++);
  }
  return lp_node_polynomial(&program->graph, terms, x.term_count);
}

/* With room for `more` factors. */
static lp_code_term monomial_of_coef(lp_program *program, lp_coef coef, size_t more) {
  lp_job *job = program->job;
  lowered *entry = lp_coef_is_rational(coef) ? NULL : entry_for(program, (lowered){.coef = coef});
  if (!entry)
    return new_monomial(program, coef, more);
  lp_code_term *known = &entry->factors;
  if (!known->factors) {
    lp_factorisation parts = lp_coef_factor(job, coef).polynomials;
    *known = new_monomial(program, lp_coef_content(job, coef), parts.count);
    for (size_t i = 0; i < parts.count; i++)
      append(known, lower_polynomial(program, parts.powers[i].base), parts.powers[i].exponent);
  }
  lp_code_term term = new_monomial(program, known->number, known->count + more);
  for (size_t i = 0; i < known->count; i++)
    append(&term, known->factors[i].base, known->factors[i].exponent);
  return term;
}

static lp_node *lower_coef(lp_program *program, lp_coef coef) {
  lp_code_term term = monomial_of_coef(program, coef, 0);
  return lp_node_polynomial(&program->graph, &term, 1);
}

lp_operation lp_operation_of(lp_builtin builtin) {
  static const lp_operation operations[LP_BUILTINS] = {
      [LP_EXP] = LP_OP_EXP,     [LP_LOG] = LP_OP_LOG,    [LP_SIN] = LP_OP_SIN,
      [LP_COS] = LP_OP_COS,     [LP_ABS] = LP_OP_ABS,    [LP_ARCSIN] = LP_OP_ASIN,
      [LP_ARCCOS] = LP_OP_ACOS, [LP_ARCTAN] = LP_OP_ATAN};
  return operations[builtin];
}

static lp_node *lower_function(lp_program *program, const lp_head *head) {
  lp_code_graph *graph = &program->graph;
  if (head->function->builtin)
    return lp_node_apply(graph, lp_operation_of(head->function->builtin),
                         lower_argument(program, head->arguments[0]), NULL);
  lp_code_input *bound = lp_bound_call(program, head);
  lp_code_input *input = bound ? bound : lp_head_input(program, head, NULL);
  if (graph->shares && !bound)
    return node_of(input);
  lp_node *arguments[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = lower_argument(program, head->arguments[i]);
  return lp_node_like(graph, &(lp_node){.operation = LP_OP_INPUT,
                                        .input = input,
                                        .operands = arguments,
                                        .count = head->argument_count});
}

static lp_node *lower_base(lp_program *program, const lp_head *head) {
  const lp_head *base = head->base;
  lp_node *node = NULL;
  if (base->kind == LP_HEAD_BRACKETS)
    node = lower_argument(program, base->arguments[0]);
  else if (base->kind == LP_HEAD_FUNCTION)
    node = lower_function(program, base);
  else
    node = node_of(lp_head_input(program, base, NULL));
  return head->negated ? lp_node_apply(&program->graph, LP_OP_MINUS, node, NULL) : node;
}

static bool is_odd(lp_job *job, lp_coef integer) {
  return !lp_coef_is_integer(lp_coef_div(job, integer, lp_small(2)));
}

/* pow has no value for a negative base, but an odd root has a real one. */
static lp_node *general_power(lp_program *program, lp_node *base, lp_coef exponent) {
  lp_job *job = program->job;
  lp_code_graph *graph = &program->graph;
  lp_node *power = lower_coef(program, exponent);
  if (!power || !lp_coef_is_rational(exponent) || (base->is_constant && base->value > 0) ||
      !is_odd(job, lp_coef_denominator(job, exponent)))
    return lp_node_apply(graph, LP_OP_POWER, base, power);
  power = lp_node_apply(graph, LP_OP_POWER, lp_node_apply(graph, LP_OP_ABS, base, NULL), power);
  return is_odd(job, lp_coef_numerator(job, exponent))
             ? lp_node_apply(graph, LP_OP_COPY_SIGN, power, base)
             : power;
}

/* Appends up to two factors. */
static void append_power(lp_program *program, lp_code_term *term, lp_node *base, lp_coef exponent) {
  lp_job *job = program->job;
  if (lp_coef_is_small_integer(exponent)) {
    append(term, base, lp_coef_small_value(exponent));
    return;
  }
  lp_coef numerator = lp_coef_numerator(job, exponent);
  lp_coef denominator = lp_coef_denominator(job, exponent);
  bool is_square = lp_coef_is(denominator, 2);
  if (lp_coef_is_small_integer(numerator) &&
      (is_square || (lp_coef_is(denominator, 3) && program->language == LP_C))) {
    int64_t p = lp_coef_small_value(numerator);
    int64_t q = lp_coef_small_value(denominator);
    if (program->graph.shares || llabs(p) < q) {
      append(term, base, p / q);
      append(term, lp_node_apply(&program->graph, is_square ? LP_OP_SQRT : LP_OP_CBRT, base, NULL),
             p % q);
      return;
    }
  }
  int sign = lp_coef_is_rational(exponent) ? lp_coef_sign(exponent) : 1;
  append(term, general_power(program, base, lp_coef_times(job, exponent, sign)), sign);
}

lp_node *lp_lower_power(lp_program *program, lp_node *base, lp_coef exponent) {
  lp_code_term product = new_monomial(program, lp_small(1), 2);
  if (!lp_failed(program->job))
    append_power(program, &product, base, exponent);
  return lp_node_polynomial(&program->graph, &product, 1);
}

/* The engine keeps Exp(-(r - 100)^8) as nine factors. NULL unless their sum is such a power. */
static lp_node *lower_shifted_exponent(lp_program *program, const lp_term *term) {
  lp_job *job = program->job;
  const lp_expr *sum = lp_zero(job);
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (lp_head_is_exponential(head))
      sum = lp_add(job, sum, lp_scale(job, head->base->arguments[0], head->exponent));
  }
  return lp_lower_shifted(program, sum);
}

/* One call for all of them, since exp(x - y) may be in range where exp(x) is not. */
static void append_exponentials(lp_program *program, lp_code_term *product, const lp_term *term) {
  size_t count = 0;
  for (unsigned f = 0; f < term->size.factors; f++)
    count += lp_head_is_exponential(term->heads[f]);
  lp_code_term *summands = count ? lp_scratch(program->job, count, sizeof *summands) : NULL;
  if (!summands)
    return;
  lp_node *sum = count > 2 ? lower_shifted_exponent(program, term) : NULL;
  count = 0;
  for (unsigned f = 0; !sum && f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (!lp_head_is_exponential(head))
      continue;
    summands[count] = monomial_of_coef(program, head->exponent, 1);
    append(&summands[count++], lower_argument(program, head->base->arguments[0]), 1);
  }
  sum = sum ? sum : lp_node_polynomial(&program->graph, summands, count);
  append(product, lp_node_apply(&program->graph, LP_OP_EXP, sum, NULL), 1);
}

/* The factors without slots go in printing order. The others keep theirs, as their slots do. */
static void sort_scalars(const lp_job *job, lp_term *term) {
  for (unsigned f = 1; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    unsigned place = f;
    for (; !head->rank && place; place--) {
      const lp_head *before = term->heads[place - 1];
      if (!before->rank && lp_head_compare(job, before, head) <= 0)
        break;
      term->heads[place] = before;
    }
    term->heads[place] = head;
  }
}

/* Returns the scalar part of a term, and leaves the rest in `open`. */
static lp_code_term lower_term(lp_program *program, const lp_record *record, unsigned free_count,
                               const uint8_t *order, lp_open_part *open) {
  lp_term term;
  lp_term_unpack(program->job, &term, record, free_count);
  sort_scalars(program->job, &term);
  lp_code_term product = monomial_of_coef(program, lp_record_coef(record), 2 * term.size.factors);
  for (unsigned f = 0; f < term.size.factors; f++) {
    const lp_head *head = term.heads[f];
    if (lp_is_imaginary_unit(head))
      lp_fail(program->job, LP_INVALID,
              "code works in real numbers, but this holds I, the root of a negative number: take "
              "Re and Im of it first");
    if (!head->rank && !lp_head_is_exponential(head))
      append_power(program, &product, lower_base(program, head), head->exponent);
  }
  append_exponentials(program, &product, &term);
  if (term.size.slots && !lp_failed(program->job))
    *open = lp_contract_term(program, &term, order, &product);
  return product;
}

lp_node *lp_lower_terms(lp_program *program, const lp_expr *x) {
  lp_job *job = program->job;
  if (lp_failed(job))
    return NULL;
  const lp_record *const *sorted = x->count ? lp_sorted_terms(job, x) : NULL;
  lp_code_term *terms = lp_scratch(job, x->count + 1, sizeof *terms);
  for (size_t t = 0; t < x->count && lp_tick(job); t++)
    terms[t] = lower_term(program, sorted[t], 0, NULL, &(lp_open_part){0});
  return lp_node_polynomial(&program->graph, terms, x->count);
}

/* Adds exponent * node to the terms of a sum. */
static void add_multiple(lp_program *program, lp_code_term *terms, size_t *count, lp_node *node,
                         lp_coef exponent) {
  terms[*count] = monomial_of_coef(program, exponent, 1);
  append(&terms[(*count)++], node, 1);
}

/* The exponent in front of all the factors: `front` and the largest of each scaled sum. The first
 * such sum takes in `front`, so that what cancels between them does so exactly. */
static lp_node *lower_front(lp_program *program, lp_factored x, const lp_exponential_sum *scaled,
                            const lp_expr *front) {
  lp_job *job = program->job;
  lp_code_term *terms = lp_scratch(job, x.count + 1, sizeof *terms);
  size_t count = 0;
  for (size_t i = 0; i < x.count && !lp_failed(job); i++) {
    lp_coef power = x.powers[i].exponent;
    if (!scaled[i].count)
      continue;
    const lp_expr *added = lp_zero(job);
    if (lp_coef_is_rational(power) && !lp_coef_is_zero(power)) {
      added = lp_scale(job, front, lp_coef_div(job, lp_small(1), power));
      front = lp_zero(job);
    }
    add_multiple(program, terms, &count, lp_lower_largest_exponent(program, scaled[i], added),
                 power);
  }
  if (!lp_failed(job) && front->count)
    add_multiple(program, terms, &count, lp_lower_sum(program, front), lp_small(1));
  return count ? lp_node_polynomial(&program->graph, terms, count) : NULL;
}

/* (Exp(x) - 1) / (Exp(x) + 1) is near 1 where both overflow. So if several factors hold
 * exponentials, each sum gives its largest to the one exponential in front. */
static lp_node *lower_factors(lp_program *program, lp_factored x) {
  lp_job *job = program->job;
  lp_code_term product = new_monomial(program, x.number, 2 * x.count + 1);
  lp_exponential_sum *sums = lp_scratch(job, x.count + 1, sizeof *sums);
  const lp_expr *front = lp_zero(job);
  size_t growing = 0;
  for (size_t i = 0; i < x.count && !lp_failed(job); i++) {
    if (x.powers[i].base->traits & LP_HAS_FUNCTION)
      sums[i] = lp_as_exponential_sum(job, x.powers[i].base);
    growing += sums[i].count > 1 || (sums[i].count && sums[i].terms->exponent->count);
  }
  for (size_t i = 0; i < x.count && !lp_failed(job); i++) {
    lp_value_power power = x.powers[i];
    const lp_head *base = lp_sole_head(job, power.base);
    const lp_expr *exponent = NULL;
    if (growing < 2 || sums[i].count < 2)
      sums[i].count = 0;
    if (base && lp_head_calls(base, LP_EXP)) {
      exponent = base->arguments[0];
    } else if (sums[i].count) {
      exponent = lp_take_common_exponent(job, sums[i]);
      append_power(program, &product, lp_lower_scaled(program, sums[i]), power.exponent);
    } else {
      append_power(program, &product, lp_lower_sum(program, power.base), power.exponent);
    }
    if (exponent)
      front = lp_add(job, front, lp_scale(job, exponent, power.exponent));
  }
  lp_node *exponent = lower_front(program, x, sums, front);
  if (exponent)
    append(&product, lp_node_apply(&program->graph, LP_OP_EXP, exponent, NULL), 1);
  return lp_node_polynomial(&program->graph, &product, 1);
}

static __attribute__((noinline)) bool has_sum_of_exponentials(lp_job *job, const lp_expr *x) {
  lp_term term;
  lp_first_term(job, &term, x);
  for (unsigned f = 0; f < term.size.factors; f++)
    if (lp_head_is_bracketed(term.heads[f]->base, LP_BRACKETED_SUM) &&
        lp_as_exponential_sum(job, term.heads[f]->base->arguments[0]).count > 1)
      return true;
  return false;
}

/* Factors are shorter and lose fewer digits, unless a common denominator makes numbers huge. A long
 * value is slow to factor and seldom has more factors than nesting finds. */
lp_node *lp_lower_normal_form(lp_program *program, const lp_expr *x) {
  enum { MOST_TERMS_TO_FACTOR = 2000 };
  lp_job *job = program->job;
  if (lp_failed(job) || !x->count || x->count > MOST_TERMS_TO_FACTOR || !lp_is_value(x) ||
      (x->count == 1 && !has_sum_of_exponentials(job, x)))
    return lp_lower_terms(program, x);
  const lp_expr *series = lp_with_sound_angles(job, x);
  if (series != x)
    return lp_lower_sum(program, x);
  lp_factored factored = lp_factor_value(job, x);
  return lp_is_exact_double(lp_coef_denominator(job, factored.number))
             ? lower_factors(program, factored)
             : lp_lower_sum(program, x);
}

static void store(lp_program *program, size_t place, lp_node *scalar, const lp_open_part *open,
                  unsigned rank) {
  lp_node *operands[] = {scalar, open->arrays[0], open->arrays[1]};
  lp_node_like(&program->graph, &(lp_node){.operation = LP_OP_STORE,
                                           .rank = rank,
                                           .loop = open->loop,
                                           .place = place,
                                           .operands = operands,
                                           .count = 1 + open->count});
}

void lp_lower_entry(lp_program *program, const lp_expr *x, size_t place, const uint8_t *order) {
  lp_open_part open = {0};
  if (!x->free_count) {
    store(program, place, lp_lower(program, x), &open, 0);
    return;
  }
  const lp_record *const *sorted = lp_sorted_terms(program->job, x);
  for (size_t t = 0; t < x->count && lp_tick(program->job); t++) {
    lp_code_term scalar = lower_term(program, sorted[t], x->free_count, order, &open);
    store(program, place,
          lp_node_product(&program->graph, scalar.number, scalar.factors, scalar.count), &open,
          x->free_count);
  }
}
