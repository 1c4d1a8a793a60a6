/* Defines manifolds and inner bundles, with their indices, delta and PD. */
#include "geometry/define.h"

static void clear_space(void *symbol) {
  lp_coef_release(lp_as_bundle(symbol)->dimension);
}

static void clear_partial(void *symbol) {
  lp_free(((lp_connection *)symbol)->postfix);
}

static lp_tensor *new_delta(lp_job *job, uint8_t bundle) {
  const lp_index slots[] = {{0, bundle, false}, {0, bundle, true}};
  const lp_permutation exchange = lp_transposition(0, 1, 1);
  lp_tensor_spec spec = {
      .name = "delta", .rank = 2, .slots = slots, .generators = &exchange, .generator_count = 1};
  lp_tensor *delta = lp_tensor_new(job, LP_DELTA, "", &spec);
  if (delta)
    delta->symbol.is_builtin = true;
  return delta;
}

static lp_connection *new_partial(lp_job *job, const lp_manifold *manifold) {
  lp_connection *partial = lp_symbol_new(job, LP_CONNECTION, sizeof *partial, "", "PD", "∂");
  if (partial) {
    partial->symbol.is_builtin = true;
    partial->symbol.clear = clear_partial;
    partial->manifold = manifold;
    partial->bundle = &manifold->tangent;
    partial->on_tangent = partial;
    partial->is_partial = true;
    partial->postfix = lp_concatenate(job, "", ",");
  }
  return partial;
}

static bool check_space(lp_job *job, const lp_bundle_spec *spec) {
  lp_coef dimension = spec->dimension;
  if (lp_coef_is_rational(dimension) &&
      (!lp_coef_is_small_integer(dimension) || lp_coef_sign(dimension) <= 0))
    lp_fail(job, LP_INVALID, "the dimension of %s must be a positive integer or a constant",
            spec->name);
  if (!spec->index_count)
    lp_fail(job, LP_INVALID, "%s needs at least one index name", spec->name);
  return lp_within_limit(job, job->session->bundle_count + 1, LP_MAX_BUNDLES,
                         "manifolds and bundles");
}

static const char *index_difference(const lp_job *job, const lp_bundle *old,
                                    const lp_bundle_spec *spec) {
  bool same = old->index_count == spec->index_count;
  for (size_t i = 0; same && i < spec->index_count; i++)
    same = !strcmp(job->session->symbols[old->first_index + i]->name, spec->indices[i]);
  return same ? NULL : "their indices";
}

const lp_symbol *lp_define_space(lp_job *job, const lp_bundle_spec *spec) {
  lp_session *session = job->session;
  lp_symbol_kind kind = spec->base ? LP_INNER_BUNDLE : LP_MANIFOLD;
  const lp_symbol *old = lp_defined_as(job, spec->name, kind);
  if (old) {
    const char *difference = lp_space_difference(old, spec);
    return lp_repeat_definition(
        job, old, NULL, difference ? difference : index_difference(job, lp_as_bundle(old), spec));
  }
  if (!check_space(job, spec))
    return NULL;

  lp_definition definition = lp_definition_begin(job);
  uint8_t number = (uint8_t)session->bundle_count;
  lp_symbol *symbol = lp_symbol_new(
      job, kind, spec->base ? sizeof(lp_inner_bundle) : sizeof(lp_manifold), "", spec->name, NULL);
  lp_manifold *manifold = spec->base ? NULL : (lp_manifold *)symbol;
  for (size_t i = 0; i < spec->index_count; i++) {
    lp_index_name *index =
        lp_symbol_new(job, LP_INDEX_NAME, sizeof *index, "", spec->indices[i], NULL);
    if (index)
      index->bundle = number;
  }
  const lp_tensor *delta = new_delta(job, number);
  if (manifold)
    manifold->partial = new_partial(job, manifold);
  if (!lp_commit_with(job, definition, symbol) || !symbol)
    return NULL;

  lp_bundle *bundle = (lp_bundle *)lp_as_bundle(symbol);
  *bundle = (lp_bundle){.symbol = symbol,
                        .base = manifold ? manifold : spec->base,
                        .number = number,
                        .dimension = lp_coef_retain(spec->dimension),
                        .first_index = symbol->id + 1,
                        .index_count = (uint32_t)spec->index_count,
                        .delta = delta};
  symbol->clear = clear_space;
  session->bundles[session->bundle_count++] = bundle;
  return symbol;
}
