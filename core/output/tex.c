/* LaTeX's math mode. Every character of a name or a PrintAs is typeset, never obeyed, and every
 * line has balanced braces, so the text can stand in any formula and be broken for `align`. */
#include "output/letters.h"
#include "output/tex_width.h"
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
    put_apart(text, lp_tex_of_character(letter));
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
static bool is_atom(lp_printer *printer, const lp_head *head) {
  if (head->kind == LP_HEAD_FUNCTION)
    return !lp_has_partials(printer, head) && !lp_ends_in_orders(printer, head);
  return head->kind == LP_HEAD_PERTURBATION ||
         (head->kind == LP_HEAD_TENSOR && !head->number_count);
}

/* Where the subscript of a spelling begins, which always comes last; or else its end. */
static const char *subscript_of(const char *spelling) {
  for (int depth = 0; *spelling && (depth || *spelling != '_');
       spelling += lp_tex_token_length(spelling))
    depth += (*spelling == '{') - (*spelling == '}');
  return spelling;
}

static size_t letter_size(const char *spelling) {
  static const char curly[] = "\\mathcal{";
  size_t size = (size_t)(subscript_of(spelling) - spelling);
  if (!strncmp(spelling, curly, strlen(curly)))
    return size == strlen(curly) + 2 ? size : 0;
  return size && size == lp_tex_token_length(spelling) && is_latin(spelling[size - 1]) ? size : 0;
}

static void write_subscripted(lp_text *text, const char *spelling, const char *const *words,
                              unsigned count, bool apart) {
  bool has_subscript = *subscript_of(spelling);
  lp_text_append(text, spelling, strlen(spelling) - has_subscript);
  lp_text_put(text, has_subscript ? "" : "_{");
  lp_text_put(text, apart ? "," : "");
  for (unsigned i = 0; i < count; i++) {
    bool is_long = strstr(words[i], "\\mathrm") || (i && strstr(words[i - 1], "\\mathrm"));
    lp_text_put(text, i && is_long ? "\\," : "");
    put_apart(text, words[i]);
  }
  lp_text_put(text, "}");
}

static const lp_typography TYPOGRAPHY = {
    .word = write_word,
    .script = write_script,
    .letter_size = letter_size,
    .subscripted = write_subscripted,
    .labels = {{"^{", "}"}, {"(", ")"}, lp_text_integer},
    .perturbative_order = {{"^{", "}"}, {"", ""}, lp_text_integer},
    .derivative_orders = {"^{(", ")}"},
    .colour = {"\\color{blue}", ""},
    .primes = {"'", "''", "'''"},
    .conjugate = {"{\\overline{", "}}"},
    .before_builtin = "\\",
    .dots = {{"\\dot{", "}"}, {"\\ddot{", "}"}},
    .box = LP_TEX_BOX, /* LaTeX has no \Box without a package */
    .ams_box = "\\Box ",
    .laplacian = "\\nabla^{2} ",
    .perturbation = "\\Delta",
    .partial = {"\\partial_{", "}"},
    .lie_along_name = {"\\mathcal{L}_{", "}"},
    .lie_along_product = {"\\mathcal{L}_{", "}"},
    .after_operator = " ",
};

static void spell(lp_text *text, const lp_symbol *symbol) {
  lp_typeset_symbol(text, symbol, &TYPOGRAPHY);
}

/* An array needs no package, and may stand in any formula. One that is taller than a page would
 * not show, and TeX cannot measure one of a thousand lines, so a long result is several. */
static const lp_embedding EMBEDDING = {
    .block = {"\\begin{array}{l}\n\\displaystyle ", "\n\\end{array}"},
    .next_line = " \\\\[0.5ex]\n\\displaystyle {}",
    .next_tall_line = " \\\\[2.5ex]\n\\displaystyle {}",
    .next_block = "\n\\end{array}\\allowbreak\\begin{array}{l}\n\\displaystyle {}",
    .tall = "\\frac",
    .block_height = 34,
};

const lp_notation lp_tex = {
    .times = "\\,",
    .times_number = "\\cdot ",
    .comma = ", ",
    .over = "}{",
    .fraction = {"\\frac{", "}"},
    .number_first = true,
    .parentheses = {"\\left(", "\\right)"},
    .call = {"(", ")"},
    .tall_call = {"\\!\\left(", "\\right)"},
    .exponent = {"^{", "}"},
    .exponential = {"\\mathrm{e}^{", "}"},
    .root = {"\\sqrt{", "}"},
    .absolute = {"\\left|", "\\right|"},
    .imaginary_unit = "\\mathrm{i}",
    .group = {"\\bigl(", "\\bigr)"},
    .long_parentheses = {"\\Bigl(", "\\Bigr)"},
    .long_absolute = {"\\Bigl|", "\\Bigr|"},
    .long_exponential = {"\\exp\\Bigl(", "\\Bigr)"},
    .scalar = {"", ""},
    .first_line = "{}& ",
    .next_line = " \\\\\n&",
    .continued_product = " \\times",
    .embedding = &EMBEDDING,
    .ellipsis = "\\cdots",
    .total = {" \\quad\\text{(", " terms)}"},
    .width = lp_tex_width,
    .spell = spell,
    .tensor = lp_typeset_tensor,
    .function = lp_typeset_function,
    .integer_exponent = write_exponent,
    .is_atom = is_atom,
    .typography = &TYPOGRAPHY,
};
