/* Writes symbols and operators as a user types them, for tostring and for messages. */
#include "internal.h"

const char *lpl_noun_of(lua_State *L, const lpl_object *object) {
  static const char *const symbols[] = {
      [LP_MANIFOLD] = "manifold",     [LP_FUNCTION] = "function", [LP_TENSOR] = "tensor",
      [LP_CONNECTION] = "derivative", [LP_CHART] = "chart",       [LP_INNER_BUNDLE] = "bundle"};
  static const char *const others[] = {
      [LPL_INDEX] = "index",        [LPL_DELTA] = "tensor",
      [LPL_PARTIAL] = "derivative", [LPL_ANY_LABEL] = "label",
      [LPL_LABEL] = "label",        [LPL_DERIVATIVE] = "operator",
      [LPL_LIE] = "operator",       [LPL_BRACKET] = "operator",
      [LPL_ORDERS] = "operator",    [LPL_DIFFERENTIATED] = "function"};
  lpl_handle_of(L); /* the symbols of a closed session are gone */
  return object->kind == LPL_SYMBOL ? symbols[object->symbol->kind] : others[object->kind];
}

static const char *push_orders(lua_State *L, const lpl_object *object) {
  unsigned first = object->kind == LPL_LABEL;
  lua_pushstring(L, first ? "LI(" : "Derivative(");
  for (unsigned i = first; i < object->number_count; i++) {
    lua_pushfstring(L, i > first ? ", %d" : "%d", (int)object->numbers[i]);
    lua_concat(L, 2);
  }
  if (object->symbol)
    lua_pushfstring(L, ")(%s)", object->symbol->name);
  else
    lua_pushliteral(L, ")");
  lua_concat(L, 2);
  return lua_tostring(L, -1);
}

const char *lpl_push_notation(lua_State *L, const lpl_object *object) {
  static const char *const fixed[] = {[LPL_DELTA] = "delta",
                                      [LPL_PARTIAL] = "PD",
                                      [LPL_ANY_LABEL] = "LI",
                                      [LPL_LIE] = "LieD(...)",
                                      [LPL_BRACKET] = "Bracket(...)"};
  const lp_session *session = lpl_handle_of(L)->session;
  const char *position = object->index.up ? "" : "-";
  const char *index =
      object->index.id < session->symbol_count ? session->symbols[object->index.id]->name : "?";
  switch (object->kind) {
  case LPL_SYMBOL:
    return lua_pushstring(L, object->symbol->name);
  case LPL_INDEX:
    return lua_pushfstring(L, "%s%s", position, index);
  case LPL_LABEL:
    if (object->number_count > 1)
      return push_orders(L, object);
    if (lp_is_wildcard(object->numbers[0])) {
      int shift = lp_wildcard_shift(object->numbers[0]);
      return lua_pushfstring(L, shift ? "LI(\"%c+%d\")" : "LI(\"%c\")",
                             lp_wildcard_letter(object->numbers[0]), shift);
    }
    return lua_pushfstring(L, "LI(%d)", (int)object->numbers[0]);
  case LPL_DERIVATIVE:
    return lua_pushfstring(L, "%s(%s%s)", object->symbol->name, position, index);
  case LPL_ORDERS:
  case LPL_DIFFERENTIATED:
    return push_orders(L, object);
  default:
    return lua_pushstring(L, fixed[object->kind]);
  }
}

const char *lpl_push_usage(lua_State *L, const lp_tensor *tensor) {
  static const char *const ORDERS[LP_MAX_EXPANSION] = {"n", "m, n", "l, m, n", "k, l, m, n"};
  const lp_session *session = lpl_handle_of(L)->session;
  unsigned used[LP_MAX_BUNDLES] = {0};
  lua_pushfstring(L, "%s(", tensor->symbol.name);
  for (unsigned slot = 0, label = 0; slot + label < tensor->rank + tensor->label_count;) {
    const char *comma = slot + label ? ", " : "";
    if (lp_is_label_place(tensor, label, slot + label)) {
      lua_pushfstring(L, "%sLI(%s)", comma,
                      tensor->background && !label ? ORDERS[session->order_length - 1] : "n");
      label++;
    } else {
      lp_index index = tensor->slots[slot++];
      const lp_bundle *bundle = session->bundles[index.bundle];
      unsigned number = used[index.bundle]++;
      bool is_named = number < bundle->index_count;
      lua_pushfstring(L, "%s%s%s", comma, index.up ? "" : "-",
                      is_named ? session->symbols[bundle->first_index + number]->name : "_");
    }
    lua_concat(L, 2);
  }
  lua_pushliteral(L, ")");
  lua_concat(L, 2);
  return lua_tostring(L, -1);
}
