/* Series of expressions with tensors: each factor that hides the variable is replaced by its own.
 */
#include "calculus/rewrite.h"
#include "scalar/divisor.h"
#include "scalar/value.h"
#include "series/branch.h"
#include "series/series.h"
#include "term/weight.h"

/* How far to look for the leading term of a denominator before giving it up as zero. */
enum { DEEPEST_SEARCH = 64 };

typedef struct expansion {
  const lp_variable *variable;
  int64_t last;
  unsigned passes, pass; /* if there are passes, each expands only its share of the factors */
  enum { WITH_POLE, ONLY_POLE, WITHOUT_POLE } keeps; /* of the series of a factor */
} expansion;

static const lp_expr *up_to(lp_job *job, const lp_expr *x, const lp_variable *variable,
                            int64_t last) {
  return lp_select_degrees(job, x, variable, INT64_MIN, last);
}

/* Simplified, and with no leading coefficient that is a zero in disguise. */
static const lp_expr *scalar_series(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                    int64_t last) {
  x = lp_to_form(job, lp_expand_series(job, x, variable, last), LP_SIMPLIFIED);
  while (!lp_failed(job) && x->count) {
    int64_t lowest = lp_degrees_of(job, x, variable).lowest;
    if (!lp_cancels(job, lp_to_form(job, lp_cofactor(job, x, variable, lowest), LP_SIMPLIFIED)))
      break;
    x = lp_above_degree(job, x, variable, lowest);
  }
  return lp_failed(job) ? NULL : x;
}

/* step^k / k!, given the same for k - 1 */
static const lp_expr *next_power(lp_job *job, const lp_expr *power, const lp_expr *step, int64_t k,
                                 const expansion *goal) {
  const lp_expr *product = up_to(job, lp_mul(job, power, step), goal->variable, goal->last);
  return lp_to_form(job, lp_scale(job, product, lp_coef_fraction(job, 1, k)), LP_SIMPLIFIED);
}

/* f(origins + steps), where every step vanishes at zero. */
typedef struct taylor {
  const lp_function *function;
  unsigned count;
  int32_t orders[LP_MAX_ARGUMENTS];
  const lp_expr *origins[LP_MAX_ARGUMENTS], *steps[LP_MAX_ARGUMENTS];
} taylor;

/* `product` times Σ_k step^k ∂^k / k! for each argument from the i-th on, applied to f. */
static const lp_expr *taylor_sum(lp_job *job, taylor *f, unsigned i, const lp_expr *product,
                                 const expansion *goal) {
  if (i == f->count)
    return lp_mul(job, product, lp_function_expr(job, f->function, f->orders, f->origins, i));
  int32_t order = f->orders[i];
  const lp_expr *total = lp_zero(job);
  for (int64_t k = 1; !lp_failed(job) && product->count; k++, f->orders[i]++) {
    total = lp_add(job, total, taylor_sum(job, f, i + 1, product, goal));
    product = next_power(job, product, f->steps[i], k, goal);
  }
  f->orders[i] = order;
  return total;
}

/* Whether the base of a root or a logarithm may come to the negative axis from off it. One that
 * looks real may hold a root of something negative. */
static bool nears_cut(lp_job *job, const lp_expr *base, const lp_expr *origin) {
  if (lp_failed(job))
    return false;
  if (lp_holds_complex(job, base))
    return lp_is_on_cut(job, origin, LP_ON_USED_DEFAULTS);
  return (base->traits & (LP_HAS_POWER | LP_HAS_FUNCTION)) && lp_are_concrete(origin->traits) &&
         lp_glance_at_sign(job, origin, LP_ON_USED_DEFAULTS) < 0;
}

