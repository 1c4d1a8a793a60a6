/* Labels a connected piece in one breadth-first pass.
 *
 * Each vertex in turn takes the arrangement of its slots that puts the labelled ones first and in
 * order. Unlabelled ones are ordered by what they lead to, and get the next labels. Every choice
 * depends on the graph alone, so a walk that never has to guess gives a canonical form. Two slots
 * that look alike stop the walk, unless exchanging them is plainly an automorphism. */
#include "base/hash.h"
#include "canonical/graph.h"

/* Two edges, followed in step through factors with two slots until they differ or end. */
typedef struct comparison {
  int order;
  unsigned ends[2]; /* the ports where they ended */
  int sign;         /* of reversing all the factors on one of the two */
} comparison;

static inline int compare_ports(const lp_graph *graph, unsigned x, unsigned y) {
  if (graph->colour && graph->colour[x] != graph->colour[y])
    return LP_COMPARE(graph->colour[x], graph->colour[y]);
  return LP_COMPARE(graph->ports[x].lean, graph->ports[y].lean);
}

static comparison follow(const lp_graph *graph, unsigned x, unsigned y) {
  comparison result = {.sign = 1};
  for (;;) {
    const lp_port *left = &graph->ports[x];
    const lp_port *right = &graph->ports[y];
    result.order = LP_COMPARE(left->code, right->code);
    if (result.order || (result.order = compare_ports(graph, x, y)))
      return result;
    x = result.ends[0] = left->partner;
    y = result.ends[1] = right->partner;
    const lp_vertex *first = &graph->vertices[graph->ports[x].vertex];
    const lp_vertex *second = &graph->vertices[graph->ports[y].vertex];
    if (first->place != second->place)
      result.order = LP_COMPARE(first->place, second->place);
    else if (first->head != second->head)
      result.order = lp_compare_heads(first->head, second->head);
    else if (!(result.order = compare_ports(graph, x, y)))
      result.order = LP_COMPARE(lp_block_of(graph, x)->orbit, lp_block_of(graph, y)->orbit);
    if (result.order || first->place != LP_NONE || first->head->rank != 2)
      return result;
    if (first->shape->blocks[0].antisymmetric)
      result.sign = -result.sign;
    x = 2U * first->first_port + 1 - x;
    y = 2U * second->first_port + 1 - y;
  }
}

static inline int compare_in_place(const lp_graph *graph, unsigned x, unsigned y) {
  lp_slot left = graph->ports[x].code;
  lp_slot right = graph->ports[y].code;
  if (left != right)
    return LP_COMPARE(left, right);
  return graph->colour ? LP_COMPARE(graph->colour[x], graph->colour[y]) : 0;
}

static inline int compare(const lp_graph *graph, unsigned x, unsigned y) {
  int order = compare_in_place(graph, x, y);
  return order ? order : follow(graph, x, y).order;
}

static bool same_block(const lp_graph *graph, unsigned x, unsigned y) {
  return graph->ports[x].vertex == graph->ports[y].vertex &&
         graph->ports[x].block == graph->ports[y].block;
}

static int block_sign(const lp_graph *graph, unsigned port) {
  return lp_block_of(graph, port)->antisymmetric ? -1 : 1;
}

/* The sign of the automorphism that exchanges two equal edges of one block, or 0 if there may be
 * none. They form one loop, or meet again in another block, or end in two equal vectors. */
static int exchange_sign(const lp_graph *graph, unsigned x, unsigned y, const comparison *edges) {
  unsigned end = edges->ends[0];
  if (end == y)
    return block_sign(graph, x) * edges->sign;
  if (same_block(graph, end, edges->ends[1]))
    return same_block(graph, end, x) ? 0 : block_sign(graph, x) * block_sign(graph, end);
  return graph->vertices[graph->ports[end].vertex].head->rank == 1 ? block_sign(graph, x) : 0;
}

int lp_twin_sign(const lp_graph *graph, unsigned port, unsigned other) {
  comparison edges = {0, {graph->ports[port].partner, graph->ports[other].partner}, 1};
  if (!same_block(graph, port, other) || !same_block(graph, edges.ends[0], edges.ends[1]) ||
      graph->ports[port].lean != graph->ports[other].lean)
    return 0;
  return exchange_sign(graph, port, other, &edges);
}

/* The same as `compare` for a block of two, but either order will do for harmless twins. */
static inline int order_pair(const lp_graph *graph, unsigned x, unsigned y) {
  int order = compare_in_place(graph, x, y);
  if (order)
    return order;
  comparison edges = follow(graph, x, y);
  return edges.order ? edges.order : -(exchange_sign(graph, x, y, &edges) > 0);
}

