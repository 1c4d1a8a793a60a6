/* Arranges a value as a paper would: a sum of monomials in its unknown functions, each with a
 * factored coefficient. The sums within those coefficients are grouped in their turn, by the
 * functions that are left, then by the coordinates, and last by the constants. */
#include <stdlib.h>

#include "output/blocks.h"

/* One term of a grouped sum: a monomial in the atoms that it is grouped by, and its coefficient. */
typedef struct entry {
  lp_block_product key, coefficient;
  const lp_phrase *merged; /* if several keys share the coefficient: their sum, written for `key` */
  const lp_job *job;       /* for sorting */
  unsigned tier;
  int64_t order, coordinate_degree, degree;
} entry;

typedef struct entries {
  entry *items;
  size_t count, capacity;
} entries;

static const lp_atom *atom_of_column(const lp_arranger *arranger, lp_polynomial x, size_t column) {
  return arranger->atoms[x.constants[column]];
}

static const void *function_of(const lp_atom *atom) {
  return atom->head ? (const void *)atom->head->base->function : atom;
}

static bool is_linear_in(lp_polynomial x, const bool *is_key) {
  for (size_t t = 0; t < x.term_count; t++) {
    uint64_t degree = 0;
    for (size_t i = 0; i < x.constant_count; i++)
      degree += is_key[i] ? x.exponents[t * x.constant_count + i] : 0;
    if (degree > 1)
      return false;
  }
  return true;
}

static bool is_better_key(const lp_atom *x, const lp_atom *y) {
  if (x->order != y->order)
    return x->order > y->order;
  return x->head &&
         (!y->head || x->head->base->function->symbol.id > y->head->base->function->symbol.id);
}

/* Nothing but the equation tells a perturbation ω(r) from a background m(r). So the keys become as
 * many functions as stand linearly, from the highest derivative down. False if there is none. */
static bool choose_linear_keys(lp_arranger *arranger, lp_polynomial x, bool *is_key) {
  enum { MOST_ATOMS = 64 };
  bool chosen[MOST_ATOMS] = {0};
  bool is_tried[MOST_ATOMS] = {0};
  bool has_any = false;
  int64_t highest = -1;
  while (x.constant_count <= MOST_ATOMS) {
    const lp_atom *best = NULL;
    for (size_t i = 0; i < x.constant_count; i++)
      if (is_key[i] && !is_tried[i] &&
          (!best || is_better_key(atom_of_column(arranger, x, i), best)))
        best = atom_of_column(arranger, x, i);
    if (!best || (!has_any && best->order < highest))
      break;
    highest = best->order;
    bool with[MOST_ATOMS];
    for (size_t i = 0; i < x.constant_count; i++) {
      bool belongs = is_key[i] && function_of(atom_of_column(arranger, x, i)) == function_of(best);
      is_tried[i] |= belongs;
      with[i] = chosen[i] || belongs;
    }
    if (is_linear_in(x, with)) {
      memcpy(chosen, with, x.constant_count);
      has_any = true;
    }
  }
  if (has_any)
    memcpy(is_key, chosen, x.constant_count);
  return has_any;
}

/* Marks the atoms to group a sum by. */
static void choose_keys(lp_arranger *arranger, const lp_print_block *sum, bool *is_key) {
  lp_polynomial x = sum->terms;
  unsigned tier = lp_tier_of(arranger, sum);
  bool has_derivative = false;
  for (size_t i = 0; i < x.constant_count; i++) {
    is_key[i] = atom_of_column(arranger, x, i)->tier == tier;
    has_derivative |= is_key[i] && atom_of_column(arranger, x, i)->order;
  }
  if (tier != LP_UNKNOWN + 1 || choose_linear_keys(arranger, x, is_key))
    return;
  for (size_t i = 0; i < x.constant_count && has_derivative; i++)
    is_key[i] &= atom_of_column(arranger, x, i)->order > 0;
}

/* The atom that decides where a term stands. */
static const lp_atom *leader_of(const entry *x) {
  const lp_atom *leader = NULL;
  for (size_t i = 0; i < x->key.count; i++) {
    const lp_atom *atom = x->key.powers[i].block->atom;
    if (!leader || atom->order > leader->order ||
        (atom->order == leader->order && lp_compare_atoms(x->job, atom, leader) < 0))
      leader = atom;
  }
  return leader;
}

