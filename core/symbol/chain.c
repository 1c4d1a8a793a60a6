#include "symbol/chain.h"

/* The stabiliser of the points before this level's own. */
typedef struct level {
  lp_permutation *generators, *cosets;
  size_t generator_count, generator_capacity, coset_count, coset_capacity;
  uint8_t coset_of[LP_MAX_RANK]; /* 1 + the coset that takes the level's point there, or 0 */
  size_t tried[LP_MAX_RANK];     /* how many generators each coset has been multiplied by */
} level;

typedef struct builder {
  lp_job *job;
  unsigned degree;
  level *levels;
  bool vanishes;
} builder;

/* x after y */
static lp_permutation compose(unsigned degree, const lp_permutation *x, const lp_permutation *y) {
  lp_permutation product = *y;
  product.sign = (int8_t)(x->sign * y->sign);
  for (unsigned i = 0; i < degree; i++)
    product.image[i] = x->image[y->image[i]];
  return product;
}

/* The inverse of x, after y */
static lp_permutation divide(unsigned degree, const lp_permutation *x, const lp_permutation *y) {
  lp_permutation inverse = *x;
  for (unsigned i = 0; i < degree; i++)
    inverse.image[x->image[i]] = (uint8_t)i;
  return compose(degree, &inverse, y);
}

static void add_coset(builder *self, unsigned point, const lp_permutation *coset) {
  level *at = &self->levels[point];
  lp_permutation *cosets =
      lp_grow(self->job, at->cosets, &at->coset_capacity, at->coset_count + 1, sizeof *cosets);
  if (!cosets)
    return;
  at->cosets = cosets;
  cosets[at->coset_count++] = *coset;
  at->coset_of[coset->image[point]] = (uint8_t)at->coset_count;
}

static bool is_known(builder *self, unsigned first, lp_permutation element) {
  for (unsigned point = first; point < self->degree; point++) {
    const level *at = &self->levels[point];
    unsigned coset = at->coset_of[element.image[point]];
    if (!coset)
      return false;
    if (coset > 1)
      element = divide(self->degree, &at->cosets[coset - 1], &element);
  }
  self->vanishes |= element.sign < 0;
  return true;
}

static void add_generator(builder *self, unsigned point, const lp_permutation *generator) {
  if (!lp_tick_by(self->job, 1 + self->degree / 8) || is_known(self, point, *generator))
    return;
  level *at = &self->levels[point];
  lp_permutation *generators = lp_grow(self->job, at->generators, &at->generator_capacity,
                                       at->generator_count + 1, sizeof *generators);
  if (!generators)
    return;
  at->generators = generators;
  generators[at->generator_count++] = *generator;

  for (size_t i = 0; i < at->coset_count; i++)
    while (at->tried[i] < at->generator_count && !lp_failed(self->job)) {
      lp_permutation product = compose(self->degree, &generators[at->tried[i]++], &at->cosets[i]);
      unsigned coset = at->coset_of[product.image[point]];
      if (!coset) {
        add_coset(self, point, &product);
      } else {
        lp_permutation schreier = divide(self->degree, &at->cosets[coset - 1], &product);
        add_generator(self, point + 1, &schreier);
      }
    }
}

static lp_chain *flatten(const builder *self) {
  size_t total = 0;
  for (unsigned point = 0; point < self->degree; point++)
    total += self->levels[point].coset_count;
  lp_chain *chain = lp_allocate(self->job, 1, sizeof *chain + total * sizeof(lp_permutation));
  if (!chain)
    return NULL;
  chain->levels = self->degree;
  uint32_t next = 0;
  for (unsigned point = 0; point < self->degree; point++) {
    for (size_t i = 0; i < self->levels[point].coset_count; i++)
      chain->cosets[next++] = self->levels[point].cosets[i];
    chain->level_start[point + 1] = next;
  }
  return chain;
}

lp_chain *lp_chain_new(lp_job *job, unsigned degree, const lp_permutation *generators, size_t count,
                       bool *vanishes) {
  builder self = {job, degree, lp_allocate(job, degree, sizeof(level)), false};
  if (!self.levels)
    return NULL;
  lp_permutation identity = lp_permutation_identity();
  for (unsigned point = 0; point < degree; point++)
    add_coset(&self, point, &identity);
  for (size_t i = 0; i < count; i++)
    add_generator(&self, 0, &generators[i]);
  lp_chain *chain = lp_failed(job) ? NULL : flatten(&self);
  for (unsigned point = 0; point < degree; point++) {
    lp_free(self.levels[point].generators);
    lp_free(self.levels[point].cosets);
  }
  lp_free(self.levels);
  *vanishes |= self.vanishes;
  return chain;
}

int lp_chain_sign(const lp_chain *chain, lp_permutation permutation) {
  permutation.sign = 1;
  for (unsigned point = 0; point < chain->levels; point++) {
    const lp_permutation *coset = &chain->cosets[chain->level_start[point]];
    const lp_permutation *end = &chain->cosets[chain->level_start[point + 1]];
    while (coset < end && coset->image[point] != permutation.image[point])
      coset++;
    if (coset == end)
      return 0;
    if (coset->image[point] != point)
      permutation = divide(chain->levels, coset, &permutation);
  }
  return permutation.sign;
}
