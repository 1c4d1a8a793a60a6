/* tostring, Format, InputForm and TeXForm.
 *
 * The grouping of a collected expression is a list of expressions, coefficient and common factor
 * in turn. A table with weak keys ties it to the value that it describes, or holds `true` for a
 * factored one. */
#include "print.h"

#include "calculus/calculus.h"

static void push_groupings(lua_State *L) {
  static const char name[] = "luapert.groupings";
  if (lua_getfield(L, LUA_REGISTRYINDEX, name) == LUA_TTABLE)
    return;
  lua_pop(L, 1);
  lpl_push_weak_table(L);
  lua_pushvalue(L, -1);
  lua_setfield(L, LUA_REGISTRYINDEX, name);
}

void lpl_push_collected(lua_State *L, lp_job *job, const lp_expr *x, const lp_collected *parts,
                        size_t count, bool is_normal) {
  void (*push)(lua_State *, lp_job *, const lp_expr *) =
      is_normal ? lpl_push_normal_expr : lpl_push_expr;
  push(L, job, x);
  push_groupings(L);
  lua_pushvalue(L, -2);
  lua_newtable(L);
  for (lua_Integer i = 0; i < (lua_Integer)count; i++) {
    push(L, job, parts[i].coefficient);
    lua_rawseti(L, -2, 2 * i + 1);
    push(L, job, parts[i].common);
    lua_rawseti(L, -2, 2 * i + 2);
  }
  lua_rawset(L, -3);
  lua_pop(L, 1);
}

void lpl_push_factored(lua_State *L, lp_job *job, const lp_expr *x) {
  lpl_push_expr(L, job, x);
  push_groupings(L);
  lua_pushvalue(L, -2);
  lua_pushboolean(L, true);
  lua_rawset(L, -3);
  lua_pop(L, 1);
}

static const lp_expr *list_item(lua_State *L, lp_job *job, size_t place) {
  lua_rawgeti(L, -1, (lua_Integer)place);
  const lp_expr *item = lpl_check_stored_expr(L, job, lua_gettop(L));
  lua_pop(L, 1);
  return item;
}

static void read_grouping(lua_State *L, lp_job *job, lp_print_options *options) {
  push_groupings(L);
  lua_pushvalue(L, 1);
  options->factored |= lua_rawget(L, -2) == LUA_TBOOLEAN;
  if (lua_istable(L, -1)) {
    size_t count = lua_rawlen(L, -1) / 2;
    lp_collected *parts = lp_scratch(job, count + 1, sizeof *parts);
    lpl_check_job(L, job);
    bool is_current = true;
    for (size_t i = 0; i < count; i++) {
      parts[i] = (lp_collected){list_item(L, job, 2 * i + 1), list_item(L, job, 2 * i + 2)};
      is_current &= lp_refresh(job, parts[i].coefficient) == parts[i].coefficient &&
                    lp_refresh(job, parts[i].common) == parts[i].common;
    }
    options->parts = is_current ? parts : NULL;
    options->part_count = is_current ? count : 0;
  }
  lua_pop(L, 2);
}

static int return_printed(lua_State *L, lp_job *job, const lp_notation *notation,
                          lp_print_options options) {
  const lp_expr *x = lpl_check_spread_pattern(L, job, 1);
  read_grouping(L, job, &options);
  return lpl_return_text(L, job, lp_print(job, x, notation, options));
}

static int to_string(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return return_printed(L, job, &lp_unicode, lpl_check_print_options(L, job, false));
}

static int input_form(lua_State *L) {
  return return_printed(L, lpl_begin(L, 1), &lp_input_form, (lp_print_options){0});
}

static int format(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  return return_printed(L, job, &lp_unicode, lpl_check_print_options(L, job, false));
}

static int tex_form(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  return return_printed(L, job, &lp_tex, lpl_check_print_options(L, job, true));
}

const lpl_command lpl_print_functions[] = {
    {"__tostring", to_string, 0},
    {"Format", format, LPL_ENTRYWISE},
    {"InputForm", input_form, LPL_ENTRYWISE},
    {"SetPrinting", lpl_set_printing, 0},
    {"TeXForm", tex_form, LPL_ENTRYWISE},
    {0},
};
