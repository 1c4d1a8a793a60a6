#include "geometry/numbered.h"

#include <string.h>

/* The longest declared index that `name` extends by digits, or NULL. */
static const lp_index_name *stem_of(const lp_session *session, const char *name) {
  char stem[LP_MAX_NAME + 1];
  size_t length = strlen(name);
  if (length > LP_MAX_NAME)
    return NULL;
  memcpy(stem, name, length + 1);
  while (length && stem[length - 1] >= '0' && stem[length - 1] <= '9') {
    stem[--length] = '\0';
    const lp_symbol *symbol = lp_find_symbol(session, stem);
    if (symbol && symbol->kind == LP_INDEX_NAME)
      return (const lp_index_name *)symbol;
  }
  return NULL;
}

const lp_index_name *lp_numbered_index(lp_job *job, const char *name) {
  const lp_session *session = job->session;
  const lp_index_name *stem = stem_of(session, name);
  if (!stem || lp_failed(job))
    return NULL;
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol->kind == LP_INDEX_NAME && symbol->is_builtin && !symbol->is_removed &&
        !strcmp(symbol->name, name))
      return (const lp_index_name *)symbol;
  }
  lp_definition definition = lp_definition_begin(job);
  lp_index_name *index = lp_symbol_new(job, LP_INDEX_NAME, sizeof *index, "", name, NULL);
  if (index) {
    index->symbol.is_builtin = true;
    index->bundle = stem->bundle;
    index->symbol.defined_with = stem->symbol.defined_with;
  }
  return lp_definition_commit(job, definition) ? index : NULL;
}
