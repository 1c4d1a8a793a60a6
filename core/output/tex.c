/* LaTeX's math mode. Every character of a name or a PrintAs is typeset, never obeyed, and every
 * line has balanced braces, so the text can stand in any formula and be broken for `align`. */
#include "output/letters.h"
#include "output/typeset.h"

static bool is_latin(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool ends_in_command(const lp_text *text) {
  size_t start = text->size;
  while (start && is_latin(text->bytes[start - 1]))
    start--;
  return start && start < text->size && text->bytes[start - 1] == '\\';
}

/* Keeps a letter from running into the command before it. */
static void put_apart(lp_text *text, const char *string) {
  if (is_latin(*string) && ends_in_command(text))
    lp_text_put(text, " ");
  lp_text_put(text, string);
}

static void write_character(lp_text *text, const char *bytes, lp_character character) {
  const lp_letter *letter = lp_letter_written(bytes, character.size);
  if (!character.is_printable) {
    lp_text_put(text, "?");
  } else if (letter) {
    put_apart(text, letter->tex);
  } else if (character.size == 1) {
    put_apart(text, (char[]){*bytes, '\0'});
  } else {
    lp_text_put(text, "\\text{");
    lp_text_append(text, bytes, character.size);
    lp_text_put(text, "}");
  }
}

/* The command for the combining accent that `bytes` begins with, or NULL. */
static const char *accent_at(const char *bytes) {
  static const struct {
    uint32_t code;
    const char *command;
  } accents[] = {{0x302, "\\hat{"}, {0x303, "\\tilde{"}, {0x304, "\\bar{"},  {0x305, "\\bar{"},
                 {0x307, "\\dot{"}, {0x308, "\\ddot{"},  {0x30c, "\\check{"}};
  for (size_t i = 0; *bytes && i < sizeof accents / sizeof *accents; i++)
    if (lp_first_character(bytes).code == accents[i].code)
      return accents[i].command;
  return NULL;
}

/* A word is upright, so that it does not look like a product; but dA matches d\phi. */
static void write_characters(lp_text *text, const char *bytes, const char *end) {
  bool upright = false;
  for (const char *at = bytes + (*bytes == 'd'); at + 1 < end; at++)
    upright |= is_latin(at[0]) && is_latin(at[1]);
  lp_text_put(text, upright ? "\\mathrm{" : "");
  while (bytes < end) {
    lp_character character = lp_first_character(bytes);
    if (accent_at(bytes)) /* with no letter to stand on */
      character.size = 0;
    const char *accent = accent_at(bytes + character.size);
    lp_text_put(text, accent ? accent : "");
    if (character.size)
      write_character(text, bytes, character);
    bytes += character.size;
    if (accent) {
      lp_text_put(text, "}");
      bytes += lp_first_character(bytes).size;
    }
  }
  lp_text_put(text, upright ? "}" : "");
}

static void write_part(lp_text *text, const char *bytes, const char *end) {
  lp_greek_stem stem = lp_greek_stem_of(bytes);
  if (stem.letter) {
    put_apart(text, stem.prefix);
    put_apart(text, stem.letter->tex);
  }
  write_characters(text, bytes + stem.size, end);
}

/* What follows an underscore, or else the digits at the end, become a subscript. */
static void write_word(lp_text *text, const char *word) {
  const char *end = word + strlen(word);
  const char *stem_end = strchr(word, '_');
  const char *subscript = stem_end ? stem_end + 1 : end;
  if (!stem_end) {
    while (subscript > word && subscript[-1] >= '0' && subscript[-1] <= '9')
      subscript--;
    stem_end = subscript;
  }
  if (stem_end == word || subscript == end) {
    write_part(text, word, end);
    return;
  }
  write_part(text, word, stem_end);
  bool is_primed = text->size && text->bytes[text->size - 1] == '\''; /* a superscript already */
  lp_text_put(text, is_primed ? "{}_{" : "_{");
  write_part(text, subscript, end);
  lp_text_put(text, "}");
}

static void write_index(lp_printer *printer, lp_named_index index) {
  const char *name = lp_spelling_by_id(printer, index.symbol);
  bool needs_braces = index.number && strchr(name, '_');
  lp_put(printer, needs_braces ? "{" : "");
  put_apart(printer->text, name);
  if (index.number) {
    lp_put(printer, needs_braces ? "}_{" : "_{");
    lp_text_integer(printer->text, index.number);
    lp_put(printer, "}");
  }
}

static bool is_long(lp_printer *printer, lp_named_index index) {
  return strstr(lp_spelling_by_id(printer, index.symbol), "\\mathrm");
}

/* An empty group after an earlier script staggers the indices, so that their order shows. */
static void write_script(lp_printer *printer, const lp_named_index *indices,
                         const char *const *marks, unsigned count) {
  const lp_text *text = printer->text;
  if (text->size && strchr("}'", text->bytes[text->size - 1]))
    lp_put(printer, "{}");
  lp_put(printer, indices[0].up ? "^{" : "_{");
  for (unsigned i = 0; i < count; i++) {
    if (*marks[i])
      put_apart(printer->text, marks[i]);
    else if (i && (is_long(printer, indices[i - 1]) || is_long(printer, indices[i])))
      lp_put(printer, "\\,");
    write_index(printer, indices[i]);
  }
  lp_put(printer, "}");
}

static void write_exponent(lp_text *text, int64_t exponent) {
  lp_text_put(text, "^{");
  lp_text_integer(text, exponent);
  lp_text_put(text, "}");
}

/* A label is a superscript already. */
static bool is_atom(const lp_job *job, const lp_head *head) {
  if (head->kind == LP_HEAD_FUNCTION)
    return !lp_has_partials(job, head);
  return head->kind == LP_HEAD_PERTURBATION ||
         (head->kind == LP_HEAD_TENSOR && !head->number_count);
}

/* The length of the markup at `text`, if it is of a kind that takes no room; otherwise 0. */
static size_t invisible_length(const char *text) {
  static const char *const markup[] = {"\\color{blue}", "\\mathrm", "\\mathcal", "\\text", "\\frac",
                                       "\\left",        "\\right",  "\\bigl",    "\\bigr"};
  for (size_t i = 0; *text == '\\' && i < sizeof markup / sizeof *markup; i++)
    if (!strncmp(text, markup[i], strlen(markup[i])))
      return strlen(markup[i]);
  return strchr("{}^_&", *text) != NULL;
}

static size_t token_length(const char *text) {
  if (*text != '\\' || !text[1])
    return lp_first_character(text).size;
  size_t length = 2;
  while (is_latin(text[1]) && is_latin(text[length]))
    length++;
  return length;
}

/* An estimate, in average letters. The two halves of a fraction count as if side by side. */
static size_t width_of(const char *line) {
  enum { LETTER = 10, COMMAND = 13, SCRIPT = 8, SPACE = 5 };
  size_t tenths = 0;
  unsigned script_depth = 0;
  for (const char *at = line; *at;) {
    if (*at == '{' && (script_depth || (at > line && strchr("^_", at[-1]))))
      script_depth++;
    else if (*at == '}' && script_depth)
      script_depth--;
    size_t invisible = invisible_length(at);
    if (*at == ' ' || !strncmp(at, "\\,", 2))
      tenths += SPACE;
    else if (!invisible && script_depth)
      tenths += SCRIPT;
    else if (!invisible)
      tenths += *at == '\\' ? COMMAND : LETTER;
    at += invisible ? invisible : token_length(at);
  }
  return (tenths + LETTER / 2) / LETTER;
}

static const lp_typography TYPOGRAPHY = {
    .word = write_word,
    .script = write_script,
    .labels = {{"^{", "}"}, {"(", ")"}, lp_text_integer},
    .perturbative_order = {{"^{", "}"}, {"", ""}, lp_text_integer},
    .derivative_orders = {"^{(", ")}"},
    .colour = {"\\color{blue}", ""},
    .primes = {"'", "''", "'''"},
    .before_builtin = "\\",
    .perturbation = "\\Delta",
    .partial = {"\\partial_{", "}"},
    .lie_along_name = {"\\mathcal{L}_{", "}"},
    .lie_along_product = {"\\mathcal{L}_{", "}"},
    .after_operator = " ",
};

static void spell(lp_text *text, const lp_symbol *symbol) {
  lp_typeset_symbol(text, symbol, &TYPOGRAPHY);
}

const lp_notation lp_tex = {
    .times = "\\,",
    .times_number = "\\cdot ",
    .comma = ", ",
    .over = "}{",
    .fraction = {"\\frac{", "}"},
    .number_first = true,
    .parentheses = {"\\left(", "\\right)"},
    .call = {"(", ")"},
    .exponent = {"^{", "}"},
    .exponential = {"\\mathrm{e}^{", "}"},
    .root = {"\\sqrt{", "}"},
    .absolute = {"\\left|", "\\right|"},
    .imaginary_unit = "\\mathrm{i}",
    .group = {"\\bigl(", "\\bigr)"},
    .scalar = {"", ""},
    .first_line = "{}& ",
    .next_line = " \\\\\n&",
    .ellipsis = "\\cdots",
    .total = {" \\quad\\text{(", " terms)}"},
    .width = width_of,
    .spell = spell,
    .tensor = lp_typeset_tensor,
    .function = lp_typeset_function,
    .integer_exponent = write_exponent,
    .is_atom = is_atom,
    .typography = &TYPOGRAPHY,
};
