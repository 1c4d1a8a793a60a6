#include "base/text.h"

#include <string.h>

static void destroy(void *object) {
  lp_text *text = object;
  lp_free(text->bytes);
  lp_free(text);
}

lp_text *lp_text_new(lp_job *job) {
  lp_text *text = lp_adopt(job, lp_allocate(job, 1, sizeof *text), destroy);
  if (!text)
    return NULL;
  text->job = job;
  lp_text_put(text, "");
  return text->bytes ? text : NULL;
}

char *lp_text_reserve(lp_text *text, size_t size) {
  if (lp_failed(text->job))
    return NULL;
  if (text->size + size >= text->capacity) {
    char *bytes = lp_grow(text->job, text->bytes, &text->capacity, text->size + size + 1, 1);
    if (!bytes)
      return NULL;
    text->bytes = bytes;
  }
  return text->bytes + text->size;
}

void lp_text_append(lp_text *text, const void *bytes, size_t size) {
  char *end = lp_text_reserve(text, size);
  if (!end)
    return;
  memcpy(end, bytes, size);
  end[size] = '\0';
  text->size += size;
}

void lp_text_put(lp_text *text, const char *string) {
  /* Most are a few bytes, for which a loop is quicker than the calls of strlen and memcpy. */
  enum { SHORT = 8 };
  if (text->size + SHORT < text->capacity && !lp_failed(text->job)) {
    char *end = text->bytes + text->size;
    for (size_t i = 0; i < SHORT; i++)
      if (!(end[i] = string[i])) {
        text->size += i;
        return;
      }
    *end = '\0';
  }
  lp_text_append(text, string, strlen(string));
}

void lp_text_integer(lp_text *text, int64_t value) {
  char digits[24];
  char *const end = digits + sizeof digits;
  char *start = end;
  uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
  do
    *--start = (char)('0' + rest % 10);
  while (rest /= 10);
  if (value < 0)
    *--start = '-';
  lp_text_append(text, start, (size_t)(end - start));
}
