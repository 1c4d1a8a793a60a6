/* The engine's own allocations, and the memory limit.
 *
 * Each allocation ends in a note of what it was charged and to which account, so that it can be
 * freed with no job at hand. A job adds up the accounts only when it has used up its allowance. */
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

#include "base/job.h"

static const double MEBIBYTE = 1024.0 * 1024.0;
static const size_t ALLOWANCE = 1 << 16, LARGEST_ALLOCATION = SIZE_MAX / 4;

typedef struct note {
  lp_account *account;
  size_t bytes;
} note;

/* With the note, which is aligned, and the word that malloc keeps for itself. */
static size_t cost_of(size_t bytes) {
  return (bytes + 7) / 8 * 8 + sizeof(note) + sizeof(size_t);
}

static note *note_of(void *memory) {
  return (note *)((char *)memory + malloc_usable_size(memory)) - 1;
}

size_t lp_memory_in_use(const lp_runtime *runtime) {
  size_t bytes = atomic_load_explicit(&runtime->pages.in_use, memory_order_relaxed);
  for (size_t i = 0; i < LP_ACCOUNTS; i++)
    bytes += atomic_load_explicit(&runtime->accounts[i].bytes, memory_order_relaxed);
  return bytes;
}

void lp_begin_counting(lp_job *job) {
  lp_runtime *runtime = job->runtime;
  job->memory_at_start = lp_memory_in_use(runtime);
  bool is_tight = runtime->memory_limit < ALLOWANCE ||
                  atomic_load_explicit(&runtime->failing_allocation, memory_order_relaxed);
  job->allowance = is_tight ? 0 : ALLOWANCE;
}

/* What this command may add in all: its limit, or less if the session is nearly full. */
static size_t budget_of(const lp_job *job) {
  size_t limit = job->runtime->memory_limit;
  size_t ceiling = limit > job->runtime->memory_ceiling ? limit : job->runtime->memory_ceiling;
  size_t left = ceiling > job->memory_at_start ? ceiling - job->memory_at_start : 0;
  return left < limit ? left : limit;
}

size_t lp_memory_room(const lp_job *job) {
  size_t held = lp_memory_in_use(job->runtime);
  size_t end = job->memory_at_start + budget_of(job);
  return end > held ? end - held : 0;
}

static double limit_in_mebibytes(const lp_job *job) {
  return (double)job->runtime->memory_limit / MEBIBYTE;
}

bool lp_expect_terms(lp_job *job, double terms, double bytes_each) {
  if (terms * bytes_each > (double)budget_of(job))
    lp_fail(job, LP_TOO_LARGE,
            "the result needs about %.3g terms and %.3g MiB, past the MemoryLimit of %.5g MiB",
            terms, terms * bytes_each / MEBIBYTE, limit_in_mebibytes(job));
  return !lp_failed(job);
}

bool lp_expect_bytes(lp_job *job, double bytes, const char *what) {
  if (bytes < (double)ALLOWANCE)
    return !lp_failed(job);
  if (bytes > (double)lp_memory_room(job))
    lp_fail(job, LP_TOO_LARGE, "%s needs about %.3g MiB, past the MemoryLimit of %.5g MiB", what,
            bytes / MEBIBYTE, limit_in_mebibytes(job));
  job->ticks = 0;
  return lp_within_time(job);
}

static void *out_of_memory(lp_job *job) {
  return lp_fail(job, LP_NO_MEMORY, "out of memory");
}

/* Counts down to the allocation that a test wants to fail, and returns what was left. */
static size_t count_down(lp_runtime *runtime) {
  size_t left = atomic_load(&runtime->failing_allocation);
  while (left && !atomic_compare_exchange_weak(&runtime->failing_allocation, &left, left - 1)) {
  }
  return left;
}

