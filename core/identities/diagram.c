#include "identities/diagram.h"

#include "identities/background.h"
#include "identities/preference.h"

enum { UNSEEN = UINT16_MAX };

/* R_ab = R_acb^c and R = R_ab^ab, under the operators of `head`. */
static void append_as_riemann(lp_job *job, lp_term *term, const lp_head *head,
                              const lp_slot *slots) {
  const lp_tensor *trace = head->tensor;
  lp_slot untraced[LP_MAX_RANK + 4];
  untraced[0] = trace->rank ? slots[0] : lp_term_new_dummy(term, false);
  untraced[1] = lp_term_new_dummy(term, false);
  untraced[2] = trace->rank ? slots[1] : lp_mate(untraced[0]);
  untraced[3] = lp_mate(untraced[1]);
  for (unsigned i = trace->rank; i < head->rank; i++)
    untraced[4 + i - trace->rank] = slots[i];
  const lp_head *riemann = lp_head_tensor(job, trace->connection->tensors[LP_RIEMANN], NULL);
  lp_term_append(job, term, lp_head_with_core(job, head, riemann), untraced);
}

void lp_append_untraced(lp_job *job, lp_term *term, const lp_head *head, const lp_slot *slots,
                        unsigned most_scalars) {
  const lp_tensor *tensor = head->base->tensor;
  unsigned count = head->rank ? 1 : lp_natural_power(head);
  if (!count || !most_scalars ||
      (tensor->role != LP_RICCI &&
       (tensor->role != LP_RICCI_SCALAR || lp_has_second_metric(tensor->connection)))) {
    lp_term_append(job, term, head, slots);
    return;
  }
  for (unsigned i = 0; i < count && i < most_scalars; i++)
    append_as_riemann(job, term, head->base, slots);
  if (count > most_scalars)
    lp_term_append(job, term, lp_head_power(job, head->base, false, lp_small(count - most_scalars)),
                   NULL);
}

static void add_factor(lp_diagram *self, const lp_head *head, const lp_slot *slots) {
  for (unsigned i = 0; i < head->rank; i++)
    self->points[self->slot_count++] = (lp_point){.factor = (uint16_t)self->factor_count,
                                                  .slot = (uint8_t)i,
                                                  .bundle = head->slots[i].bundle,
                                                  .up = lp_is_up(slots[i]),
                                                  .moves = lp_slot_moves(head, i)};
  self->heads[self->factor_count++] = head;
}

/* The two labels of a link count as one, which `alias` gives. */
typedef struct pairing {
  uint16_t alias[LP_LABEL_END];
  uint16_t first_end[LP_LABEL_END];
} pairing;

static void meet_label(lp_diagram *self, pairing *labels, unsigned label, unsigned point) {
  uint16_t *other = &labels->first_end[labels->alias[label]];
  if (*other == UNSEEN)
    *other = (uint16_t)point;
  else
    lp_diagram_pair(self, *other, point);
}

static void add_links(lp_job *job, lp_diagram *self, unsigned bundle_number) {
  const lp_bundle *bundle = job->session->bundles[bundle_number];
  if (self->deltas[bundle_number])
    return;
  self->deltas[bundle_number] = lp_head_tensor(job, bundle->delta, NULL);
  if (bundle->levi_civita)
    self->metrics[bundle_number] =
        lp_head_tensor(job, bundle->levi_civita->tensors[LP_METRIC], NULL);
}

lp_diagram *lp_diagram_new(lp_job *job, const lp_term *term, const lp_index *free_indices,
                           unsigned most_scalars, const lp_head *const *extra,
                           unsigned extra_count) {
  lp_term bare;
  pairing labels;
  lp_term_init(&bare, term->free_count);
  bare.size.labels = term->size.labels;
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    const lp_connection *owner = head->base->tensor ? head->base->tensor->connection : NULL;
    if (!lp_head_is_metric_or_delta(head))
      lp_append_untraced(job, &bare, head, slots,
                         owner && lp_has_no_weyl_tensor(owner) ? 0 : most_scalars);
  }
  lp_extent size = bare.size;
  for (unsigned f = 0; f < extra_count; f++)
    lp_term_append(job, &bare, extra[f], (lp_slot[LP_MAX_RANK]){0});
  lp_diagram *self = lp_adopt(job, lp_allocate_raw(job, sizeof *self), lp_free);
  if (!self || lp_failed(job))
    return NULL;

  for (uint16_t label = 0; label < size.labels; label++) {
    labels.alias[label] = label;
    labels.first_end[label] = UNSEEN;
  }
  slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank)
    if (lp_head_is_metric_or_delta(term->heads[f]))
      labels.alias[lp_label(slots[1])] = (uint16_t)lp_label(slots[0]);

  self->factor_count = self->slot_count = 0;
  for (unsigned f = 0; f < bare.size.factors; f++)
    add_factor(self, bare.heads[f], bare.slots + self->slot_count);
  self->point_count = self->slot_count;
  for (unsigned s = 0; s < size.slots; s++)
    meet_label(self, &labels, lp_label(bare.slots[s]), s);
  for (unsigned i = 0; i < term->free_count; i++) {
    self->points[self->point_count] = (lp_point){
        .factor = LP_MAX_FACTORS, .bundle = free_indices[i].bundle, .up = !free_indices[i].up};
    meet_label(self, &labels, i, self->point_count++);
  }
  memset(self->deltas, 0, sizeof self->deltas);
  for (unsigned p = 0; p < self->point_count; p++)
    add_links(job, self, self->points[p].bundle);
  return lp_failed(job) ? NULL : self;
}

static lp_slot free_slot(const lp_diagram *self, unsigned point) {
  return lp_slot_of(point - self->slot_count, !self->points[point].up);
}

/* Joins two points, of which `p` is the lesser. */
static bool join(lp_job *job, const lp_diagram *self, lp_term *term, unsigned p, unsigned q) {
  const lp_point *near = &self->points[p];
  const lp_point *far = &self->points[q];
  const lp_head *metric = near->up == far->up ? self->metrics[near->bundle] : NULL;
  if (p >= self->slot_count) {
    lp_slot ends[] = {free_slot(self, near->up ? p : q), free_slot(self, near->up ? q : p)};
    return lp_term_append(job, term, metric ? metric : self->deltas[near->bundle], ends);
  }
  lp_slot end = 0;
  if (q >= self->slot_count) {
    end = free_slot(self, q);
  } else {
    end = lp_term_new_dummy(term, far->moves ? near->up : !far->up);
    term->slots[q] = lp_mate(end);
  }
  if (near->moves || lp_is_up(end) == near->up) {
    term->slots[p] = end;
    return true;
  }
  term->slots[p] = lp_term_new_dummy(term, near->up);
  return lp_term_append(job, term, metric, (lp_slot[]){lp_mate(term->slots[p]), end});
}

bool lp_diagram_term(lp_job *job, const lp_diagram *diagram, unsigned factor_count, lp_term *term) {
  lp_term_init(term, diagram->point_count - diagram->slot_count);
  for (unsigned f = 0; f < factor_count; f++) {
    const lp_head *head = term->heads[term->size.factors++] = diagram->heads[f];
    term->size.slots += head->rank;
    term->size.needs |= head->needs;
  }
  unsigned used = term->size.slots;
  for (unsigned p = 0; p < diagram->point_count; p++) {
    unsigned q = diagram->points[p].mate;
    if ((p < used || p >= diagram->slot_count) && p < q && !join(job, diagram, term, p, q))
      return false;
  }
  return true;
}
