/* The inputs of a program. A tensor is one array, in its natural positions unless the user lists it
 * in others. But no metric can move a frozen index, so each placement of those is an array of its
 * own, as the metric and its inverse are. */
#include <stdlib.h>

#include "algebra/algebra.h"
#include "base/hash.h"
#include "code/program.h"
#include "number/polynomial.h"
#include "output/print.h"
#include "term/order.h"

static bool has_same_subject(const void *item, const void *key) {
  const lp_code_input *x = item;
  const lp_code_input *y = key;
  return x->constant == y->constant && x->head == y->head;
}

static uint64_t hash_of(const lp_code_input *input) {
  return lp_hash_mix(input->head ? input->head->key : input->constant->id);
}

static unsigned rank_of(const lp_code_input *input) {
  return input->head ? input->head->rank : 0;
}

static bool may_move(const lp_head *head, unsigned slot) {
  return lp_slot_moves(head, slot) && !lp_head_is(head, LP_METRIC);
}

/* The input that needs the fewest metrics to become `wanted`, and how many. NULL if none can. */
static lp_code_input *nearest(const lp_program *program, const lp_code_input *wanted,
                              unsigned *moves) {
  lp_code_input *best = NULL;
  lp_code_input *input =
      lp_set_find(&program->input_set, hash_of(wanted), has_same_subject, wanted);
  for (; input; input = input->next_placement) {
    unsigned count = 0;
    bool serves = true;
    for (unsigned i = 0; i < rank_of(wanted); i++)
      if (input->up[i] != wanted->up[i]) {
        serves &= may_move(wanted->head, i);
        count++;
      }
    if (serves && (!best || count < *moves)) {
      best = input;
      *moves = count;
    }
  }
  return best;
}

static lp_code_input *add_input(lp_program *program, const lp_code_input *model) {
  lp_job *job = program->job;
  if (model->constant ? model->constant->conjugate != NULL
                      : (model->head->traits & LP_HAS_COMPLEX) != 0)
    return lp_fail(job, LP_INVALID,
                   "code works in real numbers, but %s is complex: write it in real symbols, and "
                   "take Re and Im",
                   lp_describe_input(job, model));
  if (program->inputs_are_listed)
    return lp_fail(job, LP_INVALID, "the code needs %s, which Arguments does not list",
                   lp_describe_input(job, model));
  lp_code_input *input = lp_scratch(job, 1, sizeof *input);
  if (!input)
    return NULL;
  *input = *model;
  input->job = job;
  input->next = program->inputs;
  program->inputs = input;
  program->input_count++;
  lp_code_input *sibling =
      lp_set_find(&program->input_set, hash_of(input), has_same_subject, input);
  if (sibling) {
    input->next_placement = sibling->next_placement;
    sibling->next_placement = input;
  } else {
    lp_set_add(job, &program->input_set, hash_of(input), input);
  }
  for (unsigned i = 0; i < rank_of(input); i++)
    lp_dimension_of(program, input->head->slots[i].bundle);
  input->node =
      lp_node_like(&program->graph,
                   &(lp_node){.operation = LP_OP_INPUT, .rank = rank_of(input), .input = input});
  return input->node ? input : NULL;
}

lp_code_input *lp_constant_input(lp_program *program, uint32_t constant) {
  lp_code_input wanted = {.constant = program->job->session->symbols[constant]};
  lp_code_input *input = nearest(program, &wanted, &(unsigned){0});
  return input ? input : add_input(program, &wanted);
}

static bool place(lp_job *job, lp_code_input *input, const lp_head *head, const lp_slot *slots) {
  if (lp_failed(job) ||
      !lp_within_limit(job, head->rank, LP_MAX_SUBSCRIPTS, "subscripts of an array in code"))
    return false;
  input->head = head;
  for (unsigned i = 0; i < head->rank; i++)
    input->up[i] = lp_is_up(slots[i]);
  return true;
}

lp_code_input *lp_head_input(lp_program *program, const lp_head *head, const lp_slot *slots) {
  lp_code_input wanted = {0};
  if (!place(program->job, &wanted, head, slots))
    return NULL;
  lp_code_input *input = nearest(program, &wanted, &(unsigned){0});
  if (input)
    return input;
  for (unsigned i = 0; i < head->rank; i++)
    if (may_move(head, i))
      wanted.up[i] = head->slots[i].natural_up;
  return add_input(program, &wanted);
}

