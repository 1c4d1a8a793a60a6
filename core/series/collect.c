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

lp_grouping lp_one_group(lp_job *job, const lp_expr *x) {
  lp_grouping grouping = {0};
  add_group(job, &grouping, (struct lp_term_group){x, lp_constant(job, lp_small(1))});
  return lp_failed(job) ? (lp_grouping){0} : grouping;
}

lp_grouping lp_collect_powers(lp_job *job, lp_grouping grouping, const lp_variable *variable) {
  lp_grouping finer = {0};
  for (size_t i = 0; i < grouping.count; i++)
    split_group(job, &finer, grouping.groups[i], variable);
  return finer;
}

const lp_expr *lp_times_common(lp_job *job, const lp_expr *coefficient, const lp_expr *common) {
  lp_coef value;
  if (lp_failed(job))
    return NULL;
  return lp_as_coef(common, &value) && lp_coef_is(value, 1) ? coefficient
                                                            : lp_mul(job, coefficient, common);
}

/* The terms with the same common factor form a list, in printing order. */
typedef struct member {
  const lp_record *record;
  struct member *next;
  struct member *last; /* set in the first of a list */
} member;

typedef struct splitter {
  lp_job *job;
  const lp_expr *x;
  lp_head_test *is_common;
  const void *data;
  lp_term term, common, other;
  uint16_t piece_of[LP_MAX_FACTORS], side_of[LP_MAX_FACTORS];
  bool is_common_piece[LP_MAX_FACTORS];
} splitter;

static void choose_sides(splitter *self) {
  const lp_term *term = &self->term;
  memset(self->is_common_piece, 0, lp_term_pieces(term, self->piece_of));
  const lp_slot *slot = term->slots;
  for (unsigned f = 0; f < term->size.factors; f++) {
    bool is_common = self->is_common && self->is_common(term->heads[f]->base, self->data);
    for (unsigned i = 0; i < term->heads[f]->rank; i++)
      is_common |= lp_label(*slot++) < term->free_count;
    self->is_common_piece[self->piece_of[f]] |= is_common;
  }
  for (unsigned f = 0; f < term->size.factors; f++)
    self->side_of[f] = self->is_common_piece[self->piece_of[f]];
}

/* The common factor of a stored term, with its dummies in order, or else the rest of it. */
static void select_factors(splitter *self, lp_term *part, const lp_record *record, bool common) {
  lp_term_unpack(self->job, &self->term, record, self->x->free_count);
  choose_sides(self);
  lp_term_select(&self->term, &self->term, self->side_of, 1, common);
  if (!common)
    self->term.free_count = 0;
  lp_term_tidy(part, &self->term);
}

static bool has_common_factor(const void *item, const void *key) {
  splitter *self = (splitter *)key;
  const lp_term *term = &self->common;
  const lp_term *other = &self->other;
  select_factors(self, &self->other, ((const member *)item)->record, true);
  return other->size.factors == term->size.factors &&
         !memcmp(other->heads, term->heads, term->size.factors * sizeof(lp_head *)) &&
         !memcmp(other->slots, term->slots, term->size.slots * sizeof(lp_slot));
}

static void link_members(splitter *self, member *members) {
  lp_set firsts = {0};
  const lp_term *term = &self->common;
  for (member *one = members; one < members + self->x->count && lp_tick(self->job); one++) {
    select_factors(self, &self->common, one->record, true);
    uint64_t hash = lp_hash_bytes(term->slots, term->size.slots * sizeof(lp_slot));
    for (unsigned i = 0; i < term->size.factors; i++)
      hash = lp_hash_pair(hash, term->heads[i]->key);
    member *first = lp_set_find(&firsts, hash, has_common_factor, self);
    if (first)
      first->last->next = one;
    else
      lp_set_add(self->job, &firsts, hash, first = one);
    first->last = one;
  }
  lp_set_clear(&firsts, NULL);
}

static struct lp_term_group group_of(splitter *self, const member *first) {
  lp_job *job = self->job;
  lp_sink *sink = lp_sink_open(job, NULL, 0, LP_SIMPLIFIED);
  for (const member *one = first; sink && one; one = one->next) {
    select_factors(self, &self->other, one->record, false);
    lp_emit(sink, &self->other, lp_record_coef(one->record));
  }
  const lp_expr *coefficient = lp_sink_close(job, sink);
  select_factors(self, &self->other, first->record, true);
  return (struct lp_term_group){coefficient,
                                lp_open_term_expr(job, &self->other, self->x->free, LP_SIMPLIFIED)};
}

lp_grouping lp_split_scalars(lp_job *job, const lp_expr *x, lp_head_test *is_common,
                             const void *data) {
  lp_grouping grouping = {0};
  if (!(x = lp_to_form(job, x, LP_SIMPLIFIED)) || !x->count)
    return grouping;
  if (!is_common && !x->free_count)
    return lp_one_group(job, x);
  const lp_record *const *records = lp_sorted_terms(job, x);
  member *members = lp_scratch(job, x->count, sizeof *members);
  splitter *self = lp_scratch(job, 1, sizeof *self);
  if (lp_failed(job))
    return grouping;
  self->job = job;
  self->x = x;
  self->is_common = is_common;
  self->data = data;
  for (size_t i = 0; i < x->count; i++)
    members[i].record = records[i];
  link_members(self, members);
  for (size_t i = 0; i < x->count && lp_tick(job); i++)
    if (members[i].last)
      add_group(job, &grouping, group_of(self, &members[i]));
  return lp_failed(job) ? (lp_grouping){0} : grouping;
}

bool lp_is_of_symbol(const lp_head *head, const void *data) {
  return (const void *)head->function == data || (const void *)head->tensor == data;
}

bool lp_is_factor_of(const lp_head *head, const void *data) {
  const lp_factors *product = data;
  const lp_head *heads[LP_MAX_FACTORS];
  for (unsigned f = lp_record_heads(product->job, lp_first_record(product->term), heads); f-- > 0;)
    if (heads[f] == head)
      return true;
  return false;
}

static bool has_slots(const lp_head *head, const void *data) {
  (void)data;
  return head->rank;
}

lp_grouping lp_collect_tensors(lp_job *job, const lp_expr *x) {
  return lp_split_scalars(job, x, has_slots, NULL);
}

lp_grouping lp_collect_heads(lp_job *job, lp_grouping grouping, lp_head_test *is_common,
                             const void *data) {
  lp_grouping finer = {0};
  for (size_t i = 0; i < grouping.count; i++) {
    lp_grouping parts = lp_split_scalars(job, grouping.groups[i].coefficient, is_common, data);
    for (size_t k = 0; k < parts.count; k++) {
      parts.groups[k].common =
          lp_times_common(job, parts.groups[k].common, grouping.groups[i].common);
      add_group(job, &finer, parts.groups[k]);
    }
  }
  return finer;
}
