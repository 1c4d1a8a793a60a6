#include "symbol/define.h"

#include <string.h>

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as) {
  const lp_symbol *old = lp_defined_as(job, name, LP_CONSTANT);
  if (old)
    return lp_repeat_definition(job, old, print_as, NULL);
  lp_definition definition = lp_definition_begin(job);
  return lp_commit_with(job, definition,
                        lp_symbol_new(job, LP_CONSTANT, sizeof(lp_symbol), "", name, print_as));
}

static void clear_function(void *symbol) {
  lp_function *function = symbol;
  for (unsigned i = 0; i < function->argument_count; i++)
    lp_free(function->argument_names[i]);
  lp_free(function->argument_names);
}

static void name_arguments(lp_job *job, lp_function *function, const char *const *names,
                           size_t count) {
  if (!lp_within_limit(job, count, LP_MAX_ARGUMENTS, "arguments of a function") ||
      !(function->argument_names = lp_allocate(job, count, sizeof(char *))))
    return;
  function->symbol.clear = clear_function;
  function->argument_count = (unsigned)count;
  for (size_t i = 0; i < count; i++) {
    if (!*names[i])
      lp_fail(job, LP_INVALID, "the name of an argument cannot be empty");
    for (size_t j = 0; j < i; j++)
      if (!strcmp(names[i], names[j]))
        lp_fail(job, LP_INVALID, "two arguments of %s are named %s", function->symbol.name,
                names[i]);
    if (lp_within_limit(job, strlen(names[i]), LP_MAX_NAME, "bytes in a name"))
      function->argument_names[i] = lp_concatenate(job, "", names[i]);
  }
}

static const char *function_difference(const lp_function *old, const char *const *names,
                                       size_t count) {
  bool same = old->argument_count == count;
  for (size_t i = 0; same && i < count; i++)
    same = !strcmp(old->argument_names[i], names[i]);
  return same ? NULL : "the names of their arguments";
}

const lp_function *lp_define_function(lp_job *job, const char *name, const char *print_as,
                                      const char *const *argument_names, size_t count) {
  const lp_symbol *old = lp_defined_as(job, name, LP_FUNCTION);
  if (old)
    return lp_repeat_definition(
        job, old, print_as, function_difference((const lp_function *)old, argument_names, count));
  lp_definition definition = lp_definition_begin(job);
  lp_function *function = lp_symbol_new(job, LP_FUNCTION, sizeof *function, "", name, print_as);
  if (function && count)
    name_arguments(job, function, argument_names, count);
  return lp_commit_with(job, definition, function);
}
