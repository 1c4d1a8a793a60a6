/* The named things of a session. Each begins with an lp_symbol, and lives as long as the session.
 * Ids follow the order of definition, so they are the same in every run of a script.
 * geometry/geometry.h has the kinds that are not scalars. */
#ifndef LP_SYMBOL_SYMBOL_H
#define LP_SYMBOL_SYMBOL_H

#include "number/coef.h"
#include "symbol/group.h"

typedef enum lp_symbol_kind {
  LP_MANIFOLD,
  LP_INDEX_NAME,
  LP_CONSTANT,
  LP_FUNCTION,
  LP_TENSOR,
  LP_CONNECTION,
  LP_CHART,
  LP_INNER_BUNDLE
} lp_symbol_kind;

typedef struct lp_symbol {
  lp_symbol_kind kind;
  uint32_t id;
  char *name;
  char *print_as;  /* NULL to print the name */
  bool is_builtin; /* PD, delta, Exp and the like: no definition made it */
  bool is_removed; /* Undef has freed its name, but old expressions may still point to it */
  const struct lp_symbol *defined_with; /* as RicciCD is with g; NULL for the main symbol */
  /* The two symbols of something complex point to each other; NULL for a real one. */
  const struct lp_symbol *conjugate;
  lp_destructor *clear; /* frees what it owns; may be NULL */
} lp_symbol;

/* Whether it is the second symbol of something complex. */
static inline bool lp_is_conjugate(const lp_symbol *symbol) {
  return symbol->conjugate && symbol->conjugate->id < symbol->id;
}

/* An index in a position. Ids from LP_FRESH_INDEX on are nameless ones for the engine's own use. */
typedef struct lp_index {
  uint32_t id;
  uint8_t bundle;
  bool up;
} lp_index;

enum { LP_FRESH_INDEX = 1 << 24 };

typedef struct lp_index_name {
  lp_symbol symbol;
  uint8_t bundle;
} lp_index_name;

/* The first ids are kept for built-in constants, and built-in functions have ids beyond all others.
 * So adding one changes no user's id, on which hashes and canonical forms depend. */
enum { LP_PI_ID, LP_FIRST_USER_ID = 4, LP_FIRST_BUILTIN_ID = 1 << 23 };

/* The rows of symbol/builtin.h. */
typedef enum lp_builtin {
  LP_USER_FUNCTION,
  LP_EXP,
  LP_LOG,
  LP_SIN,
  LP_COS,
  LP_ABS,
  LP_ARCSIN,
  LP_ARCCOS,
  LP_ARCTAN,
  LP_BUILTINS
} lp_builtin;

typedef struct lp_function {
  lp_symbol symbol;
  lp_builtin builtin;
  unsigned argument_count; /* 0 unless its arguments have names */
  char **argument_names;
  uint64_t usual_arguments[2]; /* hashes, of fields and of values; see lp_note_call */
} lp_function;

static inline lp_index lp_opposite(lp_index index) {
  index.up = !index.up;
  return index;
}

static inline lp_index lp_placed(lp_index index, bool up) {
  index.up = up;
  return index;
}

/* A new nameless index of the bundle with this number. */
static inline lp_index lp_fresh_index(lp_job *job, unsigned bundle, bool up) {
  return (lp_index){LP_FRESH_INDEX + job->next_fresh_index++, (uint8_t)bundle, up};
}

#endif
