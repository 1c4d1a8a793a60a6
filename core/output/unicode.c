/* Text for a terminal. It holds no control characters but its own line breaks and colours. */
#include "output/letters.h"
#include "output/typeset.h"

static void write_digits(lp_text *text, int64_t value, const char *const digits[10]) {
  if (value >= 10)
    write_digits(text, value / 10, digits);
  lp_text_put(text, digits[value % 10]);
}

static void write_superscript(lp_text *text, int64_t value) {
  static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  write_digits(text, value, digits);
}

static void write_subscript(lp_text *text, int64_t value) {
  static const char *const digits[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
  if (value < 0)
    lp_text_put(text, "₋");
  write_digits(text, value < 0 ? -value : value, digits);
}

static void write_word(lp_text *text, const char *word) {
  lp_greek_stem stem = lp_greek_stem_of(word);
  if (stem.letter) {
    lp_text_put(text, stem.prefix);
    lp_text_put(text, stem.letter->unicode);
  }
  for (word += stem.size; *word;) {
    lp_character character = lp_first_character(word);
    if (character.is_printable)
      lp_text_append(text, word, character.size);
    else
      lp_text_put(text, "?");
    word += character.size;
  }
}

/* T_ab, but T_{i1 i2} where a name has several letters. */
static void write_script(lp_printer *printer, const lp_named_index *indices,
                         const char *const *marks, unsigned count) {
  bool spaced = false;
  for (unsigned i = 0; i < count && !spaced; i++)
    spaced = !lp_is_one_character(lp_spelling_by_id(printer, indices[i].symbol));
  lp_put(printer, indices[0].up ? "^" : "_");
  if (spaced)
    lp_put(printer, "{");
  for (unsigned i = 0; i < count; i++) {
    if (*marks[i] || (spaced && i))
      lp_put(printer, *marks[i] ? marks[i] : " ");
    lp_put(printer, lp_spelling_by_id(printer, indices[i].symbol));
    if (indices[i].number)
      write_subscript(printer->text, indices[i].number);
  }
  if (spaced)
    lp_put(printer, "}");
}

static size_t letter_size(const char *spelling) {
  lp_character letter = lp_first_character(spelling);
  char next = spelling[letter.size];
  return lp_is_letter(letter) && (!next || next == '_' || (next >= '0' && next <= '9'))
             ? letter.size
             : 0;
}

/* G4_φX, but G_{rho X} where a word has several letters. */
static void write_subscripted(lp_text *text, const char *spelling, const char *const *words,
                              unsigned count, bool apart) {
  bool spaced = false;
  for (unsigned i = 0; i < count; i++)
    spaced |= !lp_is_one_character(words[i]);
  lp_text_put(text, spelling);
  lp_text_put(text, spaced ? "_{" : "_");
  lp_text_put(text, apart ? "," : "");
  for (unsigned i = 0; i < count; i++) {
    lp_text_put(text, spaced && i ? " " : "");
    lp_text_put(text, words[i]);
  }
  lp_text_put(text, spaced ? "}" : "");
}

static const lp_typography TYPOGRAPHY = {
    .word = write_word,
    .script = write_script,
    .letter_size = letter_size,
    .subscripted = write_subscripted,
    .labels = {{"", ""}, {"", ""}, write_subscript},
    .perturbative_order = {{"", ""}, {"", ""}, write_superscript},
    .derivative_orders = {"^(", ")"},
    .colour = {"\x1b[34m", "\x1b[39m"},
    .primes = {"′", "″", "‴"},
    .conjugate = {"", "\u0304"},
    .before_builtin = "",
    .dots = {{"", "\u0307"}, {"", "\u0308"}},
    .box = "□",
    .ams_box = "□",
    .laplacian = "∇² ",
    .perturbation = "Δ",
    .partial = {"∂_", ""},
    .lie_along_name = {"ℒ_", ""},
    .lie_along_product = {"ℒ_{", "}"},
    .after_operator = " ",
};

static void spell(lp_text *text, const lp_symbol *symbol) {
  lp_typeset_symbol(text, symbol, &TYPOGRAPHY);
}

static bool is_atom(lp_printer *printer, const lp_head *head) {
  return head->kind != LP_HEAD_LIE && head->kind != LP_HEAD_RATE &&
         !lp_has_partials(printer, head) && !lp_ends_in_orders(printer, head);
}

const lp_notation lp_unicode = {
    .times = " ",
    .times_number = "·",
    .comma = ", ",
    .over = "/",
    .fraction = {"", ""},
    .number_first = true,
    .parentheses = {"(", ")"},
    .call = {"(", ")"},
    .exponent = {"^(", ")"},
    .exponential = {"exp(", ")"},
    .root = {"√(", ")"},
    .root_of_atom = "√",
    .absolute = {"|", "|"},
    .imaginary_unit = "ⅈ",
    .group = {"(", ")"},
    .long_parentheses = {"(", ")"},
    .long_absolute = {"|", "|"},
    .long_exponential = {"exp(", ")"},
    .has_long_roots = true,
    .scalar = {"", ""},
    .first_line = "",
    .next_line = "\n ",
    .continued_product = " ×",
    .ellipsis = "…",
    .total = {" (", " terms)"},
    .width = lp_display_width,
    .spell = spell,
    .tensor = lp_typeset_tensor,
    .function = lp_typeset_function,
    .integer_exponent = write_superscript,
    .is_atom = is_atom,
    .typography = &TYPOGRAPHY,
};
