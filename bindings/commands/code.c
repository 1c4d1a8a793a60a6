/* CForm, FortranForm and GenerateCode. */
#include "code/code.h"

#include <string.h>

#include "binding.h"
#include "number/polynomial.h"

/* Where GenerateCode keeps its two arguments on the stack. */
enum { VALUES = 1, OPTIONS };

enum { MOST_VALUES = 1 << 24 };

static int form(lua_State *L, lp_language language) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_text(L, job, lp_code_form(job, lpl_check_expr(L, job, 1), language));
}

static int c_form(lua_State *L) {
  return form(L, LP_C);
}

static int fortran_form(lua_State *L) {
  return form(L, LP_FORTRAN);
}

/* Turns GenerateCode { x, Name = "f" } into GenerateCode(x, { Name = "f" }). Several values make a
 * list. */
static void split_call(lua_State *L) {
  bool is_one_table = lua_gettop(L) == 1 && lua_istable(L, 1);
  lua_settop(L, OPTIONS);
  if (!is_one_table)
    return;
  lua_newtable(L);
  int values = lua_gettop(L);
  lua_newtable(L);
  for (lua_pushnil(L); lua_next(L, 1);) {
    lua_pushvalue(L, -2);
    lua_insert(L, -2);
    lua_rawset(L, lua_type(L, -2) == LUA_TSTRING ? values + 1 : values);
  }
  lua_replace(L, OPTIONS);
  size_t count = lpl_check_list(L, values, "a value or a table of values, and then options");
  if (!count)
    lpl_error(L, "GenerateCode needs a value, as in GenerateCode { x, Name = \"f\" }");
  if (count == 1)
    lua_rawgeti(L, values, 1);
  lua_replace(L, VALUES);
  lua_settop(L, OPTIONS);
}

/* Takes the extents from the first entry at each depth, and returns their product. */
static size_t measure_table(lua_State *L, lp_job *job, lp_routine *routine) {
  size_t count = 1;
  lua_pushvalue(L, VALUES);
  while (lua_istable(L, -1)) {
    size_t extent = lpl_check_list(L, -1, "a table of values");
    if (!extent)
      lpl_error(L, "GenerateCode expects a table of values, not an empty one");
    lp_within_limit(job, routine->depth + 1, LP_MAX_SUBSCRIPTS, "subscripts of an array in code");
    lp_within_limit(job, count *= extent, MOST_VALUES, "values in a table for code");
    lpl_check_job(L, job);
    routine->extents[routine->depth++] = extent;
    lua_rawgeti(L, -1, 1);
    lua_remove(L, -2);
  }
  lua_pop(L, 1);
  return count;
}

/* Pops a table, or at the full depth a value. Returns where the next value goes. */
static const lp_expr **read_values(lua_State *L, lp_job *job, const lp_routine *routine,
                                   unsigned depth, const lp_expr **values) {
  int top = lua_gettop(L);
  size_t extent = depth < routine->depth ? routine->extents[depth] : 0;
  if (lua_istable(L, top) ? !extent || lpl_check_list(L, top, "a table of values") != extent
                          : extent > 0)
    lpl_error(L,
              "GenerateCode expects a rectangular table, but its entries at depth %d differ in "
              "length",
              (int)depth);
  if (!extent)
    *values++ = lpl_check_expr(L, job, top);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  for (size_t i = 1; i <= extent; i++) {
    lua_rawgeti(L, top, (lua_Integer)i);
    values = read_values(L, job, routine, depth + 1, values);
  }
  lua_pop(L, 1);
  return values;
}

static lp_language check_language(lua_State *L) {
  const char *name = lpl_string_option(L, OPTIONS, "Language");
  if (!name || !strcmp(name, "C") || !strcmp(name, "c"))
    return LP_C;
  if (strcmp(name, "Fortran") != 0 && strcmp(name, "fortran") != 0)
    lpl_error(L, "Language must be \"C\" or \"Fortran\", not \"%s\"", name);
  return LP_FORTRAN;
}

/* A symbol, given as itself or by its name. NULL if it is not one of this kind. */
static const lp_symbol *to_symbol(lua_State *L, lp_job *job, int index, lp_symbol_kind kind) {
  if (lua_type(L, index) != LUA_TSTRING)
    return lpl_to_symbol(L, index, kind);
  const lp_symbol *symbol = lp_find_symbol(job->session, lpl_check_string(L, index, "a name"));
  return symbol && symbol->kind == kind ? symbol : NULL;
}

