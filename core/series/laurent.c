/* Expands a fraction: each generator that varies gets a series, and the numerator and the primes
 * are evaluated on those. All start with the same number of terms. Cancellation may leave the
 * result with too few, and it is then worked out again with more. */
#include "series/laurent.h"

#include "number/polynomial.h"
#include "series/expander.h"

/* How far to look for the leading term of a denominator before giving it up as zero. */
enum { DEEPEST_SEARCH = 64 };

const char *lp_variable_name(const lp_dependence *on) {
  if (lp_failed(on->field->job))
    return "";
  const lp_head *head = on->variable->head;
  uint32_t constant = 0;
  if (!head)
    return lp_coef_as_constant(on->variable->unit, &constant)
               ? on->field->job->session->symbols[constant]->name
               : "";
  return head->function ? head->function->symbol.name
         : head->tensor ? head->tensor->symbol.name
                        : "a contraction";
}

static lp_laurent of_generator(lp_expander *self, const lp_generator *generator) {
  if (lp_has_stopped(self) || (size_t)generator->number >= self->known_count)
    return lp_has_stopped(self) ? (lp_laurent){0} : lp_expand_generator(self, generator);
  lp_laurent *known = &self->known[generator->number];
  if (!known->terms)
    *known = lp_expand_generator(self, generator);
  return *known;
}

/* At zero and at infinity, a polynomial in the variable only has its coefficients listed. */
static lp_laurent of_coefficients(lp_expander *self, lp_by_degree split) {
  int side = self->centre.infinity;
  int64_t first = side ? (int64_t)split.count - 1 : 0;
  while (split.count && !split.coefficients[first])
    first++;
  lp_laurent series = lp_laurent_new(self->field, side ? -first : first, self->length);
  for (int64_t k = 0; k < series.count; k++) {
    int64_t degree = side ? first - k : first + k;
    if (degree >= 0 && degree < (int64_t)split.count)
      series.terms[k] = lp_fraction_scale(self->field, split.coefficients[degree],
                                          lp_small(side < 0 && degree % 2 ? -1 : 1));
  }
  return lp_has_stopped(self) ? (lp_laurent){0} : series;
}

/* By Horner's rule in one generator after another. No prime of the nonzero `x` varies. */
static lp_laurent of_polynomial(lp_expander *self, const lp_fraction *x) {
  const lp_dependence *on = self->centre.on;
  if (!lp_fraction_varies(on, x))
    return lp_expand_constant(self, lp_settle(self->field, x));
  const lp_generator *hiding = lp_hiding_generator(on, x);
  lp_by_degree split = lp_split_by_degree(self->field, x, hiding ? hiding : on->variable);
  if (!hiding && !self->centre.point)
    return of_coefficients(self, split);
  lp_laurent base = of_generator(self, hiding ? hiding : on->variable);
  if (lp_has_stopped(self))
    return (lp_laurent){0};
  lp_laurent total = of_polynomial(self, split.coefficients[split.count - 1]);
  for (size_t k = split.count - 1, reached = k; k-- > 0 && !lp_has_stopped(self);) {
    if (k && !split.coefficients[k])
      continue;
    total = lp_laurent_mul(self->field, total,
                           lp_expand_power(self, base, lp_small((int64_t)(reached - k))));
    if (split.coefficients[k])
      total = lp_expand_sum(self, total, of_polynomial(self, split.coefficients[k]));
    reached = k;
  }
  return total;
}

lp_laurent lp_expand_fraction(lp_expander *self, const lp_fraction *x) {
  lp_field *field = self->field;
  if (lp_has_stopped(self))
    return (lp_laurent){0};
  lp_laurent numerator = of_polynomial(self, lp_without_varying_primes(self->centre.on, x));
  lp_laurent primes = {0};
  bool has_primes = false;
  for (size_t i = 0; x && i < x->prime_count && !lp_has_stopped(self); i++) {
    if (!x->exponents[i] || !lp_prime_varies(self->centre.on, i))
      continue;
    lp_laurent factor = lp_expand_power(self, of_polynomial(self, field->primes[i].value),
                                        lp_small(x->exponents[i]));
    primes = has_primes ? lp_laurent_mul(field, primes, factor) : factor;
    has_primes = true;
  }
  return has_primes ? lp_laurent_mul(field, numerator, primes) : numerator;
}

