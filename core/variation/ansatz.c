#include "variation/ansatz.h"

#include "algebra/algebra.h"
#include "geometry/define.h"
#include "term/order.h"

const lp_expr *lp_bare_term(lp_job *job, const lp_expr *x, size_t number) {
  const lp_record *const *terms = lp_failed(job) ? NULL : lp_sorted_terms(job, x);
  if (!terms)
    return NULL;
  lp_coef inverse = lp_coef_pow(job, lp_record_coef(terms[number]), -1);
  return lp_scale(job, lp_expr_of_record(job, x, terms[number]), inverse);
}

const lp_expr *lp_make_ansatz(lp_job *job, const lp_expr *const *terms, const char *const *names,
                              size_t count) {
  lp_coef *constants = lp_scratch(job, count, sizeof *constants);
  for (size_t i = 0; constants && i < count && lp_tick(job); i++) {
    const lp_symbol *constant = lp_define_constant(job, names[i], NULL, false);
    constants[i] = constant ? lp_coef_constant(job, constant->id) : lp_small(0);
  }
  return lp_sum(job, terms, constants, count);
}
