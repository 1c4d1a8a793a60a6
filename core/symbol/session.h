/* A session: the symbols defined so far, and the settings and tables that its commands share.
 * Sessions have nothing in common, so two may run on two threads. One runs one command at a time.
 */
#ifndef LP_SYMBOL_SESSION_H
#define LP_SYMBOL_SESSION_H

#include "base/set.h"
#include "symbol/symbol.h"

struct lp_expr;

typedef struct lp_session {
  lp_runtime runtime;
  lp_job job; /* of the running command */

  lp_symbol **symbols; /* by id */
  size_t symbol_count, symbol_capacity;
  lp_set names;                              /* every symbol but the built-in ones */
  struct lp_bundle *bundles[LP_MAX_BUNDLES]; /* by number, those of removed symbols too */
  unsigned bundle_count;
  unsigned order_length; /* how many constants the metrics are perturbed in; at least 1 */
  const lp_function *builtins[LP_BUILTINS];
  lp_function builtin_functions[LP_BUILTINS]; /* which those point to */
  bool has_complex_constants;
  struct lp_sign_fact *signs; /* see scalar/sign.h */
  size_t sign_count, sign_capacity;
  /* Writes a formula for the messages of folders that cannot include the printer. May be NULL. */
  const char *(*describe)(lp_job *job, const struct lp_expr *x);

  /* Counts the definitions that change what earlier expressions mean, such as a truncation. */
  uint32_t epoch;
  bool has_truncation;
  uint32_t removed_at; /* the epoch after the last Undef, or 0 */
  /* See rules/assume.h. rules/constrained.h has the sets of the fields that they constrain. */
  struct lp_assumption *assumptions;
  size_t assumption_count, assumption_capacity;
  struct lp_constrained *constrained;
  size_t constrained_count, constrained_capacity;

  struct lp_store *store; /* the interned heads and expressions */
} lp_session;

/* The symbol table alone; lp_session_new in term/store.h makes a whole session. */
bool lp_symbols_init(lp_session *session);
void lp_symbols_clear(lp_session *session);

static inline const lp_symbol *lp_symbol_by_id(const lp_session *session, uint32_t id) {
  return id < LP_FIRST_BUILTIN_ID ? session->symbols[id]
                                  : &session->builtins[id - LP_FIRST_BUILTIN_ID]->symbol;
}

const lp_symbol *lp_find_symbol(const lp_session *session, const char *name);

/* For messages: "a" or "-a"; and "{a, -b}". The strings are temporaries, and never NULL. */
const char *lp_describe_index(lp_job *job, lp_index index);
const char *lp_describe_indices(lp_job *job, const lp_index *indices, size_t count);

/* A definition adds its symbols one by one and then commits them, or leaves no trace. */
typedef size_t lp_definition;

static inline lp_definition lp_definition_begin(const lp_job *job) {
  return job->session->symbol_count;
}

/* A zeroed symbol of `size` bytes, named prefix + name. */
void *lp_symbol_new(lp_job *job, lp_symbol_kind kind, size_t size, const char *prefix,
                    const char *name, const char *print_as);
/* Checks and enters the new names. If that or anything before it failed, removes the symbols. */
bool lp_definition_commit(lp_job *job, lp_definition definition);
/* The same for a user's definition, whose other symbols go with `main`. Returns that, or NULL. */
const void *lp_commit_with(lp_job *job, lp_definition definition, const void *main);

/* Takes the symbols that are marked as removed out of `names`. It needs no memory. */
void lp_free_removed_names(lp_session *session);

/* The symbol with this name, if it is of this kind; otherwise NULL. */
const void *lp_defined_as(const lp_job *job, const char *name, lp_symbol_kind kind);
/* Returns the symbol `old` for a definition that repeats it. Fails if there is a `difference`, such
 * as "their slots", or if it asks for another `print_as`. */
const void *lp_repeat_definition(lp_job *job, const void *old, const char *print_as,
                                 const char *difference);

/* prefix + text, which the caller frees with lp_free. */
char *lp_concatenate(lp_job *job, const char *prefix, const char *text);

#endif
