/* Writes a section for each definition, in the order in which they were made. The symbols that
 * come with one, such as indices and curvature tensors, need none. */
#include "storage/sections.h"

static void put_names(lp_text *out, const lp_symbol *symbol) {
  lp_put_string(out, symbol->name);
  lp_put_optional_string(out, symbol->print_as);
}

static void put_manifold(lp_writer *writer, lp_text *out, const lp_manifold *manifold) {
  lp_put_string(out, manifold->symbol.name);
  lp_put_coef(writer, out, manifold->dimension);
  lp_put_number(out, manifold->index_count);
  for (uint32_t i = 0; i < manifold->index_count; i++)
    lp_put_string(out, writer->job->session->symbols[manifold->first_index + i]->name);
}

static const char *put_connection(lp_text *out, const lp_connection *connection) {
  put_names(out, &connection->symbol);
  lp_put_optional_string(out, connection->postfix);
  lp_put_string(out, connection->manifold->symbol.name);
  if (!lp_is_levi_civita(connection)) {
    lp_put_number(out, connection->has_torsion);
    return "COVD";
  }
  put_names(out, &connection->tensors[LP_METRIC]->symbol);
  lp_put_number(out, connection->determinant_sign < 0);
  return "METR";
}

static void put_field(lp_writer *writer, lp_text *out, const lp_tensor *tensor) {
  const lp_session *session = writer->job->session;
  put_names(out, &tensor->symbol);
  lp_put_number(out, (uint64_t)__builtin_popcountll(tensor->manifolds));
  for (unsigned i = 0; i < session->manifold_count; i++)
    if (tensor->manifolds >> i & 1)
      lp_put_string(out, session->manifolds[i]->symbol.name);
  lp_put_coef(writer, out, tensor->weight);
  lp_put_number(out, tensor->rank);
  for (unsigned i = 0; i < tensor->rank; i++) {
    lp_put_string(out, lp_manifold_of(writer->job, tensor->slots[i])->symbol.name);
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
}

static const char *put_tensor(lp_writer *writer, lp_text *out, const lp_tensor *tensor) {
  if (tensor->role == LP_FIELD) {
    put_field(writer, out, tensor);
    return "TENS";
  }
  if (tensor->role != LP_PERTURBATION)
    return NULL;
  put_names(out, &tensor->symbol);
  lp_put_string(out, tensor->background->symbol.name);
  lp_put_optional_string(out, tensor->parameter ? tensor->parameter->name : NULL);
  return "PERT";
}

/* Returns the section's tag, or NULL if the symbol has no section. */
static const char *put_definition(lp_writer *writer, lp_text *out, const lp_symbol *symbol) {
  switch (symbol->kind) {
  case LP_CONSTANT:
  case LP_FUNCTION:
    put_names(out, symbol);
    return symbol->kind == LP_CONSTANT ? "CNST" : "FUNC";
  case LP_MANIFOLD:
    put_manifold(writer, out, (const lp_manifold *)symbol);
    return "MANI";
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
    if (!symbol->is_builtin)
      end_section(writer, body, put_definition(writer, body, symbol));
    if (symbol->kind == LP_TENSOR)
      end_section(writer, body, put_declaration(body, (const lp_tensor *)symbol));
  }
}