/* Much allocation is much work, so this is also a time to look at the clock. */
static bool renew_allowance(lp_job *job, size_t bytes) {
  size_t countdown = count_down(job->runtime);
  size_t room = lp_memory_room(job);
  if (countdown == 1)
    return out_of_memory(job);
  if (bytes > room && budget_of(job) < job->runtime->memory_limit)
    return lp_fail(job, LP_TOO_LARGE,
                   "past the MemoryLimit of %.5g MiB, with the %.5g MiB that earlier results hold",
                   limit_in_mebibytes(job), (double)job->memory_at_start / MEBIBYTE);
  if (bytes > room)
    return lp_fail(job, LP_TOO_LARGE, "past the MemoryLimit of %.5g MiB", limit_in_mebibytes(job));
  room -= bytes;
  job->allowance = countdown ? 0 : room < ALLOWANCE ? room : ALLOWANCE;
  job->ticks = 0;
  return lp_failed(job) || lp_within_time(job);
}

static bool may_take(lp_job *job, size_t bytes) {
  if (!lp_stack_has_room(job))
    return false;
  if (bytes >= job->allowance)
    return renew_allowance(job, bytes);
  job->allowance -= bytes;
  return true;
}

static void *enter(lp_job *job, void *memory, size_t cost) {
  if (!memory)
    return out_of_memory(job);
  *note_of(memory) = (note){job->account, cost};
  atomic_fetch_add_explicit(&job->account->bytes, cost, memory_order_relaxed);
  return memory;
}

static void refund(note paid) {
  atomic_fetch_sub_explicit(&paid.account->bytes, paid.bytes, memory_order_relaxed);
}

/* No system grants the size that stands for an overflow. */
static size_t size_of_array(size_t count, size_t size) {
  size_t bytes = 0;
  bool overflows = __builtin_mul_overflow(count, size, &bytes) || bytes > LARGEST_ALLOCATION;
  return overflows ? LARGEST_ALLOCATION : bytes;
}

void *lp_allocate_raw(lp_job *job, size_t bytes) {
  size_t cost = cost_of(size_of_array(1, bytes));
  return may_take(job, cost) ? enter(job, malloc(cost - sizeof(size_t)), cost) : NULL;
}

/* calloc passes by the C library's cache of small blocks, but need not clear fresh pages. */
void *lp_allocate(lp_job *job, size_t count, size_t size) {
  size_t bytes = size_of_array(count, size);
  if (bytes < ALLOWANCE) {
    void *memory = lp_allocate_raw(job, bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
  }
  size_t cost = cost_of(bytes);
  return may_take(job, cost) ? enter(job, calloc(1, cost - sizeof(size_t)), cost) : NULL;
}

void *lp_grow(lp_job *job, void *array, size_t *capacity, size_t needed, size_t size) {
  if (array && needed <= *capacity)
    return array;
  size_t larger = needed < 8 ? 16 : size_of_array(needed, 2);
  size_t cost = cost_of(size_of_array(larger, size));
  note before = array ? *note_of(array) : (note){job->account, 0};
  if (!may_take(job, cost > before.bytes ? cost - before.bytes : 0))
    return NULL;
  void *grown = enter(job, realloc(array, cost - sizeof(size_t)), cost);
  if (grown) {
    refund(before);
    *capacity = larger;
  }
  return grown;
}

bool lp_charge(lp_job *job, void *owner, size_t bytes) {
  if (!may_take(job, bytes))
    return false;
  note *paid = note_of(owner);
  paid->bytes += bytes;
  atomic_fetch_add_explicit(&paid->account->bytes, bytes, memory_order_relaxed);
  return true;
}

void lp_free(void *memory) {
  if (!memory)
    return;
  refund(*note_of(memory));
  free(memory);
}

void *lp_take_block(lp_job *job, size_t size) {
  if (!may_take(job, size))
    return NULL;
  void *block = lp_pages_take(&job->runtime->pages, size);
  return block ? block : out_of_memory(job);
}
