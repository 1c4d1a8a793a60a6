/* Colour refinement. A port's colour is a hash of its surroundings, further out with each round. */
#include "base/hash.h"
#include "canonical/graph.h"

/* Odd multipliers, which keep the parts of a sum from standing in for one another. */
static const uint64_t OWN = 0xd6e8feb86659fd93U, BLOCK = 0xca5a826395121157U;

/* The other port of a block of two, or LP_NONE. */
static inline unsigned sibling(const lp_graph *graph, unsigned port) {
  const lp_vertex *vertex = &graph->vertices[graph->ports[port].vertex];
  const lp_block *block = &vertex->shape->blocks[graph->ports[port].block];
  if (block->size != 2)
    return LP_NONE;
  const uint8_t *members = vertex->shape->members + block->start;
  return 2U * vertex->first_port + members[0] + members[1] - port;
}

/* Where a port lies on a cycle that runs through blocks of two. */
typedef struct on_cycle {
  uint16_t cycle, step;
  uint16_t length; /* 0 if the path ends instead of closing */
} on_cycle;

static void trace_cycle(const lp_graph *graph, on_cycle *found, unsigned start) {
  uint16_t path[graph->out->size.slots];
  unsigned count = 0;
  unsigned port = start;
  for (unsigned other; found[port].cycle == LP_NONE && (other = sibling(graph, port)) != LP_NONE;) {
    found[port] = found[other] = (on_cycle){(uint16_t)start, (uint16_t)(count / 2), 0};
    path[count++] = (uint16_t)port;
    path[count++] = (uint16_t)other;
    port = graph->ports[other].partner;
  }
  for (unsigned i = 0; port == start && i < count; i++)
    found[path[i]].length = (uint16_t)(count / 2);
}

static uint64_t distance_between(on_cycle x, on_cycle y) {
  unsigned apart = (unsigned)(x.step < y.step ? y.step - x.step : x.step - y.step);
  return x.cycle != y.cycle || !x.length ? 0
                                         : 1 + (2 * apart < x.length ? apart : x.length - apart);
}

/* Refinement alone cannot split a regular graph, and contractions of equal tensors are regular. So
 * a port starts out knowing its multiple edges, the length of its cycle, and how far that cycle
 * runs before it returns to the same factor. */
void lp_colour_ports(lp_graph *graph) {
  on_cycle cycles[graph->out->size.slots];
  uint8_t edges_to[graph->out->size.factors];
  for (unsigned m = 0; m < graph->member_count; m++) {
    const lp_vertex *vertex = &graph->vertices[graph->members[m]];
    edges_to[graph->members[m]] = 0;
    for (unsigned i = 0; i < vertex->head->rank; i++)
      cycles[vertex->first_port + i] = (on_cycle){LP_NONE, 0, 0};
  }
  for (unsigned m = 0; m < graph->member_count; m++) {
    const lp_vertex *vertex = &graph->vertices[graph->members[m]];
    const lp_shape *shape = vertex->shape;
    unsigned first = vertex->first_port;
    unsigned end = first + shape->rank;
    for (unsigned port = first; port < end; port++) {
      if (cycles[port].cycle == LP_NONE)
        trace_cycle(graph, cycles, port);
      edges_to[graph->ports[graph->ports[port].partner].vertex]++;
    }
    uint64_t distances = 0;
    for (unsigned b = 1; b < shape->block_count; b++)
      for (unsigned c = 0; c < b && shape->blocks[b].size == 2; c++)
        distances += distance_between(cycles[first + shape->members[shape->blocks[b].start]],
                                      cycles[first + shape->members[shape->blocks[c].start]]);
    for (unsigned port = first; port < end; port++) {
      const lp_port *at = &graph->ports[port];
      unsigned neighbour = graph->ports[at->partner].vertex;
      uint64_t features = (uint64_t)at->code << 48 | (uint64_t)cycles[port].length << 32 |
                          (uint64_t)edges_to[neighbour] << 16 |
                          (uint64_t)shape->blocks[at->block].orbit << 8 | (uint64_t)at->lean << 1 |
                          (neighbour == at->vertex);
      graph->colours[0][port] = vertex->head->key + features * OWN + distances * BLOCK;
    }
    for (unsigned port = first; port < end; port++)
      edges_to[graph->ports[graph->ports[port].partner].vertex] = 0;
  }
}

