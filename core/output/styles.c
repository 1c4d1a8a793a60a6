/* Decides which functions are written without their arguments. One that is always called in the
 * same way loses them, if what is left cannot be taken for anything else in the expression. */
#include "output/typeset.h"
#include "term/order.h"
#include "term/store.h"

enum { WINDOW = 16 };

static bool is_unknown_call(const lp_head *head) {
  return head->kind == LP_HEAD_FUNCTION && !head->function->builtin;
}

/* Walks over the heads of a stored term, a few at a time, so that recursion takes little stack. */
typedef struct head_walk {
  const lp_record *record;
  unsigned place, count;
  const lp_head *window[WINDOW];
} head_walk;

static __attribute__((noinline)) void fill_window(const lp_job *job, head_walk *walk) {
  const lp_head *heads[LP_MAX_FACTORS];
  walk->count = lp_record_heads(job, walk->record, heads);
  for (unsigned i = 0; i < WINDOW && walk->place + i < walk->count; i++)
    walk->window[i] = heads[walk->place + i];
}

/* NULL after the last. */
static const lp_head *next_head(const lp_job *job, head_walk *walk) {
  if (walk->place % WINDOW == 0)
    fill_window(job, walk);
  return walk->place < walk->count ? walk->window[walk->place++ % WINDOW] : NULL;
}

static bool has_call(lp_job *job, const lp_expr *x, lp_builtin wanted) {
  for (lp_cursor at = lp_terms_of(x); (x->traits & LP_HAS_FUNCTION) && lp_next_term(&at);) {
    const lp_head *head = NULL;
    for (head_walk walk = {.record = at.record}; lp_tick(job) && (head = next_head(job, &walk));) {
      if (lp_head_calls(head->base, wanted))
        return true;
      for (unsigned i = 0; i < head->base->argument_count; i++)
        if (has_call(job, head->base->arguments[i], wanted))
          return true;
    }
  }
  return false;
}

bool lp_has_unknown_function(lp_job *job, const lp_expr *x) {
  return has_call(job, x, LP_USER_FUNCTION);
}

bool lp_has_logarithm(lp_job *job, const lp_expr *x) {
  return has_call(job, x, LP_LOG);
}

typedef struct survey {
  lp_printer *printer;
  lp_set seen;
} survey;

static void survey_terms(survey *self, const lp_expr *x);

static void survey_coef(survey *self, lp_coef x) {
  size_t count = 0;
  const uint32_t *constants = lp_coef_constants(x, &count);
  for (size_t i = 0; i < count; i++)
    self->printer->symbols[constants[i]].occurs = true;
}

static bool is_same(const void *head, const void *other) {
  return head == other;
}

/* 0 unless each argument is a single symbol or call. */
static uint64_t hash_of_arguments(const lp_job *job, const lp_head *call) {
  uint64_t hash = 0;
  for (unsigned i = 0; i < call->argument_count; i++) {
    const lp_head *argument = lp_sole_head(job, call->arguments[i]);
    if (!argument || argument->kind == LP_HEAD_POWER || argument->rank)
      return 0;
    hash = lp_hash_pair(hash, argument->key) | 1;
  }
  return hash;
}

void lp_note_call(const lp_job *job, const lp_expr *call) {
  const lp_head *head = lp_failed(job) ? NULL : lp_sole_head(job, call);
  if (!head || !is_unknown_call(head))
    return;
  uint64_t *usual =
      &((lp_function *)head->function)->usual_arguments[lp_are_concrete(head->traits)];
  if (!*usual)
    *usual = hash_of_arguments(job, head);
}

static bool is_usual(const lp_job *job, const lp_head *call) {
  uint64_t usual = call->function->usual_arguments[lp_are_concrete(call->traits)];
  return !usual || usual == hash_of_arguments(job, call);
}

static void count_call(lp_known_symbol *known, const lp_head *call) {
  const lp_head *first = known->call ? known->call : call;
  known->is_repeated |= known->call != NULL;
  known->has_other_calls |=
      first->argument_count != call->argument_count ||
      memcmp(first->arguments, call->arguments, call->argument_count * sizeof(lp_expr *)) != 0;
  known->call = first;
  known->occurs = true;
}

static void survey_head(survey *self, const lp_head *head) {
  lp_printer *printer = self->printer;
  if (is_unknown_call(head->base))
    count_call(&printer->symbols[head->base->function->symbol.id], head->base);
  if (lp_set_find(&self->seen, head->key, is_same, head) ||
      !lp_set_add(printer->job, &self->seen, head->key, (void *)head))
    return;
  survey_coef(self, head->exponent);
  for (head = head->base; head; head = head->operand) {
    if (head->tensor)
      printer->symbols[head->tensor->symbol.id].occurs = true;
    for (unsigned i = 0; i < head->argument_count; i++)
      survey_terms(self, head->arguments[i]);
  }
}

static void survey_record(survey *self, const lp_record *record) {
  const lp_head *head = NULL;
  survey_coef(self, lp_record_coef(record));
  for (head_walk walk = {.record = record}; (head = next_head(self->printer->job, &walk));)
    survey_head(self, head);
}

