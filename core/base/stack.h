/* Where the stack of the calling thread begins and ends. */
#ifndef LP_BASE_STACK_H
#define LP_BASE_STACK_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Terms are built on the stack, and musl gives a thread only 128 KiB unless it is asked for more.
 */
enum { LP_HELPER_STACK = 16 << 20 };

typedef struct lp_stack {
  pthread_t thread;
  uintptr_t bottom, top;
} lp_stack;

/* Makes `stack`, which is zeroed or an earlier answer, describe the calling thread's. False if
 * `frame` is not in it, as in a host's own coroutine, or if the system does not say. */
bool lp_locate_stack(lp_stack *stack, uintptr_t frame);

#endif
