/* How sessions and their values are laid out in Lua. Private to the framework: commands need only
 * binding.h.
 *
 * Each session has its own two metatables, for expressions and for all other objects. So one
 * comparison checks both the type of a value and its session, and a value keeps its session alive.
 */
#ifndef LPL_INTERNAL_H
#define LPL_INTERNAL_H

#include "algebra/tally.h"
#include "binding.h"

/* The upvalues of every function of a session. */
enum {
  LPL_HANDLE = 1,
  LPL_EXPRESSION_METATABLE,
  LPL_OBJECT_METATABLE,
  LPL_CONTEXT,     /* see lua/luapert/session.lua */
  LPL_DECLARATION, /* an lpl_command */
  LPL_UPVALUES = LPL_DECLARATION
};

/* The user values of a handle. */
enum { LPL_HELD_STRINGS = 1, LPL_LATE_BOXES, LPL_HANDLE_VALUES = LPL_LATE_BOXES };

/* A metatable holds the address of its type's name as a key, which a script cannot forge. */
extern const char LPL_EXPRESSION_TYPE[], LPL_OBJECT_TYPE[];

typedef struct lpl_handle {
  lp_session *session;
  size_t references; /* its own and one for each expression, so finalizers may run in any order */
  bool closed;
  bool running;      /* a job has begun, and has not ended unless by a Lua error */
  bool calling_out;  /* a Progress function or a host's callback is running */
  bool in_finalizer; /* the job was begun by a finalizer */
  bool holds_strings;
  uint32_t job_number;
  bool in_part;    /* a command runs on a part of a spread sum, within the job of the whole */
  bool in_table;   /* a command runs on an entry of a table, within the job of the whole */
  bool is_watched; /* some rank has a limit, so the ranks meet after every command */
  int argument_count;
  lua_State *thread; /* of the running command; NULL if the host started the job */
  size_t bound;      /* how many symbols have their Lua values */
  size_t unreported; /* bytes of C memory that the collector has not heard of */
} lpl_handle;

typedef struct lpl_box {
  lp_lazy_sum value; /* empty once it is finalized */
  lpl_handle *handle;
  uint64_t assumed; /* the fields whose assumptions have changed it; see rules/assume.h */
  uint64_t relied;  /* the signs that it rests on; see scalar/sign.h */
  uint32_t epoch;   /* the session's when it was made, which a tally does not record */
  uint32_t read_by; /* the number of the last job that read it */
  bool is_folded;   /* it holds a Gdelta that is not yet expanded; see algebra/gdelta.h */
  uint32_t contracted_count;
  uint32_t contracted[]; /* the ids of the indices that the chain of `*` behind it contracted */
} lpl_box;

typedef enum lpl_object_kind {
  LPL_SYMBOL, /* a manifold, tensor, connection or function */
  LPL_INDEX,
  LPL_DELTA,
  LPL_PARTIAL,
  LPL_ANY_LABEL,      /* LI */
  LPL_LABEL,          /* LI(2) */
  LPL_DERIVATIVE,     /* CD(-a) */
  LPL_LIE,            /* LieD(v(a)); the vector is its user value */
  LPL_BRACKET,        /* Bracket(v(a), w(a)); the vectors are its user values */
  LPL_ORDERS,         /* Derivative(1, 0) */
  LPL_DIFFERENTIATED, /* Derivative(1, 0)(U) */
} lpl_object_kind;

typedef struct lpl_object {
  lpl_object_kind kind;
  const lp_symbol *symbol;
  lp_index index;
  unsigned number_count;
  int32_t numbers[]; /* the orders of a derivative; or a label, and then any orders that made it */
} lpl_object;

static inline bool lpl_is_empty(const lpl_box *box) {
  return !box->value.expr && !box->value.tally;
}

static inline void *lpl_to_userdata(lua_State *L, int index, int metatable) {
  if (lua_type(L, index) != LUA_TUSERDATA || !lua_getmetatable(L, index))
    return NULL;
  bool matches = lua_rawequal(L, -1, lua_upvalueindex(metatable));
  lua_pop(L, 1);
  return matches ? lua_touserdata(L, index) : NULL;
}

static inline const lpl_command *lpl_running_command(lua_State *L) {
  return lua_touserdata(L, lua_upvalueindex(LPL_DECLARATION));
}

/* commands.c */
/* Enters the functions in the session. It runs as a closure of that, and its argument points to an
 * array of lists, which ends in NULL. */
int lpl_add_commands(lua_State *L);
/* Pushes the closure that is running, so that it may call itself. */
void lpl_push_running_closure(lua_State *L);

