/* The limits that the control groups of Linux, in version 1 or 2, put on this process.
 * Private to this folder. */
#ifndef LP_BASE_CGROUP_H
#define LP_BASE_CGROUP_H

#include <stddef.h>

/* Each is SIZE_MAX if there is no limit. */
typedef struct lp_cgroup_limits {
  size_t memory; /* in bytes */
  size_t cores;  /* the quota of processor time, rounded up to whole cores */
} lp_cgroup_limits;

lp_cgroup_limits lp_read_cgroups(const char *root);

/* The number at this place, from 0, in the first line of `folder`/`name`. It is SIZE_MAX if the
 * file or the number is missing, as with "max". */
size_t lp_read_number(const char *folder, const char *name, unsigned place);

#endif
