/* Assumptions: rules that the background obeys, and that a session keeps.
 *
 * They hold under any derivatives, in any order, and never inside an unexpanded perturbation.
 * When one changes an expression, the fields that it constrains are added to `job->assumed`. The
 * bindings hand that set from a command's arguments to its results, so no formula need carry it.
 * All of this is for the command's own thread. */
#ifndef LP_RULES_ASSUME_H
#define LP_RULES_ASSUME_H

#include "rules/rule.h"

static inline bool lp_has_assumptions(const lp_job *job) {
  return job->session->assumption_count;
}

/* Adds all the rules, with what follows from them, or none. lp_forget leaves the permanent ones. */
void lp_assume(lp_job *job, lp_rules rules, bool permanent);
/* Adds that the sum `x` vanishes. It rewrites nothing, and is only for the simplifier. A rule that
 * would rewrite its own right side for ever is taken in this way too. */
void lp_assume_identity(lp_job *job, const lp_expr *x);
void lp_forget(lp_job *job);
/* For Undef: the name of something that it has just removed and that an assumption holds, or NULL;
 * and forgetting that a removed metric was flat. */
const char *lp_removed_in_assumptions(lp_job *job);
void lp_forget_removed(lp_job *job);

/* Temporaries: all of them; and those from which lp_assume and lp_assume_identity would make all
 * but the permanent ones again. */
lp_rules lp_assumed_rules(lp_job *job);
lp_rules lp_given_assumptions(lp_job *job);
bool lp_has_identities(const lp_job *job);

/* Whether the metric of this connection was defined as flat. */
bool lp_has_flat_metric(const lp_job *job, const lp_connection *connection);
/* A factor with none of these matches no assumption by itself. */
lp_traits lp_assumed_traits(const lp_job *job);

/* assumed.c */

/* Applies them until none matches, commuting derivatives where that makes one match, and gives
 * derivatives that commute one order. The result is contracted and canonical; but if nothing
 * changes, it is `x` itself. */
const lp_expr *lp_apply_assumptions(lp_job *job, const lp_expr *x);
/* The same, with only those whose right sides hold none of the `unwanted`. */
const lp_expr *lp_apply_assumptions_avoiding(lp_job *job, const lp_expr *x, lp_traits unwanted);

/* By the rules alone; see identities/equality.h. They take stand-ins too. */
bool lp_vanishes_as_assumed(lp_job *job, const lp_expr *x);
bool lp_equal_as_assumed(lp_job *job, const lp_expr *x, const lp_expr *y);
/* Whether `x`, which no assumption matches, is sure to vanish under them only if it always does. */
bool lp_escapes_assumptions(lp_job *job, const lp_expr *x);

/* Calls `visit` with expressions that vanish by assumption and hold `term`, a simplified expression
 * of one term: one for each assumption that matches it. They are simplified temporaries. */
typedef void lp_relation_visitor(lp_job *job, const lp_expr *relation, void *data);
void lp_for_assumed_relations(lp_job *job, const lp_expr *term, lp_relation_visitor *visit,
                              void *data);

#endif
