/* Writes the statements of a routine, in the order of the graph and each in the part that parts.c
 * has chosen. A work array is used again as soon as its last reader has been written. */
#include "code/program.h"

enum { MOST_ARRAY_BYTES = 1 << 22, NAMES_IN_A_DECLARATION = 12 };

typedef struct lp_work_array {
  const lp_node *holder; /* the latest node in it */
  struct lp_work_array *next;
} lp_work_array;

typedef struct writer {
  lp_program *program;
  const lp_result *result;
  bool is_c;
  lp_body body;
  lp_scope *scope;
  lp_source *out; /* its statements */
  unsigned counters_used;
  const char *counters[2 * LP_MAX_SUBSCRIPTS];
  lp_work_array *idle_arrays;
  unsigned undeclared; /* the scalars on the open line of Fortran's declarations */
} writer;

static void end_declaration(writer *self) {
  if (self->undeclared)
    lp_end_statement(&self->scope->declarations);
  self->undeclared = 0;
}

static const char *slot_name(writer *self, size_t slot) {
  lp_text *name = lp_text_new(self->program->job);
  if (!name)
    return "";
  lp_text_put(name, self->body.slots);
  lp_text_put(name, self->is_c ? "[" : "(");
  lp_text_integer(name, (int64_t)slot - self->is_c);
  lp_text_put(name, self->is_c ? "]" : ")");
  return name->bytes;
}

/* In C a scalar is declared where it is set. */
static const char *new_scalar(writer *self, const lp_node *node) {
  if (node->slot)
    return slot_name(self, node->slot);
  const char *name = lp_claim_numbered_name(self->program, "t");
  if (self->is_c)
    return name;
  LP_SAY(&self->scope->declarations, self->undeclared++ ? ", $" : "double precision :: $", name);
  if (self->undeclared == NAMES_IN_A_DECLARATION)
    end_declaration(self);
  return name;
}

static const char *counter(writer *self, unsigned number) {
  for (unsigned i = 0; i <= number; i++)
    if (!self->counters[i])
      self->counters[i] = lp_claim_numbered_name(self->program, "i");
  if (self->counters_used <= number)
    self->counters_used = number + 1;
  return self->counters[number];
}

static void extents_of(writer *self, const lp_node *node, size_t *extents) {
  for (unsigned i = 0; i < node->loop.counters; i++)
    extents[i] = lp_dimension_of(self->program, node->loop.manifolds[i]);
}

static void find_array(writer *self, lp_node *node) {
  lp_job *job = self->program->job;
  for (lp_work_array **link = &self->idle_arrays; *link; link = &(*link)->next) {
    const lp_node *holder = (*link)->holder;
    if (holder->rank == node->rank &&
        !memcmp(holder->loop.manifolds, node->loop.manifolds, node->rank)) {
      node->name = holder->name;
      node->storage = *link;
      *link = node->storage->next;
      return;
    }
  }
  node->name = lp_claim_numbered_name(self->program, "w");
  if ((node->storage = lp_scratch(job, 1, sizeof *node->storage)))
    node->storage->holder = node;
  self->body.array_bytes +=
      sizeof(double) * lp_entry_count(self->program, node->loop.manifolds, node->rank);
  if (self->body.array_bytes > MOST_ARRAY_BYTES)
    lp_fail(job, LP_TOO_LARGE, "the code would pass the limit of %d bytes of arrays on its stack",
            MOST_ARRAY_BYTES);
  lp_source *declarations = &self->body.scopes->declarations;
  end_declaration(self);
  lp_text_put(declarations->line, self->is_c ? "double " : "double precision :: ");
  lp_say_array(self->program, declarations, node);
  lp_end_statement(declarations);
}

/* Counters `first` to `end`, so that the innermost loop runs along memory. */
static void open_loops(writer *self, const size_t *extents, unsigned first, unsigned end) {
  for (unsigned k = first; k < end; k++) {
    unsigned i = self->is_c ? k : first + end - 1 - k;
    const char *name = counter(self, i);
    LP_SAY(self->out, self->is_c ? "for (int $ = 0; $ < " : "do $ = 1, ", name, name);
    lp_text_integer(self->out->line, (int64_t)extents[i]);
    LP_SAY(self->out, self->is_c ? "; $++) {" : "", name);
    lp_end_line(self->out);
    self->out->depth++;
  }
}

