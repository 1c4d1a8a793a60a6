/* The order of a perturbation: how often it is differentiated by each constant of the expansion.
 * With one constant, only the first entry is used.
 *
 * The orders within a bound are numbered so that place(j + k) = place(j) + place(k):
 *
 *   for (size_t place = 0; place < lp_orders_within(n); place++)
 *     use(lp_order_at(place, n));                                                                */
#ifndef LP_GEOMETRY_ORDER_H
#define LP_GEOMETRY_ORDER_H

#include <string.h>

#include "symbol/session.h"

typedef struct lp_order {
  uint16_t in[LP_MAX_EXPANSION];
} lp_order;

/* `n` derivatives by one constant. */
static inline lp_order lp_order_in(unsigned constant, unsigned n) {
  lp_order order = {0};
  order.in[constant] = (uint16_t)n;
  return order;
}

static inline unsigned lp_order_total(lp_order order) {
  unsigned total = 0;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    total += order.in[i];
  return total;
}

/* Whether it is in the first constant alone. */
static inline bool lp_order_is_plain(lp_order order) {
  return lp_order_total(order) == order.in[0];
}

static inline bool lp_order_equal(lp_order x, lp_order y) {
  return !memcmp(&x, &y, sizeof x);
}

/* For hashes and messages between ranks. A plain order is its own code. */
static inline uint64_t lp_order_code(lp_order order) {
  uint64_t code = 0;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    code |= (uint64_t)order.in[i] << 16 * i;
  return code;
}

static inline lp_order lp_order_of_code(uint64_t code) {
  lp_order order;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    order.in[i] = (uint16_t)(code >> 16 * i);
  return order;
}

static inline bool lp_order_within(lp_order order, lp_order bound) {
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    if (order.in[i] > bound.in[i])
      return false;
  return true;
}

static inline lp_order lp_order_add(lp_order x, lp_order y) {
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    x.in[i] = (uint16_t)(x.in[i] + y.in[i]);
  return x;
}

/* `y` is within `x`. */
static inline lp_order lp_order_sub(lp_order x, lp_order y) {
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    x.in[i] = (uint16_t)(x.in[i] - y.in[i]);
  return x;
}

static inline size_t lp_orders_within(lp_order bound) {
  size_t count = 1;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    count *= bound.in[i] + 1U;
  return count;
}

static inline size_t lp_order_place(lp_order order, lp_order bound) {
  size_t place = 0;
  for (unsigned i = LP_MAX_EXPANSION; i-- > 0;)
    place = place * (bound.in[i] + 1U) + order.in[i];
  return place;
}

static inline lp_order lp_order_at(size_t place, lp_order bound) {
  lp_order order = {0};
  for (unsigned i = 0; place; place /= bound.in[i++] + 1U)
    order.in[i] = (uint16_t)(place % (bound.in[i] + 1U));
  return order;
}

/* The products of those of the entries. */
lp_coef lp_order_factorial(lp_job *job, lp_order n);
lp_coef lp_order_binomial(lp_job *job, lp_order n, lp_order k);

/* Fails if the order is past the limits, or has more entries than the session's expansion. */
bool lp_check_order(lp_job *job, lp_order order);

/* As the label of a tensor, a plain order is its number. The others take up a range of negative
 * labels, which means this only in a session whose expansion has several constants. */
int32_t lp_order_label(lp_order order);
bool lp_is_mixed_label(const lp_session *session, int32_t label);
/* `label` is a mixed one, or lies between 0 and LP_MAX_ORDER. */
lp_order lp_label_order(int32_t label);

#endif
