/* Writes the contraction of a term as loops over two arrays at a time, in the order of a plan.
 *
 * The term is a network of arrays joined by wires. The term's own metrics and deltas only join
 * wires together. A metric is then put back on each wire whose two ends have the same position. */
#include "code/program.h"
#include "evaluate/plan.h"

/* Work arrays are shared until they add up to this many entries; later terms then start afresh.
 * That bounds the stack of the generated function, however many terms there are. */
enum { SHARED_ENTRIES = 1 << 16, LEAST_ENTRIES = 64 };

/* The node of the plan that has the same number. */
typedef struct item {
  lp_node *array;
  uint16_t wires[LP_MAX_SUBSCRIPTS];
} item;

typedef struct wire {
  uint16_t joined_to; /* itself, unless a metric has made it part of another wire */
  uint8_t bundle;
  uint8_t subscript; /* of the result, if it is free */
  bool is_free;      /* one of its ends is outside */
  bool is_begun;     /* it has its first end */
  bool up;           /* at that end */
} wire;

typedef struct lp_network {
  lp_program *program;
  lp_code_term *scalars;
  int item_count;
  unsigned wire_count;
  size_t generation;
  double entries; /* in the arrays of this generation */
  item items[LP_MOST_NODES];
  wire wires[LP_LABEL_END];
  lp_plan plan;
} lp_network;

size_t lp_dimension_of(lp_program *program, unsigned bundle) {
  if (!program->dimensions[bundle])
    lp_fail(program->job, LP_INVALID,
            "code needs a number for the dimension of %s: give the option Dimension",
            program->job->session->bundles[bundle]->symbol->name);
  return program->dimensions[bundle];
}

double lp_entry_count(lp_program *program, const uint8_t *manifolds, unsigned rank) {
  double count = 1;
  for (unsigned i = 0; i < rank; i++)
    count *= (double)lp_dimension_of(program, manifolds[i]);
  return count;
}

static uint16_t new_wire(lp_network *net, uint8_t bundle) {
  uint16_t number = (uint16_t)net->wire_count++;
  net->wires[number] = (wire){.joined_to = number, .bundle = bundle};
  return number;
}

static uint16_t wire_of(const lp_network *net, unsigned label) {
  while (net->wires[label].joined_to != label)
    label = net->wires[label].joined_to;
  return (uint16_t)label;
}

static int new_item(lp_network *net, lp_node *array) {
  net->items[net->item_count].array = array;
  return net->item_count++;
}

static lp_node *metric_array(lp_program *program, unsigned bundle, bool first_up, bool second_up) {
  if (first_up != second_up)
    return lp_node_like(&program->graph, &(lp_node){.operation = LP_OP_IDENTITY, .rank = 2});
  const lp_connection *connection = program->job->session->bundles[bundle]->levi_civita;
  const lp_head *metric = lp_head_tensor(program->job, connection->tensors[LP_METRIC], NULL);
  lp_slot slots[] = {lp_slot_of(0, first_up), lp_slot_of(1, first_up)};
  const lp_code_input *input = lp_head_input(program, metric, slots);
  return input ? input->node : NULL;
}

/* Ties an end of a wire to an item, or to the result. Returns the wire that does end there, which
 * is a new one if a metric or delta had to come in between. */
static uint16_t attach(lp_network *net, uint16_t number, bool is_outside, bool up) {
  wire *old = &net->wires[number];
  if (!old->is_begun) {
    old->is_begun = true;
    old->up = up;
  } else if (old->up == up || (is_outside && old->is_free)) {
    int metric = new_item(net, metric_array(net->program, old->bundle, !old->up, !up));
    net->items[metric].wires[0] = number;
    net->items[metric].wires[1] = number = new_wire(net, old->bundle);
  }
  net->wires[number].is_free |= is_outside;
  return number;
}

