#include "algebra/tally.h"

#include "algebra/algebra.h"

/* Below this many terms, adding at once is as quick. */
enum { WORTH_DELAYING = 16 };

struct lp_tally {
  size_t references;
  lp_lazy_sum rest;
  const lp_expr *addend;
  int sign;
  const lp_expr *root;    /* the expression at the end of the chain */
  size_t length, pending; /* the addends in the chain, and their terms */
};

void lp_lazy_sum_release(lp_lazy_sum *value) {
  lp_lazy_sum next = *value;
  *value = (lp_lazy_sum){0};
  while (next.tally && --next.tally->references == 0) {
    lp_tally *tally = next.tally;
    next = tally->rest;
    lp_expr_release(tally->addend);
    lp_free(tally);
  }
  lp_expr_release(next.expr);
}

const lp_expr *lp_lazy_sum_expr(lp_job *job, lp_lazy_sum *value) {
  if (!value->tally)
    return value->expr;
  lp_mark mark = lp_job_mark(job);
  size_t count = value->tally->length + 1;
  const lp_expr **terms = lp_scratch(job, count, sizeof(lp_expr *));
  lp_coef *signs = lp_scratch(job, count, sizeof *signs);
  if (!terms || !signs)
    return NULL;
  terms[0] = value->tally->root;
  signs[0] = lp_small(1);
  for (const lp_tally *at = value->tally; at; at = at->rest.tally) {
    terms[at->length] = at->addend;
    signs[at->length] = lp_small(at->sign);
  }
  const lp_expr *sum = lp_expr_retain(lp_sum(job, terms, signs, count));
  lp_job_rewind(job, mark);
  if (sum) {
    lp_lazy_sum_release(value);
    value->expr = sum;
  }
  return sum;
}

static const lp_expr *root_of(const lp_lazy_sum *value) {
  return value->tally ? value->tally->root : value->expr;
}

static lp_lazy_sum delay(lp_job *job, const lp_lazy_sum *rest, const lp_expr *addend, int sign) {
  lp_tally *tally = lp_allocate_raw(job, sizeof *tally);
  if (!tally)
    return (lp_lazy_sum){0};
  *tally = (lp_tally){1, *rest, lp_expr_retain(addend), sign, root_of(rest), 1, addend->count + 1};
  lp_expr_retain(rest->expr);
  if (rest->tally) {
    rest->tally->references++;
    tally->length += rest->tally->length;
    tally->pending += rest->tally->pending;
  }
  return (lp_lazy_sum){NULL, tally};
}

lp_lazy_sum lp_lazy_sum_add(lp_job *job, lp_lazy_sum *x, lp_lazy_sum *y, int sign) {
  if (sign > 0 && root_of(y)->count > root_of(x)->count)
    return lp_lazy_sum_add(job, y, x, sign);
  const lp_expr *addend = lp_lazy_sum_expr(job, y);
  if (lp_failed(job))
    return (lp_lazy_sum){0};
  const lp_expr *root = root_of(x);
  size_t pending = addend->count + (x->tally ? x->tally->pending : 0);
  if (root->count >= WORTH_DELAYING && pending < root->count && lp_are_alike(job, root, addend))
    return delay(job, x, addend, sign);
  const lp_expr *terms[] = {lp_lazy_sum_expr(job, x), addend};
  lp_coef signs[] = {lp_small(1), lp_small(sign)};
  return (lp_lazy_sum){lp_expr_retain(lp_sum(job, terms, signs, 2)), NULL};
}
