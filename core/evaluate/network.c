/* A term is a network of arrays, joined by its dummies. It is contracted two arrays at a time,
 * always the two whose product shrinks the network most. */
#include "evaluate/evaluate.h"

enum { NO_NODE = UINT16_MAX, MOST_NODES = LP_MAX_FACTORS + LP_MAX_SLOTS };

typedef struct node {
  lp_view view;
  double size;
} node;

typedef struct network {
  const lp_ring *ring;
  lp_term term;
  node nodes[MOST_NODES];
  unsigned node_count;
  uint16_t slot_labels[LP_MAX_SLOTS];
  uint16_t free_labels[LP_MAX_SLOTS]; /* 0, 1, 2, ... */
  size_t ranges[LP_LABEL_END];
  uint16_t ends[LP_LABEL_END][2]; /* the nodes that hold each label */
} network;

static const lp_view ONE = {0};

static void attach(network *net, unsigned number, lp_view view) {
  double size = 1;
  for (unsigned i = 0; i < view.rank; i++) {
    uint16_t *ends = net->ends[view.labels[i]];
    ends[ends[0] != NO_NODE] = (uint16_t)number;
    size *= (double)net->ranges[view.labels[i]];
  }
  net->nodes[number] = (node){view, size};
}

/* Replaces two nodes by their product, in the place of the first. One node alone is traced. */
static void join(network *net, unsigned first, unsigned second) {
  lp_view x = net->nodes[first].view;
  lp_view y = first == second ? ONE : net->nodes[second].view;
  uint16_t *labels = lp_scratch(net->ring->space->job, x.rank + y.rank, sizeof *labels);
  if (!labels)
    return;
  lp_view product = {.labels = labels};
  double size = 1;
  for (unsigned i = 0; i < x.rank + y.rank; i++) {
    uint16_t label = i < x.rank ? x.labels[i] : y.labels[i - x.rank];
    uint16_t *ends = net->ends[label];
    for (unsigned end = 0; end < 2; end++)
      ends[end] = ends[end] == second ? (uint16_t)first : ends[end];
    if (ends[0] == ends[1]) {
      ends[0] = ends[1] = NO_NODE;
    } else {
      labels[product.rank++] = label;
      size *= (double)net->ranges[label];
    }
  }
  product.words = lp_array_new(net->ring, size);
  lp_add_product(net->ring, net->ranges, lp_small(1), product, x, y);
  net->nodes[second].view = ONE;
  net->nodes[first] = (node){product, size};
}

static double shared_size(const network *net, const uint16_t pair[2]) {
  lp_view x = net->nodes[pair[0]].view;
  double shared = 1;
  for (unsigned i = 0; i < x.rank; i++) {
    const uint16_t *ends = net->ends[x.labels[i]];
    if (ends[0] == pair[1] || ends[1] == pair[1])
      shared *= (double)net->ranges[x.labels[i]];
  }
  return shared;
}

/* The two ends of the dummy to contract next, or NULL if none is left. */
static const uint16_t *best_pair(const network *net) {
  const uint16_t *best = NULL;
  double least_growth = 0;
  double least_work = 0;
  for (unsigned label = 0; label < net->term.size.labels; label++) {
    const uint16_t *ends = net->ends[label];
    if (ends[1] == NO_NODE)
      continue;
    if (ends[0] == ends[1])
      return ends;
    double x = net->nodes[ends[0]].size;
    double y = net->nodes[ends[1]].size;
    double shared = shared_size(net, ends);
    double work = x * y / shared;
    double growth = work / shared - x - y;
    if (!best || growth < least_growth || (growth == least_growth && work < least_work)) {
      best = ends;
      least_growth = growth;
      least_work = work;
    }
  }
  return best;
}

static void lay_out(network *net, const lp_word *const *probes) {
  const lp_term *term = &net->term;
  memset(net->ends, 0xff, term->size.labels * sizeof *net->ends);
  net->node_count = 0;
  for (unsigned factor = 0, first = 0; factor < term->size.factors; factor++) {
    const lp_head *head = term->heads[factor];
    char positions[LP_MAX_RANK];
    for (unsigned i = 0; i < head->rank; i++) {
      unsigned label = lp_label(term->slots[first + i]);
      positions[i] = lp_is_up(term->slots[first + i]) ? 'u' : 'd';
      net->slot_labels[first + i] = (uint16_t)label;
      net->ranges[label] = net->ring->space->dimensions[head->slots[i].manifold];
    }
    const lp_word *words = lp_components(net->ring, head, positions);
    attach(net, net->node_count++, (lp_view){words, head->rank, net->slot_labels + first});
    first += head->rank;
  }
  for (unsigned label = 0; probes && label < term->free_count; label++)
    attach(net, net->node_count++, (lp_view){probes[label], 1, net->free_labels + label});
  if (!net->node_count)
    attach(net, net->node_count++, (lp_view){.words = lp_array_one(net->ring)});
}

/* Leaves the product of all the nodes in the first. */
static void contract(network *net) {
  lp_job *job = net->ring->space->job;
  for (const uint16_t *pair = best_pair(net); pair && !lp_failed(job); pair = best_pair(net))
    join(net, pair[pair[1] < pair[0]], pair[pair[1] >= pair[0]]);
  for (unsigned i = 1; i < net->node_count && !lp_failed(job); i++)
    if (net->nodes[i].view.words)
      join(net, 0, i);
}

lp_word *lp_evaluate(const lp_ring *ring, const lp_expr *x, const lp_word *const *probes) {
  lp_job *job = ring->space->job;
  lp_view total = {.rank = probes ? 0 : x->free_count};
  double count = 1;
  for (unsigned i = 0; i < total.rank; i++)
    count *= (double)ring->space->dimensions[x->free[i].manifold];
  lp_word *words = lp_array_new(ring, count);
  lp_mark start = lp_job_mark(job);
  network *net = words ? lp_scratch(job, 1, sizeof *net) : NULL;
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
    lp_add_product(ring, net->ranges, lp_record_coef(at.record), total, net->nodes[0].view, ONE);
    lp_job_rewind(job, mark);
  }
  lp_job_rewind(job, start);
  return lp_failed(job) ? NULL : words;
}
