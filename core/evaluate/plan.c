/* The order is greedy. Multiplying arrays of x and y entries, over shared wires that run through s
 * values, takes x y / s products, and the network grows by x y / s² − x − y entries. */
#include "evaluate/plan.h"

#include <string.h>

void lp_plan_begin(lp_plan *plan, unsigned wire_count) {
  plan->node_count = plan->nodes_left = 0;
  plan->wire_count = wire_count;
  memset(plan->ends, 0xff, wire_count * sizeof *plan->ends); /* LP_NO_NODE */
}

void lp_plan_add(lp_plan *plan, const uint16_t *wires, unsigned rank) {
  unsigned number = plan->node_count++;
  double size = 1;
  for (unsigned i = 0; i < rank; i++) {
    uint16_t *ends = plan->ends[wires[i]];
    ends[ends[0] != LP_NO_NODE] = (uint16_t)number;
    size *= (double)plan->ranges[wires[i]];
  }
  plan->nodes[number] = (lp_plan_node){.wires = wires, .rank = rank, .size = size};
  plan->nodes_left++;
}

void lp_plan_drop(lp_plan *plan, unsigned node) {
  plan->nodes[node].is_gone = true;
  plan->nodes_left--;
}

static double shared_size(const lp_plan *plan, lp_node_pair pair) {
  const lp_plan_node *first = &plan->nodes[pair.first];
  double shared = 1;
  for (unsigned i = 0; i < first->rank; i++) {
    const uint16_t *ends = plan->ends[first->wires[i]];
    if (ends[0] == pair.second || ends[1] == pair.second)
      shared *= (double)plan->ranges[first->wires[i]];
  }
  return shared;
}

/* Its nodes are LP_NO_NODE if no wire has two ends. */
static lp_node_pair best_joined_pair(const lp_plan *plan, lp_tie_break tie_break) {
  lp_node_pair best = {LP_NO_NODE, LP_NO_NODE};
  double least_growth = 0;
  double least_products = 0;
  for (unsigned wire = 0; wire < plan->wire_count; wire++) {
    lp_node_pair pair = {plan->ends[wire][0], plan->ends[wire][1]};
    if (pair.second == LP_NO_NODE)
      continue;
    if (pair.first == pair.second)
      return pair;
    double x = plan->nodes[pair.first].size;
    double y = plan->nodes[pair.second].size;
    double shared = shared_size(plan, pair);
    double products = x * y / shared;
    double growth = products / shared - x - y;
    if (best.first == LP_NO_NODE || growth < least_growth ||
        (growth == least_growth && tie_break == LP_FEWEST_PRODUCTS && products < least_products)) {
      best = pair;
      least_growth = growth;
      least_products = products;
    }
  }
  return best;
}

lp_node_pair lp_plan_next(const lp_plan *plan, lp_tie_break tie_break) {
  lp_node_pair pair = best_joined_pair(plan, tie_break);
  return pair.first != LP_NO_NODE ? pair : lp_plan_smallest(plan);
}

static bool is_smaller(const lp_plan *plan, unsigned node, unsigned other) {
  return other == LP_NO_NODE || plan->nodes[node].rank < plan->nodes[other].rank;
}

lp_node_pair lp_plan_smallest(const lp_plan *plan) {
  lp_node_pair pair = {LP_NO_NODE, LP_NO_NODE};
  for (unsigned node = 0; node < plan->node_count; node++) {
    if (plan->nodes[node].is_gone)
      continue;
    if (is_smaller(plan, node, pair.first))
      pair = (lp_node_pair){node, pair.first};
    else if (is_smaller(plan, node, pair.second))
      pair.second = node;
  }
  return pair.second == LP_NO_NODE ? (lp_node_pair){pair.first, pair.first} : pair;
}

bool lp_plan_is_done(const lp_plan *plan) {
  return plan->nodes_left == 1 && best_joined_pair(plan, LP_FIRST_WIRE).first == LP_NO_NODE;
}

bool lp_plan_sums(const lp_plan *plan, lp_node_pair pair, unsigned wire) {
  const uint16_t *ends = plan->ends[wire];
  return (ends[0] == pair.first || ends[0] == pair.second) &&
         (ends[1] == pair.first || ends[1] == pair.second);
}

/* Moves the ends of a node's wires to the product, which keeps the wires that lead elsewhere. */
static void absorb(lp_plan *plan, lp_node_pair pair, unsigned node, lp_plan_node *product,
                   uint16_t *wires) {
  const lp_plan_node *factor = &plan->nodes[node];
  for (unsigned i = 0; i < factor->rank; i++) {
    uint16_t *ends = plan->ends[factor->wires[i]];
    for (unsigned end = 0; end < 2; end++)
      ends[end] = ends[end] == pair.second ? (uint16_t)pair.first : ends[end];
    if (ends[0] == ends[1]) {
      ends[0] = ends[1] = LP_NO_NODE;
    } else {
      wires[product->rank++] = factor->wires[i];
      product->size *= (double)plan->ranges[factor->wires[i]];
    }
  }
}

void lp_plan_join(lp_plan *plan, lp_node_pair pair, uint16_t *wires) {
  lp_plan_node product = {.wires = wires, .size = 1};
  absorb(plan, pair, pair.first, &product, wires);
  if (pair.second != pair.first) {
    absorb(plan, pair, pair.second, &product, wires);
    lp_plan_drop(plan, pair.second);
  }
  plan->nodes[pair.first] = product;
}
