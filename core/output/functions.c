/* A function and its derivatives, for human readers: ȧ, Q″, ∂_x Φ, G4_φX, V′ or U^(1,0). */
#include "output/typeset.h"

static bool has_subscripts(const lp_printer *printer, const lp_head *head) {
  return (lp_style_of(printer, head) == LP_OF_FIELDS ||
          head->function->argument_count == head->argument_count) &&
         lp_function_order(head) <= LP_MOST_SUBSCRIPTS;
}

static const lp_tensor *coordinate_of(const lp_printer *printer, const lp_head *head,
                                      unsigned argument) {
  return lp_sole_head(printer->job, head->arguments[argument])->tensor;
}

static bool is_dotted(lp_printer *printer, const lp_head *head, unsigned argument) {
  return lp_style_of(printer, head) == LP_OF_COORDINATES &&
         coordinate_of(printer, head, argument) == printer->dotted &&
         head->numbers[argument] <= LP_MOST_DOTS &&
         printer->notation->typography->letter_size(lp_spelling(printer, &head->function->symbol));
}

static bool is_primed(const lp_printer *printer, const lp_head *head, unsigned argument) {
  return lp_style_of(printer, head) == LP_OF_COORDINATES &&
         coordinate_of(printer, head, argument) == printer->primed &&
         head->numbers[argument] <= LP_MOST_PRIMES &&
         (head->argument_count == 1 || !printer->primes_only_alone);
}

static bool is_partial(lp_printer *printer, const lp_head *head, unsigned argument) {
  return head->numbers[argument] && !is_dotted(printer, head, argument) &&
         !is_primed(printer, head, argument);
}

bool lp_has_partials(lp_printer *printer, const lp_head *head) {
  if (head->kind != LP_HEAD_FUNCTION || !lp_function_order(head) || has_subscripts(printer, head))
    return false;
  if (lp_style_of(printer, head) != LP_OF_COORDINATES)
    return head->argument_count > 1 && lp_has_distinct_variables(printer->job, head);
  for (unsigned i = 0; i < head->argument_count; i++)
    if (is_partial(printer, head, i))
      return true;
  return false;
}

static bool has_orders(lp_printer *printer, const lp_head *head) {
  int64_t order = lp_function_order(head);
  return order && lp_style_of(printer, head) != LP_OF_COORDINATES &&
         !has_subscripts(printer, head) && !lp_has_partials(printer, head) &&
         (head->argument_count > 1 || order > LP_MOST_PRIMES);
}

bool lp_ends_in_orders(lp_printer *printer, const lp_head *head) {
  return head->kind == LP_HEAD_FUNCTION && !lp_shows_arguments(printer, head) &&
         has_orders(printer, head);
}

static void write_partials(lp_printer *printer, const lp_head *head) {
  const lp_typography *typography = printer->notation->typography;
  for (unsigned i = 0; i < head->argument_count; i++) {
    if (!is_partial(printer, head, i))
      continue;
    lp_put(printer, typography->partial.open);
    lp_put(printer, lp_spelling(printer, &coordinate_of(printer, head, i)->symbol));
    lp_put(printer, typography->partial.close);
    if (head->numbers[i] > 1)
      printer->notation->integer_exponent(printer->text, head->numbers[i]);
  }
  lp_put(printer, typography->after_operator);
}

static void write_marked(lp_printer *printer, const lp_head *head, const char *spelling) {
  const lp_typography *typography = printer->notation->typography;
  const char *primes = "";
  for (unsigned i = 0; i < head->argument_count; i++) {
    int32_t order = head->numbers[i];
    if (order && is_primed(printer, head, i))
      primes = typography->primes[order - 1];
    if (!order || !is_dotted(printer, head, i))
      continue;
    size_t letter = typography->letter_size(spelling);
    lp_put(printer, typography->dots[order - 1].open);
    lp_text_append(printer->text, spelling, letter);
    lp_put(printer, typography->dots[order - 1].close);
    spelling += letter;
  }
  lp_put(printer, spelling);
  lp_put(printer, primes);
}

