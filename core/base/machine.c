#include "base/machine.h"

#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/cgroup.h"
#include "base/limits.h"
#include "base/stack.h"

/* The address space that a thread reserves: its stack, and a heap of the C library's. */
static const size_t THREAD_ADDRESSES = LP_HELPER_STACK + (64 << 20);

static size_t least(size_t x, size_t y) {
  return x < y ? x : y;
}

/* `place` is where /proc/self/statm says how much of the resource is taken. */
static size_t room_under(const char *root, struct rlimit limit, unsigned place) {
  if (limit.rlim_cur == RLIM_INFINITY)
    return SIZE_MAX;
  size_t pages = lp_read_number(root, "proc/self/statm", place);
  size_t bytes = (size_t)limit.rlim_cur;
  return pages == SIZE_MAX ? bytes : bytes - least(bytes, pages * (size_t)sysconf(_SC_PAGESIZE));
}

/* What `ulimit -v` and `ulimit -d` leave. They hold for each process, so ranks do not share them.
 */
static size_t free_addresses(const char *root) {
  enum { ALL_PAGES = 0, DATA_PAGES = 5 };
  struct rlimit all = {RLIM_INFINITY, RLIM_INFINITY};
  struct rlimit data = all;
  getrlimit(RLIMIT_AS, &all);
  getrlimit(RLIMIT_DATA, &data);
  return least(room_under(root, all, ALL_PAGES), room_under(root, data, DATA_PAGES));
}

static size_t physical_memory(void) {
  long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
}

/* The cores that `taskset`, a cpuset or a launcher has left to this process. */
static size_t allowed_cores(void) {
#ifdef __linux__
  cpu_set_t allowed;
  if (!sched_getaffinity(0, sizeof allowed, &allowed))
    return (size_t)CPU_COUNT(&allowed);
#endif
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
  return cores > 0 ? (size_t)cores : 1;
}

static size_t thread_count(size_t cores, size_t addresses) {
  const char *setting = getenv("LUAPERT_THREADS");
  long wanted = setting ? strtol(setting, NULL, 10) : 0;
  if (wanted > 0)
    return (size_t)wanted;
  return least(cores ? cores : 1, 1 + addresses / 4 / THREAD_ADDRESSES);
}

lp_machine lp_survey_machine(const char *root, lp_company company) {
  lp_cgroup_limits group = lp_read_cgroups(root);
  size_t cores = least(allowed_cores() / company.rivals, group.cores / company.neighbours);
  size_t memory = least(physical_memory(), group.memory) / company.neighbours;
  size_t addresses = free_addresses(root);
  unsigned most_threads = company.is_single_thread ? 1 : LP_MAX_THREADS;
  size_t threads = least(thread_count(cores, addresses), most_threads);
  addresses -= least(addresses / 2, (threads - 1) * THREAD_ADDRESSES);
  return (lp_machine){(unsigned)threads, most_threads, least(addresses, memory)};
}
