/* Individualisation and refinement (McKay and Piperno, "Practical graph isomorphism, II").
 *
 * A node of the search tree is a colouring. If the walk gets through with it, the node is a leaf.
 * Otherwise each of the tied ports is given a colour of its own in turn. The canonical form is the
 * least leaf, by the hashes of the colourings on the way to it and then by its labels. Two equal
 * leaves reveal an automorphism: an odd one makes the term zero, and an even one spares the
 * branches that it maps onto those already seen. */

#include "base/hash.h"
#include "canonical/graph.h"

typedef struct search {
  lp_graph *graph;
  unsigned port_count;
  uint16_t *ports;  /* of the piece */
  uint16_t *number; /* of each port in that list; automorphisms act on these */
  uint16_t *path;   /* the number singled out at each depth */
  bool vanishes;

  bool has_best;
  int best_sign;
  lp_labelled best;
  lp_position best_end;
  uint16_t *best_source, *best_path;
  uint64_t *best_hashes;

  uint16_t *automorphisms;
  size_t automorphism_count, automorphism_capacity;
} search;

/* The vertex whose colours have the lowest sum, if there is only one. */
static unsigned distinguished_vertex(const lp_graph *graph) {
  unsigned found = LP_NONE;
  uint64_t lowest = UINT64_MAX;
  for (unsigned m = 0; m < graph->member_count; m++) {
    const lp_vertex *vertex = &graph->vertices[graph->members[m]];
    uint64_t sum = 0;
    for (unsigned i = 0; i < vertex->head->rank; i++)
      sum += graph->colour[vertex->first_port + i];
    if (sum <= lowest)
      found = sum < lowest ? graph->members[m] : LP_NONE;
    lowest = sum < lowest ? sum : lowest;
  }
  return found;
}

static lp_outcome try_walk(lp_graph *graph, unsigned *start) {
  if (*start == LP_NONE)
    *start = distinguished_vertex(graph);
  if (*start == LP_NONE)
    return LP_TIED;
  lp_outcome outcome = lp_walk(graph, *start);
  lp_undo_walk(graph);
  return outcome;
}

/* In a tiny piece, two steps reach nearly every port, and to make sure costs more than it saves. */
static bool is_tiny(const search *self) {
  return self->port_count <= 20;
}

static uint64_t refine(search *self) {
  if (is_tiny(self))
    lp_spread_colours(self->graph);
  else
    lp_refine(self->graph, self->ports, self->port_count);
  uint64_t hash = 0;
  for (unsigned i = 0; i < self->port_count; i++)
    hash += self->graph->colour[self->ports[i]];
  return hash;
}

/* Stores the automorphism from the best leaf to this one. Returns the depth to go on at: where the
 * two paths part, if it maps the one branch there onto the other. */
static unsigned note_automorphism(search *self, unsigned depth) {
  size_t count = self->port_count;
  uint16_t *all = lp_grow(self->graph->job, self->automorphisms, &self->automorphism_capacity,
                          self->automorphism_count + 1, count * sizeof *all);
  if (!all)
    return 0;
  self->automorphisms = all;
  uint16_t *image = all + count * self->automorphism_count++;
  const uint16_t *source = self->graph->source + self->graph->start.slots;
  for (size_t i = 0; i < count; i++)
    image[self->number[self->best_source[i]]] = self->number[source[i]];
  for (unsigned d = 0; d < depth && image[self->best_path[d]] == self->path[d]; d++)
    if (self->best_path[d] != self->path[d])
      return d;
  return depth;
}

static unsigned visit_leaf(search *self, unsigned depth) {
  lp_graph *graph = self->graph;
  lp_labelled leaf = lp_piece_in_hand(graph);
  int order = self->has_best ? lp_compare_labelled(&leaf, &self->best) : -1;
  if (order == 0) {
    self->vanishes |= graph->sign != self->best_sign;
    return note_automorphism(self, depth);
  }
  if (order < 0) {
    self->has_best = true;
    self->best_sign = graph->sign;
    self->best_end = graph->end;
    lp_copy_labelled(&self->best, &leaf);
    memcpy(self->best_source, graph->source + graph->start.slots,
           self->port_count * sizeof(uint16_t));
    memcpy(self->best_path, self->path, depth * sizeof(uint16_t));
  }
  return depth;
}

/* The orbits of the automorphisms that fix a node's path, as a union-find forest. */
typedef struct orbits {
  uint16_t *parent;
  bool *tried; /* at each root */
  size_t automorphisms_seen;
} orbits;

static unsigned root_of(const orbits *forest, unsigned number) {
  while (forest->parent[number] != number)
    number = forest->parent[number] = forest->parent[forest->parent[number]];
  return number;
}

static void update_orbits(const search *self, orbits *forest, unsigned depth) {
  for (; forest->automorphisms_seen < self->automorphism_count; forest->automorphisms_seen++) {
    const uint16_t *image = self->automorphisms + forest->automorphisms_seen * self->port_count;
    unsigned fixed = 0;
    while (fixed < depth && image[self->path[fixed]] == self->path[fixed])
      fixed++;
    for (unsigned i = 0; fixed == depth && i < self->port_count; i++) {
      unsigned from = root_of(forest, i);
      unsigned to = root_of(forest, image[i]);
      forest->parent[from] = (uint16_t)to;
      forest->tried[to] |= forest->tried[from];
    }
  }
}

