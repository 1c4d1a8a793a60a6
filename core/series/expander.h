/* One attempt at a series, with a fixed number of terms in each factor. Private to this folder. */
#ifndef LP_SERIES_EXPANDER_H
#define LP_SERIES_EXPANDER_H

#include "series/laurent.h"

typedef struct lp_expander {
  lp_centre centre;
  lp_field *field;
  int64_t length;
  bool is_short;     /* a series with no term was inverted or the like, so the result is void */
  lp_laurent *known; /* by generator; one that has no array is not known yet */
  size_t known_count;
} lp_expander;

static inline bool lp_has_stopped(const lp_expander *self) {
  return self->is_short || lp_failed(self->field->job);
}

/* laurent.c */
lp_laurent lp_expand_fraction(lp_expander *self, const lp_fraction *x);

/* generators.c */
lp_laurent lp_expand_constant(lp_expander *self, const lp_fraction *x);
lp_laurent lp_expand_sum(lp_expander *self, lp_laurent x, lp_laurent y);
lp_laurent lp_expand_power(lp_expander *self, lp_laurent x, lp_coef exponent);
/* On the side of the branch cut that the base comes from. */
lp_laurent lp_expand_principal_power(lp_expander *self, const lp_fraction *base, lp_coef exponent);
lp_laurent lp_expand_generator(lp_expander *self, const lp_generator *generator);

#endif
