/* Solves for scalars, by a search. Each step takes one equation, and either splits it into cases
 * or solves it for an unknown, which then leaves all the others. A case carries conditions, which
 * must not vanish: the denominators, and the factors of the cases before it. So no solution is
 * found twice, and none is false. */
#include "identities/simplify.h"
#include "output/print.h"
#include "series/branch.h"
#include "solving/roots.h"
#include "solving/solve.h"

typedef struct list {
  size_t count;
  const lp_fraction **items;
} list;

/* No prime of an equation or a condition holds an unknown. */
typedef struct state {
  list equations, conditions;
  list values; /* of each unknown; one that is not yet solved for is its own value */
} state;

typedef struct solver {
  lp_field *field;
  size_t count;
  lp_dependence any, *each;
  bool has_squares; /* some unknown stands to a higher power at the start */
  const lp_solution *first;
  lp_solution *last;
} solver;

static void search(solver *self, state now);

static list copy_with_room(solver *self, list items, size_t more) {
  items.items = lp_scratch_copy(self->field->job, items.items, items.count, items.count + more + 1,
                                sizeof(lp_fraction *));
  return items.items ? items : (list){0};
}

static list with(solver *self, list items, const lp_fraction *x) {
  items = copy_with_room(self, items, 1);
  if (items.items)
    items.items[items.count++] = lp_settle(self->field, lp_varying_numerator(&self->any, x));
  return items;
}

static list without(solver *self, list items, size_t place) {
  items = copy_with_room(self, items, 0);
  if (items.items)
    memmove(items.items + place, items.items + place + 1,
            (--items.count - place) * sizeof(lp_fraction *));
  return items;
}

static state with_equation(solver *self, state now, size_t place, const lp_fraction *x) {
  now.equations = with(self, without(self, now.equations, place), x);
  return now;
}

static list substituted(solver *self, list items, size_t unknown, const lp_fraction *value,
                        bool clears) {
  items = copy_with_room(self, items, 0);
  for (size_t i = 0; i < items.count; i++) {
    const lp_fraction *x = lp_substitute(&self->each[unknown], items.items[i], value);
    items.items[i] = clears ? lp_settle(self->field, lp_varying_numerator(&self->any, x)) : x;
  }
  return items;
}

static bool conditions_hold(solver *self, list conditions) {
  for (size_t i = 0; i < conditions.count; i++)
    if (!lp_fraction_varies(&self->any, conditions.items[i]) &&
        !lp_is_surely_nonzero(self->field, conditions.items[i]))
      return false;
  return !lp_failed(self->field->job);
}

/* Goes on with a value for an unknown, in place of the equation that gave it. */
static void assign(solver *self, state now, size_t place, size_t unknown,
                   const lp_fraction *value) {
  now.conditions = substituted(self, now.conditions, unknown, value, true);
  if (!conditions_hold(self, now.conditions))
    return;
  now.equations = substituted(self, without(self, now.equations, place), unknown, value, true);
  now.values = substituted(self, now.values, unknown, value, false);
  search(self, now);
}

/* It is 0 unless the equation is a polynomial in the unknown. */
static int64_t degree_of(solver *self, const lp_fraction *equation, size_t unknown) {
  const lp_dependence *on = &self->each[unknown];
  int64_t degree = lp_numerator_degree(self->field, equation, on->variable);
  return degree > 0 && !lp_hiding_generator(on, equation) ? degree : 0;
}

static bool has_known_lead(solver *self, const lp_fraction *equation, size_t unknown,
                           int64_t degree) {
  lp_mark mark = lp_job_mark(self->field->job);
  const lp_fraction *lead = NULL;
  lp_raw_divide(self->field, equation, self->each[unknown].variable, (unsigned)degree, &lead);
  bool is_known = !lp_fraction_varies(&self->any, lead);
  lp_job_rewind(self->field->job, mark);
  return is_known;
}

static size_t count_unknowns(solver *self, const lp_fraction *equation) {
  size_t count = 0;
  for (size_t i = 0; i < self->count; i++)
    count += lp_fraction_varies(&self->each[i], equation);
  return count;
}

