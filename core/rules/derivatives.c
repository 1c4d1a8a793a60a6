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
  lp_form form;          /* of the left sides in the tree */
  const lp_head *target; /* the factor of the expression that is being looked at */
} search;

static bool has_same_operator(const lp_head *x, const lp_head *y) {
  return x->kind == y->kind && x->connection == y->connection && x->parameter == y->parameter &&
         (x->kind != LP_HEAD_LIE || x->arguments[0] == y->arguments[0]);
}

static lp_rule differentiated(lp_job *job, lp_rule equation, const lp_head *head, lp_form form) {
  lp_index indices[LP_MAX_RANK];
  if (head->kind == LP_HEAD_DERIVATIVE)
    indices[head->rank - 1] = lp_fresh_index(job, head->connection->bundle->number, false);
  equation.lhs = lp_apply_outer(job, (lp_factor){head, indices}, equation.lhs);
  equation.rhs = lp_apply_outer(job, (lp_factor){head, indices}, equation.rhs);
  equation.lhs = lp_to_form(job, equation.lhs, form);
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
  lp_rule rule = differentiated(self->job, parent->equation, head, self->form);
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
  if (lp_head_is_operator(head) && (self->form || (head->needs & LP_NEEDS_FROZEN)))
    lp_for_heads(self->job, self->root.equation.lhs, compare_with_target, self);
}

bool lp_needs_derivatives(const lp_job *job, lp_rule rule) {
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  return term.size.factors && (term.size.factors > 1 || !term.heads[0]->tensor) &&
         !((rule.lhs->traits | rule.rhs->traits) & LP_HAS_LOG_OF_DENSITY);
}

/* The dummies whose two ends a metric may exchange, as far as there is room in `labels`. */
static unsigned list_movable_dummies(const lp_job *job, const lp_term *term, unsigned *labels,
                                     unsigned room) {
  bool is_fixed[LP_LABEL_END] = {0};
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    for (unsigned i = 0; i < term->heads[f]->rank; i++)
      is_fixed[lp_label(slots[i])] |=
          !lp_slot_moves(term->heads[f], i) ||
          !job->session->bundles[term->heads[f]->slots[i].bundle]->levi_civita;
  unsigned count = 0;
  for (unsigned label = term->free_count; label < term->size.labels && count < room; label++)
    if (!is_fixed[label])
      labels[count++] = label;
  return count;
}

/* PD and LieD freeze indices, so ∂(l^a m_a) and ∂(l_a m^a) are different equations. */
static void search_each_placement(search *self, lp_rule rule, const lp_expr *x) {
  enum { MOST_DUMMIES = 3 };
  lp_term term;
  lp_first_term(self->job, &term, rule.lhs);
  unsigned labels[MOST_DUMMIES];
  unsigned count = list_movable_dummies(self->job, &term, labels, MOST_DUMMIES);
  self->form = LP_AS_WRITTEN;
  for (unsigned step = 1; count && step <= 1U << count; step++) {
    self->root = (derivative){.equation = rule};
    self->root.equation.lhs = lp_open_term_expr(self->job, &term, rule.lhs->free, LP_AS_WRITTEN);
    if (lp_failed(self->job))
      return;
    lp_for_heads_in_products(self->job, x, take_as_target, self);
    /* A Gray code: each placement differs from the last in one dummy. */
    unsigned flipped = labels[(unsigned)__builtin_ctz(step) % count];
    for (unsigned s = 0; s < term.size.slots; s++)
      if (lp_label(term.slots[s]) == flipped)
        term.slots[s] = lp_mate(term.slots[s]);
  }
}

lp_rules lp_derivatives_for(lp_job *job, const lp_expr *x, lp_replacer *known) {
  search self = {.job = job, .known = known};
  for (size_t i = 0; !lp_failed(job) && i < known->count; i++) {
    lp_rule rule = known->rules[i].rule;
    if ((x->traits & rule.lhs->traits) && lp_needs_derivatives(job, rule)) {
      rule.is_identity = false;
      if (x->needs & LP_NEEDS_FROZEN)
        search_each_placement(&self, rule, x);
      self.root = (derivative){.equation = rule};
      self.form = LP_SIMPLIFIED;
      lp_for_heads_in_products(job, x, take_as_target, &self);
    }
  }
  return self.found;
}
