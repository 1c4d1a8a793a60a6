/* Variation, the order of derivatives, and the parts of an ansatz. */
#include "binding.h"
#include "identities/contractions.h"
#include "scalar/value.h"
#include "solving/action.h"
#include "variation/ansatz.h"
#include "variation/commute.h"
#include "variation/solve.h"
#include "variation/vary.h"

/* The connection at `index`, or for nil, that of the metric on the field's manifold. */
static const lp_connection *connection_for(lua_State *L, lp_job *job, int index, lp_factor field) {
  const lp_manifold *manifold = lp_only_manifold(
      job->session, field.head->manifolds ? field.head->manifolds : lp_all_manifolds(job->session));
  if (!lua_isnoneornil(L, index))
    return lpl_check_connection(L, index, manifold);
  if (!manifold || !manifold->tangent.levi_civita)
    lpl_error(L, "%s needs a derivative as its second argument, since %s", lpl_command_name(L),
              manifold ? "the field's manifold has no metric" : "the field has no one manifold");
  return manifold->tangent.levi_civita;
}

static lp_factor check_field(lua_State *L, lp_job *job, int index) {
  lp_factor field = lp_field_of(job, lpl_check_expr(L, job, index));
  lpl_check_job(L, job);
  return field;
}

typedef const lp_expr *variation(lp_job *job, const lp_expr *lagrangian, lp_factor field,
                                 const lp_connection *connection);

static int run_variation(lua_State *L, variation *vary) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *lagrangian = lpl_check_expr(L, job, 1);
  lua_pushvalue(L, lpl_upvalue(1));
  lua_pushvalue(L, lpl_upvalue(2));
  lp_factor field = check_field(L, job, 2);
  return lpl_return_expr(L, job, vary(job, lagrangian, field, connection_for(L, job, 3, field)));
}

static int apply_var_d(lua_State *L) {
  return run_variation(L, lp_vary);
}

static int apply_var_l(lua_State *L) {
  return run_variation(L, lp_vary_action);
}

static int curry_variation(lua_State *L, const lpl_command *curried) {
  lp_job *job = lpl_begin(L, 2);
  const lp_connection *connection = connection_for(L, job, 2, check_field(L, job, 1));
  if (curried->function == apply_var_l && !lp_is_levi_civita(connection))
    lpl_error(L, "VarL needs the derivative of a metric, not %s", connection->symbol.name);
  lua_settop(L, 2);
  lpl_push_command(L, curried, 2);
  return lpl_finish(L, job, 1);
}

static int vary_function(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *lagrangian = lpl_check_expr(L, job, 1);
  lua_pushvalue(L, lpl_upvalue(1));
  return lpl_return_expr(L, job, lp_vary_value(job, lagrangian, lpl_check_expr(L, job, 2)));
}

static int var_d(lua_State *L) {
  static const lpl_command on_values = {"VarD", vary_function, LPL_ENTRYWISE | LPL_SIDEWISE};
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *field = lpl_check_expr(L, job, 1);
  if (lp_is_value(field) && (field->traits & LP_HAS_FUNCTION)) {
    if (!lp_is_unknown_field(job, field) || !lua_isnoneornil(L, 2))
      lpl_error(L, "to vary a value, VarD takes just an unknown function of different coordinates, "
                   "such as u(t, r)");
    lua_settop(L, 1);
    lpl_push_command(L, &on_values, 1);
    return lpl_finish(L, job, 1);
  }
  lpl_finish(L, job, 0);
  static const lpl_command curried = {"VarD", apply_var_d, LPL_LINEAR};
  return curry_variation(L, &curried);
}

static int var_l(lua_State *L) {
  static const lpl_command curried = {"VarL", apply_var_l, LPL_LINEAR};
  return curry_variation(L, &curried);
}

static int is_total_derivative(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_boolean(
      L, job, (lp_is_value(x) ? lp_value_is_total_derivative : lp_is_total_derivative)(job, x));
}

