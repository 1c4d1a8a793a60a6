/* Lowers a scalar as it was typed; see scalar/typed.h. The normal form is lowered in its place
 * where that is sure to be as good, or where the formula needs inputs that have cancelled. */
#include "scalar/typed.h"

#include <stdlib.h>

#include "base/hash.h"
#include "code/program.h"
#include "number/polynomial.h"
#include "rules/rule.h"
#include "scalar/value.h"
#include "symbol/builtin.h"

typedef struct lowering {
  lp_program *program;
  lp_set inputs;    /* the constants and heads of the whole value */
  bool is_complete; /* so that a walk only looks them up */
} lowering;

static bool is_same(const void *item, const void *key) {
  return item == key;
}

static bool meet_input(lowering *self, const void *input) {
  uint64_t hash = lp_hash_mix((uintptr_t)input);
  return lp_set_find(&self->inputs, hash, is_same, input) ||
         (!self->is_complete && lp_set_add(self->program->job, &self->inputs, hash, (void *)input));
}

static bool meet_constants(lowering *self, lp_coef x) {
  lp_job *job = self->program->job;
  bool fits = true;
  for (int side = 0; side < 2 && !lp_coef_is_rational(x); side++) {
    lp_polynomial part =
        lp_coef_polynomial(job, (side ? lp_coef_numerator : lp_coef_denominator)(job, x));
    for (size_t i = 0; i < part.constant_count; i++)
      fits &= part.constants[i] == LP_PI_ID ||
              meet_input(self, job->session->symbols[part.constants[i]]);
  }
  return fits;
}

static bool meet_inputs(lowering *self, const lp_expr *x) {
  lp_job *job = self->program->job;
  bool fits = true;
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); fits && lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, 0);
    fits = meet_constants(self, lp_record_coef(at.record));
    for (unsigned f = 0; fits && f < term.size.factors; f++) {
      const lp_head *base = term.heads[f]->base;
      bool is_input = base->tensor || (base->function && !base->function->builtin);
      fits = meet_constants(self, term.heads[f]->exponent) &&
             (is_input ? meet_input(self, base) : meet_inputs(self, base->arguments[0]));
    }
  }
  return fits && !lp_failed(job);
}

static const lp_expr *number(lp_job *job, int64_t value) {
  return lp_constant(job, lp_small(value));
}

static const lp_expr *unary(lp_job *job, unsigned step, const lp_expr *x) {
  return lp_take_step(job, step, &x, 1);
}

static const lp_expr *binary(lp_job *job, unsigned step, const lp_expr *x, const lp_expr *y) {
  return lp_take_step(job, step, (const lp_expr *[]){x, y}, 2);
}

static const lp_expr *times(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return binary(job, LP_TYPED_PRODUCT, x, y);
}

static const lp_expr *power(lp_job *job, const lp_expr *x, int64_t numerator, int64_t denominator) {
  return binary(job, LP_TYPED_POWER, x,
                lp_constant(job, lp_coef_fraction(job, numerator, denominator)));
}

static const lp_expr *slope_of_inverse(lp_job *job, struct lp_inverse_slope slope,
                                       const lp_expr *u) {
  const lp_expr *q = binary(job, slope.square > 0 ? LP_TYPED_SUM : LP_TYPED_DIFFERENCE,
                            number(job, 1), power(job, u, 2, 1));
  return times(job, number(job, slope.sign), power(job, q, -1, slope.is_root ? 2 : 1));
}

