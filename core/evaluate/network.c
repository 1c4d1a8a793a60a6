/* A term is a network of arrays, joined by its dummies. They are multiplied in the order that a
 * plan gives, whose wires are the labels of the term. */
#include "evaluate/evaluate.h"
#include "evaluate/plan.h"

typedef struct network {
  const lp_ring *ring;
  lp_term term;
  lp_plan plan;
  const lp_word *arrays[LP_MOST_NODES];
  uint16_t slot_labels[LP_MAX_SLOTS];
  uint16_t free_labels[LP_MAX_SLOTS]; /* 0, 1, 2, ... */
} network;

static const lp_view ONE = {0};

static void attach(network *net, lp_view view) {
  net->arrays[net->plan.node_count] = view.words;
  lp_plan_add(&net->plan, view.labels, view.rank);
}

static lp_view view_of(const network *net, unsigned node) {
  return (lp_view){net->arrays[node], net->plan.nodes[node].rank, net->plan.nodes[node].wires};
}

/* Replaces two nodes by their product, in the place of the first. One node alone is traced. */
static void join(network *net, lp_node_pair pair) {
  lp_view x = view_of(net, pair.first);
  lp_view y = pair.first == pair.second ? ONE : view_of(net, pair.second);
  uint16_t *labels = lp_scratch(net->ring->space->job, x.rank + y.rank, sizeof *labels);
  if (!labels)
    return;
  lp_plan_join(&net->plan, pair, labels);
  net->arrays[pair.first] = lp_array_new(net->ring, net->plan.nodes[pair.first].size);
  lp_add_product(net->ring, net->plan.ranges, lp_small(1), view_of(net, pair.first), x, y);
}

static void lay_out(network *net, const lp_word *const *probes) {
  const lp_term *term = &net->term;
  lp_plan_begin(&net->plan, term->size.labels);
  for (unsigned factor = 0, first = 0; factor < term->size.factors; factor++) {
    const lp_head *head = term->heads[factor];
    char positions[LP_MAX_RANK];
    for (unsigned i = 0; i < head->rank; i++) {
      unsigned label = lp_label(term->slots[first + i]);
      positions[i] = lp_is_up(term->slots[first + i]) ? 'u' : 'd';
      net->slot_labels[first + i] = (uint16_t)label;
      net->plan.ranges[label] = net->ring->space->dimensions[head->slots[i].bundle];
    }
    const lp_word *words = lp_components(net->ring, head, positions);
    attach(net, (lp_view){words, head->rank, net->slot_labels + first});
    first += head->rank;
  }
  for (unsigned label = 0; probes && label < term->free_count; label++)
    attach(net, (lp_view){probes[label], 1, net->free_labels + label});
  if (!net->plan.node_count)
    attach(net, (lp_view){.words = lp_array_one(net->ring)});
}

/* Leaves the product of all the nodes in the first. */
static void contract(network *net) {
  lp_job *job = net->ring->space->job;
  while (!lp_failed(job) && !lp_plan_is_done(&net->plan)) {
    lp_node_pair pair = lp_plan_next(&net->plan, LP_FEWEST_PRODUCTS);
    join(net, pair.first <= pair.second ? pair : (lp_node_pair){pair.second, pair.first});
  }
}

lp_word *lp_evaluate(const lp_ring *ring, const lp_expr *x, const lp_word *const *probes) {
  lp_job *job = ring->space->job;
  lp_view total = {.rank = probes ? 0 : x->free_count};
  double count = 1;
  for (unsigned i = 0; i < total.rank; i++)
    count *= (double)ring->space->dimensions[x->free[i].bundle];
  lp_word *words = lp_array_new(ring, count);
  lp_mark start = lp_job_mark(job);
  network *net = words ? lp_adopt(job, lp_allocate_raw(job, sizeof *net), lp_free) : NULL;
  if (!net)
    return NULL;
  net->ring = ring;
  for (unsigned i = 0; i < x->free_count; i++)
    net->free_labels[i] = (uint16_t)i;
  total.words = words;
  total.labels = net->free_labels;

  lp_mark mark = lp_job_mark(job);
  for (lp_cursor at = lp_terms_of(x); lp_tick(job) && lp_next_term(&at);) {
    lp_term_unpack(job, &net->term, at.record, x->free_count);
    lay_out(net, probes);
    contract(net);
    lp_add_product(ring, net->plan.ranges, lp_record_coef(at.record), total, view_of(net, 0), ONE);
    lp_job_rewind(job, mark);
  }
  lp_job_rewind(job, start);
  return lp_failed(job) ? NULL : words;
}
