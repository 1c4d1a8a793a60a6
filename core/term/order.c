#include "term/order.h"

#include <stdlib.h>

#include "base/hash.h"

static int fold_case(char c) {
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

/* Not strcasecmp, which depends on the host's locale. */
static int compare_symbols(const lp_symbol *x, const lp_symbol *y) {
  size_t i = 0;
  while (x->name[i] && fold_case(x->name[i]) == fold_case(y->name[i]))
    i++;
  int order = LP_COMPARE(fold_case(x->name[i]), fold_case(y->name[i]));
  if (!order)
    order = strcmp(x->name, y->name);
  return order ? order : LP_COMPARE(x->id, y->id);
}

/* Numbers under a root, then bare tensors, functions, brackets, and operators. */
static unsigned class_of(const lp_head *base) {
  if (lp_head_is_bracketed(base, LP_BRACKETED_CONSTANT))
    return 0;
  return lp_head_is_operator(base) ? 1 + LP_HEAD_PERTURBATION : 1 + base->kind;
}

static int compare_own_parts(const lp_job *job, const lp_head *x, const lp_head *y) {
  int order = LP_COMPARE(x->kind, y->kind);
  if (!order && x->function)
    order = compare_symbols(&x->function->symbol, &y->function->symbol);
  if (!order && x->connection)
    order = compare_symbols(&x->connection->symbol, &y->connection->symbol);
  if (!order)
    order = LP_COMPARE(x->argument_count, y->argument_count);
  for (unsigned i = 0; !order && i < x->argument_count; i++)
    order = lp_interned_compare(job, x->arguments[i], y->arguments[i]);
  for (unsigned i = 0; !order && i < x->number_count; i++)
    order = LP_COMPARE(x->numbers[i], y->numbers[i]);
  if (!order)
    order = LP_COMPARE(lp_order_code(x->order), lp_order_code(y->order));
  if (!order && x->parameter)
    order = compare_symbols(&x->parameter->symbol, &y->parameter->symbol);
  return order ? order : LP_COMPARE(x->bracketed, y->bracketed);
}

int lp_head_compare(const lp_job *job, const lp_head *x, const lp_head *y) {
  if (x->base == y->base)
    return x->negated != y->negated ? LP_COMPARE(x->negated, y->negated)
                                    : lp_coef_compare(x->exponent, y->exponent);
  x = x->base;
  y = y->base;
  int order = LP_COMPARE(lp_derivatives_around(x), lp_derivatives_around(y));
  if (!order)
    order = LP_COMPARE(class_of(x), class_of(y));
  if (!order && x->tensor && x->tensor != y->tensor)
    order = compare_symbols(&x->tensor->symbol, &y->tensor->symbol);
  if (!order && x->operand)
    order = lp_head_compare(job, x->operand, y->operand);
  return order ? order : compare_own_parts(job, x, y);
}

/* Finds the first difference, so that the terms are off the stack before the recursion. */
static __attribute__((noinline)) int compare_records(const lp_job *job, const lp_record *x,
                                                     const lp_record *y, const lp_head *heads[2]) {
  lp_term left;
  lp_term right;
  lp_term_unpack(job, &left, x, 0);
  lp_term_unpack(job, &right, y, 0);
  int order = LP_COMPARE(left.size.factors, right.size.factors);
  for (unsigned f = 0; !order && f < left.size.factors; f++)
    if (left.heads[f] != right.heads[f]) {
      heads[0] = left.heads[f];
      heads[1] = right.heads[f];
      return 0;
    }
  for (unsigned s = 0; !order && s < left.size.slots; s++)
    order = LP_COMPARE(left.slots[s], right.slots[s]);
  return order ? order : lp_coef_compare(lp_record_coef(x), lp_record_coef(y));
}

int lp_record_compare(const lp_job *job, const lp_record *x, const lp_record *y) {
  const lp_head *heads[2] = {NULL, NULL};
  int order = compare_records(job, x, y, heads);
  return heads[0] ? lp_head_compare(job, heads[0], heads[1]) : order;
}

int lp_interned_compare(const lp_job *job, const lp_expr *x, const lp_expr *y) {
  int order = LP_COMPARE(x->count, y->count);
  for (size_t i = 0; x != y && !order && i < x->count; i++)
    order = lp_record_compare(job, x->sorted[i], y->sorted[i]);
  return order;
}

/* Terms are sorted by keys: strings of numbers, in which each head stands as its rank. */

typedef struct ranked_head {
  const lp_head *head;
  const lp_job *job;
  uint32_t rank;
} ranked_head;

typedef struct keyed_term {
  uint64_t word; /* the eight bytes of the key that are being compared */
  size_t offset; /* of the key */
  const lp_record *record;
} keyed_term;

static bool has_head(const void *item, const void *head) {
  return ((const ranked_head *)item)->head == head;
}

static int compare_ranked(const void *x, const void *y) {
  const ranked_head *left = *(ranked_head *const *)x;
  return lp_head_compare(left->job, left->head, (*(ranked_head *const *)y)->head);
}

static void rank_heads(lp_job *job, lp_set *ranks, const lp_expr *x) {
  lp_term term;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_term_unpack(job, &term, at.record, x->free_count);
    for (unsigned f = 0; f < term.size.factors; f++) {
      const lp_head *head = term.heads[f];
      if (lp_set_find(ranks, head->key, has_head, head))
        continue;
      ranked_head *entry = lp_scratch(job, 1, sizeof *entry);
      if (!entry || !lp_set_add(job, ranks, head->key, entry))
        return;
      *entry = (ranked_head){head, job, 0};
    }
  }
  ranked_head **list = lp_scratch(job, ranks->count, sizeof(ranked_head *));
  if (!list)
    return;
  for (size_t i = 0, next = 0; i < ranks->capacity; i++)
    if (ranks->entries[i].item)
      list[next++] = ranks->entries[i].item;
  qsort(list, ranks->count, sizeof(ranked_head *), compare_ranked);
  for (uint32_t i = 0; i < ranks->count; i++)
    list[i]->rank = i;
}

