/* What Verify must know of its two sides before it evaluates them, and after. */
#ifndef LP_VERIFY_SURVEY_H
#define LP_VERIFY_SURVEY_H

#include "term/expr.h"
#include "verify/sample.h"

typedef struct lp_survey {
  const lp_expr *sides[2];
  uint64_t seed;            /* a hash of the two sides */
  uint64_t bundles;         /* that they refer to, with the tangent bundles of their manifolds */
  lp_parameters parameters; /* that they differentiate by */
  const lp_head **heads;    /* at any depth, each once, and after those that it holds */
  size_t head_count, head_capacity;
  lp_set seen;
} lp_survey;

/* survey.c. A temporary of the job. */
const lp_survey *lp_survey_new(lp_job *job, const lp_expr *x, const lp_expr *y);

/* dimensions.c. Equality in `count` dimensions from `lowest` on is equality in all. */
typedef struct lp_dimension_range {
  double lowest, count;
} lp_dimension_range;

/* The constants that the dimensions of the survey's bundles hold, with no values yet. */
lp_assignment lp_dimension_constants(lp_job *job, const lp_survey *survey);
lp_dimension_range lp_dimensions_to_test(lp_job *job, const lp_survey *survey,
                                         const lp_assignment *constants);

/* relations.c. One of the Exp, Log, Sin and Cos that may be related in a way which the sample does
 * not know, or NULL if there is none. */
const lp_function *lp_related_function(lp_sample *sample, const lp_survey *survey);

#endif