/* The derivative of x = f(u) by u. */
static const lp_expr *outer_slope(lp_job *job, unsigned step, const lp_expr *x, const lp_expr *u) {
  switch (step) {
  case LP_EXP:
    return x;
  case LP_LOG:
    return power(job, u, -1, 1);
  case LP_SIN:
    return unary(job, LP_COS, u);
  case LP_COS:
    return unary(job, LP_TYPED_NEGATIVE, unary(job, LP_SIN, u));
  case LP_ABS:
    /* u may be zero only by the default signs, as r - Abs(r) is. */
    return u->count
               ? binary(job, LP_TYPED_QUOTIENT, x, u)
               : lp_with_recipe(job, lp_zero(job), LP_TYPED_QUOTIENT, (const lp_expr *[]){x, u}, 2);
  case LP_TYPED_TAN:
    return power(job, unary(job, LP_COS, u), -2, 1);
  case LP_TYPED_COT:
    return unary(job, LP_TYPED_NEGATIVE, power(job, unary(job, LP_SIN, u), -2, 1));
  case LP_TYPED_SEC:
    return times(job, x, unary(job, LP_TYPED_TAN, u));
  case LP_TYPED_CSC:
    return unary(job, LP_TYPED_NEGATIVE, times(job, x, unary(job, LP_TYPED_COT, u)));
  case LP_TYPED_SINH:
    return unary(job, LP_TYPED_COSH, u);
  case LP_TYPED_COSH:
    return unary(job, LP_TYPED_SINH, u);
  case LP_TYPED_TANH:
    return power(job, unary(job, LP_TYPED_SECH, u), 2, 1);
  case LP_TYPED_SECH:
    return unary(job, LP_TYPED_NEGATIVE, times(job, x, unary(job, LP_TYPED_TANH, u)));
  default:
    return slope_of_inverse(job, lp_builtin_rows[step].slope, u);
  }
}

static const lp_expr *slope_of_power(lp_job *job, const lp_expr *x, const lp_expr *const *slopes) {
  const lp_expr *base = x->recipe->operands[0];
  const lp_expr *exponent = x->recipe->operands[1];
  const lp_expr *lowered =
      binary(job, LP_TYPED_POWER, base, binary(job, LP_TYPED_DIFFERENCE, exponent, number(job, 1)));
  const lp_expr *slope = times(job, times(job, exponent, lowered), slopes[0]);
  if (!slope || (!slopes[1]->count && !slopes[1]->recipe))
    return slope;
  return binary(job, LP_TYPED_SUM, slope,
                times(job, times(job, x, unary(job, LP_LOG, base)), slopes[1]));
}

/* `slopes` are those of the operands. */
static const lp_expr *chain_rule(lp_job *job, const lp_expr *x, const lp_expr *const *slopes) {
  const lp_recipe *recipe = x->recipe;
  const lp_expr *const *operands = recipe->operands;
  switch (recipe->step) {
  case LP_TYPED_NEGATIVE:
  case LP_TYPED_SUM:
  case LP_TYPED_DIFFERENCE:
    return lp_take_step(job, recipe->step, slopes, recipe->count);
  case LP_TYPED_PRODUCT:
    return binary(job, LP_TYPED_SUM, times(job, slopes[0], operands[1]),
                  times(job, operands[0], slopes[1]));
  case LP_TYPED_QUOTIENT:
    return binary(job, LP_TYPED_QUOTIENT,
                  binary(job, LP_TYPED_DIFFERENCE, slopes[0], times(job, x, slopes[1])),
                  operands[1]);
  case LP_TYPED_POWER:
    return slope_of_power(job, x, slopes);
  default:
    return times(job, outer_slope(job, recipe->step, x, operands[0]), slopes[0]);
  }
}

static const lp_expr *substitute(lp_job *job, const lp_expr *x, const lp_recipe *how) {
  lp_rules rules = {0};
  for (unsigned i = 1; i < how->count; i += 2)
    lp_append_rule(job, &rules, lp_make_rule(job, how->operands[i], how->operands[i + 1]));
  return lp_normal_value(job, lp_replace_all(job, x, rules));
}

static const lp_expr *written_out(lp_job *job, const lp_expr *x);

static const lp_expr *carry_down(lp_job *job, const lp_expr *x, const lp_recipe *how,
                                 unsigned variable);

static bool has_exponential(lp_job *job, const lp_expr *x) {
  lp_exponential_sum sum = lp_as_exponential_sum(job, x);
  return sum.count > 1 || (sum.count && sum.terms->exponent->count);
}

