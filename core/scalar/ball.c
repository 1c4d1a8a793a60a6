#include "scalar/ball.h"

#include "base/hash.h"
#include "number/polynomial.h"
#include "scalar/fraction.h"
#include "symbol/builtin.h"

/* An exact number between 1 and 2, times a power of 2 within the spread. */
static void draw_size(const lp_point *point, arb_t value, uint64_t key) {
  enum { BITS = 40 };
  uint64_t random = lp_hash_mix(lp_hash_pair(point->seed, key));
  arb_set_ui(value, (ulong)1 << BITS | random >> (64 - BITS));
  slong scale = (slong)(lp_hash_mix(random) % (2 * (uint64_t)point->spread)) - (slong)point->spread;
  arb_mul_2exp_si(value, value, scale - BITS);
}

static void draw_symbol(lp_point *point, acb_t value, const lp_expr *symbol, uint64_t key,
                        bool has_default) {
  const lp_sign_fact *fact = lp_fact_about(point->job, symbol);
  int sign = fact ? fact->sign : has_default && !point->doubts_defaults;
  acb_zero(value);
  draw_size(point, acb_realref(value), key);
  if (sign < 0 || (!sign && lp_hash_pair(key, point->seed) >> 63))
    acb_neg(value, value);
}

static void ball_of_rational(const lp_point *point, acb_t value, lp_coef x) {
  mpq_t exact;
  fmpq_t number;
  mpq_init(exact);
  fmpq_init(number);
  lp_coef_to_mpq(exact, x);
  fmpq_set_mpq(number, exact);
  acb_set_fmpq(value, number, point->precision);
  fmpq_clear(number);
  mpq_clear(exact);
}

static void ball_of_constant(lp_point *point, acb_t value, uint32_t id) {
  lp_job *job = point->job;
  if (id == LP_PI_ID) {
    acb_const_pi(value, point->precision);
    return;
  }
  point->symbol = job->session->symbols[id];
  draw_symbol(point, value, lp_constant(job, lp_coef_constant(job, id)), id, true);
}

static void ball_of_polynomial(lp_point *point, acb_t value, lp_coef x) {
  lp_polynomial polynomial = lp_coef_polynomial(point->job, x);
  acb_ptr constants = _acb_vec_init((slong)polynomial.constant_count + 2);
  acb_ptr term = constants + polynomial.constant_count;
  for (size_t i = 0; i < polynomial.constant_count; i++)
    ball_of_constant(point, constants + i, polynomial.constants[i]);
  const uint32_t *exponent = polynomial.exponents;
  acb_zero(value);
  for (size_t t = 0; t < polynomial.term_count && lp_tick(point->job); t++) {
    ball_of_rational(point, term, polynomial.multipliers[t]);
    for (size_t i = 0; i < polynomial.constant_count; i++) {
      acb_pow_ui(term + 1, constants + i, *exponent++, point->precision);
      acb_mul(term, term, term + 1, point->precision);
    }
    acb_add(value, value, term, point->precision);
  }
  _acb_vec_clear(constants, (slong)polynomial.constant_count + 2);
}

static void ball_of_coef(lp_point *point, acb_t value, lp_coef x) {
  if (lp_coef_is_rational(x)) {
    ball_of_rational(point, value, x);
    return;
  }
  acb_t below;
  acb_init(below);
  ball_of_polynomial(point, value, lp_coef_numerator(point->job, x));
  ball_of_polynomial(point, below, lp_coef_denominator(point->job, x));
  acb_div(value, value, below, point->precision);
  acb_clear(below);
}

static void ball_of_sum(lp_point *point, acb_t value, const lp_expr *x);
static void ball_of_head(lp_point *point, acb_t value, const lp_head *head);

/* Each derivative of an unknown function is size (2 + Sin(Σ slope argument)), with its own numbers.
 * That gives equal arguments equal values, however they are written. */
static void ball_of_unknown_function(lp_point *point, acb_t value, const lp_head *head) {
  uint64_t key = head->function->symbol.id;
  for (unsigned i = 0; i < head->number_count; i++)
    key = lp_hash_pair(key, (uint64_t)head->numbers[i]);
  acb_t phase;
  arb_t slope;
  acb_init(phase);
  arb_init(slope);
  for (unsigned i = 0; i < head->argument_count; i++) {
    ball_of_sum(point, value, head->arguments[i]);
    draw_size(point, slope, lp_hash_pair(key, i));
    acb_addmul_arb(phase, value, slope, point->precision);
  }
  acb_sin(phase, phase, point->precision);
  acb_add_ui(phase, phase, 2, point->precision);
  point->symbol = &head->function->symbol;
  draw_symbol(point, value, lp_factor_expr(point->job, (lp_factor){head, NULL}), key,
              !lp_function_order(head));
  acb_mul(value, value, phase, point->precision);
  arb_clear(slope);
  acb_clear(phase);
}

