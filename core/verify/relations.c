/* Whether a sample may take its values of Exp, Log, Sin and Cos to be independent.
 *
 * By Ax's theorem they are, unless the arguments of Exp and the values of Log obey a linear
 * relation with constant coefficients, or the angles do. Such a relation is one between the
 * series, with their constant terms left out. Functions of constants have no series, so only one
 * of them is taken on trust. */
#include <flint/nmod_mat.h>

#include "evaluate/evaluate.h"
#include "scalar/value.h"
#include "symbol/builtin.h"
#include "verify/survey.h"

enum { WIDEST_SERIES = 100 };

/* The sample knows every relation among the exponentials of polynomials. */
static bool is_exact(const lp_head *head) {
  return head->function->builtin == LP_EXP &&
         !(head->arguments[0]->traits & (LP_HAS_FUNCTION | LP_HAS_POWER | LP_HAS(LP_EPSILON)));
}

static bool is_circular(const lp_head *head) {
  return lp_head_is_sine_or_cosine(head) || lp_is_inverse_function(head->function);
}

/* The series that a relation would be linear in. */
static const lp_word *linear_part(const lp_ring *ring, const lp_head *head) {
  return head->function->builtin == LP_LOG || lp_is_inverse_function(head->function)
             ? lp_components(ring, head, "")
             : lp_evaluate(ring, head->arguments[0], NULL);
}

/* Lists one head for each value that the sample drew, and returns how many there are. */
static size_t list_drawn(lp_sample *sample, const lp_survey *survey, const lp_head **drawn) {
  const lp_ring *point = lp_series_ring(sample, 0, (lp_order){0});
  uint64_t *keys = lp_scratch(sample->space.job, survey->head_count, sizeof *keys);
  size_t count = 0;
  for (size_t i = 0; point && keys && i < survey->head_count; i++) {
    const lp_head *head = survey->heads[i];
    if (head->kind != LP_HEAD_FUNCTION || head->function->builtin == LP_USER_FUNCTION ||
        lp_head_calls(head, LP_ABS))
      continue;
    const lp_word *value = linear_part(point, head);
    if (!value || !*value)
      continue;
    if (!lp_head_is_sine_or_cosine(head) && !(value = lp_components(point, head, "")))
      break;
    keys[count] = lp_head_is_sine_or_cosine(head)
                      ? lp_hash_pair(LP_SIN, lp_mod_mul(*value, *value, sample->prime))
                      : lp_hash_pair(head->function->builtin, *value);
    size_t same = 0;
    while (keys[same] != keys[count])
      same++;
    if (same == count)
      drawn[count++] = head;
  }
  return count;
}

static size_t rank_of(const lp_ring *ring, const lp_head *const *heads, size_t count) {
  nmod_mat_t matrix;
  nmod_mat_init(matrix, (slong)count, 2 * (slong)ring->width, lp_sample_of(ring)->prime);
  for (size_t i = 0; i < count; i++) {
    const lp_word *series = linear_part(ring, heads[i]);
    for (size_t k = 1; series && k < ring->width; k++)
      nmod_mat_set_entry(matrix, (slong)i, (slong)(2 * k + is_circular(heads[i])), series[k]);
  }
  size_t rank = (size_t)nmod_mat_rank(matrix);
  nmod_mat_clear(matrix);
  return rank;
}

const lp_function *lp_related_function(lp_sample *sample, const lp_survey *survey) {
  const lp_head **drawn =
      lp_scratch(sample->space.job, survey->head_count, sizeof(const lp_head *));
  size_t count = drawn ? list_drawn(sample, survey, drawn) : 0;
  size_t needed = count;
  const lp_head *suspect = NULL;
  for (size_t i = 0; i < count; i++) {
    if (is_circular(drawn[i]) && lp_is_number(sample->space.job, drawn[i]->arguments[0]))
      return drawn[i]->function; /* it may be algebraic, or a multiple of π */
    needed = drawn[i]->manifolds ? needed : count - 1;
    suspect = is_exact(drawn[i]) ? suspect : drawn[i];
  }
  if (count < 2 || !suspect)
    return NULL;
  for (unsigned degree = 1; degree <= count; degree++) {
    const lp_ring *ring = lp_series_ring(sample, degree, (lp_order){0});
    if (!ring || rank_of(ring, drawn, count) >= needed)
      return NULL;
    if (ring->width > WIDEST_SERIES)
      break;
  }
  return suspect->function;
}
