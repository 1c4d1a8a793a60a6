/* From a product of blocks to the pieces of a term, in the order in which they are read. */
#include "output/blocks.h"

/* The places in a term, from left to right. */
typedef enum place {
  CONSTANTS,
  CONSTANT_SUMS,
  KNOWN,
  EXPONENTIALS,
  BUILT_INS,
  SUMS,
  LAST_SUM,
  UNKNOWN,
  KEYS
} place;

typedef struct placed_piece {
  lp_piece piece;
  place where;
  const lp_print_block *block; /* NULL for the last sum */
} placed_piece;

static place place_of(const lp_arranger *arranger, const lp_print_block *block) {
  unsigned tier = lp_tier_of(arranger, block);
  if (tier == LP_CONSTANT_TIER)
    return block->atom ? CONSTANTS : CONSTANT_SUMS;
  if (!block->atom)
    return SUMS;
  if (block->atom->kind != LP_ATOM_SCALAR)
    return UNKNOWN;
  const lp_function *function = block->atom->head->base->function;
  if (!function)
    return KNOWN;
  if (!function->builtin)
    return arranger->groups ? UNKNOWN : BUILT_INS;
  return function->builtin == LP_EXP ? EXPONENTIALS : BUILT_INS;
}

static bool precedes(const lp_job *job, const placed_piece *x, const placed_piece *y) {
  if (x->where != y->where)
    return x->where < y->where;
  const lp_atom *left = x->block->atom;
  const lp_atom *right = y->block->atom;
  if (!left || !right)
    return x->block->size != y->block->size ? x->block->size < y->block->size
                                            : lp_coef_compare(x->block->value, y->block->value) < 0;
  if (left->tier != right->tier && (left->tier > LP_UNKNOWN + 1 || right->tier > LP_UNKNOWN + 1))
    return left->tier < right->tier;
  if (left->order != right->order)
    return left->order < right->order;
  if (x->where >= UNKNOWN && left->kind != right->kind)
    return left->kind == LP_ATOM_SCALAR;
  return lp_compare_atoms(job, left, right) < 0;
}

/* Takes out of `rest` the highest power of `base`, or of its inverse, that shows there. */
static int64_t take_out_power(lp_job *job, lp_block_product *rest, const lp_block_product *base) {
  int64_t times = 0;
  for (size_t i = 0; i < base->count; i++) {
    int64_t own = lp_exponent_in(rest, base->powers[i].block) / base->powers[i].exponent;
    if (!own || (i && (own < 0) != (times < 0)))
      return 0;
    if (!i || (own < 0 ? own > times : own < times))
      times = own;
  }
  if (times)
    lp_times_product(job, rest, base, -times);
  return times;
}

/* x √x is one piece, x^(3/2). Returns the exponent of its base, and takes the x out of `rest`. */
static lp_coef exponent_of_root(lp_arranger *arranger, lp_block_power root,
                                lp_block_product *rest) {
  lp_job *job = arranger->job;
  const lp_atom *atom = root.block->atom;
  lp_block_product base = {.number = lp_small(1)};
  lp_times_factors(arranger, &base, atom->content, 1);
  return lp_coef_add(job, lp_coef_times(job, atom->unit, root.exponent),
                     lp_small(take_out_power(job, rest, &base)));
}

static bool is_root(const lp_print_block *block) {
  return block->atom && !lp_coef_is_zero(block->atom->content);
}

static lp_piece piece_of_atom(lp_job *job, const lp_atom *atom, int64_t exponent) {
  lp_piece piece = {.exponent = lp_small(exponent)};
  if (atom->kind == LP_ATOM_CONSTANT) {
    piece.kind = LP_PIECE_POLYNOMIAL;
    piece.polynomial = lp_coef_constant(job, atom->constant);
  } else if (atom->kind == LP_ATOM_NAME) {
    piece.kind = LP_PIECE_NAME;
    piece.name = atom->name;
  } else if (atom->kind == LP_ATOM_LAPLACIAN) {
    piece.kind = LP_PIECE_LAPLACIAN;
    piece.head = atom->head;
  } else {
    piece.kind = LP_PIECE_SCALAR;
    piece.head = atom->head;
    piece.exponent = lp_coef_times(job, atom->unit, exponent);
  }
  return piece;
}

typedef struct wording {
  lp_arranger *arranger;
  lp_coef number;
  placed_piece *pieces;
  size_t count;
} wording;

static void insert(wording *self, placed_piece piece) {
  if (lp_coef_is_zero(piece.piece.exponent))
    return;
  size_t at = self->count++;
  for (; at && precedes(self->arranger->job, &piece, &self->pieces[at - 1]); at--)
    self->pieces[at] = self->pieces[at - 1];
  self->pieces[at] = piece;
}

static void add_power(wording *self, lp_block_power power, bool is_key) {
  lp_arranger *arranger = self->arranger;
  lp_print_block *block = power.block;
  placed_piece placed = {.where = is_key ? KEYS : place_of(arranger, block), .block = block};
  if (block->atom) {
    placed.piece = piece_of_atom(arranger->job, block->atom, power.exponent);
  } else if (lp_arrange_block(arranger, block)) {
    placed.piece = (lp_piece){
        .kind = LP_PIECE_PHRASE, .exponent = lp_small(power.exponent), .phrase = block->phrase};
    if (block->is_negated && power.exponent % 2)
      self->number = lp_coef_neg(arranger->job, self->number);
  }
  insert(self, placed);
}

