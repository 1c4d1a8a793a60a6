/* The Taylor series of a scalar in all its fields together, about their value zero. */
#include "calculus/rewrite.h"
#include "variation/vertex.h"

typedef struct expansion {
  const lp_vacuum *vacuum;
  unsigned degree; /* the highest that is wanted */
} expansion;

static bool is_field(const lp_vacuum *vacuum, const lp_head *head) {
  return lp_is_vacuum_field(vacuum, lp_under_derivatives(head));
}

static bool is_whole_power(const lp_head *head) {
  return !head->negated && lp_coef_is_small_integer(head->exponent) &&
         lp_coef_sign(head->exponent) > 0;
}

static bool holds_field(lp_job *job, const lp_vacuum *vacuum, const lp_head *head) {
  if (is_field(vacuum, head->base))
    return true;
  lp_mark mark = lp_job_mark(job);
  const lp_head **heads =
      head->base->argument_count ? lp_scratch(job, LP_MAX_FACTORS, sizeof(lp_head *)) : NULL;
  bool holds = false;
  for (unsigned i = 0; heads && i < head->base->argument_count; i++)
    for (lp_cursor at = lp_terms_of(head->base->arguments[i]); !holds && lp_next_term(&at);)
      for (unsigned f = lp_record_heads(job, at.record, heads); !holds && f-- && lp_tick(job);)
        holds = holds_field(job, vacuum, heads[f]);
  lp_job_rewind(job, mark);
  return holds;
}

typedef struct degrees {
  const lp_vacuum *vacuum;
  unsigned lowest, highest;
} degrees;

static void emit_if_within(lp_sink *sink, const lp_record *record, const void *data) {
  const degrees *range = data;
  const lp_head *heads[LP_MAX_FACTORS];
  int64_t degree = 0;
  for (unsigned f = lp_record_heads(sink->job, record, heads); f-- && degree <= range->highest;)
    if (is_field(range->vacuum, heads[f]->base))
      degree += lp_coef_small_value(heads[f]->exponent);
  if (degree >= range->lowest && degree <= range->highest)
    lp_emit_record(sink, record, lp_record_coef(record));
}

/* `x` is a polynomial in the fields. */
static const lp_expr *terms_within(lp_job *job, const lp_expr *x, degrees range) {
  if (!(x = lp_to_form(job, x, LP_SIMPLIFIED)))
    return NULL;
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, LP_SIMPLIFIED);
  lp_for_terms(sink, x, emit_if_within, &range);
  return lp_sink_close(job, sink);
}

static const lp_expr *cut_product(lp_job *job, const expansion *self, const lp_expr *x,
                                  const lp_expr *y) {
  return terms_within(job, lp_mul(job, x, y), (degrees){self->vacuum, 0, self->degree});
}

/* A scalar as its value in the vacuum, and the rest of its series. */
typedef struct shifted {
  const lp_expr *value, *rest;
} shifted;

static shifted expand(lp_job *job, lp_rewriter *rewriter, const lp_expr *x) {
  const expansion *self = rewriter->data;
  x = lp_rewrite(job, rewriter, x);
  return (shifted){terms_within(job, x, (degrees){self->vacuum, 0, 0}),
                   terms_within(job, x, (degrees){self->vacuum, 1, self->degree})};
}

/* (u + δ)^e = Σ_k e (e − 1) … (e − k + 1)/k! u^(e − k) δ^k */
static const lp_expr *expand_power(lp_job *job, lp_rewriter *rewriter, const lp_head *power) {
  shifted base = expand(job, rewriter, lp_radicand(job, power));
  if (lp_failed(job))
    return NULL;
  if (!base.value->count)
    return lp_fail(job, LP_INVALID,
                   "the Lagrangian has no Taylor series in its fields, since it holds a root or a "
                   "negative power of something that vanishes with them");
  const lp_expr *sum = lp_zero(job);
  const lp_expr *term = lp_constant(job, lp_small(1));
  lp_coef exponent = power->exponent;
  for (int64_t k = 1; !lp_failed(job) && term->count; k++) {
    sum = lp_add(job, sum, lp_mul(job, lp_power(job, base.value, exponent), term));
    term = lp_scale(job, cut_product(job, rewriter->data, term, base.rest),
                    lp_coef_div(job, exponent, lp_small(k)));
    exponent = lp_coef_sub(job, exponent, lp_small(1));
  }
  return sum;
}

