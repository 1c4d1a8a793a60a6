/* A list of rules, ready to be applied. Private to this folder. */
#ifndef LP_RULES_REPLACER_H
#define LP_RULES_REPLACER_H

#include "calculus/rewrite.h"
#include "number/polynomial.h"
#include "rules/index.h"
#include "rules/match.h"

typedef enum lp_rule_kind { LP_FOR_CONSTANTS, LP_FOR_FACTOR, LP_FOR_PRODUCT } lp_rule_kind;

typedef struct lp_ready_rule {
  lp_rule rule;
  lp_rule_kind kind;
  lp_polynomial constants; /* of one term */
  const lp_pattern *pattern;
  const lp_pattern *inverse; /* of a product of scalars, to be found in denominators; or NULL */
  lp_coef inverse_coef;
  size_t last_pass; /* in which it was used; 0 for never */
  struct lp_ready_rule *next_in_list;
} lp_ready_rule;

static inline bool lp_applies_as(const lp_ready_rule *ready, lp_rule_kind kind) {
  return ready->kind == kind && !ready->rule.is_relation;
}

typedef struct lp_replacer {
  lp_rewriter rewriter;
  lp_ready_rule *rules;
  size_t count;
  lp_ready_rule **lists; /* of the rules on one factor, by its symbol, so that few are tried */
  /* The rules on products by their heads, and those on constants by these; NULL without any. */
  lp_rule_index *products, *constants;
  bool changes_weight;
  lp_form form; /* that an expression needs before the patterns can be found in it */
  /* For assumptions: it leaves the inside of perturbations alone, and commutes derivatives. */
  bool on_background;
  lp_commuting commuting;
  uint64_t flat_fields; /* of the rules that make derivatives commute */
  uint64_t used_fields; /* of the rules that have changed something */
  size_t pass;
  bool has_changed; /* in this pass */
  bool has_looped;  /* which has failed the job */
} lp_replacer;

/* The list that holds, in order, every rule on a factor with the same tensor or function. */
static inline lp_ready_rule **lp_rules_about(const lp_replacer *self, const lp_head *head) {
  uint32_t id = head->tensor ? head->tensor->symbol.id : head->function->symbol.id;
  return &self->lists[id % (self->count + 1)];
}

/* replacer.c. Both are temporaries, and never apply a mere relation. */
lp_replacer *lp_replacer_new(lp_job *job, lp_rules rules);
lp_replacer *lp_background_replacer(lp_job *job, lp_rules rules);
/* Makes `lists` anew, for a replacer whose rules have been copied. */
void lp_list_rules(lp_job *job, lp_replacer *self);

/* replace.c. It and the next return `x` itself if no rule matches. */
const lp_expr *lp_replace_once(lp_job *job, lp_replacer *self, const lp_expr *x);
/* repeat.c. The result is simplified. */
const lp_expr *lp_replace_fully(lp_job *job, lp_replacer *self, const lp_expr *x);

static inline bool lp_matches(lp_job *job, lp_replacer *self, const lp_expr *x) {
  return lp_replace_once(job, self, x) && self->has_changed;
}

/* replace.c. One pass over an expression at any depth, for the files below. */
const lp_expr *lp_replace_terms(lp_job *job, lp_replacer *self, const lp_expr *x);

static inline void lp_note_use(lp_replacer *self, lp_ready_rule *rule) {
  rule->last_pass = self->pass;
  self->has_changed = true;
  self->used_fields |= rule->rule.fields;
}

/* factor.c: the rewriter's callback, for the rules on single factors. */
const lp_expr *lp_replace_factor(lp_job *job, lp_rewriter *rewriter, lp_factor factor);

/* constant.c. NULL, without a failure, if `x` holds no constant that has a rule. */
const lp_expr *lp_replace_constants(lp_job *job, lp_replacer *self, lp_coef x);

/* hidden.c */
/* Fails if giving this value to a `part` of `head` would lose the named perturbation of a field. */
void lp_check_perturbed(lp_job *job, const lp_replacer *self, const lp_head *head,
                        const lp_head *part, const lp_expr *value);
/* Fails if a rule changes a metric, and `x` depends on that where no rule reaches. */
void lp_check_metrics(lp_job *job, const lp_replacer *replacer, const lp_expr *x);

/* commute.c */
/* What a factor differs by from the same with its derivatives in the order of `sources`. */
const lp_expr *lp_reordering_terms(lp_job *job, lp_factor factor, const uint8_t *sources);
/* Simplifies `x`, so that terms are equal if they differ by commuting flat derivatives. */
const lp_expr *lp_order_flat_derivatives(lp_job *job, const lp_commuting *commuting,
                                         const lp_expr *x);

#endif
