/* Manifolds, bundles, tensors, metrics and connections.
 *
 * A slot belongs to a bundle: the tangent bundle of a manifold, or an inner bundle over it. A
 * bundle has any number of metrics, of which only the first moves indices. A connection has a
 * Christoffel symbol and a curvature for each bundle that it acts on. */
#ifndef LP_GEOMETRY_GEOMETRY_H
#define LP_GEOMETRY_GEOMETRY_H

#include "geometry/order.h"
#include "symbol/session.h"

typedef struct lp_manifold lp_manifold;
typedef struct lp_tensor lp_tensor;
typedef struct lp_connection lp_connection;

typedef struct lp_bundle {
  const lp_symbol *symbol; /* a tangent bundle goes by the name of its manifold */
  const lp_manifold *base;
  uint8_t number; /* its place in the session's list */
  lp_coef dimension;
  uint32_t first_index, index_count; /* its index names have consecutive ids */
  const lp_tensor *delta;
  const lp_connection *levi_civita; /* that of its first metric; NULL without one */
  uint32_t metric_removed_at;       /* the session's epoch after Undef last took that away, or 0 */
} lp_bundle;

/* In a set of manifolds, each has the bit of its tangent bundle's number. */
struct lp_manifold {
  lp_symbol symbol;
  lp_bundle tangent;
  const lp_connection *partial;
};

typedef struct lp_inner_bundle {
  lp_symbol symbol;
  lp_bundle bundle;
} lp_inner_bundle;

/* What a tensor is to the geometry. Those from LP_METRIC on belong to a connection. */
typedef enum lp_role {
  LP_FIELD,
  LP_PERTURBATION, /* its first label is the order */
  LP_COORDINATE,   /* a scalar that is written bare; a parameter is one that lies on no manifold */
  LP_DELTA,
  LP_METRIC,         /* the first of its bundle */
  LP_SECOND_METRIC,  /* any later one, whose indices the first moves like those of a field */
  LP_INVERSE_METRIC, /* of a second metric */
  LP_DETERMINANT,
  LP_EPSILON,
  LP_CHRISTOFFEL,
  LP_INNER_CHRISTOFFEL, /* the gauge potential A^P_aQ */
  LP_TORSION,
  LP_RIEMANN,
  LP_INNER_RIEMANN, /* the field strength F_abP^Q */
  LP_RICCI,
  LP_RICCI_SCALAR,
  LP_EINSTEIN,
  LP_WEYL,
  LP_TRACE_FREE_RICCI,
  LP_SCHOUTEN,
  LP_KRETSCHMANN,
  LP_ROLES
} lp_role;

/* The parameters, and the coordinates of other manifolds, that a tensor depends on. */
typedef struct lp_parameters {
  unsigned count;
  const lp_tensor *items[LP_MAX_PARAMETERS];
} lp_parameters;

/* The constants that a perturbed metric is a series in. */
typedef struct lp_expansion {
  unsigned count;
  const lp_symbol *constants[LP_MAX_EXPANSION];
} lp_expansion;

struct lp_tensor {
  lp_symbol symbol;
  lp_role role;
  unsigned rank, label_count;
  lp_index *slots;                      /* their bundles and natural positions */
  uint16_t label_places[LP_MAX_LABELS]; /* where labels stand among all the arguments */
  lp_group *group;
  bool is_traceless;
  lp_coef weight;
  uint64_t manifolds; /* those that it varies on */
  lp_parameters parameters;
  const lp_connection *connection; /* that it belongs to, or NULL */

  const lp_tensor *perturbation; /* the tensor that names its perturbations, or NULL */
  const lp_tensor *background;   /* of a perturbation */
  lp_expansion expansion;        /* of a metric's perturbation */
  unsigned highest_order;        /* of a perturbation, in total; higher ones are zero */
  lp_order highest_each;         /* the same in each constant of the expansion */
  bool generates_gauge;          /* GaugeChange has used it, so its label is an order */
};

/* A constant metric on an inner bundle has one too, which is the trivial connection of that bundle.
 * It has no name, and only holds the metric's tensors. */
struct lp_connection {
  lp_symbol symbol;
  const lp_manifold *manifold;
  const lp_bundle *bundle; /* of its metric and its Christoffel symbol */
  char *postfix;           /* its symbol among indices, such as ";" */
  bool is_partial, has_torsion;
  int determinant_sign; /* 0 without a metric */

  const lp_bundle *inner;          /* a further bundle that it acts on, or NULL */
  const lp_connection *parent;     /* what it is on all the other bundles, or NULL */
  const lp_connection *on_tangent; /* the last of its parents, or else itself */

  /* NULL for those that it lacks. Those of the tangent bundle belong to `on_tangent`. A second
   * metric stands at LP_METRIC too. */
  const lp_tensor *tensors[LP_ROLES];
};

typedef struct lp_chart {
  lp_symbol symbol;
  const lp_manifold *manifold;
  unsigned dimension;
  const lp_tensor **coordinates;      /* two charts may share some */
  struct lp_chart_contents *contents; /* its components, if it has any; see components/chart.h */
  lp_destructor *free_contents;
} lp_chart;

/* Bundles */

static inline const lp_bundle *lp_bundle_of(const lp_job *job, lp_index index) {
  return job->session->bundles[index.bundle];
}

/* The bundle that a manifold or an inner bundle stands for. NULL for any other symbol. */
static inline const lp_bundle *lp_as_bundle(const lp_symbol *symbol) {
  if (symbol->kind == LP_MANIFOLD)
    return &((const lp_manifold *)symbol)->tangent;
  return symbol->kind == LP_INNER_BUNDLE ? &((const lp_inner_bundle *)symbol)->bundle : NULL;
}