/* Mixes each port's colour with its partner's, and returns the block's colour. */
static inline __attribute__((always_inline)) uint64_t
spread_to_block(const lp_port *ports, unsigned first, const uint8_t *members, unsigned size,
                const uint64_t *restrict from, uint64_t *restrict to) {
  uint64_t sum = 0;
  for (unsigned i = 0; i < size; i++) {
    size_t port = first + members[i];
    sum += to[port] = lp_hash_mix(from[port] * OWN + from[ports[port].partner]);
  }
  return lp_hash_mix(sum);
}

static void spread_once(const lp_graph *graph, const uint64_t *restrict from,
                        uint64_t *restrict to) {
  for (unsigned m = 0; m < graph->member_count; m++) {
    const lp_vertex *vertex = &graph->vertices[graph->members[m]];
    const lp_shape *shape = vertex->shape;
    unsigned first = vertex->first_port;
    uint64_t of_block[LP_MAX_RANK];
    uint64_t of_vertex = 0;
    for (unsigned b = 0; b < shape->block_count; b++) {
      const uint8_t *members = shape->members + shape->blocks[b].start;
      unsigned size = shape->blocks[b].size;
      /* Most blocks are pairs, and a constant size unrolls the loop. */
      of_block[b] = size == 2 ? spread_to_block(graph->ports, first, members, 2, from, to)
                              : spread_to_block(graph->ports, first, members, size, from, to);
      of_vertex += of_block[b];
    }
    for (size_t port = first; port < first + shape->rank; port++)
      to[port] += of_block[graph->ports[port].block] * BLOCK + of_vertex;
  }
}

void lp_spread_colours(lp_graph *graph) {
  spread_once(graph, graph->colours[0], graph->colours[1]);
  spread_once(graph, graph->colours[1], graph->colours[0]);
}

unsigned lp_count_classes(lp_graph *graph, const uint16_t *ports, unsigned count) {
  const uint64_t *colour = graph->colours[0];
  size_t capacity = 16;
  while (capacity < 3 * (size_t)count)
    capacity *= 2;
  struct {
    uint16_t port, size;
  } classes[capacity];
  memset(classes, 0, sizeof classes);
  uint16_t used[capacity];
  unsigned class_count = 0;
  for (unsigned i = 0; i < count; i++) {
    size_t place = (colour[ports[i]] >> 32) & (capacity - 1);
    while (classes[place].size && colour[classes[place].port] != colour[ports[i]])
      place = (place + 1) & (capacity - 1);
    classes[place].port = ports[i];
    used[class_count] = (uint16_t)place;
    class_count += !classes[place].size++;
  }
  unsigned smallest = UINT32_MAX;
  uint64_t lowest = 0;
  for (unsigned i = 0; i < class_count; i++) {
    unsigned size = classes[used[i]].size;
    uint64_t own = colour[classes[used[i]].port];
    if (size < smallest || (size == smallest && own < lowest)) {
      smallest = size;
      lowest = own;
    }
  }
  graph->tied_count = 0;
  for (unsigned i = 0; i < count; i++)
    if (colour[ports[i]] == lowest)
      graph->tied[graph->tied_count++] = ports[i];
  return class_count;
}

void lp_refine(lp_graph *graph, const uint16_t *ports, unsigned count) {
  unsigned before = 0;
  unsigned classes = lp_count_classes(graph, ports, count);
  do {
    lp_spread_colours(graph);
    before = classes;
    classes = lp_count_classes(graph, ports, count);
  } while (classes > before && classes < count);
}
