/* Where a collector on a cluster leaves the terms that other ranks own, until they are sent.
 * Each thread fills a batch of its own, and hands it in when it is full. */
#ifndef LP_TERM_OUTBOX_H
#define LP_TERM_OUTBOX_H

#include "term/expr.h"

typedef struct lp_batch lp_batch;

/* The heads that another rank has been told of, by id. */
typedef struct lp_known_heads {
  bool *is_known;
  size_t capacity;
} lp_known_heads;

static inline bool lp_knows_head(const lp_known_heads *known, const lp_head *head) {
  return head->id < known->capacity && known->is_known[head->id];
}

typedef struct lp_address {
  unsigned rank : 31;
  unsigned has_new_heads : 1;
} lp_address;

typedef struct lp_outbox {
  lp_runtime *runtime;
  const lp_known_heads *const *known; /* by rank; they do not change while threads post */
  pthread_mutex_t lock;
  lp_batch *batches;
} lp_outbox;

/* A hash of a stored term that no id reaches, so that it is the same in every process. */
uint64_t lp_record_structure(const lp_job *job, const lp_record *record);
/* The rank that holds a term, which follows from that. */
unsigned lp_owner_of(const lp_job *job, const lp_record *record);

void lp_outbox_init(lp_job *job, lp_outbox *outbox, const lp_known_heads *const *known);
void lp_outbox_clear(lp_outbox *outbox);

/* Adds a term to a thread's batch, which is NULL at first. False if it is this rank's own.
 * `term` is the record unpacked, or NULL. */
bool lp_outbox_post(lp_job *job, lp_outbox *outbox, lp_batch **batch, const lp_term *term,
                    const lp_record *record, lp_coef coef);
void lp_outbox_hand_in(lp_outbox *outbox, lp_batch **batch);

/* These two see what has been handed in, and run while no thread posts. */
typedef void lp_outbox_reader(lp_address address, const lp_record *record, void *data);
void lp_outbox_read(const lp_outbox *outbox, lp_outbox_reader *read, void *data);
void lp_outbox_empty(lp_outbox *outbox);

#endif
