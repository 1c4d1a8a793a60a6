/* The perturbations of the metric's determinant.
 *
 * det(g + H) = det(g) (e_0 + ... + e_N), where e_m is the m-th elementary symmetric function of the
 * eigenvalues of H. That is the sum over N metrics in the paper's equation (16), with m of them
 * perturbed, and it stops at the dimension N. Newton's identities give e_m from the traces p_i of
 * the powers of H:
 *
 *   m e_m = sum over i = 1 ... m of (-1)^(i-1) p_i e_(m-i)                                       */
#include "algebra/product.h"
#include "perturbation/formulas.h"

typedef struct tables {
  const lp_connection *connection;
  lp_order n;
  const lp_expr **traces, **elementary; /* the perturbations within n of each p_i and e_m */
} tables;

static size_t place_of(const tables *known, unsigned m, lp_order k) {
  return m * lp_orders_within(known->n) + lp_order_place(k, known->n);
}

static const lp_expr *trace(lp_job *job, tables *known, unsigned i, lp_order k) {
  const lp_expr **entry = &known->traces[place_of(known, i, k)];
  if (!*entry)
    *entry = lp_perturbed_trace(job, known->connection, k, i);
  return *entry;
}

/* The n-th perturbation of e_m, which is zero for n < m. */
static const lp_expr *elementary(lp_job *job, tables *known, unsigned m, lp_order n) {
  const lp_expr **entry = &known->elementary[place_of(known, m, n)];
  unsigned total = lp_order_total(n);
  if (*entry || lp_failed(job))
    return *entry;
  if (m == 0)
    return *entry = lp_constant(job, lp_small(total == 0));

  size_t most = m * lp_orders_within(n);
  const lp_expr **products = lp_scratch(job, most, sizeof(lp_expr *));
  lp_coef *scales = lp_scratch(job, most, sizeof *scales);
  size_t count = 0;
  for (unsigned i = 1; i <= m && products && scales; i++)
    for (size_t place = 1; place < lp_orders_within(n); place++) {
      lp_order k = lp_order_at(place, n);
      unsigned taken = lp_order_total(k);
      bool fits = taken >= (i == m ? total : i) && taken + m - i <= total;
      const lp_expr *p = fits ? trace(job, known, i, k) : NULL;
      if (!p || !p->count)
        continue;
      const lp_expr *rest = elementary(job, known, m - i, lp_order_sub(n, k));
      products[count] = lp_to_form(job, lp_mul(job, p, rest), LP_SIMPLIFIED);
      scales[count++] =
          lp_coef_mul(job, lp_order_binomial(job, n, k), lp_coef_fraction(job, i % 2 ? 1 : -1, m));
    }
  return *entry = lp_sum(job, products, scales, count);
}

/* The trace of H^m has a term for each composition of n into m parts, up to turns and reflections.
 */
static double fewest_terms(const lp_connection *connection, unsigned most, lp_order order) {
  unsigned n = lp_order_total(order);
  const lp_tensor *h = connection->tensors[LP_METRIC]->perturbation;
  double terms = 0;
  double compositions = 1;
  for (unsigned m = 1; m <= most && h && !lp_is_truncated(h, order); m++) {
    terms += compositions / (2 * m);
    compositions *= (double)(n - m) / m;
  }
  return terms;
}

const lp_expr *lp_perturbed_determinant_ratio(lp_job *job, const lp_connection *connection,
                                              lp_order n) {
  lp_coef dimension = connection->bundle->dimension;
  unsigned most = lp_order_total(n);
  if (lp_coef_is_small_integer(dimension) && lp_coef_small_value(dimension) < most)
    most = (unsigned)lp_coef_small_value(dimension);
  if (!lp_expect_raw_terms(job, 0, fewest_terms(connection, most, n)))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  size_t entries = (most + 1) * lp_orders_within(n);
  tables known = {connection, n, lp_scratch(job, entries, sizeof(lp_expr *)),
                  lp_scratch(job, entries, sizeof(lp_expr *))};
  if (!known.traces || !known.elementary)
    return NULL;
  const lp_expr *ratio = lp_zero(job);
  for (unsigned m = 1; m <= most; m++)
    ratio = lp_add(job, ratio, elementary(job, &known, m, n));
  return lp_keep(job, mark, ratio);
}
