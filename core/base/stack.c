#include "base/stack.h"

#ifdef __linux__
#include <string.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

static bool holds(const lp_stack *stack, uintptr_t frame) {
  return stack->bottom < frame && frame < stack->top;
}

#if defined(__APPLE__)

static void ask_system(lp_stack *stack, uintptr_t frame) {
  (void)frame;
  stack->top = (uintptr_t)pthread_get_stackaddr_np(stack->thread);
  stack->bottom = stack->top - pthread_get_stacksize_np(stack->thread);
}

#elif defined(__linux__)

enum { UNLIMITED_STACK = 1 << 30 }; /* what `ulimit -s unlimited` is taken to mean */

static bool ask_c_library(lp_stack *stack) {
  pthread_attr_t attributes;
  if (pthread_getattr_np(stack->thread, &attributes))
    return false;
  void *bottom = NULL;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  stack->bottom = (uintptr_t)bottom;
  stack->top = stack->bottom + size;
  return true;
}

/* The kernel puts the program's name in the last page of the main thread's stack, and lets that
 * stack grow to `ulimit -s`. The child of a fork may be running on another, so `frame` decides. */
static bool find_main_stack(lp_stack *stack, uintptr_t frame) {
  uintptr_t name = getauxval(AT_EXECFN);
  struct rlimit limit;
  if (syscall(SYS_gettid) != getpid() || !name || getrlimit(RLIMIT_STACK, &limit))
    return false;
  uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
  uintptr_t end = name + strlen((const char *)name); /* NOLINT(performance-no-int-to-ptr) */
  stack->top = end - end % page + page;
  stack->bottom =
      stack->top - (limit.rlim_cur < UNLIMITED_STACK ? limit.rlim_cur : UNLIMITED_STACK);
  return holds(stack, frame);
}

/* For the main thread, glibc needs /proc, and musl reports only the pages touched so far. */
static void ask_system(lp_stack *stack, uintptr_t frame) {
#ifdef __GLIBC__
  if (!ask_c_library(stack))
    find_main_stack(stack, frame);
#else
  if (!find_main_stack(stack, frame))
    ask_c_library(stack);
#endif
}

#else

static void ask_system(lp_stack *stack, uintptr_t frame) {
  (void)stack;
  (void)frame;
}

#endif

bool lp_locate_stack(lp_stack *stack, uintptr_t frame) {
  if (!stack->top || !pthread_equal(stack->thread, pthread_self())) {
    *stack = (lp_stack){.thread = pthread_self()};
    ask_system(stack, frame);
  }
  return holds(stack, frame);
}
