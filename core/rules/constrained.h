/* Sets of the fields that assumptions constrain. A field is a tensor, or a connection with no
 * metric. A set is one word, so that it is cheap to carry and the same on every rank. The first 64
 * fields have a bit each, and a later one shares that of an earlier one of its kind. A set may then
 * seem to hold more than it does, which can only cause a refusal. */
#ifndef LP_RULES_CONSTRAINED_H
#define LP_RULES_CONSTRAINED_H

#include "term/expr.h"

typedef struct lp_constrained {
  const lp_symbol *field;
  uint64_t bit;
} lp_constrained;

/* The set of this one field, which is given a bit if it has none. */
uint64_t lp_constrain(lp_job *job, const lp_symbol *field);
/* The set of all the fields that `x` depends on. */
uint64_t lp_constrain_all(lp_job *job, const lp_expr *x);
/* The set of those that have a bit already. */
uint64_t lp_constrained_in(lp_job *job, const lp_expr *x);
/* The set of the constrained tensors that have this role. */
uint64_t lp_constrained_with_role(const lp_job *job, lp_role role);
/* The set of all the other constrained fields. */
uint64_t lp_constrained_without_role(const lp_job *job, lp_role role);

/* Fails if `job->assumed` holds one of `fields`. `action` is for the message: "vary". */
bool lp_check_unchanged(lp_job *job, uint64_t fields, const char *action);
/* The same for one field, or for any if it is NULL. Curvature constrains the metric, and not its
 * perturbations. Call it before applying assumptions to anything. */
bool lp_check_unconstrained(lp_job *job, const lp_tensor *field, const char *action);

#endif
