#include "base/machine.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/limits.h"

/* The address space that a thread reserves: its stack, and a heap of the C library's. */
static const size_t THREAD_ADDRESSES = LP_HELPER_STACK + (64 << 20);

static size_t least(size_t x, size_t y) {
  return x < y ? x : y;
}

static FILE *open_in(const char *root, const char *folder, const char *group, const char *name) {
  char path[2 * PATH_MAX];
  int length = snprintf(path, sizeof path, "%s%s%s/%s", root, folder, group, name);
  return length < (int)sizeof path ? fopen(path, "re") : NULL;
}

/* The number at this place in the first line, or `usual`. It closes the file, which may be NULL. */
static size_t read_number(FILE *file, unsigned place, size_t usual) {
  char line[256];
  char *end = file ? fgets(line, sizeof line, file) : NULL;
  if (file)
    (void)fclose(file);
  size_t number = usual;
  for (unsigned i = 0; end && i <= place; i++) {
    const char *start = end;
    number = strtoull(start, &end, 10);
    if (end == start)
      return usual;
  }
  return number;
}

/* A group is bound by all those above it. In a container, only the top one may be visible. */
static size_t group_limit(const char *root, const char *mount, char *group, const char *name) {
  for (size_t limit = SIZE_MAX;;) {
    limit = least(limit, read_number(open_in(root, mount, group, name), 0, SIZE_MAX));
    char *slash = strrchr(group, '/');
    if (!slash)
      return limit;
    *slash = '\0';
  }
}

/* Each line is "number:controllers:group". Version 2 has one, which names no controllers. */
static size_t cgroup_limit(const char *root) {
  FILE *groups = open_in(root, "/proc/self", "", "cgroup");
  if (!groups)
    return SIZE_MAX;
  size_t limit = SIZE_MAX;
  for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
    char *group = line;
    strsep(&group, ":");
    const char *controllers = strsep(&group, ":");
    if (!group)
      continue;
    group[strcspn(group, "\n")] = '\0';
    if (!*controllers)
      limit = least(limit, group_limit(root, "/sys/fs/cgroup", group, "memory.max"));
    else if (strstr(controllers, "memory"))
      limit =
          least(limit, group_limit(root, "/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
  }
  (void)fclose(groups);
  return limit;
}

/* `place` is where /proc/self/statm says how much of the resource is taken. */
static size_t room_under(const char *root, struct rlimit limit, unsigned place) {
  if (limit.rlim_cur == RLIM_INFINITY)
    return SIZE_MAX;
  size_t pages = read_number(open_in(root, "/proc/self", "", "statm"), place, 0);
  size_t bytes = (size_t)limit.rlim_cur;
  return bytes - least(bytes, pages * (size_t)sysconf(_SC_PAGESIZE));
}

static size_t physical_memory(void) {
  long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
}

static size_t thread_count(size_t addresses) {
  const char *setting = getenv("LUAPERT_THREADS");
  long wanted = setting ? strtol(setting, NULL, 10) : 0;
  if (wanted > 0)
    return (size_t)wanted;
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
  return least(cores > 0 ? (size_t)cores : 1, 1 + addresses / 4 / THREAD_ADDRESSES);
}

lp_machine lp_survey_machine(const char *root) {
  enum { ALL_PAGES = 0, DATA_PAGES = 5 };
  struct rlimit all = {RLIM_INFINITY, RLIM_INFINITY};
  struct rlimit data = all;
  getrlimit(RLIMIT_AS, &all);
  getrlimit(RLIMIT_DATA, &data);
  size_t addresses = least(room_under(root, all, ALL_PAGES), room_under(root, data, DATA_PAGES));
  size_t threads = least(thread_count(addresses), LP_MAX_THREADS);
  addresses -= least(addresses / 2, (threads - 1) * THREAD_ADDRESSES);
  return (lp_machine){(unsigned)threads,
                      least(addresses, least(physical_memory(), cgroup_limit(root)))};
}

static lp_stack ask_for_stack(void) {
  lp_stack stack = {.thread = pthread_self()};
#if defined(__APPLE__)
  stack.top = (uintptr_t)pthread_get_stackaddr_np(stack.thread);
  stack.bottom = stack.top - pthread_get_stacksize_np(stack.thread);
#elif defined(__linux__)
  pthread_attr_t attributes;
  if (pthread_getattr_np(stack.thread, &attributes))
    return stack;
  void *bottom = NULL;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  stack.bottom = (uintptr_t)bottom;
  stack.top = stack.bottom + size;
#endif
  return stack;
}

bool lp_locate_stack(lp_stack *stack, uintptr_t frame) {
  if (!stack->top || !pthread_equal(stack->thread, pthread_self()))
    *stack = ask_for_stack();
  return stack->bottom < frame && frame < stack->top;
}
