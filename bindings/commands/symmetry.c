/* Turns the symmetries of lua/luapert/symmetry.lua into permutations of a tensor's slots.
 * A symmetry is a list of generators, and a generator is a list of cycles that may be `negative`.
 */
#include "geometry/define.h"
#include "internal.h"

static bool is_one_symmetry(lua_State *L, int index) {
  if (!lua_istable(L, index) || luaL_getmetafield(L, index, "is_symmetry") == LUA_TNIL)
    return false;
  lua_pop(L, 1);
  return true;
}

bool lpl_is_symmetry(lua_State *L, int index) {
  if (!lua_istable(L, index))
    return false;
  index = lua_absindex(L, index);
  lua_rawgeti(L, index, 1);
  bool found = is_one_symmetry(L, index) || is_one_symmetry(L, -1);
  lua_pop(L, 1);
  return found;
}

/* The slot that the value on top of the stack names, by its number or by its index. */
static uint8_t check_slot(lua_State *L, const lp_tensor_spec *spec) {
  const lp_symbol *name = lpl_to_symbol(L, -1, LP_INDEX_NAME);
  lua_Integer number = lua_type(L, -1) == LUA_TNUMBER ? lua_tointeger(L, -1) : 0;
  for (unsigned i = 0; i < spec->rank; i++)
    if (name ? spec->slots[i].id == name->id : number == i + 1)
      return (uint8_t)i;
  lpl_error(L, "the symmetry of %s names %s, which is not one of its %d slots", spec->name,
            lpl_describe(L, -1), (int)spec->rank);
}

static void read_cycle(lua_State *L, const lp_tensor_spec *spec, lp_permutation *generator,
                       bool *is_used) {
  size_t length = lpl_check_list(L, -1, "a cycle of slots");
  uint8_t previous = 0;
  for (size_t i = 0; i < length; i++) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    uint8_t slot = check_slot(L, spec);
    lua_pop(L, 1);
    if (is_used[slot])
      lpl_error(L, "the symmetry of %s names slot %d twice", spec->name, slot + 1);
    is_used[slot] = true;
    if (i > 0) {
      generator->image[slot] = generator->image[previous];
      generator->image[previous] = slot;
    }
    previous = slot;
  }
}

static lp_permutation read_generator(lua_State *L, const lp_tensor_spec *spec) {
  if (!lua_istable(L, -1))
    lpl_type_error(L, -1, "a permutation");
  lp_permutation generator = lp_permutation_identity();
  generator.sign = lpl_boolean_option(L, -1, "negative", false) ? -1 : 1;
  bool is_used[LP_MAX_RANK] = {0};
  for (lua_Integer i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++) {
    read_cycle(L, spec, &generator, is_used);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return generator;
}

/* Appends the generators of the symmetry on top of the stack to the list below it, and pops it. */
static void gather_generators(lua_State *L) {
  if (!is_one_symmetry(L, -1))
    lpl_type_error(L, -1, "a symmetry");
  for (lua_Integer i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++)
    lua_rawseti(L, -3, (lua_Integer)lua_rawlen(L, -3) + 1);
  lua_pop(L, 2);
}

void lpl_read_symmetry(lua_State *L, lp_job *job, int index, lp_tensor_spec *spec) {
  bool is_list = !is_one_symmetry(L, index);
  size_t symmetries = is_list ? lpl_check_list(L, index, "a list of symmetries") : 1;
  lua_newtable(L);
  for (size_t i = 0; i < symmetries; i++) {
    if (is_list)
      lua_rawgeti(L, index, (lua_Integer)i + 1);
    else
      lua_pushvalue(L, index);
    gather_generators(L);
  }
  spec->generator_count = lua_rawlen(L, -1);
  lp_permutation *generators = lp_scratch(job, spec->generator_count, sizeof *generators);
  lpl_check_job(L, job);
  for (size_t i = 0; i < spec->generator_count; i++) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    generators[i] = read_generator(L, spec);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  spec->generators = generators;
}
