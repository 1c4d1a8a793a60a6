/* Which terms a normal form is made of. Each relation eliminates its costliest term.
 *
 * The first part of the cost is the grade. A relation's terms of the highest grade are its leading
 * part; the rest, such as the curvature in a commutator, is its tail. */
#ifndef LP_IDENTITIES_PREFERENCE_H
#define LP_IDENTITIES_PREFERENCE_H

#include "term/expr.h"

enum { LP_COST_PARTS = 12 };

typedef struct lp_cost {
  int64_t grade, subgrade;
  int32_t parts[LP_COST_PARTS]; /* compared in order */
} lp_cost;

/* The n of a factor that is x^n for a natural number n; otherwise 0. */
unsigned lp_natural_exponent(const lp_head *head);
/* The same, but 0 unless x is a slotless tensor. */
unsigned lp_natural_power(const lp_head *head);
/* Whether a factor is made of undifferentiated scalar fields alone. */
bool lp_is_plain(lp_job *job, const lp_head *head);
/* Whether it is a function or root of anything else, such as f(R). Each use of the chain rule on
 * it makes a term heavier, so that integrating by parts in that direction would never end. */
bool lp_is_endless(lp_job *job, const lp_head *head);

unsigned lp_term_derivatives(const lp_term *term);
/* The terms of a simplified `x` that have at least this many derivatives. */
const lp_expr *lp_without_tail(lp_job *job, const lp_expr *x, unsigned derivatives);
/* Outside functions and roots, each derivative and tensor with slots counts 1, and curvature 2.
 * No identity changes it. */
unsigned lp_term_heaviness(const lp_term *term);
/* The metrics and deltas between free indices, if there are more than two of those. */
unsigned lp_needless_metrics(const lp_term *term);

/* The number of derivatives. By parts, a low degree counts for more, as the chain rule raises it;
 * and terms with an endless factor come above all others, which are at most 0, by heaviness. */
int64_t lp_term_grade(lp_job *job, const lp_term *term, bool by_parts);
lp_cost lp_term_cost(lp_job *job, const lp_term *term, bool by_parts);
int lp_cost_compare(const lp_cost *x, const lp_cost *y);

#endif
