/* How a session keeps an assumption, and which of many bear on an expression. Private to this
 * folder. */
#ifndef LP_RULES_ASSUMPTION_H
#define LP_RULES_ASSUMPTION_H

#include "rules/rule.h"

/* The subject of a rule that may match wherever derivatives commute or a metric stands. */
static const uint32_t LP_ANY_SUBJECT = UINT32_MAX;

typedef struct lp_assumption {
  lp_rule rule;     /* its sides are interned */
  uint32_t subject; /* the id of a symbol that anything which it matches must hold */
  uint64_t symbols; /* the lp_bit_of_symbol of those on its left side */
  bool is_permanent;
  bool is_given;      /* and not deduced */
  bool is_reconciled; /* the left sides of the others have been held against it */
} lp_assumption;

/* Many symbols share a bit. */
static inline uint64_t lp_bit_of_symbol(uint32_t id) {
  return id == LP_ANY_SUBJECT ? UINT64_MAX : UINT64_C(1) << id % 64;
}

/* subjects.c */

/* Fills in `subject` and `symbols`. */
void lp_find_subject(lp_job *job, lp_assumption *assumption);
/* The assumptions that may match either side of the equation, or what they make of it, as a
 * temporary. The one with the number `omitted` counts as a relation; SIZE_MAX is for none. */
lp_rules lp_rules_bearing_on(lp_job *job, lp_rule equation, size_t omitted);

#endif