static entry entry_of(lp_arranger *arranger, lp_block_product key, lp_block_product coefficient) {
  entry made = {.key = key, .coefficient = coefficient, .job = arranger->job};
  for (size_t i = 0; i < key.count; i++) {
    const lp_atom *atom = key.powers[i].block->atom;
    made.tier = made.tier < atom->tier ? atom->tier : made.tier;
    made.order = made.order < atom->order ? atom->order : made.order;
    made.degree += key.powers[i].exponent;
    if (atom->head && lp_head_is(atom->head->base, LP_COORDINATE) && lp_coef_is(atom->unit, 1))
      made.coordinate_degree += key.powers[i].exponent;
  }
  return made;
}

/* The term with more of the first atom in which they differ comes first. */
static int compare_keys(const entry *x, const entry *y) {
  const lp_atom *first = NULL;
  int order = 0;
  for (int side = 0; side < 2; side++) {
    const lp_block_product *key = side ? &y->key : &x->key;
    for (size_t i = 0; i < key->count; i++) {
      const lp_print_block *block = key->powers[i].block;
      int own = LP_COMPARE(lp_exponent_in(&y->key, block), lp_exponent_in(&x->key, block));
      if (own && (!first || lp_compare_atoms(x->job, block->atom, first) < 0)) {
        first = block->atom;
        order = own;
      }
    }
  }
  return order;
}

static bool is_of_one_argument(const entry *x) {
  return x->tier >= LP_BACKGROUND && x->tier <= LP_UNKNOWN + 1;
}

/* Functions of fields go last, by name, as in φ̈ + 3 H φ̇ + V′(φ). The others go by descending
 * derivatives, and the rest by descending powers. */
static int compare_entries(const void *first, const void *second) {
  const entry *x = first;
  const entry *y = second;
  bool is_composite = x->tier == LP_COMPOSITE;
  int order = LP_COMPARE(is_composite, y->tier == LP_COMPOSITE);
  if (!order && is_composite)
    order = LP_COMPARE(x->degree, y->degree);
  if (!order && is_composite)
    order = lp_compare_atoms(x->job, leader_of(x), leader_of(y));
  if (!order && is_of_one_argument(x) && is_of_one_argument(y))
    order = LP_COMPARE(y->order, x->order);
  if (!order)
    order = LP_COMPARE(y->tier, x->tier);
  if (!order && x->tier > LP_UNKNOWN + 1)
    order = LP_COMPARE(x->degree, y->degree);
  if (!order)
    order = LP_COMPARE(y->order, x->order);
  if (!order)
    order = LP_COMPARE(y->coordinate_degree, x->coordinate_degree);
  if (!order)
    order = LP_COMPARE(y->degree, x->degree);
  return order ? order : compare_keys(x, y);
}

static void add_entry(lp_job *job, entries *list, entry item) {
  entry *items = lp_with_room(job, list->items, list->count, &list->capacity, sizeof item);
  if (!items)
    return;
  items[list->count++] = item;
  list->items = items;
}

/* The one factor that is worth writing out term by term, or NULL. It holds the highest unknowns,
 * or else it is all but the number. */
static lp_print_block *main_sum_of(const lp_arranger *arranger, const lp_block_product *product) {
  lp_print_block *found = NULL;
  unsigned highest = LP_KNOWN;
  for (size_t i = 0; i < product->count; i++) {
    lp_block_power power = product->powers[i];
    unsigned tier = lp_tier_of(arranger, power.block);
    if (power.block->atom || tier < highest || power.exponent < 0)
      continue;
    found = tier > highest && power.exponent == 1 ? power.block : NULL;
    highest = tier;
  }
  return found;
}

static bool is_one_sum(const lp_block_product *product) {
  return product->count == 1 && product->powers->exponent == 1 && !product->powers->block->atom;
}