/* One byte for a small number and four for a large one, so that bytes compare as numbers do. */
static uint8_t *put_ordered(uint8_t *out, uint32_t number) {
  if (number < UINT8_MAX) {
    *out++ = (uint8_t)number;
    return out;
  }
  *out++ = UINT8_MAX;
  for (int shift = 16; shift >= 0; shift -= 8)
    *out++ = (uint8_t)(number >> shift);
  return out;
}

/* The number of factors, their ranks in ascending order, and then their slots and places. */
static void append_key(lp_text *keys, const lp_set *ranks, const lp_term *term) {
  struct sorted_factor {
    uint32_t rank;
    uint16_t place, first_slot;
  } sorted[LP_MAX_FACTORS];
  unsigned count = term->size.factors;
  for (uint16_t f = 0, first = 0; f < count; first = (uint16_t)(first + term->heads[f++]->rank)) {
    const ranked_head *entry = lp_set_find(ranks, term->heads[f]->key, has_head, term->heads[f]);
    unsigned i = f;
    for (; i > 0 && sorted[i - 1].rank > entry->rank; i--)
      sorted[i] = sorted[i - 1];
    sorted[i] = (struct sorted_factor){entry->rank, f, first};
  }
  uint8_t *const start =
      (uint8_t *)lp_text_reserve(keys, 4 * (size_t)(1 + 2 * count + term->size.slots));
  if (!start)
    return;
  uint8_t *out = put_ordered(start, count);
  for (unsigned i = 0; i < count; i++)
    out = put_ordered(out, sorted[i].rank);
  for (unsigned i = 0; i < count; i++)
    for (unsigned s = 0; s < term->heads[sorted[i].place]->rank; s++)
      out = put_ordered(out, term->slots[sorted[i].first_slot + s]);
  for (unsigned i = 0; i < count; i++)
    out = put_ordered(out, sorted[i].place);
  keys->size += (size_t)(out - start);
}

static void load_words(keyed_term *terms, size_t count, const char *keys) {
  for (size_t i = 0; i < count; i++) {
    const uint8_t *bytes = (const uint8_t *)keys + terms[i].offset;
    uint64_t word = 0;
    for (size_t b = 0; b < sizeof word; b++)
      word = word << 8 | bytes[b];
    terms[i].word = word;
  }
}

static void swap_terms(keyed_term *x, keyed_term *y) {
  keyed_term kept = *x;
  *x = *y;
  *y = kept;
}

/* Multikey quicksort (Bentley and Sedgewick), since keys share long beginnings. No key begins with
 * another, so what lies past its end never decides. */
static void sort_keyed(lp_job *job, keyed_term *terms, size_t count, const char *keys) {
  while (count > 1 && lp_tick_by(job, 1 + count / 16)) {
    uint64_t pivot = terms[lp_hash_pair(count, terms->word) % count].word;
    size_t less = 0;
    size_t greater = count;
    for (size_t i = 0; i < greater;)
      if (terms[i].word < pivot)
        swap_terms(&terms[less++], &terms[i++]);
      else if (terms[i].word > pivot)
        swap_terms(&terms[--greater], &terms[i]);
      else
        i++;
    sort_keyed(job, terms, less, keys);
    sort_keyed(job, terms + greater, count - greater, keys);
    terms += less;
    count = greater - less;
    keys += sizeof pivot;
    load_words(terms, count > 1 ? count : 0, keys);
  }
}

static void sort_terms(lp_job *job, const lp_record **sorted, const lp_expr *x) {
  lp_set ranks = {0};
  rank_heads(job, &ranks, x);
  keyed_term *terms = lp_scratch(job, x->count, sizeof *terms);
  lp_text *keys = lp_text_new(job);
  lp_term term;
  keyed_term *next = terms;
  for (lp_cursor at = lp_terms_of(x); terms && keys && lp_next_term(&at) && lp_tick(job); next++) {
    *next = (keyed_term){.offset = keys->size, .record = at.record};
    lp_term_unpack(job, &term, at.record, x->free_count);
    append_key(keys, &ranks, &term);
  }
  lp_set_clear(&ranks, NULL);
  if (!terms || !keys)
    return;
  lp_text_append(keys, &(uint64_t){0}, sizeof(uint64_t));
  if (lp_failed(job))
    return;
  load_words(terms, x->count, keys->bytes);
  sort_keyed(job, terms, x->count, keys->bytes);
  for (size_t i = 0; i < x->count; i++)
    sorted[i] = terms[i].record;
}

const lp_record *const *lp_sorted_terms(lp_job *job, const lp_expr *x) {
  if (lp_failed(job))
    return NULL;
  if (x->sorted)
    return x->sorted;
  if (x->spread)
    return lp_fail(job, LP_INVALID, "this command cannot take a spread expression");
  const lp_record **sorted = lp_allocate(job, x->count, sizeof(lp_record *));
  if (!sorted)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  if (x->count > 1)
    sort_terms(job, sorted, x);
  else if (x->count)
    sorted[0] = lp_first_record(x);
  lp_job_rewind(job, mark);
  if (lp_failed(job)) {
    lp_free(sorted);
    return NULL;
  }
  return ((lp_expr *)x)->sorted = sorted;
}

lp_run lp_sorted_run(lp_job *job, const lp_expr *x, size_t first) {
  if (x->spread)
    return x->spread->run(job, x, first);
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  return sorted ? (lp_run){sorted + first, x->count - first} : (lp_run){0};
}