typedef struct call {
  const lp_function *function;
  unsigned count;
  int32_t orders[LP_MAX_ARGUMENTS];
  const lp_expr *values[LP_MAX_ARGUMENTS], *rests[LP_MAX_ARGUMENTS];
} call;

/* `so_far` times the series of f(u + δ) = Σ_k f⁽ᵏ⁾(u) δ^k/k! in the arguments from `next` on. */
static const lp_expr *expand_arguments(lp_job *job, const expansion *self, call *f, unsigned next,
                                       const lp_expr *so_far) {
  if (next == f->count)
    return lp_mul(job, so_far, lp_function_expr(job, f->function, f->orders, f->values, f->count));
  const lp_expr *sum = lp_zero(job);
  int32_t order = f->orders[next];
  for (int64_t k = 1; !lp_failed(job) && so_far->count; k++, f->orders[next]++) {
    sum = lp_add(job, sum, expand_arguments(job, self, f, next + 1, so_far));
    so_far =
        lp_scale(job, cut_product(job, self, so_far, f->rests[next]), lp_coef_fraction(job, 1, k));
  }
  f->orders[next] = order;
  return sum;
}

/* Exp(z)^e is expanded as Exp(e z), which is right for a complex z too. */
static const lp_expr *expand_call(lp_job *job, lp_rewriter *rewriter, const lp_head *head) {
  const lp_head *base = head->base;
  call f = {.function = base->function, .count = base->argument_count};
  for (unsigned i = 0; i < f.count; i++) {
    shifted argument = expand(job, rewriter, lp_scale(job, base->arguments[i], head->exponent));
    f.orders[i] = i < base->number_count ? base->numbers[i] : 0;
    f.values[i] = argument.value;
    f.rests[i] = argument.rest;
  }
  if (!lp_failed(job) && lp_head_calls(base, LP_ABS) && !f.values[0]->count)
    lp_fail(job, LP_INVALID,
            "the Lagrangian has no Taylor series in its fields, since it holds Abs of something "
            "that vanishes with them");
  return expand_arguments(job, rewriter->data, &f, 0, lp_constant(job, lp_small(1)));
}

static const lp_expr *expand_factor(lp_job *job, lp_rewriter *rewriter, lp_factor factor) {
  const lp_vacuum *vacuum = ((const expansion *)rewriter->data)->vacuum;
  const lp_head *head = factor.head;
  if (!holds_field(job, vacuum, head) || (is_field(vacuum, head->base) && is_whole_power(head)))
    return lp_factor_expr(job, factor);
  if (head->kind == LP_HEAD_FUNCTION || lp_head_is_exponential(head))
    return expand_call(job, rewriter, head);
  if (!is_whole_power(head))
    return expand_power(job, rewriter, head);
  shifted base = expand(job, rewriter, lp_radicand(job, head));
  const lp_expr *whole = lp_add(job, base.value, base.rest);
  const lp_expr *power = whole;
  for (int64_t k = lp_coef_small_value(head->exponent); --k && lp_tick(job) && power->count;)
    power = cut_product(job, rewriter->data, power, whole);
  return power;
}

const lp_expr *lp_part_of_degree(lp_job *job, const lp_expr *x, const lp_vacuum *vacuum,
                                 unsigned degree) {
  lp_mark mark = lp_job_mark(job);
  lp_rewriter rewriter = {.traits = LP_HAS_FUNCTION | LP_HAS_POWER,
                          .form = LP_SIMPLIFIED,
                          .replace = expand_factor,
                          .data = &(expansion){vacuum, degree}};
  x = lp_rewrite(job, &rewriter, x);
  return lp_keep(job, mark, terms_within(job, x, (degrees){vacuum, degree, degree}));
}
