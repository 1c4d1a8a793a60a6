/* The arithmetic of expressions. No operator changes the value of an operand. */
#include "cluster/cluster.h"
#include "internal.h"
#include "rules/assume.h"
#include "values/value.h"

/* What an addend costs while it waits in a tally, roughly. */
enum { ADDEND_BYTES = 256 };

/* A tally stays unsummed if it can. Anything else is lent to `spare`. */
static lp_lazy_sum *check_addend(lua_State *L, lp_job *job, int index, lp_lazy_sum *spare) {
  lpl_box *box = lpl_to_box(L, index);
  if (box && box->value.tally && box->epoch == job->session->epoch) {
    job->assumed |= box->assumed;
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
  lpl_box *box = lpl_push_box(L, job, 0);
  lp_lazy_sum sum = lp_lazy_sum_add(job, x, y, sign);
  if (sum.tally) {
    box->value = sum;
    box->handle->references++;
    box->handle->unreported += ADDEND_BYTES;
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

static int negate(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  return lpl_return_expr(L, job, lp_scale(job, lpl_check_spread_pattern(L, job, 1), lp_small(-1)));
}

/* An operand of `*`, with the names that the chain of `*` behind it has contracted. */
typedef struct operand {
  const lp_expr *expr;
  const uint32_t *contracted;
  uint32_t contracted_count;
} operand;

static operand check_factor(lua_State *L, lp_job *job, int index) {
  const lp_expr *x = lpl_check_spread_pattern(L, job, index);
  const lpl_box *box = lpl_to_box(L, index);
  return box ? (operand){x, box->contracted, box->contracted_count} : (operand){.expr = x};
}

static bool has_free_index(const lp_expr *x, uint32_t id) {
  for (unsigned i = 0; i < x->free_count; i++)
    if (x->free[i].id == id)
      return true;
  return false;
}

static void remember(lpl_box *product, uint32_t id) {
  for (uint32_t i = 0; i < product->contracted_count; i++)
    if (product->contracted[i] == id)
      return;
  product->contracted[product->contracted_count++] = id;
}

/* In v(a) * A(-a) * w(a), the order of the factors would decide which two are contracted. */
static void inherit_contractions(lp_job *job, lpl_box *product, operand x, const lp_expr *other) {
  for (uint32_t i = 0; i < x.contracted_count; i++) {
    if (has_free_index(other, x.contracted[i]))
      lp_fail(job, LP_INVALID,
              "the index %s stands more than twice in a product: rename it, or wrap the contracted "
              "part in Scalar(x) or ReplaceDummies(x)",
              lp_describe_index(job, (lp_index){.id = x.contracted[i], .up = true}));
    remember(product, x.contracted[i]);
  }
}

static int multiply(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  operand x = check_factor(L, job, 1);
  operand y = check_factor(L, job, 2);
  lpl_box *product =
      lpl_push_box(L, job, (size_t)x.contracted_count + y.contracted_count + x.expr->free_count);
  inherit_contractions(job, product, x, y.expr);
  inherit_contractions(job, product, y, x.expr);
  for (unsigned i = 0; i < x.expr->free_count; i++)
    if (has_free_index(y.expr, x.expr->free[i].id))
      remember(product, x.expr->free[i].id);
  lpl_fill_box(L, job, product, lp_cluster_mul(job, x.expr, y.expr));
  return lpl_finish(L, job, 1);
}

/* A sum can be zero without looking so, as sin² + cos² - 1 is. It then becomes a plain zero. */
static const lp_expr *as_divisor(lp_job *job, const lp_expr *x) {
  if (x->free_count || x->count < 2)
    return x;
  x = lp_to_form(job, x, LP_SIMPLIFIED);
  return lp_cancels(job, x) ? lp_zero(job) : x;
}

static int divide(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *x = lpl_check_spread_pattern(L, job, 1);
  const lp_expr *y = lpl_check_pattern(L, job, 2);
  return lpl_return_expr(L, job, lp_cluster_div(job, x, as_divisor(job, y)));
}

static int raise_to_power(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  const lp_expr *x = lpl_check_pattern(L, job, 1);
  const lp_expr *exponent = lpl_check_pattern(L, job, 2);
  lp_coef value;
  if (lp_as_coef(exponent, &value) && lp_coef_is_rational(value) && lp_coef_sign(value) <= 0)
    x = as_divisor(job, x);
  return lpl_return_expr(L, job, lp_general_power(job, x, exponent));
}

static int equal(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  if (!lpl_has_type(L, 1, LPL_EXPRESSION_TYPE) || !lpl_has_type(L, 2, LPL_EXPRESSION_TYPE))
    return lpl_return_boolean(L, job, false);
  const lp_expr *x = lpl_check_spread_pattern(L, job, 1);
  const lp_expr *y = lpl_check_spread_pattern(L, job, 2);
  return lpl_return_boolean(L, job, lp_equal_as_assumed(job, x, y));
}

const lpl_command lpl_operator_functions[] = {
    {"__add", add, 0},    {"__sub", subtract, 0},
    {"__unm", negate, 0}, {"__mul", multiply, 0},
    {"__div", divide, 0}, {"__pow", raise_to_power, 0},
    {"__eq", equal, 0},   {0},
};
