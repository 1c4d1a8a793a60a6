/* The longest factor of a product stays spread, and every rank holds the others. */
#include "cluster/product.h"

#include "algebra/algebra.h"
#include "base/hash.h"
#include "cluster/cluster.h"
#include "cluster/share.h"

double lp_count_product(const lp_piece *pieces, size_t count) {
  double terms = 1;
  for (size_t i = 0; i < count; i++)
    terms *= (double)pieces[i].expr->count;
  return terms;
}

void lp_prepare_product(lp_job *job, lp_piece *pieces, size_t count) {
  lp_expect_raw_terms(job, lp_count_product(pieces, count) / lp_cluster_of(job)->size, 0);
  lp_order_pieces(pieces, count);
  for (size_t i = 1; i < count; i++)
    pieces[i].expr = lp_whole(job, pieces[i].expr);
}

typedef struct product {
  lp_term *term;
  lp_coef coef;
  const lp_piece *pieces;
  size_t count;
} product;

static size_t emit_multiples(lp_sink *sink, const lp_expr *part, void *data) {
  const product *self = data;
  lp_piece pieces[LP_MAX_FACTORS];
  memcpy(pieces, self->pieces, self->count * sizeof *pieces);
  pieces->expr = part;
  lp_emit_ordered_product(sink, self->term, self->coef, pieces, self->count);
  return lp_failed(sink->job) ? 0 : (size_t)lp_count_product(pieces, self->count);
}

void lp_exchange_product(lp_exchange *exchange, lp_term *term, lp_coef coef, const lp_piece *pieces,
                         size_t count, size_t turn) {
  const lp_cluster *cluster = lp_cluster_of(exchange->sink->job);
  if (count) {
    lp_for_parts(exchange, pieces->expr, turn, emit_multiples,
                 &(product){term, coef, pieces, count});
  } else if (turn % cluster->size == cluster->rank) {
    lp_emit(exchange->sink, term, coef);
    lp_exchange_pause(exchange, 1);
  }
}

const lp_expr *lp_cluster_mul(lp_job *job, const lp_expr *x, const lp_expr *y) {
  lp_coef scale;
  if (lp_failed(job) || !lp_is_large(job, (double)x->count * (double)y->count) ||
      lp_as_coef(x, &scale) || lp_as_coef(y, &scale))
    return lp_mul(job, x, y);
  lp_mark mark = lp_job_mark(job);
  lp_pair pair;
  if (!lp_label_pair(job, &pair, x, y))
    return NULL;
  lp_prepare_product(job, pair.pieces, 2);
  lp_expr model = {
      .epoch = job->session->epoch, .free_count = pair.names.free_count, .free = pair.names.free};
  lp_exchange *exchange =
      lp_exchange_open(job, &model, lp_hash_pair(lp_fingerprint(job, x), lp_fingerprint(job, y)));
  if (exchange)
    lp_exchange_product(exchange, &pair.term, lp_small(1), pair.pieces, 2, 0);
  return lp_keep(job, mark, lp_exchange_close(job, exchange));
}

/* lp_div looks for a constant ratio where two sums are as long, and only that needs all of `x`. */
const lp_expr *lp_cluster_div(lp_job *job, const lp_expr *x, const lp_expr *y) {
  if (lp_failed(job) || !x->spread)
    return lp_div(job, x, y);
  const lp_expr *inverse = lp_div(job, lp_constant(job, lp_small(1)), y);
  y = lp_to_form(job, y, LP_SIMPLIFIED);
  const lp_expr *simplified =
      y && y->count > 1 && !x->free_count ? lp_to_form(job, x, LP_SIMPLIFIED) : NULL;
  if (simplified && simplified->count == y->count)
    return lp_div(job, lp_whole(job, x), y);
  return lp_cluster_mul(job, x, inverse);
}
