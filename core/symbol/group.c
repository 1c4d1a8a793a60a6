#include "symbol/group.h"

#include <string.h>

#include "symbol/chain.h"

lp_permutation lp_permutation_identity(void) {
  lp_permutation identity = {.sign = 1};
  for (unsigned i = 0; i < LP_MAX_RANK; i++)
    identity.image[i] = (uint8_t)i;
  return identity;
}

lp_permutation lp_transposition(unsigned i, unsigned j, int sign) {
  lp_permutation swap = lp_permutation_identity();
  swap.image[i] = (uint8_t)j;
  swap.image[j] = (uint8_t)i;
  swap.sign = (int8_t)sign;
  return swap;
}

lp_shape lp_shape_copy(const lp_shape *shape, void *storage, unsigned rank) {
  lp_shape copy = *shape;
  copy.blocks = storage;
  copy.members = (uint8_t *)(copy.blocks + rank);
  copy.block_of = copy.members + rank;
  if (shape->rank) {
    memcpy(copy.blocks, shape->blocks, shape->block_count * sizeof(lp_block));
    memcpy(copy.members, shape->members, shape->rank);
    memcpy(copy.block_of, shape->block_of, shape->rank);
  }
  return copy;
}

void lp_shape_append(lp_shape *shape, bool joins_last) {
  uint8_t slot = (uint8_t)shape->rank++;
  if (!joins_last) {
    shape->blocks[shape->block_count] = (lp_block){slot, 0, (uint8_t)shape->block_count, false};
    shape->block_count++;
  }
  shape->blocks[shape->block_count - 1].size++;
  shape->members[slot] = slot;
  shape->block_of[slot] = (uint8_t)(shape->block_count - 1);
}

/* The slots that are known to lie in one block. */
typedef struct partition {
  unsigned rank;
  uint8_t first[LP_MAX_RANK]; /* of each slot's block */
  int8_t sign[LP_MAX_RANK];   /* of a block, at its first slot; 0 while it has one slot */
  bool vanishes;
} partition;

/* Notes that the group exchanges two slots. Returns whether that joined two blocks. */
static bool join(partition *blocks, unsigned i, unsigned j, int sign) {
  uint8_t low = blocks->first[i] < blocks->first[j] ? blocks->first[i] : blocks->first[j];
  uint8_t high = blocks->first[i] < blocks->first[j] ? blocks->first[j] : blocks->first[i];
  blocks->vanishes |= blocks->sign[low] == -sign || blocks->sign[high] == -sign;
  blocks->sign[low] = (int8_t)sign;
  for (unsigned slot = 0; slot < blocks->rank; slot++)
    if (blocks->first[slot] == high)
      blocks->first[slot] = low;
  return low != high;
}

static void join_if_transposition(partition *blocks, const lp_permutation *generator) {
  unsigned moved = 0;
  unsigned last = 0;
  for (unsigned slot = 0; slot < blocks->rank; slot++)
    if (generator->image[slot] != slot) {
      moved++;
      last = slot;
    }
  if (moved == 2)
    join(blocks, last, generator->image[last], generator->sign);
}

/* The conjugate of a transposition is one too, with the same sign. */
static void join_conjugates(partition *blocks, const lp_group *group) {
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t g = 0; g < group->generator_count; g++)
      for (unsigned slot = 0; slot < blocks->rank; slot++) {
        const uint8_t *image = group->generators[g].image;
        unsigned first = blocks->first[slot];
        if (first != slot)
          changed |= join(blocks, image[first], image[slot], blocks->sign[first]);
      }
  }
}

static void lay_out(lp_shape *shape, const partition *blocks) {
  uint8_t filled = 0;
  shape->rank = blocks->rank;
  shape->block_count = 0;
  shape->vanishes = blocks->vanishes;
  for (unsigned first = 0; first < blocks->rank; first++) {
    if (blocks->first[first] != first)
      continue;
    uint8_t number = (uint8_t)shape->block_count++;
    shape->blocks[number] = (lp_block){filled, 0, number, blocks->sign[first] < 0};
    for (unsigned slot = first; slot < blocks->rank; slot++)
      if (blocks->first[slot] == first) {
        shape->members[filled++] = (uint8_t)slot;
        shape->block_of[slot] = number;
        shape->blocks[number].size++;
      }
  }
}

