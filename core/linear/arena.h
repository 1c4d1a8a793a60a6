/* Memory for a linear system: taken piece by piece within the MemoryLimit, and freed at once. */
#ifndef LP_LINEAR_ARENA_H
#define LP_LINEAR_ARENA_H

#include "number/coef.h"

typedef struct lp_arena lp_arena;

/* A temporary. What is taken from it outlives any rewinding that spares the arena itself. */
lp_arena *lp_arena_new(lp_job *job);
/* Uninitialised memory, or NULL. */
void *lp_arena_take(lp_job *job, lp_arena *arena, size_t bytes);
void *lp_arena_copy(lp_job *job, lp_arena *arena, const void *data, size_t bytes);
/* Makes a coefficient live as long as the arena. */
lp_coef lp_arena_hold(lp_job *job, lp_arena *arena, lp_coef coef);

#endif
