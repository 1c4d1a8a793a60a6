/* ExpandPerturbation: replaces each perturbation that the geometry determines by the closed
 * formulas of Brizuela, Martin-Garcia and Mena Marugan, arXiv:0807.0824, section 2. */
#ifndef LP_PERTURBATION_EXPAND_H
#define LP_PERTURBATION_EXPAND_H

#include "calculus/rewrite.h"
#include "perturbation/compositions.h"

/* The result is contracted and canonical, since terms are merged as they are generated. */
const lp_expr *lp_expand_perturbation(lp_job *job, const lp_expr *x);
/* The same under the session's assumptions, which prune each part as it is generated. */
const lp_expr *lp_expand_on_background(lp_job *job, const lp_expr *x);

/* For sharing the work among ranks: the rewriter of lp_expand_on_background, and the formula for
 * one perturbed factor, with the perturbations that it speaks of left unexpanded. A closed formula
 * only emits the `portion` to its sink, and sets its `terms`. */
lp_rewriter lp_expander(const lp_job *job);
const lp_expr *lp_expansion_step(lp_job *job, lp_factor factor, lp_portion *portion);

#endif
