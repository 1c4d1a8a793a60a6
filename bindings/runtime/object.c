/* Every value of a session that is not an expression. Each symbol has one Lua value, and an index
 * has one for each position, so they can be compared and used as keys. */
#include "geometry/numbered.h"
#include "internal.h"
#include "scalar/value.h"

const lpl_object *lpl_to_object(lua_State *L, int index, lpl_object_kind kind) {
  const lpl_object *object = lpl_to_userdata(L, index, LPL_OBJECT_METATABLE);
  return object && object->kind == kind ? object : NULL;
}

lpl_object *lpl_push_object(lua_State *L, lpl_object_kind kind, unsigned numbers, int user_values) {
  lpl_object *object =
      lua_newuserdatauv(L, sizeof *object + numbers * sizeof *object->numbers, user_values);
  *object = (lpl_object){.kind = kind, .number_count = numbers};
  lua_pushvalue(L, lua_upvalueindex(LPL_OBJECT_METATABLE));
  lua_setmetatable(L, -2);
  return object;
}

void lpl_check_defined(lua_State *L, const lpl_object *object) {
  lpl_handle_of(L); /* the symbols of a closed session are gone */
  if (object->symbol && object->symbol->is_removed)
    lpl_error(L, "%s has been removed by Undef", object->symbol->name);
}

const lp_symbol *lpl_to_symbol(lua_State *L, int index, lp_symbol_kind kind) {
  const lpl_object *object =
      lpl_to_object(L, index, kind == LP_INDEX_NAME ? LPL_INDEX : LPL_SYMBOL);
  if (!object || !object->symbol)
    return NULL;
  lpl_check_defined(L, object);
  return object->symbol->kind == kind ? object->symbol : NULL;
}

const lp_symbol *lpl_to_any_symbol(lua_State *L, lp_job *job, int index) {
  const lpl_object *object = lpl_to_userdata(L, index, LPL_OBJECT_METATABLE);
  if (object && (object->kind == LPL_SYMBOL || object->kind == LPL_INDEX)) {
    lpl_check_defined(L, object);
    return object->symbol;
  }
  const lp_expr *x = lpl_to_box(L, index) ? lpl_check_expr(L, job, index) : NULL;
  const lp_head *head = x ? lp_sole_head(job, x) : NULL;
  uint32_t constant = 0;
  if (x && lp_as_constant(x, &constant) && constant < job->session->symbol_count)
    return job->session->symbols[constant];
  return head && lp_head_is(head, LP_COORDINATE) ? &head->tensor->symbol : NULL;
}

const lp_tensor *lpl_to_metric(lua_State *L, int index) {
  const lp_tensor *tensor = (const lp_tensor *)lpl_to_symbol(L, index, LP_TENSOR);
  return tensor && lp_is_any_metric(tensor) ? tensor : NULL;
}

bool lpl_is_partial(lua_State *L, int index) {
  return lpl_to_object(L, index, LPL_PARTIAL);
}

lp_index lpl_check_index(lua_State *L, int index) {
  const lpl_object *object = lpl_to_object(L, index, LPL_INDEX);
  if (!object)
    lpl_type_error(L, index, "an index");
  if (object->symbol && object->symbol->is_removed)
    lpl_check_defined(L, object);
  return object->index;
}

static const void *check_symbol(lua_State *L, int index, lp_symbol_kind kind, const char *what) {
  const lp_symbol *symbol = lpl_to_symbol(L, index, kind);
  if (!symbol)
    lpl_type_error(L, index, what);
  return symbol;
}

const lp_manifold *lpl_check_manifold(lua_State *L, int index) {
  return check_symbol(L, index, LP_MANIFOLD, "a manifold");
}

const lp_bundle *lpl_check_bundle(lua_State *L, int index) {
  const lp_symbol *inner = lpl_to_symbol(L, index, LP_INNER_BUNDLE);
  return lp_as_bundle(inner ? inner
                            : check_symbol(L, index, LP_MANIFOLD, "a manifold or a bundle"));
}

const lp_tensor *lpl_check_tensor(lua_State *L, int index) {
  return check_symbol(L, index, LP_TENSOR, "a defined tensor, without its indices");
}