typedef enum demand { ANY_LEAD, KNOWN_LEAD, ONE_UNKNOWN } demand;

/* Finds the last unknown that some equation has this degree in, and the shortest such equation. */
static bool choose(solver *self, list equations, int64_t degree, demand wanted, size_t *place,
                   size_t *unknown) {
  for (*unknown = self->count; (*unknown)-- > 0 && lp_tick(self->field->job);) {
    slong shortest = WORD_MAX;
    for (size_t i = 0; i < equations.count; i++) {
      const lp_fraction *equation = equations.items[i];
      if (equation->numerator->zpoly->length < shortest &&
          degree_of(self, equation, *unknown) == degree &&
          (wanted != KNOWN_LEAD || has_known_lead(self, equation, *unknown, degree)) &&
          (wanted != ONE_UNKNOWN || count_unknowns(self, equation) == 1)) {
        shortest = equation->numerator->zpoly->length;
        *place = i;
      }
    }
    if (shortest < WORD_MAX)
      return true;
  }
  return false;
}

/* (-c1 ± √(c1² - 4 c0 c2)) / (2 c2) */
static void assign_roots(solver *self, state now, size_t place, size_t unknown,
                         lp_by_degree split) {
  lp_field *field = self->field;
  const lp_fraction *root = lp_either_root(field, lp_discriminant_of(field, split));
  const lp_fraction *scale =
      lp_fraction_inverse(field, lp_fraction_scale(field, split.coefficients[2], lp_small(2)));
  for (int sign = root ? -1 : 1; sign <= 1; sign += 2) {
    const lp_fraction *above = lp_fraction_sub(
        field, lp_fraction_scale(field, root, lp_small(sign)), split.coefficients[1]);
    assign(self, now, place, unknown, lp_fraction_mul(field, above, scale));
  }
}

/* A leading coefficient that holds unknowns may vanish, which is a case of its own. */
static bool solve_one(solver *self, state now, int64_t degree, demand wanted) {
  lp_field *field = self->field;
  size_t place = 0;
  size_t unknown = 0;
  if (!choose(self, now.equations, degree, wanted, &place, &unknown))
    return false;
  const lp_fraction *equation = now.equations.items[place];
  const lp_generator *generator = self->each[unknown].variable;
  lp_by_degree split = lp_split_by_degree(field, equation, generator);
  if (!split.count)
    return true;
  const lp_fraction *lead = split.coefficients[degree];
  bool may_vanish = lp_fraction_varies(&self->any, lead);
  state regular = now;
  if (may_vanish)
    regular.conditions = with(self, now.conditions, lead);
  if (degree == 2)
    assign_roots(self, regular, place, unknown, split);
  else
    assign(self, regular, place, unknown,
           lp_fraction_div(field, lp_fraction_neg(field, split.coefficients[0]), lead));
  if (may_vanish) {
    const lp_fraction *lower =
        lp_raw_divide(field, equation, generator, (unsigned)degree, &(const lp_fraction *){NULL});
    now = with_equation(self, now, place, lower);
    now.equations = with(self, now.equations, lead);
    search(self, now);
  }
  return true;
}

/* What vanishes exactly where a factor does. It is NULL if the factor never vanishes. */
static const lp_fraction *equation_of_factor(solver *self, lp_part part) {
  const lp_generator *power = part.generator && part.generator->base ? part.generator : NULL;
  if (!power)
    return part.base;
  if (power->kind == LP_GENERATOR_EXPONENTIAL ||
      !lp_fraction_varies(&self->any, power->arguments[0]))
    return NULL;
  return power->degree ? power->arguments[0] : part.base;
}

