/* The definitions. Each one either succeeds whole or leaves the session as it was.
 * Wherever a `print_as` or a derivative's symbol is NULL, there is a default. */
#ifndef LP_SYMBOL_DEFINE_H
#define LP_SYMBOL_DEFINE_H

#include "symbol/session.h"

typedef struct lp_tensor_spec {
  const char *name, *print_as;
  unsigned rank, label_count;
  const lp_index *slots;
  uint16_t label_places[LP_MAX_LABELS];
  const lp_permutation *generators;
  size_t generator_count;
  lp_coef weight;
  uint64_t manifolds; /* those of the slots are added */
} lp_tensor_spec;

typedef struct lp_connection_spec {
  const char *name, *prefix, *postfix;
  const lp_manifold *manifold;
  bool has_torsion;
} lp_connection_spec;

const lp_symbol *lp_define_constant(lp_job *job, const char *name, const char *print_as);
const lp_function *lp_define_function(lp_job *job, const char *name, const char *print_as);
const lp_manifold *lp_define_manifold(lp_job *job, const char *name, lp_coef dimension,
                                      const char *const *indices, size_t index_count);
const lp_tensor *lp_define_tensor(lp_job *job, const lp_tensor_spec *spec);

/* A connection with no metric, and its curvature tensors. */
const lp_connection *lp_define_connection(lp_job *job, const lp_connection_spec *spec);
/* A metric with its Levi-Civita connection, determinant, volume form and curvature tensors. */
const lp_tensor *lp_define_metric(lp_job *job, const char *name, const char *print_as,
                                  int determinant_sign, const lp_connection_spec *spec);

/* Whether a symmetry exchanges an upper slot with a lower one, and so depends on the metric. */
bool lp_symmetry_mixes_positions(const lp_tensor *tensor);

/* Names the perturbations of a tensor. A metric's also takes the name of the parameter, which is
 * defined as a constant unless it is one already. */
const lp_tensor *lp_define_perturbation(lp_job *job, const char *name, const char *print_as,
                                        const lp_tensor *background, const char *parameter);
void lp_truncate_perturbation(lp_job *job, const lp_tensor *perturbation, unsigned highest_order);

/* A name that is a coordinate of the manifold already stays that coordinate. */
const lp_chart *lp_define_chart(lp_job *job, const char *name, const lp_manifold *manifold,
                                const char *const *coordinates, size_t count);

/* A tensor within a definition that is still to be committed. Its name is prefix + spec->name. */
lp_tensor *lp_tensor_new(lp_job *job, lp_role role, const char *prefix, const lp_tensor_spec *spec);

#endif
