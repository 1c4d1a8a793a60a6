/* Sines and cosines. The angles that have generators are independent over the rationals, and any
 * other is a whole combination of them. An angle is kept as it is first met, so Cos(k x - w t) is
 * not expanded until Cos(k x) is needed too. */
#include "scalar/fraction.h"
#include "term/store.h"

typedef struct rotation {
  const lp_fraction *cosine, *sine;
} rotation;

static rotation compose(lp_field *field, rotation x, rotation y) {
  return (rotation){lp_fraction_sub(field, lp_raw_product(field, x.cosine, y.cosine),
                                    lp_raw_product(field, x.sine, y.sine)),
                    lp_fraction_add(field, lp_raw_product(field, x.sine, y.cosine),
                                    lp_raw_product(field, x.cosine, y.sine))};
}

static rotation repeat(lp_field *field, rotation x, int64_t times) {
  if (times < 0)
    return repeat(field, (rotation){x.cosine, lp_fraction_scale(field, x.sine, lp_small(-1))},
                  -times);
  if (times < 2)
    return times ? x : (rotation){lp_fraction_number(field, lp_small(1)), NULL};
  rotation half = repeat(field, x, times / 2);
  rotation whole = compose(field, half, half);
  return times % 2 ? compose(field, whole, x) : whole;
}

static const lp_expr *call(lp_field *field, lp_builtin builtin, const lp_fraction *angle) {
  const lp_expr *argument = lp_fraction_expr(field, angle);
  return lp_function_expr(field->job, field->job->session->builtins[builtin], NULL, &argument, 1);
}

/* Returns the sign that the call has taken out of its argument. */
static __attribute__((noinline)) lp_coef
head_of_call(lp_field *field, lp_builtin builtin, const lp_fraction *angle, const lp_head **head) {
  const lp_expr *x = call(field, builtin, angle);
  if (!x)
    return lp_small(1);
  lp_term term;
  lp_coef sign = lp_first_term(field->job, &term, x);
  *head = term.heads[0];
  return sign;
}

static const lp_fraction *add_shifted_prime(lp_field *field, const lp_generator *cosine,
                                            int shift) {
  const lp_fraction *number = lp_fraction_number(field, lp_small(shift));
  return lp_add_prime(field, (lp_prime){.value = lp_fraction_add(field, cosine->value, number)});
}

/* Whether it is a positive number times powers of coordinates and constants, of at least one. */
static bool is_plain_product(lp_field *field, const lp_fraction *x) {
  lp_generators used = lp_generators_in(field, x);
  if (lp_failed(field->job) || x->numerator->zpoly->length > 1 ||
      fmpq_sgn(x->numerator->content) < 0)
    return false;
  for (size_t i = 0; i < used.count; i++) {
    const lp_generator *factor = field->generators[used.numbers[i]];
    bool is_variable = factor->kind == LP_GENERATOR_CONSTANT || factor->kind == LP_GENERATOR_OPAQUE;
    bool is_power = factor->kind == LP_GENERATOR_POWER;
    if (is_variable ? !factor->is_positive
                    : !is_power || !is_plain_product(field, factor->arguments[0]))
      return false;
  }
  bool varies = used.count;
  for (size_t i = 0; i < x->prime_count; i++) {
    if (x->exponents[i] && !is_plain_product(field, field->primes[i].value))
      return false;
    varies |= x->exponents[i] != 0;
  }
  return varies;
}

/* Whether the angle is taken to lie between 0 and π / pieces. A product of coordinates and
 * constants is below π. Twice that need not be, nor need a number, nor 4 - x. */
static bool is_small(lp_field *field, const lp_fraction *angle, int pieces) {
  angle = lp_fraction_scale(field, angle, lp_small(pieces));
  return angle && is_plain_product(field, angle) && fmpq_cmp_ui(angle->numerator->content, 1) <= 0;
}

static void add_angle(lp_field *field, const lp_fraction *angle) {
  lp_generator cosine = {.kind = LP_GENERATOR_COS, .argument_count = 1};
  lp_generator sine = {.kind = LP_GENERATOR_SIN,
                       .argument_count = 1,
                       .degree = 2,
                       .first_prime = field->prime_count};
  head_of_call(field, LP_COS, angle, &cosine.head);
  angle = lp_fraction_scale(field, angle, head_of_call(field, LP_SIN, angle, &sine.head));
  cosine.is_positive = is_small(field, angle, 2);
  sine.is_positive = is_small(field, angle, 1);
  const lp_generator *added = lp_add_generator(field, &cosine, &angle);
  if (!added)
    return;
  const lp_fraction *below = add_shifted_prime(field, added, -1);
  const lp_fraction *above = add_shifted_prime(field, added, 1);
  sine.relation = lp_fraction_scale(field, lp_fraction_mul(field, below, above), lp_small(-1));
  lp_add_generator(field, &sine, &angle);
  field->choices++;
}

/* Putting the newcomer first keeps the angles that the user wrote, and is mostly enough. */
static void subdivide(lp_field *field, const lp_fraction *newcomer, const lp_fraction *coarse,
                      lp_coef share) {
  lp_job *job = field->job;
  const lp_expr *seed =
      lp_intern(job, lp_to_form(job, call(field, LP_COS, newcomer), LP_SIMPLIFIED));
  lp_coef piece = lp_coef_div(job, lp_small(1), lp_coef_denominator(job, share));
  for (size_t i = 0; i < field->seed_count; i++)
    if (field->seeds[i] == seed)
      seed = call(field, LP_COS, lp_fraction_scale(field, coarse, piece));
  lp_field_outgrow(field, seed);
}

static rotation rotation_by(lp_field *field, const lp_fraction *angle) {
  lp_job *job = field->job;
  rotation total = repeat(field, (rotation){0}, 0);
  const lp_fraction **angles = lp_scratch(job, field->generator_count + 1, sizeof(lp_fraction *));
  rotation *rotations = lp_scratch(job, field->generator_count + 1, sizeof *rotations);
  if (!angle || lp_failed(job))
    return total;
  size_t count = 0;
  for (size_t i = 0; i < field->generator_count; i++)
    if (field->generators[i]->kind == LP_GENERATOR_COS) {
      angles[count] = field->generators[i]->arguments[0];
      rotations[count++] = (rotation){field->generators[i]->value, field->generators[i + 1]->value};
    }
  const lp_coef *shares = lp_rational_combination(field, angle, angles, count);
  if (!shares) {
    add_angle(field, angle);
    return rotation_by(field, angle);
  }
  for (size_t i = 0; i < count && !lp_failed(job); i++) {
    int64_t times =
        lp_coef_is_small_integer(shares[i]) ? lp_coef_small_value(shares[i]) : INT64_MAX;
    if (!lp_coef_is_integer(shares[i]))
      subdivide(field, angle, angles[i], shares[i]);
    else if (lp_within_limit(job, (size_t)FLINT_ABS(times), LP_MAX_ORDER,
                             "in the ratio of two angles"))
      total = compose(field, total, repeat(field, rotations[i], times));
  }
  return total;
}

const lp_fraction *lp_fraction_sine(lp_field *field, const lp_fraction *angle, unsigned quarters) {
  lp_mark mark = lp_job_mark(field->job);
  rotation turned = rotation_by(field, angle);
  return lp_fraction_keep(field, mark,
                          lp_fraction_scale(field, quarters % 2 ? turned.cosine : turned.sine,
                                            lp_small(quarters % 4 < 2 ? 1 : -1)));
}
