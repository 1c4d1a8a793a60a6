#include "base/team.h"

#include <flint/flint.h>
#include <signal.h>
#include <string.h>

/* A helper needs half a MiB for itself, which must not be what passes the MemoryLimit. */
enum { ROOM_FOR_A_HELPER = 4 << 20 };

typedef struct helper {
  pthread_t thread;
  lp_job job;
  lp_team_work *work;
  void *data;
} helper;

static void work_and_tell(lp_job *job, lp_team_work *work, void *data) {
  work(job, data);
  if (lp_failed(job))
    atomic_store(job->team_failed, true);
}

static void *run_helper(void *argument) {
  helper *self = argument;
  work_and_tell(&self->job, self->work, self->data);
  lp_job_clear(&self->job);
  flint_cleanup();
  return NULL;
}

/* Signals are blocked in the helpers, so that they reach the host's own threads. */
static bool start_helper(helper *self) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes))
    return false;
  pthread_attr_setstacksize(&attributes, LP_HELPER_STACK);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool started = !pthread_create(&self->thread, &attributes, run_helper, self);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  return started;
}

/* A thread that only stopped because another failed must not hide the cause. */
static void take_error(lp_job *job, const lp_job *other) {
  bool is_cause = job->status == LP_CANCELLED && other->status != LP_CANCELLED;
  if (lp_failed(other) && (!lp_failed(job) || is_cause)) {
    job->status = other->status;
    memcpy(job->message, other->message, sizeof job->message);
  }
}

void lp_run_team(lp_job *job, lp_team_work *work, void *data) {
  if (!lp_may_start_team(job)) {
    work(job, data);
    return;
  }
  size_t affordable = lp_memory_room(job) / ROOM_FOR_A_HELPER;
  size_t wanted = job->runtime->threads - 1 < affordable ? job->runtime->threads - 1 : affordable;
  helper *helpers = lp_poll(job) ? lp_allocate(job, wanted, sizeof *helpers) : NULL;
  if (!helpers)
    return;
  atomic_bool failed = false;
  job->team_failed = &failed;
  unsigned started = 0;
  for (; started < wanted; started++) {
    helper *next = &helpers[started];
    *next = (helper){.job = *job, .work = work, .data = data};
    next->job.temporaries = NULL;
    next->job.temporary_count = next->job.temporary_capacity = 0;
    next->job.workspace = NULL;
    next->job.is_helper = true;
    next->job.account = &job->runtime->accounts[(started + 1) % LP_ACCOUNTS];
    next->job.stack_floor = UINTPTR_MAX;
    if (!start_helper(next))
      break; /* fewer threads do the same work */
  }
  work_and_tell(job, work, data);
  for (unsigned i = 0; i < started; i++) {
    pthread_join(helpers[i].thread, NULL);
    take_error(job, &helpers[i].job);
  }
  job->team_failed = NULL;
  lp_free(helpers);
}
