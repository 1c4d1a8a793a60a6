/* Finds, among many rules, the few whose left sides hold nothing that a term lacks. Private to this
 * folder.
 *
 * A rule is filed under the set of its keys, such as the ids of its heads, in a tree with one level
 * for each key in ascending order. A search follows only the branches of the term's own keys. */
#ifndef LP_RULES_INDEX_H
#define LP_RULES_INDEX_H

#include "base/job.h"

typedef struct lp_rule_index lp_rule_index;

/* A temporary. */
lp_rule_index *lp_rule_index_new(lp_job *job);
/* `keys` may repeat and be in any order, here and below; they are sorted in place. */
void lp_file_rule(lp_job *job, lp_rule_index *self, size_t rule, uint32_t *keys, size_t key_count);

/* The rules that were filed under a subset of `keys`, in ascending order. The list is a temporary,
 * or NULL if `*count` is 0. */
const size_t *lp_rules_within(lp_job *job, const lp_rule_index *self, uint32_t *keys,
                              size_t key_count, size_t *count);

#endif
