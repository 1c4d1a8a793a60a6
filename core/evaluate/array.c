#include "evaluate/array.h"

#include <string.h>

static const double MOST_WORDS = 1 << 25;
static const double MOST_MULTIPLICATIONS = 1e10;
static const double MOST_BYTES = 2e9;

enum { LONGEST_FORMULA = 16 };

bool lp_within_reach(const lp_space *space, double words, double multiplications) {
  lp_job *job = space->job;
  double bytes = space->known_bytes + words * (double)sizeof(lp_word);
  if (words > MOST_WORDS || bytes > MOST_BYTES)
    lp_fail(job, LP_TOO_LARGE, "%s: the components would take %.3g bytes", space->refusal, bytes);
  else if (words * (double)sizeof(lp_word) > (double)lp_memory_room(job))
    lp_fail(job, LP_TOO_LARGE, "%s: the components would pass the MemoryLimit", space->refusal);
  else if (multiplications > MOST_MULTIPLICATIONS)
    lp_fail(job, LP_TOO_LARGE, "%s: one contraction would take %.3g multiplications",
            space->refusal, multiplications);
  return !lp_failed(job);
}

typedef struct array {
  void (*drop)(const lp_word *words, size_t count);
  size_t size;
  lp_word words[];
} array;

lp_word *lp_array_allocate(const lp_ring *ring, double count) {
  if (!lp_within_reach(ring->space, count * (double)ring->width, 0))
    return NULL;
  size_t size = (size_t)count * ring->width;
  array *made = lp_allocate(ring->space->job, 1, sizeof *made + size * sizeof(lp_word));
  if (!made)
    return NULL;
  made->drop = ring->methods->drop;
  made->size = size;
  return made->words;
}

void lp_array_free(void *words) {
  array *owner = words ? (array *)((char *)words - offsetof(array, words)) : NULL;
  if (owner && owner->drop)
    owner->drop(owner->words, owner->size);
  lp_free(owner);
}

lp_word *lp_array_new(const lp_ring *ring, double count) {
  return lp_adopt(ring->space->job, lp_array_allocate(ring, count), lp_array_free);
}

void lp_add_identity(const lp_ring *ring, lp_word *out, size_t dimension) {
  for (size_t i = 0; i < dimension && !lp_failed(ring->space->job); i++)
    ring->methods->one(ring, out + i * (dimension + 1) * ring->width);
}

lp_word *lp_array_one(const lp_ring *ring) {
  lp_word *one = lp_array_new(ring, 1);
  if (one)
    ring->methods->one(ring, one);
  return one;
}

double lp_component_count(const lp_space *space, const lp_head *head, unsigned first,
                          unsigned end) {
  double count = 1;
  for (unsigned i = first; i < end; i++)
    count *= (double)space->dimensions[head->slots[i].bundle];
  return count;
}

static bool has_label(lp_view view, unsigned end, unsigned label) {
  for (unsigned i = 0; i < end; i++)
    if (view.labels[i] == label)
      return true;
  return false;
}

static uint32_t stride_of(const lp_ring *ring, const size_t *ranges, lp_view view, unsigned label) {
  size_t stride = 0;
  for (unsigned i = 0; i < view.rank; i++)
    stride = stride * ranges[view.labels[i]] + (view.labels[i] == label);
  return (uint32_t)(stride * ring->width);
}

/* Nests a further loop inside `loop`. Until it has room for steps, they are only counted. */
static void nest(lp_loop *loop, size_t range, lp_step stride) {
  for (size_t i = loop->steps ? loop->count : 0; i-- > 0;) {
    lp_step step = loop->steps[i];
    for (size_t k = 0; k < range; k++) {
      loop->steps[i * range + k] = step;
      step = (lp_step){step.out + stride.out, step.x + stride.x, step.y + stride.y};
    }
  }
  loop->count *= range;
}

/* Gives each label to one of the three loops. */
static void plan(const lp_ring *ring, const size_t *ranges, lp_array_product *product, lp_view out,
                 lp_view x, lp_view y) {
  product->rows.count = product->columns.count = product->sum.count = 1;
  for (unsigned i = 0; i < x.rank + y.rank; i++) {
    bool in_x = i < x.rank;
    unsigned label = in_x ? x.labels[i] : y.labels[i - x.rank];
    if (has_label(x, in_x ? i : x.rank, label) || (!in_x && has_label(y, i - x.rank, label)))
      continue;
    lp_loop *kept = in_x ? &product->rows : &product->columns;
    lp_loop *loop = has_label(out, out.rank, label) ? kept : &product->sum;
    lp_step stride = {0};
    if (loop->steps)
      stride = (lp_step){stride_of(ring, ranges, out, label), stride_of(ring, ranges, x, label),
                         stride_of(ring, ranges, y, label)};
    nest(loop, ranges[label], stride);
  }
}

