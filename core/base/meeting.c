#include "base/meeting.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct lp_greeting {
  uint64_t call, purpose;
  uint64_t size; /* of the parcel that follows; after a failure, that is its message */
  uint32_t status, flag;
} greeting;

bool lp_cluster_init(lp_cluster *cluster) {
  cluster->rank = cluster->transport->rank;
  cluster->size = cluster->transport->size;
  cluster->greetings = calloc(2 * (size_t)cluster->size, sizeof *cluster->greetings);
  cluster->parcels = calloc(2 * (size_t)cluster->size, sizeof *cluster->parcels);
  return cluster->greetings && cluster->parcels;
}

void lp_cluster_clear(lp_cluster *cluster) {
  free(cluster->greetings);
  free(cluster->parcels);
  free(cluster->received);
}

static void *take_failure(lp_job *job, lp_status status, const char *message) {
  job->has_shared_failure = true;
  job->status = LP_OK;
  return lp_fail(job, status, "%s", message);
}

static void *break_up(lp_job *job, const char *last_words) {
  lp_cluster *cluster = lp_cluster_of(job);
  cluster->is_broken = true;
  (void)snprintf(cluster->last_words, sizeof cluster->last_words, "%s", last_words);
  cluster->on_break();
  return take_failure(job, LP_INVALID, cluster->last_words);
}

static void *lose_the_others(lp_job *job, const char *reason) {
  lp_cluster_of(job)->is_lost = true;
  return break_up(job, lp_failed(job) ? job->message : reason);
}

static size_t aligned(size_t size) {
  return (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
}

/* This memory is outside the session's limit, since a rank that is past it must still listen. */
static bool make_room(lp_cluster *cluster, const greeting *heard, lp_parcel *in) {
  size_t total = 1;
  for (unsigned i = 0; i < cluster->size; i++)
    total += aligned(heard[i].size);
  if (total > cluster->capacity) {
    free(cluster->received);
    cluster->received = malloc(total + total / 2);
    cluster->capacity = cluster->received ? total + total / 2 : 0;
  }
  char *next = cluster->received;
  for (unsigned i = 0; next && i < cluster->size; next += aligned(heard[i++].size))
    in[i] = (lp_parcel){next, heard[i].size};
  return cluster->received;
}

/* The rank whose error all report, or the size. An interruption may be the mere effect of one. */
static unsigned first_to_blame(const lp_cluster *cluster, const greeting *heard) {
  unsigned blamed = cluster->size;
  for (unsigned i = cluster->size; i-- > 0;)
    if (heard[i].status != LP_OK && (heard[i].status != LP_CANCELLED || blamed == cluster->size ||
                                     heard[blamed].status == LP_CANCELLED))
      blamed = i;
  return blamed;
}

/* The first rank that is not where rank 0 is, or the size. */
static unsigned first_astray(const lp_cluster *cluster, const greeting *heard, bool has_failure) {
  unsigned i = 1;
  while (i < cluster->size && heard[i].call == heard->call &&
         (has_failure || heard[i].purpose == heard->purpose))
    i++;
  return i;
}

static const lp_parcel *judge(lp_job *job, const greeting *heard, const lp_parcel *in) {
  const lp_cluster *cluster = lp_cluster_of(job);
  unsigned blamed = first_to_blame(cluster, heard);
  bool has_failure = blamed < cluster->size;
  unsigned astray = first_astray(cluster, heard, has_failure);
  if (astray == cluster->size)
    return has_failure ? take_failure(job, (lp_status)heard[blamed].status, in[blamed].bytes) : in;
  char words[sizeof job->message];
  if (has_failure)
    (void)snprintf(words, sizeof words, "on rank %u: %s", blamed, (const char *)in[blamed].bytes);
  else
    (void)snprintf(words, sizeof words,
                   "ranks 0 and %u have parted ways: under --mpi a script must make the same calls "
                   "on every rank, whatever its clock, addresses or environment",
                   astray);
  return break_up(job, words);
}

/* `stride` is 0 for one parcel to all ranks. */
static const lp_parcel *meet(lp_job *job, uint64_t purpose, const lp_parcel *parcels, size_t stride,
                             bool *flag) {
  lp_cluster *cluster = lp_cluster_of(job);
  if (cluster->is_broken)
    return take_failure(job, LP_INVALID, cluster->last_words);
  if (job->has_shared_failure)
    return NULL;
  if (!job->has_met && job->runtime->identify_call)
    job->call = job->runtime->identify_call(job->runtime->identify_data);
  job->has_met = true;

  greeting *said = cluster->greetings;
  greeting *heard = said + cluster->size;
  lp_parcel *out = cluster->parcels;
  lp_parcel *in = out + cluster->size;
  for (unsigned i = 0; i < cluster->size; i++) {
    out[i] =
        lp_failed(job) ? (lp_parcel){job->message, strlen(job->message) + 1} : parcels[i * stride];
    said[i] = (greeting){job->call, purpose, out[i].size, job->status, flag && *flag};
    cluster->bytes_sent += i == cluster->rank ? 0 : out[i].size;
  }
  static const char silence[] = "interrupted, and the other ranks do not answer";
  if (!cluster->transport->swap_items(said, heard, sizeof *said))
    return lose_the_others(job, silence);
  if (!make_room(cluster, heard, in))
    return lose_the_others(job, "out of memory");
  if (!cluster->transport->swap_parcels(out, in))
    return lose_the_others(job, silence);
  for (unsigned i = 0; flag && i < cluster->size; i++)
    *flag |= heard[i].flag;
  return judge(job, heard, in);
}

const lp_parcel *lp_meet(lp_job *job, uint64_t purpose, const lp_parcel *out, bool *flag) {
  return meet(job, purpose, out, 1, flag);
}

const lp_parcel *lp_tell_all(lp_job *job, uint64_t purpose, lp_parcel out, bool *flag) {
  return meet(job, purpose, &out, 0, flag);
}

bool lp_agree(lp_job *job, uint64_t purpose) {
  if (lp_cluster_of(job))
    lp_tell_all(job, purpose, (lp_parcel){0}, NULL);
  return !lp_failed(job);
}

void lp_pool_flags(lp_job *job, bool *flags, size_t count) {
  const lp_parcel *in =
      lp_tell_all(job, LP_TO_VOTE + (count << 8), (lp_parcel){flags, count * sizeof *flags}, NULL);
  for (unsigned rank = 0; in && rank < lp_cluster_of(job)->size; rank++)
    for (size_t i = 0; i < count; i++)
      flags[i] |= ((const bool *)in[rank].bytes)[i];
}
