/* Reduction hides factors: (1 + Sqrt(x))^2 is 1 + x + 2 Sqrt(x), which is irreducible as it stands.
 * They show again once each relation is used backwards, to replace the leading term of a radicand.
 */
#include "scalar/fraction.h"

enum { MOST_TERMS_TO_UNREDUCE = 1000, MOST_STEPS_TO_UNREDUCE = 64 };

typedef struct rule {
  const lp_fraction *term, *replacement;
} rule;

/* Returns `x` itself if no rule applies. */
static const lp_fraction *apply(lp_field *field, const lp_fraction *x, const rule *rules,
                                size_t count) {
  unsigned steps = 0;
  for (size_t i = 0; x && i < count;) {
    if (x->numerator->zpoly->length > MOST_TERMS_TO_UNREDUCE || steps > MOST_STEPS_TO_UNREDUCE)
      return NULL;
    const lp_fraction *high = NULL;
    const lp_fraction *low = lp_raw_divide_by_term(field, x, rules[i].term, &high);
    if (high) {
      x = lp_raw_add(field, low, lp_raw_product(field, high, rules[i].replacement));
      steps++;
    }
    i = high ? 0 : i + 1;
  }
  return lp_failed(field->job) ? NULL : x;
}

/* A radicand holds only earlier generators, which lead in the order of terms. */
static rule rule_of(lp_field *field, const lp_generator *generator, const rule *earlier,
                    size_t count) {
  const lp_fraction *radicand =
      generator->degree ? lp_bare_polynomial(field, generator->relation) : NULL;
  if (!radicand)
    return (rule){0};
  const lp_fraction *power = lp_raw_generator_power(field, generator, generator->degree);
  const lp_fraction *zero = apply(field, lp_raw_sub(field, radicand, power), earlier, count);
  lp_fraction *term = zero ? lp_fraction_new(field, NULL) : NULL;
  if (!term)
    return (rule){0};
  fmpq_mpoly_get_term(term->numerator, zero->numerator, 0, field->ring);
  return (rule){term, lp_raw_sub(field, term, zero)};
}

const lp_fraction *lp_unreduced_form(lp_field *field, const lp_fraction *x) {
  lp_generators used = lp_generators_in(field, x);
  rule *rules = lp_scratch(field->job, used.count + 1, sizeof *rules);
  size_t count = 0;
  for (size_t i = 0; rules && i < used.count; i++) {
    rules[count] = rule_of(field, field->generators[used.numbers[i]], rules, count);
    count += rules[count].term != NULL;
  }
  const lp_fraction *unreduced = apply(field, x, rules, count);
  return unreduced == x ? NULL : unreduced;
}
