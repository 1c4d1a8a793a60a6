#include "base/character.h"

#include <string.h>

static bool within(uint32_t code, uint32_t first, uint32_t last) {
  return code >= first && code <= last;
}

/* Line separators, and the controls of the direction of writing. */
static bool rearranges_text(uint32_t code) {
  return code == 0x61c || within(code, 0x200e, 0x200f) || within(code, 0x2028, 0x202e) ||
         within(code, 0x2066, 0x2069);
}

lp_character lp_first_character(const char *text) {
  static const uint32_t least_code[] = {0x20, 0, 0xa0, 0x800, 0x10000};
  uint32_t code = (unsigned char)*text;
  size_t ones = (size_t)__builtin_clz(~(code << 24));
  size_t size = 1;
  code &= 0x7fU >> ones;
  for (; size < ones && (text[size] & 0xc0) == 0x80; size++)
    code = code << 6 | ((unsigned char)text[size] & 0x3fU);
  bool is_whole = !ones || (ones > 1 && ones <= 4 && size == ones);
  bool is_printable = is_whole && within(code, least_code[ones], 0x10ffff) && code != 0x7f &&
                      !rearranges_text(code) && !within(code, 0xd800, 0xdfff);
  return (lp_character){code, size, is_printable};
}

bool lp_is_one_character(const char *text) {
  return *text && !text[lp_first_character(text).size];
}

bool lp_is_letter(lp_character character) {
  uint32_t code = character.code;
  return character.is_printable &&
         (within(code, 'a', 'z') || within(code, 'A', 'Z') || code == '_' ||
          (within(code, 0xc0, 0x24f) && code != 0xd7 && code != 0xf7) ||
          within(code, 0x386, 0x5ea) || within(code, 0x2100, 0x2138) ||
          within(code, 0x1d400, 0x1d7cb));
}

static size_t columns_of(uint32_t code) {
  bool combines = within(code, 0x300, 0x36f) || within(code, 0x20d0, 0x20ff);
  bool is_wide = within(code, 0x1100, 0x115f) || within(code, 0x2e80, 0xd7a3) ||
                 within(code, 0xff01, 0xff60) || within(code, 0x1f300, 0x1faff);
  return (size_t)!combines + is_wide;
}

size_t lp_display_width(const char *text) {
  size_t width = 0;
  while (*text) {
    if (*text == '\x1b') {
      text += strcspn(text, "m");
      text += *text != '\0';
    } else {
      lp_character character = lp_first_character(text);
      width += columns_of(character.code);
      text += character.size;
    }
  }
  return width;
}
