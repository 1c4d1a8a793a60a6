/* A rule on one tensor matches under any derivative, but the Leibniz and chain rules break up a
 * product or a function. So those equations are differentiated, by each chain of operators that
 * stands on one of their tensors in the expression at hand. */
#include "calculus/calculus.h"
#include "rules/deduce.h"
#include "rules/heads.h"

/* The derivatives of one equation form a tree. */
typedef struct derivative {
  lp_rule equation;
  const lp_head *taken; /* its outermost operator leads here from the parent */
  struct derivative *first_child, *sibling;
} derivative;

typedef struct search {
  lp_job *job;
  lp_replacer *known;
  lp_rules found;
  derivative root;
  const lp_head *target; /* the factor of the expression that is being looked at */
} search;

static bool has_same_operator(const lp_head *x, const lp_head *y) {
  return x->kind == y->kind && x->connection == y->connection && x->parameter == y->parameter &&
         (x->kind != LP_HEAD_LIE || x->arguments[0] == y->arguments[0]);
}

static lp_rule differentiated(lp_job *job, lp_rule equation, const lp_head *head) {
  lp_index indices[LP_MAX_RANK];
  if (head->kind == LP_HEAD_DERIVATIVE)
    indices[head->rank - 1] = lp_fresh_index(job, head->connection->bundle->number, false);
  equation.lhs = lp_apply_outer(job, (lp_factor){head, indices}, equation.lhs);
  equation.rhs = lp_apply_outer(job, (lp_factor){head, indices}, equation.rhs);
  equation.lhs = lp_to_form(job, equation.lhs, LP_SIMPLIFIED);
  return equation;
}

/* The equation under the `count` outermost operators of `head`, or NULL if it does not hold so. */
static derivative *derive(search *self, const lp_head *head, unsigned count) {
  if (!count)
    return &self->root;
  derivative *parent = derive(self, head->operand, count - 1);
  if (!parent || head->kind == LP_HEAD_PERTURBATION)
    return NULL;
  for (derivative *child = parent->first_child; child; child = child->sibling)
    if (has_same_operator(child->taken, head))
      return child;
  derivative *child = lp_scratch(self->job, 1, sizeof *child);
  if (!child)
    return NULL;
  lp_rule rule = differentiated(self->job, parent->equation, head);
  *child = (derivative){.equation = rule, .taken = head, .sibling = parent->first_child};
  if (lp_deduce(self->job, &rule, self->known) == LP_NEW_RULE)
    lp_append_rule(self->job, &self->found, rule);
  return parent->first_child = child;
}

static void compare_with_target(const lp_head *head, void *data) {
  search *self = data;
  unsigned inner = lp_operator_count(head);
  unsigned all = lp_operator_count(self->target);
  if (head->tensor == self->target->tensor && all > inner)
    derive(self, self->target, all - inner);
}

static void take_as_target(const lp_head *head, void *data) {
  search *self = data;
  self->target = head;
  if (lp_head_is_operator(head))
    lp_for_heads(self->job, self->root.equation.lhs, compare_with_target, self);
}

bool lp_needs_derivatives(const lp_job *job, lp_rule rule) {
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  return term.size.factors && (term.size.factors > 1 || !term.heads[0]->tensor) &&
         !((rule.lhs->traits | rule.rhs->traits) & LP_HAS_LOG_OF_DENSITY);
}

lp_rules lp_derivatives_for(lp_job *job, const lp_expr *x, lp_replacer *known) {
  search self = {.job = job, .known = known};
  for (size_t i = 0; !lp_failed(job) && i < known->count; i++) {
    lp_rule rule = known->rules[i].rule;
    if ((x->traits & rule.lhs->traits) && lp_needs_derivatives(job, rule)) {
      self.root = (derivative){.equation = rule};
      lp_for_heads_in_products(job, x, take_as_target, &self);
    }
  }
  return self.found;
}
