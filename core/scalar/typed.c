#include "scalar/typed.h"

#include "algebra/shorthands.h"
#include "algebra/sink.h"
#include "number/polynomial.h"
#include "scalar/divisor.h"
#include "scalar/sign.h"
#include "scalar/value.h"

/* A recipe keeps its operands alive, so it is for what a person might have typed. */
enum { MOST_STEPS = 400, MOST_TERMS = 4096 };

static bool may_have_recipe(const lp_expr *x) {
  lp_traits allowed = LP_HAS(LP_COORDINATE) | LP_HAS(LP_FIELD) | LP_HAS_FUNCTION | LP_HAS_POWER;
  return !x->free_count && !x->spread && x->count <= MOST_TERMS && !(x->traits & ~allowed);
}

/* Whether no digits can cancel in it: it has no sum, not even in an exponent. */
static bool is_product(lp_job *job, const lp_expr *x) {
  if (x->count != 1)
    return !x->count;
  lp_term term;
  unsigned exponentials = 0;
  if (!lp_coef_is_monomial(lp_first_term(job, &term, x)))
    return false;
  for (unsigned f = 0; f < term.size.factors; f++) {
    const lp_head *base = term.heads[f]->base;
    bool is_input = base->tensor || (base->function && !base->function->builtin);
    exponentials += lp_head_calls(base, LP_EXP);
    if (exponentials > 1 || !lp_coef_is_monomial(term.heads[f]->exponent) ||
        (!is_input && !is_product(job, base->arguments[0])))
      return false;
  }
  return true;
}

static bool has_slots(const lp_job *job, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); !lp_are_concrete(x->traits) && lp_next_term(&at);) {
    lp_term_unpack(job, &term, at.record, 0);
    if (term.size.slots)
      return true;
  }
  return false;
}

/* That of a constant lasts only until it meets a coordinate. */
static __attribute__((noinline)) bool is_lasting_abs(lp_job *job, const lp_expr *x) {
  lp_term term;
  if (x->count != 1 || !lp_is_value(x) || !lp_coef_is_rational(lp_first_term(job, &term, x)))
    return false;
  for (unsigned f = 0; f < term.size.factors; f++)
    if (!lp_head_calls(term.heads[f]->base, LP_ABS))
      return false;
  return true;
}

static bool is_plain_zero(const lp_expr *x) {
  return !x->count && !x->recipe;
}

static bool hides_abs(lp_job *job, const lp_expr *result, unsigned step,
                      const lp_expr *const *operands, size_t count) {
  if ((step == LP_TYPED_PRODUCT && is_plain_zero(operands[1])) ||
      ((step == LP_TYPED_PRODUCT || step == LP_TYPED_QUOTIENT) && is_plain_zero(operands[0])))
    return false;
  for (size_t i = 0; i < count; i++)
    if (lp_hides_abs(job, operands[i]))
      return true;
  const lp_expr *x = operands[0];
  return step == LP_ABS && x->count && lp_are_concrete(x->traits) && !lp_holds_complex(job, x) &&
         !is_lasting_abs(job, result) && !lp_glance_at_sign(job, x, LP_ON_DECLARATIONS);
}

bool lp_hides_abs(lp_job *job, const lp_expr *x) {
  const lp_recipe *recipe = lp_failed(job) ? NULL : x->recipe;
  return recipe && hides_abs(job, x, recipe->step, recipe->operands, recipe->count);
}

/* The size of the recipe, or 0 if there is to be none. */
static size_t size_of(lp_job *job, const lp_expr *result, unsigned step,
                      const lp_expr *const *operands, size_t count) {
  enum { GROWTH_OF_A_SLOPE = 3 };
  bool is_derived = step >= LP_TYPED_SLOPE;
  if (lp_failed(job) || !may_have_recipe(result) || (is_derived && !operands[0]->recipe))
    return 0;
  size_t size = 1;
  for (size_t i = 0; i < count && size <= MOST_STEPS; i++) {
    if (!may_have_recipe(operands[i]) || has_slots(job, operands[i]))
      return 0;
    size += operands[i]->recipe ? operands[i]->recipe->size : 1;
  }
  for (size_t i = 1; step == LP_TYPED_SLOPE && i < count && size <= MOST_STEPS; i++)
    size *= GROWTH_OF_A_SLOPE;
  if (size > MOST_STEPS)
    return 0;
  /* A result that has a recipe is an operand, as x is of x Abs(r)/r. */
  bool is_needed = !result->recipe && !is_product(job, result);
  return is_needed || hides_abs(job, result, step, operands, count) ? size : 0;
}