/* session.c */
/* Raises an error if the session has been finalized. */
lpl_handle *lpl_handle_of(lua_State *L);
void lpl_release_handle(lpl_handle *handle);
/* Why a new job would disturb a running one, or NULL. */
const char *lpl_obstacle(lua_State *L, const lpl_handle *handle);
lp_job *lpl_begin_job(lpl_handle *handle, lua_State *thread);
/* Fills the context at index 1. `lists` ends in NULL. */
void lpl_open_session(lua_State *L, const lpl_command *const *lists);

/* lifetime.c */
/* For the __gc of the value at index 1. If it has interrupted a function of the session, this puts
 * it off until a later collection, and returns true. */
bool lpl_postpone_finalizer(lua_State *L, const lpl_handle *handle);
/* lua_pcall, in the middle of a job. The code that it calls cannot start another. */
int lpl_call_out(lua_State *L, lpl_handle *handle, int arguments, int results);
/* Keeps a string alive until the job drops it. */
void lpl_hold_string(lua_State *L, int index);
void lpl_drop_strings(lua_State *L, lpl_handle *handle);
/* Lua never finalizes what a finalizer makes while the state closes. So a box that a finalizer has
 * pushed is noted, and is emptied when its handle, at index 1, is finalized. */
void lpl_note_late_box(lua_State *L);
void lpl_empty_late_boxes(lua_State *L);
/* cluster.c */
/* Puts a new session on the cluster, if there is one. */
void lpl_join_cluster(lua_State *L, lpl_handle *handle);
/* Makes a command fail on all ranks if it may have failed on one. */
void lpl_conclude(const lpl_handle *handle, lp_job *job);
/* After a change of the limits or of the Progress function. */
void lpl_watch_limits(lpl_handle *handle, lp_job *job, bool has_progress);

/* termwise.c */
/* Runs the command, on each part of the argument at `place` if that is a spread sum. */
int lpl_run_termwise(lua_State *L, int place);

/* tables.c */
/* Whether the value is a table of components of this session. */
bool lpl_is_table(lua_State *L, int index);
/* Runs the command on each entry of the table at `place`. */
int lpl_run_entrywise(lua_State *L, int place);

/* expression.c */
void lpl_empty_box(lpl_box *box);
/* NULL unless the value is an expression of this session. */
lpl_box *lpl_to_box(lua_State *L, int index);
/* An empty box, with room for the names of `contracted` indices. */
lpl_box *lpl_push_box(lua_State *L, lp_job *job, size_t contracted);
/* Gives a box its expression, or raises the job's error. */
void lpl_fill_box(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x);
void lpl_fill_typed(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x, lpl_typed how);
/* Fills the box with an expression that holds a folded Gdelta, and ends the job. */
int lpl_return_folded(lua_State *L, lp_job *job, lpl_box *box, const lp_expr *x);

/* number.c */
lp_coef lpl_number_to_coef(lua_State *L, lp_job *job, int index);

/* object.c */
extern const lpl_command lpl_object_metamethods[];
/* NULL unless the value is an object of this session, and of this kind. */
const lpl_object *lpl_to_object(lua_State *L, int index, lpl_object_kind kind);
lpl_object *lpl_push_object(lua_State *L, lpl_object_kind kind, unsigned numbers, int user_values);
/* Raises an error if Undef has removed its symbol. */
void lpl_check_defined(lua_State *L, const lpl_object *object);
/* Pushes the upper position of an index. A nameless one has no `name`. */
void lpl_push_new_index(lua_State *L, const lp_symbol *name, lp_index index);
/* Adds delta, PD, LI and the elementary functions to the commands. */
int lpl_add_builtins(lua_State *L);

/* notation.c */
/* "tensor", "index" and so on. */
const char *lpl_noun_of(lua_State *L, const lpl_object *object);
/* Pushes an object as a user writes it. */
const char *lpl_push_notation(lua_State *L, const lpl_object *object);
/* Pushes a tensor with its slots filled, such as "h(LI(n), -a, -b)". */
const char *lpl_push_usage(lua_State *L, const lp_tensor *tensor);

/* apply.c */
int lpl_call_object(lua_State *L);

/* symmetry.c */
/* Whether the value is a symmetry or a list that begins with one. */
bool lpl_is_symmetry(lua_State *L, int index);
struct lp_tensor_spec;
/* Sets the generators of a tensor whose slots are known. */
void lpl_read_symmetry(lua_State *L, lp_job *job, int index, struct lp_tensor_spec *spec);

/* errors.c */
/* Pushes what an error begins with, such as "einstein.lua:12: ". */
void lpl_push_location(lua_State *L);
/* Whether the value is a userdata of this type, of any session. */
bool lpl_has_type(lua_State *L, int index, const char *type);

#endif
