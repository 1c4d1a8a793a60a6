/* The Def commands. Each reads all its arguments before it defines anything. */
#include "geometry/define.h"

#include <string.h>

#include "internal.h"

#include "rules/background.h"
#include "storage/undefine.h"

static const char *const PRINT_AS_ONLY[] = {"PrintAs", NULL};

static const char *check_name(lua_State *L, int index) {
  return lpl_check_string(L, index, "the new name as a string");
}

static const char *check_print_as(lua_State *L, int options) {
  lpl_check_options(L, options, PRINT_AS_ONLY);
  return lpl_string_option(L, options, "PrintAs");
}

/* `symbol` is of any kind, or NULL after a failure. */
static int return_or_undo(lua_State *L, lp_job *job, const lp_checkpoint *before,
                          const void *symbol) {
  lpl_bind_symbols(L, job, before);
  lpl_push_symbol(L, symbol);
  return lpl_finish(L, job, 1);
}

static int return_definition(lua_State *L, lp_job *job, const void *symbol) {
  return return_or_undo(L, job, NULL, symbol);
}

static bool check_dagger(lua_State *L, int options) {
  const char *dagger = lpl_string_option(L, options, "Dagger");
  bool is_complex = dagger && !strcmp(dagger, "Complex");
  if (dagger && !is_complex && strcmp(dagger, "Real") != 0)
    lpl_error(L, "the option Dagger is \"Real\" or \"Complex\", not \"%s\"", dagger);
  return is_complex;
}

static int define_constant(lua_State *L) {
  static const char *const known[] = {"PrintAs", "Dagger", NULL};
  lp_job *job = lpl_begin(L, 2);
  const char *name = check_name(L, 1);
  lpl_check_options(L, 2, known);
  bool is_complex = check_dagger(L, 2);
  const char *print_as = lpl_string_option(L, 2, "PrintAs");
  const lp_checkpoint *before = lp_checkpoint_of_additions(job);
  return return_or_undo(L, job, before, lp_define_constant(job, name, print_as, is_complex));
}

/* Replaces a string of names by a list of them. */
static void split_names(lua_State *L, int index, const char *what) {
  static const char separators[] = " \t\r\n,";
  const char *text = lpl_check_string(L, index, what);
  lua_newtable(L);
  for (lua_Integer count = 1; *(text += strspn(text, separators)); count++) {
    size_t length = strcspn(text, separators);
    lua_pushlstring(L, text, length);
    lua_rawseti(L, -2, count);
    text += length;
  }
  lua_replace(L, index);
}

static const char *const *check_names(lua_State *L, lp_job *job, int index, const char *what,
                                      size_t *count) {
  if (lua_type(L, index) == LUA_TSTRING)
    split_names(L, index, what);
  *count = lpl_check_list(L, index, what);
  const char **names = lp_scratch(job, *count, sizeof *names);
  lpl_check_job(L, job);
  for (size_t i = 0; i < *count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i + 1);
    names[i] = check_name(L, -1);
    lua_pop(L, 1);
  }
  return names;
}

static int define_function(lua_State *L) {
  static const char *const known[] = {"PrintAs", "ArgumentNames", "Dagger", NULL};
  lp_job *job = lpl_begin(L, 2);
  lp_function_spec spec = {.name = check_name(L, 1)};
  lua_settop(L, 2);
  lpl_check_options(L, 2, known);
  spec.print_as = lpl_string_option(L, 2, "PrintAs");
  spec.is_complex = check_dagger(L, 2);
  if (lpl_push_option(L, 2, "ArgumentNames"))
    spec.argument_names =
        check_names(L, job, lua_gettop(L), "a list of ArgumentNames", &spec.argument_count);
  return return_definition(L, job, lp_define_function(job, &spec));
}

static int define_space(lua_State *L, lp_job *job, lp_bundle_spec spec, int dimension) {
  spec.dimension = lpl_check_coef(L, job, dimension);
  spec.indices = check_names(L, job, dimension + 1, "the names of indices, as in \"a b c\"",
                             &spec.index_count);
  return return_definition(L, job, lp_define_space(job, &spec));
}

static int define_manifold(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  return define_space(L, job, (lp_bundle_spec){.name = check_name(L, 1)}, 2);
}

