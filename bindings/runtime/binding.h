/* What a command written in C needs. A command checks, calls and converts:
 *
 *   static int perturbation(lua_State *L) {
 *     lp_job *job = lpl_begin(L, 2);
 *     const lp_expr *x = lpl_check_expr(L, job, 1);
 *     lp_order order = lpl_check_perturbative_order(L, job, 2);
 *     return lpl_return_expr(L, job, lp_perturbation(job, x, order));
 *   }
 *
 * It is declared once, with flags that say what else it can do:
 *
 *   const lpl_command lpl_perturbation_functions[] = {
 *       {"Perturbation", perturbation, LPL_LINEAR | LPL_IN_TEXT},
 *       {0},
 *   };
 *
 * One line in module.c registers the list. The spelling of a name says what it becomes:
 *   Capitalised  a command of each session, and a method of expressions;
 *   __name       a metamethod of expressions;
 *   lower_case   a function of `context.internal`, for the library's own Lua.
 * A command is written for one expression, and its flags extend it to tables and to clusters.
 * Commands written in Lua are declared in lua/luapert/commands.lua.
 *
 * Each function is a closure over its session, so those below work only inside one. A Lua error may
 * be raised at any point: what the job holds is freed by the next command at the latest. Between
 * lpl_begin and the end of the job, call no Lua code, and read tables with the raw functions. */
#ifndef LPL_BINDING_H
#define LPL_BINDING_H

#include <lauxlib.h>
#include <limits.h>
#include <lua.h>

#include "algebra/algebra.h"
#include "scalar/typed.h"
#include "storage/checkpoint.h"

/* commands.c: declarations. */

enum {
  /* Given nested lists as its first argument, such as a table of components, it acts on each entry
   * and returns lists of the same shape. It must have one result. A test should not have this flag,
   * since Lua counts a table of booleans as true. */
  LPL_ENTRYWISE = 1 << 0,
  /* It is linear in its first argument, so each rank of a cluster may apply it to its own terms.
   * Other commands gather a spread sum, unless they ask for its stand-in. */
  LPL_TERMWISE = 1 << 1,
  /* In a Wolfram script it acts on both sides of an equation, and on each equation of a list. So
   * does a function that it returns. */
  LPL_SIDEWISE = 1 << 2,
  /* It only computes, so the text that Parse reads may call it. */
  LPL_IN_TEXT = 1 << 3,
  /* For __call: the first two flags concern the operand of a scalar function or of a derivative. */
  LPL_ON_OPERAND = 1 << 4,

  LPL_LINEAR = LPL_ENTRYWISE | LPL_TERMWISE | LPL_SIDEWISE
};

typedef struct lpl_command {
  const char *name;
  lua_CFunction function;
  unsigned flags;
} lpl_command;

/* Pushes a function of this session whose own upvalues are the `count` values on top of the stack.
 * It is for curried commands, and reads those at lpl_upvalue(1) and on. `command` must be static.
 */
void lpl_push_command(lua_State *L, const lpl_command *command, int count);
int lpl_upvalue(int number);

/* session.c: the life of a command. */

enum { LPL_ANY_COUNT = INT_MAX };

/* Starts the session's job, and refuses more than `most_arguments`. */
lp_job *lpl_begin(lua_State *L, int most_arguments);
/* Raises the job's error, if it has failed. */
void lpl_check_job(lua_State *L, lp_job *job);
/* Ends the job. Raises its error, or returns `results`. */
int lpl_finish(lua_State *L, lp_job *job, int results);
int lpl_return_boolean(lua_State *L, lp_job *job, bool value);
/* `text` may be the result of a call that has failed. */
int lpl_return_text(lua_State *L, lp_job *job, const lp_text *text);
/* The engine behind the session table at `index`, or NULL. This one works outside commands too. */
lp_session *lpl_to_session(lua_State *L, int index);

/* cluster.c */

/* The sessions that are made from now on run on this cluster. It works outside commands. */
struct lp_cluster;
void lpl_use_cluster(lua_State *L, struct lp_cluster *cluster);

/* lifetime.c */

/* A new table with weak keys. */
void lpl_push_weak_table(lua_State *L);

/* errors.c. Each error points at the first line outside the library, and is one line of printable
 * text, whatever the names and strings that it quotes. */

/* The format is lua_pushfstring's. */
_Noreturn void lpl_error(lua_State *L, const char *format, ...);
/* "Command expects <expected>, not <the value at index>" */
_Noreturn void lpl_type_error(lua_State *L, int index, const char *expected);
/* Pushes a phrase for any value, such as "the tensor T" or "a table". */
const char *lpl_describe(lua_State *L, int index);
const char *lpl_command_name(lua_State *L);

/* expression.c. An expression that is read lives until the job ends. */

/* Whether the value is an expression or a number. */
bool lpl_is_expr(lua_State *L, int index);
/* An expression or a number, brought up to date with the session's truncations. */
const lp_expr *lpl_check_expr(lua_State *L, lp_job *job, int index);
/* The same, which may hold wildcard labels. */
const lp_expr *lpl_check_pattern(lua_State *L, lp_job *job, int index);
/* The same as it was made. */
const lp_expr *lpl_check_stored_expr(lua_State *L, lp_job *job, int index);
/* A list of them, as a temporary. */
const lp_expr **lpl_check_exprs(lua_State *L, lp_job *job, int index, size_t *count);
/* On a cluster, all of those gather an expression that is spread. These do not, and their result is
 * only for the functions that take stand-ins; see cluster/cluster.h. */
