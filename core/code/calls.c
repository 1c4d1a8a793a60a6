/* The calls of a routine's parts, and what stands around their statements.
 *
 * In C a part is a static function, and the routine's scalar arguments reach it in one array. In
 * Fortran it is an internal procedure, which sees the arguments of its host, but being pure must be
 * given whatever it sets. */
#include "code/program.h"

void lp_say_array(lp_program *program, lp_source *out, const lp_node *node) {
  size_t extents[LP_MAX_SUBSCRIPTS];
  const lp_head *head = node->input ? node->input->head : NULL;
  for (unsigned i = 0; i < node->rank; i++)
    extents[i] = lp_dimension_of(program, head ? head->slots[lp_slot_of_subscript(head, i)].bundle
                                               : node->loop.manifolds[i]);
  lp_text_put(out->line, node->input ? node->input->name : node->name);
  lp_say_subscripts(out, node->rank, NULL, extents);
}

static void add_need(lp_job *job, lp_scope *part, const lp_node *node) {
  if (part->need_count == part->need_capacity) {
    size_t capacity = 2 * part->need_count + 8;
    const lp_node **needs =
        lp_scratch_copy(job, part->needs, part->need_count, capacity, sizeof(lp_node *));
    if (!needs)
      return;
    part->needs = needs;
    part->need_capacity = capacity;
  }
  part->needs[part->need_count++] = node;
}

static void note_variable(lp_job *job, lp_scope *part, const lp_node *node) {
  part->uses_slots |= node->slot > 0;
  if (!node->storage)
    return;
  for (size_t i = 0; i < part->need_count; i++)
    if (part->needs[i]->storage == node->storage)
      return;
  add_need(job, part, node);
}

static void note_operands(lp_program *program, lp_scope *part, size_t number, const lp_node *node) {
  for (size_t i = 0; i < node->count; i++) {
    const lp_node *operand = node->operands[i];
    if (operand->is_statement) {
      note_variable(program->job, part, operand);
    } else if (operand->count) {
      note_operands(program, part, number, operand);
    } else if (operand->input && operand->input->listed_in != number && program->language == LP_C) {
      operand->input->listed_in = number;
      add_need(program->job, part, operand);
    }
  }
}

void lp_note_needs(lp_program *program, lp_scope *part, const lp_node *statement) {
  part->sets_result |= statement->operation == LP_OP_STORE;
  note_variable(program->job, part, statement);
  note_operands(program, part, statement->part, statement);
}

static bool needs_scalars(const lp_scope *part) {
  for (size_t i = 0; i < part->need_count; i++)
    if (!part->needs[i]->rank)
      return true;
  return false;
}

typedef enum role { IN_CALL, IN_C_SIGNATURE, IN_FORTRAN_DECLARATION } role;

/* Writes the arguments of a part, one after another. */
typedef struct lister {
  lp_source *out;
  role where;
  bool has_any;
} lister;

static void begin_argument(lister *self, bool is_constant) {
  if (self->where == IN_FORTRAN_DECLARATION) {
    if (self->has_any)
      lp_end_line(self->out);
    lp_text_put(self->out->line, "double precision, intent(inout) :: ");
  } else {
    lp_text_put(self->out->line, self->has_any ? ", " : "");
    if (self->where == IN_C_SIGNATURE)
      lp_text_put(self->out->line, is_constant ? "const double " : "double ");
  }
  self->has_any = true;
}

static void say_arguments(lp_program *program, lister self, const lp_body *body,
                          const lp_scope *part, const lp_result *result) {
  lp_source *out = self.out;
  bool has_shapes = self.where != IN_CALL;
  if (needs_scalars(part)) {
    begin_argument(&self, true);
    LP_SAY(out, has_shapes ? "$[]" : "$", body->inputs);
  }
  for (size_t i = 0; i < part->need_count; i++) {
    const lp_node *array = part->needs[i];
    if (!array->rank)
      continue;
    begin_argument(&self, array->input);
    if (has_shapes)
      lp_say_array(program, out, array);
    else
      lp_text_put(out->line, array->input ? array->input->name : array->name);
  }
  if (part->uses_slots) {
    begin_argument(&self, false);
    lp_text_put(out->line, body->slots);
    lp_say_subscripts(out, has_shapes, NULL, &body->plan.slot_count);
  }
  if (part->sets_result) {
    begin_argument(&self, false);
    lp_text_put(out->line, result->name);
    lp_say_subscripts(out, has_shapes ? result->rank : 0, NULL, result->extents);
  }
}