/* Adds the terms of scale * sum. */
static void add_groups(lp_arranger *arranger, entries *list, const lp_print_block *sum,
                       const lp_block_product *scale) {
  lp_job *job = arranger->job;
  lp_polynomial x = sum->terms;
  unsigned tier = lp_tier_of(arranger, sum);
  bool *is_key = lp_scratch(job, x.constant_count, sizeof *is_key);
  if (!lp_tick(job))
    return;
  choose_keys(arranger, sum, is_key);
  size_t count = 0;
  const lp_share *shares = lp_split_by_atoms(arranger, x, is_key, &count);
  for (size_t i = 0; i < count; i++) {
    lp_block_product coefficient = {.number = lp_small(1)};
    lp_times_product(job, &coefficient, scale, 1);
    lp_times_factors(arranger, &coefficient, shares[i].coefficient, 1);
    /* What has no key needs no parentheses. */
    lp_print_block *inner =
        is_one_sum(&coefficient) ? coefficient.powers->block : main_sum_of(arranger, &coefficient);
    if (!shares[i].key.count && inner && lp_tier_of(arranger, inner) <= tier &&
        inner->terms.term_count < x.term_count && !lp_exponent_in(scale, inner)) {
      lp_times_block(job, &coefficient, inner, -1);
      add_groups(arranger, list, inner, &coefficient);
    } else {
      add_entry(job, list, entry_of(arranger, shares[i].key, coefficient));
    }
  }
}

static entries grouped(lp_arranger *arranger, const lp_print_block *sum,
                       const lp_block_product *scale) {
  entries list = {0};
  add_groups(arranger, &list, sum, scale);
  if (lp_failed(arranger->job) || !list.count)
    return (entries){0};
  qsort(list.items, list.count, sizeof *list.items, compare_entries);
  return list;
}

static int64_t length_of(const lp_print_block *block, int64_t exponent) {
  return exponent ? (int64_t)block->size + (llabs(exponent) > 1) : 0;
}

static int64_t length_of_product(const lp_block_product *x) {
  int64_t length = 0;
  for (size_t i = 0; i < x->count; i++)
    length += length_of(x->powers[i].block, x->powers[i].exponent);
  return length;
}

/* The power of a block that is best taken out of the terms. It adds what that saves. Only within
 * parentheses may it be a denominator that some terms lack. */
static int64_t best_common_power(entries list, const lp_print_block *block, bool is_nested,
                                 int64_t *saving) {
  enum { MOST_CANDIDATES = 16, INNER_FRACTION = 2 };
  int64_t first = lp_exponent_in(&list.items->coefficient, block);
  bool is_common = true;
  for (size_t i = 0; i < list.count; i++)
    is_common &= lp_exponent_in(&list.items[i].coefficient, block) * first > 0;
  int64_t best = 0;
  int64_t most = 0;
  for (size_t k = 0; k < list.count && k < MOST_CANDIDATES; k++) {
    int64_t power = lp_exponent_in(&list.items[k].coefficient, block);
    if (!is_common && (!is_nested || power >= 0))
      continue;
    int64_t saved = -length_of(block, power);
    for (size_t i = 0; i < list.count; i++) {
      int64_t own = lp_exponent_in(&list.items[i].coefficient, block);
      saved += length_of(block, own) - length_of(block, own - power);
      saved += is_common && own < power ? -INNER_FRACTION : 0;
    }
    if (saved > most || (is_common && !best && saved == most)) {
      best = power;
      most = saved;
    }
  }
  *saving += most;
  return best;
}

/* Their greatest common number, with the sign of the first. */
static lp_coef common_number(lp_job *job, entries list) {
  lp_coef common = lp_small(0);
  for (size_t i = 0; i < list.count; i++)
    common = lp_coef_gcd(job, common, list.items[i].coefficient.number);
  return lp_coef_times(job, common, lp_coef_sign(list.items->coefficient.number));
}

/* What the terms have in common, among the blocks of `candidates`. */
static lp_block_product common_factor(lp_job *job, entries list, const lp_block_product *candidates,
                                      bool is_nested, int64_t *saving) {
  lp_block_product common = {.number = common_number(job, list)};
  for (size_t i = 0; i < candidates->count; i++)
    lp_times_block(job, &common, candidates->powers[i].block,
                   best_common_power(list, candidates->powers[i].block, is_nested, saving));
  return common;
}

static int64_t total_length(entries list) {
  int64_t length = 0;
  for (const entry *item = list.items; item < list.items + list.count; item++)
    length += 1 + 2 * (int64_t)item->key.count + length_of_product(&item->coefficient);
  return length;
}

