/* The state of the Euler operator. Private to this folder.
 *
 * Up to a divergence, δL is at all times a sum of W δF over the pending factors F, where the
 * cofactor W has F's indices in the opposite positions. All that multiplies one factor is merged
 * before it is differentiated. */
#ifndef LP_VARIATION_PENDING_H
#define LP_VARIATION_PENDING_H

#include "algebra/tally.h"
#include "variation/vary.h"

typedef struct lp_pending {
  const lp_head *head;
  lp_index indices[LP_MAX_RANK]; /* all different */
  lp_lazy_sum cofactor;
} lp_pending;

typedef struct lp_variation {
  lp_job *job;
  const lp_head *field;
  const lp_connection *moved;    /* the connection that changes with the field, or NULL */
  unsigned moved_on;             /* the bundle on which it does */
  const lp_connection *by_parts; /* the connection whose divergences are dropped */
  lp_coef weight;                /* of the Lagrangian */
  bool rates_are_fields;         /* there is no integral over the parameters */
  lp_pending *factors;
  size_t count, capacity;
} lp_variation;

/* A temporary, with nothing pending. */
lp_variation *lp_variation_new(lp_job *job, lp_variation model);

/* Whether the tensor is one of the moved connection's, on that bundle. */
bool lp_is_moved(const lp_variation *self, const lp_tensor *tensor);
/* Whether the head depends on the field. */
bool lp_head_varies(const lp_variation *self, const lp_head *head);

/* These add W δF, and W δx. */
void lp_pass_to_factor(lp_variation *self, const lp_expr *w, lp_factor factor);
void lp_pass_to_expr(lp_variation *self, const lp_expr *w, const lp_expr *x);

/* The cofactor `w` of a factor with the indices `from`, for that factor with the indices `to`. */
const lp_expr *lp_move_cofactor(lp_job *job, const lp_expr *w, const lp_index *from, lp_factor to);

#endif
