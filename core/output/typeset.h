/* What the notations for human readers share: indices as scripts, and operators as signs. */
#ifndef LP_OUTPUT_TYPESET_H
#define LP_OUTPUT_TYPESET_H

#include "output/printer.h"

enum { LP_MOST_PRIMES = 3 };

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
  lp_numerals labels, perturbative_order;
  lp_delimiters derivative_orders, colour;
  const char *primes[LP_MOST_PRIMES];
  const char *before_builtin; /* the word of symbol/builtin.h */
  const char *perturbation;
  lp_delimiters partial; /* around a coordinate */
  lp_delimiters lie_along_name, lie_along_product;
  const char *after_operator;
} lp_typography;

/* For the fields of lp_notation. */
void lp_typeset_symbol(lp_text *text, const lp_symbol *symbol, const lp_typography *typography);
void lp_typeset_tensor(lp_printer *printer, const lp_head *head, const lp_named_index *indices);
void lp_typeset_function(lp_printer *printer, const lp_head *head);
/* Whether a function is written after partial derivatives, as in ∂_t∂_x Φ(t, x). */
bool lp_has_partials(const lp_job *job, const lp_head *head);

#endif
