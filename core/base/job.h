/* A job is one command on one thread. Every core function takes it first.
 *
 * Errors stick. The first failure is recorded in the job; a function that fails returns NULL (or
 * zero), and one that takes expressions returns NULL at once if the job has failed. So a formula
 * is written as nested calls, and its caller looks at `job->status` once.
 *
 * Temporaries belong to the job. Expressions, big numbers and scratch arrays that a function
 * returns are borrowed: they live until the job is rewound past them, or ends. Whoever wants one
 * for longer retains it. Loops rewind to a mark after each round. */
#ifndef LP_BASE_JOB_H
#define LP_BASE_JOB_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/machine.h"
#include "base/pages.h"
#include "base/stack.h"

typedef enum lp_status {
  LP_OK,
  LP_INVALID,   /* the input has no meaning, or none that the engine is sure of */
  LP_TOO_LARGE, /* a limit was passed */
  LP_NO_MEMORY,
  LP_CANCELLED
} lp_status;

typedef struct lp_progress {
  double seconds;  /* since the command began */
  double fraction; /* of its current stage, from 0 to 1 */
} lp_progress;

/* The bytes of lp_allocate that are not yet freed. Threads use different ones, a cache line apart.
 */
enum { LP_ACCOUNTS = 8 };
typedef struct lp_account {
  char apart[64];
  atomic_size_t bytes;
} lp_account;

/* What the jobs of one session share. */
typedef struct lp_runtime {
  unsigned threads, most_threads;
  size_t memory_limit;   /* bytes that a command may add */
  size_t memory_ceiling; /* bytes that the session may hold, unless `memory_limit` is higher */
  double time_limit;     /* seconds; 0 for none */
  /* May be set from any thread or signal handler. Cleared when a command has stopped for it. */
  atomic_bool cancelled;
  /* Called on the command's own thread, about ten times a second. Returning false cancels. */
  bool (*report)(void *data, lp_progress progress);
  void *report_data;
  /* NULL in a single process; see base/meeting.h. */
  struct lp_cluster *cluster;
  uint64_t (*identify_call)(void *data); /* a hash of the running command and its arguments */
  void *identify_data;
  /* For tests: if it is n > 0, the n-th allocation from now fails. */
  atomic_size_t failing_allocation;
  lp_account accounts[LP_ACCOUNTS];
  lp_pages pages;
} lp_runtime;

typedef void lp_destructor(void *object);

typedef struct lp_job {
  struct lp_session *session;
  lp_runtime *runtime;
  lp_status status;
  char message[512];

  struct lp_temporary *temporaries;
  size_t temporary_count, temporary_capacity;

  lp_account *account;
  size_t memory_at_start;
  size_t allowance;      /* bytes that it may allocate before it looks at the limits again */
  uintptr_t stack_floor; /* the same for the stack, which grows down */
  lp_stack stack;

  double started, reported; /* `started` is 0 until the clock is first needed */
  int64_t ticks;            /* left until the next poll */
  bool in_stage;            /* an outer loop is already setting `fraction` */
  double fraction;

  bool is_helper;           /* runs on a thread that the command started */
  atomic_bool *team_failed; /* set while the job is one of several threads */

  uint64_t call; /* what identify_call said, once the ranks have met */
  bool has_met, has_shared_failure;

  uint64_t assumed; /* the fields that assumptions have constrained; see rules/assume.h */
  uint64_t relied;  /* the signs that its result rests on; see scalar/sign.h */
  uint32_t next_fresh_index;
  void *workspace; /* the canonicaliser's arrays, kept between commands */
} lp_job;

void lp_runtime_init(lp_runtime *runtime);
/* Gives the threads and the memory limit their defaults for a process in this company. */
void lp_runtime_fit_machine(lp_runtime *runtime, lp_company company);
void lp_runtime_clear(lp_runtime *runtime);

void lp_job_init(lp_job *job, struct lp_session *session, lp_runtime *runtime);
void lp_job_clear(lp_job *job);
/* Starts a command: forgets the last error and restarts the limits. */
void lp_job_begin(lp_job *job);
/* Frees the temporaries, and returns the command's status. */
lp_status lp_job_end(lp_job *job);

