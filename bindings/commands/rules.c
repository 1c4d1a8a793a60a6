/* Rules and assumptions. In Lua a rule is a table of two expressions, with a metatable that marks
 * it as one. */
#include "binding.h"

#include "base/text.h"
#include "rules/assume.h"
#include "rules/background.h"
#include "rules/concrete.h"
#include "rules/formula.h"

static const char RULE_TYPE[] = "luapert.Rule";
static const char KEEPS_POSITIONS[] = "keeps_positions";

enum { DEEPEST_LIST = 16 };

static int rule_to_string(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_rawgeti(L, 1, 1);
  const char *lhs = luaL_tolstring(L, -1, NULL);
  lua_rawgeti(L, 1, 2);
  lua_pushfstring(L, "%s → %s", lhs, luaL_tolstring(L, -1, NULL));
  return 1;
}

static void push_rule(lua_State *L, lp_job *job, lp_rule rule) {
  lua_createtable(L, 2, 0);
  lpl_push_expr(L, job, rule.lhs);
  lua_rawseti(L, -2, 1);
  lpl_push_expr(L, job, rule.rhs);
  lua_rawseti(L, -2, 2);
  if (rule.keeps_positions) {
    lua_pushboolean(L, true);
    lua_setfield(L, -2, KEEPS_POSITIONS);
  }
  if (luaL_newmetatable(L, RULE_TYPE)) {
    lua_pushcfunction(L, rule_to_string);
    lua_setfield(L, -2, "__tostring");
  }
  lua_setmetatable(L, -2);
}

