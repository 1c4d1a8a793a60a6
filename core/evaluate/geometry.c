/* The tensors of a metric or a connection, each from its definition in coordinates.
 * Every function adds its tensor to an array of zeros. */
#include "evaluate/evaluate.h"

/* A connection's bundle, over one ring. */
typedef struct geometry {
  lp_job *job;
  const lp_ring *ring;
  const lp_connection *connection;
  int64_t dimension;
} geometry;

static geometry geometry_of(const lp_ring *ring, const lp_connection *connection) {
  return (geometry){ring->space->job, ring, connection,
                    (int64_t)ring->space->dimensions[connection->bundle->number]};
}

static double count_of(const geometry *on, unsigned rank) {
  return rank ? (double)on->dimension * count_of(on, rank - 1) : 1;
}

static lp_word *zeros(const geometry *on, unsigned rank) {
  return lp_array_new(on->ring, count_of(on, rank));
}

static const lp_word *get(const geometry *on, lp_role role, const char *positions) {
  return lp_components_of(on->ring, on->connection, role, positions);
}

static const lp_word *inverse_metric(const geometry *on) {
  return get(on, lp_has_second_metric(on->connection) ? LP_INVERSE_METRIC : LP_METRIC, "uu");
}

static const lp_word *gradient_of(const geometry *on, lp_role role, const char *positions) {
  const lp_word *deep = lp_components_of(lp_deeper(on->ring), on->connection, role, positions);
  return lp_array_gradient(on->ring, deep, count_of(on, (unsigned)strlen(positions)),
                           on->connection->bundle->number);
}

/* Adds the right side of a formula, divided by `divisor`. */
static void add(const geometry *on, lp_word *out, int64_t divisor, const char *formula,
                const lp_word *x, const lp_word *y) {
  lp_accumulate((lp_frame){.ring = on->ring, .dimension = (size_t)on->dimension}, out,
                lp_coef_fraction(on->job, 1, divisor), formula, x, y);
}

static void invert_metric(const geometry *on, lp_word *inverse, lp_word *determinant) {
  const lp_word *metric = get(on, LP_METRIC, "dd");
  if (!lp_failed(on->job))
    on->ring->methods->invert(on->ring, inverse, determinant, metric, (size_t)on->dimension);
}

void lp_add_inverse_metric(const lp_ring *ring, lp_word *out, const lp_connection *connection) {
  geometry on = geometry_of(ring, connection);
  invert_metric(&on, out, zeros(&on, 0));
}

/* Puts ±value wherever the last `slots` slots hold an arrangement of the values not yet `used`. */
static void add_alternating(const geometry *on, lp_word *out, unsigned slots, uint64_t used,
                            int sign, const lp_word *value) {
  if (!slots)
    add(on, out, sign, "=", value, NULL);
  size_t stride = slots ? (size_t)count_of(on, slots - 1) * on->ring->width : 0;
  for (size_t i = 0; slots && i < (size_t)on->dimension; i++)
    if (!(used >> i & 1)) {
      add_alternating(on, out + i * stride, slots - 1, used | (uint64_t)1 << i, sign, value);
      sign = -sign;
    }
}

static void add_volume_form(const geometry *on, lp_word *out) {
  lp_word *size = zeros(on, 0);
  add(on, size, on->connection->determinant_sign, "=", get(on, LP_DETERMINANT, ""), NULL);
  const lp_word *root = lp_array_power(on->ring, size, lp_coef_fraction(on->job, 1, 2));
  add_alternating(on, out, (unsigned)on->dimension, 0, 1, root);
}

static void add_christoffel(const geometry *on, lp_word *out) {
  const lp_word *slope = gradient_of(on, LP_METRIC, "dd");
  lp_word *lowered = zeros(on, 3);
  add(on, lowered, 2, "dbc=dbc", slope, NULL);
  add(on, lowered, 2, "dbc=dcb", slope, NULL);
  add(on, lowered, -2, "dbc=bcd", slope, NULL);
  add(on, out, 1, "abc=ad,dbc", inverse_metric(on), lowered);
}

