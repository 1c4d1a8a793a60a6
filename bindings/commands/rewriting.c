/* The commands that trade one tensor or derivative for others, and those that symmetrize. */
#include "algebra/symmetrize.h"
#include "binding.h"
#include "calculus/connection.h"
#include "calculus/decompose.h"

/* NULL for nil or PD, which the core takes for its default. */
static const lp_connection *opt_connection(lua_State *L, int index) {
  if (lua_isnoneornil(L, index) || lpl_is_partial(L, index))
    return NULL;
  return lpl_check_connection(L, index, NULL);
}

/* The connection whose tensors are replaced, or NULL for all. */
static const lp_connection *opt_owner(lua_State *L, int index) {
  if (lpl_is_partial(L, index))
    lpl_error(L, "%s expects a connection with curvature, and PD has none", lpl_command_name(L));
  return opt_connection(L, index);
}

typedef const lp_expr *trade(lp_job *job, const lp_expr *x, const lp_connection *connection);

static int run_trade(lua_State *L, trade *command) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, command(job, x, opt_owner(L, 2)));
}

static int expand_definition(lua_State *L, lp_role role) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_expand_definition(job, x, role, opt_owner(L, 2)));
}

static int einstein_to_ricci(lua_State *L) {
  return expand_definition(L, LP_EINSTEIN);
}

static int weyl_to_riemann(lua_State *L) {
  return expand_definition(L, LP_WEYL);
}

static int schouten_to_ricci(lua_State *L) {
  return expand_definition(L, LP_SCHOUTEN);
}

static int trace_free_ricci_to_ricci(lua_State *L) {
  return expand_definition(L, LP_TRACE_FREE_RICCI);
}

static int kretschmann_to_riemann(lua_State *L) {
  return expand_definition(L, LP_KRETSCHMANN);
}

static int torsion_to_christoffel(lua_State *L) {
  return expand_definition(L, LP_TORSION);
}

static int ricci_to_einstein(lua_State *L) {
  return run_trade(L, lp_ricci_to_einstein);
}

static int riemann_to_weyl(lua_State *L) {
  return run_trade(L, lp_riemann_to_weyl);
}

static int christoffel_to_metric(lua_State *L) {
  return run_trade(L, lp_christoffel_to_metric);
}

static int riemann_to_christoffel(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_change_curvature(job, x, opt_owner(L, 2), NULL));
}

static int lie_to_derivative(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  return lpl_return_expr(L, job, lp_lie_to_derivative(job, x, opt_connection(L, 2)));
}

typedef const lp_expr *change(lp_job *job, const lp_expr *x, const lp_connection *from,
                              const lp_connection *to);

static int run_change(lua_State *L, change *command) {
  lp_job *job = lpl_begin(L, 3);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  const lp_connection *to = opt_connection(L, 3);
  if (lpl_is_partial(L, 2) && !to)
    return lpl_return_expr(L, job, x);
  const lp_connection *from = to ? lpl_check_connection(L, 2, to->manifold) : opt_connection(L, 2);
  return lpl_return_expr(L, job, command(job, x, from, to));
}

static int change_derivative(lua_State *L) {
  return run_change(L, lp_change_derivative);
}

static int change_curvature(lua_State *L) {
  return run_change(L, lp_change_curvature);
}

static int project(lua_State *L, int sign) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = x->free_count;
  const lp_index *indices = lua_isnoneornil(L, 2) ? x->free : lpl_check_indices(L, job, 2, &count);
  return lpl_return_expr(L, job, lp_symmetrize(job, x, indices, count, sign));
}

static int symmetrize(lua_State *L) {
  return project(L, 1);
}

static int antisymmetrize(lua_State *L) {
  return project(L, -1);
}

const lpl_command lpl_rewriting_functions[] = {
    {"RicciToEinstein", ricci_to_einstein, LPL_LINEAR | LPL_IN_TEXT},
    {"EinsteinToRicci", einstein_to_ricci, LPL_LINEAR | LPL_IN_TEXT},
    {"WeylToRiemann", weyl_to_riemann, LPL_LINEAR | LPL_IN_TEXT},
    {"RiemannToWeyl", riemann_to_weyl, LPL_LINEAR | LPL_IN_TEXT},
    {"SchoutenToRicci", schouten_to_ricci, LPL_LINEAR},
    {"TFRicciToRicci", trace_free_ricci_to_ricci, LPL_LINEAR},
    {"KretschmannToRiemann", kretschmann_to_riemann, LPL_LINEAR},
    {"TorsionToChristoffel", torsion_to_christoffel, LPL_LINEAR},
    {"RiemannToChristoffel", riemann_to_christoffel, LPL_LINEAR | LPL_IN_TEXT},
    {"ChristoffelToMetric", christoffel_to_metric, LPL_LINEAR | LPL_IN_TEXT},
    {"LieDToCovD", lie_to_derivative, LPL_LINEAR | LPL_IN_TEXT},
    {"ChangeCovD", change_derivative, LPL_LINEAR | LPL_IN_TEXT},
    {"ChangeCurvature", change_curvature, LPL_LINEAR | LPL_IN_TEXT},
    {"Symmetrize", symmetrize, LPL_ENTRYWISE | LPL_TERMWISE | LPL_IN_TEXT},
    {"Antisymmetrize", antisymmetrize, LPL_ENTRYWISE | LPL_TERMWISE | LPL_IN_TEXT},
    {0},
};