/* Records an error, unless one is recorded already. Returns NULL, for `return lp_fail(...)`. */
void *lp_fail(lp_job *job, lp_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool lp_failed(const lp_job *job) {
  return __builtin_expect(job->status != LP_OK, 0);
}

/* Puts "`context`: " before the message of a job that has failed. */
void lp_explain_failure(lp_job *job, const char *context);

/* Fails with "past the limit of `limit` `what`" unless count <= limit. */
bool lp_within_limit(lp_job *job, size_t count, size_t limit, const char *what);
/* Refuses at once a result that cannot fit the memory limit. */
bool lp_expect_terms(lp_job *job, double terms, double bytes_each);
/* The same before a call into GMP or FLINT, which abort when memory runs out. `what` is the subject
 * of "... needs about 3 MiB". Unless the size is small, it looks at the clock too. */
bool lp_expect_bytes(lp_job *job, double bytes, const char *what);

bool lp_find_stack_room(lp_job *job);
/* Fails before the thread's stack can overflow. Every tick and every allocation asks this. */
static inline bool lp_stack_has_room(lp_job *job) {
  return (uintptr_t)__builtin_frame_address(0) > job->stack_floor || lp_find_stack_room(job);
}

/* Looks at cancellation and the time limit, and reports progress. False if the job must stop. */
bool lp_poll(lp_job *job);
/* The same, for a step that takes about as long as making `terms` terms: it polls once in a while.
 */
static inline bool lp_tick_by(lp_job *job, size_t terms) {
  return lp_stack_has_room(job) &&
         ((job->ticks -= (int64_t)terms) > 0 ? !lp_failed(job) : lp_poll(job));
}

static inline bool lp_tick(lp_job *job) {
  return lp_tick_by(job, 1);
}

/* Fails if the time is up. Unlike a poll it never calls the host, so it may run under a lock. */
bool lp_within_time(lp_job *job);
double lp_seconds(void);

/* memory.c. All of this counts toward the memory limit, and returns NULL on failure. */

/* Zeroed memory that the caller frees with lp_free, on any thread, before the session ends. */
void *lp_allocate(lp_job *job, size_t count, size_t size);
/* The same, not zeroed. */
void *lp_allocate_raw(lp_job *job, size_t bytes);
/* Grows such an array, or NULL, to hold `needed` items. On failure it is left as it was. */
void *lp_grow(lp_job *job, void *array, size_t *capacity, size_t needed, size_t size);
/* Counts `bytes` that GMP or FLINT hold for the allocated `owner`, until that is freed. */
bool lp_charge(lp_job *job, void *owner, size_t bytes);
/* Accepts NULL. */
void lp_free(void *memory);
/* A block of `pages`. */
void *lp_take_block(lp_job *job, size_t size);
/* All that the session holds. */
size_t lp_memory_in_use(const lp_runtime *runtime);
/* What the command may still add. */
size_t lp_memory_room(const lp_job *job);
/* Counts the memory limit from now. */
void lp_begin_counting(lp_job *job);

/* Makes `object` a temporary. On failure, or if it is NULL, destroys it and returns NULL. */
void *lp_adopt(lp_job *job, void *object, lp_destructor *destroy);
/* Zeroed memory, as a temporary. */
void *lp_scratch(lp_job *job, size_t count, size_t size);
/* The same with room for `capacity` items, of which the first `count` are copied from `array`. */
void *lp_scratch_copy(lp_job *job, const void *array, size_t count, size_t capacity, size_t size);

typedef size_t lp_mark;
void lp_destroy_temporaries(lp_job *job, lp_mark mark);

static inline lp_mark lp_job_mark(const lp_job *job) {
  return job->temporary_count;
}

static inline void lp_job_rewind(lp_job *job, lp_mark mark) {
  if (job->temporary_count > mark)
    lp_destroy_temporaries(job, mark);
}

#endif