static const lp_phrase *phrase_of_terms(lp_job *job, const lp_phrase_term *terms, size_t count) {
  lp_phrase *phrase = lp_scratch(job, 1, sizeof *phrase);
  if (lp_failed(job))
    return NULL;
  *phrase = (lp_phrase){terms, count, false};
  for (const lp_phrase_term *term = terms; term < terms + count; term++) {
    phrase->has_fractions |= !lp_coef_is_integer(term->number);
    for (const lp_piece *piece = term->pieces; piece < term->pieces + term->count; piece++)
      phrase->has_fractions |= lp_stands_below(piece) ||
                               (piece->kind == LP_PIECE_PHRASE && piece->phrase->has_fractions);
  }
  return phrase;
}

/* A number leads in 1 - k r² and 1 + 2 Φ, and a coordinate in r - 2 m(r). */
static void order_binomial(const lp_arranger *arranger, entries list) {
  if (list.count != 2)
    return;
  entry first = list.items[0];
  entry second = list.items[1];
  bool is_bare = first.tier >= LP_UNKNOWN && first.tier < LP_COMPOSITE && !first.order &&
                 first.degree == 1 && !first.coefficient.count;
  bool has_constant = false;
  for (size_t i = 0; i < first.coefficient.count; i++)
    has_constant |= lp_tier_of(arranger, first.coefficient.powers[i].block) == LP_CONSTANT_TIER;
  bool is_multiple = !lp_coef_is(first.coefficient.number, lp_coef_sign(first.coefficient.number));
  const lp_block_product *other = &second.coefficient;
  const lp_atom *only =
      other->count == 1 && other->powers->exponent > 0 ? other->powers->block->atom : NULL;
  bool is_coordinate = only && only->head && lp_head_is(only->head->base, LP_COORDINATE);
  if (!second.key.count &&
      (other->count ? is_bare && is_coordinate : has_constant || (is_bare && is_multiple))) {
    list.items[0] = second;
    list.items[1] = first;
  }
}

static bool has_denominator(const lp_block_product *x) {
  for (size_t i = 0; i < x->count; i++)
    if (x->powers[i].exponent < 0)
      return true;
  return false;
}

static bool have_same_blocks(const lp_block_product *x, const lp_block_product *y) {
  for (size_t i = 0; i < x->count && x->count == y->count; i++)
    if (lp_exponent_in(y, x->powers[i].block) != x->powers[i].exponent)
      return false;
  return x->count == y->count;
}

static const lp_phrase *phrase_of(lp_arranger *arranger, entries list,
                                  const lp_block_product *divisor);

/* Keys that have the same long coefficient, but for a number, share one copy of it. */
static entries merged(lp_arranger *arranger, entries list) {
  enum { LONG_COEFFICIENT = 6, MOST_ENTRIES = 200 };
  lp_job *job = arranger->job;
  for (size_t i = 0; i < list.count && list.count <= MOST_ENTRIES && lp_tick(job); i++) {
    entry *first = &list.items[i];
    int64_t least = first->tier == LP_LOGARITHMIC ? 1 : LONG_COEFFICIENT;
    if (first->tier <= LP_KNOWN || length_of_product(&first->coefficient) < least)
      continue;
    entries alike = {0};
    size_t kept = i + 1;
    for (size_t k = i; k < list.count; k++) {
      entry item = list.items[k];
      if (item.tier == first->tier && have_same_blocks(&item.coefficient, &first->coefficient)) {
        item.coefficient = (lp_block_product){.number = item.coefficient.number};
        add_entry(job, &alike, item);
      } else {
        list.items[kept++] = item;
      }
    }
    list.count = kept;
    if (alike.count < 2)
      continue;
    first->coefficient.number = common_number(job, alike);
    first->merged =
        phrase_of(arranger, alike, &(lp_block_product){.number = first->coefficient.number});
  }
  return list;
}

