#include "term/head.h"

#include "base/hash.h"
#include "term/store.h"
#include "term/weight.h"

static uint64_t structural_hash(const lp_head *head) {
  uint64_t hash =
      lp_hash_pair((uint64_t)head->kind << 32 ^ (lp_order_code(head->order) + head->commutes),
                   head->operand ? head->operand->key : 0);
  if (head->kind == LP_HEAD_TENSOR)
    hash = lp_hash_pair(hash, head->tensor->symbol.id);
  else if (head->kind == LP_HEAD_FUNCTION)
    hash = lp_hash_pair(hash, head->function->symbol.id);
  else if (head->kind == LP_HEAD_DERIVATIVE)
    hash = lp_hash_pair(hash, head->connection->symbol.id);
  else if (head->kind == LP_HEAD_RATE)
    hash = lp_hash_pair(hash, head->parameter->symbol.id);
  else if (head->kind == LP_HEAD_POWER)
    hash = lp_hash_pair(hash + head->negated, lp_coef_hash(head->exponent));
  for (unsigned i = 0; i < head->number_count; i++)
    hash = lp_hash_mix(hash + (uint32_t)head->numbers[i]);
  for (unsigned i = 0; i < head->argument_count; i++)
    hash = lp_hash_mix(hash + head->arguments[i]->key);
  return hash;
}

static bool same_head(const void *item, const void *key) {
  const lp_head *x = item;
  const lp_head *y = key;
  if (x->kind != y->kind || x->operand != y->operand || x->tensor != y->tensor ||
      x->function != y->function || x->connection != y->connection ||
      !lp_order_equal(x->order, y->order) || x->commutes != y->commutes ||
      x->parameter != y->parameter || x->frozen != y->frozen || x->negated != y->negated ||
      x->bracketed != y->bracketed || x->argument_count != y->argument_count ||
      !lp_coef_equal(x->exponent, y->exponent))
    return false;
  for (unsigned i = 0; i < x->number_count; i++)
    if (x->numbers[i] != y->numbers[i])
      return false;
  for (unsigned i = 0; i < x->argument_count; i++)
    if (x->arguments[i] != y->arguments[i])
      return false;
  return true;
}

bool lp_head_commutes_on_scalar(const lp_head *head) {
  const lp_connection *connection = head->connection;
  return head->kind == LP_HEAD_DERIVATIVE && head->operand->connection == connection &&
         !head->commutes && !connection->is_partial && !connection->has_torsion &&
         (lp_coef_is_zero(head->weight) || lp_is_levi_civita(connection));
}

static uint32_t needs_of_tensor(const lp_tensor *tensor) {
  switch (tensor->role) {
  case LP_DELTA:
    return LP_NEEDS_DELTA;
  case LP_METRIC:
    return LP_NEEDS_METRIC;
  case LP_SECOND_METRIC:
  case LP_INVERSE_METRIC:
    return LP_NEEDS_SECOND;
  case LP_EPSILON:
    return LP_NEEDS_EPSILON;
  case LP_RIEMANN:
  case LP_WEYL:
  case LP_TRACE_FREE_RICCI:
    return LP_NEEDS_TRACE;
  case LP_RICCI:
    return lp_keeps_first_metric(tensor->connection) ? LP_NEEDS_TRACE : 0;
  default:
    return tensor->is_traceless ? LP_NEEDS_TRACE : 0;
  }
}

static void describe_tensor(lp_head *head, lp_slot_info *slots, void *shape_storage) {
  const lp_tensor *tensor = head->tensor;
  const lp_shape *shape = &tensor->group->shape;
  head->shape = lp_shape_copy(shape, shape_storage, head->rank);
  head->needs = needs_of_tensor(tensor) | (shape->vanishes ? LP_NEEDS_ZERO : 0);
  head->traits = LP_HAS(tensor->role) | (lp_coef_is_zero(tensor->weight) ? 0 : LP_HAS_WEIGHT);
  for (unsigned i = 0; i < head->number_count; i++)
    head->traits |= lp_is_wildcard(head->numbers[i]) ? LP_HAS_WILDCARD : 0;
  head->weight = tensor->weight;
  head->manifolds = tensor->manifolds;
  head->through = lp_manifolds_of_parameters(tensor);
  for (unsigned i = 0; i < head->rank; i++) {
    /* Slots that the group exchanges must lean alike, whatever their natural positions. */
    const lp_block *first_of_orbit = &shape->blocks[shape->blocks[shape->block_of[i]].orbit];
    uint8_t lean =
        tensor->slots[shape->members[first_of_orbit->start]].up ? LP_LEAN_UP : LP_LEAN_DOWN;
    slots[i] = (lp_slot_info){.bundle = tensor->slots[i].bundle,
                              .natural_up = tensor->slots[i].up,
                              .lean = tensor->role == LP_METRIC ? LP_LEAN_METRIC : lean};
  }
}