/* With `length` terms in each factor. It sets `*is_short` if that is too few to get anywhere. */
static lp_laurent attempt(lp_centre centre, const lp_fraction *x, lp_coef exponent, int64_t length,
                          bool *is_short) {
  lp_field *field = centre.on->field;
  lp_expander self = {centre, field, length, .known_count = field->generator_count};
  self.known = lp_scratch(field->job, self.known_count + 1, sizeof *self.known);
  lp_laurent series = lp_expand_principal_power(&self, x, exponent);
  *is_short = self.is_short;
  return series;
}

static int64_t search_further(lp_centre centre, int64_t length, int64_t first_length) {
  if (length > first_length + DEEPEST_SEARCH)
    lp_fail(centre.on->field->job, LP_INVALID,
            "cannot tell whether a factor is zero: its first %d orders in %s vanish",
            DEEPEST_SEARCH, lp_variable_name(centre.on));
  return length + FLINT_MAX(1, length - first_length);
}

lp_laurent lp_laurent_of_power(lp_centre centre, const lp_fraction *x, lp_coef exponent,
                               int64_t last) {
  lp_job *job = centre.on->field->job;
  int64_t first_length = FLINT_MAX(1, last + 1);
  lp_mark mark = lp_job_mark(job);
  for (int64_t length = first_length; !lp_failed(job); lp_job_rewind(job, mark)) {
    bool is_short = false;
    lp_laurent series = attempt(centre, x, exponent, length, &is_short);
    if (is_short)
      length = search_further(centre, length, first_length);
    else if (lp_laurent_end(series) <= last)
      length += last + 1 - lp_laurent_end(series);
    else if (!lp_failed(job))
      return lp_laurent_trim(series, last + 1);
  }
  return (lp_laurent){0};
}

lp_laurent lp_laurent_of(lp_centre centre, const lp_fraction *x, int64_t last) {
  return x ? lp_laurent_of_power(centre, x, lp_small(1), last) : (lp_laurent){0};
}

lp_laurent lp_leading_term(lp_centre centre, const lp_fraction *x) {
  lp_job *job = centre.on->field->job;
  for (int64_t length = 1; !lp_failed(job); length = search_further(centre, length, 1)) {
    bool is_short = false;
    lp_laurent series = attempt(centre, x, lp_small(1), length, &is_short);
    if (!is_short && series.count && !lp_failed(job))
      return series;
  }
  return (lp_laurent){0};
}

const lp_fraction *lp_local_power(lp_centre centre, int64_t degree) {
  lp_field *field = centre.on->field;
  const lp_fraction *variable = centre.on->variable->value;
  if (centre.infinity)
    return lp_whole_power(field, lp_fraction_scale(field, variable, lp_small(centre.infinity)),
                          lp_small(-degree));
  return lp_whole_power(field, lp_fraction_sub(field, variable, centre.point), lp_small(degree));
}

const lp_fraction *lp_laurent_sum(lp_centre centre, lp_laurent series) {
  lp_field *field = centre.on->field;
  if (!lp_coef_is_zero(series.twist))
    return lp_fail(field->job, LP_INVALID,
                   "a power that is not an integer has no series in %s where its base is infinite",
                   lp_variable_name(centre.on));
  lp_mark mark = lp_job_mark(field->job);
  const lp_fraction **terms =
      lp_scratch(field->job, (size_t)series.count + 1, sizeof(lp_fraction *));
  for (int64_t k = 0; terms && k < series.count; k++)
    if (series.terms[k])
      terms[k] = lp_raw_product(field, series.terms[k], lp_local_power(centre, series.lowest + k));
  return lp_fraction_keep(field, mark,
                          lp_settle(field, lp_raw_sum(field, terms, (size_t)series.count)));
}
