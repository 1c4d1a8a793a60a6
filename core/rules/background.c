#include "rules/background.h"

#include "calculus/calculus.h"
#include "calculus/curvature.h"
#include "rules/assume.h"

/* The tensor that is the whole left side of a rule, with no traces; or NULL. */
static const lp_tensor *replaced_tensor(const lp_job *job, lp_rule rule) {
  lp_term term;
  lp_first_term(job, &term, rule.lhs);
  bool is_bare = term.size.factors == 1 && term.heads[0]->kind == LP_HEAD_TENSOR &&
                 term.size.slots == term.free_count;
  return is_bare ? term.heads[0]->tensor : NULL;
}

const lp_connection *lp_flattened_by(const lp_job *job, lp_rule rule) {
  const lp_tensor *tensor = rule.rhs->count ? NULL : replaced_tensor(job, rule);
  bool is_flat = tensor && tensor->role == LP_RIEMANN && !tensor->connection->has_torsion;
  return is_flat ? tensor->connection : NULL;
}

static bool has_rule_for(const lp_job *job, lp_rules rules, const lp_tensor *tensor) {
  for (size_t i = 0; i < rules.count; i++)
    if (replaced_tensor(job, rules.items[i]) == tensor)
      return true;
  return false;
}

static void add_rule(lp_job *job, lp_rules *rules, const lp_expr *lhs, const lp_expr *rhs) {
  lp_append_rule(job, rules, lp_make_rule(job, lhs, lp_to_form(job, rhs, LP_SIMPLIFIED)));
}

/* A connection, and its manifold's first four indices, lowered, so that a rule can be printed. */
typedef struct geometry {
  lp_job *job;
  const lp_connection *connection;
  lp_index a, b, c, d;
  lp_index last; /* d, as it stands naturally on the Riemann tensor */
} geometry;

static lp_index named_index(lp_job *job, const lp_bundle *bundle, uint32_t number) {
  return number < bundle->index_count
             ? (lp_index){bundle->first_index + number, bundle->number, false}
             : lp_fresh_index(job, bundle->number, false);
}

static geometry geometry_of(lp_job *job, const lp_connection *connection) {
  lp_index at[4];
  for (uint32_t i = 0; i < 4; i++)
    at[i] = named_index(job, connection->bundle, i);
  return (geometry){job,
                    connection,
                    at[0],
                    at[1],
                    at[2],
                    at[3],
                    lp_placed(at[3], !lp_keeps_first_metric(connection))};
}

static const lp_expr *generic(geometry on, lp_role role) {

  return lp_companion(on.job, on.connection, role, (lp_index[]){on.a, on.b, on.c, on.last});
}

static const lp_expr *ricci(geometry on, lp_index a, lp_index b) {
  return lp_companion(on.job, on.connection, LP_RICCI, (lp_index[]){a, b});
}

static bool is_plane_or_line(geometry on) {
  return lp_dimension_is_at_most(on.connection->bundle, 2);
}

static const lp_expr *trace_by_rules(geometry on, lp_role role, lp_rules rules) {
  lp_job *job = on.job;
  return lp_mul(job, lp_replace_all(job, generic(on, role), rules),
                lp_own_metric(job, on.connection, lp_opposite(on.a), lp_opposite(on.b)));
}

/* From the Riemann tensor if that has a rule, or else from the Einstein tensor. */
static const lp_expr *ricci_by_rules(geometry on, lp_rules rules) {
  lp_job *job = on.job;
  const lp_tensor *const *tensors = on.connection->tensors;
  if (has_rule_for(job, rules, tensors[LP_RIEMANN]) || !tensors[LP_EINSTEIN] ||
      is_plane_or_line(on)) {
    const lp_expr *riemann = lp_companion(job, on.connection, LP_RIEMANN,
                                          (lp_index[]){on.a, on.c, on.b, lp_opposite(on.d)});
    return lp_mul(job, lp_replace_all(job, riemann, rules),
                  lp_metric(job, lp_opposite(on.c), on.d));
  }
  lp_coef excess = lp_coef_sub(job, on.connection->bundle->dimension, lp_small(2));
  const lp_expr *trace = lp_mul(job, lp_own_metric(job, on.connection, on.a, on.b),
                                trace_by_rules(on, LP_EINSTEIN, rules));
  return lp_sub(job, lp_replace_all(job, generic(on, LP_EINSTEIN), rules),
                lp_scale(job, trace, lp_coef_pow(job, excess, -1)));
}

static const lp_expr *value_by_rules(geometry on, lp_role role, lp_rules rules) {
  if (role == LP_RICCI)
    return ricci_by_rules(on, rules);
  if (role == LP_RICCI_SCALAR)
    return trace_by_rules(on, LP_RICCI, rules);
  lp_factor factor = {lp_head_tensor(on.job, on.connection->tensors[role], NULL),
                      (lp_index[]){on.a, on.b, on.c, on.last}};
  return lp_failed(on.job) ? NULL : lp_replace_all(on.job, lp_definition_of(on.job, factor), rules);
}

