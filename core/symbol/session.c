#include "symbol/session.h"

#include <string.h>

#include "base/character.h"
#include "base/hash.h"
#include "symbol/builtin.h"

static void free_symbol(lp_symbol *symbol) {
  if (symbol->clear)
    symbol->clear(symbol);
  lp_free(symbol->name);
  lp_free(symbol->print_as);
  lp_free(symbol);
}

static void remove_symbols_from(lp_session *session, size_t first) {
  while (session->symbol_count > first)
    free_symbol(session->symbols[--session->symbol_count]);
}

char *lp_concatenate(lp_job *job, const char *prefix, const char *text) {
  size_t prefix_size = strlen(prefix);
  size_t text_size = strlen(text);
  char *joined = lp_allocate(job, prefix_size + text_size + 1, 1);
  if (joined) {
    memcpy(joined, prefix, prefix_size + 1);
    memcpy(joined + prefix_size, text, text_size + 1);
  }
  return joined;
}

static bool is_name(const char *name) {
  for (const char *at = name; *at;) {
    lp_character character = lp_first_character(at);
    if (!lp_is_letter(character) && !(at > name && *at >= '0' && *at <= '9'))
      return false;
    at += character.size;
  }
  return name[0];
}

void *lp_symbol_new(lp_job *job, lp_symbol_kind kind, size_t size, const char *prefix,
                    const char *name, const char *print_as) {
  lp_session *session = job->session;
  if (!lp_within_limit(job, strlen(name), LP_MAX_NAME, "bytes in a name") ||
      !lp_within_limit(job, print_as ? strlen(print_as) : 0, LP_MAX_NAME, "bytes in PrintAs") ||
      !lp_within_limit(job, session->symbol_count + 1, LP_MAX_SYMBOLS, "symbols in a session"))
    return NULL;
  if (!is_name(name))
    return lp_fail(job, LP_INVALID, "\"%s\" is not a name: use a letter, then letters or digits",
                   name);
  lp_symbol **symbols = lp_grow(job, session->symbols, &session->symbol_capacity,
                                session->symbol_count + 1, sizeof(lp_symbol *));
  if (!symbols)
    return NULL;
  session->symbols = symbols;
  lp_symbol *symbol = lp_allocate(job, 1, size);
  if (!symbol)
    return NULL;
  symbol->kind = kind;
  symbol->id = (uint32_t)session->symbol_count;
  symbols[session->symbol_count++] = symbol;
  symbol->name = lp_concatenate(job, prefix, name);
  symbol->print_as = print_as ? lp_concatenate(job, "", print_as) : NULL;
  return lp_failed(job) ? NULL : symbol;
}

static uint64_t hash_name(const char *name) {
  return lp_hash_bytes(name, strlen(name));
}

static bool has_name(const void *symbol, const void *name) {
  return !strcmp(((const lp_symbol *)symbol)->name, name);
}

const lp_symbol *lp_find_symbol(const lp_session *session, const char *name) {
  return lp_set_find(&session->names, hash_name(name), has_name, name);
}

static void check_new_names(lp_job *job, lp_definition first) {
  lp_session *session = job->session;
  lp_set seen = {0};
  for (size_t id = first; id < session->symbol_count && !lp_failed(job); id++) {
    lp_symbol *symbol = session->symbols[id];
    if (symbol->is_builtin)
      continue;
    uint64_t hash = hash_name(symbol->name);
    if (lp_find_symbol(session, symbol->name) || lp_set_find(&seen, hash, has_name, symbol->name))
      lp_fail(job, LP_INVALID, "%s is already defined", symbol->name);
    else
      lp_set_add(job, &seen, hash, symbol);
  }
  lp_set_clear(&seen, NULL);
}

