#include "rules/index.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/set.h"

typedef struct node {
  const struct node *parent;
  uint32_t key;
  bool has_children;
  size_t *rules;
  size_t count, capacity;
} node;

struct lp_rule_index {
  node root;
  lp_set nodes; /* all the others, by parent and key */
};

static void free_node(void *object) {
  lp_free(((node *)object)->rules);
  lp_free(object);
}

static void destroy(void *object) {
  lp_rule_index *self = object;
  lp_set_clear(&self->nodes, free_node);
  lp_free(self->root.rules);
  lp_free(self);
}

lp_rule_index *lp_rule_index_new(lp_job *job) {
  return lp_adopt(job, lp_allocate(job, 1, sizeof(lp_rule_index)), destroy);
}

static uint64_t hash_of(const node *parent, uint32_t key) {
  return lp_hash_pair((uintptr_t)parent, key);
}

static bool is_same_branch(const void *item, const void *key) {
  const node *x = item;
  const node *y = key;
  return x->parent == y->parent && x->key == y->key;
}

static node *child_of(const lp_rule_index *self, const node *parent, uint32_t key) {
  return lp_set_find(&self->nodes, hash_of(parent, key), is_same_branch,
                     &(node){.parent = parent, .key = key});
}

static node *new_child(lp_job *job, lp_rule_index *self, node *parent, uint32_t key) {
  node *child = lp_set_reserve(job, &self->nodes, 1) ? lp_allocate(job, 1, sizeof *child) : NULL;
  if (!child)
    return NULL;
  *child = (node){.parent = parent, .key = key};
  parent->has_children = true;
  lp_set_add(job, &self->nodes, hash_of(parent, key), child);
  return child;
}

static int compare_keys(const void *x, const void *y) {
  return LP_COMPARE(*(const uint32_t *)x, *(const uint32_t *)y);
}

/* Returns how many different keys there are. */
static size_t make_set(uint32_t *keys, size_t count) {
  if (count < 2)
    return count;
  qsort(keys, count, sizeof *keys, compare_keys);
  size_t kept = 1;
  for (size_t i = 1; i < count; i++)
    if (keys[i] != keys[kept - 1])
      keys[kept++] = keys[i];
  return kept;
}

static void append(lp_job *job, node *list, size_t rule) {
  size_t *grown = lp_grow(job, list->rules, &list->capacity, list->count + 1, sizeof *grown);
  if (!grown)
    return;
  list->rules = grown;
  grown[list->count++] = rule;
}

void lp_file_rule(lp_job *job, lp_rule_index *self, size_t rule, uint32_t *keys, size_t key_count) {
  if (lp_failed(job))
    return;
  node *at = &self->root;
  key_count = make_set(keys, key_count);
  for (size_t i = 0; at && i < key_count; i++) {
    node *child = child_of(self, at, keys[i]);
    at = child ? child : new_child(job, self, at, keys[i]);
  }
  if (at)
    append(job, at, rule);
}

static void gather(lp_job *job, const lp_rule_index *self, const node *at, const uint32_t *keys,
                   size_t key_count, node *found) {
  for (size_t i = 0; i < at->count; i++)
    append(job, found, at->rules[i]);
  for (size_t i = 0; at->has_children && i < key_count && lp_tick(job); i++) {
    const node *child = child_of(self, at, keys[i]);
    if (child)
      gather(job, self, child, keys + i + 1, key_count - i - 1, found);
  }
}

static int compare_rules(const void *x, const void *y) {
  return LP_COMPARE(*(const size_t *)x, *(const size_t *)y);
}

const size_t *lp_rules_within(lp_job *job, const lp_rule_index *self, uint32_t *keys,
                              size_t key_count, size_t *count) {
  node found = {0};
  if (!lp_failed(job))
    gather(job, self, &self->root, keys, make_set(keys, key_count), &found);
  if (found.count > 1)
    qsort(found.rules, found.count, sizeof *found.rules, compare_rules);
  const size_t *rules = found.rules ? lp_adopt(job, found.rules, lp_free) : NULL;
  *count = rules && !lp_failed(job) ? found.count : 0;
  return rules;
}
