/* Finds the left side of a rule among the factors of a term. Private to this folder.
 *
 * A match puts the slots of each factor in an order that its symmetries allow. The stabiliser chain
 * chooses a block at a time. Within a block only the pattern's dummies have a choice, and they try
 * one of each kind of slot; its free indices take whatever is left. */
#ifndef LP_RULES_MATCH_H
#define LP_RULES_MATCH_H

#include "rules/rule.h"

enum { LP_MAX_PATTERN_FACTORS = 64, LP_MAX_PATTERN_SLOTS = 256, LP_MAX_WILDCARDS = 64 };

/* Which covariant derivatives commute, beyond those that always do. */
typedef struct lp_commuting {
  const lp_connection **flat;
  size_t flat_count;
  bool up_to_curvature; /* all those of one connection: the caller adds the commutators */
} lp_commuting;

bool lp_commutes_with_operand(const lp_commuting *commuting, const lp_head *head);

typedef struct lp_pattern {
  lp_term term;
  bool is_fixed[LP_MAX_PATTERN_SLOTS]; /* for each label: it cannot be raised or lowered */
} lp_pattern;

/* A temporary. `lhs` has one term. */
const lp_pattern *lp_pattern_new(lp_job *job, const lp_expr *lhs, bool keeps_positions);

typedef struct lp_wildcards {
  unsigned count;
  int32_t names[LP_MAX_WILDCARDS], values[LP_MAX_WILDCARDS];
} lp_wildcards;

typedef struct lp_match {
  int sign;
  unsigned factors[LP_MAX_PATTERN_FACTORS]; /* what each factor of the pattern has matched */
  uint8_t sources[LP_MAX_PATTERN_SLOTS];    /* for each slot, the slot of that factor */
  lp_index indices[LP_MAX_PATTERN_SLOTS];   /* for each label */
  lp_wildcards wildcards;
} lp_match;

/* Factors whose head is NULL are passed over. A power matches any power of the same base that holds
 * it at least once. */
bool lp_match_product(lp_job *job, lp_match *match, const lp_pattern *pattern,
                      const lp_factor *factors, unsigned count, const lp_commuting *commuting);
/* Matches a pattern of one factor with `part`, which is the head of `factor` or one of its
 * operands. `sources` then goes on through the slots of the operators around it. */
bool lp_match_part(lp_job *job, lp_match *match, const lp_pattern *pattern, lp_factor factor,
                   const lp_head *part, const lp_commuting *commuting);

/* How often the power `whole` holds the power `part`; 0 if the bases have different signs. */
int64_t lp_multiplicity(lp_job *job, const lp_head *whole, const lp_head *part);

/* instance.c. What the matched factors equal, if the pattern equals `rhs`. */
const lp_expr *lp_instance(lp_job *job, const lp_expr *rhs, const lp_match *match);

#endif
