#include "identities/currents.h"

#include "identities/background.h"
#include "identities/occurrences.h"
#include "rules/assume.h"

/* An assumption, or a trace of one. The list of them is linked. */
struct lp_currents {
  lp_rule rule;
  lp_sought rhs;
  const lp_currents *next;
};

static bool has_outer_derivative(const lp_job *job, const lp_expr *x) {
  const lp_head *heads[LP_MAX_FACTORS];
  for (unsigned f = lp_record_heads(job, lp_first_record(x), heads); f-- > 0;)
    if (heads[f]->kind == LP_HEAD_DERIVATIVE)
      return true;
  return false;
}

/* A metric on the right side is seen only in the traces. */
static const lp_currents *with_rule(lp_job *job, const lp_currents *list, lp_rule rule,
                                    bool in_traces) {
  rule.lhs = lp_to_form(job, rule.lhs, LP_SIMPLIFIED);
  rule.rhs = lp_on_background(job, lp_to_form(job, rule.rhs, LP_SIMPLIFIED), in_traces);
  if (lp_failed(job) || rule.lhs->count != 1 || !rule.rhs->count)
    return list;
  lp_currents *first = lp_scratch(job, 1, sizeof *first);
  if (!first)
    return list;
  *first = (lp_currents){rule, lp_all_terms(job, rule.rhs, NULL), list};
  list = first;
  for (unsigned j = 1; j < rule.lhs->free_count; j++)
    for (unsigned i = 0; i < j && (rule.rhs->needs & (LP_NEEDS_METRIC | LP_NEEDS_DELTA)); i++) {
      const lp_expr *link = lp_link_of(job, rule.lhs->free[i], rule.lhs->free[j]);
      if (!link)
        continue;
      lp_rule trace = rule;
      trace.lhs = lp_mul(job, link, rule.lhs);
      trace.rhs = lp_mul(job, link, rule.rhs);
      list = with_rule(job, list, trace, in_traces);
    }
  return list;
}

const lp_currents *lp_assumed_currents(lp_job *job, bool in_traces) {
  static const lp_traits LEFT_ALONE =
      LP_HAS_CURVATURE | LP_HAS_WILDCARD | LP_HAS_WRAPPED_PERTURBATION;
  const lp_currents *list = NULL;
  lp_rules rules = lp_assumed_rules(job);
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    lp_rule rule = rules.items[i];
    if (!rule.rhs->count || (rule.lhs->traits & LEFT_ALONE) || !has_outer_derivative(job, rule.lhs))
      continue;
    rule.lhs = lp_with_fresh_indices(job, rule.lhs);
    rule.rhs = rule.lhs ? lp_rename_free(job, rule.rhs, rule.lhs->free) : NULL;
    list = with_rule(job, list, rule, in_traces);
  }
  return lp_failed(job) ? NULL : list;
}

typedef struct disguise {
  lp_relations *system;
  const lp_rule *rule;
} disguise;

static void relate_cofactor(void *data, lp_term *cofactor, const uint16_t *labels) {
  disguise *self = data;
  lp_job *job = self->system->job;
  lp_mark mark = lp_job_mark(job);
  const lp_rule *rule = self->rule;
  job->assumed |= rule->fields;
  if (rule->is_relation) { /* nothing rewrites its left side, so the system can take that itself */
    const lp_expr *zero =
        lp_write_out_curvature(job, lp_sub(job, rule->lhs, rule->rhs), self->system->in_traces);
    if (zero && zero->count)
      lp_relate_product(self->system, cofactor, (lp_piece){zero, labels});
  } else {
    lp_sink *sink = lp_relation_open(self->system);
    lp_emit_product(sink, cofactor, lp_small(1), &(lp_piece){rule->lhs, labels}, 1);
    const lp_expr *x = lp_sink_close(job, sink);
    if (x && x->count) {
      lp_term term;
      lp_first_term(job, &term, x);
      lp_relate_by_parts(self->system, &term, false);
    }
  }
  lp_job_rewind(job, mark);
}

void lp_relate_by_currents(lp_relations *relations, const lp_term *term,
                           const lp_currents *currents) {
  /* The chain rule could give a function ever more derivatives, at no growth in size. */
  if (!lp_is_monomial(term))
    return;
  disguise self = {.system = relations};
  for (; currents; currents = currents->next) {
    self.rule = &currents->rule;
    lp_for_occurrences(relations->job, term, currents->rhs, relate_cofactor, &self);
  }
}