static bool split_into_factors(solver *self, state now, size_t place) {
  lp_parts parts = lp_all_parts(self->field, now.equations.items[place]);
  size_t count = 0;
  for (size_t i = 0; i < parts.count; i++)
    if (parts.parts[i].exponent > 0 && lp_fraction_varies(&self->any, parts.parts[i].base))
      parts.parts[count++] = parts.parts[i];
  if (!count || (count == 1 && parts.parts[0].exponent == 1 &&
                 equation_of_factor(self, parts.parts[0]) == parts.parts[0].base))
    return false;
  for (size_t i = 0; i < count; i++)
    if (!equation_of_factor(self, parts.parts[i]))
      now.conditions = with(self, now.conditions, parts.parts[i].base);
  for (size_t i = 0; i < count; i++) {
    const lp_fraction *factor = equation_of_factor(self, parts.parts[i]);
    if (factor) {
      search(self, with_equation(self, now, place, factor));
      now.conditions = with(self, now.conditions, factor);
    }
  }
  return true;
}

static bool split_any(solver *self, state now) {
  for (size_t i = 0; i < now.equations.count; i++)
    if (split_into_factors(self, now, i))
      return true;
  return false;
}

/* Divides one equation by another, in the last unknown that two of them share. An equation that
 * holds a later unknown is left alone, so the degrees only fall. */
static bool reduce_any(solver *self, state now) {
  list equations = now.equations;
  bool *is_spent = lp_scratch(self->field->job, equations.count, sizeof *is_spent);
  for (size_t unknown = self->count; is_spent && unknown-- > 0;) {
    for (size_t i = 0; i < equations.count; i++) {
      int64_t degree = is_spent[i] ? 0 : degree_of(self, equations.items[i], unknown);
      if (!degree || !has_known_lead(self, equations.items[i], unknown, degree))
        continue;
      for (size_t k = 0; k < equations.count; k++)
        if (k != i && !is_spent[k] && degree_of(self, equations.items[k], unknown) >= degree) {
          const lp_fraction *rest =
              lp_divide_in(self->field, equations.items[k], equations.items[i],
                           self->each[unknown].variable, NULL);
          search(self, with_equation(self, now, k, rest));
          return true;
        }
    }
    for (size_t i = 0; i < equations.count; i++)
      is_spent[i] |= lp_fraction_varies(&self->each[unknown], equations.items[i]);
  }
  return false;
}

static bool breaks_declared_sign(solver *self, size_t unknown, const lp_fraction *value) {
  lp_job *job = self->field->job;
  const lp_expr *subject = lp_fraction_expr(self->field, self->each[unknown].variable->value);
  const lp_sign_fact *fact = subject ? lp_fact_about(job, subject) : NULL;
  if (!fact || fact->origin != LP_DECLARED)
    return false;
  int sign = fact->sign;
  const lp_expr *x = lp_fraction_expr(self->field, value);
  const lp_expr *height = lp_fraction_varies(&self->any, value) ? NULL : lp_height_of(job, x);
  if (height && lp_test_zero(job, height) == LP_IS_NOT_ZERO)
    return true;
  return x && sign &&
         (!x->count ||
          (lp_are_concrete(x->traits) && lp_sign_on(job, x, LP_ON_DECLARATIONS) == -sign));
}

static void record(solver *self, list values) {
  lp_field *field = self->field;
  for (size_t i = 0; i < self->count; i++)
    if (breaks_declared_sign(self, i, values.items[i]))
      return;
  lp_solution *solution =
      lp_scratch(field->job, 1, sizeof *solution + self->count * sizeof(lp_expr *));
  if (lp_failed(field->job))
    return;
  for (size_t i = 0; i < self->count; i++)
    if (values.items[i] != self->each[i].variable->value)
      solution->values[i] = lp_fraction_expr(field, values.items[i]);
  if (self->last)
    self->last->next = solution;
  else
    self->first = solution;
  self->last = solution;
}

static void refuse(solver *self, const lp_fraction *equation) {
  lp_field *field = self->field;
  const lp_generator *hiding = lp_hiding_generator(&self->any, equation);
  if (hiding)
    lp_fail(field->job, LP_INVALID,
            "cannot solve this nonlinear equation, which is not a polynomial in the unknowns: one "
            "stands in %s",
            lp_describe_fraction(field, hiding->value));
  else
    lp_fail(field->job, LP_INVALID,
            "cannot solve this nonlinear system: %s does not factor into linear and quadratic "
            "equations",
            lp_describe_fraction(field, equation));
}

