#include "term/collector.h"

#include "base/hash.h"

enum {
  SHARD_BITS = 6,
  SHARDS = 1 << SHARD_BITS,
  LARGEST_WHOLE = 90000, /* terms; about what stays in the cache */
  QUEUE_TERMS = 64,
  QUEUE_BYTES = 4096 - 4 * QUEUE_TERMS - 8
};

struct lp_shard {
  pthread_mutex_t lock;
  lp_table table;
};

/* The queue holds a reference to each coefficient. */
struct lp_queue {
  uint32_t count, used;
  uint32_t hashes[QUEUE_TERMS];
  uint8_t records[QUEUE_BYTES];
};

static const size_t ALL_QUEUES = SHARDS * sizeof(struct lp_queue);

static size_t shard_of(uint64_t hash) {
  return hash >> (64 - SHARD_BITS);
}

void lp_collector_init(lp_job *job, lp_collector *collector) {
  collector->runtime = job->runtime;
  collector->shards = NULL;
  collector->outbox = NULL;
  atomic_init(&collector->traits, 0);
  atomic_init(&collector->needs, 0);
  lp_table_init(&collector->whole);
}

void lp_collector_clear(lp_collector *collector) {
  lp_table_clear(collector->runtime, &collector->whole);
  for (size_t i = 0; collector->shards && i < SHARDS; i++) {
    lp_table_clear(collector->runtime, &collector->shards[i].table);
    pthread_mutex_destroy(&collector->shards[i].lock);
  }
  lp_free(collector->shards);
}

bool lp_collector_split(lp_job *job, lp_collector *collector) {
  if (collector->shards)
    return true;
  struct lp_shard *shards = collector->shards = lp_allocate_raw(job, SHARDS * sizeof *shards);
  if (!shards)
    return false;
  for (size_t i = 0; i < SHARDS; i++) {
    pthread_mutex_init(&shards[i].lock, NULL);
    lp_table_init(&shards[i].table);
  }
  lp_table *whole = &collector->whole;
  lp_table_compact(job, whole);
  lp_cursor at = {.span = whole->spans, .last = whole->spans + whole->span_count};
  while (lp_next_term(&at) && !lp_failed(job)) {
    uint64_t hash = lp_record_hash(at.record);
    lp_table_add(job, &shards[shard_of(hash)].table, at.record, lp_record_coef(at.record),
                 (uint32_t)hash);
  }
  lp_table_clear(job->runtime, whole);
  return !lp_failed(job);
}

static void hand_in(lp_job *job, struct lp_shard *shard, struct lp_queue *queue) {
  lp_mark mark = lp_job_mark(job);
  const lp_record *record = (const lp_record *)queue->records;
  pthread_mutex_lock(&shard->lock);
  for (uint32_t i = 0; i < queue->count; i++)
    lp_table_prefetch(&shard->table, queue->hashes[i]);
  for (uint32_t i = 0; i < queue->count; i++)
    lp_table_prefetch_record(&shard->table, queue->hashes[i]);
  for (uint32_t i = 0; i < queue->count; i++, record = lp_record_next(record)) {
    lp_coef coef = lp_record_coef(record);
    if (!lp_failed(job))
      lp_table_add(job, &shard->table, record, coef, queue->hashes[i]);
    lp_coef_release(coef);
  }
  pthread_mutex_unlock(&shard->lock);
  queue->count = queue->used = 0;
  lp_job_rewind(job, mark);
}

static bool open_queues(lp_job *job, lp_intake *intake) {
  if (!lp_collector_split(job, intake->collector))
    return false;
  intake->queues = lp_take_block(job, ALL_QUEUES);
  for (size_t i = 0; intake->queues && i < SHARDS; i++)
    intake->queues[i].count = intake->queues[i].used = 0;
  return intake->queues;
}

void lp_intake_keep(lp_job *job, lp_intake *intake, const lp_record *record, lp_coef coef) {
  lp_collector *collector = intake->collector;
  uint64_t hash = lp_record_hash(record);
  if (!intake->queues) {
    if (!collector->shards && collector->whole.count < LARGEST_WHOLE) {
      lp_table_add(job, &collector->whole, record, coef, (uint32_t)hash);
      return;
    }
    if (!open_queues(job, intake))
      return;
  }
  struct lp_shard *shard = &collector->shards[shard_of(hash)];
  struct lp_queue *queue = &intake->queues[shard_of(hash)];
  size_t size = lp_record_size(record);
  if (size > QUEUE_BYTES) {
    pthread_mutex_lock(&shard->lock);
    lp_table_add(job, &shard->table, record, coef, (uint32_t)hash);
    pthread_mutex_unlock(&shard->lock);
    return;
  }
  if (queue->count == QUEUE_TERMS || queue->used + size > QUEUE_BYTES)
    hand_in(job, shard, queue);
  lp_record_set_coef(memcpy(queue->records + queue->used, record, size), lp_coef_retain(coef));
  queue->hashes[queue->count++] = (uint32_t)hash;
  queue->used += (uint32_t)size;
}

void lp_intake_close(lp_job *job, lp_intake *intake) {
  lp_collector *collector = intake->collector;
  atomic_fetch_or_explicit(&collector->traits, intake->summary.traits, memory_order_relaxed);
  atomic_fetch_or_explicit(&collector->needs, intake->summary.needs, memory_order_relaxed);
  if (intake->batch)
    lp_outbox_hand_in(collector->outbox, &intake->batch);
  if (!intake->queues)
    return;
  for (size_t i = 0; i < SHARDS; i++)
    hand_in(job, &collector->shards[i], &intake->queues[i]);
  lp_pages_give_back(&job->runtime->pages, intake->queues, ALL_QUEUES);
  intake->queues = NULL;
}

/* Counts a table's terms into `model`, and returns how many spans the caller now owns. */
static size_t give_up_spans(lp_job *job, lp_table *table, lp_expr *model) {
  lp_table_compact(job, table);
  model->count += table->count;
  model->holds_pointers |= table->holds_pointers;
  size_t count = table->span_count;
  table->span_count = 0;
  return count;
}

const lp_expr *lp_collector_finish(lp_job *job, lp_collector *collector, lp_expr *model) {
  if (lp_failed(job))
    return NULL;
  model->traits = atomic_load_explicit(&collector->traits, memory_order_relaxed);
  model->needs = atomic_load_explicit(&collector->needs, memory_order_relaxed);
  if (!collector->shards)
    return lp_expr_new(job, model, collector->whole.spans,
                       give_up_spans(job, &collector->whole, model));

  size_t total = 0;
  for (size_t i = 0; i < SHARDS; i++)
    total += collector->shards[i].table.span_count;
  lp_span *spans = lp_scratch(job, total, sizeof *spans);
  if (!spans)
    return NULL;
  for (size_t i = 0, next = 0; i < SHARDS; i++) {
    lp_table *table = &collector->shards[i].table;
    size_t count = give_up_spans(job, table, model);
    memcpy(spans + next, table->spans, count * sizeof *spans);
    next += count;
  }
  return lp_expr_new(job, model, spans, total);
}