static void close_loops(writer *self, unsigned count) {
  while (count--) {
    self->out->depth--;
    lp_text_put(self->out->line, self->is_c ? "}" : "end do");
    lp_end_line(self->out);
  }
}

static void say_node(writer *self, const lp_node *node, lp_precedence within) {
  lp_write_node(self->out->line, self->out->language, node, within);
}

/* The entry of a contraction, or of the result, that the counters point at. */
static void say_target(writer *self, const lp_node *node) {
  bool is_store = node->operation == LP_OP_STORE;
  unsigned depth = is_store ? self->result->depth : 0;
  const char *names[LP_MAX_SUBSCRIPTS] = {0};
  size_t numbers[LP_MAX_SUBSCRIPTS] = {0};
  size_t place = node->place;
  for (unsigned i = depth; i-- > 0; place /= self->result->extents[i])
    numbers[i] = place % self->result->extents[i] + !self->is_c;
  for (unsigned i = 0; i < node->rank; i++)
    names[depth + i] = counter(self, i);
  lp_text_put(self->out->line, is_store ? self->result->name : node->name);
  lp_say_subscripts(self->out, depth + node->rank, names, numbers);
}

static void say_entry(writer *self, lp_node *array, const uint8_t *subscripts) {
  const char *names[LP_MAX_SUBSCRIPTS];
  for (unsigned i = 0; i < array->rank; i++)
    names[i] = counter(self, subscripts[i]);
  if (array->operation == LP_OP_IDENTITY) {
    lp_say(self->out, self->is_c ? "($ == $ ? 1.0 : 0.0)" : "merge(1.0d0, 0.0d0, $ == $)", names);
    return;
  }
  lp_text_put(self->out->line, array->input ? array->input->name : array->name);
  lp_say_subscripts(self->out, array->rank, names, NULL);
  if (!--array->uses && array->storage) {
    array->storage->next = self->idle_arrays;
    self->idle_arrays = array->storage;
  }
}

/* target += scale * arrays, where `scale` may be NULL. */
static void write_addition(writer *self, const lp_node *node, const lp_node *scale) {
  lp_node *const *arrays = node->operands + (scale != NULL);
  size_t count = node->count - (scale != NULL);
  bool negative = scale && scale->operation == LP_OP_MINUS;
  scale = negative ? scale->operands[0] : scale;
  say_target(self, node);
  if (!self->is_c) {
    lp_text_put(self->out->line, " = ");
    say_target(self, node);
  }
  LP_SAY(self->out, self->is_c ? " $= " : " $ ", negative ? "-" : "+");
  if (scale && !(scale->operation == LP_OP_NUMBER && lp_coef_is(scale->number, 1))) {
    say_node(self, scale, LP_IN_PRODUCT);
    lp_text_put(self->out->line, "*");
  }
  for (size_t k = 0; k < count; k++) {
    lp_text_put(self->out->line, k ? "*" : "");
    say_entry(self, arrays[k], node->loop.subscripts[k]);
  }
  lp_end_statement(self->out);
}

static void end_with_zero(writer *self) {
  lp_text_put(self->out->line, self->is_c ? " = 0.0" : " = 0.0d0");
  lp_end_statement(self->out);
}

static void write_loops(writer *self, lp_node *node) {
  bool is_store = node->operation == LP_OP_STORE;
  size_t extents[2 * LP_MAX_SUBSCRIPTS];
  extents_of(self, node, extents);
  if (!is_store && node->rank)
    find_array(self, node);
  else if (!is_store)
    node->name = new_scalar(self, node);
  open_loops(self, extents, 0, node->rank);
  if (!is_store) {
    lp_text_put(self->out->line, self->is_c && !node->rank && !node->slot ? "double " : "");
    say_target(self, node);
    end_with_zero(self);
  }
  open_loops(self, extents, node->rank, node->loop.counters);
  write_addition(self, node, is_store ? node->operands[0] : NULL);
  close_loops(self, node->loop.counters);
}

