/* A derivative acts on the one tensor that follows it, so a product needs no parentheses. */
#include "output/typeset.h"

#include "symbol/builtin.h"

static bool is_of_first_metric(const lp_session *session, const lp_connection *connection) {
  for (unsigned i = 0; i < session->bundle_count; i++) {
    const lp_connection *other = session->bundles[i]->levi_civita;
    if (other && !other->is_partial && other->symbol.id < connection->symbol.id)
      return false;
  }
  return lp_keeps_first_metric(connection) && !connection->is_partial;
}

static bool is_only_gauge_connection(const lp_session *session, const lp_connection *connection) {
  for (size_t id = 0; id < session->symbol_count; id++) {
    const lp_connection *other = (const lp_connection *)session->symbols[id];
    if (session->symbols[id]->kind == LP_CONNECTION && !other->symbol.is_removed && other->inner &&
        other != connection)
      return false;
  }
  return true;
}

/* Whether a connection's tensor is the one that its letter alone stands for. */
static bool owns_its_letter(const lp_session *session, const lp_tensor *tensor) {
  return tensor->role == LP_INNER_CHRISTOFFEL || tensor->role == LP_INNER_RIEMANN
             ? is_only_gauge_connection(session, tensor->connection)
             : is_of_first_metric(session, tensor->connection);
}

/* Whether a user's symbol, such as a tensor S, would look the same as a curvature tensor. */
static bool has_double(const lp_session *session, const lp_tensor *tensor) {
  const lp_symbol *other = lp_find_symbol(session, lp_word_of(&tensor->symbol));
  if (other && other->kind == LP_TENSOR)
    return other != &tensor->symbol && ((const lp_tensor *)other)->rank == tensor->rank;
  return other && other->kind == LP_CONSTANT && !tensor->rank;
}

void lp_typeset_symbol(lp_text *text, const lp_symbol *symbol, const lp_typography *typography) {
  const lp_session *session = text->job->session;
  const lp_tensor *tensor = symbol->kind == LP_TENSOR ? (const lp_tensor *)symbol : NULL;
  if (symbol->kind == LP_FUNCTION && symbol->is_builtin) {
    lp_text_put(text, typography->before_builtin);
    lp_text_put(text, lp_builtin_rows[((const lp_function *)symbol)->builtin].word);
    return;
  }
  if (lp_is_conjugate(symbol)) {
    lp_text_put(text, typography->conjugate.open);
    lp_typeset_symbol(text, symbol->conjugate, typography);
    lp_text_put(text, typography->conjugate.close);
    return;
  }
  /* The determinant is the metric without indices, as in √(-g). */
  if (tensor && tensor->role == LP_DETERMINANT)
    symbol = &tensor->connection->tensors[LP_METRIC]->symbol;
  typography->word(text, lp_word_of(symbol));
  if (tensor && tensor->role >= LP_EPSILON &&
      (!owns_its_letter(session, tensor) || has_double(session, tensor))) {
    lp_text_put(text, "[");
    typography->word(text, tensor->connection->symbol.name);
    lp_text_put(text, "]");
  }
}

static void open_numerals(lp_printer *printer, const lp_numerals *numerals) {
  lp_put(printer, numerals->script.open);
  lp_put(printer, printer->options.colour ? printer->notation->typography->colour.open : "");
  lp_put(printer, numerals->brackets.open);
}

static void close_numerals(lp_printer *printer, const lp_numerals *numerals) {
  lp_put(printer, numerals->brackets.close);
  lp_put(printer, printer->options.colour ? printer->notation->typography->colour.close : "");
  lp_put(printer, numerals->script.close);
}

static void write_name(lp_printer *printer, const lp_head *head) {
  const lp_typography *typography = printer->notation->typography;
  lp_put(printer, lp_spelling(printer, &head->tensor->symbol));
  if (head->number_count) {
    open_numerals(printer, &typography->labels);
    lp_write_numbers(printer, head, typography->labels.write);
    close_numerals(printer, &typography->labels);
  }
}

static void write_perturbation(lp_printer *printer, const lp_head *head,
                               const lp_named_index *indices) {
  const lp_typography *typography = printer->notation->typography;
  lp_put(printer, typography->perturbation);
  if (head->order.in[0] > 1 || printer->job->session->order_length > 1) {
    open_numerals(printer, &typography->perturbative_order);
    lp_write_order(printer, head->order, typography->perturbative_order.write);
    close_numerals(printer, &typography->perturbative_order);
  }
  lp_put(printer, "[");
  lp_typeset_tensor(printer, head->operand, indices);
  lp_put(printer, "]");
}

/* The head of a vector that is just one tensor, or NULL. */
static const lp_head *plain_vector(const lp_job *job, const lp_expr *vector) {
  const lp_head *head = lp_sole_head(job, vector);
  return head && head->kind == LP_HEAD_TENSOR && head->rank == 1 ? head : NULL;
}

