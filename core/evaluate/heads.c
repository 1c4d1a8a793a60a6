/* The components of each kind of head. An operator acts on its operand with the indices where they
 * stand, so no rule about what a metric may pass through is taken from the engine. */

#include "base/hash.h"
#include "evaluate/evaluate.h"

typedef struct placed_head {
  const lp_ring *ring;
  const lp_head *head;
  const char *positions;
} placed_head;

typedef struct known {
  placed_head of;
  lp_word *words;
  char positions[];
} known;

static double count_of(const lp_ring *ring, const lp_head *head) {
  return lp_component_count(ring->space, head, 0, head->rank);
}

/* X is all the slots of `head`. */
static lp_frame whole(const lp_ring *ring, const lp_head *head, unsigned manifold) {
  return (lp_frame){ring, ring->space->dimensions[manifold], (size_t)count_of(ring, head), 1, 0};
}

/* X and Y are the slots of `head` on either side of one. */
static lp_frame around(const lp_ring *ring, const lp_head *head, unsigned slot) {
  const lp_space *space = ring->space;
  return (lp_frame){ring, space->dimensions[head->slots[slot].bundle],
                    (size_t)lp_component_count(space, head, 0, slot),
                    (size_t)lp_component_count(space, head, slot + 1, head->rank), 0};
}

static lp_coef weight_on(const lp_head *head, unsigned manifold) {
  return head->tensor->manifolds >> manifold & 1 ? head->tensor->weight : lp_small(0);
}

/* NULL where the connection acts as PD does. */
static const lp_word *christoffel_on(const lp_ring *ring, const lp_connection *connection,
                                     unsigned bundle) {
  const lp_tensor *tensor = lp_christoffel_on(connection, bundle);
  return tensor ? lp_components_of(ring, tensor->connection, tensor->role, "udd") : NULL;
}

static void add_derivative(const lp_ring *ring, lp_word *out, const lp_head *head,
                           const char *positions) {
  const lp_head *operand = head->operand;
  unsigned manifold = head->connection->bundle->number;
  const lp_word *deep = lp_components(lp_deeper(ring), operand, positions);
  const lp_word *slope = lp_array_gradient(ring, deep, count_of(ring, operand), manifold);
  lp_frame all = whole(ring, operand, manifold);
  lp_accumulate(all, out, lp_small(1), "Xc=Xc", slope, NULL);
  lp_coef weight = weight_on(operand, manifold);
  if (head->connection->is_partial || (!operand->rank && lp_coef_is_zero(weight)))
    return;

  const lp_word *x = lp_array_truncate(ring, deep, count_of(ring, operand));

  for (unsigned i = 0; i < operand->rank; i++) {
    bool up = positions[i] == 'u';
    const lp_word *christoffel = christoffel_on(ring, head->connection, operand->slots[i].bundle);
    lp_frame frame = around(ring, operand, i);
    frame.other = all.dimension;
    if (christoffel)
      lp_accumulate(frame, out, lp_small(up ? 1 : -1), up ? "XaYC=XeY,aCe" : "XaYC=XeY,eCa", x,
                    christoffel);
  }
  const lp_word *christoffel =
      lp_coef_is_zero(weight) ? NULL : christoffel_on(ring, head->connection, manifold);
  if (christoffel)
    lp_accumulate(all, out, lp_coef_neg(ring->space->job, weight), "Xc=X,ece", x, christoffel);
}

