/* xAct's syntax. It holds names, which are letters and digits, and never the text of a PrintAs.
 * A built-in whose name the user has taken is written with its context, as in System`Sqrt.
 * With parentheses for its square brackets it is Lua too, as far as Lua's numbers are exact. */
#include "output/letters.h"
#include "output/printer.h"

#define SYSTEM "System`"
#define XTENSOR "xAct`xTensor`"
#define XPERT "xAct`xPert`"

/* Whether a user's symbol would be taken for the built-in of this name, at the head of a call. */
static bool is_shadowed(const lp_job *job, const char *name) {
  const lp_symbol *symbol = lp_find_symbol(job->session, name);
  return symbol && (symbol->kind == LP_TENSOR || symbol->kind == LP_FUNCTION ||
                    symbol->kind == LP_CONNECTION);
}

static void open_built_in(lp_printer *printer, const char *context, const char *name) {
  if (is_shadowed(printer->job, name))
    lp_put(printer, context);
  lp_put(printer, name);
  lp_put(printer, "[");
}

static void adapt(lp_notation *notation, lp_job *job) {
  if (is_shadowed(job, "Exp"))
    notation->exponential.open = SYSTEM "Exp[";
  if (lp_find_symbol(job->session, "I"))
    notation->imaginary_unit = SYSTEM "I";
  if (is_shadowed(job, "Sqrt"))
    notation->root.open = SYSTEM "Sqrt[";
  if (is_shadowed(job, "Scalar"))
    notation->scalar.open = XTENSOR "Scalar[";
}

/* To Mathematica an underscore would make the name a pattern, while $ is a letter. */
static void spell(lp_text *text, const lp_symbol *symbol) {
  if (symbol->is_builtin && symbol->kind == LP_CONSTANT)
    lp_text_put(text, lp_find_symbol(text->job->session, symbol->name) ? SYSTEM : "");
  else if (symbol->is_builtin && symbol->kind != LP_INDEX_NAME &&
           is_shadowed(text->job, symbol->name))
    lp_text_put(text, symbol->kind == LP_FUNCTION ? SYSTEM : XTENSOR);
  for (const char *at = symbol->name; *at; at++)
    lp_text_append(text, *at == '_' ? "$" : at, 1);
}

static void write_index(lp_printer *printer, lp_named_index index) {
  if (!index.up)
    lp_put(printer, "-");
  lp_put(printer, lp_spelling_by_id(printer, index.symbol));
  if (index.number) {
    lp_put(printer, "$");
    lp_text_integer(printer->text, index.number);
  }
}

static void write_bare_tensor(lp_printer *printer, const lp_head *head,
                              const lp_named_index *indices) {
  const lp_tensor *tensor = head->tensor;
  lp_put(printer, lp_spelling(printer, &tensor->symbol));
  if (tensor->role == LP_COORDINATE)
    return;
  lp_put(printer, "[");
  for (unsigned place = 0, label = 0; place < tensor->rank + tensor->label_count; place++) {
    if (place)
      lp_put(printer, ",");
    if (lp_is_label_place(tensor, label, place)) {
      open_built_in(printer, XTENSOR, "LI");
      lp_write_number(printer, head, label++, lp_text_integer);
      lp_put(printer, "]");
    } else {
      write_index(printer, indices[place - label]);
    }
  }
  lp_put(printer, "]");
}

static void write_tensor(lp_printer *printer, const lp_head *head, const lp_named_index *indices) {
  if (head->kind == LP_HEAD_TENSOR) {
    write_bare_tensor(printer, head, indices);
    return;
  }
  if (head->kind == LP_HEAD_PERTURBATION) {
    open_built_in(printer, XPERT, "Perturbation");
  } else if (head->kind == LP_HEAD_RATE) {
    open_built_in(printer, XTENSOR, "ParamD");
    lp_put(printer, lp_spelling(printer, &head->parameter->symbol));
    lp_put(printer, "][");
  } else if (head->kind == LP_HEAD_LIE) {
    open_built_in(printer, XTENSOR, "LieD");
    lp_write_vector(printer, head->arguments[0]);
    lp_put(printer, "][");
  } else {
    lp_put(printer, lp_spelling(printer, &head->connection->symbol));
    lp_put(printer, "[");
    write_index(printer, indices[head->rank - 1]);
    lp_put(printer, "][");
  }
  write_tensor(printer, head->operand, indices);
  bool is_list = printer->job->session->order_length > 1;
  if (head->kind == LP_HEAD_PERTURBATION && (is_list || head->order.in[0] > 1)) {
    lp_put(printer, is_list ? ",{" : ",");
    lp_write_order(printer, head->order, lp_text_integer);
    lp_put(printer, is_list ? "}" : "");
  }
  lp_put(printer, "]");
}

static void write_function(lp_printer *printer, const lp_head *head) {
  bool is_derivative = lp_function_order(head) > 0;
  if (is_derivative) {
    open_built_in(printer, SYSTEM, "Derivative");
    lp_write_numbers(printer, head, lp_text_integer);
    lp_put(printer, "][");
  }
  lp_put(printer, lp_spelling(printer, &head->function->symbol));
  lp_put(printer, is_derivative ? "]" : "");
}

static void write_exponent(lp_text *text, int64_t exponent) {
  lp_text_put(text, "^");
  lp_text_integer(text, exponent);
}

const lp_notation lp_input_form = {
    .times = "*",
    .times_number = "*",
    .comma = ",",
    .over = "/",
    .fraction = {"", ""},
    .parentheses = {"(", ")"},
    .call = {"[", "]"},
    .exponent = {"^(", ")"},
    .exponential = {"Exp[", "]"},
    .root = {"Sqrt[", "]"},
    .imaginary_unit = "I",
    .group = {"(", ")"},
    .scalar = {"Scalar[", "]"},
    .adapt = adapt,
    .spell = spell,
    .tensor = write_tensor,
    .function = write_function,
    .integer_exponent = write_exponent,
};
