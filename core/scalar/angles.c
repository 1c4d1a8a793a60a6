/* Sines and cosines. The angles that have generators are independent over the rationals, and any
 * other is a whole combination of them. An angle is kept as it is first met, so Cos(k x - w t) is
 * not expanded until Cos(k x) is needed too. In the same way Exp(I x) stays an exponential until an
 * angle is related to x. */
#include "algebra/shorthands.h"
#include "scalar/fraction.h"
#include "symbol/builtin.h"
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

static void add_angle(lp_field *field, const lp_fraction *angle) {
  lp_generator cosine = {.kind = LP_GENERATOR_COS, .argument_count = 1};
  lp_generator sine = {.kind = LP_GENERATOR_SIN,
                       .argument_count = 1,
                       .degree = 2,
                       .first_prime = field->prime_count};
  head_of_call(field, LP_COS, angle, &cosine.head);
  angle = lp_fraction_scale(field, angle, head_of_call(field, LP_SIN, angle, &sine.head));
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

/* The angles of the field's cosines, and after them those of its imaginary exponentials. */
typedef struct basis {
  const lp_fraction **angles;
  rotation *rotations; /* of the first kind */
  size_t cosine_count, count;
} basis;

static basis basis_of(lp_field *field) {
  lp_job *job = field->job;
  size_t known = field->generator_count;
  basis found = {.angles = lp_scratch(job, known + 1, sizeof(lp_fraction *)),
                 .rotations = lp_scratch(job, known + 1, sizeof(rotation))};
  for (size_t i = 0; i < known && !lp_failed(job); i++)
    if (field->generators[i]->kind == LP_GENERATOR_COS) {
      found.angles[found.count] = field->generators[i]->arguments[0];
      found.rotations[found.count++] =
          (rotation){field->generators[i]->value, field->generators[i + 1]->value};
    }
  found.cosine_count = found.count;
  for (size_t i = 0; i < known && field->is_complex && !lp_failed(job); i++) {
    const lp_generator *power = field->generators[i];
    const lp_expr *angle = NULL;
    if (power->kind == LP_GENERATOR_EXPONENTIAL && power->is_complex)
      lp_split_by_i(job, lp_fraction_expr(field, power->arguments[0]), &angle);
    if (angle && angle->count)
      found.angles[found.count++] = lp_fraction_of(field, lp_scale(job, angle, power->unit));
  }
  return found;
}

/* An exponential that has a share in an angle must be met after its own cosine. */
static void give_up_exponential(lp_field *field, basis known, const lp_coef *shares) {
  for (size_t i = known.cosine_count; i < known.count; i++)
    if (!lp_coef_is_zero(shares[i])) {
      lp_field_outgrow(field, call(field, LP_COS, known.angles[i]));
      return;
    }
}

static bool is_within_ratio(lp_job *job, lp_coef share) {
  int64_t times = lp_coef_is_small_integer(share) ? lp_coef_small_value(share) : INT64_MAX;
  return lp_within_limit(job, (size_t)FLINT_ABS(times), LP_MAX_ORDER, "in the ratio of two angles");
}

static rotation rotation_in_basis(lp_field *field, const lp_fraction *angle) {
  lp_job *job = field->job;
  rotation total = repeat(field, (rotation){0}, 0);
  if (!angle || lp_failed(job))
    return total;
  basis known = basis_of(field);
  const lp_coef *shares = lp_rational_combination(field, angle, known.angles, known.count);
  if (!shares) {
    add_angle(field, angle);
    return rotation_in_basis(field, angle);
  }
  give_up_exponential(field, known, shares);
  for (size_t i = 0; i < known.cosine_count && !lp_failed(job); i++)
    if (!lp_coef_is_integer(shares[i]))
      subdivide(field, angle, known.angles[i], shares[i]);
    else if (is_within_ratio(job, shares[i]))
      total =
          compose(field, total, repeat(field, known.rotations[i], lp_coef_small_value(shares[i])));
  return total;
}

static bool is_without_known_sine(const lp_generator *generator) {
  return generator->kind != LP_GENERATOR_INVERSE && !generator->is_complex &&
         !(generator->kind == LP_GENERATOR_CONSTANT && generator->is_number);
}

/* A part of an angle whose sine is known in other terms: times * unit. */
typedef struct known_part {
  const lp_expr *unit;
  lp_coef times;
} known_part;

/* A multiple of π, of an inverse function, or of I. It has no unit if there is none. */
static known_part find_known_part(lp_field *field, const lp_fraction *angle) {
  lp_job *job = field->job;
  const lp_expr *x = lp_all_generators(field, angle, is_without_known_sine)
                         ? NULL
                         : lp_fraction_expr(field, angle);
  if (!x)
    return (known_part){0};
  lp_coef q = lp_multiple_of_pi(job, x);
  if (!lp_coef_is_zero(q))
    return (known_part){lp_scale(job, lp_pi(job), q), lp_small(1)};
  for (lp_cursor at = lp_terms_of(x); lp_next_term(&at);) {
    const lp_head **heads = lp_pieces_of(job, at.record);
    lp_coef times = lp_record_coef(at.record);
    if (heads && heads[0] && !heads[1] && lp_is_inverse_function(heads[0]->function) &&
        lp_coef_is_integer(times))
      return (known_part){lp_factor_expr(job, (lp_factor){heads[0], NULL}), times};
  }
  const lp_expr *imaginary = NULL;
  lp_split_by_i(job, x, &imaginary);
  return (known_part){imaginary && imaginary->count ? lp_mul(job, lp_imaginary_unit(job), imaginary)
                                                    : NULL,
                      lp_small(1)};
}

/* π/7 has no known sine, and so is an angle like any other. */
static rotation rotation_by_unit(lp_field *field, const lp_expr *unit) {
  lp_job *job = field->job;
  const lp_expr *sine = lp_call(job, LP_SIN, unit);
  const lp_expr *cosine = lp_call(job, LP_COS, unit);
  const lp_head *head = sine ? lp_sole_head(job, sine) : NULL;
  const lp_expr *imaginary = NULL;
  lp_split_by_i(job, unit, &imaginary);
  if (imaginary && imaginary->count) {
    sine = lp_mul(job, lp_imaginary_unit(job), lp_sinh(job, imaginary));
    cosine = lp_cosh(job, imaginary);
  } else if (head && lp_head_calls(head, LP_SIN) && lp_equal(job, head->arguments[0], unit)) {
    return rotation_in_basis(field, lp_fraction_of(field, unit));
  }
  const lp_fraction *first = lp_fraction_of(field, cosine);
  return (rotation){first, lp_fraction_of(field, sine)};
}

static rotation rotation_by(lp_field *field, const lp_fraction *angle) {
  lp_job *job = field->job;
  known_part part = find_known_part(field, angle);
  if (!part.unit || !is_within_ratio(job, part.times))
    return rotation_in_basis(field, angle);
  rotation known =
      repeat(field, rotation_by_unit(field, part.unit), lp_coef_small_value(part.times));
  angle =
      lp_fraction_sub(field, angle, lp_fraction_of(field, lp_scale(job, part.unit, part.times)));
  return compose(field, known, rotation_by(field, angle));
}

static bool is_related_to_cosines(lp_field *field, const lp_fraction *angle) {
  basis known = basis_of(field);
  const lp_coef *shares = lp_rational_combination(field, angle, known.angles, known.count);
  for (size_t i = 0; shares && i < known.cosine_count; i++)
    if (!lp_coef_is_zero(shares[i]))
      return true;
  return false;
}

const lp_fraction *lp_phase_by_angles(lp_field *field, const lp_fraction *angle) {
  if (!angle || (!find_known_part(field, angle).unit && !is_related_to_cosines(field, angle)))
    return NULL;
  rotation turned = rotation_by(field, angle);
  const lp_fraction *unit = lp_fraction_of(field, lp_imaginary_unit(field->job));
  return lp_fraction_add(field, turned.cosine, lp_raw_product(field, unit, turned.sine));
}

const lp_fraction *lp_fraction_sine(lp_field *field, const lp_fraction *angle, unsigned quarters) {
  lp_mark mark = lp_job_mark(field->job);
  rotation turned = rotation_by(field, angle);
  return lp_fraction_keep(field, mark,
                          lp_fraction_scale(field, quarters % 2 ? turned.cosine : turned.sine,
                                            lp_small(quarters % 4 < 2 ? 1 : -1)));
}
