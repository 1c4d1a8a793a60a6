/* Lays out statements and comments in lines of at most 100 columns. */
#include <stdio.h>

#include "base/character.h"
#include "code/program.h"

/* The deepest indentation leaves room for the longest name. */
enum { WIDTH = 100, DEEPEST_INDENT = 12, MOST_CONTINUATIONS = 255 };

lp_source lp_source_new(lp_job *job, lp_language language) {
  return (lp_source){language, lp_text_new(job), lp_text_new(job), 0};
}

void lp_say(lp_source *source, const char *pattern, const char *const *strings) {
  for (const char *gap = NULL; (gap = strchr(pattern, '$')); pattern = gap + 1) {
    lp_text_append(source->line, pattern, (size_t)(gap - pattern));
    lp_text_put(source->line, *strings++);
  }
  lp_text_put(source->line, pattern);
}

void lp_say_subscripts(lp_source *source, unsigned rank, const char *const *names,
                       const size_t *numbers) {
  bool is_c = source->language == LP_C;
  for (unsigned i = 0; i < rank; i++) {
    lp_text_put(source->line, is_c ? "[" : i ? ", " : "(");
    if (names && names[i])
      lp_text_put(source->line, names[i]);
    else
      lp_text_integer(source->line, (int64_t)numbers[i]);
    lp_text_put(source->line, is_c ? "]" : i + 1 == rank ? ")" : "");
  }
}

static size_t indent(lp_text *text, size_t depth) {
  depth = depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT;
  for (size_t i = 0; i < depth; i++)
    lp_text_put(text, "  ");
  return 2 * depth;
}

typedef enum gap { BETWEEN_ITEMS, BETWEEN_WORDS, BETWEEN_TOKENS, INSIDE_TOKEN } gap;

static gap gap_before(const char *at) {
  if (*at == ' ')
    return at[-1] == ',' || at[1] == '+' || at[1] == '-' ? BETWEEN_ITEMS : BETWEEN_WORDS;
  return strchr("*/([,]", at[-1]) && *at != '*' ? BETWEEN_TOKENS : INSIDE_TOKEN;
}

/* How much of `rest` goes on a line with this much room. Only a comment can lack a gap. */
static size_t fitting(const char *rest, size_t size, size_t room) {
  if (size <= room)
    return size;
  for (gap worst = BETWEEN_ITEMS; worst < INSIDE_TOKEN; worst++)
    for (size_t end = room; end > (worst == BETWEEN_TOKENS ? 0 : room / 2); end--)
      if (gap_before(rest + end) <= worst)
        return end;
  return room;
}

/* Lines begin with `first` or `later`, and all but the last end with `ending`. */
static size_t fold(lp_source *source, const char *first, const char *later, const char *ending) {
  const char *rest = source->line->bytes;
  const char *end = rest + source->line->size;
  size_t breaks = 0;
  for (; lp_tick(source->text->job); breaks++) {
    const char *start = breaks ? later : first;
    size_t used = indent(source->text, source->depth) + strlen(start) + strlen(ending);
    size_t size = fitting(rest, (size_t)(end - rest), WIDTH - used);
    lp_text_put(source->text, start);
    lp_text_append(source->text, rest, size);
    rest += size + (rest + size < end && rest[size] == ' ');
    if (rest == end)
      break;
    lp_text_put(source->text, ending);
    lp_text_put(source->text, "\n");
  }
  source->line->size = 0;
  return breaks;
}

size_t lp_fold_line(lp_source *source) {
  return fold(source, "", "    ", source->language == LP_C ? "" : " &");
}

void lp_end_line(lp_source *source) {
  size_t breaks = lp_fold_line(source);
  if (source->language == LP_FORTRAN)
    lp_within_limit(source->text->job, breaks, MOST_CONTINUATIONS,
                    "continuation lines in the arguments of a Fortran procedure");
  lp_text_put(source->text, "\n");
}

void lp_end_statement(lp_source *source) {
  lp_text_put(source->line, source->language == LP_C ? ";" : "");
  lp_end_line(source);
}

/* A backslash, which ?? can spell too, would join the next line to a comment in C. */
static void escape_line(lp_source *source) {
  lp_text *line = source->line;
  size_t size = line->size;
  for (size_t at = 0; at < size;) {
    lp_character character = lp_first_character(line->bytes + at);
    char written[16] = {line->bytes[at]};
    if (character.code < ' ' || character.code > '~' || character.size > 1 || *written & 0x80 ||
        strchr("\\?", *written))
      (void)snprintf(written, sizeof written, "<U+%04X>", (unsigned)character.code);
    lp_text_put(line, written);
    at += character.size;
  }
  line->size -= size;
  memmove(line->bytes, line->bytes + size, line->size + 1);
}

void lp_end_comment(lp_source *source) {
  bool is_c = source->language == LP_C;
  if (source->line->size) {
    escape_line(source);
    fold(source, is_c ? "// " : "! ", is_c ? "//       " : "!       ", "");
  } else {
    lp_text_put(source->text, is_c ? "//" : "!");
  }
  lp_text_put(source->text, "\n");
}
