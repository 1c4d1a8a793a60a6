/* Divides the statements of a routine among parts, since the time that a compiler takes over one
 * function grows faster than its length. Each part is a run of consecutive statements. A scalar
 * that outlives its part is kept in a slot of one array, which is used again once it is free. */
#include "code/program.h"

/* The longest formula of one statement, in operations. */
enum { LARGEST_FORMULA = 24 };

static void count_uses(lp_code_graph *graph) {
  for (lp_node *node = graph->last; node; node = node->previous) {
    if (node->operation == LP_OP_STORE)
      node->uses = 1;
    /* A sign gets no variable, so each use of it is a use of its operand. */
    size_t uses = node->operation == LP_OP_MINUS ? node->uses : node->uses > 0;
    for (size_t i = 0; i < node->count; i++)
      node->operands[i]->uses += uses;
    /* A scalar inside loops is worked out before them. */
    if (node->operation == LP_OP_STORE && node->rank && !node->operands[0]->is_constant)
      node->operands[0]->uses++;
  }
}

/* A scalar gets a statement if it is used twice, or if its formula would be long. */
static void find_statements(lp_code_graph *graph) {
  for (lp_node *node = graph->first; node; node = node->next) {
    node->size = 1;
    for (size_t i = 0; i < node->count; i++)
      node->size += node->operands[i]->is_statement ? 1 : node->operands[i]->size;
    bool is_worth_a_name = node->count && node->operation != LP_OP_MINUS &&
                           (node->uses > 1 || node->size > LARGEST_FORMULA);
    node->is_statement =
        node->uses && (node->loop.counters || node->operation == LP_OP_STORE || is_worth_a_name);
  }
}

/* In operations. A loop costs a compiler as much as many of them. */
static size_t weight_of(const lp_node *statement) {
  enum { LOOP = 20 };
  return statement->size / 2 + LOOP * (size_t)statement->loop.counters;
}

/* Returns the number of parts. They count from 1, and 0 is the routine itself. */
static size_t assign_parts(lp_code_graph *graph, size_t part_size) {
  size_t total = 0;
  for (const lp_node *node = graph->first; node; node = node->next)
    total += node->is_statement ? weight_of(node) : 0;
  if (!part_size || total / 2 <= part_size)
    return 0;
  size_t count = 0;
  size_t filled = part_size;
  for (lp_node *node = graph->first; node; node = node->next) {
    if (!node->is_statement)
      continue;
    if (filled >= part_size) {
      count++;
      filled = 0;
    }
    filled += weight_of(node);
    node->part = count;
  }
  return count;
}

static void find_last_readers(lp_code_graph *graph) {
  for (lp_node *node = graph->last; node; node = node->previous) {
    size_t reader = node->is_statement ? node->part : node->last_part;
    for (size_t i = 0; node->uses && i < node->count; i++)
      if (node->operands[i]->last_part < reader)
        node->operands[i]->last_part = reader;
  }
}

/* Slots count from 1. Those that end in one part, and those that are free, are linked lists. */
static size_t assign_slots(lp_code_graph *graph, size_t part_count) {
  size_t *ending = lp_scratch(graph->job, part_count + 2, sizeof *ending);
  size_t *next = lp_scratch(graph->job, graph->last->id + 2, sizeof *next);
  size_t idle = 0;
  size_t count = 0;
  size_t part = 1;
  for (lp_node *node = graph->first; ending && next && node; node = node->next) {
    if (!node->is_statement || node->rank || node->last_part <= node->part)
      continue;
    for (; part < node->part; part++)
      for (size_t slot = 0; (slot = ending[part]); idle = slot) {
        ending[part] = next[slot];
        next[slot] = idle;
      }
    node->slot = idle ? idle : ++count;
    idle = idle ? next[idle] : 0;
    next[node->slot] = ending[node->last_part];
    ending[node->last_part] = node->slot;
  }
  return count;
}

lp_code_plan lp_plan_parts(lp_code_graph *graph, const lp_result *result, size_t part_size) {
  count_uses(graph);
  find_statements(graph);
  lp_code_plan plan = {.part_count = assign_parts(graph, part_size)};
  if (!plan.part_count)
    return plan;
  /* The routine itself returns a scalar, after all its parts. */
  for (lp_node *node = graph->first; node && !result->rank; node = node->next)
    if (node->operation == LP_OP_STORE)
      node->part = plan.part_count + 1;
  find_last_readers(graph);
  plan.slot_count = assign_slots(graph, plan.part_count);
  return plan;
}