/* The steps are tried in the order that raises degrees least: x = y² would spoil x² = 2. */
static void search(solver *self, state now) {
  list all = now.equations;
  now.equations = copy_with_room(self, (list){0}, all.count);
  for (size_t i = 0; i < all.count && lp_tick(self->field->job); i++)
    if (lp_fraction_varies(&self->any, all.items[i]))
      now.equations.items[now.equations.count++] = all.items[i];
    else if (lp_is_surely_nonzero(self->field, all.items[i]))
      return;
  if (lp_failed(self->field->job))
    return;
  if (!now.equations.count)
    record(self, now.values);
  else if (!(self->has_squares && solve_one(self, now, 2, ONE_UNKNOWN)) &&
           !solve_one(self, now, 1, KNOWN_LEAD) && !split_any(self, now) &&
           !solve_one(self, now, 2, ONE_UNKNOWN) && !reduce_any(self, now) &&
           !solve_one(self, now, 1, ANY_LEAD) && !solve_one(self, now, 2, ANY_LEAD))
    refuse(self, now.equations.items[0]);
}

static list meet_unknowns(solver *self, lp_problem problem) {
  lp_field *field = self->field;
  list values = copy_with_room(self, (list){0}, self->count);
  self->any = lp_dependence_on(field, NULL);
  self->each = lp_scratch(field->job, self->count + 1, sizeof *self->each);
  for (size_t i = 0; i < self->count && !lp_failed(field->job); i++) {
    const lp_expr *unknown = lp_to_form(field->job, problem.unknowns[i], LP_SIMPLIFIED);
    const lp_generator *generator = lp_free_generator_of(field, unknown);
    if (!generator || lp_is_a_variable(&self->any, generator)) {
      lp_fail(field->job, LP_INVALID,
              generator ? "the unknown %s is listed twice"
                        : "cannot solve for %s: an unknown is a constant, a coordinate, an unknown "
                          "function or a tensor, with any derivatives",
              lp_describe_expr(field->job, unknown));
      break;
    }
    lp_add_variable(&self->any, generator);
    self->each[i] = lp_dependence_on(field, generator);
    values.items[values.count++] = generator->value;
  }
  return values;
}

static void add_equation(solver *self, state *start, const lp_expr *scalar) {
  const lp_fraction *x = lp_fraction_of(self->field, scalar);
  start->equations = with(self, start->equations, x);
  for (size_t i = 0; i < self->count && !lp_failed(self->field->job); i++)
    self->has_squares |= lp_numerator_degree(self->field, x, self->each[i].variable) > 1;
  for (size_t i = 0; x && i < x->prime_count; i++)
    if (x->exponents[i] < 0 && lp_prime_varies(&self->any, i))
      start->conditions = with(self, start->conditions, self->field->primes[i].value);
}

/* In an equation with free indices, what multiplies each independent tensor must vanish. */
static void solve_in(solver *self, lp_problem problem) {
  lp_job *job = self->field->job;
  state start = {.values = meet_unknowns(self, problem)};
  for (size_t i = 0; i < problem.equation_count && !lp_failed(job); i++) {
    const lp_expr *equation = problem.equations[i];
    lp_grouping parts = lp_split_scalars(
        job, equation->free_count ? lp_full_simplification(job, equation) : equation, NULL, NULL);
    for (size_t k = 0; k < parts.count; k++)
      add_equation(self, &start, parts.groups[k].coefficient);
  }
  search(self, start);
}

const lp_solution *lp_solve_for_scalars(lp_job *job, lp_problem problem) {
  lp_traits traits = 0;
  for (size_t i = 0; i < problem.equation_count; i++)
    traits |= problem.equations[i]->traits;
  lp_field *field = lp_field_for(job, traits);
  if (!field)
    return NULL;
  lp_mark mark = lp_job_mark(job);
  solver self;
  do {
    self = (solver){.field = field, .count = problem.unknown_count};
    solve_in(&self, problem);
  } while (lp_field_start_over(field, mark));
  return lp_failed(job) ? NULL : self.first;
}
