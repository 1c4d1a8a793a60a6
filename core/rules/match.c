#include "rules/match.h"

#include "calculus/calculus.h"

typedef struct search {
  lp_job *job;
  const lp_term *pattern;
  const bool *is_fixed;
  const lp_factor *factors;
  unsigned count;
  const lp_commuting *commuting;
  lp_match *match;
  bool is_open[LP_MAX_PATTERN_SLOTS]; /* for each dummy: one of its ends has been placed */
} search;

/* One factor of the pattern, laid over one of the term. */
typedef struct overlay {
  search *search;
  unsigned number, first_slot, rank; /* in the pattern */
  lp_factor factor;
  lp_shape shape;
  bool is_taken[LP_MAX_RANK]; /* for each slot of the factor */
} overlay;

bool lp_commutes_with_operand(const lp_commuting *commuting, const lp_head *head) {
  if (head->kind != LP_HEAD_DERIVATIVE || head->operand->connection != head->connection)
    return false;
  for (size_t i = 0; i < commuting->flat_count; i++)
    if (commuting->flat[i] == head->connection)
      return true;
  return commuting->up_to_curvature;
}

/* Those inside a perturbation commute only if they do so on every background. */
static void append_derivatives(lp_shape *shape, lp_factor factor, const lp_commuting *commuting) {
  const lp_head *head = factor.head;
  if (!lp_head_is_operator(head))
    return;
  append_derivatives(shape, lp_operand(factor),
                     head->kind == LP_HEAD_PERTURBATION ? &(lp_commuting){0} : commuting);
  if (head->kind != LP_HEAD_DERIVATIVE)
    return;
  bool is_joined = head->shape.block_count == head->operand->shape.block_count;
  lp_shape_append(shape, is_joined || lp_commutes_with_operand(commuting, head) ||
                             (lp_head_commutes_on_scalar(head) &&
                              lp_is_fully_traced(lp_operand(lp_operand(factor)))));
}

const lp_pattern *lp_pattern_new(lp_job *job, const lp_expr *lhs, bool keeps_positions) {
  lp_pattern *self = lp_failed(job) ? NULL : lp_scratch(job, 1, sizeof *self);
  if (!self)
    return NULL;
  const lp_term *term = &self->term;
  lp_first_term(job, &self->term, lhs);
  if (!lp_within_limit(job, term->size.factors, LP_MAX_PATTERN_FACTORS, "factors in a pattern") ||
      !lp_within_limit(job, term->size.slots, LP_MAX_PATTERN_SLOTS, "slots in a pattern"))
    return NULL;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    for (unsigned i = 0; i < head->rank; i++) {
      unsigned label = lp_label(slots[i]);
      bool moves = lp_slot_moves(head, i);
      for (unsigned j = 0; j < head->rank; j++)
        moves |= slots[j] == lp_mate(slots[i]) && lp_trace_flips(head, i, j);
      bool is_free = label < term->free_count;
      self->is_fixed[label] |=
          !moves || (is_free && (keeps_positions || lp_head_is(head, LP_METRIC)));
    }
  }
  return self;
}

static bool bind_label(lp_wildcards *bound, int32_t pattern, int32_t label) {
  if (!lp_is_wildcard(pattern))
    return pattern == label;
  /* n + 2 matches the labels from 2 on. */
  int32_t shift = lp_wildcard_shift(pattern);
  if (shift && shift > (lp_is_wildcard(label) ? lp_wildcard_shift(label) : label))
    return false;
  pattern -= shift;
  label -= shift;
  for (unsigned i = 0; i < bound->count; i++)
    if (bound->names[i] == pattern)
      return bound->values[i] == label;
  if (bound->count == LP_MAX_WILDCARDS)
    return false;
  bound->names[bound->count] = pattern;
  bound->values[bound->count++] = label;
  return true;
}

static bool bind_head(lp_wildcards *bound, const lp_head *pattern, const lp_head *head) {
  if (!(pattern->traits & LP_HAS_WILDCARD) || !pattern->tensor)
    return pattern == head;
  if (pattern->kind != head->kind || pattern->tensor != head->tensor ||
      pattern->connection != head->connection || !lp_order_equal(pattern->order, head->order) ||
      pattern->parameter != head->parameter ||
      (head->kind == LP_HEAD_LIE && pattern->arguments[0] != head->arguments[0]))
    return false;
  for (unsigned i = 0; i < head->number_count; i++)
    if (!bind_label(bound, pattern->numbers[i], head->numbers[i]))
      return false;
  return !head->operand || bind_head(bound, pattern->operand, head->operand);
}

int64_t lp_multiplicity(lp_job *job, const lp_head *whole, const lp_head *part) {
  if (whole->negated != part->negated)
    return 0;
  lp_coef times = lp_coef_floor(job, lp_coef_div(job, whole->exponent, part->exponent));
  return lp_coef_is_small_integer(times) ? lp_coef_small_value(times) : 0;
}

