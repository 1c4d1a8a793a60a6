/* The linear relations among terms. Each is handed over as an expression that equals zero.
 *
 * A relation is found from every term of its leading part, so the terms that can be reached from
 * one are the same wherever the search starts. That is what makes a reduction a normal form. */
#ifndef LP_IDENTITIES_RELATIONS_H
#define LP_IDENTITIES_RELATIONS_H

#include "algebra/product.h"
#include "calculus/memo.h"
#include "linear/arena.h"

typedef struct lp_relations lp_relations;

struct lp_relations {
  lp_job *job;
  const lp_index *free;
  unsigned free_count;
  bool in_traces;        /* see identities/background.h */
  bool drops_tails;      /* it may leave out the curvature of commutators */
  unsigned most_metrics; /* needless ones, in a term of a dimensional relation */
  void (*take)(lp_relations *self, const lp_expr *relation);

  /* What is remembered from one term to the next. */
  lp_memo *of_factors;          /* with LP_MAX_FACTOR_RELATIONS values each */
  struct lp_families *families; /* see identities/family.h; NULL if they are not to be used */
  lp_arena *arena;
  lp_set antisymmetrised; /* of records in the arena */
};

/* Two cyclic and four Bianchi identities at most, and three ways to commute at each derivative. */
enum { LP_MAX_FACTOR_RELATIONS = 6 + 3 * LP_MAX_NESTING };

static inline lp_sink *lp_relation_open(const lp_relations *self) {
  return lp_sink_open(self->job, self->free, self->free_count, LP_SIMPLIFIED);
}

/* Hands over what was emitted. */
static inline void lp_relation_close(lp_relations *self, lp_sink *sink) {
  if (!sink)
    return;
  lp_mark mark = sink->mark;
  self->take(self, lp_sink_close(self->job, sink));
  lp_job_rewind(self->job, mark);
}

/* Hands over `rest` times an expression that equals zero. */
static inline void lp_relate_product(lp_relations *self, lp_term *rest, lp_piece zero) {
  lp_sink *sink = lp_relation_open(self);
  lp_emit_product(sink, rest, lp_small(1), &zero, 1);
  lp_relation_close(self, sink);
}

/* curvature.c. The cyclic and Bianchi identities, and the commutators of derivatives. */
void lp_relate_by_curvature(lp_relations *self, const lp_term *term);

/* dimension.c. What vanishes for being antisymmetric in more indices than a numeric dimension. */
void lp_relate_by_dimension(lp_relations *self, const lp_term *term);
/* A few of the same, chosen by `seed`; or all, if `count` is 0. */
void lp_relate_by_random_cuts(lp_relations *self, const lp_term *term, unsigned count,
                              uint64_t seed);
/* Adds `name` to those that are `antisymmetrised`, and returns whether it is new there. */
bool lp_is_first_visit(lp_relations *self, const lp_term *name);
/* False if the term has too few indices for any of those. */
bool lp_may_relate_by_dimension(const lp_job *job, const lp_term *term);

/* parts.c. The divergences that hold the term. One that `is_above` the grade in hand leads only to
 * those in which the chain rule makes it from a lighter term. */
void lp_relate_by_parts(lp_relations *self, const lp_term *term, bool is_above);

#endif
