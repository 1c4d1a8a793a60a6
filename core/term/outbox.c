#include "term/outbox.h"

#include "base/hash.h"
#include "base/meeting.h"

enum { BATCH_BYTES = 2 * LP_SMALLEST_BLOCK };

/* Each entry is an address and then a record. The batch holds a reference to each coefficient. */
struct lp_batch {
  lp_batch *next;
  size_t used;
  bool holds_pointers;
  uint8_t entries[];
};

_Static_assert(sizeof(lp_batch) + sizeof(lp_address) + LP_MAX_RECORD <= BATCH_BYTES,
               "any term fits an empty batch");

static uint64_t structure_of(const lp_term *term) {
  uint64_t hash = lp_hash_bytes(term->slots, term->size.slots * sizeof *term->slots);
  for (unsigned f = 0; f < term->size.factors; f++)
    hash = hash * 33 + term->heads[f]->key;
  return lp_hash_mix(hash);
}

static unsigned rank_for(const lp_job *job, uint64_t hash) {
  return (unsigned)((lp_uint128)hash * lp_cluster_of(job)->size >> 64);
}

uint64_t lp_record_structure(const lp_job *job, const lp_record *record) {
  lp_term term;
  lp_term_unpack(job, &term, record, 0);
  return structure_of(&term);
}

unsigned lp_owner_of(const lp_job *job, const lp_record *record) {
  return rank_for(job, lp_record_structure(job, record));
}

void lp_outbox_init(lp_job *job, lp_outbox *outbox, const lp_known_heads *const *known) {
  *outbox = (lp_outbox){.runtime = job->runtime, .known = known};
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

static lp_address address_of(const lp_outbox *outbox, const lp_term *term, unsigned owner) {
  const lp_known_heads *known = outbox->known[owner];
  unsigned f = 0;
  while (f < term->size.factors && lp_knows_head(known, term->heads[f]))
    f++;
  return (lp_address){owner & INT32_MAX, f < term->size.factors};
}

bool lp_outbox_post(lp_job *job, lp_outbox *outbox, lp_batch **batch, const lp_term *term,
                    const lp_record *record, lp_coef coef) {
  lp_term unpacked;
  if (!term) {
    lp_term_unpack(job, &unpacked, record, 0);
    term = &unpacked;
  }
  unsigned owner = rank_for(job, structure_of(term));
  if (owner == lp_cluster_of(job)->rank)
    return false;
  lp_address address = address_of(outbox, term, owner);
  size_t size = lp_record_size(record);
  if (!*batch || sizeof(lp_batch) + (*batch)->used + sizeof address + size > BATCH_BYTES) {
    lp_outbox_hand_in(outbox, batch);
    if (!(*batch = lp_take_block(job, BATCH_BYTES)))
      return true;
    **batch = (lp_batch){0};
  }
  uint8_t *entry = (*batch)->entries + (*batch)->used;
  memcpy(entry, &address, sizeof address);
  lp_record_set_coef(memcpy(entry + sizeof address, record, size), lp_coef_retain(coef));
  (*batch)->used += sizeof address + size;
  (*batch)->holds_pointers |= lp_coef_is_pointer(coef);
  return true;
}

static void read_batch(const lp_batch *batch, lp_outbox_reader *read, void *data) {
  for (const uint8_t *entry = batch->entries; entry < batch->entries + batch->used;) {
    lp_address address;
    memcpy(&address, entry, sizeof address);
    const lp_record *record = (const lp_record *)(entry + sizeof address);
    read(address, record, data);
    entry = (const uint8_t *)lp_record_next(record);
  }
}

void lp_outbox_read(const lp_outbox *outbox, lp_outbox_reader *read, void *data) {
  for (const lp_batch *batch = outbox->batches; batch; batch = batch->next)
    read_batch(batch, read, data);
}

static void release_coefficient(lp_address address, const lp_record *record, void *data) {
  (void)address;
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
