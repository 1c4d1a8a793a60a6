#include "rules/heads.h"

static void walk(lp_job *job, const lp_expr *x, bool skips_lone, lp_head_visitor *visit,
                 void *data) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *head = term.heads[f]->base;
      bool is_lone = term.size.factors == 1 && head == term.heads[f];
      if (head->kind != LP_HEAD_BRACKETS && !(skips_lone && is_lone))
        visit(head, data);
      for (; head; head = head->operand)
        for (unsigned i = 0; i < head->argument_count; i++)
          walk(job, head->arguments[i], skips_lone, visit, data);
    }
  }
}

void lp_for_heads(lp_job *job, const lp_expr *x, lp_head_visitor *visit, void *data) {
  walk(job, x, false, visit, data);
}

void lp_for_heads_in_products(lp_job *job, const lp_expr *x, lp_head_visitor *visit, void *data) {
  walk(job, x, true, visit, data);
}

static void strike_function(const lp_head *head, void *data) {
  const lp_function **sought = data;
  if (head->function == *sought)
    *sought = NULL;
}

bool lp_holds_function(lp_job *job, const lp_expr *x, const lp_function *function) {
  lp_for_heads(job, x, strike_function, (void *)&function);
  return !function;
}
