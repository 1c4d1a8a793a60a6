/* The rings of a sample: their tables, products and derivatives. The coordinates of all manifolds
 * are numbered together, manifold by manifold, and the parameters come after them. */

#include "evaluate/evaluate.h"
#include "verify/sample.h"

static const lp_series *series_of(const lp_ring *ring) {
  return (const lp_series *)ring;
}

static size_t coordinates_on(const lp_space *space, unsigned bundle) {
  size_t dimension = space->dimensions[bundle];
  return dimension && lp_is_tangent(space->job->session->bundles[bundle]) ? dimension : 0;
}

static uint32_t first_coordinate(const lp_space *space, unsigned manifold) {
  size_t first = 0;
  for (unsigned i = 0; i < manifold; i++)
    first += coordinates_on(space, i);
  return (uint32_t)first;
}

/* The product must be within the degree of the table. */
static uint32_t times_coordinate(const lp_monomial *table, uint32_t number, uint32_t coordinate) {
  const lp_monomial *monomial = &table[number];
  if (coordinate >= monomial->coordinate)
    return monomial->first_child + coordinate - monomial->coordinate;
  return times_coordinate(table, times_coordinate(table, monomial->parent, coordinate),
                          monomial->coordinate);
}

static uint32_t times_monomial(const lp_monomial *table, uint32_t left, uint32_t right) {
  for (; right; right = table[right].parent)
    left = times_coordinate(table, left, table[right].coordinate);
  return left;
}

static uint64_t exponent_in(const lp_monomial *table, uint32_t number, uint32_t coordinate) {
  uint64_t exponent = 0;
  for (; number; number = table[number].parent)
    exponent += table[number].coordinate == coordinate;
  return exponent;
}

static void list_monomials(lp_series *series) {
  const lp_space *space = series->ring.space;
  lp_monomial *table = series->monomials;
  uint32_t count = 1;
  for (uint32_t m = 0; m < count && table[m].degree < series->degree; m++) {
    table[m].first_child = count;
    uint32_t coordinate = 0;
    for (unsigned manifold = 0; manifold < LP_MAX_BUNDLES; manifold++)
      for (size_t i = 0; i < coordinates_on(space, manifold); i++, coordinate++)
        if (coordinate >= table[m].coordinate)
          table[count++] = (lp_monomial){m,
                                         coordinate,
                                         table[m].degree + 1,
                                         0,
                                         table[m].manifolds | (uint64_t)1 << manifold,
                                         table[m].parameters};
    for (unsigned i = 0; i < lp_sample_of(&series->ring)->parameters->count; i++, coordinate++)
      if (coordinate >= table[m].coordinate)
        table[count++] = (lp_monomial){m, coordinate,         table[m].degree + 1,
                                       0, table[m].manifolds, table[m].parameters | 1U << i};
  }
}

/* A counting sort of all pairs by their product: one pass counts, and the next places. */
static void list_splits(lp_series *series) {
  const lp_monomial *table = series->monomials;
  uint32_t count = series->monomial_count;
  uint32_t *first = series->first_split;
  for (int placing = 0; placing < 2; placing++) {
    for (uint32_t i = 0; i < count; i++)
      for (uint32_t j = 0; j < count && table[i].degree + table[j].degree <= series->degree; j++) {
        if (!lp_tick(series->ring.space->job))
          return;
        uint32_t product = times_monomial(table, i, j);
        if (placing)
          series->splits[--first[product]] = (struct lp_split){i, j};
        else
          first[product]++;
      }
    for (uint32_t m = 0; !placing && m < count; m++)
      first[m + 1] += first[m];
  }
}

static const lp_ring *deeper(const lp_ring *ring, unsigned derivatives, lp_order orders) {
  const lp_series *series = series_of(ring);
  return lp_series_ring(lp_sample_of(ring), series->degree + derivatives,
                        lp_order_add(ring->order, orders));
}

static void one(const lp_ring *ring, lp_word *out) {
  (void)ring;
  out[0] = 1;
}

