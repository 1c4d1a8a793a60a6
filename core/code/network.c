/* Contracts the tensors of a term two at a time, so that a chain of k matrices costs k N^3 and not
 * N^k. The pair that shrinks the most goes first.
 *
 * The term is a network of arrays joined by wires. The term's own metrics and deltas only join
 * wires together. A metric is then put back on each wire whose two ends have the same position. */
#include "code/program.h"

/* Work arrays are shared until they add up to this many entries; later terms then start afresh.
 * That bounds the stack of the generated function, however many terms there are. */
enum { SHARED_ENTRIES = 1 << 16, LEAST_ENTRIES = 64 };

enum { MOST_ITEMS = LP_MAX_FACTORS + LP_MAX_SLOTS, MOST_WIRES = 2 * LP_MAX_SLOTS, OUTSIDE = -1 };

typedef struct item {
  lp_node *array; /* NULL once it has been contracted into another */
  uint16_t wires[LP_MAX_SUBSCRIPTS];
} item;

typedef struct wire {
  uint16_t joined_to; /* itself, unless a metric has made it part of another wire */
  uint8_t manifold;
  uint8_t subscript; /* of the result, if an end is OUTSIDE */
  uint8_t end_count;
  bool up;     /* at its first end */
  int ends[2]; /* items */
} wire;

typedef struct lp_network {
  lp_program *program;
  lp_code_term *scalars;
  int item_count, items_left;
  unsigned wire_count;
  size_t generation;
  double entries; /* in the arrays of this generation */
  item items[MOST_ITEMS];
  wire wires[MOST_WIRES];
} lp_network;

size_t lp_dimension_of(lp_program *program, unsigned manifold) {
  if (!program->dimensions[manifold])
    lp_fail(program->job, LP_INVALID,
            "code needs a number for the dimension of %s: give the option Dimension",
            program->job->session->manifolds[manifold]->symbol.name);
  return program->dimensions[manifold];
}

double lp_entry_count(lp_program *program, const uint8_t *manifolds, unsigned rank) {
  double count = 1;
  for (unsigned i = 0; i < rank; i++)
    count *= (double)lp_dimension_of(program, manifolds[i]);
  return count;
}

static uint16_t new_wire(lp_network *net, uint8_t manifold) {
  uint16_t number = (uint16_t)net->wire_count++;
  net->wires[number] = (wire){.joined_to = number, .manifold = manifold};
  return number;
}

static uint16_t wire_of(const lp_network *net, unsigned label) {
  while (net->wires[label].joined_to != label)
    label = net->wires[label].joined_to;
  return (uint16_t)label;
}

static int new_item(lp_network *net, lp_node *array) {
  net->items[net->item_count].array = array;
  net->items_left++;
  return net->item_count++;
}

static lp_node *metric_array(lp_program *program, unsigned manifold, bool first_up,
                             bool second_up) {
  if (first_up != second_up)
    return lp_node_like(&program->graph, &(lp_node){.operation = LP_OP_IDENTITY, .rank = 2});
  const lp_connection *connection = program->job->session->manifolds[manifold]->levi_civita;
  const lp_head *metric = lp_head_tensor(program->job, connection->tensors[LP_METRIC], NULL);
  lp_slot slots[] = {lp_slot_of(0, first_up), lp_slot_of(1, first_up)};
  const lp_code_input *input = lp_head_input(program, metric, slots);
  return input ? input->node : NULL;
}

/* Ties an end of a wire to an item, or to the result. Returns the wire that does end there, which
 * is a new one if a metric or delta had to come in between. */
static uint16_t attach(lp_network *net, uint16_t number, int end, bool up) {
  wire *old = &net->wires[number];
  if (!old->end_count)
    old->up = up;
  else if (old->up == up || (end == OUTSIDE && old->ends[0] == OUTSIDE)) {
    int metric = new_item(net, metric_array(net->program, old->manifold, !old->up, !up));
    old->ends[old->end_count++] = metric;
    net->items[metric].wires[0] = number;
    net->items[metric].wires[1] = number = new_wire(net, old->manifold);
    net->wires[number].ends[net->wires[number].end_count++] = metric;
  }
  net->wires[number].ends[net->wires[number].end_count++] = end;
  return number;
}

