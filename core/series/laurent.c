/* Expands a fraction: each generator that varies gets a series, and the numerator and the primes
 * are evaluated on those. All start with the same number of terms. Cancellation may leave the
 * result with too few, and it is then worked out again with more. */
#include "series/laurent.h"

#include "number/polynomial.h"

/* How far to look for the leading term of a denominator before giving it up as zero. */
enum { DEEPEST_SEARCH = 64 };

typedef struct expander {
  lp_centre centre;
  lp_field *field;
  int64_t length;
  bool is_short;     /* a series with no term was inverted or the like, so the result is void */
  lp_laurent *known; /* by generator; one that has no array is not known yet */
  size_t known_count;
} expander;

static lp_laurent expand(expander *self, const lp_fraction *x);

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

static bool has_stopped(const expander *self) {
  return self->is_short || lp_failed(self->field->job);
}

static lp_laurent refuse(expander *self, const char *subject, const char *part, bool is_zero) {
  lp_fail(self->field->job, LP_INVALID, "%s has no series in %s where its %s is %s", subject,
          lp_variable_name(self->centre.on), part, is_zero ? "zero" : "infinite");
  return (lp_laurent){0};
}

static lp_laurent constant(expander *self, const lp_fraction *x) {
  lp_laurent series = lp_laurent_new(self->field, 0, self->length);
  if (series.count)
    series.terms[0] = x;
  return lp_laurent_trim(series, self->length);
}

static lp_laurent add(expander *self, lp_laurent x, lp_laurent y) {
  if (!has_stopped(self) && !lp_coef_equal(x.twist, y.twist))
    lp_fail(self->field->job, LP_INVALID,
            "a sum of powers of %s whose exponents do not differ by integers has no series",
            lp_variable_name(self->centre.on));
  return lp_laurent_add(self->field, x, y);
}

static lp_laurent power(expander *self, lp_laurent x, lp_coef exponent) {
  bool is_whole = lp_coef_is_integer(exponent);
  self->is_short |= !x.count && !(is_whole && lp_coef_sign(exponent) > 0);
  if (has_stopped(self))
    return (lp_laurent){0};
  if (!is_whole && x.lowest && !self->centre.infinity)
    return refuse(self, "a power that is not an integer", "base", x.lowest > 0);
  return lp_laurent_power(self->field, x, exponent);
}

/* f(origins + steps), where every step vanishes at t = 0. */
typedef struct taylor {
  const lp_function *function;
  unsigned count;
  int64_t end;
  int32_t orders[LP_MAX_ARGUMENTS];
  const lp_fraction *origins[LP_MAX_ARGUMENTS];
  lp_laurent steps[LP_MAX_ARGUMENTS];
  lp_laurent total;
} taylor;

/* Adds `product` times Σ_k step^k ∂^k / k! for each argument from the i-th on, applied to f. */
static void add_taylor_terms(lp_field *field, taylor *f, unsigned i, lp_laurent product) {
  if (i == f->count) {
    const lp_fraction *slope = lp_fraction_call(field, f->function, f->orders, f->origins, i);
    for (int64_t k = 0; slope && k < product.count; k++) {
      const lp_fraction **term = &f->total.terms[product.lowest + k];
      *term = lp_fraction_add(field, *term, lp_raw_product(field, slope, product.terms[k]));
    }
    return;
  }
  int32_t order = f->orders[i];
  for (int64_t k = 1; product.count && lp_tick(field->job); k++, f->orders[i]++) {
    add_taylor_terms(field, f, i + 1, product);
    lp_laurent step = lp_laurent_trim(f->steps[i], f->end - product.lowest);
    const lp_fraction *share = lp_fraction_number(field, lp_coef_fraction(field->job, 1, k));
    product = lp_laurent_mul(field, product, lp_laurent_scale(field, step, share));
  }
  f->orders[i] = order;
}

static void set_argument(expander *self, taylor *f, unsigned i, lp_laurent x) {
  const char *name = f->function->symbol.name;
  self->is_short |= lp_laurent_end(x) < 1;
  if (has_stopped(self))
    return;
  f->origins[i] = lp_laurent_term(x, 0);
  if (x.lowest < 0 || lp_fraction_varies(self->centre.on, f->origins[i]))
    refuse(self, name, "argument", false);
  else if (!lp_coef_is_zero(x.twist))
    refuse(self, name, "argument", true);
  f->steps[i] = x;
  if (f->origins[i])
    f->steps[i] = (lp_laurent){.lowest = 1, .count = x.count - 1, .terms = x.terms + 1};
  f->end = FLINT_MIN(f->end, lp_laurent_end(x));
}

