/* The arithmetic of a chart's rings. Zeros are skipped, and so are the components that a symmetry
 * will give. */
#include "base/hash.h"
#include "components/chart.h"
#include "evaluate/taylor.h"

static lp_field *field_of(const lp_ring *ring) {
  return lp_space_of(ring)->field;
}

static const lp_ring *deeper(const lp_ring *ring, unsigned derivatives, lp_order orders) {
  (void)derivatives;
  return lp_chart_ring_of(lp_space_of(ring), lp_order_add(ring->order, orders));
}

static void drop(const lp_word *words, size_t count) {
  for (size_t i = 0; i < count; i++)
    lp_fraction_release(lp_fraction_in(words[i]));
}

static void one(const lp_ring *ring, lp_word *out) {
  out[0] = lp_word_of(lp_fraction_number(field_of(ring), lp_small(1)));
}

/* One product of arrays, at one of its rows. */
typedef struct multiplier {
  const lp_chart_space *space;
  lp_field *field;
  const lp_ring *ring;
  size_t width;
  const lp_fraction *scale; /* NULL for 1 */
  const lp_word *x;
  lp_loop sum; /* the steps where the row is not zero */
  const lp_fraction **terms;
} multiplier;

static void add_dot(const multiplier *self, lp_word *out, const lp_word *y, size_t order) {
  lp_field *field = self->field;
  lp_mark mark = lp_job_mark(field->job);
  size_t count = 0;
  for (const lp_step *step = self->sum.steps; step < self->sum.steps + self->sum.count; step++)
    for (size_t left = y ? 0 : order; left <= order; left++) {
      if (left && left < order && !lp_term_divides(self->ring, left, order))
        continue;
      const lp_fraction *term = lp_fraction_in(self->x[step->x + left]);
      if (y)
        term = lp_raw_product(field, term, lp_fraction_in(y[step->y + order - left]));
      if (term)
        self->terms[count++] = term;
    }
  const lp_fraction *sum = lp_raw_sum(field, self->terms, count);
  if (sum) {
    sum = lp_cut_off(self->space, self->scale ? lp_raw_product(field, sum, self->scale) : sum);
    lp_set_word(out + order, lp_fraction_add(field, lp_fraction_in(out[order]), sum));
  }
  lp_job_rewind(field->job, mark);
}

static void choose_steps(multiplier *self, lp_loop all) {
  self->sum.count = 0;
  for (size_t k = 0; k < all.count; k++) {
    lp_word any = 0;
    for (size_t order = 0; order < self->width; order++)
      any |= self->x[all.steps[k].x + order];
    if (any)
      self->sum.steps[self->sum.count++] = all.steps[k];
  }
}

static void add_product(const lp_ring *ring, const lp_array_product *product) {
  lp_job *job = ring->space->job;
  lp_target target = lp_space_of(ring)->target;
  multiplier self = {
      .space = lp_space_of(ring), .field = field_of(ring), .ring = ring, .width = ring->width};
  if (!lp_coef_is(product->scale, 1))
    self.scale = lp_cut_off(self.space, lp_fraction_of_coef(self.field, product->scale));
  if (!self.scale && !lp_coef_is(product->scale, 1))
    return;
  self.sum.steps = lp_scratch(job, product->sum.count, sizeof(lp_step));
  self.terms = lp_scratch(job, product->sum.count * ring->width, sizeof(lp_fraction *));
  for (size_t r = 0; r < product->rows.count && lp_tick(job); r++) {
    lp_step row = product->rows.steps[r];
    self.x = product->x + row.x;
    choose_steps(&self, product->sum);
    for (size_t c = 0; self.sum.count && c < product->columns.count; c++) {
      lp_step column = product->columns.steps[c];
      size_t place = (row.out + column.out) / ring->width;
      if (product->out == target.words &&
          (target.orbits.first[place] != place || !target.orbits.signs[place]))
        continue;
      for (size_t order = 0; order < ring->width; order++)
        add_dot(&self, product->out + row.out + column.out,
                product->y ? product->y + row.y + column.y : NULL, order);
    }
  }
}

/* e (e - 1) ... (e - k + 1) x^(e - k) */
static lp_word derivative_of_power(const lp_taylor *self) {
  lp_field *field = field_of(self->ring);
  lp_coef exponent = self->exponent;
  lp_coef falling = lp_small(1);
  for (uint64_t k = 0; k < self->orders[0]; k++) {
    falling = lp_coef_mul(field->job, falling, exponent);
    exponent = lp_coef_sub(field->job, exponent, lp_small(1));
  }
  if (lp_coef_is_zero(falling))
    return 0;
  const lp_chart_space *space = lp_space_of(self->ring);
  const lp_fraction *power = lp_cut_power(space, lp_fraction_in(self->arguments[0]), exponent);
  power = lp_fraction_mul(field, lp_fraction_of_coef(field, falling), power);
  return lp_word_of(lp_settle(field, lp_cut_off(space, power)));
}

