/* The options of Format and TeXForm, and SetPrinting, which makes them the session's own. */
#include <stdlib.h>
#include <string.h>

#include "calculus/calculus.h"
#include "internal.h"
#include "print.h"

enum { PAGE_WIDTH = 60, MOST_NAMES = 64 };

/* The first two belong to one call, not to a session. */
static const char *const KNOWN[] = {"Width", "MaxTerms",   "Colour",    "Derivatives",
                                    "Plain", "Grouping",   "Arguments", "Boxes",
                                    "Names", "AMSSymbols", NULL};
static const char *const *const SETTINGS = KNOWN + 2;

/* 0 if it is not set. */
static size_t count_option(lua_State *L, int table, const char *name) {
  if (!lpl_push_option(L, table, name))
    return 0;
  lua_Integer count = lpl_check_integer(L, lua_gettop(L), name, 1, LUA_MAXINTEGER);
  lua_pop(L, 1);
  return (size_t)count;
}

static int compare_names(const void *x, const void *y) {
  return strcmp(((const lp_name *)x)->word, ((const lp_name *)y)->word);
}

/* A name that holds what Undef has removed can match nothing, and must not stop all printing. */
static bool is_outdated(lua_State *L, lp_job *job, int index) {
  const lp_expr *x = lpl_check_stored_expr(L, job, index);
  return x->epoch < job->session->removed_at && lp_removed_in(job, x, x->epoch);
}

static void read_names(lua_State *L, lp_job *job, int table, lp_print_options *options) {
  static const char expected[] = "Names such as { f = 1 - 2 * m / r }";
  if (!lpl_push_option(L, table, "Names"))
    return;
  int list = lua_gettop(L);
  if (!lua_istable(L, list))
    lpl_type_error(L, list, expected);
  lp_name *names = lp_scratch(job, MOST_NAMES, sizeof *names);
  size_t count = 0;
  for (lua_pushnil(L); lua_next(L, list); lua_pop(L, 1)) {
    const char *word = lpl_check_string(L, list + 1, expected);
    if (is_outdated(L, job, list + 2))
      continue;
    const lp_expr *value = lpl_check_expr(L, job, list + 2);
    if (!*word)
      lpl_error(L, "a name cannot be empty");
    lp_within_limit(job, count + 1, MOST_NAMES, "Names");
    lp_within_limit(job, strlen(word), LP_MAX_NAME, "bytes in a name");
    lp_check_scalar(job, value, "what is given a name");
    lpl_check_job(L, job);
    names[count++] = (lp_name){word, value};
  }
  lpl_check_job(L, job);
  qsort(names, count, sizeof *names, compare_names);
  options->names = names;
  options->name_count = count;
  lua_pop(L, 1);
}

/* Lays the options of a table over those that are set. Plain yields to the others in its table. */
static void read_style(lua_State *L, lp_job *job, int table, lp_print_options *options) {
  if (lpl_push_option(L, table, "Plain")) {
    lua_pop(L, 1);
    bool is_plain = lpl_boolean_option(L, table, "Plain", false);
    options->grouping = options->short_calls = options->boxes = options->is_embedded = !is_plain;
    options->name_count = is_plain ? 0 : options->name_count;
  }
  options->grouping = lpl_boolean_option(L, table, "Grouping", options->grouping);
  options->short_calls = !lpl_boolean_option(L, table, "Arguments", !options->short_calls);
  options->boxes = lpl_boolean_option(L, table, "Boxes", options->boxes);
  options->has_amssymb = lpl_boolean_option(L, table, "AMSSymbols", options->has_amssymb);
  options->colour = lpl_boolean_option(L, table, "Colour", options->colour);
  read_names(L, job, table, options);
  const char *derivatives = lpl_string_option(L, table, "Derivatives");
  if (!derivatives)
    return;
  options->postfix = !strcmp(derivatives, "postfix");
  if (!options->postfix && strcmp(derivatives, "prefix") != 0)
    lpl_error(L, "Derivatives must be \"prefix\" or \"postfix\", not \"%s\"", derivatives);
}

static void read_width(lua_State *L, int table, lp_print_options *options) {
  bool is_set = lpl_push_option(L, table, "Width");
  if (is_set)
    options->is_embedded = false;
  if (is_set && lua_toboolean(L, -1))
    options->width = count_option(L, table, "Width");
  else if (options->is_embedded)
    options->width = PAGE_WIDTH;
  lua_pop(L, is_set);
}

lp_print_options lpl_check_print_options(lua_State *L, lp_job *job, bool is_tex) {
  enum { GIVEN = 2, SESSION };
  lp_print_options options = {
      .grouping = true, .short_calls = true, .boxes = true, .is_embedded = true};
  lua_settop(L, GIVEN);
  lpl_check_options(L, GIVEN, KNOWN);
  if (lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "printing") == LUA_TTABLE)
    read_style(L, job, SESSION, &options);
  read_style(L, job, GIVEN, &options);
  options.is_embedded &= is_tex;
  read_width(L, GIVEN, &options);
  options.max_terms = count_option(L, GIVEN, "MaxTerms");
  return options;
}

/* Pushes a copy of a table, with a copy of its Names. */
static void push_copy(lua_State *L, int table, bool is_outer) {
  lua_newtable(L);
  int copy = lua_gettop(L);
  for (lua_pushnil(L); lua_istable(L, table) && lua_next(L, table); lua_pop(L, 1)) {
    lua_pushvalue(L, copy + 1);
    if (is_outer && lua_istable(L, copy + 2))
      push_copy(L, copy + 2, false);
    else
      lua_pushvalue(L, copy + 2);
    lua_rawset(L, copy);
  }
  lua_settop(L, copy);
}

int lpl_set_printing(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  if (lua_isnone(L, 1)) {
    lua_getfield(L, lua_upvalueindex(LPL_CONTEXT), "printing");
    push_copy(L, 1, true);
    return lpl_finish(L, job, 1);
  }
  lpl_check_options(L, 1, SETTINGS);
  read_style(L, job, 1, &(lp_print_options){0});
  push_copy(L, 1, true);
  lua_setfield(L, lua_upvalueindex(LPL_CONTEXT), "printing");
  return lpl_finish(L, job, 0);
}
