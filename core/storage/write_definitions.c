/* Writes a section for each definition, in the order in which they were made. The symbols that
 * come with one, such as indices and curvature tensors, need none. */
#include "storage/sections.h"

static void put_names(lp_text *out, const lp_symbol *symbol) {
  lp_put_string(out, symbol->name);
  lp_put_optional_string(out, symbol->print_as);
}

static void put_function(lp_text *out, const lp_function *function) {
  put_names(out, &function->symbol);
  lp_put_number(out, function->argument_count);
  for (unsigned i = 0; i < function->argument_count; i++)
    lp_put_string(out, function->argument_names[i]);
}

static void put_parameters(lp_text *out, const lp_tensor *tensor) {
  lp_put_number(out, tensor->parameters.count);
  for (unsigned i = 0; i < tensor->parameters.count; i++)
    lp_put_string(out, tensor->parameters.items[i]->symbol.name);
}

static const char *put_space(lp_writer *writer, lp_text *out, const lp_bundle *bundle) {
  lp_put_string(out, bundle->symbol->name);
  lp_put_coef(writer, out, bundle->dimension);
  lp_put_number(out, bundle->index_count);
  for (uint32_t i = 0; i < bundle->index_count; i++)
    lp_put_string(out, writer->job->session->symbols[bundle->first_index + i]->name);
  if (lp_is_tangent(bundle))
    return "MANI";
  lp_put_string(out, bundle->base->symbol.name);
  return "BNDL";
}

static void put_metric(lp_text *out, const lp_tensor *metric) {
  put_names(out, &metric->symbol);
  lp_put_number(out, metric->connection->determinant_sign < 0);
  lp_put_number(out, metric->role == LP_SECOND_METRIC);
}

static void put_extension(lp_text *out, const lp_connection *connection) {
  const lp_connection *parent = connection->parent;
  lp_put_optional_string(out, connection->inner ? connection->inner->symbol->name : NULL);
  if (!connection->inner)
    return;
  lp_put_number(out, connection->inner->levi_civita != NULL);
  lp_put_optional_string(out, !parent ? NULL : parent->is_partial ? "" : parent->symbol.name);
}

static const char *put_connection(lp_text *out, const lp_connection *connection) {
  put_names(out, &connection->symbol);
  lp_put_optional_string(out, connection->postfix);
  lp_put_string(out, connection->manifold->symbol.name);
  if (connection->inner || !lp_is_levi_civita(connection)) {
    lp_put_number(out, connection->has_torsion);
    put_parameters(out,
                   connection->tensors[connection->inner ? LP_INNER_CHRISTOFFEL : LP_CHRISTOFFEL]);
    put_extension(out, connection);
    return "COVD";
  }
  put_metric(out, connection->tensors[LP_METRIC]);
  put_parameters(out, connection->tensors[LP_METRIC]);
  return "METR";
}

static void put_field(lp_writer *writer, lp_text *out, const lp_tensor *tensor) {
  const lp_session *session = writer->job->session;
  put_names(out, &tensor->symbol);
  lp_put_number(out, (uint64_t)__builtin_popcountll(tensor->manifolds));
  for (unsigned i = 0; i < session->bundle_count; i++)
    if (tensor->manifolds >> i & 1)
      lp_put_string(out, session->bundles[i]->symbol->name);
  lp_put_coef(writer, out, tensor->weight);
  lp_put_number(out, tensor->rank);
  for (unsigned i = 0; i < tensor->rank; i++) {
    lp_put_string(out, lp_bundle_of(writer->job, tensor->slots[i])->symbol->name);
    lp_put_number(out, tensor->slots[i].up);
  }
  lp_put_number(out, tensor->label_count);
  for (unsigned i = 0; i < tensor->label_count; i++)
    lp_put_number(out, tensor->label_places[i]);
  lp_put_number(out, tensor->group->generator_count);
  for (size_t g = 0; g < tensor->group->generator_count; g++) {
    const lp_permutation *generator = &tensor->group->generators[g];
    lp_put_number(out, generator->sign < 0);
    for (unsigned i = 0; i < tensor->rank; i++)
      lp_put_number(out, generator->image[i]);
  }
  put_parameters(out, tensor);
  lp_put_number(out, tensor->is_traceless);
  lp_put_number(out, tensor->symbol.conjugate != NULL);
}

