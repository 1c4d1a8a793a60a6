/* From a value to a polynomial in atoms, over its denominators. */
#include <stdlib.h>

#include "output/blocks.h"
#include "term/order.h"

/* The exponents of a polynomial are held as a full table, of terms by atoms. */
enum { LARGEST_TABLE = 1 << 26, SIZE_OF_A_BUILT_IN = 3 };

static uint64_t hash_of(const lp_atom *atom) {
  return lp_hash_pair(atom->head ? atom->head->base->key : atom->constant,
                      lp_coef_hash(atom->unit));
}

static bool is_same(const void *item, const void *key) {
  const lp_atom *x = item;
  const lp_atom *y = key;
  return x->kind == y->kind && x->constant == y->constant && x->name == y->name &&
         (!x->head || (x->head->base == y->head->base && x->head->negated == y->head->negated)) &&
         lp_coef_equal(x->unit, y->unit);
}

static unsigned tier_of_head(const lp_arranger *arranger, const lp_head *head) {
  if (!arranger->groups || head->kind != LP_HEAD_FUNCTION)
    return LP_KNOWN;
  if (head->function->builtin)
    return lp_head_calls(head, LP_LOG) ? LP_LOGARITHMIC : LP_KNOWN;
  for (unsigned i = 0; i < head->argument_count; i++)
    if (lp_has_unknown_function(arranger->job, head->arguments[i]))
      return LP_COMPOSITE;
  return LP_UNKNOWN + head->argument_count;
}

lp_atom *lp_atom_like(lp_arranger *arranger, lp_atom model) {
  lp_job *job = arranger->job;
  if (lp_failed(job))
    return NULL;
  lp_atom *atom = lp_set_find(&arranger->atom_set, hash_of(&model), is_same, &model);
  if (atom)
    return atom;
  lp_atom **atoms = lp_with_room(job, arranger->atoms, arranger->atom_count,
                                 &arranger->atom_capacity, sizeof(lp_atom *));
  if (!atoms || !(atom = lp_scratch_copy(job, &model, 1, 1, sizeof model)))
    return NULL;
  atom->id = (uint32_t)arranger->atom_count++;
  arranger->atoms = atoms;
  atoms[atom->id] = atom;
  if (atom->kind == LP_ATOM_SCALAR) {
    bool is_whole = lp_coef_is(atom->unit, 1);
    atom->tier = is_whole ? tier_of_head(arranger, atom->head->base) : LP_KNOWN;
    atom->order = is_whole && atom->head->base->function ? lp_function_order(atom->head->base) : 0;
  }
  atom->block = lp_block_of(arranger, lp_coef_constant(job, atom->id));
  if (atom->block && atom->kind == LP_ATOM_SCALAR && atom->head->base->function &&
      atom->head->base->function->builtin)
    atom->block->size = SIZE_OF_A_BUILT_IN;
  lp_set_add(job, &arranger->atom_set, hash_of(atom), atom);
  return lp_failed(job) ? NULL : atom;
}

static lp_atom scalar(const lp_head *head, lp_coef unit) {
  return (lp_atom){.kind = LP_ATOM_SCALAR, .head = head, .unit = unit};
}

lp_atom *lp_known_atom(const lp_arranger *arranger, const lp_head *head) {
  lp_atom model = scalar(head, lp_small(1));
  return head ? lp_set_find(&arranger->atom_set, hash_of(&model), is_same, &model) : NULL;
}

int lp_compare_atoms(const lp_job *job, const lp_atom *x, const lp_atom *y) {
  if (x == y || x->kind != y->kind)
    return LP_COMPARE(x->kind, y->kind);
  if (x->kind == LP_ATOM_CONSTANT)
    return LP_COMPARE(x->constant, y->constant);
  if (x->kind == LP_ATOM_NAME)
    return strcmp(x->name, y->name);
  const lp_head *left = x->head->base;
  const lp_head *right = y->head->base;
  bool is_one_call =
      left->function && left->function == right->function &&
      left->argument_count == right->argument_count &&
      !memcmp(left->arguments, right->arguments, left->argument_count * sizeof(lp_expr *));
  /* Of two derivatives of one order, that by the earlier argument comes first. */
  int order = is_one_call ? LP_COMPARE(x->order, y->order) : 0;
  if (!order)
    order = lp_head_compare(job, left, right) * (is_one_call ? -1 : 1);
  return order ? order : LP_COMPARE(x->id, y->id);
}

static void times_atom(lp_arranger *arranger, lp_block_product *monomial, const lp_atom *atom,
                       int64_t exponent) {
  if (atom)
    lp_times_block(arranger->job, monomial, atom->block, exponent);
}

