/* One random model of all fields, constants and functions: truncated power series, in the
 * coordinates, the parameters and the constants of perturbation, modulo a prime p.
 *
 * p is 2 q + 1 with q prime, so -1 is no square and each square has exactly one root of any degree
 * that is a square. The squares thus stand for the positive numbers, and exponents count modulo q.
 *
 * So do the arguments of Exp, which is a power of one fixed number: they are evaluated once more,
 * in a sample modulo q. That one takes roots and exponentials to be unknown functions.
 *
 * Every random number is a hash of the seed and of what it stands for, so all the rings of a
 * sample are truncations of the same series. */
#ifndef LP_VERIFY_SAMPLE_H
#define LP_VERIFY_SAMPLE_H

#include "base/hash.h"
#include "evaluate/array.h"

/* The constants that are dimensions, with the integers that they stand for. */
typedef struct lp_assignment {
  unsigned count;
  uint32_t constants[LP_MAX_BUNDLES];
  uint64_t values[LP_MAX_BUNDLES];
} lp_assignment;

/* Why a sample gives an expression no value. Another sample may. */
typedef enum lp_obstacle { LP_NO_OBSTACLE, LP_NEGATIVE_RADICAND, LP_POLE } lp_obstacle;

typedef struct lp_sample {
  lp_space space;
  uint64_t prime, seed;
  const lp_assignment *assignment;
  const lp_parameters *parameters; /* those that something is differentiated by */
  struct lp_series *rings;
  lp_obstacle obstacle;        /* set together with a failure of the job */
  struct lp_sample *exponents; /* the sample modulo q, once it is needed */
  bool is_of_exponents;
} lp_sample;

/* The monomials in the coordinates, among which the parameters count, are numbered by degree. Each
 * is its parent times a coordinate that is no lower than any in the parent. */
typedef struct lp_monomial {
  uint32_t parent, coordinate, degree, first_child;
  uint64_t manifolds;
  uint32_t parameters; /* a bit for each of the sample's */
} lp_monomial;

/* The coefficient of the order at place e times monomial m is word e * monomial_count + m. */
typedef struct lp_series {
  lp_ring ring;
  unsigned degree;
  size_t order_count;
  uint32_t monomial_count;
  lp_monomial *monomials;
  uint32_t *first_split; /* for each monomial, and one past the last */
  struct lp_split {
    uint32_t left, right;
  } * splits; /* the ways to write each monomial as a product */
  struct lp_series *next;
} lp_series;

static inline lp_sample *lp_sample_of(const lp_ring *ring) {
  return (lp_sample *)ring->space;
}

static inline uint64_t lp_mod_mul(uint64_t x, uint64_t y, uint64_t modulus) {
  return (uint64_t)((lp_uint128)x * y % modulus);
}

static inline uint64_t lp_mod_neg(uint64_t x, uint64_t modulus) {
  return x ? modulus - x : 0;
}

/* residue.c */
uint64_t lp_random_prime(uint64_t seed);
/* The sample's random number for a key. */
uint64_t lp_draw(const lp_sample *sample, uint64_t key, uint64_t modulus);
/* Fails the job, in a way that another sample may cure. Returns 0. */
uint64_t lp_obstruct(lp_sample *sample, lp_obstacle obstacle);
uint64_t lp_mod_inverse(lp_sample *sample, uint64_t x, uint64_t modulus);
uint64_t lp_mod_pow(uint64_t x, uint64_t exponent, uint64_t modulus);
/* A coefficient modulo p or q. A constant has unrelated values in the two, unless it is assigned.
 */
uint64_t lp_residue(lp_sample *sample, lp_coef x, uint64_t modulus);

/* series.c. The ring lives until the sample is cleared. NULL on failure. */
const lp_ring *lp_series_ring(lp_sample *sample, unsigned degree, lp_order order);
/* Forgets all that was computed, so that the prime, the seed or the dimensions may change. */
void lp_sample_clear(lp_sample *sample);

/* The methods of a series ring in inverse.c, functions.c and fields.c. */
void lp_series_invert(const lp_ring *ring, lp_word *inverse, lp_word *determinant,
                      const lp_word *matrix, size_t dimension);
void lp_series_power(const lp_ring *ring, lp_word *out, const lp_word *x, lp_coef exponent);
void lp_series_function(const lp_ring *ring, lp_word *out, const lp_head *head,
                        const lp_word *arguments);
void lp_series_field(const lp_ring *ring, lp_word *out, const lp_head *head);

/* Whether a power with this exponent is real only for a positive base. */
bool lp_needs_positive_base(lp_job *job, lp_coef exponent);

#endif
