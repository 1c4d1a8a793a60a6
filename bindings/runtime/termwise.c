/* A command that is linear in its expression needs no knowledge of ranks. Given a spread sum, it is
 * called on each part of this rank's share, within one job, and the results are exchanged.
 * Such a command has the flag LPL_TERMWISE. */
#include <string.h>

#include "cluster/cluster.h"
#include "internal.h"

typedef struct call {
  lua_State *L;
  int argument_count;
  int place; /* of the expression among them */
  const char *location;
} call;

/* Runs protected, with the command, its arguments, a place among them and the part for it. */
static int call_with_part(lua_State *L) {
  const lp_expr *part = lua_touserdata(L, -1);
  int place = (int)lua_tointeger(L, -2);
  lua_pop(L, 2);
  lpl_push_normal_expr(L, &lpl_handle_of(L)->session->job, part);
  lua_pushvalue(L, -1);
  lua_replace(L, 1 + place);
  lua_insert(L, 1);
  lua_call(L, lua_gettop(L) - 2, 1);
  return 2;
}

/* Takes the value out of a box that nothing else has seen, rather than wait for the collector. */
static const lp_expr *unbox(lua_State *L, lp_job *job, int index) {
  lpl_box *box = lpl_to_box(L, index);
  if (!box || !box->value.expr)
    return NULL;
  const lp_expr *x = lp_expr_adopt(job, lp_expr_retain(box->value.expr));
  lpl_empty_box(box);
  return x;
}

/* The error will be raised again, and get its location then. */
static void take_error(lp_job *job, const call *self) {
  lua_State *L = self->L;
  const char *message = lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "unknown error";
  size_t size = strlen(self->location);
  lp_fail(job, LP_INVALID, "%s", strncmp(message, self->location, size) ? message : message + size);
}

static const lp_expr *apply(lp_job *job, const lp_expr *part, void *data) {
  const call *self = data;
  lua_State *L = self->L;
  lpl_handle *handle = lua_touserdata(L, lua_upvalueindex(LPL_HANDLE));
  lua_pushvalue(L, self->argument_count + 1);
  lpl_push_running_closure(L);
  for (int i = 1; i <= self->argument_count; i++)
    lua_pushvalue(L, i);
  lua_pushinteger(L, self->place);
  lua_pushlightuserdata(L, (void *)part);
  handle->in_part = true;
  int status = lua_pcall(L, self->argument_count + 3, 2, 0);
  handle->in_part = false;
  if (status != LUA_OK) {
    take_error(job, self);
    lua_pop(L, 1);
    return NULL;
  }
  const lp_expr *image = unbox(L, job, -1);
  unbox(L, job, -2);
  lua_pop(L, 2);
  return image ? image : lp_fail(job, LP_INVALID, "the result is not an expression");
}

int lpl_run_termwise(lua_State *L, int place) {
  static const lpl_command on_part = {"", call_with_part, 0};
  call self = {L, lua_gettop(L), place, NULL};
  const lpl_box *box = lpl_to_box(L, place);
  if (box && !lpl_is_empty(box) &&
      (box->value.tally || box->is_folded || box->value.expr->spread)) {
    lp_job *job = lpl_begin(L, LPL_ANY_COUNT);
    const lp_expr *x = lpl_check_spread_pattern(L, job, place);
    if (x->spread) {
      luaL_checkstack(L, self.argument_count + LUA_MINSTACK, NULL);
      lpl_push_command(L, &on_part, 0);
      lpl_push_location(L);
      self.location = lua_tostring(L, -1);
      /* A first call, on all ranks together, checks and gathers the other arguments. */
      const lp_expr *zero = lp_zero(job);
      if (lp_agree(job, LP_TO_DESCRIBE))
        apply(job, zero, &self);
      return lpl_return_expr(L, job, lp_map(job, x, (lp_linear_map){apply, &self, NULL}));
    }
    lpl_finish(L, job, 0);
  }
  return lpl_running_command(L)->function(L);
}
