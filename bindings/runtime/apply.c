/* What it means to call an object: T(a, -b), CD(-a)(x), V(x) and the like.
 * The object is at index 1 of the stack, and its arguments follow. */
#include "calculus/calculus.h"
#include "internal.h"
#include "output/print.h"
#include "scalar/divisor.h"

static void check_count(lua_State *L, unsigned expected, const char *what) {
  int count = lua_gettop(L) - 1;
  if (count != (int)expected)
    lpl_error(L, "%s takes %d %s, not %d", lpl_command_name(L), (int)expected, what, count);
}

static int32_t check_label(lua_State *L, const lp_job *job, int index, bool is_order) {
  const lpl_object *label = lpl_to_object(L, index, LPL_LABEL);
  if (!label)
    lpl_type_error(L, index, "a label such as LI(1)");
  int32_t number = label->numbers[0];
  unsigned length = job->session->order_length;
  if (is_order && length > 1 && label->number_count == 1 && number &&
      !(lp_is_wildcard(number) && !lp_wildcard_shift(number)))
    lpl_error(L, "there are %d perturbative parameters, so LI needs an order for each",
              (int)length);
  return number;
}

static void check_slot_count(lua_State *L, const lp_tensor *tensor) {
  int count = lua_gettop(L) - 1;
  if (count == (int)(tensor->rank + tensor->label_count))
    return;
  const char *labels = "";
  if (tensor->label_count)
    labels = lua_pushfstring(L, "%d label%s and ", (int)tensor->label_count,
                             tensor->label_count == 1 ? "" : "s");
  lpl_error(L, "%s takes %s%d %s, as in %s, but has %d argument%s", tensor->symbol.name, labels,
            (int)tensor->rank, tensor->rank == 1 ? "index" : "indices", lpl_push_usage(L, tensor),
            count, count == 1 ? "" : "s");
}

static const lp_expr *fill_slots(lua_State *L, lp_job *job, const lp_tensor *tensor) {
  /* A volume form without a rank is refused by the core, which says why. */
  if (tensor->role != LP_EPSILON || tensor->rank)
    check_slot_count(L, tensor);
  int32_t labels[LP_MAX_LABELS];
  lp_index indices[LP_MAX_RANK];
  for (unsigned slot = 0, label = 0; slot + label < tensor->rank + tensor->label_count;) {
    int argument = (int)(slot + label) + 2;
    if (lp_is_label_place(tensor, label, slot + label)) {
      labels[label] = check_label(L, job, argument, tensor->background && !label);
      label++;
    } else {
      indices[slot++] = lpl_check_index(L, argument);
    }
  }
  return lp_tensor_expr(job, tensor, labels, indices);
}

static const lp_expr *fill_delta(lua_State *L, lp_job *job) {
  check_count(L, 2, "indices");
  return fill_slots(L, job, lp_bundle_of(job, lpl_check_index(L, 2))->delta);
}

static const lp_expr *apply_function(lua_State *L, lp_job *job, const lpl_object *callee) {
  const lp_function *function = (const lp_function *)callee->symbol;
  unsigned count = (unsigned)lua_gettop(L) - 1;
  if (function->builtin != LP_USER_FUNCTION)
    check_count(L, 1, "argument");
  if (callee->number_count)
    check_count(L, callee->number_count, callee->number_count == 1 ? "argument" : "arguments");
  if (count < 1 || count > LP_MAX_ARGUMENTS)
    lpl_error(L, "the function %s takes from 1 to %d arguments, not %d", function->symbol.name,
              LP_MAX_ARGUMENTS, (int)count);
  const lp_expr *arguments[LP_MAX_ARGUMENTS];
  for (unsigned i = 0; i < count; i++)
    arguments[i] = lpl_check_pattern(L, job, (int)i + 2);
  if (function->builtin && !callee->number_count)
    return lp_take_step(job, function->builtin, arguments, 1);
  const lp_expr *call = lp_checked_call(
      job, function, callee->number_count ? callee->numbers : NULL, arguments, count);
  lp_note_call(job, call);
  return call;
}

static const lp_expr *check_operand(lua_State *L, lp_job *job) {
  check_count(L, 1, "expression");
  return lpl_check_pattern(L, job, 2);
}