bool lp_definition_commit(lp_job *job, lp_definition definition) {
  lp_session *session = job->session;
  check_new_names(job, definition);
  if (lp_failed(job) || !lp_set_reserve(job, &session->names, session->symbol_count - definition)) {
    remove_symbols_from(session, definition);
    return false;
  }
  for (size_t id = definition; id < session->symbol_count; id++) {
    lp_symbol *symbol = session->symbols[id];
    if (!symbol->is_builtin)
      lp_set_add(job, &session->names, hash_name(symbol->name), symbol);
  }
  return true;
}

const void *lp_commit_with(lp_job *job, lp_definition definition, const void *main) {
  lp_session *session = job->session;
  if (!lp_definition_commit(job, definition))
    return NULL;
  for (size_t id = definition; id < session->symbol_count; id++)
    session->symbols[id]->defined_with = session->symbols[id] == main ? NULL : main;
  return main;
}

void lp_free_removed_names(lp_session *session) {
  lp_set *names = &session->names;
  memset(names->entries, 0, names->capacity * sizeof *names->entries);
  names->count = 0;
  for (size_t id = 0; id < session->symbol_count; id++) {
    lp_symbol *symbol = session->symbols[id];
    if (!symbol->is_builtin && !symbol->is_removed)
      lp_set_add(&session->job, names, hash_name(symbol->name), symbol);
  }
}

const void *lp_defined_as(const lp_job *job, const char *name, lp_symbol_kind kind) {
  const lp_symbol *symbol = lp_find_symbol(job->session, name);
  return symbol && symbol->kind == kind ? symbol : NULL;
}

const void *lp_repeat_definition(lp_job *job, const void *old, const char *print_as,
                                 const char *difference) {
  const lp_symbol *symbol = old;
  if (!difference && print_as && (!symbol->print_as || strcmp(symbol->print_as, print_as) != 0))
    difference = "their PrintAs";
  if (difference)
    lp_fail(job, LP_INVALID, "%s is already defined, and the two definitions differ in %s: %s",
            symbol->name, difference, "choose another name, or Undef the old one");
  return lp_failed(job) ? NULL : old;
}

bool lp_symbols_init(lp_session *session) {
  session->order_length = 1;
  for (uint32_t id = 0; id < LP_FIRST_USER_ID; id++) {
    lp_symbol *constant =
        lp_symbol_new(&session->job, LP_CONSTANT, sizeof *constant, "",
                      id == LP_PI_ID ? "Pi" : "Spare", id == LP_PI_ID ? "π" : NULL);
    if (!constant)
      return false;
    constant->is_builtin = true;
  }
  for (lp_builtin builtin = LP_EXP; builtin < LP_BUILTINS; builtin++) {
    lp_symbol symbol = {.kind = LP_FUNCTION,
                        .id = LP_FIRST_BUILTIN_ID + builtin,
                        .name = (char *)lp_builtin_rows[builtin].name,
                        .is_builtin = true};
    session->builtin_functions[builtin] = (lp_function){.symbol = symbol, .builtin = builtin};
    session->builtins[builtin] = &session->builtin_functions[builtin];
  }
  return true;
}

void lp_symbols_clear(lp_session *session) {
  remove_symbols_from(session, 0);
  lp_free(session->symbols);
  lp_free(session->assumptions);
  lp_free(session->constrained);
  lp_free(session->signs);
  lp_set_clear(&session->names, NULL);
}

static void put_index(lp_text *text, lp_index index) {
  lp_text_put(text, index.up ? "" : "-");
  lp_text_put(text, index.id < LP_FRESH_INDEX ? text->job->session->symbols[index.id]->name : "?");
}

const char *lp_describe_index(lp_job *job, lp_index index) {
  lp_text *text = lp_text_new(job);
  if (!text)
    return "";
  put_index(text, index);
  return text->bytes;
}

const char *lp_describe_indices(lp_job *job, const lp_index *indices, size_t count) {
  lp_text *text = lp_text_new(job);
  if (!text)
    return "";
  lp_text_put(text, "{");
  for (size_t i = 0; i < count; i++) {
    lp_text_put(text, i ? ", " : "");
    put_index(text, indices[i]);
  }
  lp_text_put(text, "}");
  return text->bytes;
}