static void put_perturbation(lp_text *out, const lp_tensor *tensor) {
  const lp_expansion *expansion = &tensor->expansion;
  put_names(out, &tensor->symbol);
  lp_put_string(out, tensor->background->symbol.name);
  lp_put_optional_string(out, expansion->count ? expansion->constants[0]->name : NULL);
  for (unsigned i = 1; i < expansion->count; i++)
    lp_put_string(out, expansion->constants[i]->name);
}

static const char *put_tensor(lp_writer *writer, lp_text *out, const lp_tensor *tensor) {
  if (tensor->role == LP_FIELD) {
    put_field(writer, out, tensor);
    return "TENS";
  }
  if (tensor->role == LP_PERTURBATION) {
    put_perturbation(out, tensor);
    return "PERT";
  }
  if (tensor->role == LP_COORDINATE && !tensor->manifolds) {
    put_names(out, &tensor->symbol);
    return "PARM";
  }
  if (!lp_is_any_metric(tensor) || !lp_is_of_constant_metric(tensor))
    return NULL;
  lp_put_string(out, tensor->connection->bundle->symbol->name);
  put_metric(out, tensor);
  return "CMET";
}

/* Returns the section's tag, or NULL if the symbol has no section. */
static const char *put_definition(lp_writer *writer, lp_text *out, const lp_symbol *symbol) {
  switch (symbol->kind) {
  case LP_CONSTANT:
    put_names(out, symbol);
    lp_put_number(out, symbol->conjugate != NULL);
    return "CNST";
  case LP_FUNCTION:
    put_function(out, (const lp_function *)symbol);
    lp_put_number(out, symbol->conjugate != NULL);
    return "FUNC";
  case LP_MANIFOLD:
  case LP_INNER_BUNDLE:
    return put_space(writer, out, lp_as_bundle(symbol));
  case LP_CONNECTION:
    return put_connection(out, (const lp_connection *)symbol);
  case LP_TENSOR:
    return put_tensor(writer, out, (const lp_tensor *)symbol);
  case LP_CHART:
    lp_put_chart(out, (const lp_chart *)symbol);
    return "CHRT";
  default:
    return NULL;
  }
}

/* What has been declared of a tensor since its definition. A tensor can have only one of these. */
static const char *put_declaration(lp_text *out, const lp_tensor *tensor) {
  lp_put_string(out, tensor->symbol.name);
  if (tensor->role != LP_PERTURBATION || tensor->highest_order > LP_MAX_ORDER)
    return tensor->generates_gauge ? "GAUG" : NULL;
  lp_put_number(out, tensor->highest_order);
  return "TRNC";
}

static const char *put_bounds(lp_text *out, const lp_tensor *tensor) {
  if (tensor->role != LP_PERTURBATION || tensor->highest_each.in[0] > LP_MAX_ORDER)
    return NULL;
  lp_put_string(out, tensor->symbol.name);
  for (unsigned i = 0; i < LP_MAX_EXPANSION; i++)
    lp_put_number(out, tensor->highest_each.in[i]);
  return "TRNE";
}

static void end_section(lp_writer *writer, lp_text *body, const char *tag) {
  if (tag)
    lp_put_section(writer->file, tag, body);
  body->size = 0;
}

void lp_write_definitions(lp_writer *writer) {
  const lp_session *session = writer->job->session;
  lp_text *body = lp_text_new(writer->job);
  for (size_t id = 0; body && id < session->symbol_count; id++) {
    const lp_symbol *symbol = session->symbols[id];
    if (symbol->is_removed || symbol->is_builtin)
      continue;
    if (!lp_is_conjugate(symbol))
      end_section(writer, body, put_definition(writer, body, symbol));
    if (symbol->kind == LP_TENSOR) {
      end_section(writer, body, put_declaration(body, (const lp_tensor *)symbol));
      end_section(writer, body, put_bounds(body, (const lp_tensor *)symbol));
    }
  }
}