/* What is left of a generator once the order within each block is restored. */
static lp_permutation on_blocks(const lp_shape *shape, const lp_permutation *generator) {
  lp_permutation moved = lp_permutation_identity();
  moved.sign = generator->sign;
  for (unsigned b = 0; b < shape->block_count; b++) {
    const lp_block *block = &shape->blocks[b];
    const uint8_t *members = shape->members + block->start;
    moved.image[b] = shape->block_of[generator->image[members[0]]];
    for (unsigned i = 0; block->antisymmetric && i < block->size; i++)
      for (unsigned j = 0; j < i; j++)
        if (generator->image[members[j]] > generator->image[members[i]])
          moved.sign = (int8_t)-moved.sign;
  }
  return moved;
}

/* A transposition may be a product of the generators without being the conjugate of one. It can
 * only exchange two lone slots, since the group preserves the blocks found so far. */
static bool join_hidden_transposition(partition *blocks, const lp_shape *shape) {
  for (unsigned i = 0; i < shape->block_count; i++)
    for (unsigned j = 0; j < i; j++) {
      const lp_block *x = &shape->blocks[i];
      const lp_block *y = &shape->blocks[j];
      int sign = x->size == 1 && x->orbit == y->orbit
                     ? lp_chain_sign(shape->chain, lp_transposition(i, j, 1))
                     : 0;
      if (sign)
        return join(blocks, shape->members[x->start], shape->members[y->start], sign);
    }
  return false;
}

/* Returns whether any block moves. */
static bool find_orbits(lp_shape *shape, const lp_permutation *moves, size_t count) {
  partition orbits = {.rank = shape->block_count};
  memcpy(orbits.first, lp_permutation_identity().image, sizeof orbits.first);
  bool any = false;
  for (size_t g = 0; g < count; g++)
    for (unsigned b = 0; b < shape->block_count; b++)
      if (orbits.first[b] != orbits.first[moves[g].image[b]])
        any |= join(&orbits, b, moves[g].image[b], 1);
  for (unsigned b = 0; b < shape->block_count; b++)
    shape->blocks[b].orbit = orbits.first[b];
  return any;
}

static void find_shape(lp_job *job, lp_group *group, unsigned rank) {
  lp_shape *shape = &group->shape;
  size_t count = group->generator_count;
  lp_permutation *moves = lp_scratch(job, count, sizeof *moves);
  if (!moves)
    return;
  partition blocks = {.rank = rank};
  memcpy(blocks.first, lp_permutation_identity().image, sizeof blocks.first);
  for (size_t g = 0; g < count; g++)
    join_if_transposition(&blocks, &group->generators[g]);
  do {
    lp_free((void *)shape->chain);
    shape->chain = NULL;
    join_conjugates(&blocks, group);
    lay_out(shape, &blocks);
    for (size_t g = 0; g < count; g++)
      moves[g] = on_blocks(shape, &group->generators[g]);
    if (find_orbits(shape, moves, count))
      shape->chain = lp_chain_new(job, shape->block_count, moves, count, &shape->vanishes);
    else
      for (size_t g = 0; g < count; g++)
        shape->vanishes |= moves[g].sign < 0;
  } while (shape->chain && !shape->vanishes && join_hidden_transposition(&blocks, shape));
}

lp_group *lp_group_new(lp_job *job, unsigned rank, const lp_permutation *generators, size_t count) {
  size_t generator_bytes = count * sizeof *generators;
  lp_group *group = lp_allocate(job, 1, sizeof *group + generator_bytes + lp_shape_bytes(rank));
  if (!group)
    return NULL;
  group->generators = (lp_permutation *)(group + 1);
  group->generator_count = count;
  if (count)
    memcpy(group->generators, generators, generator_bytes);
  group->shape = lp_shape_copy(&group->shape, group->generators + count, rank);
  find_shape(job, group, rank);
  if (!lp_failed(job))
    return group;
  lp_group_free(group);
  return NULL;
}

void lp_group_free(lp_group *group) {
  if (group)
    lp_free((void *)group->shape.chain);
  lp_free(group);
}