static bool is_hyperbolic(const lp_expr *x) {
  const lp_recipe *recipe = x->recipe;
  bool found = recipe && recipe->step >= LP_TYPED_SECH && recipe->step <= LP_TYPED_TANH;
  for (unsigned i = 0; recipe && !found && i < recipe->count; i++)
    found = is_hyperbolic(recipe->operands[i]);
  return found;
}

static bool is_rational(const lp_expr *x) {
  lp_coef value;
  return !x->recipe && lp_as_coef(x, &value) && lp_coef_is_rational(value);
}

/* x'/x, in a form that stays in range where x does not. */
static const lp_expr *relative_slope(lp_job *job, const lp_expr *x, const lp_recipe *how,
                                     unsigned variable) {
  enum { TERMS_OF_A_SHORT_SUM = 4 };
  x = written_out(job, x);
  if (!lp_tick(job))
    return NULL;
  unsigned step = x->recipe ? x->recipe->step : LP_TYPED_SUM;
  const lp_expr *const *operands = x->recipe ? x->recipe->operands : &x;
  if (step == LP_TYPED_PRODUCT) {
    const lp_expr *first = relative_slope(job, operands[0], how, variable);
    return binary(job, LP_TYPED_SUM, first, relative_slope(job, operands[1], how, variable));
  }
  if (step == LP_TYPED_POWER && is_rational(operands[1]))
    return times(job, operands[1], relative_slope(job, operands[0], how, variable));
  if (step == LP_EXP)
    return carry_down(job, operands[0], how, variable);
  if (step == LP_TYPED_COSH || step == LP_TYPED_SINH) {
    const lp_expr *inner = carry_down(job, operands[0], how, variable);
    return binary(job, step == LP_TYPED_COSH ? LP_TYPED_PRODUCT : LP_TYPED_QUOTIENT, inner,
                  unary(job, LP_TYPED_TANH, operands[0]));
  }
  const lp_expr *slope = carry_down(job, x, how, variable);
  /* The normal form scales its exponentials, but loses the digits of a Sinh near zero. */
  if (x->count <= TERMS_OF_A_SHORT_SUM && has_exponential(job, x) && !is_hyperbolic(x) &&
      !lp_hides_abs(job, x))
    return lp_normal_value(job, lp_div(job, slope, x));
  return binary(job, LP_TYPED_QUOTIENT, slope, x);
}

/* Whether it is a quotient or a negative power, whose divisor holds an exponential. */
static bool decays(lp_job *job, const lp_recipe *recipe) {
  lp_coef exponent;
  if (recipe->step == LP_TYPED_QUOTIENT)
    return has_exponential(job, recipe->operands[1]);
  return recipe->step == LP_TYPED_POWER && is_rational(recipe->operands[1]) &&
         lp_as_coef(recipe->operands[1], &exponent) && lp_coef_sign(exponent) < 0 &&
         has_exponential(job, recipe->operands[0]);
}

/* (u/v)' = u'/v - (u/v) (v'/v) and (v^n)' = n v^n (v'/v), with no higher power of v to overflow. */
static const lp_expr *slope_of_decay(lp_job *job, const lp_expr *x, const lp_recipe *how,
                                     unsigned variable) {
  const lp_expr *const *operands = x->recipe->operands;
  if (x->recipe->step == LP_TYPED_POWER)
    return times(job, x, relative_slope(job, x, how, variable));
  const lp_expr *first =
      binary(job, LP_TYPED_QUOTIENT, carry_down(job, operands[0], how, variable), operands[1]);
  return binary(job, LP_TYPED_DIFFERENCE, first,
                times(job, x, relative_slope(job, operands[1], how, variable)));
}

/* Whether it is Abs(u)/u. */
static bool is_sign(const lp_recipe *recipe) {
  const lp_recipe *above = recipe->operands[0]->recipe;
  return recipe->step == LP_TYPED_QUOTIENT && above && above->step == LP_ABS &&
         above->operands[0] == recipe->operands[1];
}

