/* Multiplies out products of sums into a sink. */
#ifndef LP_ALGEBRA_PRODUCT_H
#define LP_ALGEBRA_PRODUCT_H

#include "algebra/sink.h"

/* An expression as part of a term: its free index number i has the label `labels[i]`. */
typedef struct lp_piece {
  const lp_expr *expr;
  const uint16_t *labels;
} lp_piece;

/* Terms made for one product or derivative, before they are merged: a week's work for a core. */
#define LP_MAX_RAW_TERMS 1e13

/* Refuses at once a formula of `raw` terms, which merge to no fewer than `different`. */
bool lp_expect_raw_terms(lp_job *job, double raw, double different);

/* Emits coef * term * pieces. `term` is left as it was; `pieces` may be reordered. */
void lp_emit_product(lp_sink *sink, lp_term *term, lp_coef coef, lp_piece *pieces, size_t count);
/* The two steps of that, for pieces that are not zero. The first puts the outermost one first. */
void lp_order_pieces(lp_piece *pieces, size_t count);
void lp_emit_ordered_product(lp_sink *sink, lp_term *term, lp_coef coef, const lp_piece *pieces,
                             size_t count);

/* Indices by name, turned into labels. A name that stands twice is a dummy. */
typedef struct lp_labelling {
  lp_index *free; /* ascending by id */
  unsigned free_count;
  unsigned label_count;
  uint16_t *labels; /* for each of the given indices */
} lp_labelling;

/* Labels the indices of `first` and then `second`. Fails if one stands twice in the same position,
 * or more than twice. The arrays are temporaries. */
bool lp_label_indices(lp_job *job, lp_labelling *labelling, const lp_index *first,
                      unsigned first_count, const lp_index *second, unsigned second_count);

/* coef * factors, in which no index may stand more than twice. */
const lp_expr *lp_product(lp_job *job, lp_coef coef, const lp_expr *const *factors, size_t count);

/* An empty term, with the labelling's dummies already taken. */
void lp_term_init_labelled(lp_term *term, const lp_labelling *labelling);

/* Two factors, ready to be multiplied into the empty `term`. */
typedef struct lp_pair {
  lp_labelling names;
  lp_piece pieces[2];
  lp_term term;
} lp_pair;

bool lp_label_pair(lp_job *job, lp_pair *pair, const lp_expr *x, const lp_expr *y);

#endif
