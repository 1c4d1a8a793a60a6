#include "rules/formula.h"

#include <stdio.h>
#include <stdlib.h>

#include "calculus/derivation.h"
#include "calculus/rewrite.h"
#include "geometry/define.h"
#include "rules/heads.h"

static unsigned number_of(const lp_tensor *placeholder) {
  return (unsigned)strtoul(placeholder->symbol.name + 1, NULL, 10) - 1;
}

static const lp_tensor *placeholder_tensor(lp_job *job, unsigned number) {
  const lp_session *session = job->session;
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_tensor *tensor = (const lp_tensor *)session->symbols[id];
    if (session->symbols[id]->kind == LP_TENSOR && lp_is_placeholder(tensor) &&
        number_of(tensor) == number)
      return tensor;
  }
  char name[16];
  (void)snprintf(name, sizeof name, "x%u", number + 1);
  lp_definition definition = lp_definition_begin(job);
  lp_tensor *tensor =
      lp_tensor_new(job, LP_FIELD, "", &(lp_tensor_spec){.name = name, .manifolds = UINT64_MAX});
  if (tensor)
    tensor->symbol.is_builtin = true;
  return lp_definition_commit(job, definition) ? tensor : NULL;
}

const lp_expr *lp_placeholder(lp_job *job, unsigned number) {
  const lp_tensor *tensor = placeholder_tensor(job, number);
  return tensor ? lp_tensor_expr(job, tensor, NULL, NULL) : NULL;
}

static void note_placeholder(const lp_head *head, void *data) {
  *(bool *)data |= head->tensor && lp_is_placeholder(head->tensor);
}

bool lp_holds_placeholder(lp_job *job, const lp_expr *x) {
  bool holds = false;
  lp_for_heads(job, x, note_placeholder, &holds);
  return holds;
}

/* The scalar field that is argument number `i` of a function, or NULL. */
static const lp_head *variable_of(const lp_job *job, const lp_head *function, unsigned i) {
  const lp_head *head = lp_sole_head(job, function->arguments[i]);
  return head && head->tensor && !head->rank ? head : NULL;
}

static bool takes_any_arguments(const lp_job *job, const lp_head *function) {
  for (unsigned i = 0; i < function->argument_count; i++) {
    const lp_head *variable = variable_of(job, function, i);
    if (!variable || !lp_is_placeholder(variable->tensor) || number_of(variable->tensor) != i)
      return false;
  }
  return true;
}

static void note_tensor(const lp_head *head, void *has_tensor) {
  *(bool *)has_tensor |= head->tensor != NULL;
}

/* V'(phi) = 0 at a minimum, and f'(R) = 2 f(R) / R on de Sitter space, hold at one value only. They
 * say nothing of the next derivative. */
static bool is_formula_at(lp_job *job, const lp_head *head, const lp_head *known,
                          const lp_expr *value) {
  for (unsigned i = 0; i < head->argument_count; i++)
    if (known->arguments[i] != head->arguments[i] || !variable_of(job, head, i))
      return false;
  bool has_tensor = false;
  lp_for_heads(job, value, note_tensor, &has_tensor);
  return has_tensor && !lp_holds_function(job, value, head->function);
}

typedef struct partial {
  const lp_head *function;
  unsigned argument;
  bool fixes_other_fields;
  bool *is_defined; /* until a field is met that may depend on the arguments in an unknown way */
} partial;

static const lp_expr *differentiate_field(lp_job *job, const lp_derivation *derivation,
                                          lp_factor factor, unsigned order) {
  const partial *self = derivation->data;
  unsigned places = 0;
  for (unsigned i = 0; i < self->function->argument_count; i++)
    places += variable_of(job, self->function, i) == factor.head;
  *self->is_defined &=
      places == 1 || (self->fixes_other_fields && !lp_is_placeholder(factor.head->tensor));
  bool is_variable = variable_of(job, self->function, self->argument) == factor.head;
  return lp_constant(job, lp_small(is_variable && order == 1));
}

const lp_expr *lp_value_by_formula(lp_job *job, const lp_head *head, const lp_head *known,
                                   const lp_expr *value) {
  if (known->function != head->function || known->argument_count != head->argument_count)
    return NULL;
  bool is_general = takes_any_arguments(job, known);
  bool is_defined = is_general || is_formula_at(job, head, known, value);
  for (unsigned i = 0; is_defined && i < head->argument_count; i++) {
    partial by = {known, i, is_general, &is_defined};
    int32_t order = known->numbers[i];
    for (is_defined = order <= head->numbers[i]; order < head->numbers[i] && lp_tick(job); order++)
      value =
          lp_derive(job, &(lp_derivation){.on_tensor = differentiate_field, .data = &by}, value, 1);
  }
  return is_defined ? value : NULL;
}

typedef struct filling {
  const lp_expr *const *arguments;
  unsigned count;
} filling;

static const lp_expr *fill(lp_job *job, lp_rewriter *rewriter, lp_factor factor) {
  const filling *self = rewriter->data;
  const lp_head *head = factor.head;
  if (head->kind == LP_HEAD_TENSOR && lp_is_placeholder(head->tensor) &&
      number_of(head->tensor) < self->count)
    return self->arguments[number_of(head->tensor)];
  return lp_rewrite_inside(job, rewriter, factor);
}

const lp_expr *lp_fill_placeholders(lp_job *job, const lp_expr *x, const lp_expr *const *arguments,
                                    unsigned count) {
  filling data = {arguments, count};
  return lp_rewrite(job, &(lp_rewriter){.traits = LP_HAS(LP_FIELD), .replace = fill, .data = &data},
                    x);
}