static int sort_derivatives(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  const lp_connection *connection = lua_isnoneornil(L, 2) ? NULL : lpl_check_connection(L, 2, NULL);
  return lpl_return_expr(L, job, lp_sort_derivatives(job, x, connection));
}

static int commute_derivatives(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = 0;
  const lp_index *pair = lpl_check_indices(L, job, 3, &count);
  if (count != 2)
    lpl_error(L, "CommuteCovDs expects two indices, not %d", (int)count);
  const lp_connection *connection = lpl_check_connection(L, 2, lp_bundle_of(job, pair[0])->base);
  for (size_t i = 0; i < count; i++)
    if (pair[i].bundle != connection->bundle->number)
      lpl_error(L, "%s is no index of %s, on which %s acts", lp_describe_index(job, pair[i]),
                connection->manifold->symbol.name, connection->symbol.name);
  return lpl_return_expr(L, job, lp_commute_derivatives(job, x, connection, pair[0], pair[1]));
}

static int all_contractions(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = 0;
  const lp_index *wanted = lua_isnoneornil(L, 2) ? NULL : lpl_check_indices(L, job, 2, &count);
  const lp_expr *all = lp_all_contractions(job, x, wanted, count);
  lpl_check_job(L, job);
  lua_newtable(L);
  for (size_t i = 0; i < all->count; i++) {
    lp_mark mark = lp_job_mark(job);
    lpl_push_expr(L, job, lp_bare_term(job, all, i));
    lua_rawseti(L, -2, (lua_Integer)i + 1);
    lp_job_rewind(job, mark);
  }
  return lpl_finish(L, job, 1);
}

/* (terms, names) defines a constant of each name, and gives the sum of their products. */
static int make_ansatz(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  size_t count = 0;
  const lp_expr **terms = lpl_check_exprs(L, job, 1, &count);
  luaL_checktype(L, 2, LUA_TTABLE);
  const char **names = lp_scratch(job, count, sizeof *names);
  for (size_t i = 0; names && i < count; lua_pop(L, 1), i++) {
    lua_rawgeti(L, 2, (lua_Integer)i + 1);
    names[i] = lpl_check_string(L, -1, "a name");
  }
  const lp_checkpoint *before = lp_checkpoint_of_additions(job);
  const lp_expr *ansatz = lp_make_ansatz(job, terms, names, count);
  lpl_bind_symbols(L, job, before);
  return lpl_return_expr(L, job, ansatz);
}

/* (equations, unknowns) gives the list of the unknowns' values, or nothing. */
static int solve_constants(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  size_t count = 0;
  size_t unknown_count = 0;
  const lp_expr **equations = lpl_check_exprs(L, job, 1, &count);
  const lp_expr **constants = lpl_check_exprs(L, job, 2, &unknown_count);
  lp_variable *unknowns = lp_scratch(job, unknown_count, sizeof *unknowns);
  lpl_check_job(L, job);
  for (size_t i = 0; i < unknown_count; i++)
    if ((unknowns[i] = lp_variable_of(job, constants[i])).head)
      lpl_error(L, "SolveConstants solves for constants, and %s is none", unknowns[i].name);
  const lp_expr *const *values = lp_solve_constants(job, equations, count, unknowns, unknown_count);
  lua_newtable(L);
  for (size_t i = 0; values && i < unknown_count; i++) {
    lpl_push_expr(L, job, values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return lpl_finish(L, job, values != NULL);
}

const lpl_command lpl_variation_functions[] = {
    {"VarD", var_d, LPL_SIDEWISE | LPL_IN_TEXT},
    {"VarL", var_l, LPL_SIDEWISE | LPL_IN_TEXT},
    {"IsTotalDerivative", is_total_derivative, 0},
    {"SortCovDs", sort_derivatives, LPL_LINEAR | LPL_IN_TEXT},
    {"CommuteCovDs", commute_derivatives, LPL_ENTRYWISE | LPL_SIDEWISE | LPL_IN_TEXT},
    {"AllContractions", all_contractions, 0},
    {"make_ansatz", make_ansatz, 0},
    {"solve_constants", solve_constants, 0},
    {0},
};
