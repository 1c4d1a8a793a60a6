/* From expressions to fractions. Terms are read in printing order, since the first angle or
 * exponent that is met may become a generator. */
#include "algebra/algebra.h"
#include "number/polynomial.h"
#include "scalar/divisor.h"
#include "scalar/fraction.h"
#include "term/order.h"

static const lp_fraction *generator_of_constant(lp_field *field, uint32_t id) {
  lp_question question = {LP_FACT_GENERATOR, field->job->session->symbols[id], 0};
  const lp_fraction *value = NULL;
  if (lp_recall(field, question, &value))
    return value;
  lp_generator model = {.kind = LP_GENERATOR_CONSTANT,
                        .is_positive = id == LP_PI_ID,
                        .is_number = id == LP_PI_ID,
                        .is_complex = field->job->session->symbols[id]->conjugate,
                        .unit = lp_coef_constant(field->job, id)};
  const lp_generator *generator = lp_add_generator(field, &model, NULL);
  return generator ? lp_remember(field, question, generator->value) : NULL;
}

static const lp_fraction *of_polynomial(lp_field *field, lp_coef x) {
  lp_polynomial polynomial = lp_coef_polynomial(field->job, x);
  const lp_generator **constants =
      lp_scratch(field->job, polynomial.constant_count + 1, sizeof(lp_generator *));
  for (size_t i = 0; constants && i < polynomial.constant_count; i++)
    constants[i] = lp_as_generator(field, generator_of_constant(field, polynomial.constants[i]));
  return lp_settle(field, lp_polynomial_fraction(field, polynomial, constants));
}

const lp_fraction *lp_fraction_of_coef(lp_field *field, lp_coef x) {
  lp_job *job = field->job;
  if (lp_coef_is_rational(x))
    return lp_fraction_number(field, x);
  lp_mark mark = lp_job_mark(job);
  const lp_fraction *value = of_polynomial(field, lp_coef_numerator(job, x));
  lp_coef below = lp_coef_denominator(job, x);
  if (!lp_coef_is(below, 1))
    value = lp_fraction_mul(field, value, lp_fraction_inverse(field, of_polynomial(field, below)));
  return lp_fraction_keep(field, mark, value);
}

const lp_fraction *lp_generator_of_head(lp_field *field, lp_generator_kind kind,
                                        const lp_head *head, const lp_fraction *const *arguments) {
  lp_question question = {LP_FACT_GENERATOR, head, 0};
  const lp_fraction *value = NULL;
  if (lp_recall(field, question, &value))
    return value;
  lp_generator model = {.kind = kind,
                        .is_positive = kind == LP_GENERATOR_ABS || lp_head_calls(head, LP_ARCCOS),
                        .is_complex = head->traits & LP_HAS_COMPLEX,
                        .head = head,
                        .argument_count = arguments ? head->argument_count : 0};
  if (kind == LP_GENERATOR_ABS) {
    model.argument_count = 1; /* that of a density is written as a root */
    model.degree = 2;
    model.relation = lp_fraction_mul(field, arguments[0], arguments[0]);
  }
  const lp_generator *generator = lp_add_generator(field, &model, arguments);
  return generator ? lp_remember(field, question, generator->value) : NULL;
}

/* The engine splits the exponential of a sum into those of its terms. */
static const lp_fraction *exponential(lp_field *field, const lp_expr *normal_argument) {
  lp_job *job = field->job;
  lp_within_limit(job, ++field->exponential_depth, LP_MAX_NESTING, "nested exponentials");
  const lp_fraction *value = lp_fraction_of(
      field, lp_function_expr(job, job->session->builtins[LP_EXP], NULL, &normal_argument, 1));
  field->exponential_depth--;
  return value;
}

