#include "series/collect.h"

#include "algebra/algebra.h"
#include "algebra/sink.h"
#include "base/hash.h"
#include "term/order.h"

static void add_group(lp_job *job, lp_grouping *grouping, struct lp_term_group group) {
  if (grouping->count == grouping->capacity) {
    size_t capacity = 2 * grouping->capacity + 1;
    struct lp_term_group *groups =
        lp_scratch_copy(job, grouping->groups, grouping->count, capacity, sizeof *groups);
    if (!groups)
      return;
    *grouping = (lp_grouping){grouping->count, capacity, groups};
  }
  grouping->groups[grouping->count++] = group;
}

static void split_group(lp_job *job, lp_grouping *finer, struct lp_term_group group,
                        const lp_variable *variable) {
  for (const lp_expr *rest = lp_in_terms_of(job, group.coefficient, variable);
       lp_tick(job) && rest->count;) {
    int64_t degree = lp_degrees_of(job, rest, variable).lowest;
    const lp_expr *cofactor = lp_cofactor(job, rest, variable, degree);
    add_group(
        job, finer,
        (struct lp_term_group){cofactor, lp_shift_degree(job, group.common, variable, degree)});
    rest = lp_above_degree(job, rest, variable, degree);
  }
}

lp_grouping lp_collect_powers(lp_job *job, const lp_expr *x, const lp_variable *variables,
                              size_t count) {
  lp_grouping grouping = {0};
  add_group(job, &grouping, (struct lp_term_group){x, lp_constant(job, lp_small(1))});
  for (size_t v = 0; v < count; v++) {
    lp_grouping finer = {0};
    for (size_t i = 0; i < grouping.count; i++)
      split_group(job, &finer, grouping.groups[i], &variables[v]);
    grouping = finer;
  }
  return grouping;
}

/* The terms with the same indexed factors form a list, in printing order. */
typedef struct member {
  const lp_record *record;
  struct member *next;
  struct member *last; /* set in the first of a list */
} member;

/* The factors of a stored term that have slots, or those that have none. */
static void select_factors(lp_job *job, lp_term *part, const lp_expr *x, const lp_record *record,
                           bool indexed) {
  lp_term_unpack(job, part, record, x->free_count);
  unsigned kept = 0;
  for (unsigned i = 0; i < part->size.factors; i++)
    if ((part->heads[i]->rank > 0) == indexed)
      part->heads[kept++] = part->heads[i];
  part->size.factors = kept;
  if (!indexed)
    part->size.slots = part->size.labels = part->free_count = 0;
}

typedef struct lookup {
  lp_job *job;
  const lp_expr *x;
  lp_term indexed;
} lookup;

static bool has_indexed_factors(const void *item, const void *key) {
  const lookup *wanted = key;
  const lp_term *term = &wanted->indexed;
  lp_term other;
  select_factors(wanted->job, &other, wanted->x, ((const member *)item)->record, true);
  return other.size.factors == term->size.factors &&
         !memcmp(other.heads, term->heads, term->size.factors * sizeof(lp_head *)) &&
         !memcmp(other.slots, term->slots, term->size.slots * sizeof(lp_slot));
}

static void link_members(lp_job *job, const lp_expr *x, member *members) {
  lp_set firsts = {0};
  lookup wanted = {.job = job, .x = x};
  const lp_term *term = &wanted.indexed;
  for (member *one = members; one < members + x->count && lp_tick(job); one++) {
    select_factors(job, &wanted.indexed, x, one->record, true);
    uint64_t hash = lp_hash_bytes(term->slots, term->size.slots * sizeof(lp_slot));
    for (unsigned i = 0; i < term->size.factors; i++)
      hash = lp_hash_pair(hash, term->heads[i]->key);
    member *first = lp_set_find(&firsts, hash, has_indexed_factors, &wanted);
    if (first)
      first->last->next = one;
    else
      lp_set_add(job, &firsts, hash, first = one);
    first->last = one;
  }
  lp_set_clear(&firsts, NULL);
}

static struct lp_term_group group_of(lp_job *job, const lp_expr *x, const member *first) {
  lp_term term;
  lp_sink *sink = lp_sink_open(job, NULL, 0, LP_AS_WRITTEN);
  for (const member *one = first; sink && one; one = one->next) {
    select_factors(job, &term, x, one->record, false);
    lp_emit(sink, &term, lp_record_coef(one->record));
  }
  const lp_expr *coefficient = lp_sink_close(job, sink);
  select_factors(job, &term, x, first->record, true);
  return (struct lp_term_group){coefficient, lp_open_term_expr(job, &term, x->free, LP_AS_WRITTEN)};
}

lp_grouping lp_collect_tensors(lp_job *job, const lp_expr *x) {
  lp_grouping grouping = {0};
  if (lp_failed(job) || !x->count)
    return grouping;
  const lp_record *const *records = lp_sorted_terms(job, x);
  member *members = lp_scratch(job, x->count, sizeof *members);
  if (!records || !members)
    return grouping;
  for (size_t i = 0; i < x->count; i++)
    members[i].record = records[i];
  link_members(job, x, members);
  for (size_t i = 0; i < x->count && lp_tick(job); i++)
    if (members[i].last)
      add_group(job, &grouping, group_of(job, x, &members[i]));
  return grouping;
}