static const lp_expr *held_vector(lua_State *L, lp_job *job, int number) {
  lua_getiuservalue(L, 1, number);
  return lpl_check_pattern(L, job, -1);
}

static const lp_expr *apply_lie(lua_State *L, lp_job *job) {
  const lp_expr *x = check_operand(L, job);
  return lp_lie_derivative(job, held_vector(L, job, 1), x);
}

static const lp_expr *apply_bracket(lua_State *L, lp_job *job) {
  check_count(L, 1, "index");
  lp_index index = lpl_check_index(L, 2);
  const lp_expr *first = held_vector(L, job, 1);
  return lp_bracket(job, first, held_vector(L, job, 2), index);
}

/* The label for "n" or "n+2", or 0. */
static int32_t to_wildcard(lua_State *L, int index) {
  const char *text = lua_tostring(L, index);
  if ((*text | ' ') < 'a' || (*text | ' ') > 'z')
    return 0;
  const char *end = text + 1;
  int32_t shift = 0;
  if (end[0] == '+' && end[1])
    for (end++; *end >= '0' && *end <= '9' && shift <= LP_MAX_ORDER; end++)
      shift = 10 * shift + (*end - '0');
  bool is_whole = end == text + lua_rawlen(L, index);
  return is_whole && shift <= LP_MAX_ORDER ? lp_wildcard(*text) + shift : 0;
}

static void push_order_label(lua_State *L, lp_job *job) {
  unsigned length = job->session->order_length;
  check_count(L, length, "orders, one for each perturbative parameter");
  lp_order order = {0};
  for (unsigned i = 0; i < length; i++)
    order.in[i] = (uint16_t)lpl_check_integer(L, (int)i + 2, "an order", 0, LP_MAX_ORDER);
  lp_check_order(job, order);
  lpl_check_job(L, job);
  lpl_object *label = lpl_push_object(L, LPL_LABEL, 1 + length, 0);
  label->numbers[0] = lp_order_label(order);
  for (unsigned i = 0; i < length; i++)
    label->numbers[1 + i] = order.in[i];
}

static void push_label(lua_State *L, lp_job *job) {
  if (lua_gettop(L) > 2 && job->session->order_length > 1) {
    push_order_label(L, job);
    return;
  }
  check_count(L, 1, "integer");
  int32_t wildcard = lua_type(L, 2) == LUA_TSTRING ? to_wildcard(L, 2) : 0;
  int32_t label =
      wildcard ? wildcard : (int32_t)lpl_check_integer(L, 2, "a label", -INT32_MAX, INT32_MAX);
  if (!wildcard && (lp_is_wildcard(label) || lp_is_mixed_label(job->session, label)))
    lpl_error(L, "the label %d is reserved", (int)label);
  lpl_push_object(L, LPL_LABEL, 1, 0)->numbers[0] = label;
}

static void push_derivative(lua_State *L, lp_job *job) {
  check_count(L, 1, "index");
  lp_index index = lpl_check_index(L, 2);
  const lp_bundle *bundle = lp_bundle_of(job, index);
  const lp_connection *connection = lpl_check_connection(L, 1, bundle->base);
  if (connection->bundle != bundle)
    lpl_error(L, "%s is a derivative on %s, but the index %s belongs to %s",
              connection->symbol.name, connection->manifold->symbol.name,
              lp_describe_index(job, index), bundle->symbol->name);
  lpl_object *derivative = lpl_push_object(L, LPL_DERIVATIVE, 0, 0);
  derivative->symbol = &connection->symbol;
  derivative->index = index;
}

static void push_differentiated(lua_State *L, const lpl_object *orders) {
  check_count(L, 1, "function");
  const lpl_object *inner = lpl_to_object(L, 2, LPL_DIFFERENTIATED);
  const lp_symbol *function = inner ? inner->symbol : lpl_to_symbol(L, 2, LP_FUNCTION);
  if (lua_isfunction(L, 2))
    lpl_error(L, "Derivative expects Exp, Log, Sin, Cos or a function of DefScalarFunction: "
                 "write a root as a power, whose derivatives are powers");
  if (!function)
    lpl_type_error(L, 2, "a scalar function");
  if (inner && inner->number_count != orders->number_count)
    lpl_error(L, "the two Derivatives of %s have %d and %d orders", function->name,
              (int)orders->number_count, (int)inner->number_count);
  lpl_object *result = lpl_push_object(L, LPL_DIFFERENTIATED, orders->number_count, 0);
  result->symbol = function;
  for (unsigned i = 0; i < orders->number_count; i++) {
    result->numbers[i] = orders->numbers[i] + (inner ? inner->numbers[i] : 0);
    if (result->numbers[i] > LP_MAX_DEGREE)
      lpl_error(L, "the order of a derivative must be at most %d", LP_MAX_DEGREE);
  }
}

