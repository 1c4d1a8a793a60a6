/* The perturbations of the metric's determinant.
 *
 * det(g + H) = det(g) (e_0 + ... + e_N), where e_m is the m-th elementary symmetric function of the
 * eigenvalues of H. That is the paper's sum over N metrics, with m of them perturbed, and it stops
 * at the dimension N. Newton's identities give e_m from the traces p_i of the powers of H:
 *
 *   m e_m = sum over i = 1 ... m of (-1)^(i-1) p_i e_(m-i)                                       */
#include "algebra/product.h"
#include "perturbation/formulas.h"

typedef struct tables {
  const lp_connection *connection;
  unsigned width;
  const lp_expr **traces, **elementary; /* the k-th perturbation of the m-th, at [m * width + k] */
} tables;

static const lp_expr *trace(lp_job *job, tables *known, unsigned i, unsigned k) {
  const lp_expr **entry = &known->traces[i * known->width + k];
  if (!*entry)
    *entry = lp_perturbed_trace(job, known->connection, k, i);
  return *entry;
}

/* The n-th perturbation of e_m, which is zero for n < m. */
static const lp_expr *elementary(lp_job *job, tables *known, unsigned m, unsigned n) {
  const lp_expr **entry = &known->elementary[m * known->width + n];
  if (*entry || lp_failed(job))
    return *entry;
  if (m == 0)
    return *entry = lp_constant(job, lp_small(n == 0));
  size_t most = (size_t)m * (n - m + 1);
  const lp_expr **products = lp_scratch(job, most, sizeof(lp_expr *));
  lp_coef *scales = lp_scratch(job, most, sizeof *scales);
  size_t count = 0;
  for (unsigned i = 1; i <= m && products && scales; i++)
    for (unsigned k = i == m ? n : i; k + m - i <= n; k++) {
      const lp_expr *p = trace(job, known, i, k);
      if (!p || !p->count)
        continue;
      products[count] =
          lp_to_form(job, lp_mul(job, p, elementary(job, known, m - i, n - k)), LP_SIMPLIFIED);
      scales[count++] =
          lp_coef_mul(job, lp_binomial(job, n, k), lp_coef_fraction(job, i % 2 ? 1 : -1, m));
    }
  return *entry = lp_sum(job, products, scales, count);
}

/* The trace of H^m has a term for each composition of n into m parts, up to turns and reflections.
 */
static double fewest_terms(const lp_connection *connection, unsigned most, unsigned n) {
  const lp_tensor *h = connection->tensors[LP_METRIC]->perturbation;
  double terms = 0;
  double compositions = 1;
  for (unsigned m = 1; m <= most && h && h->highest_order >= n; m++) {
    terms += compositions / (2 * m);
    compositions *= (double)(n - m) / m;
  }
  return terms;
}

const lp_expr *lp_perturbed_determinant_ratio(lp_job *job, const lp_connection *connection,
                                              unsigned n) {
  lp_coef dimension = connection->bundle->dimension;
  unsigned most = n;
  if (lp_coef_is_small_integer(dimension) && lp_coef_small_value(dimension) < n)
    most = (unsigned)lp_coef_small_value(dimension);
  if (!lp_expect_raw_terms(job, 0, fewest_terms(connection, most, n)))
    return NULL;
  lp_mark mark = lp_job_mark(job);
  size_t entries = (size_t)(most + 1) * (n + 1);
  tables known = {connection, n + 1, lp_scratch(job, entries, sizeof(lp_expr *)),
                  lp_scratch(job, entries, sizeof(lp_expr *))};
  if (!known.traces || !known.elementary)
    return NULL;
  const lp_expr *ratio = lp_zero(job);
  for (unsigned m = 1; m <= most; m++)
    ratio = lp_add(job, ratio, elementary(job, &known, m, n));
  return lp_keep(job, mark, ratio);
}