static const lp_expr *function_series(lp_job *job, const lp_function *function,
                                      const int32_t *orders, const lp_expr *const *arguments,
                                      unsigned count, const expansion *goal) {
  const lp_variable *variable = goal->variable;
  taylor f = {.function = function, .count = count};
  for (unsigned i = 0; i < count; i++) {
    const lp_expr *argument = scalar_series(job, arguments[i], variable, goal->last);
    f.orders[i] = orders ? orders[i] : 0;
    f.origins[i] = up_to(job, argument, variable, 0);
    f.steps[i] = lp_sub(job, argument, f.origins[i]);
    if (lp_failed(job))
      return NULL;
    if (lp_degrees_of(job, argument, variable).lowest < 0 ||
        (function->builtin == LP_LOG && !f.origins[i]->count))
      return lp_fail(job, LP_INVALID, "%s has no series in %s where its argument is %s",
                     function->symbol.name, variable->name,
                     f.origins[i]->count ? "infinite" : "zero");
  }
  if (lp_is_branch_point(job, function, f.origins[0]) ||
      (function->builtin == LP_LOG && nears_cut(job, arguments[0], f.origins[0])))
    return lp_series_of_scalars(job, lp_function_expr(job, function, orders, arguments, count),
                                variable, goal->last);
  return taylor_sum(job, &f, 0, lp_constant(job, lp_small(1)), goal);
}

static const lp_expr *exponential_series(lp_job *job, const lp_expr *x, const expansion *goal) {
  return function_series(job, job->session->builtins[LP_EXP], NULL, &x, 1, goal);
}

static int64_t leading_degree(lp_job *job, const lp_expr *x, const lp_variable *variable) {
  for (int64_t last = 0; last < DEEPEST_SEARCH; last = 2 * last + 1) {
    const lp_expr *start = scalar_series(job, x, variable, last);
    if (lp_failed(job) || start->count)
      return lp_degrees_of(job, start, variable).lowest;
  }
  lp_fail(job, LP_INVALID, "the base of a power is zero in its first %d orders in %s",
          DEEPEST_SEARCH, variable->name);
  return 0;
}

/* With base = t^v (origin + step): t^(v e) Σ_k e (e - 1) ... (e - k + 1) origin^(e - k) step^k / k!
 */
static const lp_expr *binomial_series(lp_job *job, const lp_expr *base, lp_coef exponent,
                                      const expansion *goal) {
  const lp_variable *variable = goal->variable;
  int64_t leading = leading_degree(job, base, variable);
  if (leading && !lp_coef_is_integer(exponent))
    return lp_fail(job, LP_INVALID,
                   "a power that is not an integer has no series in %s where its base is %s",
                   variable->name, leading > 0 ? "zero" : "infinite");
  lp_coef degree = lp_coef_times(job, exponent, leading);
  if (!lp_coef_is_small_integer(degree))
    return lp_fail(job, LP_TOO_LARGE, "a power of %s is too high for a series", variable->name);
  int64_t shift = lp_coef_small_value(degree);
  expansion rest = {.variable = variable, .last = goal->last - shift};
  if (rest.last < 0)
    return lp_zero(job);

  const lp_expr *reduced = lp_shift_degree(
      job, scalar_series(job, base, variable, leading + rest.last), variable, -leading);
  const lp_expr *origin = up_to(job, reduced, variable, 0);
  const lp_expr *step = lp_sub(job, reduced, origin);
  if (!lp_coef_is_integer(exponent) && nears_cut(job, base, origin))
    return lp_series_of_scalars(job, lp_power(job, base, exponent), variable, goal->last);
  origin = lp_as_divisor(job, origin);
  const lp_expr *product = lp_constant(job, lp_small(1));
  const lp_expr *total = lp_zero(job);
  for (int64_t k = 1; !lp_failed(job) && product->count; k++) {
    total = lp_add(job, total, lp_mul(job, product, lp_power(job, origin, exponent)));
    product = lp_scale(job, next_power(job, product, step, k, &rest), exponent);
    exponent = lp_coef_sub(job, exponent, lp_small(1));
  }
  return lp_shift_degree(job, total, variable, shift);
}

static const lp_expr *power_series(lp_job *job, const lp_head *power, const expansion *goal) {
  const lp_head *inner = power->base;
  const lp_variable *variable = goal->variable;
  if (lp_head_is_exponential(power) && inner != variable->head)
    return exponential_series(job, lp_scale(job, inner->arguments[0], power->exponent), goal);
  const lp_expr *base = lp_radicand(job, power);
  if (!lp_coef_varies(power->exponent, variable))
    return binomial_series(job, base, power->exponent, goal);

  /* base^(fixed + moving) = base^fixed Exp(moving Log(base)) */
  lp_coef fixed = lp_small(0);
  const lp_expr *part = lp_select_degrees(job, lp_constant(job, power->exponent), variable, 0, 0);
  if (!part || !lp_as_coef(part, &fixed))
    return NULL;
  lp_coef moving = lp_coef_sub(job, power->exponent, fixed);
  const lp_expr *log = lp_function_expr(job, job->session->builtins[LP_LOG], NULL, &base, 1);
  const lp_expr *growth = exponential_series(job, lp_scale(job, log, moving), goal);
  return lp_expand_series(job, lp_mul(job, lp_power(job, base, fixed), growth), variable,
                          goal->last);
}