static void survey_terms(survey *self, const lp_expr *x) {
  lp_job *job = self->printer->job;
  for (lp_cursor at = lp_terms_of(x); !x->spread && lp_next_term(&at) && lp_tick(job);)
    survey_record(self, at.record);
  lp_run run = {0};
  for (size_t i = 0; x->spread && i < x->count && lp_tick(job); i++, run.count--) {
    if (!run.count && !(run = lp_sorted_run(job, x, i)).count)
      return;
    survey_record(self, *run.terms++);
  }
}

void lp_survey(lp_printer *printer, const lp_expr *x) {
  const lp_print_options *options = &printer->options;
  if (!options->name_count && !(options->short_calls && (x->traits & LP_HAS_FUNCTION)))
    return;
  survey self = {.printer = printer};
  survey_terms(&self, x);
  lp_set_clear(&self.seen, NULL);
}

bool lp_has_distinct_variables(const lp_job *job, const lp_head *call) {
  for (unsigned i = 0; i < call->argument_count; i++) {
    if (!lp_is_value(call->arguments[i]) || !lp_is_variable(job, call->arguments[i]))
      return false;
    for (unsigned j = 0; j < i; j++)
      if (call->arguments[j] == call->arguments[i])
        return false;
  }
  return call->kind == LP_HEAD_FUNCTION;
}

lp_call_style lp_style_of(const lp_printer *printer, const lp_head *call) {
  return is_unknown_call(call) ? printer->symbols[call->function->symbol.id].style
                               : LP_WITH_ARGUMENTS;
}

bool lp_shows_arguments(const lp_printer *printer, const lp_head *call) {
  lp_call_style style = lp_style_of(printer, call);
  return style == LP_WITH_ARGUMENTS ||
         (style == LP_ARGUMENTS_ONCE && !printer->symbols[call->function->symbol.id].introduced_at);
}

const lp_symbol *lp_symbol_of_argument(const lp_printer *printer, const lp_expr *argument) {
  const lp_head *head = lp_sole_head(printer->job, argument);
  if (head && head->kind == LP_HEAD_TENSOR && !head->rank && !head->number_count)
    return &head->tensor->symbol;
  if (head && lp_style_of(printer, head) == LP_OF_COORDINATES && !lp_function_order(head))
    return &head->function->symbol;
  return NULL;
}

const char *lp_name_for(const lp_printer *printer, const lp_expr *x) {
  for (size_t i = 0; i < printer->name_count; i++)
    if (printer->names[i].value == x)
      return printer->names[i].word;
  return NULL;
}

/* The symbols of the expression, by their spelling. */
typedef struct spellings {
  lp_printer *printer;
  lp_set set;
} spellings;

static bool is_spelled(const void *spelling, const void *wanted) {
  return !strcmp(spelling, wanted);
}

/* False if the spelling was there already. */
static bool add_spelling(spellings *self, const char *spelling) {
  uint64_t hash = lp_hash_bytes(spelling, strlen(spelling));
  return !lp_set_find(&self->set, hash, is_spelled, spelling) &&
         lp_set_add(self->printer->job, &self->set, hash, (void *)spelling);
}

static bool is_marked(const char *spelling) {
  static const char *const marks[] = {"'", "′", "″", "\u0307", "\u0308", "dot{"};
  for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
    if (strstr(spelling, marks[i]))
      return true;
  return false;
}

/* A function that looks like another symbol keeps its arguments. Returns whether some symbol has a
 * dot or a prime of its own. */
static bool list_spellings(spellings *self) {
  lp_printer *printer = self->printer;
  bool has_marks = false;
  for (int functions = 0; functions < 2; functions++)
    for (uint32_t id = 0; id < printer->job->session->symbol_count; id++) {
      lp_known_symbol *known = &printer->symbols[id];
      if (!known->occurs || (known->call != NULL) != functions)
        continue;
      const char *spelling = lp_spelling_by_id(printer, id);
      has_marks |= is_marked(spelling);
      if (add_spelling(self, spelling))
        continue;
      for (lp_known_symbol *other = printer->symbols; functions && other <= known; other++)
        other->has_other_calls |= other->spelling && !strcmp(other->spelling, spelling);
    }
  return has_marks;
}

/* A name that looks like a symbol of the expression is not used. */
static bool choose_names(spellings *self) {
  lp_printer *printer = self->printer;
  lp_job *job = printer->job;
  bool has_marks = false;
  printer->names = lp_scratch(job, printer->options.name_count + 1, sizeof *printer->names);
  for (size_t i = 0; i < printer->options.name_count; i++) {
    const lp_name *name = &printer->options.names[i];
    const lp_expr *value = lp_intern(job, lp_to_form(job, name->value, LP_SIMPLIFIED));
    lp_text *word = lp_text_new(job);
    if (lp_failed(job))
      break;
    printer->notation->typography->word(word, name->word);
    has_marks |= is_marked(word->bytes);
    if (value->count && add_spelling(self, word->bytes))
      printer->names[printer->name_count++] = (lp_name){word->bytes, value};
  }
  return has_marks;
}

