/* Chooses the samples on which the two sides are compared, and says what their values prove. */
#include "verify/verify.h"

#include "base/meeting.h"
#include "evaluate/evaluate.h"
#include "number/polynomial.h"
#include "verify/survey.h"

#define UNDECIDED "Verify cannot decide"

enum {
  MOST_DRAWS = 1 << 13, /* in search of a sample whose radicands are all positive */
  DRAWS_PER_PRIME = 32, /* the prime decides which numbers are squares, but is slow to find */
  MOST_POLES = 3,       /* draws that divide by zero, before that is taken to be no accident */
  BRANCH_TRIALS = 32,   /* samples that must agree where the sign of a root may matter */
  QUICK_DIMENSION = 4,
  MOST_SKIPPED = 16, /* dimensions */
  MOST_DIMENSIONS = 1000,
  HIGHEST_DIMENSION = 1 << 16
};

typedef enum verdict { EQUAL, DIFFERENT, NO_VALUE } verdict;

typedef struct verifier {
  lp_job *job;
  const lp_survey *survey;
  const lp_expr *const *shares; /* of the sides, on a cluster; otherwise NULL */
  lp_sample sample;
  lp_assignment assignment;
  uint64_t draws;
  unsigned trials; /* for the next choice of dimensions */
} verifier;

static bool is_root(lp_job *job, const lp_head *head) {
  return head->kind == LP_HEAD_POWER && lp_needs_positive_base(job, head->exponent);
}

/* Whether some radicand may be a perfect square, as no lone field, constant or prime is. */
static bool has_compound_radicand(lp_job *job, const lp_survey *survey) {
  for (size_t i = 0; i < survey->head_count; i++) {
    const lp_head *base = survey->heads[i]->base;
    lp_coef value;
    uint32_t constant = 0;
    if (lp_head_calls(base, LP_ABS))
      return true;
    if (is_root(job, survey->heads[i]) && base->kind == LP_HEAD_BRACKETS &&
        !(lp_as_coef(base->arguments[0], &value) &&
          (lp_coef_is_rational(value) || lp_coef_as_constant(value, &constant))))
      return true;
  }
  return false;
}

/* A side with each free index contracted with a random vector. */
static uint64_t value_of(const lp_ring *point, const lp_expr *x) {
  const lp_sample *sample = lp_sample_of(point);
  const lp_word **probes = lp_scratch(sample->space.job, x->free_count, sizeof *probes);
  for (unsigned i = 0; probes && i < x->free_count; i++) {
    size_t dimension = sample->space.dimensions[x->free[i].bundle];
    lp_word *probe = lp_array_new(point, (double)dimension);
    for (size_t k = 0; probe && k < dimension; k++)
      probe[k] = lp_draw(sample, lp_hash_pair(x->free[i].id, k), sample->prime);
    probes[i] = probe;
  }
  const lp_word *value = lp_evaluate(point, x, probes);
  return value ? *value : 0;
}

/* Roots go first, so that an unfit sample costs little. Returns the sides' difference. */
static uint64_t compare_on_sample(verifier *self) {
  const lp_survey *survey = self->survey;
  const lp_ring *point = lp_series_ring(&self->sample, 0, (lp_order){0});
  if (!point)
    return 0;
  for (size_t i = 0; i < survey->head_count; i++)
    if (is_root(self->job, survey->heads[i]) && !lp_components(point, survey->heads[i], ""))
      return 0;
  const lp_expr *const *sides = self->shares ? self->shares : survey->sides;
  uint64_t first = value_of(point, sides[0]);
  uint64_t second = value_of(point, sides[1]);
  return first >= second ? first - second : self->sample.prime - (second - first);
}

/* Forgets the failure that an obstacle caused, and returns whether there was one. */
static bool recover(verifier *self) {
  bool obstructed = self->sample.obstacle != LP_NO_OBSTACLE;
  if (obstructed)
    self->job->status = LP_OK;
  return obstructed;
}

/* Adds up the ranks' differences, and gives all the worst of their obstacles. */
static uint64_t pool_difference(verifier *self, uint64_t difference) {
  lp_sample *sample = &self->sample;
  uint64_t own[] = {difference, sample->obstacle};
  const lp_parcel *in =
      lp_tell_all(self->job, sample->seed + LP_TO_EVALUATE, (lp_parcel){own, sizeof own}, NULL);
  sample->obstacle = LP_NO_OBSTACLE;
  difference = 0;
  for (unsigned i = 0; in && i < lp_cluster_of(self->job)->size; i++) {
    const uint64_t *theirs = in[i].bytes;
    difference = (uint64_t)(((lp_uint128)difference + theirs[0]) % sample->prime);
    if (theirs[1] > sample->obstacle)
      sample->obstacle = (lp_obstacle)theirs[1];
  }
  return difference;
}

/* Draws samples until one gives both sides a value. */
static verdict run_trial(verifier *self) {
  lp_sample *sample = &self->sample;
  unsigned poles = 0;
  for (unsigned draw = 0; draw < MOST_DRAWS && poles < MOST_POLES; draw++) {
    lp_sample_clear(sample);
    sample->obstacle = LP_NO_OBSTACLE;
    sample->seed = lp_hash_pair(self->survey->seed, self->draws++);
    if (draw % DRAWS_PER_PRIME == 0)
      sample->prime = lp_random_prime(sample->seed);
    lp_mark mark = lp_job_mark(self->job);
    uint64_t difference = compare_on_sample(self);
    lp_job_rewind(self->job, mark);
    recover(self);
    if (self->shares)
      difference = pool_difference(self, difference);
    if (sample->obstacle == LP_NO_OBSTACLE)
      return difference ? DIFFERENT : EQUAL;
    poles += sample->obstacle == LP_POLE;
  }
  return NO_VALUE;
}

