/* Widths are in tenths of a point, in Computer Modern at ten points. */
#include "output/tex_width.h"

#include <string.h>

#include "base/character.h"

enum { AVERAGE_LETTER = 55, DEEPEST_FRACTION = 32 };

static bool is_latin(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

size_t lp_tex_token_length(const char *text) {
  if (*text != '\\' || !text[1])
    return lp_first_character(text).size;
  size_t length = 2;
  while (is_latin(text[1]) && is_latin(text[length]))
    length++;
  return length;
}

static size_t width_of_command(const char *name, size_t length) {
  static const struct {
    const char *name;
    size_t width;
  } commands[] = {{",", 17},      {"frac", 24},   {"left", 30}, {"right", 30},   {"nabla", 84},
                  {"mathrm", 0},  {"dot", 0},     {"ddot", 0},  {"mathcal", 8},  {"text", 0},
                  {"bigl", 8},    {"bigr", 8},    {"Bigl", 21}, {"Bigr", 21},    {"sqrt", 100},
                  {"sin", 140},   {"cos", 150},   {"log", 145}, {"exp", 170},    {"cdots", 130},
                  {"quad", 100},  {"times", 122}, {"cdot", 72}, {"arcsin", 280}, {"arccos", 290},
                  {"arctan", 300}};
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
    if (*name == *commands[i].name && !strncmp(name, commands[i].name, length) &&
        !commands[i].name[length])
      return commands[i].width;
  return *name >= 'A' && *name <= 'Z' ? 78 : 62;
}

static size_t width_of_character(char c) {
  if (strchr("{}^_& ", c))
    return 0;
  if (c == '+' || c == '-')
    return 122;
  if (strchr("()[]',;|", c))
    return 38;
  if (c >= '0' && c <= '9')
    return 50;
  if (c == 'M' || c == 'W')
    return 108;
  return (c >= 'A' && c <= 'Z') || c == 'm' || c == 'w' || c & 0x80 ? 85 : 55;
}

static bool skip(const char **at, const char *markup) {
  size_t length = strlen(markup);
  bool is_there = !strncmp(*at, markup, length);
  *at += is_there ? length : 0;
  return is_there;
}

static size_t width_of_group(const char **at, unsigned depth);

/* Of one token, or of a whole fraction, script or group. */
static size_t width_of_item(const char **at, unsigned depth) {
  const char *start = *at;
  if (*start == '{' && skip(at, LP_TEX_BOX))
    return 70;
  if (*start == '\\' && skip(at, "\\color{blue}"))
    return 0;
  size_t length = lp_tex_token_length(start);
  *at += length;
  size_t own =
      *start == '\\' ? width_of_command(start + 1, length - 1) : width_of_character(*start);
  if (depth == DEEPEST_FRACTION)
    return own;
  if (*start == '{')
    return width_of_group(at, depth + 1);
  if ((*start == '^' || *start == '_') && skip(at, "{"))
    return 5 + width_of_group(at, depth + 1) * 4 / 5;
  if (strncmp(start, "\\frac{", strlen("\\frac{")) != 0 || !skip(at, "{"))
    return own;
  size_t above = width_of_group(at, depth + 1);
  size_t below = skip(at, "{") ? width_of_group(at, depth + 1) : 0;
  return own + (above > below ? above : below);
}

/* Up to the closing brace, which it passes. */
static size_t width_of_group(const char **at, unsigned depth) {
  size_t width = 0;
  while (**at && **at != '}')
    width += width_of_item(at, depth);
  *at += **at == '}';
  return width;
}

size_t lp_tex_width(const char *text) {
  size_t width = 0;
  while (*text)
    width += width_of_group(&text, 0);
  return (width + AVERAGE_LETTER / 2) / AVERAGE_LETTER;
}