static void call_symbol(lua_State *L, lp_job *job, const lpl_object *callee) {
  if (callee->symbol->kind == LP_TENSOR)
    lpl_push_expr(L, job, fill_slots(L, job, (const lp_tensor *)callee->symbol));
  else if (callee->symbol->kind == LP_FUNCTION)
    lpl_push_expr(L, job, apply_function(L, job, callee));
  else if (callee->symbol->kind == LP_CONNECTION)
    push_derivative(L, job);
  else
    lpl_error(L, "%s cannot be called", lpl_describe(L, 1));
}

int lpl_call_object(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lpl_object *callee = lpl_to_userdata(L, 1, LPL_OBJECT_METATABLE);
  if (!callee || callee->kind == LPL_LABEL)
    lpl_error(L, "%s cannot be called", lpl_describe(L, 1));
  lpl_check_defined(L, callee);
  switch (callee->kind) {
  case LPL_DELTA:
    return lpl_return_expr(L, job, fill_delta(L, job));
  case LPL_DERIVATIVE:
    return lpl_return_expr(L, job,
                           lp_derivative(job, (const lp_connection *)callee->symbol, callee->index,
                                         check_operand(L, job)));
  case LPL_LIE:
    return lpl_return_expr(L, job, apply_lie(L, job));
  case LPL_BRACKET:
    return lpl_return_expr(L, job, apply_bracket(L, job));
  case LPL_DIFFERENTIATED:
    return lpl_return_expr(L, job, apply_function(L, job, callee));
  case LPL_PARTIAL:
    push_derivative(L, job);
    break;
  case LPL_ANY_LABEL:
    push_label(L, job);
    break;
  case LPL_ORDERS:
    push_differentiated(L, callee);
    break;
  default:
    call_symbol(L, job, callee);
  }
  return lpl_finish(L, job, 1);
}

/* Pushes an operator that holds the `count` vectors that the command was given. */
static int hold_vectors(lua_State *L, lpl_object_kind kind, int count) {
  lp_job *job = lpl_begin(L, count);
  for (int i = 1; i <= count; i++) {
    const lp_expr *vector = lpl_check_pattern(L, job, i);
    if (vector->count && (vector->free_count != 1 || !vector->free[0].up))
      lpl_error(L, "%s expects a vector with one upper index, not an expression with indices %s",
                lpl_command_name(L), lp_describe_indices(job, vector->free, vector->free_count));
  }
  lpl_push_object(L, kind, 0, count);
  for (int i = 1; i <= count; i++) {
    lua_pushvalue(L, i);
    lua_setiuservalue(L, -2, i);
  }
  return lpl_finish(L, job, 1);
}

static int lie_derivative(lua_State *L) {
  return hold_vectors(L, LPL_LIE, 1);
}

static int bracket(lua_State *L) {
  return hold_vectors(L, LPL_BRACKET, 2);
}

static int derivative(lua_State *L) {
  lp_job *job = lpl_begin(L, LP_MAX_ARGUMENTS);
  int count = lua_gettop(L);
  if (!count)
    lpl_type_error(L, 1, "an order for each argument");
  lpl_object *orders = lpl_push_object(L, LPL_ORDERS, (unsigned)count, 0);
  for (int i = 0; i < count; i++)
    orders->numbers[i] = (int32_t)lpl_check_integer(L, i + 1, "an order", 0, LP_MAX_DEGREE);
  return lpl_finish(L, job, 1);
}

const lpl_command lpl_apply_functions[] = {
    {"LieD", lie_derivative, LPL_IN_TEXT},
    {"Bracket", bracket, LPL_IN_TEXT},
    {"Derivative", derivative, LPL_IN_TEXT},
    {0},
};
