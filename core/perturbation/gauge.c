#include "perturbation/gauge.h"

#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/rewrite.h"
#include "perturbation/expand.h"

enum {
  PERTURBATIONS = LP_HAS(LP_PERTURBATION) | LP_HAS_WRAPPED_PERTURBATION,
  /* What holds one of these does not follow a diffeomorphism as a tensor does. */
  NOT_COVARIANT =
      PERTURBATIONS | LP_HAS_PARTIAL | LP_HAS(LP_CHRISTOFFEL) | LP_HAS_RATE | LP_HAS(LP_COORDINATE)
};

static const lp_expr *lie_of_background(lp_job *job, const lp_expr *xi, lp_factor background) {
  if (lp_failed(job))
    return NULL;
  if (lp_head_is(background.head, LP_CHRISTOFFEL) && xi->count &&
      background.indices[0].bundle == xi->free[0].bundle)
    return lp_lie_of_connection(job, xi, background.head->tensor->connection, background.indices);
  return lp_lie_derivative(job, xi, lp_factor_expr(job, background));
}

/* The coefficients of a series in the parameters, by their places within the order n. */
typedef struct gauge_series {
  lp_job *job;
  const lp_tensor *generator;
  lp_factor background;
  lp_order n;
} gauge_series;

static const lp_expr **zero_series(const gauge_series *self) {
  size_t count = lp_orders_within(self->n);
  const lp_expr **series = lp_scratch(self->job, count, sizeof(lp_expr *));
  const lp_expr *zero = lp_zero(self->job);
  for (size_t m = 0; series && m < count; m++)
    series[m] = zero;
  return lp_failed(self->job) ? NULL : series;
}

/* The series `x` times Σ ε^k L_k / (k! j), where the sum runs over the orders k with this total.
 * The constant term of a series is the background, and only the first step meets one. */
static const lp_expr **drag(const gauge_series *self, const lp_expr *const *x, unsigned total,
                            unsigned j) {
  lp_job *job = self->job;
  size_t count = lp_orders_within(self->n);
  const lp_expr **dragged = zero_series(self);
  lp_index index = lp_fresh_index(job, self->generator->slots[0].bundle, true);
  for (size_t step = 1; dragged && step < count; step++) {
    lp_order k = lp_order_at(step, self->n);
    if (lp_order_total(k) != total)
      continue;
    const lp_expr *xi = lp_tensor_expr(job, self->generator, &(int32_t){lp_order_label(k)}, &index);
    lp_coef scale =
        lp_coef_div(job, lp_small(1), lp_coef_times(job, lp_order_factorial(job, k), j));
    for (size_t m = 0; m + step < count && lp_tick(job); m++) {
      if (!x[m]->count || !lp_order_within(lp_order_at(m, self->n), lp_order_sub(self->n, k)))
        continue;
      const lp_expr *term =
          m ? lp_lie_derivative(job, xi, x[m]) : lie_of_background(job, xi, self->background);
      dragged[m + step] = lp_add(job, dragged[m + step], lp_scale(job, term, scale));
    }
  }
  return lp_failed(job) ? NULL : dragged;
}

/* The change holds the generator, and a perturbation has only the parameters of its background. */
static void check_parameters(lp_job *job, const lp_tensor *generator, const lp_head *background) {
  const lp_tensor *tensor = background->tensor;
  if (!tensor || !background->manifolds || tensor->role == LP_DELTA)
    return;
  for (unsigned i = 0; i < generator->parameters.count; i++)
    if (!lp_depends_on(tensor, generator->parameters.items[i]))
      lp_fail(job, LP_INVALID,
              "%s depends on %s, but by its definition %s and its perturbations do not",
              generator->symbol.name, generator->parameters.items[i]->symbol.name,
              tensor->symbol.name);
}

/* The transform of Δ^n[background]. The exponentials act from the innermost on. */
static const lp_expr *transform(lp_job *job, const lp_tensor *generator, lp_factor background,
                                lp_order n) {
  gauge_series self = {job, generator, background, n};
  size_t count = lp_orders_within(n);
  check_parameters(job, generator, background.head);
  const lp_expr **series = zero_series(&self);
  if (!series)
    return NULL;
  const lp_expr *unperturbed = lp_factor_expr(job, background);
  for (size_t m = 0; m < count; m++)
    series[m] = lp_scale(job, lp_perturbation(job, unperturbed, lp_order_at(m, n)),
                         lp_coef_div(job, lp_small(1), lp_order_factorial(job, lp_order_at(m, n))));

  for (unsigned total = lp_order_total(n); total > 0; total--) {
    const lp_expr *const *power = series;
    for (unsigned j = 1; j * total <= lp_order_total(n) && !lp_failed(job); j++) {
      power = drag(&self, power, total, j);
      for (size_t m = 0; power && m < count; m++)
        series[m] = power[m]->count ? lp_add(job, series[m], power[m]) : series[m];
    }
  }
  return lp_scale(job, series[count - 1], lp_order_factorial(job, n));
}

/* The indices of a named perturbation move with the background metric, which stays as it is. */
static const lp_expr *transform_named(lp_job *job, const lp_tensor *generator, lp_factor factor) {
  const lp_head *head = factor.head;
  lp_separated natural = lp_separate_slots(job, factor, 0, NULL);
  lp_factor background = {lp_head_tensor(job, head->tensor->background, head->numbers + 1),
                          natural.factor.indices};
  if (lp_failed(job))
    return NULL;
  const lp_expr *changed = transform(job, generator, background, lp_label_order(head->numbers[0]));
  return lp_to_form(job, lp_mul(job, natural.metrics, changed), LP_CONTRACTED);
}

static bool is_natural_free_connection(lp_factor factor) {
  return factor.head->kind == LP_HEAD_TENSOR && lp_is_free_connection(factor.head->tensor) &&
         lp_stands_in(factor, NULL);
}

static const lp_expr *replace_perturbation(lp_job *job, lp_rewriter *self, lp_factor factor) {
  const lp_tensor *generator = self->data;
  if (lp_head_is(factor.head, LP_PERTURBATION))
    return transform_named(job, generator, factor);
  if (factor.head->kind != LP_HEAD_PERTURBATION)
    return lp_rewrite_inside(job, self, factor);
  lp_factor background = lp_operand(factor);
  if (!(background.head->traits & NOT_COVARIANT) || is_natural_free_connection(background))
    return transform(job, generator, background, factor.head->order);
  return lp_rewrite(job, self, lp_expand_perturbation(job, lp_factor_expr(job, factor)));
}

bool lp_may_generate_gauge(const lp_job *job, const lp_tensor *tensor) {
  return tensor->role == LP_FIELD && tensor->rank == 1 && tensor->label_count == 1 &&
         lp_coef_is_zero(tensor->weight) && lp_is_tangent(lp_bundle_of(job, tensor->slots[0]));
}

const lp_expr *lp_gauge_change(lp_job *job, const lp_expr *x, const lp_tensor *generator) {
  if (!lp_may_generate_gauge(job, generator))
    return lp_fail(job, LP_INVALID,
                   "%s cannot generate a gauge change: that takes a vector field with one label "
                   "and no weight, defined with the slots {LI, a}",
                   generator->symbol.name);
  lp_rewriter rewriter = {
      .traits = PERTURBATIONS, .replace = replace_perturbation, .data = (void *)generator};
  const lp_expr *changed = lp_rewrite(job, &rewriter, x);
  if (changed)
    ((lp_tensor *)generator)->generates_gauge = true;
  return changed;
}
