/* ExpandPerturbation with its large results spread, those on the way included.
 *
 * It takes the steps of perturbation/expand.c, in the same order on every rank. Each rank sums its
 * own portions of a closed formula, and multiplies its own share of the longest factor of a
 * product. The other factors have at most half the order, and so about the root of the number of
 * terms. */
#include "perturbation/expand.h"

#include "calculus/calculus.h"
#include "calculus/memo.h"
#include "cluster/cluster.h"
#include "cluster/product.h"
#include "cluster/share.h"
#include "rules/assume.h"

/* Well below a batch, since ranks swap only between portions. It is the same on every rank. */
enum { PORTION_TERMS = 1 << 12 };

typedef struct expansion {
  lp_rewriter whole;  /* for what each rank works out alone */
  lp_rewriter shared; /* its memo holds stand-ins too */
} expansion;

static const lp_expr *expand_sum(lp_job *job, expansion *self, const lp_expr *x);

static const lp_expr *sum_portions(lp_job *job, lp_factor factor, double terms) {
  const lp_cluster *cluster = lp_cluster_of(job);
  size_t rounds = 1 + (size_t)(terms / cluster->size / PORTION_TERMS);
  const lp_expr *like = lp_factor_expr(job, factor);
  if (!like)
    return NULL;
  lp_expr model = {.form = LP_SIMPLIFIED,
                   .epoch = job->session->epoch,
                   .free_count = like->free_count,
                   .free = like->free};
  lp_exchange *exchange = lp_exchange_open(job, &model, lp_fingerprint(job, like));
  lp_mark mark = lp_job_mark(job);
  for (size_t round = 0; exchange && round < rounds && !lp_failed(job); round++) {
    lp_portion portion = {round * cluster->size + cluster->rank, rounds * cluster->size,
                          exchange->sink, 0};
    lp_expansion_step(job, factor, &portion);
    lp_job_rewind(job, mark);
    lp_exchange_pause(exchange, PORTION_TERMS);
  }
  return lp_exchange_close(job, exchange);
}

static bool is_alone_in(lp_job *job, const lp_head *head, const lp_expr *x) {
  lp_factor factor;
  lp_coef coef;
  return lp_as_lone_factor(job, x, &factor, &coef) && factor.head == head;
}

/* NULL, without a failure, if it is for each rank to work out. So is the next. */
static const lp_expr *expand_perturbation(lp_job *job, expansion *self, lp_factor factor) {
  lp_portion survey = {0};
  const lp_expr *formula = lp_expansion_step(job, factor, &survey);
  if (!formula)
    return NULL;
  if (survey.terms > 0)
    return lp_is_large(job, survey.terms) ? sum_portions(job, factor, survey.terms) : NULL;
  if (!(formula->traits & LP_HAS_WRAPPED_PERTURBATION))
    return formula;
  return is_alone_in(job, factor.head, formula) ? NULL : expand_sum(job, self, formula);
}

static const lp_expr *apply_outer(lp_job *job, const lp_expr *part, void *factor) {
  return lp_apply_outer(job, *(const lp_factor *)factor, part);
}

static const lp_expr *expand_operand(lp_job *job, expansion *self, lp_factor factor) {
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_LIE && (head->arguments[0]->traits & self->whole.traits))
    return NULL;
  const lp_expr *operand = expand_sum(job, self, lp_factor_expr(job, lp_operand(factor)));
  return lp_map(job, operand, (lp_linear_map){apply_outer, &factor, lp_factor_expr(job, factor)});
}

static const lp_expr *expand_factor(lp_job *job, expansion *self, lp_factor factor) {
  const lp_expr *value = NULL;
  if (factor.head->kind == LP_HEAD_PERTURBATION)
    value = expand_perturbation(job, self, factor);
  else if (factor.head->tensor && (factor.head->traits & LP_HAS_WRAPPED_PERTURBATION))
    value = expand_operand(job, self, factor);
  if (lp_failed(job))
    return NULL;
  value = value ? lp_apply_assumptions(job, value) : self->whole.replace(job, &self->whole, factor);
  return lp_to_form(job, value, LP_SIMPLIFIED);
}

static const lp_expr *replace(lp_job *job, lp_rewriter *shared, lp_factor factor) {
  return expand_factor(job, shared->data, factor);
}

static double count_products(lp_job *job, const expansion *self, const lp_expr *x,
                             lp_split_term *split) {
  double total = 0;
  for (lp_cursor at = lp_terms_of(x); lp_tick(job) && lp_next_term(&at);) {
    lp_split(job, split, &self->shared, at.record, x->free_count);
    double terms = lp_count_product(split->pieces, split->count);
    if (terms > 0)
      lp_prepare_product(job, split->pieces, split->count);
    total += terms;
  }
  return total;
}

/* The first pass gathers what has to be, so that nothing meets while the exchange is open. */
static const lp_expr *multiply_out(lp_job *job, expansion *self, const lp_expr *x) {
  lp_split_term *split = lp_scratch(job, 1, sizeof *split);
  if (!split || !lp_is_large(job, count_products(job, self, x, split)))
    return lp_multiply_replaced(job, &self->shared, x);
  lp_expr model = {.form = LP_SIMPLIFIED,
                   .epoch = job->session->epoch,
                   .free_count = x->free_count,
                   .free = x->free};
  lp_exchange *exchange = lp_exchange_open(job, &model, lp_fingerprint(job, x));
  size_t turn = 0;
  for (lp_cursor at = lp_terms_of(x); lp_tick(job) && lp_next_term(&at); turn++) {
    lp_split(job, split, &self->shared, at.record, x->free_count);
    if (lp_count_product(split->pieces, split->count) == 0)
      continue;
    lp_prepare_product(job, split->pieces, split->count);
    lp_exchange_product(exchange, &split->term, lp_record_coef(at.record), split->pieces,
                        split->count, turn);
  }
  return lp_exchange_close(job, exchange);
}

static const lp_expr *expand_sum(lp_job *job, expansion *self, const lp_expr *x) {
  if (lp_failed(job) || !(x->traits & self->shared.traits))
    return lp_to_form(job, x, LP_SIMPLIFIED);
  lp_mark mark = lp_job_mark(job);
  lp_factor factor;
  lp_coef coef;
  if (lp_as_lone_factor(job, x, &factor, &coef))
    return lp_keep(job, mark, lp_scale(job, expand_factor(job, self, factor), coef));
  if (!(x = lp_in_order(job, x)))
    return NULL;
  lp_replace_factors(job, &self->shared, x);
  return lp_keep(job, mark, multiply_out(job, self, x));
}

static const lp_expr *expand_part(lp_job *job, const lp_expr *part, void *expander) {
  return lp_rewrite(job, expander, part);
}

const lp_expr *lp_cluster_expand(lp_job *job, const lp_expr *x) {
  if (!lp_cluster_of(job) || lp_failed(job))
    return lp_expand_on_background(job, x);
  lp_mark mark = lp_job_mark(job);
  expansion self = {.whole = lp_expander(job)};
  self.whole.memo = lp_memo_new(job, 1);
  self.shared = (lp_rewriter){.traits = self.whole.traits,
                              .form = LP_SIMPLIFIED,
                              .replace = replace,
                              .data = &self,
                              .memo = lp_memo_new(job, 1)};
  if (!x->spread)
    x = expand_sum(job, &self, x);
  else if (x->traits & self.whole.traits)
    x = lp_map(job, x, (lp_linear_map){expand_part, &self.whole, x});
  x = lp_keep(job, mark, lp_to_form(job, x, LP_SIMPLIFIED));
  return lp_apply_assumptions(job, x);
}