static void push_rules(lua_State *L, lp_job *job, lp_rules rules) {
  lpl_check_job(L, job);
  lua_newtable(L);
  for (size_t i = 0; i < rules.count; i++) {
    push_rule(L, job, rules.items[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

static bool is_rule(lua_State *L, int index) {
  if (!lua_istable(L, index) || !lua_getmetatable(L, index))
    return false;
  luaL_getmetatable(L, RULE_TYPE);
  bool matches = lua_rawequal(L, -1, -2);
  lua_pop(L, 2);
  return matches;
}

static const lp_expr *check_side(lua_State *L, lp_job *job, int index, int side) {
  lua_rawgeti(L, index, side);
  const lp_expr *x = lpl_check_pattern(L, job, -1);
  lua_pop(L, 1);
  return x;
}

static void read_rule(lua_State *L, lp_job *job, int index, lp_text *list) {
  const lp_expr *lhs = check_side(L, job, index, 1);
  if (!lhs->count) /* a truncation may have removed it */
    return;
  lp_rule rule = lp_make_rule(job, lhs, check_side(L, job, index, 2));
  rule.keeps_positions = lpl_boolean_option(L, index, KEEPS_POSITIONS, false);
  lp_text_append(list, &rule, sizeof rule);
  lpl_check_job(L, job);
}

static void read_rules(lua_State *L, lp_job *job, int index, lp_text *list, int depth) {
  if (is_rule(L, index)) {
    read_rule(L, job, index, list);
    return;
  }
  if (depth > DEEPEST_LIST)
    lpl_error(L, "the lists of rules are nested more than %d deep", DEEPEST_LIST);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  size_t count = lpl_check_list(L, index, "a rule from MakeRule, or a list of rules");
  for (size_t i = 1; i <= count; i++) {
    lua_rawgeti(L, index, (lua_Integer)i);
    read_rules(L, job, lua_gettop(L), list, depth + 1);
    lua_pop(L, 1);
  }
}

/* A rule, or a list of rules and of such lists, as a temporary. */
static lp_rules check_rules(lua_State *L, lp_job *job, int index) {
  lp_text *list = lp_text_new(job);
  lpl_check_job(L, job);
  read_rules(L, job, lua_absindex(L, index), list, 0);
  lp_rules given = {(lp_rule *)list->bytes, list->size / sizeof(lp_rule)};
  lp_rules rules = lp_with_cofunctions(job, given);
  lpl_check_job(L, job);
  return rules;
}

/* The scalar that stands for a function's argument with the given number, from 1. */
static int placeholder(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lua_Integer number = lpl_check_integer(L, 1, "a function's argument", 1, LP_MAX_ARGUMENTS);
  return lpl_return_expr(L, job, lp_placeholder(job, (unsigned)number - 1));
}

/* Turns the sides { V, function(x) ... end } into two expressions. It runs Lua, so no job may. */
static void call_formula(lua_State *L) {
  static const lpl_command make_placeholder = {"MakeRule", placeholder, 0};
  lua_Debug formula;
  lua_rawgeti(L, 1, 2);
  lua_getinfo(L, ">u", &formula);
  int count = formula.nparams;
  if (!count || formula.isvararg)
    lpl_error(L, "the Lua function in a rule must name one parameter for each argument");
  luaL_checkstack(L, count + LUA_MINSTACK, NULL);
  lua_createtable(L, 2, 0);
  for (int side = 1; side <= 2; side++) {
    lua_rawgeti(L, 1, side);
    for (int number = 1; number <= count; number++) {
      lpl_push_command(L, &make_placeholder, 0);
      lua_pushinteger(L, number);
      lua_call(L, 1, 1);
    }
    lua_call(L, count, 1);
    lua_rawseti(L, -2, side);
  }
  lua_replace(L, 1);
}

static bool is_formula(lua_State *L) {
  if (!lua_istable(L, 1) || lua_rawlen(L, 1) != 2)
    return false;
  lua_rawgeti(L, 1, 1);
  bool matches = lua_rawgeti(L, 1, 2) == LUA_TFUNCTION && lpl_to_symbol(L, -2, LP_FUNCTION);
  lua_pop(L, 2);
  return matches;
}

static int make_rule(lua_State *L) {
  static const char *const known[] = {"MetricOn", NULL};
  static const char expected[] = "the two sides of a rule, as {lhs, rhs}";
  if (is_formula(L))
    call_formula(L);
  lp_job *job = lpl_begin(L, 2);
  if (lpl_check_list(L, 1, expected) != 2)
    lpl_error(L, "MakeRule expects %s", expected);
  lpl_check_options(L, 2, known);
  const lp_expr *lhs = check_side(L, job, 1, 1);
  lp_rule rule = lp_make_rule(job, lhs, check_side(L, job, 1, 2));
  rule.keeps_positions = !lpl_boolean_option(L, 2, "MetricOn", true);
  push_rule(L, job, rule);
  return lpl_finish(L, job, 1);
}

typedef const lp_expr *replacement(lp_job *job, const lp_expr *x, lp_rules rules);

static int replace_with(lua_State *L, replacement *replace) {
  lp_job *job = lpl_begin(L, 2);
  lp_rules rules = check_rules(L, job, 2);
  return lpl_return_expr(L, job, replace(job, lpl_check_spread_expr(L, job, 1), rules));
}

static int replace_all(lua_State *L) {
  return replace_with(L, lp_replace_all);
}

static int replace_repeated(lua_State *L) {
  return replace_with(L, lp_replace_repeated);
}

static int assume(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lp_assume(job, check_rules(L, job, 1), false);
  return lpl_finish(L, job, 0);
}

static int assume_identity(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lp_assume_identity(job, lpl_check_pattern(L, job, 1));
  return lpl_finish(L, job, 0);
}

static int forget(lua_State *L) {
  lp_job *job = lpl_begin(L, 0);
  lp_forget(job);
  return lpl_finish(L, job, 0);
}

static int return_rules(lua_State *L, lp_job *job, lp_rules rules) {
  push_rules(L, job, rules);
  return lpl_finish(L, job, 1);
}

static int flat_rules(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return return_rules(L, job, lp_flat_rules(job, lpl_check_connection(L, 1, NULL)));
}

static int vacuum_rules(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return return_rules(L, job, lp_vacuum_rules(job, lpl_check_connection(L, 1, NULL)));
}

static int symmetric_space_rules(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_connection *connection = lpl_check_connection(L, 1, NULL);
  return return_rules(L, job, lp_symmetric_space_rules(job, connection, lpl_check_coef(L, job, 2)));
}

const lpl_command lpl_rule_functions[] = {
    {"MakeRule", make_rule, 0},
    {"ReplaceAll", replace_all, LPL_ENTRYWISE | LPL_SIDEWISE},
    {"ReplaceRepeated", replace_repeated, LPL_ENTRYWISE | LPL_SIDEWISE},
    {"placeholder", placeholder, 0},
    {"Assume", assume, 0},
    {"AssumeIdentity", assume_identity, 0},
    {"Forget", forget, 0},
    {"FlatRules", flat_rules, 0},
    {"VacuumRules", vacuum_rules, 0},
    {"SymmetricSpaceRules", symmetric_space_rules, 0},
    {0},
};