static void add_lie_derivative(const lp_ring *ring, lp_word *out, const lp_head *head,
                               const char *positions) {
  const lp_head *operand = head->operand;
  unsigned manifold = head->arguments[0]->free[0].bundle;
  double dimension = (double)ring->space->dimensions[manifold];
  double count = count_of(ring, operand);
  const lp_word *deep = lp_components(lp_deeper(ring), operand, positions);
  const lp_word *vector = lp_evaluate(lp_deeper(ring), head->arguments[0], NULL);
  const lp_word *x = lp_array_truncate(ring, deep, count);
  const lp_word *shear = lp_array_gradient(ring, vector, dimension, manifold);

  lp_frame all = whole(ring, operand, manifold);
  lp_accumulate(all, out, lp_small(1), "X=Xe,e", lp_array_gradient(ring, deep, count, manifold),
                lp_array_truncate(ring, vector, dimension));
  for (unsigned i = 0; i < operand->rank; i++) {
    bool up = positions[i] == 'u';
    if (operand->slots[i].bundle == manifold)
      lp_accumulate(around(ring, operand, i), out, lp_small(up ? -1 : 1),
                    up ? "XaY=XeY,ae" : "XaY=XeY,ea", x, shear);
  }
  lp_accumulate(all, out, weight_on(operand, manifold), "X=X,ee", x, shear);
}

void lp_add_perturbation(const lp_ring *ring, lp_word *out, const lp_head *head,
                         const char *positions, lp_order order) {
  const lp_ring *deep = lp_perturbed_ring(ring, order);
  const lp_word *x = lp_components(deep, head, positions);
  if (x)
    ring->methods->perturb(ring, out, deep, x, (size_t)count_of(ring, head), order);
}

static void add_rate(const lp_ring *ring, lp_word *out, const lp_head *head,
                     const char *positions) {
  const lp_ring *deep = lp_deeper(ring);
  const lp_word *x = lp_components(deep, head->operand, positions);
  if (x)
    ring->methods->rate(ring, out, deep, x, (size_t)count_of(ring, head), head->parameter);
}

static void add_scalar(const lp_ring *ring, lp_word *out, int sign, const lp_word *x) {
  lp_accumulate((lp_frame){.ring = ring}, out, lp_small(sign), "=", x, NULL);
}

static void add_power(const lp_ring *ring, lp_word *out, const lp_head *head) {
  lp_word *base = lp_array_new(ring, 1);
  add_scalar(ring, base, head->negated ? -1 : 1, lp_components(ring, head->operand, ""));
  add_scalar(ring, out, 1, lp_array_power(ring, base, head->exponent));
}

static void add_function(const lp_ring *ring, lp_word *out, const lp_head *head) {
  lp_word *arguments = lp_array_new(ring, head->argument_count);
  for (unsigned i = 0; arguments && i < head->argument_count; i++)
    add_scalar(ring, arguments + i * ring->width, 1, lp_evaluate(ring, head->arguments[i], NULL));
  if (!lp_failed(ring->space->job))
    ring->methods->function(ring, out, head, arguments);
}

void lp_move_slot(const lp_ring *ring, lp_word *out, const lp_head *head, unsigned slot,
                  char position, const lp_word *x) {
  const lp_connection *connection =
      ring->space->job->session->bundles[head->slots[slot].bundle]->levi_civita;
  const lp_word *metric =
      lp_components_of(ring, connection, LP_METRIC, position == 'u' ? "uu" : "dd");
  lp_accumulate(around(ring, head, slot), out, lp_small(1), "XaY=XeY,ae", x, metric);
}

/* Moves one slot from the other position, if some slot is not where its definition has it. Only
 * Levi-Civita derivatives are passed, to save differentiating every placement anew. */
static bool add_by_moving(const lp_ring *ring, lp_word *out, const lp_head *head,
                          const char *positions) {
  char given[LP_MAX_RANK + 1];
  memcpy(given, positions, head->rank);
  const lp_head *inner = head;
  for (; inner->kind == LP_HEAD_DERIVATIVE; inner = inner->operand) {
    given[inner->rank - 1] = 'd';
    if (!lp_keeps_first_metric(inner->connection))
      break;
  }
  if (inner == head && head->kind == LP_HEAD_TENSOR)
    lp_given_positions(head->tensor, given);
  else if (inner->kind == LP_HEAD_TENSOR && inner->tensor->role != LP_DELTA)
    for (unsigned i = 0; i < inner->rank; i++)
      given[i] = inner->tensor->slots[i].up ? 'u' : 'd';

  unsigned slot = 0;
  while (slot < head->rank && given[slot] == positions[slot])
    slot++;
  if (slot == head->rank)
    return false;
  lp_job *job = ring->space->job;
  const lp_bundle *bundle = job->session->bundles[head->slots[slot].bundle];
  if (!bundle->levi_civita)
    return !lp_fail(job, LP_INVALID, "%s has no metric to move an index", bundle->symbol->name);
  memcpy(given + slot + 1, positions + slot + 1, head->rank - slot - 1);
  lp_move_slot(ring, out, head, slot, positions[slot], lp_components(ring, head, given));
  return true;
}