static void lay_wires(lp_network *net, const lp_term *term) {
  net->item_count = 0;
  net->wire_count = 0;
  while (net->wire_count < term->size.labels)
    new_wire(net, 0);
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    for (unsigned i = 0; i < head->rank; i++)
      net->wires[lp_label(slots[i])].bundle = head->slots[i].bundle;
    if (!lp_head_is_metric_or_delta(head))
      continue;
    uint16_t first = wire_of(net, lp_label(slots[0]));
    uint16_t second = wire_of(net, lp_label(slots[1]));
    net->wires[first].joined_to = second;
    if (first == second)
      net->scalars->number =
          lp_coef_times(net->program->job, net->scalars->number,
                        (int64_t)lp_dimension_of(net->program, head->slots[0].bundle));
  }
}

static void attach_factors(lp_network *net, const lp_term *term, const uint8_t *order) {
  for (unsigned s = 0; s < term->size.slots; s++) {
    unsigned label = lp_label(term->slots[s]);
    if (label < term->free_count)
      net->wires[attach(net, wire_of(net, label), true, !lp_is_up(term->slots[s]))].subscript =
          order[label];
  }
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    if (!head->rank || lp_head_is_metric_or_delta(head))
      continue;
    const lp_code_input *input = lp_head_input(net->program, head, slots);
    if (!input)
      return;
    int at = new_item(net, input->node);
    for (unsigned i = 0; i < head->rank; i++) {
      unsigned slot = lp_slot_of_subscript(head, i);
      net->items[at].wires[i] =
          attach(net, wire_of(net, lp_label(slots[slot])), false, input->up[slot]);
    }
  }
}

/* A product of two equal arrays is written from the first end of their wire. For a wire that is no
 * label of the term, that is the metric which began it, although its item was added later. */
static void begin_plan(lp_network *net, unsigned label_count) {
  lp_plan_begin(&net->plan, net->wire_count);
  for (int at = 0; at < net->item_count && !lp_failed(net->program->job); at++) {
    const item *factor = &net->items[at];
    for (unsigned i = 0; i < factor->array->rank; i++)
      net->plan.ranges[factor->wires[i]] =
          lp_dimension_of(net->program, net->wires[factor->wires[i]].bundle);
    lp_plan_add(&net->plan, factor->wires, factor->array->rank);
  }
  for (unsigned w = label_count; w < net->wire_count; w++) {
    uint16_t *ends = net->plan.ends[w];
    uint16_t metric = ends[1];
    if (metric != LP_NO_NODE) {
      ends[1] = ends[0];
      ends[0] = metric;
    }
  }
}

/* One or two items, and the wires that their product runs over. */
typedef struct pairing {
  lp_node_pair items;
  lp_node *arrays[2];
  size_t count;
  unsigned rank;
  uint16_t wires[2 * LP_MAX_SUBSCRIPTS]; /* by counter */
  lp_loop_nest loop;
} pairing;

static pairing pairing_of(const lp_network *net, lp_node_pair items) {
  return (pairing){.items = items,
                   .arrays = {net->items[items.first].array, net->items[items.second].array},
                   .count = items.first == items.second ? 1 : 2};
}

static uint8_t counter_for(const lp_network *net, pairing *pair, uint16_t number) {
  uint8_t counter = 0;
  while (counter < pair->loop.counters && pair->wires[counter] != number)
    counter++;
  if (counter == pair->loop.counters) {
    pair->wires[pair->loop.counters++] = number;
    pair->loop.manifolds[counter] = net->wires[number].bundle;
  }
  return counter;
}

/* Gives counters to the wires that lead elsewhere, and then to those that are summed. */
static void number_wires(const lp_network *net, pairing *pair) {
  for (int summed = 0; summed < 2; summed++) {
    pair->rank = pair->loop.counters;
    for (size_t k = 0; k < pair->count; k++) {
      const item *at = &net->items[k ? pair->items.second : pair->items.first];
      for (unsigned i = 0; i < at->array->rank; i++)
        if (summed == lp_plan_sums(&net->plan, pair->items, at->wires[i]))
          pair->loop.subscripts[k][i] = counter_for(net, pair, at->wires[i]);
    }
  }
}

