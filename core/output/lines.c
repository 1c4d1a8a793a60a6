/* Breaks a text into lines. It is first written as one, with a list of the places where it may
 * break. */
#include "output/printer.h"

lp_draft lp_begin_draft(lp_printer *printer) {
  printer->rigid++;
  return (lp_draft){printer->text->size, printer->dummies};
}

size_t lp_end_draft(lp_printer *printer, const lp_draft *draft) {
  printer->rigid--;
  return printer->options.width ? printer->notation->width(printer->text->bytes + draft->size) : 0;
}

void lp_discard_draft(lp_printer *printer, const lp_draft *draft) {
  printer->text->size = draft->size;
  printer->text->bytes[draft->size] = '\0';
  printer->dummies = draft->dummies;
  for (lp_known_symbol *last = NULL;
       (last = printer->last_introduced) && last->introduced_at > draft->size;) {
    last->introduced_at = 0;
    printer->last_introduced = last->introduced_before;
  }
}

void lp_allow_break(lp_printer *printer, bool is_in_product) {
  if (printer->rigid || !printer->options.width)
    return;
  lp_break *breaks = lp_grow(printer->job, printer->breaks, &printer->break_capacity,
                             printer->break_count + 1, sizeof *breaks);
  if (!breaks)
    return;
  breaks[printer->break_count++] = (lp_break){printer->text->size, printer->depth, is_in_product};
  printer->breaks = breaks;
}

/* The text between the breaks is in stretches. Stretch i ends at break i, and the last at the end.
 */
static size_t start_of(const lp_printer *printer, size_t stretch) {
  if (stretch > printer->break_count)
    return printer->text->size;
  return stretch ? printer->breaks[stretch - 1].offset : 0;
}

static size_t width_of_stretch(lp_printer *printer, size_t stretch) {
  char *end = printer->text->bytes + start_of(printer, stretch + 1);
  char held = *end;
  *end = '\0';
  size_t width = printer->notation->width(printer->text->bytes + start_of(printer, stretch));
  *end = held;
  return width;
}

static const char *lead_of(const lp_printer *printer, size_t stretch) {
  bool is_in_product = stretch && printer->breaks[stretch - 1].is_in_product;
  return is_in_product ? printer->notation->continued_product : "";
}

/* The first stretch of the line after the one that `first` begins. The line ends at the outermost
 * break that leaves it half full. A product is broken only if nothing else will do. */
static size_t end_of_line(lp_printer *printer, size_t first) {
  const lp_notation *notation = printer->notation;
  size_t room = printer->options.width;
  size_t column = notation->width(lead_of(printer, first));
  if (first)
    column += notation->width(strchr(notation->next_line, '\n') + 1);
  size_t best = first + 1;
  uint64_t least = UINT64_MAX;
  for (size_t stretch = first; lp_tick(printer->job); stretch++) {
    column += width_of_stretch(printer, stretch);
    if (column > room && stretch > first)
      break;
    if (stretch == printer->break_count)
      return stretch + 1;
    const lp_break *at = &printer->breaks[stretch];
    uint64_t badness = 2 * column < room ? UINT32_MAX : at->depth;
    badness += at->is_in_product ? 2 * (uint64_t)UINT32_MAX : 0;
    if (badness <= least) {
      least = badness;
      best = stretch + 1;
    }
  }
  return best;
}

static bool is_tall(lp_printer *printer, size_t first, size_t end) {
  char *last = printer->text->bytes + start_of(printer, end);
  char held = *last;
  *last = '\0';
  bool found =
      strstr(printer->text->bytes + start_of(printer, first), printer->notation->embedding->tall);
  *last = held;
  return found;
}

void lp_write_lines(lp_printer *printer, lp_text *lines) {
  const lp_notation *notation = printer->notation;
  const lp_embedding *embedding = printer->options.is_embedded ? notation->embedding : NULL;
  size_t height = 0;
  bool was_tall = false;
  size_t first = 0;
  for (size_t end = 0; end <= printer->break_count && !lp_failed(printer->job);) {
    first = end;
    end = end_of_line(printer, first);
    const char *opening = first ? notation->next_line : notation->first_line;
    if (embedding) {
      bool tall = is_tall(printer, first, end);
      height += 1 + (size_t)tall;
      opening = tall || was_tall ? embedding->next_tall_line : embedding->next_line;
      if (!first)
        opening = end <= printer->break_count ? embedding->block.open : "";
      if (height > embedding->block_height) {
        opening = embedding->next_block;
        height = 1 + (size_t)tall;
      }
      was_tall = tall;
    }
    lp_text_put(lines, opening);
    lp_text_put(lines, lead_of(printer, first));
    lp_text_append(lines, printer->text->bytes + start_of(printer, first),
                   start_of(printer, end) - start_of(printer, first));
  }
  lp_text_put(lines, embedding && first ? embedding->block.close : "");
}
