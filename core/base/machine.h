/* What the system lets this process use: processors, memory and stack. */
#ifndef LP_BASE_MACHINE_H
#define LP_BASE_MACHINE_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Terms are built on the stack, and some systems give a thread only 512 KiB unless asked. */
enum { LP_HELPER_STACK = 16 << 20 };

typedef struct lp_machine {
  unsigned threads; /* LUAPERT_THREADS, or else the cores whose threads fit the address space */
  size_t memory;    /* the least of physical memory, cgroups' limits and what `ulimit` leaves */
} lp_machine;

/* It looks for /proc and /sys under `root`, which is "" except in tests, and can do without them.
 */
lp_machine lp_survey_machine(const char *root);

typedef struct lp_stack {
  pthread_t thread;
  uintptr_t bottom, top;
} lp_stack;

/* Makes `stack`, which is zeroed or an earlier answer, describe the calling thread's. False if
 * `frame` is not in it, as in a host's own coroutine, or if the system does not say. */
bool lp_locate_stack(lp_stack *stack, uintptr_t frame);

#endif