/* Sorts the ports of a block. Returns the number of exchanges; sets `alike` if two are equal. */
static unsigned sort_block(const lp_graph *graph, const lp_vertex *vertex, const lp_block *block,
                           uint16_t *ports, bool *alike) {
  const uint8_t *members = vertex->shape->members + block->start;
  unsigned exchanges = 0;
  for (unsigned i = 0; i < block->size; i++) {
    uint16_t port = (uint16_t)(vertex->first_port + members[i]);
    unsigned place = i;
    int order = 1;
    for (; place > 0 && (order = compare(graph, port, ports[place - 1])) < 0; place--)
      ports[place] = ports[place - 1];
    ports[place] = port;
    exchanges += i - place;
    *alike |= order == 0;
  }
  return exchanges;
}

static void list_tied(lp_graph *graph, const uint16_t *ports, unsigned count, unsigned like) {
  for (unsigned i = 0; i < count; i++)
    if (ports[i] == like || !compare(graph, ports[i], like))
      graph->tied[graph->tied_count++] = ports[i];
}

/* Whether the order among the equal ports of a sorted block can matter. */
static lp_outcome settle_ties(lp_graph *graph, const uint16_t *ports, unsigned count) {
  for (unsigned i = 1; i < count; i++) {
    comparison edges = follow(graph, ports[i - 1], ports[i]);
    int sign = edges.order ? 1 : exchange_sign(graph, ports[i - 1], ports[i], &edges);
    if (sign < 0)
      return LP_VANISHES;
    if (!sign) {
      graph->tied_count = 0;
      list_tied(graph, ports, count, ports[i]);
      return LP_TIED;
    }
  }
  return LP_LABELLED;
}

static inline void reach(lp_graph *graph, unsigned vertex) {
  graph->vertices[vertex].place = (uint16_t)graph->end.factors;
  graph->order[graph->end.factors++] = (uint16_t)vertex;
}

/* Writes a port to a slot of the output, giving its edge the next label if it has none. */
static inline void put_port(lp_graph *graph, unsigned port, unsigned slot) {
  lp_port *at = &graph->ports[port];
  if (at->code == LP_NONE) {
    lp_port *partner = &graph->ports[at->partner];
    at->code = lp_slot_of(graph->end.labels++, at->lean >= partner->lean);
    partner->code = lp_mate(at->code);
    if (graph->vertices[partner->vertex].place == LP_NONE)
      reach(graph, partner->vertex);
  }
  graph->out->slots[slot] = at->code;
  graph->source[slot] = (uint16_t)port;
}

static lp_outcome put_sorted_block(lp_graph *graph, const lp_vertex *vertex, const lp_block *from,
                                   const lp_block *to) {
  uint16_t ports[LP_MAX_RANK];
  bool alike = false;
  if (sort_block(graph, vertex, from, ports, &alike) % 2 && from->antisymmetric)
    graph->sign = -graph->sign;
  lp_outcome outcome = alike ? settle_ties(graph, ports, from->size) : LP_LABELLED;
  for (unsigned i = 0; outcome == LP_LABELLED && i < from->size; i++)
    put_port(graph, ports[i], graph->end.slots + vertex->shape->members[to->start + i]);
  return outcome;
}

/* Writes the ports of block `from` to the slots of block `to`. */
static inline __attribute__((always_inline)) lp_outcome
put_block(lp_graph *graph, const lp_vertex *vertex, const lp_block *from, const lp_block *to) {
  const uint8_t *members = vertex->shape->members;
  unsigned offset = graph->end.slots;
  unsigned first = vertex->first_port + members[from->start];
  if (from->size == 1) {
    put_port(graph, first, offset + members[to->start]);
    return LP_LABELLED;
  }
  unsigned second = vertex->first_port + members[from->start + 1];
  int order = from->size == 2 ? order_pair(graph, first, second) : 0;
  if (!order)
    return put_sorted_block(graph, vertex, from, to);
  if (from->antisymmetric)
    graph->sign *= -order;
  put_port(graph, order < 0 ? first : second, offset + members[to->start]);
  put_port(graph, order < 0 ? second : first, offset + members[to->start + 1]);
  return LP_LABELLED;
}

/* A block's lowest label, and then its colours. That tells most blocks apart without sorting. */
static inline __attribute__((always_inline)) uint64_t
block_key(const lp_graph *graph, const lp_vertex *vertex, const lp_block *block, unsigned size) {
  const uint8_t *members = vertex->shape->members + block->start;
  uint64_t lowest = LP_NONE;
  uint64_t colours = 0;
  for (unsigned i = 0; i < size; i++) {
    unsigned port = vertex->first_port + members[i];
    lowest = graph->ports[port].code < lowest ? graph->ports[port].code : lowest;
    colours += graph->colour ? graph->colour[port] : 0;
  }
  return lowest << 47 | colours >> 17;
}

/* Of the blocks that the group can bring to place `level`, the one that sorts first. NULL if there
 * are several. `blocks` is the arrangement so far. */
