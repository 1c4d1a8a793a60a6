/* Random tensor fields. The n-th derivative of a field by the parameter is drawn freely, and is
 * what its named perturbation of order n stands for. */
#include "evaluate/evaluate.h"
#include "evaluate/orbits.h"
#include "verify/sample.h"

typedef struct field {
  const lp_series *series;
  const lp_tensor *tensor; /* the background, where the head is a perturbation */
  uint64_t key;
  lp_order first_order;
  uint32_t parameters; /* those of the sample that it depends on */
  uint64_t *inverse_factorials;
} field;

static bool vanishes_at(const lp_tensor *tensor, lp_order order) {
  if (tensor->role == LP_COORDINATE || lp_is_of_constant_metric(tensor))
    return lp_order_total(order);
  return tensor->perturbation && lp_is_truncated(tensor->perturbation, order);
}

static void draw_series(const field *of, lp_word *out, uint32_t component) {
  const lp_series *series = of->series;
  const lp_sample *sample = lp_sample_of(&series->ring);
  for (size_t e = 0; e < series->order_count; e++) {
    lp_order order = lp_order_add(of->first_order, lp_order_at(e, series->ring.order));
    if (vanishes_at(of->tensor, order))
      continue;
    uint64_t key = lp_hash_pair(lp_hash_pair(of->key, component), lp_order_code(order));
    for (uint32_t m = 0; m < series->monomial_count; m++)
      if (!(series->monomials[m].manifolds & ~of->tensor->manifolds) &&
          !(series->monomials[m].parameters & ~of->parameters))
        out[e * series->monomial_count + m] =
            lp_mod_mul(lp_draw(sample, lp_hash_pair(key, m), sample->prime),
                       of->inverse_factorials[e], sample->prime);
  }
}

static void identify(field *of, const lp_head *head) {
  const lp_parameters *parameters = lp_sample_of(&of->series->ring)->parameters;
  bool is_perturbation = head->tensor->role == LP_PERTURBATION;
  of->tensor = is_perturbation ? head->tensor->background : head->tensor;
  of->first_order = lp_label_order(is_perturbation ? head->numbers[0] : 0);
  of->key = of->tensor->symbol.id;
  for (unsigned i = is_perturbation; i < head->tensor->label_count; i++)
    of->key = lp_hash_pair(of->key, (uint64_t)head->numbers[i]);
  for (unsigned i = 0; i < parameters->count; i++)
    of->parameters |= (uint32_t)lp_depends_on(of->tensor, parameters->items[i]) << i;
}

void lp_series_field(const lp_ring *ring, lp_word *out, const lp_head *head) {
  lp_sample *sample = lp_sample_of(ring);
  lp_job *job = ring->space->job;
  uint64_t prime = sample->prime;
  field of = {.series = (const lp_series *)ring};
  identify(&of, head);
  char positions[LP_MAX_RANK + 1];
  lp_given_positions(head->tensor, positions);
  if (of.tensor->is_traceless && of.tensor != head->tensor) { /* it is not free of its background */
    const lp_head *background = lp_head_tensor(job, of.tensor, head->numbers + 1);
    lp_add_perturbation(ring, out, background, positions, of.first_order);
    return;
  }
  lp_orbits orbits = lp_find_orbits(ring->space, head, positions);
  of.inverse_factorials = lp_scratch(job, of.series->order_count, sizeof *of.inverse_factorials);
  if (lp_failed(job))
    return;
  for (size_t e = 0; e < of.series->order_count; e++) {
    lp_coef factorial = lp_order_factorial(job, lp_order_at(e, ring->order));
    of.inverse_factorials[e] = lp_mod_inverse(sample, lp_residue(sample, factorial, prime), prime);
  }

  for (uint32_t i = 0; i < orbits.count && lp_tick(job); i++) {
    const lp_word *first = out + orbits.first[i] * ring->width;
    if (orbits.signs[i] && orbits.first[i] == i)
      draw_series(&of, out + i * ring->width, i);
    for (size_t k = 0; orbits.signs[i] && k < ring->width; k++)
      out[i * ring->width + k] = orbits.signs[i] > 0 ? first[k] : lp_mod_neg(first[k], prime);
  }
  if (of.tensor->is_traceless)
    lp_remove_traces(ring, out, head, positions);
}