static inline bool lp_is_tangent(const lp_bundle *bundle) {
  return bundle == &bundle->base->tangent;
}

/* The one that moves the bundle's indices, or NULL. */
static inline const lp_tensor *lp_first_metric(const lp_bundle *bundle) {
  return bundle->levi_civita ? bundle->levi_civita->tensors[LP_METRIC] : NULL;
}

/* False for a symbolic dimension. */
static inline bool lp_dimension_is_at_most(const lp_bundle *bundle, int64_t bound) {
  return lp_coef_is_small_integer(bundle->dimension) &&
         lp_coef_small_value(bundle->dimension) <= bound;
}

/* PD on the base of the bundle with this number. */
static inline const lp_connection *lp_partial_on(const lp_job *job, unsigned bundle) {
  return job->session->bundles[bundle]->base->partial;
}

/* The set of all the session's manifolds. */
uint64_t lp_all_manifolds(const lp_session *session);
/* The manifold of a set that has just one; otherwise NULL. */
const lp_manifold *lp_only_manifold(const lp_session *session, uint64_t manifolds);

/* Connections */

/* Whether it is a metric's own connection on the tangent bundle. */
static inline bool lp_is_levi_civita(const lp_connection *connection) {
  return connection->tensors[LP_METRIC] != NULL;
}

/* Whether that metric is the first, so that the derivative commutes with moving indices. */
static inline bool lp_keeps_first_metric(const lp_connection *connection) {
  return lp_is_levi_civita(connection) && connection->tensors[LP_METRIC]->role == LP_METRIC;
}

static inline bool lp_has_second_metric(const lp_connection *connection) {
  return connection->tensors[LP_INVERSE_METRIC] != NULL;
}

/* The one among a connection and its parents that says how it acts on a bundle, or NULL if it acts
 * there as PD does. */
const lp_connection *lp_acting_on(const lp_connection *connection, unsigned bundle);
/* Its Christoffel symbol and its Riemann tensor for a bundle; NULL in that case. */
const lp_tensor *lp_christoffel_on(const lp_connection *connection, unsigned bundle);
const lp_tensor *lp_riemann_on(const lp_connection *connection, unsigned bundle);
/* The furthest parent that acts on this set of bundles as the connection does, or else itself. */
const lp_connection *lp_least_connection(const lp_connection *connection, uint64_t bundles);
/* Whether it acts on one of the inner bundles in the set. */
bool lp_acts_on_inner(const lp_connection *connection, uint64_t bundles);

/* Tensors */

/* Whether the argument at `place` is a label, when `labels_before` have been passed. */
static inline bool lp_is_label_place(const lp_tensor *tensor, unsigned labels_before,
                                     unsigned place) {
  return labels_before < tensor->label_count && tensor->label_places[labels_before] == place;
}

/* Whether this label is a perturbative order. */
static inline bool lp_is_order_label(const lp_tensor *tensor, unsigned label) {
  if (tensor->role != LP_PERTURBATION)
    return tensor->generates_gauge;
  return !label || tensor->background->generates_gauge;
}

static inline bool lp_is_any_metric(const lp_tensor *tensor) {
  return tensor->role == LP_METRIC || tensor->role == LP_SECOND_METRIC;
}

static inline bool lp_is_christoffel(const lp_tensor *tensor) {
  return tensor->role == LP_CHRISTOFFEL || tensor->role == LP_INNER_CHRISTOFFEL;
}

static inline bool lp_is_riemann(const lp_tensor *tensor) {
  return tensor->role == LP_RIEMANN || tensor->role == LP_INNER_RIEMANN;
}

/* A Christoffel symbol that follows from no metric is a field in its own right. */
static inline bool lp_is_free_connection(const lp_tensor *tensor) {
  return tensor->role == LP_INNER_CHRISTOFFEL ||
         (tensor->role == LP_CHRISTOFFEL && !lp_is_levi_civita(tensor->connection));
}

/* Whether no formula determines it. */
static inline bool lp_is_free_tensor(const lp_tensor *tensor) {
  return tensor->role < LP_DELTA || lp_is_any_metric(tensor) || lp_is_free_connection(tensor);
}

/* Whether it is a metric of an inner bundle, or follows from one. Those are constant. */
static inline bool lp_is_of_constant_metric(const lp_tensor *tensor) {
  return tensor->connection && tensor->connection->is_partial;
}

/* Whether a truncation makes this order of a named perturbation vanish. */
static inline bool lp_is_truncated(const lp_tensor *perturbation, lp_order order) {
  return lp_order_total(order) > perturbation->highest_order ||
         !lp_order_within(order, perturbation->highest_each);
}

/* The tensor that a named perturbation belongs to; any other tensor is its own. */
static inline const lp_tensor *lp_unperturbed(const lp_tensor *tensor) {
  return tensor->background ? tensor->background : tensor;
}

/* `tensor` may be NULL. */
bool lp_depends_on(const lp_tensor *tensor, const lp_tensor *parameter);
/* The set of the manifolds whose coordinates it has as parameters. `tensor` may be NULL. */
uint64_t lp_manifolds_of_parameters(const lp_tensor *tensor);
/* Whether a symmetry exchanges an upper tangent slot with a lower one, and so involves the metric.
 */
bool lp_symmetry_mixes_positions(const lp_job *job, const lp_tensor *tensor);
/* Whether it is traceless on two tangent slots in one position, which involves the metric too. */
bool lp_traces_need_metric(const lp_job *job, const lp_tensor *tensor);

#endif
