/* The components of heads and expressions, from their definitions in coordinates.
 * Nothing here knows what a ring is made of, or uses a formula of the symbolic engine.
 *
 * Positions are strings with a 'u' or a 'd' for each slot. */
#ifndef LP_EVALUATE_EVALUATE_H
#define LP_EVALUATE_EVALUATE_H

#include "evaluate/array.h"
#include "term/expr.h"

/* heads.c. The result belongs to the space, which computes it once. NULL on failure. */
const lp_word *lp_components(const lp_ring *ring, const lp_head *head, const char *positions);
/* The same for one of a connection's tensors. */
const lp_word *lp_components_of(const lp_ring *ring, const lp_connection *connection, lp_role role,
                                const char *positions);
/* Adds a head to `out`, from the components of what it is made of. */
void lp_add_head(const lp_ring *ring, lp_word *out, const lp_head *head, const char *positions);
/* Adds the components `x` of a head to `out`, with one slot moved to this position. */
void lp_move_slot(const lp_ring *ring, lp_word *out, const lp_head *head, unsigned slot,
                  char position, const lp_word *x);
void lp_space_clear(lp_space *space);

/* geometry.c. The positions in which a tensor is defined. The metric gives all others. */
void lp_given_positions(const lp_tensor *tensor, char *positions);

/* Adds a bare tensor, in those positions, to `out`. */
void lp_add_tensor(const lp_ring *ring, lp_word *out, const lp_head *head);
void lp_add_inverse_metric(const lp_ring *ring, lp_word *out, const lp_connection *connection);

/* The same for the perturbation of this order of a head. */
void lp_add_perturbation(const lp_ring *ring, lp_word *out, const lp_head *head,
                         const char *positions, lp_order order);

/* traces.c. `x` has the components of a bare tensor in these positions. */
typedef struct lp_slot_pair {
  const lp_head *head;
  const char *positions;
  unsigned first, second; /* of one bundle */
} lp_slot_pair;

/* Its trace over the two slots, as a temporary. */
lp_word *lp_array_trace(const lp_ring *ring, lp_slot_pair pair, const lp_word *x);
/* Takes away from `x` whatever keeps one of its traces from vanishing. */
void lp_remove_traces(const lp_ring *ring, lp_word *x, const lp_head *head, const char *positions);

/* network.c. A temporary with a slot for each free index of `x`, in their order. If `probes` has
 * a vector for each of them, they are contracted with it, and the result is one element. */
lp_word *lp_evaluate(const lp_ring *ring, const lp_expr *x, const lp_word *const *probes);

#endif
