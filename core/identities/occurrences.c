#include "identities/occurrences.h"

#include <stdlib.h>

#include "algebra/algebra.h"
#include "identities/diagram.h"
#include "identities/preference.h"

enum { MEASURES = 3, MOST_SCALARS = 4 };

static unsigned scalar_factors(const lp_term *term) {
  unsigned count = 0;
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    if (!head->rank && !lp_head_is(head->base, LP_RICCI_SCALAR))
      count += lp_natural_exponent(head) ? lp_natural_exponent(head) : 1;
  }
  return count;
}

unsigned lp_term_size(const lp_term *term) {
  unsigned size = lp_term_heaviness(term) + scalar_factors(term);
  for (unsigned f = 0; f < term->size.factors; f++)
    for (const lp_head *head = term->heads[f]->base; lp_head_is_operator(head);
         head = head->operand)
      size += head->kind != LP_HEAD_DERIVATIVE;
  return size;
}

static bool has_only_natural_powers(const lp_term *term) {
  for (unsigned f = 0; f < term->size.factors; f++)
    if (!lp_natural_exponent(term->heads[f]) && !lp_head_is(term->heads[f]->base, LP_DETERMINANT))
      return false;
  return true;
}

bool lp_is_monomial(const lp_term *term) {
  for (unsigned f = 0; f < term->size.factors; f++)
    if (term->heads[f]->base->function && term->heads[f]->manifolds)
      return false;
  return has_only_natural_powers(term);
}

static bool holds_a_field(const lp_term *term) {
  for (unsigned f = 0; f < term->size.factors; f++)
    if (!lp_head_is_metric_or_delta(term->heads[f]))
      return true;
  return false;
}

lp_sought lp_all_terms(lp_job *job, const lp_expr *sum, unsigned (*measure)(const lp_term *)) {
  if (lp_failed(job))
    return (lp_sought){0};
  lp_sought sought = {.sum = sum, .terms = lp_scratch(job, sum->count, sizeof(lp_record *))};
  unsigned highest = 0;
  lp_term term;
  for (lp_cursor at = lp_terms_of(sum); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, sum->free_count);
    if (!has_only_natural_powers(&term))
      return (lp_sought){.sum = sum};
    unsigned own = measure ? measure(&term) : 0;
    if (own > highest)
      sought.count = 0;
    highest = own > highest ? own : highest;
    if (own == highest && holds_a_field(&term))
      sought.terms[sought.count++] = at.record;
  }
  return sought;
}

const lp_expr *lp_with_fresh_indices(lp_job *job, const lp_expr *x) {
  lp_index *names = x ? lp_scratch(job, x->free_count, sizeof *names) : NULL;
  for (unsigned i = 0; names && i < x->free_count; i++)
    names[i] = lp_fresh_index(job, x->free[i].bundle, x->free[i].up);
  return lp_rename_free(job, x, names);
}

const lp_expr *lp_link_of(lp_job *job, lp_index first, lp_index second) {
  bool may_join = first.bundle == second.bundle &&
                  (first.up != second.up || lp_bundle_of(job, first)->levi_civita);
  return may_join ? lp_metric(job, lp_opposite(first), lp_opposite(second)) : NULL;
}

lp_sought lp_leading_terms(lp_job *job, const lp_expr *sum, unsigned (*measure)(const lp_term *)) {
  if (lp_failed(job))
    return (lp_sought){0};
  lp_sought sought = {.sum = sum, .terms = lp_scratch(job, sum->count, sizeof(lp_record *))};
  unsigned highest[MEASURES] = {0};
  lp_term term;
  for (lp_cursor at = lp_terms_of(sum); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, sum->free_count);
    unsigned own[MEASURES] = {measure(&term), lp_term_heaviness(&term), scalar_factors(&term)};
    unsigned i = 0;
    while (i < MEASURES && own[i] == highest[i])
      i++;
    if (i < MEASURES && own[i] > highest[i]) {
      memcpy(highest, own, sizeof own);
      sought.count = 0;
      sought.heaviness = lp_term_heaviness(&term);
    }
    if (term.size.factors && (i == MEASURES || own[i] == highest[i]))
      sought.terms[sought.count++] = at.record;
  }
  return sought;
}

typedef struct search {
  lp_job *job;
  lp_cofactor_visitor *visit;
  void *data;
  lp_term term, pattern, cofactor;
  const lp_head *left[LP_MAX_FACTORS]; /* of each factor of the term; NULL for nothing */
  lp_slot images[LP_MAX_SLOTS];        /* what the term has for each slot of the pattern */
  uint16_t labels[LP_MAX_SLOTS];
} search;

/* Where the search stands: at a factor of the pattern, whose slots begin at `first`. */
typedef struct place {
  unsigned factor, first;
} place;

static void untrace(lp_job *job, lp_term *untraced, const lp_term *term) {
  lp_term_init(untraced, term->free_count);
  untraced->size.labels = term->size.labels;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    lp_append_untraced(job, untraced, term->heads[f], slots, MOST_SCALARS);
}

/* A metric makes up for a free index that stands in the other position. */
static void join_free_index(search *self, lp_slot wanted, lp_slot found, unsigned bundle) {
  lp_job *job = self->job;
  self->labels[lp_label(wanted)] = (uint16_t)lp_label(found);
  if (lp_is_up(wanted) == lp_is_up(found))
    return;
  const lp_tensor *metric = job->session->bundles[bundle]->levi_civita->tensors[LP_METRIC];
  lp_slot link = lp_term_new_dummy(&self->cofactor, lp_is_up(found));
  self->labels[lp_label(wanted)] = (uint16_t)lp_label(link);
  lp_term_append(job, &self->cofactor, lp_head_tensor(job, metric, NULL), (lp_slot[]){link, found});
}