static int define_bundle(lua_State *L) {
  lp_job *job = lpl_begin(L, 4);
  lp_bundle_spec spec = {.name = check_name(L, 1)};
  spec.base = lpl_check_manifold(L, 2);
  return define_space(L, job, spec, 3);
}

static int define_parameter(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const char *name = check_name(L, 1);
  const lp_checkpoint *before = lp_checkpoint_of_additions(job);
  return return_or_undo(L, job, before, lp_define_parameter(job, name, check_print_as(L, 2)));
}

/* Where `manifolds` is NULL, only parameters are allowed. */
static void read_dependency(lua_State *L, lp_job *job, int index, uint64_t *manifolds,
                            lp_parameters *parameters) {
  const lp_head *head =
      lpl_to_box(L, index) ? lp_sole_head(job, lpl_check_expr(L, job, index)) : NULL;
  const lp_symbol *manifold = manifolds ? lpl_to_symbol(L, index, LP_MANIFOLD) : NULL;
  if (head && lp_head_is(head, LP_COORDINATE))
    lp_add_parameter(job, parameters, head->tensor);
  else if (manifold)
    *manifolds |= (uint64_t)1 << lp_as_bundle(manifold)->number;
  else
    lpl_type_error(L, index, manifolds ? "a manifold or a parameter" : "a parameter");
}

static void read_dependencies(lua_State *L, lp_job *job, int index, uint64_t *manifolds,
                              lp_parameters *parameters) {
  if (!lua_istable(L, index) || lpl_is_symmetry(L, index)) {
    read_dependency(L, job, index, manifolds, parameters);
    return;
  }
  size_t count =
      lpl_check_list(L, index, manifolds ? "a list of manifolds" : "a list of parameters");
  for (size_t i = 1; i <= count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i);
    read_dependency(L, job, lua_gettop(L), manifolds, parameters);
    lua_pop(L, 1);
  }
}

static void read_other_dependencies(lua_State *L, lp_job *job, int options, lp_parameters *list) {
  if (!lpl_push_option(L, options, "OtherDependencies"))
    return;
  read_dependencies(L, job, lua_gettop(L), NULL, list);
  lua_pop(L, 1);
}

static int define_chart(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  const char *name = check_name(L, 1);
  const lp_manifold *manifold = lpl_check_manifold(L, 2);
  size_t count = 0;
  const char *const *names =
      check_names(L, job, 3, "the names of coordinates, as in \"t x y z\"", &count);
  const lp_checkpoint *before = lp_checkpoint_of_additions(job);
  return return_or_undo(L, job, before, lp_define_chart(job, name, manifold, names, count));
}