static void describe_derivative(lp_head *head, lp_slot_info *slots) {
  const lp_connection *connection = head->connection;
  const lp_head *operand = head->operand;
  bool commutes = lp_head_commutes_on_scalar(head);
  unsigned inner_rank = commutes ? operand->operand->rank : 0;
  lp_shape_append(&head->shape, head->commutes || (commutes && !inner_rank) ||
                                    (connection->is_partial && operand->connection == connection));
  slots[operand->rank] = (lp_slot_info){.bundle = connection->bundle->number,
                                        .rigid = !lp_keeps_first_metric(connection),
                                        .lean = LP_LEAN_DOWN};
  head->traits |= connection->is_partial ? LP_HAS_PARTIAL : LP_HAS_COVARIANT;
  if (inner_rank && inner_rank % 2 == 0)
    head->needs |= LP_NEEDS_COMMUTE;
  if (connection->parent ||
      (lp_head_is(operand, LP_EINSTEIN) && operand->tensor->connection == connection &&
       lp_keeps_first_metric(connection)))
    head->needs |= LP_NEEDS_TRACE;
  head->needs |= slots[operand->rank].rigid ? LP_NEEDS_FROZEN : 0;
  head->manifolds |= (uint64_t)1 << connection->bundle->number;
  for (const lp_connection *part = connection; part; part = part->parent)
    head->through |= lp_manifolds_of_parameters(part->tensors[LP_CHRISTOFFEL]) |
                     lp_manifolds_of_parameters(part->tensors[LP_INNER_CHRISTOFFEL]);
}

static void describe_operator(lp_head *head, lp_slot_info *slots, void *shape_storage) {
  const lp_head *operand = head->operand;

  head->shape = lp_shape_copy(&operand->shape, shape_storage, head->rank);
  head->weight = operand->weight;
  head->needs = operand->needs & (LP_NEEDS_TRACE | LP_NEEDS_FROZEN | LP_NEEDS_COMMUTE |
                                  LP_NEEDS_ZERO | LP_NEEDS_BRACKET);
  if (head->frozen)
    head->needs |= LP_NEEDS_FROZEN;
  for (unsigned i = 0; i < operand->rank; i++) {
    slots[i] = operand->slots[i];
    slots[i].zone = (uint8_t)(slots[i].zone + (head->frozen >> slots[i].bundle & 1));
  }
  if (head->kind == LP_HEAD_DERIVATIVE) {
    describe_derivative(head, slots);
  } else if (head->kind == LP_HEAD_LIE) {
    head->traits |= LP_HAS_LIE;
    head->needs |= head->rank == 1 ? LP_NEEDS_BRACKET : 0;
  } else {
    head->traits |= head->kind == LP_HEAD_RATE ? LP_HAS_RATE : LP_HAS_WRAPPED_PERTURBATION;
  }
}

/* The forms that algebra/scalars.c leaves alone. */
static bool power_is_settled(lp_job *job, const lp_head *power) {
  const lp_head *base = power->operand;
  bool is_integer = lp_coef_is_integer(power->exponent);
  if (lp_coef_is_zero(power->exponent) || (power->negated && is_integer))
    return false;
  if (base->kind != LP_HEAD_BRACKETS)
    return true;
  if (base->bracketed == LP_BRACKETED_CONTRACTION || base->bracketed == LP_BRACKETED_SUM)
    return !is_integer || lp_coef_sign(power->exponent) < 0;
  return lp_coef_is_zero(lp_coef_floor(job, power->exponent));
}

static void describe_power(lp_job *job, lp_head *head) {
  const lp_head *base = head->base = head->operand;
  head->traits |= LP_HAS_POWER;
  head->weight = lp_coef_mul(job, base->weight, head->exponent);
  head->needs = (base->needs & LP_NEEDS_ZERO) | (power_is_settled(job, head) ? 0 : LP_NEEDS_SETTLE);
  if (lp_head_is_bracketed(base, LP_BRACKETED_CONTRACTION))
    head->needs |= LP_NEEDS_ABSORB;
}

/* Takes over the traits, manifolds and depth of what the head encloses. */
static void inherit(const lp_job *job, lp_head *head) {
  if (head->operand) {
    head->traits = head->operand->traits;
    head->manifolds = head->operand->manifolds;
    head->through = head->operand->through;
    head->depth = head->operand->depth + 1;
  }
  lp_term term;
  for (unsigned i = 0; i < head->argument_count; i++)
    for (lp_cursor at = lp_terms_of(head->arguments[i]); lp_next_term(&at);) {
      lp_term_unpack(job, &term, at.record, head->arguments[i]->free_count);
      for (unsigned f = 0; f < term.size.factors; f++) {
        head->traits |= term.heads[f]->traits;
        head->manifolds |= term.heads[f]->manifolds;
        head->through |= term.heads[f]->through;
        if (head->depth <= term.heads[f]->depth)
          head->depth = term.heads[f]->depth + 1;
      }
    }
}