static taylor *begin_taylor(expander *self, const lp_function *function, unsigned count) {
  taylor *f = lp_scratch(self->field->job, 1, sizeof *f);
  if (f)
    *f = (taylor){.function = function, .count = count, .end = self->length + 1};
  return f;
}

static lp_laurent finish_taylor(expander *self, taylor *f) {
  f->total = lp_laurent_new(self->field, 0, f->end);
  lp_laurent one = lp_laurent_new(self->field, 0, f->end);
  if (has_stopped(self))
    return (lp_laurent){0};
  one.terms[0] = lp_fraction_integer(self->field, 1);
  add_taylor_terms(self->field, f, 0, one);
  return has_stopped(self) ? (lp_laurent){0} : lp_laurent_trim(f->total, f->end);
}

static lp_laurent builtin(expander *self, lp_builtin function, lp_laurent x) {
  taylor *f = begin_taylor(self, self->field->job->session->builtins[function], 1);
  if (!f)
    return (lp_laurent){0};
  set_argument(self, f, 0, x);
  return finish_taylor(self, f);
}

static lp_laurent call(expander *self, const lp_generator *generator) {
  taylor *f = begin_taylor(self, generator->head->function, generator->argument_count);
  if (!f)
    return (lp_laurent){0};
  for (unsigned i = 0; i < f->count; i++) {
    f->orders[i] = generator->head->numbers[i];
    f->origins[i] = generator->arguments[i];
    if (lp_fraction_varies(self->centre.on, f->origins[i]))
      set_argument(self, f, i, expand(self, f->origins[i]));
  }
  return finish_taylor(self, f);
}

/* Log(t^v u) = Log(u) - v Log(1/t) */
static lp_laurent logarithm(expander *self, lp_laurent x) {
  lp_field *field = self->field;
  lp_coef degree = lp_coef_add(field->job, lp_small(x.lowest), x.twist);
  self->is_short |= !x.count;
  if (has_stopped(self) || lp_coef_is_zero(degree))
    return builtin(self, LP_LOG, x);
  if (!self->centre.infinity)
    return refuse(self, "Log", "argument", x.lowest > 0);
  const lp_fraction *growth =
      lp_fraction_mul(field, lp_fraction_of_coef(field, degree),
                      lp_fraction_log(field, lp_local_power(self->centre, -1)));
  lp_laurent unit = {.count = x.count, .terms = x.terms};
  return add(self, builtin(self, LP_LOG, unit), constant(self, lp_fraction_neg(field, growth)));
}

/* |x| = x |x_0| / x_0 near the centre, unless `x` changes its sign there. */
static lp_laurent absolute(expander *self, lp_laurent x) {
  lp_field *field = self->field;
  self->is_short |= !x.count;
  if (has_stopped(self))
    return (lp_laurent){0};
  if ((x.lowest % 2 && !self->centre.infinity) || lp_fraction_varies(self->centre.on, x.terms[0]))
    return refuse(self, "Abs", "argument", x.lowest > 0);
  return lp_laurent_scale(field, x,
                          lp_fraction_div(field, lp_fraction_abs(field, x.terms[0]), x.terms[0]));
}

/* Where `x` is infinite, ArcTan(x) = ±π/2 - ArcTan(1/x). */
static lp_laurent arctangent(expander *self, lp_laurent x) {
  lp_field *field = self->field;
  if (has_stopped(self) || !x.count || x.lowest >= 0 || !self->centre.infinity ||
      lp_is_complex(field, x.terms[0]) || lp_fraction_varies(self->centre.on, x.terms[0]))
    return builtin(self, LP_ARCTAN, x);
  const lp_fraction *sign = lp_fraction_div(field, lp_fraction_abs(field, x.terms[0]), x.terms[0]);
  const lp_fraction *quarter = lp_fraction_scale(field, lp_fraction_of(field, lp_pi(field->job)),
                                                 lp_coef_fraction(field->job, 1, 2));
  lp_laurent inverse =
      lp_laurent_scale(field, power(self, x, lp_small(-1)), lp_fraction_integer(field, -1));
  return add(self, constant(self, lp_fraction_mul(field, sign, quarter)),
             builtin(self, LP_ARCTAN, inverse));
}

