/* Entries of the saved table that are nested lists of expressions, as components are. */
#include "storage/sections.h"

void lp_put_list(lp_writer *writer, lp_text *out, const lp_named_value *list) {
  lp_put_number(out, list->item_count);
  for (const lp_named_value *item = list->items; item < list->items + list->item_count; item++) {
    lp_put_number(out, !item->value);
    if (item->value)
      lp_put_number(out, lp_write_expression(writer, item->value));
    else
      lp_put_list(writer, out, item);
  }
}

void lp_expect_named_indices(lp_input *in, const lp_expr *x) {
  for (unsigned i = 0; x && i < x->free_count; i++)
    lp_expect(in, x->free[i].id < LP_FRESH_INDEX, "the free indices of a value");
}

static void get_list(const lp_reader *reader, lp_input *in, lp_named_value *list, unsigned depth) {
  static const char field[] = "a list of values";
  size_t count = lp_expect(in, depth < LP_MAX_RANK, field) ? lp_get_count(in, SIZE_MAX, field) : 0;
  lp_named_value *items = lp_scratch(in->job, count + 1, sizeof *items);
  for (size_t i = 0; items && i < count && lp_tick(in->job); i++)
    if (lp_get_flag(in))
      get_list(reader, in, &items[i], depth + 1);
    else
      lp_expect_named_indices(in, items[i].value = lp_get_spread_expression(reader, in));
  list->items = items;
  list->item_count = count;
}

void lp_get_list(const lp_reader *reader, lp_input *in, lp_named_value *list) {
  get_list(reader, in, list, 0);
}