/* Products are below 2^122, so they are added up unreduced until the top bit is reached. */
static inline lp_uint128 add_dot(lp_uint128 total, const lp_word *x, const lp_word *y, lp_loop sum,
                                 uint64_t prime) {
  for (size_t k = 0; k < sum.count; k++) {
    total += (lp_uint128)x[sum.steps[k].x] * y[sum.steps[k].y];
    if (total >> 127)
      total %= prime;
  }
  return total;
}

/* The coefficient of the order at place e times monomial m in the sum of x * y. */
static lp_uint128 coefficient_of_sum(const lp_series *series, const lp_word *x, const lp_word *y,
                                     lp_loop sum, size_t e, uint32_t m) {
  uint64_t prime = lp_sample_of(&series->ring)->prime;
  size_t count = series->monomial_count;
  lp_uint128 total = 0;
  if (!y) {
    for (size_t k = 0; k < sum.count; k++)
      total += x[sum.steps[k].x + e * count + m];
    return total;
  }
  for (size_t left = 0; left <= e; left++) {
    if (!lp_term_divides(&series->ring, left, e))
      continue;
    for (uint32_t s = series->first_split[m]; s < series->first_split[m + 1]; s++)
      total = add_dot(total, x + left * count + series->splits[s].left,
                      y + (e - left) * count + series->splits[s].right, sum, prime);
  }
  return total;
}

static inline void add_scaled(lp_word *out, lp_uint128 value, uint64_t scale, uint64_t prime) {
  if (scale != 1)
    value = value % prime * scale;
  *out = (uint64_t)((value + *out) % prime);
}

static void add_product(const lp_ring *ring, const lp_array_product *product) {
  const lp_series *series = series_of(ring);
  lp_sample *sample = lp_sample_of(ring);
  uint64_t prime = sample->prime;
  uint64_t scale = lp_residue(sample, product->scale, prime);
  size_t row_ticks =
      1 + (size_t)(ring->cost * (double)(product->columns.count * product->sum.count) / 64);
  for (size_t r = 0; r < product->rows.count && lp_tick_by(ring->space->job, row_ticks); r++)
    for (size_t c = 0; c < product->columns.count; c++) {
      lp_step row = product->rows.steps[r];
      lp_step column = product->columns.steps[c];
      lp_word *out = product->out + row.out + column.out;
      const lp_word *x = product->x + row.x;
      const lp_word *y = product->y ? product->y + row.y + column.y : NULL;
      if (y && ring->width == 1) {
        add_scaled(out, add_dot(0, x, y, product->sum, prime), scale, prime);
        continue;
      }
      for (size_t e = 0; e < series->order_count; e++)
        for (uint32_t m = 0; m < series->monomial_count; m++)
          add_scaled(out++, coefficient_of_sum(series, x, y, product->sum, e, m), scale, prime);
    }
}

static void perturb(const lp_ring *ring, lp_word *out, const lp_ring *deep, const lp_word *x,
                    size_t count, lp_order order) {
  const lp_series *series = series_of(ring);
  uint64_t prime = lp_sample_of(ring)->prime;
  for (size_t e = 0; e < series->order_count; e++) {
    uint64_t scale = 1;
    lp_order own = lp_order_at(e, ring->order);
    for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
      for (unsigned k = 1; k <= order.in[i]; k++)
        scale = lp_mod_mul(scale, own.in[i] + k, prime);
    size_t source = lp_order_place(lp_order_add(own, order), deep->order);
    for (size_t i = 0; i < count; i++) {
      const lp_word *from = x + i * deep->width + source * series_of(deep)->monomial_count;
      lp_word *to = out + i * ring->width + e * series->monomial_count;
      for (uint32_t m = 0; m < series->monomial_count; m++)
        to[m] = lp_mod_mul(from[m], scale, prime);
    }
  }
}

