/* A value as it is to be read: a tree of sums and products. Private to this folder. */
#ifndef LP_OUTPUT_PHRASE_H
#define LP_OUTPUT_PHRASE_H

#include "term/expr.h"

typedef struct lp_phrase lp_phrase;

typedef enum lp_piece_kind {
  LP_PIECE_POLYNOMIAL, /* one constant, or a polynomial in them */
  LP_PIECE_SCALAR,     /* the base of a `head` without slots */
  LP_PIECE_NAME,       /* a word that stands for a value */
  LP_PIECE_LAPLACIAN,  /* of the function `head` */
  LP_PIECE_SUM,        /* a factor of a value, `sum`, whose terms are written one by one */
  LP_PIECE_PHRASE,
  /* The rest arise only as a term is written. */
  LP_PIECE_EXPONENTIAL, /* all the exponentials of the term, as one */
  LP_PIECE_GROUP,       /* a collected `sum`, which may have indices */
  LP_PIECE_TENSOR       /* a `head` with `indices` */
} lp_piece_kind;

/* One factor of a term. If its exponent is a negative number, it goes below the bar. */
typedef struct lp_piece {
  lp_piece_kind kind;
  bool trails; /* it stands after a stacked fraction, as do the pieces that follow it */
  lp_coef exponent;
  union {
    lp_coef polynomial;
    const lp_head *head;
    const char *name;
    const lp_expr *sum;
    const lp_phrase *phrase;
  };
  const struct lp_named_index *indices;
} lp_piece;

typedef struct lp_phrase_term {
  lp_coef number; /* rational */
  const lp_piece *pieces;
  size_t count;
} lp_phrase_term;

struct lp_phrase {
  const lp_phrase_term *terms;
  size_t count;
  bool has_fractions; /* at any depth */
};

static inline bool lp_stands_below(const lp_piece *piece) {
  return lp_coef_is_rational(piece->exponent) && lp_coef_sign(piece->exponent) < 0;
}

#endif
