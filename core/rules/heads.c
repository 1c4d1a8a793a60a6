#include "rules/heads.h"

void lp_for_heads(lp_job *job, const lp_expr *x, lp_head_visitor *visit, void *data) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *head = term.heads[f]->base;
      if (head->kind != LP_HEAD_BRACKETS)
        visit(head, term.size.factors == 1 && head == term.heads[f], data);
      for (; head; head = head->operand)
        for (unsigned i = 0; i < head->argument_count; i++)
          lp_for_heads(job, head->arguments[i], visit, data);
    }
  }
}

static void strike_function(const lp_head *head, bool is_alone, void *data) {
  (void)is_alone;
  const lp_function **sought = data;
  if (head->function == *sought)
    *sought = NULL;
}

bool lp_holds_function(lp_job *job, const lp_expr *x, const lp_function *function) {
  lp_for_heads(job, x, strike_function, (void *)&function);
  return !function;
}