/* Carries a derivative by one variable, or a substitution, down to the leaves of the formula. */
static const lp_expr *carry_down(lp_job *job, const lp_expr *x, const lp_recipe *how,
                                 unsigned variable) {
  x = written_out(job, x);
  if (!lp_tick(job))
    return NULL;
  bool is_slope = how->step == LP_TYPED_SLOPE;
  for (unsigned i = 1; !is_slope && !x->recipe && i < how->count; i += 2)
    if (lp_equal(job, x, how->operands[i]))
      return how->operands[i + 1];
  if (!x->recipe)
    return is_slope ? lp_differentiate_value(job, x, &how->operands[variable], 1)
                    : substitute(job, x, how);
  if (is_slope && is_sign(x->recipe))
    return lp_zero(job);
  if (is_slope && decays(job, x->recipe))
    return slope_of_decay(job, x, how, variable);
  const lp_expr **images = lp_scratch(job, x->recipe->count, sizeof(lp_expr *));
  for (unsigned i = 0; images && i < x->recipe->count; i++)
    images[i] = carry_down(job, x->recipe->operands[i], how, variable);
  if (lp_failed(job))
    return NULL;
  return is_slope ? chain_rule(job, x, images)
                  : lp_take_step(job, x->recipe->step, images, x->recipe->count);
}

/* An equal scalar whose last step is arithmetic or a function. */
static const lp_expr *written_out(lp_job *job, const lp_expr *x) {
  const lp_recipe *how = lp_failed(job) ? NULL : x->recipe;
  if (!how || how->step < LP_TYPED_SLOPE)
    return x;
  x = how->operands[0];
  for (unsigned i = 1; i < (how->step == LP_TYPED_SLOPE ? how->count : 2); i++)
    x = carry_down(job, x, how, i);
  return written_out(job, x);
}

static bool is_binomial_of_inputs(lp_job *job, const lp_expr *x) {
  lp_term term;
  size_t count = 0;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    lp_coef coef = lp_record_coef(at.record);
    count += lp_coef_is_rational(coef)
                 ? 1
                 : lp_coef_polynomial(job, lp_coef_numerator(job, coef)).term_count;
    lp_term_unpack(job, &term, at.record, 0);
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *base = term.heads[f]->base;
      if (!base->tensor && !(base->function && !base->function->builtin))
        return false;
    }
  }
  return count <= 2;
}

/* A product of binomials in the inputs loses digits only next to its zeros, as any formula does.
 * It may also have no pole where the typed formula is 0/0. */
static bool is_best_factored(lp_job *job, const lp_expr *x) {
  enum { MOST_TERMS = 64, HIGHEST_EXPONENT = 16 };
  bool is_binomial =
      x->count == 2 && x->recipe->step >= LP_TYPED_SUM && x->recipe->step <= LP_TYPED_DIFFERENCE;
  if (!lp_is_value(x) || x->count > MOST_TERMS || is_binomial)
    return false;
  lp_factored factored = lp_factor_value(job, x);
  bool is_safe = lp_is_exact_double(lp_coef_numerator(job, factored.number)) &&
                 lp_is_exact_double(lp_coef_denominator(job, factored.number));
  for (size_t i = 0; is_safe && i < factored.count; i++) {
    lp_value_power factor = factored.powers[i];
    is_safe = lp_coef_is_small_integer(factor.exponent) &&
              llabs(lp_coef_small_value(factor.exponent)) <= HIGHEST_EXPONENT &&
              is_binomial_of_inputs(job, factor.base);
  }
  return is_safe;
}

static lp_node *lower(lowering *self, const lp_expr *x);

static lp_node *quotient(lp_code_graph *graph, lp_node *above, lp_node *below) {
  return lp_node_product(graph, lp_small(1), (lp_raised[]){{below, -1}, {above, 1}}, above ? 2 : 1);
}

