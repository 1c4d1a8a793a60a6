/* Identifiers. They are made from the names of symbols, never from PrintAs, and hold only ASCII
 * letters, digits and underscores. Each is claimed once, without regard to case in Fortran. */
#include <stdio.h>

#include "base/hash.h"
#include "code/program.h"
#include "output/letters.h"

/* Both languages tell 63 characters apart. A stem leaves room for a number after it. */
enum { LONGEST_NAME = 63, LONGEST_STEM = 48 };

typedef struct claim {
  char key[LONGEST_NAME + 1], name[LONGEST_NAME + 1];
  bool is_taken;
  size_t last_number; /* that was put after it */
} claim;

static bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static bool is_allowed(char c) {
  return is_letter(c) || is_digit(c) || c == '_';
}

static bool has_key(const void *item, const void *key) {
  return !strcmp(((const claim *)item)->key, key);
}

/* Reserved words are taken from the start. NULL after a failure. */
static claim *claim_on(lp_program *program, const char *name) {
  char key[LONGEST_NAME + 1] = "";
  for (size_t i = 0; i < LONGEST_NAME && name[i]; i++)
    key[i] =
        (char)(program->language == LP_FORTRAN && is_letter(name[i]) ? name[i] | ' ' : name[i]);
  uint64_t hash = lp_hash_bytes(key, strlen(key));
  claim *found = lp_set_find(&program->names, hash, has_key, key);
  if (!found && (found = lp_scratch(program->job, 1, sizeof *found))) {
    memcpy(found->key, key, sizeof key);
    found->is_taken = lp_is_reserved(program->language, key);
    lp_set_add(program->job, &program->names, hash, found);
  }
  return lp_tick(program->job) ? found : NULL;
}

/* NULL if the name is taken, and empty after a failure. */
static const char *take(lp_program *program, const char *name) {
  claim *found = claim_on(program, name);
  if (!found || found->is_taken)
    return found ? NULL : "";
  found->is_taken = true;
  return memcpy(found->name, name, strlen(name) + 1);
}

static const char *take_numbered(lp_program *program, const char *stem, const char *separator,
                                 size_t first) {
  char name[2 * LONGEST_NAME];
  (void)snprintf(name, sizeof name, "%s%s#", stem, separator);
  claim *counter = claim_on(program, name);
  const char *taken = counter ? NULL : "";
  while (!taken) {
    (void)snprintf(name, sizeof name, "%s%s%zu", stem, separator, first + counter->last_number++);
    taken = take(program, name);
  }
  return taken;
}

const char *lp_claim_numbered_name(lp_program *program, const char *stem) {
  return take_numbered(program, stem, "", 1);
}

const char *lp_claim_exact_name(lp_program *program, const char *name, const char *what) {
  size_t size = 0;
  while (is_allowed(name[size]))
    size++;
  bool is_identifier = is_letter(*name) && !name[size] && size <= LONGEST_NAME;
  const char *taken = is_identifier ? take(program, name) : NULL;
  if (!is_identifier)
    lp_fail(program->job, LP_INVALID,
            "the name of %s must be an ASCII letter and up to %d more letters, digits or "
            "underscores, not \"%s\"",
            what, LONGEST_NAME - 1, name);
  else if (!taken)
    lp_fail(program->job, LP_INVALID, "%s cannot be named %s, which is reserved or in use in %s",
            what, name, program->language == LP_C ? "C" : "Fortran, where case does not count");
  return taken ? taken : "";
}

/* A Greek letter by its name, and any other beyond ASCII by its code. */
static void transliterate(char stem[LONGEST_STEM + 1], const char *wanted) {
  size_t size = (size_t)snprintf(stem, LONGEST_STEM + 1, "%s", *wanted == '_' ? "x" : "");
  while (*wanted && size < LONGEST_STEM) {
    lp_character character = lp_first_character(wanted);
    const lp_letter *letter =
        is_allowed(*wanted) ? NULL : lp_letter_written(wanted, character.size);
    size_t room = LONGEST_STEM + 1 - size;
    if (is_allowed(*wanted))
      size += (size_t)snprintf(stem + size, room, "%c", *wanted);
    else if (letter && letter->name)
      size += (size_t)snprintf(stem + size, room, "%s", letter->name);
    else
      size += (size_t)snprintf(stem + size, room, "u%04x", (unsigned)character.code);
    wanted += character.size;
  }
}

const char *lp_claim_name(lp_program *program, const char *wanted) {
  char stem[LONGEST_STEM + 2];
  transliterate(stem, wanted);
  const char *name = take(program, stem);
  if (name)
    return name;
  const claim *rival = claim_on(program, stem);
  if (rival && !*rival->name) {
    char marked[sizeof stem + 1];
    (void)snprintf(marked, sizeof marked, "%s_", stem);
    name = take(program, marked);
  }
  return name ? name : take_numbered(program, stem, "_", 2);
}

/* The parts of two routines may stand in one file, so a long name is shortened with its hash. */
const char *lp_claim_part_name(lp_program *program, const char *routine, size_t number) {
  enum { LONGEST_PREFIX = 32, KEPT = 20 };
  char name[2 * LONGEST_NAME];
  size_t size = strlen(routine);
  if (size <= LONGEST_PREFIX)
    (void)snprintf(name, sizeof name, "%s_part%zu", routine, number);
  else
    (void)snprintf(name, sizeof name, "%.*s_%08x_part%zu", KEPT, routine,
                   (unsigned)lp_hash_bytes(routine, size), number);
  return lp_claim_name(program, name);
}

