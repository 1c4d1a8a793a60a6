#include "calculus/commutator.h"

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "term/weight.h"

const lp_expr *lp_commutator(lp_job *job, lp_factor factor) {
  if (lp_failed(job) || factor.head->connection->is_partial)
    return lp_zero(job);
  lp_mark mark = lp_job_mark(job);
  const lp_connection *connection = factor.head->connection;
  lp_factor gradient = lp_operand(factor);
  lp_factor x = lp_operand(gradient);
  lp_index a = factor.indices[x.head->rank + 1];
  lp_index b = factor.indices[x.head->rank];
  lp_index up = lp_fresh_index(job, a.bundle, true);
  lp_index down = lp_opposite(up);

  const lp_expr *sum = lp_zero(job);
  for (unsigned slot = 0; slot < x.head->rank; slot++) {
    lp_index c = x.indices[slot];
    if (!lp_acting_on(connection, c.bundle))
      continue;
    lp_index d = lp_fresh_index(job, c.bundle, c.up);
    const lp_expr *riemann = lp_riemann(
        job, connection, (lp_index[]){a, b, c.up ? lp_opposite(d) : c, c.up ? c : lp_opposite(d)});
    const lp_expr *term = lp_mul(job, riemann, lp_with_index(job, x, slot, d));
    sum = c.up ? lp_sub(job, sum, term) : lp_add(job, sum, term);
  }
  lp_coef weight = lp_head_weight_on(job, x.head, a.bundle);
  if (!lp_coef_is_zero(weight)) {
    const lp_expr *trace = lp_riemann(job, connection, (lp_index[]){a, b, down, up});
    sum = lp_add(job, sum, lp_scale(job, lp_mul(job, trace, lp_factor_expr(job, x)), weight));
  }
  if (connection->has_torsion) {
    const lp_expr *torsion = lp_companion(job, connection, LP_TORSION, (lp_index[]){up, a, b});
    sum = lp_sub(job, sum, lp_mul(job, torsion, lp_with_index(job, gradient, x.head->rank, down)));
  }
  return lp_keep(job, mark, sum);
}

const lp_expr *lp_commutator_at(lp_job *job, lp_factor factor, unsigned inner) {
  const lp_head *pair = factor.head;
  while (pair->kind != LP_HEAD_DERIVATIVE || pair->rank != inner + 2)
    pair = pair->operand;
  return lp_apply_operators(job, factor, pair,
                            lp_commutator(job, (lp_factor){pair, factor.indices}));
}