static void add_torsion(const geometry *on, lp_word *out) {
  add(on, out, 1, "abc=abc", get(on, LP_CHRISTOFFEL, "udd"), NULL);
  add(on, out, -1, "abc=acb", get(on, LP_CHRISTOFFEL, "udd"), NULL);
}

static void add_riemann(const geometry *on, lp_word *out) {
  const lp_word *christoffel = get(on, LP_CHRISTOFFEL, "udd");
  const lp_word *slope = gradient_of(on, LP_CHRISTOFFEL, "udd");
  add(on, out, 1, "abcd=dacb", slope, NULL);
  add(on, out, -1, "abcd=dbca", slope, NULL);
  add(on, out, 1, "abcd=eac,dbe", christoffel, christoffel);
  add(on, out, -1, "abcd=ebc,dae", christoffel, christoffel);
}

/* The same formula. The capital letters are tangent indices. */
static void add_field_strength(const geometry *on, lp_word *out) {
  const lp_word *potential = get(on, LP_INNER_CHRISTOFFEL, "udd");
  const lp_word *deep =
      lp_components_of(lp_deeper(on->ring), on->connection, LP_INNER_CHRISTOFFEL, "udd");
  lp_frame frame = {.ring = on->ring,
                    .dimension = on->ring->space->dimensions[on->connection->inner->number],
                    .other = (size_t)on->dimension};
  double count = (double)frame.dimension * (double)frame.dimension * (double)frame.other;
  const lp_word *slope = lp_array_gradient(on->ring, deep, count, on->connection->bundle->number);
  lp_accumulate(frame, out, lp_small(1), "ABcd=dAcB", slope, NULL);
  lp_accumulate(frame, out, lp_small(-1), "ABcd=dBcA", slope, NULL);
  lp_accumulate(frame, out, lp_small(1), "ABcd=eAc,dBe", potential, potential);
  lp_accumulate(frame, out, lp_small(-1), "ABcd=eBc,dAe", potential, potential);
}

/* The trace of the same, without the components of Riemann's tensor that it does not need. */
static void add_ricci(const geometry *on, lp_word *out) {
  unsigned manifold = on->connection->bundle->number;
  geometry deep = geometry_of(lp_deeper(on->ring), on->connection);
  const lp_word *deep_christoffel = get(&deep, LP_CHRISTOFFEL, "udd");
  const lp_word *christoffel = get(on, LP_CHRISTOFFEL, "udd");
  lp_word *trace = zeros(&deep, 1);
  add(&deep, trace, 1, "e=bbe", deep_christoffel, NULL);
  for (size_t b = 0; b < (size_t)on->dimension && !lp_failed(on->job); b++) {
    const lp_word *slice = deep_christoffel + b * (size_t)count_of(on, 2) * deep.ring->width;
    add(on, out, 1, "ac=ac", lp_array_slope(on->ring, slice, count_of(on, 2), manifold, b), NULL);
  }
  add(on, out, -1, "ac=ca", lp_array_gradient(on->ring, trace, count_of(on, 1), manifold), NULL);
  add(on, out, 1, "ac=eac,e", christoffel, lp_array_truncate(on->ring, trace, count_of(on, 1)));
  add(on, out, -1, "ac=ebc,bae", christoffel, christoffel);
}

/* (R_ab - g_ab R / share) / divisor */
static void add_adjusted_ricci(const geometry *on, lp_word *out, int64_t share, int64_t divisor) {
  add(on, out, divisor, "ab=ab", get(on, LP_RICCI, "dd"), NULL);
  add(on, out, -share * divisor, "ab=ab,", get(on, LP_METRIC, "dd"), get(on, LP_RICCI_SCALAR, ""));
}

