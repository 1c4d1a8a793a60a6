/* Writes scalar nodes as formulas. Every number is a double-precision literal, so nothing is ever
 * divided as an integer, and no operator is ever followed by a sign. */
#include "code/program.h"

static const char *const FUNCTIONS[LP_OPERATIONS][2] = {[LP_OP_WHOLE_POWER] = {"pow"},
                                                        [LP_OP_POWER] = {"pow"},
                                                        [LP_OP_COPY_SIGN] = {"copysign", "sign"},
                                                        [LP_OP_MAX] = {"fmax", "max"},
                                                        [LP_OP_ABS] = {"fabs", "abs"},
                                                        [LP_OP_SQRT] = {"sqrt", "sqrt"},
                                                        [LP_OP_CBRT] = {"cbrt"},
                                                        [LP_OP_EXP] = {"exp", "exp"},
                                                        [LP_OP_LOG] = {"log", "log"},
                                                        [LP_OP_SIN] = {"sin", "sin"},
                                                        [LP_OP_COS] = {"cos", "cos"},
                                                        [LP_OP_TAN] = {"tan", "tan"},
                                                        [LP_OP_SINH] = {"sinh", "sinh"},
                                                        [LP_OP_COSH] = {"cosh", "cosh"},
                                                        [LP_OP_TANH] = {"tanh", "tanh"},
                                                        [LP_OP_ASIN] = {"asin", "asin"},
                                                        [LP_OP_ACOS] = {"acos", "acos"},
                                                        [LP_OP_ATAN] = {"atan", "atan"}};

/* Not printf, whose decimal point depends on the host's locale. */
static void write_rounded(lp_text *text, lp_language language, lp_coef number) {
  enum { DIGITS = 17, BITS = 128 };
  char digits[DIGITS + 2];
  mp_exp_t exponent = 0;
  mpq_t exact;
  mpf_t near;
  mpq_init(exact);
  mpf_init2(near, BITS);
  lp_coef_to_mpq(exact, number);
  mpf_set_q(near, exact);
  mpf_get_str(digits, &exponent, 10, DIGITS, near);
  mpf_clear(near);
  mpq_clear(exact);
  lp_text_append(text, digits, 1);
  lp_text_put(text, ".");
  lp_text_put(text, digits[1] ? digits + 1 : "0");
  lp_text_put(text, language == LP_C ? "e" : "d");
  lp_text_integer(text, exponent - 1);
}

static void write_number(lp_text *text, lp_language language, lp_coef number) {
  if (!lp_is_exact_double(number)) {
    write_rounded(text, language, number);
    return;
  }
  lp_text_integer(text, lp_coef_small_value(number));
  lp_text_put(text, language == LP_C ? ".0" : ".0d0");
}

static bool is_inline(const lp_node *node, lp_operation operation) {
  return node->operation == operation && !node->name;
}

/* The terms of a node, each with its sign. Only a sum or a minus has any but itself. */
static void write_terms(lp_text *text, lp_language language, const lp_node *node, bool first,
                        bool is_whole) {
  if (is_inline(node, LP_OP_SUM) && !is_whole) {
    for (size_t i = 0; i < node->count && !lp_failed(text->job); i++)
      write_terms(text, language, node->operands[i], first && !i,
                  (i || !first) && lp_coef_is(node->number, 1));
    return;
  }
  bool negative = is_inline(node, LP_OP_MINUS);
  if (first)
    lp_text_put(text, negative ? "-" : "");
  else
    lp_text_put(text, negative ? " - " : " + ");
  lp_write_node(text, language, negative ? node->operands[0] : node, LP_IN_PRODUCT);
}

static void write_call(lp_text *text, lp_language language, const lp_node *node) {
  lp_text_put(text, node->input ? node->input->name : FUNCTIONS[node->operation][language]);
  bool has_orders = node->input && node->input->callee && node->input->callee->takes_orders;
  for (size_t i = 0; has_orders && i < node->count; i++) {
    lp_text_put(text, i ? ", " : "(");
    lp_text_integer(text, node->input->head->numbers[i]);
  }
  for (size_t i = 0; i < node->count; i++) {
    lp_text_put(text, i || has_orders ? ", " : "(");
    lp_write_node(text, language, node->operands[i], LP_IN_SUM);
  }
  if (node->operation == LP_OP_WHOLE_POWER) {
    lp_text_put(text, ", ");
    lp_text_coef(text, node->number);
  }
  lp_text_put(text, node->count ? ")" : "");
}

static lp_precedence precedence_of(lp_language language, const lp_node *node) {
  switch (node->operation) {
  case LP_OP_MINUS:
  case LP_OP_SUM:
    return LP_IN_SUM;
  case LP_OP_PRODUCT:
  case LP_OP_QUOTIENT:
    return LP_IN_PRODUCT;
  case LP_OP_WHOLE_POWER:
  case LP_OP_POWER:
    return language == LP_FORTRAN ? LP_IN_POWER : LP_ALONE;
  default:
    return LP_ALONE;
  }
}

static void write_formula(lp_text *text, lp_language language, const lp_node *node) {
  bool is_product = node->operation == LP_OP_PRODUCT;
  switch (precedence_of(language, node)) {
  case LP_IN_SUM:
    write_terms(text, language, node, true, false);
    break;
  case LP_IN_PRODUCT:
    lp_write_node(text, language, node->operands[0], LP_IN_PRODUCT);
    lp_text_put(text, is_product ? "*" : "/");
    lp_write_node(text, language, node->operands[1], is_product ? LP_IN_PRODUCT : LP_IN_POWER);
    break;
  case LP_IN_POWER:
    lp_write_node(text, language, node->operands[0], LP_ALONE);
    lp_text_put(text, "**");
    if (node->operation == LP_OP_POWER)
      lp_write_node(text, language, node->operands[1], LP_ALONE);
    else
      lp_text_coef(text, node->number);
    break;
  case LP_ALONE:
    if (node->operation == LP_OP_NUMBER)
      write_number(text, language, node->number);
    else
      write_call(text, language, node);
  }
}

void lp_write_node(lp_text *text, lp_language language, const lp_node *node, lp_precedence within) {
  if (!lp_tick(text->job))
    return;
  if (node->name) {
    lp_text_put(text, node->name);
    return;
  }
  bool is_wrapped = precedence_of(language, node) < within;
  lp_text_put(text, is_wrapped ? "(" : "");
  write_formula(text, language, node);
  lp_text_put(text, is_wrapped ? ")" : "");
}
