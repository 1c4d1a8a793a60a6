/* A sink that all ranks fill together. Private to this folder.
 *
 * Each rank emits any terms, on any threads. It keeps those that it owns, and the others wait in an
 * outbox. Between two loops it pauses, and if a batch has built up, all ranks swap what is waiting.
 * A rank that is done keeps listening until all are. No other meeting may come in between.
 *
 *   lp_exchange *exchange = lp_exchange_open(job, model, purpose);
 *   ...emit to exchange->sink, and call lp_exchange_pause...
 *   return lp_exchange_close(job, exchange);                                */
#ifndef LP_CLUSTER_EXCHANGE_H
#define LP_CLUSTER_EXCHANGE_H

#include "base/meeting.h"
#include "cluster/wire.h"

typedef struct lp_exchange {
  lp_sink *sink;
  uint32_t epoch;
  uint64_t purpose;
  lp_mark mark;
  size_t emitted; /* since the last swap */
  bool is_drained;
  lp_outbox outbox;
  lp_parcel *parcels;
  struct lp_channel {
    lp_encoder *to;
    lp_decoder *from;
  } channels[];
} lp_exchange;

/* How many terms a rank handles between two meetings. */
size_t lp_batch_size(const lp_job *job);

/* `model` gives the form, epoch and free indices, and `purpose` is a hash of the operands. NULL on
 * failure, which only lp_exchange_close accepts. */
lp_exchange *lp_exchange_open(lp_job *job, const lp_expr *model, uint64_t purpose);
/* Emits the terms of `x` just as they are. */
void lp_emit_as_stored(lp_sink *sink, const lp_expr *x);
/* After emitting about `terms` terms. */
void lp_exchange_pause(lp_exchange *exchange, size_t terms);
/* Waits until every term has reached its owner. Closing does this too. */
void lp_exchange_drain(lp_exchange *exchange);
/* The sum: a stand-in, or if it is small, the whole. */
const lp_expr *lp_exchange_close(lp_job *job, lp_exchange *exchange);

/* The sum of every rank's `own`, on every rank. It has the description of `like`. */
const lp_expr *lp_pool(lp_job *job, const lp_expr *own, const lp_expr *like, uint64_t purpose);

#endif
