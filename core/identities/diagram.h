/* A term as a pairing of points, which can be paired anew without a thought for index positions.
 *
 * The points are the slots of its factors, followed by its free indices. Metrics and deltas are no
 * factors here: like dummies, they only pair two points. Ricci tensors and scalars are written as
 * traces of a Riemann tensor that has more to it, so that those pairs can be taken apart too. */
#ifndef LP_IDENTITIES_DIAGRAM_H
#define LP_IDENTITIES_DIAGRAM_H

#include "term/term.h"

typedef struct lp_point {
  uint16_t mate;
  uint16_t factor; /* LP_MAX_FACTORS for a free index */
  uint8_t slot;    /* within the factor */
  uint8_t bundle;
  bool up; /* for a free index, the position that would contract with it */
  bool moves;
} lp_point;

typedef struct lp_diagram {
  const lp_head *heads[LP_MAX_FACTORS];
  unsigned factor_count, slot_count, point_count;
  lp_point points[2 * LP_MAX_SLOTS];
  const lp_head *metrics[LP_MAX_BUNDLES], *deltas[LP_MAX_BUNDLES];
} lp_diagram;

/* Appends a factor, with a Ricci tensor or scalar written as a trace of the Riemann tensor. Of a
 * power of the scalar, `most_scalars` factors at most are written so. */
void lp_append_untraced(lp_job *job, lp_term *term, const lp_head *head, const lp_slot *slots,
                        unsigned most_scalars);

/* A temporary. `term` is simplified. The `extra` factors come last, with slots that are not yet
 * paired. */
lp_diagram *lp_diagram_new(lp_job *job, const lp_term *term, const lp_index *free,
                           unsigned most_scalars, const lp_head *const *extra,
                           unsigned extra_count);

static inline void lp_diagram_pair(lp_diagram *diagram, unsigned p, unsigned q) {
  diagram->points[p].mate = (uint16_t)q;
  diagram->points[q].mate = (uint16_t)p;
}

/* The term of the first `factor_count` factors, with a metric wherever two positions need one. */
bool lp_diagram_term(lp_job *job, const lp_diagram *diagram, unsigned factor_count, lp_term *term);

#endif
