/* FullSimplification, Shorten, IntegrateByParts, IndependentTerms and ScalarBasis. */
#include "binding.h"
#include "identities/basis.h"
#include "identities/shorten.h"
#include "identities/simplify.h"
#include "scalar/value.h"
#include "solving/action.h"

static bool check_by_dimension(lua_State *L) {
  static const char *const OPTIONS[] = {"DimensionIdentities", NULL};
  lpl_check_options(L, 2, OPTIONS);
  return lpl_boolean_option(L, 2, OPTIONS[0], true);
}

static int simplify_operand(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_full_simplification_with(job, x, by_dimension));
}

/* With no argument, or with a metric as in xAct, it gives the function that simplifies. */
static int full_simplification(lua_State *L) {
  static const lpl_command curried = {"FullSimplification", simplify_operand, LPL_ENTRYWISE};
  if (lua_gettop(L) && !lpl_to_metric(L, 1))
    return simplify_operand(L);
  lp_job *job = lpl_begin(L, 1);
  lpl_push_command(L, &curried, 0);
  return lpl_finish(L, job, 1);
}

static int integrate_by_parts(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job,
                         lp_is_value(x) ? lp_value_by_parts(job, x)
                                        : lp_integrate_by_parts(job, x, by_dimension));
}

static int independent_terms(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  size_t count = 0;
  const lp_expr **list = lpl_check_exprs(L, job, 1, &count);
  const bool *is_independent = lp_independent_terms(job, list, count, by_dimension);
  lpl_check_job(L, job);
  lua_newtable(L);
  lua_Integer kept = 0;
  for (size_t i = 0; i < count; i++)
    if (is_independent[i]) {
      lpl_push_expr(L, job, list[i]);
      lua_rawseti(L, -2, ++kept);
    }
  return lpl_finish(L, job, 1);
}

static int shorten(lua_State *L) {
  bool by_dimension = check_by_dimension(L);
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_shorten(job, x, by_dimension));
}

/* A tensor with labels is given as a factor, whose indices do not matter. */
static const lp_head *check_ingredient(lua_State *L, lp_job *job, int index) {
  if (!lpl_is_expr(L, index)) {
    const lp_tensor *tensor = lpl_check_tensor(L, index);
    if (tensor->label_count)
      lpl_error(L, "ScalarBasis needs %s with its labels and indices", tensor->symbol.name);
    return lp_head_tensor(job, tensor, NULL);
  }
  const lp_expr *x = lpl_check_expr(L, job, index);
  lpl_check_job(L, job);
  const lp_head *head = lp_sole_head(job, x);
  if (!head || head->kind != LP_HEAD_TENSOR || head->rank != x->free_count)
    lpl_error(L, "ScalarBasis expects single tensors, with no derivatives or contractions");
  return head;
}

/* The table of degrees, on top of the stack, may have gaps. */
static void read_degrees(lua_State *L, lp_ingredient *ingredients, size_t count) {
  if (!lua_istable(L, -1))
    lpl_error(L, "Degree must be a list of numbers, not %s", lpl_describe(L, -1));
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
    lua_Integer place = lua_isinteger(L, -2) ? lua_tointeger(L, -2) : 0;
    if (place < 1 || (size_t)place > count)
      lpl_error(L, "Degree has an entry that belongs to none of the tensors");
    ingredients[place - 1].degree =
        (int)lpl_check_integer(L, lua_gettop(L), "a degree", 0, LP_MAX_FACTORS);
  }
}

static int scalar_basis(lua_State *L) {
  static const char *const OPTIONS[] = {"Derivatives", "Degree", "ModuloTotalDerivatives", NULL};
  lpl_check_options(L, 2, OPTIONS);
  lp_job *job = lpl_begin(L, 2);
  lp_basis_request request = {.count = lpl_check_list(L, 1, "a list of tensors"),
                              .derivatives = LP_NOT_FIXED,
                              .by_parts = lpl_boolean_option(L, 2, OPTIONS[2], false)};
  if (!request.count || request.count > LP_MAX_FACTORS)
    lpl_error(L, "ScalarBasis expects from 1 to %d tensors", LP_MAX_FACTORS);
  lp_ingredient *ingredients = lp_scratch(job, request.count, sizeof *ingredients);
  lpl_check_job(L, job);
  for (size_t i = 0; i < request.count; i++) {
    lua_rawgeti(L, 1, (lua_Integer)i + 1);
    ingredients[i] = (lp_ingredient){check_ingredient(L, job, lua_gettop(L)), LP_NOT_FIXED};
    lpl_check_job(L, job);
    lua_pop(L, 1);
  }
  if (lpl_push_option(L, 2, OPTIONS[0]))
    request.derivatives = (int)lpl_check_integer(L, lua_gettop(L), OPTIONS[0], 0, LP_MAX_RANK);
  if (lpl_push_option(L, 2, OPTIONS[1]))
    read_degrees(L, ingredients, request.count);
  request.ingredients = ingredients;

  size_t count = 0;
  const lp_expr **basis = lp_scalar_basis(job, request, &count);
  lpl_check_job(L, job);
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    lpl_push_expr(L, job, basis[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return lpl_finish(L, job, 1);
}

const lpl_command lpl_identity_functions[] = {
    {"FullSimplification", full_simplification, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"IntegrateByParts", integrate_by_parts, LPL_ENTRYWISE | LPL_SIDEWISE},
    {"IndependentTerms", independent_terms, 0},
    {"Shorten", shorten, LPL_ENTRYWISE | LPL_SIDEWISE},
    {"ScalarBasis", scalar_basis, 0},
    {0},
};
