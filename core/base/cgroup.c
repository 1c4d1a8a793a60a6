#include "base/cgroup.h"

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  int length = snprintf(path, sizeof path, "%s/%s", folder, name);
  return length < (int)sizeof path ? fopen(path, "re") : NULL;
}

size_t lp_read_number(const char *folder, const char *name, unsigned place) {
  FILE *file = open_in(folder, name);
  if (!file)
    return SIZE_MAX;
  char line[256];
  char *end = fgets(line, sizeof line, file);
  (void)fclose(file);
  long long number = -1;
  for (unsigned i = 0; end && i <= place; i++) {
    const char *start = end;
    number = strtoll(start, &end, 10);
    if (end == start)
      return SIZE_MAX;
  }
  return number < 0 || (unsigned long long)number > SIZE_MAX ? SIZE_MAX : (size_t)number;
}

static void lower(size_t *limit, size_t bound) {
  if (bound < *limit)
    *limit = bound;
}

/* A group may run for `quota` microseconds in each `period`. */
static size_t cores_for(size_t quota, size_t period) {
  if (quota == SIZE_MAX || period == SIZE_MAX || !period)
    return SIZE_MAX;
  return quota / period + (quota % period != 0);
}

typedef void group_reader(lp_cgroup_limits *limits, const char *folder);

static void read_version_2(lp_cgroup_limits *limits, const char *folder) {
  lower(&limits->memory, lp_read_number(folder, "memory.max", 0));
  lower(&limits->cores,
        cores_for(lp_read_number(folder, "cpu.max", 0), lp_read_number(folder, "cpu.max", 1)));
}

static void read_version_1_memory(lp_cgroup_limits *limits, const char *folder) {
  lower(&limits->memory, lp_read_number(folder, "memory.limit_in_bytes", 0));
}

static void read_version_1_cpu(lp_cgroup_limits *limits, const char *folder) {
  lower(&limits->cores, cores_for(lp_read_number(folder, "cpu.cfs_quota_us", 0),
                                  lp_read_number(folder, "cpu.cfs_period_us", 0)));
}

/* A group is bound by all those above it. In a container, only the top one may be visible. */
static void read_upwards(lp_cgroup_limits *limits, group_reader *read, const char *root,
                         const char *mount, const char *group) {
  char folder[PATH_MAX];
  int length = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, mount, group);
  if (length < 0 || length >= (int)sizeof folder)
    return;
  char *path = folder + length - strlen(group);
  for (char *end = folder + length; end; end = strrchr(path, '/')) {
    *end = '\0';
    read(limits, folder);
  }
}

/* Each line is "number:controllers:group". Version 2 has one, which names no controllers. */
static void read_line(lp_cgroup_limits *limits, const char *root, char *line) {
  strsep(&line, ":");
  char *controllers = strsep(&line, ":");
  if (!line)
    return;
  line[strcspn(line, "\n")] = '\0';
  const char *group = strcmp(line, "/") ? line : "";
  if (!*controllers)
    read_upwards(limits, read_version_2, root, "", group);
  while (controllers) {
    const char *name = strsep(&controllers, ",");
    if (!strcmp(name, "memory"))
      read_upwards(limits, read_version_1_memory, root, "/memory", group);
    else if (!strcmp(name, "cpu"))
      read_upwards(limits, read_version_1_cpu, root, "/cpu", group);
  }
}

lp_cgroup_limits lp_read_cgroups(const char *root) {
  lp_cgroup_limits limits = {SIZE_MAX, SIZE_MAX};
  FILE *groups = open_in(root, "proc/self/cgroup");
  if (!groups)
    return limits;
  for (char line[PATH_MAX]; fgets(line, sizeof line, groups);)
    read_line(&limits, root, line);
  (void)fclose(groups);
  return limits;
}