/* The atom whose whole powers are those of the base of `head`. */
static const lp_atom *base_atom(lp_arranger *arranger, const lp_head *head) {
  lp_job *job = arranger->job;
  if (!head->negated && head->base->kind != LP_HEAD_BRACKETS)
    return lp_atom_like(arranger, scalar(head->base, lp_small(1)));
  lp_atom *atom = lp_atom_like(arranger, (lp_atom){.kind = LP_ATOM_ENCLOSED, .head = head});
  if (atom && lp_coef_is_zero(atom->content)) {
    lp_block_product content = lp_in_atoms(arranger, lp_radicand(job, head));
    atom->content = lp_multiplied_out(job, &content);
  }
  return atom;
}

/* Exp(x)^(3 k/2) is the cube of an atom, and x^(3/2) is x times one. */
static void times_head(lp_arranger *arranger, lp_block_product *monomial, const lp_head *head) {
  lp_job *job = arranger->job;
  bool is_exponential = lp_head_is_exponential(head);
  lp_coef whole = is_exponential ? lp_coef_numerator(job, lp_coef_content(job, head->exponent))
                                 : lp_coef_floor(job, head->exponent);
  int64_t times = lp_coef_is_small_integer(whole) ? lp_coef_small_value(whole) : INT64_MAX;
  if (!lp_within_limit(job, (size_t)llabs(times), LP_MAX_DEGREE, "in the degree of a value"))
    return;
  if (is_exponential) {
    lp_coef unit = lp_coef_div(job, head->exponent, whole);
    times_atom(arranger, monomial, lp_atom_like(arranger, scalar(head, unit)), times);
    return;
  }
  const lp_atom *base = base_atom(arranger, head);
  lp_coef rest = lp_coef_sub(job, head->exponent, whole);
  lp_atom *root = lp_coef_is_zero(rest) ? NULL : lp_atom_like(arranger, scalar(head, rest));
  if (root && base)
    root->content = base->kind == LP_ATOM_ENCLOSED ? base->content : base->block->value;
  times_atom(arranger, monomial, root, 1);
  times_atom(arranger, monomial, base, times);
}

typedef struct monomials {
  lp_block_product *items;
  size_t count, capacity;
} monomials;

/* Adds the terms of a polynomial in the session's constants, each times `factors`. */
static void add_terms(lp_arranger *arranger, monomials *list, lp_coef polynomial,
                      const lp_block_product *factors) {
  lp_job *job = arranger->job;
  lp_polynomial x = lp_coef_polynomial(job, polynomial);
  for (size_t t = 0; t < x.term_count && lp_tick(job); t++) {
    lp_block_product monomial = {.number = x.multipliers[t]};
    lp_times_product(job, &monomial, factors, 1);
    for (size_t i = 0; i < x.constant_count; i++)
      if (x.exponents[t * x.constant_count + i])
        times_atom(arranger, &monomial,
                   lp_atom_like(arranger, (lp_atom){.constant = x.constants[i]}),
                   x.exponents[t * x.constant_count + i]);
    lp_block_product *items =
        lp_with_room(job, list->items, list->count, &list->capacity, sizeof *items);
    if (!items)
      return;
    items[list->count++] = monomial;
    list->items = items;
  }
}

/* The sum of the monomials, after the least power of each atom, if it is negative, has gone to
 * `below`. */
static lp_coef sum_of(lp_arranger *arranger, monomials list, lp_block_product *below) {
  lp_job *job = arranger->job;
  size_t width = arranger->atom_count;
  if (!lp_within_limit(job, list.count * width, LARGEST_TABLE, "in the size of a value"))
    return lp_small(0);
  int64_t *least = lp_scratch(job, width + 1, sizeof *least);
  if (lp_failed(job))
    return lp_small(0);
  for (lp_block_product *term = list.items; term < list.items + list.count; term++)
    for (size_t i = 0; i < term->count; i++)
      if (least[term->powers[i].block->atom->id] > term->powers[i].exponent)
        least[term->powers[i].block->atom->id] = term->powers[i].exponent;
  for (size_t id = 0; id < width; id++)
    lp_times_block(job, below, arranger->atoms[id]->block, least[id]);

  lp_mark mark = lp_job_mark(job);
  uint32_t *ids = lp_scratch(job, (list.count + 1) * width + 1, sizeof *ids);
  lp_coef *multipliers = lp_scratch(job, list.count + 1, sizeof *multipliers);
  if (lp_failed(job))
    return lp_small(0);
  for (size_t id = 0; id < width; id++)
    ids[id] = (uint32_t)id;
  for (size_t t = 0; t < list.count; t++) {
    const lp_block_product *term = &list.items[t];
    uint32_t *exponents = ids + (t + 1) * width;
    multipliers[t] = term->number;
    for (size_t id = 0; id < width; id++)
      exponents[id] = (uint32_t)-least[id];
    for (size_t i = 0; i < term->count; i++)
      exponents[term->powers[i].block->atom->id] += (uint32_t)term->powers[i].exponent;
  }
  lp_polynomial sum = {list.count, width, ids, multipliers, ids + width};
  return lp_coef_keep(job, mark, lp_coef_from_polynomial(job, sum));
}

