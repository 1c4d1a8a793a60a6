/* What a chart holds, and the ring that its components are found in. Private to this folder.
 *
 * An element of the ring is a Taylor series in the constants of perturbation, cut off after some
 * order. Each of its words is a fraction. Derivatives are exact, so they need no deeper ring. */
#ifndef LP_COMPONENTS_CHART_H
#define LP_COMPONENTS_CHART_H

#include "components/components.h"
#include "evaluate/evaluate.h"
#include "evaluate/orbits.h"
#include "series/laurent.h"

typedef struct lp_chart_ring {
  lp_ring ring;
  struct lp_chart_ring *next;
} lp_chart_ring;

/* The array that is being filled, of which only the first component of each orbit is wanted. */
typedef struct lp_target {
  const lp_word *words;
  lp_orbits orbits;
} lp_target;

/* With a cutoff, each fraction is a polynomial in the constant, of at most the degree `last`. */
typedef struct lp_cut {
  bool is_set;
  uint32_t constant;
  int64_t last;
  lp_dependence on;
  uint8_t answers[LP_MAX_GENERATORS];
} lp_cut;

/* All that has been worked out in a chart. It lasts from one command to the next. */
typedef struct lp_chart_space {
  lp_space space;
  const lp_chart *chart;
  lp_field *field;
  lp_chart_ring *rings;
  lp_target target;
  lp_cut cut;
  const lp_fraction *coordinates[LP_MAX_COORDINATES];
  size_t given_met;            /* how many of the chart's arrays the field has met */
  const lp_tensor *new_metric; /* whose components are being checked, or NULL */
  uint32_t epoch;
  bool is_spoilt; /* it holds a choice that a later result should not depend on */
} lp_chart_space;

typedef struct lp_chart_contents {
  lp_given **given;
  size_t given_count, given_capacity;
  lp_chart_space *space; /* NULL until it is needed */
} lp_chart_contents;

static inline lp_chart_space *lp_space_of(const lp_ring *ring) {
  return (lp_chart_space *)ring->space;
}

static inline const lp_fraction *lp_fraction_in(lp_word word) {
  return (const lp_fraction *)(uintptr_t)word; // NOLINT(performance-no-int-to-ptr)
}

/* A word that owns a reference to `x`. */
static inline lp_word lp_word_of(const lp_fraction *x) {
  return (uintptr_t)lp_fraction_retain(x);
}

static inline void lp_set_word(lp_word *word, const lp_fraction *x) {
  lp_word old = *word;
  *word = lp_word_of(x);
  lp_fraction_release(lp_fraction_in(old));
}

/* space.c */
/* Forgets what has been worked out. */
void lp_drop_space(lp_chart_contents *contents);
/* Calls `work` with the ring of order 0, anew for as long as the field starts over. */
void lp_work_in_chart(lp_job *job, const lp_chart *chart, lp_cutoff cutoff,
                      void (*work)(const lp_ring *ring, void *data), void *data);

/* cutoff.c. With no cutoff these are exact. */
bool lp_has_cutoff(const lp_chart_space *space, lp_cutoff cutoff);
/* It must be called again when the field has started over. */
void lp_set_cutoff(lp_chart_space *space, lp_cutoff cutoff);
/* The series of `x`, which is raw if `x` is. */
const lp_fraction *lp_cut_off(const lp_chart_space *space, const lp_fraction *x);
/* Fails if a function of this series would need more of it than has been kept. */
void lp_check_cut_call(const lp_chart_space *space, const lp_function *function,
                       const lp_fraction *argument);
const lp_fraction *lp_cut_power(const lp_chart_space *space, const lp_fraction *x,
                                lp_coef exponent);
/* Whether its series begins with a constant term, so that it has an inverse. */
bool lp_is_unit(const lp_chart_space *space, const lp_fraction *x);

/* given.c */
void lp_free_given(lp_given *given);

/* ring.c */
const lp_ring *lp_chart_ring_of(lp_chart_space *space, lp_order order);

/* inverse.c */
void lp_chart_invert(const lp_ring *ring, lp_word *inverse, lp_word *determinant,
                     const lp_word *matrix, size_t dimension);

/* fields.c: the methods that read what was given. */
void lp_chart_head(const lp_ring *ring, lp_word *out, const lp_head *head, const char *positions);
void lp_chart_field(const lp_ring *ring, lp_word *out, const lp_head *head);

/* checks.c. Each fails with a message that names the culprit. */
/* The values of `given` in the ring of order 0, checked as far as that needs no other tensor. */
const lp_word *lp_load_given(const lp_ring *ring, const lp_given *given);
/* The metric that moves this index from its natural position to the given one, or NULL. */
const lp_tensor *lp_metric_in_slot(const lp_job *job, const lp_given *given, unsigned slot);
/* `x` is an array of the ring of order 0. */
void lp_check_symmetry(const lp_ring *ring, const lp_head *head, const char *positions,
                       const lp_word *x);
void lp_check_traces(const lp_ring *ring, const lp_head *head, const char *positions,
                     const lp_word *x);
/* A coordinate of another manifold is a parameter. */
void lp_check_coordinate(lp_job *job, const lp_chart *chart, const lp_tensor *coordinate);

/* For messages: "h(LI(2))". */
const char *lp_describe_tensor(lp_job *job, const lp_head *head);

#endif
