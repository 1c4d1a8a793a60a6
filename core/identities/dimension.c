/* In N dimensions, antisymmetrising N + 1 indices gives zero. By the second fundamental theorem of
 * invariant theory, every identity that depends on the dimension is a sum of such ones.
 *
 * A relation cuts N + 1 of a diagram's pairs into left and right ends, and sums over the ways to
 * pair those again, with signs. With a volume form it is enough to cut its N pairs and one more.
 *
 * The relations are the minors of a symmetric matrix of inner products, and so a Gröbner basis for
 * any order that leads with the diagonal. One such order puts the metrics between free indices
 * first. So a relation with more of those than any given term is never needed, and most have. */

#include "base/hash.h"
#include "canonical/canonical.h"
#include "identities/diagram.h"
#include "identities/preference.h"
#include "identities/relations.h"

enum { LEFT, RIGHT, SIDES };

typedef struct cut {
  lp_relations *relations;
  lp_diagram *diagram; /* its last two factors mark the two sides */
  const lp_bundle *bundle;
  unsigned size;   /* N + 1 */
  uint16_t *pairs; /* the lesser point of each that lies on the bundle */
  unsigned pair_count;
  unsigned spare_metrics; /* how many more than this term those of a relation may have */
  uint16_t ends[SIDES][LP_MAX_RANK];
  /* For each left end, an earlier one that it is antisymmetric with anyway; or its own number. */
  uint8_t twins[LP_MAX_RANK];
} cut;

/* A totally antisymmetric head that belongs to no tensor, and is only ever canonicalised. */
typedef struct marker {
  lp_head head;
  lp_slot_info slots[LP_MAX_RANK];
  lp_block block;
  uint8_t members[LP_MAX_RANK], block_of[LP_MAX_RANK];
} marker;

static void make_marker(marker *self, const lp_bundle *bundle, unsigned rank) {
  self->block = (lp_block){.size = (uint8_t)rank, .antisymmetric = true};
  for (unsigned i = 0; i < rank; i++) {
    self->slots[i] = (lp_slot_info){.bundle = bundle->number, .lean = LP_LEAN_DOWN};
    self->members[i] = (uint8_t)i;
    self->block_of[i] = 0;
  }
  self->head =
      (lp_head){.rank = rank,
                .id = UINT32_MAX - bundle->number,
                .key = UINT64_MAX,
                .shape = {rank, 1, false, &self->block, self->members, self->block_of, NULL},
                .slots = self->slots,
                .base = &self->head};
}

static void emit_diagram(const cut *self, lp_sink *sink, int sign) {
  lp_term term;
  if (lp_diagram_term(sink->job, self->diagram, self->diagram->factor_count - SIDES, &term))
    lp_emit(sink, &term, lp_small(sign));
}

/* Exchanging the mates of twins gives the same term, so they take theirs in ascending order. */
static void emit_pairings(cut *self, lp_sink *sink, unsigned first, int sign) {
  if (first == self->size) {
    emit_diagram(self, sink, sign);
    return;
  }
  uint16_t *right = self->ends[RIGHT];
  for (unsigned i = first; i < self->size && !lp_failed(sink->job); i++) {
    if (self->twins[first] != first && right[i] < right[self->twins[first]])
      continue;
    lp_swap_slots(right, first, i);
    lp_diagram_pair(self->diagram, self->ends[LEFT][first], right[first]);
    emit_pairings(self, sink, first + 1, i == first ? sign : -sign);
    lp_swap_slots(right, first, i);
  }
}

static bool is_record(const void *item, const void *key) {
  return lp_records_match(item, key);
}

bool lp_is_first_visit(lp_relations *self, const lp_term *name) {
  uint8_t buffer[LP_MAX_RECORD];
  const lp_record *record = lp_term_pack(buffer, name, lp_small(1));
  uint64_t hash = lp_record_hash(record);
  if (lp_set_find(&self->antisymmetrised, hash, is_record, record))
    return false;
  void *copy = lp_arena_copy(self->job, self->arena, record, lp_record_size(record));
  return copy && lp_set_add(self->job, &self->antisymmetrised, hash, copy);
}

