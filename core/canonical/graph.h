/* A term as a graph: its factors are the vertices, its slots the ports, and its dummies the edges.
 * Private to this folder.
 *
 * Each connected piece is labelled on its own. A walk (walk.c) labels most pieces in one pass.
 * Where the walk meets slots that it cannot tell apart, a search (search.c) colours the ports
 * (refine.c) and tries the choices that are left.
 *
 * Arrays on the stack are as long as the term needs. At their limits they would spread a small
 * term over dozens of pages, and touching those costs more than a short command's work. */
#ifndef LP_CANONICAL_GRAPH_H
#define LP_CANONICAL_GRAPH_H

#include "term/term.h"

enum { LP_NONE = UINT16_MAX };

typedef struct lp_port {
  uint16_t partner; /* the other end of its dummy; itself for a free index */
  uint16_t vertex;
  lp_slot code; /* its canonical label and position, or LP_NONE while it has none */
  uint8_t block;
  uint8_t lean;
} lp_port;

typedef struct lp_vertex {
  const lp_head *head;
  const lp_shape *shape;
  uint16_t first_port;
  uint16_t place; /* in the walk's order, or LP_NONE before the walk reaches it */
} lp_vertex;

/* How far the canonical term has been written. */
typedef struct lp_position {
  unsigned factors, slots, labels;
} lp_position;

typedef struct lp_graph {
  lp_job *job;
  lp_term *out;
  lp_position start, end; /* of the piece in hand, within `out` */
  int sign;               /* of its latest walk */
  const uint64_t *colour; /* of each port; NULL outside the search */

  unsigned tied_count; /* the ports that the latest walk could not tell apart */
  uint16_t tied[LP_MAX_SLOTS];

  unsigned member_count; /* the vertices of the piece, once lp_find_piece has run */
  uint16_t members[LP_MAX_FACTORS + 1];

  lp_vertex vertices[LP_MAX_FACTORS];
  lp_port ports[LP_MAX_SLOTS + 8];
  uint16_t order[LP_MAX_FACTORS + 24]; /* the vertex at each place of `out` */
  uint16_t source[LP_MAX_SLOTS + 40];  /* the port at each slot of `out` */
  uint16_t holder[2 * LP_LABEL_END];   /* the port that holds each slot value of the term */

  uint64_t colours[2][LP_MAX_SLOTS + 8];
  /* Shapes that differ from their head's, since a trace lets derivatives commute. */
  lp_shape shapes[LP_MAX_FACTORS];
  uint8_t shape_storage[LP_MAX_SLOTS * (sizeof(lp_block) + 2)];
} lp_graph;

typedef enum lp_outcome { LP_LABELLED, LP_TIED, LP_VANISHES } lp_outcome;

void lp_build_graph(lp_graph *graph, const lp_term *term);
/* Lists the vertices that are connected to this one in `members`. */
void lp_find_piece(lp_graph *graph, unsigned vertex);

/* Labels the piece from this vertex on, and writes it to `out` between `start` and `end`. */
lp_outcome lp_walk(lp_graph *graph, unsigned vertex);
/* Takes the labels of the latest walk off the graph again. What it wrote to `out` stays. */
void lp_undo_walk(lp_graph *graph);
/* If two ports of one block lead to one other block: the sign of exchanging the two edges. */
int lp_twin_sign(const lp_graph *graph, unsigned port, unsigned other);

/* The colours of `members` are in colours[0]. They depend on the graph alone, not on its
 * numbering, and a collision between two only costs time. */
void lp_colour_ports(lp_graph *graph);
/* Mixes the colours within two steps of each port into its own. */
void lp_spread_colours(lp_graph *graph);
/* Returns how many colours these ports have. Lists a smallest class in `tied`. */
unsigned lp_count_classes(lp_graph *graph, const uint16_t *ports, unsigned count);
/* Spreads them until no class among the piece's ports splits. Lists a smallest class in `tied`. */
void lp_refine(lp_graph *graph, const uint16_t *ports, unsigned count);

/* Labels the piece in `members`, from `vertex` on, or from a vertex of its choice for LP_NONE.
 * Never returns LP_TIED. Leaves no labels on the graph. */
lp_outcome lp_search(lp_graph *graph, unsigned vertex);

/* Flips dummies so that no metric has one upper and one lower index, which would make it delta. */
void lp_orient_metrics(lp_term *term);

/* A labelled piece, in `out` or in a copy of it. */
typedef struct lp_labelled {
  const lp_head **heads;
  lp_slot *slots;
  unsigned factor_count, slot_count;
} lp_labelled;

static inline lp_labelled lp_piece_in_hand(const lp_graph *graph) {
  return (lp_labelled){
      graph->out->heads + graph->start.factors, graph->out->slots + graph->start.slots,
      graph->end.factors - graph->start.factors, graph->end.slots - graph->start.slots};
}

/* A total order. 0 only if the two are the same in every head and slot. */
int lp_compare_labelled(const lp_labelled *x, const lp_labelled *y);
void lp_copy_labelled(lp_labelled *copy, const lp_labelled *piece);

static inline int lp_compare_heads(const lp_head *x, const lp_head *y) {
  if (x->key != y->key)
    return x->key < y->key ? -1 : 1;
  return (x->id > y->id) - (x->id < y->id); /* different only if two keys collide */
}

static inline const lp_block *lp_block_of(const lp_graph *graph, unsigned port) {
  const lp_port *at = &graph->ports[port];
  return &graph->vertices[at->vertex].shape->blocks[at->block];
}

#endif