static bool is_symmetric_matrix(const lp_node *array) {
  const lp_code_input *input = array->input;
  return input && array->rank == 2 && input->up[0] == input->up[1] &&
         input->head->shape.block_count == 1 && !input->head->shape.blocks[0].antisymmetric;
}

/* Equal products should be equal nodes, whichever way round a term has them. */
static pairing pair_up(const lp_network *net, lp_node_pair items) {
  bool swaps = net->items[items.first].array->id > net->items[items.second].array->id;
  pairing pair = pairing_of(net, swaps ? (lp_node_pair){items.second, items.first} : items);
  number_wires(net, &pair);
  for (size_t k = 0; k < pair.count; k++) {
    uint8_t *subscripts = pair.loop.subscripts[k];
    uint8_t last = subscripts[1];
    if (is_symmetric_matrix(pair.arrays[k]) && subscripts[0] > last) {
      subscripts[1] = subscripts[0];
      subscripts[0] = last;
    }
  }
  return pair;
}

static void contract(lp_network *net, const pairing *pair) {
  lp_code_graph *graph = &net->program->graph;
  if (!lp_within_limit(graph->job, pair->rank, LP_MAX_SUBSCRIPTS, "subscripts of an array in code"))
    return;
  lp_node *operands[] = {pair->arrays[0], pair->arrays[1]};
  const lp_node *latest = graph->last;
  lp_node *product = lp_node_like(graph, &(lp_node){.operation = LP_OP_CONTRACT,
                                                    .rank = pair->rank,
                                                    .loop = pair->loop,
                                                    .generation = pair->rank ? net->generation : 0,
                                                    .operands = operands,
                                                    .count = pair->count});
  item *joined = &net->items[pair->items.first];
  joined->array = product;
  lp_plan_join(&net->plan, pair->items, joined->wires);
  if (!pair->rank) {
    net->scalars->factors[net->scalars->count++] = (lp_raised){product, 1};
    lp_plan_drop(&net->plan, pair->items.first);
  } else if (graph->last != latest) {
    net->entries += LEAST_ENTRIES + lp_entry_count(net->program, pair->loop.manifolds, pair->rank);
  }
}

/* The last product is added straight to the result, and needs no array. */
static lp_open_part open_part(const lp_network *net, unsigned free_count) {
  pairing pair = pairing_of(net, lp_plan_smallest(&net->plan));
  pair.loop.counters = (uint8_t)free_count;
  for (unsigned w = 0; w < net->wire_count; w++) {
    const wire *link = &net->wires[w];
    if (link->is_free) {
      pair.wires[link->subscript] = (uint16_t)w;
      pair.loop.manifolds[link->subscript] = link->bundle;
    }
  }
  number_wires(net, &pair);
  return (lp_open_part){{pair.arrays[0], pair.arrays[1]}, pair.count, pair.loop};
}

/* Whether what is left may be multiplied in one loop, with no trace inside it and no scalar. */
static bool is_last_step(const lp_network *net, const pairing *pair) {
  return pair->rank && net->plan.nodes_left == pair->count;
}

lp_open_part lp_contract_term(lp_program *program, const lp_term *term, const uint8_t *order,
                              lp_code_term *scalars) {
  lp_job *job = program->job;
  if (!program->graph.shares)
    lp_fail(job, LP_INVALID,
            "a contraction of indices needs loops, not a formula: use GenerateCode, or take its "
            "Components first");
  if (lp_failed(job) ||
      (!program->network && !(program->network = lp_scratch(job, 1, sizeof *program->network))))
    return (lp_open_part){0};
  lp_network *net = program->network;
  net->program = program;
  net->scalars = scalars;
  if (net->entries > SHARED_ENTRIES) {
    net->generation++;
    net->entries = 0;
  }
  lay_wires(net, term);
  attach_factors(net, term, order);
  begin_plan(net, term->size.labels);
  while (net->plan.nodes_left && lp_tick(job)) {
    pairing pair = pair_up(net, lp_plan_next(&net->plan, LP_FIRST_WIRE));
    if (is_last_step(net, &pair))
      return open_part(net, term->free_count);
    contract(net, &pair);
  }
  return (lp_open_part){0};
}