static void read_derivative_symbols(lua_State *L, int options, lp_connection_spec *spec) {
  static const char expected[] = "SymbolOfCovD = { postfix, prefix }, two nonempty strings";
  if (!lpl_push_option(L, options, "SymbolOfCovD"))
    return;
  if (lpl_check_list(L, -1, expected) != 2)
    lpl_type_error(L, -1, expected);
  const char **symbols[] = {&spec->postfix, &spec->prefix};
  for (int i = 0; i < 2; i++) {
    lua_rawgeti(L, -1, i + 1);
    *symbols[i] = lpl_check_string(L, -1, expected);
    if (!**symbols[i] || strlen(*symbols[i]) > LP_MAX_NAME)
      lpl_type_error(L, -1, expected);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
}

static int check_determinant_sign(lua_State *L, int index) {
  lua_Integer sign = lua_type(L, index) == LUA_TNUMBER ? lua_tointeger(L, index) : 0;
  if (sign != 1 && sign != -1)
    lpl_type_error(L, index, "the sign of the determinant, 1 or -1");
  return (int)sign;
}

static int define_metric(lua_State *L) {
  static const char *const known[] = {"SymbolOfCovD", "PrintAs", "FlatMetric", "OtherDependencies",
                                      NULL};
  lp_job *job = lpl_begin(L, 5);
  int sign = check_determinant_sign(L, 1);
  const char *name = check_name(L, 2);
  size_t count = 0;
  const lp_index *slots = lpl_check_indices(L, job, 3, &count);
  if (count != 2 || slots[0].up || slots[1].up || slots[0].id == slots[1].id ||
      slots[0].bundle != slots[1].bundle)
    lpl_error(L,
              "the metric %s needs two different lower indices of one manifold or bundle, not %s",
              name, lp_describe_indices(job, slots, count));
  lp_metric_spec spec = {
      .name = name, .bundle = lp_bundle_of(job, slots[0]), .determinant_sign = sign};
  bool has_derivative = lp_is_tangent(spec.bundle) || lua_type(L, 4) == LUA_TSTRING;
  int options = has_derivative || !lua_isnoneornil(L, 5) ? 5 : 4;
  spec.connection.name = has_derivative ? check_name(L, 4) : NULL;
  lpl_check_options(L, options, known);
  read_derivative_symbols(L, options, &spec.connection);
  read_other_dependencies(L, job, options, &spec.connection.parameters);
  bool is_flat = lpl_boolean_option(L, options, "FlatMetric", false) && has_derivative;
  spec.print_as = lpl_string_option(L, options, "PrintAs");
  const lp_checkpoint *before = lp_checkpoint_new(job);
  return return_or_undo(L, job, before, lp_define_metric_as(job, &spec, is_flat));
}

static void read_extension(lua_State *L, int options, lp_connection_spec *spec) {
  if (lpl_push_option(L, options, "VBundle")) {
    const lp_symbol *inner = lpl_to_symbol(L, -1, LP_INNER_BUNDLE);
    if (!inner)
      lpl_type_error(L, -1, "a bundle of DefVBundle as its VBundle");
    spec->inner = lp_as_bundle(inner);
  }
  if (lpl_push_option(L, options, "ExtendedFrom"))
    spec->parent = lpl_check_connection(L, lua_gettop(L), spec->manifold);
}

static int define_connection(lua_State *L) {
  static const char *const known[] = {"SymbolOfCovD", "Torsion",           "VBundle",
                                      "ExtendedFrom", "OtherDependencies", NULL};
  lp_job *job = lpl_begin(L, 3);
  lp_connection_spec spec = {.name = check_name(L, 1)};
  spec.manifold = lpl_check_manifold(L, 2);
  lpl_check_options(L, 3, known);
  lua_settop(L, 3);
  read_derivative_symbols(L, 3, &spec);
  spec.has_torsion = lpl_boolean_option(L, 3, "Torsion", false);
  read_other_dependencies(L, job, 3, &spec.parameters);
  read_extension(L, 3, &spec);
  return return_definition(L, job, lp_define_connection(job, &spec));
}

static void read_slots(lua_State *L, lp_job *job, int index, lp_tensor_spec *spec) {
  size_t count = lpl_check_list(L, index, "a list of slots, such as {a, -b}");
  lp_index *slots = lp_scratch(job, count, sizeof *slots);
  for (size_t place = 0; place < count && !lp_failed(job); place++) {
    lua_rawgeti(L, index, (lua_Integer)place + 1);
    if (lpl_to_object(L, -1, LPL_ANY_LABEL) || lpl_to_object(L, -1, LPL_LABEL)) {
      if (lp_within_limit(job, spec->label_count + 1, LP_MAX_LABELS, "labels on a tensor"))
        spec->label_places[spec->label_count++] = (uint16_t)place;
    } else {
      lp_index slot = lpl_check_index(L, -1);
      for (unsigned i = 0; i < spec->rank; i++)
        if (slots[i].id == slot.id)
          lp_fail(job, LP_INVALID, "the index %s stands twice among the slots of %s",
                  lp_describe_index(job, lp_placed(slot, true)), spec->name);
      slots[spec->rank++] = slot;
      lp_within_limit(job, spec->rank, LP_MAX_RANK, "slots in a tensor");
    }
    lua_pop(L, 1);
  }
  lpl_check_job(L, job);
  spec->slots = slots;
}

static int define_tensor(lua_State *L) {
  static const char *const known[] = {"PrintAs", "WeightOfTensor", "Traceless", "Dagger", NULL};
  lp_job *job = lpl_begin(L, 5);
  lp_tensor_spec spec = {.name = check_name(L, 1)};
  read_slots(L, job, 2, &spec);
  read_dependencies(L, job, 3, &spec.manifolds, &spec.parameters);
  int options = lpl_is_symmetry(L, 4) || !lua_isnoneornil(L, 5) ? 5 : 4;
  if (options == 5 && !lua_isnil(L, 4))
    lpl_read_symmetry(L, job, 4, &spec);
  lpl_check_options(L, options, known);
  spec.print_as = lpl_string_option(L, options, "PrintAs");
  spec.is_traceless = lpl_boolean_option(L, options, "Traceless", false);
  spec.is_complex = check_dagger(L, options);
  if (lpl_push_option(L, options, "WeightOfTensor"))
    spec.weight = lpl_check_coef(L, job, -1);
  return return_definition(L, job, lp_define_tensor(job, &spec));
}

static const char *check_constant_name(lua_State *L, lp_job *job, int index) {
  return lpl_to_box(L, index) ? lpl_check_constant(L, job, index)->name : check_name(L, index);
}

static const char *const *check_expansion(lua_State *L, lp_job *job, int index, size_t *count) {
  static const char expected[] = "a parameter, or a list of them";
  bool is_list = lua_istable(L, index);
  *count = is_list ? lpl_check_list(L, index, expected) : 1;
  if (!*count)
    lpl_type_error(L, index, expected);
  const char **names = lp_scratch(job, *count, sizeof *names);
  lpl_check_job(L, job);
  if (!is_list)
    names[0] = check_constant_name(L, job, index);
  for (size_t i = 0; is_list && i < *count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i + 1);
    names[i] = check_constant_name(L, job, lua_gettop(L));
    lua_pop(L, 1);
  }
  return names;
}