/* Whether an earlier port of the cell is a twin of this one, in colour too. */
static bool repeats_twin(search *self, const uint16_t *cell, unsigned place) {
  const lp_graph *graph = self->graph;
  unsigned port = cell[place];
  for (unsigned i = place; i-- > 0 && graph->ports[cell[i]].vertex == graph->ports[port].vertex;) {
    int sign = lp_twin_sign(graph, port, cell[i]);
    if (sign &&
        graph->colour[graph->ports[port].partner] == graph->colour[graph->ports[cell[i]].partner]) {
      self->vanishes |= sign < 0;
      return true;
    }
  }
  return false;
}

static unsigned visit_node(search *self, unsigned depth, unsigned start);

static unsigned visit_children(search *self, unsigned depth, unsigned start) {
  lp_graph *graph = self->graph;
  size_t count = self->port_count;
  unsigned cell_size = graph->tied_count;
  uint64_t *colour = graph->colours[0];
  uint64_t *saved = lp_allocate_raw(graph->job, count * (sizeof *saved + 5));
  if (!saved)
    return 0;
  uint16_t *cell = memcpy(saved + count, graph->tied, cell_size * sizeof *cell);
  orbits forest = {cell + count, memset(cell + 2 * count, 0, count), 0};
  for (uint16_t i = 0; i < count; i++) {
    saved[i] = colour[self->ports[i]];
    forest.parent[i] = i;
  }
  unsigned resume = depth;
  for (unsigned i = 0; i < cell_size && resume >= depth && !self->vanishes; i++) {
    unsigned port = cell[i];
    update_orbits(self, &forest, depth);
    bool *tried = &forest.tried[root_of(&forest, self->number[port])];
    bool is_known = *tried || repeats_twin(self, cell, i);
    *tried = true;
    if (is_known || !lp_tick_by(graph->job, 1 + count / 8))
      continue;
    self->path[depth] = self->number[port];
    colour[port] = lp_hash_pair(colour[port], depth);
    resume = visit_node(self, depth + 1, start == LP_NONE ? graph->ports[port].vertex : start);
    for (size_t j = 0; j < count; j++)
      colour[self->ports[j]] = saved[j];
  }
  lp_free(saved);
  return resume < depth ? resume : depth;
}

/* Returns the depth at which the search goes on. */
static unsigned visit_node(search *self, unsigned depth, unsigned start) {
  uint64_t hash = 0;
  lp_outcome outcome = depth ? try_walk(self->graph, &start) : LP_TIED;
  if (outcome == LP_TIED && (depth || !is_tiny(self))) {
    hash = refine(self);
    outcome = try_walk(self->graph, &start);
  } else if (start == LP_NONE) {
    lp_count_classes(self->graph, self->ports, self->port_count);
  }
  if (outcome == LP_VANISHES) {
    self->vanishes = true;
    return 0;
  }
  if (!lp_within_limit(self->graph->job, depth, self->port_count - 1, "steps in a labelling"))
    return 0;
  hash = hash << 1 | (outcome == LP_TIED);
  if (self->has_best && hash > self->best_hashes[depth])
    return depth;
  self->has_best = self->has_best && hash == self->best_hashes[depth];
  self->best_hashes[depth] = hash;
  return outcome == LP_TIED ? visit_children(self, depth, start) : visit_leaf(self, depth);
}

static lp_outcome search_tree(lp_graph *graph, unsigned start) {
  uint16_t lists[3][graph->out->size.slots];
  search self = {.graph = graph, .ports = lists[0], .number = lists[1], .path = lists[2]};
  for (unsigned m = 0; m < graph->member_count; m++) {
    const lp_vertex *vertex = &graph->vertices[graph->members[m]];
    for (unsigned i = 0; i < vertex->head->rank; i++) {
      self.number[vertex->first_port + i] = (uint16_t)self.port_count;
      self.ports[self.port_count++] = (uint16_t)(vertex->first_port + i);
    }
  }
  size_t count = self.port_count;
  self.best_hashes = lp_allocate_raw(
      graph->job, count * (sizeof(uint64_t) + sizeof(lp_head *) + 3 * sizeof(uint16_t)));
  if (!self.best_hashes)
    return LP_VANISHES;
  self.best.heads = (const lp_head **)(self.best_hashes + count);
  self.best.slots = (lp_slot *)(self.best.heads + count);
  self.best_source = self.best.slots + count;
  self.best_path = self.best_source + count;

  visit_node(&self, 0, start);
  bool found = self.has_best && !self.vanishes && !lp_failed(graph->job);
  if (found) {
    graph->end = self.best_end;
    graph->sign = self.best_sign;
    lp_labelled piece = lp_piece_in_hand(graph);
    lp_copy_labelled(&piece, &self.best);
  }
  lp_free(self.best_hashes);
  lp_free(self.automorphisms);
  return found ? LP_LABELLED : LP_VANISHES;
}

lp_outcome lp_search(lp_graph *graph, unsigned vertex) {
  lp_colour_ports(graph);
  lp_spread_colours(graph);
  graph->colour = graph->colours[0];
  lp_outcome outcome = try_walk(graph, &vertex);
  if (outcome == LP_TIED)
    outcome = search_tree(graph, vertex);
  graph->colour = NULL;
  return outcome;
}
