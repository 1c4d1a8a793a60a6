/* Gathers the terms of one sum, from one thread or from many.
 *
 * A sum starts in a single table. Once it is large, or threads join in, it is split into shards by
 * hash. Each thread then queues its terms by shard in its own intake, and adds a whole queue under
 * the shard's lock. That also lets it prefetch, which a table far larger than the cache needs. */
#ifndef LP_TERM_COLLECTOR_H
#define LP_TERM_COLLECTOR_H

#include "term/outbox.h"
#include "term/table.h"

typedef struct lp_collector {
  lp_runtime *runtime;
  struct lp_shard *shards; /* NULL while the sum is in `whole` */
  lp_outbox *outbox;       /* NULL unless the sum is being spread over a cluster */
  _Atomic(lp_traits) traits;
  _Atomic(uint32_t) needs;
  lp_table whole;
} lp_collector;

/* One thread's way in. Zeroed apart from `collector` at first. */
typedef struct lp_intake {
  lp_collector *collector;
  struct lp_queue *queues;
  lp_batch *batch;    /* for the outbox */
  lp_summary summary; /* the caller adds each term's heads to it */
} lp_intake;

void lp_collector_init(lp_job *job, lp_collector *collector);
void lp_collector_clear(lp_collector *collector);
/* Readies the collector for several threads. */
bool lp_collector_split(lp_job *job, lp_collector *collector);

/* Adds a term here, whichever rank owns it. */
void lp_intake_keep(lp_job *job, lp_intake *intake, const lp_record *record, lp_coef coef);

/* `term` is the record unpacked, or NULL. */
static inline void lp_intake_add(lp_job *job, lp_intake *intake, const lp_term *term,
                                 const lp_record *record, lp_coef coef) {
  lp_outbox *outbox = intake->collector->outbox;
  if (!outbox || !lp_outbox_post(job, outbox, &intake->batch, term, record, coef))
    lp_intake_keep(job, intake, record, coef);
}

/* Hands in what is queued, or drops it if the job has failed. */
void lp_intake_close(lp_job *job, lp_intake *intake);

/* The sum, once every intake is closed. `model` gives its form, epoch and free indices. */
const lp_expr *lp_collector_finish(lp_job *job, lp_collector *collector, lp_expr *model);

#endif
