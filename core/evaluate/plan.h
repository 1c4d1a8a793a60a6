/* The order in which to contract a network of arrays, two at a time, so that a chain of k matrices
 * costs k N^3 and not N^k.
 *
 * A plan knows only the shape of the network. Each node is an array, with a wire in each slot. A
 * wire with two ends is summed over, and one with a single end is a free index. The caller asks for
 * the next pair, has the plan join it, and multiplies its own arrays in whatever way it has. */
#ifndef LP_EVALUATE_PLAN_H
#define LP_EVALUATE_PLAN_H

#include "term/term.h"

enum { LP_MOST_NODES = LP_MAX_FACTORS + LP_MAX_SLOTS, LP_NO_NODE = UINT16_MAX };

typedef struct lp_plan_node {
  const uint16_t *wires; /* they belong to the caller */
  unsigned rank;
  bool is_gone;
  double size; /* the number of its entries */
} lp_plan_node;

typedef struct lp_plan {
  unsigned node_count, nodes_left, wire_count;
  lp_plan_node nodes[LP_MOST_NODES];
  size_t ranges[LP_LABEL_END];    /* of each wire; the caller sets it before adding a node on it */
  uint16_t ends[LP_LABEL_END][2]; /* the nodes at the ends of each wire */
} lp_plan;

/* Two nodes to multiply, or one node twice. */
typedef struct lp_node_pair {
  unsigned first, second;
} lp_node_pair;

/* How to choose among pairs that shrink the network equally. */
typedef enum lp_tie_break { LP_FIRST_WIRE, LP_FEWEST_PRODUCTS } lp_tie_break;

/* Empties a plan, which need not have been initialised. */
void lp_plan_begin(lp_plan *plan, unsigned wire_count);
/* Nodes are numbered from 0 as they are added. */
void lp_plan_add(lp_plan *plan, const uint16_t *wires, unsigned rank);
/* Takes out a node that has no wires. */
void lp_plan_drop(lp_plan *plan, unsigned node);

/* The joined pair whose product shrinks the network most, or a node with a trace. If nothing is
 * left to sum over, it is lp_plan_smallest. */
lp_node_pair lp_plan_next(const lp_plan *plan, lp_tie_break tie_break);
/* The two nodes of lowest rank, or the only node twice. There must be one. */
lp_node_pair lp_plan_smallest(const lp_plan *plan);

/* Whether one node is left, with no trace. */
bool lp_plan_is_done(const lp_plan *plan);

/* Whether the product of the pair sums over a wire. */
bool lp_plan_sums(const lp_plan *plan, lp_node_pair pair, unsigned wire);
/* Puts the product of the pair in the place of its first node. The wires that are not summed keep
 * their order. They are stored in `wires`, which may be the first node's own if those have room. */
void lp_plan_join(lp_plan *plan, lp_node_pair pair, uint16_t *wires);

#endif