static const lp_fraction *of_exponential(lp_field *field, const lp_head *head, lp_coef exponent) {
  lp_job *job = field->job;
  const lp_fraction *argument = lp_fraction_of(field, head->arguments[0]);
  const lp_expr *normal = lp_fraction_expr(field, argument);
  if (!lp_equal(job, normal, head->arguments[0]))
    return exponential(field, lp_scale(job, normal, exponent));
  const lp_head *inner = lp_sole_head(job, normal);
  if (inner && lp_head_calls(inner, LP_LOG) && lp_coef_is_integer(exponent) &&
      !(inner->traits & LP_HAS_LOG_OF_DENSITY))
    return lp_whole_power(field, lp_fraction_of(field, inner->arguments[0]), exponent);
  const lp_expr *angle = NULL;
  lp_split_by_i(job, normal, &angle);
  const lp_fraction *phase =
      angle && angle->count
          ? lp_phase_by_angles(field, lp_fraction_of(field, lp_scale(job, angle, exponent)))
          : NULL;
  return phase ? phase : lp_power_of_exponential(field, head, argument, exponent);
}

static const lp_fraction *derivative_of_log(lp_field *field, const lp_fraction *x, int32_t order) {
  if (!order)
    return lp_fraction_log(field, x);
  lp_coef factorial = lp_factorial(field->job, (unsigned)order - 1);
  return lp_fraction_scale(field, lp_whole_power(field, x, lp_small(-order)),
                           lp_coef_times(field->job, factorial, order % 2 ? 1 : -1));
}

/* With a root or a sine below, a value has several forms. A function keeps to the first. */
static const lp_expr *argument_expr(lp_field *field, const lp_fraction *x) {
  bool has_one_form = true;
  for (size_t i = 0; i < field->prime_count; i++) {
    has_one_form &= !field->primes[i].is_algebraic;
    field->choices += field->primes[i].is_algebraic && lp_exponent_of(x, i);
  }
  for (size_t i = 0; !has_one_form && i < field->generator_count; i++) {
    const lp_generator *call = field->generators[i];
    for (unsigned k = 0; call->kind == LP_GENERATOR_CALL && k < call->argument_count; k++)
      if (x == call->arguments[k] || !lp_fraction_sub(field, x, call->arguments[k]))
        return call->head->arguments[k];
  }
  return lp_fraction_expr(field, x);
}

/* ArcSin(x) + ArcCos(x) = π/2, so only the first of the two that is met becomes a generator. */
static const lp_fraction *of_inverse_function(lp_field *field, const lp_head *head,
                                              const lp_fraction *x) {
  lp_job *job = field->job;
  lp_builtin other = lp_head_calls(head, LP_ARCSIN) ? LP_ARCCOS : LP_ARCSIN;
  const lp_head *twin =
      lp_head_calls(head, LP_ARCTAN)
          ? NULL
          : lp_head_function(job, job->session->builtins[other], NULL, head->arguments, 1);
  const lp_fraction *known = NULL;
  if (twin && lp_recall(field, (lp_question){LP_FACT_GENERATOR, twin, 0}, &known))
    return lp_fraction_sub(
        field, lp_fraction_of(field, lp_scale(job, lp_pi(job), lp_coef_fraction(job, 1, 2))),
        known);
  field->choices += twin != NULL;
  return lp_generator_of_head(field, LP_GENERATOR_INVERSE, head, &x);
}

/* The rules of algebra/ give its special values, its parity and its derivatives. */
static const lp_fraction *by_formula(lp_field *field, const lp_function *function,
                                     const int32_t *orders, const lp_fraction *x) {
  lp_job *job = field->job;
  const lp_expr *argument = lp_fraction_expr(field, x);
  const lp_expr *call = lp_checked_call(job, function, orders, &argument, 1);
  const lp_head *head = call ? lp_sole_head(job, call) : NULL;
  bool stays = head && head->function == function && lp_equal(job, head->arguments[0], argument);
  return stays && !orders[0] ? of_inverse_function(field, head, x) : lp_fraction_of(field, call);
}