static lp_node *lower_sum(lowering *self, const lp_recipe *recipe) {
  lp_code_graph *graph = &self->program->graph;
  lp_node *sum = NULL;
  for (unsigned i = 0; i < recipe->count; i++) {
    const lp_expr *operand = recipe->operands[i];
    lp_node *term = operand->count || operand->recipe ? lower(self, operand) : NULL;
    if (term && (recipe->step == LP_TYPED_NEGATIVE || (recipe->step == LP_TYPED_DIFFERENCE && i)))
      term = lp_node_apply(graph, LP_OP_MINUS, term, NULL);
    sum = sum && term ? lp_node_ordered_sum(graph, sum, term) : sum ? sum : term;
  }
  return sum;
}

static lp_node *lower_step(lowering *self, const lp_recipe *recipe) {
  static const lp_operation OPERATIONS[] = {
      [LP_TYPED_TAN] = LP_OP_TAN,   [LP_TYPED_COT] = LP_OP_TAN,   [LP_TYPED_SEC] = LP_OP_COS,
      [LP_TYPED_CSC] = LP_OP_SIN,   [LP_TYPED_SECH] = LP_OP_COSH, [LP_TYPED_SINH] = LP_OP_SINH,
      [LP_TYPED_COSH] = LP_OP_COSH, [LP_TYPED_TANH] = LP_OP_TANH};
  lp_code_graph *graph = &self->program->graph;
  unsigned step = recipe->step;
  if (step >= LP_TYPED_NEGATIVE && step <= LP_TYPED_DIFFERENCE)
    return lower_sum(self, recipe);
  if (is_sign(recipe))
    return lp_node_apply(graph, LP_OP_COPY_SIGN, lp_node_product(graph, lp_small(1), NULL, 0),
                         lower(self, recipe->operands[1]));
  lp_node *x = lower(self, recipe->operands[0]);
  lp_coef exponent;
  if (step == LP_TYPED_POWER && is_rational(recipe->operands[1]) &&
      lp_as_coef(recipe->operands[1], &exponent))
    return lp_lower_power(self->program, x, exponent);
  lp_node *y = recipe->count > 1 ? lower(self, recipe->operands[1]) : NULL;
  if (step == LP_TYPED_POWER)
    return lp_node_apply(graph, LP_OP_POWER, x, y);
  if (step == LP_TYPED_PRODUCT)
    return lp_node_product(graph, lp_small(1), (lp_raised[]){{x, 1}, {y, 1}}, 2);
  if (step == LP_TYPED_QUOTIENT)
    return quotient(graph, x, y);
  lp_node *call = lp_node_apply(
      graph, step < LP_BUILTINS ? lp_operation_of((lp_builtin)step) : OPERATIONS[step], x, NULL);
  return step >= LP_TYPED_COT && step <= LP_TYPED_SECH ? quotient(graph, NULL, call) : call;
}

static lp_node *lower(lowering *self, const lp_expr *x) {
  lp_job *job = self->program->job;
  if (!lp_tick(job))
    return NULL;
  bool needs_abs = lp_hides_abs(job, x);
  const lp_expr *typed =
      x->recipe && (needs_abs || !is_best_factored(job, x)) ? written_out(job, x) : NULL;
  if (job->status == LP_INVALID || job->status == LP_TOO_LARGE)
    job->status = LP_OK; /* a part of the formula has no value, or none that is short */
  bool fits = typed && typed->recipe && !lp_failed(job);
  for (unsigned i = 0; fits && !needs_abs && i < typed->recipe->count; i++)
    fits = meet_inputs(self, typed->recipe->operands[i]);
  return fits ? lower_step(self, typed->recipe) : lp_lower_normal_form(self->program, x);
}

lp_node *lp_lower(lp_program *program, const lp_expr *x) {
  if (lp_failed(program->job) || !x->recipe)
    return lp_lower_normal_form(program, x);
  lowering self = {.program = program};
  meet_inputs(&self, x);
  self.is_complete = true;
  lp_node *node = lower(&self, x);
  lp_set_clear(&self.inputs, NULL);
  return node;
}