static bool is_complex(const lp_job *job, const lp_head *head) {
  lp_coef number;
  bool found = (head->tensor && head->tensor->symbol.conjugate) ||
               (head->function && head->function->symbol.conjugate) ||
               lp_coef_holds_complex(job, head->exponent) ||
               (head->negated && head->base->kind == LP_HEAD_BRACKETS &&
                lp_as_coef(head->base->arguments[0], &number) && lp_coef_is_rational(number));
  for (unsigned i = 0; !found && job->session->has_complex_constants && i < head->argument_count;
       i++)
    found = lp_holds_complex(job, head->arguments[i]);
  return found;
}

static void describe(lp_job *job, lp_head *head, lp_slot_info *slots, void *shape_storage) {
  head->base = head;
  head->slots = slots;
  inherit(job, head);
  if (head->kind == LP_HEAD_TENSOR) {
    describe_tensor(head, slots, shape_storage);
  } else if (lp_head_is_operator(head)) {
    describe_operator(head, slots, shape_storage);
  } else if (head->kind == LP_HEAD_POWER) {
    describe_power(job, head);
  } else if (head->kind == LP_HEAD_BRACKETS) {
    head->weight = lp_weight_of(job, head->arguments[0]);
  } else {
    head->traits |= LP_HAS_FUNCTION;
    if (lp_is_density(job, head->arguments[0]))
      head->traits |= LP_HAS_LOG_OF_DENSITY;
  }
  head->traits |= is_complex(job, head) ? LP_HAS_COMPLEX : 0;
  head->needs |= head->rank ? 0 : LP_NEEDS_SCALAR;
  for (unsigned i = 0; i < head->rank; i++)
    head->bundles |= (uint64_t)1 << slots[i].bundle;
  lp_coef_retain(head->exponent);
  lp_coef_retain(head->weight);
  lp_within_limit(job, head->depth, LP_MAX_NESTING, "nested operators, functions and powers");
}

/* A head and all its arrays are one allocation. */
static lp_head *new_head(lp_job *job, const lp_head *model, uint64_t hash) {
  size_t argument_bytes = model->argument_count * sizeof(lp_expr *);
  size_t number_bytes = model->number_count * sizeof(int32_t);
  lp_head *head = lp_allocate(job, 1,
                              sizeof *head + argument_bytes + number_bytes +
                                  model->rank * sizeof(lp_slot_info) + lp_shape_bytes(model->rank));
  if (!head)
    return NULL;
  const lp_expr **arguments = (const lp_expr **)(head + 1);
  int32_t *numbers = (int32_t *)(arguments + model->argument_count);
  lp_slot_info *slots = (lp_slot_info *)(numbers + model->number_count);
  *head = *model;
  head->key = (uint64_t)model->rank << 56 | hash >> 8;
  head->arguments = argument_bytes ? memcpy(arguments, model->arguments, argument_bytes) : NULL;
  head->numbers = number_bytes ? memcpy(numbers, model->numbers, number_bytes) : NULL;
  describe(job, head, slots, slots + model->rank);
  return head;
}

static const lp_head *intern(lp_job *job, lp_head model) {
  if (!lp_within_limit(job, model.rank, LP_MAX_RANK, "slots in a factor"))
    return NULL;
  if (model.kind != LP_HEAD_POWER)
    model.exponent = lp_small(1);
  uint64_t hash = structural_hash(&model);
  lp_store *store = job->session->store;
  pthread_mutex_lock(&store->lock);
  const lp_head *head = lp_set_find(&store->heads, hash, same_head, &model);
  pthread_mutex_unlock(&store->lock);
  /* Describing it may poll, and so call the host, which must not find the lock held. */
  lp_head *made = head ? NULL : new_head(job, &model, hash);
  if (made) {
    pthread_mutex_lock(&store->lock);
    head = lp_store_add_head(job, made, hash, lp_set_find(&store->heads, hash, same_head, &model));
    pthread_mutex_unlock(&store->lock);
  }
  return head;
}

const lp_head *lp_head_tensor(lp_job *job, const lp_tensor *tensor, const int32_t *labels) {
  return intern(job, (lp_head){.kind = LP_HEAD_TENSOR,
                               .rank = tensor->rank,
                               .tensor = tensor,
                               .numbers = labels,
                               .number_count = tensor->label_count});
}