/* CD^d R_dabc = CD_b R_ac - CD_c R_ab */
static void add_contracted_bianchi(geometry on, lp_rules *rules) {
  lp_job *job = on.job;
  const lp_connection *connection = on.connection;
  const lp_expr *riemann =
      lp_companion(job, connection, LP_RIEMANN, (lp_index[]){on.d, on.a, on.b, on.c});
  const lp_expr *curl = lp_sub(job, lp_derivative(job, connection, on.b, ricci(on, on.a, on.c)),
                               lp_derivative(job, connection, on.c, ricci(on, on.a, on.b)));
  add_rule(job, rules, lp_derivative(job, connection, lp_opposite(on.d), riemann),
           lp_replace_all(job, curl, *rules));
}

static void add_curvatures(geometry on, lp_rules *rules) {
  lp_job *job = on.job;
  const lp_tensor *const *tensors = on.connection->tensors;
  size_t count = rules->count;
  for (lp_role role = LP_RICCI; role < LP_ROLES && !lp_failed(job); role++) {
    if (!tensors[role] || has_rule_for(job, *rules, tensors[role]) ||
        (is_plane_or_line(on) && (role == LP_SCHOUTEN || role == LP_WEYL)))
      continue;
    const lp_expr *tensor = generic(on, role);
    const lp_expr *value = tensor && tensor->count
                               ? lp_to_form(job, value_by_rules(on, role, *rules), LP_SIMPLIFIED)
                               : NULL;
    lp_traits unknown = (LP_HAS_CURVATURE & ~LP_HAS(LP_RICCI_SCALAR)) | LP_HAS(role);
    if (value && !(value->traits & unknown))
      add_rule(job, rules, tensor, value);
  }
  if (rules->count > count && lp_keeps_first_metric(on.connection) &&
      has_rule_for(job, *rules, tensors[LP_RICCI]) &&
      !has_rule_for(job, *rules, tensors[LP_RIEMANN]))
    add_contracted_bianchi(on, rules);
}

lp_rules lp_with_curvatures(lp_job *job, lp_rules rules) {
  lp_rules all = rules;
  for (size_t i = 0; i < rules.count && !lp_failed(job); i++) {
    const lp_tensor *tensor = replaced_tensor(job, rules.items[i]);
    if (tensor && tensor->role >= LP_RIEMANN && tensor->role != LP_INNER_RIEMANN)
      add_curvatures(geometry_of(job, tensor->connection), &all);
  }
  return all;
}

static lp_rules following_from(geometry on, lp_role role, const lp_expr *value) {
  lp_rules rules = {0};
  lp_append_rule(on.job, &rules, lp_make_rule(on.job, generic(on, role), value));
  return lp_with_curvatures(on.job, rules);
}

static geometry curved_geometry(lp_job *job, const lp_connection *connection) {
  if (connection->on_tangent->is_partial)
    lp_fail(job, LP_INVALID, "PD has no curvature");
  return geometry_of(job, connection->on_tangent);
}

lp_rules lp_flat_rules(lp_job *job, const lp_connection *connection) {
  lp_rules rules = {0};
  if (!connection->inner || !connection->on_tangent->is_partial) {
    geometry on = curved_geometry(job, connection);
    rules = lp_failed(job) ? rules : following_from(on, LP_RIEMANN, lp_zero(job));
  }
  for (const lp_connection *gauge = connection; gauge && gauge->inner; gauge = gauge->parent) {
    const lp_index at[] = {named_index(job, gauge->bundle, 0), named_index(job, gauge->bundle, 1),
                           named_index(job, gauge->inner, 0),
                           lp_opposite(named_index(job, gauge->inner, 1))};
    add_rule(job, &rules, lp_riemann(job, gauge, at), lp_zero(job));
  }
  return rules;
}

lp_rules lp_vacuum_rules(lp_job *job, const lp_connection *connection) {
  geometry on = curved_geometry(job, connection);
  return lp_failed(job) ? (lp_rules){0} : following_from(on, LP_RICCI, lp_zero(job));
}

lp_rules lp_symmetric_space_rules(lp_job *job, const lp_connection *connection, lp_coef curvature) {
  if (!lp_is_levi_civita(connection)) {
    lp_fail(job, LP_INVALID, "a space of constant curvature needs a metric, which %s lacks",
            connection->symbol.name);
    return (lp_rules){0};
  }
  geometry on = geometry_of(job, connection->on_tangent);
  const lp_expr *form = lp_metric_wedge(job, connection, (lp_index[]){on.a, on.b, on.c, on.last});
  return following_from(on, LP_RIEMANN, lp_scale(job, form, curvature));
}

const lp_tensor *lp_define_metric_as(lp_job *job, const lp_metric_spec *spec, bool is_flat) {
  bool is_new = !lp_find_symbol(job->session, spec->name);
  const lp_tensor *metric = lp_define_metric(job, spec);
  if (metric && is_new && is_flat)
    lp_assume(job, lp_flat_rules(job, metric->connection), true);
  else if (metric && is_flat != lp_has_flat_metric(job, metric->connection))
    lp_repeat_definition(job, metric, NULL, "being flat");
  return lp_failed(job) ? NULL : metric;
}
