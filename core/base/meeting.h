/* The ranks of a cluster run the same script, and talk only at meetings, which all attend.
 *
 * Every meeting opens alike: each rank says which call of the script it is in, what it has come
 * for, and whether its job has failed. So no mistake can leave ranks waiting for different things.
 *   - If one has failed, all fail with its error, and skip the command's other meetings. A rank
 * that fails therefore need not follow the others: it only has to reach one more meeting.
 *   - If they are in different calls, the cluster is broken, and the script ends.
 *
 * Whether to meet must follow from what is the same on all ranks: never from a clock, an address or
 * the order in which terms are stored. Meetings are for the command's own thread, outside loops. */
#ifndef LP_BASE_MEETING_H
#define LP_BASE_MEETING_H

#include "base/job.h"
#include "base/transport.h"

typedef struct lp_cluster {
  const lp_transport *transport;
  unsigned rank, size;
  size_t threshold;       /* sums of this many terms are spread; at least 2 */
  void (*on_break)(void); /* must end the script soon */
  unsigned callbacks;     /* that are running, such as a Progress function: no time to meet */

  uint64_t bytes_sent; /* to other ranks, in parcels */
  bool is_broken;
  bool is_lost; /* broken, and the other ranks may not know */
  char last_words[sizeof(((lp_job *)0)->message)];

  struct lp_greeting *greetings;
  lp_parcel *parcels;
  char *received;
  size_t capacity;
} lp_cluster;

/* What a meeting is for. Mix in whatever else the ranks must agree on. */
enum {
  LP_TO_CONCLUDE = 1,
  LP_TO_EXCHANGE,
  LP_TO_DESCRIBE,
  LP_TO_COUNT,
  LP_TO_POOL,
  LP_TO_COMMIT,
  LP_TO_VOTE,
  LP_TO_EVALUATE,
  LP_TO_USE_A_FILE
};

/* The caller has set `transport`, `threshold` and `on_break`. False if memory runs out. */
bool lp_cluster_init(lp_cluster *cluster);
void lp_cluster_clear(lp_cluster *cluster);

/* NULL in a single process. */
static inline lp_cluster *lp_cluster_of(const lp_job *job) {
  return job->runtime->cluster;
}

/* Whether this process is the one that writes files. */
static inline bool lp_is_first_rank(const lp_job *job) {
  return !lp_cluster_of(job) || !lp_cluster_of(job)->rank;
}

/* Sends out[i] to rank i, and returns what each has sent, which lasts until the next meeting. NULL
 * if any has failed. `flag` may be NULL; otherwise it becomes true if it is on any rank. */
const lp_parcel *lp_meet(lp_job *job, uint64_t purpose, const lp_parcel *out, bool *flag);
/* The same, with one parcel for all. */
const lp_parcel *lp_tell_all(lp_job *job, uint64_t purpose, lp_parcel out, bool *flag);
/* Whether no rank has failed. A single process may call this too. */
bool lp_agree(lp_job *job, uint64_t purpose);
/* Makes each flag true that is so on any rank. */
void lp_pool_flags(lp_job *job, bool *flags, size_t count);

#endif