/* A second metric's is given with its last index raised by that metric. */
static void add_weyl(const geometry *on, lp_word *out) {
  if (on->dimension <= 2)
    return;
  bool is_second = lp_has_second_metric(on->connection);
  const lp_word *metric = get(on, LP_METRIC, "dd");
  const lp_word *schouten = get(on, LP_SCHOUTEN, "dd");
  lp_word *lower = is_second ? zeros(on, 4) : out;
  add(on, out, 1, "abcd=abcd", get(on, LP_RIEMANN, is_second ? "dddu" : "dddd"), NULL);
  add(on, lower, -1, "abcd=ac,bd", metric, schouten);
  add(on, lower, 1, "abcd=ad,bc", metric, schouten);
  add(on, lower, 1, "abcd=bc,ad", metric, schouten);
  add(on, lower, -1, "abcd=bd,ac", metric, schouten);
  if (is_second)
    add(on, out, 1, "abcd=abce,ed", lower, inverse_metric(on));
}

static const lp_word *raised_riemann(const geometry *on) {
  if (!lp_has_second_metric(on->connection))
    return get(on, LP_RIEMANN, "dduu");
  lp_word *raised = zeros(on, 4);
  add(on, raised, 1, "abcd=abed,ec", get(on, LP_RIEMANN, "dddu"), inverse_metric(on));
  return raised;
}

static void add_kretschmann(const geometry *on, lp_word *out) {
  const lp_word *riemann = raised_riemann(on);
  add(on, out, 1, "=abcd,cdab", riemann, riemann);
}

static void add_derived(const geometry *on, lp_word *out, lp_role role) {
  int64_t n = on->dimension;
  switch (role) {
  case LP_INVERSE_METRIC:
    invert_metric(on, out, zeros(on, 0));
    break;
  case LP_INNER_RIEMANN:
    add_field_strength(on, out);
    break;
  case LP_DETERMINANT:
    invert_metric(on, NULL, out);
    break;
  case LP_EPSILON:
    add_volume_form(on, out);
    break;
  case LP_CHRISTOFFEL:
    add_christoffel(on, out);
    break;
  case LP_TORSION:
    add_torsion(on, out);
    break;
  case LP_RIEMANN:
    add_riemann(on, out);
    break;
  case LP_RICCI:
    add_ricci(on, out);
    break;
  case LP_RICCI_SCALAR:
    add(on, out, 1, "=ab,ab", get(on, LP_RICCI, "dd"), inverse_metric(on));
    break;
  case LP_EINSTEIN:
    add_adjusted_ricci(on, out, 2, 1);
    break;
  case LP_TRACE_FREE_RICCI:
    add_adjusted_ricci(on, out, n, 1);
    break;
  case LP_SCHOUTEN:
    add_adjusted_ricci(on, out, 2 * n - 2, n - 2);
    break;
  case LP_WEYL:
    add_weyl(on, out);
    break;
  case LP_KRETSCHMANN:
    add_kretschmann(on, out);
    break;
  default:
    lp_fail(on->job, LP_INVALID, "%s: a tensor has no definition", on->ring->space->refusal);
  }
}

void lp_add_tensor(const lp_ring *ring, lp_word *out, const lp_head *head) {
  const lp_tensor *tensor = head->tensor;
  if (tensor->role == LP_DELTA) {
    lp_add_identity(ring, out, ring->space->dimensions[tensor->slots[0].bundle]);
  } else if (lp_is_free_tensor(tensor)) {
    ring->methods->field(ring, out, head);
  } else {
    geometry on = geometry_of(ring, tensor->connection);
    add_derived(&on, out, tensor->role);
  }
}

void lp_given_positions(const lp_tensor *tensor, char *positions) {
  for (unsigned i = 0; i < tensor->rank; i++)
    positions[i] = tensor->slots[i].up ? 'u' : 'd';
  positions[tensor->rank] = '\0';
  if (lp_is_riemann(tensor))
    positions[3] = 'u';
  if (!lp_is_free_tensor(tensor))
    return;
  /* A symmetry is one of components only between slots in one position. */
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t g = 0; g < tensor->group->generator_count; g++)
      for (unsigned i = 0; i < tensor->rank; i++)
        if (positions[i] == 'u' && positions[tensor->group->generators[g].image[i]] == 'd') {
          positions[i] = 'd';
          changed = true;
        }
  }
}