static int define_metric_perturbation(lua_State *L) {
  lp_job *job = lpl_begin(L, 4);
  lp_perturbation_spec spec = {.background = lpl_check_tensor(L, 1)};
  spec.name = check_name(L, 2);
  spec.constants = check_expansion(L, job, 3, &spec.constant_count);
  spec.print_as = check_print_as(L, 4);
  const lp_checkpoint *before = lp_checkpoint_new(job);
  return return_or_undo(L, job, before, lp_define_perturbation(job, &spec));
}

static int define_tensor_perturbation(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  lp_perturbation_spec spec = {.name = check_name(L, 1)};
  spec.background = lpl_check_tensor(L, 2);
  spec.print_as = check_print_as(L, 3);
  return return_definition(L, job, lp_define_perturbation(job, &spec));
}

static int truncate_perturbation(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_tensor *perturbation = lpl_check_tensor(L, 1);
  if (lua_istable(L, 2))
    lp_truncate_each(job, perturbation, lpl_check_perturbative_order(L, job, 2));
  else
    lp_truncate_perturbation(
        job, perturbation,
        (unsigned)lpl_check_integer(L, 2, "the highest order to keep", 0, LP_MAX_ORDER));
  return lpl_finish(L, job, 0);
}

static int undefine(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  const lp_symbol *symbol = lua_type(L, 1) == LUA_TSTRING
                                ? lp_find_symbol(job->session, lpl_check_string(L, 1, "a name"))
                                : lpl_to_any_symbol(L, job, 1);
  if (!symbol)
    lpl_type_error(L, 1, "something that a Def command has made");
  lp_undefine(job, symbol);
  lpl_check_job(L, job);
  lpl_unbind_removed(L, symbol);
  return lpl_finish(L, job, 0);
}

/* Binds the symbols of a definition that a Lua error cut short, as any command would. */
static int finish_definitions(lua_State *L) {
  const lpl_handle *handle = lua_touserdata(L, lua_upvalueindex(LPL_HANDLE));
  if (handle->closed || handle->bound == handle->session->symbol_count || lpl_obstacle(L, handle))
    return 0;
  return lpl_finish(L, lpl_begin(L, 0), 0);
}

const lpl_command lpl_define_functions[] = {
    {"finish_definitions", finish_definitions, 0},
    {"DefConstantSymbol", define_constant, 0},
    {"DefScalarFunction", define_function, 0},
    {"DefManifold", define_manifold, 0},
    {"DefVBundle", define_bundle, 0},
    {"DefParameter", define_parameter, 0},
    {"DefChart", define_chart, 0},
    {"DefMetric", define_metric, 0},
    {"DefCovD", define_connection, 0},
    {"DefTensor", define_tensor, 0},
    {"DefMetricPerturbation", define_metric_perturbation, 0},
    {"DefTensorPerturbation", define_tensor_perturbation, 0},
    {"TruncatePerturbation", truncate_perturbation, 0},
    {"Undef", undefine, 0},
    {0},
};
