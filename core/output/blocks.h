/* The algebra behind a phrase. Private to this folder.
 *
 * A value is taken as a rational function of atoms: its constants, coordinates, functions and
 * roots, and the names that the user has given. Atoms are numbered, and play the part of constants
 * in an lp_coef. They count as independent, so every step is an identity of polynomials, and no
 * choice that is made here can change the value. Everything but the sets is a temporary. */
#ifndef LP_OUTPUT_BLOCKS_H
#define LP_OUTPUT_BLOCKS_H

#include "output/printer.h"

typedef struct lp_print_block lp_print_block;

/* A sum is grouped by the atoms of its highest tier. Those from LP_BACKGROUND on are unknown
 * functions. A function of more arguments is higher, and one of other unknown functions higher
 * still. */
enum {
  LP_CONSTANT_TIER,
  LP_KNOWN,
  LP_LOGARITHMIC,
  LP_BACKGROUND, /* unknown, but of a function that also stands in an exponent or below the bar */
  LP_UNKNOWN,
  LP_COMPOSITE = LP_UNKNOWN + LP_MAX_ARGUMENTS + 1
};

/* In the order in which they stand in a product. */
typedef enum lp_atom_kind {
  LP_ATOM_CONSTANT,
  LP_ATOM_NAME,
  LP_ATOM_SCALAR,   /* the base of `head`, to the power `unit` */
  LP_ATOM_ENCLOSED, /* the base of `head`, which is `content`; never left in a result */
  LP_ATOM_LAPLACIAN
} lp_atom_kind;

typedef struct lp_atom {
  lp_atom_kind kind;
  uint32_t id;
  uint32_t constant;
  const char *name;
  const lp_head *head;
  lp_coef unit;

  unsigned tier;
  int64_t order;   /* of a derivative */
  lp_coef content; /* of what is enclosed, or stands under a root; otherwise 0 */
  lp_print_block *block;
} lp_atom;

typedef struct lp_block_power {
  lp_print_block *block;
  int64_t exponent;
} lp_block_power;

typedef struct lp_block_product {
  lp_coef number; /* rational */
  lp_block_power *powers;
  size_t count, capacity;
} lp_block_product;

/* One atom, or a sum with no common number and a positive leading term. Equal ones are one pointer.
 */
struct lp_print_block {
  lp_coef value;
  lp_polynomial terms;
  lp_atom *atom; /* NULL for a sum */
  size_t size;   /* about its length in print */
  lp_block_product factors;
  bool is_factored;
  const lp_phrase *phrase; /* of a sum, once it is needed */
  bool is_negated;         /* the phrase is minus the value */
};

/* A polynomial that vanishes, and so lets one atom be written in terms of others. */
typedef struct lp_atom_relation {
  lp_coef polynomial;
  lp_polynomial terms;
  const lp_atom *defined; /* the atom that it brings in */
  const lp_atom *removed; /* the one that it takes out; NULL for any */
  bool is_eager;          /* it applies even where the result is no shorter */
} lp_atom_relation;

typedef struct lp_arranger {
  lp_printer *printer;
  lp_job *job;
  bool groups; /* if not, unknown functions are treated like coordinates */
  lp_set atom_set, blocks;
  lp_atom **atoms; /* by id */
  size_t atom_count, atom_capacity;
  lp_atom_relation *relations;
  size_t relation_count, relation_capacity;
} lp_arranger;

/* blocks.c */
/* Room for one more item in an array of temporaries. On failure it returns NULL. */
void *lp_with_room(lp_job *job, void *items, size_t count, size_t *capacity, size_t size);
/* The block of a polynomial that has no common number, and a positive leading term. */
lp_print_block *lp_block_of(lp_arranger *arranger, lp_coef polynomial);
unsigned lp_tier_of(const lp_arranger *arranger, const lp_print_block *block);
int64_t lp_exponent_in(const lp_block_product *product, const lp_print_block *block);
void lp_times_block(lp_job *job, lp_block_product *product, lp_print_block *block,
                    int64_t exponent);
void lp_times_product(lp_job *job, lp_block_product *product, const lp_block_product *x,
                      int64_t exponent);
lp_coef lp_multiplied_out(lp_job *job, const lp_block_product *product);

/* A monomial in some of the atoms, and the polynomial in the others that multiplies it. */
typedef struct lp_share {
  lp_block_product key;
  lp_coef coefficient;
} lp_share;

/* Groups `x` by the atoms whose columns are marked. */
lp_share *lp_split_by_atoms(lp_arranger *arranger, lp_polynomial x, const bool *is_key,
                            size_t *count);

/* atoms.c */
/* The atom that `model` describes, which is added if it is new. NULL after a failure. */
lp_atom *lp_atom_like(lp_arranger *arranger, lp_atom model);
/* NULL unless this function, or derivative of one, is an atom already. */
lp_atom *lp_known_atom(const lp_arranger *arranger, const lp_head *head);
int lp_compare_atoms(const lp_job *job, const lp_atom *x, const lp_atom *y);
/* A concrete `x`, as a numerator over its denominators. The blocks are not factored. */
lp_block_product lp_in_atoms(lp_arranger *arranger, const lp_expr *x);

/* relations.c */
/* The remainder of `x` on division by `relation`, both taken as polynomials in `atom`. */
lp_coef lp_remainder_in(lp_arranger *arranger, lp_coef x, lp_coef relation, const lp_atom *atom);
/* The highest power of the atom in any term. */
uint32_t lp_degree_in(lp_polynomial x, const lp_atom *atom);
/* Those of the user's names, of ∇², and of sines and cosines, for the atoms met so far. */
void lp_find_relations(lp_arranger *arranger);
/* `x`, after the eager relations. */
lp_coef lp_rewrite_eagerly(lp_arranger *arranger, lp_coef x);

/* shorten.c. Multiplies by a power of the factors of a rational function, each in its shortest
 * form. */
void lp_times_factors(lp_arranger *arranger, lp_block_product *product, lp_coef x,
                      int64_t exponent);

/* wording.c. The product as a term, in which the factors of `key` come last. So does `last`, a
 * further factor, which may be NULL. */
lp_phrase_term lp_term_of(lp_arranger *arranger, const lp_block_product *product,
                          const lp_block_product *key, const lp_phrase *last);

/* arrange.c. Sets the phrase of a sum, if it has none. False after a failure. */
bool lp_arrange_block(lp_arranger *arranger, lp_print_block *block);

#endif
