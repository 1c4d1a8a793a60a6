#include "term/outbox.h"

#include "base/hash.h"
#include "base/meeting.h"

enum { BATCH_BYTES = 2 * LP_SMALLEST_BLOCK };

/* Each entry is an owner and then a record. The batch holds a reference to each coefficient. */
struct lp_batch {
  lp_batch *next;
  size_t used;
  bool holds_pointers;
  uint8_t entries[];
};

_Static_assert(sizeof(lp_batch) + sizeof(unsigned) + LP_MAX_RECORD <= BATCH_BYTES,
               "any term fits an empty batch");

unsigned lp_owner_of(const lp_job *job, const lp_record *record) {
  return (unsigned)((lp_uint128)lp_record_structure(job, record) * lp_cluster_of(job)->size >> 64);
}

void lp_outbox_init(lp_job *job, lp_outbox *outbox) {
  *outbox = (lp_outbox){.runtime = job->runtime};
  pthread_mutex_init(&outbox->lock, NULL);
}

void lp_outbox_clear(lp_outbox *outbox) {
  lp_outbox_empty(outbox);
  pthread_mutex_destroy(&outbox->lock);
}

void lp_outbox_hand_in(lp_outbox *outbox, lp_batch **batch) {
  if (!*batch)
    return;
  pthread_mutex_lock(&outbox->lock);
  (*batch)->next = outbox->batches;
  outbox->batches = *batch;
  pthread_mutex_unlock(&outbox->lock);
  *batch = NULL;
}

bool lp_outbox_post(lp_job *job, lp_outbox *outbox, lp_batch **batch, const lp_record *record,
                    lp_coef coef) {
  unsigned owner = lp_owner_of(job, record);
  if (owner == lp_cluster_of(job)->rank)
    return false;
  size_t size = lp_record_size(record);
  if (!*batch || sizeof(lp_batch) + (*batch)->used + sizeof owner + size > BATCH_BYTES) {
    lp_outbox_hand_in(outbox, batch);
    if (!(*batch = lp_take_block(job, BATCH_BYTES)))
      return true;
    **batch = (lp_batch){0};
  }
  uint8_t *entry = (*batch)->entries + (*batch)->used;
  memcpy(entry, &owner, sizeof owner);
  lp_record_set_coef(memcpy(entry + sizeof owner, record, size), lp_coef_retain(coef));
  (*batch)->used += sizeof owner + size;
  (*batch)->holds_pointers |= lp_coef_is_pointer(coef);
  return true;
}

static void read_batch(const lp_batch *batch, lp_outbox_reader *read, void *data) {
  for (const uint8_t *entry = batch->entries; entry < batch->entries + batch->used;) {
    unsigned owner;
    memcpy(&owner, entry, sizeof owner);
    const lp_record *record = (const lp_record *)(entry + sizeof owner);
    read(owner, record, data);
    entry = (const uint8_t *)lp_record_next(record);
  }
}

void lp_outbox_read(const lp_outbox *outbox, lp_outbox_reader *read, void *data) {
  for (const lp_batch *batch = outbox->batches; batch; batch = batch->next)
    read_batch(batch, read, data);
}

static void release_coefficient(unsigned owner, const lp_record *record, void *data) {
  (void)owner;
  (void)data;
  lp_coef_release(lp_record_coef(record));
}

void lp_outbox_empty(lp_outbox *outbox) {
  while (outbox->batches) {
    lp_batch *batch = outbox->batches;
    outbox->batches = batch->next;
    if (batch->holds_pointers)
      read_batch(batch, release_coefficient, NULL);
    lp_pages_give_back(&outbox->runtime->pages, batch, BATCH_BYTES);
  }
}
