/* The named things of a session. Each begins with an lp_symbol, and lives as long as the session.
 * Ids follow the order of definition, so they are the same in every run of a script. */
#ifndef LP_SYMBOL_SYMBOL_H
#define LP_SYMBOL_SYMBOL_H

#include "number/coef.h"
#include "symbol/group.h"

typedef enum lp_symbol_kind {
  LP_MANIFOLD,
  LP_INDEX_NAME,
  LP_CONSTANT,
  LP_FUNCTION,
  LP_TENSOR,
  LP_CONNECTION,
  LP_CHART
} lp_symbol_kind;

typedef struct lp_symbol {
  lp_symbol_kind kind;
  uint32_t id;
  char *name;
  char *print_as;  /* NULL to print the name */
  bool is_builtin; /* PD, delta, Exp and the like: no definition made it */
} lp_symbol;

/* An index in a position. Ids from LP_FRESH_INDEX on are nameless ones for the engine's own use. */
typedef struct lp_index {
  uint32_t id;
  uint8_t manifold;
  bool up;
} lp_index;

enum { LP_FRESH_INDEX = 1 << 24 };

typedef struct lp_index_name {
  lp_symbol symbol;
  uint8_t manifold;
} lp_index_name;

typedef struct lp_tensor lp_tensor;
typedef struct lp_connection lp_connection;

typedef struct lp_manifold {
  lp_symbol symbol;
  uint8_t number; /* its place in the session's list, and its bit in a set of manifolds */
  lp_coef dimension;
  uint32_t first_index, index_count; /* its index names have consecutive ids */
  const lp_tensor *delta;
  const lp_connection *levi_civita; /* NULL without a metric */
} lp_manifold;

typedef enum lp_builtin {
  LP_USER_FUNCTION,
  LP_EXP,
  LP_LOG,
  LP_SIN,
  LP_COS,
  LP_BUILTINS
} lp_builtin;

typedef struct lp_function {
  lp_symbol symbol;
  lp_builtin builtin;
} lp_function;

/* What a tensor is to the geometry. Those from LP_METRIC on belong to a connection. */
typedef enum lp_role {
  LP_FIELD,
  LP_PERTURBATION, /* its first label is the order */
  LP_COORDINATE,   /* a scalar that is written bare, and has no perturbation */
  LP_DELTA,
  LP_METRIC,
  LP_DETERMINANT,
  LP_EPSILON,
  LP_CHRISTOFFEL,
  LP_TORSION,
  LP_RIEMANN,
  LP_RICCI,
  LP_RICCI_SCALAR,
  LP_EINSTEIN,
  LP_WEYL,
  LP_TRACE_FREE_RICCI,
  LP_SCHOUTEN,
  LP_KRETSCHMANN,
  LP_ROLES
} lp_role;

struct lp_tensor {
  lp_symbol symbol;
  lp_role role;
  unsigned rank, label_count;
  lp_index *slots;                      /* their manifolds and natural positions */
  uint16_t label_places[LP_MAX_LABELS]; /* where labels stand among all the arguments */
  lp_group *group;
  lp_coef weight;
  uint64_t manifolds;              /* those that it varies on */
  const lp_connection *connection; /* that it belongs to, or NULL */

  const lp_tensor *perturbation; /* the tensor that names its perturbations, or NULL */
  const lp_tensor *background;   /* of a perturbation */
  const lp_symbol *parameter;    /* of a metric's perturbation */
  unsigned highest_order;        /* of a perturbation; higher ones are zero */
  bool generates_gauge;          /* GaugeChange has used it, so its label is an order */
};

struct lp_connection {
  lp_symbol symbol;
  const lp_manifold *manifold;
  char *postfix; /* its symbol among indices, such as ";" */
  bool is_partial, has_torsion;
  int determinant_sign;               /* 0 without a metric */
  const lp_tensor *tensors[LP_ROLES]; /* NULL for those that it lacks */
};

typedef struct lp_chart {
  lp_symbol symbol;
  const lp_manifold *manifold;
  unsigned dimension;
  const lp_tensor **coordinates;      /* two charts may share some */
  struct lp_chart_contents *contents; /* its components, if it has any; see components/chart.h */
  lp_destructor *free_contents;
} lp_chart;

static inline lp_index lp_opposite(lp_index index) {
  index.up = !index.up;
  return index;
}

static inline lp_index lp_placed(lp_index index, bool up) {
  index.up = up;
  return index;
}

/* Whether the argument at `place` is a label, when `labels_before` have been passed. */
static inline bool lp_is_label_place(const lp_tensor *tensor, unsigned labels_before,
                                     unsigned place) {
  return labels_before < tensor->label_count && tensor->label_places[labels_before] == place;
}

static inline bool lp_is_levi_civita(const lp_connection *connection) {
  return connection->tensors[LP_METRIC] != NULL;
}

/* The Christoffel symbol of a connection with no metric is a field in its own right. */
static inline bool lp_is_free_connection(const lp_tensor *tensor) {
  return tensor->role == LP_CHRISTOFFEL && !lp_is_levi_civita(tensor->connection);
}

/* False for a symbolic dimension. */
static inline bool lp_dimension_is_at_most(const lp_manifold *manifold, int64_t bound) {
  return lp_coef_is_small_integer(manifold->dimension) &&
         lp_coef_small_value(manifold->dimension) <= bound;
}

/* A new nameless index on the manifold with this number. */
static inline lp_index lp_fresh_index(lp_job *job, unsigned manifold, bool up) {
  return (lp_index){LP_FRESH_INDEX + job->next_fresh_index++, (uint8_t)manifold, up};
}

#endif