/* Each of a relation's terms leads to it. The cut diagram's canonical form tells it from others,
 * and is zero if symmetries alone make the relation vanish. */
static bool is_new_relation(cut *self) {
  lp_relations *relations = self->relations;
  lp_job *job = relations->job;
  unsigned marked = self->diagram->slot_count - SIDES * self->size;
  for (unsigned side = 0; side < SIDES; side++)
    for (unsigned i = 0; i < self->size; i++)
      lp_diagram_pair(self->diagram, self->ends[side][i], marked++);
  lp_term term;
  lp_term canonical;
  return lp_diagram_term(job, self->diagram, self->diagram->factor_count, &term) &&
         lp_canonicalise(job, &canonical, &term) && lp_is_first_visit(relations, &canonical);
}

static bool are_twins(const lp_diagram *diagram, lp_point p, lp_point q) {
  if (p.factor != q.factor || p.factor == LP_MAX_FACTORS || !p.moves || !q.moves)
    return false;
  const lp_shape *shape = &diagram->heads[p.factor]->shape;
  return shape->block_of[p.slot] == shape->block_of[q.slot];
}

/* Returns how many left ends have a twin. */
static unsigned find_twins(cut *self) {
  const lp_point *points = self->diagram->points;
  const uint16_t *left = self->ends[LEFT];
  unsigned count = 0;
  for (unsigned j = 0; j < self->size; j++) {
    self->twins[j] = (uint8_t)j;
    for (unsigned i = 0; i < j; i++)
      if (are_twins(self->diagram, points[left[i]], points[left[j]]))
        self->twins[j] = (uint8_t)i;
    count += self->twins[j] != j;
  }
  return count;
}

static void relate_cut(cut *self) {
  lp_sink *sink = is_new_relation(self) ? lp_relation_open(self->relations) : NULL;
  if (sink) {
    cut mirrored = *self;
    memcpy(mirrored.ends[LEFT], self->ends[RIGHT], sizeof *self->ends);
    memcpy(mirrored.ends[RIGHT], self->ends[LEFT], sizeof *self->ends);
    emit_pairings(find_twins(&mirrored) > find_twins(self) ? &mirrored : self, sink, 0, 1);
  }
  lp_relation_close(self->relations, sink);
  for (unsigned i = 0; i < self->size; i++)
    lp_diagram_pair(self->diagram, self->ends[LEFT][i], self->ends[RIGHT][i]);
}

/* Whether the slots `inner` and `outer` belong to one run of derivatives of one connection. */
static bool are_of_one_run(const lp_head *head, unsigned inner, unsigned outer) {
  while (head->rank > outer + 1 || head->kind != LP_HEAD_DERIVATIVE)
    head = head->operand;
  const lp_connection *connection = head->connection;
  while (head->rank > inner && head->connection == connection)
    head = head->operand;
  return head->rank <= inner;
}

/* Whether antisymmetrising two slots of a factor says nothing that other relations do not: they
 * are symmetric, or derivatives that commute up to a tail, or R_[a|c|b]d, which is R_abcd / 2. */
static bool is_redundant(const lp_head *head, unsigned i, unsigned j) {
  unsigned inner = i < j ? i : j;
  unsigned outer = i < j ? j : i;
  const lp_shape *shape = &head->shape;
  if (shape->block_of[i] == shape->block_of[j])
    return !shape->blocks[shape->block_of[i]].antisymmetric && !(head->needs & LP_NEEDS_FROZEN);
  if (inner >= head->tensor->rank)
    return are_of_one_run(head, inner, outer);
  return outer < head->tensor->rank && head->tensor->role == LP_RIEMANN &&
         lp_keeps_first_metric(head->tensor->connection) && !(head->needs & LP_NEEDS_FROZEN);
}