const lp_head *lp_head_function(lp_job *job, const lp_function *function, const int32_t *orders,
                                const lp_expr *const *arguments, unsigned count) {
  static const int32_t none[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; orders && i < count; i++)
    if (!lp_within_limit(job, (size_t)orders[i], LP_MAX_DEGREE, "in the order of a derivative"))
      return NULL;
  for (unsigned i = 0; orders && i < count; i++)
    lp_within_limit(job, (size_t)orders[i], LP_MAX_DEGREE, "in the order of a derivative");
  return intern(job, (lp_head){.kind = LP_HEAD_FUNCTION,
                               .function = function,
                               .numbers = orders ? orders : none,
                               .number_count = count,
                               .arguments = arguments,
                               .argument_count = count});
}

const lp_head *lp_head_brackets(lp_job *job, lp_bracketed bracketed, const lp_expr *content) {
  return intern(job, (lp_head){.kind = LP_HEAD_BRACKETS,
                               .bracketed = bracketed,
                               .arguments = &content,
                               .argument_count = 1});
}

const lp_head *lp_head_power(lp_job *job, const lp_head *base, bool negated, lp_coef exponent) {
  if (lp_failed(job))
    return NULL;
  if (lp_coef_is(exponent, 1) && !negated && base->kind != LP_HEAD_BRACKETS)
    return base;
  return intern(
      job,
      (lp_head){.kind = LP_HEAD_POWER, .operand = base, .negated = negated, .exponent = exponent});
}

/* Whether an operator may fail to kill the metric that moves a bundle's indices. That of an inner
 * bundle is constant, unperturbed, and killed by every connection. */
static bool freezes(const lp_head *outer, const lp_bundle *bundle) {
  const lp_tensor *metric = lp_first_metric(bundle);
  if (!lp_is_tangent(bundle))
    return false;
  if (outer->kind == LP_HEAD_RATE)
    return lp_depends_on(metric, outer->parameter);
  if (outer->kind != LP_HEAD_DERIVATIVE || !lp_keeps_first_metric(outer->connection))
    return true;
  return lp_manifolds_of_parameters(metric) >> outer->connection->bundle->number & 1;
}

/* `outer` says which operator it is. */
static const lp_head *enclose(lp_job *job, const lp_head *operand, lp_head outer) {
  if (lp_failed(job))
    return NULL;
  for (uint64_t left = operand->bundles; left; left &= left - 1)
    if (freezes(&outer, job->session->bundles[__builtin_ctzll(left)]))
      outer.frozen |= left & -left;
  outer.operand = operand;
  outer.tensor = operand->tensor;
  outer.rank = operand->rank + (outer.kind == LP_HEAD_DERIVATIVE);
  return intern(job, outer);
}

const lp_head *lp_head_perturbation(lp_job *job, const lp_head *operand, lp_order order) {
  if (!lp_check_order(job, order))
    return NULL;
  return enclose(job, operand, (lp_head){.kind = LP_HEAD_PERTURBATION, .order = order});
}

const lp_head *lp_head_derivative(lp_job *job, const lp_head *operand,
                                  const lp_connection *connection) {
  return enclose(job, operand, (lp_head){.kind = LP_HEAD_DERIVATIVE, .connection = connection});
}

const lp_head *lp_head_commuting_derivative(lp_job *job, const lp_head *operand,
                                            const lp_connection *connection) {
  return enclose(job, operand,
                 (lp_head){.kind = LP_HEAD_DERIVATIVE, .connection = connection, .commutes = true});
}

const lp_head *lp_head_lie(lp_job *job, const lp_head *operand, const lp_expr *vector) {
  return enclose(job, operand,
                 (lp_head){.kind = LP_HEAD_LIE, .arguments = &vector, .argument_count = 1});
}

const lp_head *lp_head_rate(lp_job *job, const lp_head *operand, const lp_tensor *parameter) {
  return enclose(job, operand, (lp_head){.kind = LP_HEAD_RATE, .parameter = parameter});
}

const lp_head *lp_head_with_operand(lp_job *job, const lp_head *head, const lp_head *operand) {
  return enclose(job, operand,
                 (lp_head){.kind = head->kind,
                           .order = head->order,
                           .commutes = head->commutes,
                           .parameter = head->parameter,
                           .connection = head->connection,
                           .arguments = head->arguments,
                           .argument_count = head->argument_count});
}

const lp_head *lp_head_with_core(lp_job *job, const lp_head *head, const lp_head *core) {
  if (!lp_head_is_operator(head))
    return core;
  return lp_head_with_operand(job, head, lp_head_with_core(job, head->operand, core));
}