static void write_store(writer *self, const lp_node *node) {
  if (self->is_c && !self->result->rank) {
    lp_text_put(self->out->line, "return ");
  } else {
    say_target(self, node);
    lp_text_put(self->out->line, " = ");
  }
  say_node(self, node->operands[0], LP_IN_SUM);
  lp_end_statement(self->out);
}

static void write_scalar(writer *self, lp_node *node) {
  const char *name = new_scalar(self, node);
  LP_SAY(self->out, self->is_c && !node->slot ? "const double $ = " : "$ = ", name);
  say_node(self, node, LP_IN_SUM);
  lp_end_statement(self->out);
  node->name = name;
}

static void clear_result(writer *self) {
  unsigned rank = self->is_c ? self->result->rank : 0;
  open_loops(self, self->result->extents, 0, rank);
  lp_text_put(self->out->line, self->result->name);
  lp_say_subscripts(self->out, rank, self->counters, NULL);
  end_with_zero(self);
  close_loops(self, rank);
}

/* So that no compiler warns of an argument that the user wants and the formulas do not. */
static void mention_unused(writer *self, lp_code_input **inputs) {
  const char *alias = self->is_c ? NULL : lp_claim_name(self->program, "unused");
  for (size_t i = 0; i < self->program->input_count; i++) {
    if (inputs[i]->node->uses)
      continue;
    if (self->is_c)
      LP_SAY(self->out, "(void)$", inputs[i]->name);
    else
      LP_SAY(self->out, "associate ($ => $); end associate", alias, inputs[i]->name);
    lp_end_statement(self->out);
  }
}

/* Ends one scope, and goes on in another. */
static void enter(writer *self, lp_scope *scope) {
  end_declaration(self);
  for (unsigned i = 0; i < self->counters_used && !self->is_c; i++)
    LP_SAY(&self->scope->declarations, self->undeclared++ ? ", $" : "integer :: $",
           self->counters[i]);
  end_declaration(self);
  self->counters_used = 0;
  self->scope = scope;
  self->out = &scope->statements;
}

static void write_statement(writer *self, lp_node *node) {
  if (node->loop.counters)
    write_loops(self, node);
  else if (node->operation == LP_OP_STORE)
    write_store(self, node);
  else
    write_scalar(self, node);
}

static void open_scopes(lp_program *program, lp_body *body, const char *name) {
  lp_job *job = program->job;
  size_t count = body->plan.part_count;
  body->scopes = lp_scratch(job, count + 1, sizeof *body->scopes);
  for (size_t i = 0; i <= count && lp_tick(job); i++) {
    lp_scope *scope = &body->scopes[i];
    scope->declarations = lp_source_new(job, program->language);
    scope->statements = lp_source_new(job, program->language);
    scope->declarations.depth = scope->statements.depth = i && program->language != LP_C ? 2 : 1;
    scope->name = i ? lp_claim_part_name(program, name, i) : name;
  }
  if (!count)
    return;
  body->slots = lp_claim_name(program, "kept");
  body->inputs = lp_claim_name(program, "given");
}

lp_body lp_write_body(lp_program *program, const char *name, const lp_result *result,
                      lp_code_input **inputs) {
  lp_job *job = program->job;
  writer self = {.program = program, .result = result, .is_c = program->language == LP_C};
  if (lp_failed(job))
    return self.body;
  self.body.plan = lp_plan_parts(&program->graph, result, program->part_size);
  open_scopes(program, &self.body, name);
  if (lp_failed(job))
    return self.body;
  lp_scope *routine = self.scope = self.body.scopes;
  self.out = &routine->statements;
  mention_unused(&self, inputs);
  if (result->starts_at_zero)
    clear_result(&self);
  lp_node *last = NULL;
  for (lp_node *node = program->graph.first; node && lp_tick(job); node = node->next) {
    if (node->is_statement && node->part > self.body.plan.part_count) {
      last = node;
    } else if (node->is_statement) {
      if (self.scope != &self.body.scopes[node->part])
        enter(&self, &self.body.scopes[node->part]);
      write_statement(&self, node);
      if (node->part)
        lp_note_needs(program, self.scope, node);
    }
  }
  enter(&self, routine);
  if (self.body.plan.part_count && !lp_failed(job))
    lp_call_parts(program, &self.body, result, inputs);
  if (last)
    write_statement(&self, last);
  return self.body;
}
