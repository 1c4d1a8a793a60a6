/* Where a collector on a cluster leaves the terms that other ranks own, until they are sent.
 * Each thread fills a batch of its own, and hands it in when it is full. */
#ifndef LP_TERM_OUTBOX_H
#define LP_TERM_OUTBOX_H

#include "term/expr.h"

typedef struct lp_batch lp_batch;

typedef struct lp_outbox {
  lp_runtime *runtime;
  pthread_mutex_t lock;
  lp_batch *batches;
} lp_outbox;

/* The rank that holds a term. It follows from the term's structure alone. */
unsigned lp_owner_of(const lp_job *job, const lp_record *record);

void lp_outbox_init(lp_job *job, lp_outbox *outbox);
void lp_outbox_clear(lp_outbox *outbox);

/* Adds a term to a thread's batch, which is NULL at first. False if it is this rank's own. */
bool lp_outbox_post(lp_job *job, lp_outbox *outbox, lp_batch **batch, const lp_record *record,
                    lp_coef coef);
void lp_outbox_hand_in(lp_outbox *outbox, lp_batch **batch);

/* These two see what has been handed in, and run while no thread posts. */
typedef void lp_outbox_reader(unsigned owner, const lp_record *record, void *data);
void lp_outbox_read(const lp_outbox *outbox, lp_outbox_reader *read, void *data);
void lp_outbox_empty(lp_outbox *outbox);

#endif
