#include "perturbation/gauge.h"

#include "calculus/calculus.h"
#include "calculus/connection.h"
#include "calculus/rewrite.h"
#include "perturbation/expand.h"

enum {
  PERTURBATIONS = LP_HAS(LP_PERTURBATION) | LP_HAS_WRAPPED_PERTURBATION,
  /* What holds one of these does not follow a diffeomorphism as a tensor does. */
  NOT_COVARIANT = PERTURBATIONS | LP_HAS_PARTIAL | LP_HAS(LP_CHRISTOFFEL) | LP_HAS(LP_COORDINATE)
};

static const lp_expr *lie_of_background(lp_job *job, const lp_expr *xi, lp_factor background) {
  if (lp_failed(job))
    return NULL;
  if (lp_head_is(background.head, LP_CHRISTOFFEL) && xi->count &&
      background.indices[0].bundle == xi->free[0].bundle)
    return lp_lie_of_connection(job, xi, background.head->tensor->connection, background.indices);
  return lp_lie_derivative(job, xi, lp_factor_expr(job, background));
}

/* The transform of Δ^n[background]. series[m] is the coefficient of ε^m, and the exponentials act
 * on it from the innermost on. */
static const lp_expr *transform(lp_job *job, const lp_tensor *generator, lp_factor background,
                                unsigned n) {
  const lp_expr **series = lp_scratch(job, n + 1, sizeof(lp_expr *));
  if (!series)
    return NULL;
  const lp_expr *unperturbed = lp_factor_expr(job, background);
  for (unsigned m = 0; m <= n; m++)
    series[m] = lp_scale(job, lp_perturbation(job, unperturbed, m),
                         lp_coef_div(job, lp_small(1), lp_factorial(job, m)));

  lp_index index = lp_fresh_index(job, generator->slots[0].bundle, true);
  for (unsigned k = n; k > 0 && !lp_failed(job); k--) {
    const lp_expr *xi = lp_tensor_expr(job, generator, &(int32_t){(int32_t)k}, &index);
    for (unsigned m = n - k + 1; m-- > 0;) {
      const lp_expr *term = series[m]; /* (L_k / k!)^j / j! of it, for j = 1, 2, ... */
      for (unsigned j = 1; m + j * k <= n && lp_tick(job); j++) {
        term = m == 0 && j == 1 ? lie_of_background(job, xi, background)
                                : lp_lie_derivative(job, xi, term);
        lp_coef divisor = lp_coef_times(job, lp_factorial(job, k), j);
        term = lp_scale(job, term, lp_coef_div(job, lp_small(1), divisor));
        series[m + j * k] = lp_add(job, series[m + j * k], term);
      }
    }
  }
  return lp_scale(job, series[n], lp_factorial(job, n));
}

/* The indices of a named perturbation move with the background metric, which stays as it is. */
static const lp_expr *transform_named(lp_job *job, const lp_tensor *generator, lp_factor factor) {
  const lp_head *head = factor.head;
  lp_separated natural = lp_separate_slots(job, factor, 0, NULL);
  lp_factor background = {lp_head_tensor(job, head->tensor->background, head->numbers + 1),
                          natural.factor.indices};
  if (lp_failed(job))
    return NULL;
  const lp_expr *changed = transform(job, generator, background, (unsigned)head->numbers[0]);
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

bool lp_may_generate_gauge(const lp_tensor *tensor) {
  return tensor->role == LP_FIELD && tensor->rank == 1 && tensor->label_count == 1 &&
         lp_coef_is_zero(tensor->weight);
}

const lp_expr *lp_gauge_change(lp_job *job, const lp_expr *x, const lp_tensor *generator) {
  if (!lp_may_generate_gauge(generator))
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
