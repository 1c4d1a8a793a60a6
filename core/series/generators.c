/* The series of each kind of generator, from those of its arguments. */
#include "series/branch.h"
#include "series/expander.h"
#include "symbol/builtin.h"

static lp_laurent refuse(lp_expander *self, const char *subject, const char *part, bool is_zero) {
  lp_fail(self->field->job, LP_INVALID, "%s has no series in %s where its %s is %s", subject,
          lp_variable_name(self->centre.on), part, is_zero ? "zero" : "infinite");
  return (lp_laurent){0};
}

lp_laurent lp_expand_constant(lp_expander *self, const lp_fraction *x) {
  lp_laurent series = lp_laurent_new(self->field, 0, self->length);
  if (series.count)
    series.terms[0] = x;
  return lp_laurent_trim(series, self->length);
}

lp_laurent lp_expand_sum(lp_expander *self, lp_laurent x, lp_laurent y) {
  if (!lp_has_stopped(self) && !lp_coef_equal(x.twist, y.twist))
    lp_fail(self->field->job, LP_INVALID,
            "a sum of powers of %s whose exponents do not differ by integers has no series",
            lp_variable_name(self->centre.on));
  return lp_laurent_add(self->field, x, y);
}

lp_laurent lp_expand_power(lp_expander *self, lp_laurent x, lp_coef exponent) {
  bool is_whole = lp_coef_is_integer(exponent);
  self->is_short |= !x.count && !(is_whole && lp_coef_sign(exponent) > 0);
  if (lp_has_stopped(self))
    return (lp_laurent){0};
  if (!is_whole && x.lowest && !self->centre.infinity)
    return refuse(self, "a power that is not an integer", "base", x.lowest > 0);
  return lp_laurent_power(self->field, x, exponent);
}

static bool has_complex_term(lp_field *field, lp_laurent x) {
  for (int64_t k = 0; field->is_complex && k < x.count; k++)
    if (x.terms[k] && lp_is_complex(field, x.terms[k]))
      return true;
  return false;
}

/* A root of something real may have turned complex near the centre. `x` has been expanded. */
static bool may_be_complex(const lp_expander *self, const lp_fraction *x) {
  lp_field *field = self->field;
  if (!field->is_complex || lp_has_stopped(self))
    return false;
  if (lp_is_complex(field, x))
    return lp_height_of(field->job, lp_fraction_expr(field, x));
  for (size_t i = 0; i < self->known_count; i++)
    if (has_complex_term(field, self->known[i])) {
      lp_dependence on = lp_dependence_on(field, field->generators[i]);
      if (lp_fraction_varies(&on, x))
        return true;
    }
  return false;
}

/* The sign of t^degree near the centre, or 0 if it takes both. */
static int sign_of_local_power(lp_centre centre, int64_t degree) {
  lp_field *field = centre.on->field;
  if (centre.infinity || degree % 2 == 0)
    return 1;
  const lp_expr *step = lp_fraction_expr(field, lp_local_power(centre, 1));
  return step && lp_are_concrete(step->traits)
             ? lp_sign_on(field->job, step, centre.point ? LP_ON_DECLARATIONS : field->grounds)
             : 0;
}

/* 1 or -1 if `x`, whose series this is, comes to the negative axis from above or from below. */
static int side_of_cut(lp_expander *self, const lp_fraction *x, lp_laurent series) {
  lp_field *field = self->field;
  lp_job *job = field->job;
  if (!series.count || (series.lowest && !self->centre.infinity) || !may_be_complex(self, x) ||
      !lp_is_on_cut(job, lp_fraction_expr(field, series.terms[0]), field->grounds))
    return 0;
  for (int64_t k = 1; k < series.count; k++) {
    const lp_expr *height = lp_height_of(job, lp_fraction_expr(field, series.terms[k]));
    if (!height)
      continue;
    bool is_plain =
        lp_are_concrete(height->traits) && !lp_fraction_varies(self->centre.on, series.terms[k]);
    int side = is_plain && !self->centre.on->variable->is_complex
                   ? lp_sign_on(job, height, field->grounds) * sign_of_local_power(self->centre, k)
                   : 0;
    if (!side)
      lp_fail(job, LP_INVALID,
              "cannot tell from which side a root or a logarithm comes to its branch cut as %s "
              "varies: use DeclareSign",
              lp_variable_name(self->centre.on));
    return side;
  }
  self->is_short = true;
  return 0;
}

/* Log(x) - Log(-x) on that side of the negative axis. */
static const lp_fraction *half_turn(lp_field *field, int side) {
  lp_job *job = field->job;
  return lp_fraction_of(
      field, lp_scale(job, lp_mul(job, lp_imaginary_unit(job), lp_pi(job)), lp_small(side)));
}

static lp_laurent negated(lp_expander *self, lp_laurent x) {
  return lp_laurent_scale(self->field, x, lp_fraction_integer(self->field, -1));
}

