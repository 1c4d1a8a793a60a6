/* A host of core/base alone, so that it can be built with another C library. On each kind of
 * thread it goes deeper until the stack guard stops it, and prints how many KiB it had used. */
#include <stdio.h>
#include <stdlib.h>

#include "base/team.h"

enum { FRAME = 16 << 10 };

static size_t descend(lp_job *job) {
  volatile char frame[FRAME];
  frame[0] = frame[FRAME - 1] = 0;
  return lp_tick(job) ? descend(job) + FRAME + (size_t)frame[0] : 0;
}

static void descend_on_helper(lp_job *job, void *depth) {
  if (job->is_helper)
    *(size_t *)depth = descend(job);
}

static void report(const char *thread, bool on_helper) {
  lp_runtime runtime;
  lp_runtime_init(&runtime);
  runtime.threads = 2;
  lp_job job;
  lp_job_init(&job, NULL, &runtime);
  lp_job_begin(&job);
  size_t depth = 0;
  if (on_helper)
    lp_run_team(&job, descend_on_helper, &depth);
  else
    depth = descend(&job);
  printf("%s %zu %s\n", thread, depth >> 10, job.message);
  lp_job_clear(&job);
  lp_runtime_clear(&runtime);
}

static void *run_thread(void *name) {
  report(name, false);
  return NULL;
}

/* A size of 0 leaves the choice to the C library. */
static void report_from_thread(char *name, size_t size) {
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) || (size && pthread_attr_setstacksize(&attributes, size)) ||
      pthread_create(&thread, &attributes, run_thread, name))
    exit(EXIT_FAILURE);
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
}

int main(void) {
  report("main", false);
  report_from_thread("sized", 1 << 20);
  report_from_thread("default", 0);
  report("helper", true);
  return EXIT_SUCCESS;
}
