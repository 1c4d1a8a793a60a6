#include "cluster/share.h"

#include "base/hash.h"
#include "cluster/cluster.h"
#include "term/order.h"

enum { PARTS_PER_BATCH = 2, GROWTH_OF_PARTS = 8 };

static void destroy(lp_spread *spread) {
  lp_window_free(spread->window);
  lp_expr_release(spread->share);
  lp_free(spread);
}

/* An expression with the description of `like`, and a copy of some records. */
static lp_expr *copy_like(lp_job *job, const lp_expr *like, size_t count, lp_span records,
                          bool holds_pointers) {
  lp_expr model = {.count = count,
                   .form = like->form,
                   .epoch = like->epoch,
                   .needs = like->needs,
                   .traits = like->traits,
                   .free_count = like->free_count,
                   .free = like->free,
                   .holds_pointers = holds_pointers};
  return (lp_expr *)lp_expr_new(job, &model, &records, records.used > 0);
}

const lp_expr *lp_stand_in(lp_job *job, const lp_expr *model, const lp_expr *share,
                           const lp_expr *sample, size_t bytes, uint64_t fingerprint) {
  if (lp_failed(job))
    return NULL;
  lp_span records = {0};
  lp_cursor at = sample ? lp_terms_of(sample) : (lp_cursor){0};
  if (lp_next_term(&at)) {
    records = (lp_span){(uint8_t *)at.record, (uint32_t)lp_record_size(at.record), 0};
    lp_coef_retain(lp_record_coef(at.record));
  }
  lp_expr *x = copy_like(job, model, model->count, records, true);
  if (!x || !(x->spread = lp_allocate_raw(job, sizeof *x->spread)))
    return NULL;
  *x->spread = (lp_spread){.share = lp_expr_retain(share),
                           .bytes = bytes,
                           .fingerprint = fingerprint,
                           .map = lp_map_spread,
                           .sum = lp_sum_spread,
                           .gather = lp_gather_spread,
                           .run = lp_run_of_spread,
                           .destroy = destroy};
  return x;
}

const lp_expr *lp_close_like(lp_job *job, lp_sink *sink, const lp_expr *like) {
  lp_expr *x = (lp_expr *)lp_sink_close(job, sink);
  if (x) {
    x->form = x->count ? like->form : x->form;
    x->epoch = like->epoch;
    x->traits = like->traits;
    x->needs = like->needs;
  }
  return x;
}

const lp_expr *lp_some_term(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  lp_cursor at = lp_terms_of(x);
  return lp_next_term(&at) ? lp_expr_of_record(job, x, at.record) : x;
}

static void keep_if_owned(lp_sink *sink, const lp_record *record, const void *owner) {
  if (lp_owner_of(sink->job, record) == *(const size_t *)owner)
    lp_intake_keep(sink->job, &sink->intake, record, lp_record_coef(record));
}

const lp_expr *lp_share_of(lp_job *job, const lp_expr *x, size_t turn) {
  if (x->spread)
    return x->spread->share;
  const lp_cluster *cluster = lp_cluster_of(job);
  size_t owner = (cluster->rank + turn) % cluster->size;
  lp_sink *sink = lp_sink_open(job, x->free, x->free_count, x->form);
  lp_for_terms(sink, x, keep_if_owned, &owner);
  return lp_close_like(job, sink, x);
}

/* An expression of some records of `x`, whose coefficients it borrows. */
static lp_expr *borrow(lp_job *job, const lp_expr *x, size_t count, const lp_text *records) {
  if (!records || !lp_within_limit(job, records->size, UINT32_MAX, "bytes in a part of a sum"))
    return NULL;
  return copy_like(job, x, count, (lp_span){(uint8_t *)records->bytes, (uint32_t)records->size, 0},
                   false);
}

static const lp_expr *next_part(lp_job *job, const lp_expr *x, lp_cursor *at, size_t count) {
  lp_text *records = lp_text_new(job);
  for (size_t i = 0; records && i < count && lp_next_term(at); i++)
    lp_text_append(records, at->record, lp_record_size(at->record));
  lp_expr *part = borrow(job, x, count, records);
  if (part)
    part->is_part = true;
  return part;
}

const lp_expr *lp_in_order(lp_job *job, const lp_expr *x) {
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  lp_text *records = lp_text_new(job);
  for (size_t i = 0; sorted && records && i < x->count; i++)
    lp_text_append(records, sorted[i], lp_record_size(sorted[i]));
  return borrow(job, x, x->count, records);
}

static size_t smaller(size_t x, size_t y) {
  return x < y ? x : y;
}

void lp_for_parts(lp_exchange *exchange, const lp_expr *x, size_t turn, lp_part_visitor *visit,
                  void *data) {
  lp_job *job = exchange->sink->job;
  lp_mark start = lp_job_mark(job);
  const lp_expr *share = lp_share_of(job, x, turn);
  if (lp_failed(job))
    return;
  bool sets_fraction = !job->in_stage;
  job->in_stage = true;
  size_t wanted = lp_batch_size(job) / PARTS_PER_BATCH;
  lp_cursor at = lp_terms_of(share);
  lp_mark mark = lp_job_mark(job);
  for (size_t done = 0, count = 1; done < share->count && !lp_failed(job);) {
    if (sets_fraction)
      job->fraction = (double)done / (double)share->count;
    count = smaller(count, share->count - done);
    const lp_expr *part = next_part(job, x, &at, count);
    size_t emitted = part ? visit(exchange->sink, part, data) : 0;
    lp_job_rewind(job, mark);
    emitted = emitted > count ? emitted : count;
    lp_exchange_pause(exchange, emitted);
    done += count;
    count = smaller(1 + count * wanted / (emitted + 1), count * GROWTH_OF_PARTS);
  }
  job->in_stage = !sets_fraction;
  lp_job_rewind(job, start);
}

uint64_t lp_fingerprint(const lp_job *job, const lp_expr *x) {
  if (x->spread)
    return x->spread->fingerprint;
  uint64_t hash = x->free_count;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);)
    hash +=
        lp_hash_pair(lp_record_structure(job, at.record), lp_coef_hash(lp_record_coef(at.record)));
  return hash;
}

const lp_expr *lp_scatter(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || x->spread || !lp_is_large(job, (double)x->count))
    return x;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *share = lp_share_of(job, x, 0);
  return lp_keep(job, mark,
                 lp_stand_in(job, x, share, x, lp_expr_bytes(x), lp_fingerprint(job, x)));
}

static void forget_whole(void *stand_in) {
  lp_spread *spread = ((lp_expr *)stand_in)->spread;
  spread->whole = NULL;
  lp_expr_release(stand_in);
}

const lp_expr *lp_gather_spread(lp_job *job, const lp_expr *x) {
  lp_spread *spread = x->spread;
  if (spread->whole)
    return spread->whole;
  const lp_expr *whole = lp_expect_bytes(job, (double)spread->bytes, "that")
                             ? lp_pool(job, spread->share, x, spread->fingerprint)
                             : NULL;
  if (job->status == LP_TOO_LARGE) {
    char reason[sizeof job->message];
    memcpy(reason, job->message, sizeof reason);
    job->status = LP_OK;
    lp_fail(job, LP_TOO_LARGE, "this needs all %zu terms of the expression on every rank: %s",
            x->count, reason);
  }
  if (whole && lp_adopt(job, (void *)lp_expr_retain(x), forget_whole))
    spread->whole = whole;
  return spread->whole;
}
