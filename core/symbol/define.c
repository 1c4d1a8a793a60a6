#include "symbol/define.h"

static const void *define_plain(lp_job *job, lp_symbol_kind kind, size_t size, const char *name,
                                const char *print_as) {
  const lp_symbol *old = lp_defined_as(job, name, kind);
  if (old)
    return lp_repeat_definition(job, old, print_as, NULL);
  lp_definition definition = lp_definition_begin(job);
  return lp_commit_with(job, definition, lp_symbol_new(job, kind, size, "", name, print_as));
}

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as) {
  return define_plain(job, LP_CONSTANT, sizeof(lp_symbol), name, print_as);
}

const lp_function *lp_define_function(lp_job *job, const char *name, const char *print_as) {
  return define_plain(job, LP_FUNCTION, sizeof(lp_function), name, print_as);
}
