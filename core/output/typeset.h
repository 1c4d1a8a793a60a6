/* What the notations for human readers share: indices as scripts, and operators as signs. */
#ifndef LP_OUTPUT_TYPESET_H
#define LP_OUTPUT_TYPESET_H

#include "output/printer.h"

enum { LP_MOST_PRIMES = 3, LP_MOST_DOTS = 2, LP_MOST_SUBSCRIPTS = 8 };

/* Numbers in a script. Colour goes between the two pairs of delimiters. */
typedef struct lp_numerals {
  lp_delimiters script, brackets;
  lp_integer_writer *write;
} lp_numerals;

typedef struct lp_typography {
  /* A name or a PrintAs, made harmless. */
  void (*word)(lp_text *text, const char *word);
  /* Neighbouring indices in one position. `marks[i]` stands before index i, and may be empty. */
  void (*script)(lp_printer *printer, const lp_named_index *indices, const char *const *marks,
                 unsigned count);
  /* The bytes of the one letter that a spelling is, but for its subscript; 0 if it is more. */
  size_t (*letter_size)(const char *spelling);
  /* A spelling with further words in its subscript, after a comma if they are to stand `apart`. */
  void (*subscripted)(lp_text *text, const char *spelling, const char *const *words, unsigned count,
                      bool apart);
  lp_numerals labels, perturbative_order;
  lp_delimiters derivative_orders, colour;
  const char *primes[LP_MOST_PRIMES];
  lp_delimiters conjugate;
  const char *before_builtin; /* the word of symbol/builtin.h */
  lp_delimiters dots[LP_MOST_DOTS];
  const char *box, *ams_box, *laplacian;
  const char *perturbation;
  lp_delimiters partial; /* around a coordinate */
  lp_delimiters lie_along_name, lie_along_product;
  const char *after_operator;
} lp_typography;

static inline const char *lp_word_of(const lp_symbol *symbol) {
  return symbol->print_as && *symbol->print_as ? symbol->print_as : symbol->name;
}

/* For the fields of lp_notation. */
void lp_typeset_symbol(lp_text *text, const lp_symbol *symbol, const lp_typography *typography);
void lp_typeset_tensor(lp_printer *printer, const lp_head *head, const lp_named_index *indices);

/* functions.c */
void lp_typeset_function(lp_printer *printer, const lp_head *head);
/* Whether a function is written after partial derivatives, as in ∂_t∂_x Φ. */
bool lp_has_partials(lp_printer *printer, const lp_head *head);
/* Whether it ends in the orders of its derivatives, as G^(1,0) does with no arguments. */
bool lp_ends_in_orders(lp_printer *printer, const lp_head *head);

#endif