const lp_expr *lp_with_recipe(lp_job *job, const lp_expr *result, unsigned step,
                              const lp_expr *const *operands, size_t count) {
  size_t size = size_of(job, result, step, operands, count);
  if (!size)
    return result;
  lp_sink *sink = lp_sink_open(job, NULL, 0, result->form);
  for (lp_cursor at = lp_terms_of(result); sink && lp_next_term(&at);)
    lp_emit_record(sink, at.record, lp_record_coef(at.record));
  lp_expr *copy = (lp_expr *)lp_sink_close(job, sink);
  lp_recipe *recipe = copy ? lp_allocate(job, 1, sizeof *recipe + count * sizeof(lp_expr *)) : NULL;
  if (!recipe)
    return NULL;
  *recipe = (lp_recipe){step, (unsigned)size, (unsigned)count};
  for (size_t i = 0; i < count; i++)
    recipe->operands[i] = lp_expr_retain(operands[i]);
  copy->recipe = recipe;
  return copy;
}

const lp_expr *lp_typed_slope(lp_job *job, const lp_expr *x, const lp_expr *const *variables,
                              size_t count) {
  const lp_expr *slope = lp_differentiate_value(job, x, variables, count);
  const lp_expr **operands =
      slope && x->recipe ? lp_scratch(job, count + 1, sizeof(lp_expr *)) : NULL;
  if (!operands)
    return slope;
  for (size_t i = 0; i <= count; i++)
    operands[i] = i ? variables[i - 1] : x;
  return lp_with_recipe(job, slope, LP_TYPED_SLOPE, operands, count + 1);
}

/* A loop that adds to a long sum must soon go back to the tally, or it takes quadratic time. */
bool lp_sum_needs_recipe(const lp_expr *x, const lp_expr *y) {
  enum { TERMS_OF_A_SHORT_SUM = 256, STEPS_OF_A_LONG_SUM = 40 };
  if (!x || !y || !may_have_recipe(x) || !may_have_recipe(y))
    return false;
  const lp_expr *longer = x->count < y->count ? y : x;
  if (longer->count <= TERMS_OF_A_SHORT_SUM)
    return x->recipe || y->recipe;
  return longer->recipe && longer->recipe->size <= STEPS_OF_A_LONG_SUM;
}

static const lp_expr *over(lp_job *job, const lp_expr *above, lp_builtin below, const lp_expr *x) {
  const lp_expr *quotient = lp_checked_div(job, above, lp_call(job, below, x));
  return lp_is_number(job, quotient) ? lp_normal_scalar(job, quotient) : quotient;
}

static const lp_expr *value_of_step(lp_job *job, unsigned step, const lp_expr *const *operands,
                                    size_t count) {
  const lp_expr *x = operands[0];
  switch (step) {
  case LP_TYPED_TAN:
    return over(job, lp_call(job, LP_SIN, x), LP_COS, x);
  case LP_TYPED_COT:
    return over(job, lp_call(job, LP_COS, x), LP_SIN, x);
  case LP_TYPED_SEC:
  case LP_TYPED_CSC:
    return over(job, lp_constant(job, lp_small(1)), step == LP_TYPED_SEC ? LP_COS : LP_SIN, x);
  case LP_TYPED_SECH:
    return lp_checked_div(job, lp_constant(job, lp_small(1)), lp_cosh(job, x));
  case LP_TYPED_SINH:
    return lp_sinh(job, x);
  case LP_TYPED_COSH:
    return lp_cosh(job, x);
  case LP_TYPED_TANH: {
    const lp_expr *sine = lp_sinh(job, x);
    return lp_checked_div(job, sine, lp_cosh(job, x));
  }
  case LP_TYPED_NEGATIVE:
    return lp_scale(job, x, lp_small(-1));
  case LP_TYPED_SUM:
    return lp_sum(job, operands, NULL, count);
  case LP_TYPED_DIFFERENCE:
    return lp_sub(job, x, operands[1]);
  case LP_TYPED_PRODUCT:
    return lp_mul(job, x, operands[1]);
  case LP_TYPED_QUOTIENT:
    return lp_checked_div(job, x, operands[1]);
  case LP_TYPED_POWER:
    return lp_checked_power(job, x, operands[1]);
  default:
    return lp_checked_call(job, job->session->builtins[step], NULL, operands, 1);
  }
}

const lp_expr *lp_take_step(lp_job *job, unsigned step, const lp_expr *const *operands,
                            size_t count) {
  const lp_expr *value =
      lp_failed(job) ? NULL : lp_normal_value(job, value_of_step(job, step, operands, count));
  return lp_with_recipe(job, value, step, operands, count);
}