/* The piece for a root of this coordinate or function, or NULL. */
static placed_piece *root_of(wording *self, const lp_print_block *base) {
  for (placed_piece *placed = self->pieces; placed < self->pieces + self->count; placed++)
    if (placed->piece.kind == LP_PIECE_SCALAR &&
        lp_coef_equal(placed->block->atom->content, base->value))
      return placed;
  return NULL;
}

/* √(r f)/√r is √f. The root is taken apart only over factors that have roots of their own in the
 * term, and so are positive. */
static void name_root(wording *self, placed_piece *root, lp_block_product *rest) {
  lp_job *job = self->arranger->job;
  lp_block_product base = {.number = lp_small(1)};
  lp_times_factors(self->arranger, &base, root->block->atom->content, 1);
  lp_print_block *name = NULL;
  for (size_t i = 0; i < base.count; i++) {
    lp_block_power power = base.powers[i];
    if (!name && power.exponent == 1 && power.block->atom &&
        power.block->atom->kind == LP_ATOM_NAME)
      name = power.block;
    else if (!root_of(self, power.block))
      return;
  }
  if (!name || !lp_coef_is(base.number, 1))
    return;
  lp_coef exponent = root->piece.exponent;
  for (size_t i = 0; i < base.count; i++) {
    placed_piece *other = base.powers[i].block == name ? NULL : root_of(self, base.powers[i].block);
    if (other)
      other->piece.exponent = lp_coef_add(job, other->piece.exponent,
                                          lp_coef_times(job, exponent, base.powers[i].exponent));
  }
  int64_t whole = lp_exponent_in(rest, name);
  lp_times_block(job, rest, name, -whole);
  root->piece = (lp_piece){.kind = LP_PIECE_NAME,
                           .exponent = lp_coef_add(job, exponent, lp_small(whole)),
                           .name = name->atom->name};
}

/* Moves the roots from `rest` to the pieces. */
static void add_roots(wording *self, lp_block_product *rest) {
  lp_job *job = self->arranger->job;
  for (size_t i = 0; i < rest->count && !lp_failed(job);) {
    lp_block_power power = rest->powers[i++];
    if (!is_root(power.block))
      continue;
    lp_times_block(job, rest, power.block, -power.exponent);
    lp_piece root = piece_of_atom(job, power.block->atom, power.exponent);
    root.exponent = exponent_of_root(self->arranger, power, rest);
    insert(self, (placed_piece){root, KNOWN, power.block});
    i = 0;
  }
  for (size_t i = 0; i < self->count; i++)
    name_root(self, &self->pieces[i], rest);
  size_t kept = 0;
  for (size_t i = 0; i < self->count; i++)
    if (!lp_coef_is_zero(self->pieces[i].piece.exponent))
      self->pieces[kept++] = self->pieces[i];
  self->count = kept;
}

/* Keys and the last sum follow a stacked fraction, as fractions must. Anything else that would
 * leave a bare 1 above the bar stands there. */
static void mark_trailing(wording *self) {
  bool is_first = true;
  for (placed_piece *placed = self->pieces; placed < self->pieces + self->count; placed++) {
    if (lp_stands_below(&placed->piece) &&
        !(placed->piece.kind == LP_PIECE_SCALAR && lp_head_is_exponential(placed->piece.head)))
      continue;
    bool has_fractions =
        placed->piece.kind == LP_PIECE_PHRASE && placed->piece.phrase->has_fractions;
    if (has_fractions || (!is_first && (placed->where == KEYS || placed->where == LAST_SUM))) {
      placed->piece.trails = true;
      return;
    }
    if (placed->where == KEYS)
      return;
    is_first = false;
  }
}

lp_phrase_term lp_term_of(lp_arranger *arranger, const lp_block_product *product,
                          const lp_block_product *key, const lp_phrase *last) {
  lp_job *job = arranger->job;
  size_t room = product->count + key->count + 1;
  wording self = {arranger, lp_small(1), lp_scratch(job, room, sizeof *self.pieces), 0};
  lp_piece *pieces = lp_scratch(job, room, sizeof *pieces);
  lp_block_product rest = {.number = lp_small(1)};
  lp_times_product(job, &rest, product, 1);
  lp_times_product(job, &rest, key, 1);
  add_roots(&self, &rest);
  self.number = rest.number;
  for (size_t i = 0; i < rest.count && !lp_failed(job); i++) {
    lp_print_block *block = rest.powers[i].block;
    add_power(&self, rest.powers[i], lp_exponent_in(key, block) && block->atom->tier > LP_KNOWN);
  }
  if (lp_failed(job))
    return (lp_phrase_term){0};
  if (last)
    insert(&self, (placed_piece){{.kind = LP_PIECE_PHRASE, .exponent = lp_small(1), .phrase = last},
                                 LAST_SUM,
                                 NULL});
  mark_trailing(&self);
  for (size_t i = 0; i < self.count; i++)
    pieces[i] = self.pieces[i].piece;
  return (lp_phrase_term){self.number, pieces, self.count};
}
