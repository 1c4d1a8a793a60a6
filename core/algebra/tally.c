#include "algebra/tally.h"

#include "algebra/algebra.h"
#include "term/table.h"

/* Below this many terms, adding at once is as quick. */
enum { WORTH_DELAYING = 16 };

struct lp_tally {
  size_t references;
  lp_lazy_sum rest;
  const lp_expr *addend;
  int sign;
  const lp_expr *root;    /* the expression at the end of the chain */
  size_t length, pending; /* the addends in the chain, and their terms */
  lp_table *counted;      /* the whole sum, if it has been counted; a later link takes it over */
};

static void free_table(lp_runtime *runtime, lp_table *table) {
  if (table)
    lp_table_clear(runtime, table);
  lp_free(table);
}

void lp_lazy_sum_release(lp_lazy_sum *value) {
  lp_lazy_sum next = *value;
  *value = (lp_lazy_sum){0};
  while (next.tally && --next.tally->references == 0) {
    lp_tally *tally = next.tally;
    next = tally->rest;
    free_table(tally->addend->runtime, tally->counted);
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

static void add_to_table(lp_job *job, lp_table *table, const lp_expr *x, int sign) {
  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_coef coef = lp_record_coef(at.record);
    lp_table_add(job, table, at.record, sign < 0 ? lp_coef_neg(job, coef) : coef,
                 (uint32_t)lp_record_hash(at.record));
    lp_job_rewind(job, mark);
  }
}

/* Whether the sum holds the terms of the root as they are stored there, and no coordinate, which
 * could give it another normal form. */
static bool leaves_root_alone(const lp_expr *root, const lp_expr *x) {
  return !x->spread && !(x->traits & LP_HAS(LP_COORDINATE)) &&
         (!x->count || (x->form & LP_CANONICAL) || !(root->form & LP_CANONICAL));
}

bool lp_count_tally(lp_job *job, lp_tally *tally, size_t *count) {
  const lp_expr *root = tally->root;
  lp_tally *known = tally;
  for (; known && !known->counted; known = known->rest.tally)
    if (!leaves_root_alone(root, known->addend))
      return false;
  lp_table *table = known ? known->counted : NULL;
  if (known) {
    known->counted = NULL;
  } else if (leaves_root_alone(root, root) && (table = lp_allocate_raw(job, sizeof *table))) {
    lp_table_init(table);
    add_to_table(job, table, root, 1);
  } else {
    return false;
  }
  for (const lp_tally *at = tally; at != known && !lp_failed(job); at = at->rest.tally) {
    lp_mark mark = lp_job_mark(job);
    const lp_expr *x = at->addend;
    if (x->form & ~root->form & LP_CANONICAL)
      x = lp_reform(job, x, x->form & root->form);
    if (x)
      add_to_table(job, table, x, at->sign);
    lp_job_rewind(job, mark);
  }
  lp_table_settle(job, table);
  *count = table->count - table->cancelled;
  if (lp_failed(job))
    free_table(root->runtime, table);
  else
    tally->counted = table;
  return !lp_failed(job);
}

static const lp_expr *root_of(const lp_lazy_sum *value) {
  return value->tally ? value->tally->root : value->expr;
}

static lp_lazy_sum delay(lp_job *job, const lp_lazy_sum *rest, const lp_expr *addend, int sign) {
  lp_tally *tally = lp_allocate_raw(job, sizeof *tally);
  if (!tally)
    return (lp_lazy_sum){0};
  *tally =
      (lp_tally){1, *rest, lp_expr_retain(addend), sign, root_of(rest), 1, addend->count + 1, NULL};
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