const lp_expr *lpl_check_spread_expr(lua_State *L, lp_job *job, int index);
const lp_expr *lpl_check_spread_pattern(lua_State *L, lp_job *job, int index);
const lp_expr **lpl_check_spread_exprs(lua_State *L, lp_job *job, int index, size_t *count);
/* Raises the job's error if it has failed, so `x` may be the result of any call. A concrete value
 * is brought to its normal form. */
void lpl_push_expr(lua_State *L, lp_job *job, const lp_expr *x);
/* The same, with `x` left as it is. */
void lpl_push_normal_expr(lua_State *L, lp_job *job, const lp_expr *x);
/* Pushes `x` and ends the job. */
int lpl_return_expr(lua_State *L, lp_job *job, const lp_expr *x);
/* The same for a result that remembers how it was made; see scalar/typed.h. */
typedef struct lpl_typed {
  unsigned step;
  const lp_expr *const *operands;
  size_t count;
} lpl_typed;
int lpl_return_typed(lua_State *L, lp_job *job, const lp_expr *x, lpl_typed how);
/* The same for the result of lp_take_step. */
int lpl_return_step(lua_State *L, lp_job *job, lpl_typed how);
/* lpl_return_expr for a coefficient, which becomes a Lua integer where it is a small one. */
int lpl_return_coef(lua_State *L, lp_job *job, lp_coef value);
void lpl_push_coef(lua_State *L, lp_job *job, lp_coef value);

/* tables.c */

/* An empty table of components, which is a list with the operators of luapert.tables. */
void lpl_push_table(lua_State *L, size_t capacity);
/* The length of a list that stands inside `depth` others. */
size_t lpl_check_rows(lua_State *L, lp_job *job, int index, int depth);

/* arguments.c. `index` is any place on the stack. */

/* A number, or an expression of constants alone. */
lp_coef lpl_check_coef(lua_State *L, lp_job *job, int index);
const lp_symbol *lpl_check_constant(lua_State *L, lp_job *job, int index);
/* `what` names it in the error: "an order". */
lua_Integer lpl_check_integer(lua_State *L, int index, const char *what, lua_Integer least,
                              lua_Integer most);
/* An integer, or a list with one for each perturbative parameter if the session has several. */
lp_order lpl_check_perturbative_order(lua_State *L, lp_job *job, int index);
/* An order in one variable, or `usual` for nil. */
unsigned lpl_opt_order(lua_State *L, int index, unsigned usual);
/* A string with no NUL in it, which lives until the job ends. Numbers are not converted. */
const char *lpl_check_string(lua_State *L, int index, const char *what);
/* The length of a table with the keys 1 to n and no others. `what` is "a list of indices". */
size_t lpl_check_list(lua_State *L, int index, const char *what);
/* A list of indices, as a temporary. */
lp_index *lpl_check_indices(lua_State *L, lp_job *job, int index, size_t *count);
/* Accepts nil, or a table whose keys are all among `known`, which ends in NULL. */
void lpl_check_options(lua_State *L, int index, const char *const *known);
/* Pushes the option and returns true if it is set; otherwise pushes nothing. */
bool lpl_push_option(lua_State *L, int index, const char *name);
bool lpl_boolean_option(lua_State *L, int index, const char *name, bool usual);
/* NULL if it is not set. */
const char *lpl_string_option(lua_State *L, int index, const char *name);

/* object.c: indices, manifolds, tensors, connections and functions. */

/* The symbol that the value stands for, if it is one of this kind; otherwise NULL. The result may
 * be cast to the kind's type. Constants are expressions; delta and PD belong to no one manifold. */
const lp_symbol *lpl_to_symbol(lua_State *L, int index, lp_symbol_kind kind);
/* The symbol behind any defined thing, a constant and a coordinate too; otherwise NULL. */
const lp_symbol *lpl_to_any_symbol(lua_State *L, lp_job *job, int index);
/* NULL unless the value is a metric. */
const lp_tensor *lpl_to_metric(lua_State *L, int index);
/* Whether the value is PD. */
bool lpl_is_partial(lua_State *L, int index);
lp_index lpl_check_index(lua_State *L, int index);
const lp_manifold *lpl_check_manifold(lua_State *L, int index);
/* An inner bundle, or the tangent bundle of a manifold. */
const lp_bundle *lpl_check_bundle(lua_State *L, int index);
const lp_tensor *lpl_check_tensor(lua_State *L, int index);
/* PD gives the partial derivative on `manifold`, or if that is NULL, on the session's only one. */
const lp_connection *lpl_check_connection(lua_State *L, int index, const lp_manifold *manifold);
/* Binds in the session table every symbol that has been defined since the last call. If the job
 * fails first, it goes back to `before`, which may be NULL for one definition of plain objects. */
void lpl_bind_symbols(lua_State *L, lp_job *job, const lp_checkpoint *before);
/* Takes the names of the symbols that went with `main` out of the session table. */
void lpl_unbind_removed(lua_State *L, const lp_symbol *main);
/* Pushes the one Lua value of a bound or built-in symbol. */
void lpl_push_symbol(lua_State *L, const lp_symbol *symbol);
void lpl_push_index(lua_State *L, lp_job *job, lp_index index);

#endif
