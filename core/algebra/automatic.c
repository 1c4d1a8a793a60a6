#include "algebra/automatic.h"

#include "algebra/product.h"

void lp_apply_automatic_rules(lp_sink *sink, const lp_term *term, lp_coef coef) {
  lp_job *job = sink->job;
  lp_term work;
  lp_term_copy(&work, term);
  if (work.size.needs & (LP_NEEDS_DELTA | LP_NEEDS_METRIC))
    lp_contract(job, &work, &coef, sink->form & LP_CONTRACTED);
  if (work.size.needs & LP_NEEDS_SECOND)
    lp_contract_inverses(job, &work, &coef, sink->form & LP_CONTRACTED);
  if (work.size.needs & LP_NEEDS_TRACE)
    lp_take_traces(job, &work, &coef);
  if ((work.size.needs & LP_NEEDS_BRACKET) && (sink->form & LP_CANONICAL))
    lp_order_brackets(job, &work, &coef);
  if (lp_coef_is_zero(coef) ||
      ((work.size.needs & LP_NEEDS_EPSILON) && lp_emit_epsilon_product(sink, &work, coef)))
    return;
  const lp_expr *unfolded =
      work.size.needs & LP_NEEDS_SCALAR ? lp_merge_scalars(job, &work, &coef) : NULL;
  if (lp_coef_is_zero(coef) || lp_failed(job))
    return;
  if (unfolded)
    lp_emit_product(sink, &work, coef, &(lp_piece){unfolded, NULL}, 1);
  else
    lp_collect(sink, &work, coef);
}