static void write_lie_derivative(lp_printer *printer, const lp_head *head,
                                 const lp_named_index *indices) {
  const lp_typography *typography = printer->notation->typography;
  const lp_head *plain = plain_vector(printer->job, head->arguments[0]);
  lp_delimiters along = plain ? typography->lie_along_name : typography->lie_along_product;
  lp_put(printer, along.open);
  if (plain)
    write_name(printer, plain);
  else
    lp_write_vector(printer, head->arguments[0]);
  lp_put(printer, along.close);
  lp_put(printer, typography->after_operator);
  lp_typeset_tensor(printer, head->operand, indices);
}

static void write_rate(lp_printer *printer, const lp_head *head, const lp_named_index *indices) {
  const lp_typography *typography = printer->notation->typography;
  lp_put(printer, typography->partial.open);
  lp_put(printer, lp_spelling(printer, &head->parameter->symbol));
  lp_put(printer, typography->partial.close);
  if (head->operand->kind != LP_HEAD_RATE)
    lp_put(printer, typography->after_operator);
  lp_typeset_tensor(printer, head->operand, indices);
}

static bool is_postfix(const lp_printer *printer, const lp_head *head) {
  return printer->options.postfix && head->kind == LP_HEAD_DERIVATIVE &&
         head->connection->postfix && *head->connection->postfix;
}

/* A sign such as ∇ cannot be taken for an index, so it may follow one at once. */
static bool begins_with_sign(const lp_printer *printer, const lp_head *head) {
  if (head->kind != LP_HEAD_DERIVATIVE || is_postfix(printer, head))
    return false;
  const char *word = lp_word_of(&head->connection->symbol);
  return !strcmp(word, "∇") || !strcmp(word, "∂");
}

/* □ is for the spacetime's own ∇. Any other is squared, as in ∇² and D². */
static void write_box(lp_printer *printer, const lp_head *head, const lp_named_index *indices) {
  const lp_typography *typography = printer->notation->typography;
  const lp_connection *connection = head->connection;
  const lp_head *operand = head->operand->operand;
  if (connection->determinant_sign < 0 && !strcmp(lp_word_of(&connection->symbol), "∇")) {
    lp_put(printer, printer->options.has_amssymb ? typography->ams_box : typography->box);
  } else {
    lp_put(printer, lp_spelling(printer, &connection->symbol));
    printer->notation->integer_exponent(printer->text, 2);
    lp_put(printer, begins_with_sign(printer, operand) ? "" : typography->after_operator);
  }
  lp_typeset_tensor(printer, operand, indices);
}

static void write_prefix_derivative(lp_printer *printer, const lp_head *head,
                                    const lp_named_index *indices) {
  const lp_typography *typography = printer->notation->typography;
  lp_put(printer, lp_spelling(printer, &head->connection->symbol));
  typography->script(printer, &indices[head->rank - 1], &(const char *){""}, 1);
  if (!begins_with_sign(printer, head->operand))
    lp_put(printer, typography->after_operator);
  lp_typeset_tensor(printer, head->operand, indices);
}

static const char *postfix_mark(lp_printer *printer, const lp_connection *connection) {
  if (!strcmp(connection->postfix, ";") || !strcmp(connection->postfix, ","))
    return connection->postfix;
  lp_text *text = lp_text_new(printer->job);
  if (!text)
    return "";
  printer->notation->typography->word(text, connection->postfix);
  return text->bytes;
}

/* A tensor or operator, followed by its own indices and those of the postfix derivatives on it. */
static void write_scripted(lp_printer *printer, const lp_head *head,
                           const lp_named_index *indices) {
  const lp_notation *notation = printer->notation;
  const char *marks[LP_MAX_RANK];
  unsigned end = head->rank;
  for (unsigned i = 0; i < end; i++)
    marks[i] = "";
  for (; is_postfix(printer, head); head = head->operand)
    marks[head->rank - 1] = postfix_mark(printer, head->connection);

  unsigned start = 0;
  if (head->kind == LP_HEAD_TENSOR) {
    write_name(printer, head);
  } else {
    bool is_closed = head->kind == LP_HEAD_PERTURBATION;
    lp_put(printer, is_closed ? "" : notation->parentheses.open);
    lp_typeset_tensor(printer, head, indices);
    lp_put(printer, is_closed ? "" : notation->parentheses.close);
    start = head->rank;
  }
  for (unsigned next = start; start < end; start = next) {
    while (next < end && indices[next].up == indices[start].up)
      next++;
    notation->typography->script(printer, indices + start, marks + start, next - start);
  }
}

void lp_typeset_tensor(lp_printer *printer, const lp_head *head, const lp_named_index *indices) {
  if (head->kind == LP_HEAD_TENSOR || is_postfix(printer, head))
    write_scripted(printer, head, indices);
  else if (head->kind == LP_HEAD_PERTURBATION)
    write_perturbation(printer, head, indices);
  else if (head->kind == LP_HEAD_RATE)
    write_rate(printer, head, indices);
  else if (head->kind == LP_HEAD_LIE)
    write_lie_derivative(printer, head, indices);
  else if (lp_is_box(printer, head, indices))
    write_box(printer, head, indices);
  else
    write_prefix_derivative(printer, head, indices);
}
