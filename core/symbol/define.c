#include "symbol/define.h"

#include <string.h>

const char *lp_conjugate_name(lp_job *job, const char *name) {
  const char *joined = lp_adopt(job, lp_concatenate(job, name, "Dagger"), lp_free);
  return joined ? joined : "";
}

void lp_pair_conjugates(void *first, void *second) {
  if (!first || !second)
    return;
  ((lp_symbol *)first)->conjugate = second;
  ((lp_symbol *)second)->conjugate = first;
}

static lp_symbol *new_constant(lp_job *job, const char *name, const char *print_as) {
  return lp_symbol_new(job, LP_CONSTANT, sizeof(lp_symbol), "", name, print_as);
}

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as,
                                    bool is_complex) {
  const lp_symbol *old = lp_defined_as(job, name, LP_CONSTANT);
  if (old)
    return lp_repeat_definition(job, old, print_as, lp_complex_difference(old, is_complex));
  lp_definition definition = lp_definition_begin(job);
  lp_symbol *constant = new_constant(job, name, print_as);
  if (is_complex)
    lp_pair_conjugates(constant, new_constant(job, lp_conjugate_name(job, name), NULL));
  job->session->has_complex_constants |= is_complex;
  return lp_commit_with(job, definition, constant);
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

static const char *function_difference(const lp_function *old, const lp_function_spec *spec) {
  bool same = old->argument_count == spec->argument_count;
  for (size_t i = 0; same && i < spec->argument_count; i++)
    same = !strcmp(old->argument_names[i], spec->argument_names[i]);
  return same ? lp_complex_difference(&old->symbol, spec->is_complex)
              : "the names of their arguments";
}

static lp_function *new_function(lp_job *job, const char *name, const lp_function_spec *spec) {
  lp_function *function =
      lp_symbol_new(job, LP_FUNCTION, sizeof *function, "", name, spec->print_as);
  if (function && spec->argument_count)
    name_arguments(job, function, spec->argument_names, spec->argument_count);
  return function;
}

const lp_function *lp_define_function(lp_job *job, const lp_function_spec *spec) {
  const lp_function *old = lp_defined_as(job, spec->name, LP_FUNCTION);
  if (old)
    return lp_repeat_definition(job, old, spec->print_as, function_difference(old, spec));
  lp_definition definition = lp_definition_begin(job);
  lp_function *function = new_function(job, spec->name, spec);
  if (spec->is_complex)
    lp_pair_conjugates(function, new_function(job, lp_conjugate_name(job, spec->name), spec));
  return lp_commit_with(job, definition, function);
}