static lp_word derivative_of_function(const lp_taylor *self) {
  const lp_fraction *arguments[LP_MAX_ARGUMENTS] = {0};
  int32_t orders[LP_MAX_ARGUMENTS] = {0};
  for (unsigned i = 0; i < self->count; i++) {
    arguments[i] = lp_fraction_in(self->arguments[i * self->ring->width]);
    orders[i] = self->head->numbers[i] + (int32_t)self->orders[i];
  }
  lp_field *field = field_of(self->ring);
  lp_check_cut_call(lp_space_of(self->ring), self->head->function, arguments[0]);
  const lp_fraction *call =
      lp_fraction_call(field, self->head->function, orders, arguments, self->count);
  return lp_word_of(lp_settle(field, lp_cut_off(lp_space_of(self->ring), call)));
}

/* Unperturbed arguments need no derivative, which might not exist. */
static void compose(lp_taylor taylor, lp_word *out) {
  size_t width = taylor.ring->width;
  lp_word perturbed = 0;
  for (size_t i = 0; i < taylor.count * width; i++)
    perturbed |= i % width ? taylor.arguments[i] : 0;
  lp_add_taylor_series(&taylor, out, perturbed ? lp_order_total(taylor.ring->order) : 0);
}

static void power(const lp_ring *ring, lp_word *out, const lp_word *x, lp_coef exponent) {
  compose((lp_taylor){ring, 1, x, derivative_of_power, .exponent = exponent}, out);
}

static void function(const lp_ring *ring, lp_word *out, const lp_head *head,
                     const lp_word *arguments) {
  compose((lp_taylor){ring, head->argument_count, arguments, derivative_of_function, .head = head},
          out);
}

static void perturb(const lp_ring *ring, lp_word *out, const lp_ring *deep, const lp_word *x,
                    size_t count, lp_order order) {
  lp_job *job = ring->space->job;
  for (unsigned e = 0; e < ring->width; e++) {
    lp_order own = lp_order_at(e, ring->order);
    lp_order source = lp_order_add(own, order);
    lp_coef scale = lp_coef_div(job, lp_order_factorial(job, source), lp_order_factorial(job, own));
    size_t place = lp_order_place(source, deep->order);
    for (size_t i = 0; i < count; i++)
      out[i * ring->width + e] = lp_word_of(
          lp_fraction_scale(field_of(ring), lp_fraction_in(x[i * deep->width + place]), scale));
  }
}

static bool holds_same(const void *word, const void *other) {
  return *(const lp_word *)word == *(const lp_word *)other;
}

/* Components that a symmetry makes equal are one fraction, and are differentiated once. */
static void differentiate(const lp_ring *ring, lp_word *out, size_t stride, const lp_word *x,
                          size_t count, const lp_fraction *variable) {
  const lp_chart_space *space = lp_space_of(ring);
  lp_job *job = ring->space->job;
  size_t width = ring->width;
  lp_mark mark = lp_job_mark(job);
  lp_set seen = {0};
  for (size_t i = 0; i < count * width && lp_tick(job); i++) {
    if (!x[i])
      continue;
    const lp_word *twin = lp_set_find(&seen, lp_hash_mix(x[i]), holds_same, x + i);
    size_t j = twin ? (size_t)(twin - x) : i;
    out[i / width * stride * width + i % width] =
        lp_word_of(twin ? lp_fraction_in(out[j / width * stride * width + j % width])
                        : lp_fraction_slope(space->field, lp_fraction_in(x[i]), variable));
    if (!twin)
      lp_set_add(job, &seen, lp_hash_mix(x[i]), (void *)(x + i));
    lp_job_rewind(job, mark);
  }
  lp_set_clear(&seen, NULL);
}

static void slope(const lp_ring *ring, lp_word *out, size_t stride, const lp_ring *deep,
                  const lp_word *x, size_t count, unsigned manifold, size_t coordinate) {
  (void)deep;
  (void)manifold;
  differentiate(ring, out, stride, x, count, lp_space_of(ring)->coordinates[coordinate]);
}

static void rate(const lp_ring *ring, lp_word *out, const lp_ring *deep, const lp_word *x,
                 size_t count, const lp_tensor *parameter) {
  (void)deep;
  const lp_head *head = lp_head_tensor(ring->space->job, parameter, NULL);
  differentiate(ring, out, 1, x, count, lp_fraction_of_head(field_of(ring), head));
}

static const lp_ring_methods METHODS = {.deeper = deeper,
                                        .head = lp_chart_head,
                                        .drop = drop,
                                        .one = one,
                                        .add_product = add_product,
                                        .power = power,
                                        .invert = lp_chart_invert,
                                        .function = function,
                                        .field = lp_chart_field,
                                        .perturb = perturb,
                                        .slope = slope,
                                        .rate = rate};

const lp_ring *lp_chart_ring_of(lp_chart_space *space, lp_order order) {
  for (const lp_chart_ring *known = space->rings; known; known = known->next)
    if (lp_order_equal(known->ring.order, order))
      return &known->ring;
  lp_job *job = space->space.job;
  lp_chart_ring *made = lp_check_order(job, order) ? lp_allocate(job, 1, sizeof *made) : NULL;
  if (!made)
    return NULL;
  size_t width = lp_orders_within(order);
  *made = (lp_chart_ring){{&METHODS, &space->space, width, (double)width, order}, space->rings};
  space->rings = made;
  return &made->ring;
}