/* Makes `point` the end number `count` of a side, unless that gives no new relation. */
static bool add_end(cut *self, unsigned side, unsigned count, unsigned point) {
  const lp_point *points = self->diagram->points;
  const lp_point *added = &points[point];
  for (unsigned i = 0; added->factor != LP_MAX_FACTORS && i < count; i++) {
    const lp_point *other = &points[self->ends[side][i]];
    if (other->factor == added->factor &&
        is_redundant(self->diagram->heads[added->factor], added->slot, other->slot))
      return false;
  }
  self->ends[side][count] = (uint16_t)point;
  return true;
}

/* How many metrics the first `count` cuts can add, by pairing free indices of the two sides. */
static unsigned added_metrics(const cut *self, unsigned count) {
  unsigned only[SIDES] = {0};
  for (unsigned i = 0; i < count; i++) {
    bool left_is_free = self->ends[LEFT][i] >= self->diagram->slot_count;
    bool right_is_free = self->ends[RIGHT][i] >= self->diagram->slot_count;
    only[right_is_free] += left_is_free != right_is_free;
  }
  return only[LEFT] < only[RIGHT] ? only[LEFT] : only[RIGHT];
}

/* The two sides are alike, so the first pair is cut one way only. Without a metric, each pair is:
 * the upper ends go left. */
static void choose_pairs(cut *self, unsigned count, unsigned next) {
  if (count == self->size) {
    relate_cut(self);
    return;
  }
  const lp_point *points = self->diagram->points;
  for (; next + self->size - count <= self->pair_count && lp_tick(self->relations->job); next++) {
    unsigned p = self->pairs[next];
    unsigned q = points[p].mate;
    for (unsigned way = 0; way < (count && self->bundle->levi_civita ? 2 : 1); way++) {
      bool p_goes_left = points[p].up != way;
      if (add_end(self, LEFT, count, p_goes_left ? p : q) &&
          add_end(self, RIGHT, count, p_goes_left ? q : p) &&
          added_metrics(self, count + 1) <= self->spare_metrics)
        choose_pairs(self, count + 1, next + 1);
    }
  }
}

/* Goes through the pairs in a random order, and cuts those that it can. */
static void choose_random_pairs(cut *self, uint64_t *seed) {
  unsigned count = 0;
  for (unsigned next = 0; next < self->pair_count && count < self->size; next++) {
    uint64_t random = lp_hash_pair(*seed, next);
    lp_swap_slots(self->pairs, next, next + (unsigned)(random / 2 % (self->pair_count - next)));
    unsigned ends[SIDES] = {self->pairs[next], self->diagram->points[self->pairs[next]].mate};
    unsigned way = random % 2;
    count += (add_end(self, LEFT, count, ends[way]) && add_end(self, RIGHT, count, ends[!way])) ||
             (add_end(self, LEFT, count, ends[!way]) && add_end(self, RIGHT, count, ends[way]));
  }
  *seed = lp_hash_mix(*seed);
  if (count == self->size)
    relate_cut(self);
}

/* Schouten's identity: ε_[a...b g_c]d = 0, where the volume form's slots begin at `first`. */
static void relate_by_volume_form(cut *self, unsigned first) {
  lp_diagram *diagram = self->diagram;
  const lp_point *points = diagram->points;
  for (unsigned end = 0; end < SIDES * self->pair_count; end++) {
    unsigned c = end % 2 ? points[self->pairs[end / 2]].mate : self->pairs[end / 2];
    unsigned d = points[c].mate;
    if (points[c].factor == points[first].factor || points[d].factor == points[first].factor)
      continue;
    lp_sink *sink = lp_relation_open(self->relations);
    if (!sink)
      return;
    emit_diagram(self, sink, 1);
    for (unsigned slot = first; slot < first + self->size - 1; slot++) {
      unsigned a = points[slot].mate;
      lp_diagram_pair(diagram, slot, c);
      lp_diagram_pair(diagram, a, d);
      emit_diagram(self, sink, -1);
      lp_diagram_pair(diagram, slot, a);
      lp_diagram_pair(diagram, c, d);
    }
    lp_relation_close(self->relations, sink);
  }
}