static bool fits(const search *self, const lp_head *pattern, const lp_head *head) {
  return head && bind_head(&self->match->wildcards, pattern->base, head->base) &&
         (head->rank || lp_multiplicity(self->job, head, pattern) > 0);
}

static bool place_factor(search *self, unsigned number, unsigned first_slot);
static bool place_block(overlay *self, unsigned block, const lp_permutation *blocks);

static const uint8_t *members_of(const overlay *self, unsigned block) {
  return self->shape.members + self->shape.blocks[block].start;
}

/* The dummies of the pattern choose first, then its fixed indices, and then all else. */
typedef enum demand { WANTS_MATE, WANTS_POSITION, WANTS_NOTHING } demand;

static demand demand_of(const overlay *self, unsigned slot) {
  if (slot >= self->rank)
    return WANTS_NOTHING;
  unsigned label = lp_label(self->search->pattern->slots[self->first_slot + slot]);
  if (label >= self->search->pattern->free_count)
    return WANTS_MATE;
  return self->search->is_fixed[label] ? WANTS_POSITION : WANTS_NOTHING;
}

static bool may_take(const overlay *self, unsigned slot, unsigned source) {
  if (self->is_taken[source] || slot >= self->rank)
    return !self->is_taken[source];
  lp_slot wanted = self->search->pattern->slots[self->first_slot + slot];
  return !self->search->is_fixed[lp_label(wanted)] ||
         lp_is_up(wanted) == self->factor.indices[source].up;
}

static void take(overlay *self, unsigned slot, unsigned source) {
  lp_match *match = self->search->match;
  self->is_taken[source] = true;
  match->sources[self->first_slot + slot] = (uint8_t)source;
  if (slot < self->rank)
    match->indices[lp_label(self->search->pattern->slots[self->first_slot + slot])] =
        self->factor.indices[source];
}

static bool take_first(overlay *self, unsigned slot, const uint8_t *sources, unsigned count) {
  for (unsigned i = 0; i < count; i++)
    if (may_take(self, slot, sources[i])) {
      take(self, slot, sources[i]);
      return true;
    }
  return false;
}

static int parity(const overlay *self, unsigned block) {
  const uint8_t *slots = members_of(self, block);
  const uint8_t *sources = self->search->match->sources + self->first_slot;
  int sign = 1;
  for (unsigned i = 0;
       self->shape.blocks[block].antisymmetric && i < self->shape.blocks[block].size; i++)
    for (unsigned j = 0; j < i; j++)
      sign = sources[slots[j]] > sources[slots[i]] ? -sign : sign;
  return sign;
}

static bool place_others(const overlay *self, unsigned block, const lp_permutation *blocks) {
  overlay filled = *self;
  unsigned size = self->shape.blocks[block].size;
  const uint8_t *slots = members_of(self, block);
  for (demand kind = WANTS_POSITION; kind <= WANTS_NOTHING; kind++)
    for (unsigned i = 0; i < size; i++)
      if (demand_of(self, slots[i]) == kind &&
          !take_first(&filled, slots[i], members_of(self, blocks->image[block]), size))
        return false;
  int sign = parity(self, block);
  if (!place_block(&filled, block + 1, blocks))
    return false;
  self->search->match->sign *= sign;
  return true;
}

/* Names the block that holds the other end of a dummy that is still to be placed, or gives 0.
 * Two slots of one block with the same answer are alike to every pattern. */
static unsigned far_block(const search *self, lp_index index) {
  for (unsigned label = self->pattern->free_count; label < self->pattern->size.labels; label++)
    if (self->is_open[label] && self->match->indices[label].id == index.id)
      return 0;
  for (unsigned f = 0; f < self->count; f++) {
    lp_factor factor = self->factors[f];
    for (unsigned i = 0; factor.head && i < factor.head->rank; i++)
      if (factor.indices[i].id == index.id && factor.indices[i].up != index.up)
        return 1 + f * LP_MAX_RANK + factor.head->shape.block_of[i];
  }
  return 0;
}

static bool is_new_choice(const overlay *self, unsigned slot, const uint8_t *sources,
                          unsigned choice) {
  unsigned far = far_block(self->search, self->factor.indices[sources[choice]]);
  for (unsigned i = 0; far && i < choice; i++)
    if (may_take(self, slot, sources[i]) &&
        far_block(self->search, self->factor.indices[sources[i]]) == far)
      return false;
  return far;
}

