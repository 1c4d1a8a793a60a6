/* Replaces factors by expressions, at any depth. Most commands are one of these.
 *
 *   static const lp_expr *replace(lp_job *job, lp_rewriter *self, lp_factor factor) {
 *     if (!lp_head_is(factor.head, LP_EINSTEIN))
 *       return lp_rewrite_inside(job, self, factor);
 *     return ...a formula in factor.indices...;
 *   }
 *   lp_rewrite(job, &(lp_rewriter){.traits = LP_HAS(LP_EINSTEIN), .replace = replace}, x);
 *
 * `replace` runs on the command's own thread, once for each different head, placement of indices
 * and pattern of traces. The products are then multiplied out on all threads. */
#ifndef LP_CALCULUS_REWRITE_H
#define LP_CALCULUS_REWRITE_H

#include "algebra/algebra.h"
#include "algebra/product.h"

typedef struct lp_rewriter lp_rewriter;

struct lp_rewriter {
  lp_traits traits; /* only heads with one of these are offered */
  lp_form form;     /* of the result */
  /* An expression with the factor's free indices, or zero. Its own dummies come from
   * lp_fresh_index, and the factor's indices may be nameless too. */
  const lp_expr *(*replace)(lp_job *job, lp_rewriter *self, lp_factor factor);
  void *data;
  struct lp_memo *memo; /* lp_rewrite's own; nested calls with this rewriter share it */
};

const lp_expr *lp_rewrite(lp_job *job, lp_rewriter *rewriter, const lp_expr *x);

/* The same, if replacing a factor never brings one of the traits back. Where a term would multiply
 * out to very many, its factors are replaced one at a time, and the terms are simplified between.
 */
const lp_expr *lp_rewrite_in_stages(lp_job *job, lp_rewriter *rewriter, const lp_expr *x);

/* The factor, rebuilt around its rewritten operand, arguments and Lie vector. A bare tensor comes
 * back as it is. */
const lp_expr *lp_rewrite_inside(lp_job *job, lp_rewriter *rewriter, lp_factor factor);

/* Simplifies `x`, with a command applied to each base of a power and argument of a function. */
typedef const lp_expr *lp_scalar_command(lp_job *job, const lp_expr *scalar, const void *data);
const lp_expr *lp_rewrite_arguments(lp_job *job, const lp_expr *x, lp_scalar_command *command,
                                    const void *data);

/* The steps of lp_rewrite, for a caller that shares the work among ranks and has set the memo. */

/* A term as the factors that stay, times the replacements of the others. */
typedef struct lp_split_term {
  lp_term term;
  size_t count;
  lp_piece pieces[LP_MAX_FACTORS];
  uint16_t labels[LP_MAX_SLOTS];
} lp_split_term;

/* Fills the memo, in the order in which `x` is stored. */
void lp_replace_factors(lp_job *job, lp_rewriter *rewriter, const lp_expr *x);
void lp_split(lp_job *job, lp_split_term *split, const lp_rewriter *rewriter,
              const lp_record *record, unsigned free_count);
const lp_expr *lp_multiply_replaced(lp_job *job, const lp_rewriter *rewriter, const lp_expr *x);

#endif
