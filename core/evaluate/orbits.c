#include "evaluate/orbits.h"

typedef struct tracer {
  lp_job *job;
  unsigned rank;
  size_t strides[LP_MAX_RANK], ranges[LP_MAX_RANK];
  lp_permutation *generators;
  size_t generator_count;
  uint32_t *queue;
} tracer;

static void offer(tracer *self, lp_permutation generator, unsigned rank, const char *positions) {
  for (unsigned i = 0; i < rank; i++)
    if (positions[i] != positions[generator.image[i]])
      return;
  for (unsigned i = rank; i < self->rank; i++)
    generator.image[i] = (uint8_t)i;
  self->generators[self->generator_count++] = generator;
}

/* The blocks hold exchanges that may keep the positions though no given generator does. */
static void choose_generators(tracer *self, const lp_tensor *tensor, const char *positions) {
  const lp_group *group = tensor->group;
  const lp_shape *shape = &group->shape;
  self->generators =
      lp_scratch(self->job, group->generator_count + tensor->rank, sizeof(lp_permutation));
  for (size_t g = 0; self->generators && g < group->generator_count; g++)
    offer(self, group->generators[g], tensor->rank, positions);
  for (unsigned i = 0; self->generators && i < tensor->rank; i++) {
    unsigned j = 0;
    while (shape->block_of[j] != shape->block_of[i] || positions[j] != positions[i])
      j++;
    if (j < i)
      offer(self, lp_transposition(j, i, shape->blocks[shape->block_of[i]].antisymmetric ? -1 : 1),
            tensor->rank, positions);
  }
}

static uint32_t permuted(const tracer *self, const lp_permutation *generator, size_t component) {
  size_t image = 0;
  for (unsigned i = self->rank; i-- > 0; component /= self->ranges[i])
    image += component % self->ranges[i] * self->strides[generator->image[i]];
  return (uint32_t)image;
}

/* Until a component is reached, its sign is 0 and it is its own first. */
static void trace_orbit(const tracer *self, lp_orbits orbits, uint32_t first) {
  bool vanishes = false;
  size_t size = 1;
  self->queue[0] = first;
  orbits.signs[first] = 1;
  for (size_t i = 0; i < size && lp_tick(self->job); i++)
    for (size_t g = 0; g < self->generator_count; g++) {
      uint32_t image = permuted(self, &self->generators[g], self->queue[i]);
      int sign = orbits.signs[self->queue[i]] * self->generators[g].sign;
      vanishes |= orbits.signs[image] == -sign;
      if (!orbits.signs[image]) {
        orbits.signs[image] = (int8_t)sign;
        orbits.first[image] = first;
        self->queue[size++] = image;
      }
    }
  for (size_t i = 0; vanishes && i < size; i++)
    orbits.signs[self->queue[i]] = 0;
}

lp_orbits lp_find_orbits(const lp_space *space, const lp_head *head, const char *positions) {
  tracer self = {.job = space->job, .rank = head->rank};
  lp_orbits orbits = {.count = 1};
  for (unsigned i = self.rank; i-- > 0;) {
    self.strides[i] = orbits.count;
    self.ranges[i] = space->dimensions[head->slots[i].bundle];
    orbits.count *= self.ranges[i];
  }
  if (self.rank)
    choose_generators(&self, head->tensor, positions);
  self.queue = lp_scratch(self.job, orbits.count, sizeof *self.queue);
  orbits.first = lp_scratch(self.job, orbits.count, sizeof *orbits.first);
  orbits.signs = lp_scratch(self.job, orbits.count, sizeof *orbits.signs);
  if (lp_failed(self.job))
    return (lp_orbits){0};
  for (uint32_t i = 0; i < orbits.count; i++)
    orbits.first[i] = i;
  for (uint32_t i = 0; i < orbits.count; i++)
    if (orbits.first[i] == i)
      trace_orbit(&self, orbits, i);
  return lp_failed(self.job) ? (lp_orbits){0} : orbits;
}