static bool place_dummies(overlay *self, unsigned block, const lp_permutation *blocks,
                          unsigned member) {
  unsigned size = self->shape.blocks[block].size;
  while (member < size && demand_of(self, members_of(self, block)[member]) != WANTS_MATE)
    member++;
  if (member == size)
    return place_others(self, block, blocks);
  search *state = self->search;
  unsigned slot = members_of(self, block)[member];
  unsigned label = lp_label(state->pattern->slots[self->first_slot + slot]);
  bool was_open = state->is_open[label];
  const uint8_t *sources = members_of(self, blocks->image[block]);
  for (unsigned i = 0; i < size && lp_tick(state->job); i++) {
    if (!may_take(self, slot, sources[i]) ||
        !(was_open ? self->factor.indices[sources[i]].id == state->match->indices[label].id
                   : is_new_choice(self, slot, sources, i)))
      continue;
    take(self, slot, sources[i]);
    state->is_open[label] = true;
    if (place_dummies(self, block, blocks, member + 1))
      return true;
    state->is_open[label] = was_open;
    self->is_taken[sources[i]] = false;
  }
  return false;
}

static bool has_demands_from(const overlay *self, unsigned block) {
  for (unsigned slot = 0; slot < self->rank; slot++)
    if (self->shape.block_of[slot] >= block && demand_of(self, slot) != WANTS_NOTHING)
      return true;
  return false;
}

static bool place_block(overlay *self, unsigned block, const lp_permutation *blocks) {
  if (block == self->shape.block_count) {
    if (!place_factor(self->search, self->number + 1, self->first_slot + self->rank))
      return false;
    self->search->match->sign *= blocks->sign;
    return true;
  }
  const lp_chain *chain = self->shape.chain;
  if (!chain || block >= chain->levels || !has_demands_from(self, block))
    return place_dummies(self, block, blocks, 0);
  unsigned degree = lp_head_core(self->factor.head)->shape.block_count;
  for (uint32_t i = chain->level_start[block]; i < chain->level_start[block + 1]; i++) {
    lp_permutation moved = *blocks;
    moved.sign = (int8_t)(blocks->sign * chain->cosets[i].sign);
    for (unsigned b = 0; b < degree; b++)
      moved.image[b] = blocks->image[chain->cosets[i].image[b]];
    if (place_dummies(self, block, &moved, 0))
      return true;
  }
  return false;
}

static bool place_slots(search *self, unsigned number, unsigned first_slot, lp_factor factor) {
  uint8_t storage[LP_MAX_RANK * (sizeof(lp_block) + 2)];
  overlay laid = {.search = self,
                  .number = number,
                  .first_slot = first_slot,
                  .rank = self->pattern->heads[number]->rank,
                  .factor = factor,
                  .shape =
                      lp_shape_copy(&lp_head_core(factor.head)->shape, storage, factor.head->rank)};
  append_derivatives(&laid.shape, factor, self->commuting);
  lp_permutation identity = lp_permutation_identity();
  return place_block(&laid, 0, &identity);
}

static bool place_factor(search *self, unsigned number, unsigned first_slot) {
  if (number == self->pattern->size.factors)
    return true;
  lp_match *match = self->match;
  unsigned bound = match->wildcards.count;
  for (unsigned f = 0; f < self->count && lp_tick(self->job); f++) {
    bool is_taken = false;
    for (unsigned earlier = 0; earlier < number; earlier++)
      is_taken |= match->factors[earlier] == f;
    match->factors[number] = f;
    if (!is_taken && fits(self, self->pattern->heads[number], self->factors[f].head) &&
        place_slots(self, number, first_slot, self->factors[f]))
      return true;
    match->wildcards.count = bound;
  }
  return false;
}

static search begin(lp_job *job, lp_match *match, const lp_pattern *pattern,
                    const lp_factor *factors, unsigned count, const lp_commuting *commuting) {
  match->sign = 1;
  match->wildcards.count = 0;
  return (search){job, &pattern->term, pattern->is_fixed, factors, count, commuting, match, {0}};
}

/* Counts alone refuse most terms, and spare the search from permuting equal factors in vain. */
static bool has_enough_factors(const search *self) {
  const lp_term *pattern = self->pattern;
  for (unsigned p = 0; p < pattern->size.factors; p++) {
    int spare = 0;
    for (unsigned f = 0; f < self->count; f++) {
      spare += fits(self, pattern->heads[p], self->factors[f].head);
      self->match->wildcards.count = 0;
    }
    for (unsigned q = 0; q < pattern->size.factors; q++)
      spare -= pattern->heads[q] == pattern->heads[p];
    if (spare < 0)
      return false;
  }
  return true;
}

bool lp_match_product(lp_job *job, lp_match *match, const lp_pattern *pattern,
                      const lp_factor *factors, unsigned count, const lp_commuting *commuting) {
  search self = begin(job, match, pattern, factors, count, commuting);
  return has_enough_factors(&self) && place_factor(&self, 0, 0);
}

bool lp_match_part(lp_job *job, lp_match *match, const lp_pattern *pattern, lp_factor factor,
                   const lp_head *part, const lp_commuting *commuting) {
  search self = begin(job, match, pattern, &factor, 1, commuting);
  return bind_head(&match->wildcards, pattern->term.heads[0], part) &&
         place_slots(&self, 0, 0, factor);
}
