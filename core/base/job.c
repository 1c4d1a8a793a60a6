#include "base/job.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const double REPORT_INTERVAL = 0.1;

enum {
  TICKS_BETWEEN_POLLS = 512,
  MOST_IDLE_TEMPORARIES = 1 << 12,
  MOST_FRESH_INDICES = 1 << 29, /* far enough from the next range of ids to be checked at polls */
  UNCHECKED_STACK = 32 << 10,   /* what a command may use before it asks where the stack ends */
  SPARE_STACK = 256 << 10       /* for the frames between two checks, and for GMP and FLINT */
};

struct lp_temporary {
  void *object;
  lp_destructor *destroy;
};

void lp_runtime_init(lp_runtime *runtime) {
  *runtime = (lp_runtime){0};
  lp_runtime_fit_machine(runtime, LP_NO_COMPANY);
  lp_pages_init(&runtime->pages);
}

void lp_runtime_fit_machine(lp_runtime *runtime, lp_company company) {
  lp_machine machine = lp_survey_machine("", company);
  runtime->threads = machine.threads;
  runtime->most_threads = machine.most_threads;
  runtime->memory_limit = runtime->memory_ceiling = machine.memory / 5 * 4;
}

void lp_runtime_clear(lp_runtime *runtime) {
  lp_pages_clear(&runtime->pages);
}

void lp_job_init(lp_job *job, struct lp_session *session, lp_runtime *runtime) {
  *job = (lp_job){.session = session, .runtime = runtime, .account = runtime->accounts};
}

void lp_job_clear(lp_job *job) {
  lp_job_rewind(job, 0);
  lp_free(job->temporaries);
  lp_free(job->workspace);
}

void lp_job_begin(lp_job *job) {
  job->status = LP_OK;
  lp_begin_counting(job);
  job->stack_floor = (uintptr_t)__builtin_frame_address(0) - UNCHECKED_STACK;
  job->started = job->reported = job->runtime->time_limit > 0 ? lp_seconds() : 0;
  job->ticks = TICKS_BETWEEN_POLLS;
  job->fraction = 0;
  job->has_met = job->has_shared_failure = false;
  job->assumed = job->relied = 0;
  job->next_fresh_index = 0;
}

lp_status lp_job_end(lp_job *job) {
  lp_job_rewind(job, 0);
  if (job->temporary_capacity > MOST_IDLE_TEMPORARIES) {
    lp_free(job->temporaries);
    job->temporaries = NULL;
    job->temporary_capacity = 0;
  }
  if (job->status == LP_CANCELLED)
    atomic_store(&job->runtime->cancelled, false);
  return job->status;
}

void *lp_fail(lp_job *job, lp_status status, const char *format, ...) {
  if (lp_failed(job))
    return NULL;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(job->message, sizeof job->message, format, arguments);
  va_end(arguments);
  job->status = status;
  return NULL;
}

void lp_explain_failure(lp_job *job, const char *context) {
  lp_status status = job->status;
  char reason[sizeof job->message];
  memcpy(reason, job->message, sizeof reason);
  job->status = LP_OK;
  lp_fail(job, status, "%s: %s", context, reason);
}

bool lp_within_limit(lp_job *job, size_t count, size_t limit, const char *what) {
  if (count > limit)
    lp_fail(job, LP_TOO_LARGE, "past the limit of %zu %s", limit, what);
  return !lp_failed(job);
}

bool lp_find_stack_room(lp_job *job) {
  uintptr_t frame = (uintptr_t)__builtin_frame_address(0);
  job->stack_floor = lp_locate_stack(&job->stack, frame) ? job->stack.bottom + SPARE_STACK : 0;
  return frame > job->stack_floor ||
         lp_fail(job, LP_TOO_LARGE, "the expression is too deep for this thread's stack of %zu KiB",
                 (size_t)(job->stack.top - job->stack.bottom) >> 10);
}

double lp_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool report_progress(lp_job *job, double now) {
  lp_runtime *runtime = job->runtime;
  if (!runtime->report || job->is_helper || now - job->reported < REPORT_INTERVAL)
    return true;
  job->reported = now;
  return runtime->report(runtime->report_data, (lp_progress){now - job->started, job->fraction});
}

static bool is_in_time(lp_job *job, double now) {
  double limit = job->runtime->time_limit;
  if (limit > 0 && now - job->started > limit)
    lp_fail(job, LP_TOO_LARGE, "past the TimeLimit of %g s", limit);
  return !lp_failed(job);
}

bool lp_within_time(lp_job *job) {
  return job->runtime->time_limit > 0 ? is_in_time(job, lp_seconds()) : !lp_failed(job);
}

bool lp_poll(lp_job *job) {
  if (!lp_within_limit(job, job->next_fresh_index, MOST_FRESH_INDICES, "new dummies in a command"))
    return false;
  job->ticks = TICKS_BETWEEN_POLLS;
  double now = lp_seconds();
  if (job->started == 0)
    job->started = job->reported = now;
  if (is_in_time(job, now) &&
      (atomic_load(&job->runtime->cancelled) ||
       (job->team_failed && atomic_load(job->team_failed)) || !report_progress(job, now)))
    lp_fail(job, LP_CANCELLED, "interrupted");
  return !lp_failed(job);
}

static bool grow_temporaries(lp_job *job) {
  struct lp_temporary *temporaries = lp_grow(job, job->temporaries, &job->temporary_capacity,
                                             job->temporary_count + 1, sizeof *temporaries);
  if (temporaries)
    job->temporaries = temporaries;
  return temporaries;
}

void *lp_adopt(lp_job *job, void *object, lp_destructor *destroy) {
  if (!object)
    return NULL;
  if (job->temporary_count == job->temporary_capacity && !grow_temporaries(job)) {
    destroy(object);
    return NULL;
  }
  job->temporaries[job->temporary_count++] = (struct lp_temporary){object, destroy};
  return object;
}

void *lp_scratch(lp_job *job, size_t count, size_t size) {
  return lp_adopt(job, lp_allocate(job, count, size), lp_free);
}

void *lp_scratch_copy(lp_job *job, const void *array, size_t count, size_t capacity, size_t size) {
  void *copy = lp_scratch(job, capacity, size);
  return copy && count ? memcpy(copy, array, count * size) : copy;
}

void lp_destroy_temporaries(lp_job *job, lp_mark mark) {
  while (job->temporary_count > mark) {
    struct lp_temporary last = job->temporaries[--job->temporary_count];
    last.destroy(last.object);
  }
}
