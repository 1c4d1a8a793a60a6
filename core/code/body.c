/* Writes the statements of a routine, in the order of the graph.
 *
 * A scalar gets a variable if it is used twice, or if its formula would be long, which keeps every
 * statement short. A work array is used again as soon as its last reader has been written. */
#include "code/program.h"

enum { LARGEST_FORMULA = 24, MOST_ARRAY_BYTES = 1 << 22, NAMES_IN_A_DECLARATION = 12 };

typedef struct lp_work_array {
  const lp_node *holder; /* the latest node in it */
  struct lp_work_array *next;
} lp_work_array;

typedef struct writer {
  lp_program *program;
  const lp_result *result;
  bool is_c;
  lp_body body;
  lp_source *out;
  const char *counters[2 * LP_MAX_SUBSCRIPTS];
  lp_work_array *idle_arrays;
  unsigned undeclared; /* the scalars on the open line of Fortran's declarations */
} writer;

static void count_uses(lp_code_graph *graph) {
  for (lp_node *node = graph->last; node; node = node->previous) {
    if (node->operation == LP_OP_STORE)
      node->uses = 1;
    /* A sign gets no variable, so each use of it is a use of its operand. */
    size_t uses = node->operation == LP_OP_MINUS ? node->uses : node->uses > 0;
    for (size_t i = 0; i < node->count; i++)
      node->operands[i]->uses += uses;
    /* A scalar inside loops is worked out before them. */
    if (node->operation == LP_OP_STORE && node->rank && !node->operands[0]->is_constant)
      node->operands[0]->uses++;
  }
}

static void end_declaration(writer *self) {
  if (self->undeclared)
    lp_end_statement(&self->body.declarations);
  self->undeclared = 0;
}

/* In C a scalar is declared where it is set. */
static const char *new_scalar(writer *self) {
  const char *name = lp_claim_numbered_name(self->program, "t");
  if (self->is_c)
    return name;
  LP_SAY(&self->body.declarations, self->undeclared++ ? ", $" : "double precision :: $", name);
  if (self->undeclared == NAMES_IN_A_DECLARATION)
    end_declaration(self);
  return name;
}

static const char *counter(writer *self, unsigned number) {
  for (unsigned i = 0; i <= number; i++)
    if (!self->counters[i])
      self->counters[i] = lp_claim_numbered_name(self->program, "i");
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
  size_t extents[2 * LP_MAX_SUBSCRIPTS];
  extents_of(self, node, extents);
  lp_source *declarations = &self->body.declarations;
  end_declaration(self);
  LP_SAY(declarations, self->is_c ? "double $" : "double precision :: $", node->name);
  lp_say_subscripts(declarations, node->rank, NULL, extents);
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
    node->name = new_scalar(self);
  open_loops(self, extents, 0, node->rank);
  if (!is_store) {
    lp_text_put(self->out->line, self->is_c && !node->rank ? "double " : "");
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
  node->size = 1;
  for (size_t i = 0; i < node->count; i++)
    node->size += node->operands[i]->size;
  if (!node->count || node->operation == LP_OP_MINUS ||
      (node->uses == 1 && node->size <= LARGEST_FORMULA))
    return;
  const char *name = new_scalar(self);
  LP_SAY(self->out, self->is_c ? "const double $ = " : "$ = ", name);
  say_node(self, node, LP_IN_SUM);
  lp_end_statement(self->out);
  node->name = name;
  node->size = 1;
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

static void declare_counters(writer *self) {
  end_declaration(self);
  for (unsigned i = 0; i < 2 * LP_MAX_SUBSCRIPTS && self->counters[i]; i++)
    LP_SAY(&self->body.declarations, self->undeclared++ ? ", $" : "integer :: $",
           self->counters[i]);
  end_declaration(self);
}

lp_body lp_write_body(lp_program *program, const lp_result *result, lp_code_input **inputs) {
  lp_job *job = program->job;
  writer self = {
      .program = program,
      .result = result,
      .is_c = program->language == LP_C,
      .body = {lp_source_new(job, program->language), lp_source_new(job, program->language), 0}};
  if (lp_failed(job))
    return self.body;
  self.out = &self.body.statements;
  self.body.declarations.depth = self.out->depth = 1;
  count_uses(&program->graph);
  mention_unused(&self, inputs);
  if (result->starts_at_zero)
    clear_result(&self);
  for (lp_node *node = program->graph.first; node && lp_tick(job); node = node->next) {
    if (!node->uses)
      continue;
    if (node->loop.counters)
      write_loops(&self, node);
    else if (node->operation == LP_OP_STORE)
      write_store(&self, node);
    else
      write_scalar(&self, node);
  }
  if (!self.is_c)
    declare_counters(&self);
  return self.body;
}
