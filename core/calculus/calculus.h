/* Derivatives and the perturbation operator. All are linear, and obey the Leibniz and chain rules
 * at once, so that in a stored term an operator only ever stands around a single tensor. */
#ifndef LP_CALCULUS_CALCULUS_H
#define LP_CALCULUS_CALCULUS_H

#include "algebra/algebra.h"

/* `index` is a tangent index of the connection's manifold. An upper one gives a metric times the
 * lower form, unless the connection is that metric's. */
const lp_expr *lp_derivative(lp_job *job, const lp_connection *connection, lp_index index,
                             const lp_expr *x);
/* `vector` has one free index, an upper one, whose name means nothing to the result. */
const lp_expr *lp_lie_derivative(lp_job *job, const lp_expr *vector, const lp_expr *x);
const lp_expr *lp_bracket(lp_job *job, const lp_expr *v, const lp_expr *w, lp_index index);
const lp_expr *lp_perturbation(lp_job *job, const lp_expr *x, lp_order order);
/* rate.c. The derivative by a parameter, or by a coordinate of another manifold than those that the
 * tensors in `x` lie on. */
const lp_expr *lp_rate(lp_job *job, const lp_expr *x, const lp_tensor *parameter);

/* factor.c */

/* What the outermost operator of a factor acts on. */
static inline lp_factor lp_operand(lp_factor factor) {
  return (lp_factor){factor.head->operand, factor.indices};
}

/* Whether each index stands as `positions` says ('u' or 'd'), or for NULL, naturally. */
bool lp_stands_in(lp_factor factor, const char *positions);
/* Whether some tangent index does not, and so hides a metric that may vary. */
bool lp_hides_metric(const lp_job *job, lp_factor factor);
/* The set of the bundles on which it has an index that is not traced within it. */
uint64_t lp_untraced_bundles(lp_factor factor);
/* Whether the index in this slot stands in another slot of the factor too. */
bool lp_is_traced(lp_factor factor, unsigned slot);
bool lp_is_fully_traced(lp_factor factor);
/* The factor with another index in one slot. */
const lp_expr *lp_with_index(lp_job *job, lp_factor factor, unsigned slot, lp_index index);

/* Applies the outermost operator of `factor` to `x`. */
const lp_expr *lp_apply_outer(lp_job *job, lp_factor factor, const lp_expr *x);
/* The same for all the operators that stand around its `part`. */
const lp_expr *lp_apply_operators(lp_job *job, lp_factor factor, const lp_head *part,
                                  const lp_expr *x);

/* separate.c. Brings every index to its natural position, with explicit metrics. */
const lp_expr *lp_separate_metric(lp_job *job, const lp_expr *x);

/* A factor with its indices in given positions, and the metrics that make up for it. */
typedef struct lp_separated {
  lp_factor factor;
  const lp_expr *metrics; /* 1 if nothing had to move */
} lp_separated;

/* Moves slot `first + i` up or down as `positions[i]` says ('u' or 'd'). If `positions` is NULL,
 * moves the slots from `first` on to their natural positions. Those slots must not be frozen. */
lp_separated lp_separate_slots(lp_job *job, lp_factor factor, unsigned first,
                               const char *positions);

/* refresh.c. Applies the truncations and named perturbations defined since `x` was made. Fails if
 * it holds something that Undef has removed. */
const lp_expr *lp_refresh(lp_job *job, const lp_expr *x);

/* removed.c. The name of something in it that Undef has removed, or NULL. `epoch` is when
 * it was made: an index that was moved then is lost with the metric of that time. */
const char *lp_removed_in(lp_job *job, const lp_expr *x, uint32_t epoch);
const char *lp_removed_in_coef(lp_job *job, lp_coef x);

#endif
