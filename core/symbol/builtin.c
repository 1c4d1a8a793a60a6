#include "symbol/builtin.h"

static void absolute_value(acb_ptr value, acb_srcptr x, slong precision) {
  acb_abs(acb_realref(value), x, precision);
  arb_zero(acb_imagref(value));
}

const lp_builtin_row lp_builtin_rows[LP_BUILTINS] = {
    [LP_EXP] = {"Exp", "exp", 0, acb_exp, {0}},
    [LP_LOG] = {"Log", "log", 0, acb_log, {0}},
    [LP_SIN] = {"Sin", "sin", -1, acb_sin, {0}},
    [LP_COS] = {"Cos", "cos", 1, acb_cos, {0}},
    [LP_ABS] = {"Abs", "abs", 1, absolute_value, {0}},
    [LP_ARCSIN] = {"ArcSin", "arcsin", -1, acb_asin, {1, -1, true}},
    [LP_ARCCOS] = {"ArcCos", "arccos", 0, acb_acos, {-1, -1, true}},
    [LP_ARCTAN] = {"ArcTan", "arctan", -1, acb_atan, {1, 1, false}},
};
