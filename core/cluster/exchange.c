#include "cluster/exchange.h"

#include "base/hash.h"
#include "cluster/cluster.h"
#include "cluster/share.h"

/* Terms for each thread: enough to hide a meeting's delay, and few enough to stay in the cache. */
enum { LARGEST_BATCH = 1 << 15, THRESHOLDS_PER_BATCH = 16 };

size_t lp_batch_size(const lp_job *job) {
  size_t threshold = lp_cluster_of(job)->threshold;
  bool is_small = threshold < LARGEST_BATCH / THRESHOLDS_PER_BATCH;
  return (is_small ? THRESHOLDS_PER_BATCH * threshold : LARGEST_BATCH) * job->runtime->threads;
}

static void destroy(void *object) {
  lp_exchange *self = object;
  lp_outbox_clear(&self->outbox);
  lp_free(self);
}

lp_exchange *lp_exchange_open(lp_job *job, const lp_expr *model, uint64_t purpose) {
  unsigned size = lp_cluster_of(job)->size;
  lp_mark mark = lp_job_mark(job);
  const lp_known_heads **known = lp_scratch(job, size, sizeof(lp_known_heads *));
  lp_exchange *self =
      lp_failed(job) ? NULL : lp_allocate(job, 1, sizeof *self + size * sizeof *self->channels);
  if (!self)
    return NULL;
  lp_outbox_init(job, &self->outbox, known);
  if (!lp_adopt(job, self, destroy))
    return NULL;
  self->epoch = model->epoch;
  self->purpose = purpose;
  self->mark = mark;
  self->parcels = lp_scratch(job, size, sizeof *self->parcels);
  for (unsigned i = 0; i < size; i++)
    self->channels[i] = (struct lp_channel){lp_encoder_new(job), lp_decoder_new(job)};
  self->sink = lp_sink_open(job, model->free, model->free_count, model->form);
  if (lp_failed(job))
    return NULL;
  for (unsigned i = 0; i < size; i++)
    known[i] = lp_heads_sent(self->channels[i].to);
  self->sink->intake.collector->outbox = &self->outbox;
  return self;
}

static void encode_for(lp_address address, const lp_record *record, void *exchange) {
  lp_encode(((lp_exchange *)exchange)->channels[address.rank].to, record, address.has_new_heads);
}

/* Returns whether any rank has more to emit. */
static bool swap(lp_exchange *self, bool has_more) {
  lp_job *job = self->sink->job;
  unsigned size = lp_cluster_of(job)->size;
  lp_outbox_hand_in(&self->outbox, &self->sink->intake.batch);
  if (lp_poll(job))
    lp_outbox_read(&self->outbox, encode_for, self);
  for (unsigned i = 0; i < size; i++)
    self->parcels[i] = lp_seal(self->channels[i].to);
  lp_outbox_empty(&self->outbox);
  self->emitted = 0;
  const lp_parcel *in = lp_meet(job, self->purpose + LP_TO_EXCHANGE, self->parcels, &has_more);
  for (unsigned i = 0; in && i < size; i++)
    lp_decode(self->channels[i].from, in[i], self->sink);
  return in && has_more;
}

static void forward_term(lp_sink *sink, const lp_record *record, const void *data) {
  (void)data;
  lp_intake_add(sink->job, &sink->intake, NULL, record, lp_record_coef(record));
}

void lp_emit_as_stored(lp_sink *sink, const lp_expr *x) {
  if (lp_failed(sink->job))
    return;
  sink->intake.summary.traits |= x->traits;
  sink->intake.summary.needs |= x->needs;
  lp_for_terms(sink, x, forward_term, NULL);
}

void lp_exchange_pause(lp_exchange *self, size_t terms) {
  self->emitted += terms;
  if (self->emitted >= lp_batch_size(self->sink->job))
    swap(self, true);
}

void lp_exchange_drain(lp_exchange *self) {
  while (!self->is_drained)
    self->is_drained = !swap(self, false);
}

/* What a rank has to say of its share. Its summary is of the terms that it has emitted. */
typedef struct census {
  size_t count, bytes;
  uint64_t assumed;
  lp_summary summary;
} census;

static census take_census(lp_job *job, const lp_expr *share, uint64_t purpose) {
  census own = {0};
  if (share)
    own = (census){share->count, lp_expr_bytes(share), job->assumed, {share->traits, share->needs}};
  const lp_parcel *in =
      lp_tell_all(job, purpose + LP_TO_COUNT, (lp_parcel){&own, sizeof own}, NULL);
  census all = {0};
  for (unsigned i = 0; in && i < lp_cluster_of(job)->size; i++) {
    const census *one = in[i].bytes;
    all.count += one->count;
    all.bytes += one->bytes;
    all.summary.traits |= one->summary.traits;
    all.summary.needs |= one->summary.needs;
    job->assumed |= one->assumed;
  }
  return all;
}

const lp_expr *lp_exchange_close(lp_job *job, lp_exchange *self) {
  if (!self)
    return NULL;
  lp_exchange_drain(self);
  lp_expr model = {.form = self->sink->form,
                   .epoch = self->epoch,
                   .free_count = self->sink->free_count,
                   .free = self->sink->free};
  const lp_expr *share = lp_sink_close(job, self->sink);
  census all = take_census(job, share, self->purpose);
  model.count = all.count;
  model.traits = all.summary.traits;
  model.needs = all.summary.needs;
  model.form |= model.needs & LP_NEEDS_METRIC ? 0 : LP_CONTRACTED;

  const lp_expr *sum = NULL;
  if (all.count < lp_cluster_of(job)->threshold) {
    sum = lp_pool(job, share, &model, self->purpose);
  } else {
    const lp_expr *sample = model.traits & LP_HAS_WEIGHT
                                ? lp_pool(job, lp_some_term(job, share), &model, self->purpose)
                                : NULL;
    sum =
        lp_stand_in(job, &model, share, sample, all.bytes, lp_hash_pair(job->call, self->purpose));
  }
  lp_agree(job, LP_TO_COMMIT);
  return lp_keep(job, self->mark, sum);
}

const lp_expr *lp_pool(lp_job *job, const lp_expr *own, const lp_expr *like, uint64_t purpose) {
  unsigned size = lp_cluster_of(job)->size;
  lp_mark mark = lp_job_mark(job);
  size_t batch = 1 + lp_batch_size(job) / size;
  lp_encoder *encoder = lp_encoder_new(job);
  lp_decoder **decoders = lp_scratch(job, size, sizeof(lp_decoder *));
  for (unsigned i = 0; decoders && i < size; i++)
    decoders[i] = lp_decoder_new(job);
  lp_sink *sink = lp_sink_open(job, like->free, like->free_count, like->form);
  if (lp_failed(job) || !decoders)
    return lp_keep(job, mark, NULL);
  lp_cursor at = lp_terms_of(own);
  size_t left = own->count;
  for (bool has_more = true; has_more && lp_poll(job);) {
    for (size_t room = batch; room && lp_next_term(&at); room--, left--)
      lp_encode(encoder, at.record, true);
    has_more = left;
    const lp_parcel *in = lp_tell_all(job, purpose + LP_TO_POOL, lp_seal(encoder), &has_more);
    for (unsigned i = 0; in && i < size; i++)
      lp_decode(decoders[i], in[i], sink);
  }
  return lp_keep(job, mark, lp_close_like(job, sink, like));
}