/* The names of symbols by id, where they have been settled beforehand. */
typedef struct speller {
  lp_text *text;
  const char **settled;
} speller;

static void spell_symbol(const speller *self, const lp_symbol *symbol) {
  const char *settled = self->settled ? self->settled[symbol->id] : NULL;
  lp_text_put(self->text, settled ? settled : symbol->name);
}

static void spell_number(lp_text *text, int32_t number) {
  if (text->size && is_digit(text->bytes[text->size - 1]))
    lp_text_put(text, "_");
  lp_text_put(text, number < 0 ? "m" : "");
  lp_text_integer(text, number < 0 ? -(int64_t)number : number);
}

static void spell_order(lp_text *text, lp_order order) {
  for (unsigned i = 0; i < text->job->session->order_length; i++)
    spell_number(text, order.in[i]);
}

/* CD_CD_h1, Pert2_phi, LieD_v, Dtau_u, U_d1_0. */
static void spell_head(const speller *self, const lp_head *head) {
  lp_text *text = self->text;
  for (; lp_head_is_operator(head); head = head->operand) {
    if (head->kind == LP_HEAD_DERIVATIVE)
      spell_symbol(self, &head->connection->symbol);
    else if (head->kind != LP_HEAD_RATE)
      lp_text_put(text, head->kind == LP_HEAD_LIE ? "LieD" : "Pert");
    if (head->kind == LP_HEAD_RATE) {
      lp_text_put(text, "D");
      spell_symbol(self, &head->parameter->symbol);
    }
    if (head->kind == LP_HEAD_PERTURBATION &&
        (head->order.in[0] > 1 || text->job->session->order_length > 1))
      spell_order(text, head->order);
    lp_text_put(text, "_");
  }
  spell_symbol(self, head->function ? &head->function->symbol : &head->tensor->symbol);
  if (head->function && !lp_function_order(head))
    return;
  lp_text_put(text, head->function ? "_d" : "");
  for (unsigned i = 0; i < head->number_count; i++)
    if (lp_shows_order(text->job, head, i))
      spell_order(text, lp_label_order(head->numbers[i]));
    else
      spell_number(text, head->numbers[i]);
}

static void spell_positions(lp_text *text, const lp_code_input *input) {
  const lp_head *head = input->head;
  bool is_natural = true;
  for (unsigned i = 0; i < head->rank; i++)
    is_natural &= input->up[i] == head->slots[i].natural_up;
  if (is_natural)
    return;
  bool is_inverse = lp_head_is(head, LP_METRIC);
  lp_text_put(text, is_inverse ? "_inv" : "_");
  for (unsigned i = 0; i < head->rank && !is_inverse; i++)
    lp_text_put(text, input->up[lp_slot_of_subscript(head, i)] ? "u" : "d");
}

/* The symbol that says all there is to an input's name, or NULL. */
static const lp_symbol *bare_symbol(const lp_code_input *input) {
  const lp_head *head = input->head;
  if (!head)
    return input->constant;
  if (head->function)
    return lp_function_order(head) ? NULL : &head->function->symbol;
  return head->kind == LP_HEAD_TENSOR && !head->number_count ? &head->tensor->symbol : NULL;
}

/* Formulas get pasted together, so each symbol must have one name in all of them. */
static const char **settle_scalars(lp_program *program) {
  const lp_session *session = program->job->session;
  const char **names = lp_scratch(program->job, session->symbol_count, sizeof *names);
  for (size_t id = 0; names && id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if ((symbol->kind == LP_CONSTANT && !symbol->is_builtin) || symbol->kind == LP_FUNCTION ||
        (symbol->kind == LP_TENSOR && !((const lp_tensor *)symbol)->rank))
      names[id] = lp_claim_name(program, symbol->name);
  }
  return names;
}

static bool is_same_function(const lp_head *x, const lp_head *y) {
  return x->function == y->function && x->number_count == y->number_count &&
         !memcmp(x->numbers, y->numbers, x->number_count * sizeof *x->numbers);
}

/* In a formula, calls of one function with different arguments have one name. */
static const char *name_of_same_function(lp_code_input *const *named, size_t count,
                                         const lp_head *head) {
  for (; count && named[count - 1]->head && named[count - 1]->head->function == head->function;
       count--)
    if (is_same_function(named[count - 1]->head, head))
      return named[count - 1]->name;
  return NULL;
}

void lp_name_inputs(lp_program *program, lp_code_input **inputs) {
  bool is_formula = !program->graph.shares;
  speller self = {lp_text_new(program->job), is_formula ? settle_scalars(program) : NULL};
  for (size_t i = 0; i < program->input_count && !lp_failed(program->job); i++) {
    lp_code_input *input = inputs[i];
    if (is_formula && bare_symbol(input))
      input->name = self.settled[bare_symbol(input)->id];
    else if (is_formula && input->head->function)
      input->name = name_of_same_function(inputs, i, input->head);
    if (input->name)
      continue;
    self.text->size = 0;
    if (input->head) {
      spell_head(&self, input->head);
      spell_positions(self.text, input);
    } else {
      spell_symbol(&self, input->constant);
    }
    input->name = lp_claim_name(program, self.text->bytes);
  }
}