static lp_laurent of_new_generator(expander *self, const lp_generator *generator) {
  lp_field *field = self->field;
  if (generator == self->centre.on->variable) {
    lp_laurent line = constant(self, self->centre.point);
    if (line.count > 1)
      line.terms[1] = lp_fraction_integer(field, 1);
    return line;
  }
  if (generator->kind == LP_GENERATOR_EXPONENTIAL)
    return builtin(self, LP_EXP, expand(self, lp_exponent_of_exponential(field, generator)));
  if (generator->kind == LP_GENERATOR_LOG)
    return logarithm(self, expand(self, generator->arguments[0]));
  if (generator->kind == LP_GENERATOR_ABS && !lp_is_complex(field, generator->arguments[0]))
    return absolute(self, expand(self, generator->arguments[0]));
  if (generator->head && lp_head_calls(generator->head, LP_ARCTAN))
    return arctangent(self, expand(self, generator->arguments[0]));
  if (generator->kind != LP_GENERATOR_POWER)
    return call(self, generator);
  lp_laurent base = expand(self, generator->arguments[0]);
  const lp_fraction *exponent = lp_fraction_of_coef(field, generator->unit);
  if (!lp_fraction_varies(self->centre.on, exponent))
    return power(self, base, generator->unit);
  return builtin(self, LP_EXP,
                 lp_laurent_mul(field, expand(self, exponent), logarithm(self, base)));
}

static lp_laurent of_generator(expander *self, const lp_generator *generator) {
  if (has_stopped(self) || (size_t)generator->number >= self->known_count)
    return has_stopped(self) ? (lp_laurent){0} : of_new_generator(self, generator);
  lp_laurent *known = &self->known[generator->number];
  if (!known->terms)
    *known = of_new_generator(self, generator);
  return *known;
}

/* At zero and at infinity, a polynomial in the variable only has its coefficients listed. */
static lp_laurent of_coefficients(expander *self, lp_by_degree split) {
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
  return has_stopped(self) ? (lp_laurent){0} : series;
}

/* By Horner's rule in one generator after another. No prime of the nonzero `x` varies. */
static lp_laurent of_polynomial(expander *self, const lp_fraction *x) {
  const lp_dependence *on = self->centre.on;
  if (!lp_fraction_varies(on, x))
    return constant(self, lp_settle(self->field, x));
  const lp_generator *hiding = lp_hiding_generator(on, x);
  lp_by_degree split = lp_split_by_degree(self->field, x, hiding ? hiding : on->variable);
  if (!hiding && !self->centre.point)
    return of_coefficients(self, split);
  lp_laurent base = of_generator(self, hiding ? hiding : on->variable);
  if (has_stopped(self))
    return (lp_laurent){0};
  lp_laurent total = of_polynomial(self, split.coefficients[split.count - 1]);
  for (size_t k = split.count - 1, reached = k; k-- > 0 && !has_stopped(self);) {
    if (k && !split.coefficients[k])
      continue;
    total = lp_laurent_mul(self->field, total, power(self, base, lp_small((int64_t)(reached - k))));
    if (split.coefficients[k])
      total = add(self, total, of_polynomial(self, split.coefficients[k]));
    reached = k;
  }
  return total;
}

static lp_laurent expand(expander *self, const lp_fraction *x) {
  lp_field *field = self->field;
  if (has_stopped(self))
    return (lp_laurent){0};
  lp_laurent numerator = of_polynomial(self, lp_without_varying_primes(self->centre.on, x));
  lp_laurent primes = {0};
  bool has_primes = false;
  for (size_t i = 0; x && i < x->prime_count && !has_stopped(self); i++) {
    if (!x->exponents[i] || !lp_prime_varies(self->centre.on, i))
      continue;
    lp_laurent factor =
        power(self, of_polynomial(self, field->primes[i].value), lp_small(x->exponents[i]));
    primes = has_primes ? lp_laurent_mul(field, primes, factor) : factor;
    has_primes = true;
  }
  return has_primes ? lp_laurent_mul(field, numerator, primes) : numerator;
}

/* With `length` terms in each factor. It sets `*is_short` if that is too few to get anywhere. */
static lp_laurent attempt(lp_centre centre, const lp_fraction *x, lp_coef exponent, int64_t length,
                          bool *is_short) {
  lp_field *field = centre.on->field;
  expander self = {centre, field, length, .known_count = field->generator_count};
  self.known = lp_scratch(field->job, self.known_count + 1, sizeof *self.known);
  lp_laurent series = power(&self, expand(&self, x), exponent);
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
