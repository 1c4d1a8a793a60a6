/* The functions of luapert.h. A host calls them from outside any command, and perhaps unprotected,
 * so they allocate nothing in Lua and raise no error. */
#include "internal.h"
#include "luapert.h"
#include "output/print.h"
#include "term/order.h"

luapert_session *luapert_to_session(lua_State *L, int index) {
  return (luapert_session *)lpl_to_session(L, index);
}

void luapert_cancel(luapert_session *session) {
  atomic_store(&((lp_session *)session)->runtime.cancelled, true);
}

void luapert_withdraw_cancel(luapert_session *session) {
  atomic_store(&((lp_session *)session)->runtime.cancelled, false);
}

bool luapert_is_expression(lua_State *L, int index) {
  return lpl_has_type(L, index, LPL_EXPRESSION_TYPE);
}

static void describe_arguments(lp_job *job, luapert_factor *factor, const lp_expr *const *arguments,
                               size_t count) {
  const char **texts = lp_scratch(job, count, sizeof *texts);
  for (size_t i = 0; texts && i < count; i++)
    texts[i] = lp_describe_expr(job, arguments[i]);
  factor->arguments = texts;
  factor->argument_count = count;
}

static void describe_power(lp_job *job, luapert_factor *factor, const lp_head *head) {
  const lp_expr *arguments[] = {lp_radicand(job, head), lp_constant(job, head->exponent)};
  *factor = (luapert_factor){.kind = LUAPERT_POWER};
  describe_arguments(job, factor, arguments, 2);
}

/* `indices` are those of all the head's slots. */
static void add_order(const lp_job *job, int32_t *numbers, size_t *count, lp_order order) {
  for (unsigned i = 0; i < job->session->order_length; i++)
    numbers[(*count)++] = order.in[i];
}

static void describe_numbers(lp_job *job, luapert_factor *factor, const lp_head *head) {
  int32_t *numbers =
      lp_scratch(job, (size_t)(head->number_count + 1) * LP_MAX_EXPANSION, sizeof *numbers);
  if (!(factor->numbers = numbers))
    return;
  if (head->kind == LP_HEAD_PERTURBATION)
    add_order(job, numbers, &factor->number_count, head->order);
  for (unsigned i = 0; i < head->number_count; i++)
    if (lp_shows_order(job, head, i))
      add_order(job, numbers, &factor->number_count, lp_label_order(head->numbers[i]));
    else
      numbers[factor->number_count++] = head->numbers[i];
}

static void describe_factor(lp_job *job, luapert_factor *factor, const lp_head *head,
                            const luapert_index *indices) {
  if (head->kind == LP_HEAD_POWER) {
    describe_power(job, factor, head);
    return;
  }
  unsigned inner_rank = head->operand ? head->operand->rank : 0;
  *factor =
      (luapert_factor){.indices = indices + inner_rank, .index_count = head->rank - inner_rank};
  if (head->operand) {
    luapert_factor *operand = lp_scratch(job, 1, sizeof *operand);
    if (operand)
      describe_factor(job, operand, head->operand, indices);
    factor->operand = operand;
  } else {
    describe_numbers(job, factor, head);
  }
  if (head->argument_count)
    describe_arguments(job, factor, head->arguments, head->argument_count);

  switch (head->kind) {
  case LP_HEAD_TENSOR:
    factor->kind = LUAPERT_TENSOR;
    factor->name = head->tensor->symbol.name;
    break;
  case LP_HEAD_FUNCTION:
    factor->kind = LUAPERT_FUNCTION;
    factor->name = head->function->symbol.name;
    break;
  case LP_HEAD_PERTURBATION:
    factor->kind = LUAPERT_PERTURBATION;
    describe_numbers(job, factor, head);
    break;
  case LP_HEAD_RATE:
    factor->kind = LUAPERT_PARAMETER_DERIVATIVE;
    factor->name = head->parameter->symbol.name;
    break;
  case LP_HEAD_DERIVATIVE:
    factor->kind = LUAPERT_DERIVATIVE;
    factor->name = head->connection->symbol.name;
    break;
  default:
    factor->kind = LUAPERT_LIE;
  }
}

static luapert_index describe_slot(const lp_job *job, const lp_expr *x, lp_slot slot,
                                   unsigned bundle) {
  luapert_index index = {.manifold = job->session->bundles[bundle]->symbol->name,
                         .up = lp_is_up(slot)};
  if (lp_label(slot) < x->free_count)
    index.name = job->session->symbols[x->free[lp_label(slot)].id]->name;
  else
    index.dummy = lp_label(slot) - x->free_count + 1;
  return index;
}

static luapert_term describe_term(lp_job *job, const lp_expr *x, const lp_record *record) {
  lp_term term;
  lp_term_unpack(job, &term, record, x->free_count);
  luapert_factor *factors = lp_scratch(job, term.size.factors, sizeof *factors);
  luapert_index *indices = lp_scratch(job, term.size.slots, sizeof *indices);
  for (unsigned f = 0, first = 0; factors && indices && f < term.size.factors; f++) {
    const lp_head *head = term.heads[f];
    for (unsigned i = 0; i < head->rank; i++)
      indices[first + i] = describe_slot(job, x, term.slots[first + i], head->slots[i].bundle);
    describe_factor(job, &factors[f], head, indices + first);
    first += head->rank;
  }
  return (luapert_term){.text = lp_describe_expr(job, lp_expr_of_record(job, x, record)),
                        .coefficient =
                            lp_describe_expr(job, lp_constant(job, lp_record_coef(record))),
                        .factor_count = term.size.factors,
                        .factors = factors};
}

static void read_terms(lp_job *job, const lp_expr *x, luapert_term_reader *read, void *data) {
  const lp_record *const *records = x && x->count ? lp_sorted_terms(job, x) : NULL;
  lp_mark mark = lp_job_mark(job);
  for (size_t i = 0; records && i < x->count; i++) {
    luapert_term term = describe_term(job, x, records[i]);
    if (!lp_tick(job) || !read(&term, data))
      return;
    lp_job_rewind(job, mark);
  }
}

const char *luapert_read_terms(lua_State *L, int index, luapert_term_reader *read, void *data) {
  lpl_box *box = luapert_is_expression(L, index) ? lua_touserdata(L, index) : NULL;
  if (!box || lpl_is_empty(box))
    return "the value is not an expression";
  lpl_handle *handle = box->handle;
  const char *obstacle = lpl_obstacle(L, handle);
  if (obstacle)
    return obstacle;
  lp_job *job = lpl_begin_job(handle, NULL);
  box->read_by = handle->job_number;
  handle->calling_out = true;
  read_terms(job, lp_whole(job, lp_lazy_sum_expr(job, &box->value)), read, data);
  handle->calling_out = handle->running = false;
  return lp_job_end(job) == LP_OK ? NULL : job->message;
}
