/* The commands on single values. Each works in a field of its own. */
#include "number/polynomial.h"
#include "scalar/fraction.h"
#include "term/order.h"

const lp_head *lp_cofunction(lp_job *job, const lp_head *head) {
  if (!lp_head_is_sine_or_cosine(head))
    return NULL;
  lp_builtin other = lp_head_calls(head, LP_SIN) ? LP_COS : LP_SIN;
  return lp_head_function(job, job->session->builtins[other], NULL, head->arguments, 1);
}

bool lp_is_variable(const lp_job *job, const lp_expr *x) {
  const lp_head *head = lp_sole_head(job, x);
  uint32_t constant = LP_PI_ID;
  return head ? lp_head_is(head, LP_COORDINATE)
              : lp_as_constant(x, &constant) && constant != LP_PI_ID;
}

/* The very fraction of the generator, which is what a slope is taken along. */
static const lp_fraction *variable_of(lp_field *field, const lp_expr *variable) {
  const lp_generator *generator = lp_as_generator(field, lp_fraction_of(field, variable));
  return generator ? generator->value : NULL;
}

static const lp_expr *differentiate(lp_job *job, const lp_expr *x, const lp_expr *const *variables,
                                    size_t count, bool uses_defaults) {
  lp_mark start = lp_job_mark(job);
  lp_field *field = lp_temporary_field(job, uses_defaults);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *result = NULL;
  do {
    const lp_fraction *value = lp_fraction_of(field, x);
    for (size_t i = 0; i < count; i++)
      value = lp_fraction_keep(field, mark,
                               lp_fraction_slope(field, value, variable_of(field, variables[i])));
    result = lp_fraction_expr(field, value);
  } while (lp_field_start_over(field, mark));
  return lp_keep(job, start, result);
}

const lp_expr *lp_differentiate_value(lp_job *job, const lp_expr *x,
                                      const lp_expr *const *variables, size_t count) {
  return differentiate(job, x, variables, count, true);
}

static const lp_expr *normal_form(lp_job *job, const lp_expr *x, bool uses_defaults) {
  if (lp_failed(job) || !lp_are_concrete(x->traits) || lp_has_independent_factors(job, x))
    return x;
  if (lp_is_plain_monomial(job, x))
    return lp_to_form(job, x, LP_SIMPLIFIED);
  x = lp_whole(job, x);
  return x ? differentiate(job, x, NULL, 0, uses_defaults) : NULL;
}

const lp_expr *lp_normal_concrete(lp_job *job, const lp_expr *x) {
  return normal_form(job, x, true);
}

const lp_expr *lp_normal_scalar(lp_job *job, const lp_expr *x) {
  return normal_form(job, x, false);
}

const lp_expr *lp_normal_by_signs(lp_job *job, const lp_expr *x) {
  if (lp_failed(job) || lp_has_independent_factors(job, x))
    return x;
  lp_mark start = lp_job_mark(job);
  const lp_expr *whole = lp_whole(job, x);
  lp_field *field = whole ? lp_temporary_field(job, false) : NULL;
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  const lp_expr *normal = NULL;
  do
    normal = lp_fraction_expr(field, lp_fraction_of(field, whole));
  while (lp_field_start_over(field, mark));
  bool rests_on_sign = false;
  for (size_t i = 0; i < job->session->sign_count; i++)
    rests_on_sign |= (field->relied & lp_bit_of_fact(i)) && !job->session->signs[i].real;
  normal = lp_keep(job, start, normal);
  return rests_on_sign || !normal ? normal : x;
}

const lp_expr *lp_normal_value(lp_job *job, const lp_expr *x) {
  return lp_failed(job) || !lp_is_value(x) || x->recipe ? x : lp_normal_concrete(job, x);
}

static void negate_base(lp_job *job, lp_factored *factored, lp_value_power *power) {
  power->base = lp_scale(job, power->base, lp_small(-1));
  if (lp_coef_small_value(power->exponent) % 2)
    factored->number = lp_coef_neg(job, factored->number);
}

/* A whole power joins a root of the same base, or of its negative. */
static void add_power(lp_job *job, lp_factored *factored, lp_value_power power) {
  bool is_whole = lp_coef_is_small_integer(power.exponent);
  for (size_t i = 0; i < factored->count && !lp_failed(job); i++) {
    lp_value_power *old = &factored->powers[i];
    if (is_whole && lp_equal(job, old->base, lp_scale(job, power.base, lp_small(-1))))
      negate_base(job, factored, &power);
    if (lp_equal(job, old->base, power.base)) {
      old->exponent = lp_coef_add(job, old->exponent, power.exponent);
      return;
    }
  }
  const lp_record *const *sorted = lp_sorted_terms(job, power.base);
  if (sorted && is_whole && lp_coef_sign(lp_record_coef(sorted[0])) < 0)
    negate_base(job, factored, &power);
  factored->powers[factored->count++] = power;
}