/* Within a coefficient, a denominator may go to the few terms that need it: (Ḣ + K/a²). */
static lp_phrase_term term_of_entry(lp_arranger *arranger, entry *item) {
  lp_job *job = arranger->job;
  lp_block_product *coefficient = &item->coefficient;
  if (item->merged)
    return lp_term_of(arranger, coefficient, &(lp_block_product){.number = lp_small(1)},
                      item->merged);
  lp_print_block *sum = has_denominator(coefficient) ? main_sum_of(arranger, coefficient) : NULL;
  if (!sum)
    return lp_term_of(arranger, coefficient, &item->key, NULL);
  lp_block_product rest = {.number = lp_small(1)};
  lp_times_product(job, &rest, coefficient, 1);
  lp_times_block(job, &rest, sum, -1);
  entries list = grouped(arranger, sum, &rest);
  if (!list.count)
    return (lp_phrase_term){0};
  order_binomial(arranger, list);
  lp_block_product common = common_factor(job, list, &rest, true, &(int64_t){0});
  if (have_same_blocks(&common, &rest))
    return lp_term_of(arranger, coefficient, &item->key, NULL);
  return lp_term_of(arranger, &common, &item->key, phrase_of(arranger, list, &common));
}

typedef struct term_list {
  lp_phrase_term *items;
  size_t count, capacity;
} term_list;

/* A term that is nothing but a sum needs no parentheses. */
static void add_term(lp_job *job, term_list *list, lp_phrase_term term) {
  if (term.count == 1 && term.pieces->kind == LP_PIECE_PHRASE &&
      lp_coef_is(term.pieces->exponent, 1) && lp_coef_is(term.number, lp_coef_sign(term.number))) {
    for (size_t i = 0; i < term.pieces->phrase->count; i++) {
      lp_phrase_term inner = term.pieces->phrase->terms[i];
      inner.number = lp_coef_mul(job, inner.number, term.number);
      add_term(job, list, inner);
    }
    return;
  }
  lp_phrase_term *items = lp_with_room(job, list->items, list->count, &list->capacity, sizeof term);
  if (!items)
    return;
  items[list->count++] = term;
  list->items = items;
}

/* The sum of the entries, divided by `divisor`. */
static const lp_phrase *phrase_of(lp_arranger *arranger, entries list,
                                  const lp_block_product *divisor) {
  lp_job *job = arranger->job;
  for (size_t i = 0; i < list.count; i++)
    lp_times_product(job, &list.items[i].coefficient, divisor, -1);
  list = merged(arranger, list);
  term_list found = {0};
  for (size_t i = 0; i < list.count && lp_tick(job); i++)
    add_term(job, &found, term_of_entry(arranger, &list.items[i]));
  return phrase_of_terms(job, found.items, found.count);
}

bool lp_arrange_block(lp_arranger *arranger, lp_print_block *block) {
  if (block->phrase)
    return true;
  entries list = grouped(arranger, block, &(lp_block_product){.number = lp_small(1)});
  if (!list.count)
    return false;
  order_binomial(arranger, list);
  lp_block_product sign = {.number = lp_small(1)};
  const lp_phrase *phrase = phrase_of(arranger, list, &sign);
  block->is_negated = phrase && lp_coef_sign(phrase->terms->number) < 0;
  for (size_t i = 0; block->is_negated && i < phrase->count; i++) {
    lp_phrase_term *term = (lp_phrase_term *)&phrase->terms[i];
    term->number = lp_coef_neg(arranger->job, term->number);
  }
  block->phrase = phrase;
  return phrase;
}

/* The derivatives of such a function become background, and the function itself is as if known. */
static void demote(lp_arranger *arranger, const lp_function *function) {
  for (size_t id = 0; function && id < arranger->atom_count; id++) {
    lp_atom *atom = arranger->atoms[id];
    if (atom->tier >= LP_UNKNOWN && atom->tier < LP_COMPOSITE && function_of(atom) == function)
      atom->tier = atom->order ? LP_BACKGROUND : LP_KNOWN;
  }
}

/* A function that stands below the bar, as the scale factor does, or in an exponent, belongs to the
 * coefficients of the others. */
