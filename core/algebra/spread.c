/* Rules on a spread sum. Whether any has matched decides the form of all its terms. */
#include "term/spread.h"

#include "algebra/algebra.h"
#include "base/meeting.h"

typedef struct watch {
  const lp_linear_map *map;
  bool has_changed;
} watch;

static const lp_expr *apply_and_watch(lp_job *job, const lp_expr *part, void *data) {
  watch *self = data;
  const lp_expr *image = self->map->apply(job, part, self->map->data);
  self->has_changed |= image != part;
  return lp_to_form(job, image, LP_SIMPLIFIED);
}

const lp_expr *lp_map_until_settled(lp_job *job, const lp_expr *x, const lp_linear_map *map) {
  lp_mark mark = lp_job_mark(job);
  watch self = {map, false};
  const lp_expr *image = lp_map(job, x, (lp_linear_map){apply_and_watch, &self, x});
  lp_pool_flags(job, &self.has_changed, 1);
  if (!self.has_changed)
    return lp_keep(job, mark, x);
  /* A part that matched nothing as it was written may do so now. */
  if (x->form != LP_SIMPLIFIED)
    image = lp_map(job, image, (lp_linear_map){apply_and_watch, &self, x});
  return lp_keep(job, mark, image);
}
