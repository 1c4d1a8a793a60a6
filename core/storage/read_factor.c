/* Reads a factor, by applying its operators to its tensor one by one. */
#include "calculus/calculus.h"
#include "storage/sections.h"

/* The indices of the slots that have been read so far. */
typedef struct slot_list {
  unsigned count;
  lp_index indices[LP_MAX_RANK];
  bool is_traced[LP_MAX_RANK];
} slot_list;

/* A slot gives its own place if its index is new, or else the place of the slot that it traces. */
static lp_index get_slot(lp_input *in, slot_list *slots, uint8_t bundle) {
  static const char field[] = "the indices of a factor";
  unsigned place = slots->count;
  lp_slot code = (lp_slot)lp_get_number(in, lp_slot_of(place, true), field);
  lp_index index = lp_fresh_index(in->job, bundle, lp_is_up(code));
  if (!lp_expect(in, place < LP_MAX_RANK, field))
    return index;
  unsigned first = lp_label(code);
  if (first < place) {
    lp_index mate = slots->indices[first];
    lp_expect(in, !slots->is_traced[first] && mate.bundle == bundle && mate.up != index.up, field);
    index.id = mate.id;
  }
  slots->is_traced[first] = slots->is_traced[place] = first < place;
  return slots->indices[slots->count++] = index;
}

void lp_get_labels(lp_input *in, const lp_tensor *tensor, int32_t labels[LP_MAX_LABELS]) {
  for (unsigned i = 0; i < tensor->label_count; i++)
    labels[i] = (int32_t)lp_unzigzag(lp_get_number(in, UINT32_MAX, "a label"));
}

static const lp_expr *get_tensor(lp_input *in, slot_list *slots, const lp_tensor *tensor) {
  if (!tensor)
    return NULL;
  int32_t labels[LP_MAX_LABELS] = {0};
  lp_get_labels(in, tensor, labels);
  for (unsigned i = 0; i < tensor->rank; i++)
    get_slot(in, slots, tensor->slots[i].bundle);
  return lp_tensor_expr(in->job, tensor, labels, slots->indices);
}

static const lp_function *get_builtin(lp_input *in) {
  const char *name = lp_get_string(in);
  for (lp_builtin builtin = LP_EXP; builtin < LP_BUILTINS; builtin++)
    if (!strcmp(in->job->session->builtins[builtin]->symbol.name, name))
      return in->job->session->builtins[builtin];
  return lp_fail(in->job, LP_INVALID, "the file needs a newer LuaPert, for the function %s", name);
}

static const lp_expr *get_function(const lp_reader *reader, lp_input *in) {
  const lp_function *function = lp_get_flag(in) ? get_builtin(in) : lp_get_symbol(in, LP_FUNCTION);
  const lp_expr *arguments[LP_MAX_ARGUMENTS];
  int32_t orders[LP_MAX_ARGUMENTS];
  unsigned count = (unsigned)lp_get_count(in, LP_MAX_ARGUMENTS, "a function's arguments");
  for (unsigned i = 0; i < count; i++) {
    arguments[i] = lp_get_expression(reader, in);
    orders[i] = (int32_t)lp_get_number(in, LP_MAX_DEGREE, "a function's derivatives");
  }
  return lp_failed(in->job) ? NULL : lp_function_expr(in->job, function, orders, arguments, count);
}

static const lp_expr *get_power(const lp_reader *reader, lp_input *in) {
  const lp_expr *base = lp_get_expression(reader, in);
  base = lp_scale(in->job, base, lp_small(lp_get_flag(in) ? -1 : 1));
  return lp_power(in->job, base, lp_get_coef(reader, in));
}

static const lp_expr *get_core(const lp_reader *reader, lp_input *in, slot_list *slots) {
  switch (lp_get_number(in, LP_STORED_POWER, "the kind of a factor")) {
  case LP_STORED_TENSOR:
    return get_tensor(in, slots, lp_get_symbol(in, LP_TENSOR));
  case LP_STORED_DELTA: {
    const lp_bundle *bundle = lp_get_bundle(in);
    return get_tensor(in, slots, bundle ? bundle->delta : NULL);
  }
  case LP_STORED_FUNCTION:
    return get_function(reader, in);
  default:
    return get_power(reader, in);
  }
}

static const lp_expr *get_derivative(lp_input *in, slot_list *slots,
                                     const lp_connection *connection, const lp_expr *x) {
  if (!connection)
    return NULL;
  return lp_derivative(in->job, connection, get_slot(in, slots, connection->bundle->number), x);
}

static lp_order get_order(lp_input *in, unsigned length) {
  lp_order order = {0};
  for (unsigned i = 0; i < length; i++)
    order.in[i] = (uint16_t)lp_get_number(in, LP_MAX_ORDER, "an order");
  return order;
}

static const lp_expr *get_operator(const lp_reader *reader, lp_input *in, slot_list *slots,
                                   const lp_expr *x) {
  lp_job *job = in->job;
  switch (lp_get_number(in, LP_STORED_MIXED_PERTURBATION, "the kind of an operator")) {
  case LP_STORED_PERTURBATION:
    return lp_perturbation(job, x, get_order(in, 1));
  case LP_STORED_MIXED_PERTURBATION:
    return lp_perturbation(job, x, get_order(in, LP_MAX_EXPANSION));
  case LP_STORED_RATE: {
    const lp_tensor *parameter = lp_get_symbol(in, LP_TENSOR);
    return lp_expect(in, parameter && parameter->role == LP_COORDINATE, "a parameter")
               ? lp_rate(job, x, parameter)
               : NULL;
  }
  case LP_STORED_COVARIANT:
    return get_derivative(in, slots, lp_get_symbol(in, LP_CONNECTION), x);
  case LP_STORED_PARTIAL: {
    const lp_manifold *manifold = lp_get_symbol(in, LP_MANIFOLD);
    return get_derivative(in, slots, manifold ? manifold->partial : NULL, x);
  }
  default:
    return lp_lie_derivative(job, lp_get_expression(reader, in), x);
  }
}

void lp_read_factor(lp_reader *reader, lp_input *in) {
  lp_job *job = reader->job;
  lp_mark mark = lp_job_mark(job);
  slot_list slots = {0};
  const lp_expr *x = get_core(reader, in, &slots);
  while (in->next < in->end && lp_tick(job))
    x = lp_keep(job, mark, get_operator(reader, in, &slots, x));

  lp_stored_factor factor = {.value = lp_keep(job, mark, x)};
  lp_index *open = lp_scratch(job, slots.count, sizeof *open);
  for (unsigned i = 0; open && i < slots.count; i++)
    if (!slots.is_traced[i])
      open[factor.open_count++] = slots.indices[i];
  factor.open = open;
  factor.weight = lp_weight_of(job, factor.value);
  lp_text_append(reader->factors, &factor, sizeof factor);
}