void lp_add_head(const lp_ring *ring, lp_word *out, const lp_head *head, const char *positions) {
  if (lp_head_is(head, LP_METRIC) && !memcmp(positions, "uu", 2)) {
    lp_add_inverse_metric(ring, out, head->tensor->connection);
    return;
  }
  bool is_identity = lp_head_is(head, LP_DELTA) && positions[0] != positions[1];
  if (!is_identity && add_by_moving(ring, out, head, positions))
    return;
  switch (head->kind) {
  case LP_HEAD_TENSOR:
    lp_add_tensor(ring, out, head);
    break;
  case LP_HEAD_FUNCTION:
    add_function(ring, out, head);
    break;
  case LP_HEAD_BRACKETS:
    add_scalar(ring, out, 1, lp_evaluate(ring, head->arguments[0], NULL));
    break;
  case LP_HEAD_POWER:
    add_power(ring, out, head);
    break;
  case LP_HEAD_PERTURBATION:
    lp_add_perturbation(ring, out, head->operand, positions, head->order);
    break;
  case LP_HEAD_RATE:
    add_rate(ring, out, head, positions);
    break;
  case LP_HEAD_DERIVATIVE:
    add_derivative(ring, out, head, positions);
    break;
  case LP_HEAD_LIE:
    add_lie_derivative(ring, out, head, positions);
    break;
  }
}

static bool is_same(const void *item, const void *key) {
  const placed_head *x = item;
  const placed_head *y = key;
  return x->ring == y->ring && x->head == y->head &&
         !memcmp(x->positions, y->positions, x->head->rank);
}

static void forget(void *entry) {
  lp_array_free(((known *)entry)->words);
  lp_free(entry);
}

const lp_word *lp_components(const lp_ring *ring, const lp_head *head, const char *positions) {
  lp_space *space = ring->space;
  lp_job *job = space->job;
  if (lp_failed(job))
    return NULL;
  uint64_t hash = lp_hash_pair(head->key + ring->width, lp_hash_bytes(positions, head->rank));
  known *entry = lp_set_find(&space->known, hash, is_same, &(placed_head){ring, head, positions});
  if (entry)
    return entry->words;

  entry = lp_allocate(job, 1, sizeof *entry + head->rank);
  if (!entry)
    return NULL;
  entry->of = (placed_head){ring, head, memcpy(entry->positions, positions, head->rank)};
  entry->words = lp_array_allocate(ring, count_of(ring, head));
  space->known_bytes += count_of(ring, head) * (double)(ring->width * sizeof(lp_word));
  lp_mark mark = lp_job_mark(job);
  if (entry->words)
    ring->methods->head(ring, entry->words, head, positions);
  lp_job_rewind(job, mark);
  if (lp_poll(job) && lp_set_add(job, &space->known, hash, entry))
    return entry->words;
  forget(entry);
  return NULL;
}

const lp_word *lp_components_of(const lp_ring *ring, const lp_connection *connection, lp_role role,
                                const char *positions) {
  const lp_head *head = lp_head_tensor(ring->space->job, connection->tensors[role], NULL);
  return head ? lp_components(ring, head, positions) : NULL;
}

void lp_space_clear(lp_space *space) {
  lp_set_clear(&space->known, forget);
  space->known_bytes = 0;
}