/* A tensor with no indices stands for itself in its natural positions. */
static const lp_expr *check_input(lua_State *L, lp_job *job, int index) {
  const lp_symbol *constant = lua_isstring(L, index) ? to_symbol(L, job, index, LP_CONSTANT) : NULL;
  if (constant)
    return lp_constant(job, lp_coef_constant(job, constant->id));
  const lp_tensor *tensor = (const lp_tensor *)to_symbol(L, job, index, LP_TENSOR);
  if (!tensor || tensor->label_count) {
    if (!lpl_is_expr(L, index))
      lpl_type_error(L, index, "arguments such as r, a(t) or h(LI(1), -a, -b)");
    return lpl_check_expr(L, job, index);
  }
  lp_index indices[LP_MAX_RANK];
  for (unsigned i = 0; i < tensor->rank; i++)
    indices[i] = lp_fresh_index(job, tensor->slots[i].bundle, tensor->slots[i].up);
  return lp_tensor_expr(job, tensor, NULL, indices);
}

/* Pops x, or { x, "name" }. The name lives in the table of options. */
static lp_code_argument read_argument(lua_State *L, lp_job *job) {
  static const char pair[] = "a renamed argument in the form { x, \"name\" }";
  int top = lua_gettop(L);
  lp_code_argument argument = {0};
  if (lua_istable(L, top)) {
    if (lpl_check_list(L, top, pair) != 2)
      lpl_type_error(L, top, pair);
    lua_rawgeti(L, top, 2);
    argument.name = lpl_check_string(L, top + 1, pair);
    lua_rawgeti(L, top, 1);
  }
  argument.value = check_input(L, job, lua_gettop(L));
  lua_settop(L, top - 1);
  return argument;
}

static void read_arguments(lua_State *L, lp_job *job, lp_routine *routine) {
  if (!lpl_push_option(L, OPTIONS, "Arguments"))
    return;
  size_t count = lpl_check_list(L, -1, "a list of Arguments");
  lp_code_argument *arguments = lp_scratch(job, count + 1, sizeof *arguments);
  lpl_check_job(L, job);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    arguments[i] = read_argument(L, job);
  }
  routine->arguments = arguments;
  routine->argument_count = count;
}

static uint32_t check_dimension(lua_State *L) {
  return (uint32_t)lpl_check_integer(L, lua_gettop(L), "a Dimension", 1, INT32_MAX);
}

/* One number is for the manifolds whose dimension is a constant, or if there are none, for all. */
static void share_dimension(lua_State *L, const lp_session *session, uint32_t *dimensions) {
  uint32_t dimension = check_dimension(L);
  const lp_bundle *symbolic = NULL;
  for (unsigned m = 0; m < session->bundle_count; m++) {
    const lp_bundle *bundle = session->bundles[m];
    if (bundle->symbol->is_removed || !lp_coef_as_constant(bundle->dimension, &(uint32_t){0}))
      continue;
    if (symbolic && !lp_coef_equal(symbolic->dimension, bundle->dimension))
      lpl_error(L, "%s and %s have different dimensions: say Dimension = { %s = %d }",
                symbolic->symbol->name, bundle->symbol->name, symbolic->symbol->name,
                (int)dimension);
    symbolic = bundle;
    dimensions[m] = dimension;
  }
  for (unsigned m = 0; !symbolic && m < session->bundle_count; m++)
    dimensions[m] = dimension;
}

static void read_dimensions(lua_State *L, lp_job *job, uint32_t *dimensions) {
  if (!lpl_push_option(L, OPTIONS, "Dimension"))
    return;
  if (!lua_istable(L, -1)) {
    share_dimension(L, job->session, dimensions);
    return;
  }
  int table = lua_gettop(L);
  for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1)) {
    const lp_symbol *space = lpl_to_symbol(L, table + 1, LP_INNER_BUNDLE);
    if (!space && !(space = to_symbol(L, job, table + 1, LP_MANIFOLD)))
      lpl_type_error(L, table + 1, "manifolds as the keys of Dimension");
    dimensions[lp_as_bundle(space)->number] = check_dimension(L);
  }
}