/* Multiplies by a power of a rational function, whose numerator and denominator become blocks. */
static void times_value(lp_arranger *arranger, lp_block_product *product, lp_coef x,
                        int64_t exponent) {
  lp_job *job = arranger->job;
  if (!lp_failed(job) && lp_coef_is_zero(x))
    lp_fail(job, LP_INVALID, "a factor of this value vanishes");
  if (lp_failed(job))
    return;
  lp_coef content = lp_coef_content(job, x);
  product->number = lp_coef_mul(job, product->number, lp_coef_pow(job, content, exponent));
  x = lp_coef_div(job, x, content);
  lp_coef sides[] = {lp_coef_numerator(job, x), lp_coef_denominator(job, x)};
  for (int i = 0; i < 2; i++)
    if (!lp_coef_is_rational(sides[i]))
      lp_times_block(job, product, lp_block_of(arranger, sides[i]), i ? -exponent : exponent);
}

static lp_coef common_denominator(lp_job *job, const lp_expr *x) {
  lp_mark mark = lp_job_mark(job);
  lp_coef common = lp_small(1);
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_coef own = lp_coef_denominator(job, lp_record_coef(at.record));
    lp_coef lacking = lp_coef_denominator(job, lp_coef_div(job, common, own));
    common = lp_coef_keep(job, mark, lp_coef_mul(job, common, lacking));
  }
  return common;
}

/* Not inlined, so that no term stays on the stack while a radicand is imported. */
static __attribute__((noinline)) const lp_head *const *
heads_of(lp_job *job, const lp_record *record, unsigned *count) {
  const lp_head *heads[LP_MAX_FACTORS];
  unsigned found = lp_record_heads(job, record, heads);
  const lp_head **copy = lp_scratch_copy(job, heads, found, found + 1, sizeof(lp_head *));
  *count = copy ? found : 0;
  return copy;
}

/* The enclosed atoms that are left in a numerator give way to their contents. */
static lp_coef open_enclosed(lp_arranger *arranger, lp_coef x) {
  for (size_t id = 0; id < arranger->atom_count && !lp_failed(arranger->job); id++) {
    const lp_atom *atom = arranger->atoms[id];
    if (atom->kind == LP_ATOM_ENCLOSED && lp_coef_holds(x, atom->id))
      x = lp_remainder_in(arranger, x,
                          lp_coef_sub(arranger->job, atom->block->value, atom->content), atom);
  }
  return x;
}

lp_block_product lp_in_atoms(lp_arranger *arranger, const lp_expr *x) {
  lp_job *job = arranger->job;
  const lp_block_product one = {.number = lp_small(1)};
  lp_block_product result = one;
  const lp_record *const *sorted = lp_sorted_terms(job, x);
  if (!sorted || !lp_tick(job))
    return result;
  lp_coef common = common_denominator(job, x);
  monomials above = {0};
  monomials constants = {0};
  for (size_t t = 0; t < x->count && lp_tick(job); t++) {
    lp_block_product factors = one;
    unsigned count = 0;
    const lp_head *const *heads = heads_of(job, sorted[t], &count);
    for (unsigned f = 0; f < count; f++)
      times_head(arranger, &factors, heads[f]);
    add_terms(arranger, &above, lp_coef_mul(job, lp_record_coef(sorted[t]), common), &factors);
  }
  add_terms(arranger, &constants, common, &one);

  lp_block_product below = one;
  times_value(arranger, &result, open_enclosed(arranger, sum_of(arranger, above, &below)), 1);
  times_value(arranger, &result, sum_of(arranger, constants, &below), -1);
  for (size_t i = 0; i < below.count; i++) {
    const lp_print_block *block = below.powers[i].block;
    times_value(arranger, &result,
                block->atom->kind == LP_ATOM_ENCLOSED ? block->atom->content : block->value,
                below.powers[i].exponent);
  }
  return result;
}
