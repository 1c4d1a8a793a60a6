/* Expressions as Lua values. A box owns one reference to its value, and one to its session. */
#include "algebra/gdelta.h"
#include "cluster/cluster.h"
#include "internal.h"
#include "scalar/divisor.h"
#include "term/order.h"

lpl_box *lpl_to_box(lua_State *L, int index) {
  lpl_box *box = lpl_to_userdata(L, index, LPL_EXPRESSION_METATABLE);
  if (box)
    box->read_by = box->handle->job_number;
  return box;
}

bool lpl_is_expr(lua_State *L, int index) {
  return lua_type(L, index) == LUA_TNUMBER || lpl_to_box(L, index);
}

lpl_box *lpl_push_box(lua_State *L, lp_job *job, size_t contracted) {
  lpl_box *box = lua_newuserdatauv(L, sizeof *box + contracted * sizeof *box->contracted, 0);
  lpl_handle *handle = lua_touserdata(L, lua_upvalueindex(LPL_HANDLE));
  *box = (lpl_box){.handle = handle,
                   .assumed = job->assumed,
                   .relied = job->relied,
                   .epoch = job->session->epoch};
  lua_pushvalue(L, lua_upvalueindex(LPL_EXPRESSION_METATABLE));
  lua_setmetatable(L, -2);
  if (handle->in_finalizer)
    lpl_note_late_box(L);
  return box;
}

/* The image of a part stays as it is, until the whole has been put together. */
static const lp_expr *normal_form(lp_job *job, const lpl_handle *handle, const lp_expr *x) {
  return handle->in_part ? x : lp_stored_form(job, x);
}

static void fill_box(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x) {
  lpl_check_job(L, job);
  box->handle->references++;
  box->value.expr = lp_expr_retain(x);
  box->relied = job->relied;
}

void lpl_fill_box(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x) {
  fill_box(L, job, box, normal_form(job, box->handle, x));
}

void lpl_fill_typed(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x, lpl_typed how) {
  x = normal_form(job, box->handle, x);
  fill_box(L, job, box, lp_with_recipe(job, x, how.step, how.operands, how.count));
}

int lpl_return_typed(lua_State *L, lp_job *job, const lp_expr *x, lpl_typed how) {
  lpl_fill_typed(L, job, lpl_push_box(L, job, 0), x, how);
  return lpl_finish(L, job, 1);
}

int lpl_return_step(lua_State *L, lp_job *job, lpl_typed how) {
  const lp_expr *x = lp_take_step(job, how.step, how.operands, how.count);
  lpl_push_normal_expr(L, job, lpl_handle_of(L)->in_part ? x : lp_distribute(job, x));
  return lpl_finish(L, job, 1);
}

int lpl_return_folded(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x) {
  fill_box(L, job, box, x);
  box->is_folded = x->count > 0;
  return lpl_finish(L, job, 1);
}

void lpl_push_normal_expr(lua_State *L, lp_job *job, const lp_expr *x) {
  fill_box(L, job, lpl_push_box(L, job, 0), x);
}

void lpl_push_expr(lua_State *L, lp_job *job, const lp_expr *x) {
  lpl_fill_box(L, job, lpl_push_box(L, job, 0), x);
}

int lpl_return_expr(lua_State *L, lp_job *job, const lp_expr *x) {
  lpl_push_expr(L, job, x);
  return lpl_finish(L, job, 1);
}

void lpl_push_coef(lua_State *L, lp_job *job, lp_coef value) {
  if (lp_coef_is_small_integer(value))
    lua_pushinteger(L, lp_coef_small_value(value));
  else
    lpl_push_expr(L, job, lp_constant(job, value));
}

int lpl_return_coef(lua_State *L, lp_job *job, lp_coef value) {
  lpl_push_coef(L, job, value);
  return lpl_finish(L, job, 1);
}

_Noreturn static void refuse_operand(lua_State *L, int index) {
  const lp_tensor *tensor = (const lp_tensor *)lpl_to_symbol(L, index, LP_TENSOR);
  if (tensor)
    lpl_error(L, "the tensor %s is not an expression by itself: write %s", tensor->symbol.name,
              lpl_push_usage(L, tensor));
  lpl_type_error(L, index, "an expression");
}

/* The old value lasts as long as the job, which may have read it already. */
static void replace_value(lpl_box *box, lp_job *job, const lp_expr *x) {
  if (box && box->value.expr != x) {
    lp_expr_adopt(job, box->value.expr);
    box->value.expr = lp_expr_retain(x);
  }
}

/* What was delayed gets its normal form once it is added up or unfolded. */
static const lp_expr *value_of(lp_job *job, lpl_box *box) {
  if (!box->value.tally && !box->is_folded)
    return box->value.expr;
  const lp_expr *x = normal_form(job, box->handle,
                                 box->is_folded ? lp_unfold_gdelta(job, box->value.expr)
                                                : lp_lazy_sum_expr(job, &box->value));
  if (!lp_failed(job)) {
    replace_value(box, job, x);
    box->is_folded = false;
  }
  box->relied |= job->relied;
  return x;
}

static const lp_expr *check_value(lua_State *L, lp_job *job, int index) {
  lpl_box *box = lpl_to_box(L, index);
  const lp_expr *x = NULL;
  if (box && lpl_is_empty(box))
    lpl_error(L, "the expression has been finalized");
  else if (box)
    x = value_of(job, box);
  else if (lua_type(L, index) == LUA_TNUMBER)
    x = lp_constant(job, lpl_number_to_coef(L, job, index));
  else
    refuse_operand(L, index);
  job->assumed |= box ? box->assumed : 0;
  job->relied |= box ? box->relied : 0;
  lpl_check_job(L, job);
  return x;
}