static bool read_input(lp_job *job, lp_code_input *input, const lp_expr *x) {
  if (x->count != 1)
    return false;
  lp_term term;
  lp_coef coef = lp_first_term(job, &term, x);
  uint32_t constant = 0;
  if (!term.size.factors && lp_coef_as_constant(coef, &constant) && constant != LP_PI_ID) {
    input->constant = job->session->symbols[constant];
    return true;
  }
  if (term.size.factors != 1 || !lp_coef_is(coef, 1) || term.size.slots != x->free_count)
    return false;
  const lp_head *head = term.heads[0];
  bool is_unknown = head->kind == LP_HEAD_FUNCTION
                        ? !head->function->builtin
                        : head->kind != LP_HEAD_POWER && !lp_head_is(head, LP_DELTA);
  return is_unknown && place(job, input, head, term.slots);
}

lp_code_input *lp_listed_input(lp_program *program, const lp_expr *x) {
  lp_job *job = program->job;
  lp_code_input listed = {0};
  unsigned moves = 0;
  if (lp_failed(job))
    return NULL;
  if (!read_input(job, &listed, x))
    return lp_fail(job, LP_INVALID,
                   "an argument must be one constant, coordinate, unknown function or tensor, with "
                   "any derivatives and no trace, not %s",
                   lp_describe_expr(job, x));
  if (nearest(program, &listed, &moves) && !moves)
    return lp_fail(job, LP_INVALID, "Arguments lists %s twice", lp_describe_input(job, &listed));
  return add_input(program, &listed);
}

unsigned lp_slot_of_subscript(const lp_head *head, unsigned subscript) {
  unsigned derivatives = lp_derivatives_around(head);
  return subscript < derivatives ? head->rank - 1 - subscript : subscript - derivatives;
}

const char *lp_describe_input(lp_job *job, const lp_code_input *input) {
  if (input->constant)
    return input->constant->name;
  const lp_head *head = input->head;
  lp_index indices[LP_MAX_SUBSCRIPTS];
  for (unsigned i = 0; i < head->rank; i++) {
    unsigned slot = lp_slot_of_subscript(head, i);
    indices[slot] = lp_fresh_index(job, head->slots[slot].bundle, input->up[slot]);
  }
  return lp_describe_expr(job, lp_factor_expr(job, (lp_factor){head, indices}));
}

typedef enum group { COORDINATES, CONSTANTS, FUNCTIONS, METRICS, TENSORS } group;

static group group_of(const lp_code_input *input) {
  if (input->constant)
    return CONSTANTS;
  if (lp_head_is(input->head, LP_COORDINATE))
    return COORDINATES;
  if (input->head->kind == LP_HEAD_FUNCTION)
    return FUNCTIONS;
  return lp_head_is(input->head, LP_METRIC) ? METRICS : TENSORS;
}

/* Symbols that are used bare go by their order of definition, and all else by name. */
static int compare_inputs(const void *first, const void *second) {
  const lp_code_input *x = *(lp_code_input *const *)first;
  const lp_code_input *y = *(lp_code_input *const *)second;
  if (group_of(x) != group_of(y))
    return LP_COMPARE(group_of(x), group_of(y));
  if (x->constant)
    return LP_COMPARE(x->constant->id, y->constant->id);
  if (group_of(x) == COORDINATES)
    return LP_COMPARE(x->head->tensor->symbol.id, y->head->tensor->symbol.id);
  return x->head == y->head ? memcmp(x->up, y->up, sizeof x->up)
                            : lp_head_compare(x->job, x->head, y->head);
}

lp_code_input **lp_ordered_inputs(lp_program *program) {
  lp_code_input **inputs =
      lp_scratch(program->job, program->input_count + 1, sizeof(lp_code_input *));
  if (lp_failed(program->job))
    return NULL;
  size_t place = program->input_count;
  for (lp_code_input *input = program->inputs; input; input = input->next)
    inputs[--place] = input;
  if (!program->inputs_are_listed)
    qsort(inputs, program->input_count, sizeof(lp_code_input *), compare_inputs);
  return inputs;
}
