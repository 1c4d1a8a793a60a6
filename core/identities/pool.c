#include "identities/pool.h"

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

struct lp_pool {
  lp_pages *pages;
  block *last;
  held_coef *held;
};

static void destroy(void *object) {
  lp_pool *pool = object;
  for (const held_coef *at = pool->held; at; at = at->previous)
    lp_coef_release(at->coef);
  while (pool->last) {
    block *spent = pool->last;
    pool->last = spent->previous;
    lp_pages_give_back(pool->pages, spent, spent->size);
  }
  lp_free(pool);
}

lp_pool *lp_pool_new(lp_job *job) {
  lp_pool *pool = lp_adopt(job, lp_allocate(job, 1, sizeof *pool), destroy);
  if (pool)
    pool->pages = &job->runtime->pages;
  return pool;
}

static bool add_block(lp_job *job, lp_pool *pool, size_t bytes) {
  size_t size = pool->last ? 2 * pool->last->size : LP_SMALLEST_BLOCK;
  size = size < LARGEST_USUAL_BLOCK ? size : LARGEST_USUAL_BLOCK;
  while (size < sizeof(block) + bytes)
    size *= 2;
  block *added = lp_take_block(job, size);
  if (!added)
    return false;
  *added = (block){pool->last, size, sizeof(block)};
  pool->last = added;
  return true;
}

void *lp_pool_take(lp_job *job, lp_pool *pool, size_t bytes) {
  if (lp_failed(job))
    return NULL;
  bytes = (bytes + sizeof(int64_t) - 1) / sizeof(int64_t) * sizeof(int64_t);
  if ((!pool->last || pool->last->size - pool->last->used < bytes) && !add_block(job, pool, bytes))
    return NULL;
  void *taken = (char *)pool->last + pool->last->used;
  pool->last->used += bytes;
  return taken;
}

void *lp_pool_copy(lp_job *job, lp_pool *pool, const void *data, size_t bytes) {
  void *copy = lp_pool_take(job, pool, bytes);
  return copy ? memcpy(copy, data, bytes) : NULL;
}

lp_coef lp_pool_hold(lp_job *job, lp_pool *pool, lp_coef coef) {
  if (!lp_coef_is_pointer(coef))
    return coef;
  held_coef *held = lp_pool_take(job, pool, sizeof *held);
  if (!held)
    return lp_small(0);
  *held = (held_coef){pool->held, lp_coef_retain(coef)};
  pool->held = held;
  return coef;
}