static bool is_odd(lp_job *job, lp_coef integer) {
  return !lp_coef_is_integer(lp_coef_div(job, integer, lp_small(2)));
}

static void take_power(lp_point *point, acb_t value, lp_coef exponent) {
  lp_job *job = point->job;
  if (lp_coef_is_small_integer(exponent)) {
    acb_pow_si(value, value, lp_coef_small_value(exponent), point->precision);
    return;
  }
  bool is_odd_root =
      acb_is_real(value) && arb_is_negative(acb_realref(value)) && lp_is_odd_root(job, exponent);
  bool is_real_root = is_odd_root && point->takes_real_roots;
  point->has_odd_root |= is_odd_root;
  acb_t power;
  acb_init(power);
  ball_of_coef(point, power, exponent);
  if (is_real_root)
    acb_neg(value, value);
  acb_pow(value, value, power, point->precision);
  if (is_real_root && is_odd(job, lp_coef_numerator(job, exponent)))
    acb_neg(value, value);
  acb_clear(power);
}

static void ball_of_exponential(lp_point *point, acb_t value, const lp_head *head) {
  acb_t scale;
  acb_init(scale);
  ball_of_sum(point, value, head->base->arguments[0]);
  ball_of_coef(point, scale, head->exponent);
  acb_mul(value, value, scale, point->precision);
  acb_exp(value, value, point->precision);
  acb_clear(scale);
}

static void ball_of_tensors(lp_point *point, acb_t value, const lp_head *head) {
  lp_job *job = point->job;
  bool is_contraction = head->kind == LP_HEAD_BRACKETS;
  const lp_expr *x =
      is_contraction ? head->arguments[0] : lp_factor_expr(job, (lp_factor){head, NULL});
  point->symbol = is_contraction ? point->symbol : &head->tensor->symbol;
  draw_symbol(point, value, x, head->key, lp_head_is(head, LP_COORDINATE));
}

static void ball_of_new_head(lp_point *point, acb_t value, const lp_head *head) {
  if (lp_head_is_exponential(head)) {
    ball_of_exponential(point, value, head);
  } else if (head->kind == LP_HEAD_POWER) {
    ball_of_head(point, value, head->base);
    if (head->negated)
      acb_neg(value, value);
    take_power(point, value, head->exponent);
  } else if (head->kind == LP_HEAD_BRACKETS && head->bracketed != LP_BRACKETED_CONTRACTION) {
    ball_of_sum(point, value, head->arguments[0]);
  } else if (head->kind != LP_HEAD_FUNCTION) {
    ball_of_tensors(point, value, head);
  } else if (head->function->builtin) {
    ball_of_sum(point, value, head->arguments[0]);
    lp_builtin_rows[head->function->builtin].evaluate(value, value, point->precision);
  } else {
    ball_of_unknown_function(point, value, head);
  }
}

typedef struct known_ball {
  const lp_head *head;
  acb_t value;
} known_ball;

static bool is_of_head(const void *known, const void *head) {
  return ((const known_ball *)known)->head == head;
}

static void forget(void *object) {
  acb_clear(((known_ball *)object)->value);
  lp_free(object);
}

static void ball_of_head(lp_point *point, acb_t value, const lp_head *head) {
  known_ball *known = lp_set_find(&point->memo, lp_hash_mix(head->key), is_of_head, head);
  if (known) {
    acb_set(value, known->value);
    return;
  }
  ball_of_new_head(point, value, head);
  point->is_outside |= !(head->traits & LP_HAS_COMPLEX) && !arb_contains_zero(acb_imagref(value));
  if (lp_failed(point->job) || !(known = lp_allocate_raw(point->job, sizeof *known)))
    return;
  known->head = head;
  acb_init(known->value);
  acb_set(known->value, value);
  if (!lp_set_add(point->job, &point->memo, lp_hash_mix(head->key), known))
    forget(known);
}

static void ball_of_sum(lp_point *point, acb_t value, const lp_expr *x) {
  lp_job *job = point->job;
  acb_t term;
  acb_t factor;
  acb_init(term);
  acb_init(factor);
  acb_zero(value);
  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x);
       lp_next_term(&at) && lp_tick_by(job, (size_t)point->precision);) {
    ball_of_coef(point, term, lp_record_coef(at.record));
    for (const lp_head **head = lp_pieces_of(job, at.record); head && *head; head++) {
      ball_of_head(point, factor, *head);
      acb_mul(term, term, factor, point->precision);
    }
    acb_add(value, value, term, point->precision);
    lp_job_rewind(job, mark);
  }
  acb_clear(factor);
  acb_clear(term);
}

void lp_ball_at(lp_point *point, acb_t value, const lp_expr *x) {
  if (!lp_failed(point->job))
    ball_of_sum(point, value, x);
  lp_set_clear(&point->memo, forget);
  if (lp_failed(point->job))
    acb_indeterminate(value);
}