static void lay_wires(lp_network *net, const lp_term *term) {
  net->item_count = net->items_left = 0;
  net->wire_count = 0;
  while (net->wire_count < term->size.labels)
    new_wire(net, 0);
  const lp_slot *slots = term->slots;
  for (unsigned f = 0; f < term->size.factors; slots += term->heads[f++]->rank) {
    const lp_head *head = term->heads[f];
    for (unsigned i = 0; i < head->rank; i++)
      net->wires[lp_label(slots[i])].manifold = head->slots[i].manifold;
    if (!lp_head_is_metric_or_delta(head))
      continue;
    uint16_t first = wire_of(net, lp_label(slots[0]));
    uint16_t second = wire_of(net, lp_label(slots[1]));
    net->wires[first].joined_to = second;
    if (first == second)
      net->scalars->number =
          lp_coef_times(net->program->job, net->scalars->number,
                        (int64_t)lp_dimension_of(net->program, head->slots[0].manifold));
  }
}

static void attach_factors(lp_network *net, const lp_term *term, const uint8_t *order) {
  for (unsigned s = 0; s < term->size.slots; s++) {
    unsigned label = lp_label(term->slots[s]);
    if (label < term->free_count)
      net->wires[attach(net, wire_of(net, label), OUTSIDE, !lp_is_up(term->slots[s]))].subscript =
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
          attach(net, wire_of(net, lp_label(slots[slot])), at, input->up[slot]);
    }
  }
}

/* One or two items, and the wires that their product runs over. */
typedef struct pairing {
  int items[2];
  size_t count;
  unsigned rank;
  uint16_t wires[2 * LP_MAX_SUBSCRIPTS]; /* by counter */
  lp_loop_nest loop;
} pairing;

static uint8_t counter_for(const lp_network *net, pairing *pair, uint16_t number) {
  uint8_t counter = 0;
  while (counter < pair->loop.counters && pair->wires[counter] != number)
    counter++;
  if (counter == pair->loop.counters) {
    pair->wires[pair->loop.counters++] = number;
    pair->loop.manifolds[counter] = net->wires[number].manifold;
  }
  return counter;
}

static int other_end(const wire *link, int end) {
  return link->ends[link->ends[0] == end];
}

/* Gives counters to the wires that lead elsewhere, and then to those that are summed. */
static void number_wires(const lp_network *net, pairing *pair) {
  for (int summed = 0; summed < 2; summed++) {
    pair->rank = pair->loop.counters;
    for (size_t k = 0; k < pair->count; k++) {
      const item *at = &net->items[pair->items[k]];
      for (unsigned i = 0; i < at->array->rank; i++) {
        int other = other_end(&net->wires[at->wires[i]], pair->items[k]);
        if (summed == (other == pair->items[0] || other == pair->items[1]))
          pair->loop.subscripts[k][i] = counter_for(net, pair, at->wires[i]);
      }
    }
  }
}

static bool is_symmetric_matrix(const lp_node *array) {
  const lp_code_input *input = array->input;
  return input && array->rank == 2 && input->up[0] == input->up[1] &&
         input->head->shape.block_count == 1 && !input->head->shape.blocks[0].antisymmetric;
}

/* Equal products should be equal nodes, whichever way round a term has them. */
static pairing pair_up(const lp_network *net, int first, int second) {
  bool swaps = net->items[first].array->id > net->items[second].array->id;
  pairing pair = {.items = {swaps ? second : first, swaps ? first : second},
                  .count = first == second ? 1 : 2};
  number_wires(net, &pair);
  for (size_t k = 0; k < pair.count; k++) {
    uint8_t *subscripts = pair.loop.subscripts[k];
    uint8_t last = subscripts[1];
    if (is_symmetric_matrix(net->items[pair.items[k]].array) && subscripts[0] > last) {
      subscripts[1] = subscripts[0];
      subscripts[0] = last;
    }
  }
  return pair;
}

static double size_of(lp_network *net, int at) {
  double size = 1;
  for (unsigned i = 0; i < net->items[at].array->rank; i++)
    size *= (double)lp_dimension_of(net->program, net->wires[net->items[at].wires[i]].manifold);
  return size;
}

