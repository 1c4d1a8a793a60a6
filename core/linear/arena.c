#include "linear/arena.h"

#include <string.h>

enum { LARGEST_USUAL_BLOCK = 1 << 20 };

typedef struct block {
  struct block *previous;
  size_t size, used;
} block;

typedef struct held_coef {
  struct held_coef *previous;
  lp_coef coef;
} held_coef;

struct lp_arena {
  lp_pages *pages;
  block *last;
  held_coef *held;
};

static void destroy(void *object) {
  lp_arena *arena = object;
  for (const held_coef *at = arena->held; at; at = at->previous)
    lp_coef_release(at->coef);
  while (arena->last) {
    block *spent = arena->last;
    arena->last = spent->previous;
    lp_pages_give_back(arena->pages, spent, spent->size);
  }
  lp_free(arena);
}

lp_arena *lp_arena_new(lp_job *job) {
  lp_arena *arena = lp_adopt(job, lp_allocate(job, 1, sizeof *arena), destroy);
  if (arena)
    arena->pages = &job->runtime->pages;
  return arena;
}

static bool add_block(lp_job *job, lp_arena *arena, size_t bytes) {
  size_t size = arena->last ? 2 * arena->last->size : LP_SMALLEST_BLOCK;
  size = size < LARGEST_USUAL_BLOCK ? size : LARGEST_USUAL_BLOCK;
  while (size < sizeof(block) + bytes)
    size *= 2;
  block *added = lp_take_block(job, size);
  if (!added)
    return false;
  *added = (block){arena->last, size, sizeof(block)};
  arena->last = added;
  return true;
}

void *lp_arena_take(lp_job *job, lp_arena *arena, size_t bytes) {
  if (lp_failed(job))
    return NULL;
  bytes = (bytes + sizeof(int64_t) - 1) / sizeof(int64_t) * sizeof(int64_t);
  if ((!arena->last || arena->last->size - arena->last->used < bytes) &&
      !add_block(job, arena, bytes))
    return NULL;
  void *taken = (char *)arena->last + arena->last->used;
  arena->last->used += bytes;
  return taken;
}

void *lp_arena_copy(lp_job *job, lp_arena *arena, const void *data, size_t bytes) {
  void *copy = lp_arena_take(job, arena, bytes);
  return copy ? memcpy(copy, data, bytes) : NULL;
}

lp_coef lp_arena_hold(lp_job *job, lp_arena *arena, lp_coef coef) {
  if (!lp_coef_is_pointer(coef))
    return coef;
  held_coef *held = lp_arena_take(job, arena, sizeof *held);
  if (!held)
    return lp_small(0);
  *held = (held_coef){arena->held, lp_coef_retain(coef)};
  arena->held = held;
  return coef;
}
