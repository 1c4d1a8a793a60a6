/* The arithmetic of expressions. No operator changes the value of an operand. */
#include "algebra/written.h"
#include "cluster/cluster.h"
#include "identities/equality.h"
#include "internal.h"
#include "scalar/divisor.h"

/* What an addend costs while it waits in a tally, roughly. */
enum { ADDEND_BYTES = 256 };

/* A tally stays unsummed if it can. Anything else is lent to `spare`. */
static lp_lazy_sum *check_addend(lua_State *L, lp_job *job, int index, lp_lazy_sum *spare) {
  lpl_box *box = lpl_to_box(L, index);
  if (box && box->value.tally && box->epoch == job->session->epoch) {
    job->assumed |= box->assumed;
    job->relied |= box->relied;
    return &box->value;
  }
  *spare = (lp_lazy_sum){.expr = lpl_check_spread_pattern(L, job, index)};
  return spare;
}

static int add_with_sign(lua_State *L, int sign) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  lp_lazy_sum spares[2];
  lp_lazy_sum *x = check_addend(L, job, 1, &spares[0]);
  lp_lazy_sum *y = check_addend(L, job, 2, &spares[1]);
  const lp_expr *operands[] = {x->expr, y->expr};
  lpl_typed how = {sign > 0 ? LP_TYPED_SUM : LP_TYPED_DIFFERENCE, operands, 2};
  if (lp_sum_needs_recipe(x->expr, y->expr))
    return lpl_return_step(L, job, how);
  lpl_box *box = lpl_push_box(L, job, 0);
  lp_lazy_sum sum = lp_lazy_sum_add(job, x, y, sign);
  if (sum.tally) {
    box->value = sum;
    box->handle->references++;
    box->handle->unreported += ADDEND_BYTES;
  } else if (operands[0] && operands[1] && !operands[0]->free_count) {
    lpl_fill_typed(L, job, box, lp_expr_adopt(job, sum.expr), how);
  } else {
    lpl_fill_box(L, job, box, lp_keep(job, 0, lp_expr_adopt(job, sum.expr)));
  }
  return lpl_finish(L, job, 1);
}

static int add(lua_State *L) {
  return add_with_sign(L, 1);
}

static int subtract(lua_State *L) {
  return add_with_sign(L, -1);
}

/* A Gdelta stays folded in a product. NULL for any other value. */
static const lp_expr *to_folded(lua_State *L, lp_job *job, int index) {
  const lpl_box *box = lpl_to_box(L, index);
  if (!box || !box->is_folded || lpl_is_empty(box) || box->epoch != job->session->epoch)
    return NULL;
  job->assumed |= box->assumed;
  job->relied |= box->relied;
  return lp_expr_adopt(job, lp_expr_retain(box->value.expr));
}

static int negate(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *folded = to_folded(L, job, 1);
  if (folded)
    return lpl_return_folded(L, job, lpl_push_box(L, job, 0), lp_scale(job, folded, lp_small(-1)));
  const lp_expr *x = lpl_check_spread_pattern(L, job, 1);
  return lpl_return_typed(L, job, lp_scale(job, x, lp_small(-1)),
                          (lpl_typed){LP_TYPED_NEGATIVE, &x, 1});
}

static lp_written as_written(lua_State *L, int index, const lp_expr *x) {
  const lpl_box *box = lpl_to_box(L, index);
  return box ? (lp_written){x, box->contracted, box->contracted_count} : (lp_written){.expr = x};
}

/* Lua asks the left operand first, so a scalar hands the work on to a table of components. */
static int scale_table(lua_State *L) {
  luaL_getmetafield(L, 2, "__mul");
  lua_insert(L, 1);
  lua_call(L, 2, 1);
  return 1;
}

static int multiply(lua_State *L) {
  if (lpl_is_table(L, 2))
    return scale_table(L);
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *left = to_folded(L, job, 1);
  const lp_expr *right = left ? NULL : to_folded(L, job, 2);
  bool is_folded = left || right;
  const lp_expr *(*check)(lua_State *, lp_job *, int) =
      is_folded ? lpl_check_pattern : lpl_check_spread_pattern;
  lp_written x = as_written(L, 1, left ? left : check(L, job, 1));
  lp_written y = as_written(L, 2, right ? right : check(L, job, 2));
  lpl_box *product = lpl_push_box(L, job, lp_most_contracted(&x, &y));
  product->contracted_count = lp_list_contracted(job, product->contracted, &x, &y);
  if (is_folded)
    return lpl_return_folded(L, job, product, lp_mul(job, x.expr, y.expr));
  lpl_fill_typed(L, job, product, lp_cluster_mul(job, x.expr, y.expr),
                 (lpl_typed){LP_TYPED_PRODUCT, (const lp_expr *[]){x.expr, y.expr}, 2});
  return lpl_finish(L, job, 1);
}

static int divide(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *folded = to_folded(L, job, 1);
  const lp_expr *x = folded ? folded : lpl_check_spread_pattern(L, job, 1);
  const lp_expr *y = lpl_check_pattern(L, job, 2);
  if (folded) {
    x = lp_div(job, x, lp_as_divisor(job, y));
    return lpl_return_folded(L, job, lpl_push_box(L, job, 0), x);
  }
  return lpl_return_typed(L, job, lp_cluster_div(job, x, lp_as_divisor(job, y)),
                          (lpl_typed){LP_TYPED_QUOTIENT, (const lp_expr *[]){x, y}, 2});
}

static int raise_to_power(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *x = lpl_check_pattern(L, job, 1);
  const lp_expr *exponent = lpl_check_pattern(L, job, 2);
  return lpl_return_step(L, job, (lpl_typed){LP_TYPED_POWER, (const lp_expr *[]){x, exponent}, 2});
}

static int equal(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  if (!lpl_has_type(L, 1, LPL_EXPRESSION_TYPE) || !lpl_has_type(L, 2, LPL_EXPRESSION_TYPE))
    return lpl_return_boolean(L, job, false);
  const lp_expr *x = lpl_check_spread_pattern(L, job, 1);
  const lp_expr *y = lpl_check_spread_pattern(L, job, 2);
  return lpl_return_boolean(L, job, lp_are_known_equal(job, x, y));
}

const lpl_command lpl_operator_functions[] = {
    {"__add", add, 0},    {"__sub", subtract, 0},
    {"__unm", negate, 0}, {"__mul", multiply, 0},
    {"__div", divide, 0}, {"__pow", raise_to_power, 0},
    {"__eq", equal, 0},   {0},
};
