/* Weyl's formula gives the mean over each half of O(N) as an integral over the eigenvalues. Those
 * are m pairs x and 1/x, and what is left of N are fixed at 1 or −1. With c = x + 1/x,
 *
 *   weight = Π_i<j (c_i − c_j)²  Π_i Π_fixed (2 − fixed c_i).
 *
 * The integrand is a Laurent polynomial, so a sum over enough roots of unity is exact. */
#include "identities/invariants.h"

#include "number/flint.h"

typedef struct torus {
  lp_job *job;
  const lp_term *factors;
  nmod_t field;
  unsigned degree;  /* the number of slots and free indices */
  unsigned order;   /* of the roots of unity; odd */
  ulong *cosines;   /* x + 1/x for each power x of a primitive one */
  ulong *inverses;  /* of the numbers up to `degree` */
  ulong *traces;    /* of the powers of the matrix in hand, up to `degree` */
  ulong *sums[2];   /* room for Newton's formula: its power sums, for slots and for factors */
  ulong *complete;  /* and its results */
  unsigned *angles; /* of the pairs of eigenvalues, ascending */
  unsigned pairs;
  bool has_one, has_minus_one;
  ulong integral, volume;
} torus;

bool lp_has_character(const lp_head *head, const lp_bundle *bundle) {
  for (; head->kind == LP_HEAD_DERIVATIVE; head = head->operand)
    if (head->connection != bundle->levi_civita)
      return false;
  if (head->kind != LP_HEAD_TENSOR || head->bundles & ~((uint64_t)1 << bundle->number))
    return false;
  const lp_tensor *tensor = head->tensor;
  if (tensor->role == LP_RIEMANN)
    return tensor->connection == bundle->levi_civita;
  return (tensor->role == LP_FIELD || tensor->role == LP_PERTURBATION) && !tensor->is_traceless &&
         !head->shape.chain && !(head->needs & (LP_NEEDS_TRACE | LP_NEEDS_ZERO));
}

/* Newton's formula for the character of a symmetric or antisymmetric power:
 *
 *   n h_n = Σ (±1)^(k − 1) p_k h_(n − k),   k = 1 … n                                           */
static ulong power_from_sums(const torus *self, const ulong *p, unsigned n, bool antisymmetric) {
  ulong *h = self->complete;
  h[0] = 1;
  for (unsigned i = 1; i <= n; i++) {
    ulong sum = 0;
    for (unsigned k = 1; k <= i; k++) {
      ulong term = nmod_mul(p[k], h[i - k], self->field);
      sum = (antisymmetric && k % 2 == 0 ? nmod_sub : nmod_add)(sum, term, self->field);
    }
    h[i] = nmod_mul(sum, self->inverses[i], self->field);
  }
  return h[n];
}

/* The character of `n` slots at the matrix to the `power`. */
static ulong of_slots(const torus *self, unsigned n, bool antisymmetric, size_t power) {
  for (size_t k = 1; k <= n; k++)
    self->sums[0][k] = self->traces[k * power];
  return power_from_sums(self, self->sums[0], n, antisymmetric);
}

/* By the Bianchi identities, k derivatives of the Riemann tensor have the Young diagram (k + 2, 2),
 * whose character is h_(k+2) h_2 − h_(k+3) h_1. */
static ulong of_factor(const torus *self, const lp_head *head, unsigned power) {
  nmod_t field = self->field;
  unsigned k = lp_derivatives_around(head);
  if (head->tensor->role == LP_RIEMANN)
    return nmod_sub(
        nmod_mul(of_slots(self, k + 2, false, power), of_slots(self, 2, false, power), field),
        nmod_mul(of_slots(self, k + 3, false, power), self->traces[power], field), field);
  ulong character = of_slots(self, k, false, power);
  const lp_shape *shape = &lp_head_core(head)->shape;
  for (unsigned b = 0; b < shape->block_count; b++) {
    lp_block block = shape->blocks[b];
    character = nmod_mul(character, of_slots(self, block.size, block.antisymmetric, power), field);
  }
  return character;
}