/* Of the key and the value on top of the stack. The names live in the table of options. */
static lp_code_binding read_binding(lua_State *L, lp_job *job) {
  static const char expected[] = "the name of a routine, or a list of them, in Functions";
  int value = lua_gettop(L);
  lp_code_binding binding = {.function =
                                 (const lp_function *)to_symbol(L, job, value - 1, LP_FUNCTION),
                             .takes_orders = !lua_istable(L, value)};
  if (!binding.function || binding.function->builtin)
    lpl_type_error(L, value - 1, "unknown functions as the keys of Functions");
  binding.count = binding.takes_orders ? 1 : lpl_check_list(L, value, expected);
  if (!binding.count)
    lpl_error(L, "Functions lists no routine for %s", binding.function->symbol.name);
  const char **routines = lp_scratch(job, binding.count, sizeof *routines);
  lpl_check_job(L, job);
  for (size_t i = 0; i < binding.count; i++) {
    if (!binding.takes_orders)
      lua_rawgeti(L, value, (lua_Integer)i + 1);
    routines[i] = lpl_check_string(L, lua_gettop(L), expected);
    lua_settop(L, value);
  }
  binding.routines = routines;
  return binding;
}

/* They are put in the order of definition, since that of a table's keys is by chance. */
static void read_bindings(lua_State *L, lp_job *job, lp_routine *routine) {
  routine->module = lpl_string_option(L, OPTIONS, "Module");
  if (routine->module && routine->language != LP_FORTRAN)
    lpl_error(L, "Module is only for Fortran");
  if (!lpl_push_option(L, OPTIONS, "Functions"))
    return;
  int table = lua_gettop(L);
  if (!lua_istable(L, table))
    lpl_type_error(L, table, "Functions such as { V = \"potential\" }");
  lp_code_binding *bindings = lp_scratch(job, job->session->symbol_count, sizeof *bindings);
  lpl_check_job(L, job);
  for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1)) {
    lp_code_binding binding = read_binding(L, job);
    if (bindings[binding.function->symbol.id].function)
      lpl_error(L, "Functions lists %s twice", binding.function->symbol.name);
    bindings[binding.function->symbol.id] = binding;
  }
  for (size_t id = 0; id < job->session->symbol_count; id++)
    if (bindings[id].function)
      bindings[routine->binding_count++] = bindings[id];
  routine->bindings = bindings;
}

static size_t check_part_size(lua_State *L) {
  if (!lpl_push_option(L, OPTIONS, "Split"))
    return LP_USUAL_PART_SIZE;
  if (lua_isboolean(L, -1))
    return lua_toboolean(L, -1) ? LP_USUAL_PART_SIZE : 0;
  return (size_t)lpl_check_integer(L, lua_gettop(L), "a number of operations for Split", 1,
                                   INT32_MAX);
}

static int generate_code(lua_State *L) {
  static const char *const known[] = {"Name",      "Language", "Arguments", "Indices", "Dimension",
                                      "Functions", "Module",   "Split",     NULL};
  lp_job *job = lpl_begin(L, 2);
  split_call(L);
  lpl_check_options(L, OPTIONS, known);
  const char *name = lpl_string_option(L, OPTIONS, "Name");
  lp_routine routine = {.language = check_language(L), .name = name ? name : "evaluate"};
  const lp_expr **values = lp_scratch(job, measure_table(L, job, &routine), sizeof(lp_expr *));
  lpl_check_job(L, job);
  routine.values = values;
  lua_pushvalue(L, VALUES);
  read_values(L, job, &routine, 0, values);
  read_arguments(L, job, &routine);
  read_dimensions(L, job, routine.dimensions);
  read_bindings(L, job, &routine);
  routine.part_size = check_part_size(L);
  if (lpl_push_option(L, OPTIONS, "Indices"))
    routine.indices = lpl_check_indices(L, job, lua_gettop(L), &routine.index_count);
  return lpl_return_text(L, job, lp_generate_code(job, &routine));
}

const lpl_command lpl_code_functions[] = {
    {"CForm", c_form, LPL_ENTRYWISE},
    {"FortranForm", fortran_form, LPL_ENTRYWISE},
    {"GenerateCode", generate_code, 0},
    {0},
};