static void visit_cofactor(search *self) {
  const lp_term *term = &self->term;
  const lp_term *pattern = &self->pattern;
  lp_term_init(&self->cofactor, term->free_count);
  self->cofactor.size.labels = term->size.labels;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    if (self->left[f])
      lp_term_append(self->job, &self->cofactor, self->left[f], slots);
  for (unsigned f = 0, s = 0; f < pattern->size.factors; f++)
    for (unsigned i = 0; i < pattern->heads[f]->rank; i++, s++)
      if (lp_label(pattern->slots[s]) < pattern->free_count)
        join_free_index(self, pattern->slots[s], self->images[s],
                        pattern->heads[f]->slots[i].bundle);
  if (!lp_failed(self->job))
    self->visit(self->data, &self->cofactor, self->labels);
}

/* Whether a factor keeps the pattern's dummies, and the positions that cannot change. */
static bool fits(const search *self, place at) {
  const lp_head *head = self->pattern.heads[at.factor];
  const lp_slot *wanted = self->pattern.slots;
  for (unsigned i = 0, s = at.first; i < head->rank; i++, s++) {
    bool moves =
        lp_slot_moves(head, i) && self->job->session->bundles[head->slots[i].bundle]->levi_civita;
    if (!moves && lp_is_up(wanted[s]) != lp_is_up(self->images[s]))
      return false;
    for (unsigned earlier = 0; earlier < s; earlier++)
      if (wanted[earlier] == lp_mate(wanted[s]) &&
          self->images[earlier] != lp_mate(self->images[s]))
        return false;
  }
  return true;
}

static void match_factors(search *self, place at);

/* Tries each order within the blocks, from the member with this number on. */
static void permute_members(search *self, place at, unsigned member) {
  const lp_shape *shape = &self->pattern.heads[at.factor]->shape;
  if (member == shape->rank) {
    if (lp_tick(self->job) && fits(self, at))
      match_factors(self, (place){at.factor + 1, at.first + shape->rank});
    return;
  }
  lp_slot *images = self->images + at.first;
  unsigned slot = shape->members[member];
  lp_block block = shape->blocks[shape->block_of[slot]];
  for (unsigned other = member; other < block.start + block.size && !lp_failed(self->job);
       other++) {
    lp_swap_slots(images, slot, shape->members[other]);
    permute_members(self, at, member + 1);
    lp_swap_slots(images, slot, shape->members[other]);
  }
}

/* Tries each order of the blocks that the chain allows from this level on, after `move`. */
static void permute_blocks(search *self, place at, const lp_slot *slots, unsigned level,
                           const lp_permutation *move) {
  const lp_shape *shape = &self->pattern.heads[at.factor]->shape;
  const lp_chain *chain = shape->chain;
  if (chain && level < chain->levels) {
    for (uint32_t k = chain->level_start[level]; k < chain->level_start[level + 1]; k++) {
      lp_permutation both = *move;
      for (unsigned b = 0; b < shape->block_count; b++)
        both.image[b] = move->image[chain->cosets[k].image[b]];
      permute_blocks(self, at, slots, level + 1, &both);
    }
    return;
  }
  for (unsigned b = 0; b < shape->block_count; b++)
    for (unsigned i = 0; i < shape->blocks[b].size; i++)
      self->images[at.first + shape->members[shape->blocks[b].start + i]] =
          slots[shape->members[shape->blocks[move->image[b]].start + i]];
  permute_members(self, at, 0);
}

static bool divides(const lp_head *part, const lp_head *whole) {
  return part == whole || (whole && part->base == whole->base && lp_natural_exponent(part) &&
                           lp_natural_exponent(part) < lp_natural_exponent(whole));
}

static void match_factors(search *self, place at) {
  if (at.factor == self->pattern.size.factors) {
    visit_cofactor(self);
    return;
  }
  lp_job *job = self->job;
  const lp_head *wanted = self->pattern.heads[at.factor];
  const lp_slot *slots = self->term.slots;
  lp_permutation identity = lp_permutation_identity();
  for (unsigned f = 0; f < self->term.size.factors; slots += self->term.heads[f++]->rank) {
    const lp_head *head = self->left[f];
    if (!divides(wanted, head))
      continue;
    self->left[f] = head == wanted
                        ? NULL
                        : lp_head_power(job, head->base, false,
                                        lp_coef_sub(job, head->exponent, wanted->exponent));
    permute_blocks(self, at, slots, 0, &identity);
    self->left[f] = head;
  }
}

void lp_for_occurrences(lp_job *job, const lp_term *term, lp_sought sought,
                        lp_cofactor_visitor *visit, void *data) {
  if (lp_term_heaviness(term) < sought.heaviness)
    return;
  lp_mark mark = lp_job_mark(job);
  search *self = lp_adopt(job, lp_allocate_raw(job, sizeof *self), lp_free);
  if (!self)
    return;
  self->job = job;
  self->visit = visit;
  self->data = data;
  untrace(job, &self->term, term);
  memcpy(self->left, self->term.heads, self->term.size.factors * sizeof(lp_head *));
  for (size_t i = 0; i < sought.count && !lp_failed(job); i++) {
    lp_term_unpack(job, &self->cofactor, sought.terms[i], sought.sum->free_count);
    untrace(job, &self->pattern, &self->cofactor);
    match_factors(self, (place){0});
  }
  lp_job_rewind(job, mark);
}
