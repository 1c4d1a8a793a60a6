/* What a command has worked out for single factors.
 *
 * Factors that differ only in the names of their indices share an entry, whose expressions have the
 * untraced slots as their free indices, in order. A command fills the memo on its own thread in a
 * first pass over the terms, so that all threads can read it in the second. */
#ifndef LP_CALCULUS_MEMO_H
#define LP_CALCULUS_MEMO_H

#include "algebra/algebra.h"

typedef struct lp_memo_entry {
  const lp_head *head;
  lp_slot *pattern;
  unsigned highest; /* the last of `values` that is known and not zero */
  size_t value_count;
  const lp_expr *values[]; /* NULL until they are known; the entry holds references */
} lp_memo_entry;

typedef struct lp_memo {
  lp_set entries;
  size_t values_each;
} lp_memo;

/* A temporary. */
lp_memo *lp_memo_new(lp_job *job, size_t values_each);
/* The entry of a factor, which is added if it is new. */
lp_memo_entry *lp_memo_enter(lp_job *job, lp_memo *memo, const lp_head *head, const lp_slot *slots);
/* The entry of a factor that has been entered. Lists the labels of its untraced slots. */
const lp_memo_entry *lp_memo_find(const lp_memo *memo, const lp_head *head, const lp_slot *slots,
                                  uint16_t *labels, unsigned *label_count);

/* An entry's factor with fresh indices, which are a temporary. */
lp_factor lp_memo_factor(lp_job *job, const lp_memo_entry *entry);
/* Whether `x` is a multiple of a single factor, which can be worked on under its own names. */
bool lp_as_lone_factor(lp_job *job, const lp_expr *x, lp_factor *factor, lp_coef *coef);

#endif