const lp_fraction *lp_fraction_call(lp_field *field, const lp_function *function,
                                    const int32_t *orders, const lp_fraction *const *arguments,
                                    unsigned count) {
  switch (function->builtin) {
  case LP_EXP:
    return exponential(field, lp_fraction_expr(field, arguments[0]));
  case LP_LOG:
    return derivative_of_log(field, arguments[0], orders[0]);
  case LP_SIN:
  case LP_COS:
    return lp_fraction_sine(field, arguments[0],
                            (unsigned)orders[0] + (function->builtin == LP_COS));
  case LP_ABS:
    return orders[0] ? by_formula(field, function, orders, arguments[0])
                     : lp_fraction_abs(field, arguments[0]);
  case LP_USER_FUNCTION:
    break;
  default:
    return by_formula(field, function, orders, arguments[0]);
  }
  const lp_expr *normal[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < count; i++)
    normal[i] = argument_expr(field, arguments[i]);
  const lp_expr *call = lp_function_expr(field->job, function, orders, normal, count);
  return call ? lp_generator_of_head(field, LP_GENERATOR_CALL, lp_sole_head(field->job, call),
                                     arguments)
              : NULL;
}

static const lp_fraction *of_new_head(lp_field *field, const lp_head *head) {
  const lp_head *base = head->base;
  if (lp_head_is_exponential(head))
    return of_exponential(field, base, head->exponent);
  if (head->kind == LP_HEAD_POWER) {
    lp_coef sign = lp_small(head->negated ? -1 : 1);
    return lp_fraction_power(
        field, lp_fraction_scale(field, lp_fraction_of_head(field, base), sign), head->exponent);
  }
  if (head->kind == LP_HEAD_BRACKETS && head->bracketed != LP_BRACKETED_CONTRACTION)
    return lp_fraction_of(field, head->arguments[0]);
  if (head->kind != LP_HEAD_FUNCTION)
    return lp_generator_of_head(field, LP_GENERATOR_OPAQUE, head, NULL);
  const lp_fraction *arguments[LP_MAX_ARGUMENTS] = {0};
  for (unsigned i = 0; i < head->argument_count; i++)
    arguments[i] = lp_fraction_of(field, head->arguments[i]);
  return lp_fraction_call(field, head->function, head->numbers, arguments, head->argument_count);
}

const lp_fraction *lp_fraction_of_head(lp_field *field, const lp_head *head) {
  lp_question question = {LP_FACT_HEAD, head, 0};
  const lp_fraction *value = NULL;
  if (lp_recall(field, question, &value))
    return value;
  lp_mark mark = lp_job_mark(field->job);
  value = lp_remember(field, question, of_new_head(field, head));
  lp_job_rewind(field->job, mark);
  return value;
}

/* The term is off the stack before any of them is looked into. */
__attribute__((noinline)) const lp_head **lp_pieces_of(lp_job *job, const lp_record *record) {
  lp_term term;
  lp_term piece;
  uint16_t piece_of[LP_MAX_FACTORS];
  lp_term_unpack(job, &term, record, 0);
  unsigned count = lp_term_pieces(&term, piece_of);
  const lp_head **heads = lp_scratch(job, count + 1, sizeof(lp_head *));
  for (unsigned i = 0; heads && i < count; i++) {
    lp_term_select(&piece, &term, piece_of, i, true);
    heads[i] = lp_head_of_piece(job, &piece);
  }
  return heads;
}

static const lp_fraction *raw_sum_of(lp_field *field, const lp_record *const *terms, size_t count) {
  lp_mark mark = lp_job_mark(field->job);
  if (lp_failed(field->job))
    return NULL;
  if (count > 1) {
    const lp_fraction *first = raw_sum_of(field, terms, count / 2);
    const lp_fraction *second = raw_sum_of(field, terms + count / 2, count - count / 2);
    return lp_fraction_keep(field, mark, lp_raw_add(field, first, second));
  }
  const lp_fraction *product = lp_fraction_of_coef(field, lp_record_coef(terms[0]));
  for (const lp_head **head = lp_pieces_of(field->job, terms[0]); head && *head; head++)
    product = lp_raw_product(field, product, lp_fraction_of_head(field, *head));
  return lp_fraction_keep(field, mark, product);
}

const lp_fraction *lp_fraction_of(lp_field *field, const lp_expr *scalar) {
  if (lp_failed(field->job) || !scalar->count)
    return NULL;
  return lp_settle(field, raw_sum_of(field, lp_sorted_terms(field->job, scalar), scalar->count));
}