static verdict decide_in_dimensions(verifier *self) {
  lp_job *job = self->job;
  verdict first = run_trial(self);
  if (first == NO_VALUE || lp_failed(job))
    return first;
  const lp_function *related =
      first == DIFFERENT ? lp_related_function(&self->sample, self->survey) : NULL;
  if (recover(self))
    return NO_VALUE;
  if (related)
    lp_fail(job, LP_INVALID,
            UNDECIDED ": the two sides may be equal by an identity of %s that it does not know",
            related->symbol.name);
  for (; self->trials > 1 && !lp_failed(job); self->trials--) {
    verdict next = run_trial(self);
    if (next != first && next != NO_VALUE)
      lp_fail(job, LP_INVALID, UNDECIDED ": the answer depends on the sign of a root");
  }
  return first;
}

/* False unless each symbolic dimension comes out as an integer of at least `lowest`. */
static bool set_dimensions(verifier *self, uint64_t lowest) {
  const lp_session *session = self->job->session;
  lp_sample *sample = &self->sample;
  const uint64_t prime = ((uint64_t)1 << 61) - 1;
  sample->obstacle = LP_NO_OBSTACLE;
  for (unsigned m = 0; m < session->bundle_count; m++) {
    if (!(self->survey->bundles >> m & 1))
      continue;
    const lp_bundle *bundle = session->bundles[m];
    uint64_t dimension = lp_residue(sample, bundle->dimension, prime);
    if (lp_coef_is_rational(bundle->dimension)) {
      if (lp_coef_small_value(bundle->dimension) > HIGHEST_DIMENSION)
        lp_fail(self->job, LP_TOO_LARGE, UNDECIDED ": the dimension of %s is too large",
                bundle->symbol->name);
    } else if (recover(self) || dimension < lowest || dimension > HIGHEST_DIMENSION) {
      return false;
    }
    sample->space.dimensions[m] = dimension;
  }
  return !lp_failed(self->job);
}

/* Tests `count` values, from `lowest` on, for each dimension constant from number `next` on. */
static verdict decide_on_grid(verifier *self, unsigned next, uint64_t lowest, unsigned count) {
  if (next == self->assignment.count)
    return set_dimensions(self, lowest) ? decide_in_dimensions(self) : NO_VALUE;
  unsigned skipped = 0;
  for (unsigned tested = 0; tested < count && !lp_failed(self->job);) {
    self->assignment.values[next] = lowest + tested + skipped;
    verdict found = decide_on_grid(self, next + 1, lowest, count);
    unsigned patience = self->sample.obstacle == LP_NEGATIVE_RADICAND ? 2 : MOST_SKIPPED;
    if (found == DIFFERENT || (found == NO_VALUE && ++skipped >= patience))
      return found;
    tested += found == EQUAL;
  }
  return EQUAL;
}

static verdict decide(verifier *self) {
  lp_job *job = self->job;
  if (!self->assignment.count)
    return decide_on_grid(self, 0, 0, 0);
  lp_dimension_range range = lp_dimensions_to_test(job, self->survey, &self->assignment);
  /* What is false in general is mostly false in a low dimension, which is far cheaper. */
  verdict quick =
      range.lowest > QUICK_DIMENSION ? decide_on_grid(self, 0, QUICK_DIMENSION, 1) : EQUAL;
  if (quick != EQUAL || lp_failed(job))
    return quick;
  if (range.lowest + range.count > MOST_DIMENSIONS) {
    lp_fail(job, LP_TOO_LARGE, UNDECIDED ": it would have to test dimensions up to %.3g",
            range.lowest + range.count);
    return NO_VALUE;
  }
  self->sample.space.refusal = UNDECIDED " in a symbolic dimension (try an integer one)";
  return decide_on_grid(self, 0, (uint64_t)range.lowest, (unsigned)range.count);
}

bool lp_verify_shares(lp_job *job, const lp_expr *const samples[2],
                      const lp_expr *const shares[2]) {
  const lp_expr *x = samples[0];
  const lp_expr *y = samples[1];
  if (lp_failed(job) || (x->count && y->count && !lp_same_free_indices(x, y)))
    return false;
  verifier self = {.job = job, .survey = lp_survey_new(job, x, y), .shares = shares};
  if (!self.survey)
    return false;
  self.assignment = lp_dimension_constants(job, self.survey);
  self.trials = has_compound_radicand(job, self.survey) ? BRANCH_TRIALS : 1;
  self.sample = (lp_sample){.space = {.job = job, .refusal = UNDECIDED},
                            .assignment = &self.assignment,
                            .parameters = &self.survey->parameters};
  verdict found = decide(&self);
  lp_sample_clear(&self.sample);
  if (found == NO_VALUE)
    lp_fail(job, LP_INVALID, UNDECIDED ": %s",
            self.sample.obstacle == LP_NEGATIVE_RADICAND
                ? "it finds no fields that make every radicand positive"
                : "a side is singular for all fields, as when a denominator is identically zero");
  return found == EQUAL && !lp_failed(job);
}

bool lp_verify(lp_job *job, const lp_expr *x, const lp_expr *y) {
  return lp_verify_shares(job, (const lp_expr *[]){x, y}, NULL);
}