static void find_background(lp_arranger *arranger, const lp_block_product *value) {
  for (size_t i = 0; i < value->count; i++) {
    lp_polynomial below = value->powers[i].block->terms;
    for (size_t k = 0; value->powers[i].exponent < 0 && k < below.constant_count; k++) {
      const lp_atom *atom = atom_of_column(arranger, below, k);
      if (atom->tier >= LP_UNKNOWN && !atom->order)
        demote(arranger, function_of(atom));
    }
  }
  for (size_t id = 0; id < arranger->atom_count && lp_tick(arranger->job); id++) {
    const lp_head *head = arranger->atoms[id]->head;
    const lp_head *exponent = head && lp_head_is_exponential(head)
                                  ? lp_sole_head(arranger->job, head->base->arguments[0])
                                  : NULL;
    demote(arranger, exponent ? exponent->function : NULL);
  }
}

/* Atoms go through the relations together, since a name may stand for φ̇² but not for φ̇. */
static lp_block_product factored(lp_arranger *arranger, const lp_block_product *value) {
  lp_block_product product = {.number = value->number};
  for (size_t i = 0; i < value->count; i++) {
    lp_block_power power = value->powers[i];
    if (power.block->atom)
      lp_times_factors(arranger, &product,
                       lp_coef_pow(arranger->job, power.block->value, power.exponent), 1);
    else
      lp_times_factors(arranger, &product, power.block->value, power.exponent);
  }
  return product;
}

static bool has_unknown_factor(const lp_arranger *arranger, const lp_block_product *product) {
  for (size_t i = 0; i < product->count; i++)
    if (lp_tier_of(arranger, product->powers[i].block) >= LP_BACKGROUND)
      return true;
  return false;
}

/* Over a sum, the terms should have no fractions of their own. */
static void join_denominators(lp_job *job, entries list, lp_block_product *common) {
  bool has_sum = false;
  for (size_t i = 0; i < common->count; i++)
    has_sum |= common->powers[i].exponent < 0 && !common->powers[i].block->atom;
  for (const entry *item = list.items; has_sum && item < list.items + list.count; item++)
    for (size_t i = 0; i < item->coefficient.count; i++) {
      lp_block_power power = item->coefficient.powers[i];
      int64_t lacking = power.exponent - lp_exponent_in(common, power.block);
      if (lacking < 0 && power.block->atom)
        lp_times_block(job, common, power.block, lacking);
    }
}

static const lp_phrase *arrange(lp_arranger *arranger, const lp_expr *x, bool as_one_term) {
  enum { WORTHWHILE_SHARE = 5 }; /* a common factor is taken out if that saves a fifth */
  lp_job *job = arranger->job;
  const lp_block_product one = {.number = lp_small(1)};
  lp_block_product value = lp_in_atoms(arranger, x);
  find_background(arranger, &value);
  lp_find_relations(arranger);
  lp_block_product product = factored(arranger, &value);
  lp_print_block *sum =
      is_one_sum(&product) ? product.powers->block : main_sum_of(arranger, &product);
  const lp_phrase *inner = NULL;
  if (sum && !lp_failed(job)) {
    lp_times_block(job, &product, sum, -1);
    entries list = grouped(arranger, sum, &product);
    if (!list.count)
      return NULL;
    int64_t saving = 0;
    order_binomial(arranger, list);
    product = common_factor(job, list, &list.items->coefficient, as_one_term, &saving);
    bool is_all = !product.count && lp_coef_is(lp_coef_pow(job, product.number, 2), 1);
    if (is_all && !as_one_term)
      return phrase_of(arranger, list, &one);
    if (!as_one_term && arranger->groups && !has_unknown_factor(arranger, &product) &&
        WORTHWHILE_SHARE * saving < total_length(list))
      return phrase_of(arranger, list, &one);
    join_denominators(job, list, &product);
    inner = phrase_of(arranger, list, &product);
  }
  lp_phrase_term term = lp_term_of(arranger, &product, &one, inner);
  return phrase_of_terms(job, lp_scratch_copy(job, &term, 1, 1, sizeof term), 1);
}

const lp_phrase *lp_arrange(lp_printer *printer, const lp_expr *x, bool as_one_term) {
  if (lp_failed(printer->job))
    return NULL;
  lp_arranger arranger = {.printer = printer,
                          .job = printer->job,
                          .groups = printer->options.grouping && !printer->options.factored};
  const lp_phrase *phrase = arrange(&arranger, x, as_one_term);
  lp_set_clear(&arranger.atom_set, NULL);
  lp_set_clear(&arranger.blocks, NULL);
  return lp_failed(printer->job) ? NULL : phrase;
}