void lp_add_product(const lp_ring *ring, const size_t *ranges, lp_coef scale, lp_view out,
                    lp_view x, lp_view y) {
  lp_job *job = ring->space->job;
  if (lp_failed(job) || lp_coef_is_zero(scale))
    return;
  lp_array_product product = {
      .out = (lp_word *)out.words, .x = x.words, .y = y.words, .scale = scale};
  plan(ring, ranges, &product, out, x, y);
  size_t rows = product.rows.count;
  size_t columns = product.columns.count;
  double products = (double)rows * (double)columns * (double)product.sum.count;
  if (!lp_within_reach(ring->space, 0, products * (y.words ? ring->cost : (double)ring->width)))
    return;
  lp_mark mark = lp_job_mark(job);
  lp_step *steps = lp_scratch(job, rows + columns + product.sum.count, sizeof *steps);
  if (!steps)
    return;
  product.rows.steps = steps;
  product.columns.steps = steps + rows;
  product.sum.steps = steps + rows + columns;
  plan(ring, ranges, &product, out, x, y);
  ring->methods->add_product(ring, &product);
  lp_job_rewind(job, mark);
}

void lp_accumulate(lp_frame frame, lp_word *out, lp_coef scale, const char *formula,
                   const lp_word *x, const lp_word *y) {
  size_t ranges['z' + 1];
  uint16_t labels[LONGEST_FORMULA];
  lp_view views[] = {{out, 0, labels}, {x, 0, labels}, {y, 0, labels}};
  lp_view *view = views;
  for (unsigned i = 0; formula[i]; i++) {
    labels[i] = (uint8_t)formula[i];
    ranges[labels[i]] = formula[i] >= 'a' ? frame.dimension : frame.other;
    if (formula[i] == '=' || formula[i] == ',') {
      view = &views[formula[i] == '=' ? 1 : 2];
      view->labels += i + 1;
    } else {
      view->rank++;
    }
  }
  ranges['X'] = frame.before;
  ranges['Y'] = frame.after;
  lp_add_product(frame.ring, ranges, scale, views[0], views[1], views[2]);
}

static const lp_ring *deepen(const lp_ring *ring, unsigned derivatives, lp_order orders) {
  const lp_ring *deep =
      lp_failed(ring->space->job) ? NULL : ring->methods->deeper(ring, derivatives, orders);
  return deep ? deep : ring;
}

const lp_ring *lp_deeper(const lp_ring *ring) {
  return deepen(ring, 1, (lp_order){0});
}

const lp_ring *lp_perturbed_ring(const lp_ring *ring, lp_order orders) {
  return deepen(ring, 0, orders);
}

lp_word *lp_array_power(const lp_ring *ring, const lp_word *x, lp_coef exponent) {
  lp_word *power = lp_array_new(ring, 1);
  if (power)
    ring->methods->power(ring, power, x, exponent);
  return power;
}

lp_word *lp_array_slope(const lp_ring *ring, const lp_word *x, double count, unsigned manifold,
                        size_t coordinate) {
  const lp_ring *deep = lp_deeper(ring);
  lp_word *slope = lp_array_new(ring, count);
  if (slope)
    ring->methods->slope(ring, slope, 1, deep, x, (size_t)count, manifold, coordinate);
  return slope;
}

lp_word *lp_array_gradient(const lp_ring *ring, const lp_word *x, double count, unsigned manifold) {
  const lp_ring *deep = lp_deeper(ring);
  size_t dimension = ring->space->dimensions[manifold];
  lp_word *gradient = lp_array_new(ring, count * (double)dimension);
  for (size_t k = 0; k < dimension && !lp_failed(ring->space->job); k++)
    ring->methods->slope(ring, gradient + k * ring->width, dimension, deep, x, (size_t)count,
                         manifold, k);
  return gradient;
}

lp_word *lp_array_truncate(const lp_ring *ring, const lp_word *x, double count) {
  const lp_ring *deep = lp_deeper(ring);
  lp_word *truncated = lp_array_new(ring, count);
  if (truncated)
    ring->methods->perturb(ring, truncated, deep, x, (size_t)count, (lp_order){0});
  return truncated;
}
