/* The normal form shows a root or a sine below as a negative power, though a field keeps it above.
 * So the denominator is read from the terms of that form. */
#include "solving/ratio.h"

#include "series/scalars.h"

typedef struct denominator {
  lp_coef constants;
  lp_term term;
  const lp_head *powers[LP_MAX_FACTORS]; /* the lowest of each base */
  unsigned count;
} denominator;

static bool is_below(const lp_head *head) {
  return head->kind == LP_HEAD_POWER && lp_coef_is_rational(head->exponent) &&
         lp_coef_sign(head->exponent) < 0;
}

static void include_power(lp_job *job, denominator *self, const lp_head *power) {
  unsigned i = 0;
  while (i < self->count &&
         (self->powers[i]->base != power->base || self->powers[i]->negated != power->negated))
    i++;
  if (i < self->count && lp_coef_compare(self->powers[i]->exponent, power->exponent) <= 0)
    return;
  if (lp_within_limit(job, i + 1, LP_MAX_FACTORS, "factors in a term")) {
    self->powers[i] = power;
    self->count += i == self->count;
  }
}

static void include_terms(lp_job *job, denominator *self, const lp_expr *x) {
  if (lp_failed(job))
    return;
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at) && lp_tick(job);) {
    lp_coef below = lp_coef_denominator(job, lp_record_coef(at.record));
    lp_coef missing = lp_coef_denominator(job, lp_coef_div(job, self->constants, below));
    self->constants = lp_coef_mul(job, self->constants, missing);
    lp_term_unpack(job, &self->term, at.record, 0);
    for (unsigned f = 0; f < self->term.size.factors; f++)
      if (is_below(self->term.heads[f]))
        include_power(job, self, self->term.heads[f]);
  }
}

static bool has_denominator(const lp_fraction *x) {
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] < 0)
      return true;
  return false;
}

/* A sine or a root may go into the denominator and every numerator, though they do not show it. */
static const lp_fraction *cancel_roots(lp_field *field, const lp_fraction *below,
                                       const lp_fraction *const *scalars, size_t count) {
  for (size_t g = 0; g < field->generator_count && lp_tick(field->job); g++) {
    const lp_generator *root = field->generators[g];
    for (unsigned k = 1; k < root->degree && !root->is_number && !root->is_special; k++) {
      const lp_fraction *less = lp_fraction_div(field, below, root->value);
      bool cancels = !has_denominator(less);
      for (size_t i = 0; cancels && i < count; i++)
        cancels = !has_denominator(lp_fraction_mul(field, scalars[i], less));
      if (!cancels)
        break;
      below = less;
    }
  }
  return below;
}

static lp_ratio ratio_in(lp_field *field, lp_grouping parts) {
  lp_job *job = field->job;
  denominator *self = lp_scratch(job, 1, sizeof *self);
  const lp_fraction **scalars = lp_scratch(job, parts.count + 1, sizeof(lp_fraction *));
  const lp_expr **terms = lp_scratch(job, parts.count + 1, sizeof(lp_expr *));
  if (lp_failed(job))
    return (lp_ratio){0};
  self->constants = lp_small(1);
  for (size_t i = 0; i < parts.count; i++) {
    scalars[i] = lp_fraction_of(field, parts.groups[i].coefficient);
    include_terms(job, self, lp_fraction_expr(field, scalars[i]));
  }
  const lp_fraction *below = lp_fraction_of_coef(field, self->constants);
  for (unsigned i = 0; i < self->count; i++)
    below = lp_fraction_div(field, below, lp_fraction_of_head(field, self->powers[i]));
  below = cancel_roots(field, below, scalars, parts.count);
  for (size_t i = 0; i < parts.count; i++)
    terms[i] =
        lp_times_common(job, lp_fraction_expr(field, lp_fraction_mul(field, scalars[i], below)),
                        parts.groups[i].common);
  return (lp_ratio){lp_sum(job, terms, NULL, parts.count), lp_fraction_expr(field, below)};
}

lp_ratio lp_as_ratio(lp_job *job, const lp_expr *x) {
  lp_grouping parts = lp_split_scalars(job, x, NULL, NULL);
  lp_field *field = lp_failed(job) ? NULL : lp_field_for(job, x->traits);
  lp_ratio ratio = {0};
  if (!field)
    return ratio;
  lp_mark mark = lp_job_mark(job);
  do
    ratio = ratio_in(field, parts);
  while (lp_field_start_over(field, mark));
  return ratio;
}