static size_t length_of(lp_job *job, const lp_expr *x, size_t enough) {
  size_t count = 0;
  for (lp_cursor at = lp_terms_of(x); count < enough && lp_next_term(&at); count++) {
    const lp_head *head = NULL;
    for (head_walk walk = {.record = at.record}; (head = next_head(job, &walk));)
      count += 1 + head->base->rank + (head->base->argument_count > 0);
  }
  return count;
}

/* V(φ) keeps its argument, without which V′ would pass for a derivative by a coordinate. */
static lp_call_style style_for_fields(const lp_printer *printer, const lp_known_symbol *known) {
  enum { SHORT_ARGUMENTS = 5 };
  const lp_head *call = known->call;
  bool are_symbols = call->argument_count > 1 && is_usual(printer->job, call);
  bool has_constant = false;
  size_t length = 0;
  for (unsigned i = 0; i < call->argument_count; i++) {
    const lp_expr *argument = call->arguments[i];
    bool is_named = lp_name_for(printer, argument);
    are_symbols &= is_named || lp_symbol_of_argument(printer, argument);
    for (unsigned j = 0; j < i; j++)
      are_symbols &= call->arguments[j] != argument;
    has_constant |= !(argument->traits & LP_HAS_TENSOR);
    length += is_named ? 1 : length_of(printer->job, argument, SHORT_ARGUMENTS + 1);
  }
  if (!has_constant && (are_symbols || call->function->argument_count == call->argument_count))
    return LP_OF_FIELDS;
  return known->is_repeated && length > SHORT_ARGUMENTS ? LP_ARGUMENTS_ONCE : LP_WITH_ARGUMENTS;
}

static bool is_written(lp_printer *printer, const lp_tensor *coordinate, const char *word) {
  lp_text *text = lp_text_new(printer->job);
  if (text)
    printer->notation->typography->word(text, word);
  return text && !strcmp(text->bytes, lp_spelling(printer, &coordinate->symbol));
}

/* A dot is d/dt. A prime is d/dη, or else d/dr. With neither, it goes to the functions of one
 * coordinate, if that is the same for them all. */
static void choose_marks(lp_printer *printer) {
  const lp_tensor *radius = NULL;
  const lp_tensor *alone = NULL;
  bool are_alike = true;
  for (size_t id = 0; id < printer->job->session->symbol_count; id++) {
    const lp_head *call = printer->symbols[id].call;
    for (unsigned i = 0;
         printer->symbols[id].style == LP_OF_COORDINATES && i < call->argument_count; i++) {
      const lp_tensor *coordinate = lp_sole_head(printer->job, call->arguments[i])->tensor;
      if (is_written(printer, coordinate, "t")) {
        printer->dotted = coordinate;
      } else if (is_written(printer, coordinate, "eta")) {
        printer->primed = coordinate;
      } else if (is_written(printer, coordinate, "r")) {
        radius = coordinate;
      } else if (call->argument_count == 1) {
        are_alike &= !alone || alone == coordinate;
        alone = coordinate;
      }
    }
  }
  printer->primed = printer->primed ? printer->primed : radius;
  printer->primes_only_alone = !printer->primed;
  if (!printer->primed && are_alike)
    printer->primed = alone;
}

/* Whether a constant or a coordinate of the session looks the same, though it does not occur. */
static bool has_double(lp_printer *printer, const lp_function *function) {
  const lp_session *session = printer->job->session;
  char initial = *lp_word_of(&function->symbol);
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_symbol *other = session->symbols[id];
    bool is_in_values =
        other->kind == LP_CONSTANT ||
        (other->kind == LP_TENSOR && ((const lp_tensor *)other)->role == LP_COORDINATE);
    if (is_in_values && !other->is_removed &&
        (*lp_word_of(other) == initial || (*lp_word_of(other) | initial) & 0x80) &&
        !strcmp(lp_spelling(printer, other), lp_spelling(printer, &function->symbol)))
      return true;
  }
  return false;
}

void lp_choose_styles(lp_printer *printer) {
  if (!printer->options.short_calls && !printer->options.name_count)
    return;
  spellings known_spellings = {.printer = printer};
  bool has_marks = list_spellings(&known_spellings);
  has_marks |= choose_names(&known_spellings);
  lp_set_clear(&known_spellings.set, NULL);
  if (!printer->options.short_calls)
    return;
  lp_known_symbol *end = printer->symbols + printer->job->session->symbol_count;
  for (lp_known_symbol *known = printer->symbols; known < end; known++)
    if (known->call && !known->has_other_calls && !known->call->function->argument_count &&
        lp_has_distinct_variables(printer->job, known->call) &&
        is_usual(printer->job, known->call) && !has_double(printer, known->call->function))
      known->style = LP_OF_COORDINATES;
  for (lp_known_symbol *known = printer->symbols; known < end; known++)
    if (known->call && !known->has_other_calls && known->style != LP_OF_COORDINATES)
      known->style = style_for_fields(printer, known);
  if (!has_marks)
    choose_marks(printer);
}
