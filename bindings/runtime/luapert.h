/* LuaPert inside a host application.
 *
 * The library has no global state, installs no signal handler and needs no file to start. Each
 * lua_State may run on its own thread. Only luaopen_luapert can raise a Lua error. */
#ifndef LUAPERT_H
#define LUAPERT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LUAPERT_API __attribute__((visibility("default")))

struct lua_State;

/* Pushes the module. Register it with luaL_requiref(L, "luapert", luaopen_luapert, 0). */
LUAPERT_API int luaopen_luapert(struct lua_State *L);

typedef struct luapert_session luapert_session;

/* The session at `index`, or NULL. The pointer is valid while Lua can reach that session. */
LUAPERT_API luapert_session *luapert_to_session(struct lua_State *L, int index);

/* Stops the session's running command with the Lua error "interrupted". If none is running, the
 * request waits for the next long one. Both may be called from any thread or signal handler. */
LUAPERT_API void luapert_cancel(luapert_session *session);
/* Withdraws a request that no command has answered. */
LUAPERT_API void luapert_withdraw_cancel(luapert_session *session);

typedef struct luapert_index {
  const char *name;     /* NULL for a dummy */
  unsigned dummy;       /* from 1; the two ends of a dummy share it. 0 for a free index */
  const char *manifold; /* or the inner bundle */
  bool up;
} luapert_index;

/* With several perturbative parameters, an order takes up one of the `numbers` for each. */
typedef enum luapert_kind {
  LUAPERT_TENSOR,              /* name, with labels in `numbers`, and `indices` */
  LUAPERT_FUNCTION,            /* name of `arguments`; `numbers` counts its derivatives in each */
  LUAPERT_POWER,               /* arguments[0] to the power arguments[1] */
  LUAPERT_PERTURBATION,        /* of `operand`, of the order numbers[0] */
  LUAPERT_DERIVATIVE,          /* name of `operand`, along indices[0] */
  LUAPERT_LIE,                 /* of `operand`, along the vector arguments[0] */
  LUAPERT_PARAMETER_DERIVATIVE /* of `operand`, by the parameter `name` */
} luapert_kind;

typedef struct luapert_factor {
  luapert_kind kind;
  const char *name; /* NULL where the kind has none */
  const struct luapert_factor *operand;
  size_t index_count, number_count, argument_count;
  const luapert_index *indices;
  const int32_t *numbers;
  const char *const *arguments; /* in InputForm */
} luapert_factor;

typedef struct luapert_term {
  const char *text;        /* the whole term, in InputForm */
  const char *coefficient; /* exact, in InputForm: "-3/2", or a rational function of constants */
  size_t factor_count;
  const luapert_factor *factors;
} luapert_term;

/* Returns false to stop. It must return normally, and cannot run commands of the same session.
 * The term and all that it points to last until it returns. */
typedef bool luapert_term_reader(const luapert_term *term, void *data);

LUAPERT_API bool luapert_is_expression(struct lua_State *L, int index);

/* Hands each term of the expression at `index` to `read`, in printing order. Returns NULL, or an
 * error message that lasts until the session's next command. */
LUAPERT_API const char *luapert_read_terms(struct lua_State *L, int index,
                                           luapert_term_reader *read, void *data);

#ifdef __cplusplus
}
#endif

#endif
