/* The arithmetic of truncated series. After a failure each result has no terms. */
#include "series/laurent.h"

lp_laurent lp_laurent_new(lp_field *field, int64_t lowest, int64_t count) {
  lp_job *job = field->job;
  lp_within_limit(job, (size_t)count + (size_t)FLINT_ABS(lowest), LP_MAX_DEGREE,
                  "orders in a series");
  const lp_fraction **terms =
      lp_failed(job) ? NULL : lp_scratch(job, (size_t)count + 1, sizeof(lp_fraction *));
  return terms ? (lp_laurent){.lowest = lowest, .count = count, .terms = terms} : (lp_laurent){0};
}

lp_laurent lp_laurent_trim(lp_laurent x, int64_t end) {
  for (; x.count && !x.terms[0]; x.terms++) {
    x.lowest++;
    x.count--;
  }
  x.count = FLINT_MAX(0, FLINT_MIN(x.count, end - x.lowest));
  return x;
}

const lp_fraction *lp_laurent_term(lp_laurent x, int64_t degree) {
  return degree >= x.lowest && degree < lp_laurent_end(x) ? x.terms[degree - x.lowest] : NULL;
}

static lp_laurent finish(lp_field *field, lp_laurent x) {
  return lp_failed(field->job) ? (lp_laurent){0} : lp_laurent_trim(x, lp_laurent_end(x));
}

/* Multiplies `x`, which has no twist, by t^degree. */
static lp_laurent shifted(lp_field *field, lp_laurent x, lp_coef degree) {
  lp_job *job = field->job;
  lp_coef whole = lp_coef_floor(job, degree);
  int64_t shift = lp_coef_is_small_integer(whole) ? lp_coef_small_value(whole) : INT64_MAX;
  if (lp_within_limit(job, (size_t)FLINT_ABS(shift), LP_MAX_DEGREE, "orders in a series"))
    x.lowest += shift;
  x.twist = lp_coef_sub(job, degree, whole);
  return finish(field, x);
}

lp_laurent lp_laurent_add(lp_field *field, lp_laurent x, lp_laurent y) {
  int64_t lowest = FLINT_MIN(x.lowest, y.lowest);
  lp_laurent sum =
      lp_laurent_new(field, lowest, FLINT_MIN(lp_laurent_end(x), lp_laurent_end(y)) - lowest);
  for (int64_t k = 0; k < sum.count; k++)
    sum.terms[k] =
        lp_fraction_add(field, lp_laurent_term(x, lowest + k), lp_laurent_term(y, lowest + k));
  sum.twist = x.twist;
  return finish(field, sum);
}

lp_laurent lp_laurent_mul(lp_field *field, lp_laurent x, lp_laurent y) {
  lp_job *job = field->job;
  lp_laurent product = lp_laurent_new(field, x.lowest + y.lowest, FLINT_MIN(x.count, y.count));
  const lp_fraction **addends = lp_scratch(job, (size_t)product.count + 1, sizeof(lp_fraction *));
  for (int64_t k = 0; k < product.count && lp_tick_by(job, (size_t)k); k++) {
    lp_mark mark = lp_job_mark(job);
    size_t count = 0;
    for (int64_t j = 0; j <= k; j++)
      if (x.terms[j] && y.terms[k - j])
        addends[count++] = lp_raw_product(field, x.terms[j], y.terms[k - j]);
    product.terms[k] =
        lp_fraction_keep(field, mark, lp_settle(field, lp_raw_sum(field, addends, count)));
  }
  return shifted(field, product, lp_coef_add(job, x.twist, y.twist));
}

lp_laurent lp_laurent_scale(lp_field *field, lp_laurent x, const lp_fraction *scale) {
  lp_laurent scaled = lp_laurent_new(field, x.lowest, x.count);
  for (int64_t k = 0; k < scaled.count; k++)
    scaled.terms[k] = lp_fraction_mul(field, x.terms[k], scale);
  scaled.twist = x.twist;
  return finish(field, scaled);
}

static lp_laurent multiply_repeatedly(lp_field *field, lp_laurent x, int64_t times) {
  if (times == 1)
    return x;
  lp_laurent half = multiply_repeatedly(field, x, times / 2);
  lp_laurent square = lp_laurent_mul(field, half, half);
  return times % 2 ? lp_laurent_mul(field, square, x) : square;
}

/* y = x^e obeys x y' = e x' y, so k x_0 y_k = Σ_{j=1..k} (e j - (k - j)) x_j y_{k-j}. */
lp_laurent lp_laurent_power(lp_field *field, lp_laurent x, lp_coef exponent) {
  lp_job *job = field->job;
  if (lp_coef_is_small_integer(exponent) && lp_coef_small_value(exponent) > 0)
    return multiply_repeatedly(field, x, lp_coef_small_value(exponent));
  lp_laurent y = lp_laurent_new(field, 0, x.count);
  const lp_fraction **addends = lp_scratch(job, (size_t)y.count + 1, sizeof(lp_fraction *));
  if (lp_failed(job))
    return (lp_laurent){0};
  const lp_fraction *inverse = lp_fraction_inverse(field, x.terms[0]);
  y.terms[0] = lp_fraction_power(field, x.terms[0], exponent);
  for (int64_t k = 1; k < y.count && lp_tick_by(job, (size_t)k); k++) {
    lp_mark mark = lp_job_mark(job);
    size_t count = 0;
    for (int64_t j = 1; j <= k; j++) {
      if (!x.terms[j] || !y.terms[k - j])
        continue;
      lp_coef weight = lp_coef_add(job, lp_coef_times(job, exponent, j), lp_small(j - k));
      const lp_fraction *share = lp_fraction_of_coef(field, lp_coef_div(job, weight, lp_small(k)));
      addends[count++] =
          lp_raw_product(field, lp_raw_product(field, share, x.terms[j]), y.terms[k - j]);
    }
    y.terms[k] = lp_fraction_keep(
        field, mark, lp_fraction_mul(field, lp_raw_sum(field, addends, count), inverse));
  }
  return shifted(field, y,
                 lp_coef_mul(job, exponent, lp_coef_add(job, lp_small(x.lowest), x.twist)));
}