/* Numbers the scalars that parts read. */
static void declare_given(lp_program *program, lp_body *body, lp_code_input **inputs) {
  lp_source *out = &body->scopes->declarations;
  size_t count = 0;
  for (size_t i = 0; i < program->input_count; i++)
    if (inputs[i]->listed_in && !inputs[i]->node->rank) {
      LP_SAY(out, count ? ", " : "const double $[] = {", body->inputs);
      lp_text_put(out->line, inputs[i]->name);
      inputs[i]->place = count++;
    }
  if (!count)
    return;
  lp_text_put(out->line, "}");
  lp_end_statement(out);
}

/* A scalar routine may have done all of its last part itself. */
static bool is_empty(const lp_scope *part) {
  return !part->statements.text->size;
}

void lp_call_parts(lp_program *program, lp_body *body, const lp_result *result,
                   lp_code_input **inputs) {
  bool is_c = program->language == LP_C;
  lp_scope *routine = body->scopes;
  declare_given(program, body, inputs);
  if (body->plan.slot_count) {
    LP_SAY(&routine->declarations, is_c ? "double $" : "double precision :: $", body->slots);
    lp_say_subscripts(&routine->declarations, 1, NULL, &body->plan.slot_count);
    lp_end_statement(&routine->declarations);
  }
  body->array_bytes += (double)(sizeof(double) * body->plan.slot_count);
  for (const lp_scope *part = routine + 1; part <= routine + body->plan.part_count; part++) {
    if (is_empty(part))
      continue;
    LP_SAY(&routine->statements, is_c ? "$(" : "call $(", part->name);
    say_arguments(program, (lister){.out = &routine->statements}, body, part, result);
    lp_text_put(routine->statements.line, ")");
    lp_end_statement(&routine->statements);
  }
}

void lp_put_scope(lp_source *out, const lp_scope *scope) {
  const lp_text *declarations = scope->declarations.text;
  lp_text_append(out->text, declarations->bytes, declarations->size);
  lp_text_put(out->text, declarations->size || out->language == LP_FORTRAN ? "\n" : "");
  lp_text_append(out->text, scope->statements.text->bytes, scope->statements.text->size);
}

static void write_c_part(lp_program *program, lp_source *out, const lp_body *body,
                         const lp_scope *part, const lp_result *result) {
  LP_SAY(out, "static void $(", part->name);
  say_arguments(program, (lister){out, IN_C_SIGNATURE, false}, body, part, result);
  lp_text_put(out->line, ") {");
  lp_end_line(out);
  out->depth++;
  bool has_scalars = false;
  for (size_t i = 0; i < part->need_count; i++) {
    const lp_code_input *input = part->needs[i]->input;
    if (part->needs[i]->rank)
      continue;
    LP_SAY(out, "$$ = $", has_scalars ? ", " : "const double ", input->name, body->inputs);
    lp_say_subscripts(out, 1, NULL, &input->place);
    has_scalars = true;
  }
  if (has_scalars)
    lp_end_statement(out);
  out->depth--;
  lp_put_scope(out, part);
  lp_text_put(out->text, "}\n\n");
}

static void write_fortran_part(lp_program *program, lp_source *out, const lp_body *body,
                               const lp_scope *part, const lp_result *result) {
  out->depth++;
  LP_SAY(out, "pure subroutine $(", part->name);
  say_arguments(program, (lister){.out = out}, body, part, result);
  lp_text_put(out->line, ")");
  lp_end_line(out);
  out->depth++;
  say_arguments(program, (lister){out, IN_FORTRAN_DECLARATION, false}, body, part, result);
  lp_end_line(out);
  out->depth--;
  lp_put_scope(out, part);
  LP_SAY(out, "end subroutine $", part->name);
  lp_end_line(out);
  out->depth--;
}

void lp_write_parts(lp_program *program, lp_source *out, const lp_body *body,
                    const lp_result *result) {
  for (size_t i = 1; i <= body->plan.part_count && lp_tick(program->job); i++)
    if (!is_empty(&body->scopes[i]))
      (program->language == LP_C ? write_c_part : write_fortran_part)(program, out, body,
                                                                      &body->scopes[i], result);
}