static void differentiate(const lp_ring *ring, lp_word *out, size_t stride, const lp_ring *deep,
                          const lp_word *x, size_t count, uint32_t along) {
  const lp_series *series = series_of(ring);
  const lp_monomial *table = series_of(deep)->monomials;
  uint64_t prime = lp_sample_of(ring)->prime;

  for (uint32_t m = 0; m < series->monomial_count; m++) {
    uint32_t source = times_coordinate(table, m, along);
    uint64_t exponent = exponent_in(table, source, along);
    for (size_t i = 0; i < count; i++)
      for (size_t e = 0; e < series->order_count; e++)
        out[i * stride * ring->width + e * series->monomial_count + m] = lp_mod_mul(
            x[i * deep->width + e * series_of(deep)->monomial_count + source], exponent, prime);
  }
}

static void slope(const lp_ring *ring, lp_word *out, size_t stride, const lp_ring *deep,
                  const lp_word *x, size_t count, unsigned manifold, size_t coordinate) {
  differentiate(ring, out, stride, deep, x, count,
                first_coordinate(ring->space, manifold) + (uint32_t)coordinate);
}

static void rate(const lp_ring *ring, lp_word *out, const lp_ring *deep, const lp_word *x,
                 size_t count, const lp_tensor *parameter) {
  uint32_t number = 0;
  while (lp_sample_of(ring)->parameters->items[number] != parameter)
    number++;
  differentiate(ring, out, 1, deep, x, count,
                first_coordinate(ring->space, LP_MAX_BUNDLES) + number);
}

static const lp_ring_methods METHODS = {.deeper = deeper,
                                        .head = lp_add_head,
                                        .one = one,
                                        .invert = lp_series_invert,
                                        .add_product = add_product,
                                        .power = lp_series_power,
                                        .function = lp_series_function,
                                        .field = lp_series_field,
                                        .perturb = perturb,
                                        .slope = slope,
                                        .rate = rate};

static double monomials_up_to(unsigned degree, double variables) {
  double count = 1;
  for (unsigned k = 1; k <= degree; k++)
    count = count * (variables + k) / k;
  return count;
}

const lp_ring *lp_series_ring(lp_sample *sample, unsigned degree, lp_order order) {
  for (const lp_series *series = sample->rings; series; series = series->next)
    if (series->degree == degree && lp_order_equal(series->ring.order, order))
      return &series->ring;

  size_t orders = lp_orders_within(order);
  double order_splits = 1;
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    order_splits *= monomials_up_to(2, order.in[i]);
  double coordinates = first_coordinate(&sample->space, LP_MAX_BUNDLES) + sample->parameters->count;
  double monomials = monomials_up_to(degree, coordinates);
  double splits = monomials_up_to(degree, 2 * coordinates);
  if (!lp_within_reach(&sample->space, splits + monomials * (double)(orders - 1), 0))
    return NULL;
  size_t count = (size_t)monomials;
  size_t bytes = sizeof(lp_series) + count * sizeof(lp_monomial) +
                 (size_t)splits * sizeof(struct lp_split) + (count + 1) * sizeof(uint32_t);
  lp_series *series = lp_allocate(sample->space.job, 1, bytes);
  if (!series)
    return NULL;
  *series =
      (lp_series){.ring = {&METHODS, &sample->space, count * orders, splits * order_splits, order},
                  .degree = degree,
                  .order_count = orders,
                  .monomial_count = (uint32_t)count,
                  .monomials = (lp_monomial *)(series + 1),
                  .next = sample->rings};
  series->splits = (struct lp_split *)(series->monomials + count);
  series->first_split = (uint32_t *)(series->splits + (size_t)splits);
  list_monomials(series);
  list_splits(series);
  if (lp_failed(sample->space.job)) {
    lp_free(series);
    return NULL;
  }
  sample->rings = series;
  return &series->ring;
}

void lp_sample_clear(lp_sample *sample) {
  if (sample->exponents)
    lp_sample_clear(sample->exponents);
  lp_free(sample->exponents);
  sample->exponents = NULL;
  lp_space_clear(&sample->space);
  while (sample->rings) {
    lp_series *series = sample->rings;
    sample->rings = series->next;
    lp_free(series);
  }
}
