/* Linear operations on spread sums. Each rank works on its own share, one part at a time. */
#include "algebra/algebra.h"
#include "base/hash.h"
#include "cluster/cluster.h"
#include "cluster/share.h"
#include "term/weight.h"

static size_t emit_scaled(lp_sink *sink, const lp_expr *part, void *scale) {
  lp_emit_scaled(sink, part, *(const lp_coef *)scale);
  return part->count;
}

const lp_expr *lp_sum_spread(lp_job *job, const lp_expr *const *terms, const lp_coef *scales,
                             size_t count, const lp_expr *model) {
  uint64_t purpose = 0;
  for (size_t i = 0; i < count; i++)
    purpose +=
        lp_hash_pair(lp_fingerprint(job, terms[i]), lp_coef_hash(scales ? scales[i] : lp_small(1)));
  lp_exchange *exchange = lp_exchange_open(job, model, purpose);
  for (size_t i = 0; exchange && i < count; i++) {
    lp_coef scale = scales ? scales[i] : lp_small(1);
    lp_for_parts(exchange, terms[i], 0, emit_scaled, &scale);
  }
  return lp_exchange_close(job, exchange);
}

typedef struct slicing {
  lp_slices all;
  size_t first;
} slicing;

static void visit_slice(lp_sink *sink, size_t slice, const void *data) {
  const slicing *self = data;
  self->all.visit(sink, self->first + slice, self->all.data);
}

const lp_expr *lp_cluster_sum_slices(lp_job *job, const lp_expr *model, lp_slices slices) {
  const lp_cluster *cluster = lp_cluster_of(job);
  slicing self = {slices, slices.count * cluster->rank / cluster->size};
  size_t end = slices.count * (cluster->rank + 1) / cluster->size;
  size_t step = 1 + lp_batch_size(job) / slices.terms_each;
  lp_exchange *exchange = lp_exchange_open(job, model, lp_hash_mix(slices.count));
  for (; exchange && self.first < end && !lp_failed(job); self.first += step) {
    size_t count = step < end - self.first ? step : end - self.first;
    lp_for_slices(exchange->sink, count, visit_slice, &self);
    lp_exchange_pause(exchange, count * slices.terms_each);
  }
  return lp_exchange_close(job, exchange);
}

/* What the nonzero images of the parts have in common. A rank may have seen none. */
typedef struct description {
  lp_form in_all, in_some;
  uint32_t epoch;
  uint64_t weights; /* a hash of them; 0 at first */
  unsigned free_count;
  lp_index free[LP_MAX_SLOTS];
} description;

static void describe(description *self, lp_form in_all, lp_form in_some, uint32_t epoch,
                     const lp_index *free, unsigned free_count) {
  self->in_all &= in_all;
  self->in_some |= in_some;
  self->epoch = epoch < self->epoch ? epoch : self->epoch;
  if (free_count > self->free_count) {
    memcpy(self->free, free, free_count * sizeof *free);
    self->free_count = free_count;
  }
}

/* A rule for a constant or a determinant may change the weights of some terms only. */
static void check_weights(lp_job *job, description *self, uint64_t weights) {
  if (self->weights && weights && self->weights != weights)
    lp_fail(job, LP_INVALID, "cannot add densities of different weights");
  self->weights = weights ? weights : self->weights;
}

static uint64_t hash_weights(lp_job *job, const lp_expr *x) {
  uint64_t hash = 0;
  for (unsigned m = 0; m < job->session->bundle_count; m++)
    hash = lp_hash_pair(hash, lp_coef_hash(lp_weight_on(job, x, m)));
  return hash | 1;
}

static void pool_descriptions(lp_job *job, description *self) {
  size_t size = offsetof(description, free) + self->free_count * sizeof *self->free;
  const lp_parcel *in = lp_tell_all(job, LP_TO_DESCRIBE, (lp_parcel){self, size}, NULL);
  for (unsigned i = 0; in && i < lp_cluster_of(job)->size; i++) {
    const description *other = in[i].bytes;
    describe(self, other->in_all, other->in_some, other->epoch, other->free, other->free_count);
    check_weights(job, self, other->weights);
  }
}

typedef struct mapping {
  lp_linear_map map;
  uint64_t assumed_before, assumed; /* each part starts as the whole would */
  description images;
} mapping;

static size_t emit_image(lp_sink *sink, const lp_expr *part, void *data) {
  mapping *self = data;
  lp_job *job = sink->job;
  job->assumed = self->assumed_before;
  const lp_expr *image = self->map.apply(job, part, self->map.data);
  self->assumed |= job->assumed;
  if (lp_failed(job) || !image->count)
    return 0;
  describe(&self->images, image->form, image->form, image->epoch, image->free, image->free_count);
  check_weights(job, &self->images, hash_weights(job, image));
  lp_emit_as_stored(sink, image);
  return image->count;
}

static const lp_expr *store_as_written(lp_job *job, const lp_expr *part, void *data) {
  (void)data;
  return lp_reform(job, part, part->form);
}

const lp_expr *lp_map_spread(lp_job *job, const lp_expr *x, lp_linear_map map) {
  lp_mark mark = lp_job_mark(job);
  mapping *self = lp_scratch(job, 1, sizeof *self);
  lp_exchange *exchange = lp_exchange_open(job, x, lp_hash_mix(x->spread->fingerprint));
  if (!self || !exchange)
    return NULL;
  description *images = &self->images;
  self->map = map;
  self->assumed = self->assumed_before = job->assumed;
  images->in_all = LP_SIMPLIFIED;
  images->epoch = job->session->epoch;
  lp_for_parts(exchange, x, 0, emit_image, self);
  job->assumed = self->assumed;
  lp_exchange_drain(exchange);

  pool_descriptions(job, images);
  exchange->epoch = images->epoch;
  exchange->sink->form = images->in_all;
  exchange->sink->free = map.like ? map.like->free : images->free;
  exchange->sink->free_count = map.like ? map.like->free_count : images->free_count;
  const lp_expr *sum = lp_exchange_close(job, exchange);
  /* As in lp_sum, canonical terms must be stored like the others, or equal ones would not meet. */
  if ((images->in_all ^ images->in_some) & LP_CANONICAL)
    sum = lp_map(job, sum, (lp_linear_map){store_as_written, NULL, sum});
  return lp_keep(job, mark, sum);
}
