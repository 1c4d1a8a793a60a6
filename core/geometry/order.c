#include "geometry/order.h"

/* The range ends where that of the wildcards begins; see term/head.h. */
enum {
  BITS_EACH = 7,
  END_OF_MIXED = -(1 << 30),
  FIRST_MIXED = END_OF_MIXED - (1 << BITS_EACH * LP_MAX_EXPANSION)
};

_Static_assert(LP_MAX_MIXED_ORDER < 1 << BITS_EACH, "a mixed order must fit a label");

lp_coef lp_order_factorial(lp_job *job, lp_order n) {
  lp_coef product = lp_factorial(job, n.in[0]);
  for (unsigned i = 1; i < LP_MAX_EXPANSION; i++)
    if (n.in[i])
      product = lp_coef_mul(job, product, lp_factorial(job, n.in[i]));
  return product;
}

lp_coef lp_order_binomial(lp_job *job, lp_order n, lp_order k) {
  lp_coef product = lp_binomial(job, n.in[0], k.in[0]);
  for (unsigned i = 1; i < LP_MAX_EXPANSION; i++)
    if (k.in[i])
      product = lp_coef_mul(job, product, lp_binomial(job, n.in[i], k.in[i]));
  return product;
}

bool lp_check_order(lp_job *job, lp_order order) {
  if (lp_order_is_plain(order))
    return lp_within_limit(job, order.in[0], LP_MAX_ORDER, "in the order of a perturbation");
  for (unsigned i = job->session->order_length; i < LP_MAX_EXPANSION; i++)
    if (order.in[i])
      lp_fail(job, LP_INVALID,
              "an order has %u entries, but the metric is perturbed in %u parameter%s", i + 1,
              job->session->order_length, job->session->order_length > 1 ? "s" : "");
  return lp_within_limit(job, lp_order_total(order), LP_MAX_MIXED_ORDER,
                         "in the total order of a perturbation in several parameters");
}

int32_t lp_order_label(lp_order order) {
  if (lp_order_is_plain(order))
    return order.in[0];
  int32_t bits = 0;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    bits |= order.in[i] << BITS_EACH * i;
  return FIRST_MIXED + bits;
}

bool lp_is_mixed_label(const lp_session *session, int32_t label) {
  return session->order_length > 1 && label >= FIRST_MIXED + (1 << BITS_EACH) &&
         label < END_OF_MIXED;
}

lp_order lp_label_order(int32_t label) {
  if (label >= 0)
    return lp_order_in(0, (unsigned)label);
  lp_order order;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    order.in[i] = (uint16_t)((label - FIRST_MIXED) >> BITS_EACH * i & ((1 << BITS_EACH) - 1));
  return order;
}