static const lp_expr *replace_by_series(lp_job *job, lp_rewriter *self, lp_factor factor) {
  expansion *goal = self->data;
  const lp_head *head = factor.head;
  if ((goal->passes && head->key % goal->passes != goal->pass) ||
      !lp_head_hides(job, head, goal->variable))
    return lp_factor_expr(job, factor);
  if (lp_head_is_operator(head))
    return lp_fail(job, LP_INVALID,
                   "the vector of a Lie derivative depends on %s: use LieDToCovD first",
                   goal->variable->name);
  const lp_expr *series = head->kind == LP_HEAD_POWER
                              ? power_series(job, head, goal)
                              : function_series(job, head->function, head->numbers, head->arguments,
                                                head->argument_count, goal);
  int64_t lowest = lp_degrees_of(job, series, goal->variable).lowest;
  int64_t pole = goal->keeps != WITH_POLE && lowest < 0 ? -lowest : 0;
  return goal->keeps == ONLY_POLE
             ? lp_shift_degree(job, lp_factor_expr(job, factor), goal->variable, -pole)
             : lp_shift_degree(job, series, goal->variable, pole);
}

static const lp_expr *expand_factors(lp_job *job, const lp_expr *x, expansion *goal) {
  lp_rewriter rewriter = {.traits = LP_HAS_FUNCTION | LP_HAS_POWER | LP_HAS_LIE,
                          .replace = replace_by_series,
                          .data = goal};
  return lp_rewrite(job, &rewriter, x);
}

/* Multiplying out n series before cutting off would take a time exponential in n. So the factors
 * are dealt to enough passes that a term seldom has two in one, and each pass is cut off. */
static const lp_expr *expand_in_passes(lp_job *job, const lp_expr *x, expansion *goal,
                                       unsigned most_hiding, int64_t last) {
  enum { FEW_FACTORS = 2, PASSES_FOR_EACH = 4 };
  if (most_hiding <= FEW_FACTORS)
    return expand_factors(job, x, goal);
  lp_mark mark = lp_job_mark(job);
  goal->passes = PASSES_FOR_EACH * most_hiding + 1;
  for (goal->pass = 0; goal->pass < goal->passes && !lp_failed(job); goal->pass++) {
    const lp_expr *expanded = expand_factors(job, x, goal);
    x = lp_keep(job, mark, expanded == x ? x : up_to(job, expanded, goal->variable, last));
  }
  return x;
}

/* A factor is needed beyond `last` by as many orders as the rest of its term has poles. So the
 * poles of the factors are moved to their terms first, and the factors are expanded without. */
const lp_expr *lp_expand_series(lp_job *job, const lp_expr *x, const lp_variable *variable,
                                int64_t last) {
  lp_mark mark = lp_job_mark(job);
  bool is_value = !lp_failed(job) && lp_is_value(x);
  lp_degrees degrees = lp_degrees_of(job, x, variable);
  if (degrees.most_hiding) {
    expansion goal = {.variable = variable};
    if (degrees.most_hiding > 1) {
      x = expand_factors(job, x, &(expansion){.variable = variable, .keeps = ONLY_POLE});
      degrees.lowest = lp_degrees_of(job, x, variable).lowest;
      goal.keeps = WITHOUT_POLE;
    }
    goal.last = last > degrees.lowest ? last - degrees.lowest : 0;
    if (!lp_within_limit(job, (size_t)goal.last, LP_MAX_DEGREE, "orders in a series"))
      return NULL;
    x = expand_in_passes(job, x, &goal, degrees.most_hiding, last);
  }
  x = lp_of_one_weight(job, up_to(job, x, variable, last));
  return lp_keep(job, mark, is_value ? lp_normal_concrete(job, x) : x);
}
