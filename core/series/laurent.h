/* Laurent series whose coefficients are fractions.
 *
 * A series is in powers of a local parameter t, which is variable − point, or ±1/variable at
 * infinity. There t is positive, so the series may hold roots and logarithms of it. */
#ifndef LP_SERIES_LAURENT_H
#define LP_SERIES_LAURENT_H

#include "series/dependence.h"

typedef struct lp_centre {
  const lp_dependence *on;
  const lp_fraction *point;
  int infinity; /* 1 or -1 for a point at that end of the line, and otherwise 0 */
} lp_centre;

/* t^(lowest + twist) (terms[0] + terms[1] t + ... + O(t^count)), and terms[0] is not zero.
 * The twist has no whole part. At infinity a term may hold the logarithm of the variable. */
typedef struct lp_laurent {
  int64_t lowest, count;
  const lp_fraction **terms;
  lp_coef twist;
} lp_laurent;

/* The terms of `x` up to t^last. Fails at an essential singularity, and at a finite branch point.
 */
lp_laurent lp_laurent_of(lp_centre centre, const lp_fraction *x, int64_t last);
/* The same for a power of `x`, which is never written down. */
lp_laurent lp_laurent_of_power(lp_centre centre, const lp_fraction *x, lp_coef exponent,
                               int64_t last);
/* At least the first term of a nonzero `x`. */
lp_laurent lp_leading_term(lp_centre centre, const lp_fraction *x);

/* t^degree, and the sum of the terms, in the variable. That fails if there is a twist. */
const lp_fraction *lp_local_power(lp_centre centre, int64_t degree);
const lp_fraction *lp_laurent_sum(lp_centre centre, lp_laurent series);

/* For messages. */
const char *lp_variable_name(const lp_dependence *on);

/* truncated.c: their arithmetic, which keeps only the terms that it can be sure of. */
lp_laurent lp_laurent_new(lp_field *field, int64_t lowest, int64_t count);
/* Drops the zeros at its start, and the terms from t^end on. */
lp_laurent lp_laurent_trim(lp_laurent x, int64_t end);
const lp_fraction *lp_laurent_term(lp_laurent x, int64_t degree);
/* The two must have one twist. */
lp_laurent lp_laurent_add(lp_field *field, lp_laurent x, lp_laurent y);
lp_laurent lp_laurent_mul(lp_field *field, lp_laurent x, lp_laurent y);
lp_laurent lp_laurent_scale(lp_field *field, lp_laurent x, const lp_fraction *scale);
/* Unless the exponent is a positive integer, `x` must have a term. */
lp_laurent lp_laurent_power(lp_field *field, lp_laurent x, lp_coef exponent);

static inline int64_t lp_laurent_end(lp_laurent x) {
  return x.lowest + x.count;
}

#endif