static void contract(lp_network *net, const pairing *pair) {
  lp_code_graph *graph = &net->program->graph;
  if (!lp_within_limit(graph->job, pair->rank, LP_MAX_SUBSCRIPTS, "subscripts of an array in code"))
    return;
  lp_node *operands[] = {net->items[pair->items[0]].array, net->items[pair->items[1]].array};
  const lp_node *latest = graph->last;
  lp_node *product = lp_node_like(graph, &(lp_node){.operation = LP_OP_CONTRACT,
                                                    .rank = pair->rank,
                                                    .loop = pair->loop,
                                                    .generation = pair->rank ? net->generation : 0,
                                                    .operands = operands,
                                                    .count = pair->count});
  net->items[pair->items[0]].array = net->items[pair->items[1]].array = NULL;
  net->items_left -= (int)pair->count;
  if (!pair->rank) {
    net->scalars->factors[net->scalars->count++] = (lp_raised){product, 1};
    return;
  }
  if (graph->last != latest)
    net->entries += LEAST_ENTRIES + lp_entry_count(net->program, pair->loop.manifolds, pair->rank);
  int at = pair->items[0];
  net->items[at].array = product;
  net->items_left++;
  for (unsigned i = 0; i < pair->rank; i++) {
    wire *link = &net->wires[net->items[at].wires[i] = pair->wires[i]];
    for (int end = 0; end < 2; end++)
      link->ends[end] = link->ends[end] == pair->items[1] ? at : link->ends[end];
  }
}

/* Among items that a wire joins, or an item with itself. Its count is 0 if there are none. */
static pairing best_pair(lp_network *net) {
  pairing best = {0};
  double least_growth = 0;
  for (unsigned w = 0; w < net->wire_count; w++) {
    const int *ends = net->wires[w].ends;
    if (net->wires[w].end_count < 2 || ends[0] == OUTSIDE || ends[1] == OUTSIDE)
      continue;
    pairing pair = pair_up(net, ends[0], ends[1]);
    if (pair.count == 1)
      return pair;
    double growth = lp_entry_count(net->program, pair.loop.manifolds, pair.rank) -
                    size_of(net, ends[0]) - size_of(net, ends[1]);
    if (!best.count || growth < least_growth) {
      best = pair;
      least_growth = growth;
    }
  }
  return best;
}

/* The two smallest of the items that are left, or the only one twice. */
static void find_smallest(const lp_network *net, int found[2]) {
  found[0] = found[1] = OUTSIDE;
  for (int k = 0; k < 2; k++)
    for (int at = 0; at < net->item_count; at++)
      if (net->items[at].array && (!k || at != found[0]) &&
          (found[k] == OUTSIDE || net->items[at].array->rank < net->items[found[k]].array->rank))
        found[k] = at;
  found[1] = found[1] == OUTSIDE ? found[0] : found[1];
}

/* The last product is added straight to the result, and needs no array. */
static lp_open_part open_part(const lp_network *net, unsigned free_count) {
  pairing pair = {.count = (size_t)net->items_left, .loop.counters = (uint8_t)free_count};
  find_smallest(net, pair.items);
  for (unsigned w = 0; w < net->wire_count; w++) {
    const wire *link = &net->wires[w];
    if (link->end_count == 2 && (link->ends[0] == OUTSIDE || link->ends[1] == OUTSIDE)) {
      pair.wires[link->subscript] = (uint16_t)w;
      pair.loop.manifolds[link->subscript] = link->manifold;
    }
  }
  number_wires(net, &pair);
  return (lp_open_part){
      {net->items[pair.items[0]].array, net->items[pair.items[1]].array}, pair.count, pair.loop};
}

/* Whether what is left may be multiplied in one loop, with no trace inside it and no scalar. */
static bool is_last_step(const lp_network *net, const pairing *pair) {
  return pair->rank && (size_t)net->items_left == pair->count;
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
  while (net->items_left && lp_tick(job)) {
    pairing pair = best_pair(net);
    if (!pair.count) {
      int smallest[2];
      find_smallest(net, smallest);
      pair = pair_up(net, smallest[0], smallest[1]);
    }
    if (is_last_step(net, &pair))
      return open_part(net, term->free_count);
    for (unsigned counter = pair.rank; counter < pair.loop.counters; counter++)
      net->wires[pair.wires[counter]].end_count = 0;
    contract(net, &pair);
  }
  return (lp_open_part){0};
}