static const lp_permutation *choose_coset(lp_graph *graph, const lp_vertex *vertex,
                                          const uint8_t *blocks, unsigned level) {
  const lp_shape *shape = vertex->shape;
  const lp_permutation *first = &shape->chain->cosets[shape->chain->level_start[level]];
  const lp_permutation *end = &shape->chain->cosets[shape->chain->level_start[level + 1]];
  const lp_permutation *best = NULL;
  uint64_t lowest = UINT64_MAX;
  unsigned size = shape->blocks[level].size;
  for (const lp_permutation *coset = first; coset < end; coset++) {
    const lp_block *block = &shape->blocks[blocks[coset->image[level]]];
    /* Most blocks are pairs, and a constant size unrolls the loop. */
    uint64_t key =
        size == 2 ? block_key(graph, vertex, block, 2) : block_key(graph, vertex, block, size);
    if (key <= lowest)
      best = key < lowest ? coset : NULL;
    lowest = key < lowest ? key : lowest;
  }
  if (best)
    return best;

  uint16_t sorted[2][LP_MAX_RANK];
  uint16_t *best_ports = sorted[0];
  unsigned equals = 0;
  for (const lp_permutation *coset = first; coset < end; coset++) {
    uint16_t *ports = sorted[best_ports == sorted[0]];
    bool alike = false;
    sort_block(graph, vertex, &shape->blocks[blocks[coset->image[level]]], ports, &alike);
    int order = best ? 0 : -1;
    for (unsigned i = 0; !order && i < size; i++)
      order = compare(graph, ports[i], best_ports[i]);
    if (order < 0) {
      best = coset;
      best_ports = ports;
      equals = graph->tied_count = 0;
    }
    if (order <= 0) {
      equals++;
      list_tied(graph, ports, alike ? size : 1, ports[0]);
    }
  }
  return equals == 1 ? best : NULL;
}

static lp_outcome put_exchangeable_blocks(lp_graph *graph, const lp_vertex *vertex) {
  const lp_shape *shape = vertex->shape;
  const lp_chain *chain = shape->chain;
  const uint8_t *const identity = chain->cosets[0].image;
  const uint8_t *blocks = identity;
  uint8_t products[2][LP_MAX_RANK];
  for (unsigned level = 0; level < chain->levels; level++) {
    if (chain->level_start[level + 1] - chain->level_start[level] > 1) {
      const lp_permutation *coset = choose_coset(graph, vertex, blocks, level);
      if (!coset)
        return LP_TIED;
      graph->sign *= coset->sign;
      uint8_t *product = products[blocks == products[0]];
      for (unsigned b = level; blocks != identity && b < chain->levels; b++)
        product[b] = blocks[coset->image[b]];
      blocks = blocks == identity ? coset->image : product;
    }
    lp_outcome outcome =
        put_block(graph, vertex, &shape->blocks[blocks[level]], &shape->blocks[level]);
    if (outcome != LP_LABELLED)
      return outcome;
  }
  return LP_LABELLED;
}

/* The commonest vertex by far: an (anti)symmetric matrix that was reached by one of its two ports.
 */
static inline bool put_link_of_chain(lp_graph *graph, const lp_vertex *vertex) {
  unsigned first = vertex->first_port;
  if (vertex->shape->rank != 2 || vertex->shape->block_count != 1 ||
      graph->ports[first].code == graph->ports[first + 1].code)
    return false;
  unsigned exchanged = graph->ports[first].code > graph->ports[first + 1].code;
  unsigned slot = graph->end.slots;
  if (vertex->shape->blocks[0].antisymmetric && exchanged)
    graph->sign = -graph->sign;
  graph->out->slots[slot] = graph->ports[first + exchanged].code;
  graph->source[slot] = (uint16_t)(first + exchanged);
  put_port(graph, first + 1 - exchanged, slot + 1);
  return true;
}

static lp_outcome put_vertex(lp_graph *graph, const lp_vertex *vertex) {
  const lp_shape *shape = vertex->shape;
  lp_outcome outcome = shape->chain ? put_exchangeable_blocks(graph, vertex) : LP_LABELLED;
  for (unsigned b = shape->chain ? shape->chain->levels : 0;
       outcome == LP_LABELLED && b < shape->block_count; b++)
    outcome = put_block(graph, vertex, &shape->blocks[b], &shape->blocks[b]);
  return outcome;
}

lp_outcome lp_walk(lp_graph *graph, unsigned vertex) {
  graph->end = graph->start;
  graph->sign = 1;
  reach(graph, vertex);
  for (unsigned place = graph->start.factors; place < graph->end.factors; place++) {
    const lp_vertex *at = &graph->vertices[graph->order[place]];
    lp_outcome outcome = put_link_of_chain(graph, at) ? LP_LABELLED : put_vertex(graph, at);
    if (outcome != LP_LABELLED)
      return outcome;
    graph->out->heads[place] = at->head;
    graph->end.slots += at->shape->rank;
  }
  return LP_LABELLED;
}

void lp_undo_walk(lp_graph *graph) {
  for (unsigned place = graph->start.factors; place < graph->end.factors; place++) {
    lp_vertex *vertex = &graph->vertices[graph->order[place]];
    vertex->place = LP_NONE;
    for (unsigned port = vertex->first_port; port < vertex->first_port + vertex->head->rank; port++)
      if (graph->ports[port].partner != port)
        graph->ports[port].code = LP_NONE;
  }
}
