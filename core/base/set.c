#include "base/set.h"

static void place(lp_set *set, struct lp_set_entry entry) {
  size_t mask = set->capacity - 1;
  size_t i = entry.hash & mask;
  while (set->entries[i].item)
    i = (i + 1) & mask;
  set->entries[i] = entry;
  set->count++;
}

bool lp_set_reserve(lp_job *job, lp_set *set, size_t more) {
  size_t needed = 2 * (set->count + more);
  if (needed <= set->capacity)
    return true;
  lp_set larger = {.capacity = 16};
  while (larger.capacity < needed)
    larger.capacity *= 2;
  larger.entries = lp_allocate(job, larger.capacity, sizeof *larger.entries);
  if (!larger.entries)
    return false;
  for (size_t i = 0; i < set->capacity; i++)
    if (set->entries[i].item)
      place(&larger, set->entries[i]);
  lp_free(set->entries);
  *set = larger;
  return true;
}

bool lp_set_add(lp_job *job, lp_set *set, uint64_t hash, void *item) {
  if (!lp_set_reserve(job, set, 1))
    return false;
  place(set, (struct lp_set_entry){hash, item});
  return true;
}

void lp_set_clear(lp_set *set, lp_destructor *destroy) {
  for (size_t i = 0; destroy && i < set->capacity; i++)
    if (set->entries[i].item)
      destroy(set->entries[i].item);
  lp_free(set->entries);
  *set = (lp_set){0};
}