lp_laurent lp_expand_principal_power(lp_expander *self, const lp_fraction *base, lp_coef exponent) {
  lp_field *field = self->field;
  lp_laurent x = lp_expand_fraction(self, base);
  int side = lp_coef_is_integer(exponent) ? 0 : side_of_cut(self, base, x);
  if (!side)
    return lp_expand_power(self, x, exponent);
  const lp_fraction *angle =
      lp_fraction_mul(field, half_turn(field, side), lp_fraction_of_coef(field, exponent));
  const lp_fraction *phase =
      lp_fraction_call(field, field->job->session->builtins[LP_EXP], (int32_t[]){0}, &angle, 1);
  return lp_laurent_scale(field, lp_expand_power(self, negated(self, x), exponent), phase);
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

static void set_argument(lp_expander *self, taylor *f, unsigned i, lp_laurent x) {
  const char *name = f->function->symbol.name;
  self->is_short |= lp_laurent_end(x) < 1;
  if (lp_has_stopped(self))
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

static taylor *begin_taylor(lp_expander *self, const lp_function *function, unsigned count) {
  taylor *f = lp_scratch(self->field->job, 1, sizeof *f);
  if (f)
    *f = (taylor){.function = function, .count = count, .end = self->length + 1};
  return f;
}

static lp_laurent finish_taylor(lp_expander *self, taylor *f) {
  f->total = lp_laurent_new(self->field, 0, f->end);
  lp_laurent one = lp_laurent_new(self->field, 0, f->end);
  if (lp_has_stopped(self))
    return (lp_laurent){0};
  one.terms[0] = lp_fraction_integer(self->field, 1);
  add_taylor_terms(self->field, f, 0, one);
  return lp_has_stopped(self) ? (lp_laurent){0} : lp_laurent_trim(f->total, f->end);
}

static lp_laurent builtin(lp_expander *self, lp_builtin function, lp_laurent x) {
  taylor *f = begin_taylor(self, self->field->job->session->builtins[function], 1);
  if (!f)
    return (lp_laurent){0};
  set_argument(self, f, 0, x);
  return finish_taylor(self, f);
}

static lp_laurent call(lp_expander *self, const lp_generator *generator) {
  taylor *f = begin_taylor(self, generator->head->function, generator->argument_count);
  if (!f)
    return (lp_laurent){0};
  for (unsigned i = 0; i < f->count; i++) {
    f->orders[i] = generator->head->numbers[i];
    f->origins[i] = generator->arguments[i];
    if (lp_fraction_varies(self->centre.on, f->origins[i]))
      set_argument(self, f, i, lp_expand_fraction(self, f->origins[i]));
  }
  return finish_taylor(self, f);
}

/* Log(t^v u) = Log(u) - v Log(1/t) */
static lp_laurent logarithm(lp_expander *self, lp_laurent x) {
  lp_field *field = self->field;
  lp_coef degree = lp_coef_add(field->job, lp_small(x.lowest), x.twist);
  self->is_short |= !x.count;
  if (lp_has_stopped(self) || lp_coef_is_zero(degree))
    return builtin(self, LP_LOG, x);
  if (!self->centre.infinity)
    return refuse(self, "Log", "argument", x.lowest > 0);
  const lp_fraction *growth =
      lp_fraction_mul(field, lp_fraction_of_coef(field, degree),
                      lp_fraction_log(field, lp_local_power(self->centre, -1)));
  lp_laurent unit = {.count = x.count, .terms = x.terms};
  return lp_expand_sum(self, builtin(self, LP_LOG, unit),
                       lp_expand_constant(self, lp_fraction_neg(field, growth)));
}

static lp_laurent principal_logarithm(lp_expander *self, const lp_fraction *argument) {
  lp_laurent x = lp_expand_fraction(self, argument);
  int side = side_of_cut(self, argument, x);
  return side ? lp_expand_sum(self, logarithm(self, negated(self, x)),
                              lp_expand_constant(self, half_turn(self->field, side)))
              : logarithm(self, x);
}

/* |x| = x |x_0| / x_0 near the centre, unless `x` changes its sign there. */
static lp_laurent absolute(lp_expander *self, lp_laurent x) {
  lp_field *field = self->field;
  self->is_short |= !x.count;
  if (lp_has_stopped(self))
    return (lp_laurent){0};
  int side = sign_of_local_power(self->centre, x.lowest);
  if (!side || lp_fraction_varies(self->centre.on, x.terms[0]))
    return refuse(self, "Abs", "argument", x.lowest > 0);
  if (has_complex_term(field, x)) {
    lp_fail(field->job, LP_INVALID,
            "cannot expand Abs in %s there: its argument holds a root or a logarithm of something "
            "negative",
            lp_variable_name(self->centre.on));
    return (lp_laurent){0};
  }
  const lp_fraction *sign = lp_fraction_div(field, lp_fraction_abs(field, x.terms[0]), x.terms[0]);
  return lp_laurent_scale(field, x, lp_fraction_scale(field, sign, lp_small(side)));
}

/* Where `x` is infinite, ArcTan(x) = ±π/2 - ArcTan(1/x). */
static lp_laurent arctangent(lp_expander *self, lp_laurent x) {
  lp_field *field = self->field;
  if (lp_has_stopped(self) || !x.count || x.lowest >= 0 || !self->centre.infinity ||
      lp_is_complex(field, x.terms[0]) || lp_fraction_varies(self->centre.on, x.terms[0]))
    return builtin(self, LP_ARCTAN, x);
  const lp_fraction *sign = lp_fraction_div(field, lp_fraction_abs(field, x.terms[0]), x.terms[0]);
  const lp_fraction *quarter = lp_fraction_scale(field, lp_fraction_of(field, lp_pi(field->job)),
                                                 lp_coef_fraction(field->job, 1, 2));
  lp_laurent inverse = negated(self, lp_expand_power(self, x, lp_small(-1)));
  return lp_expand_sum(self, lp_expand_constant(self, lp_fraction_mul(field, sign, quarter)),
                       builtin(self, LP_ARCTAN, inverse));
}

/* Near x = ±1, f(x) = f(±1) ∓ f'(0) ArcSin(√(1 - x²)). The root has a series only if its radicand
 * has a double zero, and if the sign of what is squared there is known. */
static lp_laurent inverse_sine(lp_expander *self, const lp_generator *generator) {
  lp_field *field = self->field;
  const lp_function *function = generator->head->function;
  const lp_fraction *x = generator->arguments[0];
  lp_laurent series = lp_expand_fraction(self, x);
  const lp_fraction *origin = lp_laurent_term(series, 0);
  if (lp_has_stopped(self) || !origin || series.lowest || !lp_coef_is_zero(series.twist) ||
      !lp_is_branch_point(field->job, function, lp_fraction_expr(field, origin)))
    return builtin(self, function->builtin, series);
  const lp_fraction *square =
      lp_fraction_sub(field, lp_fraction_integer(field, 1), lp_raw_product(field, x, x));
  lp_laurent root = lp_expand_fraction(
      self, lp_fraction_power(field, square, lp_coef_fraction(field->job, 1, 2)));
  root = absolute(self, root); /* the default signs need not hold at the centre */
  bool has_none = field->job->status == LP_INVALID && !field->is_outgrown;
  if (has_none ||
      (!lp_has_stopped(self) && (!lp_coef_is_zero(root.twist) || lp_laurent_term(root, 0)))) {
    field->job->status = LP_OK; /* the user wrote no root, so a complaint about it would puzzle */
    lp_fail(field->job, LP_INVALID, "%s has no series in %s where its argument is 1 or -1",
            function->symbol.name, lp_variable_name(self->centre.on));
  }
  const lp_fraction *slope =
      lp_fraction_scale(field, origin, lp_small(-lp_builtin_rows[function->builtin].slope.sign));
  return lp_expand_sum(
      self, lp_expand_constant(self, lp_fraction_call(field, function, (int32_t[]){0}, &origin, 1)),
      lp_laurent_scale(field, builtin(self, LP_ARCSIN, root), slope));
}

lp_laurent lp_expand_generator(lp_expander *self, const lp_generator *generator) {
  lp_field *field = self->field;
  if (generator == self->centre.on->variable) {
    lp_laurent line = lp_expand_constant(self, self->centre.point);
    if (line.count > 1)
      line.terms[1] = lp_fraction_integer(field, 1);
    return line;
  }
  if (generator->kind == LP_GENERATOR_EXPONENTIAL)
    return builtin(self, LP_EXP,
                   lp_expand_fraction(self, lp_exponent_of_exponential(field, generator)));
  if (generator->kind == LP_GENERATOR_LOG)
    return principal_logarithm(self, generator->arguments[0]);
  if (generator->kind == LP_GENERATOR_ABS && !lp_is_complex(field, generator->arguments[0]))
    return absolute(self, lp_expand_fraction(self, generator->arguments[0]));
  if (generator->head && lp_head_calls(generator->head, LP_ARCTAN))
    return arctangent(self, lp_expand_fraction(self, generator->arguments[0]));
  if (generator->head && lp_is_inverse_sine(generator->head->function))
    return inverse_sine(self, generator);
  if (generator->kind != LP_GENERATOR_POWER)
    return call(self, generator);
  const lp_fraction *base = generator->arguments[0];
  const lp_fraction *exponent = lp_fraction_of_coef(field, generator->unit);
  if (!lp_fraction_varies(self->centre.on, exponent))
    return lp_expand_principal_power(self, base, generator->unit);
  return builtin(
      self, LP_EXP,
      lp_laurent_mul(field, lp_expand_fraction(self, exponent), principal_logarithm(self, base)));
}
