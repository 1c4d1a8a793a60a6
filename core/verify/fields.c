/* Random tensor fields. The n-th derivative of a field by the parameter is drawn freely, and is
 * what its named perturbation of order n stands for. */
#include "evaluate/evaluate.h"
#include "evaluate/orbits.h"
#include "verify/sample.h"

typedef struct field {
  const lp_series *series;
  const lp_tensor *tensor; /* the background, where the head is a perturbation */
  uint64_t key;
  unsigned first_order, highest_order;
  uint64_t *inverse_factorials;
} field;

static void draw_series(const field *of, lp_word *out, uint32_t component) {
  const lp_series *series = of->series;
  const lp_sample *sample = lp_sample_of(&series->ring);
  for (size_t e = 0; e <= series->order && of->first_order + e <= of->highest_order; e++) {
    uint64_t key = lp_hash_pair(lp_hash_pair(of->key, component), of->first_order + e);
    for (uint32_t m = 0; m < series->monomial_count; m++)
      if (!(series->monomials[m].manifolds & ~of->tensor->manifolds))
        out[e * series->monomial_count + m] =
            lp_mod_mul(lp_draw(sample, lp_hash_pair(key, m), sample->prime),
                       of->inverse_factorials[e], sample->prime);
  }
}

static void identify(field *of, const lp_head *head) {
  bool is_perturbation = head->tensor->role == LP_PERTURBATION;
  of->tensor = is_perturbation ? head->tensor->background : head->tensor;
  of->first_order = is_perturbation ? (unsigned)head->numbers[0] : 0;
  of->highest_order =
      of->tensor->perturbation ? of->tensor->perturbation->highest_order : UINT32_MAX;
  if (of->tensor->role == LP_COORDINATE)
    of->highest_order = 0;
  of->key = of->tensor->symbol.id;
  for (unsigned i = is_perturbation; i < head->tensor->label_count; i++)
    of->key = lp_hash_pair(of->key, (uint64_t)head->numbers[i]);
}

void lp_series_field(const lp_ring *ring, lp_word *out, const lp_head *head) {
  lp_sample *sample = lp_sample_of(ring);
  lp_job *job = ring->space->job;
  uint64_t prime = sample->prime;
  field of = {.series = (const lp_series *)ring};
  identify(&of, head);
  char positions[LP_MAX_RANK + 1];
  lp_given_positions(head->tensor, positions);
  lp_orbits orbits = lp_find_orbits(ring->space, head, positions);
  of.inverse_factorials = lp_scratch(job, of.series->order + 1, sizeof *of.inverse_factorials);
  if (lp_failed(job))
    return;
  for (uint64_t e = 0, factorial = 1; e <= of.series->order; e++) {
    of.inverse_factorials[e] = lp_mod_inverse(sample, factorial, prime);
    factorial = lp_mod_mul(factorial, e + 1, prime);
  }

  for (uint32_t i = 0; i < orbits.count && lp_tick(job); i++) {
    const lp_word *first = out + orbits.first[i] * ring->width;
    if (orbits.signs[i] && orbits.first[i] == i)
      draw_series(&of, out + i * ring->width, i);
    for (size_t k = 0; orbits.signs[i] && k < ring->width; k++)
      out[i * ring->width + k] = orbits.signs[i] > 0 ? first[k] : lp_mod_neg(first[k], prime);
  }
}
