/* Polynomials in atoms, and products of their powers. */
#include "output/blocks.h"

#include <stdlib.h>

void *lp_with_room(lp_job *job, void *items, size_t count, size_t *capacity, size_t size) {
  if (lp_failed(job))
    return NULL;
  if (count < *capacity)
    return items;
  void *larger = lp_scratch_copy(job, items, count, 2 * count + 4, size);
  if (larger)
    *capacity = 2 * count + 4;
  return larger;
}

static bool has_value(const void *block, const void *value) {
  return lp_coef_equal(((const lp_print_block *)block)->value, *(const lp_coef *)value);
}

static size_t size_of(lp_polynomial x) {
  size_t size = x.term_count > 1 ? x.term_count + 1 : 0;
  for (size_t i = 0; i < x.term_count * x.constant_count; i++)
    size += x.exponents[i] > 0;
  return size;
}

lp_print_block *lp_block_of(lp_arranger *arranger, lp_coef polynomial) {
  lp_job *job = arranger->job;
  if (!lp_tick(job))
    return NULL;
  uint64_t hash = lp_coef_hash(polynomial);
  lp_print_block *block = lp_set_find(&arranger->blocks, hash, has_value, &polynomial);
  if (block || !(block = lp_scratch(job, 1, sizeof *block)))
    return block;
  uint32_t id = 0;
  block->value = polynomial;
  block->terms = lp_coef_polynomial(job, polynomial);
  block->atom = lp_coef_as_constant(polynomial, &id) ? arranger->atoms[id] : NULL;
  block->size = size_of(block->terms);
  return lp_set_add(job, &arranger->blocks, hash, block) && !lp_failed(job) ? block : NULL;
}

unsigned lp_tier_of(const lp_arranger *arranger, const lp_print_block *block) {
  unsigned tier = LP_CONSTANT_TIER;
  for (size_t i = 0; i < block->terms.constant_count; i++)
    if (tier < arranger->atoms[block->terms.constants[i]]->tier)
      tier = arranger->atoms[block->terms.constants[i]]->tier;
  return tier;
}

int64_t lp_exponent_in(const lp_block_product *product, const lp_print_block *block) {
  for (size_t i = 0; i < product->count; i++)
    if (product->powers[i].block == block)
      return product->powers[i].exponent;
  return 0;
}

void lp_times_block(lp_job *job, lp_block_product *product, lp_print_block *block,
                    int64_t exponent) {
  if (!block || !exponent ||
      !lp_within_limit(job, (size_t)llabs(exponent), LP_MAX_DEGREE, "in the degree of a value"))
    return;
  for (lp_block_power *power = product->powers, *end = power ? power + product->count : NULL;
       power != end; power++)
    if (power->block == block) {
      if (!(power->exponent += exponent))
        *power = product->powers[--product->count];
      return;
    }
  lp_block_power *powers =
      lp_with_room(job, product->powers, product->count, &product->capacity, sizeof *powers);
  if (!powers)
    return;
  powers[product->count++] = (lp_block_power){block, exponent};
  product->powers = powers;
}

void lp_times_product(lp_job *job, lp_block_product *product, const lp_block_product *x,
                      int64_t exponent) {
  if (lp_failed(job))
    return;
  product->number = lp_coef_mul(job, product->number, lp_coef_pow(job, x->number, exponent));
  for (size_t i = 0; i < x->count; i++)
    lp_times_block(job, product, x->powers[i].block, x->powers[i].exponent * exponent);
}

lp_coef lp_multiplied_out(lp_job *job, const lp_block_product *product) {
  lp_coef value = product->number;
  for (size_t i = 0; i < product->count; i++)
    value = lp_coef_mul(
        job, value, lp_coef_pow(job, product->powers[i].block->value, product->powers[i].exponent));
  return value;
}

/* The exponents of one term, in the marked columns and then in the others. */
typedef struct row {
  const uint32_t *exponents;
  size_t key_count;
  size_t term;
} row;

static int compare_keys(const row *x, const row *y) {
  for (size_t i = 0; i < x->key_count; i++)
    if (x->exponents[i] != y->exponents[i])
      return LP_COMPARE(x->exponents[i], y->exponents[i]);
  return 0;
}

static int compare_rows(const void *x, const void *y) {
  int order = compare_keys(x, y);
  return order ? order : LP_COMPARE(((const row *)x)->term, ((const row *)y)->term);
}

/* Copies the marked columns of a row, and then the others. */
static void keys_first(uint32_t *to, const uint32_t *from, const bool *is_key, size_t width) {
  for (int keys = 1; keys >= 0; keys--)
    for (size_t i = 0; i < width; i++)
      if (is_key[i] == keys)
        *to++ = from[i];
}

/* Of rows that have one key. `ids` are those of their columns. */
static lp_share share_of(lp_arranger *arranger, lp_polynomial x, const uint32_t *ids,
                         const row *rows, size_t count) {
  lp_job *job = arranger->job;
  size_t keys = rows->key_count;
  size_t width = x.constant_count - keys;
  lp_share share = {.key = {.number = lp_small(1)}};
  for (size_t i = 0; i < keys; i++)
    lp_times_block(job, &share.key, arranger->atoms[ids[i]]->block, rows->exponents[i]);
  lp_mark mark = lp_job_mark(job);
  lp_coef *multipliers = lp_scratch(job, count, sizeof *multipliers);
  uint32_t *exponents = lp_scratch(job, count * width + 1, sizeof *exponents);
  if (lp_failed(job))
    return share;
  for (size_t t = 0; t < count; t++) {
    multipliers[t] = x.multipliers[rows[t].term];
    memcpy(exponents + t * width, rows[t].exponents + keys, width * sizeof *exponents);
  }
  lp_polynomial rest = {count, width, ids + keys, multipliers, exponents};
  share.coefficient = lp_coef_keep(job, mark, lp_coef_from_polynomial(job, rest));
  return share;
}

lp_share *lp_split_by_atoms(lp_arranger *arranger, lp_polynomial x, const bool *is_key,
                            size_t *count) {
  lp_job *job = arranger->job;
  size_t width = x.constant_count;
  lp_share *shares = lp_scratch(job, x.term_count + 1, sizeof *shares);
  row *rows = lp_scratch(job, x.term_count + 1, sizeof *rows);
  uint32_t *ids = lp_scratch(job, (x.term_count + 1) * width + 1, sizeof *ids);
  *count = 0;
  if (lp_failed(job))
    return NULL;
  size_t key_count = 0;
  for (size_t i = 0; i < width; i++)
    key_count += is_key[i];
  keys_first(ids, x.constants, is_key, width);
  for (size_t t = 0; t < x.term_count; t++) {
    keys_first(ids + (t + 1) * width, x.exponents + t * width, is_key, width);
    rows[t] = (row){ids + (t + 1) * width, key_count, t};
  }
  qsort(rows, x.term_count, sizeof *rows, compare_rows);
  for (size_t start = 0, end = 0; start < x.term_count && lp_tick(job); start = end) {
    while (end < x.term_count && !compare_keys(rows + start, rows + end))
      end++;
    shares[(*count)++] = share_of(arranger, x, ids, rows + start, end - start);
  }
  *count = lp_failed(job) ? 0 : *count;
  return shares;
}
