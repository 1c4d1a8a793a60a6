/* The definitions. Each one either succeeds whole or leaves the session as it was. One that repeats
 * an earlier definition exactly returns the earlier symbol, and changes nothing.
 * Wherever a `print_as` or a derivative's symbol is NULL, there is a default. */
#ifndef LP_GEOMETRY_DEFINE_H
#define LP_GEOMETRY_DEFINE_H

#include "geometry/geometry.h"
#include "symbol/define.h"

/* spaces.c */

typedef struct lp_bundle_spec {
  const char *name;
  const lp_manifold *base; /* NULL for a manifold */
  lp_coef dimension;
  const char *const *indices;
  size_t index_count;
} lp_bundle_spec;

/* A manifold with its tangent bundle, or an inner bundle. */
const lp_symbol *lp_define_space(lp_job *job, const lp_bundle_spec *spec);

/* chart.c */

/* A name that is a coordinate of the manifold already stays that coordinate. */
const lp_chart *lp_define_chart(lp_job *job, const char *name, const lp_manifold *manifold,
                                const char *const *coordinates, size_t count);
const lp_tensor *lp_define_parameter(lp_job *job, const char *name, const char *print_as);

/* tensors.c */

typedef struct lp_tensor_spec {
  const char *name, *print_as;
  unsigned rank, label_count;
  const lp_index *slots;
  uint16_t label_places[LP_MAX_LABELS];
  const lp_permutation *generators;
  size_t generator_count;
  bool is_traceless, is_complex;
  lp_coef weight;
  uint64_t manifolds; /* those of its tangent slots are added */
  lp_parameters parameters;
} lp_tensor_spec;

const lp_tensor *lp_define_tensor(lp_job *job, const lp_tensor_spec *spec);
/* A tensor within a definition that is still to be committed. Its name is prefix + spec->name. */
lp_tensor *lp_tensor_new(lp_job *job, lp_role role, const char *prefix, const lp_tensor_spec *spec);
/* All the manifolds that such a tensor varies on. */
uint64_t lp_manifolds_of_spec(const lp_job *job, const lp_tensor_spec *spec);
/* Adds a parameter or a coordinate, unless the list has it. */
void lp_add_parameter(lp_job *job, lp_parameters *list, const lp_tensor *parameter);

/* connections.c */

typedef struct lp_connection_spec {
  const char *name, *prefix, *postfix;
  const lp_manifold *manifold;
  bool has_torsion;
  const lp_bundle *inner;      /* a further bundle to act on, or NULL */
  const lp_connection *parent; /* what it is on the other bundles; NULL for a new connection */
  lp_parameters parameters;
} lp_connection_spec;

typedef struct lp_metric_spec {
  const char *name, *print_as;
  const lp_bundle *bundle;
  int determinant_sign;
  lp_connection_spec connection; /* without a name on an inner bundle */
} lp_metric_spec;

/* A connection with no metric of its own, and its curvature tensors. */
const lp_connection *lp_define_connection(lp_job *job, const lp_connection_spec *spec);
/* A metric with its determinant and volume form, and on a tangent bundle with its Levi-Civita
 * connection and curvature tensors. */
const lp_tensor *lp_define_metric(lp_job *job, const lp_metric_spec *spec);

/* perturbations.c */

typedef struct lp_perturbation_spec {
  const char *name, *print_as;
  const lp_tensor *background;
  /* For a metric, the names of the constants of the expansion. New ones are defined. */
  const char *const *constants;
  size_t constant_count;
} lp_perturbation_spec;

/* Names the perturbations of a tensor. */
const lp_tensor *lp_define_perturbation(lp_job *job, const lp_perturbation_spec *spec);
/* Drops the orders whose total is above `highest_order`. */
void lp_truncate_perturbation(lp_job *job, const lp_tensor *perturbation, unsigned highest_order);
/* Drops those that are above the bound in some constant. */
void lp_truncate_each(lp_job *job, const lp_tensor *perturbation, lp_order bound);
/* The first perturbation of a metric after the symbol `after`, which may be NULL; or else NULL. */
const lp_tensor *lp_next_metric_perturbation(const lp_session *session, const lp_tensor *after);

/* compare.c. What an earlier symbol differs in from the one that a definition would make, such as
 * "their slots"; or NULL if the two mean the same. How they print does not count. */

const char *lp_space_difference(const lp_symbol *old, const lp_bundle_spec *spec);
const char *lp_chart_difference(const lp_chart *old, const lp_manifold *manifold,
                                const char *const *coordinates, size_t count);
const char *lp_tensor_difference(lp_job *job, const lp_tensor *old, const lp_tensor_spec *spec);
const char *lp_connection_difference(const lp_connection *old, const lp_connection_spec *spec);
const char *lp_metric_difference(const lp_tensor *old, const lp_metric_spec *spec);
const char *lp_perturbation_difference(const lp_tensor *old, const lp_perturbation_spec *spec);

#endif
