/* Gives names to indices. Within one outermost term, arguments and Lie vectors included, no name
 * serves two dummies, except in different terms of a nested sum. */
#include <stdlib.h>

#include "output/printer.h"
#include "term/order.h"

const char *lp_spelling(lp_printer *printer, const lp_symbol *symbol) {
  size_t place = symbol->id < LP_FIRST_BUILTIN_ID
                     ? symbol->id
                     : printer->job->session->symbol_count + symbol->id - LP_FIRST_BUILTIN_ID;
  char **spelling = &printer->symbols[place].spelling;
  if (!*spelling) {
    lp_text *text = lp_text_new(printer->job);
    if (!text)
      return "";
    printer->notation->spell(text, symbol);
    *spelling = lp_concatenate(printer->job, "", text->bytes);
  }
  return *spelling ? *spelling : "";
}

const char *lp_spelling_by_id(lp_printer *printer, uint32_t id) {
  return lp_spelling(printer, printer->job->session->symbols[id]);
}

/* A name made up from e must not look like a user's own e1 or e_1, nor like a free index. */
static uint32_t first_unused_number(const lp_printer *printer, const char *stem) {
  enum { LARGEST_SUFFIX = 1000000000 };
  const lp_session *session = printer->job->session;
  size_t length = strlen(stem);
  uint32_t first = 1;
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if ((symbol->is_builtin && !printer->symbols[id].is_free) ||
        strncmp(symbol->name, stem, length) != 0)
      continue;
    const char *rest = symbol->name + length;
    char *end = NULL;
    unsigned long suffix = strtoul(rest + (*rest == '_'), &end, 10);
    if (!*end && suffix >= first && suffix < LARGEST_SUFFIX)
      first = (uint32_t)suffix + 1;
  }
  return first;
}

lp_named_index lp_name_dummy(lp_printer *printer, unsigned bundle, bool up) {
  const lp_session *session = printer->job->session;
  uint32_t first = session->bundles[bundle]->first_index;
  uint32_t count = session->bundles[bundle]->index_count;
  uint32_t *used = &printer->dummies.used[bundle];
  while (*used < count) {
    uint32_t id = first + (*used)++;
    if (!printer->symbols[id].is_free)
      return (lp_named_index){id, 0, up};
  }
  uint32_t last = first + count - 1;
  if (!printer->first_made_up[bundle])
    printer->first_made_up[bundle] = first_unused_number(printer, session->symbols[last]->name);
  return (lp_named_index){last, printer->first_made_up[bundle] + (*used)++ - count, up};
}

const lp_named_index *lp_name_free_indices(lp_printer *printer, const lp_expr *x) {
  if (!x->free_count)
    return NULL;
  lp_named_index *names = lp_scratch(printer->job, x->free_count, sizeof *names);
  for (unsigned i = 0; names && i < x->free_count; i++) {
    lp_index index = x->free[i];
    names[i] = index.id < LP_FRESH_INDEX ? (lp_named_index){index.id, 0, index.up}
                                         : lp_name_dummy(printer, index.bundle, index.up);
  }
  return names;
}

static bool precedes(const lp_job *job, const lp_head *x, const lp_head *y) {
  if (!x->rank != !y->rank)
    return !x->rank;
  return x != y && lp_head_compare(job, x, y) < 0;
}

static void sort_factors(const lp_job *job, lp_layout *layout) {
  const lp_named_index *indices = layout->by_slot;
  layout->scalar_count = 0;
  for (unsigned i = 0; i < layout->term.size.factors; i++) {
    const lp_head *head = layout->term.heads[i];
    unsigned place = i;
    for (; place && precedes(job, head, layout->factors[place - 1].head); place--)
      layout->factors[place] = layout->factors[place - 1];
    layout->factors[place] = (struct lp_placed_factor){head, indices};
    indices += head->rank;
    layout->scalar_count += !head->rank;
  }
}

bool lp_may_be_box(const lp_printer *printer, const lp_head *head) {
  return printer->options.boxes && !printer->options.postfix && head->kind == LP_HEAD_DERIVATIVE &&
         head->operand->kind == LP_HEAD_DERIVATIVE &&
         head->operand->connection == head->connection && lp_keeps_first_metric(head->connection);
}

bool lp_is_box(const lp_printer *printer, const lp_head *head, const lp_named_index *indices) {
  return lp_may_be_box(printer, head) &&
         indices[head->rank - 1].symbol == indices[head->rank - 2].symbol &&
         indices[head->rank - 1].number == indices[head->rank - 2].number;
}

/* In the order of their labels, which in a canonical term follows the chain of contractions. Those
 * that a box hides use up no name. */
static void name_dummies(lp_printer *printer, lp_layout *layout) {
  enum { HIDDEN = UINT8_MAX };
  const lp_term *term = &layout->term;
  uint8_t bundle_of[LP_MAX_SLOTS];
  unsigned end = term->free_count + (term->size.slots - term->free_count) / 2;
  memset(bundle_of, 0, end);
  const lp_slot *slots = term->slots;
  for (unsigned i = 0; i < term->size.factors; slots += term->heads[i++]->rank) {
    for (unsigned j = 0; j < term->heads[i]->rank; j++)
      bundle_of[lp_label(slots[j])] = term->heads[i]->slots[j].bundle;
    for (const lp_head *head = term->heads[i]; lp_head_is_operator(head); head = head->operand)
      if (lp_may_be_box(printer, head) && slots[head->rank - 1] == lp_mate(slots[head->rank - 2]))
        bundle_of[lp_label(slots[head->rank - 1])] = HIDDEN;
  }
  for (unsigned label = term->free_count; label < end; label++)
    layout->by_label[label] = bundle_of[label] == HIDDEN
                                  ? (lp_named_index){UINT32_MAX, label, true}
                                  : lp_name_dummy(printer, bundle_of[label], true);
}

void lp_lay_out(lp_printer *printer, lp_layout *layout, const lp_record *record,
                const lp_named_index *free, unsigned free_count) {
  lp_term *term = &layout->term;
  if (record)
    lp_term_unpack(printer->job, term, record, free_count);
  else
    lp_term_init(term, 0);
  for (unsigned label = 0; label < free_count; label++)
    layout->by_label[label] = free[label];
  name_dummies(printer, layout);
  for (unsigned i = 0; i < term->size.slots; i++) {
    layout->by_slot[i] = layout->by_label[lp_label(term->slots[i])];
    layout->by_slot[i].up = lp_is_up(term->slots[i]);
  }
  sort_factors(printer->job, layout);
}