const lp_connection *lpl_check_connection(lua_State *L, int index, const lp_manifold *manifold) {
  if (!lpl_is_partial(L, index))
    return check_symbol(L, index, LP_CONNECTION, "a derivative such as CD");
  const lp_session *session = lpl_handle_of(L)->session;
  if (!manifold && !(manifold = lp_only_manifold(session, lp_all_manifolds(session))))
    lpl_error(L, "%s cannot tell which manifold PD belongs to", lpl_command_name(L));
  return manifold->partial;
}

/* The two positions of an index hold each other as user values. */
void lpl_push_new_index(lua_State *L, const lp_symbol *name, lp_index index) {
  for (int i = 0; i < 2; i++) {
    lpl_object *object = lpl_push_object(L, LPL_INDEX, 0, 1);
    object->symbol = name;
    object->index = lp_placed(index, i == 0);
  }
  lua_pushvalue(L, -2);
  lua_setiuservalue(L, -2, 1);
  lua_setiuservalue(L, -2, 1);
}

static bool is_expression(const lp_symbol *symbol) {
  return symbol->kind == LP_CONSTANT ||
         (symbol->kind == LP_TENSOR && ((const lp_tensor *)symbol)->role == LP_COORDINATE);
}

/* The values of the symbols from `first` on that are expressions, or NULL if there is none. */
static const lp_expr **expressions_from(lp_job *job, size_t first) {
  const lp_session *session = job->session;
  const lp_expr **values = NULL;
  for (size_t id = first; id < session->symbol_count && !lp_failed(job); id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (!is_expression(symbol))
      continue;
    values = values ? values : lp_scratch(job, session->symbol_count - first, sizeof(lp_expr *));
    if (values)
      values[id - first] =
          symbol->kind == LP_CONSTANT
              ? lp_constant(job, lp_coef_constant(job, symbol->id))
              : lp_normal_value(job, lp_tensor_expr(job, (const lp_tensor *)symbol, NULL, NULL));
  }
  return values;
}

static void push_new_object(lua_State *L, const lp_symbol *symbol) {
  if (symbol->kind == LP_INDEX_NAME)
    lpl_push_new_index(L, symbol,
                       (lp_index){symbol->id, ((const lp_index_name *)symbol)->bundle, true});
  else
    lpl_push_object(L, LPL_SYMBOL, 0, 0)->symbol = symbol;
}

void lpl_bind_symbols(lua_State *L, lp_job *job, const lp_checkpoint *before) {
  lpl_handle *handle = lpl_handle_of(L);
  size_t first = handle->bound;
  const lp_expr **values = expressions_from(job, first);
  if (lp_failed(job) && before && first < job->session->symbol_count)
    lp_roll_back(job, before);
  lpl_check_job(L, job);
  for (; handle->bound < job->session->symbol_count; handle->bound++) {
    const lp_symbol *symbol = job->session->symbols[handle->bound];
    if (symbol->is_builtin)
      continue;
    lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "bind");
    lua_pushstring(L, symbol->name);
    if (values && values[handle->bound - first])
      lpl_push_normal_expr(L, job, values[handle->bound - first]);
    else
      push_new_object(L, symbol);
    if (lpl_call_out(L, handle, 2, 0) != LUA_OK)
      lua_error(L);
  }
}

void lpl_unbind_removed(lua_State *L, const lp_symbol *main) {
  lpl_handle *handle = lpl_handle_of(L);
  const lp_session *session = handle->session;
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol != main && (symbol->defined_with != main || !symbol->is_removed))
      continue;
    lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "unbind");
    lua_pushstring(L, symbol->name);
    lua_pushboolean(L, symbol->is_builtin);
    if (lpl_call_out(L, handle, 2, 0) != LUA_OK)
      lua_error(L);
  }
}

void lpl_push_symbol(lua_State *L, const lp_symbol *symbol) {
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), symbol->is_builtin ? "commands" : "symbols");
  lua_getfield(L, -1, symbol->name);
  lua_remove(L, -2);
}

/* No definition has bound it, so its Lua value is made when it is first needed. */
static void push_numbered_index(lua_State *L, const lp_symbol *symbol) {
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "numbered_indices");
  if (lua_getfield(L, -1, symbol->name) == LUA_TNIL) {
    lua_pop(L, 1);
    push_new_object(L, symbol);
    lua_pushvalue(L, -1);
    lua_setfield(L, -3, symbol->name);
  }
  lua_remove(L, -2);
}

