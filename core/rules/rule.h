/* Rules: equations that are read from left to right.
 *
 * The left side is one term, and matches whatever equals it by slot symmetries, by renaming,
 * raising and lowering its indices, and by the values of its wildcard labels. It may also be a
 * product of constants. */
#ifndef LP_RULES_RULE_H
#define LP_RULES_RULE_H

#include "algebra/algebra.h"

typedef struct lp_rule {
  const lp_expr *lhs; /* simplified, with the coefficient 1 unless it holds only constants */
  const lp_expr *rhs;
  bool keeps_positions; /* it matches no raised or lowered index */
  bool is_relation;     /* it is only for the simplifier, since it may loop */
  bool is_identity;     /* a relation that was given as such; it matches in every way at once */
  bool matches_itself;  /* known for an identity: its right side holds its left side */
  uint64_t fields;      /* those that it constrains, if it is assumed; see rules/constrained.h */
} lp_rule;

typedef struct lp_rules {
  lp_rule *items;
  size_t count;
} lp_rules;

/* rule.c. Fails unless `lhs` is one term, with the free indices and the weight of `rhs`. Only a
 * metric's determinant may be given a value of no weight, which it has in one chart. */
lp_rule lp_make_rule(lp_job *job, const lp_expr *lhs, const lp_expr *rhs);
/* Whether `lhs`, of one term, gives a value to every wildcard of the two sides. */
bool lp_binds_wildcards(lp_job *job, const lp_expr *lhs, const lp_expr *rhs);
/* Moves the list to a longer temporary. */
void lp_append_rule(lp_job *job, lp_rules *rules, lp_rule rule);

/* apply.c. Replaces each part of `x` at most once. Products are tried before single factors, and
 * otherwise the first rule that matches is taken. */
const lp_expr *lp_replace_all(lp_job *job, const lp_expr *x, lp_rules rules);
/* Replaces until nothing changes, and fails if the rules loop. */
const lp_expr *lp_replace_repeated(lp_job *job, const lp_expr *x, lp_rules rules);

#endif
