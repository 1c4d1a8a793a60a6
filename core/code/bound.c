/* Unknown functions that the caller has bound to routines of their own. The code calls those, where
 * it would otherwise take each value as an argument. */
#include "code/program.h"

static const char *claim_once(lp_program *program, const char *name) {
  for (const lp_callee *callee = program->callees; callee; callee = callee->next)
    if (!strcmp(callee->name, name))
      return NULL;
  return lp_claim_exact_name(program, name, "a routine in Functions");
}

/* Several functions, or several derivatives, may share one routine. */
static void add_callee(lp_program *program, const char *name, bool takes_orders) {
  const char *claimed = claim_once(program, name);
  lp_callee *callee = claimed ? lp_scratch(program->job, 1, sizeof *callee) : NULL;
  if (!callee)
    return;
  lp_callee **last = &program->callees;
  while (*last)
    last = &(*last)->next;
  *callee = (lp_callee){.name = claimed, .takes_orders = takes_orders};
  *last = callee;
}

void lp_bind_functions(lp_program *program, const lp_routine *routine) {
  program->bindings = routine->bindings;
  program->binding_count = routine->binding_count;
  for (size_t i = 0; i < routine->binding_count; i++)
    for (size_t k = 0; k < routine->bindings[i].count && lp_tick(program->job); k++)
      add_callee(program, routine->bindings[i].routines[k], routine->bindings[i].takes_orders);
  if (routine->module)
    program->module = lp_claim_exact_name(program, routine->module, "the Module");
}

static lp_callee *callee_for(lp_program *program, const lp_code_binding *binding,
                             const lp_head *call) {
  lp_job *job = program->job;
  const char *name = call->function->symbol.name;
  size_t order = binding->takes_orders ? 0 : (size_t)lp_function_order(call);
  if (order && call->argument_count > 1)
    return lp_fail(job, LP_INVALID,
                   "%s has %u arguments, so its derivatives need one routine, not a list", name,
                   call->argument_count);
  if (order >= binding->count)
    return lp_fail(job, LP_INVALID,
                   "the code needs derivative %zu of %s, but Functions lists routines up to "
                   "derivative %zu",
                   order, name, binding->count - 1);
  lp_callee *callee = program->callees;
  while (strcmp(callee->name, binding->routines[order]) != 0)
    callee = callee->next;
  if (callee->takes_orders != binding->takes_orders ||
      (callee->argument_count && callee->argument_count != call->argument_count))
    return lp_fail(job, LP_INVALID, "the routine %s would be called in two different ways",
                   callee->name);
  callee->argument_count = call->argument_count;
  return callee;
}

static bool is_of_call(const void *input, const void *call) {
  return ((const lp_code_input *)input)->head == call;
}

lp_code_input *lp_bound_call(lp_program *program, const lp_head *call) {
  const lp_code_binding *binding = NULL;
  for (size_t i = 0; i < program->binding_count; i++)
    if (program->bindings[i].function == call->function)
      binding = &program->bindings[i];
  if (!binding || lp_failed(program->job))
    return NULL;
  lp_code_input *input = lp_set_find(&program->bound_calls, call->key, is_of_call, call);
  if (input)
    return input;
  const lp_callee *callee = callee_for(program, binding, call);
  if (!callee || !(input = lp_scratch(program->job, 1, sizeof *input)))
    return NULL;
  *input = (lp_code_input){.head = call, .name = callee->name, .callee = callee};
  return lp_set_add(program->job, &program->bound_calls, call->key, input) ? input : NULL;
}

static void declare_in_c(lp_source *out, const lp_callee *callee) {
  LP_SAY(out, "double $(", callee->name);
  for (unsigned i = 0; callee->takes_orders && i < callee->argument_count; i++)
    lp_text_put(out->line, "int, ");
  for (unsigned i = 0; i < callee->argument_count; i++)
    lp_text_put(out->line, i ? ", double" : "double");
  lp_text_put(out->line, ")");
  lp_end_statement(out);
}

/* "x1, x2". A routine that is itself named like one of these gets others. */
static void say_dummies(lp_source *out, const lp_callee *callee, const char *stem) {
  bool clashes = (*callee->name | ' ') == *stem && callee->name[1] >= '0' && callee->name[1] <= '9';
  for (unsigned i = 0; i < callee->argument_count; i++) {
    LP_SAY(out, "$$$", i ? ", " : "", stem, clashes ? "_" : "");
    lp_text_integer(out->line, i + 1);
  }
}

static void declare_in_fortran(lp_source *out, const lp_callee *callee) {
  lp_text_put(out->line, "interface");
  lp_end_line(out);
  out->depth++;
  LP_SAY(out, "pure double precision function $(", callee->name);
  if (callee->takes_orders) {
    say_dummies(out, callee, "n");
    lp_text_put(out->line, ", ");
  }
  say_dummies(out, callee, "x");
  lp_text_put(out->line, ")");
  lp_end_line(out);
  out->depth++;
  for (int orders = callee->takes_orders; orders >= 0; orders--) {
    LP_SAY(out, "$, intent(in) :: ", orders ? "integer" : "double precision");
    say_dummies(out, callee, orders ? "n" : "x");
    lp_end_line(out);
  }
  for (int i = 0; i < 2; i++) {
    out->depth--;
    lp_text_put(out->line, i ? "end interface" : "end function");
    lp_end_line(out);
  }
}

bool lp_declare_callees(const lp_program *program, lp_source *out) {
  bool has_any = false;
  for (const lp_callee *callee = program->callees; callee; callee = callee->next) {
    if (!callee->argument_count)
      continue;
    has_any = true;
    if (program->language == LP_C) {
      declare_in_c(out, callee);
    } else if (program->module) {
      LP_SAY(out, "use $, only: $", program->module, callee->name);
      lp_end_line(out);
    } else {
      declare_in_fortran(out, callee);
    }
  }
  return has_any;
}