static const char *spell_word(lp_printer *printer, const lp_notation *notation, const char *word) {
  lp_text *text = lp_text_new(printer->job);
  if (text)
    notation->typography->word(text, word);
  return text ? text->bytes : "";
}

/* The name φ is written as the field is, if that is a phi of either shape. */
static bool looks_like(lp_printer *printer, const char *word, const lp_symbol *symbol) {
  const char *given = spell_word(printer, &lp_unicode, word);
  const char *own = spell_word(printer, &lp_unicode, lp_word_of(symbol));
  return !strcmp(given, own) ||
         ((!strcmp(given, "φ") || !strcmp(given, "ϕ")) && (!strcmp(own, "φ") || !strcmp(own, "ϕ")));
}

static const char *name_of_argument(lp_printer *printer, const lp_head *head, unsigned argument) {
  const lp_symbol *symbol = lp_symbol_of_argument(printer, head->arguments[argument]);
  if (head->function->argument_count != head->argument_count)
    return symbol ? lp_spelling(printer, symbol) : lp_name_for(printer, head->arguments[argument]);
  const char *word = head->function->argument_names[argument];
  return symbol && looks_like(printer, word, symbol) ? lp_spelling(printer, symbol)
                                                     : spell_word(printer, printer->notation, word);
}

/* Whether the subscripts could be read as indices, or as part of a name. */
static bool needs_comma(lp_printer *printer, const lp_head *head, const char *const *words,
                        unsigned count) {
  const lp_session *session = printer->job->session;
  const char *own = lp_word_of(&head->function->symbol);
  size_t length = strlen(own);
  bool found = strchr(own, '_');
  for (unsigned i = 0; i < count; i++)
    found |= *words[i] >= '0' && *words[i] <= '9';
  for (uint32_t id = 0; id < session->symbol_count && !found; id++) {
    const lp_symbol *symbol = session->symbols[id];
    found = printer->symbols[id].occurs && !strncmp(lp_word_of(symbol), own, length) &&
            lp_word_of(symbol)[length] == '_';
    for (unsigned i = 0; symbol->kind == LP_INDEX_NAME && !symbol->is_removed && i < count; i++)
      found |= !strcmp(lp_spelling(printer, symbol), words[i]);
  }
  return found;
}

static void write_subscripted(lp_printer *printer, const lp_head *head, const char *spelling) {
  const char *words[LP_MOST_SUBSCRIPTS];
  unsigned count = 0;
  for (unsigned i = 0; i < head->argument_count; i++)
    for (int32_t k = 0; k < head->numbers[i]; k++, count++)
      words[count] = k ? words[count - 1] : name_of_argument(printer, head, i);
  printer->notation->typography->subscripted(printer->text, spelling, words, count,
                                             needs_comma(printer, head, words, count));
}

void lp_typeset_function(lp_printer *printer, const lp_head *head) {
  const lp_typography *typography = printer->notation->typography;
  const char *spelling = lp_spelling(printer, &head->function->symbol);
  int64_t order = lp_function_order(head);
  bool has_partials = lp_has_partials(printer, head);
  if (has_partials)
    write_partials(printer, head);
  if (!order || has_partials || lp_style_of(printer, head) == LP_OF_COORDINATES) {
    write_marked(printer, head, spelling);
  } else if (has_subscripts(printer, head)) {
    write_subscripted(printer, head, spelling);
  } else if (has_orders(printer, head)) {
    lp_put(printer, spelling);
    lp_put(printer, typography->derivative_orders.open);
    lp_write_numbers(printer, head, lp_text_integer);
    lp_put(printer, typography->derivative_orders.close);
  } else {
    lp_put(printer, spelling);
    lp_put(printer, typography->primes[order - 1]);
  }
}