void lpl_push_index(lua_State *L, lp_job *job, lp_index index) {
  if (index.id >= job->session->symbol_count)
    lpl_error(L, "the index has no name");
  const lp_symbol *symbol = job->session->symbols[index.id];
  if (symbol->is_builtin)
    push_numbered_index(L, symbol);
  else
    lpl_push_symbol(L, symbol);
  if (!index.up && lua_isuserdata(L, -1)) {
    lua_getiuservalue(L, -1, 1);
    lua_remove(L, -2);
  }
}

int lpl_add_builtins(lua_State *L) {
  const lp_session *session = lpl_handle_of(L)->session;
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "commands");
  lpl_push_object(L, LPL_DELTA, 0, 0);
  lua_setfield(L, -2, "delta");
  lpl_push_object(L, LPL_PARTIAL, 0, 0);
  lua_setfield(L, -2, "PD");
  lpl_push_object(L, LPL_ANY_LABEL, 0, 0);
  lua_setfield(L, -2, "LI");
  for (lp_builtin builtin = LP_EXP; builtin < LP_BUILTINS; builtin++) {
    const lp_symbol *symbol = &session->builtins[builtin]->symbol;
    lpl_push_object(L, LPL_SYMBOL, 0, 0)->symbol = symbol;
    lua_setfield(L, -2, symbol->name);
  }
  return 0;
}

/* At least one operand is an object, so reading both as expressions raises the fitting error. */
static int refuse_arithmetic(lua_State *L) {
  lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
  lpl_check_stored_expr(L, job, 1);
  lpl_check_stored_expr(L, job, 2);
  return lpl_finish(L, job, 0);
}

static int flip_index(lua_State *L) {
  if (!lpl_to_object(L, 1, LPL_INDEX))
    return refuse_arithmetic(L);
  lua_getiuservalue(L, 1, 1);
  return 1;
}

static int equal_labels(lua_State *L) {
  const lpl_object *x = lpl_to_object(L, 1, LPL_LABEL);
  const lpl_object *y = lpl_to_object(L, 2, LPL_LABEL);
  lua_pushboolean(L, x && y && x->numbers[0] == y->numbers[0]);
  return 1;
}

/* A method is found, so that the command can say what is wrong with its argument. */
static int get_method(lua_State *L) {
  if (lua_type(L, 2) != LUA_TSTRING)
    lpl_error(L, "%s takes parentheses, not square brackets", lpl_describe(L, 1));
  lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "commands");
  lua_getfield(L, -1, lua_tostring(L, 2));
  return 1;
}

static int to_string(lua_State *L) {
  const lpl_object *object = lpl_to_userdata(L, 1, LPL_OBJECT_METATABLE);
  if (!object)
    lpl_type_error(L, 1, "a symbol");
  lpl_push_notation(L, object);
  return 1;
}

const lpl_command lpl_object_metamethods[] = {
    {"__call", lpl_call_object, LPL_ENTRYWISE | LPL_TERMWISE | LPL_ON_OPERAND},
    {"__unm", flip_index, 0},
    {"__add", refuse_arithmetic, 0},
    {"__sub", refuse_arithmetic, 0},
    {"__mul", refuse_arithmetic, 0},
    {"__div", refuse_arithmetic, 0},
    {"__pow", refuse_arithmetic, 0},
    {"__len", refuse_arithmetic, 0},
    {"__eq", equal_labels, 0},
    {"__index", get_method, 0},
    {"__tostring", to_string, 0},
    {0},
};

static const char *kind_name(lua_State *L, int index) {
  if (lpl_to_box(L, index))
    return "expression";
  const lpl_object *object = lpl_to_userdata(L, index, LPL_OBJECT_METATABLE);
  return object ? lpl_noun_of(L, object) : NULL;
}

/* "expression", or an object's noun, such as "tensor"; nil for what is no value of this session. */
static int kind_of(lua_State *L) {
  lua_pushstring(L, kind_name(L, 1));
  return 1;
}

/* The index that a name such as f10 stands for, or nil. */
static int numbered_index(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_index_name *index = lp_numbered_index(job, lpl_check_string(L, 1, "a name"));
  if (index)
    push_numbered_index(L, &index->symbol);
  else
    lua_pushnil(L);
  return lpl_finish(L, job, 1);
}

const lpl_command lpl_object_functions[] = {
    {"kind", kind_of, 0},
    {"numbered_index", numbered_index, 0},
    {0},
};