const lp_expr *lpl_check_spread_pattern(lua_State *L, lp_job *job, int index) {
  const lp_expr *x = check_value(L, job, index);
  if (x->epoch != job->session->epoch) {
    x = lp_cluster_refresh(job, x);
    x = lpl_handle_of(L)->in_part ? x : lp_distribute(job, x);
    lpl_check_job(L, job);
    replace_value(lpl_to_box(L, index), job, x);
  }
  x = lp_with_known_signs(job, x);
  lpl_check_job(L, job);
  return x;
}

const lp_expr *lpl_check_spread_expr(lua_State *L, lp_job *job, int index) {
  const lp_expr *x = lpl_check_spread_pattern(L, job, index);
  if (x->traits & LP_HAS_WILDCARD)
    lpl_error(L, "%s cannot take a wildcard label, which is only for the sides of a rule",
              lpl_command_name(L));
  return x;
}

static const lp_expr *whole(lua_State *L, lp_job *job, const lp_expr *x) {
  if (x->spread) {
    x = lp_whole(job, x);
    lpl_check_job(L, job);
  }
  return x;
}

const lp_expr *lpl_check_stored_expr(lua_State *L, lp_job *job, int index) {
  return whole(L, job, check_value(L, job, index));
}

const lp_expr *lpl_check_pattern(lua_State *L, lp_job *job, int index) {
  return whole(L, job, lpl_check_spread_pattern(L, job, index));
}

const lp_expr *lpl_check_expr(lua_State *L, lp_job *job, int index) {
  return whole(L, job, lpl_check_spread_expr(L, job, index));
}

const lp_expr **lpl_check_spread_exprs(lua_State *L, lp_job *job, int index, size_t *count) {
  *count = lpl_check_list(L, index, "a list of expressions");
  const lp_expr **list = lp_scratch(job, *count, sizeof(const lp_expr *));
  lpl_check_job(L, job);
  for (size_t i = 0; i < *count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i + 1);
    list[i] = lpl_check_spread_expr(L, job, -1);
    lua_pop(L, 1);
  }
  return list;
}

const lp_expr **lpl_check_exprs(lua_State *L, lp_job *job, int index, size_t *count) {
  const lp_expr **list = lpl_check_spread_exprs(L, job, index, count);
  for (size_t i = 0; i < *count; i++)
    list[i] = whole(L, job, list[i]);
  return list;
}

void lpl_empty_box(lpl_box *box) {
  if (lpl_is_empty(box))
    return;
  lp_lazy_sum_release(&box->value);
  lpl_release_handle(box->handle);
}

static bool may_be_in_use(const lpl_box *box) {
  return box->handle->running && box->read_by == box->handle->job_number;
}

static int finalize(lua_State *L) {
  lpl_box *box = lpl_to_userdata(L, 1, LPL_EXPRESSION_METATABLE);
  if (box && !(may_be_in_use(box) && lpl_postpone_finalizer(L, box->handle)))
    lpl_empty_box(box);
  return 0;
}

static int count_terms(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lpl_box *box = lpl_to_box(L, 1);
  size_t count = 0;
  if (!box || !box->value.tally || box->epoch != job->session->epoch ||
      !lp_count_tally(job, box->value.tally, &count))
    count = lpl_check_spread_pattern(L, job, 1)->count;
  lua_pushinteger(L, (lua_Integer)count);
  return lpl_finish(L, job, 1);
}

static int get_term(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *x = lpl_check_spread_pattern(L, job, 1);
  lua_Integer number = lua_tointeger(L, 2);
  if (number < 1 || (size_t)number > x->count)
    return lpl_finish(L, job, 0);
  lp_run run = lp_sorted_run(job, x, (size_t)number - 1);
  lpl_check_job(L, job);
  return lpl_return_expr(L, job, lp_expr_of_record(job, x, *run.terms));
}

static int get_term_or_method(lua_State *L) {
  if (lua_type(L, 2) == LUA_TNUMBER)
    return get_term(L);
  if (lua_type(L, 2) != LUA_TSTRING)
    lpl_error(L, "the terms of an expression are chosen by number, not by %s", lpl_describe(L, 2));
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "commands");
  lua_pushvalue(L, 2);
  lua_gettable(L, -2);
  return 1;
}

static int refuse_assignment(lua_State *L) {
  lpl_error(L, "an expression cannot be changed: build a new one");
}

static int refuse_call(lua_State *L) {
  lpl_error(L, "an expression cannot be called: constants stand bare, and a product needs '*'");
}

static int concatenate(lua_State *L) {
  for (int i = 1; i <= 2; i++) {
    if (!lua_isstring(L, i) && !lpl_to_box(L, i))
      lpl_error(L, "cannot concatenate an expression and %s", lpl_describe(L, i));
    luaL_tolstring(L, i, NULL);
  }
  lua_concat(L, 2);
  return 1;
}

const lpl_command lpl_expression_functions[] = {
    {"__gc", finalize, 0},
    {"__len", count_terms, 0},
    {"__index", get_term_or_method, 0},
    {"__newindex", refuse_assignment, 0},
    {"__call", refuse_call, 0},
    {"__concat", concatenate, 0},
    {0},
};
