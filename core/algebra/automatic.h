/* The rules that hold with no command, and the contraction of metrics. Private to this folder.
 * Each step changes a term and its coefficient in place; a zero coefficient ends the term. */
#ifndef LP_ALGEBRA_AUTOMATIC_H
#define LP_ALGEBRA_AUTOMATIC_H

#include "algebra/sink.h"

enum {
  LP_NEEDS_AUTOMATIC_RULES = LP_NEEDS_DELTA | LP_NEEDS_METRIC | LP_NEEDS_EPSILON | LP_NEEDS_TRACE |
                             LP_NEEDS_SCALAR | LP_NEEDS_BRACKET | LP_NEEDS_SECOND
};

/* Applies them all, and collects what results. */
void lp_apply_automatic_rules(lp_sink *sink, const lp_term *term, lp_coef coef);
/* The last step: the canonical or the tidy form, and then the table. */
void lp_collect(lp_sink *sink, const lp_term *term, lp_coef coef);

/* contract.c. Deltas always contract; metrics only if asked. */
void lp_contract(lp_job *job, lp_term *term, lp_coef *coef, bool metrics_too);
/* If the term has two equal volume forms, emits it with their product written out. */
bool lp_emit_epsilon_product(lp_sink *sink, lp_term *term, lp_coef coef);

/* traces.c. The traces that vanish or have a name. */
void lp_take_traces(lp_job *job, lp_term *term, lp_coef *coef);
/* The inverse of a second metric makes a delta of that metric, and a scalar of its Ricci tensor. */
void lp_contract_inverses(lp_job *job, lp_term *term, lp_coef *coef, bool metrics_too);

/* scalars.c. Sorts the factors without slots to the front, with one power of each base. Returns a
 * sum or product that came out of its brackets and multiplies the term, or NULL. */
const lp_expr *lp_merge_scalars(lp_job *job, lp_term *term, lp_coef *coef);

/* bracket.c. Of L_v w^a = -L_w v^a, chooses one. */
void lp_order_brackets(lp_job *job, lp_term *term, lp_coef *coef);

#endif