static const lp_expr *shortest_expr(lp_field *field, const lp_fraction *x) {
  const lp_fraction *polynomial = lp_bare_polynomial(field, x);
  return polynomial ? lp_numerator_expr(field, lp_shorter_form(field, polynomial))
                    : lp_fraction_expr(field, x);
}

static lp_value_power power_of_part(lp_field *field, lp_part part) {
  const lp_generator *generator = part.generator;
  if (!generator || !generator->base)
    return (lp_value_power){shortest_expr(field, part.base), lp_small(part.exponent)};
  return (lp_value_power){generator->kind == LP_GENERATOR_POWER
                              ? shortest_expr(field, generator->arguments[0])
                              : generator->base,
                          lp_coef_times(field->job, generator->unit, part.exponent)};
}

/* The exponential that a part is a sum of powers of, or NULL. */
static const lp_generator *sole_exponential(lp_field *field, lp_part part) {
  lp_generators used = lp_generators_in(field, part.base);
  const lp_generator *sole =
      used.count == 1 && !part.generator ? field->generators[used.numbers[0]] : NULL;
  return sole && sole->kind == LP_GENERATOR_EXPONENTIAL ? sole : NULL;
}

/* Exp(3 x) - 1 has factors only because Exp(x) happens to be the generator. */
static void join_exponentials(lp_field *field, lp_parts *parts) {
  size_t kept = 0;
  for (size_t i = 0; i < parts->count; i++) {
    lp_part part = parts->parts[i];
    const lp_generator *exponential = sole_exponential(field, part);
    size_t like = exponential ? 0 : kept;
    while (like < kept && (parts->parts[like].exponent != part.exponent ||
                           sole_exponential(field, parts->parts[like]) != exponential))
      like++;
    if (like < kept)
      parts->parts[like].base = lp_raw_product(field, parts->parts[like].base, part.base);
    else
      parts->parts[kept++] = part;
  }
  parts->count = lp_failed(field->job) ? 0 : kept;
}

/* |x| / x^2 is 1 / |x|. */
static void join_absolute_values(lp_field *field, lp_parts *parts) {
  size_t kept = 0;
  for (lp_part *size = parts->parts; size < parts->parts + parts->count; size++) {
    if (!size->generator || size->generator->kind != LP_GENERATOR_ABS)
      continue;
    const lp_fraction *inside = size->generator->arguments[0];
    for (lp_part *part = parts->parts; part < parts->parts + parts->count; part++)
      if (part->exponent % 2 == 0 &&
          (!lp_raw_sub(field, part->base, inside) || !lp_raw_add(field, part->base, inside))) {
        size->exponent += part->exponent;
        part->exponent = 0;
      }
  }
  for (size_t i = 0; i < parts->count; i++)
    if (parts->parts[i].exponent)
      parts->parts[kept++] = parts->parts[i];
  parts->count = lp_failed(field->job) ? 0 : kept;
}

static lp_factored factor(lp_field *field, const lp_fraction *x) {
  lp_job *job = field->job;
  lp_parts parts = x ? lp_all_parts(field, x) : (lp_parts){0};
  join_exponentials(field, &parts);
  join_absolute_values(field, &parts);
  lp_factored factored = {.powers = lp_scratch(job, parts.count + 1, sizeof *factored.powers)};
  if (!parts.rest || !factored.powers)
    return (lp_factored){0};
  factored.number = lp_coef_from_fmpq(job, parts.rest->numerator->content);
  for (int roots = 1; roots >= 0; roots--)
    for (size_t i = 0; i < parts.count; i++) {
      const lp_generator *generator = parts.parts[i].generator;
      if ((generator && generator->base) == roots)
        add_power(job, &factored, power_of_part(field, parts.parts[i]));
    }
  return factored;
}

lp_factored lp_factor_value(lp_job *job, const lp_expr *x) {
  lp_field *field = lp_temporary_field(job, false);
  if (!field)
    return (lp_factored){0};
  lp_mark mark = lp_job_mark(job);
  lp_factored factored;
  do
    factored = factor(field, lp_fraction_of(field, x));
  while (lp_field_start_over(field, mark));
  return lp_failed(job) ? (lp_factored){0} : factored;
}