/* With no `draws`, it takes every cut. */
static void relate_on(lp_relations *relations, const lp_term *term, const lp_bundle *bundle,
                      unsigned size, unsigned draws, uint64_t seed) {
  lp_job *job = relations->job;
  marker side;
  make_marker(&side, bundle, size);
  unsigned metrics = lp_needless_metrics(term);
  cut self = {.relations = relations, .bundle = bundle, .size = size};
  if (term->free_count <= 2)
    self.spare_metrics = 1;
  else if (metrics < relations->most_metrics)
    self.spare_metrics = relations->most_metrics - metrics;
  const lp_head *const sides[SIDES] = {&side.head, &side.head};
  lp_diagram *diagram = self.diagram =
      lp_diagram_new(job, term, relations->free, size, sides, SIDES);
  if (!diagram || !(self.pairs = lp_scratch(job, diagram->point_count, sizeof *self.pairs)))
    return;
  unsigned volume_form = UINT32_MAX;
  for (unsigned p = 0; p < diagram->point_count; p++) {
    const lp_point *point = &diagram->points[p];
    const lp_head *head = p < diagram->slot_count ? diagram->heads[point->factor] : NULL;
    if (head == &side.head || point->bundle != bundle->number)
      continue;
    if (p < point->mate)
      self.pairs[self.pair_count++] = (uint16_t)p;
    if (head && !point->slot && lp_head_is(head, LP_EPSILON))
      volume_form = p;
  }
  if (volume_form != UINT32_MAX)
    relate_by_volume_form(&self, volume_form);
  else if (!draws)
    choose_pairs(&self, 0, 0);
  while (draws-- && lp_tick(job))
    choose_random_pairs(&self, &seed);
}

/* The diagrams write its traces with its inverse, whose own relations bring in ever more of it. */
static bool is_second_curvature(const lp_tensor *tensor) {
  return tensor && tensor->connection && lp_has_second_metric(tensor->connection) &&
         (tensor->role == LP_RIEMANN || tensor->role == LP_RICCI ||
          tensor->role == LP_RICCI_SCALAR);
}

/* N + 1, unless the term's diagram is sure to have fewer pairs on the manifold; then 0. */
static uint64_t cut_size(const lp_term *term, const lp_bundle *bundle) {
  if (!lp_coef_is_small_integer(bundle->dimension))
    return 0;
  uint64_t points = term->free_count;
  for (unsigned f = 0; f < term->size.factors; f++) {
    const lp_head *head = term->heads[f];
    const lp_tensor *tensor = head->base->tensor;
    if (is_second_curvature(tensor))
      return 0;
    for (unsigned i = 0; i < head->rank; i++)
      points += head->slots[i].bundle == bundle->number;
    if (tensor && (tensor->role == LP_RICCI || tensor->role == LP_RICCI_SCALAR) &&
        tensor->connection->bundle == bundle)
      points += (4 - tensor->rank) * (uint64_t)(head->rank ? 1 : lp_natural_power(head));
  }
  uint64_t size = (uint64_t)lp_coef_small_value(bundle->dimension) + 1;
  return size <= points / 2 ? size : 0;
}

bool lp_may_relate_by_dimension(const lp_job *job, const lp_term *term) {
  for (unsigned m = 0; m < job->session->bundle_count; m++)
    if (cut_size(term, job->session->bundles[m]))
      return true;
  return false;
}

void lp_relate_by_random_cuts(lp_relations *self, const lp_term *term, unsigned count,
                              uint64_t seed) {
  const lp_session *session = self->job->session;
  for (unsigned m = 0; m < session->bundle_count; m++) {
    uint64_t size = cut_size(term, session->bundles[m]);
    if (size && lp_within_limit(self->job, size, LP_MAX_RANK, "antisymmetrised indices"))
      relate_on(self, term, session->bundles[m], (unsigned)size, count, seed);
  }
}

void lp_relate_by_dimension(lp_relations *self, const lp_term *term) {
  lp_relate_by_random_cuts(self, term, 0, 0);
}
