#include "calculus/memo.h"

#include "base/hash.h"

/* The slots of a factor, each labelled by the place where its index first stands. */
typedef struct pattern {
  const lp_head *head;
  uint64_t hash;
  lp_slot slots[LP_MAX_RANK];
} pattern;

/* A trace that may flip is put in its natural orientation, which spares explicit metrics. */
static void find_pattern(pattern *found, const lp_head *head, const lp_slot *slots) {
  found->head = head;
  found->hash = head->key;
  for (unsigned j = 0; j < head->rank; j++) {
    unsigned i = 0;
    while (i < j && slots[i] != lp_mate(slots[j]))
      i++;
    found->slots[j] = lp_slot_of(i, lp_is_up(slots[j]));
    if (i < j && lp_trace_flips(head, i, j) &&
        head->slots[i].natural_up != head->slots[j].natural_up) {
      found->slots[i] = lp_slot_of(i, head->slots[i].natural_up);
      found->slots[j] = lp_mate(found->slots[i]);
    }
  }
  for (unsigned j = 0; j < head->rank; j++)
    found->hash = found->hash * 31 + found->slots[j];
  found->hash = lp_hash_mix(found->hash);
}

static bool has_pattern(const void *item, const void *key) {
  const lp_memo_entry *entry = item;
  const pattern *wanted = key;
  if (entry->head != wanted->head)
    return false;
  for (unsigned i = 0; i < entry->head->rank; i++)
    if (entry->pattern[i] != wanted->slots[i])
      return false;
  return true;
}

static void free_entry(void *object) {
  lp_memo_entry *entry = object;
  for (size_t i = 0; i < entry->value_count; i++)
    lp_expr_release(entry->values[i]);
  lp_free(entry);
}

static void free_memo(void *object) {
  lp_memo *memo = object;
  lp_set_clear(&memo->entries, free_entry);
  lp_free(memo);
}

lp_memo *lp_memo_new(lp_job *job, size_t values_each) {
  lp_memo *memo = lp_adopt(job, lp_allocate(job, 1, sizeof *memo), free_memo);
  if (memo)
    memo->values_each = values_each;
  return memo;
}

lp_memo_entry *lp_memo_enter(lp_job *job, lp_memo *memo, const lp_head *head,
                             const lp_slot *slots) {
  pattern key;
  find_pattern(&key, head, slots);
  lp_memo_entry *entry = lp_set_find(&memo->entries, key.hash, has_pattern, &key);
  if (entry)
    return entry;
  size_t pattern_bytes = head->rank * sizeof(lp_slot);
  if (!lp_set_reserve(job, &memo->entries, 1) ||
      !(entry = lp_allocate(job, 1,
                            sizeof *entry + memo->values_each * sizeof(lp_expr *) + pattern_bytes)))
    return NULL;
  entry->head = head;
  entry->value_count = memo->values_each;
  entry->pattern = memcpy(entry->values + memo->values_each, key.slots, pattern_bytes);
  lp_set_add(job, &memo->entries, key.hash, entry);
  return entry;
}

const lp_memo_entry *lp_memo_find(const lp_memo *memo, const lp_head *head, const lp_slot *slots,
                                  uint16_t *labels, unsigned *label_count) {
  pattern key;
  find_pattern(&key, head, slots);
  bool is_traced[LP_MAX_RANK];
  for (unsigned i = 0; i < head->rank; i++)
    is_traced[i] = is_traced[lp_label(key.slots[i])] = lp_label(key.slots[i]) != i;
  *label_count = 0;
  for (unsigned i = 0; i < head->rank; i++)
    if (!is_traced[i])
      labels[(*label_count)++] = (uint16_t)lp_label(slots[i]);
  return lp_set_find(&memo->entries, key.hash, has_pattern, &key);
}

static lp_index *name_pattern(lp_job *job, const lp_head *head, const lp_slot *slots) {
  lp_index *indices = lp_scratch(job, head->rank, sizeof *indices);
  for (unsigned i = 0; indices && i < head->rank; i++)
    indices[i] = lp_label(slots[i]) == i
                     ? lp_fresh_index(job, head->slots[i].bundle, lp_is_up(slots[i]))
                     : lp_opposite(indices[lp_label(slots[i])]);
  return indices;
}

lp_factor lp_memo_factor(lp_job *job, const lp_memo_entry *entry) {
  return (lp_factor){entry->head, name_pattern(job, entry->head, entry->pattern)};
}

bool lp_as_lone_factor(lp_job *job, const lp_expr *x, lp_factor *factor, lp_coef *coef) {
  if (x->count != 1 || x->is_part)
    return false;
  lp_term term;
  *coef = lp_first_term(job, &term, x);
  if (term.size.factors != 1)
    return false;
  pattern key;
  find_pattern(&key, term.heads[0], term.slots);
  lp_index *indices = name_pattern(job, key.head, key.slots);
  for (unsigned i = 0; indices && i < key.head->rank; i++)
    if (lp_label(term.slots[i]) < x->free_count)
      indices[i] = x->free[lp_label(term.slots[i])];
  *factor = (lp_factor){key.head, indices};
  return indices;
}