/* Equal factors make a symmetric power, and each free index is a vector. */
static ulong of_product(const torus *self) {
  const lp_term *factors = self->factors;
  ulong character = nmod_pow_ui(self->traces[1], factors->free_count, self->field);
  for (unsigned f = 0, equal = 0; f < factors->size.factors; f += equal) {
    const lp_head *head = factors->heads[f];
    for (equal = 1; f + equal < factors->size.factors && factors->heads[f + equal] == head;)
      equal++;
    if (!head->rank)
      continue;
    for (unsigned power = 1; power <= equal; power++)
      self->sums[1][power] = of_factor(self, head, power);
    character =
        nmod_mul(character, power_from_sums(self, self->sums[1], equal, false), self->field);
  }
  return character;
}

static void add_point(torus *self, ulong weight) {
  nmod_t field = self->field;
  for (unsigned k = 1; k <= self->degree; k++) {
    ulong trace = (k % 2 ? nmod_sub : nmod_add)(self->has_one, self->has_minus_one, field);
    for (unsigned i = 0; i < self->pairs; i++)
      trace = nmod_add(trace, self->cosines[k * self->angles[i] % self->order], field);
    self->traces[k] = trace;
  }
  self->integral = nmod_add(self->integral, nmod_mul(weight, of_product(self), field), field);
  self->volume = nmod_add(self->volume, weight, field);
}

/* The integrand is even and symmetric in the angles, and zero where two are equal. */
static void choose_angles(torus *self, unsigned count, unsigned least, ulong weight) {
  nmod_t field = self->field;
  if (count == self->pairs) {
    add_point(self, weight);
    return;
  }
  for (unsigned angle = least; 2 * angle < self->order && lp_tick(self->job); angle++) {
    ulong c = self->cosines[self->angles[count] = angle];
    ulong more = nmod_mul(weight, angle ? 2 : 1, field);
    more = self->has_one ? nmod_mul(more, nmod_sub(2, c, field), field) : more;
    more = self->has_minus_one ? nmod_mul(more, nmod_add(2, c, field), field) : more;
    for (unsigned i = 0; i < count; i++) {
      ulong difference = nmod_sub(c, self->cosines[self->angles[i]], field);
      more = nmod_mul(more, nmod_mul(difference, difference, field), field);
    }
    choose_angles(self, count + 1, angle + 1, more);
  }
}

static ulong mean_over_half(torus self, unsigned dimension, bool is_reflection) {
  self.has_minus_one = is_reflection;
  self.has_one = (dimension - is_reflection) % 2;
  self.pairs = (dimension - is_reflection) / 2;
  choose_angles(&self, 0, 0, 1);
  return lp_failed(self.job) ? 0 : nmod_div(self.integral, self.volume, self.field);
}

/* Finds a prime that has roots of unity of the torus's order. */
static void make_field(torus *self) {
  ulong prime = (((ulong)1 << 30) / self->order + 1) * self->order + 1;
  while (!n_is_prime(prime))
    prime += self->order;
  nmod_init(&self->field, prime);
  ulong root = nmod_pow_ui(n_primitive_root_prime(prime), (prime - 1) / self->order, self->field);
  for (unsigned k = 0; k < self->order; k++)
    self->cosines[k] = nmod_add(nmod_pow_ui(root, k, self->field),
                                nmod_pow_ui(root, self->order - k, self->field), self->field);
  for (unsigned k = 1; k <= self->degree; k++)
    self->inverses[k] = nmod_inv(k, self->field);
}

size_t lp_count_invariants(lp_job *job, const lp_term *factors, unsigned dimension) {
  lp_mark mark = lp_job_mark(job);
  torus self = {.job = job, .factors = factors};
  self.degree = factors->size.slots + factors->free_count;
  self.order = (self.degree + dimension + 1) | 1;
  ulong **arrays[] = {&self.cosines, &self.inverses, &self.traces,
                      &self.sums[0], &self.sums[1],  &self.complete};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
    *arrays[i] = lp_scratch(job, self.order, sizeof(ulong));
  self.angles = lp_scratch(job, dimension, sizeof *self.angles);
  if (lp_failed(job))
    return 0;
  make_field(&self);
  ulong sum = nmod_add(mean_over_half(self, dimension, false),
                       mean_over_half(self, dimension, true), self.field);
  lp_job_rewind(job, mark);
  return nmod_div(sum, 2, self.field);
}
